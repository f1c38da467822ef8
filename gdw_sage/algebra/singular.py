"""The one module that calls Singular."""

from collections.abc import Sequence

from gdw_sage.algebra import sage
from gdw_sage.model.polynomial import Polynomial
from gdw_sage.runtime.isolation import isolated


def _neutral(count: int) -> list[str]:
    """Users' names never reach Singular, where some are reserved."""
    return [f"x{i}" for i in range(count)]


@sage.TURNS.taken()
def groebner_basis(generators: Sequence[Polynomial], weights: Sequence[int]) -> list[Polynomial]:
    """Return the reduced Gröbner basis, by `slimgb`.

    The first variables have these weights and are ordered by `wdegrevlex`, in a block above the rest.
    """
    names = generators[0].variables
    order = sage.library().TermOrder
    blocks = order("wdegrevlex", tuple(weights)) + order("degrevlex", len(names) - len(weights))
    ring = sage.ring(_neutral(len(names)), blocks)
    ideal = ring.ideal([sage.to_sage(generator, ring) for generator in generators])
    return [sage.from_sage(element, names) for element in ideal.groebner_basis("libsingular:slimgb")]


def elimination_ideal(generators: Sequence[Polynomial], kept: int) -> list[Polynomial]:
    """Return generators of the part of the ideal that has only the last `kept` variables.

    It runs in a child process, since it may exhaust the memory and cannot safely be interrupted.
    """
    names = generators[0].variables
    sage.library()  # once here, instead of in every child

    def eliminate() -> list[Polynomial]:
        ring = sage.ring(_neutral(len(names)))
        ideal = ring.ideal([sage.to_sage(generator, ring) for generator in generators])
        dropped = list(ring.gens()[:-kept])
        part = (
            ideal.elimination_ideal(dropped).gens() if dropped else ideal.groebner_basis("libsingular:slimgb")
        )
        found = [sage.from_sage(element, names) for element in part if element]
        return [Polynomial.of(names[-kept:], ((e[-kept:], c) for e, c in p.terms)) for p in found]

    return isolated(eliminate)
