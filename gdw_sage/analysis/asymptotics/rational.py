"""A rational generating function. Its pieces are rational too, and are kept in lowest terms."""

from flint import fmpq_poly

from gdw_sage.analysis.asymptotics.source import Local, Source
from gdw_sage.arithmetic.points import Point
from gdw_sage.arithmetic.roots import inflated, irreducibles, of_powers


def section(series: fmpq_poly, residues: set[int], period: int) -> fmpq_poly:
    """Return the terms whose exponents have one of these residues."""
    return fmpq_poly([c if n % period in residues else 0 for n, c in enumerate(series.coeffs())])


def in_z(polynomial: fmpq_poly, degree: int) -> fmpq_poly:
    """Return z^degree f(1/z)."""
    return fmpq_poly([polynomial[degree - i] for i in range(degree + 1)])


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
        self.fractions: dict[int, tuple[fmpq_poly, fmpq_poly]] = {}  # in z
        for residue in range(period):
            if top := section(above, {residue}, period):
                common = top.gcd(periodic)
                top, bottom = top / common, periodic / common
                degree = max(top.degree(), bottom.degree())
                self.fractions[residue] = in_z(top, degree), in_z(bottom, degree)
        self.residues = tuple(self.fractions)

    def candidates(self) -> list[fmpq_poly]:
        return irreducibles(in_z(self.denominator, self.denominator.degree()))

    def refined(self, period: int) -> "Rational":
        return Rational(self.numerator, self.denominator, period)

    def series_at(self, point: Point) -> Local:
        pieces = {
            r: point.at(top) * point.at(bottom).reciprocal() for r, (top, bottom) in self.fractions.items()
        }
        return Local(pieces, False)
