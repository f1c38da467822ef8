"""A record in words."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from gdw_sage.display.prose import Block, Display, Label, Math, Sentence, as_latex, as_text
from gdw_sage.model.problem import Problem
from gdw_sage.model.record import Record
from gdw_sage.model.results import AlgebraicNumber, Asymptotics, Digits, Equation, Relation
from gdw_sage.model.steps import StepSet

PRINTED_DIGITS = 200_000  # a longer relation is described, and left to its record
_CLOSED_FORM_TERMS = 300
_N, _X = Math.same("n"), Math.same("X(t)")
_PLURALS = {"excursion": "excursions", "strict": "strict walks", "meander": "meanders", "bridge": "bridges"}


def steps_math(steps: StepSet) -> Math:
    """Return the set, with the weights that are not 1 after colons."""
    items = (Math(str(s), f"{{{s}}}") if w == 1 else _weighted(s, Math.value(w)) for s, w in steps.items())
    return Math(repr(steps), rf"\{{{Math.joined(items).latex}\}}")


def _weighted(step: int, weight: Math) -> Math:
    return Math(f"{step}:{weight.text}", rf"{{{step}}}\colon {weight.latex}")


def walks_title(problem: Problem) -> str:
    """Name the walks, without their steps."""
    words = {"start": "from height", "end": "to height", "max_height": "of height at most"}
    family = (
        "walks"
        if problem.family == "excursion" and (problem.start or problem.end)
        else _PLURALS[problem.family]
    )
    return " ".join([family, *(f"{words[name]} {value}" for name, value in problem.options().items())])


def title(record: Record) -> str:
    """Name the statistic and the walks, without their steps."""
    measure = {0: "Number of", 1: "Sum of the areas of"}.get(record.power, f"Sum of area^{record.power} over")
    return f"{measure} {walks_title(record.problem)}"


def _definition(record: Record) -> Sentence:
    problem, weighted = record.problem, record.problem.steps.weighted
    measure: Sentence = ["the total weight of the" if weighted else "the number of"]
    if record.power:
        area = Math.same("A") if record.power == 1 else Math(f"A^{record.power}", f"A^{{{record.power}}}")
        measure = ["the sum of ", area, " times the weight over the" if weighted else " over the"]
    ends = f"start at height {problem.start}, end " + (
        "anywhere" if problem.end is None else f"at height {problem.end}"
    )
    rule = "never go below the axis"
    if problem.family == "bridge":
        rule = "may cross the axis"
    elif problem.family == "strict":
        rule = "stay strictly above the axis" + (
            "" if problem.start and problem.end else " between their ends"
        )
    cap = "" if problem.max_height is None else f" or above height {problem.max_height}"
    if cap and problem.family == "strict":
        cap = f", at height {problem.max_height} at most"
    notes = ""
    if problem.family == "strict" and not problem.start and not problem.end:
        notes += " Walks of fewer than two steps are left out."
    if weighted:
        notes += " The weight of a step follows its colon, or is 1; that of a walk is their product."
    area_note: Sentence = [" The area ", Math.same("A"), " is the sum of the heights after each step."]
    return [
        *("Let ", Math.same("a(n)"), " be ", *measure, " walks of ", _N, " steps from "),
        *(steps_math(problem.steps), f" that {ends} and {rule}{cap}, and let "),
        *(Math("X(t) = sum of a(n)*t^n", r"X(t) = \sum_{n \ge 0} a(n)\, t^n"), ".", notes),
        *(area_note if record.power else []),
    ]


def _digits(relation: Relation) -> int:
    return sum(abs(c.numerator).bit_length() for p in relation.coefficients for _, c in p.terms) * 3 // 10


def _relation(opening: Sentence, relation: Relation, longest: float) -> Iterator[Block]:
    status = "" if relation.proved else " (not proved)"
    if _digits(relation) > longest:
        yield [
            *opening,
            f"{status}. Its {_digits(relation):,} digits are left to the record (--format toml).",
        ]
    else:
        yield [*opening, f"{status}:"]
        yield Display(Math(str(relation), relation._latex_()), relation)


def closed_form_math(record: Record, equation: Equation | None) -> Math | None:
    """Return X(t) = ... if the equation has degree 1 or 2 and is short enough to read."""
    if not equation or equation.degree > 2 or len(equation.polynomial().terms) > _CLOSED_FORM_TERMS:
        return None
    if _digits(equation) > 10 * _CLOSED_FORM_TERMS:
        return None
    import sympy

    from gdw_sage.display.symbolic import closed_form, latex, plain_text

    form = closed_form(record.problem, record.measure, equation, record.by_period)
    text = plain_text(form)
    if len(text) < 80:
        return Math(f"X(t) = {text}", f"X(t) = {latex(form)}")
    # A long fraction cannot be broken across lines, so it is written with a slash.
    top, bottom = (latex(part, breakable=True) for part in sympy.fraction(form))
    return Math(f"X(t) = {text}", f"X(t) = ({top}) / ({bottom})")


def _number(name: Math, value: Digits) -> Sentence:
    """Say what a number is: exactly if it is rational, else by its digits and its equation."""
    fraction = value.fraction()
    shown = Math.same(value.text) if fraction is None else Math.value(fraction)
    sign = Math("=", "=") if fraction is not None else Math("~=", r"\approx")
    stated = Math(f"{name.text} {sign.text} {shown.text}", f"{name.latex} {sign.latex} {shown.latex}")
    if fraction is None and isinstance(value, AlgebraicNumber):
        return [stated, ", a root of ", Math.value(value.minimal_polynomial)]
    return [stated]


def asymptotic_blocks(found: Asymptotics) -> Iterator[Block]:
    yield ["As ", _N, " grows,"]
    yield Display(Math(repr(found), found._latex_()))
    constants = ["The growth rate is ", *_number(Math("gamma", r"\gamma"), found.growth), "."]
    if found.sigma2 is not None:
        sigma = _number(Math("sigma^2", r"\sigma^2"), found.sigma2)
        constants += [" A step, tilted to have no drift, has variance ", *sigma, "."]
    yield constants
    if found.mean_area is not None and found.area_variance is not None:
        yield [
            "The area of a random walk has mean asymptotic to ",
            Math(f"{found.mean_area} * n^(3/2)", rf"{found.mean_area}\, n^{{3/2}}"),
            " and variance asymptotic to ",
            Math(f"{found.area_variance} * n^3", rf"{found.area_variance}\, n^3"),
            ".",
        ]


def blocks(record: Record, longest: float = PRINTED_DIGITS) -> Iterator[Block]:
    """Yield the statement of every section about all lengths."""
    yield _definition(record)
    if record.terms:
        yield ["From ", Math.same("n = 0"), " the sequence begins"]
        yield Display(Math.joined(map(Math.value, record.terms)))
    if equation := record.equation:
        opening: Sentence = [_X, f" satisfies an irreducible equation of degree {equation.degree}"]
        yield from _relation(opening, equation, longest)
        if form := closed_form_math(record, equation):
            yield ["In closed form,"]
            yield Display(form)
    if eliminant := record.eliminant:
        yield from _relation(
            [_X, f" is a root of the eliminant, of degree {eliminant.degree}"], eliminant, longest
        )
    if recurrence := record.recurrence:
        opening = [
            f"The terms satisfy a recurrence of order {recurrence.order} and degree {recurrence.degree}"
        ]
        yield from _relation(opening, recurrence, longest)
        if recurrence.initial:
            yield ["From ", Math.same("a(0)"), " its initial terms are"]
            yield Display(Math.joined(map(Math.value, recurrence.initial)))
    if ode := record.differential_equation:
        yield from _relation([_X, f" satisfies a differential equation of order {ode.order}"], ode, longest)
    if record.asymptotics:
        yield from asymptotic_blocks(record.asymptotics)


def labelled(statement: Iterable[Block], label: str, remarks: Sequence[str] = ()) -> list[Block]:
    """Return the blocks under a label such as `Theorem 3`, with remarks on what is left out."""
    first, *rest = statement
    assert not isinstance(first, Display)
    return [[Label(f"{label}."), " ", *first], *rest, *([f"Remark: {remark}."] for remark in remarks)]


@dataclass(frozen=True, repr=False)
class Theorem:
    """All that is known of one statistic, in words. `record` holds the parts."""

    record: Record
    remarks: tuple[str, ...] = ()

    def _blocks(self) -> list[Block]:
        return labelled(blocks(self.record), "Theorem", self.remarks)

    def __repr__(self) -> str:
        return as_text(self._blocks())

    def _latex_(self) -> str:
        return as_latex(self._blocks())

    def _repr_markdown_(self) -> str:
        def paragraph(block: Block) -> str:
            if isinstance(block, Display):
                math = block.math
                return f"> ${math.latex}$" if len(math.latex) < 5_000 else f"```\n{as_text([block])}\n```"
            return "".join(part if isinstance(part, str) else f"${part.latex}$" for part in block)

        return "\n\n".join(map(paragraph, self._blocks())).replace(r"\allowbreak", "")
