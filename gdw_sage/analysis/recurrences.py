"""Proved recurrences and differential equations."""

import functools
import math
from typing import Any

from flint import fmpq_poly

from gdw_sage.algebra import equations, size
from gdw_sage.algebra.periods import operator_by_period
from gdw_sage.algebra.series import algebra_of, generating_function
from gdw_sage.analysis import bridges
from gdw_sage.analysis.connection import Connection
from gdw_sage.analysis.system import first_order_system
from gdw_sage.arithmetic.dependence import column_sampler, integer_roots, primitive, relation
from gdw_sage.arithmetic.operators import shifted
from gdw_sage.arithmetic.quotient import Element
from gdw_sage.counting.checks import check_differential_equation, check_recurrence, failures, first_terms
from gdw_sage.errors import LimitError
from gdw_sage.model import limits
from gdw_sage.model.numbers import rational
from gdw_sage.model.polynomial import Polynomial
from gdw_sage.model.problem import Problem
from gdw_sage.model.results import DifferentialEquation, Recurrence
from gdw_sage.model.statistics import COUNT, Statistic
from gdw_sage.runtime.progress import track


def predicted_size(problem: Problem, statistic: Statistic, differential: bool = False) -> int:
    """Return a measure of the work for a recurrence. For a count it is about the order.

    That order is the number of branch points of the conjugates, and a power of the area raises it slowly.
    """
    steps = problem.lattice.steps
    if problem.rational:
        return 0
    if problem.family == "bridge" and not differential:  # the certificate has order * span / period terms
        order = steps.down + 1 if steps.symmetric else steps.span
        return max(order, order * steps.span // (4 * problem.period))
    degree = size.predict(problem).degree
    order = (
        (steps.down + 1) * degree // 2
        if steps.symmetric
        else degree * steps.down * steps.up // (steps.span - 1)
    )
    return math.isqrt(order**2 * (statistic.power + 1))


def require_within(
    problem: Problem,
    statistic: Statistic,
    options: equations.Options,
    differential: bool = False,
    limit: int = limits.RECURRENCE_SIZE,
) -> None:
    """Refuse what has no recurrence, or differential equation, here, or one that is too large."""
    purpose = "a differential equation" if differential else "a recurrence"
    problem.steps.numbers(purpose)
    if problem.family != "bridge" or differential:
        size.require_within(problem, statistic, False, options.max_degree, options.max_size)
    predicted = predicted_size(problem, statistic, differential)
    limit = limit * options.max_size // limits.SIZE
    if predicted > limit:
        raise LimitError(
            f"{purpose} for these walks would have size about {predicted:,}, over the limit of {limit:,}; "
            "the limit grows with --max-size (max_size in Python or a config)"
        )


@functools.lru_cache(maxsize=16)
def recurrence(
    problem: Problem,
    statistic: Statistic = COUNT,
    options: equations.Options = equations.DEFAULTS,
    by_period: bool = False,
) -> Recurrence:
    """Return a recurrence with polynomial coefficients for the terms, proved from its start on.

    >>> recurrence(Problem.read("-1,1"))
    -4*(n + 1)*a(n) + (n + 4)*a(n+2) = 0 for n >= 0
    """
    require_within(problem, statistic, options)
    if by_period:
        coefficients, exceptions = _by_period(problem, recurrence(problem, statistic, options))
    elif problem.rational:
        numerator, denominator = (
            c.dense() for c in equations.equation(problem, statistic, options).coefficients
        )
        coefficients = [fmpq_poly([c]) for c in reversed(denominator.coeffs())]
        exceptions = [numerator.degree() - denominator.degree()]
    elif problem.family == "bridge":
        coefficients, exceptions = bridges.telescoper(problem.lattice.steps).coefficients, []
    else:
        algebra = algebra_of(problem)
        connection = Connection(
            first_order_system(
                algebra, generating_function(algebra, problem, statistic.power), problem.steps.weight(0)
            )
        )

        def prove(found: list[Any]) -> list[Any] | None:
            candidate = bridges.spread(found, problem.period)
            return candidate if connection.annihilates(candidate) else None

        coefficients = relation(connection.sampler(problem.period), prove)
        exceptions = connection.exceptions()
    found = _from_first_index(problem, statistic, coefficients, exceptions, by_period)
    check_recurrence(problem, statistic, found, by_period)
    return found


def _by_period(problem: Problem, found: Recurrence) -> tuple[list[fmpq_poly], list[int]]:
    """Put period * n + residue for n in a recurrence, whose terms are a period apart."""
    period, residue = problem.period, problem.residue
    length = fmpq_poly([residue, period])
    return [c.dense()(length) for c in found.coefficients[::period]], [(found.start - 1 - residue) // period]


def _from_first_index(
    problem: Problem, statistic: Statistic, coefficients: list[Any], exceptions: list[int], by_period: bool
) -> Recurrence:
    """Finish a relation that is proved past its exceptions: count up to there, and see where it starts."""
    if gap := next(
        i for i, c in enumerate(coefficients) if c
    ):  # there is no a(n): number from the first term
        coefficients = [shifted(fmpq_poly(c), -gap) for c in coefficients[gap:]]
        exceptions = [n + gap for n in [-1, *exceptions]]
    coefficients, common = primitive(coefficients)
    order = len(coefficients) - 1
    unproved = max([-1, *exceptions, *integer_roots(common)]) + 1
    singular = max([-1, *integer_roots(coefficients[-1])]) + 1
    terms = first_terms(problem, statistic, max(unproved, singular) + order, by_period)
    wrong = failures(coefficients, [rational(a) for a in terms], range(singular, unproved))
    start = wrong[-1] + 1 if wrong else singular
    polynomials = tuple(Polynomial.univariate("n", c.coeffs()) for c in coefficients)
    return Recurrence(polynomials, start, tuple(terms[: start + order]))


def differential_equation(
    problem: Problem,
    statistic: Statistic = COUNT,
    options: equations.Options = equations.DEFAULTS,
    by_period: bool = False,
) -> DifferentialEquation:
    """Return a homogeneous linear differential equation for the generating function.

    >>> differential_equation(Problem.read("-1,1", "bridge"))
    4*t*X(t) + (2*t - 1)*(2*t + 1)*diff(X(t), t) = 0
    """
    require_within(problem, statistic, options, differential=True)
    if problem.rational:
        above, below = (c.dense() for c in equations.equation(problem, statistic, options).coefficients)
        coefficients = (
            [above * below.derivative() - above.derivative() * below, above * below] if above else [below**0]
        )
    else:
        coefficients = _derivative_relation(problem, statistic)
    if by_period:
        coefficients = operator_by_period(coefficients, problem.period, problem.residue)
    found = DifferentialEquation(
        tuple(Polynomial.univariate("t", c.coeffs()) for c in primitive(coefficients)[0])
    )
    check_differential_equation(problem, statistic, found, by_period)
    return found


def _derivative_relation(problem: Problem, statistic: Statistic) -> list[Any]:
    """Return the first relation over Q[t] among the derivatives, which lie in a space of finite dimension."""
    algebra = algebra_of(problem)
    ring, kernel, flat = algebra.ring, algebra.kernel, problem.steps.weight(0)
    z = kernel.z(flat)
    derivatives: list[Element] = [generating_function(algebra, problem, statistic.power)]
    for _ in track(range(ring.rank), "differentiating"):
        derivatives.append(algebra.derivative(derivatives[-1]) * (-z * z))
    columns = [[x.coordinates.get(m) for m in ring.index] for x in derivatives]

    def prove(found: list[Any]) -> list[Any] | None:
        if sum((x * fmpq_poly(c) for x, c in zip(derivatives, found)), ring.scalar(0)):
            return None
        length = max(map(len, found))
        in_z = [kernel.in_z(fmpq_poly(c), flat) for c in found]
        return [fmpq_poly([c[i] for i in reversed(range(length))]) for c in in_z]

    return relation(column_sampler(columns, [x.denominator for x in derivatives]), prove)
