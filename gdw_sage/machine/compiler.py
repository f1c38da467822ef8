"""Compile a problem and a statistic into a machine.

Strictness, avoid, occurs, mark and the statistics that count something are all patterns to be watched.
A state remembers what each of them needs of the past, and the band of the present level. Only the
states that can be reached are made.
"""

from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from gdw_sage.errors import LimitError
from gdw_sage.machine.matching import Matcher, Nodes, Place
from gdw_sage.machine.minimal import minimal
from gdw_sage.machine.parts import Band, Machine, Move, State
from gdw_sage.model import limits, patterns
from gdw_sage.model.patterns import At, Chain, Edge, IntegerSet, OneOf, Pattern
from gdw_sage.model.polynomial import Polynomial, rational_ring
from gdw_sage.model.problem import CROSSING, Problem
from gdw_sage.model.statistics import Statistic
from gdw_sage.model.steps import Step, StepSet
from gdw_sage.model.weights import Weight, weight_in

_NOT_STRICT = ".@0.|^@0$|^@0.@0$"  # touches the axis on the way, or is empty or one level step on it
_NEVER = IntegerSet(0, 0)
_NOTHING: Nodes = frozenset()


@dataclass(frozen=True)
class _Watch:
    """A pattern, and what its matches do: they must number so many, or they weigh, or they are summed."""

    matcher: Matcher
    allowed: IntegerSet = IntegerSet(0)  # noqa: RUF009 (it is frozen)
    weight: Weight = 1
    adds: int = 0

    def one_more(self, tally: int) -> int | None:
        """Return as much of the new number of matches as matters; None if there are too many."""
        if self.allowed.parity is not None:
            return 1 - tally
        if self.allowed.high is None:
            return min(tally + 1, self.allowed.low or 0)
        return tally + 1 if tally < self.allowed.high else None


class _Past(NamedTuple):
    band: int
    parity: int  # of the height, if a pattern asks
    last: int | None  # the last step if a pattern asks, or else 0; None at the start, if one could ask
    nodes: tuple[Nodes, ...]
    tallies: tuple[int, ...]


class _Effect(NamedTuple):
    """What the matches so far in a move have done."""

    tallies: tuple[int, ...]
    weight: Weight
    adds: int


def compiled(problem: Problem, statistic: Statistic) -> Machine:
    return minimal(_Compiler(problem, statistic).machine())


def _counted_pattern(statistic: Statistic, steps: StepSet) -> Pattern | None:
    rising, falling = (frozenset(i for i, r in enumerate(steps) if r * sign > 0) for sign in (1, -1))
    if statistic.kind == "matches":
        return patterns.parse(statistic.pattern, steps)
    return {
        "peaks": Chain((OneOf(rising), OneOf(falling))),
        "valleys": Chain((OneOf(falling), OneOf(rising))),
        "returns": Chain((OneOf(rising | falling), At(IntegerSet(0, 0)))),
    }.get(statistic.kind)


def _watches(problem: Problem, statistic: Statistic) -> list[_Watch]:
    def matcher(text: str) -> Matcher:
        return Matcher(patterns.parse(text, problem.steps))

    forbidden = [*problem.avoid, *([_NOT_STRICT] if problem.family == "strict" else [])]
    watches = [_Watch(matcher(text), _NEVER) for text in forbidden]
    watches += [_Watch(matcher(text), counts) for text, counts in problem.occurs]
    watches += [_Watch(matcher(text), weight=weight) for text, weight in problem.mark]
    counted = _counted_pattern(statistic, problem.steps)
    return watches + ([] if counted is None else [_Watch(Matcher(counted), adds=1)])


class _Compiler:
    def __init__(self, problem: Problem, statistic: Statistic) -> None:
        self.problem, self.kind = problem, statistic.kind
        self.watches = _watches(problem, statistic)
        self.tests = {test for watch in self.watches for test in watch.matcher.tests}
        self.sees_parity = any(isinstance(t, At) and t.heights.parity is not None for t in self.tests)
        self.sees_runs = Edge("run") in self.tests
        self.unit = problem.steps.unit
        lowest = problem.floor or 0
        self.origin = lowest + (problem.start - lowest) % self.unit
        self.bands = self._bands()
        self.edges = [band.low for band in self.bands[1:] if band.low is not None]
        self.denominator = 2 if any(self._twice_area(step) % 2 for step in problem.steps.each) else 1

    def _level_from(self, height: int) -> int:
        """Return the lowest level that is at least this high."""
        return -((self.origin - height) // self.unit)

    def _bands(self) -> list[Band]:
        """Cut the allowed levels wherever a test, or the sign in an absolute area, may change."""
        problem = self.problem
        heights = [0] if self.kind == "area" and problem.family in CROSSING else []
        for test in self.tests:
            if isinstance(test, At):
                heights += [] if test.heights.low is None else [test.heights.low]
                heights += [] if test.heights.high is None else [test.heights.high + 1]
        top = None if problem.max_height is None else self._level_from(problem.max_height + 1) - 1
        whole = Band(None if problem.floor is None else 0, top)
        cuts = sorted(c for c in set(map(self._level_from, heights)) if whole.holds(c) and whole.holds(c - 1))
        return list(map(Band, [whole.low, *cuts], [*(cut - 1 for cut in cuts), whole.high]))

    def _some_height(self, band: int) -> int:
        low, high = self.bands[band]
        return self.origin + self.unit * (low if low is not None else high or 0)

    def _landings(self, band: int, rise: int) -> range:
        """Return the bands that a step from this one can reach."""
        low, high = self.bands[band].moved(rise)
        bottom, top = self.bands[0].low, self.bands[-1].high
        if (None not in (high, bottom) and high < bottom) or (None not in (low, top) and low > top):  # type: ignore[operator]
            return range(0)
        first = 0 if low is None else bisect_right(self.edges, low)
        return range(first, len(self.bands) if high is None else bisect_right(self.edges, high) + 1)

    def _twice_area(self, step: Step) -> int:
        """Return twice what a step adds to an area, if it lands at height 0."""
        return {"area": step.rise * (1 - step.length), "trapezoids": -step.rise * step.length}.get(
            self.kind, 0
        )

    def _addition(self, step: Step, band: int) -> tuple[int, int]:
        """Return alpha and beta for a step that lands in a band, matches apart."""
        if self.kind == "end":
            return step.rise, 0
        if self.kind not in ("area", "trapezoids"):
            return 0, 0
        per_height = step.length * self.denominator * (-1 if self._some_height(band) < 0 else 1)
        return self._twice_area(
            step
        ) * self.denominator // 2 + per_height * self.origin, per_height * self.unit

    def _place(self, past: _Past, step: int | None) -> Place:
        """Return the point between the past and the next step, or the end."""
        run = self.sees_runs and (step is None or step != past.last)
        return Place(self._some_height(past.band), past.parity, past.last is None, step is None, run)

    def _settled(self, effect: _Effect, past: _Past, place: Place, arriving: bool) -> _Effect | None:
        """Apply the matches that end at a point; None if they rule the walk out.

        A pattern that does not look ahead is settled on arrival, but at the start. That saves states.
        """
        tallies, weight, adds = list(effect.tallies), effect.weight, effect.adds
        for i, watch in enumerate(self.watches):
            on_arrival = not watch.matcher.looks_ahead and past.last is not None
            if on_arrival == arriving and watch.matcher.at(past.nodes[i], place)[0]:
                tally = watch.one_more(tallies[i])
                if tally is None or not watch.weight:
                    return None
                tallies[i], weight, adds = tally, self._product(weight, watch.weight), adds + watch.adds
        return _Effect(tuple(tallies), weight, adds)

    def _product(self, a: Weight, b: Weight) -> Weight:
        if not isinstance(a, Polynomial) and not isinstance(b, Polynomial):
            return a * b
        ring = rational_ring(self.problem.symbols)
        return Polynomial.from_flint(weight_in(ring, a) * weight_in(ring, b))

    def _state(self, past: _Past) -> State:
        effect = self._settled(_Effect(past.tallies, 1, 0), past, self._place(past, None), arriving=False)
        if effect is None or any(n not in watch.allowed for n, watch in zip(effect.tallies, self.watches)):
            return State(self.bands[past.band])
        adds = self.problem.start if self.kind == "end" else effect.adds
        return State(self.bands[past.band], effect.weight, adds)

    def _successors(self, past: _Past, index: int, step: Step) -> Iterator[tuple[_Past, _Effect]]:
        place = self._place(past, index)
        leaving = self._settled(_Effect(past.tallies, step.weight, 0), past, place, arriving=False)
        if leaving is None:
            return
        nodes = tuple(
            w.matcher.at(n, place)[1].get(index, _NOTHING) for w, n in zip(self.watches, past.nodes)
        )
        parity = (past.parity + step.rise) % 2 if self.sees_parity else 0
        for band in self._landings(past.band, step.rise // self.unit):
            arrived = _Past(band, parity, index if self.sees_runs else 0, nodes, leaving.tallies)
            effect = self._settled(leaving, arrived, self._place(arrived, index), arriving=True)
            if effect is not None:
                yield arrived._replace(tallies=effect.tallies), effect

    def machine(self) -> Machine:
        problem, count = self.problem, len(self.watches)
        start = self._level_from(problem.start)
        parity = problem.start % 2 if self.sees_parity else 0
        first = _Past(
            bisect_right(self.edges, start), parity, None if count else 0, (_NOTHING,) * count, (0,) * count
        )
        pasts, numbers, moves = [first], {first: 0}, []
        for source, past in enumerate(pasts):  # the list grows as states are found
            for index, step in enumerate(problem.steps.each):
                for following, effect in self._successors(past, index, step):
                    target = numbers.setdefault(following, len(pasts))
                    pasts += [following] * (target == len(pasts))
                    alpha, beta = self._addition(step, following.band)
                    rise = step.rise // self.unit
                    moves.append(
                        Move(
                            source, target, index, step.length, rise, effect.weight, alpha + effect.adds, beta
                        )
                    )
            self._require_small(len(pasts), len(moves), source + 1)
        end = None if problem.end is None else self._level_from(problem.end)
        on_lattice = problem.end is None or (problem.end - problem.start) % self.unit == 0
        states = tuple(map(self._state, pasts)) if on_lattice else ()
        return Machine(
            states,
            tuple(moves) if states else (),
            start,
            end,
            self.origin,
            self.unit,
            self.denominator,
            problem.symbols,
        )

    def _require_small(self, states: int, moves: int, expanded: int) -> None:
        visits = sum(watch.matcher.visits + expanded * len(self.problem.steps) for watch in self.watches)
        if states > limits.STATES or moves > limits.MOVES or visits > limits.MATCHING:
            raise LimitError(
                f"these patterns are over the limit of {limits.STATES:,} states, {limits.MOVES:,} moves "
                f"or {limits.MATCHING:,} steps of matching; a long gap, as in U.{{40}}D, doubles the states "
                "with each step of it"
            )
