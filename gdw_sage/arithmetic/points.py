"""Functions near a point z = γ, as series in s, where z = γ/(1 - s²).

With t = 1/z that is s = sqrt(1 - γt), so a pole and a square root at t = 1/γ both have such a series.
"""

from dataclasses import dataclass
from functools import cached_property

from flint import fmpq, fmpq_poly

from gdw_sage.arithmetic.fields import Field, Scalar
from gdw_sage.arithmetic.puiseux import Series
from gdw_sage.arithmetic.roots import Root


@dataclass(frozen=True)
class Point:
    """The neighbourhood of z = γ, where series are computed to `length` coefficients."""

    growth: Root
    field: Field
    length: int
    embedded: Scalar | None = None  # γ in the field, if that is at hand: to find it there is slow

    @cached_property
    def gamma(self) -> Scalar:
        return self.field.embed(self.growth) if self.embedded is None else self.embedded

    @cached_property
    def _distance_powers(self) -> list[Series]:
        """The first powers of z - γ = γ s²/(1 - s²)."""
        dense = self.field.polynomial([self.gamma, 0] * self.length)
        return [self.constant(1), Series(self.field, dense, 2, 2 + self.length)]

    def _distance(self, power: int) -> Series:
        powers = self._distance_powers
        while len(powers) <= power:
            powers.append(powers[-1] * powers[1])
        return powers[power]

    def constant(self, value: Scalar) -> Series:
        return Series.constant(self.field, value)

    def at(self, polynomial: fmpq_poly) -> Series:
        """Return a polynomial in z, by Taylor's formula. Its first coefficient is not 0."""
        if polynomial.degree() < 1:
            return self.constant(polynomial[0])
        total, power = self.constant(0), 0
        while polynomial and 2 * power < total.precision:
            if remainder := polynomial % self.growth.minimal:
                short = remainder if self.field.exact else polynomial
                term = self._distance(power) * self.field.evaluate(short, self.gamma)
                total += Series(self.field, term.dense, 2 * power, 2 * power + self.length)
            power += 1
            polynomial = polynomial.derivative() * fmpq(1, power)
        return total
