"""Step sets as people type them: lists, ranges, pairs and weights."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from gdw_sage.errors import InputError, LimitError, quoted
from gdw_sage.model import limits
from gdw_sage.model.numbers import integer

Entry = tuple[int, Any]  # a step and its weight, not yet read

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


def entries(steps: Any) -> Iterator[Entry]:
    """Yield each step that a user's value names, with its weight.

    >>> list(entries("{-3..-2, ±1:a}"))
    [(-3, 1), (-2, 1), (-1, 'a'), (1, 'a')]
    """
    if isinstance(steps, str):
        yield from _text_entries(steps)
    elif isinstance(steps, Mapping):
        for key, weight in steps.items():
            named = _item_steps(_plain(key)) if isinstance(key, str) else [_step(key)]
            yield from ((step, weight) for step in named)
    else:
        try:
            items = None if isinstance(steps, bytes | bytearray) else iter(steps)
        except TypeError:
            items = None
        if items is None:
            raise InputError(f"steps must be text, a list of integers or a dict, not {quoted(steps)}")
        for item in items:
            if isinstance(item, str):
                yield from _text_entries(item)
            elif isinstance(item, list | tuple):
                yield _pair_step([_step(part) for part in item], item), 1
            else:
                yield _step(item), 1


def _plain(text: str) -> str:
    if len(text) > limits.STEPS_TEXT:
        raise LimitError(f"the text of the steps is over the limit of {limits.STEPS_TEXT:,} characters")
    text = text.translate(_PLAIN)
    for markup, meaning in _MARKUP.items():
        text = text.replace(markup, meaning)
    return " ".join(text.split()).strip(_QUOTES + " ")


def _text_entries(text: str) -> Iterator[Entry]:
    text = _plain(text)
    bare_pairs = len(_PAIR.findall(text)) > 1 and not _PAIR.sub("", text).strip(", ")
    if text[:1] in _CLOSERS and not bare_pairs:
        if text[-1] != _CLOSERS[text[0]]:
            raise InputError(
                f"{quoted(text)} opens with {text[0]} but does not close with {_CLOSERS[text[0]]}"
            )
        text = text[1:-1].strip()
    if text[:1] in ("[", "("):
        if rest := _PAIR.sub("", text).strip(", "):
            raise InputError(f"cannot read {quoted(rest)} among pairs such as [1,2]")
        for pair in _PAIR.finditer(text):
            parts = [step for item in _items(pair[1]) for step in _item_steps(item)]
            yield _pair_step(parts, pair[0]), 1
        return
    for item in _join_ellipses(_items(text)):
        named, colon, weight = item.partition(":")
        yield from ((step, weight if colon else 1) for step in _item_steps(named))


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
        raise InputError(f"the step {quoted(item)} is not an integer or a range such as -2..2")
    low, high = (_step_of_digits(digits) for digits in (match[2], match[3] or match[2]))
    if low > high:
        raise InputError(f"the range {item} is empty; write {high}..{low}")
    steps = range(low, high + 1)
    return sorted({*steps, *(-s for s in steps)}) if match[1] else list(steps)


def _step_of_digits(digits: str) -> int:
    if len(digits) > 18:
        raise LimitError(f"the step {quoted(digits)} is over the limit of {limits.STEP:,} in size")
    return _step(int(digits))


def _step(value: Any) -> int:
    step = integer(value, "a step")
    if abs(step) > limits.STEP:
        raise LimitError(f"the step {quoted(step)} is over the limit of {limits.STEP:,} in size")
    return step


def _pair_step(parts: list[int], source: Any) -> int:
    if len(parts) != 2 or parts[0] != 1:
        raise InputError(
            f"the pair {quoted(source)} is not of the form [1,s]: each step moves 1 to the right"
        )
    return parts[1]
