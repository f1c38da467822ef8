"""Sums of powers of the area, length by length, by carrying every lower power along."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from flint import fmpq, fmpz, fmpz_poly, nmod_poly

from gdw_sage.counting.rows import ListRow, bits_per_step, sweep, width
from gdw_sage.errors import LimitError
from gdw_sage.model import limits
from gdw_sage.model.numbers import Number, exact
from gdw_sage.model.polynomial import Polynomial, rational_ring
from gdw_sage.model.problem import Problem
from gdw_sage.model.statistics import Statistic
from gdw_sage.model.weights import Weight, made_whole, weight_in, weight_residue

_CELL_OVERHEAD = 10  # word operations that one cell costs whatever its size


def work(problem: Problem, statistic: Statistic, count: int, modular: bool = False) -> float:
    """Estimate the word operations of a direct count; infinite if its state would not fit in memory."""
    power = statistic.power
    cells = width(problem, count)
    words = 1.0 if modular else _CELL_OVERHEAD + count * bits_per_step(problem) / 128
    if problem.steps.symbols and not modular:
        monomials = _monomials(problem, count, cells)
        kept = monomials if problem.end is None else 2 * monomials // cells  # in the last term
        if kept * count > limits.SYMBOLIC_SIZE * (len(problem.steps.symbols) + 1):
            return math.inf
        cells += monomials
    if cells * (power + 1) * words * 16 > limits.BYTES:
        return math.inf
    return count * (cells + 100) * words * (power + 1) * (len(problem.steps) + 2 * power)


def _monomials(problem: Problem, length: int, cells: int) -> int:
    """Bound the monomials in a whole row. If no weight is a sum, each comes from a multiset of steps."""
    weights = [w for w in problem.steps.weights if isinstance(w, Polynomial)]
    degree = max(sum(exponents) for w in weights for exponents, _ in w.terms)
    bound = cells * math.comb(length * degree + len(problem.steps.symbols), length * degree)
    if all(len(w.terms) == 1 for w in weights):
        return min(bound, math.comb(length + len(problem.steps) - 1, length))
    return bound


def require_countable(problem: Problem, statistic: Statistic, count: int, modular: bool = False) -> None:
    if work(problem, statistic, count, modular) > limits.WORK:
        raise LimitError(
            f"counting these walks to length {count - 1:,} is over the limit of work "
            f"(about an hour, or {limits.BYTES // 10**9} GB); ask for a shorter length"
        )


def _sums(problem: Problem, power: int, count: int, weights: Sequence[Any], one: Any) -> Iterator[list[Any]]:
    """Yield the sums of area^0, ..., area^power. A step turns area^k into (area + height)^k."""
    unit, floor = problem.lattice.unit, problem.lattice.floor

    def times_height(row: Any) -> Any:
        levels = row.derivative().left_shift(1)
        return levels * unit + row * floor if floor or unit != 1 else levels

    def mark(rows: list[Any]) -> list[Any]:
        for done in range(power):  # Pascal's triangle, in place
            for k in range(power, done, -1):
                rows[k] += times_height(rows[k - 1])
        return rows

    return sweep(problem, count, weights, [one] + [one.truncate(0)] * power, mark)


def power_sums(problem: Problem, statistic: Statistic, count: int) -> Iterator[list[Any]]:
    """Yield those sums for each length below `count` as FLINT rationals; the weights are numbers."""
    require_countable(problem, statistic, count)
    whole, scale = made_whole(problem.steps.numbers("sums of powers"))
    for length, sums in enumerate(_sums(problem, statistic.power, count, whole, fmpz_poly([1]))):
        yield [fmpq(value, fmpz(scale) ** length) for value in sums]


def counted_numbers(problem: Problem, statistic: Statistic, count: int) -> list[Number]:
    """Return the terms of lengths 0 to count - 1, for weights that are numbers.

    >>> counted_numbers(Problem.read("-1,1"), Statistic.parse("area"), 7)
    [0, 0, 1, 0, 6, 0, 29]
    """
    return [exact(sums[statistic.power]) for sums in power_sums(problem, statistic, count)]


def counted_terms(problem: Problem, statistic: Statistic, count: int) -> list[Weight]:
    """Return the terms of lengths 0 to count - 1: polynomials if the weights have symbols.

    >>> counted_terms(Problem.read("-1:a,0:b,1:c"), Statistic(), 3)
    [1, b, a*c + b^2]
    """
    if not problem.steps.symbols:
        return list(counted_numbers(problem, statistic, count))
    require_countable(problem, statistic, count)
    ring = rational_ring(problem.steps.symbols)
    weights = [weight_in(ring, w) for w in problem.steps.weights]
    sums = _sums(problem, statistic.power, count, weights, ListRow([1]))
    return [Polynomial.from_flint(ring.constant(0) + values[statistic.power]) for values in sums]


def counted_residues(
    problem: Problem, statistic: Statistic, count: int, prime: int, values: Mapping[str, int]
) -> list[int]:
    """Return the terms modulo a prime, with these values for the symbols."""
    require_countable(problem, statistic, count, modular=True)
    weights = [weight_residue(w, prime, values) for w in problem.steps.weights]
    return [
        int(sums[statistic.power])
        for sums in _sums(problem, statistic.power, count, weights, nmod_poly([1], prime))
    ]
