"""The one dynamic programme: carry a row for each state of a machine, length by length.

Terms, moments, distributions and the question whether there is a walk differ only in what the cells hold.
"""

from collections import deque
from collections.abc import Iterator
from operator import add
from typing import NamedTuple

from gdw_sage.counting.rows import BitRow, Cell, ListRow, Row, Sums
from gdw_sage.machine import vertical
from gdw_sage.machine.parts import Machine, Move
from gdw_sage.runtime.progress import track

_BLOCK = 6  # FLINT multiplies by a longer polynomial with an FFT, which is slow for small weights

Rows = list[list[Row] | None]  # for each state its rows, or None if no walk is there


def window(machine: Machine, length: int) -> range:
    """Return the levels that the walks of at most this length can visit."""
    if machine.vertical:
        low, high, _ = vertical.plan(machine, length)
        return range(low, high + 1)
    down, up = machine.rates
    low, high = machine.start - int(length * down), machine.start + int(length * up)
    if machine.end is not None:
        detour = int(length * down * up / (down + up or 1))
        low = max(low, min(machine.start, machine.end) - detour)
        high = min(high, max(machine.start, machine.end) + detour)
    return range(low, high + 1)


def bands(machine: Machine, length: int) -> list[range]:
    """Return those levels for each state. Its rows begin at the first of them."""
    levels = window(machine, length)
    return [state.band.within(levels.start, levels.stop - 1) for state in machine.states]


class _Term(NamedTuple):
    """The rows that a state had `length` earlier, times factor * u^shift."""

    source: int
    length: int
    shift: int
    factor: Cell


class _Climb(NamedTuple):
    """A vertical move from one cell of a state's rows to one of another's."""

    source: int
    before: int
    target: int
    after: int
    weight: Cell | None  # None for 1
    amount: int  # what it adds to the statistic


class Sweep:
    def __init__(self, machine: Machine, count: int, sums: Sums) -> None:
        self.machine, self.count, self.sums = machine, count, sums
        self.bands = bands(machine, max(count - 1, 0))
        self.groups = [self._groups(moves) for moves in machine.entering]
        order = vertical.plan(machine, max(count - 1, 0))[2] if machine.vertical else []
        weights = {move: sums.weight(move) for move in machine.vertical}
        self.order = [self._climb(move, level, weights[move]) for move, level in order]

    def _climb(self, move: Move, level: int, weight: Cell) -> _Climb:
        reached = level + move.rise
        before, after = level - self.bands[move.source].start, reached - self.bands[move.target].start
        amount = move.alpha + move.beta * reached
        return _Climb(move.source, before, move.target, after, None if weight == 1 else weight, amount)

    def _groups(self, entering: list[Move]) -> list[tuple[Move, list[_Term]]]:
        """Group the moves into a state by what they add. For FLINT, near rises share one short polynomial."""
        one = self.sums.row([1])
        block = 0 if isinstance(one, ListRow | BitRow) else _BLOCK
        groups: dict[tuple[int, int], tuple[Move, list[_Term]]] = {}
        for move in sorted(entering, key=lambda m: (m.source, m.length, m.rise)):
            if not move.length or not self.bands[move.source] or not self.bands[move.target]:
                continue
            _, terms = groups.setdefault((move.alpha, move.beta), (move, []))
            shift = move.rise + self.bands[move.source].start - self.bands[move.target].start
            term = _Term(move.source, move.length, shift, self.sums.weight(move))
            if terms and terms[-1][:2] == term[:2] and shift - terms[-1].shift < block:
                first = terms.pop()
                term = first._replace(
                    factor=one.left_shift(shift - first.shift) * term.factor + one * first.factor
                )
            terms.append(term)
        return list(groups.values())

    def rows(self) -> Iterator[Rows]:
        """Yield the rows at each length below the count."""
        machine = self.machine
        history: deque[Rows] = deque(maxlen=max([1, *(move.length for move in machine.moves)]))
        fall, per_length = machine.rates[0].as_integer_ratio()
        states, end = range(len(machine.states)), None if machine.vertical else machine.end
        for length in track(range(self.count), "counting"):
            # From above the top, the end is out of reach.
            top = None if end is None else end + (self.count - 1 - length) * fall // per_length
            rows = [self._arrivals(state, history, top) for state in states] if length else self._first_rows()
            if self.order:
                self._take_vertical_moves(rows)
            history.appendleft(rows)
            yield rows

    def _first_rows(self) -> Rows:
        rows: Rows = [None] * len(self.bands)
        if rows and self.machine.start in self.bands[0]:
            first = self.sums.row([self.sums.one]).left_shift(self.machine.start - self.bands[0].start)
            rows[0] = [first] + [first.truncate(0)] * (self.sums.depth - 1)
        return rows

    def _arrivals(self, state: int, history: deque[Rows], top: int | None) -> list[Row] | None:
        band, known = self.bands[state], len(history)
        levels = (band.stop if top is None or band.stop <= top else top + 1) - band.start
        total = None
        for move, terms in self.groups[state] if levels > 0 else ():
            rows = None
            for source, length, shift, factor in terms:
                if length <= known and shift < levels and (earlier := history[length - 1][source]):
                    moved = [_moved(row, factor, shift, levels) for row in earlier]
                    rows = list(map(add, rows, moved)) if rows else moved
            if rows:
                for k, row in enumerate(rows):
                    if len(row) > levels:
                        rows[k] = row.truncate(levels)
                if move.alpha or move.beta:
                    rows = self.sums.added(rows, move, band.start)
                total = list(map(add, total, rows)) if total else rows
        return total if total and any(map(len, total)) else None

    def _take_vertical_moves(self, rows: Rows) -> None:
        """These stay within one length, so they go cell by cell, in the order of the plan."""
        depth, cells = self.sums.depth, {}
        for state in {state for move in self.machine.vertical for state in move[:2]}:
            listed = [row.coeffs() for row in rows[state] or []] or [[] for _ in range(depth)]
            cells[state] = [row + [0] * (len(self.bands[state]) - len(row)) for row in listed]
        for source, before, target, after, weight, amount in self.order:
            values = [row[before] for row in cells[source]]
            if amount and any(values):
                values = self.sums.cells_added(values, amount)
            for row, value in zip(cells[target], values):
                if value:
                    row[after] += value if weight is None else value * weight
        for state, listed in cells.items():
            rows[state] = [self.sums.row(row) for row in listed]

    def stops(self) -> Iterator[list[tuple[int, list[Cell]]]]:
        """Yield for each length the states in which walks stop, each with its cells, not yet weighed."""
        machine, end = self.machine, self.machine.end
        final = [i for i, s in enumerate(machine.states) if s.stop and (end is None or end in self.bands[i])]
        places = [
            (i, None if end is None else end - self.bands[i].start, machine.states[i].alpha) for i in final
        ]
        for rows in self.rows():
            found = []
            for i, place, alpha in places:
                if own := rows[i]:
                    cells = [row(1) if place is None else row[place] for row in own]
                    found.append((i, self.sums.cells_added(cells, alpha) if alpha else cells))
            yield found

    def totals(self, stop_weights: list[Cell]) -> Iterator[list[Cell]]:
        """Yield for each length the sums over all its walks, given the weight of each state's stop."""
        for found in self.stops():
            totals: list[Cell] = [0] * self.sums.depth
            for i, cells in found:
                for k, cell in enumerate(cells):
                    totals[k] += cell * stop_weights[i]
            yield totals


def _moved(row: Row, factor: Cell, shift: int, levels: int) -> Row:
    if len(row) > 2 * (levels - shift):  # from a wide band into a narrow one
        row = row.truncate(levels - shift)
    if factor != 1:
        row = row * factor
    return row.left_shift(shift) if shift >= 0 else row.right_shift(-shift)
