"""The short answer of one command, as text or as LaTeX."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import cast

from gdw_sage.display import expansions, listings, theorem, titles
from gdw_sage.display.prose import Display, Math, as_latex, as_text, capitalized, line_text
from gdw_sage.errors import UnsupportedError
from gdw_sage.model.numbers import Number, decimal_text, number_text
from gdw_sage.model.polynomial import Polynomial
from gdw_sage.model.record import Record
from gdw_sage.model.results import Relation
from gdw_sage.model.weights import Weight, weight_text

Rows = Sequence[tuple[str, str]]

_SHOWN_OPERATOR = 2_000


def _status(relation: Relation) -> str:
    return "proved" if relation.proved else "not proved"


def _listed(values: tuple[Weight, ...]) -> str:
    return ", ".join(map(weight_text, values))


def _moment_lines(record: Record, rows: Rows) -> Iterator[str]:
    subject = [*capitalized(titles.quantity(record.measure)), " of ", *titles.walks_phrase(record.problem)]
    yield f"{line_text(subject)}, at length {record.length}"
    yield from (f"{name}: {text}" for name, text in rows)


def _moment_latex(rows: Rows) -> str:
    return as_latex(Display(Math("", rf"\textrm{{{name}}} = {value}")) for name, value in rows)


def _listing(record: Record, show: Callable[[Weight], Math] = Math.value) -> list[Math] | None:
    """Return the lines of a triangle, of walks or of a distribution, if that is what the record has."""
    if record.triangle is not None:
        return list(listings.triangle_lines(record.triangle, show))
    if record.distribution is not None:
        return [Math(repr(record.distribution), record.distribution._latex_())]
    walks = record.samples if record.walk is None else [record.walk]
    return None if walks is None else list(map(listings.walk_line, walks))


def _lines(record: Record) -> Iterator[str]:
    if record.term is not None:
        yield weight_text(record.term)
    elif (lines := _listing(record)) is not None:
        yield from (line.text for line in lines)
    elif record.value is not None:
        number, *rest = expansions.value_blocks(record.t, record.value)
        yield cast(Display, number).math.text
        yield from (as_text([block]).strip() for block in rest)
    elif record.moments is not None:
        yield from _moment_lines(record, record.moments.readable_rows())
    elif list(record.sections()) == ["terms"]:
        yield _listed(record.terms or ())
    else:
        yield line_text(titles.heading(record))
        yield from _statements(record)


def _statements(record: Record) -> Iterator[str]:
    for name, equation in (("Equation", record.equation), ("Eliminant", record.eliminant)):
        if equation:
            yield f"{name} of degree {equation.degree} for the generating function X ({_status(equation)}):"
            yield str(equation)
    if form := theorem.closed_form_math(record, record.equation):
        yield f"Closed form: {form.text}"
    if record.terms is not None:
        yield f"Terms from {'a(0)' if record.by_period else 'length 0'}: {_listed(record.terms)}"
    for relation in filter(None, (record.recurrence, record.differential_equation)):
        size = f"order {relation.order} and degree {relation.degree}"
        yield f"{relation.kind.capitalize()} of {size} ({_status(relation)}):"
        yield (text := str(relation))
        if len(text) < _SHOWN_OPERATOR:
            yield f"Operator: {relation.operator()}"
    if record.recurrence and record.recurrence.initial:
        yield f"Initial terms from a(0): {_listed(record.recurrence.initial)}"
    if record.asymptotics:
        _, formula, *rest = expansions.asymptotic_blocks(record.asymptotics, record.measure)
        yield from (as_text([block]).strip() for block in (formula, *rest))


def text(record: Record) -> str:
    """Return the answer with each formula on one line, ready to paste."""
    return "\n".join(_lines(record))


def latex(record: Record) -> str:
    """Return the answer as a fragment for the body of a LaTeX document."""
    if record.moments is not None:
        return _moment_latex(record.moments.rows(latex=True))
    if (lines := _listing(record)) is not None:
        return as_latex(map(Display, lines))
    if record.value is not None:
        return as_latex(expansions.value_blocks(record.t, record.value))
    values = record.terms if record.term is None else [record.term]
    if values is not None and len(record.sections()) == 1:
        return as_latex([Display(Math.joined(map(Math.value, values)))])
    return as_latex(theorem.blocks(record, longest=float("inf")))


def decimals(values: Iterable[Weight], digits: int) -> Math:
    """Return a list of numbers, each to so many significant digits. None may have a symbol."""
    numbers = cast(Iterable[Number], values)
    return Math.joined(Math(decimal_text(x, digits), decimal_text(x, digits, latex=True)) for x in numbers)


def in_decimals(record: Record, digits: int, form: str) -> str:
    """Return moments, a triangle or terms as text or as LaTeX, with decimals in place of exact numbers."""
    if record.moments is not None:
        rows = record.moments.decimal_rows(digits, latex=form == "latex")
        return _moment_latex(rows) if form == "latex" else "\n".join(_moment_lines(record, rows))
    if (lines := _listing(record, lambda weight: decimals([weight], digits))) is not None:
        return as_latex(map(Display, lines)) if form == "latex" else "\n".join(line.text for line in lines)
    listed = decimals(record.terms or () if record.term is None else [record.term], digits)
    return as_latex([Display(listed)]) if form == "latex" else listed.text


def b_file(indexed: list[tuple[int, Weight]]) -> str:
    """Return an OEIS b-file: one index and one integer on each line."""
    numbers: list[tuple[int, Number]] = []
    for index, value in indexed:
        if isinstance(value, Polynomial) or value.denominator != 1:
            raise UnsupportedError("the format bfile is refused for these weights: a b-file holds integers")
        numbers.append((index, value))
    return "\n".join(f"{index} {number_text(value)}" for index, value in numbers)
