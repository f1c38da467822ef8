"""The procedures of the paper's Maple package, under their names and with their argument order.

Variables are names, as text or as SymPy or Sage symbols; the results are SymPy expressions, each
meaning `= 0`. S is a set of steps in any form that `Walks` takes, such as the paper's pairs
{[1,1],[1,-1],[2,0]}.

>>> qEqGFtS({1, -1}, "X", "t")
X*(4*t**2 - 1) + t**2
"""

import re
from typing import Any

import sympy

from gdw_sage.algebra import equations
from gdw_sage.display import symbolic
from gdw_sage.errors import InputError, quoted
from gdw_sage.machine import require_finite
from gdw_sage.model import limits, rules
from gdw_sage.model.names import NAME
from gdw_sage.model.numbers import bounded
from gdw_sage.model.problem import Problem
from gdw_sage.model.statistics import AREA
from gdw_sage.model.steps import Step, StepSet


def _name(variable: object) -> str:
    if not re.fullmatch(NAME, str(variable)):
        raise InputError(f"{quoted(variable)} is not the name of a variable")
    return str(variable)


def _symbol(variable: object) -> Any:
    return variable if isinstance(variable, sympy.Symbol) else sympy.Symbol(_name(variable))


def _steps(S: object, *variables: object) -> StepSet:
    """Read steps whose weights use none of the caller's variables."""
    steps = StepSet.parse(S)
    for name in steps.symbols:
        if name in map(str, variables):
            raise InputError(f"the name {name} is both a variable and a weight; give one of them another")
    return steps


def _problem(S: object, *variables: object, family: str = "excursion") -> Problem:
    problem = Problem.read(_steps(S, *variables), family)
    require_finite(problem)
    return problem


def _one_equation(
    letter: str, f: object, g: object, t: object, q: object, a: object, b: object, S: object
) -> Any:
    """Without q, `t` is the paper's x, and x[s] marks the step s: its rise, its name or its pair."""
    steps = _steps(S, t, q)
    unknown = rules.Unknown(letter, bounded(a, "a", 0, limits.HEIGHT), bounded(b, "b", 0, limits.HEIGHT))

    def step(s: Step) -> Any:
        index = sympy.Symbol(s.name) if s.name else steps.label(s)
        marker = sympy.IndexedBase(_name(t))[index] if q is None else _symbol(t) ** s.length
        return marker * symbolic.expression(s.weight)

    notation = symbolic.Notation(step, None if q is None else _symbol(q), _symbol(t), _name(f), _name(g))
    unused = letter == "g" and unknown.start and unknown.end  # the paper declares these to be 0
    return notation.unknown(unknown) - notation.right_side([] if unused else rules.rule(unknown, steps))


def _equation(family: str, power: int, S: object, X: object, t: object) -> Any:
    coefficients = equations.equation(_problem(S, X, t, family=family), AREA.to(power)).coefficients
    return sympy.Add(
        *(
            c._sympy_().xreplace({symbolic.T: _symbol(t)}) * _symbol(X) ** i
            for i, c in enumerate(coefficients)
        )
    )


def MakeEqF(f: object, g: object, x: object, a: object, b: object, S: object) -> Any:
    """Return the equation of f[a,b], with x[s] marking each step s."""
    return _one_equation("f", f, g, x, None, a, b, S)


def MakeEqG(f: object, g: object, x: object, a: object, b: object, S: object) -> Any:
    """Return the equation of g[a,b], with x[s] marking each step s."""
    return _one_equation("g", f, g, x, None, a, b, S)


def qMakeEqF(f: object, g: object, t: object, q: object, a: object, b: object, S: object) -> Any:
    """Return the functional equation of f[a,b](t), with q marking the area."""
    return _one_equation("f", f, g, t, q, a, b, S)


def qMakeEqGt(f: object, g: object, t: object, q: object, a: object, b: object, S: object) -> Any:
    """Return the functional equation of g[a,b](t), with q marking the area."""
    return _one_equation("g", f, g, t, q, a, b, S)


def MakeSysT(f: object, g: object, t: object, S: object) -> symbolic.System:
    """Return the equations and the quantities in them; Maple's [1] and [2] are [0] and [1] here."""
    return symbolic.system(_problem(S, t), None, _symbol(t), _name(f), _name(g))


def qMakeSysT(f: object, g: object, t: object, q: object, S: object) -> symbolic.System:
    """Return the functional equations and the quantities in them."""
    return symbolic.system(_problem(S, t, q), _symbol(q), _symbol(t), _name(f), _name(g))


def EqGFt(S: object, X: object, t: object) -> Any:
    """Return the irreducible equation for the number of walks."""
    return _equation("excursion", 0, S, X, t)


def EqGFtS(S: object, X: object, t: object) -> Any:
    """Return the irreducible equation for the number of strict walks."""
    return _equation("strict", 0, S, X, t)


def qEqGFt(S: object, X: object, t: object) -> Any:
    """Return the irreducible equation for the sum of the areas."""
    return _equation("excursion", 1, S, X, t)


def qEqGFtS(S: object, X: object, t: object) -> Any:
    """Return the irreducible equation for the sum of the areas of strict walks."""
    return _equation("strict", 1, S, X, t)
