"""Recover a vector of fractions over one denominator, modulo a prime, from its values at points.

Let V vanish at the points, and let F take the values of a fraction N/D there. Then D F = N modulo V.
One fraction needs deg N + deg D points. But in powers of 1/x,

    D F / V = a polynomial + N / V,

so each point past deg N makes one more coefficient vanish, in every fraction at once. Those are linear
conditions on D, and with many fractions few more than deg N points give enough of them.
"""

import itertools
import random
from collections.abc import Iterator, Sequence

from flint import nmod, nmod_mat, nmod_poly

Sample = tuple[int, list[nmod]]  # a point and the fractions' values there, of which the last is 1

_BLOCK = 32  # points that Lagrange's formula takes at once
_MIXTURES = 16  # more would save under a sixteenth of the points
_SPARE = 2  # conditions beyond those that determine a fraction
_FIRST_ATTEMPT = 8  # points
_LARGEST_SYSTEM = 2_500  # unknowns in the linear conditions, which take their square in memory


def of_unknown_degrees(
    samples: Iterator[Sample], prime: int, points: int = _FIRST_ATTEMPT
) -> list[nmod_poly]:
    """Return the numerators, which are coprime; the last is the denominator, and is monic.

    Raise ZeroDivisionError if the samples differ in length, as they may for an unlucky prime.
    """
    taken, source = _more([], samples, points), random.Random(prime)
    mixture = [source.randrange(prime) for _ in taken[0][1]]
    mixed: list[Sample] = []
    while True:
        mixed += [(x, [nmod(sum(a * b for a, b in zip(v, mixture)), prime)]) for x, v in taken[len(mixed) :]]
        (values,), vanishing = _interpolated(mixed, prime)
        if (fraction := _by_euclid(values, vanishing)) is not None:
            break
        taken = _more(taken, samples, _FIRST_ATTEMPT + len(taken) // 6)
    numerator, denominator = fraction
    interpolants, vanishing = _interpolated(taken[: max(len(numerator), len(denominator))], prime)
    return [f * denominator % vanishing for f in interpolants]


def of_degrees(samples: Iterator[Sample], prime: int, degrees: Sequence[int]) -> list[nmod_poly]:
    """Return the same from fewer samples, if the numerators have these degrees as expected."""
    above, below = max(degrees), degrees[-1]
    # For each point that they save, the conditions cost about `below`, and a sample its length squared.
    if below > min(len(degrees) ** 2, _LARGEST_SYSTEM):
        return of_unknown_degrees(samples, prime, above + below + 1 + _SPARE)
    mixtures = max(1, min(sum(degree >= 0 for degree in degrees) - 1, _MIXTURES))
    conditions = below // mixtures + _SPARE
    taken = _more([], samples, above + 1 + conditions)
    while len(taken[0][1]) == len(degrees):
        interpolants, vanishing = _interpolated(taken, prime)
        kernel, nullity = _conditions(_mixed(interpolants, mixtures), vanishing, above, below).nullspace()
        if nullity == 1 and kernel[below, 0]:
            denominator = nmod_poly([kernel[i, 0] / kernel[below, 0] for i in range(below + 1)], prime)
            return [f * denominator % vanishing for f in interpolants]
        if nullity <= 1 or len(taken) > above + below + _SPARE:
            break
        # The fractions are related over the polynomials, so some conditions repeat others.
        taken = _more(taken, samples, max(nullity, len(taken) - above))
    return of_unknown_degrees(itertools.chain(taken, samples), prime)


def _more(taken: list[Sample], samples: Iterator[Sample], count: int) -> list[Sample]:
    taken = [*taken, *itertools.islice(samples, count)]
    if not all(vector and len(vector) == len(taken[0][1]) for _, vector in taken):
        raise ZeroDivisionError("the samples differ in length")
    return taken


def _mixed(polynomials: list[nmod_poly], count: int) -> list[nmod_poly]:
    """Return random linear combinations."""
    prime = polynomials[0].modulus()
    source = random.Random(prime)
    return [
        sum((f * source.getrandbits(60) for f in polynomials), nmod_poly([], prime)) for _ in range(count)
    ]


def _conditions(interpolants: list[nmod_poly], vanishing: nmod_poly, above: int, below: int) -> nmod_mat:
    """Return the conditions on a D of degree `below` that each D F has degree at most `above` modulo V."""
    points = vanishing.degree()
    count = points - above - 1
    reciprocal = vanishing.reverse().inverse_series_trunc(count + below)
    rows = []
    for f in interpolants:
        series = f.reverse(points - 1).mul_low(reciprocal, count + below)  # F/V, from the power 1/x on
        coefficients = [series[i] for i in range(count + below)]
        rows += [coefficients[i : i + below + 1] for i in range(count)]
    return nmod_mat(rows, vanishing.modulus())


def _interpolated(samples: Sequence[Sample], prime: int) -> tuple[list[nmod_poly], nmod_poly]:
    """Return the polynomials that take these values, by Lagrange's formula, and V."""

    def combined(part: Sequence[Sample]) -> tuple[list[nmod_poly], nmod_poly]:
        """Return the sums of value / (V'(point) (x - point)), as numerators and their denominator."""
        if len(part) > _BLOCK:
            (first, left), (second, right) = (
                combined(part[: len(part) // 2]),
                combined(part[len(part) // 2 :]),
            )
            return [a * right + b * left for a, b in zip(first, second)], left * right
        product = _vanishing(part, prime)
        sums = [nmod_poly([], prime)] * len(part[0][1])
        for point, vector in part:
            basis = product // nmod_poly([-point, 1], prime) * (1 / slope(point))
            sums = [total + basis * value for total, value in zip(sums, vector)]
        return sums, product

    slope = _vanishing(samples, prime).derivative()
    return combined(samples)


def _vanishing(samples: Sequence[Sample], prime: int) -> nmod_poly:
    product = nmod_poly([1], prime)
    for point, _ in samples:
        product = product.left_shift(1) - product * point
    return product


def _by_euclid(values: nmod_poly, modulus: nmod_poly) -> tuple[nmod_poly, nmod_poly] | None:
    """Return the fraction equal to `values` modulo `modulus` with degrees to spare, if there is one."""
    previous, current, before, factor = modulus, values, modulus * 0, modulus**0
    while current:
        quotient, remainder = divmod(previous, current)
        if quotient.degree() > _SPARE:
            unit = 1 / factor.leading_coefficient()
            return current * unit, factor * unit
        previous, current, before, factor = current, remainder, factor, before - quotient * factor
    return None
