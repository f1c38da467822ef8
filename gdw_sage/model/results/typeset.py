"""How results are shown in notebooks."""

SHORT_REPR = 400


class Typeset:
    """Gives Jupyter the LaTeX that Sage's `latex` gets."""

    def _latex_(self) -> str:
        raise NotImplementedError

    def _repr_latex_(self) -> str | None:
        latex = self._latex_()
        return rf"$\displaystyle {latex}$" if len(latex) < 50 * SHORT_REPR else None
