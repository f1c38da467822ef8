"""Which roots of K(z, u) are the small ones at z = γ: those that `down` smallest at large z go over into.

Until a small root first meets a large one they are simply the smallest. Past that point they are followed
along a path, each in a disc that Pellet's test shows to hold just one root during a whole step.
"""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from flint import acb, acb_poly, arb, fmpq_poly

from gdw_sage.arithmetic.balls import Imprecise, locate
from gdw_sage.arithmetic.number_field import Exact, NumberField
from gdw_sage.arithmetic.roots import Root, irreducibles, isolated, simple_roots
from gdw_sage.errors import UnsupportedError

Multiple = tuple[acb, int]  # a root and its multiplicity

_SLANT = (0.8, 0.618)  # the direction of a path from γ; any will do that hits no branch point
_MOST_STEPS = 50_000


class Meeting(NamedTuple):
    """A double root of which one half is small, and the direction of the large half from it just before."""

    root: acb
    direction: acb


class Parted(NamedTuple):
    """The roots at a point, each as often as its multiplicity."""

    small: list[acb]
    meeting: list[Meeting]
    large: list[acb]


class _Share(NamedTuple):
    """How many small roots go into one distinct root."""

    root: acb
    small: int
    direction: acb


def entangled() -> UnsupportedError:
    return UnsupportedError(
        "the roots of the kernel meet in a way that is not expanded; ask for the terms or the recurrence"
    )


def all_roots(kernel: Sequence[fmpq_poly], growth: Root, repeated: Sequence[Multiple]) -> list[Multiple]:
    """Return the roots at z = γ, given the multiple ones other than 0."""
    values = [acb(0) if growth.is_root_of(c) else acb_poly(c)(growth.ball()) for c in kernel]
    zeros = next(i for i, value in enumerate(values) if not value.is_zero())
    multiple = acb_poly.from_roots([root for root, times in repeated for _ in range(times)])
    simple = simple_roots(acb_poly(values[zeros:]) // multiple)
    return [*([(acb(0), zeros)] if zeros else []), *repeated, *((root, 1) for root in simple)]


def by_size(roots: Sequence[Multiple], down: int) -> Parted:
    """Part the roots at a point where a circle lies between the small and the large, or touches both."""
    ordered = sorted((root for root, times in roots for _ in range(times)), key=lambda r: abs(r).mid())
    if all(abs(a) < abs(b) for a in ordered[:down] for b in ordered[down:]):
        return Parted(ordered[:down], [], ordered[down:])
    edge = abs(ordered[down - 1]).union(abs(ordered[down]))
    small, large = [r for r in ordered if abs(r) < edge], [r for r in ordered if abs(r) > edge]
    meeting = [(root, times) for root, times in roots if abs(root).overlaps(edge)]
    if len(small) + len(meeting) != down or any(times != 2 for _, times in meeting):
        raise Imprecise
    return Parted(small, [Meeting(root, root) for root, _ in meeting], large)


class Branches:
    """The roots of a squarefree K, as functions of z."""

    def __init__(self, kernel: Sequence[fmpq_poly], down: int, discriminant: fmpq_poly) -> None:
        self.kernel, self.down, self._discriminant = kernel, down, discriminant
        self._repeated: dict[Root, list[tuple[Exact, int]]] = {}
        self._shares: dict[Root, list[_Share]] = {}

    @cached_property
    def critical(self) -> list[fmpq_poly]:
        """The minimal polynomials of the z at which roots meet or go to infinity."""
        return irreducibles(self._discriminant * self.kernel[-1])

    def roots(self, growth: Root) -> list[Multiple]:
        if growth not in self._repeated:
            self._repeated[growth] = self._multiple_factors(growth) if growth.minimal in self.critical else []
        factors = self._repeated[growth]
        repeated = [(root, times) for f, times in factors for root in simple_roots(f.field.balls(f))]
        return all_roots(self.kernel, growth, repeated)

    def _multiple_factors(self, growth: Root) -> list[tuple[Exact, int]]:
        """Return for each multiplicity from 2 on the factor with those roots, by gcds over Q(γ)."""
        field = NumberField(growth.degree)
        gamma = field.embed(growth)
        at_gamma = field.polynomial([field.evaluate(c % growth.minimal, gamma) for c in self.kernel])
        at_gamma = at_gamma.right_shift(at_gamma.valuation())
        found, multiplicity = [], 2
        rest = at_gamma.gcd(at_gamma.derivative())
        distinct = rest // rest.gcd(rest.derivative())
        while distinct.degree() > 0:
            rest //= distinct
            again = distinct.gcd(rest)
            found.append((distinct // again, multiplicity))
            distinct, multiplicity = again, multiplicity + 1
        return found

    def by_size(self, growth: Root) -> Parted:
        return by_size(self.roots(growth), self.down)

    def by_continuation(self, growth: Root, safe: arb) -> Parted:
        """Part the roots at any point, given that size parts them wherever |z| is over `safe`."""
        roots = self.roots(growth)
        if growth not in self._shares:
            self._shares[growth] = self._shared_out(growth, roots, safe)
        shares, parted = self._shares[growth], Parted([], [], [])
        for root, times in roots:
            _, small, direction = shares[locate(root, [share.root for share in shares])]
            if small in (0, times):
                (parted.small if small else parted.large).extend([root] * times)
            elif times == 2:
                parted.meeting.append(Meeting(root, direction))
            else:
                raise entangled()
        return parted

    def _shared_out(self, growth: Root, roots: list[Multiple], safe: arb) -> list[_Share]:
        """Follow the small roots along z = γ (1 + x slant) to near γ, and see into whose discs they come."""
        gamma, slant = growth.ball(), acb(*_SLANT)
        radii = _radii([root for root, _ in roots], len(self.kernel))
        others = [z for minimal in self.critical for z in isolated(minimal) if not z.overlaps(gamma)]
        near = arb(1) / 4
        while not (
            all(abs(z / gamma - 1) > 4 * near for z in others)
            and self._hold(gamma * acb(arb(1, near), arb(0, near)), roots, radii)
        ):
            near /= 2
            if near < gamma.rad() / abs(gamma) or near < arb(2) ** -_MOST_STEPS:
                raise Imprecise
        far = 2 * safe / abs(gamma)
        path = [(gamma * (1 + step)).mid() for step in (far * slant, near * slant, near)]
        small, large = self._followed(path)
        shares = []
        for (root, _), radius in zip(roots, radii):
            inside = [[u for u in side if abs(u - root) < radius] for side in (small, large)]
            shares.append(_Share(root, len(inside[0]), sum(inside[1], acb(0)) - sum(inside[0], acb(0))))
        if sum(share.small for share in shares) != self.down:  # one has gone to infinity
            raise entangled()
        return shares

    def _at(self, z: acb) -> acb_poly:
        return acb_poly([acb_poly(c)(z) for c in self.kernel])

    def _hold(self, z: acb, roots: Sequence[Multiple], radii: Sequence[arb]) -> bool:
        """Whether each disc has as many roots as its centre's multiplicity, for every z in a ball."""
        kernel = self._at(z)
        for (root, times), radius in zip(roots, radii):
            sizes = [abs(c) for c in kernel(acb_poly([root.mid(), radius])).coeffs()]
            if not sizes[times] > sum(sizes[:times] + sizes[times + 1 :]):
                return False
        return True

    def _followed(self, path: list[acb]) -> tuple[list[acb], list[acb]]:
        """Return the small and the large roots at the end of a polygon, at whose start size parts them."""
        z, ahead, step = path[0], path[1:], arb(1)
        small, _, large = by_size([(root, 1) for root in simple_roots(self._at(z))], self.down)
        for _ in range(_MOST_STEPS):
            if not ahead:
                return small, large
            arrives = not abs(ahead[0] - z) > step
            target = ahead[0] if arrives else (z + (ahead[0] - z).sgn() * step).mid()
            radii = _radii(small + large, len(self.kernel))
            if not self._hold(z.union(target), [(root, 1) for root in small], radii):
                step = abs(target - z).mid() / 2
                continue
            roots = simple_roots(self._at(target))
            stays = [any(abs(u - old) < radius for old, radius in zip(small, radii)) for u in roots]
            small, large = ([u for u, yes in zip(roots, stays) if yes == side] for side in (True, False))
            if len(small) != self.down:
                raise Imprecise
            z, ahead, step = target, ahead[arrives:], step * 3 / 2
        raise entangled()


def _radii(centres: Sequence[acb], degree: int) -> list[arb]:
    """Return radii so small, beside the distances between the roots, that Pellet's test can succeed."""
    gaps = (
        [abs(centre - other).lower() for other in centres if other is not centre] or [arb(1)]
        for centre in centres
    )
    return [(min(each) / (2 * degree)).mid() for each in gaps]
