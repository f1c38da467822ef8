"""One step of the dynamic programme, on a row that holds a value for each level.

A row is a polynomial in u, the value at level i being the coefficient of u^i. FLINT's
polynomials serve for numbers; `ListRow` has the same methods for any other values.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any

from gdw_sage.model.problem import Problem
from gdw_sage.model.weights import made_whole
from gdw_sage.runtime.progress import track

_BLOCK = 6  # FLINT multiplies by a longer polynomial with an FFT, which is slow for small weights


@dataclass(frozen=True)
class ListRow:
    cells: list[Any]

    def __add__(self, other: "ListRow") -> "ListRow":
        return ListRow(
            [a + b if a and b else a or b for a, b in zip_longest(self.cells, other.cells, fillvalue=0)]
        )

    def __mul__(self, scalar: Any) -> "ListRow":
        return ListRow([cell * scalar for cell in self.cells])

    def __len__(self) -> int:
        return len(self.cells)

    def __getitem__(self, level: int) -> Any:
        return self.cells[level] if level < len(self.cells) else 0

    def __call__(self, point: int) -> Any:
        return sum(cell * point**level for level, cell in enumerate(self.cells))

    def left_shift(self, levels: int) -> "ListRow":
        return ListRow([0] * levels + self.cells)

    def right_shift(self, levels: int) -> "ListRow":
        return ListRow(self.cells[levels:])

    def truncate(self, levels: int) -> "ListRow":
        return ListRow(self.cells[:levels])

    def derivative(self) -> "ListRow":
        return ListRow([cell * level for level, cell in enumerate(self.cells)][1:])


def depth(problem: Problem, length: int) -> int:
    """Return how far below the axis a walk of at most this length can go and still come back."""
    steps = problem.lattice.steps
    return length * steps.down * steps.up // (steps.span or 1) if problem.family == "bridge" else 0


def width(problem: Problem, length: int) -> int:
    """Return a bound on the number of levels that walks of at most this length need."""
    lattice = problem.lattice
    c, d = lattice.steps.down, lattice.steps.up
    highest = lattice.start + length * d
    if lattice.end is not None:
        highest = min(highest, max(lattice.start, lattice.end) + length * c * d // (c + d or 1))
    if lattice.top is not None:
        highest = min(highest, lattice.top)
    return highest + depth(problem, length) + 1


def bits_per_step(problem: Problem) -> float:
    """Return a bound on how many bits a count gains with each step."""
    if problem.steps.symbols:
        return math.log2(len(problem.steps)) + 1
    weights, _ = made_whole(problem.steps.numbers("an estimate"))
    return math.log2(sum(abs(w) for w in weights))


def sweep(
    problem: Problem,
    count: int,
    weights: Sequence[Any],
    rows: list[Any],
    mark: Callable[[list[Any]], list[Any]],
) -> Iterator[list[Any]]:
    """Yield, for each length below `count`, the value of each row at the end of the walks.

    `rows` hold the empty walk at level 0. After each step `mark` adds the new heights to the area.
    """
    lattice = problem.lattice
    below = depth(problem, count)
    moves = _moves(lattice.steps.steps, weights, rows[0])
    end = None if lattice.end is None else lattice.end + below
    rows = [row.left_shift(lattice.start + below) for row in rows]
    for length in track(range(count), "counting"):
        if length:
            levels = math.inf if end is None else end + (count - 1 - length) * lattice.steps.down + 1
            if lattice.top is not None:
                levels = min(levels, lattice.top + 1)
            rows = mark([_advance(row, moves, levels) for row in rows])
        if problem.rules_out(length):
            yield [0] * len(rows)
        else:
            yield [row(1) if end is None else row[end] for row in rows]
        if lattice.strict and length:
            rows = [row.right_shift(1).left_shift(1) for row in rows]


def _moves(steps: Sequence[int], weights: Sequence[Any], one: Any) -> list[tuple[int, Any]]:
    """Write P as a sum of u^step * factor. For FLINT, neighbouring steps share one short polynomial."""
    if isinstance(one, ListRow):
        return list(zip(steps, weights))
    moves: list[tuple[int, Any]] = []
    for step, weight in zip(steps, weights):
        lowest, factor = moves.pop() if moves and step - moves[-1][0] < _BLOCK else (step, 0)
        moves.append((lowest, factor + one.left_shift(step - lowest) * weight))
    return moves


def _advance(row: Any, moves: Sequence[tuple[int, Any]], levels: float) -> Any:
    total = None
    for step, factor in moves:
        if step < levels:
            moved = row if factor == 1 else row * factor
            moved = moved.left_shift(step) if step >= 0 else moved.right_shift(-step)
            total = moved if total is None else total + moved
    if total is None:
        return row.truncate(0)
    return total.truncate(int(levels)) if len(total) > levels else total
