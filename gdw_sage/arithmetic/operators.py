"""Recurrence operators: the list of c_i(n) stands for the sum of c_i(n) S^i, where S a(n) = a(n + 1)."""

from flint import fmpq, fmpq_poly

from gdw_sage.arithmetic.dependence import primitive

Operator = list[fmpq_poly]


def shifted(polynomial: fmpq_poly, places: int) -> fmpq_poly:
    """Return p(n + places)."""
    return polynomial(fmpq_poly([places, 1])) if polynomial.degree() > 0 else polynomial


def difference(operator: Operator, ratio: fmpq) -> Operator:
    """Return (S - ratio) times the operator."""
    zero = fmpq_poly()
    return [shifted(low, 1) - high * ratio for low, high in zip([zero, *operator], [*operator, zero])]


def remainder(operator: Operator, divisor: Operator) -> Operator:
    """Return what division on the right leaves, up to a rational function on the left.

    >>> n, one = fmpq_poly([0, 1]), fmpq_poly([1])
    >>> remainder([-2 * n - 2, n + 1, 0 * n, 0 * n], [-2 * one, one])
    []
    """
    rest = list(operator)
    while rest and (len(rest) >= len(divisor) or not rest[-1]):
        if not (top := rest.pop()):
            continue
        places = len(rest) + 1 - len(divisor)
        *lower, lead = (shifted(c, places) for c in divisor)
        common = top.gcd(lead) * lead.leading_coefficient()
        if (scale := lead / common) != 1:
            rest = [c * scale for c in rest]
        factor = top / common
        for i, c in enumerate(lower, places):
            rest[i] -= factor * c
    return rest


def common_divisor(first: Operator, second: Operator) -> Operator:
    """Return the greatest common right divisor, by Euclid's algorithm."""
    while rest := remainder(first, second):
        first, second = second, [fmpq_poly(c) for c in primitive(rest)[0]]
    return second
