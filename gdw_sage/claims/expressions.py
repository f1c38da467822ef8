"""Formulas as trees. A tree knows how large it would be multiplied out, before any of it is."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from flint import fmpq

from gdw_sage.errors import InputError, LimitError
from gdw_sage.model import limits

_NODES_PER_BRACKET = 5  # a sum, a product, a sign, a power and a root


class Node:
    """A formula. Once multiplied out, it has at most about `degree` and numbers of `digits` digits."""

    @property
    def children(self) -> tuple["Node", ...]:
        return ()

    @cached_property
    def degree(self) -> int:
        return max((child.degree for child in self.children), default=1)

    @cached_property
    def digits(self) -> float:
        return max((child.digits for child in self.children), default=0) + math.log10(len(self.children) or 1)

    @cached_property
    def depth(self) -> int:
        return 1 + max((child.depth for child in self.children), default=0)

    @cached_property
    def powers(self) -> int:
        """The degrees of its powers of brackets, added up: a measure of the work to multiply it out."""
        own = self.degree if isinstance(self, Power) and self.base.children else 0
        return own + sum(child.powers for child in self.children)

    def walk(self) -> Iterator["Node"]:
        """Yield it and all its parts."""
        pending: list[Node] = [self]
        while pending:
            yield (node := pending.pop())
            pending += node.children

    def has(self, *kinds: type["Node"]) -> bool:
        return any(isinstance(node, kinds) for node in self.walk())


@dataclass(frozen=True)
class Constant(Node):
    value: fmpq

    @cached_property
    def degree(self) -> int:
        return 0

    @cached_property
    def digits(self) -> float:
        return math.log10(max(abs(int(self.value.p)), int(self.value.q)))


@dataclass(frozen=True)
class Variable(Node):
    """The x of a generating function, or the n of a recurrence."""


@dataclass(frozen=True)
class Unknown(Node):
    """The generating function."""


@dataclass(frozen=True)
class Term(Node):
    """a(n + shift)"""

    shift: int


@dataclass(frozen=True)
class Geometric(Node):
    """ratio^n"""

    ratio: fmpq


@dataclass(frozen=True)
class Sum(Node):
    parts: tuple[Node, ...]

    @property
    def children(self) -> tuple[Node, ...]:
        return self.parts


@dataclass(frozen=True)
class Product(Node):
    parts: tuple[Node, ...]

    @property
    def children(self) -> tuple[Node, ...]:
        return self.parts

    @cached_property
    def degree(self) -> int:
        return sum(part.degree for part in self.parts)

    @cached_property
    def digits(self) -> float:
        return sum(part.digits for part in self.parts)


@dataclass(frozen=True)
class Power(Node):
    """An integer power; a quotient is a product with a power -1."""

    base: Node
    exponent: int

    @property
    def children(self) -> tuple[Node, ...]:
        return (self.base,)

    @cached_property
    def degree(self) -> int:
        return self.base.degree * abs(self.exponent)

    @cached_property
    def digits(self) -> float:
        return self.base.digits * abs(self.exponent)


@dataclass(frozen=True)
class Root(Node):
    """The root whose leading coefficient is the principal root of that of its base."""

    base: Node
    index: int

    @property
    def children(self) -> tuple[Node, ...]:
        return (self.base,)


@dataclass(frozen=True)
class Solution(Node):
    """The power series y(w) with y(0) = `start` and sum of coefficients[j][k] w^k y^j = 0, at w = `argument`.

    The start is a simple root at w = 0, so there is exactly one.
    """

    coefficients: tuple[tuple[fmpq, ...], ...]
    start: fmpq
    argument: Node

    @property
    def children(self) -> tuple[Node, ...]:
        return (self.argument,)

    @property
    def index(self) -> int:
        """Its degree as an algebraic function, at most."""
        return len(self.coefficients) - 1

    @cached_property
    def degree(self) -> int:
        return self.argument.degree * max(map(len, self.coefficients))


IRRATIONAL = (Root, Solution)
ZERO, ONE, MINUS_ONE = (Constant(fmpq(value)) for value in (0, 1, -1))


def within_limits(node: Node) -> Node:
    # An argument can be put deep into a definition, so the parser's own count is not enough.
    if node.depth > _NODES_PER_BRACKET * limits.CLAIM_NESTING:
        raise LimitError(f"nesting is over the limit of {limits.CLAIM_NESTING}")
    if node.degree > limits.CLAIM_DEGREE:
        raise LimitError(f"its degree is over the limit of {limits.CLAIM_DEGREE:,}")
    if node.powers > limits.CLAIM_POWERS:
        raise LimitError(f"the degrees of its powers add up to over the limit of {limits.CLAIM_POWERS:,}")
    if node.digits > limits.CLAIM_DIGITS:
        raise LimitError(f"its numbers are over the limit of {limits.CLAIM_DIGITS:,} digits")
    return node


def _numbers(parts: Sequence[Node]) -> list[fmpq]:
    return [part.value for part in parts if isinstance(part, Constant)]


def add(parts: Sequence[Node]) -> Node:
    if len(_numbers(parts)) < len(parts):
        return parts[0] if len(parts) == 1 else within_limits(Sum(tuple(parts)))
    total = fmpq(0)
    for value in _numbers(parts):
        within_limits(Constant(total := total + value))
    return Constant(total)


def multiply(parts: Sequence[Node]) -> Node:
    node = parts[0] if len(parts) == 1 else within_limits(Product(tuple(parts)))
    numbers = _numbers(parts)
    return Constant(math.prod(numbers, start=fmpq(1))) if len(numbers) == len(parts) else node


def subtract(left: Node, right: Node) -> Node:
    return add([left, multiply([MINUS_ONE, right])])


def power(base: Node, exponent: fmpq) -> Node:
    """Return a rational power, as an integer power of a root.

    >>> power(Variable(), fmpq(-3, 2))
    Power(base=Root(base=Variable(), index=2), exponent=-3)
    """
    if abs(exponent.p) > limits.CLAIM_DEGREE:
        raise LimitError(f"an exponent is over the limit of {limits.CLAIM_DEGREE:,}")
    if exponent.q > limits.CLAIM_ROOT:
        raise LimitError(f"the index of a root is over the limit of {limits.CLAIM_ROOT}")
    if base == ZERO and exponent < 0:
        raise InputError("it divides by zero")
    if exponent.q > 1:
        base = within_limits(Root(base, int(exponent.q)))
    if exponent.p == 1:
        return base
    node = within_limits(Power(base, int(exponent.p)))
    return Constant(base.value ** int(exponent.p)) if isinstance(base, Constant) else node


def affine(node: Node) -> tuple[fmpq, fmpq] | None:
    """Return k and m if the formula is written as k n + m."""
    if isinstance(node, Constant):
        return fmpq(0), node.value
    if isinstance(node, Variable):
        return fmpq(1), fmpq(0)
    parts = [part for part in map(affine, node.children) if part is not None]
    if len(parts) < len(node.children):
        return None
    if isinstance(node, Sum):
        return sum((k for k, _ in parts), fmpq(0)), sum((m for _, m in parts), fmpq(0))
    if isinstance(node, Product) and len([k for k, _ in parts if k]) <= 1:
        slope, constant = fmpq(0), fmpq(1)
        for k, m in parts:
            slope, constant = slope * m + constant * k, constant * m
        return slope, constant
    return None
