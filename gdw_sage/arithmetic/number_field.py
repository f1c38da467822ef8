"""Fields of algebraic numbers inside C, grown by one principal root at a time.

A number is a polynomial in the generator. Arithmetic is exact; balls only tell conjugates apart.
"""

import itertools
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

from flint import acb, acb_poly, fmpq, fmpq_mat, fmpq_poly

from gdw_sage.arithmetic.balls import Imprecise, locate
from gdw_sage.runtime.precision import working_precision

T = TypeVar("T")

_FIRST_BITS = 128


def _refined(compute: Callable[[], T]) -> T:
    """Repeat a computation with balls until they are narrow enough for it."""
    bits = _FIRST_BITS
    while True:
        try:
            with working_precision(bits):
                return compute()
        except Imprecise:
            bits *= 2


def _roots(polynomial: fmpq_poly) -> list[acb]:
    """Return isolating balls of the distinct roots. A real root has no imaginary part at all."""
    found: list[Any] = polynomial.numer().complex_roots()  # the stubs leave out the multiplicities
    return [root for root, _ in found]


@dataclass(frozen=True, eq=False)
class NumberField:
    """Q(g), for the root g of the irreducible `modulus` in the ball `place`.

    `adjoined` has each number whose root was taken, the index, and the root.
    """

    modulus: fmpq_poly
    place: acb
    adjoined: tuple[tuple[fmpq_poly, int, fmpq_poly], ...] = ()

    @property
    def degree(self) -> int:
        return self.modulus.degree()

    def inverse(self, number: fmpq_poly) -> fmpq_poly:
        return number.xgcd(self.modulus)[1]

    def _generator(self) -> acb:
        roots = _roots(self.modulus)
        return roots[locate(self.place, roots)]

    def _matrix(self, number: fmpq_poly) -> fmpq_mat:
        """Return the matrix of multiplication by a number."""
        columns = [number.left_shift(j) % self.modulus for j in range(self.degree)]
        return fmpq_mat([[column[i] for column in columns] for i in range(self.degree)])

    def _ball(self, number: fmpq_poly) -> acb:
        """Return a ball that is real if the number is, so that it never straddles the cut of a root."""
        conjugates = _roots(self._matrix(number).charpoly())
        return conjugates[locate(acb_poly(number)(self._generator()), conjugates)]

    def decimal(self, number: fmpq_poly, digits: int) -> str:
        return _refined(lambda: self._ball(number).str(digits, radius=False)).replace("j", "*I")

    def root(self, number: fmpq_poly, index: int) -> fmpq_poly | None:
        """Return the principal root of a number that is not zero, if it is rational or was adjoined."""
        if number.degree() == 0 and (value := number[0]) > 0:
            root = fmpq(value.p.root(index), value.q.root(index))
            if root**index == value:
                return fmpq_poly([root])
        return next((root for known, q, root in self.adjoined if (known, q) == (number, index)), None)

    def with_root(self, number: fmpq_poly, index: int) -> "NumberField":
        """Return the field with the principal root y of a number that is not zero.

        For some k, y + k g generates the algebra Q(g)[y] / (y^index - number). The factor of its
        characteristic polynomial that vanishes at the chosen roots gives the field.

        >>> two = fmpq_poly([2])
        >>> field = RATIONALS.with_root(two, 2).with_root(4 * two, 2)
        >>> field.degree, field.root(4 * two, 2) == 2 * field.root(two, 2)
        (2, True)
        """
        g, y = self._multiplications(number, index)
        k = next(k for k in itertools.count() if (c := (y + k * g).charpoly()).gcd(c.derivative()) == 1)
        factors = [factor for factor, _ in (y + k * g).charpoly().factor()[1]]

        def choose() -> tuple[fmpq_poly, acb]:
            candidates = [(fmpq_poly(factor), root) for factor in factors for root in _roots(factor)]
            value = self._ball(number).root(index) + k * self._generator()
            return candidates[locate(value, [root for _, root in candidates])]

        modulus, place = _refined(choose)
        old, root = (_in_powers(x, y + k * g) % modulus for x in (g, y))
        adjoined = [(known(old) % modulus, q, value(old) % modulus) for known, q, value in self.adjoined]
        return NumberField(modulus, place, (*adjoined, (number(old) % modulus, index, root)))

    def _multiplications(self, number: fmpq_poly, index: int) -> tuple[fmpq_mat, fmpq_mat]:
        """Return the matrices of g and y on the basis g^i y^j, which has place i + degree * j."""
        d, size = self.degree, self.degree * index
        by_g, by_number = self._matrix(fmpq_poly([0, 1])), self._matrix(number)
        g, y = fmpq_mat(size, size), fmpq_mat(size, size)
        for row, column in itertools.product(range(d), repeat=2):
            y[row, size - d + column] = by_number[row, column]
            for block in range(0, size, d):
                g[block + row, block + column] = by_g[row, column]
        for i in range(size - d):
            y[i + d, i] = 1
        return g, y


def _in_powers(element: fmpq_mat, generator: fmpq_mat) -> fmpq_poly:
    """Write an element of an algebra as a polynomial in its generator; the first basis vector is 1."""
    size = generator.nrows()
    powers = [fmpq_mat(size, 1, [1] + [0] * (size - 1))]
    while len(powers) < size:
        powers.append(generator * powers[-1])
    basis = fmpq_mat([power.entries() for power in powers]).transpose()
    return fmpq_poly(basis.solve(element * powers[0]).entries())


RATIONALS = NumberField(fmpq_poly([0, 1]), acb(0))
