"""From the text of a claim to its clauses: runs of mathematics between words and punctuation.

A word is dropped only if it is known to change nothing. Any other is an error, so that no
"except" or "even" is ever passed over.
"""

import re
from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from gdw_sage.claims.faults import fault, refusal
from gdw_sage.claims.remarks import without_remarks
from gdw_sage.errors import quoted

VARIABLES = "xzt"
ROOTS = {"sqrt": 2, "cbrt": 3}
CLOSING = {"(": ")", "[": "]", "{": "}"}
COMPARISONS = ("<", "<=", ">", ">=")
# The series that a claim may define by name, as in "where c(x) is the g.f. of A000108".
NAMED_SERIES = {
    **dict.fromkeys(("catalan", "a000108"), "(1 - sqrt(1 - 4*x))/(2*x)"),
    **dict.fromkeys(("motzkin", "a001006"), "(1 - x - sqrt(1 - 2*x - 3*x^2))/(2*x^2)"),
}
_WORDS = frozenset(
    re.findall(
        r"\w+",
        """algebraic all also alternatively an and any are be being by conjectural conjecturally
        conjecture conjectured conjectures cubic defined denote denotes else empirical empirically
        equation equivalently every following for formula function functional generating given has have
        here holds holonomic homogeneous if initial inhomogeneous is its large let linear number numbers
        obeys of ordinary otherwise quadratic quartic rec recurrence recursion relation satisfies satisfy
        satisfying see cf sequence shorter simpler solution starting such sufficiently that the then
        theorem thereafter this values conditions we when where which with""",
    )
)
_SHORT_WORDS = ("at", "it", "in", "on", "to", "no")  # not products such as xA
_SEQUENCES = ("fibonacci", "lucas", "schroeder", "schroder", "fine", "riordan", "delannoy")
_BETWEEN = ("word", "series", "stop")  # the kinds of token that end a clause
_LONGEST_PRODUCT = 4  # letters
_LONGEST_HEAD = 12  # tokens
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")
_SPELLINGS = {"**": "^", "==": "=", ":=": "=", "≥": ">=", "≤": "<="}

# A name may be a word if the claim defines it, as in "where Delta = 1 - 4*x".
_DEFINED = re.compile(r"(?:\b(?:where|with|and)|[,;])\s{1,9}([A-Za-z]{2,12})(?:\([a-z]\))?\s{0,9}:?=")
_TOKEN = re.compile(
    r"(?P<space>\s+)"
    r"|(?P<label>(?i:(?:o\.? ?)?g\. ?f\b\.?|\bo?gf\b|generating\s+function))"
    r"|(?P<number>[0-9]+(?:\.[0-9]+)?|(?<![\w)\]])\.[0-9]+)"
    r"|(?P<word>[A-Za-z][0-9]+(?![A-Za-z0-9])|[A-Za-z]+|[√\u0391-\u03a9\u03b1-\u03c9])"  # or a Greek letter
    r"|(?P<superscript>[⁰¹²³⁴⁵⁶⁷⁸⁹]+)"
    r"|(?P<sign>\*\*|[=:<>]=|[-+*/^=<>≥≤_()\[\]{}])"
    r"|(?P<stop>[.,;:])"
    r"|(?P<other>.)",
    re.DOTALL,
)


class Token(NamedTuple):
    kind: str  # number, name, root, sign; or between clauses word, series, stop
    text: str
    place: int


@dataclass(eq=False)
class Clause:
    """Some mathematics, with the words before it and the words and punctuation after it."""

    before: list[Token]
    tokens: list[Token] = field(default_factory=list)
    after: list[Token] = field(default_factory=list)

    @property
    def place(self) -> int:
        return self.tokens[0].place

    def series(self) -> list[Token]:
        """Return the sequences that the words after it name."""
        return [token for token in self.after if token.kind == "series"]

    def follows(self, word: str) -> bool:
        return any(token.text == word for token in self.before)

    def names(self) -> set[str]:
        return {token.text for token in self.tokens if token.kind == "name"}

    def sides(self) -> list[list[Token]]:
        """Return the parts between its equals signs."""
        found: list[list[Token]] = [[]]
        for token in self.tokens:
            if token.text == "=":
                found.append([])
            else:
                found[-1].append(token)
        return found


def head(part: Sequence[Token]) -> tuple[str, tuple[str, ...]] | None:
    """Return the name and its parameters, if this is just A, A(x) or f(u, v)."""
    if not 0 < len(part) <= _LONGEST_HEAD or part[0].kind != "name":
        return None
    name, *rest = part
    parameters, between = rest[1::2], [token.text for token in rest[::2]]
    if rest and between != [between[0], *[","] * (len(parameters) - 1), CLOSING.get(between[0])]:
        return None
    if rest and (len(rest) % 2 == 0 or {token.kind for token in parameters} != {"name"}):
        return None
    return name.text, tuple(token.text for token in parameters)


def spelled(part: Sequence[Token]) -> str:
    """Return the text of a short run of tokens. Numbers that stand side by side stay apart."""
    words = [f" {t.text}" if t.kind == s.kind == "number" else t.text for s, t in zip(part, part[1:10])]
    return "".join([part[0].text, *words]) if part else ""


def _is_product(word: str, letters: Container[str]) -> bool:
    """Whether a word such as xA, zGC or na is a product. The `letters` stand alone elsewhere in the text."""
    others = [letter for letter in word if letter not in VARIABLES + "n"]
    if len(word) <= _LONGEST_PRODUCT and others and all(letter in letters for letter in others):
        return word.lower() not in _SHORT_WORDS or "n" not in letters
    if len(word) == 2 and len(others) < 2:
        return word.lower() not in _SHORT_WORDS
    return (len(word) <= 3 and all(map(str.isupper, others))) or (len(word) == 2 and word[1].isupper())


def _word(
    text: str, word: str, place: int, letters: Container[str], defined: Container[str]
) -> Iterator[Token]:
    lower = "sqrt" if word == "√" else word.lower()
    if lower in ROOTS:
        yield Token("root", lower, place)
    elif lower[1:] in ROOTS:
        yield from (Token("name", word[0], place), Token("root", lower[1:], place + 1))
    elif lower in NAMED_SERIES or re.fullmatch("A[0-9]{6}", word) or lower in _SEQUENCES:
        yield Token("series", lower, place)
    elif lower in _WORDS:
        yield Token("word", lower, place)
    elif len(word) == 1 or word[1].isdigit():
        yield Token("name", word, place)
    elif _is_product(word, letters):
        yield from (Token("name", letter, place + i) for i, letter in enumerate(word))
    elif word in defined:
        yield Token("name", word, place)
    else:
        raise fault(text, place, f"the word {quoted(word)} is not understood; give the formula alone")


def tokens(text: str) -> Iterator[Token]:
    """Yield the tokens of a claim.

    >>> [token.text for token in tokens("G.f.: 2xA**2.")]
    ['g.f.', ':', '2', 'x', 'A', '^', '2', '.']
    """
    defined = frozenset(_DEFINED.findall(text))
    matches = list(_TOKEN.finditer(without_remarks(text, defined)))
    letters = {match[0] for match in matches if match.lastgroup == "word"}
    for match in matches:
        kind, found, place = match.lastgroup or "", match[0], match.start()
        if kind == "other":
            raise fault(text, place, f"the character {quoted(found)} is not understood")
        if kind == "word":
            yield from _word(text, found, place, letters, defined)
        elif kind == "label":
            yield Token("word", "g.f.", place)
        elif kind == "superscript":
            yield from (Token("sign", "^", place), Token("number", found.translate(_SUPERSCRIPTS), place))
        elif kind != "space":
            yield Token(kind, _SPELLINGS.get(found, found), place)


def _require_no_operand(text: str, found: Sequence[Token], at: int) -> None:
    """Refuse a named sequence that is part of a formula. One that stands among words is a remark."""
    before, after = found[max(at - 1, 0)], found[min(at + 1, len(found) - 1)]
    if {before.kind, after.kind} - set(_BETWEEN):
        raise refusal(text, found[at].place, "another sequence")


def clauses(text: str) -> list[Clause]:
    """Cut a claim at its words and punctuation, outside brackets."""
    found: list[Clause] = []
    between: list[Token] = []
    opened: list[Token] = []
    every = list(tokens(text))
    for at, token in enumerate(every):
        if token.kind == "series":
            _require_no_operand(text, every, at)
        if token.kind in _BETWEEN and not (opened and token.text == ","):
            if opened:
                break
            between.append(token)
            continue
        if token.text == "=" and between and (between[-1].text == "g.f." or not found):  # G.f. = ...
            continue
        if between or not found:
            found.append(Clause(between))
            between = found[-1].after
        found[-1].tokens.append(token)
        if token.text in CLOSING:
            opened.append(token)
        elif token.text in CLOSING.values() and (not opened or CLOSING[opened.pop().text] != token.text):
            raise fault(text, token.place, "this bracket closes none of its kind")
    if opened:
        raise fault(text, opened[-1].place, "this bracket is not closed")
    for clause in found:  # c(x) = g.f. of the Catalan numbers
        if len(clause.tokens) > 1 and clause.tokens[-1].text == "=" and clause.series():
            clause.tokens.pop()
    return found
