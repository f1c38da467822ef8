"""Terms and moments by the quickest route: direct counting, the factorization, or a proved recurrence."""

import math
from collections.abc import Sequence

from flint import fmpq, fmpz

from gdw_sage.algebra.equations import DEFAULTS, Options
from gdw_sage.analysis import factorization, unrolling
from gdw_sage.analysis.shortcuts import SECOND, recurrences_within, scale_of
from gdw_sage.counting import laws
from gdw_sage.counting.checks import Witness
from gdw_sage.counting.terms import counted_terms
from gdw_sage.counting.work import bits_per_step, work
from gdw_sage.errors import CheckError, LimitError
from gdw_sage.model import limits
from gdw_sage.model.numbers import exact
from gdw_sage.model.problem import Problem
from gdw_sage.model.results import Moments, Recurrence
from gdw_sage.model.statistics import AREA, COUNT, Statistic
from gdw_sage.model.weights import Weight, made_whole

_AT_ONCE = SECOND / 20  # a count of less work than this needs no other route
_CHECKING = 1 / 10  # the share of the factorization's work that goes to checking it
_TERMS_HELD = 100  # room, in terms, for finding one
_HIGHEST_MOMENT = 4


def terms(
    problem: Problem, statistic: Statistic, count: int, options: Options = DEFAULTS, by_period: bool = False
) -> list[Weight]:
    """Return the first terms: those of lengths 0, 1, ..., or by period those of the lengths that have walks.

    >>> terms(Problem.read("schroeder"), COUNT, 5, by_period=True)
    [1, 2, 6, 22, 90]
    """
    if not count:
        return []
    lengths = _bounded(problem.lengths(count, by_period))
    _require_room(problem, count * lengths.stop / 2, f"{count:,} terms")
    found = recurrences_within(problem, [statistic], options, _table_work(problem, statistic, lengths.stop))
    if found is None:
        return _table(problem, statistic, lengths)
    values = unrolling.unroll(found[0], lengths.stop, scale_of(problem, statistic))
    return [exact(values[n]) for n in lengths]


def term(
    problem: Problem, statistic: Statistic, index: int, options: Options = DEFAULTS, by_period: bool = False
) -> Weight:
    """Return one term: that of this length, or by period that of length period * index + residue."""
    length = problem.length_at(index, by_period)
    lengths = _bounded(range(length, length + 1))
    _require_room(problem, _TERMS_HELD * length, f"the term of length {length:,}")
    found = recurrences_within(problem, [statistic], options, _table_work(problem, statistic, length + 1))
    if found is None:
        return _table(problem, statistic, lengths)[0]
    return exact(_far_term(problem, statistic, found[0], length))


def moments(
    problem: Problem, length: int, statistic: Statistic = AREA, options: Options = DEFAULTS
) -> Moments:
    """Return the moments for a walk of this length, drawn in proportion to its weight.

    >>> moments(Problem.read("-1,1"), 6).variance
    104/25
    """
    statistic = laws.measured(problem, statistic, "moments")
    problem.require_numbers("moments", positive=True)
    if length % problem.period != problem.residue:
        raise laws.no_walks(problem, length)
    _require_room(problem, _TERMS_HELD * length, f"the moments at length {length:,}")
    powers = [statistic.to(k) for k in range(_HIGHEST_MOMENT + 1)]
    found = recurrences_within(problem, powers, options, work(problem, powers[-1], length + 1))
    if found is None:
        return laws.moments(problem, length, statistic)
    sums = [_far_term(problem, power, recurrence, length) for power, recurrence in zip(powers, found)]
    if not sums[0]:
        raise laws.no_walks(problem, length)
    return laws.moments_of(length, sums)


def _bounded(lengths: range) -> range:
    if lengths[-1] > limits.LENGTH:
        raise LimitError(f"the length {lengths[-1]:,} is over the limit of {limits.LENGTH:,}")
    return lengths


def _require_room(problem: Problem, steps: float, what: str) -> None:
    if steps * bits_per_step(problem) / 2 > limits.BYTES:  # the digits take four times the room of the number
        raise LimitError(f"{what} would be over the limit of {limits.BYTES // 10**9} GB")


def _far_term(problem: Problem, statistic: Statistic, recurrence: Recurrence, length: int) -> fmpq:
    return unrolling.far_term(recurrence, length, bits_per_step(problem), scale=scale_of(problem, statistic))


def _factorization_work(problem: Problem, statistic: Statistic, count: int) -> float:
    twin = None if statistic.power else factorization.twin(problem)
    cost = math.inf if twin is None else factorization.work(twin, count)
    return cost if cost <= limits.WORK else math.inf


def _table_work(problem: Problem, statistic: Statistic, count: int) -> float:
    return min(work(problem, statistic, count), _factorization_work(problem, statistic, count))


def _table(problem: Problem, statistic: Statistic, lengths: range) -> list[Weight]:
    """Return the terms of these lengths with no recurrence, which takes all the shorter ones too."""
    count = lengths.stop
    counting, cost = work(problem, statistic, count), _factorization_work(problem, statistic, count)
    if counting < max(cost, _AT_ONCE) or cost == math.inf or (twin := factorization.twin(problem)) is None:
        return counted_terms(problem, statistic, count)[lengths.start :: lengths.step]
    whole, scale = factorization.table(twin, count), fmpz(made_whole(twin.steps.numbers("a table"))[1])
    _check_table(problem, whole, scale, max(_AT_ONCE, _CHECKING * cost))
    return [exact(fmpq(whole[n], scale**n)) for n in lengths]


def _check_table(problem: Problem, whole: Sequence[fmpz], scale: fmpz, budget: float) -> None:
    """Hold whole[n] / scale^n against counting modulo a prime, as far as this work allows.

    The check goes at least to twice the first length that has walks, if counting can.
    """
    first = next((n for n, a in enumerate(whole) if n and a), 0)
    count = len(whole)
    while count > 1 and work(problem, COUNT, count, True) > (budget if count > 3 * first else limits.WORK):
        count = count * 3 // 4
    witness = Witness.draw(problem, COUNT)
    counted = witness.series(count)
    for n in range(count):
        if counted[n] * pow(scale, n, witness.prime) - whole[n]:
            raise CheckError(f"the factorization disagrees with direct counting at length {n}")
