"""Print each speed target beside its measurement. Words on the command line choose rows by name."""

import gc
import importlib
import math
import sys
import time
from collections.abc import Mapping
from functools import partial

from benchmarks import baselines, plain, scaling
from benchmarks.rows import Peer, Row, Work
from gdw_sage import GdwError, Walks
from gdw_sage.counting.terms import counted_terms
from gdw_sage.model.statistics import COUNT
from gdw_sage.runtime.isolation import isolated, peak_memory

_PATIENCE = 30  # seconds that a peer may take at most
_LEAD = 100  # a peer is stopped sooner, once it has taken this many times our time
_PEER_MEMORY = 4 * 10**9
_NO_PEERS = "alone"  # the word that leaves them out

# The modules of this package that have a list ROWS, in the order of the table.
MODULES = [
    "plain",
    "claims",
]


def timed(work: Work) -> float:
    began = time.perf_counter()
    work()
    return time.perf_counter() - began


def measure(work: Work) -> tuple[float, int]:
    """Return the seconds and the peak bytes of work in a fresh child; for short work, the best of five."""

    def once() -> tuple[float, int]:
        Walks("-1:2,1:3").equation("area")  # a fork's first call pays for copying pages
        gc.collect()  # or a full collection of Sage's objects may fall inside short work
        return timed(work), peak_memory()

    first = isolated(once)
    return min([first, *(isolated(once) for _ in range(4 if first[0] < 1 else 0))])


def peer_seconds(peer: Peer, patience: float) -> float | None:
    """Return a peer's time: infinite if it is stopped after `patience` seconds, None if it cannot run."""

    def prepared() -> float:
        work = peer()
        first = isolated(partial(timed, work), timeout=patience, memory=_PEER_MEMORY)
        return min([first, *(timed(work) for _ in range(4 if first < 1 else 0))])

    try:
        return isolated(prepared)
    except GdwError as error:
        if "time limit" in str(error):
            return math.inf
        print(f"a peer did not run: {error}", file=sys.stderr)
        return None


def against_peers(peers: Mapping[str, Peer], seconds: float) -> str:
    """Return the fastest peer's time as a multiple of ours, with its name."""
    patience, fastest, stopped = min(_PATIENCE, max(1, _LEAD * seconds)), "", []
    for name, peer in peers.items():
        taken = peer_seconds(peer, patience)
        if taken == math.inf:
            stopped.append(name)
        elif taken is not None and (not fastest or taken < patience):
            patience, fastest = taken, name
    if fastest:
        return f"{patience / seconds:.3g} x, {fastest}"
    return f"over {patience / seconds:.3g} x, {', '.join(stopped)}" if stopped else ""


def row(
    name: str,
    ratio: float,
    target: float,
    seconds: float,
    peak: int,
    limit: float,
    unit: str = "B",
    peer: str = "",
) -> bool:
    def shown(value: float) -> str:
        size = max(value, 1 / value)
        digits = f"{size:,.0f}" if size >= 100 else f"{size:.3g}"
        return f"{digits} {unit}" if value >= 1 else f"{unit}/{digits}"

    met = ratio <= target and peak < limit * 10**9
    verdict = "met" if met else "MISSED"
    cells = [name, shown(target), shown(ratio), f"{seconds:.3g}", f"{peak / 1e6:.0f}", verdict, peer]
    print(f"| {' | '.join(cells)} |", flush=True)
    return met


def others(unit: float) -> None:
    """Print each peer's time on the equations of a few counts."""
    print(f"\n| count | auto | {' | '.join(plain.EQUATIONS)} |\n" + "|---" * (len(plain.EQUATIONS) + 2) + "|")
    for steps in ("-3..3", "-3,-2,1,3", "-4..4"):
        cells = [f"{measure(Walks(steps).equation)[0] / unit:.3g} B"]
        for program in plain.EQUATIONS.values():
            seconds = peer_seconds(partial(program, Walks(steps), "count"), _PATIENCE)
            late = f"over {_PATIENCE / unit:.0f} B"
            cells.append(
                "did not run"
                if seconds is None
                else late
                if seconds == math.inf
                else f"{seconds / unit:.3g} B"
            )
        print(f"| {steps} | {' | '.join(cells)} |", flush=True)


def main(words: list[str]) -> int:
    def chosen(name: str) -> bool:
        return not set(words) - {_NO_PEERS} or any(word in name for word in words)

    Walks("-1:2,1:3").equation("area")  # imports
    unit = min(isolated(baselines.unit) for _ in range(7))
    print(f"B = {unit:.3f} s\n")
    print("| work | at most | measured | seconds | MB | | fastest peer takes |\n" + "|---" * 7 + "|")
    met = []
    rows: list[Row] = [row for name in MODULES for row in importlib.import_module(f"benchmarks.{name}").ROWS]
    for one in rows:
        if chosen(one.name):
            seconds, peak = measure(one.work)
            peer = "" if _NO_PEERS in words else against_peers(one.peers, seconds)
            met.append(row(one.name, seconds / unit, one.target, seconds, peak, one.gigabytes, peer=peer))
    if chosen(name := "10,000 terms of -2..2"):
        counting = measure(lambda: counted_terms(Walks("-2..2").problem, COUNT, 10_000))[0]
        seconds, peak = measure(lambda: Walks("-2..2").terms(10_000))
        met.append(row(name, seconds / counting, 1 / 20, seconds, peak, 2, "counting"))
    if chosen("batch"):
        (few, few_peak), (many, many_peak) = (scaling.batch(scaling.copies(count)) for count in (1, 10))
        met.append(row("batch: 94 counts, command to exit", few / unit, 25, few, few_peak, 2))
        met.append(row("batch: 940 counts", many / few, 11, many, many_peak, 1.25 * few_peak / 1e9, "x 94"))
    if chosen("others") and _NO_PEERS not in words:
        others(unit)
    return int(not all(met))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
