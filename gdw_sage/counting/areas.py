"""The law of the area at one length: its whole distribution, and its first four moments."""

from collections import deque
from typing import Any

from flint import fmpq, fmpz

from gdw_sage.counting.rows import ListRow, bits_per_step, sweep, width
from gdw_sage.counting.terms import power_sums
from gdw_sage.errors import InputError, LimitError
from gdw_sage.model import limits
from gdw_sage.model.numbers import exact
from gdw_sage.model.polynomial import Polynomial
from gdw_sage.model.problem import Problem
from gdw_sage.model.results import Moments
from gdw_sage.model.statistics import AREA
from gdw_sage.model.weights import made_whole


def no_walks(problem: Problem, length: int) -> InputError:
    """Return the error for a length at which there is nothing to measure or to draw."""
    hint = ""
    if problem.period > 1 and problem.start == problem.end and length % problem.period:
        hint = f"; every length is a multiple of {problem.period}"
    return InputError(f"there are no walks of length {length}{hint}")


def distribution(problem: Problem, length: int) -> Polynomial:
    """Return the sum of weight * q^area over the walks of this length.

    >>> distribution(Problem.read("-1,1"), 6)
    q^9 + q^7 + 2*q^5 + q^3
    """
    problem.statistic("area")
    weights, scale = made_whole(problem.steps.numbers("the distribution"))
    levels = width(problem, length + 1)
    size = int(length * bits_per_step(problem)) // 8 + 2  # bytes that hold any coefficient, with its sign
    state = levels * (length * levels / 3 + 1) * size
    if length * len(weights) * state / 8 > limits.WORK or 3 * state > limits.BYTES:
        raise LimitError(f"the distribution at length {length:,} is over the limit of work; try the moments")

    def mark(rows: list[Any]) -> list[Any]:
        """Each cell is its polynomial at q = 256^size, since adding long integers is quickest."""
        return [ListRow([cell << 8 * size * level for level, cell in enumerate(rows[0].cells)])]

    ends = sweep(problem, length + 1, weights, [ListRow([fmpz(1)])], mark)
    packed = int(deque(ends, maxlen=1)[0][0])
    if not packed:
        raise no_walks(problem, length)
    count, half = packed.bit_length() // (8 * size) + 1, 1 << 8 * size - 1
    data = (packed + int.from_bytes(half.to_bytes(size, "little") * count, "little")).to_bytes(
        count * size, "little"
    )
    sums = (int.from_bytes(data[i * size : (i + 1) * size], "little") - half for i in range(count))
    unit, floor, denominator = problem.lattice.unit, problem.lattice.floor, scale**length
    return Polynomial.of(
        "q", (([unit * i + floor * length], fmpq(c, denominator)) for i, c in enumerate(sums))
    )


def moments(problem: Problem, length: int) -> Moments:
    """Return the moments of the area of a walk of this length, drawn in proportion to its weight.

    >>> moments(Problem.read("-1,1"), 6).variance
    104/25
    """
    problem.statistic("area")
    problem.steps.numbers("moments", positive=True)
    count, *sums = deque(power_sums(problem, AREA.to(4), length + 1), maxlen=1)[0]
    if not count:
        raise no_walks(problem, length)
    m1, m2, m3, m4 = (value / count for value in sums)
    variance = m2 - m1**2
    third = m3 - 3 * m1 * m2 + 2 * m1**3
    fourth = m4 - 4 * m1 * m3 + 6 * m1**2 * m2 - 3 * m1**4
    kurtosis = exact(fourth / variance**2) if variance else None
    return Moments(length, exact(count), exact(m1), exact(variance), exact(third), kurtosis)
