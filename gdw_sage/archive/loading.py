"""A saved record as the objects that `Walks` returns."""

from dataclasses import dataclass
from typing import Any

from gdw_sage.algebra import sage
from gdw_sage.archive import decoding
from gdw_sage.counting.sampling import Label
from gdw_sage.errors import GdwError
from gdw_sage.model.numbers import Number
from gdw_sage.model.record import SECTIONS
from gdw_sage.model.results import Asymptotics, DifferentialEquation, Moments, Recurrence, Relation, Verdict
from gdw_sage.runtime import files
from gdw_sage.walks import Walks


@dataclass(frozen=True, repr=False)
class Saved:
    """The contents of a record. A section that the file lacks is None; `proved` speaks of each relation."""

    walks: Walks
    statistic: str
    proved: dict[str, bool]
    length: int | None = None
    terms: list[Any] | None = None
    equation: Any = None
    eliminant: Any = None
    recurrence: Recurrence | None = None
    differential_equation: DifferentialEquation | None = None
    asymptotics: Asymptotics | None = None
    term: Any = None
    moments: Moments | None = None
    distribution: Any = None
    walk: list[Label] | None = None
    system: dict[str, list[str]] | None = None
    by_period: bool = False
    triangle: list[dict[Number, Any]] | None = None
    samples: list[list[Label]] | None = None
    t: Number = 1
    value: float | None = None
    claim: Verdict | None = None

    def __repr__(self) -> str:
        present = [name for name in SECTIONS if getattr(self, name) is not None]
        return f"<{self.statistic} of {self.walks}{' by period' * self.by_period}: {', '.join(present)}>"


def load(path: object) -> Saved:
    """Read a TOML or JSON record. Equations come back as Sage polynomials; `verify` checks a file."""
    file = files.as_path(path)
    try:
        record = decoding.read(file).whole()
    except GdwError as error:
        raise type(error)(str(error) if str(file) in str(error) else f"{file}: {error}") from None
    convert: dict[str, Any] = {
        "terms": lambda terms: [sage.term_value(a) for a in terms],
        "term": sage.term_value,
        "equation": sage.equation_value,
        "eliminant": sage.equation_value,
        "distribution": sage.distribution_value,
        "triangle": lambda rows: list(map(sage.row_value, rows)),
        "walk": list,
        "samples": lambda walks: list(map(list, walks)),
    }
    sections = record.sections()
    proved = {name: value.proved for name, value in sections.items() if isinstance(value, Relation)}
    values = {name: convert[name](value) if name in convert else value for name, value in sections.items()}
    return Saved(
        Walks.of(record.problem),
        record.statistic,
        proved,
        record.length,
        by_period=record.by_period,
        t=record.t,
        **values,
    )
