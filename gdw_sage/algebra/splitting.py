"""The algebra of factorizations K = G H, where G has the c roots that vanish with t.

It is the paper's system in better coordinates. Its ideal says only that a monic polynomial of the
right degree divides K; Singular's basis makes it a free module over the base ring. Each way to share
the roots between G and H is one conjugate, and the walks' own G and H are among them. Several kernels
each have their own generators.
"""

import functools
import itertools
import math
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any, TypeVar

from flint import fmpq_mpoly

from gdw_sage.algebra import singular
from gdw_sage.algebra.kernel import Kernel
from gdw_sage.arithmetic import polynomials
from gdw_sage.arithmetic.base import Base, Scalar
from gdw_sage.arithmetic.polynomials import Poly
from gdw_sage.arithmetic.quotient import Element, Quotient, cancel
from gdw_sage.errors import ComputationError
from gdw_sage.model.polynomial import Polynomial, rational_ring

T = TypeVar("T")


class _Generators:
    """The generators for one kernel: the coefficients of whichever of G and H has the lower degree.

    The i-th from the top is taken times `multipliers[i]`, which makes it integral. If `paired`, H has the
    inverses of the roots of G, and only 2^c conjugates are left.
    """

    def __init__(self, kernel: Kernel, paired: bool) -> None:
        self.kernel, self.paired = kernel, paired
        self.count = min(kernel.down, kernel.up)
        self.of_G = kernel.down <= kernel.up
        places = range(1, self.count + 1)
        self.weights = [1 if paired else i for i in places]
        self.multipliers: list[Scalar] = [
            kernel.coefficients[-1] if paired else kernel.scale**i for i in places
        ]

    def ideal(self, generators: Poly, lifted: Callable[[Scalar], fmpq_mpoly]) -> Poly:
        if not self.paired:
            return polynomials.divide(list(map(lifted, self.kernel.integral)), [*generators[::-1], 1])[1]
        kernel = list(map(lifted, self.kernel.coefficients))
        g = [kernel[-1], *generators]  # g(u) u^c g(1/u) = g(0) K(u)
        return [
            sum(a * b for a, b in zip(g, g[j:])) - g[-1] * kernel[self.count + j] for j in range(self.count)
        ]


class Factorization:
    """The monic G and H of one kernel, in the algebra."""

    def __init__(self, ring: Quotient, generators: _Generators, codes: Sequence[int]) -> None:
        self.ring, self.kernel, self._generators, self._codes = ring, generators.kernel, generators, codes
        lower = [ring.monomial(code) * ring.scalar(1, m) for code, m in zip(codes, generators.multipliers)]
        self._monic = [ring.scalar(c, self.kernel.coefficients[-1]) for c in self.kernel.coefficients]
        self._factor = [*reversed(lower), ring.scalar(1)]
        cofactor = [cancel([c])[0] for c in polynomials.divide(self._monic, self._factor)[0]]
        self.G: Poly = self._factor if generators.of_G else cofactor
        self.H: Poly = cofactor if generators.of_G else self._factor

    def _inverse(self, modulus: Poly) -> Poly:
        """Return the inverse of K / modulus, modulo a factor of K. There K' = modulus' * K / modulus."""
        adjugate, discriminant = self.kernel.derivative_inverse
        reduced = polynomials.divide([self.ring.scalar(c) for c in adjugate], modulus)[1]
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
        count, kernel = None if point else 1, self.kernel.coefficients
        return sum(self.G[:count], self.ring.scalar(0)) * self.ring.scalar(kernel[-1], sum(kernel[:count]))

    def generator_derivatives(self) -> dict[int, Element]:
        """Return the derivative in z of each generator, by its code; the weights are numbers.

        Differentiating K = G H gives G_z H = K_z modulo G, and likewise for H.
        """
        ring, (*lower, lead) = self.ring, self.kernel.coefficients
        kernel_z = [ring.scalar(c.derivative() * lead - c * lead.derivative(), lead**2) for c in lower]
        factor_z = polynomials.divide(
            polynomials.multiply(kernel_z, self._inverse(self._factor)), self._factor
        )[1]
        multipliers: list[Any] = self._generators.multipliers
        return {
            code: c_z * multiplier + c * multiplier.derivative()
            for code, multiplier, c, c_z in zip(
                self._codes, multipliers, self._factor[-2::-1], factor_z[::-1]
            )
        }


class Splitting:
    """The algebra of some kernels, with the factorization of each. With no kernel it is the base ring."""

    def __init__(self, base: Base, kernels: tuple[Kernel, ...], paired: bool) -> None:
        self.base, self.kernels = base, kernels
        self._generators = [_Generators(kernel, paired and kernel.palindromic) for kernel in kernels]
        self.paired = any(g.paired for g in self._generators)
        weights = [weight for g in self._generators for weight in g.weights]
        basis = singular.groebner_basis(self._ideal(len(weights)), weights) if kernels else []
        self.ring = Quotient(basis, weights, base)
        if self.ring.rank != math.prod(kernel.rank(paired) for kernel in kernels):
            raise ComputationError("the Gröbner basis has the wrong rank")
        self.parts = [Factorization(self.ring, g, codes) for g, codes in self._shared_out(self.ring.codes)]

    def _shared_out(self, items: Sequence[T]) -> list[tuple[_Generators, list[T]]]:
        """Give each kernel its share of a list that has one item for each generator."""
        rest = iter(items)
        return [(g, list(itertools.islice(rest, g.count))) for g in self._generators]

    def _ideal(self, count: int) -> list[Polynomial]:
        ring = rational_ring([*(f"_g{i}" for i in range(1, count + 1)), *self.base.names])

        def lifted(scalar: Scalar) -> fmpq_mpoly:
            return ring.from_dict({(0,) * count + e: c for e, c in self.base.terms(scalar)})

        ideals = (g.ideal(variables, lifted) for g, variables in self._shared_out(ring.gens()))
        return [Polynomial.from_flint(generator) for ideal in ideals for generator in ideal]

    @cached_property
    def basis_derivatives(self) -> list[Element]:
        """The derivative in z of each basis monomial, over one denominator."""
        of_generator = {code: d for part in self.parts for code, d in part.generator_derivatives().items()}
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

    def evaluate(
        self, x: Element, small_factors: Sequence[Sequence[Any]], scalar: Callable[[Any], Any]
    ) -> tuple[Any, Any]:
        """Return the numerator and the denominator of x in another ring.

        There each kernel has the monic G of `small_factors`, constant term first, and `scalar` gives the
        image of an element of the base ring.
        """
        images = {}
        for (generators, codes), G in zip(self._shared_out(self.ring.codes), small_factors):
            factor = list(G)
            if not generators.of_G:
                *lower, lead = map(scalar, generators.kernel.coefficients)
                factor = polynomials.divide([*(c / lead for c in lower), factor[-1]], factor)[0]
            for code, multiplier, c in zip(codes, generators.multipliers, factor[-2::-1]):
                images[code] = c * scalar(multiplier)
        monomials = {0: scalar(self.ring.one)}
        for code, generator in self.ring.parents.items():
            monomials[code] = monomials[code - generator] * images[generator]
        terms = (monomials[m] * scalar(c) for m, c in x.coordinates.items())
        return sum(terms, scalar(self.ring.one * 0)), scalar(x.denominator)


@functools.lru_cache(maxsize=8)
def splitting(base: Base, kernels: tuple[Kernel, ...], paired: bool) -> Splitting:
    """Return the algebra; with `paired`, the smaller one that each palindromic kernel allows."""
    return Splitting(base, kernels, paired)
