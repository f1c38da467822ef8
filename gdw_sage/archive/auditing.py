"""Hold each section of a record against direct counting. Claims, values and expansions are derived again."""

import math
from collections.abc import Callable
from typing import Any

from gdw_sage import questions
from gdw_sage.algebra import size
from gdw_sage.archive import claims, expansions
from gdw_sage.arithmetic import factors
from gdw_sage.arithmetic.dependence import integer_roots
from gdw_sage.counting import checks, laws
from gdw_sage.counting.terms import counted_terms
from gdw_sage.counting.work import work
from gdw_sage.errors import CheckError, GdwError, LimitError, UnsupportedError
from gdw_sage.machine import machine_of, witness
from gdw_sage.model import limits
from gdw_sage.model.record import Record, Walk
from gdw_sage.model.results import DifferentialEquation, Equation, Recurrence, Verdict
from gdw_sage.model.statistics import COUNT
from gdw_sage.model.weights import Weight, weight_residue

_EXACT_WORK = 10**9  # longer lists of terms are compared modulo a random prime
_FIRST_TERMS = 8


def audit(record: Record) -> tuple[dict[str, str], dict[str, str]]:
    """Return what was checked in each good section, and what is wrong with each bad one."""
    good, bad = {}, {}
    for name, value in record.sections().items():
        try:
            good[name] = _AUDITS[name](record, value)
        except GdwError as error:
            bad[name] = str(error)
    return good, bad


def second_witness(record: Record) -> str:
    """Hold the machine that every count here rests on against short walks, listed from the definitions."""
    problem = record.problem
    statistic = COUNT if record.measure.kind == "height" else record.measure.to(min(record.power, 1))
    tried = witness.check(problem, statistic, machine_of(problem, statistic))
    return f"agrees with the definitions on {tried} walks"


def _compare(record: Record, claimed: dict[int, Weight]) -> str:
    count = max(claimed, default=-1) + 1
    if work(record.problem, record.measure, count) < _EXACT_WORK:
        counted = counted_terms(record.problem, record.measure, count)
        wrong, how = [n for n, a in claimed.items() if a != counted[n]], "exactly"
    else:
        drawn = checks.Witness.draw(record.problem, record.measure)
        series, how = drawn.series(count), "modulo a random prime"
        wrong = [n for n, a in claimed.items() if weight_residue(a, drawn.prime, drawn.values) != series[n]]
    if wrong:
        raise CheckError(f"the term of length {wrong[0]} disagrees with direct counting")
    return f"{len(claimed)} counted {how}"


def _terms(record: Record, terms: tuple[Weight, ...]) -> str:
    if len(terms) > limits.TERMS:
        raise LimitError(f"there are more than {limits.TERMS:,} terms")
    lengths = record.problem.lengths(len(terms), record.by_period)
    if len(terms) > 100 * _FIRST_TERMS:  # nonsense is refused before a long count
        _compare(record, dict(zip(lengths, terms[: 10 * _FIRST_TERMS])))
    return _compare(record, dict(zip(lengths, terms)))


def _require_plausible(found: int, bound: int, what: str) -> None:
    if found > bound:
        raise CheckError(f"{what} is {found:,}, more than these walks can have")


def _equation(record: Record, equation: Equation, eliminant: bool = False) -> str:
    predicted = size.predict(record.problem, record.measure, eliminant)
    _require_plausible(equation.degree, predicted.degree, "its degree")
    bound = 4 * predicted.t_degree + 100
    _require_plausible(equation.coefficient_degree, bound, "its degree in t")
    highest = max(sum(exponents[1:]) for c in equation.coefficients for exponents, _ in c.terms)
    _require_plausible(highest, bound * limits.WEIGHT_DEGREE, "its degree in the symbols")
    count = checks.check_equation(record.problem, record.measure, equation, record.by_period)
    stated = equation.polynomial().flint()
    pieces = factors.squarefree_factors(stated)
    normal = Equation.from_flint(math.prod(pieces)).polynomial().flint()
    if stated not in (normal, -normal):
        raise CheckError("it has a repeated factor, or a factor without X")
    if not eliminant and (len(pieces) > 1 or len(factors.irreducible_factors(pieces[0])) > 1):
        raise CheckError("it is not irreducible")
    return f"degree {equation.degree}, {'squarefree' if eliminant else 'irreducible'}, holds to {count} terms"


def _recurrence(record: Record, recurrence: Recurrence) -> str:
    # A true coefficient has nearly all its terms, so a short file cannot call for a long count.
    _require_plausible(
        recurrence.degree, 100 + 2 * sum(len(c.terms) for c in recurrence.coefficients), "its degree"
    )
    _terms(record, recurrence.initial)
    count = checks.check_recurrence(record.problem, record.measure, recurrence, record.by_period)
    if zeros := [n for n in integer_roots(recurrence.coefficients[-1].dense()) if n >= recurrence.start]:
        raise CheckError(f"its last coefficient is zero at n = {zeros[0]}")
    return f"order {recurrence.order}, holds to {count} terms"


def _differential_equation(record: Record, equation: DifferentialEquation) -> str:
    predicted = size.predict(record.problem, record.measure)
    _require_plausible(equation.degree, 4 * (predicted.degree + 1) * predicted.t_degree + 100, "its degree")
    count = checks.check_differential_equation(record.problem, record.measure, equation, record.by_period)
    return f"order {equation.order}, holds to {count} terms"


def _same(claimed: object, counted: object) -> str:
    if claimed != counted:
        raise CheckError("it disagrees with direct counting")
    return "counted exactly"


def _triangle(record: Record, rows: tuple[laws.Law, ...]) -> str:
    for count in sorted({min(len(rows), _FIRST_TERMS), len(rows)}):  # nonsense is refused before a long count
        counted = questions.triangle(record.problem, record.measure, count, record.by_period)
        if wrong := [n for n, row in enumerate(counted) if rows[n] != row]:
            raise CheckError(f"row {wrong[0]} disagrees with direct counting")
    return f"{len(rows)} rows counted exactly"


def _walks(record: Record, walks: tuple[Walk, ...]) -> str:
    steps = record.problem.steps
    places = {steps.label(step): place for place, step in enumerate(steps.each)}
    for walk in walks:
        if not (
            set(walk) <= places.keys()
            and sum(steps.each[places[label]].length for label in walk) == record.length
            and witness.is_walk(record.problem, [places[label] for label in walk])
        ):
            raise CheckError(f"{'it' if len(walks) == 1 else 'one'} is not one of these walks")
    return f"{'one' if len(walks) == 1 else len(walks)} of these walks"


def _claim(record: Record, verdict: Verdict) -> str:
    if verdict.by_period != record.by_period:
        raise CheckError("its by_period is not the record's")
    return claims.audit(record.problem, record.measure, verdict)


def _system(_record: Record, _text: Any) -> str:
    raise UnsupportedError("it is text for reading, which cannot be held against counting")


_AUDITS: dict[str, Callable[[Record, Any], str]] = {
    "terms": _terms,
    "equation": _equation,
    "eliminant": lambda record, eliminant: _equation(record, eliminant, eliminant=True),
    "recurrence": _recurrence,
    "differential_equation": _differential_equation,
    "asymptotics": lambda r, found: expansions.audit_asymptotics(r.problem, r.measure, found, r.by_period),
    "triangle": _triangle,
    "value": lambda r, found: expansions.audit_value(r.problem, r.measure, r.t, found),
    "claim": _claim,
    "term": lambda r, term: _compare(r, {r.length or 0: term}),
    "moments": lambda r, found: _same(found, laws.moments(r.problem, r.length or 0, r.measure)),
    "distribution": lambda r, found: _same(
        found, questions.distribution(r.problem, r.measure, r.length or 0)
    ),
    "walk": lambda r, walk: _walks(r, (walk,)),
    "samples": _walks,
    "system": _system,
}
