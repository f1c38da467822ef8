"""The terms of the asymptotic series of a sum, a mean and a variance, as balls and exact numbers."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from flint import arb, fmpq_poly

from gdw_sage.analysis.asymptotics.source import Dominant, Local, Singularity
from gdw_sage.arithmetic.fields import Balls, Field, Scalar
from gdw_sage.arithmetic.number_field import NumberField
from gdw_sage.arithmetic.roots import Root
from gdw_sage.arithmetic.transfer import Descending, transfer

_SLACK = 8  # half powers of n, beyond those that `order` terms usually take, before a search gives up


@dataclass(frozen=True)
class Indexing:
    """a(n) is the term of length period * n + offset."""

    period: int = 1
    offset: int = 0


class Growth(NamedTuple):
    """above/below, for one unit of length."""

    above: Root
    below: Root | None = None

    def ball(self) -> arb:
        return self.above.ball().real / (1 if self.below is None else self.below.ball().real)


class Behaviour(NamedTuple):
    growth: Growth
    series: Descending


class Coefficient(NamedTuple):
    """The factor of n^(halves/2). If it is known exactly, `parts` has the factor of each π^(k/2)."""

    halves: int
    ball: arb
    parts: dict[int, Root]


@dataclass(frozen=True)
class Terms:
    """One residue: the coefficients that are wanted, and the half power of n where knowledge ends."""

    growth: Growth
    listed: list[Coefficient]
    horizon: float

    def continued(self, deeper: Behaviour | None) -> "Terms":
        """Return these terms and after them all those, 0 or not, of a series of balls."""
        assert deeper is not None
        further = [
            Coefficient(halves, _ball(factors, Balls()), {})
            for halves, factors in deeper.series.levels()
            if halves < self.listed[-1].halves
        ]
        return Terms(
            self.growth, self.listed + further, min(deeper.series.horizon, self.listed[-1].halves - 1)
        )


class Transfers:
    """The series of each residue of some sums, to a given depth, in one field."""

    def __init__(self, field: Field, indexing: Indexing, depth: int) -> None:
        self.field, self.indexing, self.depth = field, indexing, depth
        self._locals: dict[Singularity, Local] = {}
        self._sums: dict[tuple[Singularity, int], Behaviour] = {}

    def sum(self, dominant: Dominant, residue: int) -> Behaviour | None:
        """Return the behaviour at the lengths of this residue; None if the terms there end."""
        if (singularity := dominant.singularities.get(residue % dominant.period)) is None:
            return None
        source, growth = singularity.source, singularity.growth
        key = singularity, residue % source.period
        if key not in self._sums:
            if singularity not in self._locals:
                self._locals[singularity] = source.local(growth, self.field, singularity.first + self.depth)
            local, offset = self._locals[singularity], self.indexing.offset
            series = transfer(local.pieces[key[1]], local.ramified, singularity.first, offset)
            factor = self.field.embed(growth) ** offset * source.period
            series = (series * Descending({(0, 0): factor}, -math.inf)).stretched(
                self.indexing.period, self.field
            )
            self._sums[key] = Behaviour(Growth(growth), series)
        return self._sums[key]

    def _average(self, dominant: Dominant, count: Dominant, residue: int) -> Behaviour | None:
        above, below = self.sum(dominant, residue), self.sum(count, residue)
        if above is None or below is None:
            return None
        growth = Growth(above.growth.above, below.growth.above)
        return Behaviour(growth, above.series.over(below.series, self.depth))

    def mean(self, sums: Sequence[Dominant], residue: int) -> Behaviour | None:
        return self._average(sums[1], sums[0], residue)

    def variance(self, sums: Sequence[Dominant], residue: int) -> Behaviour | None:
        """Unless the mean grows like the count, its square is exponentially smaller than the mean square."""
        mean, square = self.mean(sums, residue), self._average(sums[2], sums[0], residue)
        if square is None or mean is None or not is_one(mean.growth):
            return square
        return Behaviour(square.growth, square.series - mean.series * mean.series)


def is_one(growth: Growth) -> bool:
    return growth.below is not None and growth.above.equals(growth.below)


def polynomial_means(sums: Sequence[Dominant], residues: Sequence[int], field: Field) -> dict[int, fmpq_poly]:
    """Return means that are known to be rational polynomials in the length. Balls give none."""
    if not field.exact:
        return {}
    depth = sum(dominant.poles for dominant in sums)
    transfers, found = Transfers(field, Indexing(), depth), {}
    for residue in residues:
        if (mean := transfers.mean(sums, residue)) is not None:
            powers = (
                fmpq_poly([c.rational()]).left_shift(e // 2) for (e, _), c in mean.series.terms.items() if c
            )
            found[residue] = sum(powers, fmpq_poly())
    return found


Sought = Callable[[Transfers, int], Behaviour | None]


def terms_by_residue(
    sought: Sequence[Sought],
    residues: Sequence[int],
    field: Field,
    indexing: Indexing,
    order: int,
    depth: int,
    poles: int,
) -> list[dict[int, Terms]]:
    """Return the first `order` terms that are not 0 of each thing sought, going deeper if some are 0.

    A quotient of polynomials in n can lose as many half powers as its series have `poles` in s together.
    """
    deepest = max(depth, 4 * order + _SLACK + poles)
    while True:
        transfers = Transfers(field, indexing, depth)
        found = [
            {r: _terms(behaviour, order, field) for r in residues if (behaviour := one(transfers, r))}
            for one in sought
        ]
        unfinished = [len(t.listed) for each in found for t in each.values() if t.horizon > -math.inf]
        missing = order - min(unfinished, default=order)
        if not missing or depth == deepest:
            return [{r: terms for r, terms in each.items() if terms.listed} for each in found]
        depth = min(deepest, depth + 2 * missing + depth // 2)


def _terms(behaviour: Behaviour, order: int, field: Field) -> Terms:
    listed: list[Coefficient] = []
    for halves, factors in behaviour.series.levels():
        if len(listed) == order:
            break
        if nonzero := {k: factor for k, factor in factors.items() if not field.is_zero(factor)}:
            listed.append(Coefficient(halves, _ball(nonzero, field), _parts(nonzero, field)))
    return Terms(behaviour.growth, listed, behaviour.series.horizon)


def _ball(factors: dict[int, Scalar], field: Field) -> arb:
    return sum((field.ball(factor).real * arb.pi().sqrt() ** k for k, factor in factors.items()), arb(0))


def _parts(factors: dict[int, Scalar], field: Field) -> dict[int, Root]:
    if not isinstance(field, NumberField):
        return {}
    return {k: field.identified(c) for k, c in sorted(factors.items())}
