"""From a claim to its verdict, with a hint if only its indexing is wrong."""

import contextlib
from collections.abc import Iterator
from dataclasses import replace

from gdw_sage.algebra.equations import DEFAULTS, Options
from gdw_sage.claims import algebraic, recurrences, statements
from gdw_sage.claims.sequence import Finding, Indexed
from gdw_sage.claims.statements import Statement
from gdw_sage.errors import InputError, LimitError
from gdw_sage.model import limits
from gdw_sage.model.numbers import bounded
from gdw_sage.model.problem import Problem
from gdw_sage.model.results import Verdict
from gdw_sage.model.statistics import Statistic

_NEAR = 6  # a hint tries the offsets this near to the given one, and to that of the first term that is not 0
_LEADING_TERMS = 40  # searched for that term
_HINT_TEXT = 200_000  # characters in all the tries for a hint


class _Claim:
    """A statement, ready to be held against several sequences."""

    def __init__(self, statement: Statement) -> None:
        self.equalities = statement.equalities
        self.initial = [recurrences.Claimed(equality) for equality in statement.initial]
        linear = statement.kind == "recurrence"
        self.recurrence = recurrences.Claimed(self.equalities[0], statement.for_all) if linear else None

    def looks_true(self, a: Indexed) -> bool:
        if self.recurrence:
            return self.recurrence.late_failure(a) is None
        return all(algebraic.looks_true(equality, a) for equality in self.equalities)

    def decide(self, a: Indexed) -> Finding:
        for values in self.initial:
            if failure := recurrences.check_values(values, a):
                return failure
        if self.recurrence:
            return recurrences.decide(self.recurrence, a)
        findings = [algebraic.decide(equality, a) for equality in self.equalities]
        return max(
            findings, key=lambda found: (found.counterexample is not None, found.basis == "separation")
        )

    def is_proved(self, a: Indexed) -> bool:
        with contextlib.suppress(InputError, LimitError):
            return self.looks_true(a) and self.decide(a).counterexample is None
        return False


def prove(
    problem: Problem,
    statistic: Statistic,
    claim: object,
    by_period: bool = False,
    offset: int = 0,
    options: Options = DEFAULTS,
) -> Verdict:
    """Prove or refute a recurrence, an equation or a generating function. a(offset) is the first term.

    >>> motzkin = Problem.read("-1,0,1")
    >>> prove(motzkin, Statistic(), "(n+2)*a(n) = (2*n+1)*a(n-1) + 3*(n-1)*a(n-2)")
    the recurrence holds for n >= 2
    >>> prove(motzkin, Statistic(), "G.f.: (1 - x - sqrt(1-2x-3x^2))/(2x)")
    the generating function fails at n = 0: 1 against 0; it holds with --offset 1
    """
    text = statements.text_of(claim)
    offset = bounded(offset, "offset", -limits.CLAIM_DEGREE, limits.CLAIM_DEGREE)
    statement = statements.read(text)
    problem.require_numbers("a claim")
    a = Indexed(problem, problem.statistic(statistic), bool(by_period), offset, options)
    ready = _Claim(statement)
    if statement.swappable and not ready.looks_true(a):
        ready = _reread(text, a, swapped=True) or ready
    found = ready.decide(a)
    holds = found.counterexample is None
    hint = None if holds else _hint(text, statement, ready, a)
    return Verdict(text.strip(), statement.kind, a.by_period, offset, holds, hint=hint, **vars(found))


def _reread(text: str, a: Indexed, tight: bool = False, swapped: bool = False) -> _Claim | None:
    """Return the claim under another reading of its text, if its first terms bear that reading out."""
    with contextlib.suppress(InputError, LimitError):
        if (claim := _Claim(statements.read(text, tight, swapped))).looks_true(a):
            return claim
    return None


def _hint(text: str, statement: Statement, claim: _Claim, a: Indexed) -> str | None:
    if statement.ambiguous and (tight := _reread(text, a, tight=True)) and tight.is_proved(a):
        return "it holds if a/bc is read as a/(bc), so add those brackets"
    reading = "a/bc was read as (a/b)c" if statement.ambiguous else None
    later, indexing = _range_hint(statement, a), _indexing_hint(claim, a, _HINT_TEXT // len(text))
    return f"{later}, and as stated {indexing}" if later and indexing else later or indexing or reading


def _range_hint(statement: Statement, a: Indexed) -> str | None:
    """Say where a recurrence starts to hold, if it was claimed from earlier on."""
    equality = statement.equalities[0]
    if statement.kind != "recurrence" or (equality.least is None and not statement.for_all):
        return None
    loose = _Claim(replace(statement, equalities=(replace(equality, least=None),), for_all=False))
    return f"it holds for n >= {loose.decide(a).start}" if loose.is_proved(a) else None


def _other_indexings(a: Indexed) -> Iterator[Indexed]:
    """Yield the same walks indexed otherwise."""
    for by_period in (a.by_period, not a.by_period) if a.problem.period > 1 else (a.by_period,):
        other, zeros = replace(a, by_period=by_period), 0
        with contextlib.suppress(LimitError):
            zeros = next((i for i, term in enumerate(other.first(_LEADING_TERMS)) if term), 0)
        for offset in {centre + k for centre in (a.offset, 0, -zeros) for k in range(-_NEAR, _NEAR + 1)}:
            if (by_period, offset) != (a.by_period, a.offset):
                yield replace(other, offset=offset)


def _indexing_hint(claim: _Claim, a: Indexed, tries: int) -> str | None:
    others = sorted(_other_indexings(a), key=lambda b: (abs(b.offset - a.offset), b.by_period, -b.offset))
    for other in filter(claim.is_proved, others[: max(tries, 3)]):
        added = ["--by-period"] * (other.by_period > a.by_period)
        added += [f"--offset {other.offset}"] * (other.offset != a.offset)
        changes = [f"with {' '.join(added)}"] * bool(added) + ["without --by-period"] * (
            other.by_period < a.by_period
        )
        return f"it holds {' and '.join(changes)}"
    return None
