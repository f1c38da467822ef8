"""Short names of walks and of statistics, for headings, captions and lists."""

from gdw_sage.display.prose import Math, Sentence, Typed, capitalized, line_latex, line_text, listed
from gdw_sage.model.numbers import number_latex, number_text
from gdw_sage.model.patterns import IntegerSet
from gdw_sage.model.problem import CROSSING, Problem
from gdw_sage.model.record import Record
from gdw_sage.model.statistics import Statistic
from gdw_sage.model.steps import Step, StepSet

_PLURALS = {
    "excursion": "excursions",
    "strict": "strict walks",
    "meander": "meanders",
    "bridge": "bridges",
    "free": "free walks",
}
_HEIGHTS = {
    "start": "from height",
    "end": "to height",
    "max_height": "of height at most",
    "min_height": "of height at least",
}
# The value of one walk, and the sum of that over the walks.
_STATISTICS = {
    "area": ("area", "Sum of the areas of"),
    "trapezoids": ("geometric area", "Sum of the geometric areas of"),
    "peaks": ("number of peaks", "Total number of peaks in"),
    "valleys": ("number of valleys", "Total number of valleys in"),
    "returns": ("number of returns", "Total number of returns in"),
    "end": ("last height", "Sum of the last heights of"),
    "height": ("greatest height", "Sum of the greatest heights of"),
}
# The steps (length, rise) that go by a name: for walks above the axis, and for those that cross it.
_CLASSICS = {
    ((1, -1), (1, 1)): ("Dyck", "grand Dyck"),
    ((0, -1), (1, 1)): ("Dyck", "grand Dyck"),
    ((1, -1), (1, 0), (1, 1)): ("Motzkin", "grand Motzkin"),
    ((1, -1), (1, 1), (2, 0)): ("Schröder", "Delannoy"),
    ((0, -1), (1, 0), (1, 1)): ("Schröder", "Delannoy"),
    ((1, -2), (1, -1), (1, 1), (1, 2)): ("basketball", "basketball"),
    ((1, -2), (1, 2), (2, -1), (2, 1)): ("knight's", "knight's"),
    ((1, -3), (1, 2)): ("Duchon", "Duchon"),
    ((1, -2), (1, 3)): ("Duchon", "Duchon"),
    ((0, -3), (1, 2)): ("Duchon", "Duchon"),
}


def classic_name(problem: Problem) -> str:
    """Return what the literature calls paths with these steps; nothing if it has no name for them.

    >>> [classic_name(Problem.read(*words)) for words in (["-1,1"], ["schroeder", "bridge"], ["-5,1"])]
    ['Dyck paths', 'Delannoy paths', '']
    """
    names = _CLASSICS.get(tuple(sorted((step.length, step.rise) for step in problem.steps.each)))
    if names is None:
        return ""
    return f"{'weighted ' if problem.steps.weighted else ''}{names[problem.family in CROSSING]} paths"


def steps_math(steps: StepSet) -> Math:
    """Return the set as it is typed, with the weights that are not 1 after colons."""
    pairs = steps.slope is not None or bool(steps.lengths)

    def latex(step: Step) -> str:
        name = rf"\texttt{{{step.name}}}{{=}}" if step.name else ""
        move = "({},{{{}}})".format(*steps.pair(step)) if pairs else f"{{{step.rise}}}"
        return name + move + ("" if step.weight == 1 else rf"\colon {Math.value(step.weight).latex}")

    return Math(repr(steps), rf"\{{{Math.joined(Math('', latex(step)) for step in steps.each).latex}\}}")


def line_math(steps: StepSet) -> Math:
    """Return the equation of the line that is the axis of steps with a slope."""
    slope = steps.slope or 0
    if slope in (0, 1, -1):
        return Math.same(f"y = {('0', 'x', '-x')[int(slope)]}")
    text = number_text(slope) if slope.denominator == 1 else f"({number_text(slope)})"
    return Math(f"y = {text}*x", f"y = {number_latex(slope)} x")


def steps_phrase(steps: StepSet) -> Sentence:
    """Return the set, with its slope if it has one."""
    if steps.slope is None:
        return [steps_math(steps)]
    return [steps_math(steps), " and the axis ", line_math(steps)]


def matches(counts: IntegerSet, pattern: str) -> Sentence:
    """Say how many matches of a pattern there are.

    >>> line_text(matches(IntegerSet(low=2), "UD"))
    'at least 2 matches of "UD"'
    """
    low, high = counts.low, counts.high
    noun = "match" if (low if high is None else high) == 1 else "matches"
    if counts.parity is not None:
        amount = f"an {counts} number of"
    elif high == 0:
        amount, noun = "no", "match"
    elif low == high:
        amount = f"exactly {low}"
    elif low is None or high is None:
        amount = f"at most {high}" if low is None else f"at least {low}"
    else:
        amount = f"from {low} to {high}"
    return [f"{amount} {noun} of ", Typed.of(pattern)]


def _family(problem: Problem) -> str:
    elsewhere = problem.family == "excursion" and (problem.start or problem.end)
    heights = (f"{_HEIGHTS[name]} {value}" for name, value in problem.heights().items())
    words = " ".join(["walks" if elsewhere else _PLURALS[problem.family], *heights])
    return words.replace(" of height at least", " and at least") if problem.max_height is not None else words


def _conditions(problem: Problem) -> Sentence:
    """Return the patterns, each kind after a comma."""
    kinds: dict[str, list[Sentence]] = {
        ", avoiding ": [[Typed.of(pattern)] for pattern in problem.avoid],
        ", with ": [matches(counts, pattern) for pattern, counts in problem.occurs],
        ", weighted by ": [[Math.value(w), " for each ", Typed.of(pattern)] for pattern, w in problem.mark],
    }
    return [part for opening, items in kinds.items() if items for part in (opening, *listed(items))]


def walks_phrase(problem: Problem, steps: bool = True) -> Sentence:
    """Name the walks, with their steps or without.

    >>> print(line_text(walks_phrase(Problem.read("-1,1", "meander", max_height=5, avoid="UUU"))))
    meanders of height at most 5 with steps {-1,1}, avoiding "UUU"
    """
    with_steps = [" with steps ", *steps_phrase(problem.steps)] if steps else []
    return [_family(problem), *with_steps, *_conditions(problem)]


def walks_title(problem: Problem) -> str:
    """Name the walks in plain text, without their steps."""
    return line_text(walks_phrase(problem, steps=False))


def walks_latex(problem: Problem) -> str:
    """Name the walks and their steps in one formula."""
    return line_latex(capitalized(walks_phrase(problem)))


def quantity(statistic: Statistic) -> Sentence:
    """Name the value of one walk, whatever the power."""
    if statistic.kind == "matches":
        return ["number of matches of ", Typed.of(statistic.pattern)]
    return [_STATISTICS[statistic.kind][0]]


def _total(statistic: Statistic) -> Sentence:
    if not statistic.power:
        return ["Number of"]
    if statistic.power == 1:
        named = _STATISTICS.get(statistic.kind)
        return [named[1]] if named else ["Total ", *quantity(statistic), " in"]
    base = ["area"] if statistic.kind == "area" else ["(", *quantity(statistic), ")"]
    return ["Sum of ", *base, f"^{statistic.power} over"]


def heading(record: Record, steps: bool = True) -> Sentence:
    """Name the statistic and the walks, with their steps or without."""
    by_period = [", by period"] if record.by_period else []
    return [*_total(record.measure), " ", *walks_phrase(record.problem, steps), *by_period]


def title(record: Record) -> str:
    """Name the statistic and the walks in plain text, without their steps."""
    return line_text(heading(record, steps=False))
