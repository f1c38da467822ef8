"""Truncated Laurent series in s, over a number field or over balls. Each knows how far it is right.

With s a root of the variable they are Puiseux series: of claimed formulas at 0, and of a generating
function at a singularity.
"""

import math

from flint import fmpq

from gdw_sage.arithmetic.fields import Dense, Field, Scalar


class Series:
    """s^valuation * dense(s) + O(s^precision). The first coefficient may be 0, and the precision infinite."""

    __slots__ = ("dense", "field", "precision", "valuation")

    def __init__(self, field: Field, dense: Dense, valuation: int = 0, precision: float = math.inf) -> None:
        if dense.degree() >= precision - valuation:
            dense = dense.truncate(max(0, int(precision) - valuation))
        self.field, self.dense, self.precision = field, dense, precision
        self.valuation = valuation if valuation <= precision else int(precision)

    @classmethod
    def constant(cls, field: Field, value: Scalar) -> "Series":
        return cls(field, field.polynomial([value]))

    def __bool__(self) -> bool:
        """Whether it is anything but exactly 0."""
        return self.precision < math.inf or self.dense.degree() >= 0

    def __getitem__(self, power: int) -> Scalar:
        assert power < self.precision
        return self.dense[power - self.valuation] if power >= self.valuation else self.field.number(0)

    def __neg__(self) -> "Series":
        return Series(self.field, -self.dense, self.valuation, self.precision)

    def __add__(self, other: "Series | Scalar") -> "Series":
        if not isinstance(other, Series):
            other = Series.constant(self.field, other)
        if not (self and other):
            return self or other
        low, high = (self, other) if self.valuation <= other.valuation else (other, self)
        dense = low.dense + high.dense.left_shift(high.valuation - low.valuation)
        return Series(self.field, dense, low.valuation, min(self.precision, other.precision))

    def __sub__(self, other: "Series | Scalar") -> "Series":
        return self + -other

    def __mul__(self, other: "Series | Scalar") -> "Series":
        if not isinstance(other, Series):
            other = Series.constant(self.field, other)
        if not (self and other):
            return other if self else self
        valuation = self.valuation + other.valuation
        precision = min(self.precision + other.valuation, other.precision + self.valuation)
        if precision == math.inf:
            return Series(self.field, self.dense * other.dense, valuation)
        dense = self.field.product(self.dense, other.dense, int(precision) - valuation)
        return Series(self.field, dense, valuation, precision)

    __radd__, __rmul__ = __add__, __mul__

    def __truediv__(self, other: "Series") -> "Series":
        return self * other.reciprocal()

    def __pow__(self, exponent: int) -> "Series":
        if exponent < 0:
            return self.reciprocal() ** -exponent
        if exponent < 2:
            return self if exponent else Series.constant(self.field, 1)
        return (self * self) ** (exponent // 2) * self ** (exponent % 2)

    def starting_at(self, valuation: int) -> "Series":
        """Return the series, given that it is known to have no lower power of s."""
        if valuation <= self.valuation:
            return self
        return Series(
            self.field, self.dense.right_shift(valuation - self.valuation), valuation, self.precision
        )

    @property
    def known(self) -> int:
        """How many coefficients of a truncated series are right."""
        return int(self.precision) - self.valuation

    def normalized(self) -> "Series":
        """Drop the first coefficients of a truncated series, as far as they are 0."""
        if self.field.exact:
            return self.starting_at(self.valuation + (self.dense.valuation() if self.dense else self.known))
        zeros = next((i for i in range(self.known) if not self.field.is_zero(self.dense[i])), self.known)
        return self.starting_at(self.valuation + zeros)

    def shifted(self, places: int) -> "Series":
        """Return s^places times the series."""
        return Series(self.field, self.dense, self.valuation + places, self.precision + places)

    def derivative(self) -> "Series":
        dense = self.dense.derivative().left_shift(1) + self.dense * self.valuation
        return Series(self.field, dense, self.valuation - 1, self.precision - 1)

    def reciprocal(self) -> "Series":
        """Return one over a series whose first coefficient is known not to be 0, by Newton's method."""
        field, first = self.field, 1 / self.dense[0]
        if self.precision == math.inf:
            assert self.dense.degree() == 0
            return Series.constant(field, first).shifted(-self.valuation)
        length = int(self.precision) - self.valuation
        found, known = field.polynomial([first]), 1
        while known < length:
            more = min(known, length - known)
            error = field.product(self.dense.truncate(known + more), found, known + more).right_shift(known)
            found, known = found - field.product(found, error, more).left_shift(known), known + more
        return Series(field, found, -self.valuation, length - self.valuation)

    def root(self, index: int, leading: Scalar) -> "Series":
        """Return the root with this first coefficient, which is not 0. The index divides the valuation.

        Newton's steps y <- y (1 + (1 - x y^index) / index) give x^(-1/index).
        """
        field, whole = self.field, self.shifted(-self.valuation)
        y = Series(field, field.polynomial([1 / leading]), 0, 1)
        while y.known < whole.known:
            right, y = y.known, Series(field, y.dense, 0, min(2 * y.known, whole.known))
            y -= y * (whole * y**index).starting_at(right) * fmpq(1, index)
        return (whole * y ** (index - 1)).shifted(self.valuation // index)
