"""The dominant singularity of each residue, and whether a sum diverges.

The candidates w = z^p are tried from the largest modulus down, until every piece has been singular at
one. A piece with no negative terms has a singularity at a positive w on its circle of convergence
(Pringsheim), so for it the other candidates matter only on that circle. If one of them may be singular
too, their quotient is a root of unity, of order q; the search starts again with the period p q.
"""

from fractions import Fraction
from typing import NamedTuple

from flint import arb, fmpq

from gdw_sage.analysis.asymptotics.source import Dominant, Singularity, Source
from gdw_sage.arithmetic.balls import Imprecise
from gdw_sage.arithmetic.fields import Field, Scalar, decide, precisely
from gdw_sage.arithmetic.roots import Root, descending, of_powers
from gdw_sage.arithmetic.transfer import singular_powers
from gdw_sage.errors import LimitError, UnsupportedError
from gdw_sage.model import limits

# With no negative terms, a piece has at its radius a pole or a term in s^1 (docs/asymptotics.md).
_DEPTH = 2
_SIGNED_DEPTH = 24  # with terms of both signs no bound is known, and the odd powers are tried this far


class Ceiling(NamedTuple):
    """No growth is over this one, and at this one no singular power of s is below `first`."""

    growth: Root
    first: int


def dominant(source: Source, signed: bool, bits: int, ceiling: Ceiling | None = None) -> Dominant:
    """Return the singularity of every residue."""
    while True:
        found = precisely(lambda: _Search(source, signed, bits, ceiling).run(), bits)  # noqa: B023
        if isinstance(found, Dominant):
            return found
        if found > limits.ASYMPTOTICS_PERIOD:
            raise LimitError(
                f"the asymptotic series has a period of {found:,} or more, over the limit of "
                f"{limits.ASYMPTOTICS_PERIOD:,}"
            )
        source = source.refined(found)


def diverges(source: Source, signed: bool, t: fmpq, bits: int) -> bool:
    """Whether t is past the radius, or at it with terms that are not summable."""
    return precisely(lambda: _Search(source, signed, bits, None).diverges(t), bits)


class _Search:
    def __init__(self, source: Source, signed: bool, bits: int, ceiling: Ceiling | None) -> None:
        self.source, self.signed, self.bits, self.proved = source, signed, bits, True
        self.period, self.ceiling = source.period, ceiling
        powers = [of_powers(minimal, self.period) for minimal in source.candidates]
        self.candidates = descending(powers)
        self.tried = self.candidates if signed else descending(powers, positive=True)
        if ceiling is not None:
            self.tried = [w for w in self.tried if not w.modulus() > ceiling.growth.modulus() ** self.period]

    def run(self) -> Dominant | int:
        """Return the singularities, or a larger period to try."""
        found: dict[int, Singularity] = {}
        for w in self.tried:
            if not (left := set(self.source.residues) - found.keys()):
                break
            growth = w.root(self.period)
            firsts, _ = self._singular(growth, left)
            if firsts and (order := self._turns(w, set(firsts))) > 1:
                return self.period * order
            found |= {r: Singularity(self.source, growth, first) for r, first in firsts.items()}
        return Dominant(self.period, found, self.proved)

    def diverges(self, t: fmpq) -> bool:
        """At the radius a power s^j has terms like n^(-j/2 - 1); off the axis they alternate."""
        for w in self.tried:
            if (side := w.beside(t**-self.period)) < 0:
                continue
            firsts, _ = self._singular(w.root(self.period), set(self.source.residues))
            if firsts and (side or min(firsts.values()) < (0 if w.positive else -1)):
                return True
        return False

    def _turns(self, w: Root, residues: set[int]) -> int:
        """Return by how much the period must grow before these pieces have only w on its circle."""
        for other in self.candidates if w.positive else [w]:
            if not other.modulus().overlaps(w.modulus()) or (w.positive and other.equals(w)):
                continue
            order = _order(other)
            firsts, ramified = self._singular(other.root(self.period), residues, odd=order is None)
            if order is not None and (firsts or ramified):
                return order
            if firsts and self.signed and not other.positive:
                raise UnsupportedError(
                    "the terms oscillate with no period, so they have no asymptotic series by residue"
                )
            if firsts:  # so the two moduli differ, by less than the balls show
                raise Imprecise
        return 1

    def _singular(self, growth: Root, residues: set[int], odd: bool = True) -> tuple[dict[int, int], bool]:
        """Return the first singular power of s of those pieces that have one, and whether roots meet.

        Without `odd` the second alone is wanted where roots meet.
        """

        def task(field: Field) -> tuple[dict[int, int], bool]:
            firsts: dict[int, int] = {}
            for depth in (_DEPTH, _SIGNED_DEPTH) if self.signed else (_DEPTH,):
                local = self.source.local(growth, field, depth)
                if local.ramified and not odd:
                    break
                for r in residues - firsts.keys():
                    piece = local.pieces[r]
                    for j in singular_powers(piece, local.ramified):
                        if j < depth and not self._vanishes(piece[j], j, growth, field):
                            firsts[r] = j
                            break
                if not local.ramified or len(firsts) == len(residues):
                    break
            return firsts, local.ramified

        (firsts, ramified), proved = decide(task, self.bits)
        self.proved &= proved and not (self.signed and odd and ramified and len(firsts) < len(residues))
        return firsts, ramified

    def _vanishes(self, coefficient: Scalar, power: int, growth: Root, field: Field) -> bool:
        if self.ceiling and power < self.ceiling.first and growth.equals(self.ceiling.growth):
            return True
        doubtful = not field.exact and power < 0 and coefficient.contains(0) and not coefficient.is_zero()
        return (doubtful and power < self.source.lowest(growth)) or field.is_zero(coefficient)


def _order(w: Root) -> int | None:
    """Return a q > 1 for which w^q seems positive. The next search, with exact powers, confirms it."""
    left = w.ball().real < 0
    turns = (-w.ball() if left else w.ball()).arg() / (2 * arb.pi()) + (0.5 if left else 0)
    order = Fraction(float(turns)).limit_denominator(limits.ASYMPTOTICS_PERIOD).denominator
    return order if order > 1 and (turns * order).contains_integer() else None
