"""The recursion for every power of a statistic, over any commutative ring that holds G and H.

F_k(u) counts walks by their last level, each with its value to the power k. If a move adds α + β i when it
reaches level i, the binomial theorem gives what the lower powers add to F_k, with θ = u d/du:

    sum over j = 1..k of C(k,j) (α + βθ)^j F_(k-j)

That is `carried`. What remains is to divide by I - A, the matrix of the moves, above a floor. Machines do
it by linear conditions, in green.py. One state needs no unknowns, and is done here. For the area let
Θ = α + βθ, and let the walks start at level a, at height h. Taking the last addition back gives

    R_k = (-h)^k u^a - sum over j = 1..k of C(k,j) (-Θ)^j F_(k-j)
    F_k = (lead / H) [R_k u^c / G]_{>=0}

where lead / H is E / Ĥ. Each F_k is a polynomial N_k over H^(2k+1).
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import comb
from typing import Any

from gdw_sage.algebra.fractions import Denominators, Fraction
from gdw_sage.arithmetic.polynomials import Poly, add, divide, multiply, scale, shift
from gdw_sage.runtime.progress import track


@dataclass(frozen=True)
class Factors:
    """K = G H with G and H monic, the inverse of H modulo G, and -z over the highest step's weight."""

    G: Poly
    H: Poly
    H_inverse: Callable[[], Poly]
    lead: Any
    simplify: Callable[[Poly], Poly] = list

    def modulo_G(self, a: Poly, b: Poly) -> Poly:
        return self.simplify(divide(multiply(a, b), self.G)[1])

    def nonnegative_part(self, numerator: Poly, power: Poly, inverse: Poly) -> Poly:
        """Return C with [numerator u^c / (G power)]_{>=0} = C / power, for a power of H and its inverse.

        The partial fraction B/G expands in negative powers of u, and C/power in the others.
        """
        raised = shift(numerator, len(self.G) - 1)
        quotient, remainder = divide(raised, self.G)
        if len(power) == 1:
            return quotient
        negative = self.modulo_G(remainder, inverse)
        return self.simplify(add(quotient, scale(divide(multiply(negative, power), self.G)[0], -1)))


def carried(lower: Sequence[Fraction], alpha: int, beta: int) -> Fraction:
    """Return the sum of C(k,j) (α + βθ)^j F_(k-j) over j = 1..k, from F_0, ..., F_(k-1), by Horner's rule."""
    total = lower[0].weighed(alpha, beta)
    for i, series in enumerate(lower[1:], 1):
        total = (total + series * comb(len(lower), i)).weighed(alpha, beta)
    return total


def numerators(factors: Factors, power: int, start: int = 0, unit: int = 1, floor: int = 0) -> list[Poly]:
    """Return N_0, ..., N_power for walks from level `start`, level i being at height floor + unit * i."""
    one = factors.H[-1]
    below = Denominators([factors.H], [one])
    found: list[Fraction] = []
    inverse = [one]  # of H^(2k), modulo G
    for k in track(range(power + 1), "powers of the area"):
        right = Fraction(shift([one * (-(floor + unit * start)) ** k], start), (0,), below)
        if k:
            right += carried(found, -floor, -unit) * -1
            for _ in range(2):
                inverse = factors.modulo_G(inverse, factors.H_inverse())
        kept = factors.nonnegative_part(right.numerator, below.product(right.powers), inverse)
        found.append(Fraction(scale(kept, factors.lead), (2 * k + 1,), below))
    return [series.numerator for series in found]


def coefficient(numerator: Poly, H: Poly, m: int, level: int, reciprocal: Any) -> Any:
    """Return the coefficient of u^level in numerator / H^m, given 1/H(0)."""
    series = (numerator + [numerator[0] * 0] * level)[: level + 1]
    for _ in range(m):
        for i in range(level + 1):
            for j, h in enumerate(H[1 : i + 1], 1):
                series[i] = series[i] - series[i - j] * h
            series[i] = series[i] * reciprocal
    return series[level]


def quotient_moments(top: list[Any], bottom: list[Any], reciprocal: Any) -> list[Any]:
    """Return the moments of f/g from those of f and of g, given one over the 0th moment of g."""
    found: list[Any] = []
    for k, value in enumerate(top):
        for j, earlier in enumerate(found):
            value = value - earlier * bottom[k - j] * comb(k, j)
        found.append(value * reciprocal)
    return found
