"""From a question to its record: compute the sections that were asked for."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any, cast

from gdw_sage import claims
from gdw_sage.algebra import equations, size
from gdw_sage.algebra.equations import DEFAULTS, Options
from gdw_sage.analysis import asymptotics, recurrences, terms, values
from gdw_sage.analysis.asymptotics import DEFAULT_DIGITS
from gdw_sage.counting import laws
from gdw_sage.counting.checks import branch_length
from gdw_sage.errors import LimitError, UnsupportedError
from gdw_sage.model import limits
from gdw_sage.model.numbers import Number
from gdw_sage.model.problem import Problem
from gdw_sage.model.record import Record
from gdw_sage.model.results import Distribution
from gdw_sage.model.statistics import Statistic

ROWS = 10  # of a triangle, by default

_LINE, _LINE_OF_POLYNOMIALS = 20, 6  # terms that fill about a line
_LONGEST_FIRST_PERIODS = 250
_THEOREM_ORDER, _QUICK_POWER = 3, 6  # at higher powers the later terms take far longer than the rest


def theorem_order(statistic: Statistic) -> int:
    """Return how many terms of the asymptotic series a theorem in words shows by default."""
    return _THEOREM_ORDER if statistic.power <= _QUICK_POWER else 1


def triangle(problem: Problem, statistic: Statistic, count: int, by_period: bool = False) -> list[laws.Law]:
    """Return the first rows of the triangle of a statistic."""
    laws.measured(problem, statistic, "a triangle")
    return laws.laws(problem, statistic, problem.lengths(count, by_period)) if count else []


def distribution(problem: Problem, statistic: Statistic, length: int) -> Distribution:
    return Distribution.of(cast(dict[Number, Number], laws.distribution(problem, length, statistic)))


def require_possible(
    problem: Problem, statistic: Statistic, sections: Iterable[str], options: Options
) -> None:
    """Refuse before any work what one of the sections would refuse."""
    problem.statistic(statistic)
    for section in sections:
        if section in ("equation", "eliminant"):
            size.require_within(
                problem, statistic, section == "eliminant", options.max_degree, options.max_size
            )
        elif section in ("recurrence", "differential_equation"):
            recurrences.require_within(problem, statistic, options, section != "recurrence")
        elif section == "asymptotics":
            asymptotics.require_supported(problem, statistic, options)
        elif section == "triangle":
            laws.measured(problem, statistic, "a triangle")
        elif section == "value":
            asymptotics.require_supported(problem, statistic, options, "the value of the series")
        elif section == "claim":
            problem.require_numbers("a claim")


def compute(
    problem: Problem,
    statistic: Statistic,
    sections: Iterable[str],
    options: Options = DEFAULTS,
    count: int | None = None,
    digits: int = DEFAULT_DIGITS,
    *,
    order: int | None = None,
    by_period: bool = False,
    rows: int = ROWS,
    t: Number = 1,
    claim: object = None,
    offset: int = 0,
) -> Record:
    """Return a record with these sections.

    Without a `count`, the terms are a line's worth, or more if it takes more to fix the equation's branch.
    """
    sections = list(sections)
    require_possible(problem, statistic, sections, options)
    makers: dict[str, Callable[[], Any]] = {
        "equation": lambda: equations.equation(problem, statistic, options, by_period),
        "eliminant": lambda: equations.eliminant(problem, statistic, options, by_period),
        "recurrence": lambda: recurrences.recurrence(problem, statistic, options, by_period=by_period),
        "differential_equation": lambda: recurrences.differential_equation(
            problem, statistic, options, by_period
        ),
        "asymptotics": lambda: asymptotics.asymptotics(problem, statistic, digits, order, by_period, options),
        "triangle": lambda: tuple(triangle(problem, statistic, rows, by_period)),
        "value": lambda: values.value(problem, statistic, t, digits, options),
        "claim": lambda: claims.prove(problem, statistic, claim, by_period, offset, options),
    }
    made = {section: makers[section]() for section in sections if section != "terms"}
    record = Record(problem, statistic, by_period=by_period, t=t, **made)
    if "terms" not in sections:
        return record
    count = _terms_to_show(record) if count is None else count
    return replace(record, terms=tuple(terms.terms(problem, statistic, count, options, by_period)))


def _terms_to_show(record: Record) -> int:
    problem = record.problem
    count = _LINE_OF_POLYNOMIALS if problem.symbols else _LINE
    if not record.by_period:
        count = max(count, min(2 * problem.period + 1, _LONGEST_FIRST_PERIODS))
    if shown := record.eliminant or record.equation:
        count = max(count, branch_length(problem, record.measure, shown, record.by_period))
    return count


def _require_axis_to_axis(problem: Problem) -> None:
    if problem.end is None or problem.options() or not problem.steps.two_sided:
        raise UnsupportedError(
            "a record of format 1 cannot hold the asymptotics of these walks; add --order 1 to have them"
        )


def everything(
    problem: Problem,
    statistic: Statistic,
    options: Options,
    count: int | None,
    digits: int,
    order: int | None = None,
    by_period: bool = False,
    keep_format_1: bool = False,
) -> tuple[Record, list[str]]:
    """Return the record behind a theorem, and the reason for each part that it has to leave out."""
    record = compute(problem, statistic, ["terms", "equation"], options, count, by_period=by_period)
    reasons = []
    for section in ("recurrence", "asymptotics"):
        try:
            require_possible(problem, statistic, [section], options)
            if section == "recurrence":
                recurrences.require_within(problem, statistic, options, limit=limits.THEOREM_RECURRENCE_SIZE)
            elif keep_format_1:
                _require_axis_to_axis(problem)
            part = compute(
                problem, statistic, [section], options, digits=digits, order=order, by_period=by_period
            )
            record = record.merged(part)
        except (UnsupportedError, LimitError) as error:
            reasons.append(str(error))
    return record, reasons
