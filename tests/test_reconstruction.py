"""Relations recovered from their values modulo primes: each is planted, and must be found again."""

import itertools
import random

import pytest
from flint import fmpz_poly, nmod, nmod_poly

from gdw_sage.arithmetic import pade
from gdw_sage.arithmetic.dependence import normalised, relation
from gdw_sage.arithmetic.lifting import Residues
from gdw_sage.errors import ComputationError
from gdw_sage.model.numbers import primes_below

PRIME = 2**61 - 1
DEGREES = [[0, 0], [3, 5], [9, -1, 4, 7], [6] * 5, [40] * 9, [30, 2], [12, 11, 10, 9, 8, 0]]


def planted(degrees, bits, seed=0):
    """Return random polynomials with no common factor, the last with a positive lead. Degree -1 is 0."""
    source = random.Random(seed)
    found = [fmpz_poly([source.getrandbits(bits) + 1 for _ in range(d + 1)]) for d in degrees]
    found[0] = found[0] - found[0][0] - 1
    return found


def image(polynomials, prime):
    unit = 1 / nmod(polynomials[-1].leading_coefficient(), prime)
    return [nmod_poly(p, prime) * unit for p in polynomials]


def values(polynomials, prime):
    reduced = [nmod_poly(p, prime) for p in polynomials]
    return ((x, normalised([p(x) for p in reduced])) for x in itertools.count(1000))


@pytest.mark.parametrize("degrees", DEGREES, ids=str)
def test_fractions_are_recovered_whatever_degrees_are_expected(degrees):
    polynomials = planted(degrees, 50)
    expected = image(polynomials, PRIME)
    assert pade.of_unknown_degrees(values(polynomials, PRIME), PRIME) == expected
    for error in (0, 2, -1):
        guess = [max(d + error, 0) if error else d for d in degrees]
        assert pade.of_degrees(values(polynomials, PRIME), PRIME, guess) == expected


def test_a_shared_denominator_saves_points():
    samples = values(planted([40] * 9, 50), PRIME)
    pade.of_degrees(samples, PRIME, [40] * 9)
    assert next(samples)[0] - 1000 < 50  # one fraction alone needs 81


def test_fractions_that_are_multiples_of_one_another():
    above, below = planted([10, 12], 50)
    polynomials = [above * fmpz_poly([k, 1]) for k in range(6)] + [below]
    found = pade.of_degrees(values(polynomials, PRIME), PRIME, [11] * 6 + [12])
    assert found == image(polynomials, PRIME)


def test_the_modulus_need_be_little_longer_than_the_coefficients():
    polynomials, residues = planted([6, 7, 8], 1000), Residues.unknown(3)
    for prime in primes_below(PRIME):
        residues = residues.joined(image(polynomials, prime), prime)
        if (found := residues.integer_multiple()) is not None:
            break
    assert found == polynomials
    assert residues.modulus.bit_length() < 1400  # one fraction alone needs 2,000 bits


@pytest.mark.parametrize("unlucky", [0, 1, 2])
def test_a_prime_that_divides_the_lead_is_passed_over(unlucky):
    polynomials = planted([4, 4, 4], 200)
    polynomials[-1] += fmpz_poly([list(itertools.islice(primes_below(2**61), 3))[unlucky]]).left_shift(5)
    assert relation(lambda prime: values(polynomials, prime), lambda found: found) == polynomials


def test_nothing_is_returned_without_a_proof():
    with pytest.raises(ComputationError, match="could be proved"):
        relation(lambda prime: values(planted([2, 2], 10), prime), lambda _: None)
