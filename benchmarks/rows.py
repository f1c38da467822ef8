"""A row of the benchmark. Each module of rows has a list `ROWS`, which `__main__.py` names once."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from gdw_sage import Walks
from gdw_sage.archive.subsets import subsets
from gdw_sage.model.steps import StepSet

Work = Callable[[], object]
Peer = Callable[[], Work]  # prepares another program for the same work


@dataclass(frozen=True)
class Row:
    """Some work, the most that it may take in B and in gigabytes, and the peers that can do it too."""

    name: str
    target: float
    work: Work
    gigabytes: float = 1
    peers: Mapping[str, Peer] = field(default_factory=dict)


def sets(within: str, *more: str) -> list[object]:
    """Return the step sets within these steps, and some more."""
    return [*subsets(StepSet.parse(within)), *more]


def every(within: str, ask: Callable[[Walks], object], *more: str) -> Work:
    """Return the work of asking the same of each of those sets."""

    def work() -> None:
        for steps in sets(within, *more):
            ask(Walks(steps))

    return work
