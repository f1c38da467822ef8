"""The kernel K(u) = u^c (P(u) - z), made monic, and the ring that holds its coefficients.

With z = 1/t, the flat step only moves z, so the ring's variable is y = z - w_0.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from flint import fmpq_poly

from gdw_sage.arithmetic import polynomials
from gdw_sage.model.numbers import rational
from gdw_sage.model.polynomial import Polynomial, rational_ring
from gdw_sage.model.steps import StepSet
from gdw_sage.model.weights import Weight, weight_in


@dataclass(frozen=True)
class Kernel:
    """The kernel of steps that have both signs, no common factor and no flat step.

    Its coefficients lie in the base ring: Q[y], as `fmpq_poly`, when the weights are numbers, and
    otherwise Q[y, symbols, r], where r stands for one over the weight of the highest step.
    """

    steps: StepSet
    symbols: tuple[str, ...]

    @classmethod
    def of(cls, steps: StepSet) -> "Kernel":
        return cls(steps.reduced().without_flat(), steps.symbols)

    @property
    def names(self) -> tuple[str, ...]:
        """The variables of the base ring. No user's symbol starts with an underscore."""
        return ("_y", *self.symbols, "_r") if self.symbols else ("_y",)

    def constant(self, weight: Weight) -> Any:
        """Return a weight in the base ring."""
        if self.symbols or isinstance(weight, Polynomial):
            return weight_in(rational_ring(self.names), weight)
        return fmpq_poly([rational(weight)])

    def element(self, polynomial: Polynomial) -> Any:
        """Return a polynomial in `names` as an element of the base ring."""
        return polynomial.flint() if self.symbols else polynomial.dense()

    def terms(self, element: Any) -> list[tuple[tuple[int, ...], Any]]:
        """Return the exponents and coefficients of an element of the base ring."""
        if self.symbols:
            return list(element.terms())
        return [((i,), c) for i, c in enumerate(element.coeffs()) if c]

    @cached_property
    def y(self) -> Any:
        return rational_ring(self.names).gen(0) if self.symbols else fmpq_poly([0, 1])

    def z(self, flat: Weight) -> Any:
        """Return z = y + w_0, given the weight of the flat step."""
        return self.y + self.constant(flat)

    @cached_property
    def reciprocal(self) -> Any:
        """One over the weight of the highest step."""
        highest = self.steps.weights[-1]
        if isinstance(highest, Polynomial):
            return rational_ring(self.names).gens()[-1]
        return self.constant(1) / rational(highest)

    @cached_property
    def coefficients(self) -> list[Any]:
        """K, the constant term first."""
        steps = self.steps
        monic = [self.constant(0)] * (steps.span + 1)
        for step, weight in steps.items():
            same = weight == steps.weights[-1]
            monic[step + steps.down] = self.constant(1) if same else self.constant(weight) * self.reciprocal
        monic[steps.down] = -self.y * self.reciprocal
        return monic

    @cached_property
    def derivative_inverse(self) -> tuple[list[Any], Any]:
        """S and the discriminant D of K, up to sign, such that S K' = D modulo K.

        This is the method of Faddeev and LeVerrier for multiplication by K'.
        """
        kernel = self.coefficients
        traces = polynomials.root_power_sums(kernel, self.steps.span)
        adjugate = [self.constant(1)]
        for k in range(1, self.steps.span + 1):
            inverse = adjugate
            adjugate = polynomials.divide(
                polynomials.multiply(inverse, polynomials.derivative(kernel)), kernel
            )[1]
            norm = sum(a * trace for a, trace in zip(adjugate, traces)) / k
            adjugate[0] = adjugate[0] - norm
        return inverse, norm

    def in_z(self, element: Any, flat: Weight) -> Any:
        """Return an element with z - w_0 in place of y; the first variable then stands for z."""
        if not flat:
            return element
        moved = self.y - self.constant(flat)
        return element.compose(moved, *element.context().gens()[1:]) if self.symbols else element(moved)
