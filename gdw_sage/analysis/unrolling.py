"""Run a recurrence: term by term, or straight to a far index.

With a scale, the recurrence is run on integers. Each step then ends in an exact division, which
FLINT refuses if there is a remainder. Without one it is run on fractions, which is slower.
"""

import itertools
import math
from collections import deque
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from flint import fmpq, fmpq_poly, fmpz, fmpz_mat, fmpz_poly

from gdw_sage.errors import LimitError
from gdw_sage.model import limits
from gdw_sage.model.numbers import rational
from gdw_sage.model.results import Recurrence
from gdw_sage.runtime.progress import track

Term = fmpz | fmpq

_FIRST_BLOCK = 32
_CROSSOVER = 2_000  # binary splitting wins past this many steps, times the order squared
_SPLITTING_GAIN = 0.6  # and from there its lead grows as about this power of the steps
_POWERING = 2_000  # word operations for each word of the last power, with constant coefficients
_ROOM_OF_POWERING = 100  # bytes for each such word


class Scale(NamedTuple):
    """first * step^n * a(n) is an integer for every n."""

    first: int = 1
    step: int = 1

    def at(self, n: int) -> fmpz:
        return self.first * fmpz(self.step) ** n


WHOLE = Scale()


def _scaled(recurrence: Recurrence, scale: Scale | None) -> tuple[list[fmpz_poly], list[Term]]:
    """Return the coefficients and the initial terms of the sequence times its scale."""
    step = (scale or WHOLE).step
    coefficients = [
        c.dense().numer() * step ** (recurrence.order - i) for i, c in enumerate(recurrence.coefficients)
    ]
    common = math.gcd(*(int(c.content()) for c in coefficients))
    initial = [
        rational(a) if scale is None else a.numerator * scale.at(n) / a.denominator
        for n, a in enumerate(recurrence.initial)
    ]
    return [c / common for c in coefficients], initial


def _continued(coefficients: Sequence[fmpz_poly], state: Sequence[Term], indices: range) -> Iterator[Term]:
    """Yield the term that follows the state at each of these n in turn."""
    *lower, leading = coefficients
    used = [(i, -c) for i, c in enumerate(lower) if c]
    window = deque(state, maxlen=len(lower))
    zero = state[0] * 0 if state else fmpz(0)
    for n in track(indices, "recurrence"):
        term = sum((c(n) * window[i] for i, c in used if window[i]), zero)
        term = term and term / leading(n)
        window.append(term)
        yield term


def unroll(recurrence: Recurrence, count: int, scale: Scale | None = WHOLE) -> list[fmpq]:
    """Return the first terms."""
    (coefficients, initial), start = _scaled(recurrence, scale), recurrence.start
    later = _continued(coefficients, initial[start:], range(start, count - recurrence.order))
    return [_unscaled(a, n, scale) for n, a in enumerate(itertools.chain(initial[:count], later))]


def _unscaled(term: Term, n: int, scale: Scale | None) -> fmpq:
    return fmpq(term) / scale.at(n) if scale and term else fmpq(term)


def far_term(
    recurrence: Recurrence,
    index: int,
    bits_per_step: float,
    crossover: int = _CROSSOVER,
    scale: Scale | None = WHOLE,
) -> fmpq:
    """Return one term, keeping only a few at a time."""
    if index < len(recurrence.initial):
        return rational(recurrence.initial[index])
    coefficients, initial = _scaled(recurrence, scale)
    stride = math.gcd(*(i for i, c in enumerate(coefficients) if c))
    if not stride:
        return fmpq(0)
    coefficients = coefficients[::stride]
    first = recurrence.start + (index - recurrence.start) % stride
    state = initial[first::stride]
    if not any(state):
        return fmpq(0)
    indices, order = range(first, index, stride), len(state)
    words = index * bits_per_step / 128 + 1
    if recurrence.degree == 0:
        fits = _ROOM_OF_POWERING * order * words < limits.BYTES
        _require_feasible(index, _POWERING * order * words if fits else math.inf)
        return _unscaled(_by_powering(coefficients, state, len(indices)), index, scale)
    coefficient_words = max(abs(c(index)) for c in coefficients).bit_length() / 128 + 1
    share = crossover * order**2 / len(indices)
    _require_feasible(
        index, len(indices) * order * words * coefficient_words * min(1, share**_SPLITTING_GAIN)
    )
    if share > 1:
        (term,) = deque(_continued(coefficients, state, indices[: len(indices) - order + 1]), maxlen=1)
    else:
        term = _by_splitting(coefficients, state, indices)
    return _unscaled(term, index, scale)


def _by_splitting(coefficients: Sequence[fmpz_poly], state: Sequence[Term], indices: range) -> Term:
    """Take the state across the indices a block at a time, and return its first term."""
    for block in track(_blocks(len(indices), len(state)), "binary splitting"):
        matrix, denominator = _product(coefficients, indices[block])
        state = [sum((x * a for x, a in zip(row, state)), fmpz(0)) / denominator for row in matrix.tolist()]
    return state[0]


def _require_feasible(index: int, work: float) -> None:
    if work > limits.WORK:
        raise LimitError(f"the term of length {index:,} is over the limit of work, even by its recurrence")


def _by_powering(coefficients: Sequence[fmpz_poly], state: Sequence[Term], steps: int) -> fmpq:
    """With constant coefficients, reduce the power of the shift modulo the characteristic polynomial."""
    characteristic = fmpq_poly([c[0] for c in coefficients])
    power = fmpq_poly([1])
    for bit in track(bin(steps)[2:], "powering"):
        power = (power * power).left_shift(int(bit)) % characteristic
    return sum((power[i] * a for i, a in enumerate(state)), fmpq(0))


def _blocks(count: int, order: int) -> list[slice]:
    """Split the steps so that a block's matrix costs about as much to build as to apply."""
    blocks, done = [], 0
    while done < count:
        blocks.append(slice(done, done + max(_FIRST_BLOCK, done // (8 * order))))
        done = blocks[-1].stop
    return blocks


def _product(coefficients: Sequence[fmpz_poly], indices: range) -> tuple[fmpz_mat, fmpz]:
    """Return the matrix that takes the state across these indices, as a numerator and a denominator."""
    order = len(coefficients) - 1
    if len(indices) == 1:
        *lower, leading = (c(indices[0]) for c in coefficients)
        matrix = fmpz_mat(order, order)
        for i, value in enumerate(lower):
            matrix[order - 1, i] = -value
            if i:
                matrix[i - 1, i] = leading
        return matrix, leading
    middle = len(indices) // 2
    early, below = _product(coefficients, indices[:middle])
    late, later_below = _product(coefficients, indices[middle:])
    matrix, denominator = late * early, below * later_below
    if len(indices) >= _FIRST_BLOCK:  # most of the denominator cancels, which keeps the entries short
        common, entries = denominator, matrix.entries()
        for x in entries:
            common = common.gcd(x)
        return fmpz_mat(order, order, [x / common for x in entries]), denominator / common
    return matrix, denominator
