"""An equation with no roots holds exactly when our irreducible one divides its numerator."""

import math
from functools import reduce

from flint import fmpq_mpoly

from gdw_sage.claims.expressions import Constant, Node, Power, Product, Sum, Unknown
from gdw_sage.errors import InputError, LimitError
from gdw_sage.model import limits
from gdw_sage.model.polynomial import rational_ring
from gdw_sage.model.results import Equation

Quotient = tuple[fmpq_mpoly, fmpq_mpoly]

_RING = rational_ring(["X", "t"])
_X, _T = _RING.gens()
_ONE = _RING.constant(1)
_WORD = 64  # bits that a term takes beside its coefficient


def divides(equation: Equation, node: Node, offset: int) -> bool:
    """Decide node = 0, where the unknown is t^offset X and no divisor in the node is zero."""
    above, _ = _quotient(node, (_X * _T ** max(offset, 0), _T ** max(-offset, 0)))
    if not above:
        raise InputError("the unknown cancels from this equation, so it says nothing of the walks")
    return not above % equation.polynomial().flint(_RING)


def numerator(node: Node) -> fmpq_mpoly:
    """Return the numerator of a formula with no roots, as a polynomial in the unknown and the variable."""
    return _quotient(node, (_X, _ONE))[0]


def _bits(polynomial: fmpq_mpoly) -> int:
    return max((c.height_bits() for c in polynomial.coeffs()), default=0)


def _times(a: fmpq_mpoly, b: fmpq_mpoly) -> fmpq_mpoly:
    if min(len(a), len(b)) > 1:
        terms = min(len(a) * len(b), math.prod(int(i + j + 1) for i, j in zip(a.degrees(), b.degrees())))
        if terms * (_bits(a) + _bits(b) + _WORD) > limits.CLAIM_BITS:
            raise LimitError("multiplied out, the claim is over the limit of size")
    return a * b


def _product(a: Quotient, b: Quotient) -> Quotient:
    return _times(a[0], b[0]), _times(a[1], b[1])


def _sum(a: Quotient, b: Quotient) -> Quotient:
    if a[1] == b[1]:
        return a[0] + b[0], a[1]
    common = a[1].gcd(b[1])
    return _times(a[0], b[1] / common) + _times(b[0], a[1] / common), _times(a[1], b[1] / common)


def _power(base: Quotient, exponent: int) -> Quotient:
    if not exponent:
        return _ONE, _ONE
    half = _power(base, exponent // 2)
    return _product(_product(half, half), base) if exponent % 2 else _product(half, half)


def _quotient(node: Node, unknown: Quotient) -> Quotient:
    parts = [_quotient(child, unknown) for child in node.children]
    match node:
        case Constant(value):
            return _RING.constant(value), _ONE
        case Unknown():
            return unknown
        case Sum():
            return reduce(_sum, parts)
        case Product():
            return reduce(_product, parts)
        case Power(_, exponent):
            above, below = parts[0]
            return _power((above, below) if exponent > 0 else (below, above), abs(exponent))
    return _T, _ONE
