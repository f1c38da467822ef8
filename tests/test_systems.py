from collections import Counter

import pytest
import sympy
from oracle import counted, enumerate_walks, series

from gdw_sage import Walks, eliminate, maple
from gdw_sage.algebra import moments
from gdw_sage.algebra.series import plain_series
from gdw_sage.arithmetic import polynomials
from gdw_sage.arithmetic.quotient import cancel
from gdw_sage.model import rules

t, q, X = sympy.symbols("t q X")
NAMES = "f00 f01 f10 f11 g00 g01 g10"


def test_the_papers_seven_equations():
    f00, f01, f10, f11, g00, g01, g10 = unknowns = sympy.symbols(NAMES)
    expected = {
        f00 - (f00 * g00 + 1),
        f01 - f00 * g01,
        f10 - g10 * f00,
        f11 - (f01 * g10 + f00),
        g00 - (t**2 * f00 + t**2 * f01 + t**2 * f10 + t**2 * f11),
        g01 - (t * f00 + t * f10),
        g10 - (t * f00 + t * f01),
    }
    for system in (Walks("±1,±2").system(), maple.MakeSysT("f", "g", t, {1, 2, -1, -2})):
        assert (set(system[0]), system[1]) == (expected, list(unknowns))


def test_the_papers_seven_functional_equations():
    f00, f01, f10, f11, g00, g01, g10 = sympy.symbols(NAMES, cls=sympy.Function)
    root, s = sympy.sqrt(q), q * t
    expected = {
        f01(t) - f00(t) * g01(t),
        f10(t) - g10(t) * f00(t),
        f11(t) - f01(t) * g10(t) - f00(s),
        g01(t) - t * root * f00(s) - t * q * f10(s),
        g10(t) - t * q * f01(s) - t * root * f00(s),
        f00(t) - f00(t) * g00(t) - f00(t) * t - 1,
        g00(t) - t**2 * root**3 * f01(s) - t**2 * q * f00(s) - t**2 * q**2 * f11(s) - t**2 * root**3 * f10(s),
    }
    featured = {f(x) for f in (f00, f01, f10, f11) for x in (t, s)} | {g00(t), g01(t), g10(t)}
    for equations, unknowns in (Walks("-2..2").system(q=True), maple.qMakeSysT("f", "g", t, q, "-2..2")):
        assert (set(equations), set(unknowns)) == (expected, featured)


@pytest.mark.parametrize("steps", [[-1, 0, 1], [-2, -1, 1, 2], {-2: 3, 0: 2, 3: 5}], ids=str)
def test_enumerated_areas_solve_the_q_system(steps):
    """The system fixes its solution term by term, so the brute-force distribution is that solution."""
    length, r = 6, sympy.Symbol("r", positive=True)  # q = r^2

    def enumerated(unknown):
        letter, a, b = unknown.func.__name__
        options = {"family": "strict" if letter == "g" else "excursion", "start": int(a), "end": int(b)}
        law = Counter()
        for n in range(length):
            for _, weight, area in enumerate_walks(steps, n, **options):
                law[n, 2 * area + int(a) - int(b)] += weight
        return sum(w * unknown.args[0] ** n * r**half_units for (n, half_units), w in law.items())

    equations, unknowns = Walks(steps).system(q=True)
    values = {unknown: enumerated(unknown) for unknown in unknowns}
    for equation in equations:
        residual = sympy.Poly(equation.xreplace(values).xreplace({q: r**2}), t, r)
        assert all(c == 0 or n >= length for (n, _), c in residual.terms())


@pytest.mark.parametrize("steps", ["-2,-1,1,2", "-3..3", "-3,-1,0,2", "-2:3,0:2,1,3:1/2"])
@pytest.mark.parametrize("all_conjugates", [False, True])
def test_the_reduced_ideal_solves_the_papers_system(steps, all_conjugates):
    problem = Walks(steps).problem
    series = plain_series(problem, 0, all_conjugates)
    (algebra,) = series.algebra.parts
    ring, kernel = algebra.ring, algebra.kernel
    z, one = series.variables.z, ring.scalar(1)
    reciprocal = algebra.H_reciprocal(0)
    E = reciprocal * (-z * kernel.reciprocal)

    def down(a):  # [v^a] 1/Ĝ(v)
        return moments.coefficient([one], algebra.G[::-1], 1, a, one)

    def up(b):  # [u^b] 1/Ĥ(u)
        return moments.coefficient([algebra.H[0]], algebra.H, 1, b, reciprocal)

    def value(unknown):
        letter, a, b = unknown
        if letter == "f":  # cut the walk at its lowest point
            return sum((down(a - k) * E * up(b - k) for k in range(min(a, b) + 1)), ring.scalar(0))
        if a or b:
            return down(a) if a else up(b)
        return ring.scalar(kernel.base.variables[0], z) - algebra.H[0] * ring.scalar(
            1, -z * kernel.reciprocal
        )

    for unknown, terms in rules.system(rules.target(problem), problem.steps).items():
        residual = value(unknown)
        assert residual
        for term in terms:
            product = one
            for step in term.steps:
                product *= ring.scalar(kernel.base.constant(step.weight), z)
            for factor in term.level + term.raised:
                product *= value(factor)
            residual -= product
        assert not cancel([residual])[0]


def test_the_moment_recursion_works_over_the_rationals():
    """At t = 10/101 the kernel of Dyck paths splits over Q as (u - 1/10)(u - 10)."""
    small, large, z = sympy.Rational(1, 10), sympy.Integer(10), sympy.Rational(101, 10)
    one = sympy.Integer(1)
    factors = moments.Factors([-small, one], [-large, one], lambda: [1 / (small - large)], -z)
    assert polynomials.multiply(factors.G, factors.H) == [1, -z, 1]
    for power, numerator in enumerate(moments.numerators(factors, 3)):
        expected = sum(a / z**n for n, a in enumerate(counted([-1, 1], 60, power)))
        assert abs(moments.coefficient(numerator, factors.H, 2 * power + 1, 0, -1 / large) - expected) < 1e-25


def test_the_expanded_system_holds_for_counted_series():
    equations, unknowns = Walks([-1, 0, 1]).expanded_system(2)
    assert len(equations) == len(unknowns) == 12
    values = {}
    for name, family in (("f00", "excursion"), ("g00", "strict")):
        m0, m1, m2 = (series(counted([-1, 0, 1], 12, k, family=family)) for k in range(3))
        for i, taylor in enumerate((m0, m1, (m2 - m1) / 2)):
            for j in range(3 - i):
                symbol = sympy.Symbol(name + f"_q{i}" * bool(i) + f"_d{j}" * bool(j))
                values[symbol] = sum(int(c) * t**n for n, c in enumerate(taylor.coeffs()))
                taylor = taylor.derivative()
    assert set(values) == set(unknowns)
    assert all(sympy.rem(equation.xreplace(values).expand(), t**10) == 0 for equation in equations)


def test_a_system_can_be_eliminated():
    assert str(eliminate(Walks([-1, 1]).system().equations, "f00")) == "f00^2*t^2 - f00 + 1"


def test_the_papers_procedure_names():
    x, (f00, f01, f10, f11, g00, g01, g10) = sympy.IndexedBase("x"), sympy.symbols(NAMES)
    assert maple.MakeEqF("f", "g", "x", 1, 1, {1, -1}) == f11 - g10 * f01 - f00
    assert maple.MakeEqF("f", "g", "x", 0, 0, {1, 0, -1}) == f00 - 1 - x[0] * f00 - g00 * f00
    assert maple.MakeEqG("f", "g", "x", 0, 1, {2, 1, -1}) == g01 - x[1] * f00 - x[2] * f10
    assert maple.MakeEqG("f", "g", "x", 1, 1, {1, -1}) == sympy.Symbol("g11")
    F, G = sympy.symbols("F00 G00", cls=sympy.Function)
    assert maple.qMakeEqF("F", "G", t, q, 0, 0, {1, -1}) == F(t) - 1 - G(t) * F(t)
    assert maple.qMakeEqGt("F", "G", t, q, 0, 0, {1, -1}) == G(t) - q * t**2 * F(q * t)
    assert maple.EqGFt({1, -1}, X, t) == t**2 * X**2 - X + 1
    assert maple.EqGFtS({1, -1}, "t", "X") == t**2 - t + X**2
    assert maple.qEqGFt({1, -1}, X, t).coeff(X, 1) == (-(4 * t**2 - 1) * (2 * t**2 - 1)).expand()
    assert maple.qEqGFtS({1, 0, -1}, X, t) == (3 * t**2 + 2 * t - 1) * X + t**2
