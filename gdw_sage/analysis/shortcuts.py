"""Whether proved recurrences are worth finding, when there is another way to the terms.

All costs are in the word operations of counting/work.py.
"""

import math
from collections.abc import Sequence
from typing import cast

from gdw_sage.algebra import sage, size
from gdw_sage.algebra.equations import Options
from gdw_sage.analysis import recurrences
from gdw_sage.analysis.unrolling import Scale
from gdw_sage.counting.terms import whole_scale
from gdw_sage.counting.work import work
from gdw_sage.errors import ComputationError, LimitError, UnsupportedError
from gdw_sage.machine import machine_of
from gdw_sage.model import limits
from gdw_sage.model.numbers import Number
from gdw_sage.model.problem import Problem
from gdw_sage.model.results import Recurrence
from gdw_sage.model.statistics import Statistic
from gdw_sage.runtime.isolation import isolated

SECOND = 4 * 10**8  # word operations, roughly

_QUICK = SECOND / 2  # less work than this is just done
_START_OF_SAGE = 2 * SECOND
_TRIAL = 1 / 3  # the share of the other way's time that a recurrence of unknown cost may take
_ORDER, _BRIDGE_ORDER = 22, 24  # measured: the predicted sizes whose recurrences take a second
_DIMENSION = 300  # likewise, for the characteristic polynomial of a transfer matrix

Question = tuple[Problem, Statistic, Options]
_KEPT = 16
_found: dict[Question, Recurrence] = {}  # by trials, whose processes take their caches with them


def recurrences_within(
    problem: Problem, statistics: Sequence[Statistic], options: Options, other: float
) -> list[Recurrence] | None:
    """Return the recurrence of each statistic, or None if the other way, of this cost, is better.

    A recurrence whose cost cannot be predicted is tried for a limited time.
    """
    if other < _QUICK or problem.symbols:
        return None
    questions = [(problem.one_state(statistic) or problem, statistic, options) for statistic in statistics]
    if all(question in _found for question in questions):
        return [_found[question] for question in questions]
    start = 0 if sage.library.cache_info().currsize else _START_OF_SAGE
    try:
        for question in questions:
            recurrences.require_within(*question)
    except (LimitError, UnsupportedError):
        return None
    if other <= limits.WORK:
        if not all(_predictable(twin, statistic) for twin, statistic, _ in questions):
            return _tried(questions, start + _TRIAL * other) if other > 2 * start else None
        if not any(twin.rational or twin.family == "bridge" for twin, _, _ in questions):
            other -= start
        if other < sum(_derivation(twin, statistic) for twin, statistic, _ in questions):
            return None
    return [recurrences.recurrence(*question) for question in questions]


def _predictable(problem: Problem, statistic: Statistic) -> bool:
    """Whether the steps are plain, and nothing raises the degree of the recurrence much.

    High ends do that, as do the poles of a higher power of the area, or of any area of meanders.
    """
    if not problem.plain(statistic):
        return False
    lattice = problem.lattice
    low = lattice.start + (lattice.end or 0) <= lattice.steps.span
    highest_power = 0 if lattice.end is None else 1
    return problem.rational or (low and statistic.power <= highest_power)


def _derivation(problem: Problem, statistic: Statistic) -> float:
    """Estimate the work of finding a recurrence for plain steps."""
    if problem.rational:
        dimension = size.predict(problem, statistic).t_degree
        levels = dimension / (statistic.power + 1)
        return work(problem, statistic, 3 * dimension) + SECOND * (levels / _DIMENSION) ** 4
    order = recurrences.predicted_size(problem, statistic)
    if problem.family == "bridge":
        return SECOND * (order / _BRIDGE_ORDER) ** 3
    return SECOND * (order / _ORDER) ** 4


def _tried(questions: Sequence[Question], budget: float) -> list[Recurrence] | None:
    """Return the recurrences, or None if they take more than this work, or too much memory, or fail."""
    try:
        found = isolated(
            lambda: [recurrences.recurrence(*question) for question in questions],
            timeout=budget / SECOND,
            memory=limits.BYTES,
        )
    except (LimitError, UnsupportedError, ComputationError):
        return None
    if len(_found) >= _KEPT:
        _found.clear()
    _found.update(zip(questions, found))
    return found


def scale_of(problem: Problem, statistic: Statistic) -> Scale | None:
    """Return what makes the terms integers; None if a vertical move has a fraction as its weight."""
    machine = machine_of(problem, statistic)
    stops = math.lcm(*(cast(Number, state.stop).denominator for state in machine.states))
    step = whole_scale(machine)
    return None if step is None else Scale(stops * machine.denominator**statistic.power, step)
