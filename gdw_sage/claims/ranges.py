"""The ranges in a claim, such as `for n >= 2`, and the formulas that they belong to."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from gdw_sage.claims.faults import fault
from gdw_sage.claims.tokens import COMPARISONS, Clause, head, spelled
from gdw_sage.errors import LimitError
from gdw_sage.model import limits

_RANGE = re.compile(r"(?:(-?[0-9]+)([<>]=?))?n(?:([<>]=?)(-?[0-9]+))?")
_ONE_INDEX = re.compile(r"n=-?[0-9]+")


class Range(NamedTuple):
    least: int | None = None
    most: int | None = None


@dataclass
class Ranges:
    """The clauses that are no ranges, and the range of each that has one."""

    formulas: list[Clause] = field(default_factory=list)
    stated: dict[Clause, Range] = field(default_factory=dict)
    for_all: bool = False  # it says "for all n"

    def of(self, clause: Clause) -> Range:
        return self.stated.get(clause, Range())


def ranges_of(text: str, clauses: Sequence[Clause]) -> Ranges:
    """Give each range to the formula before it, or else to the one after it."""
    found = Ranges()
    waiting: Clause | None = None
    for clause in clauses:
        last = found.formulas[-1] if found.formulas else None
        if spelled(clause.tokens) == "n" and clause.follows("for"):
            found.for_all = not any(token.text == "large" for token in clause.before + clause.after)
        elif not _is_range(clause):
            found.formulas.append(clause)
            if waiting and not head(clause.tokens):
                found.stated[clause], waiting = _range(text, waiting), None
        elif last and not head(last.tokens) and last not in found.stated:
            found.stated[last] = _range(text, clause)
        elif waiting:
            break
        else:
            _range(text, waiting := clause)
    if waiting:
        raise fault(text, waiting.place, "this range belongs to no formula")
    return found


def _is_range(clause: Clause) -> bool:
    compares = any(token.text in COMPARISONS for token in clause.tokens)
    return compares or bool(_ONE_INDEX.fullmatch(spelled(clause.tokens)))


def _range(text: str, clause: Clause) -> Range:
    if not (match := _RANGE.fullmatch(spelled(clause.tokens))):
        place = next((token.place for token in clause.tokens if token.text in COMPARISONS), clause.place)
        raise fault(text, place, "a range is written like `for n >= 2`, apart from the formula")
    lower, upper = [], []
    for number, sign, rising in ((match[1], match[2], "<"), (match[4], match[3], ">")):
        if number is None:
            continue
        if len(number) > 9 or abs(int(number)) > limits.CLAIM_TERMS:
            raise fault(text, clause.place, f"a range is limited to {limits.CLAIM_TERMS:,}", LimitError)
        strict = "=" not in sign
        if sign.startswith(rising):
            lower.append(int(number) + strict)
        else:
            upper.append(int(number) - strict)
    return Range(max(lower, default=None), min(upper, default=None))
