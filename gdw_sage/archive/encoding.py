"""A record as TOML or JSON. The same record always gives the same bytes."""

import json
import re
from typing import Any

import tomli_w

from gdw_sage.archive import claims, expansions
from gdw_sage.model.numbers import number_text
from gdw_sage.model.problem import Problem
from gdw_sage.model.record import Record, Walk
from gdw_sage.model.results import Asymptotics, Distribution, Equation, Moments, Recurrence, Relation, Verdict
from gdw_sage.model.statistics import Statistic
from gdw_sage.model.weights import weight_text

FORMAT = 2  # the newest

_SECTIONS_OF_FORMAT_2 = {"triangle", "samples", "value", "claim"}
_STEPS = re.compile(r'(steps = |"steps": )\[[^\]]*\]')  # they read best on one line
_PAIR = re.compile(r"\[\n +(-?[0-9]+),\n +(-?[0-9]+),?\n +\]")  # and so does a step of a walk


def format_of(record: Record) -> int:
    """Return the oldest format that can hold a record, so that release 1 reads all that it can."""
    problem = record.problem
    new = (
        not problem.plain(record.measure),
        any(name == "q" or not name.isascii() for name in problem.symbols),
        record.by_period,
        _SECTIONS_OF_FORMAT_2 & record.sections().keys(),
        record.asymptotics is not None and record.asymptotics.order is not None,
    )
    return 2 if any(new) else 1


def table(record: Record) -> dict[str, Any]:
    """Return a record as plain data."""
    problem = record.problem
    data = {"format": format_of(record), **_steps(problem, record.measure), "family": problem.family}
    data |= {**problem.options(), "statistic": record.statistic}
    if record.by_period:
        data["by_period"] = True
    if record.length is not None:
        data["length"] = record.length
    for name, value in record.sections().items():
        if name == "value":
            data |= {"t": number_text(record.t), **expansions.encode_value(value)}
        else:
            data[name] = _section(name, value)
    return data


def _steps(problem: Problem, statistic: Statistic) -> dict[str, object]:
    """Return plain steps as lists, and others as text. That keeps steps of weight 0 for the patterns."""
    steps = problem.steps
    text = steps.text(idle=problem.has_patterns or bool(statistic.pattern))
    if not steps.plain or text != steps.text():
        return {"steps": text}
    weights = {"weights": [weight_text(w) for w in steps.weights]} if steps.weighted else {}
    return {"steps": list(steps), **weights}


def _section(name: str, value: Any) -> object:
    if name == "terms":
        return [weight_text(term) for term in value]
    if name == "triangle":
        return [{number_text(k): weight_text(weight) for k, weight in row.items()} for row in value]
    if name == "system":
        return value
    if name == "walk":
        return _walk(value)
    if name == "samples":
        return [_walk(walk) for walk in value]
    if isinstance(value, Relation):
        return _relation(value)
    if isinstance(value, Asymptotics):
        return expansions.encode_asymptotics(value)
    if isinstance(value, Verdict):
        return claims.encode(value)
    if isinstance(value, Moments):
        return dict(value.rows())
    return repr(value) if isinstance(value, Distribution) else weight_text(value)


def _walk(walk: Walk) -> list[object]:
    return [list(step) if isinstance(step, tuple) else step for step in walk]


def _relation(relation: Relation) -> dict[str, object]:
    data: dict[str, object] = {"degree": relation.degree} if isinstance(relation, Equation) else {}
    data["coefficients"] = [repr(c) for c in relation.coefficients]
    if isinstance(relation, Recurrence):
        data |= {"start": relation.start, "initial": [number_text(a) for a in relation.initial]}
    return data | {"proved": relation.proved}


def dumps(data: dict[str, Any], form: str) -> str:
    """Return plain data as the text of a file."""
    text = json.dumps(data, indent=2) + "\n" if form == "json" else tomli_w.dumps(data)
    if isinstance(data["steps"], str):
        return _PAIR.sub(r"[\1, \2]", text)
    return _STEPS.sub(lambda match: match[1] + str(data["steps"]), text, count=1)
