"""Recover a polynomial in X and y from its values at consecutive integers y."""

import math
from collections.abc import Callable

from flint import fmpq_poly, fmpz, fmpz_poly

from gdw_sage.errors import ComputationError
from gdw_sage.runtime.progress import track


def interpolate(
    value: Callable[[int], fmpq_poly | fmpz_poly], degree: int, first: int | None = None
) -> list[fmpq_poly]:
    """Return the coefficients of X^0, X^1, ..., each in Q[y], of a polynomial of at most this degree in y.

    `value(y)` is the polynomial in X at an integer y >= first. One more value than needed is taken,
    as a guard on the bound.

    >>> interpolate(lambda y: fmpq_poly([y * y, 1]), 2)
    [x^2, 1]
    """
    first = -(degree // 2) if first is None else first
    values = [fmpq_poly(value(first + i)) for i in track(range(degree + 2), "evaluating")]
    scale = fmpz(1)
    for x in values:
        scale = scale.lcm(x.denom())
    table = [(x * scale).numer() for x in values]
    for k in track(range(1, degree + 2), "interpolating"):  # forward differences, in place
        table[k:] = [b - a for a, b in zip(table[k - 1 :], table[k:])]
    if table.pop():
        raise ComputationError("a polynomial is past its proved degree bound")
    while len(table) > 1 and not table[-1]:
        table.pop()
    rows: list[fmpq_poly] = []  # Newton's form by Horner's rule; rows[i] is the coefficient of y^i
    for k in track(range(len(table) - 1, -1, -1), "interpolating"):
        rows = [
            a - b * (first + k)
            for a, b in zip([fmpq_poly(table[k]) / math.factorial(k), *rows], [*rows, fmpq_poly()])
        ]
    return [fmpq_poly([row[j] for row in rows]) / scale for j in range(max(map(len, rows)))]
