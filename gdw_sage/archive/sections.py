"""Read each section of a record back from its plain data."""

from collections.abc import Callable
from typing import Any

from flint import fmpq

from gdw_sage.archive import claims, expansions
from gdw_sage.archive.tables import Table
from gdw_sage.errors import InputError, quoted
from gdw_sage.model import limits
from gdw_sage.model.numbers import Number, bounded, exact, parse_number, rational
from gdw_sage.model.polynomial import Polynomial
from gdw_sage.model.problem import Problem
from gdw_sage.model.record import Walk
from gdw_sage.model.results import DifferentialEquation, Distribution, Equation, Moments, Recurrence
from gdw_sage.model.weights import Weight


def take(name: str, top: Table, problem: Problem, length: int) -> Any:
    """Take a section out of the record's table, and return its value."""
    symbols = problem.symbols

    def term(text: str) -> Weight:
        return Polynomial.parse(text, symbols) if symbols else parse_number(text)

    if name in ("recurrence", "differential_equation"):
        problem.require_numbers(f"a {name.replace('_', ' ')}")
    keys: dict[str, Callable[[], object]] = {
        "terms": lambda: tuple(map(term, top.listed(name, str))),
        "term": lambda: term(top.take(name, str)),
        "triangle": lambda: tuple(_row(Table(row), term) for row in top.listed(name, dict)),
        "distribution": lambda: Distribution.parse(top.take(name, str)),
        "walk": lambda: _walk(top.take(name, list)),
        "samples": lambda: tuple(map(_walk, top.listed(name, list))),
        "value": lambda: expansions.decode_value(top.split_off(expansions.VALUE_KEYS)),
        "asymptotics": lambda: expansions.decode_asymptotics(top.take(name, dict)),
        "claim": lambda: claims.decode(top.take(name, dict)),
    }
    if name in keys:
        return keys[name]()
    table = Table(top.take(name, dict))
    tables: dict[str, Callable[[], object]] = {
        "equation": lambda: _equation(table, symbols),
        "eliminant": lambda: _equation(table, symbols),
        "recurrence": lambda: _recurrence(table),
        "differential_equation": lambda: _differential_equation(table),
        "moments": lambda: _moments(table, length),
        "system": lambda: {key: table.listed(key, str) for key in ("equations", "unknowns")},
    }
    return table.finished(tables[name]())


def _row(table: Table, term: Callable[[str], Weight]) -> dict[Number, Weight]:
    row: dict[Number, Weight] = {}
    for text in list(table.rest):
        if (value := parse_number(text)) in row:
            raise InputError(f"a row has the value {quoted(text)} twice")
        row[value] = term(table.take(text, str))
    return dict(sorted(row.items()))


def _walk(steps: list[Any]) -> Walk:
    for step in steps:
        is_pair = type(step) is list and [type(part) for part in step] == [int, int]
        if not is_pair and type(step) not in (int, str):
            raise InputError(f"a step is an integer, a name or a pair, not {quoted(step)}")
    return tuple(tuple(step) if type(step) is list else step for step in steps)


def _coefficients(table: Table, variables: tuple[str, ...]) -> tuple[Polynomial, ...]:
    coefficients = tuple(Polynomial.parse(text, variables) for text in table.listed("coefficients", str))
    if not coefficients or not coefficients[-1]:
        raise InputError("its last coefficient is zero")
    if any(c.denominator != 1 for polynomial in coefficients for _, c in polynomial.terms):
        raise InputError("its coefficients are not integers")
    return coefficients


def _equation(table: Table, symbols: tuple[str, ...]) -> Equation:
    equation = Equation(_coefficients(table, ("t", *symbols)), proved=table.take("proved", bool))
    if table.take("degree", int) != equation.degree or not equation.degree:
        raise InputError(f"its degree does not fit its {equation.degree + 1} coefficients")
    return equation


def _recurrence(table: Table) -> Recurrence:
    start = bounded(table.take("start", int), "start", 0, limits.LENGTH)
    initial = tuple(map(parse_number, table.listed("initial", str)))
    return Recurrence(_coefficients(table, ("n",)), start, initial, proved=table.take("proved", bool))


def _differential_equation(table: Table) -> DifferentialEquation:
    return DifferentialEquation(_coefficients(table, ("t",)), proved=table.take("proved", bool))


def _moments(table: Table, length: int) -> Moments:
    count, mean, variance = (parse_number(table.take(name, str)) for name in ("count", "mean", "variance"))
    skewness, kurtosis = table.take("skewness", str), table.take("kurtosis", str)
    if variance <= 0:
        found = Moments(length, count, mean, 0, 0, None)
    else:
        factor, root, _ = skewness.partition("*sqrt(")
        v = rational(variance)
        third = exact(rational(parse_number(factor)) * v * (v if root else fmpq(v.p.isqrt(), v.q.isqrt())))
        found = Moments(length, count, mean, variance, third, parse_number(kurtosis))
    if variance < 0 or [text for _, text in found.rows()[3:]] != [skewness, kurtosis]:
        raise InputError("its variance, skewness and kurtosis do not fit each other")
    return found
