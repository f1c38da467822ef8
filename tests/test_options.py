"""The table in docs/options.md is the specification: each cell is tried, and mixtures of the columns."""

import functools
import itertools
import random

import pytest
from oracle import ROOT

from gdw_sage import UnsupportedError, Walks

# Each column has one or more examples, and the word by which a refusal names it.
COLUMNS = {
    "strict": ([{"family": "strict"}], "strict"),
    "meander": ([{"family": "meander"}], "meander"),
    "bridge, free": ([{"family": "bridge"}, {"family": "free"}], "bridge|free"),
    "`start`, `end`": ([{"start": 1}], "start"),
    "caps": ([{"max_height": 3}], "max_height"),
    "long or vertical steps": ([{"H": "(2,0)"}, {"D": "(0,-1)"}], "length"),
    "patterns": ([{"avoid": "HH"}, {"occurs": {"H": "even"}}, {"mark": {"UD": 2}}], "avoid|occurs|mark"),
    "positive weights": ([{"weight": "1/2"}], "weights"),
    "negative weights": ([{"weight": -2}], "negative"),
    "symbols": ([{"weight": "a"}], "symbolic"),
}
EXCLUSIVE = (slice(0, 3), slice(3, 4), slice(4, 5), slice(5, 6), slice(6, 7), slice(7, 10))
ROWS = {
    "terms, triangle": [lambda w: w.terms(5, "peaks2"), lambda w: w.triangle(5, "height")],
    "the statistic `trapezoids`": [lambda w: w.terms(5, "trapezoids")],
    "equation, eliminant, theorem": [Walks.eliminant, Walks.theorem],
    "methods `groebner`, `newton`": [lambda w: w.equation(method="groebner") == w.equation(method="newton")],
    "method `paper`, the systems": [lambda w: w.system(q=True), lambda w: w.equation(method="paper")],
    "recurrence, differential equation, prove": [
        Walks.recurrence,
        Walks.differential_equation,
        lambda w: not w.prove("A(x) = 7"),
    ],
    "asymptotics": [Walks.asymptotics],
    "value": [lambda w: w.value("1/20")],
    "distribution": [lambda w: w.distribution(6, "returns")],
    "moments, sample": [lambda w: w.moments(6, "end"), lambda w: w.sample(6)],
}
MIXTURES = 3


@functools.cache
def documented():
    lines = (ROOT / "docs/options.md").read_text().partition("## What works with what")[2].splitlines()
    table = itertools.takewhile(bool, itertools.dropwhile(lambda line: not line.startswith("|"), lines))
    header, _, *rows = ([cell.strip() for cell in line.strip("|").split("|")] for line in table)
    assert (header[1:], [row[0] for row in rows]) == (list(COLUMNS), list(ROWS))
    return {row[0]: {column: cell == "yes" for column, cell in zip(header[1:], row[1:])} for row in rows}


def walks(D="-1", H="0", weight=1, **options):
    return Walks(f"U=1:{weight},D={D},H={H}", **options)


def cases(row):
    """Yield some columns with arguments that fall under just those: each example alone, then mixtures."""
    yield [], {}
    for name, (examples, _) in COLUMNS.items():
        yield from (([name], example) for example in examples)
    source = random.Random(row)
    for _ in range(MIXTURES):
        chosen = [source.choice(list(COLUMNS)[part]) for part in source.sample(EXCLUSIVE, 3)]
        yield chosen, {key: value for name in chosen for key, value in COLUMNS[name][0][0].items()}


@pytest.mark.parametrize("row", ROWS)
def test_each_combination_works_or_is_refused_by_name(row):
    for (chosen, arguments), ask in itertools.product(cases(row), ROWS[row]):
        if against := [name for name in chosen if not documented()[row][name]]:
            with pytest.raises(UnsupportedError, match="|".join(COLUMNS[name][1] for name in against)):
                ask(walks(**arguments))
        else:
            assert ask(walks(**arguments)), arguments


@pytest.mark.parametrize(
    ("ask", "words"),
    [
        (lambda: Walks("dyck", family="meander", end=0), "end is refused"),
        (lambda: Walks("dyck", family="free", end=0), "end is refused"),
        (lambda: Walks("dyck", min_height=0), "min_height is refused"),
        (lambda: Walks("schroeder", family="bridge").terms(3, "area"), "length 1"),
        (lambda: Walks("dyck").equation("height"), "height"),
        (lambda: Walks("dyck").asymptotics("height"), "height"),
        (lambda: Walks("dyck", mark={"UD": -1}).sample(4), "negative"),
        (lambda: Walks("dyck", mark={"UD": "y"}).recurrence(), "symbolic"),
    ],
)
def test_the_refusals_beside_the_table(ask, words):
    with pytest.raises(UnsupportedError, match=words):
        ask()


def test_height_has_an_equation_under_a_cap():
    """Only the empty walk has height 0, and each even length has one walk of height 1."""
    assert str(Walks("dyck", max_height=1).equation("height")) == "t^2*X + t^2 - X"
