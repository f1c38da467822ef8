"""What a claim states: give each clause its part, and each letter its meaning."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from gdw_sage.claims import expressions as tree
from gdw_sage.claims.expressions import Constant, Node, Root, Term, Unknown
from gdw_sage.claims.formulas import Definition, Scope
from gdw_sage.claims.tokens import (
    CLOSING,
    COMPARISONS,
    NAMED_SERIES,
    VARIABLES,
    Clause,
    Token,
    clauses,
    fault,
    refusal,
    tokens,
)
from gdw_sage.errors import InputError, LimitError, quoted
from gdw_sage.model import limits

_MOST_CLAUSES = 2 * limits.CLAIM_DEGREE  # room for the initial values of the longest recurrence
_MOST_FORMULAS = 100
_RANGE = re.compile(r"(?:(-?[0-9]+)([<>]=?))?n(?:([<>]=?)(-?[0-9]+))?")
_INITIAL = re.compile(r"([A-Za-z])(?:_?[(\[{](-?[0-9]{1,5})[)\]}]|_([0-9]{1,5}))")
_IMAGINARY = Definition(None, list(tokens("sqrt(-1)")))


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
    return _Reader(text, tight, swapped).statement()


def _spelled(part: Sequence[Token]) -> str:
    """Return the text of a short run of tokens. Numbers that stand side by side stay apart."""
    words = [f" {t.text}" if t.kind == s.kind == "number" else t.text for s, t in zip(part, part[1:10])]
    return "".join([part[0].text, *words]) if part else ""


def _head(part: Sequence[Token]) -> tuple[str, str | None] | None:
    """Return the name and the parameter, if this is just A or A(x)."""
    kinds = [token.kind for token in part[:5]]
    if kinds == ["name"]:
        return part[0].text, None
    if kinds == ["name", "sign", "name", "sign"] and CLOSING.get(part[1].text) == part[3].text:
        return part[0].text, part[2].text
    return None


class _Reader:
    """Takes clauses out of `rest`, kind by kind, until only the claim itself is left."""

    def __init__(self, text: str, tight: bool, swapped: bool) -> None:
        self.text, self.tight, self.swapped, self.rest = text, tight, swapped, clauses(text)
        if not self.rest:
            raise InputError("the claim has no formula")
        if len(self.rest) > _MOST_CLAUSES:
            raise LimitError(f"the claim is over the limit of {_MOST_CLAUSES:,} clauses")
        self.definitions: dict[str, Definition] = {}
        self.ranges: dict[int, tuple[int | None, int | None]] = {}  # by the place of their clause
        self.for_all = False

    def statement(self) -> Statement:
        self.take_named_series()
        values = self.take_initial_values()
        self.take_ranges()
        pieces = [clause for clause in self.rest if self.range_of(clause)[1] is not None]
        self.rest = [clause for clause in self.rest if self.range_of(clause)[1] is None]
        if len(self.rest) + len(pieces) > _MOST_FORMULAS:
            raise LimitError(f"the claim is over the limit of {_MOST_FORMULAS} formulas")
        main, declared = self.take_definitions()
        scope = self.scope(main, declared)
        equalities = self.recurrence(scope, main) if scope.variable == "n" else self.equations(scope, main)
        initial = [equality for clause in values for equality in self.initial_values(scope, clause)]
        for clause in pieces:
            initial += self.recurrence(replace(scope, variable="n", unknown=scope.unknown or "a"), clause)
        explicit = all(e.left == Unknown() and not e.right.has(Unknown) for e in equalities)
        kind = "recurrence" if scope.variable == "n" else "generating function" if explicit else "equation"
        swappable = kind == "equation" and scope.unknown in tuple(VARIABLES) and not scope.applied
        return Statement(kind, tuple(equalities), tuple(initial), self.for_all, scope.ambiguous, swappable)

    def take_named_series(self) -> None:
        """Read "c(x) is the g.f. of the Catalan numbers". After "c(x) = formula" such words are a remark."""
        for token in self.rest[0].before:
            if token.kind == "series":
                raise refusal(self.text, token.place, "another sequence")
        for clause in self.rest[1:] + self.rest[:1]:
            if not (named := [token for token in clause.after if token.kind == "series"]):
                continue
            head, *body = clause.sides()
            name, formula = _head(head), NAMED_SERIES[named[0].text]
            remark = bool(body and body[-1]) and named[0] is not clause.after[0]
            if not name or name[1] == "n" or (any(body) and not remark):
                raise refusal(self.text, named[0].place, "another sequence")
            if not remark:
                written = [token._replace(place=named[0].place) for token in tokens(formula)]
                self.definitions[name[0]] = Definition("x", written)
                self.rest.remove(clause)

    def take_initial_values(self) -> list[Clause]:
        def gives_value(clause: Clause) -> bool:
            first, *others = clause.sides()
            return bool(others and _INITIAL.fullmatch(_spelled(first)))

        found = list(filter(gives_value, self.rest))
        self.rest = [clause for clause in self.rest if not gives_value(clause)]
        return found

    def take_ranges(self) -> None:
        """Give each range to the formula before it, or else to the one after it."""
        kept: list[Clause] = []
        waiting: Clause | None = None
        for clause in self.rest:
            bare = _spelled(clause.tokens) == "n" and clause.follows("for")
            if bare:
                self.for_all = not any(token.text == "large" for token in clause.before + clause.after)
            elif not any(token.text in COMPARISONS for token in clause.tokens):
                kept.append(clause)
                if waiting and not _head(clause.tokens):
                    self.ranges[clause.tokens[0].place], waiting = self.range(waiting), None
            elif kept and not _head(kept[-1].tokens) and kept[-1].tokens[0].place not in self.ranges:
                self.ranges[kept[-1].tokens[0].place] = self.range(clause)
            elif waiting:
                break
            else:
                self.range(waiting := clause)
        if waiting:
            raise fault(self.text, waiting.tokens[0].place, "this range belongs to no formula")
        self.rest = kept

    def range(self, clause: Clause) -> tuple[int | None, int | None]:
        place = clause.tokens[0].place
        if not (match := _RANGE.fullmatch(_spelled(clause.tokens))):
            sign = next(token for token in clause.tokens if token.text in COMPARISONS)
            raise fault(self.text, sign.place, "a range is written like `for n >= 2`, apart from the formula")
        lower, upper = [], []
        for number, sign_text, rising in ((match[1], match[2], "<"), (match[4], match[3], ">")):
            if number is None:
                continue
            if len(number) > 9 or abs(int(number)) > limits.CLAIM_TERMS:
                raise fault(self.text, place, f"a range is limited to {limits.CLAIM_TERMS:,}", LimitError)
            strict = "=" not in sign_text
            if sign_text.startswith(rising):
                lower.append(int(number) + strict)
            else:
                upper.append(int(number) - strict)
        return max(lower, default=None), min(upper, default=None)

    def range_of(self, clause: Clause) -> tuple[int | None, int | None]:
        return self.ranges.get(clause.tokens[0].place, (None, None))

    def take_definitions(self) -> tuple[Clause, list[Token]]:
        """Return the claim itself, and the names that are announced alone, as in "G.f. A(x) satisfies"."""
        announced = [clause for clause in self.rest if self.announces(clause)]
        formulas = [clause for clause in self.rest if not self.announces(clause)]
        names = {id(clause): clause.names() for clause in self.rest}

        def definition(clause: Clause) -> tuple[str, Definition] | None:
            *heads, body = clause.sides()
            name = _head(heads[-1]) if heads and all(map(_head, heads)) else None
            if not name or not body or any(token.text == name[0] for token in body):
                return None
            used = any(name[0] in found for key, found in names.items() if key != id(clause))
            plain = name[0] not in VARIABLES[0] + "n" and clause.tokens[0].place not in self.ranges
            return (name[0], Definition(name[1], body)) if used and plain else None

        claims = [clause for clause in formulas if not definition(clause)]
        meant = [c for c in formulas if announced and c.tokens[0].text == announced[0].tokens[0].text]
        if not (claims := claims or [*meant, *formulas, *announced][:1]):
            raise InputError("the claim has no formula for all n")
        if len(claims) > 1:
            reason = "this is a second formula; give one claim at a time, and define other names explicitly"
            raise fault(self.text, claims[1].tokens[0].place, reason)
        for clause in formulas:
            if clause is not claims[0] and (found := definition(clause)):
                if found[0] in self.definitions:
                    raise fault(self.text, clause.tokens[0].place, f"{quoted(found[0])} is defined twice")
                self.definitions[found[0]] = found[1]
        # The article of "satisfies a recurrence" announces nothing.
        named = [c.tokens[0] for c in announced if c is not claims[0] and _spelled(c.tokens) != "a"]
        return claims[0], named

    @staticmethod
    def announces(clause: Clause) -> bool:
        """Whether it is only a name, as in "G.f.: G = G(z) satisfies"."""
        heads = [_head(side) for side in clause.sides()]
        return len({head and head[0] for head in heads}) == 1 and heads[0] is not None

    def scope(self, main: Clause, announced: list[Token]) -> Scope:
        """Find the variable and the unknown among the letters that no definition explains."""
        bodies = [Definition(None, main.tokens), *self.definitions.values()]
        free: dict[str, Token] = {}
        calls: list[tuple[str, str | None]] = []
        for part in bodies:
            for i, token in enumerate(part.body):
                if token.kind == "name" and token.text not in (part.parameter, *self.definitions):
                    free.setdefault(token.text, token)
                    if (call := _head(part.body[i : i + 4])) and call[1]:
                        calls.append(call)
        # In t(x) = 1 + x*t(x)^2 the argument shows the variable. Otherwise x comes before z, and z before t.
        candidates = ["n", *(v for name, v in calls if v and v in VARIABLES and v != name), *VARIABLES]
        candidates += [v for _, v in calls if v]
        variable = next((v for v in candidates if v in free), VARIABLES[0])
        others = [token for name, token in free.items() if name != variable]
        rooted = len(main.sides()) == 1 and any(token.kind == "root" for token in main.tokens)
        if "I" in free and variable != "n" and (len(others) > 1 or rooted):
            self.definitions["I"] = _IMAGINARY
            others.remove(free["I"])
        if len(others) > 1:
            first, second = (quoted(token.text) for token in others[:2])
            what = "another sequence" if variable == "n" else "another series"
            raise refusal(self.text, others[1].place, f"{what} or a parameter ({second} beside {first})")
        unknown = others[0].text if others else None
        alone = _spelled(main.sides()[0]) == variable  # as in x = 1 + t*x^2
        if unknown and unknown in VARIABLES and variable != "n" and not calls and alone != self.swapped:
            variable, unknown = unknown, variable
        for token in announced:
            introduces = token.place < main.tokens[0].place and token.text != variable
            if token.text != unknown and (unknown or not introduces):
                raise fault(self.text, token.place, f"{quoted(token.text)} is not the unknown of the formula")
        return Scope(self.text, variable, unknown, self.definitions, (unknown, variable) in calls, self.tight)

    def sides(self, scope: Scope, clause: Clause) -> list[Node]:
        last = clause.tokens[-1]
        ends = [token.place for token in clause.tokens if token.text == "="] + [last.place + len(last.text)]
        return [scope.read(side, end) for side, end in zip(clause.sides(), ends)]

    def recurrence(self, scope: Scope, clause: Clause) -> list[Equality]:
        sides, place = self.sides(scope, clause), clause.tokens[0].place
        if len(sides) > 2:
            raise fault(self.text, place, "a recurrence has one equals sign; give one claim at a time")
        if any(side.has(Root) for side in sides):
            raise refusal(self.text, place, "a root in a recurrence")
        if not any(side.has(Term) for side in sides):
            raise fault(self.text, place, "a formula in n needs a term such as a(n)")
        return [Equality(sides[0], sides[1] if sides[1:] else tree.ZERO, *self.range_of(clause))]

    def equations(self, scope: Scope, clause: Clause) -> list[Equality]:
        sides, place = self.sides(scope, clause), clause.tokens[0].place
        if place in self.ranges:
            raise fault(self.text, place, "a range of n belongs to a recurrence, and this is none")
        stated = [token.text for token in clause.before if token.kind == "word"][-1:] == ["g.f."]
        if not any(side.has(Unknown) for side in sides):
            if len(sides) > 1 and not stated:
                raise fault(self.text, place, "this equation has no unknown, such as A(x)")
            return [Equality(Unknown(), side) for side in sides]
        if len(sides) > 1:
            return [Equality(sides[0], side) for side in sides[1:]]
        if stated or not _is_equation(sides[0]):
            what = f"another series or a parameter ({quoted(scope.unknown)}; for an equation, add = 0)"
            raise refusal(self.text, place, what)
        return [Equality(sides[0], tree.ZERO)]

    def initial_values(self, scope: Scope, clause: Clause) -> Iterator[Equality]:
        """Read a(0) = a(1) = 1. For a power series, A(0) is a(0)."""
        *heads, last = clause.sides()
        place = clause.tokens[-1].place
        value = Scope(self.text, VARIABLES[0], None).read(last, place + 1)
        for head in heads:
            match = _INITIAL.fullmatch(_spelled(head))
            if not match or not isinstance(value, Constant):
                raise fault(self.text, clause.tokens[0].place, "an initial value is written like a(0) = 1")
            index = int(match[2] or match[3])
            name = scope.unknown if scope.variable == "n" or not index and match[1] != "a" else "a"
            if match[1] != name:
                raise fault(self.text, head[0].place, "this is no term of the sequence")
            yield Equality(Term(0), value, index, index)


def _is_equation(node: Node) -> bool:
    """Whether a formula with an unknown and no equals sign can mean `= 0`: x*c(x)^2 cannot."""
    return any(isinstance(part, tree.Sum) and part.has(Unknown) for part in node.walk())
