"""A record in the notation of the OEIS. Each formula is one line, which `prove` reads back."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace

from gdw_sage.arithmetic.operators import shifted
from gdw_sage.display import expansions
from gdw_sage.display.theorem import closed_form_math
from gdw_sage.model import limits
from gdw_sage.model.factored import factored_text
from gdw_sage.model.numbers import number_text
from gdw_sage.model.polynomial import Polynomial, power_text, sum_text
from gdw_sage.model.record import Record
from gdw_sage.model.results import Digits, Equation, Expansion, Recurrence
from gdw_sage.model.weights import weight_text

B_FILE_LINE = 1_000  # characters; the OEIS advises against longer lines


def text(record: Record, warn: Callable[[str], None] = lambda _: None) -> str:
    """Return the data line, then the generating function, the recurrence and the asymptotics.

    A formula that is too long to be read back is left out, and `warn` is told.
    """
    record.problem.require_numbers("the format oeis")
    lines = [", ".join(map(weight_text, record.terms))] if record.terms else []
    for kind, line in _formulas(record):
        if len(line) <= limits.CLAIM_TEXT:
            lines.append(line)
        else:
            warn(f"the {kind} has {len(line):,} characters, too many for an entry; --format toml gives it")
    if record.asymptotics:
        lines += _asymptotics(record.asymptotics.expansion)
    return "\n".join(lines)


def _formulas(record: Record) -> Iterator[tuple[str, str]]:
    """Yield the kind and the line of each."""
    if equation := record.equation:
        if form := closed_form_math(record, equation):
            yield "closed form", "G.f.: " + re.sub(r"\bt\b", "x", form.text.partition(" = ")[2]) + "."
        if not form or equation.degree > 1:
            yield "equation", _equation(equation)
    if record.recurrence:
        yield "recurrence", _recurrence(record.recurrence)


def _equation(equation: Equation) -> str:
    coefficients = [replace(c, variables=("x",)) for c in equation.coefficients]
    powers = ["", *(power_text("A(x)", j) for j in range(1, equation.degree + 1))]
    return f"G.f. A(x) satisfies: {factored_text(coefficients, powers)} = 0."


def _recurrence(recurrence: Recurrence) -> str:
    """Write it with a(n) as its last term."""
    order = recurrence.order
    coefficients = [
        Polynomial.univariate("n", shifted(c.dense(), -order).coeffs())
        for c in reversed(recurrence.coefficients)
    ]
    left = factored_text(coefficients, ["a(n)", *(f"a(n-{i})" for i in range(1, order + 1))])
    label = "D-finite with recurrence: " if recurrence.degree else ""
    return f"{label}{left} = 0 for n >= {recurrence.start + order}."


def _number(value: Digits) -> str:
    """Return a factor: exact if it has a short formula, and else with the dots of a decimal that goes on."""
    fraction, formula = value.fraction(), expansions.formula(value)
    if fraction is None and formula is None:
        return f"{value.text}..."
    exact = formula.text.replace("pi", "Pi") if formula else number_text(fraction or 0)
    return exact if exact.isdigit() else f"({exact})"


def _asymptotics(expansion: Expansion) -> Iterator[str]:
    for residue, terms in expansion.by_residue().items():
        growth = "" if terms[0].growth.fraction() == 1 else f" * {_number(terms[0].growth)}^n"
        summands = []
        for term in terms:
            size = -term.exponent if term.exponent < 0 else term.exponent
            power = "n" if size == 1 else f"n^{size}" if size.denominator == 1 else f"n^({number_text(size)})"
            by_power = f" {'*' if term.exponent > 0 else '/'} {power}" if size else ""
            summands.append(_number(term.constant) + growth + by_power)
        condition = f" for n == {residue} (mod {expansion.period})" if expansion.period > 1 else ""
        line = f"a(n) ~ {sum_text(summands)}{condition}"
        yield line if line.endswith(".") else f"{line}."


def b_file_warning(b_file: str) -> str | None:
    """Return a warning if a line of a b-file is longer than the OEIS advises."""
    long = next((line for line in b_file.splitlines() if len(line) > B_FILE_LINE), None)
    if long is None:
        return None
    return f"a({long.split()[0]}) is the first line over the {B_FILE_LINE:,} characters that the OEIS advises"
