"""From the text of a claim to its clauses: runs of mathematics between words and punctuation.

A word is dropped only if it is known to change nothing. Any other is an error, so that no
"except" or "even" is ever passed over.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from gdw_sage.errors import GdwError, InputError, UnsupportedError, quoted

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
        """algebraic all also alternatively an and any are be being by conjectural conjecturally conjecture
        conjectured cubic defined denote denotes else empirical empirically equation equivalently every
        following for formula function functional generating given has have here holds holonomic homogeneous
        if initial inhomogeneous is its large let linear number numbers obeys of ordinary otherwise quadratic
        quartic rec recurrence recursion relation satisfies satisfy satisfying see cf sequence shorter simpler
        solution such sufficiently that the then theorem thereafter this values conditions we when where
        which with""",
    )
)
_SHORT_WORDS = ("at", "it", "in", "on", "to", "no")  # not products such as xA
_SIGNS = str.maketrans(
    {"−": "-", "–": "-", "—": "-", "·": "*", "⋅": "*", "×": "*", "\u200b": " ", "\ufeff": " "}
)
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")
_SPELLINGS = {"**": "^", "==": "=", ":=": "=", "≥": ">=", "≤": "<="}

_DATE = r"(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)[a-z]{0,6}\.? [0-9]{1,2},? [0-9]{4}"
_NAME = r"(?:_[^\W\d_][^_\n=+*/^]{2,60}_|[A-Z][a-z.][^\n=+*/^(),\d]{2,60}(?=,\s{1,3}" + _DATE + "))"
_CREDIT = rf"{_NAME}(?:(?:,|,?\s{{1,3}}and)\s{{1,3}}{_NAME}){{0,5}}(?:,?\s{{1,3}}{_DATE})?"
_REMARKS = re.compile(
    rf"(?<=[\s.])-\s{{1,3}}{_CREDIT}"  # a signature
    rf"|\bFrom {_CREDIT}"
    rf"|[\[(](?:[A-Za-z]{{1,12}} ){{0,4}}{_CREDIT}\.?[\])]"  # [corrected by _Name_, Date]
    r"|\((?:Start|End)\)|%F A[0-9]{6}|\b[DP]-(?:finite|recursive)\b|\\(?=\n)"
    r"|\(of order [0-9]{1,3}\)|(?<=ecurrence )of order [0-9]{1,3}"
)
# Brackets around words or a range, as in (n >= 2), which are punctuation.
_ASIDE = re.compile(
    r"\((?=[^()]{0,80}?(?:[<>≥≤]|A[0-9]{6}|\b(?![a-z]?(?i:sqrt|cbrt))[A-Za-z]{4}))([^()]{1,80})\)"
)
_OTHER_KINDS = [
    (re.compile(pattern, re.IGNORECASE), name)
    for pattern, name in (
        (r"continued\s{1,9}fraction", "a continued fraction"),
        (r"\be\.?g\.?f\b|\bexponential\b", "an exponential generating function"),
        (r"(?<![a-z])sum(?![a-z])|[Σ∑]", "a sum over an index"),
        (r"(?<![a-z])prod(?:uct)?(?![a-z])", "a product over an index"),
        (r"(?<![a-z])integral", "an integral"),
        (r"reversion|serreverse|\brevert", "a series reversion"),
        (r"hypergeo|(?<![a-z])[0-9]F[0-9]", "a hypergeometric function"),
        (r"~|(?<![a-z])lim(?:it)?(?![a-z])|\basymptotic", "an asymptotic formula"),
        (r"binomial|(?<![a-z])C\([^(),]{1,40},", "a binomial coefficient"),
        (r"(?<=[\w)])!(?!=)|factorial|gamma", "a factorial"),
        (r"(?<![a-z])(?:(?:arc|a)?(?:sin|cos|tan)h?|exp|log|ln|pi)(?![a-z])", "a transcendental function"),
        (r"(?<![a-z])(?:floor|ceil(?:ing)?|round|mod|even|odd)(?![a-z])", "rounding or a case by residue"),
        (r"(?<=\b[a-z])['′](?!s)|\bdiff\(|derivative|\bd/d[xzt]", "a differential equation"),
        (r"/\s{0,9}\([^()]{0,80}(?:\.\.\.|…)\s{0,9}\)\s{0,9}\)", "a continued fraction"),
        (r"\.\.\.|…|(?-i:\bO\([xzt]\s?(?:\^|\*\*))", "a formula with terms left out"),
    )
]
_TOKEN = re.compile(
    r"(?P<space>\s+)"
    r"|(?P<label>(?i:(?:o\.? ?)?g\. ?f\b\.?|\bo?gf\b|generating\s+function))"
    r"|(?P<number>[0-9]+(?:\.[0-9]+)?|(?<![\w)\]])\.[0-9]+)"
    r"|(?P<word>[A-Za-z][0-9]+(?![A-Za-z0-9])|[A-Za-z]+|√)"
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


@dataclass
class Clause:
    """Some mathematics, with the words before it and the words and punctuation after it."""

    before: list[Token]
    tokens: list[Token] = field(default_factory=list)
    after: list[Token] = field(default_factory=list)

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


def fault(text: str, place: int, reason: str, kind: type[GdwError] = InputError) -> GdwError:
    """Return an error that points at a place in the claim."""
    rest = " ".join(text[place : place + 200].split())
    where = (
        f"at character {place + 1:,} of the claim, {quoted(rest, 24)}" if rest else "at the end of the claim"
    )
    return kind(f"{where}: {reason}")


def refusal(text: str, place: int, what: str) -> GdwError:
    reason = (
        f"{what} is refused; a claim is a linear recurrence, an algebraic equation or a formula with roots"
    )
    return fault(text, place, reason, UnsupportedError)


def _without_remarks(text: str) -> str:
    """Blank out what is said about the formula. Every other character keeps its place."""
    text = _REMARKS.sub(lambda match: " " * len(match[0]), text.translate(_SIGNS))
    for pattern, name in _OTHER_KINDS:
        if match := pattern.search(text):
            raise refusal(text, match.start(), name)
    return _ASIDE.sub(r";\1;", text)


def _is_product(word: str) -> bool:
    """Whether letters such as xA, zGC or na are factors, and no word."""
    others = [letter for letter in word if letter not in VARIABLES + "n"]
    if len(word) == 2 and len(others) < 2:
        return word.lower() not in _SHORT_WORDS
    return len(word) <= 3 and all(map(str.isupper, others))


def _word(text: str, word: str, place: int) -> Iterator[Token]:
    lower = "sqrt" if word == "√" else word.lower()
    if lower in ROOTS:
        yield Token("root", lower, place)
    elif lower[1:] in ROOTS:
        yield from (Token("name", word[0], place), Token("root", lower[1:], place + 1))
    elif lower in NAMED_SERIES:
        yield Token("series", lower, place)
    elif re.fullmatch("A[0-9]{6}", word) or lower.startswith(("fibonacci", "lucas")):
        raise refusal(text, place, "another sequence")
    elif lower in _WORDS:
        yield Token("word", lower, place)
    elif len(word) == 1 or word[1].isdigit():
        yield Token("name", word, place)
    elif _is_product(word):
        yield from (Token("name", letter, place + i) for i, letter in enumerate(word))
    else:
        raise fault(text, place, f"the word {quoted(word)} is not understood; give the formula alone")


def tokens(text: str) -> Iterator[Token]:
    """Yield the tokens of a claim.

    >>> [token.text for token in tokens("G.f.: 2xA**2. - _A. Name_, Jan 01 2020")]
    ['g.f.', ':', '2', 'x', 'A', '^', '2', '.']
    """
    for match in _TOKEN.finditer(_without_remarks(text)):
        kind, found, place = match.lastgroup or "", match[0], match.start()
        if kind == "other":
            raise fault(text, place, f"the character {quoted(found)} is not understood")
        if kind == "word":
            yield from _word(text, found, place)
        elif kind == "label":
            yield Token("word", "g.f.", place)
        elif kind == "superscript":
            yield from (Token("sign", "^", place), Token("number", found.translate(_SUPERSCRIPTS), place))
        elif kind != "space":
            yield Token(kind, _SPELLINGS.get(found, found), place)


def clauses(text: str) -> list[Clause]:
    """Cut a claim at its words and punctuation, outside brackets."""
    found: list[Clause] = []
    between: list[Token] = []
    opened: list[Token] = []
    for token in tokens(text):
        if token.kind in ("word", "series", "stop"):
            if opened and token.kind == "series":
                raise refusal(text, token.place, "another sequence")
            if opened and token.text == ",":
                raise refusal(text, token.place, "a function of two variables")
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
    return found
