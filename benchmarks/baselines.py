"""The unit B, and other programs on the same work.

Each peer prepares its input, which is not timed, and returns the work to time.
"""

import os
import subprocess
import tempfile
import time
from functools import partial
from typing import Any

from benchmarks.rows import Work
from gdw_sage import Walks
from gdw_sage.algebra import equations, paper, sage
from gdw_sage.counting.terms import counted_numbers
from gdw_sage.errors import ComputationError
from gdw_sage.model.polynomial import Polynomial, rational_ring
from gdw_sage.runtime.isolation import die_with

_UNIT_ORDER = "g00 f20 g20 f10 g10 f01 g01 f02 g02 f21 f11 f12 f22 f00 t"
_SPARE_TERMS = 10  # that a guess gets beyond the number of its unknowns
_PARI_STACK = 10**9

# Dynamic programming in GP. F[j] has, for each height, the sum of the power j - 1 of the
# area; Pascal's triangle adds each new height. Heights from which no walk can come back are dropped.
_COUNTING = """(S, count, k, anywhere, strict) ->
    my(c = -S[1], d = S[#S], F = vector(k + 1, j, [j == 1]), a = vector(count), top, padded);
    for(n = 1, count,
        a[n] = if(anywhere, vecsum(F[k + 1]), F[k + 1][1]);
        if(strict && n > 1, for(j = 1, k + 1, F[j][1] = 0));
        top = min(n * d, if(anywhere, oo, c * (count - n)));
        for(j = 1, k + 1,
            padded = concat([vector(d), F[j], vector(c + d)]);
            F[j] = sum(i = 1, #S, padded[d - S[i] + 1 .. d - S[i] + top + 1], vector(top + 1)));
        for(done = 1, k, forstep(j = k + 1, done + 1, -1,
            F[j] += vector(top + 1, h, (h - 1) * F[j - 1][h]))));
    a"""
_TRANSFER = """(S, cap) ->
    matsolve(matrix(cap + 1, cap + 1, i, j, (i == j) - x * (setsearch(S, j - i) > 0)), Col(1, cap + 1))[1]"""
_GUESS = """(a, order, degree) ->
    matker(matrix(#a - order, (order + 1) * (degree + 1), n, j,
        (n - 1)^((j - 1) % (degree + 1)) * a[n + (j - 1) \\ (degree + 1)]))"""


def _pari(program: str | None = None) -> Any:
    pari = sage.library().pari
    pari.allocatemem(_PARI_STACK, silent=True)
    return pari if program is None else pari(program.replace("\n", " "))


def _require(found: object) -> None:
    if not found:
        raise ComputationError("the peer found no answer, or a wrong one")


def _ideal(walks: Walks, power: int, names: list[str] | None = None) -> Any:
    """Return the paper's system. Its last unknown is f00, or for the area the coefficient of q - 1 in it."""
    system, wanted = paper.expansion(walks.problem, power), "f00_q1" if power else "f00"
    others = [name for name in reversed(system.unknowns) if name != wanted]
    names = names or [*others, wanted, "t", *walks.problem.symbols]
    ring = sage.ring(names)
    moved = (Polynomial.from_flint(equation.flint(rational_ring(names))) for equation in system.equations)
    return ring.ideal([sage.to_sage(equation, ring) for equation in moved])


def unit() -> float:
    """Return the seconds of Singular's `elimination_ideal` on the paper's system for -3..3, which are B."""
    ideal = _ideal(Walks("-3..3"), 0, _UNIT_ORDER.split())
    began = time.perf_counter()
    (eliminant,) = ideal.elimination_ideal(ideal.ring().gens()[:-2]).gens()
    assert eliminant.degrees()[-2] == 14
    return time.perf_counter() - began


def singular(walks: Walks, statistic: str) -> Work:
    """Singular's elimination on the paper's system, in the order of our method `paper`."""
    return lambda: paper.annihilator(walks.problem, walks.problem.statistic(statistic))


def msolve(walks: Walks, statistic: str) -> Work:
    """msolve's elimination on the paper's system, over Q, for the count or the area."""
    from sage.features.msolve import msolve as program

    ideal = _ideal(walks, walks.problem.statistic(statistic).power)
    names = ideal.ring().variable_names()
    text = ",".join(names) + "\n0\n" + ",\n".join(map(str, ideal.gens())) + "\n"
    command = [program().absolute_filename(), "-e", str(names.index("t") - 1), "-g", "2", "-f"]

    def work() -> None:
        with tempfile.TemporaryFile("w+") as file:  # it has no name, so a stopped run leaves nothing
            file.write(text)
            file.seek(0)
            subprocess.run(
                [*command, f"/dev/fd/{file.fileno()}"],
                check=True,
                capture_output=True,
                pass_fds=[file.fileno()],
                preexec_fn=partial(die_with, os.getpid()),
            )

    return work


def seralgdep(walks: Walks, statistic: str) -> Work:
    """PARI's guess from counted terms, told both degrees. It proves nothing."""
    pari, problem, measured = _pari(), walks.problem, walks.problem.statistic(statistic)
    coefficients = equations.equation(problem, measured).coefficients
    degree, t_degree = len(coefficients) - 1, max(c.degree() for c in coefficients)

    def work() -> None:
        terms = counted_numbers(problem, measured, (degree + 1) * (t_degree + 1) + _SPARE_TERMS)
        _require(pari.Ser([int(a) for a in terms], "t", len(terms)).seralgdep(degree, t_degree))

    return work


def matker(walks: Walks, statistic: str) -> Work:
    """PARI's guess of a recurrence from counted terms, told its order and degree. It proves nothing."""
    guess, known = _pari(_GUESS), walks.recurrence(statistic)
    count = (known.order + 1) * (known.degree + 2) + _SPARE_TERMS

    def work() -> None:
        terms = counted_numbers(walks.problem, walks.problem.statistic(statistic), count)
        _require(len(guess([int(a) for a in terms], known.order, known.degree)))

    return work


def counting(walks: Walks, statistic: str, count: int) -> Work:
    """Dynamic programming in PARI, for steps with no weights."""
    program, problem = _pari(_COUNTING), walks.problem
    power = problem.statistic(statistic).power

    def work(length: int = count) -> list[int]:
        return list(
            program(list(problem.steps), length, power, problem.end is None, problem.family == "strict")
        )

    _require(work(_SPARE_TERMS)[2:] == walks.terms(_SPARE_TERMS, statistic)[2:])  # strict walks are longer
    return work


def transfer(walks: Walks) -> Work:
    """PARI's solution of the linear system of the excursions under a cap."""
    return partial(_pari(_TRANSFER), list(walks.problem.steps), walks.problem.max_height)
