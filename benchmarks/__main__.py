"""Print each speed target beside its measurement. Words on the command line choose rows by name."""

import gc
import importlib
import sys
import time
from collections.abc import Callable
from functools import partial

from benchmarks import baselines, scaling
from benchmarks.rows import Row, Work
from gdw_sage import GdwError, Walks
from gdw_sage.counting.terms import counted_terms
from gdw_sage.model.statistics import COUNT
from gdw_sage.runtime.isolation import isolated, peak_memory

_PATIENCE = 30  # seconds, for the other methods and programs

# The modules of this package that have a list ROWS, in the order of the table.
MODULES = [
    "plain",
    "claims",
]
OTHERS: list[tuple[str, Callable[[str], float]]] = [
    ("paper", lambda steps: timed(lambda: Walks(steps).equation(method="paper"))),
    ("msolve", baselines.msolve),
    ("seralgdep", baselines.seralgdep),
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


def row(
    name: str, ratio: float, target: float, seconds: float, peak: int, limit: float, unit: str = "B"
) -> bool:
    def shown(value: float) -> str:
        size = max(value, 1 / value)
        digits = f"{size:,.0f}" if size >= 100 else f"{size:.3g}"
        return f"{digits} {unit}" if value >= 1 else f"{unit}/{digits}"

    met = ratio <= target and peak < limit * 10**9
    verdict = "met" if met else "MISSED"
    print(
        f"| {name} | {shown(target)} | {shown(ratio)} | {seconds:.3g} | {peak / 1e6:.0f} | {verdict} |",
        flush=True,
    )
    return met


def main(words: list[str]) -> int:
    def chosen(name: str) -> bool:
        return not words or any(word in name for word in words)

    Walks("-1:2,1:3").equation("area")  # imports
    unit = min(isolated(baselines.unit) for _ in range(7))
    print(f"B = {unit:.3f} s\n\n| work | at most | measured | seconds | MB | |\n|---|---|---|---|---|---|")
    met = []
    rows: list[Row] = [row for name in MODULES for row in importlib.import_module(f"benchmarks.{name}").ROWS]
    for one in rows:
        if chosen(one.name):
            seconds, peak = measure(one.work)
            met.append(row(one.name, seconds / unit, one.target, seconds, peak, one.gigabytes))
    if chosen(name := "10,000 terms of -2..2"):
        counting = measure(lambda: counted_terms(Walks("-2..2").problem, COUNT, 10_000))[0]
        seconds, peak = measure(lambda: Walks("-2..2").terms(10_000))
        met.append(row(name, seconds / counting, 1 / 20, seconds, peak, 2, "counting"))
    if chosen("batch"):
        (few, few_peak), (many, many_peak) = (scaling.batch(scaling.copies(count)) for count in (1, 10))
        met.append(row("batch: 94 counts, command to exit", few / unit, 25, few, few_peak, 2))
        met.append(row("batch: 940 counts", many / few, 11, many, many_peak, 1.25 * few_peak / 1e9, "x 94"))
    if chosen("others"):
        print(f"\n| count | auto | {' | '.join(name for name, _ in OTHERS)} |\n|---|---|---|---|---|")
        for steps in ("-3..3", "-3,-2,1,3", "-4..4"):
            cells = [f"{measure(Walks(steps).equation)[0] / unit:.3g} B"]
            for _, run in OTHERS:
                try:
                    seconds = isolated(partial(run, steps), timeout=_PATIENCE + 1, memory=4 * 10**9)
                    cells.append(f"{seconds / unit:.3g} B")
                except GdwError as error:
                    late = "time limit" in str(error) or "Timeout" in str(error)
                    cells.append(
                        f"over {_PATIENCE / unit:.0f} B" if late else f"did not run ({str(error)[:60]})"
                    )
            print(f"| {steps} | {' | '.join(cells)} |", flush=True)
    return int(not all(met))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
