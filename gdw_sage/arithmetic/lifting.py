"""Recover polynomials over Z, up to a common factor, from their monic images modulo primes.

The images are those of the polynomials divided by one integer D, the last leading coefficient. Alone, a
residue N/D needs a modulus above N D. Lattice reduction finds D from several residues at once, and
then a modulus a little above the largest N is enough.
"""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from flint import fmpz, fmpz_mat, fmpz_poly, nmod_poly

_SPARE_BITS = 40  # a random residue passes for a small integer once in 2^39 times
_PROBES = 5  # residues in the lattice; k of them find D with a modulus of 1 + 1/k times their length


@dataclass(frozen=True)
class Residues:
    """Polynomials modulo a product of primes."""

    polynomials: Sequence[fmpz_poly]
    modulus: fmpz

    @classmethod
    def unknown(cls, count: int) -> "Residues":
        return cls([fmpz_poly()] * count, fmpz(1))

    def joined(self, image: Sequence[nmod_poly], prime: int) -> "Residues":
        """Take in the image modulo one more prime, by the Chinese remainder theorem."""
        inverse = pow(int(self.modulus), -1, prime)
        corrections = ((new - nmod_poly(old, prime)) * inverse for old, new in zip(self.polynomials, image))
        lifted = (fmpz_poly([int(c) for c in correction.coeffs()]) for correction in corrections)
        return Residues(
            [a + b * self.modulus for a, b in zip(self.polynomials, lifted)], self.modulus * prime
        )

    def integer_multiple(self) -> list[fmpz_poly] | None:
        """Return small polynomials proportional to these, if the modulus is large enough to tell."""
        modulus, small = self.modulus, self.modulus >> _SPARE_BITS
        denominator = self._guessed_denominator()
        for residue in self._from_the_top():
            denominator *= _denominator(residue * denominator % modulus, modulus, small)
            if not 0 < denominator < small:
                return None
        half = modulus // 2
        found = [
            fmpz_poly([(c * denominator + half) % modulus - half for c in p.coeffs()])
            for p in self.polynomials
        ]
        if max(p.height_bits() for p in found) > small.bit_length():
            return None
        content = math.gcd(*(int(p.content()) for p in found))
        return [p / content for p in found]

    def _from_the_top(self) -> Iterator[fmpz]:
        """Yield the nonzero coefficients, from the last leading one down: the higher tend to be shorter."""
        return (c for p in reversed(self.polynomials) for i in reversed(range(len(p))) if (c := p[i]))

    def _guessed_denominator(self) -> fmpz:
        """Return the D that makes the first residues smallest. The very first is 1."""
        probes = list(itertools.islice(self._from_the_top(), _PROBES + 1))
        multiples = [[self.modulus * (i == j) for j in range(len(probes))] for i in range(1, len(probes))]
        return abs(fmpz_mat([probes, *multiples]).lll()[0, 0]) or fmpz(1)


def _denominator(residue: fmpz, modulus: fmpz, small: fmpz) -> fmpz:
    """Return the b of a fraction a/b equal to the residue with |a b| small, or 0 if there is none."""
    if min(residue, modulus - residue) < small:
        return fmpz(1)
    previous, current, before, factor = modulus, residue, fmpz(0), fmpz(1)
    while current * abs(factor) >= small:
        quotient, remainder = divmod(previous, current)
        previous, current, before, factor = current, remainder, factor, before - quotient * factor
    return abs(factor) if current else fmpz(0)
