"""From a singularity to the coefficients, term by term (Flajolet and Sedgewick, chapter VI).

With a = -j/2, N = n + r and the Bernoulli polynomials B_k,

    [t^N] s^j = γ^N Γ(N + a) / (Γ(a) Γ(N + 1))
              ~ γ^N n^(a-1)/Γ(a) exp Σ_{k≥1} (-1)^(k+1) (B_(k+1)(r + a) - B_(k+1)(r + 1)) / (k (k+1) n^k).

1/Γ(a) is rational for even j, and a rational over √π for odd j. Since π is transcendental, its powers
are kept apart: a coefficient is 0 only if each power of π has the factor 0.
"""

import functools
import math
from collections.abc import Iterator
from dataclasses import dataclass

from flint import fmpq, fmpq_poly

from gdw_sage.arithmetic.fields import Field, Scalar
from gdw_sage.arithmetic.puiseux import Series

Key = tuple[int, int]  # (e, k) stands for n^(e/2) π^(k/2)


@dataclass(frozen=True)
class Descending:
    """The sum of terms[e, k] n^(e/2) π^(k/2), up to O(n^(horizon/2)). The horizon may be -infinity."""

    terms: dict[Key, Scalar]
    horizon: float

    @property
    def top(self) -> float:
        return max((e for e, _ in self.terms), default=self.horizon)

    def levels(self) -> Iterator[tuple[int, dict[int, Scalar]]]:
        """Yield each e, the largest first, with the factor of each power of π."""
        grouped: dict[int, dict[int, Scalar]] = {}
        for (e, k), factor in sorted(self.terms.items(), key=lambda item: item[0], reverse=True):
            grouped.setdefault(e, {})[k] = factor
        return iter(grouped.items())

    def __sub__(self, other: "Descending") -> "Descending":
        horizon, terms = max(self.horizon, other.horizon), dict(self.terms)
        for key, factor in other.terms.items():
            _add(terms, key, -factor)
        return Descending({key: factor for key, factor in terms.items() if key[0] > horizon}, horizon)

    def __mul__(self, other: "Descending") -> "Descending":
        horizon = max(self.top + other.horizon, other.top + self.horizon)
        terms: dict[Key, Scalar] = {}
        for (e, k), a in self.terms.items():
            for (f, m), b in other.terms.items():
                if e + f > horizon:
                    _add(terms, (e + f, k + m), a * b)
        return Descending(terms, horizon)

    def over(self, other: "Descending", depth: int) -> "Descending":
        """Divide by a sum whose first term is one that is not 0, for at most `depth` half powers of n."""
        (top, pi), *lower = sorted(other.terms, reverse=True)
        horizon = max(self.horizon, self.top + other.horizon - top, self.top - depth if lower else -math.inf)
        rest, found, reciprocal = dict(self.terms), {}, 1 / other.terms[top, pi]
        while rest and (key := max(rest))[0] > horizon:
            e, k = key[0] - top, key[1] - pi
            found[e, k] = rest.pop(key) * reciprocal
            for f, m in lower:
                if e + f > horizon:
                    _add(rest, (e + f, k + m), -found[e, k] * other.terms[f, m])
        return Descending(found, horizon - top)

    def stretched(self, factor: int, field: Field) -> "Descending":
        """Return the sum with factor * n in place of n."""
        odd = any(e % 2 for e, _ in self.terms)
        root: Scalar = field.square_root(field.number(factor)) if odd and factor > 1 else 1
        scaled = {
            (e, k): c * fmpq(factor) ** (e // 2) * (root if e % 2 else 1) for (e, k), c in self.terms.items()
        }
        return Descending(scaled, self.horizon)


def _add(terms: dict[Key, Scalar], key: Key, value: Scalar) -> None:
    terms[key] = terms[key] + value if key in terms else value


def singular_powers(series: Series, ramified: bool) -> list[int]:
    """Return the known powers of s that are not analytic at s = 0. Odd ones need a branch point."""
    end = int(series.precision) if series else 0
    return [j for j in range(series.valuation, end) if (ramified if j % 2 else j < 0)]


def transfer(series: Series, ramified: bool, first: int, offset: int = 0) -> Descending:
    """Return [t^(n + offset)] of a series whose singular part starts at s^first, over γ^(n + offset)."""
    horizon = -math.inf if series.precision >= 0 and not ramified else -series.precision - 2
    terms: dict[Key, Scalar] = {}
    for j in singular_powers(series, ramified):
        if j >= first:
            count = -j // 2 if j % 2 == 0 else math.inf  # a pole gives a polynomial in n
            count = min(count, math.ceil((-j - 2 - horizon) / 2) if horizon > -math.inf else count)
            coefficient = series[j]
            for k, factor in enumerate(_coefficients(j, offset, int(count))):
                if factor:
                    _add(terms, (-j - 2 - 2 * k, -(j % 2)), coefficient * factor)
    return Descending(terms, horizon)


@functools.lru_cache(maxsize=1024)
def _coefficients(j: int, offset: int, count: int) -> list[fmpq]:
    """Return the factors of n^(a-1), n^(a-2), ... in [t^(n + offset)] (1 - t)^(j/2), but for 1/√π.

    >>> _coefficients(-1, 0, 3)  # the central binomial coefficients
    [1, -1/8, 1/128]
    """
    a = fmpq(-j, 2)
    derivative = []  # of the exponent, in 1/n
    for k in range(1, count):
        bernoulli = fmpq_poly.bernoulli_poly(k + 1)
        derivative.append((-1) ** (k + 1) * (bernoulli(offset + a) - bernoulli(offset + 1)) / (k + 1))
    found = [_reciprocal_gamma(a)]
    for k in range(1, count):
        found.append(sum((d * f for d, f in zip(derivative, reversed(found))), fmpq(0)) / k)
    return found


def _reciprocal_gamma(a: fmpq) -> fmpq:
    """Return 1/Γ(a) for a positive integer, and √π/Γ(a) for half an odd integer."""
    value, b = fmpq(1), fmpq(1, a.q)
    while b < a:
        value, b = value / b, b + 1
    while b > a:
        value, b = value * (b - 1), b - 1
    return value
