"""Real numbers, known to so many digits or exactly."""

from fractions import Fraction
from typing import Any

from gdw_sage.model.polynomial import Polynomial


class Digits(float):
    """A real number rounded to nearest. It prints every digit, and computes as a `float`."""

    text: str

    def __new__(cls, text: str, *_: Any) -> "Digits":
        number = super().__new__(cls, text)
        number.text = text
        return number

    def __repr__(self) -> str:
        return self.text

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), tuple(vars(self).values())

    _latex_ = __repr__

    def fraction(self) -> Fraction | None:
        """Return the number if it is known to be rational."""
        return None

    def _sympy_(self) -> Any:
        import sympy

        return sympy.Float(self.text, max(15, len(self.text) - 1))


class AlgebraicNumber(Digits):
    """The real root of `minimal_polynomial` that has `root` real roots below it."""

    def __init__(self, text: str, minimal_polynomial: Polynomial, root: int) -> None:
        self.minimal_polynomial, self.root = minimal_polynomial, root

    def fraction(self) -> Fraction | None:
        if self.minimal_polynomial.degree() > 1:
            return None
        low, high = (int(c) for c in self.minimal_polynomial.dense().coeffs())
        return Fraction(-low, high)

    def exact(self) -> Any:
        """Return the number itself in SymPy: a rational, a radical or a `CRootOf`."""
        import sympy

        return sympy.rootof(self.minimal_polynomial._sympy_(), self.root, radicals=True)

    _sympy_ = exact
