"""One computation, run on exact numbers while their field is small and on balls beyond that.

Balls can show that a number is not 0, but never that it is. `decide` raises the precision until they
answer every question, and turns to a larger number field when one of them keeps 0 inside.
"""

from collections.abc import Callable, Sequence
from typing import Any, Generic, NamedTuple, Protocol, TypeVar

from flint import acb, acb_mat, acb_poly, arb, ctx, fmpq_poly

from gdw_sage.arithmetic.balls import Imprecise
from gdw_sage.arithmetic.number_field import NumberField, Rational, TooLarge
from gdw_sage.arithmetic.roots import Root
from gdw_sage.errors import ComputationError
from gdw_sage.runtime.precision import working_precision

T = TypeVar("T")

SMALL_FIELD = 16  # up to this degree exact numbers cost little more than balls
LARGE_FIELD = 64  # and up to this one they take seconds
_FIELD_SIZE = 2**14  # degree times bits; with weights of hundreds of digits they would take minutes
_DOUBT_BITS = 2_048  # below this precision a ball that holds 0 is only too wide
_MOST_BITS = 2**19


class _Doubt(Imprecise):
    """A ball holds 0, at a precision too low to suspect that it is 0."""


class Balls:
    """The complex numbers as balls, with the methods of a `NumberField`.

    From `trusted` bits on, a ball that holds 0 and is under 2^(-bits/2) is taken for 0; `doubted` tells.
    """

    exact = False

    def __init__(self, trusted: int = _DOUBT_BITS) -> None:
        self.trusted, self.doubted = trusted, False

    def number(self, value: Rational) -> acb:
        return acb(value)

    def polynomial(self, coefficients: Sequence[acb | Rational]) -> acb_poly:
        return acb_poly([acb(c) for c in coefficients])

    def product(self, a: acb_poly, b: acb_poly, length: int) -> acb_poly:
        return (a * b).truncate(length)

    def evaluate(self, polynomial: fmpq_poly, point: acb) -> acb:
        return acb_poly(polynomial)(point)

    def is_zero(self, number: acb) -> bool:
        if number.is_zero() or not number.contains(0):
            return number.is_zero()
        if not number.rad() < arb(2) ** (-ctx.prec // 2):
            raise Imprecise
        if ctx.prec < self.trusted:
            raise _Doubt
        self.doubted = True
        return True

    def ball(self, number: acb) -> acb:
        return number

    def inverse_modulo(self, polynomial: acb_poly, monic: acb_poly) -> acb_poly:
        degree, column, columns = monic.degree(), polynomial % monic, []
        for _ in range(degree):
            columns.append([column[i] for i in range(degree)])
            column = column.left_shift(1) % monic
        try:
            solution = acb_mat(columns).transpose().solve(acb_mat([[int(i == 0)] for i in range(degree)]))
        except ZeroDivisionError:
            raise Imprecise from None
        return acb_poly(solution.entries())

    def embed(self, root: Root) -> acb:
        return root.ball()

    def square_root(self, positive: acb) -> acb:
        return positive.sqrt()

    def root(self, polynomial: acb_poly, ball: acb) -> acb:
        return ball

    def factor(self, polynomial: acb_poly, wanted: Sequence[acb], others: Sequence[acb]) -> acb_poly:
        return acb_poly.from_roots(list(wanted))


# Each field's own numbers and polynomials: `Exact`, or `acb` and `acb_poly`. They are never mixed,
# which a union of the types could not say.
Scalar = Any
Dense = Any


class Field(Protocol):
    """What `NumberField` and `Balls` share. A root is named by a ball around it."""

    exact: bool

    def number(self, value: Rational) -> Scalar: ...
    def polynomial(self, coefficients: Sequence[Scalar]) -> Dense: ...
    def product(self, a: Dense, b: Dense, length: int) -> Dense: ...
    def evaluate(self, polynomial: fmpq_poly, point: Scalar) -> Scalar: ...
    def is_zero(self, number: Scalar) -> bool: ...
    def ball(self, number: Scalar) -> acb: ...
    def inverse_modulo(self, polynomial: Dense, monic: Dense) -> Dense: ...
    def embed(self, root: Root) -> Scalar: ...
    def square_root(self, positive: Scalar) -> Scalar: ...
    def root(self, polynomial: Dense, ball: acb) -> Scalar: ...
    def factor(self, polynomial: Dense, wanted: Sequence[acb], others: Sequence[acb]) -> Dense: ...


class Decided(NamedTuple, Generic[T]):
    """An answer, and whether all that was taken for 0 on the way to it is proved to be 0."""

    answer: T
    proved: bool


def precisely(task: Callable[[], T], bits: int, doubt_bits: int = 0) -> T:
    """Run a task at `bits` bits, and at twice as many whenever its balls are too wide."""
    while bits <= _MOST_BITS:
        try:
            with working_precision(bits):
                return task()
        except _Doubt:
            bits = max(2 * bits, doubt_bits)
        except Imprecise:
            bits *= 2
    raise ComputationError(f"the singularities could not be told apart with {_MOST_BITS:,} bits")


def decide(task: Callable[[Field], T], bits: int, first: int = SMALL_FIELD) -> Decided[T]:
    """Run a task exactly if a field of degree `first` will do; else on balls, if they leave no doubt."""

    def exactly(limit: int) -> Decided[T] | None:
        try:
            return Decided(precisely(lambda: task(NumberField(limit, _FIELD_SIZE)), bits), True)
        except TooLarge:
            return None

    def on_balls() -> Decided[T]:
        field = Balls(trusted)
        return Decided(task(field), not field.doubted)

    if first and (found := exactly(first)):
        return found
    trusted = _DOUBT_BITS + 2 * bits
    found = precisely(on_balls, bits, trusted)
    return found if found.proved else exactly(LARGE_FIELD) or found
