"""The rows of machines: long steps, patterns and statistics, counted and solved."""

import json
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from benchmarks import baselines
from benchmarks.rows import Row, Work
from gdw_sage import Walks

_SAMPLE = json.loads((Path(__file__).parent.parent / "tests/data/paths.json").read_text())["sequences"]
_TERMS, _TERMS_OF_HEIGHT, _ROWS = 200, 60, 30


def _count_all() -> None:
    for entry in _SAMPLE:
        walks, statistic = Walks(**entry["walk"]), entry["statistic"]
        if "rows" in entry:
            walks.triangle(_ROWS, statistic)
        else:
            walks.terms(_TERMS_OF_HEIGHT if statistic == "height" else _TERMS, statistic)


def _equations(name: str, target: float, questions: Sequence[tuple[partial[Walks], str]]) -> Row:
    def work() -> None:
        for walks, statistic in questions:
            walks().equation(statistic)

    def guess() -> Work:
        parts = [baselines.seralgdep(walks(), statistic) for walks, statistic in questions]
        return lambda: [part() for part in parts]

    return Row(f"machine: {name}", target, work, peers={"seralgdep": guess})


_ALGEBRAIC = [(partial(Walks, **e["walk"]), e["statistic"]) for e in _SAMPLE if e["statistic"] != "height"]
_NO_TWO_LEAPS = partial(Walks, "A=-2,D=-1,U=1,V=2", avoid=["VV", "AA"])

ROWS = [
    Row("machine: terms or rows of the OEIS sample", 60, _count_all),
    Row(
        "machine: a peakless Motzkin path of length 10,000",
        10,
        lambda: Walks("motzkin", avoid="UD").sample(10_000, seed=1),
    ),
    _equations("area of Schröder paths", 1 / 10, [(partial(Walks, "schroeder"), "area")]),
    _equations("equations of the OEIS sample", 40, _ALGEBRAIC),
    _equations("±1, ±2 with no two +2 or two -2 in a row", 10, [(_NO_TWO_LEAPS, "count")]),
    _equations("the area of those", 100, [(_NO_TWO_LEAPS, "area")]),
    _equations(
        "Dyck paths with no run of 5", 20, [(partial(Walks, "dyck", avoid=["U{5}", "D{5}"]), "count")]
    ),
]
