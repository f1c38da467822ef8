"""Sparse elimination without fractions, after Bareiss: every entry on the way is a minor of the matrix.

A row is a dict from column to a polynomial that is not zero. The rows number the first columns; any later
columns are right sides. Bareiss would multiply a row that a pivot leaves alone by the ratio of two pivots.
Those ratios telescope, so each row only remembers the last pivot that it met.
"""

import math
from collections.abc import Sequence

from gdw_sage.arithmetic.base import Scalar
from gdw_sage.errors import ComputationError
from gdw_sage.runtime.progress import track

Row = dict[int, Scalar]


class TooMuchWork(Exception):
    """The elimination is past the number of products of terms that it was allowed."""


def _triangular(matrix: Sequence[Row], one: Scalar, allowance: float) -> list[tuple[int, Row]]:
    """Return each pivot's column and row. Short rows and columns go first, to keep the rest sparse.

    Among those, a row that met the last pivot goes first: any other must be scaled by a long division.
    """
    size, rows = len(matrix), dict(enumerate(matrix))
    users: list[set[int]] = [set() for _ in matrix]  # the rows left that have an entry in each column
    for i, row in rows.items():
        for j in (j for j in row if j < size):
            users[j].add(i)
    met, pivot, found = dict.fromkeys(rows, one), one, []
    for _ in track(range(size), "eliminating"):
        choices = (
            (len(row) * len(users[j]), met[i] is not pivot, len(x), i, j)
            for i, row in rows.items()
            for j, x in row.items()
            if j < size
        )
        *_, chosen, column = min(choices, default=(0, False, 0, -1, -1))
        if chosen < 0:
            raise ComputationError("a matrix that should be regular is singular")
        top = rows.pop(chosen)
        if met[chosen] is not pivot:
            top = {j: x * pivot / met[chosen] for j, x in top.items()}
        pivot = top[column]
        found.append((column, top))
        for i in users[column] - {chosen}:
            allowance -= len(pivot) * _terms(rows[i]) + len(rows[i][column]) * _terms(top)
            if allowance < 0:
                raise TooMuchWork
            rows[i], met[i] = _cleared(rows[i], top, column, met[i]), pivot
        changed = users[column]
        for j in top:
            if j < size:
                users[j] = (users[j] - changed) | {i for i in changed if j in rows.get(i, ())}
    return found


def _terms(row: Row) -> int:
    return sum(map(len, row.values()))


def _cleared(row: Row, top: Row, column: int, divisor: Scalar) -> Row:
    """Return the row with no entry in the column."""
    pivot, factor = top[column], -row[column]
    total = {j: x * pivot for j, x in row.items() if j != column}
    for j, x in top.items():
        if j != column:
            total[j] = total[j] + x * factor if j in total else x * factor
    return {j: x / divisor for j, x in total.items() if x}


def determinant(matrix: Sequence[Row], one: Scalar, allowance: float = math.inf) -> Scalar:
    """Return the determinant of a regular matrix, up to sign."""
    for column, row in _triangular(matrix, one, allowance)[-1:]:
        return row[column]
    return one


def solved(matrix: Sequence[Row], one: Scalar) -> tuple[Scalar, list[Row]]:
    """Return d, the determinant up to sign, and for each unknown d times its value for each right side.

    >>> from flint import fmpq_poly
    >>> x, one = fmpq_poly([0, 1]), fmpq_poly([1])
    >>> solved([{0: x, 1: one, 2: one}, {0: one, 1: x}], one)
    ((-1)*x^2 + 1, [{2: (-1)*x}, {2: 1}])
    """
    size, triangular = len(matrix), _triangular(matrix, one, math.inf)
    last, bottom = triangular[-1]
    whole = bottom[last]
    values: dict[int, Row] = {}
    for column, row in reversed(triangular):
        total = {j: x * whole for j, x in row.items() if j >= size}
        for other in row.keys() & values.keys():
            for j, value in values[other].items():
                total[j] = total[j] - row[other] * value if j in total else -row[other] * value
        values[column] = {j: x / row[column] for j, x in total.items() if x}
    return whole, [values[column] for column in range(size)]
