"""How far a formula in x, the unknown and roots must vanish to be zero.

Write it as u / l, with u and l integral over C[x], and all their conjugates O(x^U) and O(x^L) at infinity.
Let D bound the degree of the field that they lie in. If u is not zero, its norm is a polynomial of degree
at most D U that is not zero. No conjugate of u or l has a pole at 0, so the formula has order at most D U.
"""

import math
from fractions import Fraction

from gdw_sage.claims.expressions import (
    IRRATIONAL,
    Constant,
    Node,
    Power,
    Product,
    Root,
    Solution,
    Sum,
    Unknown,
    Variable,
)
from gdw_sage.model.results import Equation

Degrees = tuple[Fraction, Fraction]  # U and L


def greatest_order(node: Node, equation: Equation, offset: int) -> int:
    """Return the floor of D U. The unknown is x^offset times a root of the equation."""
    roots = {part for part in node.walk() if isinstance(part, IRRATIONAL) and part.has(Variable, Unknown)}
    field = math.prod(root.index for root in roots) * (equation.degree if node.has(Unknown) else 1)
    above, below = _of_root({j: Fraction(p.degree()) for j, p in enumerate(equation.coefficients) if p})
    return math.floor(field * _degrees(node, (above + max(offset, 0), below + max(-offset, 0)))[0])


def _of_root(degrees: dict[int, Fraction]) -> Degrees:
    """If the sum of p_j X^j is 0, then p_d X has a monic equation, with coefficients p_j p_d^(d-1-j)."""
    top = degrees[d := max(degrees)]
    slopes = ((degree + (d - 1 - j) * top) / (d - j) for j, degree in degrees.items() if j < d)
    return max(slopes, default=Fraction(0)), top


def _of_solution(node: Solution, above: Fraction, below: Fraction) -> Degrees:
    """Put w = u / l into its equation, and multiply by the power of l that clears the denominators."""
    most = max(map(len, node.coefficients)) - 1
    return _of_root(
        {
            j: max(k * above + (most - k) * below for k, c in enumerate(row) if c)
            for j, row in enumerate(node.coefficients)
            if row
        }
    )


def _degrees(node: Node, unknown: Degrees) -> Degrees:
    parts = [_degrees(child, unknown) for child in node.children]
    above, below = (sum((part[i] for part in parts), Fraction(0)) for i in (0, 1))
    match node:
        case Constant() | Product():
            return above, below
        case Variable():
            return Fraction(1), below
        case Sum():  # over the product of the denominators
            return below + max(top - bottom for top, bottom in parts), below
        case Power(_, k):
            return (k * above, k * below) if k >= 0 else (-k * below, -k * above)
        case Root(_, q):  # (u l^(q-1))^(1/q) / l
            return (above + (q - 1) * below) / q, below
        case Solution():
            return _of_solution(node, above, below)
    return unknown
