"""A real algebraic number written with square roots.

A polynomial f of degree 2^k is solved by moving the mean of its roots to 0. If it is then g(x²), its
roots are square roots of those of g. Otherwise a quartic x⁴ + p x² + q x + r is the product of

    x² ± √y x + (p + y ∓ q/√y)/2,        where  y³ + 2p y² + (p² - 4r) y = q²,

and square roots serve if that cubic has a rational root.
"""

from typing import Any, cast

from flint import acb, arb, fmpq, fmpq_poly

from gdw_sage.model.polynomial import Polynomial
from gdw_sage.runtime.precision import working_precision

_LONGEST = 200  # bits of a coefficient; a longer formula says less than its decimal
_DIGITS = 60  # enough to choose among the roots of such a polynomial, or else none is chosen


def complex_roots(polynomial: fmpq_poly) -> list[acb]:
    """Return disjoint balls around the distinct roots. Those of real roots have no imaginary part."""
    return [root for root, _ in cast(list[tuple[acb, int]], polynomial.numer().complex_roots())]


def real_roots(polynomial: fmpq_poly) -> list[arb]:
    """Return disjoint balls around the real roots, the smallest first."""
    roots = (root.real for root in complex_roots(polynomial) if root.imag.is_zero())
    return sorted(roots, key=lambda root: root.mid())


def in_radicals(minimal: Polynomial, root: int) -> Any:
    """Return in SymPy the real root that has `root` real roots below it; None if no short formula is found.

    >>> in_radicals(Polynomial.parse("x^2 - 13*x + 4"), 0)
    13/2 - 3*sqrt(17)/2
    """
    dense = minimal.dense()
    formulas = _solutions(dense) if dense.numer().height_bits() <= _LONGEST else []
    if not formulas:
        return None
    with working_precision(4 * _DIGITS):
        wanted = real_roots(dense)[root]
        wanted *= arb(1, 10.0 ** (10 - _DIGITS))
        values = [formula.evalf(_DIGITS) for formula in formulas]
        near = [f for f, value in zip(formulas, values) if value.is_real and arb(str(value)).overlaps(wanted)]
    return near[0] if len(near) == 1 else None


def _solutions(polynomial: fmpq_poly) -> list[Any]:
    """Return all the roots of an irreducible polynomial, or none."""
    import sympy

    def number(value: fmpq) -> Any:
        return sympy.Rational(int(value.p), int(value.q))

    degree, monic = polynomial.degree(), polynomial / polynomial.leading_coefficient()
    mean = -monic[degree - 1] / degree
    centred = monic(fmpq_poly([mean, 1])).coeffs()
    if degree == 1:
        return [number(mean)]
    if not any(centred[1::2]):
        squares = _solutions(fmpq_poly(centred[::2]))
        return [number(mean) + sign * _square_root(square) for square in squares for sign in (1, -1)]
    if degree != 4:
        return []
    r, q, p = centred[:3]
    for y, _ in fmpq_poly([-q * q, p * p - 4 * r, 2 * p, 1]).roots():
        return [
            number(mean) + (root + sign * _square_root(-number(y + 2 * p) - 2 * number(q) / root)) / 2
            for root in (sympy.sqrt(number(y)), -sympy.sqrt(number(y)))
            for sign in (1, -1)
        ]
    return []


def _square_root(square: Any) -> Any:
    """Return a square root with its rational factor in front, and not nested if it need not be."""
    import sympy

    content, primitive = square.as_content_primitive()
    numerator, denominator = content.as_numer_denom()
    outside, inside = sympy.sqrt(numerator * denominator).as_coeff_Mul()
    return outside / denominator * sympy.sqrtdenest(sympy.sqrt(inside**2 * primitive))
