"""The options avoid, occurs and mark, as people give them and as they are kept."""

from collections.abc import Iterable, Iterator, Mapping

from gdw_sage.errors import InputError, LimitError, quoted
from gdw_sage.model import limits, patterns
from gdw_sage.model.numbers import bounded
from gdw_sage.model.patterns import IntegerSet
from gdw_sage.model.steps import StepSet
from gdw_sage.model.weights import Weight, read_weight, weight_text

Avoid = tuple[str, ...]
Occurs = tuple[tuple[str, IntegerSet], ...]
Mark = tuple[tuple[str, Weight], ...]

_FORMS = {"occurs": ("=", "UDU=3"), "mark": (":", "UD:y")}


def read(steps: StepSet, avoid: object, occurs: object, mark: object) -> tuple[Avoid, Occurs, Mark]:
    """Check the three options, and sort each, so that the order of typing does not matter.

    >>> read(StepSet.parse("dyck"), "UUU", None, ["UD:y"])
    (('UUU',), (), (('UD', y),))
    """
    avoided = {_pattern(text, steps) for text in _listed(avoid, "avoid")}
    tallies = {(_pattern(text, steps), _counts(counts, text)) for text, counts in _pairs(occurs, "occurs")}
    marks = [(_pattern(text, steps), _mark(weight, text)) for text, weight in _pairs(mark, "mark")]
    return (
        tuple(sorted(avoided)),
        tuple(sorted(tallies, key=lambda item: (item[0], str(item[1])))),
        tuple(sorted(marks, key=lambda item: (item[0], weight_text(item[1])))),
    )


def spelled(avoid: Avoid, occurs: Occurs, mark: Mark) -> dict[str, object]:
    """Return the options as lists and dicts of text that `read` takes back."""
    return {
        "avoid": list(avoid),
        "occurs": _table((text, str(counts)) for text, counts in occurs),
        "mark": _table((text, weight_text(weight)) for text, weight in mark),
    }


def _table(pairs: Iterable[tuple[str, str]]) -> dict[str, str | list[str]]:
    grouped: dict[str, list[str]] = {}
    for text, value in pairs:
        grouped.setdefault(text, []).append(value)
    return {text: values[0] if len(values) == 1 else values for text, values in grouped.items()}


def _listed(value: object, option: str) -> list[object]:
    if value is None or isinstance(value, str):
        return [] if value is None else [value]
    if not isinstance(value, list | tuple | set | frozenset):
        kinds = "a pattern or a list of patterns" if option == "avoid" else "a dict with patterns as keys"
        raise InputError(f"{option} must be {kinds}, not {quoted(value)}")
    if len(value) > limits.PATTERNS:
        raise LimitError(f"{option} is over the limit of {limits.PATTERNS:,} patterns")
    return list(value)


def _values(value: object, option: str) -> list[object]:
    """Return the values of one pattern, which all apply. So [1, 2] cannot mean one match or two."""
    if not isinstance(value, list):
        return [value]
    if not value or (option == "occurs" and not all(isinstance(item, str) for item in value)):
        example = '2, "1..2" or "even"' if option == "occurs" else '2 or "y"'
        raise InputError(f"{option} takes for a pattern a value such as {example}, not {quoted(value)}")
    return value


def _pairs(given: object, option: str) -> Iterator[tuple[object, object]]:
    """Yield each pattern with its value, from a dict, or from pairs or text such as `UD:y`."""
    separator, example = _FORMS[option]
    if isinstance(given, Mapping):
        given = [(pattern, x) for pattern, value in given.items() for x in _values(value, option)]
    for item in _listed(given, option):
        if isinstance(item, str) and separator in item:
            text, _, value = item.partition(separator)
            yield text, value
        elif isinstance(item, list | tuple) and len(item) == 2:
            yield item[0], item[1]
        else:
            raise InputError(f"{option} takes a pattern and its value, as in {example}, not {quoted(item)}")


def _pattern(text: object, steps: StepSet) -> str:
    if not isinstance(text, str):
        raise InputError(f"a pattern is text such as UDU, not {quoted(text)}")
    patterns.parse(text, steps)
    return " ".join(text.split())


def _counts(value: object, pattern: object) -> IntegerSet:
    if not isinstance(value, str):
        value = str(bounded(value, f"the number of matches of {quoted(pattern)}", 0, limits.REPEAT))
    text = "".join(value.split()).lower()
    found = IntegerSet.scan(text, 0, limits.REPEAT)
    if found is None or found[1] < len(text) or "-" in text:
        raise InputError(
            f"the matches of {quoted(pattern)} can be counted as 3, 1.., ..3, 1..3, even or odd, "
            f"not as {quoted(value)}"
        )
    return found[0]


def _mark(value: object, pattern: object) -> Weight:
    return read_weight(value, quoted(pattern), what="the pattern")
