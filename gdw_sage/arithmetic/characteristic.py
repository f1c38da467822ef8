"""The change of order: the characteristic polynomial of an element of the splitting algebra.

Every step is exact, so the result is an identity and the element is one of its roots.
"""

import itertools
import math
from collections.abc import Sequence
from typing import Any

from flint import fmpq, fmpq_poly, fmpz, fmpz_mat

from gdw_sage.arithmetic import polynomials
from gdw_sage.arithmetic.interpolation import interpolate
from gdw_sage.arithmetic.quotient import Coordinates, Element, Quotient, gcd
from gdw_sage.runtime.progress import track


def by_traces(x: Element, poles: Any) -> list[Any]:
    """Return `poles` times the characteristic polynomial, from the traces of the powers of x.

    `poles` must clear the denominators of that polynomial.
    """
    ring = x.ring
    content, primitive = _split(x)
    power, sums = ring.scalar(1), []
    for _ in track(range(ring.rank), "traces"):
        power = power * Element(ring, primitive, ring.one)
        sums.append(sum((c * ring.traces[m] for m, c in power.coordinates.items()), ring.one * 0))
    scaled = []
    for i, c in enumerate(reversed(polynomials.from_power_sums(sums))):
        below = x.denominator**i
        common = below.gcd(poles)
        scaled.append(c / (below / common) * (poles / common) * content**i)
    return scaled[::-1]


def by_evaluation(x: Element, poles: Any, degree: int | None = None) -> list[Any]:
    """Return the same for weights that are numbers, from integer matrices at integer values of y.

    `degree` bounds the degree of the result in y; by default the bound is read off the matrix.
    """
    ring = x.ring
    content, primitive = _split(x)
    columns = ring.columns(primitive)
    if degree is None:
        growth = content.degree() - x.denominator.degree()
        degree = poles.degree() + _determinant_degree(ring, columns, growth)
    matrices, scale = coefficient_matrices([[column.get(m) for m in ring.index] for column in columns])

    def value(y: int) -> fmpq_poly:
        matrix = polynomials.evaluate(matrices, y)
        ratio = content(y) / (x.denominator(y) * scale)
        weight, scaled = poles(y), []
        for c in reversed(matrix.charpoly().coeffs()):
            scaled.append(c * weight)
            weight *= ratio
        return fmpq_poly(scaled[::-1])

    first = -(degree // 2)
    while zeros := [y for y in range(first, first + degree + 2) if not x.denominator(y)]:
        first = zeros[-1] + 1
    return interpolate(value, degree, first)


def _split(x: Element) -> tuple[Any, Coordinates]:
    """Return the common factor of the coordinates, and what is left of them."""
    content = gcd(x.ring.one * 0, x.coordinates.values()) or x.ring.one
    return content, {m: c / content for m, c in x.coordinates.items()}


def coefficient_matrices(rows: Sequence[Sequence[fmpq_poly | None]]) -> tuple[list[fmpz_mat], fmpz]:
    """Write a matrix over Q[y] as (M_0 + M_1 y + ...) / scale with integer matrices. None is zero."""
    entries = [(i, j, x) for i, row in enumerate(rows) for j, x in enumerate(row) if x]
    scale = fmpz(math.lcm(*{int(x.denom()) for _, _, x in entries}))
    matrices = [
        fmpz_mat(len(rows), len(rows[0])) for _ in range(max((len(x) for *_, x in entries), default=1))
    ]
    for i, j, x in entries:
        for matrix, c in zip(matrices, (x * fmpq(scale)).numer().coeffs()):
            if c:
                matrix[i, j] = c
    return matrices, scale


def _determinant_degree(ring: Quotient, columns: list[Coordinates], growth: int) -> int:
    """Bound the degree in y of det(X - y^growth M) by the heaviest term of its expansion."""
    absent = -(10**9)
    table = [
        [column[m].degree() + growth if m in column else absent for m in ring.index] for column in columns
    ]
    for i, row in enumerate(table):
        row[i] = max(row[i], 0)
    return heaviest_assignment(table)


def heaviest_assignment(table: Sequence[Sequence[int]]) -> int:
    """Return the largest sum of entries, one from each row and each column, by the Hungarian method.

    >>> heaviest_assignment([[5, 4], [4, 1]])
    8
    """
    size = len(table)
    row_price, column_price = [max(row) for row in table], [0] * size
    owner: dict[int, int] = {}  # the row matched with each column
    for root in range(size):
        slack = {j: (row_price[root] + column_price[j] - table[root][j], -1) for j in range(size)}
        came_from: dict[int, int] = {}
        while True:
            column = min(slack, key=slack.__getitem__)
            gap, previous = slack.pop(column)
            for i in itertools.chain([root], (owner[j] for j in came_from)):
                row_price[i] -= gap
            for j in came_from:
                column_price[j] += gap
            came_from[column] = previous
            if column not in owner:
                break
            i = owner[column]
            for j, (old, source) in slack.items():
                slack[j] = min((old - gap, source), (row_price[i] + column_price[j] - table[i][j], column))
        while column != -1:
            owner[column] = owner.get(came_from[column], root)
            column = came_from[column]
    return sum(row_price) + sum(column_price)
