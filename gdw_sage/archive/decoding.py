"""Read a record back. Its text is parsed and never evaluated."""

import json
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import tomli

from gdw_sage import machine
from gdw_sage.analysis.values import read_point
from gdw_sage.archive import sections
from gdw_sage.archive.encoding import FORMAT, format_of
from gdw_sage.archive.tables import Table
from gdw_sage.errors import GdwError, InputError, quoted
from gdw_sage.model import limits
from gdw_sage.model.numbers import bounded
from gdw_sage.model.problem import Problem
from gdw_sage.model.record import LENGTH_SECTIONS, SECTIONS, Record
from gdw_sage.runtime import files

_OPTIONS: dict[str, type] = dict.fromkeys(("start", "end", "max_height", "min_height"), int) | {
    "slope": str,
    "avoid": list,
    "occurs": dict,
    "mark": dict,
}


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
    top = Table(parse(text, form or ("json" if text.lstrip().startswith("{") else "toml")))
    version = top.take("format", int)
    if version > FORMAT:
        raise NewerFormatError(
            f"it has format {quoted(version)[1:-1]}, and this release reads formats 1 to {FORMAT}; "
            "upgrade gdw-sage"
        )
    if version < 1:
        raise InputError("there is no format below 1")
    record = _heading(top)
    found, damage = {}, {}
    for name in SECTIONS:
        if name in top.rest:
            try:
                if record.length is None and name in LENGTH_SECTIONS:
                    raise InputError("the key length is missing")
                found[name] = sections.take(name, top, record.problem, record.length or 0)
            except GdwError as error:
                top.rest.pop(name, None)
                damage[name] = str(error)
    record = replace(record, **found)
    damage |= {quoted(key): "unknown key" for key in top.rest}
    if version < format_of(record):
        damage["format"] = f"it says {version}, but these contents need format {format_of(record)}"
    return Reading(record, damage)


def _heading(top: Table) -> Record:
    """Take the keys that say what the record is about, and return it with no sections."""
    options: dict[str, object] = {
        key: top.take(key, kind) for key, kind in _OPTIONS.items() if key in top.rest
    }
    problem = Problem.read(_steps(top), top.take("family", str), **options)
    machine.require_finite(problem)
    statistic, length = problem.statistic(top.take("statistic", str)), top.optional("length", int)
    return Record(
        problem,
        statistic,
        length and bounded(length, "length", 0, limits.LENGTH),
        by_period=bool(top.optional("by_period", bool)),
        t=read_point(top.take("t", str)) if "value" in top.rest else 1,
    )


def _steps(top: Table) -> str | dict[int, object]:
    if isinstance(top.rest.get("steps"), str):
        return top.take("steps", str)
    steps = top.listed("steps", int)
    weights = top.listed("weights", str) if "weights" in top.rest else ["1"] * len(steps)
    if len(weights) != len(steps) or steps != sorted(set(steps)):
        raise InputError("the steps must be increasing, with one weight each if any has one")
    return dict(zip(steps, weights))
