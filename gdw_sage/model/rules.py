"""The rules of Bu and Zeilberger for f[a,b] and g[a,b], with weights and the area marker q.

This is their only statement in the package. The plain system is this one at q = 1.
f[a,b] counts walks from height a to height b that stay weakly above the axis; g[a,b] those
that stay strictly above it except at an end. q marks the area of the trapezoids under the steps.
A step may have any length: t marks it, so raising a walk by one still turns t into q*t.
"""

from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from gdw_sage.errors import LimitError, UnsupportedError
from gdw_sage.model import limits
from gdw_sage.model.problem import Problem
from gdw_sage.model.steps import Step, StepSet


class Unknown(NamedTuple):
    letter: str
    start: int
    end: int

    @property
    def suffix(self) -> str:
        return f"{self.start}{self.end}" if max(self.start, self.end) < 10 else f"{self.start}_{self.end}"

    @property
    def name(self) -> str:
        return self.letter + self.suffix


@dataclass(frozen=True)
class Term:
    """A product of single steps, of unknowns at t, and of unknowns at q*t (walks raised by one)."""

    steps: tuple[Step, ...] = ()
    level: tuple[Unknown, ...] = ()
    raised: tuple[Unknown, ...] = ()

    @property
    def area(self) -> Fraction:
        """The power of q: each single step has one end on the axis, so it covers a triangle."""
        return Fraction(sum(abs(step.rise) * step.length for step in self.steps), 2)


def rule(unknown: Unknown, steps: StepSet) -> list[Term]:
    """Return the terms whose sum is `unknown`."""
    letter, a, b = unknown
    ups, downs = [s for s in steps.each if s.rise > 0], [s for s in steps.each if s.rise < 0]

    def f(a: int, b: int) -> Unknown:
        return Unknown("f", a, b)

    def g(a: int, b: int) -> Unknown:
        return Unknown("g", a, b)

    if letter == "f":
        if a and b:
            return [Term(level=(g(a, 0), f(0, b))), Term(raised=(f(a - 1, b - 1),))]
        if a or b:
            return [Term(level=(g(a, b), f(0, 0)))]
        flat = [Term(steps=(s,), level=(f(0, 0),)) for s in steps.each if not s.rise]
        return [Term(), *flat, Term(level=(g(0, 0), f(0, 0)))]
    if a and b:  # the paper has no use for this one: the walks that never touch the axis
        return [Term(raised=(f(a - 1, b - 1),))]
    if b:
        return [Term(steps=(i,), raised=(f(i.rise - 1, b - 1),)) for i in ups]
    if a:
        return [Term(steps=(j,), raised=(f(a - 1, -j.rise - 1),)) for j in downs]
    return [Term(steps=(i, j), raised=(f(i.rise - 1, -j.rise - 1),)) for i in ups for j in downs]


def target(problem: Problem) -> Unknown:
    """Return the unknown that counts the problem's walks."""
    if problem.end is None or problem.family == "bridge":
        raise UnsupportedError(f"the paper's system has no unknown for the family {problem.family}")
    if problem.has_patterns:
        option = "avoid" if problem.avoid else "occurs" if problem.occurs else "mark"
        raise UnsupportedError(f"the paper's system knows no patterns, so {option} is refused")
    if problem.max_height is not None:
        raise UnsupportedError("the paper's system has no unknown for walks under a max_height")
    return Unknown("g" if problem.family == "strict" else "f", problem.start, problem.end)


def system(root: Unknown, steps: StepSet, limit: int = limits.SYSTEM_UNKNOWNS) -> dict[Unknown, list[Term]]:
    """Return the rule of `root` and of every unknown that it needs, sorted.

    >>> [u.name for u in system(Unknown("f", 0, 0), StepSet.parse("±1,±2"))]
    ['f00', 'f01', 'f10', 'f11', 'g00', 'g01', 'g10']
    """
    rules: dict[Unknown, list[Term]] = {}
    seen, pending = {root}, [root]
    while pending:
        unknown = pending.pop()
        rules[unknown] = rule(unknown, steps)
        for term in rules[unknown]:
            fresh = set(term.level + term.raised) - seen
            seen |= fresh
            pending += fresh
            if len(seen) > limit:
                raise LimitError(f"the paper's system is over the limit of {limit:,} unknowns")
    return dict(sorted(rules.items()))
