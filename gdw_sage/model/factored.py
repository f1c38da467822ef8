"""Sums such as p0(t) + p1(t) X + ..., written with factored coefficients as the paper does."""

import functools
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from gdw_sage.model.numbers import content, number_text, rational
from gdw_sage.model.polynomial import Polynomial, power_text, sum_text

# Factoring is for the eye. Past this many terms in all, only numbers and variables are pulled out.
_FACTORED_TERMS = 4_000


@dataclass(frozen=True)
class Summand:
    """The product of a number, of powers of polynomials, and of a symbol such as X^2 or a(n+1)."""

    number: int
    factors: tuple[tuple[Polynomial, int], ...]
    symbol: str

    def text(self, latex: bool = False) -> str:
        parts = []
        for factor, exponent in self.factors:
            if len(factor.terms) == 1:
                parts.append(power_text(repr(factor), exponent, latex))
            else:
                power = "" if exponent == 1 else f"^{{{exponent}}}" if latex else f"^{exponent}"
                parts.append(f"({sum_text(factor.monomials(latex))}){power}")
        parts += [self.symbol] if self.symbol else []
        if abs(self.number) != 1 or not parts:
            parts.insert(0, number_text(abs(self.number)))
        return ("-" if self.number < 0 else "") + (" " if latex else "*").join(parts)


def summands(coefficients: Sequence[Polynomial], symbols: Sequence[str]) -> list[Summand]:
    """Pair each nonzero integer polynomial, factored, with its symbol."""
    fully = sum(len(c.terms) for c in coefficients) <= _FACTORED_TERMS
    return [Summand(*_factors(c, fully), symbol) for c, symbol in zip(coefficients, symbols) if c]


@functools.lru_cache(maxsize=256)  # a formula is often set as text and as LaTeX in turn
def _factors(coefficient: Polynomial, fully: bool) -> tuple[int, tuple[tuple[Polynomial, int], ...]]:
    polynomial = coefficient.flint()  # over Q, for the reason given in arithmetic/factors.py
    if fully:
        number, factors = polynomial.factor()
    else:
        sign = 1 if polynomial.leading_coefficient() > 0 else -1
        monomial = polynomial.term_content() * rational(sign * content(c for _, c in coefficient.terms))
        number, factors = monomial.factor()
        if len(polynomial) > 1:
            factors.append((polynomial / monomial, 1))
    found = [(Polynomial.from_flint(factor), int(exponent)) for factor, exponent in factors]
    found.sort(key=lambda item: _place(item[0]))
    return int(number), tuple(found)


def _place(factor: Polynomial) -> tuple[Any, ...]:
    """Order factors: symbols, then t, then sums by their terms."""
    if len(factor.terms) == 1:
        return 0, factor.degree(), repr(factor)
    return 1, factor.terms


def factored_text(coefficients: Sequence[Polynomial], symbols: Sequence[str], latex: bool = False) -> str:
    """Return the sum of each coefficient times its symbol.

    >>> factored_text([Polynomial.parse("t^2"), Polynomial.parse("2 - 8*t^2")], ["", "X"])
    't^2 - 2*(2*t - 1)*(2*t + 1)*X'
    """
    return sum_text([summand.text(latex) for summand in summands(coefficients, symbols)])
