"""Terms by whichever way is quickest: direct counting, the recurrence, or binary splitting."""

from dataclasses import replace

from flint import fmpq, fmpz

from gdw_sage.algebra import size
from gdw_sage.algebra.equations import DEFAULTS, Options
from gdw_sage.analysis import recurrences, unrolling
from gdw_sage.counting.terms import counted_terms
from gdw_sage.counting.work import bits_per_step, work
from gdw_sage.errors import GdwError, LimitError
from gdw_sage.model import limits
from gdw_sage.model.numbers import exact
from gdw_sage.model.problem import Problem
from gdw_sage.model.results import Recurrence
from gdw_sage.model.statistics import Statistic
from gdw_sage.model.steps import StepSet
from gdw_sage.model.weights import Weight, made_whole

_SECOND = 4 * 10**8  # of `work`, roughly


def terms(problem: Problem, statistic: Statistic, count: int, options: Options = DEFAULTS) -> list[Weight]:
    """Return the terms of lengths 0 to count - 1."""
    _require_room(problem, count * count / 2, f"{count:,} terms")
    shortcut = _shortcut(problem, statistic, count, options)
    if shortcut is None:
        return counted_terms(problem, statistic, count)
    recurrence, scale = shortcut
    return [exact(fmpq(a, scale**n)) for n, a in enumerate(unrolling.unroll(recurrence, count))]


def term(problem: Problem, statistic: Statistic, length: int, options: Options = DEFAULTS) -> Weight:
    """Return the term of one length."""
    _require_room(problem, 100 * length, f"the term of length {length:,}")
    shortcut = _shortcut(problem, statistic, length + 1, options)
    if shortcut is None:
        return counted_terms(problem, statistic, length + 1)[-1]
    recurrence, scale = shortcut
    return exact(fmpq(unrolling.far_term(recurrence, length, bits_per_step(problem)), scale**length))


def _require_room(problem: Problem, steps: float, what: str) -> None:
    if steps * bits_per_step(problem) / 2 > limits.BYTES:  # the digits take four times the room of the number
        raise LimitError(f"{what} would be over the limit of {limits.BYTES // 10**9} GB")


def _shortcut(
    problem: Problem, statistic: Statistic, count: int, options: Options
) -> tuple[Recurrence, fmpz] | None:
    """Return the recurrence for the weights made whole, and their scale, if that beats counting."""
    counting = work(problem, statistic, count)
    if counting < _SECOND / 2:
        return None
    try:
        recurrences.require_within(problem, statistic, options)
    except GdwError:
        return None
    if counting < min(_derivation(problem, statistic), limits.WORK):
        return None
    weights, scale = made_whole(problem.steps.numbers("a recurrence"))
    whole = StepSet(problem.steps.steps, weights)
    return recurrences.recurrence(replace(problem, steps=whole), statistic, options), fmpz(scale)


def _derivation(problem: Problem, statistic: Statistic) -> float:
    """Estimate the work of finding the recurrence, with the start of Sage if it needs that."""
    if problem.rational:
        dimension = size.predict(problem, statistic).t_degree
        return work(problem, statistic, 3 * dimension) + (dimension / (statistic.power + 1)) ** 4 / 20
    order = recurrences.predicted_size(problem, statistic)
    if problem.family == "bridge":
        return _SECOND * (order / 24) ** 3
    return _SECOND * (2 + (order / 18) ** 4 + (statistic.power / 20) ** 4)
