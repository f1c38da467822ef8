"""The procedures of the paper's Maple package, under their names and with their argument order.

Variables are names, as text or as SymPy or Sage symbols; the results are SymPy expressions, each
meaning `= 0`. S is a set of steps in any form that `Walks` takes.

>>> qEqGFtS({1, -1}, "X", "t")
X*(4*t**2 - 1) + t**2
"""

import re
from typing import Any

import sympy

from gdw_sage.algebra import equations
from gdw_sage.display import symbolic
from gdw_sage.errors import InputError, quoted
from gdw_sage.model import limits, rules
from gdw_sage.model.names import NAME
from gdw_sage.model.numbers import bounded
from gdw_sage.model.problem import Problem
from gdw_sage.model.statistics import AREA
from gdw_sage.model.steps import Step, StepSet


def _name(variable: Any) -> str:
    if not re.fullmatch(NAME, str(variable)):
        raise InputError(f"{quoted(variable)} is not the name of a variable")
    return str(variable)


def _symbol(variable: Any) -> Any:
    return variable if isinstance(variable, sympy.Symbol) else sympy.Symbol(_name(variable))


def _steps(S: Any, *variables: Any) -> StepSet:
    """Read steps whose weights use none of the caller's variables."""
    steps = StepSet.parse(S)
    for name in steps.symbols:
        if name in map(str, variables):
            raise InputError(f"the name {name} is both a variable and a weight; give one of them another")
    return steps


def _one_equation(letter: str, f: Any, g: Any, t: Any, q: Any, a: Any, b: Any, S: Any) -> Any:
    """Without q, `t` is the paper's x, and x[s] marks the step s."""
    steps = _steps(S, t, q)
    unknown = rules.Unknown(letter, bounded(a, "a", 0, limits.HEIGHT), bounded(b, "b", 0, limits.HEIGHT))

    def step(s: Step) -> Any:
        marker = sympy.IndexedBase(_name(t))[steps.label(s)] if q is None else _symbol(t) ** s.length
        return marker * symbolic.expression(s.weight)

    notation = symbolic.Notation(step, None if q is None else _symbol(q), _symbol(t), _name(f), _name(g))
    unused = letter == "g" and unknown.start and unknown.end  # the paper declares these to be 0
    return notation.unknown(unknown) - notation.right_side([] if unused else rules.rule(unknown, steps))


def _equation(family: str, power: int, S: Any, X: Any, t: Any) -> Any:
    coefficients = equations.equation(Problem.read(_steps(S, X, t), family), AREA.to(power)).coefficients
    return sympy.Add(
        *(
            c._sympy_().xreplace({symbolic.T: _symbol(t)}) * _symbol(X) ** i
            for i, c in enumerate(coefficients)
        )
    )


def MakeEqF(f: Any, g: Any, x: Any, a: Any, b: Any, S: Any) -> Any:
    """Return the equation of f[a,b], with x[s] marking each step s."""
    return _one_equation("f", f, g, x, None, a, b, S)


def MakeEqG(f: Any, g: Any, x: Any, a: Any, b: Any, S: Any) -> Any:
    """Return the equation of g[a,b], with x[s] marking each step s."""
    return _one_equation("g", f, g, x, None, a, b, S)


def qMakeEqF(f: Any, g: Any, t: Any, q: Any, a: Any, b: Any, S: Any) -> Any:
    """Return the functional equation of f[a,b](t), with q marking the area."""
    return _one_equation("f", f, g, t, q, a, b, S)


def qMakeEqGt(f: Any, g: Any, t: Any, q: Any, a: Any, b: Any, S: Any) -> Any:
    """Return the functional equation of g[a,b](t), with q marking the area."""
    return _one_equation("g", f, g, t, q, a, b, S)


def MakeSysT(f: Any, g: Any, t: Any, S: Any) -> symbolic.System:
    """Return the equations and the quantities in them; Maple's [1] and [2] are [0] and [1] here."""
    return symbolic.system(Problem.read(_steps(S, t)), None, _symbol(t), _name(f), _name(g))


def qMakeSysT(f: Any, g: Any, t: Any, q: Any, S: Any) -> symbolic.System:
    """Return the functional equations and the quantities in them."""
    return symbolic.system(Problem.read(_steps(S, t, q)), _symbol(q), _symbol(t), _name(f), _name(g))


def EqGFt(S: Any, X: Any, t: Any) -> Any:
    """Return the irreducible equation for the number of walks."""
    return _equation("excursion", 0, S, X, t)


def EqGFtS(S: Any, X: Any, t: Any) -> Any:
    """Return the irreducible equation for the number of strict walks."""
    return _equation("strict", 0, S, X, t)


def qEqGFt(S: Any, X: Any, t: Any) -> Any:
    """Return the irreducible equation for the sum of the areas."""
    return _equation("excursion", 1, S, X, t)


def qEqGFtS(S: Any, X: Any, t: Any) -> Any:
    """Return the irreducible equation for the sum of the areas of strict walks."""
    return _equation("strict", 1, S, X, t)
