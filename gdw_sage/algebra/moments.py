"""The recursion for every power of the area, over any commutative ring that holds G and H.

F_k(u) counts walks by their last level, each with its area to the power k. Θ multiplies the
coefficient of u^i by the height of level i, and the walks start at level a, at height h:

    R_k = (-h)^k u^a - sum over j = 1..k of C(k,j) (-Θ)^j F_(k-j)
    F_k = (lead / H) [R_k u^c / G]_{>=0}

where lead / H is E / Ĥ. Each F_k is a polynomial N_k over H^(2k+1).
"""

from collections.abc import Callable
from dataclasses import dataclass
from math import comb
from typing import Any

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


def numerators(factors: Factors, power: int, start: int = 0, unit: int = 1, floor: int = 0) -> list[Poly]:
    """Return N_0, ..., N_power for walks from level `start`, level i being at height floor + unit * i."""
    H, one = factors.H, factors.H[-1]

    def minus_theta(numerator: Poly, m: int) -> Poly:
        """Return the numerator of -Θ (numerator / H^m) over H^(m+1)."""
        result = [one * 0] * (len(numerator) + len(H) - 1)
        for j, h in enumerate(H):
            for i, x in enumerate(numerator):
                if x and h and (weight := unit * (m * j - i) - floor):
                    result[i + j] = result[i + j] + x * (h * weight)
        return result

    found: list[Poly] = []
    H_power, inverse = [one], [one]  # H^(2k) and its inverse modulo G
    for k in track(range(power + 1), "powers of the area"):
        right = [one * 0]
        if k:
            for _ in range(2):
                H_power, inverse = multiply(H_power, H), factors.modulo_G(inverse, factors.H_inverse())
            right = minus_theta(scale(found[0], -1), 1)
            for i in range(1, k):  # Horner's rule in -Θ; `right` is over H^(2i)
                right = minus_theta(add(multiply(right, H), scale(found[i], -comb(k, i))), 2 * i + 1)
        if initial := (-(floor + unit * start)) ** k:
            right = add(right, shift(scale(H_power, initial), start))
        found.append(scale(factors.nonnegative_part(right, H_power, inverse), factors.lead))
    return found


def coefficient(numerator: Poly, H: Poly, m: int, level: int, reciprocal: Any) -> Any:
    """Return the coefficient of u^level in numerator / H^m, given 1/H(0)."""
    series = (numerator + [H[-1] * 0] * level)[: level + 1]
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
