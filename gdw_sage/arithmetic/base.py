"""The base ring of an algebra: polynomials over Q, in one variable or in several."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Protocol, cast

from flint import fmpq, fmpq_poly

from gdw_sage.model.numbers import rational
from gdw_sage.model.polynomial import Exponents, Polynomial, rational_ring
from gdw_sage.model.weights import Weight, weight_in


class Scalar(Protocol):
    """What FLINT's `fmpq_poly` and `fmpq_mpoly` have in common. Division by `/` is exact, or fails."""

    def __add__(self, other: "Scalar | int | fmpq", /) -> "Scalar": ...
    def __radd__(self, other: int, /) -> "Scalar": ...
    def __sub__(self, other: "Scalar | int | fmpq", /) -> "Scalar": ...
    def __mul__(self, other: "Scalar | int | fmpq", /) -> "Scalar": ...
    def __truediv__(self, other: "Scalar | int | fmpq", /) -> "Scalar": ...
    def __mod__(self, other: "Scalar", /) -> "Scalar": ...
    def __pow__(self, power: int, /) -> "Scalar": ...
    def __neg__(self) -> "Scalar": ...
    def __len__(self) -> int: ...
    def __call__(self, *point: int) -> fmpq: ...
    def gcd(self, other: "Scalar", /) -> "Scalar": ...
    def factor(self) -> tuple[fmpq, list[tuple["Scalar", int]]]: ...
    def leading_coefficient(self) -> fmpq: ...
    def is_constant(self) -> bool: ...


@dataclass(frozen=True)
class Base:
    """Q[names]. With one name its elements are `fmpq_poly`, which is far quicker than `fmpq_mpoly`."""

    names: tuple[str, ...]

    @property
    def univariate(self) -> bool:
        return len(self.names) == 1

    def from_terms(self, terms: Mapping[Exponents, fmpq]) -> Scalar:
        if not self.univariate:
            return cast(Scalar, rational_ring(self.names).from_dict(terms))
        degree = max((power for (power,) in terms), default=-1)
        return cast(Scalar, fmpq_poly([terms.get((power,), 0) for power in range(degree + 1)]))

    def terms(self, element: Any) -> list[tuple[Exponents, fmpq]]:
        """Return the exponents and the coefficients of an element."""
        if self.univariate:
            return [((i,), c) for i, c in enumerate(element.coeffs()) if c]
        return list(element.terms())

    def element(self, polynomial: Polynomial) -> Scalar:
        """Return a polynomial in `names` as an element."""
        return cast(Scalar, polynomial.dense() if self.univariate else polynomial.flint())

    def frozen(self, element: Scalar) -> Polynomial:
        return Polynomial.of(self.names, self.terms(element))

    def constant(self, weight: Weight) -> Scalar:
        """Return a number, or a polynomial in the later variables."""
        if isinstance(weight, Polynomial) or not self.univariate:
            return cast(Scalar, weight_in(rational_ring(self.names), weight))
        return cast(Scalar, fmpq_poly([rational(weight)]))

    @cached_property
    def variables(self) -> list[Scalar]:
        places = range(len(self.names))
        return [self.from_terms({tuple(int(i == j) for j in places): fmpq(1)}) for i in places]
