"""Upper bounds U on the weight of the walks that reach each state and level, for sampling.

All that sampling needs is that total * U at a spot is at least the sum of weight * U over the moves into it.
`Rounded` keeps U in fixed point, so its rows stay short. `Exact` keeps the counts of the sweep themselves.
"""

import math
from collections import deque
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple, Protocol, TypeVar, cast

from flint import fmpq_poly, fmpz, fmpz_poly

from gdw_sage.counting.rows import Row, Sums
from gdw_sage.counting.sweep import Sweep, bands
from gdw_sage.counting.terms import whole_scale
from gdw_sage.counting.tilting import Tilt
from gdw_sage.machine.parts import Machine, Move
from gdw_sage.model.numbers import Number, rational
from gdw_sage.model.weights import made_whole
from gdw_sage.runtime.progress import track

_GAP = 256  # bits between weights that share a product; across more, a shift and a sum are quicker


class Packed(NamedTuple):
    """U at level low + i is the i-th cell of `cells` plus `error`; at the band's other levels, `error`."""

    low: int
    cells: fmpz
    error: int


Layer = list[Packed | None]  # a row for each state, at one length
Counts = list[Row | None]  # the same, exactly
AnyLayer = TypeVar("AnyLayer")


class _Bundle(NamedTuple):
    """Moves with one source and length and near rises. One product with `factor` makes them all."""

    lowest: Move
    crosses: bool  # into another band; such a move goes alone
    factor: fmpz  # the weights, packed as a row is
    total: int


class NoRoomError(Exception):
    """The scaled weights grew past what a cell holds."""


class Bounds(Protocol[AnyLayer]):
    """U at each length is a layer."""

    machine: Machine
    bands: list[range]
    tilt: Tilt
    initial: int  # U for the empty walk

    def backward(self) -> Iterator[AnyLayer]:
        """Yield the layers from the last length to the first."""

    def at(self, layer: AnyLayer, state: int, level: int) -> int:
        """Return U at one level of a state."""

    def all_at(self, layer: AnyLayer, state: int) -> list[int]:
        """Return U at each level of a state."""


def _whole_bytes(bits: int) -> int:
    return -(-bits // 8) * 8


class Exact:
    """For vertical moves, whose order within a length the sweep knows."""

    def __init__(self, machine: Machine, length: int) -> None:
        self.machine = machine
        scale = whole_scale(machine) or 1
        scaled = {move: cast(Number, move.weight) * scale**move.length for move in machine.moves}
        weights, total = made_whole(tuple(scaled.values()))
        self.tilt = Tilt(Fraction(1), dict(zip(scaled, weights)), total)
        if total == 1:  # integers are several times quicker
            sums = Sums(fmpz_poly, self.tilt.weights.__getitem__)
        else:
            sums = Sums(fmpq_poly, lambda move: rational(scaled[move]))
        sweep = Sweep(machine, length + 1, sums)
        self.bands = sweep.bands
        self.table = [[own[0] if own else None for own in rows] for rows in sweep.rows()]
        fractions = (row for layer in self.table for row in layer if isinstance(row, fmpq_poly))
        self.initial = math.lcm(*{int(row.denom()) for row in fractions})

    def backward(self) -> Iterator[Counts]:
        return reversed(self.table)

    def at(self, layer: Counts, state: int, level: int) -> int:
        row, band = layer[state], self.bands[state]
        return int((row[level - band.start] * self.initial).numerator) if row and level in band else 0

    def all_at(self, layer: Counts, state: int) -> list[int]:
        return [self.at(layer, state, level) for level in self.bands[state]]


class Rounded:
    """Cells are rounded down, and one error for the whole row makes up for it.

    So the far ends of a row, where the cells round to 0, need not be kept.
    """

    def __init__(self, machine: Machine, length: int, tilt: Tilt, precision: int) -> None:
        self.machine, self.length, self.tilt, self.initial = machine, length, tilt, 1 << precision
        self.bands = bands(machine, length)
        steps = len({move.step for move in machine.moves})
        self.point = min(precision // 2, 30 + precision // 16) + (length * steps).bit_length()
        entering = [
            [(move, -(-(tilt.weights[move] << self.point) // tilt.total)) for move in moves]
            for moves in machine.entering
        ]
        # In one band where no state passes on more than it has, no cell outgrows the first.
        passed_on = [
            sum({m.step: tilt.weights[m] for m in sorted(ms, key=tilt.weights.__getitem__)}.values())
            for ms in machine.leaving
        ]
        self.may_grow = max(passed_on) > tilt.total or len({state.band for state in machine.states}) > 1
        self.room = precision + 2 + (precision // 2 if self.may_grow else 0)
        gain = (
            max(sum(p for _, p in moves) for moves in entering).bit_length() if self.may_grow else self.point
        )
        self.cell = _whole_bytes(self.room + max(gain + 1, self.point))
        self.masked_cells, self.kept, self.overflow = 0, fmpz(0), fmpz(0)
        self.bundles = [self._bundled(moves) if band else [] for moves, band in zip(entering, self.bands)]

    def _bundled(self, entering: list[tuple[Move, int]]) -> list[_Bundle]:
        states, reached = self.machine.states, 0
        bundles: list[_Bundle] = []
        for move, p in sorted(entering, key=lambda pair: (pair[0].source, pair[0].length, pair[0].rise)):
            crosses = states[move.source].band != states[move.target].band
            near = (move.rise - reached) * self.cell <= _GAP
            last = bundles[-1] if bundles and near and not crosses else None
            if last and (last.lowest.source, last.lowest.length) == (move.source, move.length):
                factor = last.factor + (p << (move.rise - last.lowest.rise) * self.cell)
                bundles[-1] = last._replace(factor=factor, total=last.total + p)
            else:
                bundles.append(_Bundle(move, crosses, fmpz(p), p))
            reached = move.rise
        return bundles

    def _repeated(self, value: int, cells: int) -> fmpz:
        return fmpz(int.from_bytes(value.to_bytes(self.cell // 8, "little") * cells, "little"))

    def _first_cells(self, packed: fmpz, count: int) -> fmpz:
        if packed.bit_length() <= count * self.cell:
            return packed
        return packed & (fmpz(1) << max(0, count) * self.cell) - 1

    def _crossing(self, row: Packed, move: Move) -> Packed | None:
        """Return the part of a row that a move takes into another band, with its error put into its cells."""
        source, target = self.bands[move.source], self.bands[move.target]
        first, stop = max(source.start, target.start - move.rise), min(source.stop, target.stop - move.rise)
        if first >= stop:
            return None
        cells, offset = self._first_cells(row.cells, stop - row.low), (first - row.low) * self.cell
        cells = cells >> offset if offset >= 0 else cells << -offset
        return Packed(first, cells + self._repeated(row.error, stop - first), 0)

    def _next_row(self, state: int, history: deque[Layer], done: int) -> Packed | None:
        band, carried = self.bands[state], None  # the weighted sum of the errors, once a row has come
        low, cells = band.start, fmpz(0)
        for move, crosses, factor, total in self.bundles[state]:
            row = history[move.length - 1][move.source] if move.length <= len(history) else None
            if row is not None and crosses:
                row = self._crossing(row, move)
            if row is None:
                continue
            carried = (carried or 0) + row.error * total
            level, moved = row.low + move.rise, row.cells * factor
            if not cells:
                low, cells = level, moved
            elif moved and level >= low:
                cells += moved << (level - low) * self.cell
            elif moved:
                low, cells = level, moved + (cells << (low - level) * self.cell)
        if carried is None:
            return None
        error = (carried >> self.point) + 2
        if low < band.start:
            cells, low = cells >> (band.start - low) * self.cell, band.start
        cells = self._rounded_down(self._first_cells(cells, band.stop - low))
        if error >> self.room or (self.may_grow and cells & self.overflow):
            raise NoRoomError
        if cells and done % 16 == 0:
            empty = ((cells & -cells).bit_length() - 1) // self.cell
            cells, low = cells >> empty * self.cell, low + empty
        return Packed(low if cells else band.start, cells, error)

    def _rounded_down(self, packed: fmpz) -> fmpz:
        cells = packed.bit_length() // self.cell + 1
        if cells > self.masked_cells:
            self.masked_cells, whole = 2 * cells, (1 << self.cell - self.point) - 1
            self.kept = self._repeated(whole, self.masked_cells)
            self.overflow = self._repeated(whole >> self.room << self.room, self.masked_cells)
        return (packed >> self.point) & self.kept

    def _advance(self, history: deque[Layer], done: int) -> Layer:
        history.appendleft([self._next_row(state, history, done) for state in range(len(self.bands))])
        return history[0]

    def backward(self) -> Iterator[Layer]:
        """Only about 2 sqrt(length) layers are kept: the rest are made again from checkpoints."""
        longest = max([1, *(move.length for move in self.machine.moves)])
        block = math.isqrt(self.length * longest) + 1
        first: Layer = [None] * len(self.bands)
        first[0] = Packed(self.machine.start, fmpz(self.initial), 0)
        history = deque([first], maxlen=longest)
        checkpoints = [history.copy()]
        for done in track(range(1, self.length // block * block + 1), "weighing"):
            self._advance(history, done)
            if done % block == 0:
                checkpoints.append(history.copy())
        for begin in track(range(self.length // block * block, -1, -block), "drawing"):
            history = checkpoints.pop()
            layers = [history[0]]
            layers += [
                self._advance(history, done) for done in range(begin + 1, min(begin + block, self.length + 1))
            ]
            yield from reversed(layers)

    def at(self, layer: Layer, state: int, level: int) -> int:
        row = layer[state]
        if row is None or level not in self.bands[state]:
            return 0
        if level < row.low:
            return row.error
        return int((row.cells >> (level - row.low) * self.cell) & ((1 << self.cell) - 1)) + row.error

    def all_at(self, layer: Layer, state: int) -> list[int]:
        row, band, size = layer[state], self.bands[state], self.cell // 8
        if row is None:
            return [0] * len(band)
        data = bytes((row.low - band.start) * size) + int(row.cells).to_bytes(
            row.cells.bit_length() // 8 + 1, "little"
        )
        return [
            int.from_bytes(data[i * size : (i + 1) * size], "little") + row.error for i in range(len(band))
        ]
