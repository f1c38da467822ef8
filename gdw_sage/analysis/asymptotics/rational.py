"""A rational generating function. Its pieces are rational too, and are kept in lowest terms."""

from collections.abc import Sequence
from functools import cached_property

from flint import fmpq_poly

from gdw_sage.analysis.asymptotics.source import Local, Source
from gdw_sage.arithmetic.points import Point
from gdw_sage.arithmetic.roots import inflated, irreducibles, of_powers


def section(series: fmpq_poly, residues: set[int], period: int) -> fmpq_poly:
    """Return the terms whose exponents have one of these residues."""
    return fmpq_poly([c if n % period in residues else 0 for n, c in enumerate(series.coeffs())])


def turned_over(*polynomials: fmpq_poly) -> tuple[fmpq_poly, ...]:
    """Go from t to z = 1/t, or back, keeping the quotients of some polynomials."""
    degree = max(polynomial.degree() for polynomial in polynomials)
    return tuple(fmpq_poly([polynomial[degree - i] for i in range(degree + 1)]) for polynomial in polynomials)


class Rational(Source):
    """numerator/denominator, both in t. The period is any; a denominator in t^period is made for it."""

    def __init__(self, numerator: fmpq_poly, denominator: fmpq_poly, period: int) -> None:
        self.numerator, self.denominator, self.period = numerator, denominator, period
        self.delay = max(numerator.degree(), denominator.degree())
        periodic = fmpq_poly([1])
        for factor, multiplicity in denominator.factor()[1]:
            power = inflated(of_powers(factor, period), period) ** multiplicity
            periodic *= power / power.gcd(periodic)
        above = numerator * (periodic / denominator)
        self.fractions: dict[int, tuple[fmpq_poly, ...]] = {}  # in z
        for residue in range(period):
            if top := section(above, {residue}, period):
                common = top.gcd(periodic)
                self.fractions[residue] = turned_over(top / common, periodic / common)
        self.residues = tuple(self.fractions)

    @cached_property
    def candidates(self) -> list[fmpq_poly]:
        return irreducibles(*turned_over(self.denominator))

    def refined(self, period: int) -> "Rational":
        return Rational(self.numerator, self.denominator, period)

    def series_at(self, point: Point) -> Local:
        pieces = {
            r: point.at(top) * point.at(bottom).reciprocal() for r, (top, bottom) in self.fractions.items()
        }
        return Local(pieces, False)


def centred(sums: Sequence[Rational], centre: fmpq_poly, period: int) -> Rational:
    """From the series of 1, X and X², return that of (X - μ(n))² for a polynomial μ.

    With θ = t d/dt it is S_2 - 2 μ(θ) S_1 + μ(θ)² S_0, summed here by Horner's rule.
    """
    t, factors = fmpq_poly([0, 1]), (centre**2, -2 * centre, fmpq_poly([1]))
    above, below = fmpq_poly(), fmpq_poly([1])
    for power in range(max(factor.degree() for factor in factors), -1, -1):
        above, below = t * (above.derivative() * below - above * below.derivative()), below**2
        for series, factor in zip(sums, factors):
            above = above * series.denominator + series.numerator * below * factor[power]
            below *= series.denominator
            common = above.gcd(below)
            above, below = above / common, below / common
    return Rational(above, below, period)
