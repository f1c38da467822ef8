"""Kernels: the polynomials in u whose roots part into those that are small with t and the others."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any, cast

from gdw_sage.arithmetic import polynomials
from gdw_sage.arithmetic.base import Base, Scalar
from gdw_sage.model.polynomial import Polynomial
from gdw_sage.model.steps import StepSet
from gdw_sage.model.weights import Weight


@dataclass(frozen=True)
class Kernel:
    """A squarefree K(u) over the base ring, with no content. `down` of its roots are small, but not all."""

    base: Base
    exact: tuple[Polynomial, ...]
    down: int

    @cached_property
    def coefficients(self) -> list[Any]:
        """K, the constant term first."""
        return [self.base.element(c) for c in self.exact]

    @property
    def span(self) -> int:
        return len(self.exact) - 1

    @property
    def up(self) -> int:
        return self.span - self.down

    @property
    def palindromic(self) -> bool:
        """Whether the large roots are the inverses of the small ones."""
        return self.down == self.up and self.exact == self.exact[::-1]

    def rank(self, paired: bool) -> int:
        """Return the number of ways to choose the small roots; if `paired`, never a root and its inverse."""
        return 2**self.down if paired and self.palindromic else math.comb(self.span, self.down)

    @cached_property
    def scale(self) -> Scalar:
        """The least s for which s times each root is integral over the base ring."""
        *lower, lead = self.coefficients
        scale = lead**0
        for prime, power in lead.factor()[1]:
            while any(c * scale ** (self.span - i) % prime**power for i, c in enumerate(lower)):
                scale *= prime
        return cast(Scalar, scale)

    @cached_property
    def integral(self) -> list[Scalar]:
        """The monic polynomial whose roots are s times those of K."""
        lead = self.coefficients[-1]
        return [c * self.scale ** (self.span - i) / lead for i, c in enumerate(self.coefficients)]

    @cached_property
    def derivative_inverse(self) -> tuple[list[Any], Any]:
        """S and a discriminant D such that S K' = D modulo K, once K is made monic.

        This is the method of Faddeev and LeVerrier for multiplication by K', in the variable s u.
        """
        kernel = self.integral
        traces = polynomials.root_power_sums(kernel, self.span)
        adjugate = [self.base.constant(1)]
        for k in range(1, self.span + 1):
            inverse = adjugate
            adjugate = polynomials.divide(
                polynomials.multiply(inverse, polynomials.derivative(kernel)), kernel
            )[1]
            norm = sum((a * trace for a, trace in zip(adjugate, traces)), kernel[0] * 0) / k
            adjugate[0] = adjugate[0] - norm
        return [c * self.scale ** (self.span - 1 + i) for i, c in enumerate(inverse)], norm


@dataclass(frozen=True)
class PlainKernel(Kernel):
    """K(u) = u^c (P(u) - z), made monic, for plain steps that have both signs and no common factor.

    With z = 1/t, the flat step only moves z, so the base ring's variable is y = z - w_0. With symbols the
    ring is Q[y, symbols, r], where r stands for one over the weight of the highest step.
    """

    steps: StepSet  # without the flat one

    @classmethod
    def of(cls, steps: StepSet) -> "PlainKernel":
        base = _plain_base(steps)
        steps = steps.reduced().without_flat()
        reciprocal = _reciprocal(base, steps.weights[-1])
        monic = [base.constant(0)] * (steps.span + 1)
        for step, weight in steps.items():
            same = weight == steps.weights[-1]
            monic[step + steps.down] = base.constant(1) if same else base.constant(weight) * reciprocal
        monic[steps.down] = -base.variables[0] * reciprocal
        return cls(base, tuple(map(base.frozen, monic)), steps.down, steps)

    @cached_property
    def reciprocal(self) -> Scalar:
        """One over the weight of the highest step."""
        return _reciprocal(self.base, self.steps.weights[-1])


def _plain_base(steps: StepSet) -> Base:
    return Base(("_y", *steps.symbols, "_r") if steps.symbols else ("_y",))  # no user's name has a `_` first


def _reciprocal(base: Base, weight: Weight) -> Scalar:
    return base.variables[-1] if isinstance(weight, Polynomial) else base.constant(1) / base.constant(weight)


@dataclass(frozen=True)
class Variables:
    """What the variables of a base ring mean: z - `flat`, the symbols, and perhaps one over `inverted`."""

    base: Base
    symbols: tuple[str, ...]
    flat: Weight = 0
    inverted: Weight | None = None

    @classmethod
    def of(cls, steps: StepSet) -> "Variables":
        """Return those of a PlainKernel."""
        inverted = steps.weights[-1] if steps.symbols else None
        return cls(_plain_base(steps), steps.symbols, steps.weight(0), inverted)

    @property
    def z(self) -> Scalar:
        return self.base.variables[0] + self.base.constant(self.flat)

    def in_z(self, element: Any) -> Any:
        """Return an element with z - flat in place of its first variable, which then stands for z."""
        if not self.flat:
            return element
        first, *others = self.base.variables
        moved = first - self.base.constant(self.flat)
        return element.compose(moved, *others) if others else element(moved)
