"""Where a record lives: <steps>/<family>-<statistic>-<options>.<format>. No two problems share a path."""

import hashlib
import json
import re
from pathlib import Path, PurePosixPath

from gdw_sage.model.names import SPELLED
from gdw_sage.model.numbers import Number, number_text
from gdw_sage.model.problem import Problem
from gdw_sage.model.record import Subject
from gdw_sage.model.statistics import Statistic
from gdw_sage.model.steps import Step, StepSet
from gdw_sage.model.weights import weight_text

FORMATS = ("toml", "json")

_LONGEST = 100
_PLAIN_HASH, _HASH = 32, 16  # hexadecimal digits; the folders of plain steps are fixed by format 1
_SPELLING = str.maketrans({"-": "m", "/": "o", "+": "p", "*": "", "^": "", " ": "", "_": ""} | SPELLED)
_PATTERN_SPELLING = str.maketrans({"@": "at", "|": "or", "-": "m"})
_HEIGHTS = {"start": "from", "end": "to", "max_height": "max", "min_height": "min"}
_CLASSICS = {StepSet.parse(name): name for name in ("dyck", "motzkin", "schroeder")}
# Only what nobody would call a file or a folder by chance.
_HASHED = rf"\w[\w-]*-[0-9a-f]{{{_HASH}}}"
_FOLDER = re.compile(rf"m?[0-9]+([wx]\w+)?(_m?[0-9]+([wx]\w+)?)*(_?m?-[0-9a-f]+)?|{_HASHED}")
_STEM = re.compile(
    r"((strict|meander|bridge)-)?(count|area[0-9]*)(-(from|to|max)[0-9]+)*"
    rf"|[\w-]+-(avoid(_[A-Z]+)+|byperiod)|{_HASHED}"
)


def _hashed(name: str, meaning: str, digits: int = _HASH) -> str:
    """Return a name that may be ambiguous or too long, with a hash of what it stands for."""
    return f"{name[: _LONGEST - digits - 1]}-{hashlib.sha256(meaning.encode()).hexdigest()[:digits]}"


def _step(steps: StepSet, step: Step) -> str:
    move = "{}x{}".format(*steps.pair(step)) if steps.lengths or steps.slope is not None else step.rise
    weight = "" if step.weight == 1 else f"w{weight_text(step.weight)}"
    return f"{step.name}{move}{weight}".translate(_SPELLING)


def folder(steps: StepSet) -> str:
    """Return the folder of a step set.

    Names, symbols and very long sets get a hash, since file systems may ignore case and limit lengths.

    >>> [folder(StepSet.parse(steps)) for steps in ("-2..2", "-1:1/3,1:-2", "(1,2),(2,-1)", "Motzkin")]
    ['m2_m1_0_1_2', 'm1w1o3_1wm2', '2xm1_1x2', 'motzkin']
    """
    if steps in _CLASSICS:
        return _CLASSICS[steps]
    slope = [] if steps.slope is None else ["slope" + number_text(steps.slope).translate(_SPELLING)]
    name = "_".join([*(_step(steps, step) for step in steps.each), *slope])
    if len(name) > _LONGEST or steps.symbols or steps.names:
        return _hashed(name, "".join([repr(steps), *slope]), _PLAIN_HASH if steps.plain else _HASH)
    return name


def _word(name: str, *parts: str) -> str:
    """Return an option with its patterns, in letters and digits."""
    return "_".join(
        [name, *(re.sub("[^A-Za-z0-9]", "", part.translate(_PATTERN_SPELLING)) for part in parts)]
    )


def stem(
    problem: Problem,
    statistic: Statistic,
    by_period: bool = False,
    t: Number = 1,
    claim: tuple[str, int] | None = None,
) -> str:
    """Return the name of the file of a `Subject`, without its format. It has a hash unless it says all.

    >>> stem(Problem.read("-1,1", "strict", end=3, max_height=5), Statistic.parse("area2"))
    'strict-area2-to3-max5'
    >>> stem(Problem.read("dyck", "free", min_height=-2, avoid=["UDU", "DD"]), Statistic.parse("peaks"))
    'free-peaks-minm2-avoid_DD_UDU'
    """
    matched = [statistic.pattern] if statistic.pattern else []
    words = [] if problem.family == "excursion" else [problem.family]
    words.append(_word(statistic.name.partition(":")[0], *matched))
    words += [f"{_HEIGHTS[key]}{height}".translate(_SPELLING) for key, height in problem.heights().items()]
    words += [_word("avoid", *problem.avoid)] if problem.avoid else []
    words += [_word("occurs", pattern, str(counts)) for pattern, counts in problem.occurs]
    words += [_word("mark", pattern, weight_text(w).translate(_SPELLING)) for pattern, w in problem.mark]
    words += ["byperiod"] if by_period else []
    words += [f"at{number_text(t)}".translate(_SPELLING)] if t != 1 else []
    words += ["claim"] if claim else []
    name = "-".join(words)
    in_capitals = all(re.fullmatch("[A-Z]+", pattern) for pattern in (*matched, *problem.avoid))
    if in_capitals and not (problem.occurs or problem.mark or claim) and len(name) <= _LONGEST:
        return name
    return _hashed(name, json.dumps([name, problem.options(), statistic.name, claim]))


def place(subject: Subject, form: str) -> PurePosixPath:
    """Return a record's path inside an archive."""
    return PurePosixPath(folder(subject.problem.steps), f"{stem(*subject)}.{form}")


def claims(path: Path) -> tuple[bool, bool]:
    """Return whether the folder, and whether the name, of a file is spelled as in an archive."""
    return bool(_FOLDER.fullmatch(path.parent.name)), bool(_STEM.fullmatch(path.stem))
