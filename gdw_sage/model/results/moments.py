"""The moments of a statistic at one length."""

import functools
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from gdw_sage.model.numbers import Number, decimal_text, number_latex, number_text
from gdw_sage.model.results.typeset import Typeset

_READABLE = 24  # characters; a longer exact value gets a decimal beside it
_GLANCE_DIGITS = 10


def _undefined(latex: bool) -> str:
    return r"\textrm{undefined}" if latex else "undefined"


@dataclass(frozen=True, repr=False)
class Moments(Typeset):
    """The exact moments of the area of a random walk of one length.

    The kurtosis is the fourth central moment over the variance squared, so 3 for a normal law.
    It and the skewness are None when the variance is zero.
    """

    length: int
    count: Number
    mean: Number
    variance: Number
    third: Number  # central moment
    kurtosis: Number | None

    @property
    def skewness(self) -> Any:
        """third / variance^(3/2), as a SymPy number."""
        from gdw_sage.model.results.surd import surd

        return surd(Fraction(self.third) / self.variance**2, self.variance) if self.variance else None

    def rows(self, latex: bool = False) -> Sequence[tuple[str, str]]:
        """Return the name and the text of each moment."""
        show = number_latex if latex else number_text
        skewness = kurtosis = _undefined(latex)
        if self.kurtosis is not None:
            kurtosis = show(self.kurtosis)
            factor = show(Fraction(self.third) / self.variance**2)
            skewness = (
                rf"{factor} \sqrt{{{show(self.variance)}}}"
                if latex
                else f"{factor}*sqrt({show(self.variance)})"
            )
            if (value := self.skewness).is_Rational:
                skewness = show(Fraction(value.p, value.q))
        return self._rows(show, skewness, kurtosis)

    def decimal_rows(self, digits: int, latex: bool = False) -> Sequence[tuple[str, str]]:
        """Return the name of each moment, and its value to so many significant digits."""
        show = functools.partial(decimal_text, digits=digits, latex=latex)
        skewness = kurtosis = _undefined(latex)
        if self.kurtosis is not None:
            signed_square = self.third * abs(Fraction(self.third)) / self.variance**3
            skewness, kurtosis = show(signed_square, root=True), show(self.kurtosis)
        return self._rows(show, skewness, kurtosis)

    def _rows(self, show: Callable[[Number], str], skewness: str, kurtosis: str) -> list[tuple[str, str]]:
        first = [(name, show(getattr(self, name))) for name in ("count", "mean", "variance")]
        return [*first, ("skewness", skewness), ("kurtosis", kurtosis)]

    def readable_rows(self) -> Sequence[tuple[str, str]]:
        """Return the rows as text, with a decimal beside each long value."""
        return [
            (name, text if len(text) <= _READABLE else f"{text} ~= {decimal}")
            for (name, text), (_, decimal) in zip(self.rows(), self.decimal_rows(_GLANCE_DIGITS))
        ]

    def __repr__(self) -> str:
        shown = ", ".join(f"{name}={text}" for name, text in self.readable_rows())
        return f"Moments(length={self.length}, {shown})"

    def _latex_(self) -> str:
        return r",\quad ".join(rf"\textrm{{{name}}} = {text}" for name, text in self.rows(latex=True))
