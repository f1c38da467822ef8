"""The first-order system of the splitting algebra, read as a recurrence between vectors.

Let β be the basis monomials over a common denominator, as series in t = 1/z with coefficient vectors
β_m. From δ(z) z dβ/dz = M(z) β, for every integer m,

    sum over i of ((m + i) δ_i + M_i) β_(m+i) = 0.

The terms are a(n) = sum over i of y_i · β_(n + shift + i). A recurrence for them is proved by using
the first relation to eliminate the β_m from it, lowest first, until nothing is left.
"""

import itertools
import random
from collections import deque
from collections.abc import Iterator, Sequence

from flint import fmpz_mat, fmpz_poly, nmod_mat

from gdw_sage.analysis.system import FirstOrderSystem
from gdw_sage.arithmetic.dependence import Sampler, integer_roots, normalised
from gdw_sage.arithmetic.pade import Sample
from gdw_sage.arithmetic.vectors import Row
from gdw_sage.errors import ComputationError
from gdw_sage.runtime.progress import track

_FIRST_WIDTH = 4  # terms among which a relation is first sought


class Connection:
    """The vector recurrence behind a series, for weights that are numbers."""

    def __init__(self, system: FirstOrderSystem) -> None:
        self.M, self.delta, self.y, self.shift = system.M, system.delta, system.y, system.shift
        self.rank = self.M[0].nrows()
        self.reach = len(self.M) - 1
        self.used = [i for i in range(1, len(self.M)) if self.delta[i] or not self.M[i].is_zero()]
        self.minimal = self._annihilating(-self.M[0])

    def _annihilating(self, matrix: fmpz_mat) -> fmpz_poly:
        """Return a monic polynomial of low degree that is zero at the matrix."""
        identity = matrix**0
        for polynomial in (matrix.minpoly(), matrix.charpoly()):
            value = matrix * 0
            for c in reversed(polynomial.coeffs()):
                value = value * matrix + identity * c
            if value.is_zero():
                return polynomial
        raise ComputationError("a matrix does not satisfy its characteristic polynomial")

    def exceptions(self) -> list[int]:
        """Return the n at which a proof by `annihilates` divides by zero at once; so it may at lower n."""
        return [m - self.shift for m in integer_roots(self.minimal(fmpz_poly([0, self.delta[0]])))]

    def _solutions(self, prime: int, count: int) -> Iterator[tuple[int, nmod_mat]]:
        """Yield n and the row of a(n) for `count` random solutions modulo a prime, with n going down."""
        source = random.Random(prime)
        top = source.randrange(prime // 4, prime // 2)
        identity = nmod_mat(self.M[0] ** 0, prime)
        slopes = {i: identity * int(self.delta[i] % prime) for i in [0, *self.used]}
        pencils = {i: nmod_mat(self.M[i], prime) + slope * (top + i) for i, slope in slopes.items()}
        outputs = [(i, nmod_mat(row, prime)) for i, row in enumerate(self.y) if i == 0 or not row.is_zero()]
        window: deque[nmod_mat] = deque(maxlen=max(self.reach + 1, len(self.y)))  # β_m, β_(m+1), ...
        for _ in range(self.reach):
            window.append(
                nmod_mat(self.rank, count, [source.getrandbits(60) for _ in range(self.rank * count)], prime)
            )
        # If the last pencil is singular, some solutions are nilpotent. By this time they have died out.
        regular = self.reach in pencils and pencils[self.reach].det()
        transient = len(self.y) + (0 if regular else self.rank * self.reach)
        zero, branched = nmod_mat(self.rank, count, prime), not self.M[0].is_zero()  # at z = 0
        for m in itertools.count(top, -1):
            total = sum((pencils[i] * window[i - 1] for i in self.used), zero)
            window.appendleft(pencils[0].solve(-total) if branched else total * (-1 / pencils[0][0, 0]))
            pencils = {i: pencil - slopes[i] for i, pencil in pencils.items()}
            if top - m >= transient:
                products = [row * window[i] for i, row in outputs]
                yield m - self.shift, sum(products[1:], products[0])

    def sampler(self, stride: int) -> Sampler:
        """Return the sampler of the shortest relation among a(n), a(n + stride), a(n + 2 stride), ..."""
        width = _FIRST_WIDTH

        def sample(prime: int) -> Iterator[Sample]:
            nonlocal width
            while True:
                for n, table, first in self._tables(prime, width, stride):
                    kernel, nullity = table.nullspace()
                    if nullity != 1:  # the order of the relation is the rank of a table that is wide enough
                        width = width - nullity + 1 if nullity else 2 * width
                        break
                    yield n, normalised([kernel[(first + i) % width, 0] for i in range(width)])

        return sample

    def _tables(self, prime: int, width: int, stride: int) -> Iterator[tuple[int, nmod_mat, int]]:
        """Yield n, a square table with a row for each solution, and the column at which its rows begin.

        From that column, and round the end, a row reads a(n), a(n + stride), a(n + 2 stride), ...
        """
        tables = [nmod_mat(width, width, prime)] * stride
        units = [nmod_mat(width, 1, [int(i == j) for i in range(width)], prime) for j in range(width)]
        for seen, (n, row) in enumerate(self._solutions(prime, width)):
            first, table = n // stride % width, tables[n % stride]
            table += (row.transpose() - table * units[first]) * units[first].transpose()
            tables[n % stride] = table
            if seen >= (width - 1) * stride:
                yield n, table, first

    def annihilates(self, coefficients: Sequence[fmpz_poly]) -> bool:
        """Decide exactly whether the sum of coefficients[i](n) a(n+i) follows from the vector recurrence.

        Write m = n + shift. For j = 0, 1, ... we choose the row x_j of fractions in n for which x_j times
        the vector recurrence at m + j has the same coefficient of β_(m+j) as what is left of the sum,
        and subtract. Nothing is left once the sum has no more β, and `reach` rows on end are zero.
        """
        last = len(coefficients) + len(self.y) - 2
        m = fmpz_poly([self.shift, 1])
        recent = deque([Row.zero(self.rank)] * self.reach, maxlen=self.reach)  # x_(j-1), x_(j-2), ...
        cleared = fmpz_poly([1])  # the denominators multiplied out so far
        for j in track(range(last + self.rank * self.reach + 2), "proving"):
            if j > last and not any(recent):
                return True
            left = self._coefficient(coefficients, j) * cleared - self._carried(recent, m + j)
            row, denominator = self._divided(left, m + j)
            if denominator != 1:
                cleared *= denominator
                recent = deque((x * denominator for x in recent), maxlen=self.reach)
            recent.appendleft(row)
        return False

    def _coefficient(self, coefficients: Sequence[fmpz_poly], j: int) -> Row:
        """Return what multiplies β_(m+j) in the sum."""
        total = Row.zero(self.rank)
        for i, y in enumerate(self.y):
            if 0 <= j - i < len(coefficients) and not y.is_zero():
                total += Row([coefficients[j - i] * x for x in y.entries()])
        return total

    def _carried(self, recent: Sequence[Row], index: fmpz_poly) -> Row:
        """Return what the earlier rows have put on β_index: the sum of x_(j-i) (index δ_i + M_i)."""
        scaled = Row.combination([(recent[i - 1], self.delta[i]) for i in self.used], self.rank)
        return scaled * index + Row.combination([(recent[i - 1], self.M[i]) for i in self.used], self.rank)

    def _divided(self, row: Row, index: fmpz_poly) -> tuple[Row, fmpz_poly]:
        """Return row / (s + M_0), with s = index δ_0, as a numerator and a denominator in lowest terms.

        If ν(-M_0) = 0, then 1/(s + M_0) is (ν(s) - ν(-M_0)) / (s + M_0), a polynomial, over ν(s).
        """
        if not row:
            return row, fmpz_poly([1])
        s, numerator, denominator = index * self.delta[0], row, fmpz_poly([1])
        for c in self.minimal.coeffs()[-2:0:-1]:  # Horner's rule
            denominator = denominator * s + c
            numerator = row * denominator - Row.combination([(numerator, self.M[0])], self.rank)
        return numerator.over(denominator * s + self.minimal[0])
