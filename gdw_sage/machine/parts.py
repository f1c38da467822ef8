"""What a machine is made of.

It is at a state and a level, the level i standing for the height origin + unit * i. Each state belongs
to one band of levels, and a move is made only if it lands in the band of its target. So floors, caps
and tests of the height are all in the bands. A state and a step have at most one move into each band.
"""

from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from gdw_sage.model.weights import Weight


class Band(NamedTuple):
    """The levels from `low` to `high`; None is no bound."""

    low: int | None
    high: int | None

    def holds(self, level: int) -> bool:
        return (self.low is None or self.low <= level) and (self.high is None or level <= self.high)

    def moved(self, rise: int) -> "Band":
        return Band(*(None if end is None else end + rise for end in self))

    def within(self, low: int, high: int) -> range:
        """Return its levels between these two."""
        return range(
            low if self.low is None else max(low, self.low),
            (high if self.high is None else min(high, self.high)) + 1,
        )


class State(NamedTuple):
    band: Band
    stop: Weight = 0  # the factor in the weight of a walk that ends here
    alpha: int = 0  # what ending here adds to the statistic


class Move(NamedTuple):
    """A step between two states. It adds alpha + beta * i to the statistic, i being the level it reaches."""

    source: int
    target: int
    step: int  # its place in the set of steps
    length: int
    rise: int  # in levels
    weight: Weight
    alpha: int = 0
    beta: int = 0


@dataclass(frozen=True)
class Machine:
    """Walks begin in state 0. If none can stop, there are no states."""

    states: tuple[State, ...]
    moves: tuple[Move, ...]
    start: int
    end: int | None  # the level at which walks stop; None for any
    origin: int
    unit: int
    denominator: int  # the additions are this many times the statistic's, which makes them whole
    symbols: tuple[str, ...]

    def height(self, level: int) -> int:
        return self.origin + self.unit * level

    @cached_property
    def leaving(self) -> list[list[Move]]:
        """The moves from each state."""
        found: list[list[Move]] = [[] for _ in self.states]
        for move in self.moves:
            found[move.source].append(move)
        return found

    @cached_property
    def entering(self) -> list[list[Move]]:
        """The moves to each state, in the order of the steps."""
        found: list[list[Move]] = [[] for _ in self.states]
        for move in sorted(self.moves, key=lambda move: move.step):
            found[move.target].append(move)
        return found

    @cached_property
    def vertical(self) -> tuple[Move, ...]:
        return tuple(move for move in self.moves if not move.length)

    @cached_property
    def rates(self) -> tuple[Fraction, Fraction]:
        """The most that the level can fall, and rise, in a unit of length, but for vertical moves."""
        rises: dict[int, list[int]] = {}  # by length
        for move in self.moves:
            rises.setdefault(move.length, []).append(move.rise)
        rises.pop(0, None)
        falls = (Fraction(max(0, -min(own)), length) for length, own in rises.items())
        climbs = (Fraction(max(0, *own), length) for length, own in rises.items())
        return max(falls, default=Fraction(0)), max(climbs, default=Fraction(0))

    @cached_property
    def zone(self) -> tuple[int, int]:
        """The lowest and the highest level that is a start, an end or the edge of a band."""
        edges = [self.start, self.end, *(edge for state in self.states for edge in state.band)]
        levels = [level for level in edges if level is not None]
        return min(levels), max(levels)

    def cut(self) -> "Machine":
        """Return the same walks with no band that is unbounded both ways: part such a band at the start.

        If nothing looks at the levels, they all become one instead.
        """
        if not self.states or self.states[0].band != Band(None, None):
            return self
        if self.end is None and not any(move.beta for move in self.moves):
            level = Band(self.start, self.start)
            states = tuple(state._replace(band=level) for state in self.states)
            return replace(self, states=states, moves=tuple(move._replace(rise=0) for move in self.moves))
        count, bands = len(self.states), (Band(self.start, None), Band(None, self.start - 1))
        states = tuple(state._replace(band=band) for band in bands for state in self.states)
        moves = tuple(
            move._replace(source=move.source + count * here, target=move.target + count * there)
            for move in self.moves
            for here, there in [(0, 0), (1, 1), *([(0, 1)] * (move.rise < 0)), *([(1, 0)] * (move.rise > 0))]
        )
        return replace(self, states=states, moves=moves)

    def under(self, top: int) -> "Machine":
        """Return the machine of the walks that never pass this level. Some bands may be left empty."""
        bands = [Band(low, top if high is None else min(high, top)) for (low, high), _, _ in self.states]
        return replace(self, states=tuple(s._replace(band=band) for s, band in zip(self.states, bands)))
