"""Random walks with exactly the right law, without a table of exact counts.

The forward pass keeps an upper bound U_k(h) on the weight of the walks of k steps that reach level
h, in fixed point. The backward pass leaves h through the step s with probability
p_s U_(k-1)(h - s) / U_k(h), and gives up with the small probability that is left. The bounds cancel
along a walk, so a finished walk has probability proportional to its weight, whatever the rounding.
After giving up, the next attempt doubles the precision.
"""

import math
import random
from bisect import bisect_right
from collections.abc import Iterator
from fractions import Fraction
from itertools import accumulate
from typing import Any

from flint import fmpz

from gdw_sage.counting.areas import no_walks
from gdw_sage.counting.rows import depth, width
from gdw_sage.errors import LimitError
from gdw_sage.model import limits
from gdw_sage.model.problem import Problem
from gdw_sage.model.weights import made_whole
from gdw_sage.runtime.progress import track

Row = tuple[int, Any, int]  # lowest level kept, the packed cells from there up, a bound on their rounding


def sample(problem: Problem, length: int, seed: int | None = None, precision: int = 60) -> list[int]:
    """Return the steps of one walk, drawn with probability proportional to its weight.

    >>> sample(Problem.read("-1,1", "strict"), 4)
    [1, 1, -1, -1]
    """
    problem.steps.numbers("sampling", positive=True)
    steps = problem.lattice.steps
    cells = min(width(problem, length), 10 * steps.span * (math.isqrt(length) + 1))
    if 10 * length * cells * len(steps) > limits.WORK or width(problem, length) > limits.BYTES // 200:
        raise LimitError(f"a random walk of length {length:,} with these steps is over the limit of work")
    if not _exists(problem, length):
        raise no_walks(problem, length)
    source = random.Random(seed)
    while (walk := _Attempt(problem, length, precision).draw(source)) is None:
        precision *= 2
    return [step * problem.lattice.unit for step in walk]


def _exists(problem: Problem, length: int) -> bool:
    """Decide whether there is a walk, by carrying the set of reachable levels as the bits of an integer."""
    lattice = problem.lattice
    if problem.rules_out(length):
        return False
    below = depth(problem, length)
    allowed = (1 << width(problem, length)) - 1
    reached = 1 << lattice.start + below
    for done in range(length):
        if lattice.strict and done:
            reached &= ~1
        moved = 0
        for step in lattice.steps:
            moved |= reached << step if step >= 0 else reached >> -step
        reached = moved & allowed
    return bool(reached if lattice.end is None else reached >> lattice.end + below & 1)


def _tilt(problem: Problem) -> Fraction:
    """Return x such that the weights w_s x^s have nearly no drift. Any x gives the same law."""
    steps = problem.lattice.steps
    if not steps.two_sided:
        return Fraction(1)
    logs = [math.log(w.numerator) - math.log(w.denominator) for w in steps.numbers("sampling")]
    low, high = -600.0, 600.0
    for _ in range(60):
        middle = (low + high) / 2
        sizes = [log + step * middle for step, log in zip(steps, logs)]
        largest = max(sizes)
        drift = sum(step * math.exp(size - largest) for step, size in zip(steps, sizes))
        low, high = (low, middle) if drift > 0 else (middle, high)
    tilt = Fraction(math.exp(abs(low))).limit_denominator(1000 * steps.span)
    if low >= 0:
        return tilt
    return Fraction(1) if problem.end is None else 1 / tilt  # a meander follows an upward drift


class _Attempt:
    """One forward and one backward pass. A row packs its cells into one integer, `cell` bits each."""

    def __init__(self, problem: Problem, length: int, precision: int) -> None:
        self.lattice, self.length, self.precision = problem.lattice, length, precision
        self.below = depth(problem, length)
        self.levels = width(problem, length)
        self.tilt = _tilt(problem)
        steps = self.lattice.steps
        tilted = tuple(w * self.tilt**s for s, w in zip(steps, steps.numbers("sampling")))
        self.moves = list(zip(steps, made_whole(tilted)[0]))
        self.total = sum(p for _, p in self.moves)
        self.point = min(precision // 2, 30 + precision // 16) + (length * len(steps)).bit_length()
        self.rounded = [(s, -(-(p << self.point) // self.total)) for s, p in self.moves]
        self.cell = -(-(precision + self.point + 2) // 8) * 8
        self.mask, self.masked_cells = fmpz(0), 0

    def _next(self, row: Row, done: int) -> Row:
        """Return the row after step number `done`."""
        low, packed, error = row
        lowest = self.rounded[0][0]
        moved = sum((packed * p) << (s - lowest) * self.cell for s, p in self.rounded)
        low += lowest
        floor = int(self.lattice.strict and done < self.length)
        if low < floor:
            moved, low = moved >> (floor - low) * self.cell, floor
        cells = moved.bit_length() // self.cell + 1
        if cells > self.masked_cells:
            self.masked_cells = 2 * cells
            pattern = ((1 << self.cell - self.point) - 1).to_bytes(self.cell // 8, "little")
            self.mask = fmpz(int.from_bytes(pattern * self.masked_cells, "little"))
        moved = (moved >> self.point) & self.mask
        if low + cells > self.levels:
            moved &= (fmpz(1) << max(0, self.levels - low) * self.cell) - 1
        if moved and done % 16 == 0:
            empty = ((moved & -moved).bit_length() - 1) // self.cell
            moved, low = moved >> empty * self.cell, low + empty
        return low, moved, (error * sum(p for _, p in self.rounded) >> self.point) + 2

    def _bound(self, row: Row, done: int, level: int) -> int:
        low, packed, error = row
        if not int(self.lattice.strict and 0 < done < self.length) <= level < self.levels:
            return 0
        if level < low:
            return error
        return int((packed >> (level - low) * self.cell) & ((1 << self.cell) - 1)) + error

    def _rows_backward(self) -> Iterator[Row]:
        """Yield the rows from the last to the first, keeping only about 2 sqrt(length) of them."""
        block = math.isqrt(self.length) + 1
        row: Row = (self.lattice.start + self.below, fmpz(1) << self.precision, 0)
        checkpoints = [row]
        for done in track(range(1, self.length // block * block + 1), "weighing"):
            row = self._next(row, done)
            if done % block == 0:
                checkpoints.append(row)
        for first in track(range(self.length // block * block, -1, -block), "drawing"):
            rows = [checkpoints.pop()]
            for done in range(first + 1, min(first + block, self.length + 1)):
                rows.append(self._next(rows[-1], done))
            yield from reversed(rows)

    def _free_end(self, row: Row, source: random.Random) -> int | None:
        """Draw the last level h of a meander in proportion to U(h) / tilt^h, which undoes the tilt."""
        low, packed, error = row
        size = self.cell // 8
        data = bytes(low * size) + int(packed).to_bytes(packed.bit_length() // 8 + 1, "little")
        factors = [1 << self.precision]
        for _ in range(self.levels - 1):
            factors.append(-(-factors[-1] * self.tilt.denominator // self.tilt.numerator))
        bounds = (
            int.from_bytes(data[h * size : (h + 1) * size], "little") + error for h in range(self.levels)
        )
        sums = list(accumulate(bound * factor for bound, factor in zip(bounds, factors)))
        level = bisect_right(sums, source.randrange(sums[-1]))
        excess = factors[level] * self.tilt**level / factors[0]
        return level if source.randrange(excess.numerator) < excess.denominator else None

    def draw(self, source: random.Random) -> list[int] | None:
        rows = self._rows_backward()
        last = next(rows)
        level = self._free_end(last, source) if self.lattice.end is None else self.lattice.end + self.below
        if level is None:
            return None
        bound = self._bound(last, self.length, level)
        walk = []
        for done, row in zip(range(self.length - 1, -1, -1), rows):
            ticket = source.randrange(self.total * bound)
            for step, p in self.moves:
                bound = self._bound(row, done, level - step)
                ticket -= p * bound
                if ticket < 0:
                    break
            else:
                return None
            walk.append(step)
            level -= step
        return walk[::-1]
