"""What a `Walks` counts: terms, laws, random walks and their pictures."""

from typing import Any

from gdw_sage import questions
from gdw_sage.algebra import sage
from gdw_sage.analysis import terms
from gdw_sage.counting import laws, sampling
from gdw_sage.counting.sampling import Label
from gdw_sage.display import plots
from gdw_sage.errors import InputError, UnsupportedError, quoted
from gdw_sage.model import limits
from gdw_sage.model.choices import choice, switch
from gdw_sage.model.numbers import Number, bounded, integer
from gdw_sage.model.results import Moments
from gdw_sage.runtime import files
from gdw_sage.walks.definition import Definition


def _seed(seed: object) -> int | None:
    return None if seed is None else integer(seed, "the seed")


class Counts(Definition):
    """The part of `Walks` that gives numbers. With symbols in the weights they are Sage polynomials.

    With `by_period`, a `length` n stands for period * n + residue.
    """

    def _length(self, index: object, by_period: object, most: int = limits.LENGTH) -> int:
        length = self.problem.length_at(bounded(index, "the length", 0, most), switch("by_period", by_period))
        return bounded(length, "the length", 0, most)

    def terms(self, count: int = 30, statistic: str = "count", *, by_period: bool = False) -> list[Any]:
        """Return a(0), ..., a(count - 1), zeros included."""
        count, measure = (
            bounded(count, "the number of terms", 0, limits.TERMS),
            self.problem.statistic(statistic),
        )
        found = terms.terms(self.problem, measure, count, by_period=switch("by_period", by_period))
        return [sage.term_value(a) for a in found]

    def term(self, length: int, statistic: str = "count", *, by_period: bool = False) -> Any:
        """Return one term, whose index may be in the millions.

        >>> Counts([-1, 1]).term(6, "area2")
        189
        """
        measure = self.problem.statistic(statistic)
        return sage.term_value(terms.term(self.problem, measure, self._length(length, by_period)))

    def triangle(
        self, count: int = questions.ROWS, statistic: str = "area", *, by_period: bool = False
    ) -> list[dict[Number, Any]]:
        """Return for each n below `count` a dict from each value of the statistic to its weight.

        >>> Counts("dyck").triangle(4, "peaks", by_period=True)
        [{0: 1}, {1: 1}, {1: 1, 2: 1}, {1: 1, 2: 3, 3: 1}]
        """
        count, measure = (
            bounded(count, "the number of rows", 0, limits.TERMS),
            self.problem.statistic(statistic),
        )
        rows = questions.triangle(self.problem, measure, count, switch("by_period", by_period))
        return [sage.row_value(row) for row in rows]

    def distribution(self, length: int, statistic: str = "area", *, by_period: bool = False) -> Any:
        """Return the sum of q^statistic over the walks of a length, as a Sage polynomial.

        It is a Laurent polynomial if a value is negative, and a finite Puiseux series if one is a fraction.

        >>> Counts([-1, 1]).distribution(6)
        q^9 + q^7 + 2*q^5 + q^3
        """
        found = questions.distribution(
            self.problem, self.problem.statistic(statistic), self._length(length, by_period)
        )
        return sage.distribution_value(found)

    def moments(self, length: int, statistic: str = "area", *, by_period: bool = False) -> Moments:
        """Return the exact mean, variance, skewness and kurtosis of a statistic at a length."""
        return terms.moments(self.problem, self._length(length, by_period), self.problem.statistic(statistic))

    def sample(self, length: int, seed: int | None = None, *, by_period: bool = False) -> list[Label]:
        """Return the steps of a random walk: exactly uniform, or in proportion to its weight."""
        return self.samples(length, 1, seed, by_period=by_period)[0]

    def samples(
        self, length: int, count: int, seed: int | None = None, *, by_period: bool = False
    ) -> list[list[Label]]:
        """Return several independent random walks, much faster than one at a time."""
        count = bounded(count, "the number of walks", 0, limits.SAMPLED_STEPS)
        length = self._length(length, by_period, limits.SAMPLE_LENGTH)
        return sampling.samples(self.problem, length, count, _seed(seed))

    def plot(
        self,
        kind: str = "walk",
        length: int = 100,
        statistic: str = "area",
        *,
        by_period: bool = False,
        seed: int | None = None,
        out: object = None,
    ) -> Any:
        """Return a matplotlib figure, and save it if `out` names a .png, .svg or .pdf file.

        The kinds are "walk", and the "distribution" and the "moments" of a statistic.
        """
        if not isinstance(kind, str):
            raise InputError(f"the kind of plot comes first, as in plot('walk', 100), not {quoted(kind)}")
        kind, length = (
            choice("plot", kind, plots.KINDS),
            self._length(length, by_period, limits.SAMPLE_LENGTH),
        )
        path = None if out is None else files.as_path(out)
        form = path and plots.format_of(path.name)
        if kind == "walk":
            figure = plots.walk(self.problem, length, _seed(seed))
        elif seed is not None:
            raise UnsupportedError(f"a plot of the {kind} is exact, so a seed is refused")
        else:
            draw = plots.law if kind == "distribution" else plots.convergence
            figure = draw(self.problem, length, laws.measured(self.problem, statistic, "a plot"))
        if path and form:
            files.write(path, figure.rendered(form))
        return figure
