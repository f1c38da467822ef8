"""The algebra of factorizations K = G H, where G has the c roots that vanish with t.

It is the paper's system in better coordinates. Its ideal says only that a monic polynomial of the
right degree divides K; Singular's basis makes it a free module over the base ring. Each way to share
the roots between G and H is one conjugate, and the walks' own G and H are among them.
"""

import functools
from functools import cached_property
from math import comb

from gdw_sage.algebra import singular
from gdw_sage.algebra.kernel import Kernel
from gdw_sage.arithmetic import polynomials
from gdw_sage.arithmetic.polynomials import Poly
from gdw_sage.arithmetic.quotient import Element, Quotient, cancel
from gdw_sage.errors import ComputationError
from gdw_sage.model.polynomial import Polynomial, rational_ring


class Splitting:
    """The algebra, with G and H in it.

    With `paired`, for symmetric weights, H has the inverses of the roots of G: 2^c conjugates are left.
    The generators are the coefficients of whichever of G and H has the lower degree.
    """

    def __init__(self, kernel: Kernel, paired: bool) -> None:
        self.kernel, self.paired = kernel, paired
        c, d = kernel.steps.down, kernel.steps.up
        count = min(c, d)
        weights = [1] * count if paired else list(range(1, count + 1))
        basis = singular.groebner_basis(self._ideal(count), weights)
        self.ring = Quotient(basis, weights, kernel.element)
        if self.ring.rank != (2**c if paired else comb(c + d, c)):
            raise ComputationError("the Gröbner basis has the wrong rank")
        self._factor = [self.ring.monomial(code) for code in reversed([0, *self.ring.codes])]
        self._cofactor = polynomials.divide(self._lift(kernel.coefficients), self._factor)[0]
        self.G: Poly = self._factor if c <= d else self._cofactor
        self.H: Poly = self._cofactor if c <= d else self._factor

    def _ideal(self, count: int) -> list[Polynomial]:
        ring = rational_ring([*(f"_g{i}" for i in range(1, count + 1)), *self.kernel.names])
        g = [ring.constant(1), *ring.gens()[:count]]
        padding = (0,) * count
        kernel = [
            ring.from_dict({padding + e: c for e, c in self.kernel.terms(x)})
            for x in self.kernel.coefficients
        ]
        if self.paired:  # G(u) u^c G(1/u) = G(0) K(u)
            generators = [
                sum(a * b for a, b in zip(g, g[j:])) - g[-1] * kernel[count + j] for j in range(count)
            ]
        else:
            generators = polynomials.divide(kernel, g[::-1])[1]
        return [Polynomial.from_flint(generator) for generator in generators]

    def _lift(self, coefficients: Poly) -> Poly:
        return [self.ring.scalar(c) for c in coefficients]

    def _inverse(self, modulus: Poly) -> Poly:
        """Return the inverse of K / modulus, modulo a factor of K. There K' = modulus' * K / modulus."""
        adjugate, discriminant = self.kernel.derivative_inverse
        reduced = polynomials.divide(self._lift(adjugate), modulus)[1]
        numerator = polynomials.divide(
            polynomials.multiply(reduced, polynomials.derivative(modulus)), modulus
        )[1]
        return cancel(polynomials.scale(numerator, self.ring.scalar(1, discriminant)))

    @cached_property
    def H_inverse(self) -> Poly:
        """The inverse of H modulo G."""
        return self._inverse(self.G)

    def H_reciprocal(self, point: int) -> Element:
        """Return 1/H(point) = G(point)/K(point), for the point 0 or 1."""
        count = None if point else 1
        value = sum(self.G[:count], self.ring.scalar(0))
        return value * self.ring.scalar(1, sum(self.kernel.coefficients[:count]))

    @cached_property
    def basis_derivatives(self) -> list[Element]:
        """The derivative in z of each basis monomial, over one denominator.

        Differentiating K = G H gives G_z H = K_z modulo G, and likewise for H.
        """
        kernel_z = polynomials.shift([self.ring.scalar(-self.kernel.reciprocal)], self.kernel.steps.down)
        factor_z = polynomials.divide(
            polynomials.multiply(kernel_z, self._inverse(self._factor)), self._factor
        )[1]
        of_generator = dict(zip(self.ring.codes, reversed(factor_z)))
        found = {0: self.ring.scalar(0)}
        for code, generator in self.ring.parents.items():
            rest = code - generator
            found[code] = found[rest] * self.ring.monomial(generator)
            found[code] += of_generator[generator] * self.ring.monomial(rest)
        return cancel(list(found.values()))

    def derivative(self, x: Element) -> Element:
        """Return dx/dz; the weights are numbers."""
        ring, below = self.ring, x.denominator
        total = Element(
            ring, {m: c.derivative() for m, c in x.coordinates.items() if c.degree() > 0}, ring.one
        )
        for m, c in x.coordinates.items():
            total += self.basis_derivatives[ring.index[m]] * c
        return cancel([(total - x * below.derivative()) * ring.scalar(1, below)])[0]


@functools.lru_cache(maxsize=8)
def splitting(kernel: Kernel, paired: bool) -> Splitting:
    return Splitting(kernel, paired)
