"""Find a linear relation with polynomial coefficients from its values modulo primes.

This module only proposes. A relation is returned when the caller's exact test accepts it, so
neither an unlucky prime nor an early stop can make a result wrong.
"""

import itertools
import operator
import random
from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

from flint import fmpq, fmpq_poly, fmpz_poly, nmod, nmod_mat, nmod_poly

from gdw_sage.arithmetic import pade
from gdw_sage.arithmetic.characteristic import coefficient_matrices
from gdw_sage.arithmetic.lifting import Residues
from gdw_sage.arithmetic.pade import Sample
from gdw_sage.arithmetic.polynomials import evaluate
from gdw_sage.arithmetic.quotient import gcd
from gdw_sage.errors import ComputationError
from gdw_sage.model.numbers import content, primes_below, rational
from gdw_sage.runtime.progress import track

T = TypeVar("T")
# Given a prime, yields distinct points, each with the relation's values there, scaled so that the last is 1.
Sampler = Callable[[int], Iterator[Sample]]

_PRIME_BOUND = 2**61  # a sum of 64 products then fits in two words, which FLINT reduces faster than three
_FAILURES = 8


def first_dependence(matrix: nmod_mat) -> list[nmod]:
    """Return the relation between the first column that depends on earlier ones and those; [] if none."""
    kernel, nullity = matrix.nullspace()
    vector = [kernel[i, 0] for i in range(matrix.ncols())] if nullity else []
    while vector and not vector[-1]:
        vector.pop()
    return vector


def column_sampler(
    columns: Sequence[Sequence[fmpq_poly | None]], denominators: Sequence[fmpq_poly] | None = None
) -> Sampler:
    """Return the sampler of the first relation among columns over Q[x], each over its denominator."""
    matrices, _ = coefficient_matrices(list(zip(*columns)))

    def sample(prime: int) -> Iterator[Sample]:
        first = random.Random(prime).randrange(prime // 2)
        below = [nmod_poly(d.numer(), prime) / d.denom() for d in denominators or []]
        for x, matrix in enumerate(_values([nmod_mat(matrix, prime) for matrix in matrices], first), first):
            vector = first_dependence(matrix)
            if below:
                vector = [value * d(x) for value, d in zip(vector, below)]
            yield x, normalised(vector)

    return sample


def normalised(vector: list[nmod]) -> list[nmod]:
    """Return the multiple of a vector whose last entry is 1."""
    unit = 1 / vector[-1] if vector else 1
    return [value * unit for value in vector]


def _values(coefficients: list[nmod_mat], first: int) -> Iterator[nmod_mat]:
    """Yield a polynomial's values at first, first + 1, ... Past its degree, differences need only sums."""
    differences: list[nmod_mat] = []  # the backward differences at the last point, of order 0, 1, ...
    for x in range(first, first + len(coefficients)):
        value = evaluate(coefficients, x)
        differences = list(itertools.accumulate(differences, operator.sub, initial=value))
        yield value
    differences.reverse()
    while True:
        differences = list(itertools.accumulate(differences))
        yield differences[-1]


def relation(sampler: Sampler, prove: Callable[[list[fmpz_poly]], T | None]) -> T:
    """Return `prove(polynomials)` for the relation over Z[x] that the sampler takes values of."""
    degrees: list[int] = []
    residues, failures = Residues.unknown(0), 0
    for prime in track(primes_below(_PRIME_BOUND), "reconstructing"):
        if failures > _FAILURES:
            break
        try:
            samples = sampler(prime)
            image = (
                pade.of_degrees(samples, prime, degrees)
                if degrees
                else pade.of_unknown_degrees(samples, prime)
            )
        except ZeroDivisionError:  # the prime divides a denominator
            failures += 1
            continue
        seen = [p.degree() for p in image]
        if _size(seen) > _size(degrees):
            degrees, residues = seen, Residues.unknown(len(image))
        elif seen != degrees:
            failures += 1
            continue
        residues = residues.joined(image, prime)
        if (candidate := residues.integer_multiple()) is not None:
            if (proved := prove(candidate)) is not None:
                return proved
            failures += 1
    raise ComputationError("no relation found modulo primes could be proved")


def _size(degrees: list[int]) -> tuple[int, ...]:
    """Order the shapes of relations so that an unlucky prime can only give a smaller one."""
    return (len(degrees), *reversed(degrees))


def primitive(polynomials: Sequence[fmpq_poly | fmpz_poly]) -> tuple[list[fmpz_poly], fmpq_poly]:
    """Return polynomials over Q as coprime ones over Z, the last with a positive lead; and their gcd."""
    rationals = [fmpq_poly(p) for p in polynomials]
    common = gcd(rationals[-1], rationals)
    coprime = [p / common for p in rationals]
    scale = rational(content(fmpq(p.numer().content(), p.denom()) for p in coprime))
    scale *= 1 if coprime[-1].leading_coefficient() > 0 else -1
    return [(p / scale).numer() for p in coprime], common


def integer_roots(polynomial: fmpq_poly | fmpz_poly) -> list[int]:
    """Return the integer roots of a nonzero polynomial over Q."""
    return [int(root) for root, _ in fmpq_poly(polynomial).numer().roots()]
