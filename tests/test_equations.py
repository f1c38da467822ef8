import math
import random

import pytest
import sympy
from oracle import OEIS, counted, depth, oeis_options, random_problem, satisfies, statistic

from gdw_sage import CheckError, InputError, LimitError, UnsupportedError, Walks, eliminate
from gdw_sage.algebra import equations, newton, size
from gdw_sage.archive.subsets import subsets
from gdw_sage.model.statistics import AREA
from gdw_sage.model.steps import StepSet

t, X = sympy.symbols("t X")

# Bu and Zeilberger, arXiv:2305.09030, and for {-2,1} the project's specification.
AREA_EQUATIONS = [
    ("-1,1", "excursion", t**2 - (4 * t**2 - 1) * (2 * t**2 - 1) * X + t**2 * (4 * t**2 - 1) ** 2 * X**2),
    (
        "-1..1",
        "excursion",
        t**2 - (3 * t - 1) * (t + 1) * (t**2 + 2 * t - 1) * X + t**2 * (3 * t - 1) ** 2 * (t + 1) ** 2 * X**2,
    ),
    (
        "-2..2",
        "excursion",
        t**2 * (775 * t**4 - 1460 * t**3 + 1006 * t**2 - 264 * t + 24)
        + (t - 1)
        * (5 * t - 1)
        * (425 * t**6 - 1520 * t**5 + 1527 * t**4 - 68 * t**3 - 282 * t**2 + 88 * t - 8)
        * X
        - t
        * (150 * t**5 + 540 * t**4 - 889 * t**3 - 240 * t**2 + 228 * t - 32)
        * ((t - 1) * (5 * t - 1) * X) ** 2
        - 2 * t**2 * (5 * t + 4) * (5 * t**3 - t**2 - 17 * t + 4) * ((t - 1) * (5 * t - 1) * X) ** 3
        + t**4 * (5 * t + 4) ** 2 * ((t - 1) * (5 * t - 1) * X) ** 4,
    ),
    ("-1,1", "strict", (4 * t**2 - 1) * X + t**2),
    ("-1..1", "strict", (3 * t**2 + 2 * t - 1) * X + t**2),
    (
        "-2,1",
        "excursion",
        27 * t**3
        + (81 * t**3 - 9) * X
        + 9 * t**3 * (27 * t**3 - 4) * X**2
        + t**3 * (27 * t**3 - 4) ** 2 * X**3,
    ),
]
PAPER_AREAS = """0 0 3 18 113 636 3487 18656 98429 514012 2664690 13737758 70522801 360806214 1840913908
9371761174 47621259557 241601881822 1224111502194 6195045902854 31321134873744 158217553824544
798622703316154 4028438371631942 20308239308212037 102323623873153810 515313296262175206
2594054240062008690 13053194513626873348 65659889953142043376"""


def in_sympy(polynomial):
    return sympy.sympify(str(polynomial))


def degree(polynomial):
    return polynomial.degrees()[1]


def assert_right(steps, power=0, method="auto", **options):
    """The equation holds against the oracle as deep as it has coefficients, and Sage finds it irreducible."""
    walks = Walks(steps, **options)
    equation = walks.equation(statistic(power), method=method)
    count = depth(equation, counted(steps, 25, power, **options))
    assert satisfies(equation, counted(steps, count, power, **options))
    assert [exponent for _, exponent in equation.factor()] == [1]
    assert math.gcd(*(int(str(c)) for c in equation.coefficients())) == 1
    predicted = size.predict(walks.problem, AREA.to(power))
    assert degree(equation) <= predicted.degree
    assert equation.degrees()[0] <= 2 * predicted.t_degree
    return equation


@pytest.mark.parametrize(("steps", "whole", "factor"), [("-2..2", 5, 4), ("-3..3", 14, 8), ("-4..4", 41, 16)])
def test_the_papers_degrees(steps, whole, factor):
    eliminant, equation = Walks(steps).eliminant(), Walks(steps).equation()
    assert (degree(eliminant), degree(equation)) == (whole, factor)
    assert equation.divides(eliminant)
    assert equation.parent().variable_names() == ("t", "X")


@pytest.mark.parametrize(("steps", "family", "expected"), AREA_EQUATIONS, ids=range(6))
def test_published_area_equations(steps, family, expected):
    assert in_sympy(Walks(steps, family=family).equation("area")) == expected.expand()


def test_the_papers_thirty_areas():
    assert Walks("-2..2").terms(30, "area") == [int(word) for word in PAPER_AREAS.split()]


@pytest.mark.parametrize("entry", OEIS, ids=lambda entry: entry["id"])
def test_published_sequences_satisfy_our_equations(entry):
    steps, options = oeis_options(entry)
    equation = Walks(steps, **options).equation(entry["statistic"])
    published = {int(n): int(a) for n, a in entry["terms"].items()}
    published.setdefault(0, int(entry["statistic"] == "count" and entry["family"] != "strict"))
    assert satisfies(equation, [published.get(n, 0) for n in range(max(published) + 1)])
    assert degree(equation) == entry.get("degree", degree(equation))


@pytest.mark.parametrize(
    ("steps", "expected"),
    [
        ([1, 2], X - 1),
        ([-3], X - 1),
        ([0], (t - 1) * X + 1),
        ([-1, 0], (t - 1) * X + 1),
        ([-1000, 1000], t**2 * X**2 - X + 1),
        ([-1, 40], t**41 * X**41 - X + 1),
        ([-300, 1], t**301 * X**301 - X + 1),
    ],
)
def test_degenerate_sets(steps, expected):
    assert in_sympy(Walks(steps).equation()) == expected.expand()


def test_unreachable_ends_give_zero():
    for walks in (Walks([-2, 2], end=1), Walks([-1], end=2), Walks([-1, 1], end=4, max_height=3)):
        assert str(walks.equation()) == str(walks.equation("area")) == "X"


@pytest.mark.parametrize("steps", list(subsets(StepSet.parse("-2..2"))), ids=repr)
@pytest.mark.parametrize("family", ["excursion", "strict"])
def test_all_methods_agree_on_counts(steps, family):
    walks = Walks(steps, family=family)
    for ask in (walks.equation, walks.eliminant):
        assert ask(method="groebner") == ask(method="newton") == ask(method="paper")


@pytest.mark.parametrize(
    "steps", ["-3..3", "-4..4", "-4,-1,3", "-5,2", "-3:2,-1:1/3,2:-5", "-2:3,-1,1,2:3", "-3,1,3:7"]
)
def test_groebner_and_newton_agree(steps):
    for ask in (Walks(steps).equation, Walks(steps).eliminant):
        assert ask(method="groebner") == ask(method="newton")


@pytest.mark.parametrize(
    ("walks", "name"),
    [
        *(
            (Walks(s, family=f), k)
            for s in ("-1,1", "-1..1")
            for f in ("excursion", "strict")
            for k in ("area", "area2")
        ),
        (Walks("-2,1"), "area"),
        (Walks("-2,1"), "area2"),
        (Walks("-3,3"), "area"),
        (Walks("-2,2", start=1, end=1), "count"),
        (Walks("-1:2,1:1/3", start=1), "area"),
        (Walks("-1,1", family="strict", start=1, end=2), "area"),
        (Walks("-1,1", family="strict", end=1), "area2"),
        (Walks("-1:a,0:b,1:c"), "count"),
        (Walks("0,1"), "area"),
    ],
    ids=str,
)
def test_both_routes_agree_on_areas(walks, name):
    assert (
        len({walks.equation(name, method=method) for method in ("paper", "groebner", "newton", "auto")}) == 1
    )


def test_reflection():
    assert Walks([-3, 2]).equation() == Walks([-2, 3]).equation()
    assert Walks([-3, 2]).equation("area") == Walks([-2, 3]).equation("area")
    assert Walks([-2, 1], family="meander").equation() != Walks([-1, 2], family="meander").equation()


@pytest.mark.parametrize("seed", range(20))
def test_random_counts(seed):
    source = random.Random(seed)
    steps = {-source.randint(1, 4), source.randint(1, 4), *source.sample(range(-4, 5), 3)}
    assert_right(sorted(steps), family=source.choice(["excursion", "strict"]))


@pytest.mark.parametrize("seed", range(120))
def test_random_mixtures_of_all_options(seed):
    source = random.Random(seed)
    steps, power, options = random_problem(source)
    assert_right(steps, power, source.choice(["auto", "groebner", "newton"]), **options)


@pytest.mark.parametrize(
    ("steps", "power", "options"),
    [
        ([-3, -2, 1, 3], 1, {}),
        ([-3, 2], 2, {}),
        ([-1, 1], 7, {}),
        ([-2, -1, 1, 2], 3, {"family": "strict"}),
        (list(range(-3, 4)), 1, {"family": "meander"}),
        (list(range(-5, 6)), 0, {}),
        ([-2, -1, 0, 1, 2], 0, {"max_height": 40}),
        # P is a polynomial in u + 2/u, or a cube: the algebra is not a field, and Δ has repeated roots.
        ({-2: 4, -1: 2, 1: 1, 2: 1}, 1, {}),
        ({-3: 1, -1: 3, 1: 3, 3: 1}, 1, {}),
        ({-2: 1, 1: 2, 4: 1}, 1, {}),
        ({-1: 1, 0: 3, 1: 3, 2: 1}, 2, {"family": "meander"}),
    ],
    ids=str,
)
def test_harder_cases(steps, power, options):
    assert_right(steps, power, **options)


@pytest.mark.parametrize(
    ("steps", "name", "options"),
    [
        ("-1:a,0:b,1:c", "area2", {}),
        ("-2:a,-1:b,0:c,1:d,2:e", "count", {}),
        ("-2:a,-1:b,0:c,1:b,2:a", "area", {}),
        ("-3:a,1:b,2:c", "count", {"family": "strict"}),
        ("-2:a,1:b,2:c", "area", {}),
        ("-2:a,1:1-a", "area", {"family": "strict"}),
        ("-1:a*b,0:a,2:a+b", "count", {"family": "meander", "start": 1}),
        ("-1:a,0:b,2:c", "count", {"family": "bridge"}),
        ("-2:a,-1,0:b,1:c,2", "area", {"max_height": 4}),
        ("-1:a,1,2", "area", {"start": 1, "end": 2}),
    ],
)
def test_numbers_in_a_symbolic_equation_give_a_multiple(steps, name, options):
    walks = Walks(steps, **options)
    symbolic = walks.equation(name)
    for numbers in ([2, 3, 5, 7, 11], [2, 2, 2, 2, 2]):
        values = dict(zip(symbolic.parent().variable_names()[2:], numbers))
        weights = {s: sympy.sympify(str(w)).subs(values) for s, w in walks.weights.items()}
        numeric = Walks(weights, **options).equation(name)
        special = symbolic(*numeric.parent().gens(), *values.values())
        assert special != 0
        assert numeric.divides(special)


def test_weighted_motzkin():
    a, b, c = sympy.symbols("a b c")
    assert in_sympy(Walks("-1:a,0:b,1:c").equation()) == (a * c * t**2 * X**2 + (b * t - 1) * X + 1).expand()


@pytest.mark.parametrize(
    ("steps", "power", "options"),
    [
        ([-1, 1], 0, {}),
        ([-1, 0, 1], 2, {}),
        ([-1, 1], 1, {"family": "strict"}),
        ([-1, 1], 1, {"family": "meander"}),
        ([-1, 0, 1], 0, {"family": "bridge"}),
        ({-1: -2, 0: 3, 1: 5}, 0, {"end": 2}),
        ({-1: sympy.Symbol("a"), 0: 1, 1: sympy.Symbol("b")}, 1, {}),
    ],
    ids=str,
)
def test_closed_forms_are_on_the_right_branch(steps, power, options):
    values = {sympy.Symbol("a"): -2, sympy.Symbol("b"): 3}
    form = Walks(steps, **options).closed_form(statistic(power)).subs(values)
    numbers = {s: sympy.S(w).subs(values) for s, w in steps.items()} if isinstance(steps, dict) else steps
    point = sympy.Rational(1, 1000)
    expected = sum(a * point**n for n, a in enumerate(counted(numbers, 14, power, **options)))
    assert abs(form.subs(t, point) - expected).evalf(60) < 1e-25


def test_a_wrong_equation_is_never_returned(monkeypatch):
    right = newton.product_polynomial
    monkeypatch.setattr(
        newton, "product_polynomial", lambda *a: [c + (i == 3) for i, c in enumerate(right(*a))]
    )
    monkeypatch.setattr(equations, "_product_polynomial", equations._product_polynomial.__wrapped__)
    monkeypatch.setattr(equations, "_irreducible_factors", equations._irreducible_factors.__wrapped__)
    with pytest.raises(CheckError):
        Walks([-3, 1, 2]).equation(method="newton")


def test_refusals():
    with pytest.raises(LimitError, match="352,716"):
        Walks([-11, 10]).equation()
    with pytest.raises(LimitError, match="degree 16, over the limit of 15"):
        Walks("-4..4").equation(max_degree=15)
    with pytest.raises(LimitError, match="max-size"):
        Walks([-5, -2, 1, 5]).equation("area")
    for walks in (Walks([-99999, 100000]), Walks("-1000..1000"), Walks([-1, 1], max_height=10**6)):
        with pytest.raises(LimitError):
            walks.equation()
    with pytest.raises(UnsupportedError, match="degree 3"):
        Walks([-2, 1]).closed_form()
    with pytest.raises(InputError, match="did you mean groebner"):
        Walks([-1, 1]).equation(method="grobner")


def test_singular_works_after_a_timeout():
    with pytest.raises(LimitError, match="time limit"):
        Walks("-4..4").equation(method="paper", timeout=0.5)
    assert degree(Walks("-2..2").equation(method="paper")) == 4


def test_the_papers_opening_example(sage):
    expected = sympy.Poly(
        [
            1,
            6,
            4 * t + 3,
            18 * t - 21,
            6 * t**2 - 8,
            18 * t**2 - 44 * t - 9,
            4 * t**3 + 9 * t**2 + 20 * t + 60,
            6 * t**3 + 29 * t**2 + 96 * t + 43,
            t**4 + 30 * t**3 + 16 * t**2 - 14 * t - 24,
            52 * t**3 + 177 * t**2 + 232 * t + 50,
            18 * t**4 - 12 * t**3 + 89 * t**2 + 242 * t + 149,
            54 * t**3 + 12 * t**2 - 150 * t - 105,
            81 * t**4 + 378 * t**3 + 612 * t**2 + 396 * t + 99,
        ],
        X,
    )

    def system(x, y, z, t):
        return [x - y**2 - z**2 - 1, y - x**2 - 3 * z**2 - t, z - x * y * z - t - 1]

    ring = sage.PolynomialRing(sage.QQ, "X,Y,Z,t")
    in_ring = eliminate(system(*ring.gens()), [ring.gen(0), ring.gen(3)])
    assert in_ring.parent() is ring
    from_text = eliminate(["X = Y^2 + Z^2 + 1", "Y = X^2 + 3*Z^2 + t", "Z = X*Y*Z + t + 1"], "X")
    from_sympy = eliminate([sympy.Eq(e, 0) for e in system(*sympy.symbols("X Y Z t"))], X)
    for found in (in_ring, from_text, from_sympy):
        assert in_sympy(found) == expected.as_expr().expand()


def test_eliminate_says_why_it_has_no_answer():
    assert str(eliminate(["x = t^2", "y = t^3"], ["x", "y"])) == "x^3 - y^2"
    for system, keep, message in [
        (["x + y"], "x", "no equation"),
        (["x - z", "y - z", "z^2 - 2"], "x y", "several"),
        (["x + y"], "w", "cannot keep"),
        ([sympy.sin(X)], "X", "not a polynomial"),
        (["exec('1')"], "X", "cannot read"),
    ]:
        with pytest.raises(InputError, match=message):
            eliminate(system, keep)
    with pytest.raises(LimitError, match="exponent"):
        eliminate(["x - y^70000", "y - z", "z - t"], "x")
