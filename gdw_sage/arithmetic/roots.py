"""An algebraic number, as its minimal polynomial and a ball that holds no other root of it."""

import functools
import itertools
import math
from collections.abc import Iterable

from flint import acb, acb_poly, arb, ctx, fmpq, fmpq_poly

from gdw_sage.arithmetic.balls import Imprecise, locate
from gdw_sage.arithmetic.polynomials import from_power_sums, root_power_sums
from gdw_sage.model.radicals import complex_roots

_SCATTERED = 2**100  # Arb starts all roots on one circle, and gives up if their sizes differ by far more


def primitive(polynomial: fmpq_poly) -> fmpq_poly:
    """Return the multiple with coprime integer coefficients and a positive leading one."""
    return fmpq_poly((polynomial / polynomial.leading_coefficient()).numer())


def irreducibles(polynomial: fmpq_poly) -> list[fmpq_poly]:
    """Return the distinct irreducible factors, each primitive."""
    return [primitive(factor) for factor, _ in polynomial.factor()[1]]


def inflated(polynomial: fmpq_poly, power: int) -> fmpq_poly:
    """Return f(x^power)."""
    coefficients = [fmpq(0)] * (polynomial.degree() * power + 1)
    coefficients[::power] = polynomial.coeffs()
    return fmpq_poly(coefficients)


def of_powers(minimal: fmpq_poly, power: int) -> fmpq_poly:
    """Return the minimal polynomial of this power of the roots of an irreducible polynomial.

    >>> of_powers(fmpq_poly([-1, -1, 1]), 2)
    x^2 + (-3)*x + 1
    """
    common = math.gcd(power, *(i for i, c in enumerate(minimal.coeffs()) if c))
    minimal, power = fmpq_poly(minimal.coeffs()[::common]), power // common
    if power == 1:
        return primitive(minimal)
    monic = (minimal / minimal.leading_coefficient()).coeffs()
    image = fmpq_poly(from_power_sums(root_power_sums(monic, power * minimal.degree() + 1)[power::power]))
    return primitive(image / image.gcd(image.derivative()))


@functools.lru_cache(maxsize=256)
def _isolated(coefficients: tuple[fmpq, ...], _precision: int) -> list[acb]:
    return complex_roots(fmpq_poly(list(coefficients)))


def isolated(polynomial: fmpq_poly) -> list[acb]:
    """Return disjoint balls around the roots, at the working precision."""
    return _isolated(tuple(polynomial.coeffs()), ctx.prec)


class Root:
    """An algebraic number. It can be had as a ball at any precision, and compared exactly."""

    def __init__(self, minimal: fmpq_poly, isolating: acb) -> None:
        self.minimal, self._ball, self._precision = minimal, isolating, ctx.prec

    @classmethod
    def rational(cls, value: fmpq) -> "Root":
        return cls(primitive(fmpq_poly([-value, 1])), acb(value))

    @classmethod
    def all_of(cls, minimal: fmpq_poly) -> list["Root"]:
        return [cls(minimal, ball) for ball in isolated(minimal)]

    @classmethod
    def among(cls, candidates: Iterable[fmpq_poly], ball: acb) -> "Root":
        """Return the number in a ball, which is known to be a root of one of these irreducibles."""
        possible = [minimal for minimal in candidates if acb_poly(minimal)(ball).contains(0)]
        roots = [root for minimal in possible for root in cls.all_of(minimal)]
        return roots[locate(ball, [root.ball() for root in roots])]

    @property
    def degree(self) -> int:
        return self.minimal.degree()

    def ball(self) -> acb:
        if self._precision < ctx.prec:
            self._ball, self._precision = self._refined(), ctx.prec
        return self._ball

    def _refined(self) -> acb:
        """Narrow the ball by Newton's method, or else isolate all the roots anew."""
        polynomial, ball = acb_poly(self.minimal), self._ball
        derivative = polynomial.derivative()
        for _ in range(ctx.prec.bit_length() + 1):
            narrower = ball.mid() - polynomial(ball.mid()) / derivative(ball)
            if not narrower.rad() < ball.rad() / 2:
                break
            ball = narrower
        if ball.rel_accuracy_bits() > ctx.prec * 7 // 8:
            return ball
        roots = isolated(self.minimal)
        return roots[locate(self._ball, roots)]

    @property
    def positive(self) -> bool:
        return self._ball.imag.is_zero() and self._ball.real > 0

    def modulus(self) -> arb:
        return abs(self.ball())

    def equals(self, other: "Root") -> bool:
        if self.minimal != other.minimal or not self.ball().overlaps(other.ball()):
            return False
        roots = isolated(self.minimal)
        return locate(self.ball(), roots) == locate(other.ball(), roots)

    def exceeds(self, other: "Root") -> bool:
        """Compare two real numbers."""
        if self.equals(other):
            return False
        if self.ball().overlaps(other.ball()):
            raise Imprecise
        return self.ball().real > other.ball().real

    def beside(self, radius: fmpq) -> int:
        """Return 1, 0 or -1 as the modulus is over, at or under a positive rational."""
        if not self.modulus().overlaps(arb(radius)):
            return 1 if self.modulus() > radius else -1
        # On the circle, and only there, radius²/x is the conjugate of x.
        mirrored = primitive(fmpq_poly(self.minimal(fmpq_poly([0, radius**2])).coeffs()[::-1]))
        roots = isolated(self.minimal)
        image, conjugate = radius**2 / self.ball(), self.ball().conjugate()
        if mirrored != self.minimal or locate(image, roots) != locate(conjugate, roots):
            raise Imprecise
        return 0

    def is_root_of(self, polynomial: fmpq_poly) -> bool:
        return not polynomial % self.minimal

    def power(self, exponent: int) -> "Root":
        if exponent == 1:
            return self
        return Root.among([of_powers(self.minimal, exponent)], self.ball() ** exponent)

    def root(self, index: int) -> "Root":
        """Return an index-th root of this number; the positive one if there is one."""
        if index == 1:
            return self
        ball = self.ball()
        near = (-ball).root(index) * turn(fmpq(1, 2 * index)) if ball.real < 0 else ball.root(index)
        return Root.among(irreducibles(inflated(self.minimal, index)), near)

    def turned(self, angle: fmpq) -> "Root":
        """Return this number times exp(2πi angle)."""
        if angle.q == 1:
            return self
        multiple = inflated(of_powers(self.minimal, int(angle.q)), int(angle.q))
        return Root.among(irreducibles(multiple), self.ball() * turn(angle))


def descending(minimals: Iterable[fmpq_poly], positive: bool = False) -> list[Root]:
    """Return the roots other than 0 by falling modulus; or the positive ones, in their certain order."""
    distinct = {tuple(minimal.coeffs()): minimal for minimal in minimals if minimal[0]}
    roots = [root for minimal in distinct.values() for root in Root.all_of(minimal)]
    roots = sorted((x for x in roots if x.positive or not positive), key=lambda x: -x.modulus().mid())
    if positive and not all(a.modulus() > b.modulus() for a, b in itertools.pairwise(roots)):
        raise Imprecise
    return roots


def turn(angle: fmpq) -> acb:
    """Return exp(2πi angle)."""
    return acb(2 * angle).exp_pi_i()


def simple_roots(polynomial: acb_poly) -> list[acb]:
    """Return the roots of a polynomial of balls that is known to be squarefree and not to vanish at 0."""
    if polynomial.degree() < 1:
        return []
    smallest = 1 / acb_poly(polynomial.coeffs()[::-1]).root_bound()
    if not (smallest > 0 and polynomial.root_bound().is_finite()):
        raise Imprecise
    if polynomial.root_bound() > smallest * _SCATTERED:
        return _scattered_roots(polynomial)
    try:
        return list(polynomial.roots(tol=smallest * arb(2) ** (-ctx.prec * 3 // 4), maxprec=2 * ctx.prec))
    except ValueError:
        raise Imprecise from None


def _scattered_roots(polynomial: acb_poly) -> list[acb]:
    """Isolate the roots by Weierstrass' corrections W_i = f(z_i) / (lead Π_{j≠i} (z_i - z_j)).

    The discs of radius degree * |W_i| about the z_i hold one root each, once they are disjoint.
    """
    points, degree = _first_guesses(polynomial), polynomial.degree()
    tolerance = arb(2) ** (-ctx.prec * 7 // 8)
    for _ in range(ctx.prec):
        corrections = [
            polynomial(z) / math.prod((z - y for y in points if y is not z), start=polynomial[degree])
            for z in points
        ]
        if all(w.contains(0) or abs(w) < abs(z) * tolerance for z, w in zip(points, corrections)):
            break
        points = [(z - w).mid() for z, w in zip(points, corrections)]
    else:
        raise Imprecise
    roots = [z + abs(w) * degree * acb(arb(0, 1), arb(0, 1)) for z, w in zip(points, corrections)]
    if any(a.overlaps(b) for a, b in itertools.combinations(roots, 2)):
        raise Imprecise
    return roots


def _first_guesses(polynomial: acb_poly) -> list[acb]:
    """Each edge of Newton's polygon gives a modulus, and how many roots have about that one."""
    sizes = {i: abs(c).log().mid() for i, c in enumerate(polynomial.coeffs()) if not c.contains(0)}
    points: list[acb] = []
    while (low := len(points)) < polynomial.degree():
        slope, high = min((((sizes[low] - sizes[i]) / (i - low)).mid(), i) for i in sizes if i > low)
        # The angle turns them off the real axis, which the iteration could never leave.
        points += [(acb(slope, 1 + low).exp() * turn(fmpq(k, high - low))).mid() for k in range(high - low)]
    return points
