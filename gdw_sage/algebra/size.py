"""The size of an equation, predicted before any work. docs/mathematics.md derives the bounds."""

import math
from dataclasses import dataclass

from gdw_sage.algebra import rational
from gdw_sage.errors import LimitError
from gdw_sage.model import limits
from gdw_sage.model.problem import Problem
from gdw_sage.model.statistics import COUNT, Statistic

_ASTRONOMICAL = 10**18


def _choose(n: int, k: int) -> int:
    """Return C(n, k), or at once a huge number if that is huge."""
    return _ASTRONOMICAL if min(k, n - k) > 64 else min(math.comb(n, k), _ASTRONOMICAL)


def _shown(number: int) -> str:
    return f"{number:,}" if number < _ASTRONOMICAL else "over 10^18"


def pole_order(problem: Problem, power: int) -> int:
    """Return the order of a conjugate's pole where a root of G meets one of H, in their difference."""
    return 3 * power - 1 if power else int(problem.family == "bridge")


def pole_exponents(problem: Problem, power: int) -> tuple[int, int]:
    """Return the powers of disc K and of K(1) that clear the characteristic polynomial of fractions."""
    steps = problem.lattice.steps
    c, span = steps.down, steps.span
    at_one = (2 * power + 1) * _choose(span - 1, c) if problem.end is None else 0
    return pole_order(problem, power) * _choose(span - 2, c - 1), at_one


@dataclass(frozen=True)
class Size:
    """A bound on the degree in X, and an estimate of the degree in t."""

    degree: int
    t_degree: int

    @property
    def coefficients(self) -> int:
        return (self.degree + 1) * (self.t_degree + 1)

    def __str__(self) -> str:
        return f"degree {_shown(self.degree)}"


def predict(problem: Problem, statistic: Statistic = COUNT, eliminant: bool = False) -> Size:
    """Predict the size of the equation, or of the eliminant.

    >>> predict(Problem.read("-3,-2,1,3"), Statistic.parse("area"))
    Size(degree=20, t_degree=112)
    """
    lattice, power = problem.lattice, statistic.power
    if problem.rational:
        return Size(1, rational.dimension(problem, power) + 2)
    c, d = lattice.steps.down, lattice.steps.up
    degree = _choose(c + d, c)
    discriminant, at_one = pole_exponents(problem, power)
    poles = (c + d) * discriminant + at_one
    if lattice.steps.symmetric and not eliminant:
        degree = min(2 ** min(c, 64), _ASTRONOMICAL)
        poles = (pole_order(problem, power) * (c + 1) + (2 * power + 1) * bool(at_one)) * degree // 2
    elif lattice.steps.symmetric and problem.closed and not power:
        degree = min((3 ** min(c, 64) + 1) // 2, _ASTRONOMICAL)
    # As z grows, a conjugate grows on average like z^(k+1), and each end adds a power of a root.
    growth = degree * (power + 1) + degree * lattice.start // d + degree * (lattice.end or 0) // c
    return Size(degree, poles + growth)


def require_within(
    problem: Problem, statistic: Statistic, eliminant: bool, max_degree: int, max_size: int
) -> None:
    """Raise LimitError if the predicted equation is over a limit."""
    size = predict(problem, statistic, eliminant)
    if size.degree > max_degree:
        raise LimitError(
            f"the {'eliminant' if eliminant else 'equation'} would have {size}, over the limit of "
            f"{max_degree:,}; raise it with --max-degree (max_degree in Python or a config)"
        )
    if problem.rational:
        levels = rational.levels(problem) or 0
        if levels > limits.CAP_STATES or size.t_degree > limits.CAP_DEGREE:
            raise LimitError(
                f"the rational function would come from {levels:,} heights and have degree about "
                f"{size.t_degree:,} in t; the limits are {limits.CAP_STATES:,} and {limits.CAP_DEGREE:,}"
            )
        return
    plain = problem.closed and not statistic.power and not problem.steps.symbols
    if not plain and size.coefficients > max_size:
        raise LimitError(
            f"the equation would have {size} in X and about {_shown(size.t_degree)} in t, over the limit of "
            f"{max_size:,} coefficients; raise it with --max-size (max_size in Python or a config)"
        )
    if (monomials := _monomials(problem, size)) * limits.SIZE > limits.SYMBOLIC_SIZE * max_size:
        raise LimitError(
            f"with these symbols the equation would have about {_shown(monomials)} monomials, over the limit "
            f"of {limits.SYMBOLIC_SIZE * max_size // limits.SIZE:,}; put in numbers, or raise --max-size"
        )


def _monomials(problem: Problem, size: Size) -> int:
    """Estimate the monomials with symbolic weights. Scaling t, and scaling u, each fix one exponent."""
    steps = problem.steps
    if not steps.symbols:
        return 0
    free = max(0, min(len(steps.symbols), len(steps) - 2))
    return (size.degree + 1) * _choose(size.t_degree + free + 1, free + 1) // 4**free
