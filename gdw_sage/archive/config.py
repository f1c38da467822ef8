"""Read a batch config and expand it to jobs."""

import itertools
import math
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import PurePosixPath
from typing import Any, TypeVar

from gdw_sage.algebra.equations import Options
from gdw_sage.archive import decoding, paths
from gdw_sage.errors import GdwError, InputError, LimitError, quoted
from gdw_sage.model import limits
from gdw_sage.model.choices import choice, unknown
from gdw_sage.model.numbers import bounded, seconds
from gdw_sage.model.problem import FAMILIES, Problem
from gdw_sage.model.record import THEOREM_SECTIONS
from gdw_sage.model.statistics import Statistic
from gdw_sage.model.steps import StepSet
from gdw_sage.runtime import files

T = TypeVar("T")

_DEFAULTS: dict[str, Any] = {
    "subsets_of": [],
    "steps": [],
    "families": ["excursion"],
    "statistics": ["count"],
    "start": [0],
    "end": [None],
    "max_height": [None],
    "sections": ["equation", "terms"],
    "terms": 30,
    "format": "toml",
    "timeout": 600,
    "memory": "4 GB",
    "max_degree": limits.DEGREE,
    "max_size": limits.SIZE,
}
_INTEGER_KEYS = {"start", "end", "max_height", "terms", "max_degree", "max_size"}
_COUNTED_STEPS = 64  # the subsets of more steps than this are not even counted


@dataclass(frozen=True)
class Job:
    """One record to make or complete."""

    problem: Problem
    statistic: Statistic
    sections: tuple[str, ...]
    terms: int
    format: str
    timeout: float
    memory: int
    options: Options

    @property
    def path(self) -> PurePosixPath:
        return paths.place(self.problem, self.statistic, self.format)

    def joined(self, other: "Job") -> "Job":
        """Return one job that does the work of two for the same file, under the looser of their limits."""
        mine, theirs = self.options, other.options
        return replace(
            self,
            sections=tuple(s for s in THEOREM_SECTIONS if s in self.sections + other.sections),
            terms=max((job.terms for job in (self, other) if "terms" in job.sections), default=self.terms),
            timeout=max(self.timeout, other.timeout),
            memory=max(self.memory, other.memory),
            options=Options(
                "auto", max(mine.max_degree, theirs.max_degree), max(mine.max_size, theirs.max_size)
            ),
        )


def jobs(configs: list[Any]) -> list[Job]:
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
            for job in _expand(data if isinstance(data, Mapping) else _parse(files.decoded(data))):
                found[job.path] = found[job.path].joined(job) if job.path in found else job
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


def _expand(data: Mapping[str, Any]) -> Iterator[Job]:
    for key in data:
        if key not in _DEFAULTS:
            raise unknown("key", key, list(_DEFAULTS))
    values = _DEFAULTS | {key: _unquoted(v) if key in _INTEGER_KEYS else v for key, v in data.items()}

    def one(key: str, read: Callable[[Any], T]) -> T:
        try:
            return read(values[key])
        except GdwError as error:
            raise type(error)(str(error) if key in str(error) else f"{key}: {error}") from None

    def several(key: str, read: Callable[[Any], T]) -> list[T]:
        def each(value: Any) -> list[T]:
            items = list(value) if isinstance(value, list | tuple | range) else [value]
            if not items:
                raise InputError(f"{key} is empty")
            return list(dict.fromkeys(map(read, items)))

        return one(key, each)

    def height(key: str) -> list[int | None]:
        return several(key, lambda v: None if v is None else bounded(v, key, 0, limits.HEIGHT))

    sets, supersets = one("steps", _step_sets), one("subsets_of", _step_sets)
    variants: list[list[Any]] = [
        several("families", lambda v: choice("family", v, FAMILIES)),
        *map(height, ("start", "end", "max_height")),
    ]
    statistics = several("statistics", Statistic.parse)
    asked = several("sections", lambda v: choice("section", v, THEOREM_SECTIONS))
    if "terms" in data and "terms" not in asked:
        raise InputError("terms is set, but the sections do not include terms")
    settings = (
        tuple(section for section in THEOREM_SECTIONS if section in asked),
        one("terms", lambda v: bounded(v, "terms", 1, limits.TERMS)),
        one("format", lambda v: choice("format", v, paths.FORMATS)),
        one("timeout", seconds),
        one("memory", _bytes),
        Options.read("auto", values["max_degree"], values["max_size"]),
    )
    count = (len(sets) + sum(map(subset_count, supersets))) * len(statistics) * math.prod(map(len, variants))
    if count > limits.JOBS:
        raise LimitError(f"it would make {count:,} jobs, over the limit of {limits.JOBS:,}")
    if not sets and not supersets:
        raise InputError("it names no steps: give subsets_of or steps")
    for steps in itertools.chain(*map(subsets, supersets), sets):
        for variant in itertools.product(*variants):
            problem = Problem.read(steps, *variant)
            yield from (Job(problem, statistic, *settings) for statistic in statistics)


def _unquoted(value: Any) -> Any:
    """Read integers that were put in quotes, alone or in a list."""
    if isinstance(value, list | tuple):
        return [_unquoted(item) for item in value]
    return int(value) if isinstance(value, str) and re.fullmatch(r"\s*[-+]?[0-9]{1,100}\s*", value) else value


def _step_sets(value: Any) -> list[StepSet]:
    """Read one set or a list of sets. A list of bare integers is one set."""
    listed = isinstance(value, list | tuple)
    if listed and not value:
        return []
    if not listed or all(hasattr(item, "__index__") for item in value):
        return [StepSet.parse(value)]
    return [StepSet.parse(item) for item in value]


def _bytes(value: Any) -> int:
    match = re.fullmatch(r"([0-9]{1,15}(?:\.[0-9]+)?) *([kmgt]?)(i?)b?", str(value).strip().lower())
    if match is None or not float(match[1]) or not (match[2] or float(match[1]) >= 10**6):
        raise InputError(
            f'memory must be a size with its unit, such as "4 GB" or "500 MB", not {quoted(value)}'
        )
    return int(float(match[1]) * (1024 if match[3] else 1000) ** " kmgt".index(match[2] or " "))


def subset_count(steps: StepSet) -> int:
    """Return the number of subsets with both signs and gcd 1.

    >>> subset_count(StepSet.parse("-3..3")), subset_count(StepSet.parse("-4..4"))
    (94, 430)
    """
    if len(steps) > _COUNTED_STEPS:
        raise LimitError(
            f"subsets_of has about 2^{len(steps)} subsets, over the limit of {limits.JOBS:,} jobs"
        )
    counts = {(0, False, False): 1}  # by gcd, and by whether there is a step down and a step up
    for step in steps:
        for (divisor, down, up), count in list(counts.items()):
            key = (math.gcd(divisor, step), down or step < 0, up or step > 0)
            counts[key] = counts.get(key, 0) + count
    if (1, True, True) not in counts:
        raise InputError(f"subsets_of {steps} has no subset with both signs and gcd 1")
    return counts[1, True, True]


def subsets(steps: StepSet) -> Iterator[StepSet]:
    """Yield those subsets, smaller ones first."""
    for size in range(2, len(steps) + 1):
        for chosen in itertools.combinations(steps.each, size):
            subset = StepSet.of(chosen, steps.slope)
            if subset.two_sided and subset.unit == 1:
                yield subset
