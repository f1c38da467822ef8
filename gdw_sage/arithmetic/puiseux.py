"""Truncated Laurent series in s over a number field. Each knows how many of its terms are right.

With s a root of x, they are the Puiseux series that formulas with roots expand into.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from flint import fmpq, fmpq_poly

from gdw_sage.arithmetic import polynomials
from gdw_sage.arithmetic.number_field import NumberField
from gdw_sage.errors import LimitError
from gdw_sage.model import limits


@dataclass(frozen=True)
class Series:
    """s^order (sum of parts[j](s) g^j + O(s^known)), where g generates the field.

    Its term in s^order is not zero, unless `known` is 0: then all that is known is O(s^order).
    """

    field: NumberField
    order: int
    parts: Sequence[fmpq_poly]
    known: int

    @classmethod
    def of(cls, field: NumberField, order: int, parts: Sequence[fmpq_poly], known: int) -> "Series":
        """Build one from parts that may start with zeros, or be too long."""
        parts = [part.truncate(known) for part in parts]
        zeros = min((next(i for i in range(known) if part[i]) for part in parts if part), default=known)
        return cls(field, order + zeros, [part.right_shift(zeros) for part in parts], known - zeros)

    @classmethod
    def constant(cls, field: NumberField, number: fmpq_poly, known: int) -> "Series":
        return cls.of(field, 0, [fmpq_poly([c]) for c in number.coeffs()] or [number], known)

    @property
    def precision(self) -> int:
        """The first power of s whose coefficient is not known."""
        return self.order + self.known

    def __getitem__(self, power: int) -> fmpq_poly:
        """Return the coefficient of a power of s, as a number of the field."""
        return fmpq_poly([part[power - self.order] for part in self.parts] if power >= self.order else [])

    def __mul__(self, other: "Series") -> "Series":
        known = min(self.known, other.known)
        parts = [fmpq_poly()] * (len(self.parts) + len(other.parts) - 1)
        for i, a in enumerate(self.parts):
            for j, b in enumerate(other.parts):
                if min(known, len(a) + len(b)) * (_bits(a) + _bits(b)) > 4 * limits.CLAIM_BITS:
                    raise LimitError("the series of the claim are over the limit of size")
                parts[i + j] = parts[i + j] + a.mul_low(b, known)
        if len(parts) > self.field.degree:
            modulus = self.field.modulus / self.field.modulus.leading_coefficient()
            parts = polynomials.divide(parts, modulus.coeffs())[1]
        return Series(self.field, self.order + other.order, parts, known)

    def scaled(self, factor: fmpq) -> "Series":
        return Series(self.field, self.order, [part * factor for part in self.parts], self.known)

    def __pow__(self, exponent: int) -> "Series":
        """Return a power. A negative one needs a known first term."""
        if exponent < 0:
            reciprocal = Series.constant(self.field, self.field.inverse(self[self.order]), self.known)
            inverse = self._unit()._inverse_root(1) * reciprocal
            return Series(self.field, -self.order, inverse.parts, self.known) ** -exponent
        if exponent < 2:
            return self if exponent else Series.constant(self.field, fmpq_poly([1]), self.known)
        half = self ** (exponent // 2)
        return half * half * self if exponent % 2 else half * half

    def root(self, index: int, leading: fmpq_poly) -> "Series":
        """Return the root with this leading coefficient. The index divides the order."""
        unit = self._unit()
        found = (
            unit * unit._inverse_root(index) ** (index - 1) * Series.constant(self.field, leading, self.known)
        )
        return Series(self.field, self.order // index, found.parts, self.known)

    def _unit(self) -> "Series":
        """Return it divided by its first term."""
        reciprocal = Series.constant(self.field, self.field.inverse(self[self.order]), self.known)
        return Series(self.field, 0, self.parts, self.known) * reciprocal

    def _inverse_root(self, index: int) -> "Series":
        """Return y = u^(-1/index) for u = 1 + ..., by steps y <- y (1 + index - u y^index) / index."""
        y = Series.constant(self.field, fmpq_poly([1]), 1)
        while y.known < self.known:
            y = Series(self.field, 0, y.parts, min(2 * y.known, self.known))
            step = total([Series.constant(self.field, fmpq_poly([-1 - index]), y.known), self * y**index])
            y = (y * step).scaled(fmpq(-1, index))
        return y


def _bits(polynomial: fmpq_poly) -> int:
    return polynomial.numer().height_bits()


def total(summands: Sequence[Series]) -> Series:
    order = min(series.order for series in summands)
    known = min(series.precision for series in summands) - order
    parts: list[fmpq_poly] = []
    for series in summands:
        parts = polynomials.add(
            parts, [part.left_shift(min(series.order - order, known)) for part in series.parts]
        )
    return Series.of(summands[0].field, order, parts, known)
