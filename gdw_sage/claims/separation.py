"""How far a formula in x, the unknown and roots must vanish to be zero.

Write it as u / l, with u and l integral over C[x], and all their conjugates O(x^U) and O(x^L) at infinity.
Let D bound the degree of the field that they lie in. If u is not zero, its norm is a polynomial of degree
at most D U that is not zero. No conjugate of u or l has a pole at 0, so the formula has order at most D U.
"""

import math
from fractions import Fraction

from gdw_sage.claims.expressions import Constant, Node, Power, Product, Root, Sum, Unknown, Variable
from gdw_sage.model.results import Equation

Degrees = tuple[Fraction, Fraction]  # U and L


def greatest_order(node: Node, equation: Equation, offset: int) -> int:
    """Return the floor of D U. The unknown is x^offset times a root of the equation."""
    roots = {part for part in node.walk() if isinstance(part, Root) and part.has(Variable, Unknown)}
    field = math.prod(root.index for root in roots) * (equation.degree if node.has(Unknown) else 1)
    return math.floor(field * _degrees(node, _of_unknown(equation, offset))[0])


def _of_unknown(equation: Equation, offset: int) -> Degrees:
    """If the sum of p_j X^j is 0, then p_d X has a monic equation, with coefficients p_j p_d^(d-1-j)."""
    *lower, top = equation.coefficients
    d = equation.degree
    slopes = (Fraction(p.degree() + (d - 1 - j) * top.degree(), d - j) for j, p in enumerate(lower) if p)
    return max(slopes, default=Fraction(0)) + max(offset, 0), Fraction(top.degree() + max(-offset, 0))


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
    return unknown
