"""Sentences and formulas, and their setting as plain text or as LaTeX."""

import re
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from gdw_sage.model.numbers import number_latex
from gdw_sage.model.polynomial import Polynomial
from gdw_sage.model.weights import Weight, weight_text

_WIDTH = 100
_PARAGRAPH = 2_000  # characters of a formula in one of TeX's paragraphs, whose size is limited
# Before a sign (but not inside a factor such as (n + 1)), between factors, or after a comma.
_BREAKS = re.compile(r"(?= [-+] (?![^()]{0,8}\)))|(?<=\)\*)(?=\()|(?<=, )|(?<=\\allowbreak\\ )")
_ESCAPES = str.maketrans(
    {c: "\\" + c for c in "#$%&_{}"}
    | {"\\": r"\textbackslash{}", "^": r"\^{}", "~": r"\~{}", "<": "$<$", ">": "$>$", "|": "$|$"}
)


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
            paragraphs.append(
                "\n".join("    " + line.strip() for line in pieces(block.math.text, _WIDTH - 4))
            )
        else:
            text = "".join(part if isinstance(part, str) else part.text for part in block)
            paragraphs.append(textwrap.fill(text, _WIDTH, break_long_words=False, break_on_hyphens=False))
    return "\n\n".join(paragraphs)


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


def _paragraphs(latex: str) -> Iterator[str]:
    """Cut a long formula for TeX, but never inside braces."""
    held = ""
    for piece in pieces(latex, _PARAGRAPH):
        held += piece
        if held.count("{") == held.count("}"):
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
