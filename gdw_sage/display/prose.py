"""Sentences and formulas, and their setting as plain text or as LaTeX."""

import re
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from gdw_sage.model.numbers import number_latex
from gdw_sage.model.polynomial import Polynomial
from gdw_sage.model.spelling import DASHES
from gdw_sage.model.weights import Weight, weight_text

_WIDTH = 100
_INDENT = "    "
_PARAGRAPH = 2_000  # characters of a formula in one of TeX's paragraphs, whose size is limited
_NOTEBOOK_FORMULA = 5_000
# Before a sign (but not inside a factor such as (n + 1)), between factors, or after a comma.
_BREAKS = re.compile(r"(?= [-+] (?![^()]{0,8}\)))|(?<=\)\*)(?=\()|(?<=, )|(?<=\\allowbreak\\ )")
_ESCAPES = str.maketrans(
    {c: "\\" + c for c in "#$%&_{}"}
    | {"\\": r"\textbackslash{}", "^": r"\^{}", "~": r"\~{}", "<": "$<$", ">": "$>$", "|": "$|$"}
)
# What a typewriter font cannot be given as it stands, in the forms that TeX, KaTeX and MathJax share.
_TYPED_SIGNS = {c: "\\" + c for c in "#$%&_{}"} | {
    "\\": r"{\backslash}",
    "^": r"\hat{\ }",
    "~": r"\tilde{\ }",
    " ": r"\ ",
}
_TYPED_PIECE = re.compile(r"[^#$%&_{}\\^~ ]{1,20}|.")  # a line may break between two pieces
_ASCII = str.maketrans(dict.fromkeys(DASHES, "-") | {"≥": ">=", "≤": "<="})


@dataclass(frozen=True)
class Math:
    """A formula as text and as LaTeX."""

    text: str
    latex: str

    @classmethod
    def same(cls, text: str) -> "Math":
        return cls(text, text)

    @classmethod
    def value(cls, value: Weight) -> "Math":
        return cls(
            weight_text(value), value._latex_() if isinstance(value, Polynomial) else number_latex(value)
        )

    @classmethod
    def joined(cls, items: Iterable["Math"]) -> "Math":
        items = list(items)
        return cls(", ".join(i.text for i in items), r",\allowbreak\ ".join(i.latex for i in items))


@dataclass(frozen=True)
class Typed(Math):
    """A user's own text, such as a pattern. It is shown letter for letter, and never read as markup."""

    source: str

    @classmethod
    def of(cls, text: str, quotes: str = '"') -> "Typed":
        r"""Plain text has it in quotes, since a full stop that follows could be a part of it.

        >>> print(Typed.of("^U{2}").latex.replace(r"\allowbreak ", ""))
        \hat{\ }\texttt{U}\{\texttt{2}\}
        """
        source = " ".join(text.split())
        plain = source.translate(_ASCII).encode("ascii", "backslashreplace").decode()
        parts = (_TYPED_SIGNS.get(piece) or rf"\texttt{{{piece}}}" for piece in _TYPED_PIECE.findall(plain))
        return cls(quotes + source + quotes, r"\allowbreak ".join(parts), source)


@dataclass(frozen=True)
class Display:
    """A formula on lines of its own, with the result that it shows, if it shows one."""

    math: Math
    source: object = None


class Label(str):
    """Words that head a paragraph, such as `Theorem 3.`"""


Sentence = Sequence[str | Math]
Block = Sentence | Display


def escape_latex(text: str) -> str:
    r"""Return text that LaTeX prints as it stands.

    >>> print(escape_latex(r"50% of \input{x}"))
    50\% of \textbackslash{}input\{x\}
    """
    return text.translate(_ESCAPES)


def listed(items: Sequence[Sentence], last: str = " and ") -> Sentence:
    """Join phrases with commas, and the last two with a word."""
    joints = ["", *[", "] * (len(items) - 2), last]
    return [part for joint, item in zip(joints, items) for part in (joint, *item) if part]


def capitalized(sentence: Sentence) -> Sentence:
    first, *rest = sentence
    return [first[:1].upper() + first[1:] if isinstance(first, str) else first, *rest]


def line_text(sentence: Sentence) -> str:
    """Set a sentence as one line of plain text."""
    return "".join(part if isinstance(part, str) else part.text for part in sentence)


def line_latex(sentence: Sentence) -> str:
    """Set a phrase as one formula. Its words must be the program's own, which need no escape."""
    parts = (rf"\textrm{{{part}}}" if isinstance(part, str) else part.latex for part in sentence)
    return " ".join(parts).replace(r"\allowbreak", "")


def pieces(formula: str, width: int) -> Iterator[str]:
    """Cut a formula into pieces of about this width."""
    line = ""
    for word in re.split(_BREAKS, formula):
        if line and len(line) + len(word) > width:
            yield line
            line = ""
        line += word
    yield line


def as_text(blocks: Iterable[Block]) -> str:
    """Set blocks as plain text."""
    paragraphs = []
    for block in blocks:
        if isinstance(block, Display):
            cut = _wrapped if isinstance(block.math, Typed) else pieces  # people space formulas as they like
            lines = [_INDENT + line.strip() for line in cut(block.math.text, _WIDTH - len(_INDENT))]
        else:
            lines = list(_wrapped(line_text(block), _WIDTH))
        paragraphs.append("\n".join(lines))
    return "\n\n".join(paragraphs)


def _wrapped(text: str, width: int) -> Iterable[str]:
    return textwrap.wrap(text, width, break_long_words=False, break_on_hyphens=False)


def as_latex(blocks: Iterable[Block]) -> str:
    """Set blocks as LaTeX that needs no package. Long formulas break at signs, and long numbers anywhere."""
    paragraphs = []
    for block in blocks:
        if isinstance(block, Display):
            parts = ("$\\displaystyle{}" + _breakable(piece) + "$" for piece in _paragraphs(block.math.latex))
            paragraphs.append(
                "\\begin{quote}\\raggedright\\parskip=0pt\n" + "\\par\n".join(parts) + "\n\\end{quote}"
            )
        else:
            paragraphs.append("".join(map(_inline_latex, block)))
    return "\n\n".join(paragraphs)


def as_markdown(blocks: Iterable[Block]) -> str:
    """Set blocks for a notebook. A formula that is too long for its typesetter stays text."""

    def inline(part: str | Math) -> str:
        if isinstance(part, Typed):
            return f"`{part.source}`"
        return f"${part.latex}$" if isinstance(part, Math) else re.sub(r"[\\`*_$<\[]", r"\\\g<0>", part)

    def paragraph(block: Block) -> str:
        if not isinstance(block, Display):
            return "".join(map(inline, block))
        if len(block.math.latex) < _NOTEBOOK_FORMULA:
            return f"> {inline(block.math)}"
        return f"```\n{as_text([block])}\n```"

    return "\n\n".join(map(paragraph, blocks)).replace(r"\allowbreak", "")


def _paragraphs(latex: str) -> Iterator[str]:
    """Cut a long formula for TeX, but never inside braces."""
    held = ""
    for piece in pieces(latex, _PARAGRAPH):
        held += piece
        if held.count("{") - held.count(r"\{") == held.count("}") - held.count(r"\}"):
            yield held
            held = ""
    if held:
        yield held


def _inline_latex(part: str | Math) -> str:
    if isinstance(part, Math):
        return f"${_breakable(part.latex)}$"
    return rf"\medskip\textbf{{{escape_latex(part)}}}" if isinstance(part, Label) else escape_latex(part)


def _breakable(latex: str) -> str:
    latex = re.sub(
        r"\\frac\{([0-9]+)\}\{([0-9]+)\}", lambda m: m[0] if len(m[0]) < 60 else f"({m[1]}/{m[2]})", latex
    )
    latex = re.sub(r"\\sqrt\{((?:[^{}]|\{[^{}]*\}){120,})\}", r"(\1)^{1/2}", latex)
    latex = re.sub(r"[0-9]{31,}", lambda m: "\\allowbreak\n".join(re.findall(".{1,10}", m[0])), latex)
    return "\n".join(pieces(latex.replace(" (", r" \allowbreak("), _WIDTH))
