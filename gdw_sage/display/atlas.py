"""The atlas: a static site of the theorems that works offline, straight from its files."""

import itertools
import json
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import jinja2

from gdw_sage.counting.sampling import sample
from gdw_sage.display import book, listings, theorem, titles
from gdw_sage.display.definitions import patterns_of
from gdw_sage.display.drawing import Drawing
from gdw_sage.display.markup import as_html, code, copies, typeset
from gdw_sage.display.prose import Display, Typed, capitalized, line_text, pieces
from gdw_sage.errors import GdwError, UnsupportedError
from gdw_sage.model.numbers import number_text
from gdw_sage.model.problem import Problem
from gdw_sage.model.record import Record
from gdw_sage.model.results import Relation
from gdw_sage.model.steps import StepSet
from gdw_sage.model.weights import weight_text
from gdw_sage.runtime import parallel

Fields = dict[str, object]  # what a template is given

_FOLD = 1_500  # a longer formula is folded, and kept in a file of its own until it is opened
_CHUNK = 10_000  # characters shown at a time
_INDEXED_TERMS = 60
_SHOWN_TERMS = 46  # characters of them in the table
_WALK_LENGTH = 60


@dataclass(frozen=True)
class _Section:
    """One theorem: its part of a page, the files of its long formulas by name, and its row in the index."""

    fields: Fields
    files: dict[str, str]
    row: Fields


def site(
    records: Sequence[Record],
    folder: Callable[[StepSet], str],
    stem: Callable[[Record], str],
    leave_out: book.LeaveOut,
) -> Iterator[tuple[str, str]]:
    """Yield the name and text of each file. `folder` and `stem` name the pages and their anchors."""
    loader = jinja2.PackageLoader("gdw_sage.display")
    templates = jinja2.Environment(loader=loader, autoescape=True, trim_blocks=True, lstrip_blocks=True)
    chapters = list(
        book.chapters(records, lambda r: _section(r, folder(r.problem.steps), stem(r)), leave_out)
    )
    drawn = list(dict.fromkeys(problem for _, group in chapters for problem in _illustrated(group)))
    found = zip(drawn, parallel.each(_walk, drawn, "drawing"))
    walks = {problem: walk for problem, walk in found if not isinstance(walk, GdwError)}
    for steps, group in chapters:
        yield f"sets/{folder(steps)}.html", templates.get_template("set.html").render(_page(group, walks))
        yield from ((f"sets/{name}", text) for _, section in group for name, text in section.files.items())
    for name in ("atlas.css", "index.js", "set.js"):
        yield name, loader.get_source(templates, name)[0]
    shown = [pair for _, group in chapters for pair in group]
    statistics = sorted({record.measure for record, _ in shown}, key=book.statistic_place)
    index = {"rows": [section.row for _, section in shown], "statistics": [s.name for s in statistics]}
    yield "index.html", templates.get_template("index.html").render(index)


def _illustrated(group: Sequence[tuple[Record, _Section]]) -> list[Problem]:
    """Return the problems of a page that get a picture: the first, and each that has patterns."""
    first, *rest = (record.problem for record, _ in group)
    return [first, *(problem for problem in rest if problem.has_patterns)]


def _page(group: Sequence[tuple[Record, _Section]], walks: dict[Problem, Fields | None]) -> Fields:
    families = []
    for problem, members in itertools.groupby(group, lambda pair: pair[0].problem):
        name = as_html(capitalized(titles.walks_phrase(problem, steps=False)))
        families.append(
            {"name": name, "walk": walks.get(problem), "sections": [s.fields for _, s in members]}
        )
    steps = group[0][0].problem.steps
    names = dict.fromkeys(titles.classic_name(record.problem) for record, _ in group)
    return {
        "steps": line_text(titles.steps_phrase(steps)),
        "names": line_text(capitalized([", ".join(filter(None, names))])),
        "families": families,
    }


def _section(record: Record, page: str, anchor: str) -> _Section:
    blocks: list[Fields] = []
    files = {}
    for number, block in enumerate(theorem.blocks(record, longest=math.inf)):
        if not isinstance(block, Display):
            blocks.append({"sentence": as_html(block)})
            continue
        text, setter = block.math.text, code if isinstance(block.math, Typed) else typeset
        texts = copies(block.source) if isinstance(block.source, Relation) else {}
        if len(text) <= _FOLD:
            blocks.append({"formula": setter(text), "copies": texts})
        else:
            key = f"data/{page}-{anchor}-{number}.js"
            content = {"chunks": [setter(piece) for piece in pieces(text, _CHUNK)], "copies": texts}
            files[key] = f"received({json.dumps(key)}, {json.dumps(content)});\n"
            blocks.append({"file": key, "size": len(text), "copies": dict.fromkeys(texts)})
    title = as_html(titles.heading(record, steps=False))
    fields: Fields = {"anchor": anchor, "label": _label(record), "title": title, "blocks": blocks}
    return _Section(fields, files, _row(record) | {"link": f"sets/{page}.html#{anchor}"})


def _label(record: Record) -> str:
    """Tell a record from the others about the same walks."""
    parts = {
        "by period": record.by_period,
        f"at t = {number_text(record.t)}": record.t != 1,
        "a claim": record.claim is not None,
        f"at length {record.length}": record.length is not None,
    }
    return ", ".join([record.statistic, *(words for words, applies in parts.items() if applies)])


def _row(record: Record) -> Fields:
    """Return what the index shows of a record, and what it is found by."""
    problem, steps = record.problem, record.problem.steps
    terms = [weight_text(a) for a in (record.terms or ())[:_INDEXED_TERMS]]
    entries = [weight_text(a) for a in listings.flattened((record.triangle or ())[:_INDEXED_TERMS])]
    by_period = terms if record.by_period else terms[problem.residue :: problem.period]
    pairs = map(steps.pair, steps.each)
    return {
        "steps": line_text(titles.steps_phrase(steps)),
        "moves": ",".join(str(rise) if length == 1 else f"{length}/{rise}" for length, rise in pairs),
        "name": titles.classic_name(problem),
        "walks": as_html(titles.walks_phrase(problem, steps=False)),
        "patterns": " ".join("".join(text.split()) for text in patterns_of(problem, record.measure)),
        "statistic": record.statistic,
        "label": _label(record),
        "degree": record.equation and record.equation.degree,
        "terms": ",".join(terms),
        "entries": ",".join(entries[: 2 * _INDEXED_TERMS]),
        "shown": _first_terms(by_period or entries),
    }


def _first_terms(terms: list[str]) -> str:
    """Return as many whole terms as fit on a short line."""
    widths = itertools.accumulate(len(term) + 2 for term in terms)
    return ", ".join(term for term, used in zip(terms, widths) if used <= _SHOWN_TERMS)


def _walk(problem: Problem) -> Fields | None:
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
