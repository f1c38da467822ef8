"""Run a recurrence whose terms are integers: one by one, or straight to a far index."""

import itertools
import math
from collections import deque
from collections.abc import Iterator, Sequence
from typing import Any

from flint import fmpq_poly, fmpz, fmpz_mat

from gdw_sage.errors import LimitError
from gdw_sage.model import limits
from gdw_sage.model.results import Recurrence
from gdw_sage.runtime.progress import track

_FIRST_BLOCK = 32
_CROSSOVER = 2_000  # binary splitting wins past this many steps, times the order squared


def _integer_coefficients(recurrence: Recurrence) -> list[Any]:
    return [c.dense().numer() for c in recurrence.coefficients]


def _continued(coefficients: Sequence[Any], state: Sequence[Any], indices: range) -> Iterator[Any]:
    """Yield the term that follows the state at each of these n in turn."""
    *lower, leading = coefficients
    used = [(i, -c) for i, c in enumerate(lower) if c]
    window = deque(state, maxlen=len(lower))
    for n in track(indices, "recurrence"):
        term = sum((c(n) * window[i] for i, c in used), fmpz(0)) / leading(n)
        window.append(term)
        yield term


def unroll(recurrence: Recurrence, count: int) -> list[Any]:
    """Return the first terms, as FLINT integers."""
    initial, start = [fmpz(int(a)) for a in recurrence.initial], recurrence.start
    later = _continued(
        _integer_coefficients(recurrence), initial[start:], range(start, count - recurrence.order)
    )
    return list(itertools.chain(initial[:count], later))


def far_term(recurrence: Recurrence, index: int, bits_per_step: float, crossover: int = _CROSSOVER) -> Any:
    """Return one term, keeping only a few at a time."""
    if index < len(recurrence.initial):
        return fmpz(int(recurrence.initial[index]))
    coefficients = _integer_coefficients(recurrence)
    stride = math.gcd(*(i for i, c in enumerate(coefficients) if c))
    if not stride:
        return fmpz(0)
    coefficients = coefficients[::stride]
    first = recurrence.start + (index - recurrence.start) % stride
    state = [fmpz(int(a)) for a in recurrence.initial[first::stride]]
    if not any(state):
        return fmpz(0)
    indices, order = range(first, index, stride), len(state)
    words = index * bits_per_step / 128 + 1
    if recurrence.degree == 0:
        _require_feasible(index, 2_000 * order * words if order * words * 100 < limits.BYTES else math.inf)
        return _by_powering(coefficients, state, len(indices))
    stepping = (
        len(indices) * order * words * (max(abs(c(index)) for c in coefficients).bit_length() / 128 + 1)
    )
    share = crossover * order**2 / len(indices)
    _require_feasible(index, stepping * min(1, share**0.6))
    if share > 1:
        return deque(_continued(coefficients, state, indices[: len(indices) - order + 1]), maxlen=1)[0]
    vector = fmpz_mat([[a] for a in state])
    for block in track(_blocks(len(indices), order), "binary splitting"):
        matrix, denominator = _product(coefficients, indices[block])
        vector = fmpz_mat([[x / denominator] for x in (matrix * vector).entries()])
    return vector[0, 0]


def _require_feasible(index: int, work: float) -> None:
    if work > limits.WORK:
        raise LimitError(f"the term of length {index:,} is over the limit of work, even by its recurrence")


def _by_powering(coefficients: Sequence[Any], state: Sequence[Any], steps: int) -> Any:
    """With constant coefficients, reduce the power of the shift modulo the characteristic polynomial."""
    characteristic = fmpq_poly([c[0] for c in coefficients])
    power = fmpq_poly([1])
    for bit in track(bin(steps)[2:], "powering"):
        power = (power * power).left_shift(int(bit)) % characteristic
    return sum(power[i] * a for i, a in enumerate(state)).numerator


def _blocks(count: int, order: int) -> list[slice]:
    """Split the steps so that a block's matrix costs about as much to build as to apply."""
    blocks, done = [], 0
    while done < count:
        blocks.append(slice(done, done + max(_FIRST_BLOCK, done // (8 * order))))
        done = blocks[-1].stop
    return blocks


def _product(coefficients: Sequence[Any], indices: range) -> tuple[Any, Any]:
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
