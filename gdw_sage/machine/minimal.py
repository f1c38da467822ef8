"""Drop the states that cannot stop, and merge those that no future tells apart."""

from collections.abc import Hashable, Sequence
from dataclasses import replace

from gdw_sage.machine.parts import Machine, State

_PATIENCE = 2_000_000  # moves looked at before merging is given up; the machine is right without it


def minimal(machine: Machine) -> Machine:
    if len(machine.states) == 1 and _may_stop(machine, machine.states[0]):
        return machine
    trimmed = _trimmed(machine)
    return _renumbered(trimmed, _classes(trimmed))


def _may_stop(machine: Machine, state: State) -> bool:
    return bool(state.stop) and (machine.end is None or state.band.holds(machine.end))


def _trimmed(machine: Machine) -> Machine:
    states = tuple(state if _may_stop(machine, state) else State(state.band) for state in machine.states)
    pending = [i for i, state in enumerate(states) if state.stop]
    useful = set(pending)
    while pending:
        fresh = {move.source for move in machine.entering[pending.pop()]} - useful
        useful |= fresh
        pending += fresh
    kept = sorted(useful) if 0 in useful else []
    numbers = {old: new for new, old in enumerate(kept)}
    return _renumbered(replace(machine, states=states), [numbers.get(i) for i in range(len(states))])


def _classes(machine: Machine) -> list[int]:
    """Refine the partition of the states until like states have like moves, as Moore did."""
    classes = _numbered(machine.states)
    labels = _numbered([move[2:] for move in machine.moves])
    leaving: list[list[tuple[int, int]]] = [[] for _ in machine.states]
    for move, label in zip(machine.moves, labels):
        leaving[move.source].append((label, move.target))
    for _ in range(_PATIENCE // (len(machine.moves) + 1)):
        finer = _numbered(
            [
                (own, *((label, classes[target]) for label, target in moves))
                for own, moves in zip(classes, leaving)
            ]
        )
        if finer == classes:
            return classes
        classes = finer
    return list(range(len(machine.states)))


def _numbered(values: Sequence[Hashable]) -> list[int]:
    """Number the distinct values in the order of their first appearance."""
    numbers: dict[Hashable, int] = {}
    return [numbers.setdefault(value, len(numbers)) for value in values]


def _renumbered(machine: Machine, numbers: Sequence[int | None]) -> Machine:
    """Give each state its new number, or drop it. The first to have a number stands for all that do."""
    firsts: dict[int, int] = {}
    for old, new in enumerate(numbers):
        if new is not None:
            firsts.setdefault(new, old)
    moves = tuple(
        move._replace(source=new, target=target)
        for new, old in firsts.items()
        for move in machine.leaving[old]
        if (target := numbers[move.target]) is not None
    )
    return replace(machine, states=tuple(machine.states[old] for old in firsts.values()), moves=moves)
