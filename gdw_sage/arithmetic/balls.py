"""Decimals and exact algebraic numbers from ball arithmetic."""

import math
from collections.abc import Sequence
from typing import TypeVar

from flint import acb, arb, fmpq_poly, fmpz

from gdw_sage.model.polynomial import Polynomial, rational_ring
from gdw_sage.model.radicals import real_roots
from gdw_sage.model.results import AlgebraicNumber, Digits

Ball = TypeVar("Ball", arb, acb)

_GUARD_DIGITS = 30


class Imprecise(Exception):
    """The balls are too wide to decide; try again with more precision."""


def rounded(ball: arb, digits: int) -> Digits:
    """Return a number rounded to `digits` places; below 0.001, to that many significant digits."""
    if ball.is_zero():
        return Digits("0." + "0" * digits)
    if ball < 0:
        return Digits("-" + rounded(-ball, digits).text)
    if not ball > 0 or ball.rel_accuracy_bits() < 100:
        raise Imprecise
    size = (ball.mid() * (1 + arb(2) ** -80)).log() / arb(10).log()  # 0.001 itself counts as above 0.001
    zeros = math.floor(-size.mid().fmpq())
    places = digits + (zeros if zeros >= 3 else 0)
    scaled = ball * fmpz(10) ** places
    whole = (scaled + 0.5).floor().unique_fmpz()
    if whole is None:
        if not scaled.rad() < arb(10) ** -_GUARD_DIGITS:
            raise Imprecise
        whole = (scaled.mid() + 0.75).floor().unique_fmpz()  # a tie, to thirty more digits: round up
    text = str(whole).rjust(places + 1, "0")
    return Digits(f"{text[:-places]}.{text[-places:]}")


def locate(ball: Ball, candidates: Sequence[Ball]) -> int:
    """Return which of these isolating balls holds a number that is known to lie in one of them."""
    touching = [i for i, candidate in enumerate(candidates) if candidate.overlaps(ball)]
    if len(touching) != 1:
        raise Imprecise
    return touching[0]


def image_polynomial(source: fmpq_poly, numerator: fmpq_poly, denominator: fmpq_poly) -> fmpq_poly:
    """Return the squarefree polynomial over Z of the values of a fraction at the roots of `source`."""
    ring = rational_ring(["x", "u"])
    source, numerator, denominator = (
        Polynomial.univariate("u", p.coeffs()).flint(ring) for p in (source, numerator, denominator)
    )
    resultant = source.resultant(ring.gen(0) * denominator - numerator, "u")
    dense = Polynomial.of("x", ((e[:1], c) for e, c in resultant.terms())).dense()
    monic = dense / dense.gcd(dense.derivative())
    return fmpq_poly((monic / monic.leading_coefficient()).numer())


def algebraic(ball: arb, minimal: fmpq_poly, digits: int) -> AlgebraicNumber:
    """Return the real root of an irreducible polynomial over Z that lies in the ball."""
    real = real_roots(minimal)
    return AlgebraicNumber(
        rounded(ball, digits).text, Polynomial.univariate("x", minimal.coeffs()), locate(ball, real)
    )
