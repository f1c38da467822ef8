"""A generating function that can be expanded at any point up to its radius of convergence.

A point is named by its growth z = 1/t. The function is a sum of pieces, one for each residue of the
length modulo a period p. A piece behaves alike at all the p-th roots of z^p, so one of them is enough.
"""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass

from flint import arb, fmpq, fmpq_poly

from gdw_sage.arithmetic.fields import Field
from gdw_sage.arithmetic.points import Point
from gdw_sage.arithmetic.puiseux import Series
from gdw_sage.arithmetic.roots import Root, isolated

_SHORTEST = 4  # a discriminant starts at s^2, and its square root needs two coefficients


@dataclass(frozen=True)
class Local:
    """The series of each piece at a point. Unless the point is a branch point, no power of s is odd."""

    pieces: dict[int, Series]
    ramified: bool


@dataclass(frozen=True)
class Singularity:
    """The dominant singularity of one piece of a source. No singular power of s is below `first`.

    For a count, the coefficient of that power is not 0.
    """

    source: "Source"
    growth: Root
    first: int


@dataclass(frozen=True)
class Dominant:
    """The singularity of each residue modulo the period, but for those that are 0 from some length on."""

    period: int
    singularities: dict[int, Singularity]
    proved: bool = True

    @property
    def growth(self) -> Root | None:
        """The largest growth. The singularities were found in falling order."""
        return next((singularity.growth for singularity in self.singularities.values()), None)

    @property
    def poles(self) -> int:
        """The highest order of a pole in s."""
        return max([0, *(-singularity.first for singularity in self.singularities.values())])


class Source(ABC):
    period: int
    residues: tuple[int, ...]
    delay = 0  # about the length from which the terms follow their singularities at all
    loss = 0  # how many more coefficients a point needs than the precision that is wanted; it is learnt
    leading_only = False  # whether it gives no more than the first singular term

    @abstractmethod
    def series_at(self, point: Point) -> Local:
        """Return the pieces, to whatever precision the point's length gives."""

    @property
    @abstractmethod
    def candidates(self) -> list[fmpq_poly]:
        """Irreducible polynomials whose roots include every singular z."""

    def local(self, growth: Root, field: Field, precision: int) -> Local:
        """Return the pieces up to O(s^precision)."""
        while True:
            length = max(_SHORTEST, precision + self.loss)
            found = self.series_at(Point(growth, field, length))
            reached = min((piece.precision for piece in found.pieces.values()), default=precision)
            if reached >= precision or self.leading_only:
                return found
            self.loss = length - int(reached)

    def lowest(self, growth: Root) -> float:
        """Return a power of s below which no piece has a term, by a proof that needs no number field."""
        return -math.inf

    def moduli(self) -> list[arb]:
        """Return the modulus of every candidate."""
        return [abs(root) for minimal in self.candidates for root in isolated(minimal)]

    def refined(self, period: int) -> "Source":
        """Return the same function in pieces for a multiple of the period."""
        return _Sections(self, period)


class _Sections(Source):
    """With q = p'/p and ζ = exp(2πi/p'), the piece of residue r is Σ_{j<q} ζ^(-rj) X(ζ^j t) / q."""

    def __init__(self, whole: Source, period: int) -> None:
        self.whole, self.period, self.delay = whole, period, whole.delay
        self.residues = tuple(r for r in range(period) if r % whole.period in whole.residues)
        self._circles: dict[Root, list[Root]] = {}

    @property
    def candidates(self) -> list[fmpq_poly]:
        return self.whole.candidates

    def lowest(self, growth: Root) -> float:
        return min(map(self.whole.lowest, self._turned(growth)))

    def _turned(self, growth: Root) -> list[Root]:
        if growth not in self._circles:
            angles = (fmpq(-j, self.period) for j in range(self.period // self.whole.period))
            self._circles[growth] = list(map(growth.turned, angles))
        return self._circles[growth]

    def refined(self, period: int) -> Source:
        return self.whole.refined(period)

    def series_at(self, point: Point) -> Local:
        field, count = point.field, self.period // self.whole.period
        zeta = field.embed(Root.rational(fmpq(1)).turned(fmpq(1, self.period)))
        parts = [
            self.whole.series_at(Point(growth, field, point.length, point.gamma * zeta ** (-j % self.period)))
            for j, growth in enumerate(self._turned(point.growth))
        ]
        pieces = {}
        for r in self.residues:
            terms = (
                part.pieces[r % self.whole.period] * zeta ** (-r * j % self.period)
                for j, part in enumerate(parts)
            )
            pieces[r] = sum(terms, point.constant(0)) * fmpq(1, count)
        return Local(pieces, any(part.ramified for part in parts))
