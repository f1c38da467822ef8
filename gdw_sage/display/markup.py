"""Sentences and formulas as HTML, with all text escaped, and relations as other systems take them."""

import re

from markupsafe import Markup, escape

from gdw_sage.display.prose import Label, Math, Sentence, Typed
from gdw_sage.model.names import GREEK, NAME
from gdw_sage.model.results import DifferentialEquation, Equation, Recurrence, Relation
from gdw_sage.model.weights import weight_text

_TOKEN = re.compile(rf"\^\((-?[0-9/]+)\)|\^(\w+)|({NAME})| \* |\*|>=|~=|[-~&<>\"']")
_SIGNS = {"*": "\u2009", " * ": " \u00b7 ", "-": "\u2212", ">=": "\u2265", "~=": "\u2248", "~": "\u223c"}
_WORDS = GREEK | {"sqrt": "\u221a", "inf": "\u221e"}
_UPRIGHT = (
    "for",
    "divisible",
    "by",
    "sum",
    "of",
    "diff",
    "mod",
    "mean",
    "variance",
    "none",
    "count",
    "skewness",
    "kurtosis",
    "undefined",
    "\u03a3",
)


def typeset(text: str) -> Markup:
    """Return a formula as HTML, with its text escaped.

    >>> print(typeset("2*t^3 < 1"))
    2\u2009<i>t</i><sup>3</sup> &lt; 1
    """

    def piece(match: re.Match[str]) -> str:
        if power := match[1] or match[2]:
            return f"<sup>{typeset(power)}</sup>"
        if word := match[3]:
            return word if word in _UPRIGHT else _WORDS.get(word, f"<i>{escape(word)}</i>")
        return _SIGNS.get(match[0]) or str(escape(match[0]))

    return Markup(_TOKEN.sub(piece, text.replace("sum of ", "\u03a3 ")))


def code(text: str) -> Markup:
    """Return a user's own text, letter for letter."""
    return Markup("<code>{}</code>").format(text)


def as_html(sentence: Sentence) -> Markup:
    """Set a sentence.

    >>> print(as_html(["no ", Typed.of("<U>")]))
    no <code>&lt;U&gt;</code>
    """
    return Markup().join(map(_inline, sentence))


def _inline(part: str | Math) -> Markup:
    if isinstance(part, Typed):
        return code(part.source)
    if isinstance(part, Math):
        return Markup('<span class="math">{}</span>').format(typeset(part.text))
    return Markup("<strong>{}</strong>").format(part) if isinstance(part, Label) else escape(part)


def copies(relation: Relation) -> dict[str, str]:
    """Return a relation as it is typed into Sage, Maple and LaTeX."""
    left = str(relation).partition(" = ")[0]
    if isinstance(relation, Equation):
        names = ", ".join(["t", "X", *relation.coefficients[0].variables[1:]])
        sage = f"R.<{names}> = QQ[]\nequation = {left}"
        maple = f"equation := {left} = 0;"
    else:
        assert isinstance(relation, Recurrence | DifferentialEquation)
        variable = relation.coefficients[0].variables[0]
        listed = ", ".join(map(repr, relation.coefficients))
        sage = (
            f"R.<{variable}> = QQ[]\n# of {', '.join(relation.symbols()[:2])}, ...\ncoefficients = [{listed}]"
        )
        maple = "ode := " + re.sub(r", t, ([0-9]+)\)", r", t$\1)", left) + " = 0;"
        if isinstance(relation, Recurrence):
            initial = [weight_text(a) for a in relation.initial]
            sage += f"\nstart = {relation.start}\ninitial = [{', '.join(initial)}]"
            conditions = "".join(f", a({n}) = {a}" for n, a in enumerate(initial))
            maple = f"recurrence := {{{left} = 0{conditions}}};  # for n >= {relation.start}"
    return {"Sage": sage, "Maple": maple, "LaTeX": relation._latex_()}
