"""The unit B, and other programs' times on the same equations. Each function returns seconds."""

import subprocess
import tempfile
import time
from typing import Any

from gdw_sage import Walks
from gdw_sage.algebra import paper, sage
from gdw_sage.model.polynomial import Polynomial, rational_ring

_UNIT_ORDER = "g00 f20 g20 f10 g10 f01 g01 f02 g02 f21 f11 f12 f22 f00 t"


def _ideal(steps: str, names: list[str] | None = None) -> Any:
    system = paper.expansion(Walks(steps).problem, 0)
    names = names or [*reversed(system.unknowns), "t"]
    ring = sage.ring(names)
    moved = (Polynomial.from_flint(equation.flint(rational_ring(names))) for equation in system.equations)
    return ring.ideal([sage.to_sage(equation, ring) for equation in moved])


def unit() -> float:
    """Singular's `elimination_ideal` on the paper's system for -3..3, in the order that defines B."""
    ideal = _ideal("-3..3", _UNIT_ORDER.split())
    began = time.perf_counter()
    (eliminant,) = ideal.elimination_ideal(ideal.ring().gens()[:-2]).gens()
    assert eliminant.degrees()[-2] == 14
    return time.perf_counter() - began


def msolve(steps: str) -> float:
    """msolve's elimination on the paper's system, over Q."""
    from sage.features.msolve import msolve as program

    ideal = _ideal(steps)
    names = ideal.ring().variable_names()
    with tempfile.NamedTemporaryFile("w") as file:
        file.write(",".join(names) + "\n0\n" + ",\n".join(map(str, ideal.gens())) + "\n")
        file.flush()
        command = [program().absolute_filename(), "-f", file.name, "-e", str(len(names) - 2), "-g", "2"]
        began = time.perf_counter()
        subprocess.run(command, check=True, capture_output=True, timeout=30)
        return time.perf_counter() - began


def seralgdep(steps: str) -> float:
    """PARI's guess from counted terms, told the degree. It proves nothing."""
    pari = sage.library().pari
    pari.allocatemem(10**9, silent=True)
    walks = Walks(steps)
    degree = walks.degree_bound()
    began = time.perf_counter()
    terms = walks.terms((degree + 1) ** 2 + 10)
    assert pari.Ser(terms, "t", len(terms)).seralgdep(degree, degree)
    return time.perf_counter() - began
