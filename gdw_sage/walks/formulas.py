"""What a `Walks` proves about all lengths: equations, recurrences, asymptotics, sums and claims."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar

from gdw_sage import questions
from gdw_sage.algebra import sage, size
from gdw_sage.algebra.equations import Options
from gdw_sage.analysis.asymptotics import DEFAULT_DIGITS
from gdw_sage.analysis.values import read_point
from gdw_sage.display import theorem
from gdw_sage.model import limits
from gdw_sage.model.choices import switch
from gdw_sage.model.numbers import bounded, seconds
from gdw_sage.model.results import Asymptotics, DifferentialEquation, Recurrence, Verdict
from gdw_sage.runtime.isolation import isolated
from gdw_sage.walks.definition import Definition

if TYPE_CHECKING:  # SymPy is loaded only when it is needed
    from gdw_sage.display.symbolic import System

T = TypeVar("T")


def _within(timeout: float | None, work: Callable[[], T]) -> T:
    if timeout is None:
        return work()
    limit = seconds(timeout)
    sage.library()  # once here, instead of in every child
    return isolated(work, timeout=limit)


def _digits(digits: object) -> int:
    return bounded(digits, "digits", 1, limits.DIGITS)


def _order(order: object) -> int | None:
    """Return the order of an expansion. One term is what a record has when no order is given."""
    number = 1 if order is None else bounded(order, "order", 1, limits.ORDER)
    return None if number == 1 else number


class Formulas(Definition):
    """The part of `Walks` that gives formulas."""

    def _solve(
        self,
        section: str,
        statistic: str,
        by_period: bool,
        options: Options,
        timeout: float | None,
        **rest: Any,
    ) -> Any:
        """Return one section of a record. What is over a limit is refused before a child is started."""
        problem, measure = self.problem, self.problem.statistic(statistic)
        rest["by_period"] = switch("by_period", by_period)
        questions.require_possible(problem, measure, [section], options)
        record = _within(timeout, lambda: questions.compute(problem, measure, [section], options, **rest))
        return getattr(record, section)

    def degree_bound(
        self, statistic: str = "count", *, eliminant: bool = False, by_period: bool = False
    ) -> int:
        """Return a bound on the degree of the equation, at once. Indexing by period keeps that degree.

        >>> Formulas([-11, 10]).degree_bound()
        352716
        """
        switch("by_period", by_period)
        return size.predict(self.problem, self.problem.statistic(statistic), eliminant).degree

    def equation(
        self,
        statistic: str = "count",
        *,
        by_period: bool = False,
        method: str = "auto",
        max_degree: int = limits.DEGREE,
        max_size: int = limits.SIZE,
        timeout: float | None = None,
    ) -> Any:
        """Return the irreducible polynomial in t and X that the generating function X(t) satisfies.

        Its coefficients are coprime integers, and that of the highest power of t in the highest power
        of X is positive. The methods "groebner", "newton" and "paper" give the same polynomial.

        >>> Formulas([-1, 1], family="strict").equation("area")
        4*t^2*X + t^2 - X
        """
        options = Options.read(method, max_degree, max_size)
        return sage.equation_value(self._solve("equation", statistic, by_period, options, timeout))

    def eliminant(
        self,
        statistic: str = "count",
        *,
        by_period: bool = False,
        method: str = "auto",
        max_degree: int = limits.DEGREE,
        max_size: int = limits.SIZE,
        timeout: float | None = None,
    ) -> Any:
        """Return the paper's unfactored polynomial, of which the equation is a factor.

        >>> Formulas("-2..2").eliminant().degrees()
        (5, 5)
        """
        options = Options.read(method, max_degree, max_size)
        return sage.equation_value(self._solve("eliminant", statistic, by_period, options, timeout))

    def closed_form(self, statistic: str = "count", *, by_period: bool = False) -> Any:
        """Return the generating function as a SymPy expression in t, if its equation has degree 1 or 2.

        >>> Formulas([-1, 1]).closed_form()
        (1 - sqrt(1 - 4*t**2))/(2*t**2)
        """
        from gdw_sage.display import symbolic

        equation = self._solve("equation", statistic, by_period, Options(), None)
        return symbolic.closed_form(self.problem, self.problem.statistic(statistic), equation, by_period)

    def system(self, q: bool = False) -> "System":
        """Return the paper's equations and their unknowns in SymPy; with `q`, those that keep the area.

        >>> equations, unknowns = Formulas([-1, 1]).system()
        >>> equations
        [-f00*g00 + f00 - 1, -f00*t**2 + g00]
        """
        from gdw_sage.display import symbolic

        return symbolic.system(self.problem, symbolic.Q if q else None)

    def expanded_system(self, order: int = 1) -> "System":
        """Return the q-system's Taylor coefficients at q = 1 up to an order, and their derivatives in t.

        f00_q1 is the coefficient of (q-1) in f00, and f00_d1 is the derivative of f00 in t.
        """
        from gdw_sage.display import symbolic

        return symbolic.expanded_system(self.problem, bounded(order, "the order", 0, limits.POWER))

    def recurrence(
        self,
        statistic: str = "count",
        *,
        by_period: bool = False,
        max_degree: int = limits.DEGREE,
        max_size: int = limits.SIZE,
        timeout: float | None = None,
    ) -> Recurrence:
        """Return a proved linear recurrence with polynomial coefficients, and its initial terms.

        >>> Formulas([-1, 0, 1]).recurrence()
        -3*(n + 1)*a(n) - (2*n + 5)*a(n+1) + (n + 4)*a(n+2) = 0 for n >= 0
        """
        options = Options.read("auto", max_degree, max_size)
        return self._solve("recurrence", statistic, by_period, options, timeout)

    def differential_equation(
        self,
        statistic: str = "count",
        *,
        by_period: bool = False,
        max_degree: int = limits.DEGREE,
        max_size: int = limits.SIZE,
        timeout: float | None = None,
    ) -> DifferentialEquation:
        """Return a proved homogeneous linear differential equation for the generating function."""
        options = Options.read("auto", max_degree, max_size)
        return self._solve("differential_equation", statistic, by_period, options, timeout)

    def asymptotics(
        self,
        statistic: str = "count",
        *,
        order: int = 1,
        digits: int = DEFAULT_DIGITS,
        by_period: bool = False,
        max_degree: int = limits.DEGREE,
        max_size: int = limits.SIZE,
        timeout: float | None = None,
    ) -> Asymptotics:
        """Return the `order` largest terms of the asymptotic series, with every decimal right.

        >>> Formulas([-1, 0, 1]).asymptotics("area", digits=4)
        a(n) ~ 0.7500 * 3^n * n^(0)
        """
        options = Options.read("auto", max_degree, max_size)
        settings = {"order": _order(order), "digits": _digits(digits)}
        return self._solve("asymptotics", statistic, by_period, options, timeout, **settings)

    def value(
        self,
        t: object = 1,
        statistic: str = "count",
        *,
        digits: int = DEFAULT_DIGITS,
        max_degree: int = limits.DEGREE,
        max_size: int = limits.SIZE,
        timeout: float | None = None,
    ) -> float:
        """Return the sum of the series at a rational t >= 0, or `math.inf` if it diverges there.

        The number has a `minimal_polynomial` where the equation is within the limits.

        >>> Formulas("dyck").value("1/4", digits=6)
        1.071797
        """
        options = Options.read("auto", max_degree, max_size)
        return self._solve(
            "value", statistic, False, options, timeout, t=read_point(t), digits=_digits(digits)
        )

    def prove(
        self,
        claim: object,
        statistic: str = "count",
        *,
        by_period: bool = False,
        offset: int = 0,
        max_degree: int = limits.DEGREE,
        max_size: int = limits.SIZE,
        timeout: float | None = None,
    ) -> Verdict:
        """Prove or refute a recurrence, an equation or a generating function. a(offset) is the first term.

        >>> Formulas("motzkin").prove("A(x) = 1 + x*A(x) + x^2*A(x)^2")
        the equation holds
        """
        options = Options.read("auto", max_degree, max_size)
        return self._solve("claim", statistic, by_period, options, timeout, claim=claim, offset=offset)

    def theorem(
        self,
        statistic: str = "count",
        *,
        by_period: bool = False,
        order: int | None = None,
        digits: int = DEFAULT_DIGITS,
        max_degree: int = limits.DEGREE,
        max_size: int = limits.SIZE,
        timeout: float | None = None,
    ) -> theorem.Theorem:
        """Return the terms, equation, recurrence and asymptotics, stated in words."""
        measure, options = self.problem.statistic(statistic), Options.read("auto", max_degree, max_size)
        order = questions.theorem_order(measure) if order is None else order
        settings = _digits(digits), _order(order), switch("by_period", by_period)
        record, reasons = _within(
            timeout, lambda: questions.everything(self.problem, measure, options, None, *settings)
        )
        return theorem.Theorem(record, tuple(reasons))
