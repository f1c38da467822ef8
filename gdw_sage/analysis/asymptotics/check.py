"""Asymptotic series and sums, held against direct counting. Counted terms serve for nothing else here."""

import math
from collections.abc import Callable, Sequence

from flint import arb, fmpq, fmpq_poly

from gdw_sage.analysis.asymptotics.choice import is_signed
from gdw_sage.analysis.asymptotics.source import Dominant, Source
from gdw_sage.analysis.asymptotics.terms import Indexing, Terms
from gdw_sage.arithmetic.fields import Balls, Field, Scalar
from gdw_sage.arithmetic.roots import Root
from gdw_sage.counting.terms import power_sums
from gdw_sage.counting.work import work
from gdw_sage.errors import CheckError
from gdw_sage.model.problem import Problem
from gdw_sage.model.statistics import Statistic

DEPTH = 10  # half powers of n that the comparison wants to know
SUM_TERMS = 48  # counted for a partial sum

_SHORT = 200  # the length that is tried first
_WORK = 10**9  # the most that is spent on counting: a few seconds
_SETTLED = 30  # every other singularity has then lost a factor of e^30
_TOLERANCE = 1e-4  # relative, beside the error of cutting the series short
_TELLING = 0.05  # a comparison with a wider relative margin says nothing
_MARGIN = 20  # times the last terms known, for all those beyond them
_DECAY = 1_000  # an error that falls this much when n doubles is exponentially small
_INSIDE = 64  # a sum with terms of both signs is checked at t over this

Quantity = Callable[[Sequence[fmpq]], fmpq]  # of the sums of the powers of a statistic at one length


class Comparison:
    """The terms of some quantities by residue, to be compared with their exact values."""

    def __init__(
        self,
        problem: Problem,
        statistic: Statistic,
        indexing: Indexing,
        period: int,
        claims: Sequence[tuple[Quantity, dict[int, Terms]]],
    ) -> None:
        self.problem, self.statistic, self.indexing = problem, statistic, indexing
        self.period, self.claims = period, claims

    def passes(self, sums: Sequence[Dominant]) -> bool:
        """Return whether counting confirms the terms; false if it cannot reach far enough to tell."""
        short = max(_SHORT, 4 * self.period)
        if self._verdict(short):
            return True
        settled = max(short, 2 * max(map(_settling_length, sums)))
        for length in (settled, 4 * settled):
            if (verdict := self._verdict(length)) is not None:
                if not verdict:
                    raise CheckError("the asymptotic series disagrees with direct counting")
                return True
        return False

    def _verdict(self, length: int) -> bool | None:
        """Compare near a length. Return None if that is too costly, or too early to tell."""
        if length > _WORK or work(self.problem, self.statistic, length + self.period) > _WORK:
            return None
        rows = list(power_sums(self.problem, self.statistic, length + self.period))
        telling = True
        for quantity, claimed in self.claims:
            for residue, terms in claimed.items():
                (error, margin), (earlier, _) = (
                    self._error(terms, quantity, rows, n + (residue - n) % self.period)
                    for n in (length, length // 2)
                )
                if margin < _TELLING and error > margin and error > earlier / _DECAY:
                    return False
                telling &= margin < _TELLING and error < margin
        return telling or None

    def _error(
        self, terms: Terms, quantity: Quantity, rows: list[list[fmpq]], length: int
    ) -> tuple[arb, arb]:
        """Return the error and the margin for it, both relative to the first term."""
        n = arb((length - self.indexing.offset) // self.indexing.period)
        sizes = {c.halves: c.ball * n ** fmpq(c.halves, 2) for c in terms.listed}
        exact = quantity(rows[length]) if rows[length][0] else 0
        scaled = arb(exact) / terms.growth.ball() ** (length - self.indexing.offset)
        last = sum(abs(size) for halves, size in sizes.items() if halves <= terms.horizon + 4)
        first = abs(sizes[terms.listed[0].halves])
        unseen = n ** arb(terms.horizon / 2) * abs(terms.listed[0].ball) if terms.horizon > -math.inf else 0
        return abs(scaled - sum(sizes.values())) / first, _TOLERANCE + _MARGIN * (last + unseen) / first


def _settling_length(dominant: Dominant) -> int:
    """Estimate the length by which no other singularity matters."""
    lengths = [0.0]
    for singularity in set(dominant.singularities.values()):
        source = singularity.source
        sizes = [modulus / singularity.growth.modulus() for modulus in source.moduli()]
        gap = min([1.0, *(abs(float(size - 1)) for size in sizes if not size.overlaps(arb(1)))])
        lengths.append((_SETTLED + 2 * source.delay) / max(gap, 1 / _WORK))
    return math.ceil(max(lengths))


def total(source: Source, t: fmpq, field: Field) -> Scalar:
    """Return the sum of the series at a t > 0 where it converges."""
    pieces = source.local(Root.rational(1 / t), field, 1).pieces
    return sum((piece[0] for piece in pieces.values()), field.number(0))


def check_sum(problem: Problem, statistic: Statistic, source: Source, t: fmpq, claimed: arb) -> None:
    """Hold a sum X(t) against the partial sums S of N counted terms. If no term is negative,

        0 <= X(t/2) - S(t/2) <= (X(t) - S(t)) / 2^N.

    Otherwise nothing bounds the rest, and X is compared with S far inside the disc.
    """
    count = SUM_TERMS
    while count > 1 and work(problem, statistic, count) > _WORK:
        count //= 2
    partial = fmpq_poly([sums[-1] for sums in power_sums(problem, statistic, count)])
    if is_signed(problem, statistic):
        size = 1 + abs(claimed) + fmpq_poly([abs(a) for a in partial.coeffs()])(t)
        rest = total(source, t / _INSIDE, Balls()).real - partial(t / _INSIDE)
        wrong = abs(rest) > size / _INSIDE ** (count // 2)
    else:
        rest = total(source, t / 2, Balls()).real - partial(t / 2)
        wrong = rest < 0 or rest > (claimed - partial(t)) / 2**count
    if wrong:
        raise CheckError("the sum of the series disagrees with direct counting")
