"""The opening of a theorem: which walks are counted and what is summed, with no need of the manual."""

from collections.abc import Iterator

from gdw_sage.display import titles
from gdw_sage.display.prose import Math, Sentence, Typed, listed
from gdw_sage.model import patterns
from gdw_sage.model.patterns import At, IntegerSet
from gdw_sage.model.polynomial import Polynomial
from gdw_sage.model.problem import CROSSING, Problem
from gdw_sage.model.record import Record
from gdw_sage.model.statistics import Statistic
from gdw_sage.model.steps import StepSet

_SERIES = Math("X(t) = sum of a(n)*t^n", r"X(t) = \sum_{n \ge 0} a(n)\, t^n")
_DIRECTIONS = {"U": "rising", "D": "falling", "H": "level"}
_MEANINGS = {
    "peaks": "the number of peaks: rising steps that a falling step follows at once",
    "valleys": "the number of valleys: falling steps that a rising step follows at once",
    "returns": "the number of returns: steps that end at height 0 and start elsewhere",
    "end": "the last height",
    "height": "the greatest height",
    "trapezoids": "the geometric area between the walk and the axis",
}


def definition(record: Record, series: bool = True) -> Sentence:
    """Define a(n), and X(t) if the `series` is wanted."""
    problem, statistic = record.problem, record.measure
    return [
        *("Let ", Math.same("a(n)"), " be ", *_measure(problem, statistic), " "),
        *(*walks(problem, length_math(record)), *(", and let ", _SERIES) * series, "."),
        *notes(problem, statistic),
    ]


def length_math(record: Record) -> Math:
    """Return the length of the walks that have the index n."""
    problem = record.problem
    if not record.by_period or problem.period == 1:
        return Math.same("n")
    rest = f" + {problem.residue}" if problem.residue else ""
    return Math(f"{problem.period}*n{rest}", f"{problem.period} n{rest}")


def walks(problem: Problem, length: Math) -> Sentence:
    """Say which walks of a length are meant, but for their patterns, which are among the `notes`."""
    steps = problem.steps
    size: Sentence = ["length ", length, " with steps"] if _in_pairs(steps) else [length, " steps"]
    end = "anywhere" if problem.end is None else f"at height {problem.end}"
    rules = f" that start at height {problem.start}, end {end} and {_bounds(problem)}"
    return ["walks of ", *size, " from ", titles.steps_math(steps), rules]


def notes(problem: Problem, statistic: Statistic) -> Sentence:
    """Return the sentences that complete the definition, each after a space."""
    sentences = [*_step_notes(problem), *_pattern_notes(problem)]
    if statistic.power:
        sentences.append(_meaning(problem, statistic))
    sentences += _notation(problem, statistic)
    return [part for sentence in sentences for part in (" ", *sentence)]


def symbol(statistic: Statistic) -> Math:
    """Return the letter that stands for the value of one walk."""
    return Math.same("A" if statistic.kind == "area" else "S")


def patterns_of(problem: Problem, statistic: Statistic) -> list[str]:
    """Return every pattern of a question."""
    texts = [*problem.avoid, *(text for text, _ in (*problem.occurs, *problem.mark)), statistic.pattern]
    return [text for text in texts if text]


def _in_pairs(steps: StepSet) -> bool:
    return bool(steps.lengths) or steps.slope is not None


def _measure(problem: Problem, statistic: Statistic) -> Sentence:
    weighted = problem.steps.weighted or problem.mark
    if not statistic.power:
        return ["the total weight of the" if weighted else "the number of"]
    value, power = symbol(statistic), statistic.power
    if power > 1:
        value = Math(f"{value.text}^{power}", f"{value.latex}^{{{power}}}")
    return ["the sum of ", value, " times the weight over the" if weighted else " over the"]


def _bounds(problem: Problem) -> str:
    """Under a line the axis is not level, and above it means below the line, so only heights are named."""
    axis = "the axis" if problem.steps.slope is None else "height 0"
    top, bottom = problem.max_height, problem.min_height
    if problem.family == "strict":
        inside = "" if problem.start and problem.end else " between their ends"
        return f"stay strictly above {axis}{inside}" + ("" if top is None else f", at height {top} at most")
    if problem.family not in CROSSING:
        return f"never go below {axis}" + ("" if top is None else f" or above height {top}")
    caps = [f"{side} height {cap}" for side, cap in (("below", bottom), ("above", top)) if cap is not None]
    return f"may cross {axis}" + (f", but never go {' or '.join(caps)}" if caps else "")


def _step_notes(problem: Problem) -> Iterator[Sentence]:
    steps = problem.steps
    if steps.slope is not None:
        form = [((1, 0), steps.slope.numerator), ((0, 1), -steps.slope.denominator)]
        rise = Math.value(Polynomial.of(("x", "y"), [term for term in form if term[1]]))
        yield [
            *("A step ", Math.same("(x, y)"), " is a move in the plane, of length ", Math.same("x"), ","),
            *(" that adds ", rise, " to the height. So from the origin at height 0, the height is 0 on"),
            *(" the line ", titles.line_math(steps), " and positive below it."),
        ]
    elif steps.lengths:
        vertical = "; one of length 0 is vertical." if 0 in steps.lengths else "."
        pair, length, rise = map(Math.same, ("(l, r)", "l", "r"))
        yield ["A step ", pair, " has length ", length, " and rises by ", rise, vertical]
    if _in_pairs(steps):
        yield ["The lengths of the steps add up to that of the walk, and heights are tested between steps."]
    if problem.family == "strict" and not problem.start and not problem.end:
        yield ["Walks of fewer than two steps are left out."]
    if steps.weighted:
        yield ["The weight of a step follows its colon, or is 1; that of a walk is their product."]


def _pattern_notes(problem: Problem) -> Iterator[Sentence]:
    tallies = [*((pattern, IntegerSet(0, 0)) for pattern in problem.avoid), *problem.occurs]
    if tallies:
        required = listed([titles.matches(counts, pattern) for pattern, counts in tallies])
        yield ["Only those walks are taken that have ", *required, "."]
    for pattern, weight in problem.mark:
        factor = Math.value(weight)
        yield ["Each match of ", Typed.of(pattern), " multiplies the weight of a walk by ", factor, "."]


def _meaning(problem: Problem, statistic: Statistic) -> Sentence:
    letter, lengths = symbol(statistic), problem.steps.lengths
    if statistic.kind == "matches":
        return ["Here ", letter, " is the ", *titles.quantity(statistic), "."]
    if statistic.kind != "area":
        return ["Here ", letter, f" is {_MEANINGS[statistic.kind]}."]
    if 0 in lengths:
        added = Math("l*h + r*(l + 1)/2", "l h + r (l + 1)/2")
        return [
            *("To the area ", letter, ", a step of length ", Math.same("l"), " that rises by "),
            *(Math.same("r"), " from height ", Math.same("h"), " adds ", added, "."),
        ]
    heights = "absolute heights" if problem.family in CROSSING else "heights"
    places = "each unit of length, along straight steps" if lengths else "each step"
    return ["The area ", letter, f" is the sum of the {heights} after {places}."]


def _notation(problem: Problem, statistic: Statistic) -> Iterator[Sentence]:
    """Explain as much of the language of patterns as is used."""
    if not (texts := patterns_of(problem, statistic)):
        return
    yield ["A pattern is a regular expression over the steps; matches that end at the same point count once."]
    steps = problem.steps
    tests = {test for text in texts for test in patterns.tests(patterns.parse(text, steps))}
    kinds = {"height" if isinstance(test, At) else test.kind for test in tests}
    named = {letter for text in texts for letter in text.replace("even", "").replace("odd", "")}
    glossary: list[Sentence] = []
    for letter, place in steps.letters.items():
        if letter in named and place is None:
            glossary.append([Typed.of(letter, ""), " is a step that does not occur"])
        elif letter in named and not steps.names:
            glossary.append([Typed.of(letter, ""), f" is the {_DIRECTIONS[letter]} step"])
    meanings: dict[str, Sentence] = {
        "height": [Typed.of("@"), " says that the height here is in the set that follows"],
        "start": [Typed.of("^"), " says that the walk starts here"],
        "end": [Typed.of("$"), " says that the walk ends here"],
        "run": [Typed.of("<"), " or ", Typed.of(">"), " says that a run of equal steps begins or ends here"],
    }
    glossary += [meaning for kind, meaning in meanings.items() if kind in kinds]
    if glossary:
        yield ["In it, ", *listed(glossary, ", and "), "."]
