"""The second witness: hold a machine against the definitions, walk by walk.

A fault in the compiler would mislead the algebra and the counting alike. So the shortest walks of the
family are listed here without it, and each gets its weight and its statistic twice: from the
definitions, and by running the machine. Only the parsed patterns are shared.
"""

import itertools
import math
from collections.abc import Iterator, Sequence
from fractions import Fraction

from gdw_sage.errors import CheckError
from gdw_sage.machine.parts import Machine
from gdw_sage.model import patterns
from gdw_sage.model.patterns import At, Chain, Edge, Either, OneOf, Pattern
from gdw_sage.model.problem import CROSSING, Problem
from gdw_sage.model.statistics import Statistic
from gdw_sage.model.weights import Weight, weight_residue

EFFORT = 2_500  # steps tried in all: for Dyck paths, that is every one of up to 12 steps
_PRIME = 2**89 - 1  # weights are compared modulo this, so that symbols cost no more than numbers

Outcome = tuple[int, Fraction | int] | None  # weight and statistic; None if the walk does not count


def check(problem: Problem, statistic: Statistic, machine: Machine, effort: int = EFFORT) -> int:
    """Raise CheckError unless the machine agrees with the definitions; return the number of walks tried."""
    witness, tried = _Witness(problem, statistic), 0
    for walk in short_walks(problem, effort):
        tried += 1
        if witness.by_definition(walk) != witness.by_machine(walk, machine):
            labels = [problem.steps.label(problem.steps.each[i]) for i in walk]
            raise CheckError(f"the machine disagrees with the definitions on the walk {labels}")
    return tried


def is_walk(problem: Problem, walk: Sequence[int]) -> bool:
    """Whether these steps, given by their places in the set, make one of the walks, by the definitions."""
    heights = list(itertools.accumulate((problem.steps.steps[i] for i in walk), initial=problem.start))
    return (
        problem.end in (None, heights[-1])
        and (problem.floor is None or min(heights) >= problem.floor)
        and (problem.max_height is None or max(heights) <= problem.max_height)
        and _Witness(problem, Statistic()).by_definition(walk) is not None
    )


def short_walks(problem: Problem, effort: int) -> Iterator[tuple[int, ...]]:
    """Yield the walks between the floor and the cap from start to end, fewest steps first."""
    rises = problem.steps.steps
    floor = -math.inf if problem.floor is None else problem.floor
    cap = math.inf if problem.max_height is None else problem.max_height

    def can_end(height: int, left: int) -> bool:
        return problem.end is None or left * rises[0] <= problem.end - height <= left * rises[-1]

    for count in itertools.count():
        effort -= 1
        pending: list[tuple[tuple[int, ...], int]] = [((), problem.start)]
        while pending:
            walk, height = pending.pop()
            if effort < 0:
                return
            if not floor <= height <= cap or not can_end(height, count - len(walk)):
                continue
            if len(walk) == count:
                yield walk
            else:
                effort -= len(rises)
                pending += [((*walk, i), height + rise) for i, rise in enumerate(rises)]


class _Witness:
    def __init__(self, problem: Problem, statistic: Statistic) -> None:
        self.problem, self.statistic = problem, statistic
        texts = [*problem.avoid, *(text for text, _ in (*problem.occurs, *problem.mark)), statistic.pattern]
        self.parsed = {text: patterns.parse(text, problem.steps) for text in texts if text}
        self.values = {name: pow(3, 1009 * (i + 1) ** 2, _PRIME) for i, name in enumerate(problem.symbols)}

    def _residue(self, weight: Weight) -> int:
        return weight if type(weight) is int else weight_residue(weight, _PRIME, self.values)

    def by_machine(self, walk: Sequence[int], machine: Machine) -> Outcome:
        if not machine.states:
            return None
        state, level, weight, value = 0, machine.start, 1, 0
        for step in walk:
            for move in machine.leaving[state]:
                if move.step == step and machine.states[move.target].band.holds(level + move.rise):
                    break
            else:
                return None
            state, level = move.target, level + move.rise
            weight, value = weight * self._residue(move.weight), value + move.alpha + move.beta * level
        weight = weight * self._residue(machine.states[state].stop) % _PRIME
        if not weight or machine.end not in (None, level):
            return None
        return weight, Fraction(value + machine.states[state].alpha, machine.denominator)

    def by_definition(self, walk: Sequence[int]) -> Outcome:
        problem = self.problem
        steps = [problem.steps.each[i] for i in walk]
        heights = list(itertools.accumulate((step.rise for step in steps), initial=problem.start))
        if problem.family == "strict" and (0 in heights[1:-1] or not any(heights)):
            return None
        points = set(range(len(heights)))
        matches = {text: len(_ends(pattern, points, walk, heights)) for text, pattern in self.parsed.items()}
        if any(matches[text] for text in problem.avoid):
            return None
        if any(matches[text] not in counts for text, counts in problem.occurs):
            return None
        weight = math.prod(self._residue(step.weight) for step in steps)
        weight = weight * math.prod(self._residue(w) ** matches[text] for text, w in problem.mark) % _PRIME
        value = matches[self.statistic.pattern] if self.statistic.pattern else self._value(walk, heights)
        return (weight, value) if weight else None

    def _value(self, walk: Sequence[int], heights: list[int]) -> Fraction | int:
        kind, steps = self.statistic.kind, [self.problem.steps.each[i] for i in walk]
        if kind == "area" and self.problem.family in CROSSING:
            return sum(map(abs, heights[1:]))
        if kind in ("area", "trapezoids"):
            twice = sum(2 * s.length * h + s.rise * (s.length + 1) for s, h in zip(steps, heights))
            return Fraction(twice - (heights[-1] - heights[0] if kind == "trapezoids" else 0), 2)
        if kind == "peaks":
            return sum(a.rise > 0 > b.rise for a, b in itertools.pairwise(steps))
        if kind == "valleys":
            return sum(a.rise < 0 < b.rise for a, b in itertools.pairwise(steps))
        if kind == "returns":
            return sum(before != 0 == after for before, after in itertools.pairwise(heights))
        return heights[-1] if kind == "end" else 0


def _ends(pattern: Pattern, points: set[int], walk: Sequence[int], heights: list[int]) -> set[int]:
    """Return the points at which a match can end that begins at one of these."""
    last = len(walk)
    if not points:
        return points
    if isinstance(pattern, OneOf):
        return {p + 1 for p in points if p < last and walk[p] in pattern.steps}
    if isinstance(pattern, At):
        return {p for p in points if heights[p] in pattern.heights}
    if isinstance(pattern, Edge):
        if pattern.kind == "run":
            return {p for p in points if p in (0, last) or walk[p - 1] != walk[p]}
        return points & {0 if pattern.kind == "start" else last}
    if isinstance(pattern, Either):
        return set().union(*(_ends(part, points, walk, heights) for part in pattern.parts))
    for part in pattern.parts if isinstance(pattern, Chain) else [pattern.part] * pattern.least:
        points = _ends(part, points, walk, heights)
    if isinstance(pattern, Chain):
        return points
    found = set(points)
    for _ in range(last + 1 if pattern.most is None else pattern.most - pattern.least):
        points = _ends(pattern.part, points, walk, heights) - found
        if not points:
            break
        found |= points
    return found
