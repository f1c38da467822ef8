"""Solve linear equations over an algebra that is a product of fields, without dividing in it.

An inverse in the algebra has a norm below it, and elimination with such inverses swells far beyond the
answer. So only scalars serve as pivots. What is left is written out in the algebra's basis, as one system
over the base ring. Its solution is proposed modulo primes, and substituted exactly.
"""

import random
from typing import cast

from flint import fmpq_poly, fmpz_poly, nmod, nmod_mat

from gdw_sage.arithmetic import bareiss
from gdw_sage.arithmetic.bareiss import Row
from gdw_sage.arithmetic.base import Scalar
from gdw_sage.arithmetic.dependence import column_sampler, relation
from gdw_sage.arithmetic.forms import CONSTANT, ZERO, Form
from gdw_sage.arithmetic.quotient import Element, Quotient, cancel, gcd
from gdw_sage.errors import ComputationError
from gdw_sage.runtime.progress import track

_PRIME = 2**61 - 1
_SMALL = 12  # up to this many unknowns, exact elimination is quicker than working modulo primes


class Equations:
    """Forms that must vanish."""

    def __init__(self, ring: Quotient) -> None:
        self.ring = ring
        self._count = 0
        self._solved: dict[int, Form] = {}  # each in terms of unknowns that were solved later, or not yet
        self._turn: dict[int, int] = {}
        self._left: list[Form] = []

    def unknown(self) -> Form:
        """Return a new unknown. The newest are eliminated first."""
        self._count += 1
        return Form({self._count - 1: self.ring.scalar(1)})

    def reduced(self, form: Form) -> Form:
        """Return a form without the unknowns that have been eliminated."""
        while known := [x for x in form.terms if x in self._solved]:
            first = min(known, key=self._turn.__getitem__)
            form = form.substituted({first: self._solved[first]})
        return form

    def require(self, form: Form) -> None:
        """Add the equation form = 0, and eliminate an unknown if its coefficient is a scalar."""
        form = self.reduced(form)
        pivot = max((x for x, c in form.terms.items() if c.is_scalar), default=CONSTANT)
        if pivot == CONSTANT:
            self._left += [form] if form else []
            return
        c = form.terms[pivot]
        rest = Form({x: other for x, other in form.terms.items() if x != pivot})
        self._solved[pivot] = (rest * self.ring.scalar(-c.denominator, c.coordinates[0])).lowest_terms()
        self._turn[pivot] = len(self._turn)

    def solution(self) -> dict[int, Form]:
        """Return the value of every unknown. It is right in each real field where there is one solution.

        In a field of the algebra that has several solutions it is any one, and where there is none it is
        of no use.
        """
        before = -1
        while before < len(self._solved):
            before, left, self._left = len(self._solved), self._left, []
            for form in left:
                self.require(form)
        values = dict.fromkeys((x for x in range(self._count) if x not in self._solved), ZERO)
        if left := self._left:
            found = _solution(self.ring, left)
            if found is None:
                found = _solution(self.ring, _normal_equations(left))
            if found is None:
                raise ComputationError("the linear conditions on the series have no solution")
            values |= found
        for x, form in track(list(reversed(self._solved.items())), "substituting"):
            values[x] = form.substituted(values)
        return values


def _normal_equations(forms: list[Form]) -> list[Form]:
    """Return the equations for the least sum of weighted squares.

    With random weights they can be solved in every field. With positive ones, a solution in a real field
    solves the forms themselves if anything does.
    """
    source = random.Random(0)
    total: dict[int, Form] = {}
    for form in forms:
        weighted = form * source.randrange(1, 1000)
        for x in form.terms.keys() - {CONSTANT}:
            total[x] = total.get(x, ZERO) + weighted * form.terms[x]
    return list(total.values())


def _solution(ring: Quotient, forms: list[Form]) -> dict[int, Form] | None:
    """Return values that make every form vanish exactly, if there are any."""
    unknowns = sorted({x for form in forms for x in form.terms} - {CONSTANT})
    rows, columns = _regular_part(ring, sorted(forms, key=_size), unknowns)
    below, above = _square_solution(rows, ring) if rows else (ring.one, [])
    coordinates: list[dict[int, Scalar]] = [{} for _ in unknowns]
    basis = list(ring.index)
    for column, value in zip(columns, above):
        if value:
            coordinates[column // ring.rank][basis[column % ring.rank]] = value
    values = {x: Form.constant(cancel([Element(ring, c, below)])[0]) for x, c in zip(unknowns, coordinates)}
    return None if any(form.substituted(values) for form in track(forms, "checking")) else values


def _size(form: Form) -> int:
    return sum(len(x) for c in form.terms.values() for x in c.coordinates.values())


def _rows(ring: Quotient, form: Form, unknowns: list[int]) -> list[Row]:
    """Write an equation in the basis: a row for each monomial, with the right side in the last column."""
    rows: dict[int, Row] = {m: {} for m in ring.index}
    for x, c in zip(form.terms, cancel(list(form.terms.values()))):
        first = ring.rank * (len(unknowns) if x == CONSTANT else unknowns.index(x))
        products = [(-c).coordinates] if x == CONSTANT else ring.columns(c.coordinates)
        for column, product in enumerate(products, first):
            for m, entry in product.items():
                rows[m][column] = entry
    contents = [gcd(ring.one * 0, row.values()) for row in rows.values()]
    return [{j: x / content for j, x in row.items()} for row, content in zip(rows.values(), contents) if row]


def _regular_part(ring: Quotient, forms: list[Form], unknowns: list[int]) -> tuple[list[Row], list[int]]:
    """Return a largest regular square of the system, renumbered, with its right side; and its columns.

    It is chosen at a random point modulo a prime. A bad choice can only fail the exact substitution.
    """
    source, width = random.Random(len(forms)), ring.rank * len(unknowns)
    point = [source.getrandbits(40) for _ in ring.base.names]
    rows: list[Row] = []
    images: list[list[nmod | int]] = []
    for form in forms:
        if len(rows) == width:
            break
        fresh = _rows(ring, form, unknowns)
        rows += fresh
        images += [[nmod(row[j](*point), _PRIME) if j in row else 0 for j in range(width)] for row in fresh]
        kept = _pivots(nmod_mat(images, _PRIME).transpose())
        rows, images = [rows[i] for i in kept], [images[i] for i in kept]
    columns = _pivots(nmod_mat(images, _PRIME)) if rows else []
    places = {column: place for place, column in enumerate([*columns, width])}
    return [{places[j]: x for j, x in row.items() if j in places} for row in rows], columns


def _pivots(matrix: nmod_mat) -> list[int]:
    """Return the columns that do not depend on earlier ones."""
    echelon, rank = matrix.rref()
    found: list[int] = []
    for column in range(matrix.ncols()):
        if len(found) < rank and echelon[len(found), column]:
            found.append(column)
    return found


def _square_solution(rows: list[Row], ring: Quotient) -> tuple[Scalar, list[Scalar]]:
    """Return a denominator and the numerators of the solution."""
    size, zero = len(rows), ring.one * 0
    if size <= _SMALL or not ring.base.univariate:
        below, above = bareiss.solved(rows, ring.one)
        return below, [value.get(size, zero) for value in above]

    def prove(found: list[fmpz_poly]) -> tuple[Scalar, list[Scalar]] | None:
        vector = [cast(Scalar, fmpq_poly(p)) for p in found]
        if len(vector) <= size or any(sum(x * vector[j] for j, x in row.items()) for row in rows):
            return None
        return -vector[size], vector[:size]

    columns = [[cast(fmpq_poly | None, row.get(j)) for row in rows] for j in range(size + 1)]
    return relation(column_sampler(columns), prove)
