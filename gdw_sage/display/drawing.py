"""Where the points of a walk are drawn. The plots and the atlas share it."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate

from gdw_sage.counting.sampling import Label
from gdw_sage.model.problem import Problem
from gdw_sage.model.steps import Step


@dataclass(frozen=True)
class Drawing:
    """A walk as a broken line. With a slope it is drawn in the plane of its moves, under its line."""

    problem: Problem
    steps: tuple[Step, ...]

    @classmethod
    def of(cls, problem: Problem, walk: Iterable[Label]) -> "Drawing":
        """Take a walk as sampling gives it.

        >>> drawing = Drawing.of(Problem.read("E=(1,0),N=(0,1)", slope=2), "ENN")
        >>> drawing.lengths, drawing.heights, drawing.ordinates
        ([0, 1, 1, 1], [0, 2, 1, 0], [0.0, 0.0, 1.0, 2.0])
        """
        named = {problem.steps.label(step): step for step in problem.steps.each}
        return cls(problem, tuple(named[label] for label in walk))

    @property
    def lengths(self) -> list[int]:
        return list(accumulate((step.length for step in self.steps), initial=0))

    @property
    def heights(self) -> list[int]:
        return list(accumulate((step.rise for step in self.steps), initial=self.problem.start))

    @property
    def ordinates(self) -> list[float]:
        return [self.ordinate(x, height) for x, height in zip(self.lengths, self.heights)]

    def ordinate(self, x: int, height: int) -> float:
        """Return the y at which a height is drawn: with the slope p/q, height = start + p x - q y."""
        slope = self.problem.steps.slope
        if slope is None:
            return height
        return (self.problem.start + slope.numerator * x - height) / slope.denominator

    def area(self) -> Fraction:
        """Return the statistic `area` of a walk that stays above the axis."""
        doubled = (2 * s.length * h + s.rise * (s.length + 1) for s, h in zip(self.steps, self.heights))
        return Fraction(sum(doubled), 2)
