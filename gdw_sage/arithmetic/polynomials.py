"""Polynomials in u over any commutative ring, as lists with the constant term first."""

from collections.abc import Sequence
from typing import Any

Poly = list[Any]


def add(a: Poly, b: Poly) -> Poly:
    return [x + y for x, y in zip(a, b)] + a[len(b) :] + b[len(a) :]


def scale(a: Poly, scalar: Any) -> Poly:
    return [x * scalar for x in a]


def multiply(a: Poly, b: Poly) -> Poly:
    product = [a[0] * 0] * (len(a) + len(b) - 1)
    for i, x in enumerate(a):
        if x:
            for j, y in enumerate(b):
                if y:
                    product[i + j] = product[i + j] + x * y
    return product


def shift(a: Poly, places: int) -> Poly:
    """Return u^places * a."""
    return [a[0] * 0] * places + a


def evaluate(a: Poly, point: Any) -> Any:
    value = a[-1]
    for x in reversed(a[:-1]):
        value = value * point + x
    return value


def derivative(a: Poly) -> Poly:
    return [x * i for i, x in enumerate(a)][1:]


def divide(a: Poly, monic: Poly) -> tuple[Poly, Poly]:
    """Return the quotient and the remainder.

    >>> divide([1, 0, 0, 1], [2, 1])
    ([4, -2, 1], [-7])
    """
    degree = len(monic) - 1
    rest = a + [a[0] * 0] * (degree + 1 - len(a))
    for top in range(len(rest) - 1, degree - 1, -1):
        if rest[top]:
            for i, x in enumerate(monic[:-1], top - degree):
                if x:
                    rest[i] = rest[i] - rest[top] * x
    return rest[degree:], rest[:degree]


def root_power_sums(monic: Poly, count: int) -> list[Any]:
    """Return the sums of the 0th to (count - 1)th powers of the roots, by Newton's identities.

    >>> root_power_sums([6, -5, 1], 4)
    [2, 5, 13, 35]
    """
    degree = len(monic) - 1
    tail = [(i, x) for i, x in enumerate(reversed(monic)) if i and x]
    sums = [monic[-1] * degree]
    for k in range(1, count):
        total = monic[degree - k] * k if k <= degree else monic[-1] * 0
        for i, x in tail:
            if i >= k:
                break
            total = total + x * sums[k - i]
        sums.append(-total)
    return sums


def from_power_sums(sums: Sequence[Any]) -> Poly:
    """Return the monic polynomial whose roots have these sums of 1st, 2nd, ... powers.

    The ring must divide exactly with `/`, as FLINT's do.
    """
    found = [sums[0] ** 0]
    for k in range(1, len(sums) + 1):
        found.append(-sum(x * p for x, p in zip(reversed(found), sums) if x and p) / (found[0] * k))
    return found[::-1]
