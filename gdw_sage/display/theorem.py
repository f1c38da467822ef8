"""A record in words."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from gdw_sage.display import claims, listings
from gdw_sage.display.definitions import definition, symbol
from gdw_sage.display.expansions import asymptotic_blocks, value_blocks
from gdw_sage.display.prose import (
    Block,
    Display,
    Label,
    Math,
    Sentence,
    as_latex,
    as_markdown,
    as_text,
)
from gdw_sage.display.titles import steps_math, title, walks_title
from gdw_sage.model.numbers import number_text
from gdw_sage.model.record import Record
from gdw_sage.model.results import Equation, Relation

__all__ = ["definition", "steps_math", "title", "walks_title"]

PRINTED_DIGITS = 200_000  # a longer relation is described, and left to its record
_CLOSED_FORM_TERMS = 300
_N, _X = Math.same("n"), Math.same("X(t)")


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


def blocks(record: Record, longest: float = PRINTED_DIGITS) -> Iterator[Block]:
    """Yield the definition, then the statement of every section."""
    yield definition(record)
    yield from _sequence_blocks(record, longest)
    if record.triangle:
        letter = symbol(record.measure)
        split = Math(f"{letter.text} = k", f"{letter.latex} = k")
        amount = "weights" if record.problem.steps.weighted or record.problem.mark else "numbers"
        yield [f"The {amount} of the walks with ", split, " are, for the first ", _N, ","]
        yield from map(Display, listings.triangle_lines(record.triangle))
    if record.value is not None:
        series: Sentence = ["The series by length"] if record.by_period else [_X]
        yield [*series, " has at ", Math.same(f"t = {number_text(record.t)}"), " the value"]
        yield from value_blocks(record.t, record.value)
    if record.claim is not None:
        yield from claims.blocks(record.claim, "Consider a claim about this sequence.")
    yield from _length_blocks(record)


def _length_blocks(record: Record) -> Iterator[Block]:
    """Yield the sections that speak of one length."""
    length, letter = Math.same(str(record.length)), symbol(record.measure)
    if record.term is not None:
        yield ["At length ", length, ", the term is"]
        yield Display(Math.value(record.term))
    if record.moments is not None:
        yield ["At length ", length, ", the count and the moments of ", letter, " are"]
        for (name, text), (_, latex) in zip(record.moments.readable_rows(), record.moments.rows(latex=True)):
            yield Display(Math(f"{name} = {text}", rf"\textrm{{{name}}} = {latex}"))
    if record.distribution is not None:
        yield ["At length ", length, ", the walks, with ", Math.same("q"), " marking ", letter, ", add up to"]
        yield Display(Math(repr(record.distribution), record.distribution._latex_()))
    for walk in [*([] if record.walk is None else [record.walk]), *(record.samples or ())]:
        yield ["One of the walks of length ", length, " is" if walk else " is empty."]
        yield from [Display(listings.walk_line(walk))] if walk else []


def _sequence_blocks(record: Record, longest: float) -> Iterator[Block]:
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
        yield from asymptotic_blocks(record.asymptotics, record.measure)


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
        return as_markdown(self._blocks())
