"""Run a recurrence whose terms are integers: one by one, or to a far index by binary splitting."""

import math
from collections.abc import Sequence
from typing import Any

from flint import fmpz, fmpz_mat

from gdw_sage.model.results import Recurrence
from gdw_sage.runtime.progress import track

_FIRST_BLOCK = 32


def _integer_coefficients(recurrence: Recurrence) -> list[Any]:
    return [c.dense().numer() for c in recurrence.coefficients]


def unroll(recurrence: Recurrence, count: int) -> list[Any]:
    """Return the first terms, as FLINT integers."""
    *lower, leading = _integer_coefficients(recurrence)
    used = [(i, -c) for i, c in enumerate(lower) if c]
    terms = [fmpz(int(a)) for a in recurrence.initial]
    for n in track(range(recurrence.start, count - recurrence.order), "recurrence"):
        terms.append(sum((c(n) * terms[n + i] for i, c in used), fmpz(0)) / leading(n))
    return terms[:count]


def far_term(recurrence: Recurrence, index: int) -> Any:
    """Return one term, from products of companion matrices over blocks of indices."""
    if index < len(recurrence.initial):
        return fmpz(int(recurrence.initial[index]))
    coefficients = _integer_coefficients(recurrence)
    stride = math.gcd(*(i for i, c in enumerate(coefficients) if c))
    if not stride:
        return fmpz(0)
    coefficients = coefficients[::stride]
    first = recurrence.start + (index - recurrence.start) % stride
    state = fmpz_mat([[int(a)] for a in recurrence.initial[first::stride]])
    indices = range(first, index, stride)
    for block in track(_blocks(len(indices), len(coefficients) - 1), "binary splitting"):
        if state.is_zero():
            break
        matrix, denominator = _product(coefficients, indices[block])
        state = fmpz_mat([[x / denominator] for x in (matrix * state).entries()])
    return state[0, 0]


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
