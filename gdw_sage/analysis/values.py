"""The sum of the series at a rational t: the constant term of its local series, up to the radius."""

import contextlib
import math

from flint import arb, fmpq_poly

from gdw_sage.algebra import equations
from gdw_sage.algebra.equations import DEFAULTS, Options
from gdw_sage.analysis.asymptotics import DEFAULT_DIGITS, check
from gdw_sage.analysis.asymptotics.choice import Sums, require_supported
from gdw_sage.analysis.asymptotics.rounding import bits_for, real_number
from gdw_sage.arithmetic.balls import rounded
from gdw_sage.arithmetic.fields import Field, decide, precisely
from gdw_sage.arithmetic.number_field import NumberField
from gdw_sage.arithmetic.roots import Root, irreducibles
from gdw_sage.counting.terms import counted_numbers
from gdw_sage.errors import InputError, LimitError, quoted
from gdw_sage.model.numbers import Number, rational
from gdw_sage.model.polynomial import Polynomial
from gdw_sage.model.problem import Problem
from gdw_sage.model.results import Digits
from gdw_sage.model.statistics import COUNT, Statistic
from gdw_sage.model.weights import read_weight


def read_point(t: object) -> Number:
    """Return the rational t >= 0 that a user's value stands for, read like a weight.

    >>> read_point("1/4"), read_point(0.1)
    (1/4, 1/10)
    """
    try:
        point = read_weight(t, 0)
    except InputError:
        point = None
    except LimitError:
        raise LimitError(f"t is {quoted(t)}, which has more digits than a weight may have") from None
    if point is None or isinstance(point, Polynomial) or point < 0:
        raise InputError(f"t must be a rational number that is not negative, such as 1/4, not {quoted(t)}")
    return point


def value(
    problem: Problem,
    statistic: Statistic = COUNT,
    t: object = 1,
    digits: int = DEFAULT_DIGITS,
    options: Options = DEFAULTS,
) -> float:
    """Return `Digits`, an `AlgebraicNumber` where the equation is within the limits, or `math.inf`.

    >>> value(Problem.read("-1:.4,1:.4,2:.2", "strict", start=2), digits=10)
    0.3153415616
    >>> value(Problem.read("-1,1"), t="1/2", digits=2), value(Problem.read("-1,1"), t=1)
    (2.00, inf)
    """
    point, bits = rational(read_point(t)), bits_for(digits)
    require_supported(problem, statistic, options, "the value of the series")
    if not point:
        first = rational(counted_numbers(problem, statistic, 1)[0])
        return precisely(lambda: real_number(Root.rational(first), digits), bits)
    sums = Sums(problem, statistic, options, bits)
    source = sums.source(statistic.power)
    if sums.diverges(point):
        return math.inf

    def task(field: Field) -> tuple[arb, Digits]:
        total = check.total(source, point, field)
        ball = field.ball(total).real
        if isinstance(field, NumberField):
            return ball, real_number(field.identified(total), digits)
        return ball, rounded(arb(0) if field.is_zero(total) else ball, digits)

    (ball, found), _ = decide(task, bits)
    precisely(lambda: check.check_sum(problem, statistic, source, point, ball), bits)
    if type(found) is Digits:
        with contextlib.suppress(LimitError):
            columns = equations.equation(problem, statistic, options).coefficients
            factors = irreducibles(fmpq_poly([column.dense()(point) for column in columns]))

            def identified(field: Field) -> Digits:
                return real_number(Root.among(factors, check.total(source, point, field)), digits)

            found = decide(identified, bits, first=0).answer
    return found
