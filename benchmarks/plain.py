"""The rows of plain steps: equations, recurrences, terms and samples."""

from benchmarks.rows import Row, every
from gdw_sage import Walks

_SYMBOLIC = "-3:a,-2:b,-1:c,0:d,1:e,2:f,3:g"

ROWS = [
    Row("count: -3..3", 1 / 20, Walks("-3..3").equation),
    Row("count: -4..4 eliminant", 1 / 3, Walks("-4..4").eliminant),
    Row("count: 94 sets", 3, every("-3..3", Walks.equation)),
    Row("count: 430 sets", 40, every("-4..4", Walks.equation)),
    Row("count: -8..8", 5, Walks("-8..8").equation),
    Row("count: {-5,-2,1,5}", 5, Walks("-5,-2,1,5").equation),
    Row("count: {-6,-2,1,6}", 100, Walks("-6,-2,1,6").equation),
    Row("area: -2..2", 1 / 4, lambda: Walks("-2..2").equation("area")),
    Row("area2: 16 sets", 15, every("-2..2", lambda w: w.equation("area2"))),
    Row("area: -4..4", 30, lambda: Walks("-4..4").equation("area")),
    Row("area: 94 sets", 150, every("-3..3", lambda w: w.equation("area"))),
    Row("area20: Dyck and Motzkin", 15, lambda: [Walks(s).equation("area20") for s in ("-1,1", "-1..1")]),
    Row(
        "recurrences: 16 sets, 3 statistics",
        150,
        every("-2..2", lambda w: [w.recurrence(s) for s in ("count", "area", "area2")]),
        2,
    ),
    Row("recurrence: {±1,±2,±3}", 3, Walks("±1,±2,±3").recurrence, 2),
    Row("recurrence: {-3,-2,1,3}", 25, Walks("-3,-2,1,3").recurrence),
    Row("recurrences: 94 counts and -4..4", 600, every("-3..3", Walks.recurrence, "-4..4")),
    Row("far term: length 1,000,000 of -2..2", 300, lambda: Walks("-2..2").term(10**6), 2),
    Row("table: 5,000 terms of {-5,-2,1,5}", 10, lambda: Walks("-5,-2,1,5").terms(5_000)),
    Row("table: 3,000 terms of -7..7", 10, lambda: Walks("-7..7").terms(3_000)),
    Row("table: 3,000 strict walks of -7..7", 10, lambda: Walks("-7..7", family="strict").terms(3_000)),
    Row(
        "table: 3,000 meanders of {-3,-2,1,4}", 10, lambda: Walks("-3,-2,1,4", family="meander").terms(3_000)
    ),
    Row("moments: -2..2, length 2,000", 10, lambda: Walks("-2..2").moments(2_000)),
    Row("symbolic count: -3..3, 7 symbols", 150, Walks(_SYMBOLIC).equation, 2),
    Row("symbolic area: -2..2, 5 symbols", 150, lambda: Walks("-2:a,-1:b,0:c,1:d,2:e").equation("area"), 2),
    Row("cap: -2..2 under 100", 10, Walks("-2..2", max_height=100).equation),
    Row("sample: -2..2, length 10,000", 10, lambda: Walks("-2..2").sample(10_000, seed=1)),
    Row("sample: {-4,-1,3}, length 10,000", 10, lambda: Walks("-4,-1,3").sample(10_000, seed=1)),
]
