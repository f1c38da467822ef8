"""The matrices of a machine's moves beyond its zone, and the kernels in their determinants.

A tail is the states whose band has no bound on one side. Its places 0, 1, ... count the levels outward from
the band's edge, and u marks them; so a lower tail is an upper one upside down. A part of a tail is a
largest set of its states that all lead to one another without leaving it.
"""

import functools
import math
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from typing import Any, cast

from flint import fmpq, fmpq_mpoly

from gdw_sage.algebra.kernel import Kernel
from gdw_sage.arithmetic import bareiss
from gdw_sage.arithmetic.base import Base, Scalar
from gdw_sage.arithmetic.graphs import components
from gdw_sage.errors import LimitError
from gdw_sage.machine import vertical
from gdw_sage.machine.parts import Band, Machine, Move
from gdw_sage.model import limits
from gdw_sage.model.polynomial import Exponents, Polynomial, rational_ring
from gdw_sage.model.weights import weight_in


def side(band: Band) -> int:
    """Return 1 for the band of the upper tail, -1 for that of the lower, and 0 in the zone."""
    return (band.high is None) - (band.low is None)


def place(band: Band, level: int) -> int:
    """Return how far into a tail a level lies."""
    return level - band.low if band.low is not None else (band.high or 0) - level


def base_of(machine: Machine) -> Base:
    """Return Q[z, symbols], where z = 1/t."""
    return Base(("_z", *machine.symbols))


def in_u(base: Base, polynomial: fmpq_mpoly) -> list[Scalar]:
    """Return the coefficients of u^0, u^1, ... in a polynomial in u and the base ring's variables."""
    columns: defaultdict[int, dict[Exponents, fmpq]] = defaultdict(dict)
    for exponents, c in polynomial.terms():
        columns[exponents[0]][exponents[1:]] = c
    return [base.from_terms(columns[i]) for i in range(max(columns, default=0) + 1)]


@dataclass(frozen=True)
class Factor:
    """A factor of a determinant, of which `down` roots are small.

    If some are not, it is a multiple of kernel(v), with v = sign * u^stride or, if `mirrored`, 1/v that.
    """

    polynomial: Polynomial
    down: int
    kernel: Kernel | None = None
    stride: int = 1
    sign: int = 1
    mirrored: bool = False


class Part:
    """A part of a tail. Its row F of series satisfies F B = R, where B is I - A with its columns cleared.

    The column of state j is multiplied by u^falls[j] z^lengths[j], which makes B a matrix of polynomials.
    """

    def __init__(self, machine: Machine, states: list[int]) -> None:
        self.machine, self.states, self.base = machine, states, base_of(machine)
        self.band = machine.states[states[0]].band
        self.side = side(self.band)
        self.moves: dict[int, list[Move]] = {
            j: [move for move in machine.entering[j] if machine.states[move.source].band == self.band]
            for j in states
        }  # those that reach each state from within the tail
        self.falls = {j: max([0, *(-self.side * m.rise for m in self.moves[j])]) for j in states}
        self.lengths = {j: max([0, *(m.length for m in self.moves[j])]) for j in states}
        self._ring = rational_ring(["_u", *self.base.names])

    @cached_property
    def _equations(self) -> list[bareiss.Row]:
        """The columns of B."""
        u, z = self._ring.gens()[:2]
        numbers, found = {state: i for i, state in enumerate(self.states)}, []
        for j, fall, length in ((j, self.falls[j], self.lengths[j]) for j in self.states):
            column = defaultdict(int, {numbers[j]: u**fall * z**length})
            for move in self.moves[j]:
                if move.source in numbers:
                    monomial = u ** (fall + self.side * move.rise) * z ** (length - move.length)
                    column[numbers[move.source]] -= weight_in(self._ring, move.weight) * monomial
            found.append({i: entry for i, entry in column.items() if entry})
        return found

    @cached_property
    def determinant(self) -> fmpq_mpoly:
        """That of B, up to sign."""
        if len(self.states) > limits.PART_STATES:
            raise _too_large(
                f"{len(self.states):,} states that lead to one another, over {limits.PART_STATES:,}"
            )
        try:
            found = bareiss.determinant(self._equations, self._ring.constant(1), limits.DETERMINANT_WORK)
        except bareiss.TooMuchWork:
            raise _too_large(
                f"a determinant of {len(self.states):,} states that is too long to expand"
            ) from None
        return cast(fmpq_mpoly, found)

    @cached_property
    def factors(self) -> dict[Factor, int]:
        """The factors of the determinant that have roots other than 0, with their powers."""
        falling = bool(vertical.pumps(self.machine, self.states, -self.side))
        return {_classified(self.base, f, falling): power for f, power in _factored(self.determinant)}

    @cached_property
    def inverse(self) -> tuple[Scalar, int, dict[int, dict[int, list[Scalar]]]]:
        """c, a and M such that F_i is the sum of M[i][j] R_j, over c u^a times the factors."""
        size, one = len(self.states), self._ring.constant(1)
        whole, rows = bareiss.solved([row | {size + j: one} for j, row in enumerate(self._equations)], one)
        factors = (factor.polynomial.flint(self._ring) ** power for factor, power in self.factors.items())
        *zeros, constant = in_u(self.base, whole / math.prod(factors, start=one))
        matrix = [
            {self.states[j - size]: in_u(self.base, cast(fmpq_mpoly, entry)) for j, entry in row.items()}
            for row in rows
        ]
        return constant, len(zeros), dict(zip(self.states, matrix))


def _too_large(cause: str) -> LimitError:
    return LimitError(
        f"the kernel of these walks is past the limits: it has {cause}; their terms can be counted"
    )


@functools.lru_cache(maxsize=8)
def parts(machine: Machine) -> list[Part]:
    """Return the parts of both tails, each before those that it leads to."""
    bands = [state.band for state in machine.states]
    groups = components(
        [i for i, band in enumerate(bands) if side(band)],
        lambda i: (move.target for move in machine.leaving[i] if bands[move.target] == bands[i]),
    )
    return [Part(machine, sorted(group)) for group in groups]


def _stride(polynomial: fmpq_mpoly) -> tuple[int, int, int]:
    """Return the least and the greatest power of u, and the gcd of the differences of its powers."""
    powers = {int(exponents[0]) for exponents in polynomial.monoms()}
    return min(powers), max(powers), math.gcd(*(power - min(powers) for power in powers))


def _respaced(polynomial: fmpq_mpoly, lowest: int, old: int, new: int) -> fmpq_mpoly:
    """Put u^(new i) for u^(lowest + old i)."""
    terms = {((e[0] - lowest) // old * new, *e[1:]): c for e, c in polynomial.terms()}
    return polynomial.context().from_dict(terms)


def _factored(determinant: fmpq_mpoly) -> list[tuple[fmpq_mpoly, int]]:
    """Factor a polynomial in u^g as such: its factors in u would have far more conjugates.

    But K(u) K(-u) is parted, so that another part with the kernel K shares its generators.
    """
    lowest, highest, stride = _stride(determinant)
    if not stride:
        return []
    if (highest - lowest) // stride > limits.KERNEL_DEGREE:
        raise _too_large(f"degree {(highest - lowest) // stride:,}, over {limits.KERNEL_DEGREE:,}")
    stride //= 2 if stride % 2 == 0 else 1
    factors = _respaced(determinant, lowest, stride, 1).factor()[1]
    return [(_respaced(f, 0, 1, stride), int(power)) for f, power in factors if f.degrees()[0]]


def _classified(base: Base, factor: fmpq_mpoly, falling: bool) -> Factor:
    """Count the small roots, and choose the kernel among the four that u -> -u and u -> 1/u give.

    As z grows, the roots tend to 0, to infinity, or to those of the leading coefficient in z. The last come
    from cycles of vertical moves, and count as small if those lead back to the zone.
    """
    leading = [int(e[0]) for e in factor.monoms() if e[1] == factor.degrees()[1]]
    down, (_, degree, stride) = max(leading) if falling else min(leading), _stride(factor)
    frozen = Polynomial.from_flint(factor)
    if down in (0, degree):
        return Factor(frozen, down)
    coefficients, choices = in_u(base, factor)[::stride], []
    for sign in (1, -1):
        signed = [c * sign**i for i, c in enumerate(coefficients)]
        for mirrored, listed, small in ((False, signed, down), (True, signed[::-1], degree - down)):
            exact = tuple(base.frozen(c / listed[-1].leading_coefficient()) for c in listed)
            choices.append(Factor(frozen, down, Kernel(base, exact, small // stride), stride, sign, mirrored))
    return min(choices, key=lambda choice: _simplicity(choice.kernel))


def _simplicity(kernel: Any) -> tuple[Any, ...]:
    """Order kernels so that the nearest to monic is first."""
    return (
        kernel.base.frozen(kernel.scale).degree(),
        len(kernel.scale),
        [c.terms for c in kernel.exact],
        kernel.down,
    )
