"""The rows of asymptotic series. Each includes the mean, the variance and the check against counting."""

import json
from functools import partial
from pathlib import Path

from benchmarks.rows import Row, every
from gdw_sage import Walks

_SAMPLE = Path(__file__).parent.parent / "tests/data/paths.json"


def _three_powers(walks: Walks) -> None:
    for statistic in ("count", "area", "area2"):
        walks.asymptotics(statistic, order=10)


def _published() -> None:
    for entry in json.loads(_SAMPLE.read_text())["sequences"]:
        if "asymptotic" in entry:
            by_period = entry["indexing"]["by_period"]
            Walks(**entry["walk"]).asymptotics(entry["statistic"], order=6, by_period=by_period)


ROWS = [
    Row("expansions: order 10 of count, area and area2 within -2..2", 30, every("-2..2", _three_powers)),
    Row("expansions: order 6 of the OEIS sample", 60, _published),
    Row(
        "expansions: order 4 of the area of -5,-2,1,5",
        10,
        partial(Walks([-5, -2, 1, 5]).asymptotics, "area", order=4),
    ),
]
