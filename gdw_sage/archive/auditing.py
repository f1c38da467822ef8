"""Hold each section of a record against direct counting, without Singular."""

import math
from collections.abc import Callable
from itertools import accumulate
from typing import Any

from gdw_sage.algebra import size
from gdw_sage.analysis.asymptotics import asymptotics
from gdw_sage.archive import encoding
from gdw_sage.arithmetic import factors
from gdw_sage.arithmetic.dependence import integer_roots
from gdw_sage.counting import areas, checks
from gdw_sage.counting.terms import counted_terms
from gdw_sage.counting.work import work
from gdw_sage.errors import CheckError, GdwError, LimitError, UnsupportedError
from gdw_sage.model import limits
from gdw_sage.model.record import Record
from gdw_sage.model.results import Asymptotics, DifferentialEquation, Equation, Recurrence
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


def _compare(record: Record, claimed: dict[int, Weight]) -> str:
    count = max(claimed, default=-1) + 1
    if work(record.problem, record.measure, count) < _EXACT_WORK:
        counted = counted_terms(record.problem, record.measure, count)
        wrong, how = [n for n, a in claimed.items() if a != counted[n]], "exactly"
    else:
        witness = checks.Witness.draw(record.problem, record.measure)
        series, how = witness.series(count), "modulo a random prime"
        wrong = [
            n for n, a in claimed.items() if weight_residue(a, witness.prime, witness.values) != series[n]
        ]
    if wrong:
        raise CheckError(f"the term of length {wrong[0]} disagrees with direct counting")
    return f"{len(claimed)} counted {how}"


def _terms(record: Record, terms: tuple[Weight, ...]) -> str:
    if len(terms) > limits.TERMS:
        raise LimitError(f"there are more than {limits.TERMS:,} terms")
    if len(terms) > 100 * _FIRST_TERMS:  # nonsense is refused before a long count
        _compare(record, dict(enumerate(terms[: 10 * _FIRST_TERMS])))
    return _compare(record, dict(enumerate(terms)))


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
    count = checks.check_equation(record.problem, record.measure, equation)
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
    count = checks.check_recurrence(record.problem, record.measure, recurrence)
    if zeros := [n for n in integer_roots(recurrence.coefficients[-1].dense()) if n >= recurrence.start]:
        raise CheckError(f"its last coefficient is zero at n = {zeros[0]}")
    return f"order {recurrence.order}, holds to {count} terms"


def _differential_equation(record: Record, equation: DifferentialEquation) -> str:
    predicted = size.predict(record.problem, record.measure)
    _require_plausible(equation.degree, 4 * (predicted.degree + 1) * predicted.t_degree + 100, "its degree")
    count = checks.check_differential_equation(record.problem, record.measure, equation)
    return f"order {equation.order}, holds to {count} terms"


def _asymptotics(record: Record, claimed: Asymptotics) -> str:
    whole, _, places = claimed.growth.text.partition(".")
    digits = len(places.lstrip("0") if whole == "0" and places.startswith("000") else places)
    if not 0 < digits <= limits.DIGITS:
        raise CheckError(f"growth has {digits:,} digits")
    expected = encoding.section("asymptotics", asymptotics(record.problem, record.measure, digits))
    stated = encoding.section("asymptotics", claimed)
    if missing := {"mean_area", "area_variance"} & expected.keys() - stated.keys():
        raise CheckError(f"the key {min(missing)} is missing")
    for key, value in stated.items():
        if value != expected.get(key):
            raise CheckError(f"{key} is not what ball arithmetic gives")
    return f"recomputed to {digits} digits and held against counted terms"


def _recounted(count: Callable[..., Any]) -> Callable[[Record, Any], str]:
    def check(record: Record, claimed: Any) -> str:
        if claimed != count(record.problem, record.length):
            raise CheckError("it disagrees with direct counting")
        return "counted exactly"

    return check


def _walk(record: Record, walk: tuple[int, ...]) -> str:
    problem = record.problem
    heights = list(accumulate(walk, initial=problem.start))
    strict = problem.family == "strict"
    conditions = (
        len(walk) == record.length and all(problem.steps.weight(step) for step in walk),
        problem.end in (None, heights[-1]),
        problem.family == "bridge" or min(heights) >= 0,
        problem.max_height is None or max(heights) <= problem.max_height,
        not strict or (0 not in heights[1:-1] and any(heights)),
    )
    if not all(conditions):
        raise CheckError("it is not one of these walks")
    return "one of these walks"


def _system(_record: Record, _text: Any) -> str:
    raise UnsupportedError("it is text for reading, which cannot be held against counting")


_AUDITS: dict[str, Callable[[Record, Any], str]] = {
    "terms": _terms,
    "equation": _equation,
    "eliminant": lambda record, eliminant: _equation(record, eliminant, eliminant=True),
    "recurrence": _recurrence,
    "differential_equation": _differential_equation,
    "asymptotics": _asymptotics,
    "term": lambda record, term: _compare(record, {record.length or 0: term}),
    "moments": _recounted(areas.moments),
    "distribution": _recounted(areas.distribution),
    "walk": _walk,
    "system": _system,
}
