"""Decide a claimed recurrence, b(n) = sum of c_i(n) a(n+i) + sum of p_r(n) r^n = 0.

Growth. Let every branch of the generating function be O(t^g) at infinity. An operator in t d/dt and
1/t keeps that. So if such an operator sends the terms to 0 from some index on, the series that it
makes is a polynomial of degree at most g: it sends them to 0 at every index past g. Hence there is an n,
here called `settled`, such that one failure from there on means infinitely many.

Proof. Factors S - r on the left remove the p_r(n) r^n and leave an operator C. With L our own
recurrence and G the greatest common right divisor of C and L, C a vanishes for large n exactly when
G a does. And L = Q G, so G a satisfies Q, and a few of its values decide.
"""

import contextlib
import itertools
import math
from collections.abc import Iterable
from functools import cached_property

from flint import fmpq_poly

from gdw_sage.arithmetic import operators
from gdw_sage.arithmetic.dependence import integer_roots
from gdw_sage.claims.linear import linear, total
from gdw_sage.claims.sequence import Finding, Indexed
from gdw_sage.claims.statements import Equality
from gdw_sage.counting.checks import failures
from gdw_sage.errors import InputError, LimitError, UnsupportedError
from gdw_sage.model.numbers import exact
from gdw_sage.model.results import Equation, Recurrence
from gdw_sage.model.results.claims import UNDEFINED

_MARGIN = 30  # values of n that are tried beyond those that a proof needs


class Claimed:
    """A claimed recurrence, multiplied out."""

    def __init__(self, equality: Equality, for_all: bool = False) -> None:
        self.left, self.right = linear(equality.left), linear(equality.right)
        self.residual = total([self.left, -self.right])
        self.least, self.most, self.for_all = equality.least, equality.most, for_all
        if not self.residual.shifts:
            raise InputError("the terms cancel from this recurrence, so it says nothing of the walks")

    @cached_property
    def window(self) -> int:
        """How many n to try: more than the order of the factors S - r, and than a coefficient has zeros."""
        return sum(map(len, self.residual.free.values())) + self.residual.degree + _MARGIN

    def defined_from(self, a: Indexed) -> int:
        """Return the least n at which no term lies before the first."""
        return a.offset - min(self.left.shifts.keys() | self.right.shifts.keys())

    def stated_from(self, a: Indexed) -> int | None:
        return self.defined_from(a) if self.least is None and self.for_all else self.least

    def fails(self, a: Indexed, n: int) -> bool:
        return n in self.residual.poles or self.residual.numerator(a, n) != 0

    def first_failure(self, a: Indexed, indices: Iterable[int]) -> int | None:
        return next((n for n in indices if self.fails(a, n)), None)

    def refuted(self, a: Indexed, n: int, basis: str) -> Finding:
        left, right = (side.value(a, n) for side in (self.left, self.right))
        values = (UNDEFINED if left is None else exact(left), UNDEFINED if right is None else exact(right))
        return Finding(basis, counterexample=n, values=values)

    def late_failure(self, a: Indexed) -> int | None:
        """Try it at a few n past the first terms. This only chooses what to try next."""
        first = self.defined_from(a) + _MARGIN
        count = 3 * (1 if a.by_period else min(a.problem.period, _MARGIN))
        return next((n for n in range(first, first + count) if self.residual.numerator(a, n)), None)


def check_values(claimed: Claimed, a: Indexed) -> Finding | None:
    """Return the failure of a formula for finitely many n, if it has one."""
    assert claimed.most is not None
    least = claimed.defined_from(a) if claimed.least is None else claimed.least
    wrong = claimed.first_failure(a, range(least, claimed.most + 1))
    if wrong is not None and wrong < min(0, a.offset):  # a(-1) = 1/2 is a convention, not a false claim
        raise UnsupportedError(
            f"a({wrong}) lies before the first term and counts as 0; it takes no other value"
        )
    return None if wrong is None else claimed.refuted(a, wrong, "initial value")


def decide(claimed: Claimed, a: Indexed) -> Finding:
    least = claimed.stated_from(a)
    if (
        least is not None
        and (n := claimed.first_failure(a, range(least, least + claimed.window))) is not None
    ):
        return claimed.refuted(a, n, "counting")
    growth = _growth(claimed, a)
    settled = max(growth + 1, 0) + a.offset - min(claimed.residual.shifts)
    tried = range(settled, settled + claimed.window)
    if any(claimed.residual.numerator(a, n) for n in tried) or not _vanishes_eventually(claimed, a):
        indices = itertools.count(settled if least is None else least)
        n = next(
            n
            for n in indices
            if claimed.fails(a, n) and (least is not None or n not in claimed.residual.poles)
        )
        return claimed.refuted(a, n, "growth" if least is None else "counting")
    # Now b(n) = 0 from `settled` on. What is left are the n before that, and divisions by zero.
    first = claimed.defined_from(a)
    early = range(first if least is None else min(first, least), settled)
    wrong = sorted(claimed.residual.poles.union(n for n in early if claimed.fails(a, n)))
    if least is not None and (stated := [n for n in wrong if n >= least]):
        return claimed.refuted(a, stated[0], "counting")
    return Finding("operator", start=max([first - 1, *wrong]) + 1, compared=tried[-1])


def _growth(claimed: Claimed, a: Indexed) -> int:
    """Return the integer part of a g. A proof will need the recurrence, but a refutation needs either."""
    sources = [lambda: _growth_by_recurrence(a.recurrence()), lambda: _growth_by_equation(a.equation())]
    late = claimed.late_failure(a)
    first, second = sources if late is None else reversed(sources)
    with contextlib.suppress(LimitError):
        return first()
    try:
        return second()
    except (LimitError, UnsupportedError) as error:
        if late is None or claimed.stated_from(a) is not None:
            raise
        reason = (
            f"it fails at n = {late}, but with no range it is a claim on all large n, which is not decided"
        )
        raise type(error)(f"{reason}: {error}") from None


def _growth_by_equation(equation: Equation) -> int:
    """At infinity, the top term of the equation must be balanced by another."""
    *lower, top = equation.coefficients
    slopes = ((c.degree() - top.degree()) // (equation.degree - j) for j, c in enumerate(lower) if c)
    return max(slopes, default=-1)


def _growth_by_recurrence(recurrence: Recurrence) -> int:
    """Read g off our recurrence.

    The sum of p_i(t d/dt) t^-i X has degree below the start, and its lowest i takes t^g to p_i(g-i) t^(g-i).
    """
    i, lowest = next((i, c) for i, c in enumerate(recurrence.coefficients) if c)
    return i + max([recurrence.start - 1, *(math.floor(root) for root, _ in lowest.dense().roots())])


def _homogeneous(claimed: Claimed, offset: int) -> operators.Operator:
    """Return C, for the terms indexed from 0."""
    shifts = claimed.residual.shifts
    lowest = min(shifts)
    operator = [
        operators.shifted(shifts.get(i, fmpq_poly()), offset - lowest) for i in range(lowest, max(shifts) + 1)
    ]
    for ratio, polynomial in claimed.residual.free.items():
        for _ in range(len(polynomial)):
            operator = operators.difference(operator, ratio)
    return operator


def _vanishes_eventually(claimed: Claimed, a: Indexed) -> bool:
    """Decide whether C a is zero for all large n."""
    known = a.recurrence()
    divisor = operators.common_divisor(
        _homogeneous(claimed, a.offset), [c.dense() for c in known.coefficients]
    )
    if not (order := known.order + 1 - len(divisor)):  # of Q
        return True
    # From here on Q is defined and its leading coefficient is not zero; and G a is zero if it ever stays so.
    first = max(known.start, _growth_by_recurrence(known) + 1, *(n + 1 for n in integer_roots(divisor[-1])))
    return not failures(divisor, a.first(first + order + len(divisor)), range(first, first + order))
