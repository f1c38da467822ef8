"""The paper's own route: its system, expanded at q = 1 and handed to Singular's elimination.

It finishes only on small sets. It is the baseline of the benchmark and a second witness.
"""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from flint import fmpq, fmpq_mpoly, fmpz

from gdw_sage.algebra import singular
from gdw_sage.arithmetic.quotient import gcd
from gdw_sage.errors import ComputationError, LimitError, UnsupportedError
from gdw_sage.model import limits, rules
from gdw_sage.model.numbers import rational
from gdw_sage.model.polynomial import Polynomial, rational_ring
from gdw_sage.model.problem import Problem
from gdw_sage.model.rules import Unknown
from gdw_sage.model.statistics import Statistic
from gdw_sage.model.weights import weight_in


@dataclass(frozen=True)
class Expansion:
    """Polynomials that vanish, in the unknowns, t and the symbols.

    f00_q2_d1 is the first derivative in t of the coefficient of (q-1)^2 in f00.
    """

    equations: list[Polynomial]
    unknowns: list[str]


def _name(unknown: Unknown, i: int, j: int = 0) -> str:
    return unknown.name + (f"_q{i}" if i else "") + (f"_d{j}" if j else "")


def _binomial(exponent: Fraction, k: int) -> Any:
    return math.prod((rational(exponent - i) / (i + 1) for i in range(k)), start=fmpq(1))


def expansion(problem: Problem, order: int, limit: int = 10 * limits.PAPER_UNKNOWNS) -> Expansion:
    """Return the coefficients of (q-1)^0, ..., (q-1)^order in the q-system, and their derivatives in t.

    There are as many equations as unknowns.
    """
    system = rules.system(rules.target(problem), problem.steps, limit)
    if len(system) * math.comb(order + 2, 2) > limit:
        raise LimitError(f"the paper's system at order {order} is over the limit of {limit:,} unknowns")
    indices = [(i, j) for i in range(order + 1) for j in range(order + 1 - i)]
    names = [_name(unknown, i, j) for i, j in indices for unknown in system]
    ring = rational_ring(["_e", *names, "t", *problem.steps.symbols])  # _e is q - 1
    variable = dict(zip(ring.names(), ring.gens()))
    e, t = variable["_e"], variable["t"]

    def taylor(unknown: Unknown, raised: bool) -> Any:
        """Return f(t), or f(qt) = sum of (t (q-1))^j f^(j)(t) / j!."""
        return sum(
            variable[_name(unknown, i, j)] * e**i * (e * t) ** j / math.factorial(j)
            for i, j in indices
            if raised or not j
        )

    def differentiate(polynomial: Any) -> Any:
        chain = ((_name(u, i, j), _name(u, i, j + 1)) for i, j in indices if i + j < order for u in system)
        return polynomial.derivative("t") + sum(polynomial.derivative(x) * variable[dx] for x, dx in chain)

    equations = {}
    for unknown, terms in system.items():
        difference = taylor(unknown, False)
        for term in terms:
            factors = [t**step.length * weight_in(ring, step.weight) for step in term.steps]
            factors += [taylor(u, False) for u in term.level] + [taylor(u, True) for u in term.raised]
            difference -= math.prod(
                factors, start=sum(_binomial(term.area, k) * e**k for k in range(order + 1))
            )
        for i in range(order + 1):
            difference, equation = divmod(difference, e)
            for j in range(order + 1 - i):
                equations[_name(unknown, i, j)] = equation
                equation = differentiate(equation)
    dropped = [Polynomial.of(ring.names()[1:], ((x[1:], c) for x, c in equations[n].terms())) for n in names]
    return Expansion(dropped, names)


def annihilator(problem: Problem, statistic: Statistic) -> fmpq_mpoly:
    """Return a polynomial in Q[X, t, symbols] that the series satisfies."""
    if statistic.kind not in ("count", "area", "trapezoids"):
        raise UnsupportedError(f"the method paper knows only counts and areas, not {statistic.kind}")
    unit, power = problem.steps.unit, statistic.power
    if problem.start % unit or (problem.end or 0) % unit:
        unit = 1
    else:
        end = None if problem.end is None else problem.end // unit
        problem = replace(problem, steps=problem.steps.reduced(), start=problem.start // unit, end=end)
    root = rules.target(problem)
    system = expansion(problem, power, limits.PAPER_UNKNOWNS)
    wanted = [_name(root, i) for i in range(power, -1, -1)]
    others = [name for name in reversed(system.unknowns) if name not in wanted]
    kept = ["X", "t", *problem.steps.symbols]
    ring = rational_ring([*others, *wanted, *kept])
    variable = dict(zip(ring.names(), ring.gens()))
    # Our area is the paper's plus (b - a)/2, and (q d/dq)^k is the sum of S(k,i) (d/dq)^i at q = 1.
    half = Fraction(root.end - root.start if statistic.kind == "area" else 0, 2)
    moment = unit**power * sum(
        fmpz.stirling_s2(power, i) * math.factorial(i) * _binomial(half, i - j) * variable[_name(root, j)]
        for i in range(power + 1)
        for j in range(i + 1)
    )
    generators = [equation.flint(ring) for equation in system.equations] + [variable["X"] - moment]
    found = singular.elimination_ideal([Polynomial.from_flint(g) for g in generators], len(kept))
    if not found:
        raise ComputationError("the paper's system leaves no equation for this series")
    return gcd(found[0].flint(), (p.flint() for p in found[1:]))
