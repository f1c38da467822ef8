"""A record: what is known about one statistic of one family of walks."""

from dataclasses import dataclass, replace
from typing import Any

from gdw_sage.model.polynomial import Polynomial
from gdw_sage.model.problem import Problem
from gdw_sage.model.results import Asymptotics, DifferentialEquation, Equation, Moments, Recurrence
from gdw_sage.model.statistics import AREA, Statistic
from gdw_sage.model.weights import Weight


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
    distribution: Polynomial | None = None
    walk: tuple[int, ...] | None = None
    system: dict[str, list[str]] | None = None  # the equations and the unknowns, as text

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
        """Return this record with the sections that only `other` has, and with the longer list of terms."""
        sections = other.sections() | self.sections()
        if self.terms is not None and other.terms is not None:
            sections["terms"] = max(self.terms, other.terms, key=len)
        return replace(self, length=other.length if self.length is None else self.length, **sections)


# The sections that speak of all lengths, which a batch can ask for.
THEOREM_SECTIONS = ("terms", "equation", "eliminant", "recurrence", "differential_equation", "asymptotics")
LENGTH_SECTIONS = ("term", "moments", "distribution", "walk")
SECTIONS = (*THEOREM_SECTIONS, *LENGTH_SECTIONS, "system")
