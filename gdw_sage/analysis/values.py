"""The sum of the series at a rational t."""

from gdw_sage.algebra.equations import DEFAULTS, Options
from gdw_sage.analysis.asymptotics import DEFAULT_DIGITS
from gdw_sage.errors import UnsupportedError
from gdw_sage.model.problem import Problem
from gdw_sage.model.statistics import COUNT, Statistic


def value(
    problem: Problem,
    statistic: Statistic = COUNT,
    t: object = 1,
    digits: int = DEFAULT_DIGITS,
    options: Options = DEFAULTS,
) -> float:
    """Return `Digits`, an `AlgebraicNumber` where the equation is within the limits, or `math.inf`."""
    raise UnsupportedError("the sum of this series is not derived")
