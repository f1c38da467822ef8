"""Hold an equation or a recurrence against directly counted terms.

The terms are counted modulo a random prime of 62 bits, with random values for the symbols. A true
statement passes for every choice. Each check goes deep enough that every coefficient takes part.
"""

import math
import random
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from flint import nmod_poly

from gdw_sage.counting.terms import counted_numbers, counted_residues
from gdw_sage.errors import CheckError
from gdw_sage.machine import machine_of
from gdw_sage.model.numbers import Number, primes_below
from gdw_sage.model.polynomial import Polynomial
from gdw_sage.model.problem import Lattice, Problem
from gdw_sage.model.results import DifferentialEquation, Equation, Recurrence, Relation
from gdw_sage.model.statistics import Statistic

_FEW_TERMS = 6  # among which most series start
_LONGEST_PATH = 500  # the most states of a machine that lengthen a check


def lengths(problem: Problem, count: int, by_period: bool) -> range:
    """Return the lengths of the walks that the first terms count."""
    first, stride = (problem.residue, problem.period) if by_period else (0, 1)
    return range(first, first + stride * (count - 1) + 1, stride)


def first_terms(problem: Problem, statistic: Statistic, count: int, by_period: bool) -> list[Number]:
    """Return the first terms, counted exactly."""
    wanted = lengths(problem, count, by_period)
    terms = counted_numbers(problem, statistic, max(wanted.stop, 0))
    return [terms[n] for n in wanted]


@dataclass(frozen=True)
class Witness:
    """The generating function of a problem modulo a prime."""

    problem: Problem
    statistic: Statistic
    prime: int
    values: dict[str, int]
    by_period: bool = False

    @classmethod
    def draw(cls, problem: Problem, statistic: Statistic, by_period: bool = False) -> "Witness":
        source = random.SystemRandom()
        prime = next(primes_below(source.randrange(2**61, 2**62)))
        values = {name: source.randrange(prime) for name in problem.symbols}
        return cls(problem, statistic, prime, values, by_period)

    @property
    def margin(self) -> int:
        """A number of terms by which the first walks have appeared, with room to spare."""
        plain = self.problem.one_state(self.statistic)
        length = self._machine_margin() if plain is None else self._plain_margin(plain.lattice)
        return 12 + (18 + length) // self.problem.period if self.by_period else 30 + length

    @staticmethod
    def _plain_margin(lattice: Lattice) -> int:
        if lattice.empty:
            return 0
        span = lattice.steps.span if lattice.top is None else min(lattice.steps.span, 2 * lattice.top)
        climb = 0 if lattice.end is None else lattice.start + lattice.end
        return climb + 2 * (span if lattice.steps.two_sided else 0)

    def _machine_margin(self) -> int:
        """Allow for a visit to every state, and to the farthest band and back."""
        machine = machine_of(self.problem, self.statistic)
        if not machine.moves:
            return 0
        bands = {state.band for state in machine.states if not state.band.holds(machine.start)}
        distances = (min(abs(edge - machine.start) for edge in band if edge is not None) for band in bands)
        climb = 2 * max(distances, default=0)
        climb += 0 if machine.end is None else abs(machine.end - machine.start)
        rises = [move.rise for move in machine.moves]
        steps = climb + 2 * (max(rises) - min(rises)) + min(len(machine.states), _LONGEST_PATH)
        return steps * max(move.length for move in machine.moves)

    def series(self, count: int) -> nmod_poly:
        wanted = lengths(self.problem, count, self.by_period)
        residues = counted_residues(
            self.problem, self.statistic, max(wanted.stop, 0), self.prime, self.values
        )
        return nmod_poly([residues[n] for n in wanted], self.prime)

    def reduced(self, coefficient: Polynomial) -> nmod_poly:
        return nmod_poly(coefficient.residues(self.prime, self.values), self.prime)

    def coefficients(self, relation: Relation) -> list[nmod_poly]:
        return [self.reduced(c) for c in relation.coefficients]

    def residual(
        self, equation: Equation, series: nmod_poly, count: int, derivative: bool = False
    ) -> nmod_poly:
        """Return the left side of the equation, or its derivative in X, at the series, to `count` terms."""
        coefficients = self.coefficients(equation)
        if derivative:
            coefficients = [c * j for j, c in enumerate(coefficients)][1:]
        total, gap = nmod_poly([], self.prime), 0
        for j in reversed(range(len(coefficients))):  # Horner's rule, leaping over zero coefficients
            gap += 1
            if coefficients[j] or not j:
                total = total.mul_low(series.pow_trunc(gap, count), count) + coefficients[j].truncate(count)
                gap = 0
        return total


def _valuation(series: nmod_poly) -> int | None:
    return next((i for i, c in enumerate(series.coeffs()) if c), None)


def _require_zero(residual: nmod_poly, relation: Relation) -> None:
    if (order := _valuation(residual)) is not None:
        raise CheckError(f"the {relation.kind} disagrees with direct counting at t^{order}")


def _first_power(witness: Witness, equation: Equation) -> int:
    """Return the power of t at which the series starts, if it satisfies the equation; 0 if it is late."""
    if witness.reduced(equation.coefficients[0])[0]:  # a series that starts later fails at t^0
        return 0
    first = witness.series(_FEW_TERMS)
    if not first:  # the deep check may be long, so try a shallow one before it
        first = witness.series(witness.margin)
        _require_zero(witness.residual(equation, first, witness.margin), equation)
    return _valuation(first) or 0


def check_equation(
    problem: Problem, statistic: Statistic, equation: Equation, by_period: bool = False
) -> int:
    """Raise CheckError unless the equation holds; return the number of terms used.

    If the series starts at t^v, a wrong coefficient of t^i X^j shows at t^(i + v j).
    """
    witness = Witness.draw(problem, statistic, by_period)
    valuation = _first_power(witness, equation)
    reach = max(c.degree() + valuation * j for j, c in enumerate(equation.coefficients))
    count = 2 * reach + witness.margin
    _require_zero(witness.residual(equation, witness.series(count), count), equation)
    return count


def vanishing_factor(problem: Problem, statistic: Statistic, factors: Sequence[Equation]) -> Equation:
    """Return the one of these distinct irreducible factors that the generating function satisfies.

    Their product is known to vanish, so ruling out all the others is a proof.
    """
    count = 0
    while len(factors) > 1:
        witness = Witness.draw(problem, statistic)
        count = max(2 * count, witness.margin)
        series = witness.series(count)
        factors = [factor for factor in factors if not witness.residual(factor, series, count)]
    if not factors:
        raise CheckError("no factor of the eliminant agrees with direct counting")
    return factors[0]


def branch_length(problem: Problem, statistic: Statistic, equation: Equation, by_period: bool = False) -> int:
    """Return how many terms single out the series among the power series roots of a squarefree equation.

    By Hensel's lemma, one more than the order at which the derivative in X stops vanishing.
    """
    witness, count = Witness.draw(problem, statistic, by_period), 8
    while (order := _valuation(witness.residual(equation, witness.series(count), count, True))) is None:
        count *= 2
    return order + 1


def check_differential_equation(
    problem: Problem, statistic: Statistic, equation: DifferentialEquation, by_period: bool = False
) -> int:
    """Raise CheckError unless the differential equation holds; return the number of terms used."""
    witness = Witness.draw(problem, statistic, by_period)
    count = 2 * (equation.degree + equation.order) + witness.margin
    derivative = witness.series(count + equation.order)
    total = nmod_poly([], witness.prime)
    for coefficient in witness.coefficients(equation):
        total += coefficient.mul_low(derivative, count)
        derivative = derivative.derivative()
    _require_zero(total, equation)
    return count


def failures(coefficients: Sequence[Any], terms: Any, indices: Iterable[int]) -> list[int]:
    """Return the n at which the sum of coefficients[i](n) * terms[n + i] is not zero."""
    used = [(i, c) for i, c in enumerate(coefficients) if c]
    return [n for n in indices if sum(c(n) * terms[n + i] for i, c in used) != 0]


def check_recurrence(
    problem: Problem, statistic: Statistic, recurrence: Recurrence, by_period: bool = False
) -> int:
    """Raise CheckError unless the recurrence and its initial terms hold; return the number of terms used."""
    known = recurrence.start + recurrence.order
    if len(recurrence.initial) != known or list(recurrence.initial) != first_terms(
        problem, statistic, known, by_period
    ):
        raise CheckError("the initial terms of the recurrence disagree with direct counting")
    witness = Witness.draw(problem, statistic, by_period)
    stride = 1 if by_period else math.gcd(problem.period, recurrence.order)
    last = recurrence.start + stride * (recurrence.degree + 2) + recurrence.order + witness.margin
    terms = witness.series(last + recurrence.order)
    if wrong := failures(witness.coefficients(recurrence), terms, range(recurrence.start, last)):
        raise CheckError(f"the recurrence disagrees with direct counting at n = {wrong[0]}")
    return last + recurrence.order
