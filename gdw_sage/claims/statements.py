"""What a claim states: its equalities, their ranges, and the initial values."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from gdw_sage.claims import expressions as tree
from gdw_sage.claims.expressions import IRRATIONAL, Constant, Node, Term, Unknown
from gdw_sage.claims.faults import fault, refusal
from gdw_sage.claims.letters import parts_of, rename_index, scope_of
from gdw_sage.claims.names import formula
from gdw_sage.claims.ranges import Range, ranges_of
from gdw_sage.claims.scope import Definition, Scope
from gdw_sage.claims.tokens import VARIABLES, Clause, clauses, spelled
from gdw_sage.errors import InputError, LimitError, quoted
from gdw_sage.model import limits

_MOST_CLAUSES = 2 * limits.CLAIM_DEGREE  # room for the initial values of the longest recurrence
_MOST_FORMULAS = 100
_INITIAL = re.compile(r"([A-Za-z])(?:_?[(\[{](-?[0-9]{1,5})[)\]}]|_([0-9]{1,5}))")
_FROM_THERE_ON = ("thereafter", "otherwise", "else")


@dataclass(frozen=True)
class Equality:
    """left = right, for n from `least` to `most` where the claim gives those."""

    left: Node
    right: Node
    least: int | None = None
    most: int | None = None


@dataclass(frozen=True)
class Statement:
    """All of the `equalities` and of the `initial` values hold. A recurrence has one equality."""

    kind: str
    equalities: tuple[Equality, ...]
    initial: tuple[Equality, ...]
    for_all: bool  # it says "for all n"
    ambiguous: bool  # it has a/bc
    swappable: bool  # the unknown is x, z or t, so it may be the variable


def text_of(claim: object) -> str:
    """Return the text of a claim, which may be an expression of SymPy or Sage, or one of our results."""
    if not isinstance(claim, str):
        library = type(claim).__module__.partition(".")[0]
        if library not in ("sympy", "sage", "gdw_sage"):
            raise InputError(f"a claim is text or an expression of SymPy or Sage, not {quoted(claim)}")
        try:
            claim = _sympy_text(claim) if library == "sympy" else str(claim)
        except (ValueError, RecursionError):
            raise LimitError("the claim is too large or too deep for its library to print") from None
    if len(claim) > limits.CLAIM_TEXT:
        raise LimitError(f"the claim is over the limit of {limits.CLAIM_TEXT:,} characters")
    return claim.encode(errors="replace").decode()


def _sympy_text(claim: object) -> str:
    import sympy

    if isinstance(claim, sympy.Equality):
        return f"{claim.lhs} = {claim.rhs}"
    return str(claim.as_expr() if isinstance(claim, sympy.Poly) else claim)


def read(text: str, tight: bool = False, swapped: bool = False) -> Statement:
    """Return what a text states. With `tight`, a/bc means a/(bc); `swapped` exchanges variable and unknown.

    >>> found = read("D-finite with recurrence: (n+1)a(n) = (4n-2)a(n-1) for n > 0, with a(0)=1.")
    >>> found.kind, found.equalities[0].least, len(found.initial)
    ('recurrence', 1, 1)
    """
    every = clauses(text)
    if not every:
        raise InputError("the claim has no formula")
    if len(every) > _MOST_CLAUSES:
        raise LimitError(f"the claim is over the limit of {_MOST_CLAUSES:,} clauses")
    rename_index(every)
    values = [value for clause in every if _gives_value(clause) for value in _values(text, clause)]
    ranges = ranges_of(text, [clause for clause in every if not _gives_value(clause)])
    if len(ranges.formulas) > _MOST_FORMULAS:
        raise LimitError(f"the claim is over the limit of {_MOST_FORMULAS} formulas")
    pieces = [clause for clause in ranges.formulas if ranges.of(clause).most is not None]
    parts = parts_of(text, [clause for clause in ranges.formulas if clause not in pieces], ranges)
    values = _without_starts(values, parts.definitions)
    scope, main = scope_of(text, parts, tight, swapped), parts.main
    initial = [_initial(scope, value) for value in values]
    terms = replace(scope, variable="n", unknown=scope.unknown if scope.variable == "n" else "a")
    initial += [_recurrence(terms, clause, ranges.of(clause)) for clause in pieces]
    if scope.variable == "n":
        kind, equalities = "recurrence", [_after(_recurrence(scope, main, ranges.of(main)), main, initial)]
    elif main in ranges.stated:
        raise fault(text, main.place, "a range of n belongs to a recurrence, and this is none")
    else:
        equalities = _equations(scope, main)
        explicit = all(e.left == Unknown() and not e.right.has(Unknown) for e in equalities)
        kind = "generating function" if explicit else "equation"
    swappable = kind == "equation" and scope.unknown in tuple(VARIABLES) and not scope.applied
    return Statement(kind, tuple(equalities), tuple(initial), ranges.for_all, scope.ambiguous, swappable)


def _sides(scope: Scope, clause: Clause) -> list[Node]:
    last = clause.tokens[-1]
    ends = [token.place for token in clause.tokens if token.text == "="] + [last.place + len(last.text)]
    return [formula(scope, side, end) for side, end in zip(clause.sides(), ends)]


def _recurrence(scope: Scope, clause: Clause, stated: Range) -> Equality:
    sides = _sides(scope, clause)
    if len(sides) > 2:
        raise fault(scope.text, clause.place, "a recurrence has one equals sign; give one claim at a time")
    if any(side.has(*IRRATIONAL) for side in sides):
        raise refusal(scope.text, clause.place, "a root in a recurrence")
    if not any(side.has(Term) for side in sides):
        raise fault(scope.text, clause.place, "a formula in n needs a term such as a(n)")
    return Equality(sides[0], sides[1] if sides[1:] else tree.ZERO, *stated)


def _after(equality: Equality, clause: Clause, initial: Sequence[Equality]) -> Equality:
    """Give "thereafter" its meaning: the recurrence gives every term past those that are stated."""
    words = {token.text for token in clause.before + clause.after}
    if equality.least is not None or not initial or words.isdisjoint(_FROM_THERE_ON):
        return equality
    last = max((stated.most or 0) + _last_shift(stated) for stated in initial)
    return replace(equality, least=last + 1 - _last_shift(equality))


def _last_shift(equality: Equality) -> int:
    nodes = (node for side in (equality.left, equality.right) for node in side.walk())
    return max(node.shift for node in nodes if isinstance(node, Term))


def _equations(scope: Scope, clause: Clause) -> list[Equality]:
    sides = _sides(scope, clause)
    stated = [token.text for token in clause.before if token.kind == "word"][-1:] == ["g.f."]
    if not any(side.has(Unknown) for side in sides):
        if len(sides) > 1 and not stated:
            raise fault(scope.text, clause.place, "this equation has no unknown, such as A(x)")
        return [Equality(Unknown(), side) for side in sides]
    if len(sides) > 1:
        return [Equality(sides[0], side) for side in sides[1:]]
    # With no equals sign a formula can mean `= 0`, but x*c(x)^2 cannot.
    if stated or not any(isinstance(part, tree.Sum) and part.has(Unknown) for part in sides[0].walk()):
        advice = "the variable is x, z or t; for an equation, add = 0"
        what = f"another series or a parameter ({quoted(scope.unknown)}; {advice})"
        raise refusal(scope.text, clause.place, what)
    return [Equality(sides[0], tree.ZERO)]


@dataclass(frozen=True)
class _Value:
    """name(index) = number"""

    name: str
    place: int
    index: int
    number: Constant


def _gives_value(clause: Clause) -> bool:
    first, *others = clause.sides()
    return bool(others and _INITIAL.fullmatch(spelled(first)))


def _values(text: str, clause: Clause) -> Iterator[_Value]:
    """Read a(0) = a(1) = 1."""
    matches = [(side, _INITIAL.fullmatch(spelled(side))) for side in clause.sides()]
    end = clause.tokens[-1].place + 1
    numbers = [formula(Scope(text, VARIABLES[0], None), side, end) for side, match in matches if not match]
    if len(numbers) != 1 or not isinstance(number := numbers[0], Constant):
        raise fault(text, clause.place, "an initial value is written like a(0) = 1")
    for side, match in matches:
        if match:
            yield _Value(match[1], side[0].place, int(match[2] or match[3]), number)


def _without_starts(values: Sequence[_Value], definitions: dict[str, Definition]) -> list[_Value]:
    """Move the g(0) = 0 of "where g = x + g^2 and g(0) = 0" into the definition, and return the others."""
    others = []
    for value in values:
        if (found := definitions.get(value.name)) and found.implicit and not value.index:
            definitions[value.name] = replace(found, start=value.number.value)
        else:
            others.append(value)
    return others


def _initial(scope: Scope, value: _Value) -> Equality:
    """For a power series, A(0) is a(0)."""
    of_unknown = scope.variable == "n" or (not value.index and value.name != "a")
    if value.name != (scope.unknown if of_unknown else "a"):
        raise fault(scope.text, value.place, "this is no term of the sequence")
    return Equality(Term(0), value.number, value.index, value.index)
