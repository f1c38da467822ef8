"""Terms as decimals, each with the exact number beside it where that is known."""

from flint import fmpq

from gdw_sage.analysis.asymptotics.terms import Coefficient, Growth, Indexing, Terms, is_one
from gdw_sage.arithmetic.balls import algebraic, rounded
from gdw_sage.arithmetic.roots import Root
from gdw_sage.model.numbers import exact
from gdw_sage.model.results import AlgebraicNumber, Digits, ExactConstant, Expansion, PiMultiple, Term


def bits_for(digits: int) -> int:
    """Return the precision to start from."""
    return 4 * digits + 200


def real_number(root: Root, digits: int) -> AlgebraicNumber:
    return algebraic(root.ball().real, root.minimal, digits)


def expansion_of(
    found: dict[int, Terms], period: int, stride: int, indexing: Indexing, digits: int
) -> Expansion:
    """Return the terms under the least period that tells them apart and is a multiple of the stride."""
    growths = {terms.growth: None for terms in found.values()}
    rates = {growth: _rate(growth, indexing.period, digits) for growth in growths}
    rows = {
        (residue - indexing.offset) // indexing.period: [
            (rates[terms.growth], exact(fmpq(c.halves, 2)), _constant(c, digits)) for c in terms.listed
        ]
        for residue, terms in found.items()
    }
    period, stride = period // indexing.period, stride // indexing.period
    printed = [repr(rows.get(residue)) for residue in range(period)]
    least = next(p for p in range(stride, period + 1, stride) if printed == printed[:p] * (period // p))
    return Expansion(least, tuple(Term(r, *row) for r in sorted(rows) if r < least for row in rows[r]))


def _rate(growth: Growth, power: int, digits: int) -> Digits:
    if is_one(growth):
        return real_number(Root.rational(fmpq(1)), digits)
    if growth.below is None:
        return real_number(growth.above.power(power), digits)
    return rounded(growth.ball() ** power, digits)


def _constant(coefficient: Coefficient, digits: int) -> Digits:
    decimal = rounded(coefficient.ball, digits)
    numbers = {k: real_number(root, 1) for k, root in coefficient.parts.items()}
    parts = tuple(PiMultiple(x.minimal_polynomial, x.root, exact(fmpq(k, 2))) for k, x in numbers.items())
    return ExactConstant(decimal.text, parts) if parts else decimal
