"""Arithmetic modulo a Gröbner basis whose quotient is a free module over the base ring.

A monomial in the generators is one integer, so that multiplying monomials adds their codes and
comparing codes is the `wdegrevlex` order of the basis.
"""

import heapq
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

from gdw_sage.arithmetic.base import Base, Scalar
from gdw_sage.errors import ComputationError
from gdw_sage.model.numbers import Number
from gdw_sage.model.polynomial import Exponents, Polynomial

Coordinates = dict[int, Any]

_RADIX = 2**20


class Quotient:
    """base[generators] / ideal, with the fractions of the base ring as scalars."""

    def __init__(self, basis: Sequence[Polynomial], weights: Sequence[int], base: Base) -> None:
        count = len(weights)
        self.codes = [weight * _RADIX**count - _RADIX**i for i, weight in enumerate(weights)]
        self.base, self.one = base, base.constant(1)
        self._tails: dict[int, list[tuple[int, Scalar]]] = {}
        for element in basis:
            groups: dict[int, list[tuple[Exponents, Number]]] = {}
            for exponents, c in element.terms:
                code = sum(e * generator for e, generator in zip(exponents, self.codes))
                groups.setdefault(code, []).append((exponents[count:], c))
            tail = {m: base.element(Polynomial(base.names, tuple(terms))) for m, terms in groups.items()}
            lead = max(tail)
            if tail.pop(lead) != 1:
                raise ComputationError("the Gröbner basis is not monic over the base ring")
            self._tails[lead] = [(m, -c) for m, c in tail.items()]
        self._list_basis()

    def _exponents(self, code: int) -> list[int]:
        return [(-code // _RADIX**i) % _RADIX for i in range(len(self.codes))]

    def _divisors(self, code: int) -> list[int]:
        """Return the generators that divide a monomial."""
        return [generator for generator, e in zip(self.codes, self._exponents(code)) if e]

    def _list_basis(self) -> None:
        """Find the monomials that no leading monomial divides, in increasing order."""
        self.index: dict[int, int] = {}
        self.parents: dict[int, int] = {}  # a generator that divides each basis monomial but 1
        pending, seen = [0], {0}
        while pending:
            code = heapq.heappop(pending)
            divisors = self._divisors(code)
            if code in self._tails or any(code - generator not in self.index for generator in divisors):
                continue
            self.index[code] = len(self.index)
            if divisors:
                self.parents[code] = divisors[0]
            for multiple in {code + generator for generator in self.codes} - seen:
                seen.add(multiple)
                heapq.heappush(pending, multiple)

    @property
    def rank(self) -> int:
        return len(self.index)

    def _tail(self, code: int) -> list[tuple[int, Scalar]]:
        """Return a sum of smaller monomials that equals a monomial outside the basis."""
        if code not in self._tails:
            generator = next(g for g in self._divisors(code) if code - g not in self.index)
            self._tails[code] = [(m + generator, c) for m, c in self._tail(code - generator)]
        return self._tails[code]

    def reduce(self, terms: Coordinates) -> Coordinates:
        """Return the normal form. The argument is used up."""
        index = self.index
        pending = [-m for m in terms if m not in index]
        heapq.heapify(pending)
        while pending:
            code = -heapq.heappop(pending)
            if not (factor := terms.pop(code)):
                continue
            for m, c in self._tail(code):
                if m in terms:
                    terms[m] = terms[m] + c * factor
                else:
                    terms[m] = c * factor
                    if m not in index:
                        heapq.heappush(pending, -m)
        return {m: c for m, c in terms.items() if c}

    def scalar(self, numerator: Any, denominator: Any = 1) -> "Element":
        return Element(self, {0: self.one * numerator} if numerator else {}, self.one * denominator)

    def monomial(self, code: int) -> "Element":
        return Element(self, self.reduce({code: self.one}), self.one)

    def columns(self, coordinates: Coordinates) -> list[Coordinates]:
        """Return the product with each basis monomial: the matrix of multiplication."""
        products = {0: coordinates}
        for code, generator in self.parents.items():
            products[code] = self.reduce({m + generator: c for m, c in products[code - generator].items()})
        return list(products.values())

    @cached_property
    def traces(self) -> Coordinates:
        """The trace of multiplication by each basis monomial."""
        products = {m: self.reduce({m: self.one}) for m in {a + b for a in self.index for b in self.index}}
        zero = self.one * 0
        return {a: sum(products[a + b].get(b, zero) for b in self.index) for a in self.index}


class Element:
    """The sum of coordinates[m] * m over the basis monomials, divided by `denominator`."""

    __slots__ = ("coordinates", "denominator", "ring")

    def __init__(self, ring: Quotient, coordinates: Coordinates, denominator: Any) -> None:
        self.ring, self.coordinates, self.denominator = ring, coordinates, denominator

    def __bool__(self) -> bool:
        return bool(self.coordinates)

    @property
    def is_scalar(self) -> bool:
        """Whether it is a fraction of the base ring."""
        return self.coordinates.keys() <= {0}

    def __neg__(self) -> "Element":
        return Element(self.ring, {m: -c for m, c in self.coordinates.items()}, self.denominator)

    def over(self, denominator: Any) -> Coordinates:
        """Return the coordinates of the numerator over a multiple of the denominator."""
        if denominator == self.denominator:
            return dict(self.coordinates)
        factor = denominator / self.denominator
        return {m: c * factor for m, c in self.coordinates.items()}

    def __add__(self, other: "Element") -> "Element":
        if not self or not other:
            return self or other
        denominator = lcm([self.denominator, other.denominator])
        total = self.over(denominator)
        for m, c in other.over(denominator).items():
            total[m] = total[m] + c if m in total else c
        return Element(self.ring, {m: c for m, c in total.items() if c}, denominator)

    def __sub__(self, other: "Element") -> "Element":
        return self + -other

    def __mul__(self, other: Any) -> "Element":
        if not isinstance(other, Element):
            scaled = {m: c * other for m, c in self.coordinates.items()} if other else {}
            return Element(self.ring, scaled, self.denominator)
        if other.is_scalar and other:
            scaled = {m: c * other.coordinates[0] for m, c in self.coordinates.items()}
            return Element(self.ring, scaled, self.denominator * other.denominator)
        product: Coordinates = {}
        for a, x in self.coordinates.items():
            for b, y in other.coordinates.items():
                product[a + b] = product[a + b] + x * y if a + b in product else x * y
        return Element(self.ring, self.ring.reduce(product), self.denominator * other.denominator)


def lcm(values: Iterable[Any]) -> Any:
    """Return a least common multiple of nonzero elements of the base ring."""
    common, *rest = values
    for value in rest:
        if value != common:
            common = common * (value / common.gcd(value))
    return common


def gcd(first: Any, values: Iterable[Any]) -> Any:
    """Return a greatest common divisor of elements of the base ring."""
    for value in values:
        if first and first.is_constant():
            break
        first = first.gcd(value)
    return first


def cancel(elements: list[Element]) -> list[Element]:
    """Return the same elements over their least common denominator, which is monic."""
    ring = elements[0].ring
    denominator = lcm([ring.one, *(x.denominator for x in elements if x)])
    numerators = [x.over(denominator) if x else {} for x in elements]
    common = gcd(denominator, (c for numerator in numerators for c in numerator.values()))
    common = common * (denominator / common).leading_coefficient()
    denominator = denominator / common
    return [Element(ring, {m: c / common for m, c in x.items()}, denominator) for x in numerators]
