"""Generating functions that are rational: under a cap, with steps of one sign, or with no walks.

The sums of area^0, ..., area^k at each level satisfy a block triangular linear system whose k + 1
diagonal blocks are all the transfer matrix T. So det(1 - tT)^(k+1) is a denominator, the
numerator's degree is at most the system's dimension plus 2, and counting gives the numerator.
"""

from typing import Any

from flint import fmpq_mat, fmpq_poly

from gdw_sage.arithmetic import bareiss
from gdw_sage.counting.terms import counted_numbers, counted_terms
from gdw_sage.model.numbers import rational
from gdw_sage.model.polynomial import Polynomial, rational_ring
from gdw_sage.model.problem import Problem
from gdw_sage.model.statistics import AREA
from gdw_sage.model.steps import StepSet
from gdw_sage.model.weights import weight_in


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


def annihilator(problem: Problem, power: int) -> Any:
    """Return denominator * X - numerator in Q[X, t, symbols]; the two may share a factor."""
    steps, count = problem.lattice.steps, levels(problem)
    ring = rational_ring(["X", "t", *steps.symbols])
    x, t = ring.gens()[:2]
    if count is None:  # each term is P(1)^n times a polynomial in n of degree at most 2k, from n = k on
        denominator = (1 - t * sum(weight_in(ring, w) for w in steps.weights)) ** (2 * power + 1)
    else:
        denominator = _determinant(steps, count, ring) ** (power + 1)
    length = dimension(problem, power) + 3
    if steps.symbols:
        series = sum(
            weight_in(ring, a) * t**n for n, a in enumerate(counted_terms(problem, AREA.to(power), length))
        )
        return denominator * x - denominator * series % t**length
    below = Polynomial.of("t", ((e[1:], c) for e, c in denominator.terms())).dense()
    above = below.mul_low(
        fmpq_poly([rational(a) for a in counted_numbers(problem, AREA.to(power), length)]), length
    )
    common = below.gcd(above)  # far quicker here than in two variables
    above, below = (Polynomial.univariate("t", (p / common).coeffs()).flint(ring) for p in (above, below))
    return below * x - above


def _determinant(steps: StepSet, size: int, ring: Any) -> Any:
    """Return det(1 - tT), up to sign, for the steps between `size` levels."""
    t = ring.gen(1)
    if not steps.two_sided or not size:
        return (1 - t * weight_in(ring, steps.weight(0))) ** size
    if not steps.symbols:
        weights = dict(zip(steps, map(rational, steps.numbers("a determinant"))))
        matrix = fmpq_mat([[weights.get(j - i, 0) for j in range(size)] for i in range(size)])
        return Polynomial.univariate("t", matrix.charpoly().coeffs()[::-1]).flint(ring)

    def entry(i: int, j: int) -> Any:
        return int(i == j) - t * weight_in(ring, steps.weight(j - i))

    band = [range(max(0, i - steps.down), min(size, i + steps.up + 1)) for i in range(size)]
    rows = [{j: x for j in columns if (x := entry(i, j))} for i, columns in enumerate(band)]
    return bareiss.determinant(rows, ring.constant(1))
