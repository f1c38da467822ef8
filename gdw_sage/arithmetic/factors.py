"""From a polynomial that the series satisfies to its eliminant and its irreducible factors.

Polynomials in several variables are factored over Q, which gives primitive integer factors too. Over Z,
python-flint sorts the factors through a C int, and overflows on a coefficient of ten digits.
"""

from flint import fmpq_mpoly, fmpz, fmpz_mpoly, fmpz_poly

from gdw_sage.model.polynomial import over_integers, rational_ring


def squarefree_factors(annihilator: fmpq_mpoly) -> list[fmpz_mpoly]:
    """Return coprime squarefree factors over Z, in X, t and the symbols; those without X are dropped."""
    return _with_x(annihilator.factor_squarefree()[1])


def irreducible_factors(squarefree: fmpz_mpoly) -> list[fmpz_mpoly]:
    """Return the irreducible factors of one of those."""
    if squarefree.degrees()[0] == 1 or _stays_irreducible(squarefree):
        return [squarefree]
    over_rationals = rational_ring(squarefree.context().names()).from_dict(squarefree.to_dict())
    return _with_x(over_rationals.factor()[1])


def _with_x(factors: list[tuple[fmpq_mpoly, int]]) -> list[fmpz_mpoly]:
    return [over_integers(f if f.leading_coefficient() > 0 else -f) for f, _ in factors if f.degrees()[0]]


def _stays_irreducible(polynomial: fmpz_mpoly) -> bool:
    """Look for integer values of t and the symbols that keep the degree and leave it irreducible.

    The polynomial has no factor free of X, so finding them proves it irreducible.
    """
    degree, names = polynomial.degrees()[0], polynomial.context().names()[1:]
    for first in (2, -3):
        coefficients = [fmpz(0)] * (degree + 1)
        for exponents, c in polynomial.subs({name: first + 5 * i for i, name in enumerate(names)}).terms():
            coefficients[exponents[0]] = c
        if coefficients[-1] and fmpz_poly(coefficients).factor()[1][0][0].degree() == degree:
            return True
    return False
