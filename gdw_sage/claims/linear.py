"""One side of a recurrence, multiplied out: (sum of c_i(n) a(n+i) + sum of p_r(n) r^n) / d(n)."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import reduce

from flint import fmpq, fmpq_poly

from gdw_sage.arithmetic.dependence import integer_roots
from gdw_sage.claims.expressions import Constant, Geometric, Node, Power, Product, Sum, Term, Variable
from gdw_sage.errors import InputError, LimitError, UnsupportedError
from gdw_sage.model import limits

_ONE, _PLAIN = fmpq_poly([1]), fmpq(1)
_MOST_RATIOS = 16


@dataclass(frozen=True)
class Linear:
    """`shifts` has c_i by i and `free` has p_r by r, with no zeros. At the `poles` it divides by zero."""

    shifts: dict[int, fmpq_poly]
    free: dict[fmpq, fmpq_poly]
    denominator: fmpq_poly = field(default_factory=lambda: _ONE)
    poles: frozenset[int] = frozenset()

    def __post_init__(self) -> None:
        _require_degree(self.degree)
        if len(self.free) > _MOST_RATIOS:
            raise LimitError(f"a recurrence is limited to {_MOST_RATIOS} different powers such as 2^n")

    @property
    def degree(self) -> int:
        return max(c.degree() for c in (self.denominator, *self.shifts.values(), *self.free.values()))

    def numerator(self, a: Callable[[int], fmpq], n: int) -> fmpq:
        """Return the value at n, but for the denominator."""
        terms = sum((c(n) * a(n + i) for i, c in self.shifts.items()), fmpq(0))
        return sum((p(n) * ratio**n for ratio, p in self.free.items()), terms)

    def value(self, a: Callable[[int], fmpq], n: int) -> fmpq | None:
        return None if n in self.poles else self.numerator(a, n) / self.denominator(n)

    def __neg__(self) -> "Linear":
        return self * Linear({}, {_PLAIN: -_ONE})

    def __mul__(self, other: "Linear") -> "Linear":
        if other.shifts and not self.shifts:
            return other * self
        if other.shifts:
            raise UnsupportedError("a recurrence that multiplies terms is refused: it must be linear")
        if self.shifts and other.free.keys() - {_PLAIN}:
            raise UnsupportedError(
                "a term times a power such as (-1)^n is refused: coefficients are rational in n"
            )
        products = (Linear({}, {r * s: p * q for r, p in self.free.items()}) for s, q in other.free.items())
        shifts = {i: c * q for i, c in self.shifts.items() for q in other.free.values()}
        return Linear(
            shifts, total(list(products)).free, self.denominator * other.denominator, self.poles | other.poles
        )

    def inverse(self) -> "Linear":
        if self.shifts:
            raise UnsupportedError("a recurrence that divides by a term is refused: it must be linear")
        if not self.free:
            raise InputError("the claim divides by zero")
        if len(self.free) > 1:
            raise UnsupportedError("a recurrence that divides by a sum with a power such as 2^n is refused")
        ((ratio, p),) = self.free.items()
        return Linear({}, {1 / ratio: self.denominator}, p, self.poles.union(integer_roots(p)))


def _require_degree(degree: int) -> None:
    if degree > limits.CLAIM_DEGREE_IN_N:
        raise LimitError(f"the degree in n of the claim is over the limit of {limits.CLAIM_DEGREE_IN_N:,}")


def total(parts: Sequence[Linear]) -> Linear:
    denominator = _ONE
    for part in parts:
        denominator *= part.denominator / part.denominator.gcd(denominator)
        denominator /= denominator.leading_coefficient()
        _require_degree(denominator.degree())
    shifts: dict[int, fmpq_poly] = {}
    free: dict[fmpq, fmpq_poly] = {}
    for part in parts:
        scale = denominator / part.denominator
        for i, c in part.shifts.items():
            shifts[i] = c * scale + shifts.get(i, 0)
        for ratio, p in part.free.items():
            free[ratio] = p * scale + free.get(ratio, 0)
    poles = frozenset().union(*(part.poles for part in parts))
    return Linear(
        {i: c for i, c in shifts.items() if c}, {r: p for r, p in free.items() if p}, denominator, poles
    )


def linear(node: Node) -> Linear:
    """Multiply out a formula in n and the terms."""
    match node:
        case Constant(value):
            return Linear({}, {_PLAIN: fmpq_poly([value])} if value else {})
        case Variable():
            return Linear({}, {_PLAIN: fmpq_poly([0, 1])})
        case Geometric(ratio):
            return Linear({}, {ratio: _ONE})
        case Term(shift):
            return Linear({shift: _ONE}, {})
        case Sum(parts):
            return total([linear(part) for part in parts])
        case Product(parts):
            return reduce(Linear.__mul__, map(linear, parts))
        case Power(base, exponent):
            return _power(linear(base).inverse() if exponent < 0 else linear(base), abs(exponent))
    raise UnsupportedError("a root in a recurrence is refused")


def _power(base: Linear, exponent: int) -> Linear:
    _require_degree(base.degree * exponent)
    if exponent < 2:
        return base if exponent else Linear({}, {_PLAIN: _ONE}, poles=base.poles)
    half = _power(base, exponent // 2)
    return half * half * base if exponent % 2 else half * half
