"""What each letter of a claim means: a defined name, the variable, or the unknown."""

from collections.abc import Sequence
from dataclasses import dataclass

from gdw_sage.claims.faults import fault, refusal
from gdw_sage.claims.ranges import Ranges
from gdw_sage.claims.scope import Definition, Scope, is_bare
from gdw_sage.claims.tokens import CLOSING, NAMED_SERIES, VARIABLES, Clause, Token, head, spelled, tokens
from gdw_sage.errors import InputError, quoted

_IMAGINARY = Definition((), list(tokens("sqrt(-1)")))
_INDICES = "kmN"  # what a recurrence may have in place of n
_CALL = 4  # tokens in A(x)


@dataclass
class Parts:
    """The claim itself, what its names stand for, and the names announced alone: "G.f. A(x) satisfies"."""

    main: Clause
    definitions: dict[str, Definition]
    announced: list[Clause]


def rename_index(clauses: Sequence[Clause]) -> None:
    """Write n for the k of a(k-1), in a claim that has neither n nor a variable."""
    if any(clause.names() & {"n", *VARIABLES} for clause in clauses):
        return
    runs = (clause.tokens[i : i + _CALL] for clause in clauses for i in range(len(clause.tokens)))
    calls = (call[1][0] for call in map(head, runs) if call and call[1])
    if index := next((letter for letter in calls if letter in _INDICES), None):
        for clause in clauses:
            clause.tokens = [t._replace(text="n") if t.text == index else t for t in clause.tokens]


def parts_of(text: str, clauses: Sequence[Clause], ranges: Ranges) -> Parts:
    """Tell the claim from the definitions around it."""
    named = _named_series(text, clauses)
    announced = [clause for clause in clauses if _announces(clause) and clause not in named]
    formulas = [clause for clause in clauses if not _announces(clause) and clause not in named]
    names = {clause: clause.names() for clause in [*announced, *formulas]}

    def is_used(name: str, clause: Clause) -> bool:
        return clause not in ranges.stated and any(name in names[c] for c in names if c is not clause)

    # What "G.f.:" opens is the claim, though its name may come again.
    others = [c for c in formulas if c is not clauses[0] or not c.follows("g.f.")]
    found = {c: pair for c in others if (pair := _explicit(c)) and is_used(pair[0], c)}
    claims = [clause for clause in formulas if clause not in found]
    if len(claims) > 1:
        explained = {name for name, _ in found.values()}
        left = (clause for clause in others if clause not in found)
        implicit = {c: pair for c in left if (pair := _implicit(c, explained)) and is_used(pair[0], c)}
        if len(implicit) < len(claims):
            found, claims = found | implicit, [clause for clause in claims if clause not in implicit]
    meant = [c for c in formulas if announced and c.tokens[0].text == announced[0].tokens[0].text]
    if not (claims := claims or [*meant, *formulas, *announced][:1]):
        raise InputError("the claim has no formula for all large n")
    if len(claims) > 1:
        raise fault(text, claims[1].place, "this is a second formula; give one claim at a time")
    found.pop(claims[0], None)
    definitions: dict[str, Definition] = {}
    for clause, (name, definition) in found.items():
        if name in definitions or (definition.implicit and len(clause.sides()) > 2):
            raise fault(text, clause.place, f"{quoted(name)} is defined twice; keep one formula for it")
        definitions[name] = definition
    for clause, known in named.items():  # beside a formula for it, the name of a series is a remark
        if (name := clause.tokens[0].text) not in definitions:
            if known is None:
                raise refusal(text, clause.series()[0].place, "another sequence")
            definitions[name] = known
    # The article of "satisfies a recurrence" announces nothing, nor does "where g = g(x) satisfies".
    auxiliary = {name for name, definition in definitions.items() if definition.implicit}
    announced = [
        clause
        for clause in announced
        if clause is not claims[0]
        and spelled(clause.tokens) != "a"
        and clause.tokens[0].text not in auxiliary
    ]
    return Parts(claims[0], definitions, announced)


def _named_series(text: str, clauses: Sequence[Clause]) -> dict[Clause, Definition | None]:
    """Read "c(x) is the g.f. of the Catalan numbers". A series that is not known has None."""
    found: dict[Clause, Definition | None] = {}
    for clause in clauses[1:]:
        if not (named := clause.series()) or not _announces(clause):
            continue
        if "n" in clause.names():
            raise refusal(text, named[0].place, "another sequence")
        formulas = {NAMED_SERIES.get(token.text) for token in named}
        formula = formulas.pop() if len(formulas) == 1 else None
        written = [token._replace(place=named[0].place) for token in tokens(formula or "")]
        found[clause] = Definition(("x",), written) if written else None
    return found


def _announces(clause: Clause) -> bool:
    """Whether it only gives names, as in "G = G(z) satisfies" or "G.f. A(x) = y satisfies"."""
    heads = [head(side) for side in clause.sides()]
    names = {found and found[0] for found in heads}
    alias = clause.follows("g.f.") and [token.text for token in clause.after[:1]] == ["satisfies"]
    return None not in names and (len(names) == 1 or (alias and not names & set(VARIABLES)))


def _explicit(clause: Clause) -> tuple[str, Definition] | None:
    """Read q = sqrt(1 - 4x), or c = c(x) = formula."""
    *sides, body = clause.sides()
    heads = [found for found in map(head, sides) if found]
    if not heads or len(heads) < len(sides) or not body:
        return None
    name, parameters = heads[-1]
    if name in (VARIABLES[0], "n") or any(token.text == name for token in body):
        return None
    return name, Definition(parameters, body)


def _implicit(clause: Clause, explained: set[str]) -> tuple[str, Definition] | None:
    """Read g = 1 + x g^3: an equation with one letter beside the variable and those `explained`."""
    letters = clause.names() - explained - set(VARIABLES)
    if len(letters) != 1 or len(clause.sides()) < 2:
        return None
    (name,) = letters
    parameters = [parameter for called, parameter in _calls(clause.tokens) if called == name != parameter]
    return name, Definition(tuple(parameters[:1]), clause.tokens, implicit=True)


def _calls(body: Sequence[Token]) -> list[tuple[str, str]]:
    """Return the name and the letter of each A(x)."""
    heads = (head(body[i : i + _CALL]) for i in range(len(body)))
    return [(found[0], found[1][0]) for found in heads if found and found[1]]


def scope_of(text: str, parts: Parts, tight: bool, swapped: bool) -> Scope:
    """Find the variable and the unknown among the letters that no definition explains."""
    main, definitions = parts.main, dict(parts.definitions)
    free: dict[str, Token] = {}
    calls: list[tuple[str, str]] = []
    for part in (Definition((), main.tokens), *definitions.values()):
        explained = {*part.parameters, *definitions}
        calls += [call for call in _calls(part.body) if call[0] not in explained]
        for token in part.body:
            if token.kind == "name" and token.text not in explained:
                free.setdefault(token.text, token)
            elif token.text == "," and all(len(d.parameters) < 2 for d in definitions.values()):
                raise refusal(text, token.place, "a function of two variables")
    variable = _variable(main, free, calls)
    others = [token for name, token in free.items() if name != variable]
    rooted = len(main.sides()) == 1 and any(token.kind == "root" for token in main.tokens)
    if "I" in free and variable != "n" and (len(others) > 1 or rooted):
        definitions["I"] = _IMAGINARY
        others.remove(free["I"])
    if len(others) > 1:
        first, second = (quoted(token.text) for token in others[:2])
        what = "another sequence" if variable == "n" else "another series"
        raise refusal(text, others[1].place, f"{what} or a parameter ({second} beside {first})")
    unknown = others[0].text if others else None
    alone = spelled(main.sides()[0]) == variable  # as in x = 1 + t*x^2
    if unknown and unknown in VARIABLES and variable != "n" and not calls and alone != swapped:
        variable, unknown = unknown, variable
    for clause in parts.announced:
        introduces = clause.place < main.place and clause.tokens[0].text != variable
        if unknown not in clause.names() and (unknown or not introduces):
            raise fault(
                text, clause.place, f"{quoted(clause.tokens[0].text)} is not the unknown of the formula"
            )
    bare = is_bare(unknown or "", main.tokens)
    return Scope(text, variable, unknown, definitions, (unknown, variable) in calls, bare, tight)


def _variable(main: Clause, free: dict[str, Token], calls: Sequence[tuple[str, str]]) -> str:
    """In t(x) = 1 + x*t(x)^2 the argument shows the variable. Otherwise n comes first, then x, z and t."""
    following = zip(main.tokens, [token.text for token in main.tokens[1:]] + [""])
    unindexed = any(
        token.text in tuple(VARIABLES) and text not in (*CLOSING, "_") for token, text in following
    )
    candidates = [] if len(free) == 2 and unindexed else ["n"]  # n may be the unknown
    candidates += [v for name, v in calls if v in VARIABLES and v != name]
    candidates += [*VARIABLES, *(v for _, v in calls), "n"]
    return next((v for v in candidates if v in free), VARIABLES[0])
