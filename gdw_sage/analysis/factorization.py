"""Long tables of counts, from the logarithm of the Wiener–Hopf factorization.

Write a_k(n) for the coefficient of u^k in P^n. The logarithm of 1/(1 - tP) = E / (Ĝ(1/u) Ĥ(u)) is the
sum of t^n P^n / n, and each factor takes the powers of u of one sign:

    E   = exp Σ_n a_0(n) t^n / n
    1/Ĥ = exp Σ_(k>0) u^k Σ_n a_k(n) t^n / n,      and 1/Ĝ likewise with a_(-k)

Only the a_k(n) with k near 0 are needed. They follow from P^(n+1) = P P^n and from P θ(P^n) = n θ(P) P^n,

    Σ_s w_s (k - (n+1) s) a_(k-s)(n) = 0,

which gives each coefficient from the c + d on either side of it.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from flint import fmpz, fmpz_poly

from gdw_sage.arithmetic.exponential import exponential
from gdw_sage.counting.work import bits_per_step
from gdw_sage.model import limits
from gdw_sage.model.problem import Problem
from gdw_sage.model.statistics import COUNT
from gdw_sage.model.weights import made_whole
from gdw_sage.runtime.progress import track

Steps = list[tuple[int, fmpz]]  # each step with its weight, lowest first

# Measured, in the word operations of counting/work.py.
_CELL_OVERHEAD = 100  # an operation on one coefficient of P^n, whatever its size
_PRODUCT = 200  # a product of two series, for each word of one of them
_PRODUCTS_IN_EXP = 2.5
_ROOM_OF_PRODUCT = 24  # in series


@dataclass(frozen=True)
class Powers:
    """The coefficients near u^0 of P^0, P^1, ..., by length."""

    columns: dict[int, list[fmpz]]  # a_k(n), by k
    not_below: list[fmpz]  # the sum of a_k(n) over k >= 0


def twin(problem: Problem) -> Problem | None:
    """Return the same walks with plain steps, if the factorization counts them."""
    if problem.symbols or problem.max_height is not None or problem.min_height is not None:
        return None
    if problem.family == "bridge" and problem.end is not None:  # only the difference of the ends matters
        closed = replace(problem, start=0, end=0).one_state(COUNT)
        plain = closed and replace(closed, end=problem.end - problem.start)
    else:
        plain = problem.one_state(COUNT)
    return None if plain is None or plain.rational else plain


def work(problem: Problem, count: int) -> float:
    """Estimate the word operations of a twin's `table`; infinite if it would not fit in memory."""
    lattice = problem.lattice
    start, end = lattice.start, abs(lattice.end or 0)
    words = count * bits_per_step(problem) / 64  # of the last term
    window = start + end + 2 * lattice.steps.span
    if problem.family == "bridge":
        products, room = 0.0, 1
    else:
        ladders = (start**2 + end**2) / 2 + min(start, end) + bool(start or end)
        products, room = _PRODUCTS_IN_EXP / problem.period + ladders, _ROOM_OF_PRODUCT + 2 * (start + end)
    if 8 * words * (count * room + 3 * window) > limits.BYTES:
        return math.inf
    cells = count * window * len(lattice.steps)
    return cells * (_CELL_OVERHEAD + words / 2) + products * _PRODUCT * count * words


def table(problem: Problem, count: int) -> list[fmpz]:
    """Return a twin's counts of lengths 0 to count - 1, with the weights made whole.

    >>> table(Problem.read("-1,0,1"), 7), table(Problem.read("-1,1", "meander", start=1), 7)
    ([1, 1, 2, 4, 9, 21, 51], [1, 2, 3, 6, 10, 20, 35])
    """
    lattice = problem.lattice
    weights, _ = made_whole(problem.steps.numbers("a table"))
    steps = [(s, fmpz(w)) for s, w in zip(lattice.steps, weights)]
    start, end = lattice.start, lattice.end
    if problem.family == "bridge" and end is not None:
        return _powers(steps, count, range(end, end + 1), meanders=False).columns[end]
    powers = _powers(steps, count, range(-start, (end or 0) + 1), meanders=end is None)
    falls = _ladder([powers.columns[-k] for k in range(1, start + 1)], count)
    rises = _ladder([powers.columns[k] for k in range(1, (end or 0) + 1)], count)
    if end is None:  # down to the lowest level, then a meander
        series = _exp(powers.not_below).mul_low(sum(falls, fmpz_poly()), count)
    elif not lattice.strict:  # down to the lowest level, an excursion there, and up
        pairs = zip(reversed(falls), reversed(rises))
        series = _exp(powers.columns[0]).mul_low(
            sum((f.mul_low(r, count) for f, r in pairs), fmpz_poly()), count
        )
    elif start or end:
        series = falls[-1] if start else rises[-1]
    else:  # g[0,0] = 1 - w_0 t - 1/E
        series = fmpz_poly([1, -dict(steps).get(0, 0)]) - _exp([-a for a in powers.columns[0]])
    return [series[n] for n in range(count)]


def _exp(sums: list[fmpz]) -> fmpz_poly:
    """Return the exponential of the sum of sums[n] t^n / n over n >= 1, as a series in t^period."""
    period = math.gcd(*(n for n, value in enumerate(sums) if value)) or 1
    return fmpz_poly(exponential([value / period for value in sums[period::period]])).inflate(period)


def _ladder(columns: list[list[fmpz]], count: int) -> list[fmpz_poly]:
    """Return the first coefficients in u of 1/Ĥ from a_1, a_2, ..., by Newton's identities.

    The k-th counts the strict walks from the axis to level k.
    """
    sums = [
        fmpz_poly([k * a / n if n else 0 for n, a in enumerate(column)])
        for k, column in enumerate(columns, 1)
    ]
    found = [fmpz_poly([1])]
    for k in track(range(1, len(sums) + 1), "levels"):
        found.append(sum((h.mul_low(s, count) for h, s in zip(reversed(found), sums)), fmpz_poly()) / k)
    return found


def _powers(steps: Steps, count: int, levels: range, meanders: bool) -> Powers:
    """Collect a_k(n) for these k, and if asked the sums over k >= 0."""
    c, d = -steps[0][0], steps[-1][0]
    low, high = min(levels[0], -d), max(levels[-1], c - 1)
    total = sum(w for _, w in steps)
    # The weight of the steps that take level k across the line between -1 and 0; negative if downwards.
    crossing = [
        (k, sum(w * ((k + s >= 0) - (k >= 0)) for s, w in steps)) for k in (range(-d, c) if meanders else ())
    ]
    found, not_below = Powers({k: [] for k in levels}, []), fmpz(1)
    for window in _windows(steps, count, low, high):
        for k, column in found.columns.items():
            column.append(window[k - low])
        if meanders:
            found.not_below.append(not_below)
            not_below = total * not_below + sum(w * window[k - low] for k, w in crossing)
    return found


def _windows(steps: Steps, count: int, low: int, high: int) -> Iterator[list[fmpz]]:
    """Yield a_low(n), ..., a_high(n) for each n below `count`. They are at least c + d, and include a_0."""
    c, d = -steps[0][0], steps[-1][0]
    mirrored = [(-s, w) for s, w in reversed(steps)]
    window = [fmpz(k == 0) for k in range(low, high + 1)]
    for n in track(range(count), "powers of the steps"):
        yield window
        wide = _extended(window[::-1], -low, d, mirrored, n)[::-1]
        wide = _extended(wide, high, c, steps, n)  # from level low - d to high + c
        parts = (
            [x * w for x in row] if w != 1 else row
            for s, w in steps
            for row in [wide[d - s :][: len(window)]]
        )
        window = [sum(cells[1:], cells[0]) for cells in zip(*parts)]


def _extended(window: list[fmpz], top: int, more: int, steps: Steps, n: int) -> list[fmpz]:
    """Return coefficients of P^n that end at level `top`, which is not negative, and `more` above them."""
    (lowest, weight), *others = steps
    found = list(window)
    for level in range(top + 1, top + more + 1):
        k, total = level + lowest, fmpz(0)
        for s, w in others:
            if a := found[lowest - s]:
                total += a * (w * ((n + 1) * s - k))
        found.append(total / (weight * (level - n * lowest)))
    return found
