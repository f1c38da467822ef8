"""The paper's system, its elimination and its procedures, for steps of any length."""

import path_oracle
import pytest
import sympy

from gdw_sage import InputError, UnsupportedError, Walks, maple, to_sympy

t, q, X = sympy.symbols("t q X")
SCHROEDER = "{[1,1],[1,-1],[2,0]}"


@pytest.mark.parametrize(
    "walk",
    [
        {"steps": "schroeder"},
        {"steps": "U=(1,2),u=(2,1),D=(1,-2),d=(2,-1)"},
        {"steps": "U=(2,1):2,D=(1,-2):1/2,H=(1,0),K=(2,0):-3", "start": 1, "end": 1},
        {"steps": "U=(2,2),D=(0,-1),H=(1,0)", "family": "strict", "end": 1},
        {"steps": "U=1,R=0,B=0,D=-1", "family": "strict", "start": 2, "end": 1},
        {"steps": "E=(1,0),N=(0,1)", "slope": "2/3"},
    ],
    ids=str,
)
def test_counted_areas_solve_the_q_system(walk):
    count, r = 7, sympy.Symbol("r", positive=True)  # q = r^2

    def counted(unknown):
        letter, a, b = unknown.func.__name__
        ends = {"family": "strict" if letter == "g" else "excursion", "start": int(a), "end": int(b)}
        rows = enumerate(path_oracle.rows(walk | ends, "trapezoids", count))
        return sum(
            w * unknown.args[0] ** n * r ** int(2 * area) for n, row in rows for area, w in row.items()
        )

    equations, unknowns = Walks(**walk).system(q=True)
    values = {unknown: counted(unknown) for unknown in unknowns}
    assert all(values.values())
    for equation in equations:
        residual = sympy.Poly(sympy.sympify(equation.xreplace(values)).xreplace({q: r**2}), t, r)
        assert all(c == 0 or n >= count for (n, _), c in residual.terms())


@pytest.mark.parametrize(
    ("walk", "statistic"),
    [
        ({"steps": "schroeder"}, "count"),
        ({"steps": "schroeder"}, "area2"),
        ({"steps": "U=(2,1),D=(1,-1):2,H=(3,0)", "end": 1}, "area"),
        ({"steps": "U=(2,2),D=(1,-2)", "family": "strict", "start": 2}, "trapezoids"),
        ({"steps": "U=(2,2),D=(1,-2)", "start": 1, "end": 1}, "area"),
        ({"steps": "U=(1,2),D=(0,-1)"}, "count"),
        ({"steps": "U=(1,1),D=(0,-1),H=(1,0)"}, "area"),
        ({"steps": "U=(1,1),V=(2,1),D=(1,-2)"}, "count"),
    ],
    ids=str,
)
def test_the_method_paper_is_a_second_witness(walk, statistic):
    count, walks = 30, Walks(**walk)
    equation = walks.equation(statistic, method="paper")
    assert equation == walks.equation(statistic)
    series, total = sympy.Poly(path_oracle.terms(walk, statistic, count)[::-1], t), sympy.Poly(0, t)
    for coefficient in sympy.Poly(to_sympy(equation), X).all_coeffs():
        total = (total * series + sympy.Poly(coefficient, t)).rem(sympy.Poly(t**count))
    assert series
    assert not total


def test_the_procedures_take_pairs_and_names():
    x, (f00, g00, E, N) = sympy.IndexedBase("x"), sympy.symbols("f00 g00 E N")
    assert maple.MakeEqF("f", "g", "x", 0, 0, SCHROEDER) == f00 - 1 - x[2, 0] * f00 - g00 * f00
    assert maple.MakeEqG("f", "g", "x", 0, 0, "N=1,E=(2,-1)") == g00 - x[N] * x[E] * f00
    assert maple.MakeSysT("f", "g", t, SCHROEDER)[0] == [f00 - 1 - t**2 * f00 - g00 * f00, g00 - t**2 * f00]
    F, G = sympy.symbols("f00 g00", cls=sympy.Function)
    assert maple.qMakeEqGt("f", "g", t, q, 0, 0, [(2, 1), (1, -1)]) == G(t) - sympy.sqrt(q) ** 3 * t**3 * F(
        q * t
    )
    assert maple.EqGFt(SCHROEDER, X, t) == t**2 * X**2 + (t**2 - 1) * X + 1  # A006318, in t^2
    assert maple.qEqGFtS(SCHROEDER, X, t) == (t**4 - 6 * t**2 + 1) * X - t**2 - t**4  # A002315


def test_what_the_system_cannot_say_is_refused():
    with pytest.raises(UnsupportedError, match="avoid is refused"):
        Walks("dyck", avoid="UDU").equation(method="paper")
    with pytest.raises(UnsupportedError, match="not peaks"):
        Walks("dyck").equation("peaks", method="paper")
    with pytest.raises(InputError, match="infinitely many"):
        maple.MakeSysT("f", "g", t, [(0, 1), (0, -1)])
