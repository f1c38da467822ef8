"""The generating function of a problem, as an element of the splitting algebra."""

import functools
from dataclasses import dataclass

from gdw_sage.algebra import moments, solving
from gdw_sage.algebra.green import Green
from gdw_sage.algebra.kernel import PlainKernel, Variables
from gdw_sage.algebra.plan import plan_of
from gdw_sage.algebra.splitting import Splitting, splitting
from gdw_sage.arithmetic.quotient import Element, cancel
from gdw_sage.model.problem import Problem
from gdw_sage.model.statistics import Statistic
from gdw_sage.runtime.progress import track


@dataclass(frozen=True)
class Series:
    """An element that is the generating function when G and H are the walks' own."""

    algebra: Splitting
    element: Element
    variables: Variables


@functools.lru_cache(maxsize=8)
def series_of(problem: Problem, statistic: Statistic, all_conjugates: bool = False) -> Series:
    """Return the series of any problem from its machine, over Q[z, symbols]."""
    plan = plan_of(problem, statistic)
    algebra = splitting(plan.base, plan.kernels, not all_conjugates)
    green, total = Green(algebra, plan.factors), algebra.ring.scalar(0)
    for machine, power, multiple in track(plan.summands(), "caps"):
        total += solving.series(machine, power, green) * multiple
    return Series(algebra, cancel([total])[0], Variables(plan.base, problem.symbols))


def plain_series(problem: Problem, power: int, all_conjugates: bool = False) -> Series:
    """Return the series of area^power for plain steps of both signs, no cap and an end that can be reached.

    With one state, the Wiener-Hopf factors leave no unknowns.
    """
    kernel, variables, lattice = PlainKernel.of(problem.steps), Variables.of(problem.steps), problem.lattice
    algebra = splitting(kernel.base, (kernel,), problem.steps.symmetric and not all_conjugates)
    ring, (part,), z = algebra.ring, algebra.parts, variables.z
    lead = -z * kernel.reciprocal
    factors = moments.Factors(part.G, part.H, lambda: part.H_inverse, ring.scalar(lead), cancel)

    def value(numerator: list[Element], m: int, end: int | None) -> Element:
        """Return the coefficient of u^end in numerator / H^m, or its value at u = 1."""
        if end is None:
            numerator = [sum(numerator[1:], numerator[0])]
        return moments.coefficient(numerator, part.H, m, end or 0, part.H_reciprocal(int(end is None)))

    def walks(start: int, end: int | None, first: int = 0) -> list[Element]:
        """Return the moments of f[start, end] from the `first` on."""
        found = moments.numerators(factors, power, start, lattice.unit, lattice.floor)
        return [cancel([value(found[k], 2 * k + 1, end)])[0] for k in range(first, power + 1)]

    if problem.family == "bridge":  # the constant term of 1/(1 - t P) = lead u^c / (G H)
        result = value(factors.nonnegative_part([factors.lead], part.H, part.H_inverse), 1, 0)
    elif not lattice.strict:
        (result,) = walks(lattice.start, lattice.end, power)
    else:
        closed, reciprocal = walks(0, 0), part.H[0] * ring.scalar(1, lead)
        if problem.closed:  # g[0,0] = 1 - w_0 t - 1/f[0,0]
            top = [ring.scalar(-1)] + [ring.scalar(0)] * power
        else:  # g[a,b] = f[a,b] / f[0,0] when a or b is 0
            top = walks(lattice.start, lattice.end)
        result = moments.quotient_moments(top, closed, reciprocal)[power]
        if problem.closed and not power:
            result += ring.scalar(kernel.base.variables[0], z)
    return Series(algebra, cancel([result])[0], variables)
