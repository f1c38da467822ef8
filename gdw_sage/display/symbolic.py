"""The paper's systems and closed forms, as SymPy expressions."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import sympy

from gdw_sage.algebra import paper
from gdw_sage.counting.terms import counted_terms
from gdw_sage.display.prose import Math
from gdw_sage.errors import CheckError, UnsupportedError
from gdw_sage.model import rules
from gdw_sage.model.names import name_latex
from gdw_sage.model.numbers import content, rational
from gdw_sage.model.polynomial import Polynomial
from gdw_sage.model.problem import Problem
from gdw_sage.model.results import Equation, Typeset
from gdw_sage.model.rules import Term, Unknown
from gdw_sage.model.statistics import Statistic
from gdw_sage.model.steps import Step
from gdw_sage.model.weights import Weight, require_no_q, weight_in

T, Q = sympy.symbols("t q")
_UNKNOWN = re.compile(r"([fg])([0-9]{2}|[0-9]+_[0-9]+)(_\w+)?")


def expression(weight: Weight) -> Any:
    if isinstance(weight, Polynomial):
        return weight._sympy_()
    return sympy.Rational(int(weight.numerator), weight.denominator)


def plain_text(value: Any) -> str:
    """Return a SymPy expression as text that pastes into Sage or Maple."""
    return sympy.sstr(value).replace("**", "^")


def latex(value: Any, breakable: bool = False) -> str:
    """Return a SymPy expression as LaTeX that needs no package; `breakable` has plain parentheses.

    SymPy alone would read a style into a name, and set `abold` as a bold a.
    """
    names = {x: name_latex(x.name) for x in value.free_symbols if not _UNKNOWN.fullmatch(x.name)}
    text = sympy.latex(value, symbol_names=names).replace(r"\operatorname", r"\mathrm")
    return re.sub(r"\\(left|right)(?=[()])", "", text) if breakable else text


@dataclass(frozen=True, repr=False)
class System(Typeset):
    """Equations and their unknowns. It unpacks as `equations, unknowns`; each equation means `= 0`."""

    sides: tuple[tuple[Any, Any], ...]
    unknowns: list[Any]

    @property
    def equations(self) -> list[Any]:
        return [left - right for left, right in self.sides]

    def __iter__(self) -> Iterator[list[Any]]:
        return iter((self.equations, self.unknowns))

    def __getitem__(self, index: int) -> list[Any]:
        return tuple(self)[index]

    def lines(self) -> list[str]:
        return [f"{plain_text(left)} = {plain_text(right)}" for left, right in self.sides]

    def formulas(self) -> list[Math]:
        """Return each equation as a formula that can be broken across lines."""
        return [
            Math(line, f"{latex(left, breakable=True)} = {latex(right, breakable=True)}")
            for line, (left, right) in zip(self.lines(), self.sides)
        ]

    def __repr__(self) -> str:
        return "\n".join(self.lines())

    def _latex_(self) -> str:
        rows = (f"{latex(left)} &= {latex(right)}" for left, right in self.sides)
        return "\\begin{aligned}\n" + " \\\\\n".join(rows) + "\n\\end{aligned}"


@dataclass(frozen=True)
class Notation:
    """How the rules are written: the names of f, g and t, what marks a step, and q if the area is kept."""

    step: Callable[[Step], Any]
    q: Any = None
    t: Any = T
    f: str = "f"
    g: str = "g"

    def unknown(self, unknown: Unknown, raised: bool = False) -> Any:
        name = (self.f if unknown.letter == "f" else self.g) + unknown.suffix
        if self.q is None:
            return sympy.Symbol(name)
        return sympy.Function(name)(self.q * self.t if raised else self.t)

    def right_side(self, terms: list[Term]) -> Any:
        return sympy.Add(
            *(
                sympy.Mul(
                    1 if self.q is None else self.q ** expression(term.area),
                    *map(self.step, term.steps),
                    *map(self.unknown, term.level),
                    *(self.unknown(unknown, raised=True) for unknown in term.raised),
                )
                for term in terms
            )
        )


def system(problem: Problem, q: Any = None, t: Any = T, f: str = "f", g: str = "g") -> System:
    """Return the paper's system. With a symbol q its unknowns are functions, listed at t and at q*t.

    >>> system(Problem.read("-1,1"), Q)
    f00(t) = f00(t)*g00(t) + 1
    g00(t) = q*t^2*f00(q*t)
    """
    if q == Q:
        require_no_q(problem.symbols, "the system that keeps the area")
    notation = Notation(lambda step: t**step.length * expression(step.weight), q, t, f, g)
    found = rules.system(rules.target(problem), problem.steps)
    raised = set() if q is None else {u for terms in found.values() for term in terms for u in term.raised}
    return System(
        tuple((notation.unknown(unknown), notation.right_side(terms)) for unknown, terms in found.items()),
        [notation.unknown(u, at_qt) for u in found for at_qt in (False, True) if u in raised or not at_qt],
    )


def expanded_system(problem: Problem, order: int) -> System:
    """Return the Taylor coefficients of the q-system at q = 1, with their derivatives in t."""
    expansion = paper.expansion(problem, order)
    unknowns = [sympy.Symbol(name) for name in expansion.unknowns]
    return System(tuple((x, x - e._sympy_()) for x, e in zip(unknowns, expansion.equations)), unknowns)


def closed_form(problem: Problem, statistic: Statistic, equation: Equation, by_period: bool = False) -> Any:
    """Return the generating function from its equation of degree 1 or 2.

    Every square root in it is the series that starts with 1.
    """
    if equation.degree > 2:
        raise UnsupportedError(
            f"a closed form needs degree 1 or 2, and this equation has degree {equation.degree}"
        )
    c, b, *leading = (p.flint() for p in equation.coefficients)
    if not leading:
        return _factored(-c) / _factored(b)
    (a,) = leading
    ring = a.context()
    t = ring.gen(0)
    outside = radicand = ring.constant(1)
    for factor, exponent in (b * b - 4 * a * c).factor_squarefree()[1]:
        outside, radicand = outside * factor ** (exponent // 2), radicand * factor ** (exponent % 2)
    # 2aX + b = k * outside * sqrt(radicand / radicand(0)), and the lowest terms of the two sides give k.
    order = int(min(exponents[0] for exponents in outside.monoms()))
    lengths = problem.lengths(order + 1, by_period)
    counted = counted_terms(problem, statistic, lengths.stop)
    series = sum(weight_in(ring, counted[length]) * t**n for n, length in enumerate(lengths))
    top, bottom = ((p // t**order).subs({"t": 0}) for p in (2 * a * series + b, outside))
    constant = radicand.subs({"t": 0})
    if (top * outside) ** 2 * radicand != (b * b - 4 * a * c) * bottom**2 * constant:
        raise CheckError("the closed form disagrees with direct counting")
    root = sympy.Pow(_expanded(radicand) / _expanded(constant), sympy.S.Half)
    parts = (-b * bottom, top * outside, 2 * a * bottom)
    common = parts[0].gcd(parts[1]).gcd(parts[2])
    common *= rational(content(c for part in parts for c in (part / common).coeffs()))
    common *= 1 if parts[2].leading_coefficient() > 0 else -1
    plain, multiple, below = (_factored(part / common) for part in parts)
    return (plain + multiple * root) / below


def _expanded(polynomial: Any) -> Any:
    return Polynomial.from_flint(polynomial)._sympy_()


def _factored(polynomial: Any) -> Any:
    number, factors = polynomial.factor()
    return sympy.Mul(
        sympy.Rational(int(number.p), int(number.q)), *(_expanded(f) ** int(e) for f, e in factors)
    )
