"""Find a linear relation with polynomial coefficients from its values modulo primes.

This module only proposes. A relation is returned when the caller's exact test accepts it, so
neither an unlucky prime nor an early stop can make a result wrong.
"""

import itertools
import random
from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeVar

from flint import fmpq, fmpq_poly, fmpz, fmpz_poly, nmod_mat, nmod_poly

from gdw_sage.arithmetic.characteristic import coefficient_matrices
from gdw_sage.arithmetic.polynomials import evaluate
from gdw_sage.arithmetic.quotient import gcd
from gdw_sage.errors import ComputationError
from gdw_sage.model.numbers import content, primes_below, rational
from gdw_sage.runtime.progress import track

T = TypeVar("T")
# Given a prime, yields distinct points, each with the relation's values there, scaled so that the last is 1.
Sampler = Callable[[int], Iterator[tuple[int, list[Any]]]]

_SPARE_BITS = 40
_FAILURES = 8


def first_dependence(matrix: Any) -> list[Any]:
    """Return the relation between the first column that depends on earlier ones and those; [] if none."""
    kernel, nullity = matrix.nullspace()
    vector = [kernel[i, 0] for i in range(matrix.ncols())] if nullity else []
    while vector and not vector[-1]:
        vector.pop()
    return vector


def column_sampler(columns: Sequence[Sequence[Any]], denominators: Sequence[Any] | None = None) -> Sampler:
    """Return the sampler of the first relation among columns over Q[x], each over its denominator."""
    matrices, _ = coefficient_matrices(list(zip(*columns)))

    def sample(prime: int) -> Iterator[tuple[int, list[Any]]]:
        reduced = [nmod_mat(matrix, prime) for matrix in matrices]
        below = [nmod_poly(d.numer(), prime) / d.denom() for d in denominators or []]
        for x in itertools.count(random.Random(prime).randrange(prime // 2)):
            vector = first_dependence(evaluate(reduced, x))
            if below:
                vector = [value * d(x) for value, d in zip(vector, below)]
            yield x, [value / vector[-1] for value in vector]

    return sample


def relation(sampler: Sampler, prove: Callable[[list[Any]], T | None]) -> T:
    """Return `prove(polynomials)` for the relation over Z[x] that the sampler takes values of."""
    shape: tuple[int, ...] = ()
    combined, modulus, failures = fmpz_poly(), fmpz(1), 0
    for prime in track(primes_below(2**62), "reconstructing"):
        if failures > _FAILURES:
            break
        try:
            image = _image(sampler(prime), prime)
        except ZeroDivisionError:  # the prime divides a denominator
            failures += 1
            continue
        seen = (len(image), *(len(p) for p in reversed(image)))
        if seen > shape:  # an unlucky prime can only lower the order or a degree
            shape, combined, modulus = seen, fmpz_poly(), fmpz(1)
        elif seen < shape:
            failures += 1
            continue
        flat = nmod_poly([c for p in image for c in p.coeffs()], prime)
        correction = (flat - nmod_poly(combined, prime)) * pow(int(modulus), -1, prime)
        combined += fmpz_poly([int(c) for c in correction.coeffs()]) * modulus
        modulus *= prime
        if (numbers := _integer_multiple(combined.coeffs(), modulus)) is not None:
            source = iter(numbers)
            candidate = [fmpz_poly(list(itertools.islice(source, len(p)))) for p in image]
            if (proved := prove(candidate)) is not None:
                return proved
            failures += 1
    raise ComputationError("no relation found modulo primes could be proved")


def _image(samples: Iterator[tuple[int, list[Any]]], prime: int) -> list[Any]:
    """Return the relation modulo a prime, as coprime polynomials of which the last is monic."""
    source = random.Random(prime)
    x = nmod_poly([0, 1], prime)
    points: list[tuple[int, list[Any]]] = []
    products = [nmod_poly([1], prime)]  # products[i] vanishes at the first i points
    mixture: list[int] = []
    mixed, attempt = nmod_poly([], prime), 8
    for point, vector in samples:
        mixture = mixture or [source.randrange(prime) for _ in vector]
        if not vector or len(vector) != len(mixture):
            raise ZeroDivisionError
        value = sum(a * b for a, b in zip(vector, mixture))
        mixed += products[-1] * ((value - mixed(point)) / products[-1](point))
        products.append(products[-1] * (x - point))
        points.append((point, vector))
        if len(points) == attempt:
            if (fraction := _rational_function(mixed, products[-1])) is not None:
                break
            attempt += 8 + attempt // 10
    assert fraction is not None  # the samples never end
    numerator, denominator = fraction
    image = [nmod_poly([], prime)] * len(mixture)
    for (point, vector), product in zip(points[: max(len(numerator), len(denominator))], products):
        scale, weight = denominator(point), 1 / product(point)
        image = [p + product * ((value * scale - p(point)) * weight) for p, value in zip(image, vector)]
    return image


def _rational_function(values: Any, modulus: Any) -> tuple[Any, Any] | None:
    """Return the fraction equal to `values` modulo `modulus` with degrees to spare, if there is one."""
    previous, current, before, factor = modulus, values, modulus * 0, modulus**0
    while current:
        quotient, remainder = divmod(previous, current)
        if quotient.degree() > 2:
            unit = 1 / factor.leading_coefficient()
            return current * unit, factor * unit
        previous, current, before, factor = current, remainder, factor, before - quotient * factor
    return None


def _integer_multiple(residues: list[Any], modulus: Any) -> list[Any] | None:
    """Return small integers proportional to these residues, if the modulus is large enough to tell."""
    small, half = modulus >> _SPARE_BITS, modulus // 2
    denominator = fmpz(1)
    for residue in residues:
        previous, current, before, factor = modulus, residue * denominator % modulus, fmpz(0), fmpz(1)
        if min(current, modulus - current) * denominator < small:
            continue
        while current * abs(factor) * denominator >= small:
            quotient = previous // current
            previous, current = current, previous - quotient * current
            before, factor = factor, before - quotient * factor
        if not current:
            return None
        denominator *= abs(factor)
    return [(residue * denominator + half) % modulus - half for residue in residues]


def primitive(polynomials: Sequence[Any]) -> tuple[list[Any], Any]:
    """Return polynomials over Q as coprime ones over Z, the last with a positive lead; and their gcd."""
    rationals = [fmpq_poly(p) for p in polynomials]
    common = gcd(rationals[-1], rationals)
    coprime = [p / common for p in rationals]
    scale = rational(content(fmpq(p.numer().content(), p.denom()) for p in coprime))
    scale *= 1 if coprime[-1].leading_coefficient() > 0 else -1
    return [(p / scale).numer() for p in coprime], common


def integer_roots(polynomial: Any) -> list[int]:
    """Return the integer roots of a nonzero polynomial over Q."""
    return [int(root) for root, _ in fmpq_poly(polynomial).numer().roots()]
