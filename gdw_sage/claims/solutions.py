"""A power series that a claim defines by its own equation, as in `where g = 1 + x*g^3`."""

from collections.abc import Sequence

from flint import fmpq, fmpq_poly

from gdw_sage.arithmetic.puiseux import Series
from gdw_sage.claims import divisibility
from gdw_sage.claims.expressions import IRRATIONAL, Node, Solution, Variable
from gdw_sage.errors import InputError, LimitError, UnsupportedError
from gdw_sage.model import limits


def solution(name: str, equation: Node, start: fmpq | None) -> Solution:
    """Return the one power series that makes a formula zero, and has this constant term if one is given."""
    if equation.has(*IRRATIONAL):
        raise UnsupportedError(f"an equation that defines {name} is refused if it has roots")
    terms = {(int(j), int(k)): c for (j, k), c in divisibility.numerator(equation).terms()}
    if not (degree := max((j for j, _ in terms), default=0)):
        raise InputError(f"{name} cancels from the equation that defines it")
    if degree > limits.CLAIM_ROOT:
        raise LimitError(f"the degree of this equation in {name} is over the limit of {limits.CLAIM_ROOT}")
    powers = range(min(k for _, k in terms), max(k for _, k in terms) + 1)
    rows = [fmpq_poly([terms.get((j, k), 0) for k in powers]) for j in range(degree + 1)]
    at_zero = fmpq_poly([row[0] for row in rows])
    if start is None and at_zero.degree() == 1:
        start = -at_zero[0] / at_zero[1]
    if at_zero.degree() < 1 or (start is not None and at_zero(start)):
        raise InputError(
            f"no power series {name} solves this equation" + " with that start" * bool(at_zero.degree())
        )
    if start is None:
        raise InputError(
            f"several series may solve this equation; choose one by adding {name}(0) = its value"
        )
    if not at_zero.derivative()(start):
        raise UnsupportedError(f"a definition is refused if {name}(0) is a multiple root of it at 0")
    return Solution(tuple(tuple(row.coeffs()) for row in rows), start, Variable())


def expanded(node: Solution, argument: Series, length: int) -> Series:
    """Return its first terms, at an argument that is 0 at 0. Each of Newton's steps doubles those known."""
    field, length = argument.field, int(min(length, argument.precision))
    equation = [_at(argument, row) for row in node.coefficients]
    derivative = [c * j for j, c in enumerate(equation) if j]
    y = Series(field, field.polynomial([node.start]), 0, 1)
    while y.precision < length:
        y = Series(field, y.dense, y.valuation, min(2 * y.precision, length))
        slope = (y - y) + _at(y, derivative)  # cut to the precision of y
        y -= _at(y, equation) * slope.reciprocal()
    return y.normalized()


def _at(point: Series, coefficients: Sequence[Series | fmpq]) -> Series:
    """Return the value of a polynomial."""
    value = Series.constant(point.field, 0)
    for c in reversed(coefficients):
        value = value * point + c
    return value
