"""The table in docs/options.md is the specification: each cell is tried."""

import itertools

import pytest
from oracle import ROOT

from gdw_sage import UnsupportedError, Walks

COLUMNS = {
    "excursion": {},
    "strict": {"family": "strict"},
    "meander": {"family": "meander"},
    "bridge": {"family": "bridge"},
    "`start`, `end`": {"start": 2},
    "`max_height`": {"max_height": 3},
    "positive weights": {"steps": "-1:1/2,0:3,1"},
    "negative weights": {"steps": "-1:-2,0,1"},
    "symbols": {"steps": "-1:a,0,1"},
}
ROWS = {
    "terms and equation of `count`": lambda w: (w.terms(5), w.term(4), w.equation(), w.eliminant()),
    "terms and equation of `areaK`": lambda w: (w.terms(5, "area2"), w.equation("area")),
    "methods `groebner`, `newton`": lambda w: (w.equation(method="groebner"), w.equation(method="newton")),
    "method `paper`, the systems": lambda w: (w.system(), w.system(q=True), w.equation(method="paper")),
    "recurrence, differential equation": lambda w: (w.recurrence(), w.differential_equation()),
    "asymptotics": lambda w: w.asymptotics(),
    "distribution": lambda w: w.distribution(6),
    "moments": lambda w: w.moments(6),
    "sample": lambda w: w.sample(6),
    "theorem": lambda w: repr(w.theorem()),
}
WORDS = ("meander", "bridge", "start", "max_height", "negative", "symbolic")


def documented():
    lines = (ROOT / "docs/options.md").read_text().partition("## What works with what")[2].splitlines()
    table = itertools.takewhile(bool, itertools.dropwhile(lambda line: not line.startswith("|"), lines))
    header, _, *rows = ([cell.strip() for cell in line.strip("|").split("|")] for line in table)
    assert (header[1:], [row[0] for row in rows]) == (list(COLUMNS), list(ROWS))
    return {row[0]: {column: cell == "yes" for column, cell in zip(header[1:], row[1:])} for row in rows}


@pytest.mark.parametrize("row", ROWS)
def test_each_combination_works_or_is_refused_by_name(row):
    works, names = documented()[row], list(COLUMNS)
    for chosen in itertools.product(names[:4], [None, *names[4:6]], [None, *names[6:]]):
        chosen = [name for name in chosen if name]
        options = {"steps": "-1..1"} | {key: value for name in chosen for key, value in COLUMNS[name].items()}
        placed = "bridge" not in chosen or not {"start", "max_height"} & options.keys()
        try:
            assert ROWS[row](Walks(**options))
            refusal = None
        except UnsupportedError as error:
            refusal = str(error)
        assert (refusal is None) == (placed and all(works[name] for name in chosen)), (chosen, refusal)
        assert refusal is None or any(word in refusal for word in WORDS)


def test_a_meander_has_no_end():
    with pytest.raises(UnsupportedError, match="end is refused"):
        Walks([-1, 1], family="meander", end=0)
