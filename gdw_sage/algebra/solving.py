"""The series of a machine, as an element of the splitting algebra.

f_k(s, i) sums the k-th power of the statistic over the walks that reach state s at level i. It is the
start plus what every move brings. In the zone that is one equation for each spot; in a tail, green.py
solves it for all levels at once. The states are taken block by block, a block being those that all lead to
one another, and each block power by power. So only the unknowns of one block and power are ever open.
"""

from collections import defaultdict
from dataclasses import replace
from math import comb

from gdw_sage.algebra import moments, tails
from gdw_sage.algebra.fractions import Fraction
from gdw_sage.algebra.green import Green
from gdw_sage.algebra.tails import Part, place, side
from gdw_sage.arithmetic.forms import CONSTANT, ZERO, Form
from gdw_sage.arithmetic.graphs import components
from gdw_sage.arithmetic.linear import Equations
from gdw_sage.arithmetic.quotient import Element, cancel
from gdw_sage.machine.parts import Band, Machine, Move
from gdw_sage.machine.vertical import Spot
from gdw_sage.runtime.progress import track


def series(machine: Machine, power: int, green: Green) -> Element:
    """Return the series of the sums of this power of the statistic, for a machine that is `cut`."""
    solver = _Solver(machine, green)
    blocks = components(range(len(machine.states)), lambda i: (move.target for move in machine.leaving[i]))
    for block, k in track([(block, k) for block in blocks for k in range(power + 1)], "solving"):
        solver.solve(set(block), k)
    stops = (solver.stopping(i, power) for i, state in enumerate(machine.states) if state.stop)
    total = sum(stops, ZERO).terms.get(CONSTANT, green.ring.scalar(0))
    return cancel([total * green.ring.scalar(1, machine.denominator**power)])[0]


def _shared(band: Band, other: Band) -> range:
    """Return the levels in both of two bands, which do not go on for ever in the same direction."""
    lows, highs = ([edge for edge in edges if edge is not None] for edges in zip(band, other))
    return range(max(lows), min(highs) + 1)


def _added(values: list[Form], addition: int, k: int) -> Form:
    """Return the sum of the k-th powers after an addition, from the sums of each power before it."""
    return sum((values[k - j] * (comb(k, j) * addition**j) for j in range(1, k + 1)), values[k])


class _Solver:
    def __init__(self, machine: Machine, green: Green) -> None:
        self.machine, self.green, self.ring = machine, green, green.ring
        self.bands = [state.band for state in machine.states]
        self.z = self.ring.base.variables[0]
        self.parts = {part.states[0]: (turn, part) for turn, part in enumerate(tails.parts(machine))}
        # By power: the value at each spot of the zone and each that leaves a tail; the series of a tail.
        self.values: defaultdict[Spot, list[Form]] = defaultdict(list)
        self.series: defaultdict[int, list[Fraction]] = defaultdict(list)

    def solve(self, block: set[int], k: int) -> None:
        """Find the k-th power for a block, given the lower powers and the earlier blocks."""
        equations = Equations(self.ring)
        spots = sorted(((i, level) for i in block for level in self._levels(i)), key=lambda spot: spot[::-1])
        for spot in reversed(spots):  # so the lowest are eliminated first, and the system stays banded
            self.values[spot].append(equations.unknown())
        parts = [part for _, part in sorted(self.parts[i] for i in block if i in self.parts)]
        for part in parts:
            arrivals = {j: self._tail_arrivals(part, j, k) for j in part.states}
            for i, found in self.green.divided(part, arrivals, equations).items():
                self.series[i].append(found)
        for i, level in track(spots, "heights"):
            value = self._in_tail(i, level, k) if side(self.bands[i]) else self._arrivals(i, level, k)
            equations.require(self.values[i, level][k] - value)
        solution = equations.solution()
        for spot in spots:
            self.values[spot][k] = self.values[spot][k].substituted(solution)
        for i in (i for part in parts for i in part.states):
            numerator = [form.substituted(solution) for form in self.series[i][k].numerator]
            while len(numerator) > 1 and not numerator[-1]:
                numerator.pop()
            self.series[i][k] = replace(self.series[i][k], numerator=numerator)

    def _levels(self, i: int) -> set[int]:
        """Return the levels at which a state has an unknown: all in the zone, and the ways out of a tail."""
        band = self.bands[i]
        if not side(band):
            return set(_shared(band, band))
        exits = (move for move in self.machine.leaving[i] if self.bands[move.target] != band)
        return {level for move in exits for level in _shared(band, self.bands[move.target].moved(-move.rise))}

    def _in_tail(self, i: int, level: int, k: int) -> Form:
        return self.green.coefficient(self.series[i][k], place(self.bands[i], level))

    def _entries(self, j: int) -> list[Move]:
        """Return the moves to a state, but for those within a tail."""
        band = self.bands[j]
        return [
            move for move in self.machine.entering[j] if not side(band) or self.bands[move.source] != band
        ]

    def _arrivals(self, j: int, level: int, k: int) -> Form:
        """Return what the start and those moves bring to a spot."""
        total = Form.constant(self.ring.scalar(int((j, level, k) == (0, self.machine.start, 0))))
        for move in self._entries(j):
            if self.bands[move.source].holds(level - move.rise):
                brought = _added(
                    self.values[move.source, level - move.rise], move.alpha + move.beta * level, k
                )
                total += brought * self.ring.scalar(self.ring.base.constant(move.weight), self.z**move.length)
        return total

    def _tail_arrivals(self, part: Part, j: int, k: int) -> Fraction:
        """Return what reaches a state of a part, but for the part's own k-th powers, cleared as in B."""
        band, fall, length = part.band, part.falls[j], part.lengths[j]
        levels = {
            x for move in self._entries(j) for x in _shared(band, self.bands[move.source].moved(move.rise))
        }
        levels |= {self.machine.start} if j == 0 else set()
        entered = {fall + place(band, x): self._arrivals(j, x, k) * self.z**length for x in levels}
        total = self.green.polynomial([entered.get(i, ZERO) for i in range(max(entered, default=0) + 1)])
        first = -part.side * (place(band, 0) + fall)  # the level that u^0 stands for
        by_addition: dict[tuple[int, int], list[Fraction]] = {}
        for move in part.moves[j]:
            factor = self.ring.base.constant(move.weight) * self.z ** (length - move.length)
            moved = [
                (f * factor).shifted(fall + part.side * move.rise) for f in self.series[move.source][: k + 1]
            ]
            if move.source not in part.states:
                total += moved[k]
            if k and (move.alpha or move.beta):
                addition = move.alpha + move.beta * first, move.beta * part.side
                others = by_addition.get(addition)
                by_addition[addition] = [a + b for a, b in zip(others, moved)] if others else moved[:k]
        for addition, lower in by_addition.items():
            total += moments.carried(lower, *addition)
        return total

    def stopping(self, i: int, k: int) -> Form:
        """Return the sum of the k-th powers over the walks that stop in a state."""
        (band, weight, alpha), end = self.machine.states[i], self.machine.end
        if end is not None and not band.holds(end):
            return ZERO

        def reached(power: int) -> Form:
            if side(band):
                return (
                    self.green.total(self.series[i][power]) if end is None else self._in_tail(i, end, power)
                )
            return sum((self.values[i, x][power] for x in (self._levels(i) if end is None else [end])), ZERO)

        values = [reached(power) if alpha or power == k else ZERO for power in range(k + 1)]
        return _added(values, alpha, k) * self.ring.base.constant(weight)
