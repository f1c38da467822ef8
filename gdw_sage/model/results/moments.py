"""The moments of a statistic at one length."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from gdw_sage.model.numbers import Number, number_latex, number_text
from gdw_sage.model.results.typeset import Typeset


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
        import sympy

        if not self.variance:
            return None
        third, variance = (
            sympy.Rational(int(x.numerator), x.denominator) for x in (self.third, self.variance)
        )
        if max(variance.p, variance.q) < 10**40:
            return third / variance / sympy.sqrt(variance)
        root = [sympy.integer_nthroot(part, 2) for part in (variance.p, variance.q)]
        if all(is_square for _, is_square in root):
            return third / variance / sympy.Rational(root[0][0], root[1][0])
        # SymPy would try to factor the radicand.
        return sympy.Mul(
            third / variance**2, sympy.Pow(variance, sympy.S.Half, evaluate=False), evaluate=False
        )

    def rows(self, latex: bool = False) -> Sequence[tuple[str, str]]:
        """Return the name and the text of each moment."""
        show = number_latex if latex else number_text
        skewness = kurtosis = r"\mbox{undefined}" if latex else "undefined"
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
        exact = [(name, show(getattr(self, name))) for name in ("count", "mean", "variance")]
        return [*exact, ("skewness", skewness), ("kurtosis", kurtosis)]

    def __repr__(self) -> str:
        return f"Moments(length={self.length}, {', '.join(f'{name}={text}' for name, text in self.rows())})"

    def _latex_(self) -> str:
        return r",\quad ".join(rf"\mbox{{{name}}} = {text}" for name, text in self.rows(latex=True))
