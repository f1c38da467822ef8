"""Equations and recurrences for any steps, patterns and statistics, against the tests' own oracle."""

import random

import path_oracle
import pytest
import sympy
from flint import fmpq_poly
from oracle import satisfies, series
from path_oracle import PATHS

from gdw_sage import LimitError, UnsupportedError, Walks
from gdw_sage.algebra import equations, size
from gdw_sage.algebra.kernel import PlainKernel
from gdw_sage.algebra.splitting import splitting
from gdw_sage.arithmetic import linear
from gdw_sage.arithmetic.forms import CONSTANT, Form
from gdw_sage.model.steps import StepSet

t, X, y = sympy.symbols("t X y")
WITH_EQUATIONS = [entry for entry in PATHS if entry["statistic"] != "height"]


def in_sympy(polynomial):
    return sympy.sympify(str(polynomial))


def proportional(polynomial, expected):
    return sympy.cancel(in_sympy(polynomial) / expected).is_number


def irreducible(equation):
    (_, multiplicity), *others = equation.factor()  # by Singular, where the package uses FLINT
    return multiplicity == 1 and not others


def holds(recurrence, terms):
    known = recurrence.start + recurrence.order
    values = [lambda n, c=c: sum(x * n**e for (e,), x in c.terms) for c in recurrence.coefficients]
    indices = range(recurrence.start, len(terms) - recurrence.order)
    assert len(indices) >= 8 and all(values[-1](n) for n in indices)
    sums = [sum(c(n) * terms[n + i] for i, c in enumerate(values)) for n in indices]
    return list(recurrence.initial) == terms[:known] and not any(sums)


def hold_against_the_oracle(walk, statistic, by_period=False):
    walks = Walks(**walk)
    equation = walks.equation(statistic, by_period=by_period)
    recurrence = walks.recurrence(statistic, by_period=by_period)
    first, stride = (walks.residue, walks.period) if by_period else (0, 1)
    count = recurrence.start + recurrence.order + max(8, 20 // stride)
    terms = path_oracle.terms(walk, statistic, first + stride * count)[first::stride]
    assert irreducible(equation) and satisfies(equation, terms)
    assert holds(recurrence, terms)


@pytest.mark.parametrize("entry", WITH_EQUATIONS, ids=lambda entry: entry["id"])
def test_the_published_sequences(entry):
    hold_against_the_oracle(entry["walk"], entry["statistic"])


def small_question(seed):
    """Draw until the equation is predicted to be small, which keeps the oracle quick."""
    source = random.Random(seed)
    while True:
        walk, statistic = path_oracle.random_question(source)
        if statistic.startswith("height"):
            walk.setdefault("max_height", walk["start"] + 2)
        problem = Walks(**walk).problem
        measure = problem.statistic(statistic)
        if size.predict(problem, measure).coefficients <= 200:
            return walk, statistic


@pytest.mark.parametrize("seed", range(60))
def test_random_mixtures(seed):
    hold_against_the_oracle(*small_question(seed), by_period=seed % 3 == 0)


@pytest.mark.parametrize(
    "walk, statistic",
    [
        ({"steps": "dyck", "occurs": {"UDU": 3}}, "area"),  # a repeated kernel
        ({"steps": "motzkin", "occurs": {"UD": "even"}, "avoid": ["@odd H"]}, "count"),  # several kernels
        ({"steps": "motzkin", "family": "free", "avoid": ["UD"]}, "area"),  # two tails
        ({"steps": "U=2,D=-1", "family": "bridge", "start": -1, "end": 2, "mark": {"@0": 2}}, "returns2"),
        ({"steps": "U=(1,1),V=(0,-1)", "avoid": ["VVV"]}, "area2"),
        ({"steps": "U=(0,1),D=(1,-2)"}, "peaks"),
        ({"steps": "dyck", "avoid": ["UU"]}, "area"),  # cannot rise for ever
        ({"steps": "dyck", "avoid": ["$"]}, "count"),  # no walks
        ({"steps": "U=1:-1,D=-1:2,H=(2,0):-3/2", "family": "meander"}, "end2"),
        ({"steps": "U=1,D=-1,H=0:1,R=0:-1", "avoid": ["UU", "DD"]}, "count"),  # weights that cancel
        ({"steps": "schroeder", "max_height": 3, "avoid": ["UD"]}, "height2"),
        ({"steps": "motzkin", "family": "bridge", "max_height": 2}, "height"),
    ],
    ids=str,
)
def test_the_hard_kinds(walk, statistic):
    hold_against_the_oracle(walk, statistic)


@pytest.mark.parametrize(
    "walk, statistic",
    [
        ({"steps": "A=-2,D=-1,U=1,V=2", "avoid": ["VV", "AA"]}, "count"),
        ({"steps": "A=-2,D=-1,U=1,V=2", "avoid": ["VV", "AA"]}, "area"),
        ({"steps": "dyck", "avoid": ["U{5}", "D{5}"]}, "count"),
        ({"steps": "motzkin", "avoid": ["UD"], "max_height": 25}, "count"),
    ],
    ids=str,
)
def test_large_equations(walk, statistic):
    equation = Walks(**walk).equation(statistic)
    assert irreducible(equation) and satisfies(equation, path_oracle.terms(walk, statistic, 60))


def test_a_long_flat_step_is_a_pair_of_short_ones():
    paired = Walks("motzkin", avoid="<(HH)*H>")
    for statistic in ("count", "area", "peaks2"):
        assert Walks("schroeder").equation(statistic) == paired.equation(statistic)


def test_a_slope_is_a_pair_of_steps():
    under_a_line = Walks("E=(1,0),N=(0,1)", slope="2/3").equation(by_period=True)
    assert under_a_line == Walks("-3,2").equation(by_period=True)
    # Duchon, On the enumeration and generation of generalized Dyck words (2000); A060941.
    duchon = 1 - X + t * (2 * X**5 - X**6 + X**7) + t**2 * X**10
    assert proportional(under_a_line, duchon)


@pytest.mark.parametrize("pattern", ["UDU", "@0UD", "UH*D", "<U{2}>"])
def test_a_mark_of_zero_avoids(pattern):
    avoiding = Walks("motzkin", avoid=pattern).equation()
    assert Walks("motzkin", mark={pattern: 0}).equation() == avoiding
    marked = in_sympy(Walks("motzkin", mark={pattern: "y"}).equation())
    assert sympy.rem(marked.subs(y, 0), in_sympy(avoiding), X) == 0


def test_even_and_odd_make_the_whole():
    even, odd = (in_sympy(Walks("dyck", occurs={"UD": parity}).equation()) for parity in ("even", "odd"))
    whole = in_sympy(Walks("dyck").equation())
    for value in (2, 3, 5):  # the resultant vanishes at each sum of a root of the one and a root of the other
        at = {t: sympy.Rational(1, value + 7)}
        sums = sympy.resultant(even.subs(at).subs(X, y), odd.subs(at).subs(X, X - y), y)
        assert sums != 0 and sympy.rem(sums, whole.subs(at), X) == 0


def test_the_narayana_polynomials(gdw):
    narayana = t * X**2 + (t * y - t - 1) * X + 1
    assert in_sympy(Walks("dyck", mark="UD:y").equation(by_period=True)) == sympy.expand(narayana)
    assert gdw("equation", "dyck", "--mark", "UD:y", "--by-period").status == 0


@pytest.mark.parametrize(
    "walk, statistic",
    [
        ({"steps": "U=1:{a},D=-1,H=(2,0):{b}"}, "area"),
        ({"steps": "U=2:{a},D=-1", "family": "meander", "mark": {"UD": "{b}"}}, "count"),
        ({"steps": "U=1,D=-1,H=0:{a}", "max_height": 3, "mark": {"UD": "{b}"}}, "returns"),
    ],
    ids=str,
)
def test_equations_with_symbols_hold_at_numbers(walk, statistic):
    def with_values(a, b):
        marks = {pattern: weight.format(b=b) for pattern, weight in walk.get("mark", {}).items()}
        return walk | {"steps": walk["steps"].format(a=a, b=b), "mark": marks}

    equation = Walks(**with_values("a", "b")).equation(statistic)
    for a, b in ((2, 3), (-5, 7)):
        special = equation.subs(a=a, b=b)
        ring = Walks("dyck").equation().parent()
        special = ring({tuple(exponents)[:2]: c for exponents, c in special.dict().items()})
        assert special and satisfies(special, path_oracle.terms(with_values(a, b), statistic, 24))


@pytest.mark.parametrize("steps", ["-2,1", "-2,-1,0,1,2", "-1:2,0:-1,2:1/3"])
@pytest.mark.parametrize(
    "options", [{}, {"family": "strict"}, {"family": "meander", "start": 1}, {"max_height": 3}], ids=str
)
def test_one_state_is_a_case_of_the_machine(steps, options):
    """A pattern that never matches takes the same walks off the route of the Wiener-Hopf factors."""
    for statistic in ("count", "area"):
        general = Walks(steps, avoid="^.^", **options).equation(statistic)
        assert general == Walks(steps, **options).equation(statistic)


@pytest.mark.parametrize("steps", ["schroeder", "(1,1),(2,-1):2", "(1,2),(2,1),(1,-1)"])
def test_the_methods_agree_on_long_steps(steps):
    found = {Walks(steps).equation(method=method) for method in ("paper", "groebner", "newton")}
    assert len(found) == 1


@pytest.mark.parametrize("walk", [{"steps": "schroeder"}, {"steps": "U=2,D=-1", "end": 1, "avoid": ["UU"]}])
def test_differential_equations_by_period(walk):
    walks, count = Walks(**walk), 16
    terms = path_oracle.terms(walk, "area", walks.period * count)[walks.residue :: walks.period]
    derivative, total = series(terms), fmpq_poly([])
    found = walks.differential_equation("area", by_period=True)
    for coefficient in found.coefficients:
        total, derivative = total + coefficient.dense() * derivative, derivative.derivative()
    assert any(terms) and not total.truncate(count - found.order)


@pytest.mark.parametrize("steps, order", [("-2,-1,1,2", 2), ("-1,0:2,1", 1)])
def test_a_recurrence_of_bridges_has_its_first_term(steps, order):
    recurrence = Walks(steps, family="bridge").recurrence()
    assert recurrence.order == order and recurrence.coefficients[0].terms


def test_far_terms_and_closed_forms():
    schroeder = [0, 1, 11, 85, 583]
    closed = Walks("schroeder").closed_form("area", by_period=True)
    assert sympy.series(closed, t, 0, 5).removeO() == sum(a * t**n for n, a in enumerate(schroeder))
    peakless = [1, 1]  # by the first return; A004148
    for n in range(2, 401):
        peakless.append(peakless[-1] + sum(peakless[k] * peakless[n - 2 - k] for k in range(1, n - 1)))
    assert Walks("motzkin", avoid="UD").term(400) == peakless[400]


@pytest.mark.parametrize(
    "walk, statistic, error, message",
    [
        ({"steps": "dyck"}, "height", UnsupportedError, "without a cap"),
        ({"steps": "dyck", "avoid": "U{100}"}, "count", LimitError, "degree 99"),
        ({"steps": "(1,20),(2,-21)"}, "count", LimitError, "gdw terms"),
        ({"steps": "motzkin", "avoid": "@5000 H"}, "count", LimitError, "heights"),
    ],
    ids=str,
)
def test_what_is_out_of_reach_is_refused(walk, statistic, error, message):
    with pytest.raises(error, match=message):
        Walks(**walk).equation(statistic)


def test_the_predictions_bound_the_degree():
    for walk, statistic in map(small_question, range(30)):
        problem = Walks(**walk).problem
        measure = problem.statistic(statistic)
        found, predicted = equations.equation(problem, measure), size.predict(problem, measure)
        assert found.degree <= predicted.degree and found.coefficient_degree <= 4 * predicted.t_degree


def test_conditions_that_another_conjugate_cannot_meet():
    """The algebra is a product of two fields. The conditions conflict in one, and give 3 in the other."""
    kernel = PlainKernel.of(StepSet.parse("-1,1"))
    ring = splitting(kernel.base, (kernel, kernel), True).ring
    a, b = map(ring.monomial, ring.codes)
    apart, together = a - b, a + b + ring.scalar(kernel.base.variables[0])
    assert apart and together and not apart * together
    conditions = linear.Equations(ring)
    x = conditions.unknown()
    for value in (5, 7):
        conditions.require((x - Form.constant(ring.scalar(value))) * apart)
    conditions.require((x - Form.constant(ring.scalar(3))) * together)
    found = conditions.solution()[0].terms[CONSTANT]
    assert not (found - ring.scalar(3)) * together
