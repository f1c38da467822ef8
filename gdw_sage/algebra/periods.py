"""Relations for the terms indexed by period: the series is t^residue Y(t^period), and Y is wanted.

Q(t) and the series in t^period are linearly disjoint over Q(t^period). So the least relation of Y over
Q(t) is already one over Q(t^period), up to a power of t, and nothing has to be eliminated again.
"""

import math

from flint import fmpq, fmpq_poly

from gdw_sage.errors import ComputationError
from gdw_sage.model.polynomial import Polynomial
from gdw_sage.model.results import Equation


def _deflated(exponents: set[int], period: int) -> dict[int, int]:
    """Return the power of t^period that each power of t becomes, once the lowest is divided out."""
    lowest = min(exponents)
    if any((e - lowest) % period for e in exponents):
        raise ComputationError("a relation does not have the period of its walks")
    return {e: (e - lowest) // period for e in exponents}


def equation_by_period(equation: Equation, period: int, residue: int) -> Equation:
    """Return the equation of Y."""
    columns = list(enumerate(equation.coefficients))
    powers = _deflated({e[0] + residue * j for j, column in columns for e, _ in column.terms}, period)
    return Equation(
        tuple(
            Polynomial.of(
                column.variables, (((powers[e[0] + residue * j], *e[1:]), c) for e, c in column.terms)
            )
            for j, column in columns
        )
    )


def operator_by_period(coefficients: list[fmpq_poly], period: int, residue: int) -> list[fmpq_poly]:
    """Return the coefficients of a differential equation of Y, from those of one of the series.

    The operator takes t^n to the sum of q_k(n) t^(n+k). With n = period * m + residue, the expansion of
    q_k in the falling powers of m gives the coefficients of the derivatives of Y.

    >>> operator_by_period([fmpq_poly([0, -2]), fmpq_poly([1])], 2, 0)  # exp(t^2) becomes exp(t)
    [(-2)*x, 2*x]
    """
    terms = [
        (e - i, i, c) for i, column in enumerate(coefficients) for e, c in enumerate(column.coeffs()) if c
    ]
    powers = _deflated({k for k, _, _ in terms}, period)
    order = len(coefficients) - 1
    values = {k: [fmpq()] * (order + 1) for k in powers}  # of q_k, at m = 0, ..., order
    for k, i, c in terms:
        for m in range(order + 1):
            values[k][m] += c * math.perm(period * m + residue, i)
    found = [fmpq_poly() for _ in coefficients]
    for k, differences in values.items():
        for j in range(order + 1):
            found[j] += fmpq_poly([differences[0]]).left_shift(powers[k] + j) / math.factorial(j)
            differences = [b - a for a, b in zip(differences, differences[1:])]
    return found
