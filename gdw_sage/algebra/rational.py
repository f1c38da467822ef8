"""Generating functions that are rational: under a cap, with steps of one sign, or with no walks.

The sums of the powers 0, ..., k of a statistic at each spot satisfy a block triangular linear system whose
k + 1 diagonal blocks are all I - T, for the transfer matrix T(t). So det(I - T)^(k+1) is a denominator,
Cramer's rule bounds the numerator's degree, and counting gives the numerator. For many levels that is far
quicker than solving the system.
"""

from collections.abc import Iterator
from typing import cast

from flint import fmpq_mat, fmpq_mpoly, fmpq_poly

from gdw_sage.algebra.plan import plan_of
from gdw_sage.arithmetic import bareiss
from gdw_sage.arithmetic.base import Base, Scalar
from gdw_sage.arithmetic.graphs import components
from gdw_sage.counting.terms import counted_numbers, counted_terms
from gdw_sage.machine.parts import Machine, Move
from gdw_sage.model.numbers import rational
from gdw_sage.model.polynomial import Polynomial, rational_ring
from gdw_sage.model.problem import Problem
from gdw_sage.model.statistics import Statistic
from gdw_sage.model.weights import weight_in
from gdw_sage.runtime.progress import track


def applies(problem: Problem, statistic: Statistic) -> bool:
    """Whether the walks are plain and rational, or are kept between two bounds."""
    if plain := problem.one_state(statistic):
        return plain.rational
    return problem.max_height is not None and not plan_of(problem, statistic).parts


def levels(problem: Problem) -> int | None:
    """Return how many levels the walks use between their ends; None if they rise for ever."""
    lattice = problem.lattice
    if lattice.empty:
        return 0
    highest = lattice.top
    if not lattice.steps.two_sided and not (lattice.steps.up and lattice.end is None):
        highest = max(lattice.start, lattice.end or 0)
    return None if highest is None else highest + 1 - lattice.strict


def dimension(problem: Problem, power: int) -> int:
    """Return the dimension of a linear system that the terms satisfy."""
    count = levels(problem)
    return 2 * power + 1 if count is None else count * (power + 1)


def annihilator(problem: Problem, statistic: Statistic) -> fmpq_mpoly:
    """Return denominator * X - numerator in Q[X, t, symbols]; the two may share a factor."""
    base = Base(("t", *problem.symbols))
    if plain := problem.one_state(statistic):
        below, degree = (
            _plain_denominator(plain, statistic.power, base),
            dimension(plain, statistic.power) + 2,
        )
    else:
        below, degree = base.constant(1), 0
        for machine, power, _ in track(plan_of(problem, statistic).summands(), "caps"):
            determinant, lengths = _determinant(machine, base)
            below, degree = below * determinant ** (power + 1), degree + lengths * (power + 1)
    ring = rational_ring(["X", *base.names])
    x, t = ring.gens()[:2]
    if problem.symbols:
        terms = counted_terms(problem, statistic, degree + 1)
        series = sum(weight_in(ring, a) * t**n for n, a in enumerate(terms))
        denominator = base.frozen(below).flint(ring)
        return denominator * x - denominator * series % t ** (degree + 1)
    numbers = fmpq_poly([rational(a) for a in counted_numbers(problem, statistic, degree + 1)])
    above = cast(Scalar, numbers.mul_low(cast(fmpq_poly, below), degree + 1))
    common = below.gcd(above)  # far quicker here than in two variables
    return base.frozen(below / common).flint(ring) * x - base.frozen(above / common).flint(ring)


def _plain_denominator(problem: Problem, power: int, base: Base) -> Scalar:
    steps, size, t, one = problem.lattice.steps, levels(problem), base.variables[0], base.constant(1)
    if size is None:  # each term is P(1)^n times a polynomial in n of degree at most 2k, from n = k on
        return (one - t * sum(map(base.constant, steps.weights), one * 0)) ** (2 * power + 1)
    if not steps.two_sided or not size:
        return (one - t * base.constant(steps.weight(0))) ** (size * (power + 1))
    if not steps.symbols:
        weights = dict(zip(steps, map(rational, steps.numbers("a determinant"))))
        matrix = fmpq_mat([[weights.get(j - i, 0) for j in range(size)] for i in range(size)])
        return base.element(Polynomial.univariate("t", matrix.charpoly().coeffs()[::-1])) ** (power + 1)

    def entry(i: int, j: int) -> Scalar:
        return one * int(i == j) - t * base.constant(steps.weight(j - i))

    band = [range(max(0, i - steps.down), min(size, i + steps.up + 1)) for i in range(size)]
    rows = [{j: x for j in columns if (x := entry(i, j))} for i, columns in enumerate(band)]
    return bareiss.determinant(rows, one) ** (power + 1)


def _determinant(machine: Machine, base: Base) -> tuple[Scalar, int]:
    """Return det(I - T) up to sign, and the sum of the degrees of its rows, for a machine with no tails."""
    if not machine.states:
        return base.constant(1), 0
    bands, (lowest, highest) = [state.band for state in machine.states], machine.zone
    spots = sorted((level, i) for i, band in enumerate(bands) for level in band.within(lowest, highest))
    numbers = {spot: number for number, spot in enumerate(spots)}

    def moves(number: int) -> Iterator[tuple[int, Move]]:
        level, state = spots[number]
        for move in machine.leaving[state]:
            if (reached := (level + move.rise, move.target)) in numbers:
                yield numbers[reached], move

    t, one = base.variables[0], base.constant(1)
    determinant = one
    for block in components(range(len(spots)), lambda number: (target for target, _ in moves(number))):
        places = {number: place for place, number in enumerate(sorted(block))}
        rows = [{place: one} for place in places.values()]
        for row, number in zip(rows, places):
            for target, move in moves(number):
                if target in places:
                    entry = row.get(places[target], one * 0)
                    row[places[target]] = entry - t**move.length * base.constant(move.weight)
        determinant *= bareiss.determinant([{j: x for j, x in row.items() if x} for row in rows], one)
    return determinant, sum(max((move.length for _, move in moves(n)), default=0) for n in range(len(spots)))
