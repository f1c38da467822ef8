"""A record as TOML or JSON. The same record always gives the same bytes."""

import json
import re
from typing import Any

import tomli_w

from gdw_sage.model.numbers import number_text
from gdw_sage.model.record import Record
from gdw_sage.model.results import AlgebraicNumber, Asymptotics, Equation, Moments, Recurrence, Relation
from gdw_sage.model.weights import weight_text

FORMAT = 1

_STEPS = re.compile(r'(steps = |"steps": )\[[^\]]*\]')  # they read best on one line


def table(record: Record) -> dict[str, Any]:
    """Return a record as plain data."""
    steps = record.problem.steps
    data: dict[str, Any] = {"format": FORMAT, "steps": list(steps)}
    if steps.weighted:
        data["weights"] = [weight_text(w) for w in steps.weights]
    data |= {"family": record.problem.family, **record.problem.options(), "statistic": record.statistic}
    if record.length is not None:
        data["length"] = record.length
    return data | {name: section(name, value) for name, value in record.sections().items()}


def section(name: str, value: Any) -> Any:
    """Return one section as plain data."""
    if name == "terms":
        return [weight_text(term) for term in value]
    if name == "system":
        return value
    if name == "walk":
        return list(value)
    if isinstance(value, Relation):
        data: dict[str, Any] = {"degree": value.degree} if isinstance(value, Equation) else {}
        data["coefficients"] = [repr(c) for c in value.coefficients]
        if isinstance(value, Recurrence):
            data |= {"start": value.start, "initial": [number_text(a) for a in value.initial]}
        return data | {"proved": value.proved}
    if isinstance(value, Asymptotics):
        return _asymptotics(value)
    if isinstance(value, Moments):
        return dict(value.rows())
    return weight_text(value)


def _asymptotics(found: Asymptotics) -> dict[str, Any]:
    data: dict[str, Any] = {"period": found.period}
    for name in ("growth", "exponent", "constant", "mean_area", "area_variance", "sigma2"):
        if (value := getattr(found, name)) is not None:
            data[name] = number_text(value) if name == "exponent" else value.text
    for name in ("growth", "sigma2"):
        if isinstance(number := getattr(found, name), AlgebraicNumber):
            data |= {f"{name}_polynomial": repr(number.minimal_polynomial), f"{name}_root": number.root}
    return data


def dumps(data: dict[str, Any], form: str) -> str:
    """Return plain data as the text of a file."""
    text = json.dumps(data, indent=2) + "\n" if form == "json" else tomli_w.dumps(data)
    return _STEPS.sub(lambda match: match[1] + str(data["steps"]), text, count=1)
