"""Sums of powers of a statistic, length by length, by carrying every lower power along."""

import math
import operator
from collections.abc import Callable, Iterator, Mapping
from typing import cast

from flint import fmpq, fmpq_poly, fmpz, fmpz_poly, nmod, nmod_poly

from gdw_sage.counting.rows import Cell, ListRow, Sums
from gdw_sage.counting.sweep import Sweep, window
from gdw_sage.counting.work import require_countable
from gdw_sage.machine import machine_of
from gdw_sage.machine.parts import Machine
from gdw_sage.model.numbers import Number, exact, rational
from gdw_sage.model.polynomial import Polynomial, rational_ring
from gdw_sage.model.problem import Problem
from gdw_sage.model.statistics import Statistic
from gdw_sage.model.weights import Weight, weight_in, weight_residue
from gdw_sage.runtime.progress import track

Counter = Callable[[Machine, int, int], Iterator[list[Cell]]]  # from a machine, a power and a count


def whole_scale(machine: Machine) -> int | None:
    """Return s that makes every weight * s^length whole; None if a vertical move has a fraction."""
    if any(cast(Number, move.weight).denominator > 1 for move in machine.vertical):
        return None
    return math.lcm(*(cast(Number, move.weight).denominator for move in machine.moves))


def _in_numbers(machine: Machine, power: int, count: int) -> Iterator[list[fmpq]]:
    scale = whole_scale(machine)
    if scale is None:
        sums = Sums(fmpq_poly, lambda move: rational(cast(Number, move.weight)), power + 1)
    else:
        sums = Sums(fmpz_poly, lambda move: int(cast(Number, move.weight) * scale**move.length), power + 1)
    stops = [rational(cast(Number, state.stop)) for state in machine.states]
    for length, totals in enumerate(Sweep(machine, count, sums).totals(stops)):
        below = fmpz(scale or 1) ** length
        yield [fmpq(total) / (below * machine.denominator**k) for k, total in enumerate(totals)]


def _in_symbols(machine: Machine, power: int, count: int) -> Iterator[list[Cell]]:
    ring = rational_ring(machine.symbols)
    sums = Sums(ListRow, lambda move: weight_in(ring, move.weight), power + 1)
    for totals in Sweep(machine, count, sums).totals([weight_in(ring, s.stop) for s in machine.states]):
        yield [(ring.constant(0) + total) / machine.denominator**k for k, total in enumerate(totals)]


def exact_counter(problem: Problem) -> Counter:
    """Return the counter whose sums are FLINT's rationals, or its polynomials in the symbols."""
    return _in_symbols if problem.symbols else _in_numbers


def by_height(machine: Machine, count: int, counter: Counter) -> Iterator[tuple[int, list[Cell]]]:
    """Yield each height with the weight, at each length, of the walks for which it is the greatest."""
    lower: list[Cell] = [0] * count
    levels = window(machine, max(count - 1, 0))
    tops = [state.band.within(machine.start, levels.stop - 1) for state in machine.states]
    for top in track(range(machine.start, max((band.stop for band in tops if band), default=0)), "heights"):
        under = [sums[0] for sums in counter(machine.under(top), 0, count)]
        yield machine.height(top), [a - b for a, b in zip(under, lower)]
        lower = under


def _sums(problem: Problem, statistic: Statistic, count: int, counter: Counter) -> Iterator[list[Cell]]:
    """Yield the sums of the 0th to the statistic's own power, for each length below `count`."""
    machine = machine_of(problem, statistic)
    if statistic.kind != "height":
        return counter(machine, statistic.power, count)
    nothing = next(counter(machine, 0, 1))[0] * 0
    sums = [[nothing] * (statistic.power + 1)] * count
    for height, weights in by_height(machine, count, counter):
        sums = [
            [total + weight * height**k for k, total in enumerate(row)] for row, weight in zip(sums, weights)
        ]
    return iter(sums)


def power_sums(problem: Problem, statistic: Statistic, count: int) -> Iterator[list[fmpq]]:
    """Yield those sums as FLINT's rationals; the weights are numbers."""
    problem.require_numbers("sums of powers")
    require_countable(problem, statistic, count)
    return _sums(problem, statistic, count, _in_numbers)


def counted_numbers(problem: Problem, statistic: Statistic, count: int) -> list[Number]:
    """Return the terms of lengths 0 to count - 1, for weights that are numbers.

    >>> counted_numbers(Problem.read("schroeder"), Statistic.parse("area"), 7)
    [0, 0, 1, 0, 11, 0, 85]
    """
    return [exact(sums[statistic.power]) for sums in power_sums(problem, statistic, count)]


def counted_terms(problem: Problem, statistic: Statistic, count: int) -> list[Weight]:
    """Return the terms of lengths 0 to count - 1: polynomials if the weights have symbols.

    >>> counted_terms(Problem.read("-1:a,0:b,1:c"), Statistic(), 3)
    [1, b, a*c + b^2]
    """
    if not problem.symbols:
        return list(counted_numbers(problem, statistic, count))
    require_countable(problem, statistic, count)
    return [Polynomial.from_flint(sums[-1]) for sums in _sums(problem, statistic, count, _in_symbols)]


def counted_residues(
    problem: Problem, statistic: Statistic, count: int, prime: int, values: Mapping[str, int]
) -> list[int]:
    """Return the terms modulo a prime, with these values for the symbols."""
    require_countable(problem, statistic, count, modular=True)

    def in_residues(machine: Machine, power: int, count: int) -> Iterator[list[nmod]]:
        sums = Sums(
            lambda cells: nmod_poly(cells, prime),
            lambda move: weight_residue(move.weight, prime, values),
            power + 1,
            nmod(1, prime),
        )
        stops = [weight_residue(state.stop, prime, values) for state in machine.states]
        inverses = [1 / nmod(machine.denominator, prime) ** k for k in range(power + 1)]
        for totals in Sweep(machine, count, sums).totals(stops):
            yield list(map(operator.mul, totals, inverses))

    return [int(sums[-1]) for sums in _sums(problem, statistic, count, in_residues)]
