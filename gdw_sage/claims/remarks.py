"""What an entry of the OEIS says around a formula, and the formulas of other kinds.

Each pass keeps the length of the text, so that an error points into what was typed.
"""

import re
from collections.abc import Callable

from gdw_sage.claims.faults import fault, refusal

_SIGNS = str.maketrans(
    {"−": "-", "–": "-", "—": "-", "·": "*", "⋅": "*", "×": "*"} | dict.fromkeys("\u200b\ufeff", " ")
)

_DATE = r"(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)[a-z]{0,6}\.? [0-9]{1,2},? [0-9]{4}"
_NAME = r"(?:_[^\W\d_][^_\n=+*/^]{2,60}_|[A-Z][a-z.][^\n=+*/^(),\d]{2,60}(?=,\s{1,3}" + _DATE + "))"
_CREDIT = rf"{_NAME}(?:(?:,|,?\s{{1,3}}and)\s{{1,3}}{_NAME}){{0,5}}(?:,?\s{{1,3}}{_DATE})?"
_PROSE = r"[^=+*/^<>≥≤\n]"
_PROSE_IN_BRACKETS = r"[^=+*/^<>≥≤()\[\]]"
# A signature to the end of its line, or words in brackets. They are dropped unless they hold a caveat.
_REMARK = re.compile(
    rf"(?:(?<=[\s.])-\s{{1,3}}(?=_|{_PROSE}{{1,100}}?{_DATE})|(?<=\.\s)-\s)(?=_|[A-Z]){_PROSE}{{1,300}}$"
    rf"|(?<![^\s.,;:])[\[(]{_PROSE_IN_BRACKETS}{{4,200}}[\])]",
    re.MULTILINE,
)
_WORD = re.compile(r"[^\W\d_][a-z]{3}|_[^\W\d_][^_]{2,60}_|" + _DATE)
_CAVEAT = re.compile(
    r"\b[nxzt]\b|A[0-9]{6}|(?i:sqrt|cbrt|catalan|motzkin|approx|modulo"
    r"|\b(?:except|unless|only|not|plus|minus|times|squared|shifted|thereafter|otherwise)\b)"
)
_LABELS = re.compile(
    rf"(?<=[\s.])-\s{{1,3}}{_CREDIT}"  # a signature with more of the claim after it
    r"|(?<=[\s.])-\s{1,3}~~~~"  # the signature of a draft
    rf"|\b[Ff]rom {_CREDIT}"
    rf"|[\[(](?:[A-Za-z]{{1,12}} ){{0,4}}{_CREDIT}\.?[\])]"  # [corrected by _Name_, Date]
    r"|\((?:Start|End)\)|^%[FNC](?: A[0-9]{6})?|\b[DP]-(?:finite|recursive)\b|\\(?=\r?\n)"
    r"|(?<=ecurrence )of order [0-9]{1,3}|\b(?:[Tt]wo|[Tt]hree|[Ff]our|[Ff]ive|[0-9]{1,2})-term\b"
    r"|(?<=onjecture) [0-9]{1,2}(?=[:.)])"
    r"|(?:\A|(?<=:\s))\([0-9]{1,2}(?:\.?[a-z])?\)(?= [A-Za-z0-9(])"  # numbering
    r"|\bi\.e\.|\bto be\b|\b[Ii]t(?= satisfies)|\bin powers of [xzt](?=[.,;]|\s*$)"
    r"|(?<=\[[a-z])_(?=\])"  # f[x_]
    r'|\A["“`]|["”`]\s{0,2}\Z',
    re.MULTILINE,
)
_POWER = r"[xzt]\s?\^\s?n"
# Other ways to say "G.f.:".
_SERIES = re.compile(
    rf"\bExpansion of\b"
    rf"|\ba\(n\)\s?(?:=\s?\[{_POWER}\]|(?:=|is the)\s?coefficient of {_POWER} in(?: the expansion of)?\b)"
    rf"|\b[Ss]um_\{{n\s?>=\s?0\}}\s?a\(n\)\s?\*?\s?{_POWER}(?=\s?=)"
)
_OPEN_RANGE = re.compile(r"\bn\s?=\s?([0-9]{1,5}(?:,\s?[0-9]{1,5}){1,9}),?\s?(?:\.\.\.|…)")
_SET = re.compile(r"(?<![^\s:])\{(?=[^{}]{1,20000}\}[\s.;]*$)([^{}]*)\}")  # {recurrence, a(0) = 1}
# Brackets around words or a range, as in (n >= 2), which are punctuation.
_ASIDE = re.compile(
    r"\((?=[^()]{0,80}?(?:A[0-9]{6}|\b(?![a-z]?(?i:sqrt|cbrt))[A-Za-z]{4}))([^()]{1,80})\)"
    r"|(?<![^\s.,;:])[(\[](?=[^()\[\]]{0,40}?[<>≥≤])([^()\[\]]{1,80})[)\]]"
)
_OFFSET = re.compile(r"\boffset\b", re.IGNORECASE)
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
        (r"binomial|(?<![a-z])C\([^(),]{0,20}n[^(),]{0,20},", "a binomial coefficient"),
        (r"(?<=[\w)])!(?!=)|factorial|gamma", "a factorial"),
        (r"(?<![a-z])(?:(?:arc|a)?(?:sin|cos|tan)h?|exp|log|ln|pi)(?![a-z])", "a transcendental function"),
        (r"(?<![a-z])(?:floor|ceil(?:ing)?|round|mod|even|odd)(?![a-z])", "rounding or a case by residue"),
        (r"(?<=\b[a-z])['′](?!s)|\bdiff\(|derivative|\bd/d[xzt]", "a differential equation"),
        (r"/\s{0,9}\([^()]{0,80}(?:\.\.\.|…)\s{0,9}\)\s{0,9}\)", "a continued fraction"),
        (r"\.\.\.|…|(?-i:\bO\([xzt]\s?(?:\^|\*\*))", "a formula with terms left out"),
        (r"\b(?:transform|convolution)\b", "a transform of another sequence"),
        (r"\[[xzt]\s?\^\s?\(?[0-9]{0,3}\*?n", "a coefficient of a series that depends on n"),
        (r"\bn in Z\b", "a claim for negative n"),
        (r"\broot\s?of\b|\bsolve\(", "a root of a polynomial, in place of its equation,"),
        (r"\\[a-z]{2}", "LaTeX"),
    )
]


def _replaced(pattern: re.Pattern[str], new: Callable[[re.Match[str]], str], text: str) -> str:
    return pattern.sub(lambda match: new(match).ljust(len(match[0])), text)


def _uses(names: frozenset[str], match: re.Match[str]) -> bool:
    return not names.isdisjoint(re.findall("[A-Za-z]+", match[0]))


def _remark(match: re.Match[str]) -> str:
    caveats = (_CAVEAT, *(pattern for pattern, _ in _OTHER_KINDS))
    harmless = _WORD.search(match[0]) and not any(caveat.search(match[0]) for caveat in caveats)
    return ";" if harmless else match[0]


def _open_range(match: re.Match[str]) -> str:
    """Spell n = 2, 3, ... as n >= 2."""
    first, *others = map(int, match[1].split(","))
    return f"n>={first}" if others == list(range(first + 1, first + 1 + len(others))) else match[0]


def without_remarks(text: str, names: frozenset[str] = frozenset()) -> str:
    """Blank out what is said about the formula, and refuse a formula of another kind by its name.

    Brackets that hold one of these `names`, which look like words, are mathematics.

    >>> without_remarks("Expansion of 1/(1-x) [Euler, 1748]. - _A. Name_, Jan 01 2020").split()
    ['g.f.', '1/(1-x)', ';', '.', ';']
    """
    text = text.translate(_SIGNS).replace("=>", ">=")
    text = _replaced(_SERIES, lambda _: "g.f.", text)
    if match := _OFFSET.search(text):
        raise fault(text, match.start(), "leave this out of the claim, and give it as --offset")
    text = _replaced(_REMARK, lambda match: match[0] if _uses(names, match) else _remark(match), text)
    text = _replaced(_LABELS, lambda _: "", text)
    text = _replaced(_OPEN_RANGE, _open_range, text)
    for pattern, name in _OTHER_KINDS:
        if match := pattern.search(text):
            raise refusal(text, match.start(), name)
    text = _SET.sub(lambda match: f" {match[1]} " if "," in match[1] else match[0], text)
    return _ASIDE.sub(lambda match: match[0] if _uses(names, match) else f";{match[0][1:-1]};", text)
