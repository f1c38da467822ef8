"""The public class: a family of walks, and all that can be asked of it."""

from collections.abc import Callable
from typing import Any, TypeVar

from gdw_sage import questions
from gdw_sage.algebra import equations, sage, size
from gdw_sage.algebra.equations import Options
from gdw_sage.analysis import asymptotics, terms
from gdw_sage.analysis.asymptotics import DEFAULT_DIGITS
from gdw_sage.counting import areas, sampling
from gdw_sage.display import plots, theorem
from gdw_sage.errors import InputError, UnsupportedError, quoted
from gdw_sage.model import limits
from gdw_sage.model.choices import choice
from gdw_sage.model.numbers import bounded, integer, seconds
from gdw_sage.model.problem import Problem
from gdw_sage.model.results import Asymptotics, DifferentialEquation, Moments, Recurrence, Typeset
from gdw_sage.runtime import files
from gdw_sage.runtime.isolation import isolated

T = TypeVar("T")


def _within(timeout: Any, work: Callable[[], T]) -> T:
    if timeout is None:
        return work()
    limit = seconds(timeout)
    sage.library()  # once here, instead of in every child
    return isolated(work, timeout=limit)


def _length(length: Any, most: int = limits.LENGTH) -> int:
    return bounded(length, "the length", 0, most)


def _seed(seed: Any) -> int | None:
    return None if seed is None else integer(seed, "the seed")


class Walks(Typeset):
    """The walks with a set of integer steps that never go below the axis.

    `steps` is an iterable of integers, a dict from step to weight, or text such as "-2..2" or
    "-1:a,0:b,1:c". The families are "excursion", "strict" (touching the axis only at an end), "meander"
    (ending anywhere) and "bridge" (free to cross the axis).

    A statistic is "count", "area", "area2", ...: the sum over the walks of that power of the area. The
    area is the sum of the heights after each step; Sage's `DyckWord.area` counts whole cells instead.

    `max_degree` and `max_size` raise the limits on the predicted answer, and `timeout` is in seconds.

    >>> W = Walks([-1, 1])
    >>> W.terms(9)
    [1, 0, 1, 0, 2, 0, 5, 0, 14]
    >>> W.equation()
    t^2*X^2 - X + 1
    """

    def __init__(
        self,
        steps: Any,
        *,
        family: str = "excursion",
        start: Any = 0,
        end: Any = None,
        max_height: Any = None,
    ) -> None:
        self.problem = Problem.read(steps, family, start, end, max_height)

    @classmethod
    def of(cls, problem: Problem) -> "Walks":
        return cls(problem.steps, family=problem.family, **problem.options())

    @property
    def steps(self) -> tuple[int, ...]:
        return self.problem.steps.steps

    @property
    def weights(self) -> dict[int, Any]:
        return {step: sage.term_value(weight) for step, weight in self.problem.steps.items()}

    @property
    def family(self) -> str:
        return self.problem.family

    @property
    def period(self) -> int:
        """The lengths of any two of the walks differ by a multiple of this."""
        return self.problem.period

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Walks) and self.problem == other.problem

    def __hash__(self) -> int:
        return hash(self.problem)

    def __repr__(self) -> str:
        steps = self.problem.steps
        options = ({} if self.family == "excursion" else {"family": self.family}) | self.problem.options()
        shown = repr(repr(steps)[1:-1]) if steps.weighted else repr(list(steps))
        return f"Walks({', '.join([shown, *(f'{name}={value!r}' for name, value in options.items())])})"

    def _latex_(self) -> str:
        steps = theorem.steps_math(self.problem.steps).latex.replace(r"\allowbreak", "")
        return rf"\textrm{{{theorem.walks_title(self.problem).capitalize()} with steps }} {steps}"

    def degree_bound(self, statistic: str = "count", *, eliminant: bool = False) -> int:
        """Return a bound on the degree of the equation, at once.

        >>> Walks([-11, 10]).degree_bound()
        352716
        """
        return size.predict(self.problem, self.problem.statistic(statistic), eliminant).degree

    def _solve(self, section: str, statistic: str, options: Options, timeout: Any) -> Any:
        measure = self.problem.statistic(statistic)
        questions.require_possible(self.problem, measure, [section], options)
        return getattr(
            _within(timeout, lambda: questions.compute(self.problem, measure, [section], options)), section
        )

    def equation(
        self,
        statistic: str = "count",
        *,
        method: str = "auto",
        max_degree: int = limits.DEGREE,
        max_size: int = limits.SIZE,
        timeout: float | None = None,
    ) -> Any:
        """Return the irreducible polynomial in t and X that the generating function X(t) satisfies.

        Its coefficients are coprime integers, and that of the highest power of t in the highest power
        of X is positive. The methods "groebner", "newton" and "paper" give the same polynomial.

        >>> Walks([-1, 1], family="strict").equation("area")
        4*t^2*X + t^2 - X
        """
        options = Options.read(method, max_degree, max_size)
        return sage.equation_value(self._solve("equation", statistic, options, timeout))

    def eliminant(
        self,
        statistic: str = "count",
        *,
        method: str = "auto",
        max_degree: int = limits.DEGREE,
        max_size: int = limits.SIZE,
        timeout: float | None = None,
    ) -> Any:
        """Return the paper's unfactored polynomial, of which the equation is a factor.

        >>> Walks("-2..2").eliminant().degrees()
        (5, 5)
        """
        options = Options.read(method, max_degree, max_size)
        return sage.equation_value(self._solve("eliminant", statistic, options, timeout))

    def closed_form(self, statistic: str = "count") -> Any:
        """Return the generating function as a SymPy expression in t, if its equation has degree 1 or 2.

        >>> Walks([-1, 1]).closed_form()
        (1 - sqrt(1 - 4*t**2))/(2*t**2)
        """
        from gdw_sage.display import symbolic

        measure = self.problem.statistic(statistic)
        return symbolic.closed_form(self.problem, measure, equations.equation(self.problem, measure))

    def system(self, q: bool = False) -> Any:
        """Return the paper's equations and their unknowns in SymPy; with `q`, those that keep the area.

        >>> equations, unknowns = Walks([-1, 1]).system()
        >>> equations
        [-f00*g00 + f00 - 1, -f00*t**2 + g00]
        """
        from gdw_sage.display import symbolic

        return symbolic.system(self.problem, symbolic.Q if q else None)

    def expanded_system(self, order: int = 1) -> Any:
        """Return the q-system's Taylor coefficients at q = 1 up to an order, and their derivatives in t.

        f00_q1 is the coefficient of (q-1) in f00, and f00_d1 is the derivative of f00 in t.
        """
        from gdw_sage.display import symbolic

        return symbolic.expanded_system(self.problem, bounded(order, "the order", 0, limits.POWER))

    def terms(self, count: int = 30, statistic: str = "count") -> list[Any]:
        """Return the terms of lengths 0 to count - 1, zeros included."""
        count = bounded(count, "the number of terms", 0, limits.TERMS)
        return [
            sage.term_value(a) for a in terms.terms(self.problem, self.problem.statistic(statistic), count)
        ]

    def term(self, length: int, statistic: str = "count") -> Any:
        """Return the term of one length, which may be in the millions.

        >>> Walks([-1, 1]).term(6, "area2")
        189
        """
        return sage.term_value(terms.term(self.problem, self.problem.statistic(statistic), _length(length)))

    def recurrence(
        self,
        statistic: str = "count",
        *,
        max_degree: int = limits.DEGREE,
        max_size: int = limits.SIZE,
        timeout: float | None = None,
    ) -> Recurrence:
        """Return a proved linear recurrence with polynomial coefficients, and its initial terms.

        >>> Walks([-1, 0, 1]).recurrence()
        -3*(n + 1)*a(n) - (2*n + 5)*a(n+1) + (n + 4)*a(n+2) = 0 for n >= 0
        """
        return self._solve("recurrence", statistic, Options.read("auto", max_degree, max_size), timeout)

    def differential_equation(
        self,
        statistic: str = "count",
        *,
        max_degree: int = limits.DEGREE,
        max_size: int = limits.SIZE,
        timeout: float | None = None,
    ) -> DifferentialEquation:
        """Return a proved homogeneous linear differential equation for the generating function."""
        options = Options.read("auto", max_degree, max_size)
        return self._solve("differential_equation", statistic, options, timeout)

    def asymptotics(self, statistic: str = "count", *, digits: int = DEFAULT_DIGITS) -> Asymptotics:
        """Return the period, growth, exponent and constant of the terms, and the limits for the area.

        >>> Walks([-1, 0, 1]).asymptotics("area", digits=4)
        a(n) ~ 0.7500 * 3^n * n^(0)
        """
        digits = bounded(digits, "digits", 1, limits.DIGITS)
        return asymptotics.asymptotics(self.problem, self.problem.statistic(statistic), digits)

    def moments(self, length: int) -> Moments:
        """Return the exact mean, variance, skewness and kurtosis of the area at a length."""
        return areas.moments(self.problem, _length(length))

    def distribution(self, length: int) -> Any:
        """Return the sum of q^area over the walks of a length, as a Sage polynomial.

        >>> Walks([-1, 1]).distribution(6)
        q^9 + q^7 + 2*q^5 + q^3
        """
        return sage.natural(areas.distribution(self.problem, _length(length)))

    def sample(self, length: int, seed: int | None = None) -> list[int]:
        """Return the steps of a random walk: exactly uniform, or in proportion to its weight."""
        return sampling.sample(self.problem, _length(length, limits.SAMPLE_LENGTH), _seed(seed))

    def theorem(
        self,
        statistic: str = "count",
        *,
        digits: int = DEFAULT_DIGITS,
        max_degree: int = limits.DEGREE,
        max_size: int = limits.SIZE,
        timeout: float | None = None,
    ) -> theorem.Theorem:
        """Return the terms, equation, recurrence and asymptotics, stated in words."""
        measure, options = self.problem.statistic(statistic), Options.read("auto", max_degree, max_size)
        digits = bounded(digits, "digits", 1, limits.DIGITS)
        record, reasons = _within(
            timeout, lambda: questions.everything(self.problem, measure, options, None, digits)
        )
        return theorem.Theorem(record, tuple(reasons))

    def plot(self, kind: str = "walk", length: int = 100, *, seed: int | None = None, out: Any = None) -> Any:
        """Return a matplotlib figure, and save it if `out` names a .png, .svg or .pdf file.

        The kinds are "walk", "distribution" (of the area, against the Airy law) and "moments".
        """
        if not isinstance(kind, str):
            raise InputError(f"the kind of plot comes first, as in plot('walk', 100), not {quoted(kind)}")
        kind, length = choice("plot", kind, plots.KINDS), _length(length, limits.SAMPLE_LENGTH)
        path = None if out is None else files.as_path(out)
        form = path and plots.format_of(path.name)
        if kind == "walk":
            figure = plots.walk(self.problem, length, _seed(seed))
        elif seed is not None:
            raise UnsupportedError(f"a plot of the {kind} is exact, so a seed is refused")
        else:
            figure = (plots.area_law if kind == "distribution" else plots.convergence)(self.problem, length)
        if path and form:
            files.write(path, figure.rendered(form))
        return figure
