"""What the series of a problem will be made from: its machines, and the kernels of their tails."""

import functools
import math
from dataclasses import dataclass
from functools import cached_property

from gdw_sage.algebra import tails
from gdw_sage.algebra.kernel import Kernel
from gdw_sage.arithmetic.base import Base
from gdw_sage.errors import UnsupportedError
from gdw_sage.machine import machine_of, vertical
from gdw_sage.machine.parts import Machine
from gdw_sage.model.problem import Problem
from gdw_sage.model.statistics import Statistic


@dataclass(frozen=True)
class Plan:
    """The series is that of one machine; for `height`, a sum over the machines under each of its `tops`."""

    machine: Machine
    power: int
    tops: range | None = None

    @property
    def base(self) -> Base:
        return tails.base_of(self.machine)

    def summands(self) -> list[tuple[Machine, int, int]]:
        """Return machines, each with its power and its multiple. The height's sum is taken by parts."""
        if self.tops is None:
            return [(self.machine, self.power, 1)]
        values = [self.machine.height(top) ** self.power for top in self.tops]
        return [(self.machine.under(top), 0, a - b) for top, a, b in zip(self.tops, values, [*values[1:], 0])]

    @cached_property
    def parts(self) -> list[tails.Part]:
        """Those of the machine. Under a lower top, the lower tail has the same factors."""
        return tails.parts(self.machine)

    @cached_property
    def factors(self) -> list[tails.Factor]:
        return list(dict.fromkeys(factor for part in self.parts for factor in part.factors))

    @cached_property
    def kernels(self) -> tuple[Kernel, ...]:
        return tuple(dict.fromkeys(factor.kernel for factor in self.factors if factor.kernel))

    def rank(self, paired: bool = True) -> int:
        return math.prod(kernel.rank(paired) for kernel in self.kernels)

    @cached_property
    def zone(self) -> list[int]:
        """How many levels each state has that are not in a tail."""
        bands = (state.band for state in self.machine.states)
        return [0 if low is None or high is None else high - low + 1 for low, high in bands]


@functools.lru_cache(maxsize=32)
def plan_of(problem: Problem, statistic: Statistic) -> Plan:
    """Return the plan, or refuse a statistic whose series is not algebraic."""
    machine = machine_of(problem, statistic)
    if statistic.kind != "height" or not machine.states:
        plan = Plan(machine.cut(), statistic.power)
    elif problem.max_height is None:
        raise UnsupportedError(
            "the statistic height has no algebraic equation, nor a recurrence, without a cap; "
            "give max_height, or ask for its terms, distribution or moments"
        )
    else:
        top = max(state.band.high or 0 for state in machine.states)
        plan = Plan(machine, statistic.power, range(machine.start, top + 1))
    if vertical.has_loop(plan.machine):
        raise UnsupportedError(
            "vertical steps could return to a height for ever, though no walk gets there; "
            "rule that out with a pattern to avoid"
        )
    return plan
