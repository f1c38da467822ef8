"""A rational generating function. Its pieces are rational too, and are kept in lowest terms."""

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
