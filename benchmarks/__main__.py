"""Print each speed target beside its measurement, as the Markdown tables of docs/benchmarks.md.

Words on the command line choose rows by name. Two words are switches: `alone` leaves the peers out, and
`patient` gives them longer.
"""

import importlib
import math
import sys
import time
from collections.abc import Callable, Iterator
from functools import partial

from benchmarks import baselines, plain, scaling
from benchmarks.rows import Row
from benchmarks.timing import Measurement, Patience, against_peers, measure, peer_seconds, warm_up
from gdw_sage import GdwError, Walks
from gdw_sage.counting.terms import counted_terms
from gdw_sage.model.statistics import COUNT
from gdw_sage.runtime.isolation import isolated
from gdw_sage.runtime.parallel import cores

# The modules of this package that have a list ROWS, in the order of the table.
MODULES = [
    "plain",
    "machines",
    "expansions",
    "claims",
]

_SWITCHES = {"alone", "patient"}
_BRIEF, _PATIENT = Patience(lead=20, seconds=5), Patience(lead=1_000, seconds=120)
_UNIT_RUNS = 7
_OVERRUN, _LEAST_TIME = 3, 10  # our own work is stopped at this many times its target, or seconds
_COUNTING_LEAD = 20  # the target against exact counting, which is stopped at twice this
_CORES, _BUSY = 2, 0.8  # a command on all cores must keep this many busy for this share of its time


def _line(*cells: str) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


def _head(*cells: str) -> None:
    print()
    _line(*cells)
    print("|---" * len(cells) + "|")


def _ratio(value: float, unit: str = "B") -> str:
    size = max(value, 1 / value)
    digits = f"{size:,.0f}" if size >= 100 else f"{size:.3g}"
    return f"{digits} {unit}" if value >= 1 else f"{unit}/{digits}"


def _report(
    name: str, target: str, measured: str, taken: Measurement | scaling.Usage, met: bool, peer: str = ""
) -> bool:
    verdict = "met" if met else "MISSED"
    _line(name, target, measured, f"{taken.seconds:.3g}", f"{taken.peak / 1e6:.0f}", verdict, peer)
    return met


def _run(row: Row, unit: float, patience: Patience | None) -> bool:
    try:
        taken = measure(row.work, max(_OVERRUN * row.target * unit, _LEAST_TIME))
    except GdwError as error:
        _line(row.name, _ratio(row.target), str(error), "", "", "MISSED", "")
        return False
    met = taken.seconds <= row.target * unit and taken.peak < row.gigabytes * 10**9
    peer = against_peers(row.peers, taken.seconds, patience) if patience else ""
    return _report(row.name, _ratio(row.target), _ratio(taken.seconds / unit), taken, met, peer)


def _against_counting(name: str, patience: Patience | None) -> bool:
    walks, count = Walks("-2..2"), 10_000
    taken, target = measure(partial(walks.terms, count)), _ratio(1 / _COUNTING_LEAD, "counting")
    limit = 2 * _COUNTING_LEAD * taken.seconds
    counting = peer_seconds(lambda: partial(counted_terms, walks.problem, COUNT, count), limit)
    if counting is None:
        return _report(name, target, "counting failed", taken, False)
    share = taken.seconds / min(counting, limit)
    measured = ("under " if counting == math.inf else "") + _ratio(share, "counting")
    met = share <= 1 / _COUNTING_LEAD and taken.peak < 2 * 10**9
    peers = {"GP": partial(baselines.counting, walks, "count", count)}
    peer = against_peers(peers, taken.seconds, patience) if patience else ""
    return _report(name, target, measured, taken, met, peer)


def _batches(unit: float) -> Iterator[bool]:
    few, many = scaling.batch(1), scaling.batch(10)
    met = few.seconds <= 25 * unit and few.peak < 2 * 10**9
    yield _report("batch: 94 counts, command to exit", _ratio(25), _ratio(few.seconds / unit), few, met)
    growth = many.seconds / few.seconds
    met = growth <= 11 and many.peak < 1.25 * few.peak
    yield _report("batch: 940 counts", _ratio(11, "x 94"), _ratio(growth, "x 94"), many, met)


def _on_all_cores(name: str, taken: scaling.Usage) -> bool:
    """Report a command's time as a share of its processor time."""
    share, target = taken.seconds / taken.processor_seconds, 1 / (_BUSY * min(cores(), _CORES))
    met = share <= target and taken.peak < 10**9 * max(1, cores() / _CORES)
    return _report(name, _ratio(target, "CPU"), _ratio(share, "CPU"), taken, met)


def _others(unit: float, patience: float) -> None:
    """Print each peer's time on the equations of a few counts."""

    def shown(seconds: float | None) -> str:
        if seconds is None:
            return "did not run"
        return f"over {patience / unit:.0f} B" if seconds == math.inf else f"{seconds / unit:.3g} B"

    _head("count", "auto", *plain.EQUATIONS)
    for steps in ("-3..3", "-3,-2,1,3", "-4..4"):
        peers = (partial(program, Walks(steps), "count") for program in plain.EQUATIONS.values())
        times = [measure(Walks(steps).equation).seconds, *(peer_seconds(peer, patience) for peer in peers)]
        _line(steps, *map(shown, times))


def _targets(chosen: Callable[[str], bool], unit: float, patience: Patience | None) -> Iterator[bool]:
    """Print the row of each chosen target, and yield whether it is met."""
    _head("work", "at most", "measured", "seconds", "MB", "", "the fastest peer takes")
    for module in MODULES:
        for row in importlib.import_module(f"benchmarks.{module}").ROWS:
            if chosen(row.name):
                yield _run(row, unit, patience)
    if chosen(name := "10,000 terms of -2..2"):
        yield _against_counting(name, patience)
    if chosen("batch"):
        yield from _batches(unit)
    for command in (scaling.verify, scaling.report):
        if chosen(name := f"archive: gdw {command.__name__} results"):
            yield _on_all_cores(name, command())


def main(words: list[str]) -> int:
    began, names = time.monotonic(), set(words) - _SWITCHES
    patience = None if "alone" in words else _PATIENT if "patient" in words else _BRIEF

    def chosen(name: str) -> bool:
        return not names or any(word in name for word in names)

    warm_up()
    unit = min(isolated(baselines.unit) for _ in range(_UNIT_RUNS))
    print(f"B = {unit:.3f} s.")
    met = list(_targets(chosen, unit, patience))
    if patience and chosen("others"):
        _others(unit, patience.seconds)
    print(f"\n{sum(met)} of {len(met)} targets are met, in {(time.monotonic() - began) / 60:.1f} minutes.")
    return int(not all(met))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
