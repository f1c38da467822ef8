"""Read a batch config and expand it to jobs."""

import functools
import itertools
import math
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import PurePosixPath
from typing import Any, TypeVar

from gdw_sage import questions
from gdw_sage.algebra.equations import Options
from gdw_sage.analysis.values import read_point
from gdw_sage.archive import decoding, paths
from gdw_sage.archive.jobs import Amounts, Job
from gdw_sage.archive.subsets import subset_count, subsets
from gdw_sage.errors import GdwError, InputError, LimitError, quoted
from gdw_sage.model import limits
from gdw_sage.model.choices import choice, switch, unknown
from gdw_sage.model.numbers import bounded, integer, seconds
from gdw_sage.model.problem import FAMILIES, Problem
from gdw_sage.model.record import THEOREM_SECTIONS, Subject
from gdw_sage.model.statistics import Statistic
from gdw_sage.model.steps import StepSet
from gdw_sage.runtime import files

T = TypeVar("T")

_DEFAULTS: dict[str, Any] = {
    "subsets_of": [],
    "steps": [],
    "families": "excursion",
    "statistics": "count",
    "start": 0,
    **dict.fromkeys(("end", "max_height", "min_height", "slope", "avoid", "avoid_each", "occurs", "mark")),
    "by_period": False,
    "sections": ["equation", "terms"],
    "terms": 30,
    "rows": questions.ROWS,
    "order": None,
    "digits": None,
    "t": 1,
    "claim": None,
    "offset": 0,
    "format": "toml",
    "timeout": 600,
    "memory": "4 GB",
    "max_degree": limits.DEGREE,
    "max_size": limits.SIZE,
}
_GROUP = "group"  # a list of tables, each a config that inherits the keys outside them
_HEIGHTS = ("start", "end", "max_height", "min_height")
_INTEGER_KEYS = {*_HEIGHTS, "terms", "rows", "order", "digits", "offset", "max_degree", "max_size"}
# The sections that each of these keys is for. If no sections are given, it adds the first.
_SERVES = {
    "terms": ("terms", "triangle"),
    "rows": ("triangle",),
    "order": ("asymptotics",),
    "t": ("value",),
    "digits": ("asymptotics", "value"),
    "claim": ("claim",),
    "offset": ("claim",),
}


def jobs(configs: Sequence[object]) -> list[Job]:
    """Return the jobs of these configs, each a path or a dict, with one job for each file."""
    found: dict[PurePosixPath, Job] = {}
    for config in configs:
        name = "the config" if isinstance(config, Mapping) else str(files.as_path(config))
        data = (
            config
            if isinstance(config, Mapping)
            else files.read_bytes(files.as_path(config), limits.CONFIG_BYTES)
        )
        try:
            for group in _groups(data if isinstance(data, Mapping) else _parse(files.decoded(data))):
                for job in _expand(_Keys(group), limits.JOBS - len(found)):
                    path = job.path
                    found[path] = found[path].joined(job) if path in found else job
        except GdwError as error:
            raise type(error)(f"{name}: {error}") from None
    return list(found.values())


def _parse(text: str) -> Any:
    try:
        return decoding.parse(text.replace("\u00a0", " "), "toml")  # as pasted from a web page
    except InputError as error:
        where = re.search(r"line ([0-9]+)", str(error))
        line = text.split("\n")[int(where[1]) - 1].strip() if where else ""
        hint = ""
        if re.search("[\u2018\u2019\u201c\u201d]", line):
            hint = '; use straight quotes (")'
        elif "=" in line and '"' not in line:
            hint = '; text goes in quotes, as in subsets_of = "-3..3"'
        raise InputError(f"{error}: {quoted(line, 60)}{hint}" if line else str(error)) from None


def _groups(data: Mapping[str, Any]) -> list[Mapping[str, Any]]:
    if _GROUP not in data:
        return [data]
    groups, shared = data[_GROUP], {key: value for key, value in data.items() if key != _GROUP}
    if not groups or not isinstance(groups, list) or not all(isinstance(group, Mapping) for group in groups):
        raise InputError(f"{_GROUP} must be a list of tables, each headed [[{_GROUP}]]")
    return [{**shared, **group} for group in groups]


class _Keys:
    """The keys of a config with their defaults. An error in a value names its key."""

    def __init__(self, data: Mapping[str, Any]) -> None:
        for key in data:
            if key not in _DEFAULTS:
                raise unknown("key", key, list(_DEFAULTS))
        self.given = set(data)
        self.values = _DEFAULTS | {
            key: _unquoted(v) if key in _INTEGER_KEYS else v for key, v in data.items()
        }

    def one(self, key: str, read: Callable[[Any], T]) -> T:
        try:
            return read(self.values[key])
        except GdwError as error:
            named = re.search(rf"\b{key}\b", str(error))
            raise type(error)(str(error) if named else f"{key}: {error}") from None

    def several(self, key: str, read: Callable[[Any], T]) -> list[T]:
        def each(value: object) -> list[T]:
            items = list(value) if isinstance(value, list | tuple | range) else [value]
            if not items:
                raise InputError(f"{key} is empty")
            return list(dict.fromkeys(map(read, items)))

        return self.one(key, each)

    def optional(self, key: str, read: Callable[[Any], T]) -> list[T | None]:
        return self.several(key, lambda value: None if value is None else read(value))

    def amount(self, key: str, most: int) -> int:
        return 0 if self.values[key] is None else bounded(self.values[key], key, 1, most)


def _expand(keys: _Keys, room: int) -> Iterator[Job]:
    """Yield one job for each choice from each of the lists."""
    sets, supersets = _all_sets(keys, "steps"), _all_sets(keys, "subsets_of")
    sections = _sections(keys)
    walks: list[Sequence[Any]] = [
        keys.several("families", lambda v: choice("family", v, FAMILIES)),
        *(keys.optional(key, functools.partial(integer, name=key)) for key in _HEIGHTS),
        keys.optional("avoid_each", _text),
    ]
    offset = bounded(keys.values["offset"], "offset", -limits.CLAIM_DEGREE, limits.CLAIM_DEGREE)
    asked: list[Sequence[Any]] = [
        keys.several("statistics", Statistic.parse),
        keys.several("by_period", _by_period),
        keys.several("t", read_point),
        keys.optional("claim", lambda claim: (_text(claim).strip(), offset)),
    ]
    settings = (
        sections,
        _amounts(keys),
        keys.one("format", lambda v: choice("format", v, paths.FORMATS)),
        keys.one("timeout", seconds),
        keys.one("memory", _bytes),
        Options.read("auto", keys.values["max_degree"], keys.values["max_size"]),
    )
    count = (len(sets) + sum(map(subset_count, supersets))) * math.prod(map(len, [*walks, *asked]))
    if count > room:
        raise LimitError(f"it would make {count:,} jobs, over the limit of {limits.JOBS:,} in a batch")
    if not sets and not supersets:
        raise InputError("it names no steps: give subsets_of or steps")
    for steps in itertools.chain(*map(subsets, supersets), sets):
        for variant in itertools.product(*walks):
            problem = _problem(keys, steps, *variant)
            yield from (Job(Subject(problem, *rest), *settings) for rest in itertools.product(*asked))


def _problem(keys: _Keys, steps: StepSet, family: str, *rest: Any) -> Problem:
    *heights, avoided = rest
    avoid = keys.values["avoid"]
    if avoided is not None:
        avoid = [avoided, *(avoid if isinstance(avoid, list | tuple) else [] if avoid is None else [avoid])]
    patterns = {"avoid": avoid, "occurs": keys.values["occurs"], "mark": keys.values["mark"]}
    return Problem.read(steps, family, **dict(zip(_HEIGHTS, heights)), **patterns)


def _sections(keys: _Keys) -> tuple[str, ...]:
    asked = set(keys.several("sections", lambda v: choice("section", v, THEOREM_SECTIONS)))
    for key, served in _SERVES.items():
        if key in keys.given and asked.isdisjoint(served):
            if "sections" in keys.given:
                raise InputError(f"{key} is set, but the sections do not include {' or '.join(served)}")
            asked.add(served[0])
    if "claim" in asked and keys.values["claim"] is None:
        raise InputError('no claim is set; add one, as in claim = "A = 1 + x^2*A^2"')
    return tuple(section for section in THEOREM_SECTIONS if section in asked)


def _amounts(keys: _Keys) -> Amounts:
    rows = "terms" if "terms" in keys.given and "rows" not in keys.given else "rows"
    return Amounts(
        keys.amount("terms", limits.TERMS),
        keys.amount(rows, limits.TERMS),
        keys.amount("order", limits.ORDER),
        keys.amount("digits", limits.DIGITS),
    )


def _text(value: object) -> str:
    if not isinstance(value, str):
        raise InputError(f"{quoted(value)} is not text in quotes")
    return value


def _by_period(value: object) -> bool:
    spelled = {"true": True, "false": False}
    return switch("by_period", spelled.get(value.strip().lower(), value) if isinstance(value, str) else value)


def _unquoted(value: Any) -> Any:
    """Read integers that were put in quotes, alone or in a list."""
    if isinstance(value, list | tuple):
        return [_unquoted(item) for item in value]
    return int(value) if isinstance(value, str) and re.fullmatch(r"\s*[-+]?[0-9]{1,100}\s*", value) else value


def _all_sets(keys: _Keys, key: str) -> list[StepSet]:
    """Read one set or a list of sets, under each slope. A list of bare integers is one set."""
    value = keys.values[key]
    listed = isinstance(value, list | tuple) and not (value and all(hasattr(x, "__index__") for x in value))
    slopes = keys.optional("slope", str)
    return keys.one(
        key, lambda _: [StepSet.parse(x, s) for x in (value if listed else [value]) for s in slopes]
    )


def _bytes(value: Any) -> int:
    match = re.fullmatch(r"([0-9]{1,15}(?:\.[0-9]+)?) *([kmgt]?)(i?)b?", str(value).strip().lower())
    if match is None or not float(match[1]) or not (match[2] or float(match[1]) >= 10**6):
        raise InputError(
            f'memory must be a size with its unit, such as "4 GB" or "500 MB", not {quoted(value)}'
        )
    return int(float(match[1]) * (1024 if match[3] else 1000) ** " kmgt".index(match[2] or " "))
