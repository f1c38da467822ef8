"""Which source serves a problem, and which problems have none."""

import functools
from dataclasses import replace

from flint import fmpq

from gdw_sage.algebra import equations, size
from gdw_sage.algebra.equations import DEFAULTS, Options
from gdw_sage.algebra.series import series_of
from gdw_sage.analysis.asymptotics import search
from gdw_sage.analysis.asymptotics.algebraic import Algebraic
from gdw_sage.analysis.asymptotics.plain import Airy, Ends, Plain, products
from gdw_sage.analysis.asymptotics.rational import Rational, turned_over
from gdw_sage.analysis.asymptotics.source import Dominant, Source
from gdw_sage.arithmetic.fields import LARGE_FIELD, SMALL_FIELD, precisely
from gdw_sage.arithmetic.roots import of_powers
from gdw_sage.errors import LimitError
from gdw_sage.model import limits
from gdw_sage.model.problem import CROSSING, Problem
from gdw_sage.model.results import Equation
from gdw_sage.model.statistics import AREA, COUNT, Statistic

_QUICK = 1_000  # products of series; past them a first term comes from the limit theorem where that applies
_QUICK_EQUATION = 5_000  # predicted coefficients; a larger one is not worked out just to prove a 0


def as_plain(problem: Problem, statistic: Statistic) -> Problem | None:
    """Return plain steps with the same sums, if the roots of the kernel alone give their series."""
    if statistic.kind == "trapezoids" and problem.start == problem.end:
        statistic = AREA.to(statistic.power)
    if statistic.kind == "end" and problem.family == "meander":
        statistic = COUNT
    plain = problem.one_state(statistic)
    if plain is None and problem.family in CROSSING and statistic == COUNT and not problem.has_patterns:
        plain = _moved(problem)
    return None if plain is None or plain.rational else plain


def _moved(problem: Problem) -> Problem | None:
    """Move walks that cross the axis, or turn them over: one cap becomes the axis, or else the start does."""
    steps, top, bottom = problem.steps.as_plain(), problem.max_height, problem.min_height
    if steps is None or None not in (top, bottom):
        return None
    if top is not None:
        family, origin, sign = "excursion", top, -1
    elif bottom is not None:
        family, origin, sign = "excursion", bottom, 1
    elif problem.end is not None:
        family, origin, sign = "bridge", problem.start, 1 if problem.end >= problem.start else -1
    else:
        return None
    steps, start = steps if sign > 0 else steps.reflected(), sign * (problem.start - origin)
    if problem.end is None:
        return Problem(steps, "meander", start, None)
    end = sign * (problem.end - origin)
    return Problem(steps, family, start, end) if end >= 0 else None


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
    """Whether some walks may add a negative number to the sum."""
    if statistic.power % 2 == 0:
        return False
    if statistic.kind == "end":
        lowest = problem.floor if problem.end is None else problem.end
        return lowest is None or lowest < 0
    if statistic.kind == "area":  # a vertical fall takes away half its size
        return 0 in problem.steps.lengths and problem.start > (problem.end or 0)
    return statistic.kind == "height" and problem.start < 0


def field_limit(dominant: Dominant) -> int:
    """Return the degree up to which constants are found exactly: more if a short formula is likely."""
    sources = {singularity.source for singularity in dominant.singularities.values()}
    if dominant.growth is None or any(isinstance(source, Plain) for source in sources):
        return SMALL_FIELD
    return LARGE_FIELD if of_powers(dominant.growth.minimal, dominant.period).degree() <= 2 else SMALL_FIELD


class Sums:
    """The series of each power of one statistic. With `first_term`, no more than that is needed of them."""

    def __init__(
        self, problem: Problem, statistic: Statistic, options: Options, bits: int, first_term: bool = False
    ) -> None:
        self.problem, self.statistic, self.options = problem, statistic, options
        self.bits, self.first_term = bits, first_term
        self.source, self.dominant = functools.cache(self._source), functools.cache(self._dominant)

    def _source(self, power: int) -> Source:
        problem, statistic = self.problem, self.statistic.to(power)
        require_supported(problem, statistic, self.options)
        if (plain := as_plain(problem, statistic)) is not None:
            return self._plain(plain, power)
        predicted = size.predict(problem, statistic)
        if predicted.degree == 1:
            constant, linear = (c.dense() for c in self._equation(power).coefficients)
            return Rational(-constant, linear, problem.period)
        answer = series_of(problem, statistic, False)  # spelled as the equation asks, to share the cache
        if answer.element.is_scalar:
            below = answer.element.denominator
            above, below = turned_over(answer.element.coordinates.get(0, below * 0), below)
            return Rational(above, below, problem.period)
        quick = predicted.coefficients <= _QUICK_EQUATION
        return Algebraic(problem, answer, lambda: self._equation(power) if quick else None)

    def _equation(self, power: int) -> Equation:
        return equations.equation(
            self.problem, self.statistic.to(power), replace(self.options, method="auto")
        )

    def _plain(self, plain: Problem, power: int) -> Source:
        if self.first_term and power and plain.closed and products(plain, power) > _QUICK:
            return Airy(plain, power)
        if products(plain, power) * (power + 3) ** 2 > limits.ASYMPTOTICS_WORK:
            raise LimitError(
                "expanding these walks at their singularity is over the limit of work; "
                "ask for a lower power, or for ends nearer to the axis"
            )
        return (Ends if power and self.statistic.kind == "end" else Plain)(plain, power)

    def _ceiling(self, power: int) -> search.Ceiling | None:
        """An area is O(n²) and any other statistic O(n), so the count bounds their sums."""
        if not power or not isinstance(self.source(power), Algebraic):
            return None
        if (count := self.dominant(0)).growth is None:
            return None
        first = min(singularity.first for singularity in count.singularities.values())
        halves = 4 if self.statistic.kind in ("area", "trapezoids") else 2
        return search.Ceiling(count.growth, first - halves * power)

    def _dominant(self, power: int) -> Dominant:
        source, signed = self.source(power), is_signed(self.problem, self.statistic.to(power))
        if isinstance(source, Plain):
            return precisely(source.dominant, self.bits)
        return search.dominant(source, signed, self.bits, self._ceiling(power))

    def diverges(self, t: fmpq) -> bool:
        """Whether the series of the statistic's own power has no sum at t."""
        power = self.statistic.power
        if not isinstance(source := self.source(power), Plain):
            return search.diverges(source, is_signed(self.problem, self.statistic), t, self.bits)
        singularity = next(iter(self.dominant(power).singularities.values()))
        side = precisely(lambda: singularity.growth.beside(1 / t), self.bits)
        return side > 0 or (side == 0 and singularity.first < 0)
