"""The atlas: a static site of the theorems that works offline, straight from its files."""

import json
import math
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import accumulate
from typing import Any

import jinja2
from markupsafe import Markup, escape

from gdw_sage.counting.sampling import sample
from gdw_sage.display import book, theorem, titles
from gdw_sage.display.drawing import Drawing
from gdw_sage.display.prose import Display, Math, pieces
from gdw_sage.errors import GdwError, UnsupportedError
from gdw_sage.model.names import GREEK, NAME
from gdw_sage.model.problem import Problem
from gdw_sage.model.record import Record
from gdw_sage.model.results import DifferentialEquation, Equation, Recurrence, Relation
from gdw_sage.model.statistics import Statistic
from gdw_sage.model.steps import StepSet
from gdw_sage.model.weights import weight_text
from gdw_sage.runtime import parallel

_FOLD = 1_500  # a longer formula is folded, and kept in a file of its own until it is opened
_CHUNK = 10_000  # characters shown at a time
_INDEXED_TERMS = 60
_WALK_LENGTH = 60
_TOKEN = re.compile(rf"\^\((-?[0-9/]+)\)|\^(\w+)|({NAME})| \* |\*|>=|~=|[-~&<>\"']")
_SIGNS = {"*": "\u2009", " * ": " \u00b7 ", "-": "\u2212", ">=": "\u2265", "~=": "\u2248", "~": "\u223c"}
_WORDS = GREEK | {"sqrt": "\u221a"}
_UPRIGHT = ("for", "divisible", "by", "sum", "of", "diff")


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


def _walk(problem: Problem) -> dict[str, str] | None:
    """Return the drawing of one walk. Walks that cannot be sampled by weight are sampled uniformly."""
    problem = _drawable(problem)
    length = _WALK_LENGTH + (problem.residue - _WALK_LENGTH) % problem.period
    try:
        drawing = Drawing.of(problem, sample(problem, length, seed=1))
    except GdwError:
        return None
    line = list(zip(drawing.lengths, drawing.ordinates))
    axis = [(x, drawing.ordinate(x, 0)) for x in (length, 0)]
    bottom = min(y for _, y in line + axis)
    top = max(bottom + 1, *(y for _, y in line + axis))

    def points(corners: list[tuple[int, float]]) -> str:
        return " ".join(
            f"{5 + 590 * x / length:.1f},{5 + 130 * (top - y) / (top - bottom):.1f}" for x, y in corners
        )

    caption = f"One of the {titles.walks_title(problem)}: length {length}"
    caption += f", greatest height {max(drawing.heights)}."
    return {"line": points(line), "axis": points(axis), "caption": caption}


def _drawable(problem: Problem) -> Problem:
    """Return the same walks, with weights of 1 if theirs are not all positive numbers."""
    try:
        problem.require_numbers("a drawing", positive=True)
    except UnsupportedError:
        steps = replace(problem.steps, weights=(1,) * len(problem.steps))
        zeros = tuple((pattern, weight) for pattern, weight in problem.mark if not weight)
        return replace(problem, steps=steps, mark=zeros)
    return problem


def _blocks(record: Record, name: str, data: dict[str, str]) -> Iterator[dict[str, Any]]:
    """Yield the blocks of a theorem for the template; the long ones go into `data`, by file name."""
    for number, block in enumerate(theorem.blocks(record, longest=math.inf)):
        if not isinstance(block, Display):
            yield {"sentence": Markup().join(_inline(part) for part in block)}
            continue
        text = block.math.text
        texts = copies(block.source) if isinstance(block.source, Relation) else {}
        if len(text) <= _FOLD:
            yield {"formula": typeset(text), "copies": texts}
        else:
            key = f"data/{name}-{number}.js"
            content = {"chunks": [typeset(piece) for piece in pieces(text, _CHUNK)], "copies": texts}
            data[key] = f"received({json.dumps(key)}, {json.dumps(content)});\n"
            yield {"file": key, "size": len(text), "copies": dict.fromkeys(texts)}


def _first_terms(terms: list[str]) -> str:
    """Return as many whole terms as fit on a short line."""
    return ", ".join(term for term, used in zip(terms, accumulate(len(a) + 2 for a in terms)) if used <= 56)


def _inline(part: str | Math) -> Markup:
    return (
        escape(part)
        if isinstance(part, str)
        else Markup('<span class="math">{}</span>').format(typeset(part.text))
    )


def site(
    records: Sequence[Record],
    folder: Callable[[StepSet], str],
    stem: Callable[[Problem, Statistic], str],
    leave_out: book.LeaveOut,
) -> Iterator[tuple[str, str]]:
    """Yield the name and text of each file. `folder` and `stem` name the pages and their anchors."""
    loader = jinja2.PackageLoader("gdw_sage.display")
    templates = jinja2.Environment(loader=loader, autoescape=True, trim_blocks=True, lstrip_blocks=True)

    def show(record: Record) -> tuple[list[dict[str, Any]], dict[str, str]]:
        folded: dict[str, str] = {}
        name = f"{folder(record.problem.steps)}-{stem(record.problem, record.measure)}"
        return list(_blocks(record, name, folded)), folded

    rows, shown = [], []
    chapters = list(book.chapters(records, show, leave_out))
    walks = parallel.each(_walk, [group[0][0].problem for _, group in chapters], "drawing")
    for (steps, group), walk in zip(chapters, walks):
        page, sections = folder(steps), []
        data: dict[str, str] = {}
        for record, (blocks, folded) in group:
            anchor = stem(record.problem, record.measure)
            shown.append(record)
            data |= folded
            sections.append({"anchor": anchor, "title": theorem.title(record), "blocks": blocks})
            terms = [weight_text(a) for a in (record.terms or ())[:_INDEXED_TERMS]]
            rows.append(
                {
                    "link": f"sets/{page}.html#{anchor}",
                    "steps": steps,
                    "walks": theorem.walks_title(record.problem),
                    "statistic": record.statistic,
                    "degree": record.equation and record.equation.degree,
                    "terms": terms,
                    "shown": _first_terms(terms[record.problem.residue :: record.problem.period]),
                }
            )
        html = templates.get_template("set.html").render(
            steps=steps, walk=None if isinstance(walk, GdwError) else walk, sections=sections
        )
        yield f"sets/{page}.html", html
        yield from ((f"sets/{key}", text) for key, text in data.items())
    for name in ("atlas.css", "index.js", "set.js"):
        yield name, loader.get_source(templates, name)[0]
    statistics = [record.statistic for record in sorted(shown, key=lambda record: record.power)]
    yield (
        "index.html",
        templates.get_template("index.html").render(rows=rows, statistics=dict.fromkeys(statistics)),
    )
