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
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from flint import fmpz_mat, fmpz_poly, nmod, nmod_mat

from gdw_sage.analysis.system import FirstOrderSystem
from gdw_sage.arithmetic.dependence import first_dependence, integer_roots
from gdw_sage.errors import ComputationError
from gdw_sage.runtime.progress import track


class Connection:
    """The vector recurrence behind a series, for weights that are numbers."""

    def __init__(self, system: FirstOrderSystem) -> None:
        self.M, self.delta, self.y, self.shift = system.M, system.delta, system.y, system.shift
        self.rank = self.M[0].nrows()
        self.reach = len(self.M) - 1
        self.used = [i for i in range(1, len(self.M)) if self.delta[i] or not self.M[i].is_zero()]
        self.minimal = self._annihilating(-self.M[0])

    def _annihilating(self, matrix: Any) -> Any:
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

    def _solutions(self, prime: int, count: int) -> Iterator[tuple[int, Any]]:
        """Yield n and the row of a(n) for `count` random solutions modulo a prime, with n going down."""
        source = random.Random(prime)
        matrices = [nmod_mat(matrix, prime) for matrix in self.M]
        outputs = [(i, nmod_mat(row, prime)) for i, row in enumerate(self.y) if i == 0 or not row.is_zero()]
        identity, delta = nmod_mat(self.M[0] ** 0, prime), [int(x % prime) for x in self.delta]
        window: deque[Any] = deque(maxlen=max(self.reach + 1, len(self.y)))
        for _ in range(self.reach):
            window.append(
                nmod_mat(self.rank, count, [source.randrange(prime) for _ in range(self.rank * count)], prime)
            )
        zero = nmod_mat(self.rank, count, prime)
        top = source.randrange(prime // 4, prime // 2)
        transient = self.rank * self.reach + len(self.y)  # by then any nilpotent part has died out
        for m in itertools.count(top, -1):
            total = zero
            for i in self.used:
                total -= matrices[i] * window[i - 1]
                if delta[i]:
                    total -= window[i - 1] * ((m + i) * delta[i] % prime)
            scalar = m * delta[0] % prime
            if matrices[0]:
                window.appendleft((matrices[0] + identity * scalar).solve(total))
            else:  # z = 0 is no branch point
                window.appendleft(total * (1 / nmod(scalar, prime)))
            if top - m >= transient:
                products = [row * window[i] for i, row in outputs]
                yield m - self.shift, sum(products[1:], products[0])

    def sampler(self, stride: int) -> Any:
        """Return the sampler of the shortest relation among a(n), a(n + stride), a(n + 2 stride), ..."""
        width = 4

        def sample(prime: int) -> Iterator[tuple[int, list[Any]]]:
            nonlocal width
            while True:
                down = nmod_mat([[int(i == j + 1) for j in range(width)] for i in range(width)], prime)
                top = nmod_mat(width, 1, [1] + [0] * (width - 1), prime)
                windows = [down * 0] * stride  # row i holds a(n + i stride) of each solution
                for seen, (n, row) in enumerate(self._solutions(prime, width)):
                    windows[n % stride] = down * windows[n % stride] + top * row
                    if seen >= (width - 1) * stride:
                        vector = first_dependence(windows[n % stride].transpose())
                        if len(vector) != width:
                            width = len(vector) or 2 * width
                            break
                        yield n, vector

        return sample

    def annihilates(self, coefficients: Sequence[Any]) -> bool:
        """Decide exactly whether the sum of coefficients[i](n) a(n+i) follows from the vector recurrence."""
        nothing = [fmpz_poly()] * self.rank
        n = fmpz_poly([self.shift, 1])
        pending: dict[int, list[Any]] = {}  # what multiplies β_(n + shift + j), by j
        cleared = fmpz_poly([1])  # the denominators multiplied out so far
        last = len(coefficients) + len(self.y) - 2
        times_y = _multiplier(fmpz_mat([row.entries() for row in self.y]))
        times_M = [_multiplier(matrix) for matrix in self.M]
        for j in track(range(last + self.rank * self.reach + 2), "proving"):
            if j > last and not any(any(vector) for vector in pending.values()):
                return True
            vector = pending.pop(j, nothing)
            if j <= last:
                shifts = [
                    coefficients[j - i] if 0 <= j - i < len(coefficients) else nothing[0]
                    for i in range(len(self.y))
                ]
                vector = [a + b * cleared for a, b in zip(vector, times_y(shifts))]
            if not any(vector):
                continue
            # vector · (x + M_0)^-1 = adjugate / ν(x), where x = m δ_0 and ν(-M_0) = 0
            x, adjugate, denominator = (n + j) * self.delta[0], nothing, fmpz_poly()
            for c in self.minimal.coeffs()[:0:-1]:
                denominator = denominator * x + c
                adjugate = [v * denominator - a for v, a in zip(vector, times_M[0](adjugate))]
            denominator = denominator * x + self.minimal[0]
            common = denominator
            for entry in adjugate:
                common = common if common == 1 else common.gcd(entry)
            adjugate, denominator = [a / common for a in adjugate], denominator / common
            cleared *= denominator
            pending = {k: [v * denominator for v in later] for k, later in pending.items()}
            for i in self.used:
                scalar = (n + j + i) * self.delta[i]
                parts = zip(pending.get(j + i, nothing), adjugate, times_M[i](adjugate))
                pending[j + i] = [old - a * scalar - b for old, a, b in parts]
        return False


def _multiplier(matrix: Any) -> Callable[[Sequence[Any]], list[Any]]:
    """Return the map from a row of polynomials to that row times an integer matrix."""
    entries = [(i, j, x) for i, row in enumerate(matrix.tolist()) for j, x in enumerate(row) if x]
    transposed = matrix.transpose()

    def times(vector: Sequence[Any]) -> list[Any]:
        needed = [(i, j, x) for i, j, x in entries if vector[i]]
        if len(needed) > 3 * matrix.ncols():
            length = max(len(p) for p in vector)
            padded = fmpz_mat([p.coeffs() + [0] * (length - len(p)) for p in vector])
            return [fmpz_poly(row) for row in (transposed * padded).tolist()]
        product = [fmpz_poly()] * matrix.ncols()
        for i, j, x in needed:
            product[j] += vector[i] * x
        return product

    return times
