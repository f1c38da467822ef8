"""Real numbers, known to so many digits or exactly."""

from fractions import Fraction
from typing import Any, NamedTuple, SupportsFloat

from flint import arb, fmpq, fmpz

from gdw_sage.model.numbers import Number
from gdw_sage.model.polynomial import Polynomial
from gdw_sage.model.radicals import in_radicals, real_roots


class Digits(float):
    """A real number rounded to nearest. It prints every digit, and computes as a `float`."""

    text: str

    def __new__(cls, text: object, *_: Any) -> Any:
        if isinstance(text, SupportsFloat):  # Sage converts its operand so, to compute with a float
            return float(text)
        number = super().__new__(cls, str(text))
        number.text = str(text)
        return number

    def __repr__(self) -> str:
        return self.text

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), tuple(vars(self).values())

    _latex_ = __repr__

    def fraction(self) -> Fraction | None:
        """Return the number if it is known to be rational."""
        return None

    def decimal(self) -> fmpq:
        """Return the printed decimal as a fraction. FLINT reads it, since Python stops at 4,300 digits."""
        whole, _, places = self.text.partition(".")
        return fmpq(fmpz(whole + places), fmpz(10) ** len(places))

    def ball(self) -> arb:
        """Return the number at the working precision, as far as it is known."""
        return arb(self.decimal())

    def formula(self) -> Any:
        """Return the number as a short SymPy expression in square roots and π, or None if there is none."""
        return None

    def _sympy_(self) -> Any:
        import sympy

        decimal = self.decimal()
        return sympy.Float(sympy.Rational(int(decimal.p), int(decimal.q)), max(15, len(self.text) - 1))


class AlgebraicNumber(Digits):
    """The real root of `minimal_polynomial` that has `root` real roots below it."""

    def __init__(self, text: str, minimal_polynomial: Polynomial, root: int) -> None:
        self.minimal_polynomial, self.root = minimal_polynomial, root

    def fraction(self) -> Fraction | None:
        if self.minimal_polynomial.degree() > 1:
            return None
        low, high = (int(c) for c in self.minimal_polynomial.dense().coeffs())
        return Fraction(-low, high)

    def ball(self) -> arb:
        return real_roots(self.minimal_polynomial.dense())[self.root]

    def formula(self) -> Any:
        return in_radicals(self.minimal_polynomial, self.root)

    def exact(self) -> Any:
        """Return the number itself in SymPy: a rational, a radical or a `CRootOf`."""
        import sympy

        return sympy.rootof(self.minimal_polynomial._sympy_(), self.root, radicals=True)

    _sympy_ = exact


class PiMultiple(NamedTuple):
    """π^pi_power times the real root of `minimal_polynomial` that has `root` real roots below it."""

    minimal_polynomial: Polynomial
    root: int
    pi_power: Number


class ExactConstant(Digits):
    """A number that is proved to be the sum of its `parts`."""

    def __init__(self, text: str, parts: tuple[PiMultiple, ...]) -> None:
        self.parts = parts

    def fraction(self) -> Fraction | None:
        (minimal, root, pi_power), *others = self.parts
        return None if others or pi_power else AlgebraicNumber(self.text, minimal, root).fraction()

    def formula(self) -> Any:
        factors = [in_radicals(part.minimal_polynomial, part.root) for part in self.parts]
        return None if None in factors else self._times_pi(factors)

    def exact(self) -> Any:
        """Return the number itself in SymPy, with a `CRootOf` where it has no formula."""
        import sympy

        return self._times_pi(
            [
                in_radicals(minimal, root) or sympy.rootof(minimal._sympy_(), root, radicals=False)
                for minimal, root, _ in self.parts
            ]
        )

    def _times_pi(self, factors: list[Any]) -> Any:
        import sympy

        powers = (sympy.Rational(part.pi_power.numerator, part.pi_power.denominator) for part in self.parts)
        return sympy.Add(*(factor * sympy.pi**power for factor, power in zip(factors, powers)))
