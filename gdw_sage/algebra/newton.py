"""The polynomial whose roots are the products of c roots of the kernel, with no matrix.

The k-th power sum of those products is a symmetric function of the roots' k-th powers, so Newton's
identities give the polynomial. The work is done at integer values of y, in exact integers.
"""

import math
from typing import Any

from flint import fmpq, fmpq_poly, fmpz

from gdw_sage.algebra.kernel import PlainKernel
from gdw_sage.arithmetic import polynomials
from gdw_sage.arithmetic.exponential import exponential
from gdw_sage.arithmetic.interpolation import interpolate


def product_degree(c: int, d: int, paired: bool) -> int:
    """Return the degree in y of the polynomial of the products.

    As y grows, d roots grow like y^(1/d) and c shrink like y^(-1/c). No coefficient grows faster than
    the product of all the conjugates that grow.
    """
    ways = (math.comb(c, j) * (1 if paired else math.comb(d, j)) for j in range(min(c, d) + 1))
    return sum(count * max(0, j * (c + d) - c * d) for j, count in enumerate(ways)) // (c * d)


def product_polynomial(kernel: PlainKernel, paired: bool) -> list[Any]:
    """Return the characteristic polynomial of G(0), for weights that are numbers."""
    c, d = kernel.steps.down, kernel.steps.up
    scale = math.lcm(*(int(x.denom()) for x in kernel.coefficients))
    whole = [(x * scale).numer() for x in kernel.coefficients]
    rank = 2**c if paired else math.comb(c + d, c)

    def top_half(coefficients: list[Any]) -> list[Any]:
        """Return the coefficients of X^rank, ..., X^(rank - rank//2) for this kernel."""
        sums = _paired_sums(coefficients, rank // 2) if paired else _product_sums(coefficients, c, rank // 2)
        unit = coefficients[-1] * (-1) ** c  # the sums are of unit * G(0), an algebraic integer
        return [fmpq(x, unit**k) for k, x in enumerate(exponential([-s for s in sums]))]

    def value(y: int) -> Any:
        coefficients = [x(y) for x in whole]
        top = top_half(coefficients)
        constant = fmpq(coefficients[0], coefficients[-1])  # K(0) = G(0) H(0)
        # The low coefficients are the top ones for 1/G(0). If c = d, H(0) is a conjugate of G(0).
        inverse = [x / constant**k for k, x in enumerate(top)] if c == d else top_half(coefficients[::-1])
        norm = (constant * (-1) ** (c + d)) ** (rank * c // (c + d)) * (-1) ** (rank * (c + 1))
        return fmpq_poly([x * norm for x in inverse[: rank - rank // 2]] + top[::-1])

    return interpolate(value, product_degree(c, d, paired))


def _monic(coefficients: list[Any]) -> list[Any]:
    """Return the monic integer polynomial whose roots are these roots times the leading coefficient."""
    degree = len(coefficients) - 1
    return [x * coefficients[-1] ** (degree - 1 - i) if x else x for i, x in enumerate(coefficients[:-1])] + [
        fmpz(1)
    ]


def _product_sums(coefficients: list[Any], c: int, count: int) -> list[Any]:
    """Return the first power sums of lead * (a product of c roots)."""
    powers = polynomials.root_power_sums(_monic(coefficients), c * count + 1)
    excess = coefficients[-1] ** (c - 1)
    return [
        polynomials.from_power_sums(powers[k : c * k + 1 : k])[0] * (-1) ** c / excess**k
        for k in range(1, count + 1)
    ]


def _paired_sums(coefficients: list[Any], count: int) -> list[Any]:
    """Return the same for the products with one root of each pair u, 1/u: the norms of u^k + u^-k."""
    c, lead = len(coefficients) // 2, coefficients[-1]
    v = fmpq_poly([0, 1])  # u + 1/u

    def chebyshev(length: int, modulus: Any = None) -> list[Any]:
        found = [fmpq_poly([2]), v]
        while len(found) <= length:
            following = found[-1] * v - found[-2]
            found.append(following % modulus if modulus else following)
        return found[1 : length + 1]

    folded = (sum(x * t for x, t in zip(coefficients[c + 1 :], chebyshev(c))) + coefficients[c]) / lead
    return [(folded.resultant(t) * lead**k).numer() for k, t in enumerate(chebyshev(count, folded), 1)]
