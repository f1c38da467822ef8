"""Divide by I - A in a tail: from what arrives at a part of it to the series of its states.

Let R be what arrives, with each column cleared as in B. The moves that would leave the band give unknown
negative powers of u, which clearing turns into a polynomial X of low degree. So F = (R - X) adj(B) / det(B).
A series has no small pole. Hence u^a and every G in det(B) divide the numerator: linear conditions on X.
"""

from collections.abc import Iterable
from functools import cached_property

from gdw_sage.algebra import moments
from gdw_sage.algebra.fractions import Denominators, Fraction
from gdw_sage.algebra.splitting import Splitting
from gdw_sage.algebra.tails import Factor, Part, in_u
from gdw_sage.arithmetic.forms import ZERO, Form
from gdw_sage.arithmetic.linear import Equations
from gdw_sage.arithmetic.polynomials import Poly, add, divide, multiply, scale
from gdw_sage.arithmetic.quotient import Element, cancel


def _lowest_terms(polynomial: Poly) -> Poly:
    return [cancel([c])[0] for c in polynomial]


def _inflated(monic: Poly, sign: int, stride: int) -> Poly:
    """Return the monic multiple of the polynomial at sign * u^stride."""
    found = [monic[0] * 0] * (stride * (len(monic) - 1) + 1)
    found[::stride] = [c * sign ** (len(monic) - 1 - i) for i, c in enumerate(monic)]
    return found


class _Halves:
    """A factor f = lead G H of a determinant, with G and H monic and in the algebra. Ĥ is H / H(0)."""

    def __init__(self, algebra: Splitting, factor: Factor) -> None:
        self._ring = ring = algebra.ring
        self._f = f = in_u(algebra.base, factor.polynomial.flint())
        if factor.kernel is None:
            whole, one = [ring.scalar(c, f[-1]) for c in f], [ring.scalar(1)]
            G, H = (whole, one) if factor.down else (one, whole)
        else:
            part, kernel = algebra.parts[algebra.kernels.index(factor.kernel)], factor.kernel.coefficients
            G, H = part.G, part.H
            if factor.mirrored:  # G(0) H(0) is a scalar, so each is the other's inverse
                unit = ring.scalar(kernel[-1], kernel[0])
                G, H = scale(H[::-1], G[0] * unit), scale(G[::-1], H[0] * unit)
            G, H = (_inflated(monic, factor.sign, factor.stride) for monic in (G, H))
        self.G, self._H = _lowest_terms(G), _lowest_terms(H)
        (self.unit,) = cancel([self.G[0] * ring.scalar(1, f[0])])  # 1/f = unit / (G Ĥ)
        self.H_hat = _lowest_terms(scale(self._H, self.unit * f[-1]))

    @cached_property
    def reciprocal_at_one(self) -> Element:
        """1/Ĥ(1) = lead G(1) H(0) / f(1)."""
        value = sum(self.G[1:], self.G[0]) * self._H[0] * self._ring.scalar(self._f[-1], sum(self._f))
        return cancel([value])[0]


class Green:
    """The series of the tails, as fractions whose numerators are forms and whose factors are the Ĥ."""

    def __init__(self, algebra: Splitting, factors: Iterable[Factor]) -> None:
        self.ring = algebra.ring
        self._halves = {factor: _Halves(algebra, factor) for factor in dict.fromkeys(factors)}
        self._below = [factor for factor, halves in self._halves.items() if len(halves.H_hat) > 1]
        listed = [self._halves[factor].H_hat for factor in self._below]
        self.denominators = Denominators(listed, [self.ring.scalar(1)], _lowest_terms)

    def polynomial(self, coefficients: list[Form]) -> Fraction:
        return Fraction(coefficients or [ZERO], self.denominators.none, self.denominators)

    def divided(self, part: Part, arrivals: dict[int, Fraction], equations: Equations) -> dict[int, Fraction]:
        """Return the series of each state of the part, and add the conditions on the unknowns."""
        constant, order, adjugate = part.inverse
        lost = {j: self.polynomial([equations.unknown() for _ in range(part.falls[j])]) for j in part.states}
        powers = tuple(map(max, self.denominators.none, *(arrivals[j].powers for j in part.states)))
        right = {j: (arrivals[j] + lost[j]).over(powers) for j in part.states}
        small, unit = [self.ring.scalar(1)], self.ring.scalar(1, constant)
        for factor, power in part.factors.items():
            for _ in range(power):
                small, unit = multiply(small, self._halves[factor].G), unit * self._halves[factor].unit
        numerators = {}
        for i, row in adjugate.items():
            numerator = [ZERO] * (order + 1)
            for j, entry in row.items():
                numerator = add(numerator, multiply(right[j], entry))
            for form in numerator[:order]:
                equations.require(form)
            numerators[i] = numerator[order:]
        powers = tuple(power + part.factors.get(factor, 0) for factor, power in zip(self._below, powers))
        found = {}
        for i, numerator in numerators.items():
            quotient, remainder = divide([equations.reduced(form) for form in numerator], small)
            for form in remainder:
                equations.require(form.lowest_terms())
            found[i] = Fraction(
                [(form * unit).lowest_terms() for form in quotient], powers, self.denominators
            )
        return found

    def coefficient(self, series: Fraction, place: int) -> Form:
        """Return the coefficient of u^place."""
        below = self.denominators.product(series.powers)
        found: Form = moments.coefficient(series.numerator, below, 1, place, 1)
        return found

    def total(self, series: Fraction) -> Form:
        """Return the sum over all the places."""
        total: Form = sum(series.numerator, ZERO)
        for factor, power in zip(self._below, series.powers):
            for _ in range(power):
                total = (total * self._halves[factor].reciprocal_at_one).lowest_terms()
        return total
