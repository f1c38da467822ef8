"""Scale the weights for sampling, so that the walks neither drift, nor multiply, nor die out.

Multiplying each weight by x^rise * tau^length multiplies all walks of one length and end alike. So any x
and tau give the same law, and floats may choose them: a good choice only keeps the numbers short.
"""

import functools
import math
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple, cast

from gdw_sage.arithmetic.graphs import components
from gdw_sage.counting.sweep import bands
from gdw_sage.machine.parts import Machine, Move
from gdw_sage.model.numbers import Number
from gdw_sage.model.problem import Problem
from gdw_sage.model.weights import made_whole

_LARGEST_LOG = 600.0  # of x, which has to fit a float
_HALVINGS = 60
_VISITS = 20_000  # moves looked at for one value of x


class Tilt(NamedTuple):
    """Each move has the scaled weight weights[move] / total."""

    x: Fraction
    weights: dict[Move, int]
    total: int


@functools.lru_cache(maxsize=8)
def tilt(problem: Problem, machine: Machine, length: int) -> Tilt:
    moves = _typical_moves(problem, machine, length)
    balance = _Balance(moves)
    log_x = balance.without_drift()
    x = Fraction(math.exp(abs(log_x))).limit_denominator(1000 * problem.steps.span // machine.unit or 1)
    if log_x < 0:
        x = Fraction(1) if machine.end is None else 1 / x  # a meander follows an upward drift
    if all(move.length == 1 and move.source == move.target == 0 for move in moves):
        whole, scale = made_whole(tuple(cast(Number, move.weight) * x**move.rise for move in moves))
        tau, total = Fraction(scale, sum(whole)), sum(whole)
    else:
        balance.drift(_log(x))
        twos, rest = divmod(balance.log_tau / math.log(2), 1)
        tau, total = Fraction(2) ** int(twos) * Fraction(round(2 ** (rest + 30)), 2**30), 1
    scaled = [cast(Number, m.weight) * x**m.rise * tau**m.length for m in machine.moves]
    total = math.lcm(total, *(p.denominator for p in scaled))
    return Tilt(x, {move: int(p * total) for move, p in zip(machine.moves, scaled)}, total)


def _log(number: Number) -> float:
    return math.log(number.numerator) - math.log(number.denominator)


def _typical_moves(problem: Problem, machine: Machine, length: int) -> list[Move]:
    """Return the moves on cycles within the widest band, or else the steps as the moves of one state."""
    if problem.has_patterns:
        _, widest = max((len(levels), i) for i, levels in enumerate(bands(machine, length)))
        band = machine.states[widest].band
        inside = {i for i, state in enumerate(machine.states) if state.band == band}
        groups = components(inside, lambda i: (m.target for m in machine.leaving[i] if m.target in inside))
        group_of = {i: number for number, group in enumerate(groups) for i in group}
        moves = [
            m for m in machine.moves if m.source in inside and group_of.get(m.target) == group_of[m.source]
        ]
        if moves:
            return moves
    steps = enumerate(problem.steps.each)
    return [Move(0, 0, i, step.length, step.rise // machine.unit, step.weight) for i, step in steps]


class _Balance:
    """The Perron vectors of the scaled moves, with the tau that makes their eigenvalue 1."""

    def __init__(self, moves: Sequence[Move]) -> None:
        self.moves, self.logs = moves, [_log(cast(Number, move.weight)) for move in moves]
        self.before = {move.source: 1.0 for move in moves}
        self.after = dict(self.before)
        self.log_tau = 0.0

    def without_drift(self) -> float:
        """Return the log of the x at which the drift changes sign; 0 if it never does."""
        if not min(move.rise for move in self.moves) < 0 < max(move.rise for move in self.moves):
            return 0.0
        first = self.drift(0.0)
        near, far = 0.0, -math.copysign(1 / 8, first)
        while first and self.drift(far) * first > 0:
            near, far = far, 2 * far
            if abs(far) > _LARGEST_LOG:
                return 0.0
        for _ in range(_HALVINGS if first else 0):
            middle = (near + far) / 2
            near, far = (middle, far) if self.drift(middle) * first > 0 else (near, middle)
        return near

    def drift(self, log_x: float) -> float:
        """Return the mean rise of a move at this x, after improving the vectors and tau by iteration."""
        mean_rise = 0.0
        for _ in range(min(60, 3 + _VISITS // len(self.moves))):
            logs = [w + m.rise * log_x + m.length * self.log_tau for m, w in zip(self.moves, self.logs)]
            largest = max(logs)
            sizes = [math.exp(log - largest) for log in logs]
            flows = [self.before[m.source] * p * self.after[m.target] for m, p in zip(self.moves, sizes)]
            flow = sum(flows)
            if not flow:
                break
            eigenvalue = flow / sum(self.before[i] * self.after[i] for i in self.before)
            mean_rise = sum(m.rise * f for m, f in zip(self.moves, flows)) / flow
            change = (
                (math.log(eigenvalue) + largest) * flow / sum(m.length * f for m, f in zip(self.moves, flows))
            )
            self.log_tau -= change
            self._iterate(sizes, eigenvalue)
            if len(self.before) == 1 and abs(change) < 1e-12:
                break
        return mean_rise

    def _iterate(self, sizes: list[float], eigenvalue: float) -> None:
        """Multiply by the matrix plus its eigenvalue, which converges for periodic moves too."""
        before, after = ({i: x * eigenvalue for i, x in old.items()} for old in (self.before, self.after))
        for move, p in zip(self.moves, sizes):
            before[move.target] += self.before[move.source] * p
            after[move.source] += p * self.after[move.target]
        self.before, self.after = _normalised(before), _normalised(after)


def _normalised(vector: dict[int, float]) -> dict[int, float]:
    largest = max(vector.values())
    return {i: x / largest + 1e-100 for i, x in vector.items()}  # no entry may be lost for good
