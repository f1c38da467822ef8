"""From a problem and a statistic to its machine: a finite automaton over the steps, with a height."""

import functools

from gdw_sage.machine import vertical, witness
from gdw_sage.machine.compiler import compiled
from gdw_sage.machine.parts import Machine
from gdw_sage.model.problem import Problem
from gdw_sage.model.statistics import COUNT, Statistic


def machine_of(problem: Problem, statistic: Statistic = COUNT) -> Machine:
    """Return the machine, which is the same for every power. That of `height` is that of the count.

    >>> len(machine_of(Problem.read("motzkin", avoid="UD")).states)
    2
    """
    return _checked(problem, COUNT if statistic.kind == "height" else statistic.to(min(statistic.power, 1)))


def require_finite(problem: Problem) -> None:
    """Refuse a problem that has infinitely many walks of one length. Only vertical steps can cause that."""
    if 0 in problem.steps.lengths:
        machine_of(problem)


@functools.lru_cache(maxsize=32)
def _checked(problem: Problem, statistic: Statistic) -> Machine:
    machine = compiled(problem, problem.statistic(statistic))
    vertical.require_finite(machine)
    if not problem.plain(statistic):  # plain steps have the Wiener-Hopf factors as their second witness
        witness.check(problem, statistic, machine)
    return machine
