"""Decimals and exact algebraic numbers from ball arithmetic."""

from collections.abc import Sequence
from typing import Any

from flint import arb, fmpz

from gdw_sage.model.polynomial import Polynomial, rational_ring
from gdw_sage.model.results import AlgebraicNumber, Digits

_GUARD_DIGITS = 30


class Imprecise(Exception):
    """The balls are too wide to decide; try again with more precision."""


def rounded(ball: Any, digits: int) -> Digits:
    """Return a positive number rounded to `digits` places; below 0.001, to that many significant digits."""
    if not ball > 0 or ball.rel_accuracy_bits() < 100:
        raise Imprecise
    zeros = int((-(ball.mid() * (1 + arb(2) ** -80)).log() / arb(10).log()).mid().floor().unique_fmpz())
    places = digits + (zeros if zeros >= 3 else 0)
    scaled = ball * fmpz(10) ** places
    whole = (scaled + 0.5).floor().unique_fmpz()
    if whole is None:
        if not scaled.rad() < arb(10) ** -_GUARD_DIGITS:
            raise Imprecise
        whole = (scaled.mid() + 0.75).floor().unique_fmpz()  # a tie, to thirty more digits: round up
    text = str(whole).rjust(places + 1, "0")
    return Digits(f"{text[:-places]}.{text[-places:]}")


def locate(ball: Any, candidates: Sequence[Any]) -> int:
    """Return which of these isolating balls holds a number that is known to lie in one of them."""
    touching = [i for i, candidate in enumerate(candidates) if candidate.overlaps(ball)]
    if len(touching) != 1:
        raise Imprecise
    return touching[0]


def image_polynomial(source: Any, numerator: Any, denominator: Any) -> Any:
    """Return the squarefree polynomial over Z of the values of a fraction at the roots of `source`."""
    ring = rational_ring(["x", "u"])
    source, numerator, denominator = (
        Polynomial.univariate("u", p.coeffs()).flint(ring) for p in (source, numerator, denominator)
    )
    resultant = source.resultant(ring.gen(0) * denominator - numerator, "u")
    dense = Polynomial.of("x", ((e[:1], c) for e, c in resultant.terms())).dense()
    monic = dense / dense.gcd(dense.derivative())
    return (monic / monic.leading_coefficient()).numer()


def algebraic(ball: Any, minimal: Any, digits: int) -> AlgebraicNumber:
    """Return the real root of an irreducible polynomial over Z that lies in the ball."""
    real = sorted(
        (root.real for root, _ in minimal.complex_roots() if root.imag.is_zero()), key=lambda x: x.mid()
    )
    return AlgebraicNumber(
        rounded(ball, digits).text, Polynomial.univariate("x", minimal.coeffs()), locate(ball, real)
    )
