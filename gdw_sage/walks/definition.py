"""What a `Walks` is: its problem, and how it compares and prints."""

from typing import Any, Self

from gdw_sage import machine
from gdw_sage.algebra import sage
from gdw_sage.counting.sampling import Label
from gdw_sage.display import titles
from gdw_sage.model.problem import Problem
from gdw_sage.model.results import Typeset


class Definition(Typeset):
    """The part of `Walks` that holds the problem."""

    def __init__(
        self,
        steps: object,
        *,
        family: str = "excursion",
        start: int = 0,
        end: int | None = None,
        max_height: int | None = None,
        min_height: int | None = None,
        slope: object = None,
        avoid: object = None,
        occurs: object = None,
        mark: object = None,
    ) -> None:
        self.problem = Problem.read(
            steps,
            family,
            start,
            end,
            max_height,
            min_height=min_height,
            slope=slope,
            avoid=avoid,
            occurs=occurs,
            mark=mark,
        )
        machine.require_finite(self.problem)

    @classmethod
    def of(cls, problem: Problem) -> Self:
        return cls(problem.steps, family=problem.family, **problem.options())

    @property
    def steps(self) -> tuple[Label, ...]:
        """The steps as a sampled walk lists them: names, or else integers, or else pairs."""
        return tuple(map(self.problem.steps.label, self.problem.steps.each))

    @property
    def weights(self) -> dict[Label, Any]:
        return dict(zip(self.steps, map(sage.term_value, self.problem.steps.weights)))

    @property
    def pairs(self) -> dict[Label, tuple[int, int]]:
        """The length and the rise of each step.

        >>> Definition("E=(1,0),N=(0,1)", slope="2/3").pairs
        {'N': (0, -3), 'E': (1, 2)}
        """
        return {label: (step.length, step.rise) for label, step in zip(self.steps, self.problem.steps.each)}

    @property
    def family(self) -> str:
        return self.problem.family

    @property
    def period(self) -> int:
        """The lengths of any two of the walks differ by a multiple of this."""
        return self.problem.period

    @property
    def residue(self) -> int:
        """What the length of every walk is, modulo the period."""
        return self.problem.residue

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Definition) and self.problem == other.problem

    def __hash__(self) -> int:
        return hash(self.problem)

    def __repr__(self) -> str:
        steps = self.problem.steps
        text = steps.text(idle=self.problem.has_patterns)
        if steps.plain and ":" not in text:
            shown = repr(list(steps))
        else:  # one pair needs its braces, or it would read as two steps
            shown = repr(text if text.endswith(")}") and len(steps) == 1 else text[1:-1])
        options = ({} if self.family == "excursion" else {"family": self.family}) | self.problem.options()
        return f"Walks({', '.join([shown, *(f'{name}={value!r}' for name, value in options.items())])})"

    def _latex_(self) -> str:
        return titles.walks_latex(self.problem)
