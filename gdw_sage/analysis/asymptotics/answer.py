"""From a problem to its `Asymptotics`: derive, check and round."""

import functools
import math
from collections.abc import Sequence

from flint import arb, fmpq

from gdw_sage.algebra.equations import DEFAULTS, Options
from gdw_sage.analysis.asymptotics import check, search
from gdw_sage.analysis.asymptotics.choice import Sums, as_plain, field_limit, require_supported
from gdw_sage.analysis.asymptotics.plain import saddle_of
from gdw_sage.analysis.asymptotics.rational import Rational, centred
from gdw_sage.analysis.asymptotics.rounding import bits_for, expansion_of, real_number
from gdw_sage.analysis.asymptotics.source import Dominant
from gdw_sage.analysis.asymptotics.terms import (
    Behaviour,
    Indexing,
    Sought,
    Terms,
    Transfers,
    polynomial_means,
    terms_by_residue,
)
from gdw_sage.arithmetic.fields import LARGE_FIELD, Balls, Field, decide, precisely
from gdw_sage.errors import LimitError
from gdw_sage.model import limits
from gdw_sage.model.numbers import bounded
from gdw_sage.model.problem import Problem
from gdw_sage.model.results import Asymptotics, Digits, Expansion
from gdw_sage.model.statistics import AREA, COUNT, Statistic

DEFAULT_DIGITS = 20


def asymptotics(
    problem: Problem,
    statistic: Statistic = COUNT,
    digits: int = DEFAULT_DIGITS,
    order: int | None = None,
    by_period: bool = False,
    options: Options = DEFAULTS,
) -> Asymptotics:
    """Return the `order` largest terms in each residue, with every decimal right.

    With no order there is one term, and walks from axis to axis get the result that format 1 records.

    >>> asymptotics(Problem.read("-1,1"), digits=6)
    a(n) ~ 1.595769 * 2^n * n^(-3/2) for n divisible by 2
    >>> asymptotics(Problem.read("-1,1"), digits=3, order=2, by_period=True)
    a(n) ~ 4^n * (0.564 * n^(-3/2) - 0.635 * n^(-5/2))
    """
    require_supported(problem, statistic, options)
    wanted = 1 if order is None else bounded(order, "order", 1, limits.ORDER)
    indexing = Indexing(problem.period, problem.residue) if by_period else Indexing()
    derivation = _Derivation(problem, statistic, digits, wanted, indexing, options)
    series = derivation.series()
    mean, variance = derivation.moments() if statistic.power == 1 else (None, None)
    plain = as_plain(problem, statistic)
    sigma2 = None
    area_limits: tuple[Digits | None, Digits | None] = (None, None)
    if plain is not None:
        saddle, unit = saddle_of(plain.lattice.steps), plain.lattice.unit
        sigma2 = precisely(lambda: real_number(saddle.variance(unit), digits), derivation.bits)
        area_limits = _area_limits(plain, digits) if plain.closed and not by_period else area_limits
    old = plain is problem and problem.end is not None and not problem.options() and not by_period
    recorded = None if order is None and old else wanted
    return Asymptotics(
        series.period, *series.leading(), sigma2, *area_limits, recorded, series, mean, variance
    )


@functools.lru_cache(maxsize=32)
def _area_limits(problem: Problem, digits: int) -> tuple[Digits, Digits]:
    """Return the first constants of the area's mean and variance. They are shown only as decimals."""
    mean, variance = _Derivation(problem, AREA, digits, 1, Indexing(), DEFAULTS, exact=False).moments()
    assert mean is not None and variance is not None
    return mean[0].constant, variance[0].constant


class _Derivation:
    def __init__(
        self,
        problem: Problem,
        statistic: Statistic,
        digits: int,
        order: int,
        indexing: Indexing,
        options: Options,
        exact: bool = True,
    ) -> None:
        self.problem, self.statistic, self.exact = problem, statistic, exact
        self.digits, self.order, self.indexing = digits, order, indexing
        self.bits = bits_for(digits)
        self.sums = Sums(problem, statistic, options, self.bits, first_term=order == 1)

    def series(self) -> Expansion:
        source, dominant = self.sums.source(self.statistic.power), self.sums.dominant(self.statistic.power)
        (found,), confirmed = self._derived(
            [dominant],
            [(lambda t, r: t.sum(dominant, r), lambda sums: sums[-1])],
            self.statistic.power,
            2 * self.order,
        )
        if not confirmed:
            self._check_inside(0 if source.leading_only else self.statistic.power)
        return found

    def moments(self) -> tuple[Expansion | None, Expansion | None]:
        """Return the mean and the variance, as far as the limits allow."""
        sums = []
        for power in range(3):
            try:
                sums.append(self.sums.dominant(power))
            except LimitError:
                break
        quantities: list[tuple[Sought, check.Quantity]] = [
            (lambda t, r: t.mean(sums, r), lambda s: s[1] / s[0]),
            (lambda t, r: t.variance(sums, r), lambda s: s[2] / s[0] - (s[1] / s[0]) ** 2),
        ]
        if len(sums) < 2:
            return None, None
        # The moments of an area have a term at nearly every half power of n, the others at every second.
        depth = (self.order + 1) * (1 if self.statistic.kind in ("area", "trapezoids") else 2)
        if len(sums) == 2:
            return self._derived(sums, quantities[:1], 1, depth)[0][0], None
        mean, variance = self._derived(sums, quantities, 2, depth)[0]
        if squares := self._centred(sums, variance):
            period = math.lcm(*(s.period for s in sums))

            def small(transfers: Transfers, residue: int) -> Behaviour | None:
                if (square := squares.get(residue % period)) is None:
                    return transfers.variance(sums, residue)
                return transfers.mean([sums[0], square], residue)

            (variance,), _ = self._derived([*sums, *squares.values()], [(small, quantities[1][1])], 2, depth)
        return mean, variance

    def _centred(self, sums: Sequence[Dominant], variance: Expansion) -> dict[int, Dominant]:
        """Return by residue the sums of (X - μ(n))², where the first poles cancel in a rational variance.

        There nearly every walk has X = μ(n), a polynomial, and the variance is exponentially small. It
        differs from the mean of (X - μ(n))² by the square of that of X - μ(n), which is smaller again.
        """
        sources = [source for power in range(3) if isinstance(source := self.sums.source(power), Rational)]
        period, indexing = math.lcm(*(s.period for s in sums)), self.indexing
        cancelled = [
            r
            for r in range(self.problem.residue, period, self.problem.period)
            if r % sums[1].period in sums[1].singularities
            and (r - indexing.offset) // indexing.period % variance.period not in variance.by_residue()
        ]
        if len(sources) < 3 or not cancelled:
            return {}
        centres = decide(
            lambda field: polynomial_means(sums, cancelled, field), self.bits, LARGE_FIELD
        ).answer
        return {
            r: search.dominant(centred(sources, centre, period), False, self.bits)
            for r, centre in centres.items()
        }

    def _derived(
        self,
        sums: Sequence[Dominant],
        quantities: Sequence[tuple[Sought, check.Quantity]],
        power: int,
        depth: int,
    ) -> tuple[list[Expansion], bool]:
        """Return the expansions of some quantities, and whether counting could confirm them."""
        indexing, period = self.indexing, math.lcm(self.problem.period, *(s.period for s in sums))
        residues = range(self.problem.residue, period, self.problem.period)
        sought = [one for one, _ in quantities]

        def task(field: Field) -> tuple[list[dict[int, Terms]], list[Expansion]]:
            found = terms_by_residue(
                sought, residues, field, indexing, self.order, depth, sum(s.poles for s in sums)
            )
            stride = self.problem.period
            return found, [expansion_of(terms, period, stride, indexing, self.digits) for terms in found]

        (found, expansions), proved = decide(
            task, self.bits, max(map(field_limit, sums)) if self.exact else 0
        )

        def compared() -> bool:
            deeper = Transfers(Balls(), indexing, max(depth, check.DEPTH))
            claims = [
                (quantity, {r: terms.continued(one(deeper, r)) for r, terms in each.items()})
                for (one, quantity), each in zip(quantities, found)
            ]
            return check.Comparison(self.problem, self.statistic.to(power), indexing, period, claims).passes(
                sums
            )

        confirmed = precisely(compared, min(self.bits, bits_for(DEFAULT_DIGITS)))
        proved &= all(s.proved for s in sums)
        return [Expansion(e.period, e.terms, proved) for e in expansions], confirmed

    def _check_inside(self, power: int) -> None:
        """Where the terms settle too late to count that far, check the function inside its disc instead."""
        source, dominant = self.sums.source(power), self.sums.dominant(power)

        def task() -> None:
            growth = arb(1) if dominant.growth is None else dominant.growth.modulus().upper()
            mantissa, exponent = growth.man_exp()
            t = fmpq(2) ** -(int(exponent) + mantissa.bit_length() + 1)  # under half the radius
            statistic = self.statistic.to(power)
            check.check_sum(self.problem, statistic, source, t, check.total(source, t, Balls()).real)

        precisely(task, bits_for(1))
