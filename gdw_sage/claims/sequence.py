"""The sequence that a claim is about, in the claim's indexing."""

from dataclasses import dataclass, field

from flint import fmpq

from gdw_sage.algebra import equations
from gdw_sage.algebra.equations import Options
from gdw_sage.analysis import recurrences, terms
from gdw_sage.errors import LimitError
from gdw_sage.model import limits
from gdw_sage.model.numbers import Number, rational
from gdw_sage.model.polynomial import Polynomial
from gdw_sage.model.problem import Problem
from gdw_sage.model.results import Equation, Recurrence
from gdw_sage.model.results.claims import Value
from gdw_sage.model.statistics import Statistic


@dataclass(frozen=True)
class Finding:
    """How one equality was decided. It holds unless there is a counterexample."""

    basis: str
    start: int | None = None
    compared: int | None = None
    counterexample: Number | None = None
    values: tuple[Value, Value] | None = None


@dataclass(frozen=True)
class Indexed:
    """a(offset) is the first term, and a(n) is 0 before it. Copies share the terms found so far."""

    problem: Problem
    statistic: Statistic
    by_period: bool
    offset: int
    options: Options
    by_length: list[fmpq] = field(default_factory=list, compare=False, repr=False)

    def _length(self, index: int) -> int:
        return self.problem.period * index + self.problem.residue if self.by_period else index

    def require(self, count: int) -> None:
        """Find so many terms, if they are not known yet."""
        if count > limits.CLAIM_TERMS or (lengths := self._length(count - 1) + 1) > limits.TERMS:
            raise LimitError(
                f"deciding this claim takes more than the limit of {limits.CLAIM_TERMS:,} terms, "
                f"or of length {limits.TERMS:,}"
            )
        if lengths > len(self.by_length):
            found = terms.terms(self.problem, self.statistic, lengths, self.options)
            self.by_length[:] = [rational(a) for a in found if not isinstance(a, Polynomial)]

    def first(self, count: int) -> list[fmpq]:
        self.require(count)
        return [self.by_length[self._length(i)] for i in range(count)]

    def __call__(self, n: int) -> fmpq:
        if (index := n - self.offset) < 0:
            return fmpq(0)
        if self._length(index) >= len(self.by_length):  # half as many again, so that a search stays linear
            room = min(limits.CLAIM_TERMS, limits.TERMS // (self._length(1) - self._length(0)))
            self.require(max(index + 1, min(index * 3 // 2, room)))
        return self.by_length[self._length(index)]

    def equation(self) -> Equation:
        """Return the proved irreducible equation of the series of the terms, from index 0."""
        return equations.equation(self.problem, self.statistic, self.options, by_period=self.by_period)

    def recurrence(self) -> Recurrence:
        """Return a proved recurrence of the terms, from index 0."""
        return recurrences.recurrence(self.problem, self.statistic, self.options, by_period=self.by_period)
