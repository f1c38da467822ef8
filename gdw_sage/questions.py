"""From a question to its record: compute the sections that were asked for."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from gdw_sage.algebra import equations, size
from gdw_sage.algebra.equations import DEFAULTS, Options
from gdw_sage.analysis import asymptotics, recurrences, terms
from gdw_sage.counting.checks import branch_length
from gdw_sage.errors import LimitError, UnsupportedError
from gdw_sage.model import limits
from gdw_sage.model.problem import Problem
from gdw_sage.model.record import Record
from gdw_sage.model.statistics import Statistic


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
            asymptotics.require_supported(problem)


def compute(
    problem: Problem,
    statistic: Statistic,
    sections: Iterable[str],
    options: Options = DEFAULTS,
    count: int | None = None,
    digits: int = asymptotics.DEFAULT_DIGITS,
) -> Record:
    """Return a record with these sections.

    Without a `count`, the terms are a line's worth, or more if it takes more to fix the equation's branch.
    """
    sections = list(sections)
    require_possible(problem, statistic, sections, options)
    makers: dict[str, Any] = {
        "equation": equations.equation,
        "eliminant": equations.eliminant,
        "recurrence": recurrences.recurrence,
        "differential_equation": recurrences.differential_equation,
        "asymptotics": lambda *_: asymptotics.asymptotics(problem, statistic, digits),
    }
    record = Record(
        problem, statistic, **{s: makers[s](problem, statistic, options) for s in sections if s != "terms"}
    )
    if "terms" not in sections:
        return record
    if count is None:
        count = max(6 if problem.steps.symbols else 20, min(2 * problem.period + 1, 250))
        if shown := record.eliminant or record.equation:
            count = max(count, branch_length(problem, statistic, shown))
    return replace(record, terms=tuple(terms.terms(problem, statistic, count, options)))


def everything(
    problem: Problem, statistic: Statistic, options: Options, count: int | None, digits: int
) -> tuple[Record, list[str]]:
    """Return the record behind a theorem, and the reason for each part that it has to leave out."""
    sections, reasons = ["terms", "equation"], []
    for section in ("recurrence", "asymptotics"):
        try:
            require_possible(problem, statistic, [section], options)
            if section == "recurrence":
                recurrences.require_within(problem, statistic, options, limit=limits.THEOREM_RECURRENCE_SIZE)
            sections.append(section)
        except (UnsupportedError, LimitError) as error:
            reasons.append(str(error))
    return compute(problem, statistic, sections, options, count, digits), reasons
