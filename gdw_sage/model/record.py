"""A record: what is known about one statistic of one family of walks."""

from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from gdw_sage.model.numbers import Number
from gdw_sage.model.problem import Problem
from gdw_sage.model.results import (
    Asymptotics,
    DifferentialEquation,
    Distribution,
    Equation,
    Moments,
    Recurrence,
    Verdict,
)
from gdw_sage.model.statistics import AREA, Statistic
from gdw_sage.model.weights import Weight

Walk = tuple[int | str | tuple[int, int], ...]  # its steps, as `StepSet.label` gives them


class Subject(NamedTuple):
    """What a record is about. Records of one subject can be merged, and have one path in an archive."""

    problem: Problem
    statistic: Statistic
    by_period: bool = False
    t: Number = 1
    claim: tuple[str, int] | None = None  # its text and its offset


@dataclass(frozen=True)
class Record:
    """Each section is None unless it was asked for. Those in LENGTH_SECTIONS belong to `length`."""

    problem: Problem
    measure: Statistic
    length: int | None = None
    terms: tuple[Weight, ...] | None = None
    equation: Equation | None = None
    eliminant: Equation | None = None
    recurrence: Recurrence | None = None
    differential_equation: DifferentialEquation | None = None
    asymptotics: Asymptotics | None = None
    term: Weight | None = None
    moments: Moments | None = None
    distribution: Distribution | None = None
    walk: Walk | None = None
    system: dict[str, list[str]] | None = None  # the equations and the unknowns, as text
    by_period: bool = False  # how the sequence is indexed; `length` and `value` always speak of lengths
    triangle: tuple[dict[Number, Weight], ...] | None = None
    samples: tuple[Walk, ...] | None = None
    t: Number = 1
    value: float | None = None  # the sum of the series at t
    claim: Verdict | None = None

    @property
    def subject(self) -> Subject:
        claim = None if self.claim is None else (self.claim.claim, self.claim.offset)
        return Subject(self.problem, self.measure, self.by_period, self.t, claim)

    @property
    def statistic(self) -> str:
        return self.measure.name

    @property
    def power(self) -> int:
        return self.measure.power

    def __setstate__(self, state: dict[str, Any]) -> None:
        if "power" in state:  # release 1 knew only the powers of the area
            state["measure"] = AREA.to(state.pop("power"))
        vars(self).update(state)

    def sections(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in SECTIONS if getattr(self, name) is not None}

    def merged(self, other: "Record") -> "Record":
        """Return this record with the sections that only `other` has, and with the longer of two lists."""
        mine, theirs = self.sections(), other.sections()
        sections = theirs | mine
        for name in {"terms", "triangle"} & mine.keys() & theirs.keys():
            sections[name] = max(mine[name], theirs[name], key=len)
        return replace(self, length=other.length if self.length is None else self.length, **sections)


# The sections that speak of all lengths, which a batch can ask for.
THEOREM_SECTIONS = (
    *("terms", "equation", "eliminant", "recurrence", "differential_equation", "asymptotics"),
    *("triangle", "value", "claim"),
)
LENGTH_SECTIONS = ("term", "moments", "distribution", "walk", "samples")
SECTIONS = (*THEOREM_SECTIONS, *LENGTH_SECTIONS, "system")
