"""The factor of K(z, u) that has its c smallest roots, as a series near z = γ.

At z = γ the roots are small, large, or double roots that lie between the two. Hensel's lemma lifts
the factor with the small roots, and each (u - τ)², to factors of K with coefficients analytic in s².
A quadratic u² + b u + a gives the small root

    -b/2 (1 - sqrt(1 - 4a/b²)),        where  1 - 4a/b²  is s² times a positive number, at first order.
"""

from collections.abc import Sequence
from typing import NamedTuple

from flint import acb, acb_poly, fmpq, fmpq_poly

from gdw_sage.arithmetic.balls import Imprecise
from gdw_sage.arithmetic.fields import Dense
from gdw_sage.arithmetic.number_field import NumberField
from gdw_sage.arithmetic.points import Point
from gdw_sage.arithmetic.polynomials import multiply
from gdw_sage.arithmetic.puiseux import Series
from gdw_sage.arithmetic.roots import Root, simple_roots

Repeated = Sequence[tuple[acb, int]]  # roots other than 0, each with its multiplicity


class SmallFactor(NamedTuple):
    """G, the constant term first, and those of its roots that meet a large root at s = 0."""

    coefficients: list[Series]
    meeting: list[Series]


def repeated_roots(kernel: Sequence[fmpq_poly], growth: Root) -> Repeated:
    """Return the multiple roots of K(γ, u). Their multiplicities come from gcds over Q(γ)."""
    field = NumberField(growth.degree)
    gamma = field.embed(growth)
    values = [field.evaluate(c % growth.minimal, gamma) for c in kernel]
    at_gamma = field.polynomial(values[next(i for i, value in enumerate(values) if value) :])
    found, multiplicity = [], 2
    rest = at_gamma.gcd(at_gamma.derivative())
    distinct = rest // rest.gcd(rest.derivative())
    while distinct.degree() > 0:
        rest //= distinct
        again = distinct.gcd(rest)
        found += [(root, multiplicity) for root in simple_roots(field.balls(distinct // again))]
        distinct, multiplicity = again, multiplicity + 1
    return found


def small_factor(kernel: Sequence[fmpq_poly], down: int, repeated: Repeated, point: Point) -> SmallFactor:
    """Return the monic factor with the `down` smallest roots, given the multiple roots at the point."""
    field = point.field
    series = [point.at(c) for c in kernel]
    small, meeting, large = _by_size(_roots(kernel, point.growth, repeated), down)
    rest = field.polynomial([c[0] for c in series])
    squares = []
    for ball in meeting:
        squares.append(field.polynomial([-field.root(rest, ball), 1]) ** 2)
        rest //= squares[-1]
    regular = field.factor(rest, small, large)
    orders = [field.polynomial([c[power] for c in series]) for power in range(0, point.length, 2)]
    roots = [_smaller_root(_lift(orders, square, point)) for square in squares]
    coefficients = _lift(orders, regular, point)
    for root in roots:
        coefficients = multiply(coefficients, [-root, point.constant(1)])
    return SmallFactor(coefficients, roots)


def _roots(kernel: Sequence[fmpq_poly], growth: Root, repeated: Repeated) -> list[tuple[acb, int]]:
    """Return all the roots at z = γ with their multiplicities."""
    values = [acb(0) if growth.is_root_of(c) else acb_poly(c)(growth.ball()) for c in kernel]
    zeros = next(i for i, value in enumerate(values) if not value.is_zero())
    multiple = acb_poly.from_roots([root for root, times in repeated for _ in range(times)])
    simple = simple_roots(acb_poly(values[zeros:]) // multiple)
    return [*[(acb(0), 1)] * zeros, *repeated, *((root, 1) for root in simple)]


def _by_size(roots: list[tuple[acb, int]], down: int) -> tuple[list[acb], list[acb], list[acb]]:
    """Return the small roots, the double roots of which one half is small, and the large roots."""
    ordered = sorted((root for root, times in roots for _ in range(times)), key=lambda r: abs(r).mid())
    if down == len(ordered):
        return ordered, [], []
    edge = abs(ordered[down - 1]).union(abs(ordered[down]))
    if all(abs(a) < abs(b) for a in ordered[:down] for b in ordered[down:]):
        return ordered[:down], [], ordered[down:]
    small, large = [r for r in ordered if abs(r) < edge], [r for r in ordered if abs(r) > edge]
    meeting = [(root, times) for root, times in roots if abs(root).overlaps(edge)]
    if len(small) + len(meeting) != down or any(times != 2 for _, times in meeting):
        raise Imprecise
    return small, [root for root, _ in meeting], large


def _lift(orders: list[Dense], factor: Dense, point: Point) -> list[Series]:
    """Lift a monic factor of K at s = 0 that is coprime to its cofactor. `orders` are K's parts in s².

    The parts of K = A B satisfy A_j B_0 + A_0 B_j = K_j - (A_1 B_(j-1) + ... + A_(j-1) B_1).
    """
    field, degree = point.field, factor.degree()
    if not degree:
        return [point.constant(1)]
    a, b = [factor], [orders[0] // factor]
    inverse = field.inverse_modulo(b[0], factor) if len(orders) > 1 else None
    for j, right in enumerate(orders[1:], 1):
        for i in range(1, j):
            right = right - a[i] * b[j - i]
        a.append(right % factor * inverse % factor)
        b.append((right - a[j] * b[0]) // factor)
    columns = ([c for part in a for c in (part[i], 0)] for i in range(degree))
    return [*(Series(field, field.polynomial(c), 0, point.length) for c in columns), point.constant(1)]


def _smaller_root(quadratic: list[Series]) -> Series:
    a, b, _ = quadratic
    discriminant = (a * (b * b).reciprocal() * -4 + 1).starting_at(2)
    if not a.field.ball(discriminant[2]).real > 0:
        raise Imprecise
    return b * (discriminant.root(2, a.field.square_root(discriminant[2])) - 1) * fmpq(1, 2)
