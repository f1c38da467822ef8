"""A saved record as the objects that `Walks` returns."""

from dataclasses import dataclass
from typing import Any

from gdw_sage.algebra import sage
from gdw_sage.archive import decoding
from gdw_sage.errors import GdwError
from gdw_sage.model.results import Asymptotics, DifferentialEquation, Moments, Recurrence, Relation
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
    walk: list[int] | None = None
    system: dict[str, list[str]] | None = None

    def __repr__(self) -> str:
        present = [name for name, value in list(vars(self).items())[4:] if value is not None]
        return f"<{self.statistic} of {self.walks}: {', '.join(present)}>"


def load(path: Any) -> Saved:
    """Read a TOML or JSON record. Equations come back as Sage polynomials; `verify` checks a file."""
    path = files.as_path(path)
    try:
        record = decoding.read(path).whole()
    except GdwError as error:
        raise type(error)(str(error) if str(path) in str(error) else f"{path}: {error}") from None
    convert: dict[str, Any] = {
        "terms": lambda terms: [sage.term_value(a) for a in terms],
        "term": sage.term_value,
        "equation": sage.equation_value,
        "eliminant": sage.equation_value,
        "distribution": sage.natural,
        "walk": list,
    }
    sections = record.sections()
    proved = {name: value.proved for name, value in sections.items() if isinstance(value, Relation)}
    values = {name: convert[name](value) if name in convert else value for name, value in sections.items()}
    return Saved(Walks.of(record.problem), record.statistic, proved, record.length, **values)
