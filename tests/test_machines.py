"""Any steps, patterns and statistics, counted: against the OEIS and against the tests' own oracle."""

import random
from collections import Counter
from dataclasses import replace
from fractions import Fraction

import path_oracle
import pytest
from path_oracle import PATHS

from gdw_sage.counting import laws, sampling
from gdw_sage.counting.terms import counted_residues, counted_terms
from gdw_sage.errors import CheckError, GdwError, InputError, LimitError, UnsupportedError
from gdw_sage.machine import machine_of, witness
from gdw_sage.model import patterns
from gdw_sage.model.numbers import residue
from gdw_sage.model.problem import Problem
from gdw_sage.model.steps import StepSet


def terms(count, statistic="count", **walk):
    problem = Problem.read(**walk)
    return counted_terms(problem, problem.statistic(statistic), count)


def rows(count, statistic, **walk):
    problem = Problem.read(**walk)
    return laws.laws(problem, problem.statistic(statistic), range(count))


@pytest.mark.parametrize("entry", PATHS, ids=lambda entry: entry["id"])
def test_the_published_terms_and_rows(entry):
    published = entry.get("terms") or entry["rows"]
    count = max(map(int, published)) + 1
    if "terms" in entry:
        found = terms(count, entry["statistic"], **entry["walk"])
        assert {n: str(found[int(n)]) for n in published} == published
    else:
        found = rows(count, entry["statistic"], **entry["walk"])
        for n, row in published.items():
            assert {str(k): str(w) for k, w in found[int(n)].items()} == {
                k: w for k, w in row.items() if w != "0"
            }


@pytest.mark.parametrize("seed", range(250))
def test_random_mixtures_agree_with_the_oracle(seed):
    walk, statistic = path_oracle.random_question(random.Random(seed))
    expected = path_oracle.terms(walk, statistic, 9)
    assert terms(9, statistic, **walk) == expected
    problem = Problem.read(**walk)
    measure = problem.statistic(statistic)
    assert counted_residues(problem, measure, 9, 10007, {}) == [residue(a, 10007) for a in expected]
    assert all(n % problem.period == problem.residue for n, a in enumerate(expected) if a)
    assert Problem.read(problem.steps.text(idle=True), problem.family, **problem.options()) == problem
    if measure.power == 1:
        assert rows(7, statistic, **walk) == path_oracle.rows(walk, statistic, 7)


def test_values_from_the_literature():
    assert terms(6, steps="-2,-1,1,2", family="meander", avoid=".@0") == [1, 2, 5, 17, 58, 209]
    assert terms(5, "trapezoids", steps="motzkin", family="meander") == [0, Fraction(1, 2), 5, 27, 121]
    assert terms(8, steps="-1,1", family="free", min_height=-6, max_height=6)[7] == 126
    assert terms(10, steps="E=(1,0),N=(0,1)", slope="4/6")[::3] == [1, 2, 23, 377]
    assert terms(6, steps="U=(1,1),V=(0,-1)") == [1, 1, 2, 5, 14, 42]


def test_marks_may_be_symbols():
    assert str(terms(7, steps="dyck", mark={"UD": "y"})[6]) == "y^3 + 3*y^2 + y"
    narayana = rows(7, "returns", steps="dyck", mark="UD:y")[6]
    assert {k: str(w) for k, w in narayana.items()} == {1: "y^2 + y", 2: "2*y^2", 3: "y^3"}


@pytest.mark.parametrize(
    "spelling",
    [
        "(1,1),(1,-1),(2,0)",
        "{[1,1],[1,-1],[2,0]}",
        "[(1, 1), (1, -1), (2, 0)]",
        "(2,0) (1,±1)",
        "1,-1,(2,0):1",
        [(1, 1), (1, -1), (2, 0)],
        ["(1,1)", "(1,-1)", "(2,0)"],
        {(1, 1): 1, (1, -1): 1, (2, 0): 1, (3, 0): 0},
    ],
    ids=str,
)
def test_spellings_of_pairs(spelling):
    assert repr(StepSet.parse(spelling)) == "{(1,-1),(2,0),(1,1)}"


@pytest.mark.parametrize(
    "spelling",
    ["SCHRÖDER", "schroder", "U = 1, D = -1, H = (2, 0)", {"U": (1, 1), "D": -1, "H": "(2,0)"}],
    ids=str,
)
def test_spellings_of_names(spelling):
    assert StepSet.parse(spelling) == StepSet.parse("U=(1,1),D=(1,-1),H=(2,0)")


def test_a_pattern_may_name_a_step_of_weight_zero():
    catalan = [1, 0, 1, 0, 2, 0, 5]
    assert terms(7, steps="U=1,D=-1,H=0:0", avoid="H") == terms(7, steps="-1,0:0,1", avoid="UH") == catalan


@pytest.mark.parametrize(
    "walk, message",
    [
        ({"steps": "(2,0),(2,0)"}, "appears twice"),
        ({"steps": "U=1,U=-1"}, "given to two steps"),
        ({"steps": "U=1,-1"}, "has no name"),
        ({"steps": "Up=1,D=-1"}, "one letter"),
        ({"steps": "(-1,1),(1,1)"}, "its length"),
        ({"steps": "dyke"}, "dyck"),
        ({"steps": "dyck", "slope": "x"}, "slope must be"),
        ({"steps": "dyck", "min_height": -1}, "min_height is refused"),
        ({"steps": "dyck", "family": "free", "end": 0}, "ends anywhere"),
        ({"steps": "dyck", "family": "free", "min_height": 1}, "below min_height"),
        ({"steps": "dyck", "avoid": "UHD"}, r"character 2.*named D, U\)\n  UHD\n   \^"),
        ({"steps": "-2..2", "avoid": "UD"}, "to name them all"),
        ({"steps": "dyck", "avoid": "(UD"}, "not closed"),
        ({"steps": "dyck", "avoid": "U@ 0"}, "followed by heights"),
        ({"steps": "dyck", "avoid": "U{3,2}"}, "empty"),
        ({"steps": "dyck", "avoid": ""}, "missing"),
        ({"steps": "dyck", "occurs": {"UD": "some"}}, "even or odd"),
        ({"steps": "dyck", "occurs": {"UD": -1}}, "at least 0"),
        ({"steps": "dyck", "mark": "UD"}, "UD:y"),
        ({"steps": "(0,1),(0,-1),(1,0)"}, "infinitely many.*come back"),
        ({"steps": "(0,1),(1,-1)", "family": "meander"}, "infinitely many.*stop anywhere"),
        ({"steps": "(0,1),(0,-1),(1,0)", "max_height": 3}, "infinitely many.*come back to the height"),
        ({"steps": "U=(0,1),D=(0,-1),H=(1,0)", "avoid": ["UD", "DU"]}, "infinitely many"),
        ({"steps": "(0,0),(1,0)"}, "infinitely many"),
    ],
    ids=str,
)
def test_bad_problems_are_refused_with_the_cause(walk, message):
    with pytest.raises(InputError, match=message):
        terms(3, **walk)


def test_caps_and_patterns_can_tame_vertical_steps():
    columns = {"steps": "U=(0,1),D=(0,-1),H=(1,0)", "avoid": ["UD", "DU"], "max_height": 2}
    assert terms(4, **columns) == [1, 3, 9, 27]  # each H is at any of three heights


@pytest.mark.parametrize(
    "pattern",
    ["U.{40}D", "((U{1000}){1000}){1000}", "U{1001}", "(" * 99 + "U" + ")" * 99, "U" + "*" * 99, "@99999999"],
)
def test_patterns_past_a_limit_are_refused(pattern):
    with pytest.raises(LimitError):
        terms(3, steps="dyck", avoid=pattern)


def test_statistics_that_do_not_apply_are_refused():
    for steps, statistic in (("dyck", "trapezoids"), ("schroeder", "area")):
        with pytest.raises(UnsupportedError):
            terms(3, statistic, steps=steps, family="bridge")


def test_the_parser_gives_a_pattern_or_an_error_on_any_text():
    source, steps, outcomes = random.Random(1), StepSet.parse("motzkin"), Counter()
    pieces = [*"UDHUDHx.[]^()|*+?{},$<>@ -0123\n\\²", "..", "even", "{2,}", "@1", "9" * 5000]
    for _ in range(5000):
        try:
            outcomes[
                type(patterns.parse("".join(source.choices(pieces, k=source.randint(0, 7))), steps))
            ] += 1
        except GdwError:
            outcomes[GdwError] += 1
    assert outcomes[GdwError] > 1000 and outcomes[patterns.Chain] > 100


def test_the_witness_catches_every_changed_move():
    problem = Problem.read("motzkin", avoid="@0UD", mark="HH:2")
    statistic = problem.statistic("area")
    machine = machine_of(problem, statistic)
    assert witness.check(problem, statistic, machine) > 100
    for i, move in enumerate(machine.moves):
        for wrong in ((), (move._replace(weight=5),), (move._replace(alpha=move.alpha + 1),)):
            with pytest.raises(CheckError):
                broken = replace(machine, moves=(*machine.moves[:i], *wrong, *machine.moves[i + 1 :]))
                witness.check(problem, statistic, broken)


@pytest.mark.parametrize("seed", range(20))
def test_samples_follow_the_weights(seed):
    source = random.Random(seed)
    while True:
        walk, _ = path_oracle.random_question(source, signed=False)
        length = source.randint(2, 5)
        weights = path_oracle.walks(walk, length, 24)
        if 3 <= len(weights) <= 30:
            break
    draws, total = 3000, sum(weights.values())
    seen = Counter(
        map("".join, sampling.samples(Problem.read(**walk), length, draws, seed, 4 + 56 * (seed % 2)))
    )
    assert set(seen) <= set(weights)
    for word, weight in weights.items():
        expected = draws * weight / total
        assert abs(seen[word] - expected) < 4.5 * expected**0.5 + 3
