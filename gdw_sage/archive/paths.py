"""Where a record lives: <steps>/<family>-<statistic>-<options>.<format>. No two problems share a path."""

import hashlib
import re
from pathlib import Path, PurePosixPath

from gdw_sage.model.names import SPELLED
from gdw_sage.model.polynomial import Polynomial
from gdw_sage.model.problem import Problem
from gdw_sage.model.statistics import Statistic
from gdw_sage.model.steps import StepSet
from gdw_sage.model.weights import weight_text

FORMATS = ("toml", "json")

_LONGEST = 100
_SPELLING = str.maketrans({"-": "m", "/": "o", "+": "p", "*": "", "^": "", " ": "", "_": ""} | SPELLED)
_OPTIONS = {"start": "from", "end": "to", "max_height": "max"}
_FOLDER = re.compile(r"m?[0-9]+(w\w+)?(_m?[0-9]+(w\w+)?)*(_?m?-[0-9a-f]+)?")
_STEM = re.compile(r"((strict|meander|bridge)-)?(count|area[0-9]*)(-(from|to|max)[0-9]+)*")


def folder(steps: StepSet) -> str:
    """Return the folder of a step set.

    Symbols and very long names get a hash, since file systems may ignore case and limit lengths.

    >>> folder(StepSet.parse("-2..2")), folder(StepSet.parse("-1:1/3,1:-2"))
    ('m2_m1_0_1_2', 'm1w1o3_1wm2')
    """
    parts = (f"{s}" if w == 1 else f"{s}w{weight_text(w)}" for s, w in steps.items())
    name = "_".join(part.translate(_SPELLING) for part in parts)
    if len(name) > _LONGEST or any(isinstance(w, Polynomial) for w in steps.weights):
        return f"{name[: _LONGEST - 33]}-{hashlib.sha256(repr(steps).encode()).hexdigest()[:32]}"
    return name


def stem(problem: Problem, statistic: Statistic) -> str:
    """Return the name of a record's file, without its format.

    >>> stem(Problem.read("-1,1", "strict", end=3, max_height=5), Statistic.parse("area2"))
    'strict-area2-to3-max5'
    """
    family = [] if problem.family == "excursion" else [problem.family]
    return "-".join([*family, statistic.name, *(f"{_OPTIONS[k]}{v}" for k, v in problem.options().items())])


def place(problem: Problem, statistic: Statistic, form: str) -> PurePosixPath:
    """Return a record's path inside an archive."""
    return PurePosixPath(folder(problem.steps), f"{stem(problem, statistic)}.{form}")


def claims(path: Path) -> tuple[bool, bool]:
    """Return whether the folder, and whether the name, of a file is spelled as in an archive."""
    return bool(_FOLDER.fullmatch(path.parent.name)), bool(_STEM.fullmatch(path.stem))
