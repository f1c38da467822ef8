"""Exact arithmetic with algebraic numbers, in a field that grows as roots are adjoined.

The field is a tower Q(a_1)(a_2)..., each generator with its minimal polynomial over the field before
it and with its place among the complex numbers. A polynomial in x over the field is one FLINT
polynomial in x and the generators, reduced by those minimal polynomials, so it is 0 only if it looks so.

To adjoin a root of a squarefree f, take a combination λ of the generators for which the characteristic
polynomial of x + λ modulo f is squarefree. Each of its irreducible factors M gives an irreducible
factor gcd(f, M(x + λ)) of f (Trager's method).
"""

import itertools
import math
from collections.abc import Sequence

from flint import acb, acb_poly, ctx, fmpq, fmpq_mat, fmpq_mpoly, fmpq_poly, fmpz

from gdw_sage.arithmetic.balls import Imprecise
from gdw_sage.arithmetic.roots import Root, irreducibles, primitive
from gdw_sage.model.polynomial import rational_ring

_GENERATORS = 7  # each at least doubles the degree, so a limit may be up to 255
_RING = rational_ring(["x", *(f"a{i}" for i in range(_GENERATORS, 0, -1))])
_X = _RING.gen(0)
_RATIONAL = (0,) * _GENERATORS  # the exponents of the generators in a rational number
_SEARCH = 4  # a root is sought in an algebra of at most this many times the largest degree
_ALWAYS = 8  # the degree of three square roots, which are quick at any size

Rational = int | fmpz | fmpq


class TooLarge(Exception):
    """The field would be over its limit of degree."""


class Exact:
    """A polynomial in x over a number field, with the methods of `acb_poly`. A constant is a number."""

    __slots__ = ("field", "flint")

    def __init__(self, field: "NumberField", flint: fmpq_mpoly) -> None:
        self.field, self.flint = field, flint

    def __bool__(self) -> bool:
        return not self.flint.is_zero()

    def __add__(self, other: "Exact | Rational") -> "Exact":
        return Exact(self.field, self.flint + (other.flint if isinstance(other, Exact) else other))

    def __neg__(self) -> "Exact":
        return Exact(self.field, -self.flint)

    def __sub__(self, other: "Exact | Rational") -> "Exact":
        return self + -other

    def __mul__(self, other: "Exact | Rational") -> "Exact":
        if isinstance(other, Exact):
            return self.field.reduced(self.flint * other.flint)
        return Exact(self.field, self.flint * other)

    __radd__, __rmul__ = __add__, __mul__

    def __rtruediv__(self, other: Rational) -> "Exact":
        return self.field.reciprocal(self) * other

    def __pow__(self, exponent: int) -> "Exact":
        if exponent < 2:
            return self if exponent else self.field.number(1)
        return (self * self) ** (exponent // 2) * self ** (exponent % 2)

    def __divmod__(self, monic: "Exact") -> tuple["Exact", "Exact"]:
        quotient, remainder = divmod(self.flint, monic.flint)
        return self.field.reduced(quotient), self.field.reduced(remainder)

    def __floordiv__(self, monic: "Exact") -> "Exact":
        return divmod(self, monic)[0]

    def __mod__(self, monic: "Exact") -> "Exact":
        return self.field.reduced(self.flint % monic.flint)

    def __getitem__(self, power: int) -> "Exact":
        return self.right_shift(power).truncate(1)

    def degree(self) -> int:
        return int(self.flint.degrees()[0])

    def valuation(self) -> int:
        """Return the lowest power of x, in a polynomial that is not 0."""
        return int(self.flint.monomial(len(self.flint) - 1)[0])

    def rational(self) -> fmpq | None:
        """Return the number if it is rational."""
        return (self.flint.leading_coefficient() if self else fmpq(0)) if self.flint.is_constant() else None

    def truncate(self, length: int) -> "Exact":
        return Exact(self.field, self.flint % _X**length)

    def left_shift(self, places: int) -> "Exact":
        return Exact(self.field, self.flint * _X**places)

    def right_shift(self, places: int) -> "Exact":
        return Exact(self.field, self.flint // _X**places)

    def derivative(self) -> "Exact":
        return Exact(self.field, self.flint.derivative(0))

    def monic(self) -> "Exact":
        return self * (1 / self[self.degree()])

    def gcd(self, other: "Exact") -> "Exact":
        a, b = self, other
        while b:
            if not b.degree():
                return self.field.number(1)
            b = b.monic()
            a, b = b, a % b
        return a if other else a.monic()


class NumberField:
    """A subfield of the complex numbers, of degree at most `limit`.

    Past degree 8 no root is sought where the degree times the bits of a coefficient is over `size`.

    >>> field = NumberField(4)
    >>> root = field.square_root(field.number(2)) + field.square_root(field.number(3))
    >>> field.minimal_polynomial(root)
    x^4 + (-10)*x^2 + 1
    """

    exact = True

    def __init__(self, limit: int, size: float = math.inf) -> None:
        self.limit, self.size = limit, size
        self._relations: list[fmpq_mpoly] = []
        self._degrees: list[int] = []
        self._primitives: list[tuple[Root, Exact]] = []  # a + λ and λ, for each generator a
        self._places: list[acb] = []
        self._precision = 0  # of the places
        self._found: list[tuple[fmpq_mpoly, acb, Exact]] = []  # each polynomial, ball and root asked for

    @property
    def degree(self) -> int:
        return math.prod(self._degrees)

    def reduced(self, flint: fmpq_mpoly) -> Exact:
        for relation in reversed(self._relations):
            flint %= relation
        return Exact(self, flint)

    def number(self, value: Rational) -> Exact:
        return Exact(self, _RING.constant(value))

    def polynomial(self, coefficients: Sequence[Exact | Rational]) -> Exact:
        terms: dict[tuple[int, ...], fmpq] = {}
        for power, coefficient in enumerate(coefficients):
            if isinstance(coefficient, Exact):
                terms |= {(power, *exponents[1:]): c for exponents, c in coefficient.flint.terms()}
            elif coefficient:
                terms[power, *_RATIONAL] = fmpq(coefficient)
        return Exact(self, _RING.from_dict(terms))

    def product(self, a: Exact, b: Exact, length: int) -> Exact:
        return self.reduced(a.flint * b.flint % _X**length)

    def evaluate(self, polynomial: fmpq_poly, point: Exact) -> Exact:
        total = self.number(0)
        for coefficient in reversed(polynomial.coeffs()):
            total = total * point + coefficient
        return total

    def is_zero(self, number: Exact) -> bool:
        return not number

    def ball(self, number: Exact) -> acb:
        if self._precision != ctx.prec or len(self._places) < len(self._primitives):
            self._places, self._precision = [], ctx.prec
            for shifted, shift in self._primitives:
                self._places.append(shifted.ball() - self._at_places(shift))
        return self._at_places(number)

    def _at_places(self, number: Exact) -> acb:
        total = acb(0)
        for exponents, coefficient in number.flint.terms():
            powers = (place ** int(e) for place, e in zip(self._places, reversed(exponents)))
            total += math.prod(powers, start=acb(coefficient))
        return total

    def balls(self, polynomial: Exact) -> acb_poly:
        return acb_poly([self.ball(polynomial[i]) for i in range(polynomial.degree() + 1)])

    def _level(self, *polynomials: Exact | None) -> int:
        """Return how many of the first generators these need. Their subfield is far quicker to work in."""
        degrees = (p.flint.degrees()[:0:-1] for p in polynomials if p is not None)
        return max((i + 1 for each in degrees for i, degree in enumerate(each) if degree > 0), default=0)

    def _basis(self, element: Exact, modulus: Exact | None) -> list[tuple[int, ...]]:
        """Return the exponents of the monomials that span the remainders, over the subfield of both."""
        degrees = self._degrees[: self._level(element, modulus)]
        x_degree, unused = 1 if modulus is None else modulus.degree(), [1] * (_GENERATORS - len(degrees))
        return list(itertools.product(*map(range, [x_degree, *unused, *reversed(degrees)])))

    def _matrix(self, element: Exact, modulus: Exact | None = None) -> fmpq_mat:
        """Return the matrix of multiplication by a number, or by a polynomial modulo another."""
        basis = self._basis(element, modulus)
        rows = []
        for exponents in basis:
            image = element * Exact(self, _RING.from_dict({exponents: 1}))
            coordinates = (image if modulus is None else image % modulus).flint.to_dict()
            rows.append([coordinates.get(monomial, 0) for monomial in basis])
        return fmpq_mat(rows).transpose()

    def _inverse(self, element: Exact, modulus: Exact | None) -> Exact:
        basis = self._basis(element, modulus)
        one = fmpq_mat([[int(not any(exponents))] for exponents in basis])
        solution = self._matrix(element, modulus).solve(one).entries()
        return Exact(self, _RING.from_dict(dict(zip(basis, solution))))

    def reciprocal(self, number: Exact) -> Exact:
        fraction = number.rational()
        return self._inverse(number, None) if fraction is None else self.number(1 / fraction)

    def inverse_modulo(self, polynomial: Exact, monic: Exact) -> Exact:
        return self._inverse(polynomial % monic, monic)

    def minimal_polynomial(self, number: Exact) -> fmpq_poly:
        characteristic = self._matrix(number).charpoly()
        return primitive(characteristic / characteristic.gcd(characteristic.derivative()))

    def identified(self, number: Exact) -> Root:
        """Return a number apart from the field."""
        return Root.among([self.minimal_polynomial(number)], self.ball(number))

    def sharp(self, number: Exact) -> acb:
        """Return a narrow ball that is real if the number is, and so never straddles the cut of a root."""
        ball = self.ball(number)
        if ball.rel_accuracy_bits() < ctx.prec // 2:
            raise Imprecise
        return ball if ball.imag.is_zero() or not ball.imag.contains(0) else self.identified(number).ball()

    def embed(self, root: Root) -> Exact:
        """Return an algebraic number as an element of the field."""
        if root.degree > self.limit:
            raise TooLarge
        return self.root(self.polynomial(root.minimal.coeffs()), root.ball())

    def square_root(self, positive: Exact) -> Exact:
        return self.root(self.polynomial([-positive, 0, 1]), self.ball(positive).sqrt())

    def principal_root(self, number: Exact, index: int) -> Exact:
        power = self.polynomial([-number, *[0] * (index - 1), 1])
        return self.root(power, self.sharp(number).root(index))

    def root(self, polynomial: Exact, ball: acb) -> Exact:
        """Return the root of a polynomial that lies in a ball, adjoining it if it is new."""
        for known, place, root in self._found:
            if known == polynomial.flint and place.contains(ball):
                return root
        self._found.append((polynomial.flint, ball, self._adjoined(polynomial, ball)))
        return self._found[-1][-1]

    def _adjoined(self, polynomial: Exact, ball: acb) -> Exact:
        """Factor over each subfield in turn, so that a root that is already there is found early."""
        lowest = self._level(polynomial)
        if polynomial.degree() * math.prod(self._degrees[:lowest]) > 2 * _SEARCH * self.limit:
            raise TooLarge  # even if it is a square
        factor = polynomial.monic() // polynomial.gcd(polynomial.derivative())
        for level in range(lowest, len(self._degrees) + 1):
            if factor.degree() == 1:
                break
            shifted, shift = self._primitive(factor, ball, level)
            if shifted.degree < factor.degree() * math.prod(self._degrees[:level]):
                rest, moved = self.number(0), Exact(self, _X) + shift
                for coefficient in reversed(shifted.minimal.coeffs()):
                    rest = (rest * moved + coefficient) % factor
                factor = factor.gcd(rest)
        if factor.degree() == 1:
            return -factor[0]
        generator = _RING.gen(_GENERATORS - len(self._degrees))
        self._relations.append(factor.flint.compose(generator, *_RING.gens()[1:]))
        self._degrees.append(factor.degree())
        self._primitives.append((shifted, shift))
        return Exact(self, generator)

    def _primitive(self, squarefree: Exact, ball: acb, level: int) -> tuple[Root, Exact]:
        """Return a + λ, which generates a subfield with the root a in the ball, and λ."""
        degree = squarefree.degree() * math.prod(self._degrees[:level])
        bits = max(c.height_bits() for c in squarefree.flint.coeffs())
        if degree > _SEARCH * self.limit or (degree > _ALWAYS and degree * bits > self.size):
            raise TooLarge
        generators = [Exact(self, _RING.gen(_GENERATORS - i)) for i in range(level)]
        for k in itertools.count(1):
            combination = sum((g * k ** (i + 1) for i, g in enumerate(generators)), self.number(0))
            shifted = Exact(self, _X) + combination
            norm = self._matrix(shifted, squarefree).charpoly()
            if norm.gcd(norm.derivative()).degree() == 0:
                break
        point = ball + self.ball(combination)
        vanishing = [factor for factor in irreducibles(norm) if acb_poly(factor)(point).contains(0)]
        if len(vanishing) != 1 or acb_poly(vanishing[0].derivative())(point).contains(0):
            raise Imprecise
        if vanishing[0].degree() > self.limit:
            raise TooLarge
        return Root(vanishing[0], point), combination

    def factor(self, polynomial: Exact, wanted: Sequence[acb], others: Sequence[acb]) -> Exact:
        """Return the monic factor with the `wanted` roots, given the other roots too."""
        if len(others) < len(wanted):
            return polynomial.monic() // self.factor(polynomial, others, wanted)
        found = self.number(1)
        for ball in wanted:
            found *= self.polynomial([-self.root(polynomial // found, ball), 1])
        return found
