"""What a direct count will cost, so that the quickest route is taken and a hopeless one refused."""

import functools
import math
from typing import cast

from gdw_sage.counting.sweep import bands
from gdw_sage.errors import LimitError
from gdw_sage.machine import machine_of
from gdw_sage.machine.parts import Machine
from gdw_sage.model import limits
from gdw_sage.model.numbers import Number
from gdw_sage.model.polynomial import Polynomial
from gdw_sage.model.problem import Problem
from gdw_sage.model.statistics import Statistic
from gdw_sage.model.weights import made_whole

_CELL_OVERHEAD = 10  # word operations that one cell costs whatever its size
_ROW_OVERHEAD = 100  # cells that one operation on a row is worth, however short the row
_VERTICAL_OVERHEAD = 600  # word operations for a cell that Python has to handle alone


@functools.lru_cache(maxsize=32)
def bits_per_step(problem: Problem) -> float:
    """Return about the most bits that a count gains with each unit of length."""
    marks = sum(
        1 if isinstance(w, Polynomial) else math.log2(abs(w.numerator) + w.denominator)
        for _, w in problem.mark
    )
    if problem.steps.symbols:
        bits = math.log2(len(problem.steps)) + 1
    else:
        weights, _ = made_whole(cast(tuple[Number, ...], problem.steps.weights))
        bits = math.log2(sum(abs(w) for w in weights))
    # Vertical steps come in runs that undo, on average, the rise of the others.
    return (bits + marks) * (
        1 + problem.steps.span // problem.steps.unit if 0 in problem.steps.lengths else 1
    )


def levels(machine: Machine, length: int) -> list[int]:
    """Return about how many levels each state needs for the walks of at most this length."""
    if not machine.vertical:
        return [len(band) for band in bands(machine, length)]
    reach = (length + 1) * max(abs(move.rise) for move in machine.moves)
    return [
        len(state.band.within(machine.zone[0] - reach, machine.zone[1] + reach)) for state in machine.states
    ]


@functools.lru_cache(maxsize=32)
def work(problem: Problem, statistic: Statistic, count: int, modular: bool = False) -> float:
    """Estimate the word operations of a direct count; infinite if its state would not fit in memory."""
    machine = machine_of(problem, statistic)
    widths = levels(machine, count)
    widest = max([1, *widths])
    power, sweeps = (0, widest) if statistic.kind == "height" else (statistic.power, 1)
    words = 1.0 if modular else _CELL_OVERHEAD + count * bits_per_step(problem) / 128
    if problem.symbols and not modular:
        monomials = _monomials(problem, machine, count, widest)
        kept = monomials if problem.end is None else 2 * monomials // widest  # in the last term
        if kept * count > limits.SYMBOLIC_SIZE * (len(problem.symbols) + 1):
            return math.inf
        words *= 1 + monomials / widest
    if sum(widths) * max(problem.steps.lengths or [1]) * (power + 1) * words * 16 > limits.BYTES:
        return math.inf
    moved = sum(min(widths[move.source], widths[move.target]) + _ROW_OVERHEAD for move in machine.moves)
    added = 2 * power * (sum(widths) + _ROW_OVERHEAD)
    alone = _VERTICAL_OVERHEAD * sum(widths[move.source] for move in machine.vertical)
    return sweeps * count * (power + 1) * ((moved + added + _ROW_OVERHEAD) * words + alone)


def _monomials(problem: Problem, machine: Machine, length: int, cells: int) -> int:
    """Bound the monomials in a whole row. If no weight is a sum, each comes from a multiset of weights."""
    distinct = {(move.rise, move.weight) for move in machine.moves}
    weights = [w for _, w in distinct if isinstance(w, Polynomial)]
    degree = max((sum(exponents) for w in weights for exponents, _ in w.terms), default=0)
    bound = cells * math.comb(length * degree + len(problem.symbols), length * degree)
    if distinct and all(len(w.terms) == 1 for w in weights):
        return min(bound, math.comb(length + len(distinct) - 1, length))
    return bound


def require_countable(problem: Problem, statistic: Statistic, count: int, modular: bool = False) -> None:
    if work(problem, statistic, count, modular) > limits.WORK:
        raise LimitError(
            f"counting these walks to length {count - 1:,} is over the limit of work "
            f"(about an hour, or {limits.BYTES // 10**9} GB); ask for a shorter length"
        )
