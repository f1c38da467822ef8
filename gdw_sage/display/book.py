"""The book of theorems, the counterpart of the paper's output files."""

import itertools
from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

from gdw_sage.display import theorem, titles
from gdw_sage.display.prose import Block, Display, as_latex, as_text, line_text
from gdw_sage.errors import GdwError
from gdw_sage.model.problem import FAMILIES
from gdw_sage.model.record import Record
from gdw_sage.model.statistics import KINDS, Statistic
from gdw_sage.model.steps import StepSet
from gdw_sage.runtime import parallel

T = TypeVar("T")
LeaveOut = Callable[[Record, GdwError], None]  # told of each record that cannot be shown

TITLE = "Theorems on generalized Dyck paths"
_PREFACE = (
    "Made by gdw-sage, after AJ Bu and Doron Zeilberger, Using Symbolic Computation to Explore Generalized "
    "Dyck Paths and Their Areas (arXiv:2305.09030). Each statement was held against direct counting when "
    "this book was made."
)
_PREAMBLE = r"""\documentclass{article}
\setlength{\textwidth}{16cm}\setlength{\oddsidemargin}{0cm}
\setlength{\textheight}{23cm}\setlength{\topmargin}{-1cm}
\setlength{\parindent}{0pt}\setlength{\parskip}{0.6em}
\raggedright
\begin{document}"""


def statistic_place(statistic: Statistic) -> tuple[int, str, int]:
    """Put the count first, and the powers of one statistic together."""
    return KINDS.index(statistic.kind), statistic.pattern, statistic.power


def by_steps(records: Sequence[Record]) -> list[tuple[StepSet, list[Record]]]:
    """Group records by step set, small sets first."""

    def place(record: Record) -> tuple[object, ...]:
        problem, steps = record.problem, record.problem.steps
        size = (max(steps.down, steps.up), steps.span, len(steps), steps.steps)
        conditions = str([problem.avoid, problem.occurs, problem.mark])
        family = FAMILIES.index(problem.family)
        walks = (problem.has_patterns, family, sorted(problem.heights().items()), len(conditions))
        subject = (statistic_place(record.measure), record.claim is not None, record.by_period, record.t)
        length = -1 if record.length is None else record.length
        return size, repr(steps), str(steps.slope), walks, conditions, subject, length

    ordered = sorted(records, key=place)
    return [(steps, list(group)) for steps, group in itertools.groupby(ordered, lambda r: r.problem.steps)]


def chapters(
    records: Sequence[Record], show: Callable[[Record], T], leave_out: LeaveOut
) -> Iterator[tuple[StepSet, list[tuple[Record, T]]]]:
    """Yield each step set with its records and what `show` makes of them, which is done on all cores."""
    groups = by_steps(records)
    shown = iter(parallel.each(show, [record for _, group in groups for record in group], "writing"))
    for steps, group in groups:
        kept = []
        for record, value in zip(group, shown):
            if isinstance(value, GdwError):
                leave_out(record, value)
            else:
                kept.append((record, value))
        if kept:
            yield steps, kept


def _theorems(records: Sequence[Record], leave_out: LeaveOut) -> Iterator[tuple[StepSet, list[Block]]]:
    def show(record: Record) -> list[Block]:
        """Only the text goes back from the child, not the results behind it."""
        return [Display(b.math) if isinstance(b, Display) else b for b in theorem.blocks(record)]

    numbers = itertools.count(1)
    for steps, group in chapters(records, show, leave_out):
        labelled = (theorem.labelled(blocks, f"Theorem {next(numbers)}") for _, blocks in group)
        yield steps, list(itertools.chain(*labelled))


def text(records: Sequence[Record], leave_out: LeaveOut) -> str:
    parts = [TITLE, as_text([[_PREFACE]])]
    for steps, blocks in _theorems(records, leave_out):
        heading = line_text(["Steps ", *titles.steps_phrase(steps)])
        parts += [f"{heading}\n{'=' * len(heading)}", as_text(blocks)]
    return "\n\n".join(parts) + "\n"


def latex(records: Sequence[Record], leave_out: LeaveOut) -> str:
    parts = [_PREAMBLE, rf"{{\LARGE {TITLE}\par}}", as_latex([[_PREFACE]])]
    for steps, blocks in _theorems(records, leave_out):
        parts += [rf"\section*{{{as_latex([['Steps ', *titles.steps_phrase(steps)]])}}}", as_latex(blocks)]
    return "\n\n".join([*parts, r"\end{document}"]) + "\n"
