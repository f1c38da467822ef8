"""A set of weighted steps: the Laurent polynomial P(u) = sum of w_s u^s."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, cast

from gdw_sage.errors import InputError, LimitError, UnsupportedError
from gdw_sage.model import limits, spelling
from gdw_sage.model.numbers import Number
from gdw_sage.model.polynomial import Polynomial
from gdw_sage.model.weights import Weight, read_weight, weight_text


@dataclass(frozen=True, repr=False)
class StepSet:
    """Distinct steps in increasing order, each with a weight that is not zero.

    >>> StepSet.parse("{2, +1, -1, -2}"), StepSet.parse({1: 1, 0: 3, -1: 1, 5: 0})
    ({-2,-1,1,2}, {-1,0:3,1})
    """

    steps: tuple[int, ...]
    weights: tuple[Weight, ...]

    @classmethod
    def parse(cls, steps: Any) -> "StepSet":
        """Read text in any spelling, an iterable of integers, or a dict from step to weight."""
        if isinstance(steps, StepSet):
            return steps
        weights: dict[int, Weight] = {}
        for step, weight in spelling.entries(steps):
            if step in weights:
                raise InputError(
                    f"step {step} appears twice; for a set list it once, for two colours of it write {step}:2"
                )
            if len(weights) == limits.STEPS:
                raise LimitError(f"the set is over the limit of {limits.STEPS:,} steps")
            weights[step] = 1 if type(weight) is int and weight == 1 else read_weight(weight, step)
        kept = sorted(step for step, weight in weights.items() if weight)
        if not kept:
            cause = ": every weight is zero" if weights else "; give steps such as -1,1 or -2..2"
            raise InputError(f"the set of steps is empty{cause}")
        parsed = cls(tuple(kept), tuple(weights[step] for step in kept))
        if len(parsed.symbols) > limits.SYMBOLS:
            raise LimitError(f"the weights are over the limit of {limits.SYMBOLS} symbols")
        return parsed

    def __iter__(self) -> Iterator[int]:
        return iter(self.steps)

    def __len__(self) -> int:
        return len(self.steps)

    def items(self) -> list[tuple[int, Weight]]:
        return list(zip(self.steps, self.weights))

    def weight(self, step: int) -> Weight:
        """Return the weight of a step; 0 if it is not in the set."""
        return self._weight_of.get(step, 0)

    @cached_property
    def _weight_of(self) -> dict[int, Weight]:
        return dict(self.items())

    @property
    def down(self) -> int:
        """The longest step down, c; 0 if there is none."""
        return max(0, -self.steps[0])

    @property
    def up(self) -> int:
        """The longest step up, d; 0 if there is none."""
        return max(0, self.steps[-1])

    @property
    def span(self) -> int:
        """c + d, the degree of the kernel."""
        return self.down + self.up

    @property
    def two_sided(self) -> bool:
        return self.down > 0 and self.up > 0

    @property
    def unit(self) -> int:
        """The greatest common divisor of the steps; 1 for {0}."""
        return math.gcd(*self.steps) or 1

    @property
    def period(self) -> int:
        """The number that divides the length of every excursion.

        Each step is congruent to the lowest one modulo the gcd of their differences.

        >>> StepSet.parse("-3,2").period
        5
        """
        return math.gcd(*(s - self.steps[0] for s in self.steps)) // self.unit if self.two_sided else 1

    @property
    def symmetric(self) -> bool:
        return self == self.reflected()

    @property
    def weighted(self) -> bool:
        return any(weight != 1 for weight in self.weights)

    @cached_property
    def symbols(self) -> tuple[str, ...]:
        """The names in the weights, sorted."""
        return tuple(sorted({n for w in self.weights if isinstance(w, Polynomial) for n in w.variables}))

    def numbers(self, purpose: str, positive: bool = False) -> tuple[Number, ...]:
        """Return the weights for a `purpose` that needs numbers, or refuse it by name."""
        if self.symbols:
            names = ", ".join(self.symbols)
            raise UnsupportedError(f"symbolic weights ({names}) are refused for {purpose}; put in numbers")
        weights = cast(tuple[Number, ...], self.weights)
        if positive and min(weights) < 0:
            raise UnsupportedError(
                f"negative weights are refused for {purpose}: the weights must define a probability on walks"
            )
        return weights

    def reflected(self) -> "StepSet":
        return StepSet(tuple(-s for s in reversed(self.steps)), self.weights[::-1])

    def reduced(self) -> "StepSet":
        """Return the steps divided by their greatest common divisor."""
        unit = self.unit
        return StepSet(tuple(s // unit for s in self.steps), self.weights)

    def without_flat(self) -> "StepSet":
        return StepSet(tuple(s for s in self.steps if s), tuple(w for s, w in self.items() if s))

    def __repr__(self) -> str:
        items = (f"{s}" if w == 1 else f"{s}:{weight_text(w).replace(' ', '')}" for s, w in self.items())
        return "{" + ",".join(items) + "}"
