"""A pattern as a nondeterministic automaton, by Thompson's construction.

Its nodes are joined by steps, by tests of the place, and freely. A match may begin at any point, so the
first node is always among those reached.
"""

from typing import NamedTuple

from gdw_sage.model import patterns
from gdw_sage.model.patterns import At, Chain, Edge, Either, OneOf, Pattern

Nodes = frozenset[int]
_FIRST = 0


class Place(NamedTuple):
    """What a test can see of a point of a walk."""

    height: int  # one that passes the same tests of a range as the true height
    parity: int
    start: bool
    end: bool
    run: bool

    def passes(self, test: At | Edge) -> bool:
        if isinstance(test, Edge):
            return {"start": self.start, "end": self.end, "run": self.run}[test.kind]
        return (self.height if test.heights.parity is None else self.parity) in test.heights


class Matcher:
    def __init__(self, pattern: Pattern) -> None:
        self.tests = set(patterns.tests(pattern))
        self.looks_ahead = not self.tests.isdisjoint([Edge("end"), Edge("run")])
        self.visits = 0
        self._free: list[list[tuple[At | Edge | None, int]]] = [[]]
        self._steps: list[list[tuple[frozenset[int], int]]] = [[]]
        self._last = self._build(pattern, _FIRST)
        self._known: dict[tuple[Nodes, Place], tuple[bool, dict[int, Nodes]]] = {}

    def _node(self, after: int | None = None, test: At | Edge | None = None) -> int:
        self._free.append([])
        self._steps.append([])
        if after is not None:
            self._free[after].append((test, len(self._free) - 1))
        return len(self._free) - 1

    def _joined(self, nodes: list[int]) -> int:
        joint = self._node()
        for node in nodes:
            self._free[node].append((None, joint))
        return joint

    def _build(self, pattern: Pattern, node: int) -> int:
        """Add the nodes of a pattern that begins at `node`, with no way back to it; return the last."""
        if isinstance(pattern, OneOf):
            target = self._node()
            self._steps[node].append((pattern.steps, target))
            return target
        if isinstance(pattern, At | Edge):
            return self._node(node, pattern)
        if isinstance(pattern, Either):
            return self._joined([self._build(part, node) for part in pattern.parts])
        for part in pattern.parts if isinstance(pattern, Chain) else [pattern.part] * pattern.least:
            node = self._build(part, node)
        if isinstance(pattern, Chain) or pattern.most == pattern.least:
            return node
        if pattern.most is None:
            loop = self._node(node)
            self._free[self._build(pattern.part, loop)].append((None, loop))
            return self._node(loop)
        exits = [node]
        for _ in range(pattern.most - pattern.least):
            exits.append(self._build(pattern.part, exits[-1]))
        return self._joined(exits)

    def at(self, nodes: Nodes, place: Place) -> tuple[bool, dict[int, Nodes]]:
        """Return whether a match ends at a point with these nodes reached, and where each step leads."""
        if (nodes, place) not in self._known:
            reached = {_FIRST, *nodes}
            pending = list(reached)
            after: dict[int, list[int]] = {}
            while pending:
                node = pending.pop()
                for test, target in self._free[node]:
                    if target not in reached and (test is None or place.passes(test)):
                        reached.add(target)
                        pending.append(target)
                for steps, target in self._steps[node]:
                    self.visits += len(steps)
                    for step in steps:
                        after.setdefault(step, []).append(target)
            self.visits += len(reached)
            following = {step: frozenset(targets) for step, targets in after.items()}
            self._known[nodes, place] = self._last in reached, following
        return self._known[nodes, place]
