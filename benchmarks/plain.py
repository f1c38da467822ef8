"""The rows of plain steps: equations, recurrences, terms and samples."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

from benchmarks import baselines
from benchmarks.rows import Peer, Row, Work, every, sets
from gdw_sage import Walks

Program = Callable[[Walks, str], Work]

# The peers of each kind of work. The likeliest to win is first, since its time is the others' limit.
EQUATIONS: dict[str, Program] = {
    "seralgdep": baselines.seralgdep,
    "msolve": baselines.msolve,
    "Singular": baselines.singular,
}
_ELIMINATORS = {name: EQUATIONS[name] for name in ("msolve", "Singular")}
_POWERS = {name: EQUATIONS[name] for name in ("seralgdep", "Singular")}
_RECURRENCES: dict[str, Program] = {"matker": baselines.matker}


def _peers(programs: Mapping[str, Program], walks: Sequence[Walks], *statistics: str) -> dict[str, Peer]:
    def prepare(program: Program) -> Work:
        parts = [program(one, statistic) for one in walks for statistic in statistics]
        return lambda: [part() for part in parts]

    return {name: partial(prepare, program) for name, program in programs.items()}


def _equations(
    name: str,
    target: float,
    steps: Sequence[object],
    statistic: str = "count",
    programs: Mapping[str, Program] = EQUATIONS,
    gigabytes: float = 1,
) -> Row:
    def work() -> None:
        for one in steps:
            Walks(one).equation(statistic)

    return Row(name, target, work, gigabytes, _peers(programs, [Walks(one) for one in steps], statistic))


def _recurrences(
    name: str, target: float, steps: Sequence[object], *statistics: str, gigabytes: float
) -> Row:
    def work() -> None:
        for one in steps:
            for statistic in statistics:
                Walks(one).recurrence(statistic)

    return Row(
        name, target, work, gigabytes, _peers(_RECURRENCES, [Walks(one) for one in steps], *statistics)
    )


def _table(name: str, walks: Walks, count: int) -> Row:
    peers = {"GP": partial(baselines.counting, walks, "count", count)}
    return Row(f"table: {count:,} {name}", 10, partial(walks.terms, count), peers=peers)


_CAPPED = Walks("-2..2", max_height=100)

ROWS = [
    _equations("count: -3..3", 1 / 20, ["-3..3"]),
    Row(
        "count: -4..4 eliminant",
        1 / 3,
        Walks("-4..4").eliminant,
        1,
        _peers(_ELIMINATORS, [Walks("-4..4")], "count"),
    ),
    _equations("count: 94 sets", 3, sets("-3..3")),
    _equations("count: 430 sets", 40, sets("-4..4")),
    _equations("count: -8..8", 5, ["-8..8"]),
    _equations("count: {-5,-2,1,5}", 5, ["-5,-2,1,5"]),
    _equations("count: {-6,-2,1,6}", 100, ["-6,-2,1,6"]),
    _equations("area: -2..2", 1 / 4, ["-2..2"], "area"),
    _equations("area2: 16 sets", 15, sets("-2..2"), "area2", _POWERS),
    _equations("area: -4..4", 30, ["-4..4"], "area"),
    _equations("area: 94 sets", 150, sets("-3..3"), "area"),
    _equations(
        "area20: Dyck and Motzkin", 15, ["-1,1", "-1..1"], "area20", {"seralgdep": baselines.seralgdep}
    ),
    _recurrences(
        "recurrences: 16 sets, 3 statistics", 150, sets("-2..2"), "count", "area", "area2", gigabytes=2
    ),
    _recurrences("recurrence: {±1,±2,±3}", 3, ["±1,±2,±3"], "count", gigabytes=2),
    _recurrences("recurrence: {-3,-2,1,3}", 25, ["-3,-2,1,3"], "count", gigabytes=1),
    Row("recurrences: 94 counts and -4..4", 600, every("-3..3", Walks.recurrence, "-4..4")),
    Row("far term: length 1,000,000 of -2..2", 300, lambda: Walks("-2..2").term(10**6), 2),
    _table("terms of {-5,-2,1,5}", Walks("-5,-2,1,5"), 5_000),
    _table("terms of -7..7", Walks("-7..7"), 3_000),
    _table("strict walks of -7..7", Walks("-7..7", family="strict"), 3_000),
    _table("meanders of {-3,-2,1,4}", Walks("-3,-2,1,4", family="meander"), 3_000),
    Row(
        "moments: -2..2, length 2,000",
        10,
        lambda: Walks("-2..2").moments(2_000),
        peers={"GP": partial(baselines.counting, Walks("-2..2"), "area4", 2_001)},
    ),
    _equations(
        "symbolic count: -3..3, 7 symbols", 150, ["-3:a,-2:b,-1:c,0:d,1:e,2:f,3:g"], "count", _ELIMINATORS, 2
    ),
    _equations("symbolic area: -2..2, 5 symbols", 150, ["-2:a,-1:b,0:c,1:d,2:e"], "area", _ELIMINATORS, 2),
    Row("cap: -2..2 under 100", 10, _CAPPED.equation, 1, {"matsolve": partial(baselines.transfer, _CAPPED)}),
    Row("sample: -2..2, length 10,000", 10, lambda: Walks("-2..2").sample(10_000, seed=1)),
    Row("sample: {-4,-1,3}, length 10,000", 10, lambda: Walks("-4,-1,3").sample(10_000, seed=1)),
]
