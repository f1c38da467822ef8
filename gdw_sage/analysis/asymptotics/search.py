"""The dominant singularity of each residue.

The candidates w = z^p are tried from the largest modulus down, until every piece has been singular at
one. A piece with no negative terms has a singularity at a positive w on its circle of convergence
(Pringsheim), so for it the other candidates matter only on that circle. If it is singular at one of them
too, their quotient is a root of unity, of order q; the search starts again with the period p q.
"""

from fractions import Fraction

from flint import arb

from gdw_sage.analysis.asymptotics.source import Dominant, Singularity, Source
from gdw_sage.arithmetic.balls import Imprecise
from gdw_sage.arithmetic.fields import Field, decide, precisely
from gdw_sage.arithmetic.roots import Root, of_powers
from gdw_sage.arithmetic.transfer import singular_powers
from gdw_sage.errors import UnsupportedError
from gdw_sage.model import limits

_DEPTHS = (2, 24)  # how far the odd powers of s are tried at a branch point


class Stopped(Exception):
    """A branch point was reached that leaves some pieces regular. The roots cannot be told apart past it."""

    def __init__(self, found: Dominant, source: Source, ramified: set[int]) -> None:
        self.found, self.source, self.ramified = found, source, ramified


def dominant(source: Source, signed: bool, bits: int, first_only: bool = False) -> Dominant:
    """Return the singularity of every residue, or of those alone that have the largest growth."""
    while True:
        found = precisely(lambda: _Search(source, signed, bits).run(first_only), bits)  # noqa: B023
        if isinstance(found, Dominant):
            return found
        source = source.refined(found)


class _Search:
    def __init__(self, source: Source, signed: bool, bits: int) -> None:
        self.source, self.signed, self.bits, self.proved = source, signed, bits, True
        self.open, self.period = set(source.residues), source.period
        distinct = {tuple(of_powers(m, self.period).coeffs()): m for m in source.candidates() if m[0]}
        self.candidates = [w for m in distinct.values() for w in Root.all_of(of_powers(m, self.period))]
        self.candidates.sort(key=lambda w: w.modulus().mid(), reverse=True)

    def run(self, first_only: bool) -> Dominant | int:
        """Return the singularities, or a larger period to try."""
        found: dict[int, Singularity] = {}
        tried = [w for w in self.candidates if self.signed or w.positive]
        for w, following in zip(tried, [*tried[1:], None]):
            if w.positive and following and following.positive and not w.exceeds(following):
                raise Imprecise
            growth = w.root(self.period)
            firsts, ramified = self._singular(growth, self.open)
            if firsts and (turned := self._off_axis(w, set(firsts))) is not None:
                return self.period * _order(turned)
            found |= {r: Singularity(self.source, growth, first) for r, first in firsts.items()}
            self.open -= firsts.keys()
            if not self.open or (found and first_only):
                break
            if ramified and (w.positive or not self._positive_on_circle(w)):
                raise Stopped(Dominant(self.period, found, self.proved), self.source, self._branching(growth))
        return Dominant(self.period, found, self.proved)

    def _positive_on_circle(self, w: Root) -> bool:
        return any(other.positive and other.modulus().overlaps(w.modulus()) for other in self.candidates)

    def _off_axis(self, w: Root, residues: set[int]) -> Root | None:
        """Return a candidate on the circle of w, not positive, where one of these pieces is singular."""
        if not w.positive:
            return w
        for other in self.candidates:
            on_circle = not other.positive and other.modulus().overlaps(w.modulus())
            if on_circle and self._singular(other.root(self.period), residues)[0]:
                return other
        return None

    def _singular(self, growth: Root, residues: set[int]) -> tuple[dict[int, int], bool]:
        """Return the first singular power of s of those pieces that have one, and whether roots meet."""

        def task(field: Field) -> tuple[dict[int, int], bool]:
            firsts: dict[int, int] = {}
            for depth in _DEPTHS:
                local = self.source.local(growth, field, depth)
                for r in residues - firsts.keys():
                    piece = local.pieces[r]
                    powers = (
                        j for j in singular_powers(piece, local.ramified) if not field.is_zero(piece[j])
                    )
                    if (first := next(powers, None)) is not None:
                        firsts[r] = first
                if not local.ramified or len(firsts) == len(residues):
                    break
            return firsts, local.ramified

        decided = decide(task, self.bits)
        self.proved &= decided.proved
        return decided.answer

    def _branching(self, growth: Root) -> set[int]:
        """Return the residues that are seen to have a branch point here."""

        def task(field: Field) -> set[int]:
            pieces = self.source.local(growth, field, _DEPTHS[-1]).pieces
            return {
                r
                for r, piece in pieces.items()
                if any(j % 2 and not field.ball(piece[j]).contains(0) for j in singular_powers(piece, True))
            }

        return decide(task, self.bits, first=0).answer


def _order(w: Root) -> int:
    """Return the q > 1 for which w^q seems positive. The next search, with exact powers, confirms it."""
    angle = (-w.ball()).arg() if w.ball().real < 0 else w.ball().arg()
    turns = angle / (2 * arb.pi()) + (0.5 if w.ball().real < 0 else 0)
    guess = Fraction(float(turns)).limit_denominator(limits.ASYMPTOTICS_PERIOD)
    if not (turns * guess.denominator).contains_integer():
        raise UnsupportedError(
            "the terms oscillate with no period, so they have no asymptotic series by residue"
        )
    if guess.denominator == 1:
        raise Imprecise
    return guess.denominator
