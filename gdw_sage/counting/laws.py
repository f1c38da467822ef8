"""The law of a statistic: its whole distribution at each length, and its first four moments."""

import math
from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import cast

from flint import fmpq, fmpq_mpoly, fmpz, fmpz_poly

from gdw_sage.counting.rows import Cell, Laws, ListRow, Sums
from gdw_sage.counting.sweep import Sweep, window
from gdw_sage.counting.terms import by_height, exact_counter, power_sums, whole_scale
from gdw_sage.counting.work import bits_per_step, levels, require_countable
from gdw_sage.errors import InputError, LimitError, UnsupportedError
from gdw_sage.machine import machine_of
from gdw_sage.machine.parts import Machine
from gdw_sage.model import limits
from gdw_sage.model.numbers import Number, exact
from gdw_sage.model.polynomial import Polynomial, rational_ring
from gdw_sage.model.problem import Problem
from gdw_sage.model.results import Moments
from gdw_sage.model.statistics import AREA, Statistic
from gdw_sage.model.weights import Weight, made_whole, weight_in

Law = dict[Number, Weight]  # from each value, in increasing order, to its weight, which is not zero


def no_walks(problem: Problem, length: int) -> InputError:
    """Return the error for a length at which there is nothing to measure or to draw."""
    hint = ""
    if length % problem.period != problem.residue:
        more = f"{problem.residue} more than " if problem.residue else ""
        hint = f"; every length is {more}a multiple of {problem.period}"
    return InputError(f"there are no walks of length {length}{hint}")


def measured(problem: Problem, statistic: object, purpose: str) -> Statistic:
    """Return a statistic that has a law: one at the power 1."""
    found = problem.statistic(statistic)
    if found.power != 1:
        instead = found.to(1).name if found.power else "area, peaks or height"
        raise UnsupportedError(f"{found.name} is refused for {purpose}; ask for {instead}")
    return found


def laws(problem: Problem, statistic: Statistic, lengths: range) -> list[Law]:
    """Return the law at each of these lengths.

    >>> laws(Problem.read("dyck"), Statistic.parse("peaks"), range(4, 7, 2))
    [{1: 1, 2: 1}, {1: 1, 2: 3, 3: 1}]
    """
    machine, count = machine_of(problem, measured(problem, statistic, "a distribution")), lengths.stop
    require_countable(problem, statistic if statistic.kind == "height" else statistic.to(0), count)
    if statistic.kind == "height":
        heights = list(by_height(machine, count, exact_counter(problem)))
        return [{height: _weight(weights[n]) for height, weights in heights if weights[n]} for n in lengths]
    scale = _Scale(machine, count)
    _require_room(problem, scale.machine, lengths)
    in_numbers = not problem.symbols and whole_scale(machine) is not None
    found = (_packed if in_numbers else _in_polynomials)(scale.machine, lengths, scale.bias)
    return [{scale.value(k, n): law[k] for k in sorted(law)} for n, law in zip(lengths, found)]


def distribution(problem: Problem, length: int, statistic: Statistic = AREA) -> Law:
    """Return the law at one length, which must have walks."""
    problem.require_numbers("the distribution")
    (law,) = laws(problem, statistic, range(length, length + 1))
    if not law:
        raise no_walks(problem, length)
    return law


def _weight(cell: Cell) -> Weight:
    return Polynomial.from_flint(cell) if isinstance(cell, fmpq_mpoly) else exact(cell)


class _Scale:
    """The statistic as (drift * length + stride * (k - bias)) / denominator, with k small and never negative.

    `machine` adds up k. The bias is what the steps can take away before others have put it back: in an
    area or in `end`, at most in proportion to the depth below the start.
    """

    def __init__(self, machine: Machine, count: int) -> None:
        moves, self.denominator = machine.moves, machine.denominator
        drifts = {Fraction(m.alpha, m.length) if m.length else None for m in moves}
        drift = drifts.pop() if len(drifts) == 1 else None
        self.drift = int(drift) if drift and drift.denominator == 1 and drift > 0 else 0
        moves = tuple(m._replace(alpha=m.alpha - self.drift * m.length) for m in moves)
        additions = [x for m in moves for x in (m.alpha, m.beta)] + [s.alpha for s in machine.states]
        self.stride = stride = math.gcd(*additions) or 1
        self.machine = replace(
            machine,
            states=tuple(s._replace(alpha=s.alpha // stride) for s in machine.states),
            moves=tuple(m._replace(alpha=m.alpha // stride, beta=m.beta // stride) for m in moves),
        )
        depth = machine.start - window(machine, max(count - 1, 0)).start
        taken = 2 * machine.unit * depth + abs(machine.height(machine.start))
        self.bias = taken // stride + 1 if min(additions, default=0) < 0 else 0

    def value(self, k: int, length: int) -> Number:
        return exact(Fraction(self.drift * length + self.stride * (k - self.bias), self.denominator))


def _require_room(problem: Problem, machine: Machine, lengths: range) -> None:
    length, widths = lengths.stop, levels(machine, lengths.stop)
    most = max([0, *(abs(m.alpha) + abs(m.beta) * widths[m.target] for m in machine.moves)])
    law = (length * most / 3 + 1) * (length * bits_per_step(problem) / 8 + 2)  # its bytes
    law *= (length + 1) ** len(problem.symbols)
    moved = sum(widths[move.source] for move in machine.moves)
    if length * moved * law / 8 > limits.WORK or (3 * sum(widths) + len(lengths)) * law > limits.BYTES:
        raise LimitError(
            f"the distribution at length {length - 1:,} is over the limit of work; try the moments"
        )


def _packed(machine: Machine, lengths: range, bias: int) -> Iterator[dict[int, Weight]]:
    """Each cell is its polynomial at q = 256^size, since adding long integers is quickest."""
    scale = whole_scale(machine) or 1
    weights = {move: int(cast(Number, move.weight) * scale**move.length) for move in machine.moves}
    stops, stop_scale = made_whole(tuple(cast(Number, state.stop) for state in machine.states))
    bounds = Sweep(machine, lengths.stop, Sums(fmpz_poly, lambda move: abs(weights[move])))
    largest = max((int(total) for (total,) in bounds.totals([abs(stop) for stop in stops])), default=0)
    size = largest.bit_length() // 8 + 1  # bytes that hold any coefficient, with its sign

    def times_q(cell: fmpz, power: int) -> fmpz:
        return cell << 8 * size * power if power >= 0 else cell >> -8 * size * power

    cells = Laws(ListRow, weights.__getitem__, 1, times_q(fmpz(1), bias), times_q=times_q)
    for length, (total,) in enumerate(Sweep(machine, lengths.stop, cells).totals(list(stops))):
        if length in lengths:
            below = fmpz(scale) ** length * stop_scale
            yield {k: exact(fmpq(c, below)) for k, c in enumerate(_digits(int(total), size)) if c}


def _digits(packed: int, size: int) -> Iterator[int]:
    """Yield the signed digits of `size` bytes each, by adding half the base to every one."""
    count, half = packed.bit_length() // (8 * size) + 2, 1 << 8 * size - 1
    halves = int.from_bytes(half.to_bytes(size, "little") * count, "little")
    data = (packed + halves).to_bytes(count * size, "little")
    return (int.from_bytes(data[i * size : (i + 1) * size], "little") - half for i in range(count))


def _in_polynomials(machine: Machine, lengths: range, bias: int) -> Iterator[dict[int, Weight]]:
    """Each cell is a polynomial in q and the symbols."""
    ring = rational_ring(["_q", *machine.symbols])
    q = ring.gen(0)

    def times_q(cell: fmpq_mpoly, power: int) -> fmpq_mpoly:
        return cell * q**power if power >= 0 else cell / q**-power

    cells = Laws(ListRow, lambda move: weight_in(ring, move.weight), 1, q**bias, times_q=times_q)
    stops = [weight_in(ring, state.stop) for state in machine.states]
    for length, (total,) in enumerate(Sweep(machine, lengths.stop, cells).totals(stops)):
        if length in lengths:
            groups: dict[int, list[tuple[list[int], fmpq]]] = {}
            for (k, *exponents), c in (ring.constant(0) + total).terms():
                groups.setdefault(int(k), []).append((exponents, c))
            yield {
                k: Polynomial.of(machine.symbols, terms) if machine.symbols else exact(terms[0][1])
                for k, terms in groups.items()
            }


def moments(problem: Problem, length: int, statistic: Statistic = AREA) -> Moments:
    """Return the moments for a walk of this length, drawn in proportion to its weight, by direct counting.

    >>> moments(Problem.read("-1,1"), 6).variance
    104/25
    """
    statistic = measured(problem, statistic, "moments")
    problem.require_numbers("moments", positive=True)
    sums = deque(power_sums(problem, statistic.to(4), length + 1), maxlen=1)[0]
    if not sums[0]:
        raise no_walks(problem, length)
    return moments_of(length, sums)


def moments_of(length: int, sums: Sequence[fmpq]) -> Moments:
    """Return the moments, given the sums of the 0th to the 4th power over some walks."""
    m1, m2, m3, m4 = (value / sums[0] for value in sums[1:])
    variance = m2 - m1**2
    third = m3 - 3 * m1 * m2 + 2 * m1**3
    fourth = m4 - 4 * m1 * m3 + 6 * m1**2 * m2 - 3 * m1**4
    kurtosis = exact(fourth / variance**2) if variance else None
    return Moments(length, exact(sums[0]), exact(m1), exact(variance), exact(third), kurtosis)
