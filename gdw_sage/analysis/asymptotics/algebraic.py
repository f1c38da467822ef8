"""Any machine: its series is an element of the splitting algebra, into which the small factors are put."""

import functools
from collections.abc import Callable
from functools import cached_property

from flint import acb, fmpq_poly

from gdw_sage.algebra.series import Series as Answer
from gdw_sage.analysis.asymptotics.rational import turned_over
from gdw_sage.analysis.asymptotics.source import Local, Source
from gdw_sage.arithmetic.branches import small_factor
from gdw_sage.arithmetic.fields import Balls
from gdw_sage.arithmetic.parting import Branches, Parted
from gdw_sage.arithmetic.points import Point
from gdw_sage.arithmetic.roots import Root, descending, irreducibles
from gdw_sage.model.problem import Problem
from gdw_sage.model.results import Equation


class Algebraic(Source):
    """`equation` is asked for only to prove that a pole cancels; it gives None if that would take long."""

    def __init__(self, problem: Problem, answer: Answer, equation: Callable[[], Equation | None]) -> None:
        self.algebra, self.element = answer.algebra, answer.element
        self.period, self.residues = problem.period, (problem.residue,)
        self.delay = self.element.denominator.degree() + abs(problem.start) + abs(problem.end or 0)
        self.equation = functools.cache(equation)
        self.branches = [
            Branches(kernel.coefficients, kernel.down, kernel.derivative_inverse[1])
            for kernel in self.algebra.kernels
        ]

    def _critical(self) -> list[fmpq_poly]:
        return [minimal for branches in self.branches for minimal in branches.critical]

    @cached_property
    def candidates(self) -> list[fmpq_poly]:
        return self._critical() + irreducibles(self.element.denominator)

    @cached_property
    def first_meeting(self) -> Root | None:
        """The largest z at which a small root meets a large one. Outside its circle, size parts the roots."""
        for z in descending(self._critical(), positive=True):
            if any(z.minimal in b.critical and b.by_size(z).meeting for b in self.branches):
                return z
        return None

    def _parted(self, branches: Branches, growth: Root) -> Parted:
        if self.first_meeting is not None and growth.modulus() < self.first_meeting.modulus():
            return branches.by_continuation(growth, self.first_meeting.modulus())
        return branches.by_size(growth)

    def series_at(self, point: Point) -> Local:
        factors = [small_factor(b.kernel, self._parted(b, point.growth), point) for b in self.branches]
        above, below = self.algebra.evaluate(self.element, [G.coefficients for G in factors], point.at)
        return Local({self.residues[0]: above / below}, any(G.meeting for G in factors))

    def lowest(self, growth: Root) -> float:
        """Prove by Newton's polygon that the first coefficients, whose balls hold 0, are 0.

        Suppose X = c s^m + ..., and keep the terms A_j X^j of the equation that have the least order in s.
        Their first coefficients give a polynomial with the root c. If no root but 0 is in c's ball, c is 0.
        """
        if (equation := self.equation()) is None:
            return super().lowest(growth)
        point, in_z = Point(growth, Balls(), 1), turned_over(*(a.dense() for a in equation.coefficients))
        columns = {j: point.at(a) for j, a in enumerate(in_z) if a}
        (series,) = self.local(growth, point.field, 0).pieces.values()
        for m in range(series.valuation, 0):
            orders = {j: column.valuation + j * m for j, column in columns.items()}
            edge = [j for j, order in orders.items() if order == min(orders.values())]
            rest = sum(columns[j].dense[0] * series[m] ** (j - edge[0]) for j in edge)
            if acb(rest).contains(0):
                return m
        return 0
