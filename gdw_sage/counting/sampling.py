"""Random walks with exactly the right law, without a table of exact counts.

The forward pass keeps an upper bound U on the weight of the walks that reach each length, state and
level. The backward pass goes back through a move of weight p with probability p U(before) / U(here), and
gives up with the small probability that is left. The bounds cancel along a walk, so a finished walk has
probability proportional to its weight, whatever the rounding. After giving up, the next attempt doubles
the precision.
"""

import contextlib
import functools
import math
import random
from bisect import bisect_right
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import accumulate
from typing import cast

from gdw_sage.counting.bounds import AnyLayer, Bounds, Exact, NoRoomError, Rounded
from gdw_sage.counting.laws import no_walks
from gdw_sage.counting.rows import BitRow, Sums
from gdw_sage.counting.sweep import Sweep
from gdw_sage.counting.tilting import tilt
from gdw_sage.counting.work import bits_per_step, levels, work
from gdw_sage.errors import LimitError
from gdw_sage.machine import machine_of
from gdw_sage.machine.parts import Machine
from gdw_sage.model import limits
from gdw_sage.model.numbers import Number
from gdw_sage.model.problem import Problem
from gdw_sage.model.statistics import COUNT
from gdw_sage.model.weights import made_whole

Label = int | str | tuple[int, int]


def sample(problem: Problem, length: int, seed: int | None = None, precision: int = 60) -> list[Label]:
    """Return the steps of one walk, drawn with probability proportional to its weight.

    >>> sample(Problem.read("-1,1", "strict"), 4), sample(Problem.read("motzkin", avoid="H"), 2)
    ([1, 1, -1, -1], ['U', 'D'])
    """
    return samples(problem, length, 1, seed, precision)[0]


def samples(
    problem: Problem, length: int, count: int, seed: int | None = None, precision: int = 60
) -> list[list[Label]]:
    """Return independent walks. They share the forward pass."""
    problem.require_numbers("sampling", positive=True)
    machine = machine_of(problem)
    _require_affordable(problem, machine, length, count)
    if not machine.states or length % problem.period != problem.residue:
        raise no_walks(problem, length)
    exists = functools.cache(lambda: _exists(machine, length))  # a finished walk saves asking
    source = random.Random(seed)
    walks: list[list[int]] = []
    while len(walks) < count:
        with contextlib.suppress(NoRoomError):
            if machine.vertical:
                walks += _draw(Exact(machine, length), length, count - len(walks), source)
            else:
                bounds = Rounded(machine, length, tilt(problem, machine, length), precision)
                walks += _draw(bounds, length, count - len(walks), source)
        if not walks and not exists():
            raise no_walks(problem, length)
        precision *= 2
    labels = [problem.steps.label(step) for step in problem.steps.each]
    return [[labels[step] for step in walk] for walk in walks]


def _require_affordable(problem: Problem, machine: Machine, length: int, count: int) -> None:
    widths = levels(machine, length)
    likely = 10 * (problem.steps.span // machine.unit) * (math.isqrt(length) + 1)  # levels that are kept
    effort: float = 10 * length * sum(min(widths[move.source], likely) for move in machine.moves)
    room: float = 200 * sum(widths)
    if machine.vertical:
        effort, room = work(problem, COUNT, length + 1), sum(widths) * length**2 * bits_per_step(problem) / 16
    if effort > limits.WORK or room > limits.BYTES:
        raise LimitError(f"a random walk of length {length:,} with these steps is over the limit of work")
    if count * (length + 1) > limits.SAMPLED_STEPS:
        raise LimitError(f"the walks together would be over the limit of {limits.SAMPLED_STEPS:,} in length")


def _exists(machine: Machine, length: int) -> bool:
    totals = Sweep(machine, length + 1, Sums(BitRow.of, lambda _: 1)).totals([1] * len(machine.states))
    return bool(deque(totals, maxlen=1)[0][0])


@dataclass
class _Walker:
    """A walk being drawn from its end: where it has got back to, U there, and its steps, the last first."""

    length: int
    state: int
    level: int
    bound: int
    steps: list[int] = field(default_factory=list)


def _draw(bounds: Bounds[AnyLayer], length: int, count: int, source: random.Random) -> list[list[int]]:
    """Try for `count` walks, and return those that are finished."""
    machine, earlier = bounds.machine, bounds.backward()
    longest = max([0, *(move.length for move in machine.moves)])
    layers = deque([next(earlier)])  # layers[k] is k before the present length
    walkers = [
        _Walker(length, state, level, bounds.at(layers[0], state, level))
        for state, level in _ends(bounds, layers[0], count, source)
    ]
    for present in range(length, -1, -1):
        while len(layers) <= min(longest, present):
            layers.append(next(earlier))
        walkers = [w for w in walkers if w.length < present or _leave_length(bounds, layers, w, source)]
        if not walkers:
            break
        layers.popleft()
    return [walker.steps[::-1] for walker in walkers]


def _leave_length(
    bounds: Bounds[AnyLayer], layers: deque[AnyLayer], walker: _Walker, source: random.Random
) -> bool:
    """Move a walker back to a shorter length, or to the empty walk. Return False if it gives up."""
    machine, present = bounds.machine, walker.length
    while walker.length == present:
        if (present, walker.state, walker.level) == (0, 0, machine.start):  # no vertical moves lead back here
            return True
        ticket = source.randrange(bounds.tilt.total * walker.bound)
        for move in machine.entering[walker.state]:
            if move.length <= present:
                bound = bounds.at(layers[move.length], move.source, walker.level - move.rise)
                ticket -= bounds.tilt.weights[move] * bound
                if ticket < 0:
                    break
        else:
            return False
        walker.length, walker.state, walker.bound = present - move.length, move.source, bound
        walker.level -= move.rise
        walker.steps.append(move.step)
    return True


def _ends(
    bounds: Bounds[AnyLayer], last: AnyLayer, count: int, source: random.Random
) -> Iterator[tuple[int, int]]:
    """Draw last states and levels h in proportion to stop * U(h) / x^h, which undoes the tilt."""
    machine, x = bounds.machine, bounds.tilt.x
    stops, _ = made_whole(tuple(cast(Number, state.stop) for state in machine.states))
    final = [state for state, stop in enumerate(stops) if stop]
    if machine.end is not None:
        sums = list(accumulate(stops[state] * bounds.at(last, state, machine.end) for state in final))
        for _ in range(count if any(sums) else 0):
            yield final[bisect_right(sums, source.randrange(sums[-1])) if final[1:] else 0], machine.end
        return
    lowest = min(0, *(band.start for band in bounds.bands))
    factors = [bounds.initial]  # factors[i] is just over factors[0] / x^i
    for _ in range(lowest + 1, max(band.stop for band in bounds.bands)):
        factors.append(-(-factors[-1] * x.denominator // x.numerator))
    spots = [(state, level) for state in final for level in bounds.bands[state]]
    weights = (bound for state in final for bound in bounds.all_at(last, state))
    sums = list(accumulate(stops[s] * bound * factors[h - lowest] for (s, h), bound in zip(spots, weights)))
    for _ in range(count if any(sums) else 0):
        state, level = spots[bisect_right(sums, source.randrange(sums[-1]))]
        excess = factors[level - lowest] * x ** (level - lowest) / factors[0]
        if source.randrange(excess.numerator) < excess.denominator:
            yield state, level
