"""The generating function of a problem, as an element of the splitting algebra."""

from gdw_sage.algebra import moments
from gdw_sage.algebra.kernel import Kernel
from gdw_sage.algebra.splitting import Splitting, splitting
from gdw_sage.arithmetic.quotient import Element, cancel
from gdw_sage.model.problem import Problem


def algebra_of(problem: Problem, all_conjugates: bool = False) -> Splitting:
    """Return the smallest splitting algebra that holds the problem's series, or else the full one."""
    return splitting(Kernel.of(problem.steps), problem.steps.symmetric and not all_conjugates)


def generating_function(algebra: Splitting, problem: Problem, power: int) -> Element:
    """Return the series of area^power, for steps of both signs, no cap and an end that can be reached."""
    kernel, ring, lattice = algebra.kernel, algebra.ring, problem.lattice
    z = kernel.z(problem.steps.weight(0))
    lead = -z * kernel.reciprocal
    factors = moments.Factors(algebra.G, algebra.H, lambda: algebra.H_inverse, ring.scalar(lead), cancel)

    def value(numerator: list[Element], m: int, end: int | None) -> Element:
        """Return the coefficient of u^end in numerator / H^m, or its value at u = 1."""
        if end is None:
            numerator = [sum(numerator[1:], numerator[0])]
        return moments.coefficient(numerator, algebra.H, m, end or 0, algebra.H_reciprocal(int(end is None)))

    def walks(start: int, end: int | None, first: int = 0) -> list[Element]:
        """Return the moments of f[start, end] from the `first` on."""
        found = moments.numerators(factors, power, start, lattice.unit, lattice.floor)
        return [cancel([value(found[k], 2 * k + 1, end)])[0] for k in range(first, power + 1)]

    if problem.family == "bridge":  # the constant term of 1/(1 - t P) = lead u^c / (G H)
        result = value(factors.nonnegative_part([factors.lead], algebra.H, algebra.H_inverse), 1, 0)
    elif not lattice.strict:
        (result,) = walks(lattice.start, lattice.end, power)
    else:
        closed, reciprocal = walks(0, 0), algebra.H[0] * ring.scalar(1, lead)
        if problem.closed:  # g[0,0] = 1 - w_0 t - 1/f[0,0]
            top = [ring.scalar(-1)] + [ring.scalar(0)] * power
        else:  # g[a,b] = f[a,b] / f[0,0] when a or b is 0
            top = walks(lattice.start, lattice.end)
        result = moments.quotient_moments(top, closed, reciprocal)[power]
        if problem.closed and not power:
            result += ring.scalar(kernel.y, z)
    return cancel([result])[0]
