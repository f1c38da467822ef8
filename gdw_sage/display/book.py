"""The book of theorems, the counterpart of the paper's output files."""

import itertools
from collections.abc import Iterator, Sequence

from gdw_sage.display import theorem
from gdw_sage.display.prose import Block, as_latex, as_text
from gdw_sage.model.record import Record
from gdw_sage.model.steps import StepSet
from gdw_sage.runtime.progress import track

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


def by_steps(records: Sequence[Record]) -> list[tuple[StepSet, list[Record]]]:
    """Group records by step set, small sets first."""

    def place(record: Record) -> tuple[object, ...]:
        problem, steps = record.problem, record.problem.steps
        walks = (problem.family, sorted(problem.options().items()), record.power)
        return max(steps.down, steps.up), steps.span, len(steps), steps.steps, repr(steps), walks

    ordered = sorted(records, key=place)
    return [(steps, list(group)) for steps, group in itertools.groupby(ordered, lambda r: r.problem.steps)]


def _chapters(records: Sequence[Record]) -> Iterator[tuple[StepSet, list[Block]]]:
    numbers = itertools.count(1)
    for steps, group in track(by_steps(records), "writing"):
        yield (
            steps,
            [block for record in group for block in theorem.stated(record, f"Theorem {next(numbers)}")],
        )


def text(records: Sequence[Record]) -> str:
    parts = [TITLE, as_text([[_PREFACE]])]
    for steps, blocks in _chapters(records):
        parts += [f"Steps {steps}\n{'=' * len(f'Steps {steps}')}", as_text(blocks)]
    return "\n\n".join(parts) + "\n"


def latex(records: Sequence[Record]) -> str:
    parts = [_PREAMBLE, rf"{{\LARGE {TITLE}\par}}", as_latex([[_PREFACE]])]
    for steps, blocks in _chapters(records):
        parts += [rf"\section*{{{as_latex([['Steps ', theorem.steps_math(steps)]])}}}", as_latex(blocks)]
    return "\n\n".join([*parts, r"\end{document}"]) + "\n"
