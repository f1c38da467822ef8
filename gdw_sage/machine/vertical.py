"""Vertical steps: whether each length has finitely many walks, and where such steps can be taken.

A spot is a state with a level. A tail is the states whose band has no bound on one side, and a pump is a
cycle of vertical moves in a tail. There are infinitely many walks of one length just when vertical moves
return to a spot, or when a pump that leads outward is followed, within the tail, by a stop or by a pump
that leads back. Otherwise each visit to a tail has no pump on its way out, or none on its way back, and
that bounds the levels of the walks of each length.
"""

import functools
import heapq
from collections.abc import Callable, Iterable, Iterator

from gdw_sage.arithmetic.graphs import components, reachable
from gdw_sage.errors import InputError, LimitError
from gdw_sage.machine.parts import Machine, Move
from gdw_sage.model import limits

Spot = tuple[int, int]


def require_finite(machine: Machine) -> None:
    """Raise InputError if some length has infinitely many walks."""
    if not machine.vertical:
        return
    for side, way in ((1, "climb"), (-1, "fall")):
        tail = {i for i, state in enumerate(machine.states) if state.band[side > 0] is None}
        after = reachable(
            pumps(machine, tail, side),
            lambda i: (m.target for m in machine.leaving[i] if m.target in tail),  # noqa: B023
        )
        if machine.end is None and any(machine.states[i].stop for i in after):
            raise _infinite(f"vertical steps can {way} without end, and a walk may stop anywhere")
        if after & pumps(machine, tail, -side):
            raise _infinite(f"vertical steps can {way} without end, and others can come back")
    if _may_return(machine):
        closure(machine, *_padded(machine.zone, _margin(machine)), None)


def has_loop(machine: Machine) -> bool:
    """Whether vertical moves return to any spot at all, even one that no walk visits."""
    if not _may_return(machine):
        return False
    low, high = _padded(machine.zone, _margin(machine))
    bands = [state.band.within(low, high) for state in machine.states]

    def following(spot: Spot) -> list[Spot]:
        moves = (move for move in machine.leaving[spot[0]] if not move.length)
        return [(m.target, spot[1] + m.rise) for m in moves if spot[1] + m.rise in bands[m.target]]

    groups = components([(i, level) for i, band in enumerate(bands) for level in band], following)
    return any(others or spot in following(spot) for spot, *others in groups)


def _may_return(machine: Machine) -> bool:
    cycles = _cycles(machine, range(len(machine.states)))
    return any(min(m.rise for m in moves) <= 0 <= max(m.rise for m in moves) for moves in cycles)


def _margin(machine: Machine) -> int:
    """Return how far beyond the zone a cycle of vertical moves has to be looked for."""
    return (len(machine.states) + 2) * max(abs(move.rise) for move in machine.moves)


def _infinite(cause: str) -> InputError:
    return InputError(
        f"there are infinitely many walks of one length: {cause}; "
        "stop that with a cap, or with a pattern to avoid"
    )


def _padded(levels: tuple[int, int], margin: int) -> tuple[int, int]:
    return levels[0] - margin, levels[1] + margin


def _cycles(machine: Machine, states: Iterable[int]) -> list[list[Move]]:
    """Return the vertical moves within each group of these states that such moves join in a cycle."""
    if not machine.vertical:
        return []
    among = set(states)
    leaving = {i: [m for m in machine.leaving[i] if not m.length and m.target in among] for i in among}
    groups = map(set, components(among, lambda i: (move.target for move in leaving[i])))
    inside = ([move for i in group for move in leaving[i] if move.target in group] for group in groups)
    return [moves for moves in inside if moves]


def pumps(machine: Machine, states: Iterable[int], side: int) -> set[int]:
    """Return those of the states from which vertical moves can go up (side 1) or down for ever."""
    found: set[int] = set()
    for moves in _cycles(machine, states):
        gain = {move.source: 0 for move in moves}
        for _ in gain:  # Bellman and Ford: without such a cycle, the gains settle in this many rounds
            before = dict(gain)
            for move in moves:
                gain[move.target] = max(gain[move.target], gain[move.source] + side * move.rise)
            if gain == before:
                break
        else:
            found |= gain.keys()
    return found


@functools.lru_cache(maxsize=8)
def plan(machine: Machine, length: int) -> tuple[int, int, list[tuple[Move, int]]]:
    """Return the lowest and highest level of the walks of at most this length, and their `closure`."""
    chain = sum(
        max((abs(m.rise) for m in moves if not m.length), default=0) for moves in machine.leaving
    )  # the most that vertical moves gain without a pump
    stride = chain + max(abs(move.rise) for move in machine.moves)
    return closure(machine, *_padded(machine.zone, (length + 2) * stride), length)


def closure(
    machine: Machine, low: int, high: int, length: int | None
) -> tuple[int, int, list[tuple[Move, int]]]:
    """Look at the walks between two levels, of at most a length if one is given.

    Return the levels that they span, and each vertical move with a level from which one of them takes it,
    in an order in which every move to a spot comes before every move from it.
    """
    bands = [state.band.within(low, high) for state in machine.states]
    if sum(map(len, bands)) > limits.PLACES:
        raise LimitError(
            f"vertical steps would have to be followed through over {limits.PLACES:,} heights and states; "
            "ask for a shorter length or a lower cap"
        )

    def forward(spot: Spot) -> Iterator[tuple[Move, Spot]]:
        moves = ((m, (m.target, spot[1] + m.rise)) for m in machine.leaving[spot[0]])
        return ((move, other) for move, other in moves if other[1] in bands[other[0]])

    def backward(spot: Spot) -> Iterator[tuple[Move, Spot]]:
        moves = ((m, (m.source, spot[1] - m.rise)) for m in machine.entering[spot[0]])
        return ((move, other) for move, other in moves if other[1] in bands[other[0]])

    begun = _distances([(0, machine.start)] if machine.start in bands[0] else [], forward, length)
    stops = [s for s in begun if machine.states[s[0]].stop and machine.end in (None, s[1])]
    left = _distances(stops, backward, length)
    used = {s for s in begun.keys() & left.keys() if length is None or begun[s] + left[s] <= length}
    vertical = {s: [(m, other) for m, other in forward(s) if not m.length and other in used] for s in used}
    order = components(sorted(used), lambda spot: (other for _, other in vertical[spot]))
    for spot, *others in order:
        if others or any(other == spot for _, other in vertical[spot]):
            raise _infinite(f"vertical steps can come back to the height {machine.height(spot[1])} for ever")
    levels = [machine.start, *(level for _, level in used)]
    return min(levels), max(levels), [(move, spot[1]) for (spot,) in order for move, _ in vertical[spot]]


def _distances(
    roots: list[Spot], neighbours: Callable[[Spot], Iterator[tuple[Move, Spot]]], most: int | None
) -> dict[Spot, int]:
    """Return the least length from the roots to each spot within reach, by Dijkstra's algorithm."""
    found: dict[Spot, int] = {}
    pending = [(0, root) for root in sorted(roots)]
    while pending:
        distance, spot = heapq.heappop(pending)
        if spot not in found and (most is None or distance <= most):
            found[spot] = distance
            for move, other in neighbours(spot):
                if other not in found:
                    heapq.heappush(pending, (distance + move.length, other))
    return found
