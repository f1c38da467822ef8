import math
import random
from dataclasses import replace
from fractions import Fraction

import pytest
import sympy
from flint import fmpz_poly
from oracle import OEIS, counted, oeis_options, random_problem, series, statistic

from gdw_sage import LimitError, UnsupportedError, Walks
from gdw_sage.algebra.series import plain_series
from gdw_sage.analysis import bridges, unrolling
from gdw_sage.analysis import terms as quickest
from gdw_sage.analysis.connection import Connection
from gdw_sage.analysis.system import first_order_system
from gdw_sage.model.steps import StepSet

n, t = sympy.symbols("n t")


def run(coefficients, start, initial, count):
    """Run a recurrence whose coefficients are functions; a zero of the last one raises."""
    *lower, last = coefficients
    terms = [Fraction(a) for a in initial]
    assert len(terms) == start + len(lower)
    for k in range(start, count - len(lower)):
        terms.append(-sum((c(k) * terms[k + i] for i, c in enumerate(lower)), Fraction(0)) / last(k))
    return terms[:count]


def run_object(recurrence, count):
    functions = [lambda k, c=c: sum(x * k**e for (e,), x in c.terms) for c in recurrence.coefficients]
    return run(functions, recurrence.start, recurrence.initial, count)


@pytest.mark.parametrize(
    ("steps", "power", "options"),
    [
        ([-2, -1, 1, 2], 1, {}),  # leading zeros
        ([-1, 0, 1], 1, {}),  # a leading coefficient with small roots
        ([-1, 1], 1, {"family": "strict"}),  # rational
        ([1, 2], 0, {}),  # the series 1
        ([1, 2], 1, {}),  # the series 0
        ([1, 2], 0, {"end": 6}),  # a polynomial
        ([-3, 2], 0, {}),
        ([-1, 1], 0, {"start": 9, "end": 2}),
        ([-3, -2, -1, 0, 1, 2, 3], 0, {"family": "bridge"}),
    ],
    ids=str,
)
def test_the_printed_recurrence_runs(gdw, steps, power, options):
    flags = [word for key, value in options.items() for word in (f"--{key}", value)]
    lines = gdw("recurrence", *steps, "--statistic", statistic(power), *flags).out.splitlines()
    assert "(proved)" in lines[1]
    left, start = lines[2].split(" = 0 for n >= ")
    expression, a = sympy.sympify(left).expand(), sympy.Function("a")
    order = max(int(call.args[0] - n) for call in expression.atoms(a))
    coefficients = [sympy.Poly(expression.coeff(a(n + i)), n) for i in range(order + 1)]
    initial = lines[4].partition(": ")[2].split(", ") if len(lines) > 4 else []
    terms = run([lambda k, c=c: int(c(k)) for c in coefficients], int(start), initial, 70)
    assert terms == counted(steps, 70, power, **options)
    operator = sympy.Poly(sympy.sympify(lines[3].removeprefix("Operator: ")), sympy.Symbol("Sn"))
    assert [sympy.Poly(c, n) for c in operator.all_coeffs()[::-1]] == coefficients


@pytest.mark.parametrize(
    "entry", [e for e in OEIS if e["id"] not in ("A204209", "A300390")], ids=lambda e: e["id"]
)
def test_published_terms_follow_from_the_recurrence(entry):
    steps, options = oeis_options(entry)
    terms = run_object(
        Walks(steps, **options).recurrence(entry["statistic"]), max(map(int, entry["terms"])) + 1
    )
    assert {length: str(terms[int(length)]) for length in entry["terms"]} == entry["terms"]


@pytest.mark.parametrize("seed", range(70))
def test_random_mixtures(seed):
    steps, power, options = random_problem(random.Random(1000 + seed))
    if max(steps) == -min(steps) and len(steps) > 3:
        power = min(power, 1)
    walks, expected = Walks(steps, **options), counted(steps, 60, power, **options)
    assert run_object(walks.recurrence(statistic(power)), 60) == expected
    equation = walks.differential_equation(statistic(power))
    derivative, total = series(expected), series([])
    for coefficient in equation.coefficients:
        total, derivative = total + coefficient.dense() * derivative, derivative.derivative()
    assert equation.coefficients[-1]
    assert total.truncate(60 - equation.order).is_zero()


@pytest.mark.parametrize(
    "steps",
    [{-2: 4, -1: 2, 1: 1, 2: 1}, {-3: 1, -1: 3, 1: 3, 3: 1}, {-1: 1, 0: 2, 1: 1}, {-1: 1, 0: 3, 1: 3, 2: 1}],
    ids=str,
)
def test_kernels_with_special_branch_points(steps):
    for power in (0, 1):
        assert run_object(Walks(steps).recurrence(statistic(power)), 70) == counted(steps, 70, power)


def test_orders_are_small():
    assert Walks([-1, 0, 1]).recurrence().order == 2
    assert Walks("-3..3", family="bridge").recurrence().order == 4
    assert Walks("-3..3", family="bridge").terms(6) == [1, 1, 7, 37, 231, 1451]
    assert not any(c for i, c in enumerate(Walks([-3, 2]).recurrence().coefficients) if i % 5)


def test_the_proof_rejects_a_false_recurrence():
    problem = Walks([-1, 0, 1]).problem
    connection = Connection(first_order_system(plain_series(problem, 0)))
    motzkin = [fmpz_poly([-3, -3]), fmpz_poly([-5, -2]), fmpz_poly([4, 1])]
    assert connection.annihilates(motzkin)
    # True for n = 0..99 and false from there on: no check of the first terms could tell.
    late = math.prod(fmpz_poly([-k, 1]) for k in range(100))
    assert not connection.annihilates([motzkin[0] + late, *motzkin[1:]])


def test_the_certificate_is_checked():
    steps = StepSet.parse("-2,0,1,3")
    found = bridges.telescoper(steps)
    assert found.holds(steps)
    assert not replace(found, certificate=found.certificate | {0: found.certificate[0] + 1}).holds(steps)
    assert not found.holds(StepSet.parse("-2,1,3"))


def test_far_terms_against_formulas():
    assert Walks([-1, 1]).term(40_000) == math.comb(40_000, 20_000) // 20_001
    assert Walks([-1, 1]).term(40_001) == 0
    assert Walks([-2, 1]).term(30_000) == math.comb(30_000, 10_000) // 20_001
    assert Walks([-1, 1], family="strict").term(30_000, "area") == 4**14_999
    assert Walks([-1, 1], family="meander").term(20_001) == math.comb(20_001, 10_000)
    assert (
        Walks("-1:1/3,1:2/3", family="bridge").term(20_000)
        == math.comb(20_000, 10_000) * Fraction(2, 9) ** 10_000
    )
    assert Walks([-1, 1], max_height=2).term(200_000) == 2**99_999
    assert Walks([1, 2]).term(10**6) == 0
    assert Walks([-1, 1]).terms(6001)[::2] == [math.comb(2 * k, k) // (k + 1) for k in range(3001)]


@pytest.mark.parametrize(("steps", "power"), [([-2, -1, 0, 1, 2], 0), ([-2, 1], 1), ([-2, -1, 1, 2], 1)])
def test_every_way_to_a_term_agrees(steps, power):
    recurrence, expected = Walks(steps).recurrence(statistic(power)), counted(steps, 130, power)
    assert unrolling.unroll(recurrence, 130) == expected
    for crossover in (0, 10**6):  # binary splitting, then one step at a time
        assert [unrolling.far_term(recurrence, k, 3, crossover) for k in range(130)] == expected


def test_far_terms_under_a_cap():
    recurrence = Walks("-2:2,0,1,2", max_height=6).recurrence("area")
    expected = counted({-2: 2, 0: 1, 1: 1, 2: 1}, 70, 1, max_height=6)
    assert [unrolling.far_term(recurrence, k, 3) for k in range(70)] == expected


def test_many_terms_use_the_recurrence(monkeypatch):
    monkeypatch.setattr(quickest, "counted_terms", None)
    assert Walks("-2..2").terms(10_000)[:60] == counted(range(-2, 3), 60)


def test_refusals():
    with pytest.raises(UnsupportedError, match="symbolic"):
        Walks("-1:a,1").recurrence()
    for walks in (Walks([-5, -2, 1, 5]), Walks([-1000, 1, 999], family="bridge")):
        with pytest.raises(LimitError):
            walks.recurrence()
