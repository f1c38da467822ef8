"""Step sets as people type them: lists, ranges, pairs, names and weights."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from gdw_sage.errors import InputError, LimitError, quoted
from gdw_sage.model import limits
from gdw_sage.model.numbers import integer


class Entry(NamedTuple):
    """A step as it was typed. Its name may be empty, and its weight is not yet read."""

    name: str
    length: int
    rise: int
    weight: object


CLASSICS = {"dyck": "U=1,D=-1", "motzkin": "U=1,D=-1,H=0"} | dict.fromkeys(
    ("schroeder", "schröder", "schroder"), "U=1,D=-1,H=(2,0)"
)
_JOINT = "\x1f"  # between the halves of a pair; it counts as a space, so none is left in a user's text
DASHES = "\u2212\u2010\u2011\u2012\u2013\u2014\u2015\ufe63\uff0d"
_PLAIN = str.maketrans(
    dict.fromkeys(DASHES, "-")
    | dict.fromkeys("$\u200b\ufeff", "")
    | {"\u2026": "...", "\u22ef": "...", "\u27e8": "<", "\u27e9": ">", ";": ",", "\uff0c": ",", "\u2213": "±"}
)
_MARKUP = {r"\{": "{", r"\}": "}", r"\pm": "±", r"\ldots": "...", r"\cdots": "...", r"\dots": "..."}
_CLOSERS = {"{": "}", "[": "]", "(": ")", "<": ">"}
_QUOTES = "\"'\u2018\u2019\u201c\u201d"
_PAIR = re.compile(r"[\[(]([^\[\]()]*)[\])]")
_ITEM = re.compile(r"(±|\+-|\+/-)?([-+]?[0-9]+)(?:\.{2,3}([-+]?[0-9]+))?")


def entries(steps: object) -> Iterator[Entry]:
    """Yield each step that a user's value names, with its weight.

    >>> [tuple(entry) for entry in entries("{-2, ±1:a, H=(2,0)}")]
    [('', 1, -2, 1), ('', 1, -1, 'a'), ('', 1, 1, 'a'), ('H', 2, 0, 1)]
    """
    if isinstance(steps, str):
        yield from _text_entries(steps)
    elif isinstance(steps, Mapping):
        for key, value in steps.items():
            if isinstance(key, str) and key.strip().isalpha():
                yield from _named_entries(_name(key.strip()), value)
            else:
                yield from (entry._replace(weight=value) for entry in _one_item(key))
    elif isinstance(steps, Iterable) and not isinstance(steps, bytes | bytearray):
        among_others = isinstance(steps, list | tuple) and len(steps) > 1
        for item in steps:
            if isinstance(item, str) and not (among_others and _PAIR.fullmatch(item.strip())):
                yield from _text_entries(item)
            else:
                yield from _one_item(item)
    else:
        raise InputError(f"steps must be text, a list of integers or pairs, or a dict, not {quoted(steps)}")


def _one_item(item: object) -> list[Entry]:
    """Read an integer, a pair, or the text of one of these or of a range."""
    if isinstance(item, str):
        return _item_entries(_with_pairs_joined(_plain(item)))
    if isinstance(item, list | tuple):
        parts = [_step(part) for part in item]
        if len(parts) != 2:
            raise InputError(f"the pair {quoted(item)} is not of the form (length, rise)")
        return [Entry("", _length(parts[0]), parts[1], 1)]
    return [Entry("", 1, _step(item), 1)]


def _named_entries(name: str, value: object) -> list[Entry]:
    """Read the value of a name in a dict: a step, or a pair and its weight."""
    if isinstance(value, list | tuple) and len(value) == 2 and isinstance(value[0], list | tuple):
        return [entry._replace(name=name, weight=value[1]) for entry in _one_item(value[0])]
    return [entry._replace(name=name) for entry in _one_item(value)]


def _plain(text: str) -> str:
    if len(text) > limits.STEPS_TEXT:
        raise LimitError(f"the text of the steps is over the limit of {limits.STEPS_TEXT:,} characters")
    text = text.translate(_PLAIN)
    for markup, meaning in _MARKUP.items():
        text = text.replace(markup, meaning)
    text = " ".join(text.split()).replace(" %", "%")
    if ":" not in text:
        return text.strip(_QUOTES + " ")
    in_quotes = text[0] in _QUOTES and text[-1] in _QUOTES  # a lone one may be a prime: p' is not p
    return text[1:-1].strip() if in_quotes else text


def _text_entries(text: str) -> Iterator[Entry]:
    text = _unwrapped(_plain(text))
    if text.isalpha() and len(text) > 1:
        word = unicodedata.normalize("NFC", text).lower()
        if word not in CLASSICS:
            raise InputError(
                f"the step {quoted(text)} is not an integer, a range such as -2..2, a pair such as (2,0), "
                "or one of the sets dyck, motzkin and schroeder"
            )
        text = CLASSICS[word]
    for item in _join_ellipses(_items(_with_pairs_joined(text))):
        yield from _item_entries(item)


def _unwrapped(text: str) -> str:
    """Take off the brackets around the whole. So `(2,-1)` alone is two steps, and `{(2,-1)}` one pair."""
    if text[:1] not in _CLOSERS:
        return text
    first_pair = _PAIR.match(text)
    if first_pair and first_pair.end() < len(text):
        return text
    if text[-1] != _CLOSERS[text[0]]:
        raise InputError(f"{quoted(text)} opens with {text[0]} but does not close with {_CLOSERS[text[0]]}")
    return text[1:-1].strip()


def _with_pairs_joined(text: str) -> str:
    """Make each pair one word, so that its comma does not split the list."""

    def word(pair: re.Match[str]) -> str:
        parts = _items(pair[1].strip())
        if len(parts) != 2 or len(lengths := _item_steps(parts[0])) != 1:
            raise InputError(f"the pair {quoted(pair[0])} is not of the form (length, rise)")
        return f"{lengths[0]}{_JOINT}{parts[1]}"

    text = re.sub(r" ?([:=]) ?", r"\1", text)
    text = re.sub(r"(?<=[\])])(?=[\[(])", ",", text)
    return re.sub(rf"(?<![^, =]){_PAIR.pattern}(?![^, :])", word, text)


def _item_entries(item: str) -> list[Entry]:
    """Read `name=step:weight`, where the name and the weight may be missing."""
    named, colon, weight = item.partition(":")
    name, equals, step = named.rpartition("=")
    length, joint, rises = step.rpartition(_JOINT)
    return [
        Entry(
            _name(name) if equals else "", _length(int(length)) if joint else 1, rise, weight if colon else 1
        )
        for rise in _item_steps(rises)
    ]


def _name(name: str) -> str:
    if not re.fullmatch("[A-Za-z]", name):
        raise InputError(f"the name of a step is one letter from A to Z or a to z, not {quoted(name)}")
    return name


def _length(length: int) -> int:
    if length < 0:
        raise InputError(f"the first number of a pair is its length, which cannot be {length}")
    if length > limits.STEP_LENGTH:
        raise LimitError(f"the length {length:,} of a step is over the limit of {limits.STEP_LENGTH:,}")
    return length


def _items(text: str) -> list[str]:
    """Split at commas and spaces, but not at the spaces inside `1: 1 - p` or `-2 .. 2`."""
    if not text:
        return []
    items: list[str] = []
    for piece in text.removesuffix(",").split(","):
        piece = re.sub(r" ?([:*/^]|\.{2,}) ?", r"\1", piece.strip())
        if not piece:
            raise InputError(f"a step is missing between the commas of {quoted(text)}")
        words: list[str] = []
        for word in piece.split(" "):
            after_sign = words and words[-1][-1] in "+-±"
            inside_weight = words and ":" in words[-1] and word in ("+", "-")
            words.append(words.pop() + word if after_sign or inside_weight else word)
        items += words
    return items


def _join_ellipses(items: list[str]) -> list[str]:
    """Turn `a, ..., b` into `a..b`, unless a neighbour suggests another stride."""
    joined: list[str] = []
    rest = items[::-1]
    while rest:
        item = rest.pop()
        if item not in ("..", "...") or not joined or not rest:
            joined.append(item)
            continue
        first, last = joined.pop(), rest.pop()
        if first.startswith("±") and last.startswith("±"):
            last = last[1:]
        if joined and re.fullmatch(r"(±|[-+])?[0-9]+ (±|[-+])?[0-9]+", f"{joined[-1]} {first}"):
            before, low = (_item_steps(word)[-1] for word in (joined[-1], first))
            if low - before != 1 and (before, low) != (-1, 1):
                raise InputError(
                    f"{quoted(f'{joined[-1]},{first},...,{last}')} is ambiguous; list the steps, "
                    f"or write {first}..{last} for every integer between"
                )
        joined.append(f"{first}..{last}")
    return joined


def _item_steps(item: str) -> list[int]:
    match = _ITEM.fullmatch(item)
    if match is None:
        raise InputError(
            f"the step {quoted(item)} is not an integer, a range such as -2..2 or a pair such as (2,0)"
        )
    low, high = (_step_of_digits(digits) for digits in (match[2], match[3] or match[2]))
    if low > high:
        raise InputError(f"the range {item} is empty; write {high}..{low}")
    steps = range(low, high + 1)
    return sorted({*steps, *(-s for s in steps)}) if match[1] else list(steps)


def _step_of_digits(digits: str) -> int:
    if len(digits) > 18:
        raise LimitError(f"the step {quoted(digits)} is over the limit of {limits.STEP:,} in size")
    return _step(int(digits))


def _step(value: object) -> int:
    step = integer(value, "a step")
    if abs(step) > limits.STEP:
        raise LimitError(f"the step {quoted(step)} is over the limit of {limits.STEP:,} in size")
    return step
