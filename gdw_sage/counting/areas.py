"""The law of the area at one length, as a polynomial in q."""

from gdw_sage.counting import laws
from gdw_sage.counting.laws import moments, no_walks
from gdw_sage.model.polynomial import Polynomial
from gdw_sage.model.problem import Problem

__all__ = ["distribution", "moments", "no_walks"]


def distribution(problem: Problem, length: int) -> Polynomial:
    return Polynomial.of(
        "q", (([value], weight) for value, weight in laws.distribution(problem, length).items())
    )
