"""The size of an equation, predicted before any work. docs/mathematics.md derives the bounds."""

import math
from dataclasses import dataclass

from gdw_sage.algebra import rational
from gdw_sage.algebra.plan import Plan, plan_of
from gdw_sage.algebra.tails import place
from gdw_sage.errors import LimitError
from gdw_sage.model import limits
from gdw_sage.model.problem import Problem
from gdw_sage.model.statistics import COUNT, Statistic

_ASTRONOMICAL = 10**18
_WITHIN_REACH = {"degree": 10**5, "size": 10**9}  # no higher limit would let the work end
_COUNT_INSTEAD = "ask for the terms instead (gdw terms), which need no equation"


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
    plain = problem.one_state(statistic)
    if plain is None:
        return _of_machine(plan_of(problem, statistic), eliminant)
    return _of_plain(plain, statistic.power, eliminant)


def _of_machine(plan: Plan, eliminant: bool) -> Size:
    """Estimate the degree in t of the series' coordinates, and from it that of their norm."""
    machine, rank = plan.machine, min(plan.rank(not eliminant), _ASTRONOMICAL)
    longest = [max((move.length for move in moves), default=0) for moves in machine.entering]
    zone = sum(levels * length for levels, length in zip(plan.zone, longest))
    kernels = sum(int(part.determinant.degrees()[1]) for part in plan.parts)
    ends = [level for level in (machine.start, machine.end) if level is not None]
    bands = {part.band for part in plan.parts}
    far = sum(place(band, level) for band in bands for level in ends if band.holds(level)) * max(
        longest, default=0
    )
    if plan.tops is not None:
        own = (zone // 2 + kernels + far) * len(plan.tops)
    else:
        # A power of an area takes two more factors below, and their discriminants; any other power takes one.
        growth = 3 if any(move.beta for move in machine.moves) else 1
        own = zone * (plan.power + 1) + kernels * (growth * plan.power + 1) + far
    return Size(rank, own + 2 if rank == 1 else rank * (own + 2) // 2)


def _of_plain(problem: Problem, power: int, eliminant: bool) -> Size:
    lattice = problem.lattice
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
    size, plain = predict(problem, statistic, eliminant), problem.one_state(statistic)
    if size.degree > max_degree:
        raise LimitError(
            f"the {'eliminant' if eliminant else 'equation'} would have {size}, over the limit of "
            f"{max_degree:,}; {_advice(size.degree, max_degree, 'degree')}"
        )
    if plain is None:
        _require_small_zone(plan_of(problem, statistic).zone)
    elif plain.rational:
        _require_small_zone([rational.levels(plain) or 0])
    if size.degree == 1 and size.t_degree > limits.CAP_DEGREE:
        raise LimitError(
            f"the rational function would have degree about {size.t_degree:,} in t, over the limit of "
            f"{limits.CAP_DEGREE:,}; {_COUNT_INSTEAD}"
        )
    if plain is not None and plain.rational:
        return
    quick = plain is not None and plain.closed and not statistic.power and not problem.symbols
    if not quick and size.coefficients > max_size:
        raise LimitError(
            f"the equation would have {size} in X and about {_shown(size.t_degree)} in t, over the limit of "
            f"{max_size:,} coefficients; {_advice(size.coefficients, max_size, 'size')}"
        )
    most = limits.SYMBOLIC_SIZE * max_size // limits.SIZE
    if (monomials := _monomials(problem, size)) > most:
        raise LimitError(
            f"with these symbols the equation would have about {_shown(monomials)} monomials, over the limit "
            f"of {most:,}; put in numbers, or {_advice(monomials, most, 'size')}"
        )


def _advice(predicted: int, limit: int, option: str) -> str:
    """Suggest a higher limit only if the work could end."""
    if predicted > max(_WITHIN_REACH[option], 10 * limit):
        return _COUNT_INSTEAD
    return f"raise it with --max-{option} (max_{option} in Python or a config)"


def _require_small_zone(levels: list[int]) -> None:
    """Refuse too many heights between the caps and the tests, given their number for each state."""
    if max(levels, default=0) > limits.CAP_STATES or sum(levels) > limits.ZONE:
        raise LimitError(
            f"the equation would come from {max(levels):,} heights, or {sum(levels):,} with their states; "
            f"the limits are {limits.CAP_STATES:,} and {limits.ZONE:,}; {_COUNT_INSTEAD}"
        )


def _monomials(problem: Problem, size: Size) -> int:
    """Estimate the monomials with symbolic weights. Scaling t, and scaling u, each fix one exponent."""
    if not problem.symbols:
        return 0
    free = max(0, min(len(problem.symbols), len(problem.steps) + len(problem.mark) - 2))
    return (size.degree + 1) * _choose(size.t_degree + free + 1, free + 1) // 4**free
