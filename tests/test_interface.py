"""The whole language as users meet it, in `Walks` and on the command line."""

import json
import math
import pickle
import random
from collections import Counter
from fractions import Fraction

import path_oracle
import pytest
import sympy
from path_oracle import PATHS

from gdw_sage import InputError, LimitError, UnsupportedError, Walks, to_sympy

SCHROEDER = [1, 2, 6, 22, 90, 394]  # A006318
NARAYANA = [{0: 1}] + [
    {k: math.comb(n, k) * math.comb(n, k - 1) // n for k in range(1, n + 1)} for n in range(1, 8)
]


def words(walk):
    """The command line for these arguments of Walks."""
    found = [walk["steps"]]
    for key, value in walk.items():
        if isinstance(value, dict):
            value = [f"{pattern}{'=' if key == 'occurs' else ':'}{x}" for pattern, x in value.items()]
        for item in [] if key == "steps" else value if isinstance(value, list) else [value]:
            found += ["--" + key.replace("_", "-"), item]
    return found


@pytest.mark.parametrize("entry", PATHS, ids=lambda entry: entry["id"])
def test_the_published_values(entry):
    walks, published = Walks(**entry["walk"]), entry.get("terms") or entry["rows"]
    count = max(map(int, published)) + 1
    if "terms" in entry:
        found = list(map(str, walks.terms(count, entry["statistic"])))
    else:
        found = [
            {str(k): str(w) for k, w in row.items()} for row in walks.triangle(count, entry["statistic"])
        ]
    assert {length: found[int(length)] for length in published} == published


@pytest.mark.parametrize("seed", range(25))
def test_random_questions_through_both_doors(gdw, seed):
    walk, statistic = path_oracle.random_question(random.Random(1000 + seed))
    walks, expected = Walks(**walk), path_oracle.terms(walk, statistic, 9)
    assert walks.terms(9, statistic) == expected
    by_period = expected[walks.residue :: walks.period]
    assert walks.terms(len(by_period), statistic, by_period=True) == by_period
    assert walks.term(len(by_period) - 1, statistic, by_period=True) == by_period[-1]
    run = gdw("terms", *words(walk), "--statistic", statistic, "-n", 9)
    assert list(map(Fraction, run.out.split(","))) == expected
    assert eval(repr(walks)) == pickle.loads(pickle.dumps(walks)) == Walks.of(walks.problem) == walks


@pytest.mark.parametrize(
    "steps",
    [
        "(1,1),(1,-1),(2,0)",
        "{[1,1],[1,-1],[2,0]}",
        [(1, 1), (1, -1), (2, 0)],
        {(1, 1): 1, (1, -1): 1, (2, 0): 1},
        {"U": (1, 1), "D": -1, "H": (2, 0)},
        "U=(1,1),D=(1,-1),H=(2,0)",
        "SCHRÖDER",
    ],
    ids=str,
)
def test_every_spelling_of_the_steps(steps):
    assert Walks(steps).terms(6, by_period=True) == SCHROEDER


def test_the_families():
    assert Walks("-2,-1,1,2", family="meander", avoid=".@0").terms(6) == [1, 2, 5, 17, 58, 209]
    assert Walks("motzkin", family="meander").terms(5, "trapezoids") == [0, Fraction(1, 2), 5, 27, 121]
    assert Walks("dyck", family="free", min_height=-6, max_height=6).term(7) == 126
    assert Walks("dyck", family="bridge", start=-1, end=2).term(7) == math.comb(7, 2)
    assert Walks("E=(1,0),N=(0,1)", slope=Fraction(2, 3)).terms(4, by_period=True) == [1, 2, 23, 377]
    with pytest.raises(InputError, match="infinitely many"):
        Walks("(0,1),(0,-1),(1,0)")


def test_a_slope_may_be_a_quotient_of_floats():
    assert Walks([(1, 0), (0, 1)], slope=2 / 3) == Walks("(1,0),(0,1)", slope="2/3")
    with pytest.raises(LimitError, match="fraction p/q"):
        Walks([(1, 0), (0, 1)], slope=math.sqrt(2))


@pytest.mark.parametrize("counts", [[1, 2], []])
def test_a_list_of_counts_is_not_taken_for_a_set(counts):
    with pytest.raises(InputError, match=r"1\.\.2"):
        Walks("dyck", occurs={"UD": counts})


def test_walks_are_equal_however_they_are_typed():
    one = Walks("motzkin", avoid=["UU", "DD"], occurs={"UD": 2}, mark={"H": "1/2"})
    other = Walks("H=0,U=1,D=-1", avoid=("DD", "UU"), occurs="UD=2", mark={"H": 0.5})
    assert (one, hash(one), repr(one)) == (other, hash(other), repr(other))
    assert len({one, Walks("motzkin"), Walks("motzkin", avoid="UU"), Walks("-1..1")}) == 4
    for walks in (Walks([(2, 0)]), Walks("-1,0:0,1", avoid="H"), Walks("(1,0),(0,1)", slope=2)):
        assert eval(repr(walks)) == walks
    assert Walks("schroeder").pairs == {"U": (1, 1), "D": (1, -1), "H": (2, 0)}
    assert Walks("(1,1):3,(2,-1)").weights == {(1, 1): 3, (2, -1): 1}


def test_laws_of_any_statistic(sage):
    dyck, (q, y) = Walks("dyck"), sympy.symbols("q y")
    assert dyck.triangle(8, "peaks", by_period=True) == NARAYANA
    assert dyck.triangle(5, "peaks") == [{0: 1}, {}, {1: 1}, {}, {1: 1, 2: 1}]
    assert dyck.triangle(0, "peaks") == []
    assert dyck.distribution(14, "peaks").dict() == NARAYANA[7]
    assert dyck.distribution(7, "peaks", by_period=True).dict() == NARAYANA[7]
    assert dyck.moments(7, by_period=True) == dyck.moments(14)
    assert Walks("dyck", end=1).sample(0, by_period=True) == ["U"]
    assert (dyck.moments(14, "peaks").mean, dyck.moments(14, "peaks").variance) == (4, Fraction(12, 13))
    assert to_sympy(Walks("dyck", mark={"UD": "y"}).term(3, by_period=True)) == y**3 + 3 * y**2 + y
    assert to_sympy(Walks("dyck", family="free").distribution(3, "end")) == ((q + 1 / q) ** 3).expand()
    assert to_sympy(Walks("motzkin", family="meander").distribution(1, "trapezoids")) == 1 + sympy.sqrt(q)
    with pytest.raises(UnsupportedError, match="ask for peaks"):
        dyck.distribution(4, "peaks2")


def test_several_walks():
    walk = {"steps": "motzkin", "avoid": ["@0UD"]}
    drawn = Walks(**walk).samples(5, 3000, seed=1)
    counts, words = Counter(map("".join, drawn)), path_oracle.walks(walk, 5, 5)
    assert counts.keys() == words.keys()
    assert all(abs(count * len(words) / 3000 - 1) < 0.25 for count in counts.values())
    assert Walks(**walk).samples(5, 3000, seed=1) == drawn
    assert Walks("(1,1),(2,-1)").samples(3, 2) == [[(1, 1), (2, -1)]] * 2
    assert Walks("dyck").samples(4, 0) == []
    with pytest.raises(LimitError):
        Walks("dyck").samples(10**6, 10**6)


def test_by_period_is_a_switch():
    with pytest.raises(InputError, match="by_period must be true or false"):
        Walks("dyck").terms(3, by_period="false")


@pytest.mark.parametrize(
    ("command", "expected"),
    [
        ("terms schroeder --statistic area --by-period -n 5", "0, 1, 11, 85, 583"),
        ("terms motzkin --avoid UD --statistic area -n 7", "0, 0, 0, 2, 7, 22, 68"),
        ("terms dyck --avoid=@0UD --by-period --at 6 --format bfile", "6 57"),
        ("terms dyck --avoid <U{2}> --avoid ^UD --avoid [^U]{2}$ -n 7", "1, 0, 0, 0, 0, 0, 0"),
        ("terms dyck --family bridge --avoid @-1 --by-period -n 5", "1, 1, 2, 5, 14"),
        ("terms dyck --mark UD:-1 --by-period -n 4", "1, -1, 0, 1"),
        ("terms -1:q,1:p -n 3", "1, 0, p*q"),
        ("terms -1:μ,1:λ -n 3", "1, 0, λ*μ"),
        ("triangle dyck --statistic peaks --by-period -n 4 --format bfile", "0 1|1 1|2 1|3 1|4 1|5 3|6 1"),
        (
            "triangle -1:1/3,1 --statistic returns -n 3 --decimal 2",
            "n = 0; k = 0: 1|n = 1: none|n = 2; k = 1: 0.33",
        ),
        ("distribution dyck --family free --statistic end --length 2", "q^2 + 2 + q^(-2)"),
        ("sample dyck --family strict --length 4 --walks 2", "U, U, D, D|U, U, D, D"),
        ("distribution dyck --statistic peaks --length 3 --by-period", "q^3 + 3*q^2 + q"),
        ("sample (1,1),(2,-1) --length 3", "(1,1), (2,-1)"),
    ],
)
def test_commands(gdw, command, expected):
    run = gdw(*command.split())
    assert (run.out, run.err) == (expected.replace("|", "\n") + "\n", "")


def test_a_long_line_of_a_b_file_is_warned_of(spawn):
    out, err = spawn("terms", "0:10", "-n", 1001, "--format", "bfile").communicate()
    assert (len(out.splitlines()), "a(996) is the first line over the 1,000 characters" in err) == (
        1001,
        True,
    )


def test_series_and_sums_through_both_doors(gdw):
    """The Catalan numbers are about 4^n / sqrt(pi n^3) * (1 - 9/(8n))."""
    found = Walks("dyck").asymptotics(order=2, digits=12, by_period=True)
    expected = [1 / math.sqrt(math.pi), -9 / 8 / math.sqrt(math.pi)]
    assert [term.constant for term in found.expansion] == pytest.approx(expected, abs=1e-11)
    run = gdw("asymptotics", "dyck", "--order", 2, "--digits", 12, "--by-period", "--format", "json")
    rows = json.loads(run.out)["asymptotics"]["expansion"]
    assert [float(row["constant"]) for row in rows] == pytest.approx(expected, abs=1e-11)
    assert Walks("-1,1").asymptotics(order=1) == Walks("-1,1").asymptotics()
    assert len(Walks("-1,1").theorem().record.asymptotics.expansion) == 3
    ruin = Walks("-1:.4,1:.4,2:.2", family="strict", start=2).value()
    assert (ruin, str(ruin.minimal_polynomial)) == (pytest.approx((13 - 3 * 17**0.5) / 2), "x^2 - 13*x + 4")
    assert Walks("dyck").value() == math.inf
    assert gdw("value", "dyck", "--t", 0.5, "--digits", 2).out.startswith("2.00\n")


def test_equations_through_both_doors(gdw):
    t, X, y = sympy.symbols("t X y")
    narayana = Walks("dyck", mark={"UD": "y"})
    assert to_sympy(narayana.equation(by_period=True)) == (t * X**2 + (t * y - t - 1) * X + 1).expand()
    assert Walks("dyck").closed_form(by_period=True) == (1 - sympy.sqrt(1 - 4 * t)) / (2 * t)
    assert Walks("dyck", end=1).closed_form(by_period=True).subs(t, sympy.Rational(1, 4)) == 4
    assert Walks("schroeder").degree_bound(by_period=True) == 2
    assert "1 + (t - 1)*X + t*X^2 = 0" in gdw("equation", "schroeder", "--by-period").out
    data, *formulas, _ = gdw("theorem", "schroeder", "--by-period", "--format", "oeis").out.splitlines()
    assert data.startswith(", ".join(map(str, SCHROEDER)))
    assert [gdw("prove", "schroeder", line, "--by-period").status for line in formulas] == [0, 0, 0]


def test_claims_through_both_doors(gdw):
    claim = "-(n+1)*a(n) + 2*(2*n-1)*a(n-1) = 0"  # it begins like an option
    assert Walks("dyck").prove(claim, by_period=True).start == 1
    assert not Walks("dyck").prove(claim).holds
    assert gdw("prove", "-1,1", claim, "--by-period").status == 0
    refuted = gdw("prove", "--offset", "-1", "-1,1", "--by-period", claim, "--format", "json")
    assert (refuted.status, json.loads(refuted.out)["claim"]["holds"]) == (1, False)
