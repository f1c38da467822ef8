"""One job of a batch: a record to make or to complete."""

from dataclasses import dataclass, replace
from pathlib import PurePosixPath
from typing import NamedTuple

from gdw_sage.algebra.equations import Options
from gdw_sage.archive import paths
from gdw_sage.model.problem import Problem
from gdw_sage.model.record import THEOREM_SECTIONS, Record, Subject
from gdw_sage.model.statistics import Statistic

_MEASURED_BY = {
    "terms": ("terms",),
    "triangle": ("rows",),
    "asymptotics": ("order", "digits"),
    "value": ("digits",),
}


class Amounts(NamedTuple):
    """How much there is of the sections that come in sizes. 0 leaves the choice open."""

    terms: int = 0
    rows: int = 0
    order: int = 0
    digits: int = 0

    def of(self, *sections: str) -> "Amounts":
        """Return only the amounts that these sections have."""
        return Amounts(**{key: getattr(self, key) for name in sections for key in _MEASURED_BY.get(name, ())})

    def joined(self, other: "Amounts") -> "Amounts":
        return Amounts(*map(max, self, other))

    def covers(self, other: "Amounts") -> bool:
        return self.joined(other) == self


@dataclass(frozen=True)
class Job:
    subject: Subject
    sections: tuple[str, ...]
    amounts: Amounts
    format: str
    timeout: float
    memory: int
    options: Options

    @property
    def problem(self) -> Problem:
        return self.subject.problem

    @property
    def statistic(self) -> Statistic:
        return self.subject.statistic

    @property
    def terms(self) -> int:
        return self.amounts.terms

    @property
    def path(self) -> PurePosixPath:
        return paths.place(self.subject, self.format)

    def blank(self) -> Record:
        """Return the job's record with no sections."""
        return Record(self.problem, self.statistic, by_period=self.subject.by_period, t=self.subject.t)

    def joined(self, other: "Job") -> "Job":
        """Return one job that does the work of two for the same file, under the looser of their limits."""
        mine, theirs = self.options, other.options
        asked = self.amounts.of(*self.sections).joined(other.amounts.of(*other.sections))
        return replace(
            self,
            sections=tuple(s for s in THEOREM_SECTIONS if s in self.sections + other.sections),
            amounts=asked._replace(terms=asked.terms or self.terms, rows=asked.rows or self.amounts.rows),
            timeout=max(self.timeout, other.timeout),
            memory=max(self.memory, other.memory),
            options=Options(
                "auto", max(mine.max_degree, theirs.max_degree), max(mine.max_size, theirs.max_size)
            ),
        )
