"""How the terms behave as the length grows."""

from dataclasses import dataclass
from typing import Any

from gdw_sage.model.numbers import Number, number_latex, number_text
from gdw_sage.model.results.digits import Digits
from gdw_sage.model.results.typeset import Typeset


@dataclass(frozen=True, repr=False)
class Asymptotics(Typeset):
    """a(n) ~ constant * growth^n * n^exponent as n runs through the multiples of the period.

    `mean_area` and `area_variance` are the limits of mean / n^(3/2) and variance / n^3; bridges
    have neither. `sigma2` is the variance of one step, tilted to have no drift. It and `growth` are
    `AlgebraicNumber`s, unless they were read from a record that has only the decimals.
    """

    period: int
    growth: Digits
    exponent: Number
    constant: Digits
    sigma2: Digits | None
    mean_area: Digits | None
    area_variance: Digits | None

    def __repr__(self) -> str:
        lengths = f" for n divisible by {self.period}" if self.period > 1 else ""
        return f"a(n) ~ {self.constant} * {self._base(False)}^n * n^({number_text(self.exponent)}){lengths}"

    def _latex_(self) -> str:
        lengths = rf" \quad ({self.period} \mid n)" if self.period > 1 else ""
        exponent = number_text(self.exponent)
        return rf"a(n) \sim {self.constant} \cdot {self._base(True)}^n \, n^{{{exponent}}}{lengths}"

    def _base(self, latex: bool) -> str:
        growth = self.growth.fraction()
        if growth is None:
            return repr(self.growth)
        text = number_latex(growth) if latex else number_text(growth)
        return text if growth.denominator == 1 else f"({text})"

    def _sympy_(self) -> Any:
        import sympy

        n, exponent = sympy.Symbol("n"), sympy.Rational(self.exponent.numerator, self.exponent.denominator)
        return self.constant._sympy_() * self.growth._sympy_() ** n * n**exponent
