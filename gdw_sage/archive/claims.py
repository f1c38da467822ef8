"""The section `claim` of a record: as plain data, read back, and decided again."""

import re
from dataclasses import fields
from typing import Any

from gdw_sage.claims import prove
from gdw_sage.errors import CheckError, InputError, quoted
from gdw_sage.model.choices import choice
from gdw_sage.model.numbers import number_text, parse_number
from gdw_sage.model.problem import Problem
from gdw_sage.model.results import Verdict
from gdw_sage.model.results.claims import BASES, KINDS, UNDEFINED, Value, value_text
from gdw_sage.model.statistics import Statistic

_COMMON = {"text": str, "kind": str, "by_period": bool, "offset": int, "holds": bool, "basis": str}
_OPTIONAL = {"start": int, "compared": int, "counterexample": (int, str), "values": list, "hint": str}
_WORDS = re.compile(rf"{UNDEFINED}|about [-+*. 0-9eI]+")
_HINT = re.compile(r"[-a-z0-9 /(),>=]+")


def encode(verdict: Verdict) -> dict[str, object]:
    """Return the section as plain data. A counterexample that is no integer is text."""
    data: dict[str, object] = {"text": verdict.claim}
    data |= {key: getattr(verdict, key) for key in [*_COMMON, *_OPTIONAL][1:]}
    if (n := verdict.counterexample) is not None and n.denominator != 1:
        data["counterexample"] = number_text(n)
    if verdict.values is not None:
        data["values"] = [value_text(value) for value in verdict.values]
    return {key: value for key, value in data.items() if value is not None}


def _value(text: object) -> Value:
    if not isinstance(text, str):
        raise InputError("each of values must be a string")
    return text if _WORDS.fullmatch(text) else parse_number(text)


def decode(data: object) -> Verdict:
    """Read the section back from its table."""
    if not isinstance(data, dict):
        raise InputError("it is not a table")
    kinds = _COMMON | _OPTIONAL
    for key, value in data.items():
        if key not in kinds:
            raise InputError(f"unknown key {quoted(key)}")
        if type(value) not in (kind if isinstance(kind := kinds[key], tuple) else (kind,)):
            raise InputError(f"{key} cannot be {quoted(value)}")
    if missing := [key for key in _COMMON if key not in data]:
        raise InputError(f"the key {missing[0]} is missing")
    found: dict[str, Any] = dict(data)
    found["kind"], found["basis"] = choice("kind", data["kind"], KINDS), choice("basis", data["basis"], BASES)
    if ("counterexample" in data, len(data.get("values", []))) != (
        (False, 0) if data["holds"] else (True, 2)
    ):
        raise InputError("a claim has a counterexample and two values exactly if it fails")
    if "hint" in data and not _HINT.fullmatch(data["hint"]):
        raise InputError(f"hint cannot be {quoted(data['hint'])}")
    if isinstance(found.get("counterexample"), str):
        found["counterexample"] = parse_number(found["counterexample"])
    found["values"] = tuple(map(_value, data.get("values", []))) or None
    return Verdict(found.pop("text"), **found)


def audit(problem: Problem, statistic: Statistic, stated: Verdict) -> str:
    """Decide the claim again, and return what was checked. Counting alone could not confirm a proof."""
    found = prove(problem, statistic, stated.claim, stated.by_period, stated.offset)
    for key in (field.name for field in fields(Verdict)):
        if key != "claim" and getattr(found, key) != getattr(stated, key):
            raise CheckError(f"its key {key} is wrong: {found!r}")
    return f"decided again: {found!r}" if found.holds else f"refuted again at n = {found.counterexample}"
