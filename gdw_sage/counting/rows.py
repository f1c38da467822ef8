"""Rows, which hold a value for each level, and what the values mean.

A row is a polynomial in u, the value at its i-th level being the coefficient of u^i. FLINT's
polynomials serve for numbers; `ListRow` and `BitRow` have the same methods for other values.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any, Protocol, Self

from gdw_sage.machine.parts import Move

Cell = Any  # one of FLINT's numbers or polynomials; they share no base class


class Row(Protocol):
    def __add__(self, other: Self, /) -> Self: ...
    def __mul__(self, factor: Cell, /) -> Self: ...
    def __len__(self) -> int: ...
    def __getitem__(self, level: int, /) -> Cell: ...
    def __call__(self, point: int, /) -> Cell: ...
    def left_shift(self, levels: int, /) -> Self: ...
    def right_shift(self, levels: int, /) -> Self: ...
    def truncate(self, levels: int, /) -> Self: ...
    def derivative(self) -> Self: ...
    def coeffs(self) -> list[Cell]: ...


@dataclass(frozen=True)
class ListRow:
    cells: list[Cell]

    def __add__(self, other: "ListRow") -> "ListRow":
        return ListRow(
            [a + b if a and b else a or b for a, b in zip_longest(self.cells, other.cells, fillvalue=0)]
        )

    def __mul__(self, scalar: Cell) -> "ListRow":
        return ListRow([cell * scalar for cell in self.cells])

    def __len__(self) -> int:
        return len(self.cells)

    def __getitem__(self, level: int) -> Cell:
        return self.cells[level] if level < len(self.cells) else 0

    def __call__(self, point: int) -> Cell:
        return sum(cell * point**level for level, cell in enumerate(self.cells))

    def left_shift(self, levels: int) -> "ListRow":
        return ListRow([0] * levels + self.cells)

    def right_shift(self, levels: int) -> "ListRow":
        return ListRow(self.cells[levels:])

    def truncate(self, levels: int) -> "ListRow":
        return ListRow(self.cells[:levels])

    def derivative(self) -> "ListRow":
        return ListRow([cell * level for level, cell in enumerate(self.cells)][1:])

    def coeffs(self) -> list[Cell]:
        return list(self.cells)


@dataclass(frozen=True, slots=True)
class BitRow:
    """Only whether each level is reached, as the bits of an integer."""

    bits: int

    @classmethod
    def of(cls, cells: Sequence[Cell]) -> "BitRow":
        return cls(sum(1 << level for level, cell in enumerate(cells) if cell))

    def __add__(self, other: "BitRow") -> "BitRow":
        return BitRow(self.bits | other.bits)

    def __mul__(self, scalar: Cell) -> "BitRow":
        return self

    def __len__(self) -> int:
        return self.bits.bit_length()

    def __getitem__(self, level: int) -> int:
        return self.bits >> level & 1

    def __call__(self, point: int) -> int:
        return int(self.bits > 0)

    def left_shift(self, levels: int) -> "BitRow":
        return BitRow(self.bits << levels)

    def right_shift(self, levels: int) -> "BitRow":
        return BitRow(self.bits >> levels)

    def truncate(self, levels: int) -> "BitRow":
        return BitRow(self.bits & (1 << levels) - 1)

    def derivative(self) -> "BitRow":
        return self.right_shift(1)

    def coeffs(self) -> list[int]:
        return [self[level] for level in range(len(self))]


@dataclass(frozen=True)
class Sums:
    """Each state has `depth` rows: the sums of the 0th, 1st, ... powers of the statistic."""

    row: Callable[[list[Cell]], Row]
    weight: Callable[[Move], Cell]
    depth: int = 1
    one: Cell = 1

    def added(self, rows: list[Row], move: Move, lowest: int) -> list[Row]:
        """Turn the sums of v^k into those of (v + alpha + beta * level)^k, by Pascal's triangle."""
        constant = move.alpha + move.beta * lowest

        def times_addition(row: Row) -> Row:
            if not move.beta:
                return row * constant
            levels = row.derivative().left_shift(1)
            return levels * move.beta + row * constant if constant or move.beta != 1 else levels

        for done in range(self.depth - 1 if constant or move.beta else 0):
            for k in range(self.depth - 1, done, -1):
                rows[k] += times_addition(rows[k - 1])
        return rows

    def cells_added(self, cells: list[Cell], amount: int) -> list[Cell]:
        """Do the same for one cell of each row."""
        if not amount:
            return cells
        return [
            sum(cells[j] * (math.comb(k, j) * amount ** (k - j)) for j in range(k + 1))
            for k in range(len(cells))
        ]


@dataclass(frozen=True, kw_only=True)
class Laws(Sums):
    """Each state has one row, and a cell is the sum of q^statistic. `times_q` multiplies it by a power."""

    times_q: Callable[[Cell, int], Cell]

    def added(self, rows: list[Row], move: Move, lowest: int) -> list[Row]:
        if not move.alpha and not move.beta:
            return rows
        cells = enumerate(rows[0].coeffs(), lowest)
        return [
            ListRow([cell and self.times_q(cell, move.alpha + move.beta * level) for level, cell in cells])
        ]

    def cells_added(self, cells: list[Cell], amount: int) -> list[Cell]:
        return [cells[0] and self.times_q(cells[0], amount)]
