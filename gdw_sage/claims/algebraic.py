"""Decide a claimed equation or generating function: left = right, in x, the unknown and roots.

Both sides are expanded at x = 0. A term in which they differ refutes the claim. It is proved by
divisibility.py if it has no roots, and otherwise once the sides agree past the order of separation.py.
"""

import math
from collections.abc import Sequence
from functools import cached_property, reduce

from flint import fmpq

from gdw_sage.arithmetic.fields import precisely
from gdw_sage.arithmetic.number_field import Exact, NumberField, TooLarge
from gdw_sage.arithmetic.puiseux import Series
from gdw_sage.claims import divisibility, separation, solutions
from gdw_sage.claims.expressions import (
    IRRATIONAL,
    Constant,
    Node,
    Power,
    Product,
    Root,
    Solution,
    Sum,
    Unknown,
    subtract,
)
from gdw_sage.claims.sequence import Finding, Indexed
from gdw_sage.claims.statements import Equality
from gdw_sage.errors import InputError, LimitError, UnsupportedError
from gdw_sage.model import limits
from gdw_sage.model.numbers import exact
from gdw_sage.model.results import Equation
from gdw_sage.model.results.claims import Value

_FIRST_TERMS = 32
_GROWTH = 4  # of the number of terms, from one try to the next
_SHOWN_DIGITS = 15
_FIRST_BITS = 128  # of the balls that tell conjugates apart


class _Restart(Exception):
    """The expansion needs a finer variable or more terms, and now has them."""


class _Constants(NumberField):
    """The field of a claim's constants. It refuses a product of series that would fill the memory."""

    def product(self, a: Exact, b: Exact, length: int) -> Exact:
        bits = sum(max((c.height_bits() for c in x.flint.coeffs()), default=0) for x in (a, b))
        if min(length, a.degree() + b.degree() + 2) * bits > 4 * limits.CLAIM_BITS:
            raise LimitError("the series of the claim are over the limit of size")
        return super().product(a, b, length)


class _Expansion:
    """Formulas as series in s = x^(1/ramification), made from so many `terms` in x of each part.

    The first coefficient of each series is not 0, unless none is known.
    """

    def __init__(self, a: Indexed) -> None:
        self.a, self.ramification, self.terms = a, 1, _FIRST_TERMS
        self.field = _Constants(limits.CLAIM_FIELD)
        self.roots: dict[Node, Series] = {}

    @cached_property
    def equation(self) -> Equation:
        return self.a.equation()

    def greatest_order(self, node: Node) -> int:
        """Return a power of x below which the formula has a term, unless it is zero."""
        return separation.greatest_order(node, self.equation, self.a.offset) + 1

    def lengthen(self, missing: int = limits.CLAIM_TERMS) -> None:
        """Take more terms, but no more than are `missing`."""
        if self.terms * self.ramification >= limits.CLAIM_TERMS:
            raise LimitError(f"deciding this claim takes more than the limit of {limits.CLAIM_TERMS:,} terms")
        self.terms = min(self.terms * _GROWTH, self.terms + max(missing, _FIRST_TERMS), limits.CLAIM_TERMS)

    def expand(self, nodes: Sequence[Node]) -> list[Series]:
        while True:
            self.roots = {}
            try:
                return [self.series(node) for node in nodes]
            except _Restart:
                continue

    def in_s(self, order: int, coefficients: Sequence[fmpq]) -> Series:
        """Return x^order times the series in x with these coefficients."""
        spread = [fmpq(0)] * (len(coefficients) * self.ramification)
        spread[:: self.ramification] = coefficients
        dense = self.field.polynomial(spread)
        return (
            Series(self.field, dense, 0, self.terms * self.ramification)
            .normalized()
            .shifted(order * self.ramification)
        )

    def series(self, node: Node) -> Series:
        match node:
            case Constant(value):
                return self.in_s(0, [value])
            case Unknown():
                return self.in_s(self.a.offset, self.a.first(self.terms))
            case Sum(parts):
                return reduce(Series.__add__, map(self.series, parts)).normalized()
            case Product(parts):
                return reduce(Series.__mul__, map(self.series, parts))
            case Power(base, exponent):
                return self.power(base, exponent)
            case Root():
                if node not in self.roots:
                    self.roots[node] = self.root(self.series(node.base), node.index)
                return self.roots[node]
            case Solution():
                if node not in self.roots:
                    self.roots[node] = self.solution(node)
                return self.roots[node]
        return self.in_s(1, [fmpq(1)])

    def power(self, base: Node, exponent: int) -> Series:
        series = self.series(base)
        if not exponent:
            return self.in_s(0, [fmpq(1)])
        if exponent < 0 and not series.known:
            if series.valuation >= self.greatest_order(base) * self.ramification:
                raise InputError("the claim divides by zero")
            self.lengthen()
            raise _Restart
        if series.dense.rational() == 1:  # a power of x
            return series.shifted(series.valuation * (exponent - 1))
        return series**exponent

    def root(self, base: Series, index: int) -> Series:
        if not base.known:
            return base.shifted(base.valuation // index - base.valuation)
        if base.valuation % index:
            self.ramification *= index // math.gcd(index, base.valuation)
            if self.terms * self.ramification > limits.CLAIM_TERMS:
                raise LimitError(
                    f"the roots of x in the claim take over the limit of {limits.CLAIM_TERMS:,} terms"
                )
            raise _Restart
        try:
            leading = precisely(lambda: self.field.principal_root(base[base.valuation], index), _FIRST_BITS)
        except TooLarge:
            raise LimitError(
                f"the constants of the claim are over the limit of degree {limits.CLAIM_FIELD}"
            ) from None
        return base.root(index, leading)

    def solution(self, node: Solution) -> Series:
        argument = self.series(node.argument)
        if argument.valuation > 0:
            return solutions.expanded(node, argument, self.terms * self.ramification)
        if argument.known:
            raise UnsupportedError("a series that an equation defines needs an argument that is 0 at 0")
        self.lengthen()
        raise _Restart

    def sides(self, equality: Equality) -> tuple[Series, Series, Series]:
        """Return the two sides and their difference."""
        left, right = self.expand([equality.left, equality.right])
        return left, right, (left - right).normalized()

    def refuted(self, left: Series, right: Series, difference: Series) -> Finding:
        """Name the first index of the sequence at which they are seen to differ, or else the first power."""
        indices = range(self.a.offset * self.ramification, int(difference.precision), self.ramification)
        power = next((k for k in indices if difference[k]), difference.valuation)
        values = self.value(left[power]), self.value(right[power])
        return Finding("counting", counterexample=exact(fmpq(power, self.ramification)), values=values)

    def value(self, number: Exact) -> Value:
        if (fraction := number.rational()) is not None:
            return exact(fraction)
        ball = precisely(lambda: self.field.sharp(number), _FIRST_BITS)
        return "about " + ball.str(_SHOWN_DIGITS, radius=False).replace("j", "*I")


def looks_true(equality: Equality, a: Indexed) -> bool:
    """Compare the first terms. This only chooses what to try next."""
    return not _Expansion(a).sides(equality)[2].known


def decide(equality: Equality, a: Indexed) -> Finding:
    expansion, node = _Expansion(a), subtract(equality.left, equality.right)
    left, right, difference = expansion.sides(equality)
    enough = None  # agreement below this power of x is a proof
    if not difference.known and node.has(*IRRATIONAL):
        enough = expansion.greatest_order(node)
    elif not difference.known and divisibility.divides(expansion.equation, node, a.offset):
        return Finding("divisibility", compared=(difference.valuation - 1) // expansion.ramification)
    while not difference.known:
        agreed = difference.valuation // expansion.ramification
        if enough is not None and agreed >= enough:
            return Finding("separation", compared=enough - 1)
        if enough is not None and enough > limits.CLAIM_TERMS and agreed > 2 * node.degree + _FIRST_TERMS:
            raise LimitError(
                f"the sides agree below x^{agreed}, but a proof takes more than the limit of "
                f"{limits.CLAIM_TERMS:,} terms; write the claim with fewer roots"
            )
        # A false claim most often fails by its own degree, so do not leap far past that.
        goals = [goal for goal in (node.degree, enough) if goal is not None and goal >= agreed]
        expansion.lengthen(min(goals, default=limits.CLAIM_TERMS) - agreed + 1)
        left, right, difference = expansion.sides(equality)
    return expansion.refuted(left, right, difference)
