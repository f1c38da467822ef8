"""Which source serves a problem, and which problems have none."""

from gdw_sage.algebra import equations, size
from gdw_sage.algebra.equations import DEFAULTS, Options
from gdw_sage.analysis.asymptotics import search
from gdw_sage.analysis.asymptotics.plain import Plain, products
from gdw_sage.analysis.asymptotics.rational import Rational
from gdw_sage.analysis.asymptotics.source import Dominant, Source
from gdw_sage.arithmetic.fields import precisely
from gdw_sage.errors import LimitError, UnsupportedError
from gdw_sage.model import limits
from gdw_sage.model.problem import Problem
from gdw_sage.model.statistics import COUNT, Statistic


def as_plain(problem: Problem, statistic: Statistic) -> Problem | None:
    """Return the walks as plain steps, if the roots of the kernel alone give their series."""
    plain = problem.one_state(statistic)
    return None if plain is None or plain.rational else plain


def require_supported(
    problem: Problem, statistic: Statistic = COUNT, options: Options = DEFAULTS, purpose: str = "asymptotics"
) -> None:
    """Refuse, with the reason, weights that are not positive numbers and problems over the limits."""
    problem.require_numbers(purpose, positive=True)
    if (plain := as_plain(problem, statistic)) is None:
        size.require_within(problem, statistic, False, options.max_degree, options.max_size)
    elif (span := plain.lattice.steps.span) > limits.ASYMPTOTICS_SPAN:
        raise LimitError(
            f"the steps span {span:,}, over the limit of {limits.ASYMPTOTICS_SPAN} for {purpose}"
        )


def is_signed(problem: Problem, statistic: Statistic) -> bool:
    """Whether some terms may be negative."""
    below = problem.family in ("bridge", "free")
    return below and statistic.kind in ("end", "height") and statistic.power % 2 == 1


def source_of(problem: Problem, statistic: Statistic, options: Options) -> Source:
    if (plain := as_plain(problem, statistic)) is not None:
        if products(plain, statistic.power) * (statistic.power + 3) ** 2 > limits.ASYMPTOTICS_WORK:
            raise LimitError(
                "expanding these walks at their singularity is over the limit of work; "
                "ask for a lower power, or for ends nearer to the axis"
            )
        return Plain(plain, statistic.power)
    columns = equations.equation(problem, statistic, options).coefficients
    if len(columns) > 2:
        raise UnsupportedError("asymptotics of these walks need plain steps or a rational series")
    constant, linear = (c.dense() for c in columns)
    return Rational(-constant, linear, problem.period)


def dominant_of(source: Source, signed: bool, bits: int, first_only: bool = False) -> Dominant:
    if isinstance(source, Plain):
        return precisely(source.dominant, bits)
    return search.dominant(source, signed, bits, first_only)
