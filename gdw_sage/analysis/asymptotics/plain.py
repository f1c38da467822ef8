"""Plain steps of both signs with no cap: the recursion of `algebra.moments`, run on series in s.

With τ > 0 the root of P', the small and the large roots of the kernel first meet at z = γ = P(τ). That
is the dominant singularity, but for meanders that drift up, which have a pole at z = P(1) before it.
"""

import functools
import math
from functools import cached_property

from flint import acb, acb_poly, arb, ctx, fmpq, fmpq_poly

from gdw_sage.algebra import moments
from gdw_sage.algebra.fractions import Denominators, Fraction
from gdw_sage.analysis.asymptotics.source import Dominant, Local, Singularity, Source
from gdw_sage.arithmetic import polynomials
from gdw_sage.arithmetic.balls import image_polynomial
from gdw_sage.arithmetic.branches import SmallFactor, small_factor
from gdw_sage.arithmetic.fields import Balls
from gdw_sage.arithmetic.parting import Multiple, all_roots, by_size
from gdw_sage.arithmetic.points import Point
from gdw_sage.arithmetic.puiseux import Series
from gdw_sage.arithmetic.roots import Root, isolated, primitive
from gdw_sage.model.numbers import rational
from gdw_sage.model.problem import Problem
from gdw_sage.model.steps import StepSet

_Z = fmpq_poly([0, 1])
_FIRST_LENGTH = 5  # of the series that give the first term of a count; the same length shares their factors


class Saddle:
    """The critical points of P, for steps with no common factor."""

    def __init__(self, steps: StepSet) -> None:
        self.down = steps.down
        weights = dict(zip(steps, map(rational, steps.numbers("asymptotics"))))
        # u^c times P, times u P', and times u² P'' + u P'
        self.steps, self.first, self.second = (
            fmpq_poly([s**k * weights.get(s, 0) for s in range(-steps.down, steps.up + 1)]) for k in range(3)
        )
        self.factors = self.first.factor()[1]
        self._values: dict[int, fmpq_poly] = {}
        self._points: dict[int, list[tuple[int, acb, acb]]] = {}  # by precision
        highest = self.steps.leading_coefficient()
        self.kernel = [fmpq_poly([w]) / highest for w in self.steps.coeffs()]
        self.kernel[self.down] -= _Z / highest

    def values(self, index: int) -> fmpq_poly:
        """Return the minimal polynomial of P at the roots of one factor of P'."""
        if index not in self._values:
            self._values[index] = fmpq_poly(
                image_polynomial(self.factors[index][0], self.steps, _Z**self.down)
            )
        return self._values[index]

    def points(self) -> list[tuple[int, acb, acb]]:
        """Return each root of P' with the index of its factor before it, and its value of P after it."""
        if ctx.prec not in self._points:
            steps = acb_poly(self.steps)
            self._points[ctx.prec] = [
                (index, root, steps(root) / root**self.down)
                for index, (factor, _) in enumerate(self.factors)
                for root in isolated(factor)
            ]
        return self._points[ctx.prec]

    def _positive(self) -> tuple[int, acb, acb]:
        """Return τ as one of `points`. There is just one, by Descartes' rule of signs."""
        (found,) = (point for point in self.points() if point[1].imag.is_zero() and point[1].real > 0)
        return found

    @cached_property
    def growth(self) -> Root:
        index, _, value = self._positive()
        return Root.among([self.values(index)], value)

    def variance(self, unit: int) -> Root:
        """Return σ² = τ² P''(τ)/P(τ), for steps `unit` times as long."""
        index, tau, _ = self._positive()
        second = self.second * unit**2
        minimal = fmpq_poly(image_polynomial(self.factors[index][0], second, self.steps))
        return Root.among([minimal], acb_poly(second)(tau) / acb_poly(self.steps)(tau))

    def repeated(self, growth: Root) -> list[Multiple]:
        """Return the multiple roots of P(u) = γ: the critical points that have exactly this value."""
        return [
            (root, self.factors[index][1] + 1)
            for index, root, value in self.points()
            if value.overlaps(growth.ball()) and Root.among([self.values(index)], value).equals(growth)
        ]

    def factors_at(self, point: Point) -> SmallFactor:
        """Return G and H, at a point that is not past the saddle's."""
        roots = all_roots(self.kernel, point.growth, self.repeated(point.growth))
        return small_factor(self.kernel, by_size(roots, self.down), point)


saddle_of = functools.lru_cache(maxsize=32)(Saddle)


@functools.lru_cache(maxsize=8)
def _factors_on_balls(saddle: Saddle, growth: Root, length: int, _precision: int) -> SmallFactor:
    """The count, the mean and the variance share these, and for wide steps they are most of the work."""
    return saddle.factors_at(Point(growth, Balls(), length))


def products(problem: Problem, power: int) -> int:
    """Estimate how many products of series the recursion takes."""
    lattice = problem.lattice
    steps, cycle = lattice.steps, lattice.steps.period if lattice.end is None else 0
    ends = (lattice.start + (lattice.end or 0)) * steps.span * (power + 1) ** 2
    return (power + 1) ** 3 * steps.span**2 // 2 + ends + (2 * power + 1) * cycle**2


class Plain(Source):
    """The series of area^power."""

    halves = (
        4,
        3,
        3,
    )  # the statistic's size in half powers of n: for meanders that drift up, or not at all; else

    def __init__(self, problem: Problem, power: int) -> None:
        self.problem, self.power, self.lattice = problem, power, problem.lattice
        self.steps = self.lattice.steps
        self.saddle = saddle_of(self.steps)
        self.period = self.steps.period
        self.residues = tuple(range(self.period)) if problem.end is None else (problem.residue,)
        self.delay = self.lattice.start + (self.lattice.end or 0)
        self.loss = power * (power + 1) + 2  # H^(-2k) has a pole of order 2k, at each k up to the power
        self.highest = self.saddle.steps.leading_coefficient()
        self.total, self.drift = self.saddle.steps(1), self.saddle.first(1)

    def dominant(self) -> Dominant:
        """Each power of the statistic raises the order of the pole by twice its exponent of n."""
        rising, (drifting, fair, bound) = self.problem.end is None and self.drift >= 0, self.halves
        if rising and self.drift > 0:
            found = Singularity(self, Root.rational(self.total), -2 - drifting * self.power)
        elif rising or self.problem.family == "bridge":
            found = Singularity(self, self.saddle.growth, -1 - fair * self.power)
        else:
            found = Singularity(self, self.saddle.growth, 1 - bound * self.power)
        return Dominant(self.period, dict.fromkeys(self.residues, found))

    @cached_property
    def candidates(self) -> list[fmpq_poly]:
        return [*map(self.saddle.values, range(len(self.saddle.factors))), primitive(_Z - self.total)]

    def moduli(self) -> list[arb]:
        poles = [arb(self.total)] if self.problem.end is None else []
        return [abs(value) for *_, value in self.saddle.points()] + poles

    def series_at(self, point: Point) -> Local:
        small, factors = self._factors(point)
        return Local(self._pieces(factors, point, self.power), bool(small.meeting))

    def _factors(self, point: Point) -> tuple[SmallFactor, moments.Factors]:
        if point.field.exact:
            small = self.saddle.factors_at(point)
        else:
            small = _factors_on_balls(self.saddle, point.growth, point.length, ctx.prec)
        inverse = functools.cache(lambda: self._H_inverse(small, point))
        return small, moments.Factors(
            small.coefficients, small.cofactor, inverse, point.at(-_Z / self.highest)
        )

    def _pieces(self, factors: moments.Factors, point: Point, power: int) -> dict[int, Series]:
        lattice, G, H, lead = self.lattice, factors.G, factors.H, factors.lead

        def walks(start: int, end: int | None, first: int = 0) -> list[dict[int, Series]]:
            """Return the moments of f[start, end] from the `first` on, each in its pieces."""
            found = moments.numerators(factors, power, start, lattice.unit, lattice.floor)
            if end is None:
                return [self._by_residue(found[k], 2 * k + 1, G, point) for k in range(first, power + 1)]
            return [
                {self.residues[0]: moments.coefficient(found[k], H, 2 * k + 1, end, H[0].reciprocal())}
                for k in range(first, power + 1)
            ]

        if (
            self.problem.family == "bridge"
        ):  # a coefficient of 1/(1 - t P) = lead u^c / (G H); no end is below 0
            kept = factors.nonnegative_part([lead], H, factors.H_inverse())
            return {self.residues[0]: moments.coefficient(kept, H, 1, lattice.end or 0, H[0].reciprocal())}
        if not lattice.strict:
            return walks(lattice.start, lattice.end, power)[0]
        closed, reciprocal = [f[self.residues[0]] for f in walks(0, 0)], H[0] * lead.reciprocal()
        if not self.problem.closed:  # g[a,b] = f[a,b] / f[0,0] when a or b is 0
            top = walks(lattice.start, lattice.end)
            return {
                r: moments.quotient_moments([f[r] for f in top], closed, reciprocal)[power]
                for r in self.residues
            }
        if power:  # g[0,0] = 1 - w_0 t - 1/f[0,0]
            one = [point.constant(1)] + [point.constant(0)] * power
            return {0: -moments.quotient_moments(one, closed, reciprocal)[power]}
        flat = self.saddle.steps[self.steps.down]
        return {0: point.at(_Z - flat) * point.at(_Z).reciprocal() - reciprocal}

    def _H_inverse(self, small: SmallFactor, point: Point) -> list[Series]:
        """Differentiating K = G H in z gives G_z H = -u^c / w_d modulo G."""
        G, first = small.coefficients, 0 if small.meeting else 1
        per_z = point.at(_Z).derivative().starting_at(1).reciprocal() * -self.highest
        found = [g.derivative().starting_at(first) * per_z for g in G[:-1]]
        by_u = polynomials.scale(G[1:], -G[0].reciprocal())  # 1/u modulo G
        for _ in found:
            found = polynomials.add(found[1:], polynomials.scale(by_u, found[0]))
        return found

    def _by_residue(
        self, numerator: list[Series], m: int, G: list[Series], point: Point
    ) -> dict[int, Series]:
        """Return the sum of the coefficients of numerator / H^m, split by the residue of the length.

        That residue fixes the last level modulo p, so work modulo u^p - 1. There P = P(1) u^(-c), and

            1/H = G/K = w_d G Σ_{j<p} z^(p-1-j) P(1)^j u^(-c(j+1)) / (P(1)^p - z^p).
        """
        p, c = self.period, self.steps.down

        def wrapped(polynomial: list[Series]) -> list[Series]:
            return [sum(polynomial[i::p], point.constant(0)) for i in range(p)]

        below = point.at(self.total**p - _Z**p).reciprocal() * self.highest
        by_kernel = [point.constant(0)] * p
        for j in range(p):
            by_kernel[-c * (j + 1) % p] = point.at(_Z ** (p - 1 - j) * self.total**j) * below
        by_H, found = wrapped(polynomials.multiply(wrapped(G), by_kernel)), wrapped(numerator)
        for _ in range(m):
            found = wrapped(polynomials.multiply(found, by_H))
        return {r: found[(self.lattice.start - c * r) % p] for r in range(p)}


class Ends(Plain):
    """The series of end^power for meanders: (floor + unit θ)^power F_0 at u = 1, with θ = u d/du."""

    halves = (2, 1, 0)

    def _pieces(self, factors: moments.Factors, point: Point, power: int) -> dict[int, Series]:
        (numerator,) = moments.numerators(factors, 0, self.lattice.start)
        series = Fraction(numerator, (1,), Denominators([factors.H], [point.constant(1)]))
        for _ in range(power):
            series = series.weighed(self.lattice.floor, self.lattice.unit)
        return self._by_residue(series.numerator, power + 1, factors.G, point)


class Airy(Plain):
    """The first term alone, from axis to axis, where the recursion would take too long.

    By the limit theorem for the area, if the count has the term a s then area^k starts with

        -2 a k! K_k (σ/√2)^k s^(1-3k),    K_0 = -1/2,  K_k = (3k-4)/4 K_(k-1) + Σ_{0<j<k} K_j K_(k-j).
    """

    leading_only = True

    def series_at(self, point: Point) -> Local:
        point, k = Point(point.growth, point.field, _FIRST_LENGTH), self.power
        small, factors = self._factors(point)
        (root,), count = small.meeting, self._pieces(factors, point, 0)[0]
        scale = -root[0] * (1 / root[1]) * self.lattice.unit  # the root is τ (1 - s √2/σ + ...)
        numbers = [fmpq(-1, 2)]
        for m in range(1, k + 1):
            products = sum(numbers[j] * numbers[m - j] for j in range(1, m))
            numbers.append(fmpq(3 * m - 4, 4) * numbers[-1] + products)
        first = count[1] * scale**k * (-2 * math.factorial(k) * numbers[k])
        return Local({0: Series(point.field, point.field.polynomial([first]), 1 - 3 * k, 2 - 3 * k)}, True)
