"""Read a record back. Its text is parsed and never evaluated."""

import json
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

import tomli
from flint import fmpq

from gdw_sage.archive.encoding import FORMAT
from gdw_sage.errors import GdwError, InputError, quoted
from gdw_sage.model import limits
from gdw_sage.model.numbers import bounded, exact, parse_number, rational
from gdw_sage.model.polynomial import Polynomial
from gdw_sage.model.problem import Problem
from gdw_sage.model.record import LENGTH_SECTIONS, SECTIONS, Record
from gdw_sage.model.results import (
    AlgebraicNumber,
    Asymptotics,
    DifferentialEquation,
    Digits,
    Equation,
    Moments,
    Recurrence,
)
from gdw_sage.model.weights import Weight
from gdw_sage.runtime import files

T = TypeVar("T")

_KINDS = {int: "an integer", str: "a string", bool: "true or false", list: "a list", dict: "a table"}


class NewerFormatError(InputError):
    """The record was written by a later release."""


@dataclass(frozen=True)
class Reading:
    """The sections that could be read, and what is wrong with each other key."""

    record: Record
    damage: dict[str, str]

    def whole(self) -> Record:
        if self.damage:
            raise InputError("; ".join(f"{name}: {reason}" for name, reason in self.damage.items()))
        return self.record


class _Table:
    """A table whose keys are taken one at a time, so that none can go unread."""

    def __init__(self, data: Any) -> None:
        if not isinstance(data, dict):
            raise InputError("it is not a table")
        self.rest = dict(data)

    def take(self, key: str, kind: type[T]) -> T:
        if key not in self.rest:
            raise InputError(f"the key {key} is missing")
        if type(value := self.rest.pop(key)) is not kind:
            raise InputError(f"{key} must be {_KINDS[kind]}")
        return value

    def optional(self, key: str, kind: type[T]) -> T | None:
        return self.take(key, kind) if key in self.rest else None

    def listed(self, key: str, kind: type[T]) -> list[T]:
        values = self.take(key, list)
        if any(type(value) is not kind for value in values):
            raise InputError(f"each of {key} must be {_KINDS[kind]}")
        return values

    def finished(self, value: T) -> T:
        if self.rest:
            raise InputError(f"unknown key {quoted(next(iter(self.rest)))}")
        return value


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(found := dict(pairs)) != len(pairs):
        raise ValueError("a key is repeated")
    return found


def parse(text: str, form: str) -> Any:
    """Return the data in TOML or JSON text."""
    try:
        return json.loads(text, object_pairs_hook=_unique) if form == "json" else tomli.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"not valid {form.upper()}: {str(error)[:200]}") from None


def read(path: Path) -> Reading:
    """Read a file, as JSON or TOML by its name, or else by its first character."""
    data = files.read_bytes(path, limits.RECORD_BYTES)
    form = path.suffix.lower()[1:]
    return decode(data, form if form in ("json", "toml") else None)


def decode(data: bytes, form: str | None) -> Reading:
    text = files.decoded(data)
    top = _Table(parse(text, form or ("json" if text.lstrip().startswith("{") else "toml")))
    version = top.take("format", int)
    if version > FORMAT:
        raise NewerFormatError(
            f"it has format {quoted(version)[1:-1]}, and this release reads format {FORMAT}; upgrade gdw-sage"
        )
    if version != FORMAT:
        raise InputError("there is no format below 1")
    problem = _problem(top)
    statistic = problem.statistic(top.take("statistic", str))
    length = top.optional("length", int)
    length = length and bounded(length, "length", 0, limits.LENGTH)
    sections, damage = {}, {}
    for name in SECTIONS:
        if name in top.rest:
            try:
                if length is None and name in LENGTH_SECTIONS:
                    raise InputError("the key length is missing")
                sections[name] = _section(name, top, problem, length or 0)
            except GdwError as error:
                top.rest.pop(name, None)
                damage[name] = str(error)
    damage |= {quoted(key): "unknown key" for key in top.rest}
    return Reading(Record(problem, statistic, length, **sections), damage)


def _problem(top: _Table) -> Problem:
    steps = top.listed("steps", int)
    weights: list[Any] = top.listed("weights", str) if "weights" in top.rest else [1] * len(steps)
    if len(weights) != len(steps) or steps != sorted(set(steps)):
        raise InputError("the steps must be increasing, with one weight each if any has one")
    options = [top.optional(key, int) for key in ("start", "end", "max_height")]
    return Problem.read(dict(zip(steps, weights)), top.take("family", str), *options)


def _section(name: str, top: _Table, problem: Problem, length: int) -> Any:
    symbols = problem.steps.symbols

    def term(text: str) -> Weight:
        return Polynomial.parse(text, symbols) if symbols else parse_number(text)

    if name == "terms":
        return tuple(map(term, top.listed(name, str)))
    if name == "term":
        return term(top.take(name, str))
    if name == "walk":
        return tuple(top.listed(name, int))
    if name == "distribution":
        return Polynomial.parse(top.take(name, str), ["q"])
    table = _Table(top.take(name, dict))
    if name == "system":
        return table.finished({key: table.listed(key, str) for key in ("equations", "unknowns")})
    if name == "asymptotics":
        return table.finished(_asymptotics(table))
    if name == "moments":
        return table.finished(_moments(table, length))
    if name in ("equation", "eliminant"):
        equation = Equation(_coefficients(table, ("t", *symbols)), proved=table.take("proved", bool))
        if table.take("degree", int) != equation.degree or not equation.degree:
            raise InputError(f"its degree does not fit its {equation.degree + 1} coefficients")
        return table.finished(equation)
    problem.steps.numbers(f"a {name.replace('_', ' ')}")
    if name == "differential_equation":
        return table.finished(
            DifferentialEquation(_coefficients(table, ("t",)), proved=table.take("proved", bool))
        )
    start = bounded(table.take("start", int), "start", 0, limits.LENGTH)
    initial = tuple(map(parse_number, table.listed("initial", str)))
    return table.finished(
        Recurrence(_coefficients(table, ("n",)), start, initial, proved=table.take("proved", bool))
    )


def _coefficients(table: _Table, variables: tuple[str, ...]) -> tuple[Polynomial, ...]:
    coefficients = tuple(Polynomial.parse(text, variables) for text in table.listed("coefficients", str))
    if not coefficients or not coefficients[-1]:
        raise InputError("its last coefficient is zero")
    if any(c.denominator != 1 for polynomial in coefficients for _, c in polynomial.terms):
        raise InputError("its coefficients are not integers")
    return coefficients


def _asymptotics(table: _Table) -> Asymptotics:
    def number(name: str) -> Digits:
        text = table.take(name, str)
        if not re.fullmatch(r"[0-9]+\.[0-9]+", text):
            raise InputError(f"{name} is {quoted(text)}, which is not a decimal")
        if (minimal := table.optional(f"{name}_polynomial", str)) is None:
            return Digits(text)
        return AlgebraicNumber(text, Polynomial.parse(minimal, ["x"]), table.take(f"{name}_root", int))

    period, exponent = table.take("period", int), parse_number(table.take("exponent", str))
    sigma2, mean, variance = (
        number(n) if n in table.rest else None for n in ("sigma2", "mean_area", "area_variance")
    )
    return Asymptotics(period, number("growth"), exponent, number("constant"), sigma2, mean, variance)


def _moments(table: _Table, length: int) -> Moments:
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
