"""Proved recurrences and differential equations."""

import functools
import math
from collections.abc import Sequence
from typing import Any, cast

from flint import fmpq_poly, fmpz_poly

from gdw_sage.algebra import equations, size
from gdw_sage.algebra.periods import operator_by_period
from gdw_sage.algebra.plan import Plan, plan_of
from gdw_sage.algebra.series import Series
from gdw_sage.analysis import bridges
from gdw_sage.analysis.connection import Connection
from gdw_sage.analysis.system import first_order_system, radical, without_z
from gdw_sage.arithmetic.dependence import column_sampler, integer_roots, primitive, relation
from gdw_sage.arithmetic.operators import shifted
from gdw_sage.counting.checks import check_differential_equation, check_recurrence, failures, first_terms
from gdw_sage.errors import LimitError
from gdw_sage.model import limits
from gdw_sage.model.numbers import rational
from gdw_sage.model.polynomial import Polynomial
from gdw_sage.model.problem import Problem
from gdw_sage.model.results import DifferentialEquation, Recurrence
from gdw_sage.model.statistics import COUNT, Statistic
from gdw_sage.runtime.progress import track

_CHEAP_POLES = 8  # heights in the zone add poles, and this many of them cost as much as a branch point


def predicted_size(problem: Problem, statistic: Statistic, differential: bool = False) -> int:
    """Return a measure of the work for a recurrence. For a count it is about the order.

    That order is the number of branch points of the conjugates, and a power of the area raises it slowly.
    """
    plain = problem.one_state(statistic)
    order = (
        _machine_order(plan_of(problem, statistic)) if plain is None else _plain_order(plain, differential)
    )
    return math.isqrt(order**2 * (statistic.power + 1))


def _plain_order(problem: Problem, differential: bool) -> int:
    steps = problem.lattice.steps
    if problem.rational:
        return 0
    if problem.family == "bridge" and not differential:  # the certificate has order * span / period terms
        order = steps.down + 1 if steps.symmetric else steps.span
        return max(order, order * steps.span // (4 * problem.period))
    degree = size.predict(problem).degree
    if steps.symmetric:
        return (steps.down + 1) * degree // 2
    return degree * steps.down * steps.up // (steps.span - 1)


def _machine_order(plan: Plan) -> int:
    """At each zero of a kernel's discriminant two roots meet, and the conjugates that part them branch.

    Several kernels often only add their series, and then the others do not multiply those conjugates. At
    most they do so in full. The estimate takes the geometric mean.
    """
    if not plan.kernels:
        return 0
    order = plan.rank() * sum(plan.zone) * len(plan.tops or [0]) / _CHEAP_POLES
    for kernel in plan.kernels:
        zeros = radical(without_z(kernel.derivative_inverse[1])[0]).degree()
        parted = 1 / 2 if kernel.palindromic else kernel.down * kernel.up / (kernel.span * (kernel.span - 1))
        order += zeros * parted * math.sqrt(plan.rank() * kernel.rank(paired=True))
    return round(order)


def _by_telescoping(problem: Problem, statistic: Statistic) -> bool:
    """Whether the terms are the constant terms of the powers of one polynomial."""
    plain = problem.one_state(statistic)
    return plain is not None and plain.family == "bridge" and not plain.rational


def _fraction(problem: Problem, statistic: Statistic, options: equations.Options) -> list[fmpq_poly] | None:
    """Return the numerator, up to sign, and the denominator of the series; None if it is not rational."""
    plain = problem.one_state(statistic)
    if plain is not None and not plain.rational:
        return None
    equation = equations.equation(problem, statistic, options)
    return [c.dense() for c in equation.coefficients] if equation.degree == 1 else None


def require_within(
    problem: Problem,
    statistic: Statistic,
    options: equations.Options,
    differential: bool = False,
    limit: int = limits.RECURRENCE_SIZE,
) -> None:
    """Refuse what has no recurrence, or differential equation, here, or one that is too large."""
    purpose = "a differential equation" if differential else "a recurrence"
    problem.require_numbers(purpose)
    if differential or not _by_telescoping(problem, statistic):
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
    coefficients: Sequence[fmpq_poly | fmpz_poly]
    if by_period:
        coefficients, exceptions = _by_period(problem, recurrence(problem, statistic, options))
    elif fraction := _fraction(problem, statistic, options):
        numerator, denominator = fraction
        coefficients = [fmpq_poly([c]) for c in reversed(denominator.coeffs())]
        exceptions = [numerator.degree() - denominator.degree()]
    elif _by_telescoping(problem, statistic):
        steps = cast(Problem, problem.one_state(statistic)).lattice.steps
        coefficients, exceptions = bridges.telescoper(steps).coefficients, []
    else:
        coefficients, exceptions = _by_connection(equations.directed(problem, statistic), statistic, options)
    found = _from_first_index(problem, statistic, coefficients, exceptions, by_period)
    check_recurrence(problem, statistic, found, by_period)
    return found


@functools.lru_cache(maxsize=64)
def _by_connection(
    problem: Problem, statistic: Statistic, options: equations.Options
) -> tuple[list[fmpz_poly], list[int]]:
    """Return the coefficients of a relation among the terms, and the n past which it is proved."""
    connection = Connection(first_order_system(equations.own_series(problem, statistic, options)))

    def prove(found: list[fmpz_poly]) -> list[fmpz_poly] | None:
        candidate = bridges.spread(found, problem.period)
        return candidate if connection.annihilates(candidate) else None

    return relation(connection.sampler(problem.period), prove), connection.exceptions()


def _by_period(problem: Problem, found: Recurrence) -> tuple[list[fmpq_poly], list[int]]:
    """Put period * n + residue for n in a recurrence, whose terms are a period apart."""
    period, residue = problem.period, problem.residue
    length = fmpq_poly([residue, period])
    return [c.dense()(length) for c in found.coefficients[::period]], [(found.start - 1 - residue) // period]


def _from_first_index(
    problem: Problem,
    statistic: Statistic,
    coefficients: Sequence[Any],
    exceptions: list[int],
    by_period: bool,
) -> Recurrence:
    """Finish a relation that is proved past its exceptions: count up to there, and see where it starts."""
    gap = next(i for i, c in enumerate(coefficients) if c)
    if gap:  # there is no a(n): number the terms from the first that is there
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
    if fraction := _fraction(problem, statistic, options):
        above, below = fraction
        coefficients = (
            [above * below.derivative() - above.derivative() * below, above * below] if above else [below**0]
        )
    else:
        coefficients = _derivative_relation(equations.own_series(problem, statistic, options))
    if by_period:
        coefficients = operator_by_period(coefficients, problem.period, problem.residue)
    found = DifferentialEquation(
        tuple(Polynomial.univariate("t", c.coeffs()) for c in primitive(coefficients)[0])
    )
    check_differential_equation(problem, statistic, found, by_period)
    return found


def _derivative_relation(series: Series) -> list[fmpq_poly]:
    """Return the first relation over Q[t] among the derivatives, which lie in a space of finite dimension."""
    algebra, ring, z = series.algebra, series.algebra.ring, series.variables.z
    derivatives = [series.element]
    for _ in track(range(ring.rank), "differentiating"):
        derivatives.append(algebra.derivative(derivatives[-1]) * (-z * z))
    columns = [[x.coordinates.get(m) for m in ring.index] for x in derivatives]

    def prove(found: list[fmpz_poly]) -> list[fmpq_poly] | None:
        if sum((x * fmpq_poly(c) for x, c in zip(derivatives, found)), ring.scalar(0)):
            return None
        length = max(map(len, found))
        in_z = [series.variables.in_z(fmpq_poly(c)) for c in found]
        return [fmpq_poly([c[i] for i in reversed(range(length))]) for c in in_z]

    return relation(column_sampler(columns, [x.denominator for x in derivatives]), prove)
