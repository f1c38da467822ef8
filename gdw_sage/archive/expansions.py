"""The section `[asymptotics]` and the key `value` of a record: writing, reading and rechecking them.

A number is a decimal under its name. If it is known exactly, `NAME_polynomial` and `NAME_root` or, with
powers of π, `NAME_exact` stand beside it.
"""

import math
import re
from typing import Any

from gdw_sage.algebra.equations import DEFAULTS, Options
from gdw_sage.analysis.asymptotics import asymptotics
from gdw_sage.analysis.values import value
from gdw_sage.archive.tables import Table
from gdw_sage.errors import CheckError, InputError, quoted
from gdw_sage.model import limits
from gdw_sage.model.numbers import Number, bounded, number_text, parse_number
from gdw_sage.model.polynomial import Polynomial
from gdw_sage.model.problem import Problem
from gdw_sage.model.results import (
    AlgebraicNumber,
    Asymptotics,
    Digits,
    ExactConstant,
    Expansion,
    PiMultiple,
    Term,
)
from gdw_sage.model.statistics import Statistic

VALUE_KEYS = ("value", "value_polynomial", "value_root")

_MOMENTS = ("mean", "variance")
_LONGEST_PERIOD = 10**18
_OPTIONAL = re.compile(r"sigma2.*|.*_polynomial|.*_root")  # keys that a record of format 1 may lack


def encode_asymptotics(found: Asymptotics) -> dict[str, Any]:
    """Return the section as plain data. It has a key that format 1 lacks unless `found.order` is None."""
    data: dict[str, Any] = {"period": found.period}
    for name in ("growth", "exponent", "constant", "mean_area", "area_variance", "sigma2"):
        if (number := getattr(found, name)) is not None:
            data[name] = number_text(number) if name == "exponent" else number.text
    data |= _identity("growth", found.growth) | _identity("sigma2", found.sigma2)
    if found.order is None:
        return data
    data |= {"order": found.order, "proved": found.expansion.proved}
    data["expansion"] = _rows(found.expansion, found.growth)
    for name in _MOMENTS:
        if (series := getattr(found, name)) is not None:
            data[name] = {"period": series.period, "proved": series.proved, "expansion": _rows(series, None)}
    return data


def _rows(series: Expansion, shared: Digits | None) -> list[dict[str, Any]]:
    """Return the terms. Unless the section has the growth, the first of each residue says what it is."""
    return [
        {
            "residue": term.residue,
            "growth": term.growth.text,
            "exponent": number_text(term.exponent),
            "constant": term.constant.text,
            **_identity("growth", term.growth if shared is None and term is terms[0] else None),
            **_identity("constant", term.constant),
        }
        for terms in series.by_residue().values()
        for term in terms
    ]


def _identity(name: str, number: object) -> dict[str, Any]:
    """Return the keys that say exactly which number a decimal stands for."""
    if isinstance(number, AlgebraicNumber):
        return {f"{name}_polynomial": repr(number.minimal_polynomial), f"{name}_root": number.root}
    if isinstance(number, ExactConstant):
        parts = [
            {"polynomial": repr(minimal), "root": root, "pi_power": number_text(power)}
            for minimal, root, power in number.parts
        ]
        return {f"{name}_exact": parts}
    return {}


def encode_value(found: float) -> dict[str, Any]:
    """Return those of `VALUE_KEYS` that state a sum. They stand at the top of a record, beside its `t`."""
    return {"value": found.text if isinstance(found, Digits) else "inf", **_identity("value", found)}


def decode_asymptotics(data: object) -> Asymptotics:
    """Read the section back; InputError says what is wrong with it."""
    table = Table(data)
    period = bounded(table.take("period", int), "period", 1, _LONGEST_PERIOD)
    sigma2, mean_area, area_variance = (_optional(table, n) for n in ("sigma2", "mean_area", "area_variance"))
    if "expansion" not in table.rest:
        leading = (
            _number(table, "growth"),
            parse_number(table.take("exponent", str)),
            _number(table, "constant"),
        )
        return table.finished(Asymptotics(period, *leading, sigma2, mean_area, area_variance))
    growth, constant = _optional(table, "growth"), _optional(table, "constant")
    exponent = parse_number(table.take("exponent", str)) if "exponent" in table.rest else None
    order = table.optional("order", int)
    series = _expansion(table, period, growth)
    if order is None:
        order = max(map(len, series.by_residue().values()), default=1)
    if constant is not None and series.terms and series[0].constant.text == constant.text:
        constant = series[0].constant
    mean, variance = (_moment(table.optional(name, dict)) for name in _MOMENTS)
    fields = (period, growth, exponent, constant, sigma2, mean_area, area_variance)
    return table.finished(
        Asymptotics(*fields, bounded(order, "order", 1, limits.ORDER), series, mean, variance)
    )


def _moment(data: object) -> Expansion | None:
    if data is None:
        return None
    table = Table(data)
    period = bounded(table.take("period", int), "period", 1, _LONGEST_PERIOD)
    return table.finished(_expansion(table, period, None))


def _expansion(table: Table, period: int, shared: Digits | None) -> Expansion:
    terms: list[Term] = []
    for row in map(Table, table.listed("expansion", dict)):
        residue, growth = row.take("residue", int), _number(row, "growth")
        if not 0 <= residue < period:
            raise InputError("a residue of the expansion is not one modulo its period")
        known = terms[-1].growth if terms and terms[-1].residue == residue else shared
        if known is not None and known.text == growth.text and not isinstance(growth, AlgebraicNumber):
            growth = known
        exponent = parse_number(row.take("exponent", str))
        terms.append(row.finished(Term(residue, growth, exponent, _number(row, "constant"))))
    return Expansion(period, tuple(terms), table.optional("proved", bool) is not False)


def _optional(table: Table, name: str) -> Digits | None:
    return _number(table, name) if name in table.rest else None


def _number(table: Table, name: str) -> Digits:
    text = table.take(name, str)
    if not re.fullmatch(r"-?[0-9]+\.[0-9]+", text):
        raise InputError(f"{name} is {quoted(text)}, which is not a decimal")
    if f"{name}_polynomial" in table.rest:
        return AlgebraicNumber(text, *_root(table, f"{name}_"))
    if f"{name}_exact" not in table.rest:
        return Digits(text)
    parts = tuple(
        part.finished(PiMultiple(*_root(part, ""), parse_number(part.take("pi_power", str))))
        for part in map(Table, table.listed(f"{name}_exact", dict))
    )
    if not parts:
        raise InputError(f"{name}_exact is empty")
    return ExactConstant(text, parts)


def _root(table: Table, prefix: str) -> tuple[Polynomial, int]:
    return Polynomial.parse(table.take(f"{prefix}polynomial", str), ["x"]), table.take(f"{prefix}root", int)


def decode_value(data: dict[str, Any]) -> float:
    """Read a sum from those of `VALUE_KEYS` that a record has. Other keys are left alone."""
    table = Table({key: data[key] for key in VALUE_KEYS if key in data})
    return math.inf if table.rest == {"value": "inf"} else table.finished(_number(table, "value"))


def digits_of(number: Digits) -> int:
    """Return the `digits` that a decimal was asked with."""
    whole, _, places = number.text.lstrip("-").partition(".")
    tiny = whole == "0" and places.startswith("000") and places.strip("0")
    digits = len(places.lstrip("0") if tiny else places)
    if not 0 < digits <= limits.DIGITS:
        raise CheckError(f"a decimal has {digits:,} digits")
    return digits


def audit_asymptotics(
    problem: Problem, statistic: Statistic, claimed: Asymptotics, by_period: bool = False
) -> str:
    """Derive the section again and say how; CheckError names the first key that differs."""
    digits = digits_of(claimed.expansion[0].growth) if claimed.expansion.terms else 1
    expected = encode_asymptotics(asymptotics(problem, statistic, digits, claimed.order, by_period))
    stated = encode_asymptotics(claimed)
    if missing := [key for key in expected if key not in stated and not _OPTIONAL.fullmatch(key)]:
        raise CheckError(f"the key {min(missing)} is missing")
    _compare(stated, expected)
    return f"recomputed to {digits} digits and held against counted terms"


def audit_value(
    problem: Problem, statistic: Statistic, t: Number, claimed: float, options: Options = DEFAULTS
) -> str:
    """Sum the series again and say how; CheckError names the first key that differs."""
    digits = digits_of(claimed) if isinstance(claimed, Digits) else 1
    _compare(encode_value(claimed), encode_value(value(problem, statistic, t, digits, options)))
    if not isinstance(claimed, Digits):
        return "the radius of convergence is recomputed"
    return f"recomputed to {digits} digits and held against counted terms"


def _compare(stated: dict[str, Any], expected: dict[str, Any]) -> None:
    for key, entry in stated.items():
        if entry != expected.get(key):
            raise CheckError(f"{key} is not what ball arithmetic gives")
