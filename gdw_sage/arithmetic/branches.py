"""The factor of K(z, u) that has its small roots, as a series near z = γ.

At z = γ the roots are small, large, or double roots that lie between the two. Hensel's lemma lifts
the factor with the small roots, and each (u - τ)², to factors of K with coefficients analytic in s².
A quadratic u² + b u + a gives the small root

    (-b - sqrt(b² - 4a))/2,        where  b² - 4a  starts at s².
"""

from collections.abc import Sequence
from typing import NamedTuple

from flint import acb, fmpq, fmpq_poly

from gdw_sage.arithmetic.balls import Imprecise
from gdw_sage.arithmetic.fields import Dense
from gdw_sage.arithmetic.parting import Parted, entangled
from gdw_sage.arithmetic.points import Point
from gdw_sage.arithmetic.polynomials import divide, multiply
from gdw_sage.arithmetic.puiseux import Series


class SmallFactor(NamedTuple):
    """G, the constant term first, those of its roots that meet a large root at s = 0, and K/G."""

    coefficients: list[Series]
    meeting: list[Series]
    cofactor: list[Series]


def small_factor(kernel: Sequence[fmpq_poly], parted: Parted, point: Point) -> SmallFactor:
    """Return the monic factor with the small roots, given which they are at the point."""
    field = point.field
    series = [point.at(c) for c in kernel]
    small, meeting, large = parted
    rest = field.polynomial([c[0] for c in series])
    squares = []
    for ball, _ in meeting:
        squares.append(field.polynomial([-field.root(rest, ball), 1]) ** 2)
        rest //= squares[-1]
    regular = field.factor(rest, small, large)
    orders = [field.polynomial([c[power] for c in series]) for power in range(0, point.length, 2)]
    roots = [_small_root(_lift(orders, square, point)[0], m.direction) for square, m in zip(squares, meeting)]
    coefficients, cofactor = _lift(orders, regular, point)
    for root in roots:
        linear = [-root, point.constant(1)]
        coefficients, cofactor = multiply(coefficients, linear), divide(cofactor, linear)[0]
    return SmallFactor(coefficients, roots, [*cofactor[:-1], series[-1]])


def _lift(orders: list[Dense], factor: Dense, point: Point) -> tuple[list[Series], list[Series]]:
    """Lift a monic factor A of K at s = 0 and its coprime cofactor B. `orders` are K's parts in s².

    The parts of K = A B satisfy A_j B_0 + A_0 B_j = K_j - (A_1 B_(j-1) + ... + A_(j-1) B_1).
    """
    field, degree = point.field, factor.degree()
    if not degree:
        return [point.constant(1)], _in_series(orders, point)
    a, b = [factor], [orders[0] // factor]
    inverse = field.inverse_modulo(b[0], factor) if len(orders) > 1 else None
    for j, right in enumerate(orders[1:], 1):
        for i in range(1, j):
            right = right - a[i] * b[j - i]
        a.append(right % factor * inverse % factor)
        b.append((right - a[j] * b[0]) // factor)
    return [*_in_series(a, point)[:degree], point.constant(1)], _in_series(b, point)


def _in_series(orders: list[Dense], point: Point) -> list[Series]:
    """Return the coefficients in u of a polynomial that is given by its parts in s²."""
    degree = max(part.degree() for part in orders)
    columns = ([c for part in orders for c in (part[i], 0)] for i in range(degree + 1))
    return [Series(point.field, point.field.polynomial(c), 0, point.length) for c in columns]


def _small_root(quadratic: list[Series], direction: acb) -> Series:
    """The square root is the large root less the small one, so it starts in that direction."""
    a, b, _ = quadratic
    field, discriminant = a.field, (b * b - a * 4).starting_at(2)
    if field.is_zero(first := discriminant[2]):
        raise entangled()
    direction = direction.mid()
    turned = field.ball(first) / direction**2
    if not turned.real > 0:
        raise entangled() if turned.real < 0 else Imprecise
    leading = field.root(field.polynomial([-first, 0, 1]), turned.sqrt() * direction)
    return (b + discriminant.root(2, leading)) * fmpq(-1, 2)
