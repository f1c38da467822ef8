"""Patterns: regular expressions over the steps, with tests of the place between two steps.

    pattern  = sequence ("|" sequence)*
    sequence = (piece ("*" | "+" | "?" | "{" m "," n "}")*)*
    piece    = letter | "." | "[" "^"? letters "]" | "(" pattern ")" | "^" | "$" | "<" | ">" | "@" set

This module only parses. The machine's compiler and its witness each match in their own way.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from gdw_sage.errors import InputError, LimitError, quoted
from gdw_sage.model import limits
from gdw_sage.model.spelling import DASHES
from gdw_sage.model.steps import StepSet

_SET = re.compile(r"(even|odd)|(-?[0-9]+)?\.\.(-?[0-9]+)|(-?[0-9]+)(\.\.)?")
_COUNTS = re.compile(r"([0-9]*)(,([0-9]*))?")
_MINUS = str.maketrans(dict.fromkeys(DASHES, "-"))
_SHOWN = 30  # characters of a pattern on each side of a fault


@dataclass(frozen=True)
class IntegerSet:
    """The integers from `low` to `high`, either of which may be missing; or those of one parity."""

    low: int | None = None
    high: int | None = None
    parity: int | None = None

    @classmethod
    def scan(cls, text: str, position: int, most: int) -> tuple["IntegerSet", int] | None:
        """Return the longest set that is spelled at this position, and where it stops."""
        match = _SET.match(text, position)
        if match is None:
            return None
        if match[1]:
            return cls(parity=int(match[1] == "odd")), match.end()
        ends = (match[2], match[3]) if match[3] else (match[4], None if match[5] else match[4])
        if any(digits and (len(digits) > 18 or abs(int(digits)) > most) for digits in ends):
            raise LimitError(f"the numbers in {quoted(match[0])} are limited to {most:,}")
        low, high = (None if digits is None else int(digits) for digits in ends)
        if low is not None and high is not None and low > high:
            raise InputError(f"the range {match[0]} is empty; write {high}..{low}")
        return cls(low, high), match.end()

    def __contains__(self, number: int) -> bool:
        if self.parity is not None:
            return number % 2 == self.parity
        return (self.low is None or self.low <= number) and (self.high is None or number <= self.high)

    def __str__(self) -> str:
        if self.parity is not None:
            return ("even", "odd")[self.parity]
        low, high = ("" if end is None else str(end) for end in (self.low, self.high))
        return low if low == high else f"{low}..{high}"


@dataclass(frozen=True)
class OneOf:
    """One step, from among those at these places in the set."""

    steps: frozenset[int]


@dataclass(frozen=True)
class At:
    """Here the height is in a set."""

    heights: IntegerSet


@dataclass(frozen=True)
class Edge:
    """Here is the "start" or the "end" of the walk, or the edge of a "run" of equal steps."""

    kind: str


@dataclass(frozen=True)
class Chain:
    parts: tuple["Pattern", ...]


@dataclass(frozen=True)
class Either:
    parts: tuple["Pattern", ...]


@dataclass(frozen=True)
class Repeat:
    part: "Pattern"
    least: int
    most: int | None


Pattern = OneOf | At | Edge | Chain | Either | Repeat
_EDGES = {"^": Edge("start"), "$": Edge("end"), "<": Edge("run"), ">": Edge("run")}
_REPEATS = {"*": (0, None), "+": (1, None), "?": (0, 1)}


def parse(text: str, steps: StepSet) -> Pattern:
    """Return the pattern that a text spells for these steps.

    >>> parse("@0 U", StepSet.parse("dyck")).parts
    (At(heights=IntegerSet(low=0, high=0, parity=None)), OneOf(steps=frozenset({1})))
    """
    if len(text) > limits.PATTERN_TEXT:
        raise LimitError(
            f"the pattern {quoted(text)} is over the limit of {limits.PATTERN_TEXT:,} characters"
        )
    pattern = _Parser(text, steps).whole()
    if size(pattern) > limits.PATTERN_SIZE:
        raise LimitError(
            f"with its repeats written out, the pattern {quoted(text)} is over the limit of "
            f"{limits.PATTERN_SIZE:,} pieces"
        )
    return pattern


def size(pattern: Pattern) -> int:
    """Return the number of pieces once the repeats are written out."""
    if isinstance(pattern, Repeat):
        return 1 + size(pattern.part) * max(1, pattern.least + 1 if pattern.most is None else pattern.most)
    return 1 + sum(map(size, pattern.parts)) if isinstance(pattern, Chain | Either) else 1


def tests(pattern: Pattern) -> Iterator[At | Edge]:
    """Yield the pieces that test a place."""
    if isinstance(pattern, At | Edge):
        yield pattern
    elif isinstance(pattern, Repeat):
        yield from tests(pattern.part)
    elif isinstance(pattern, Chain | Either):
        for part in pattern.parts:
            yield from tests(part)


def _depth(pattern: Pattern) -> int:
    if isinstance(pattern, Repeat):
        return 1 + _depth(pattern.part)
    return max(map(_depth, pattern.parts)) if isinstance(pattern, Chain | Either) else 0


class _Parser:
    def __init__(self, text: str, steps: StepSet) -> None:
        self.text, self.steps, self.position, self.nesting = text.translate(_MINUS), steps, 0, 0
        self.every = frozenset(range(len(steps)))

    def whole(self) -> Pattern:
        pattern = self._either()
        if self._peek():
            raise self._fault("this ) closes nothing")
        return pattern

    def _peek(self) -> str:
        """Return the next character that is not a space; nothing at the end."""
        while self.text[self.position : self.position + 1].isspace():
            self.position += 1
        return self.text[self.position : self.position + 1]

    def _take(self, character: str) -> bool:
        found = self._peek() == character
        self.position += found
        return found

    def _fault(self, cause: str, position: int | None = None) -> InputError:
        place = self.position if position is None else position
        first = max(0, place - _SHOWN)
        shown = "".join(c if c.isprintable() else " " for c in self.text[first : place + _SHOWN])
        names = ", ".join(sorted(self.steps.letters))
        listed = f"the steps are named {names}" if names else "no step has a name"
        if len(self.steps.letters) < len(self.steps):
            listed += "; to name them all write, for example, A=-2,D=-1,U=1,V=2"
        return InputError(
            f"in the pattern {quoted(self.text)}, at character {place + 1}: {cause} ({listed})\n"
            f"  {shown}\n  {' ' * (place - first)}^"
        )

    def _too_deep(self) -> LimitError:
        return LimitError(
            f"the pattern {quoted(self.text)} is nested over the limit of {limits.NESTING} deep"
        )

    def _either(self) -> Pattern:
        parts = [self._chain()]
        while self._take("|"):
            parts.append(self._chain())
        return parts[0] if len(parts) == 1 else Either(tuple(parts))

    def _chain(self) -> Pattern:
        parts = []
        while self._peek() not in ("", "|", ")"):
            parts.append(self._repeated(self._piece()))
        if not parts:
            raise self._fault("a step or a test is missing")
        return parts[0] if len(parts) == 1 else Chain(tuple(parts))

    def _repeated(self, pattern: Pattern) -> Pattern:
        while (sign := self._peek()) in ("*", "+", "?", "{"):
            self.position += 1
            pattern = Repeat(pattern, *(self._counts() if sign == "{" else _REPEATS[sign]))
            if _depth(pattern) > limits.NESTING:
                raise self._too_deep()
        return pattern

    def _counts(self) -> tuple[int, int | None]:
        opening, closing = self.position - 1, self.text.find("}", self.position)
        match = _COUNTS.fullmatch("".join(self.text[self.position : closing].split()))
        if closing < 0 or match is None or not (match[1] or match[3]):
            raise self._fault("a repeat is written {3}, {2,} or {2,5}", opening)
        if any(
            digits and (len(digits) > 9 or int(digits) > limits.REPEAT) for digits in (match[1], match[3])
        ):
            raise LimitError(f"a repeat in {quoted(self.text)} is over the limit of {limits.REPEAT:,}")
        least = int(match[1] or 0)
        most = least if not match[2] else int(match[3]) if match[3] else None
        if most is not None and most < least:
            raise self._fault(f"the repeat is empty; write {{{most},{least}}}", opening)
        self.position = closing + 1
        return least, most

    def _piece(self) -> Pattern:
        opening = self.position
        if self._take("."):
            return OneOf(self.every)
        if self._take("@"):
            found = IntegerSet.scan(self.text, self.position, limits.HEIGHT)
            if found is None:
                raise self._fault("@ is followed by heights, as in @0, @2.., @..3, @1..3, @even or @odd")
            heights, self.position = found
            return At(heights)
        if self._take("["):
            return self._class(opening)
        if self._take("("):
            return self._group(opening)
        for character, edge in _EDGES.items():
            if self._take(character):
                return edge
        if self._peek() in "*+?{":
            raise self._fault(f"there is nothing before {self._peek()} to repeat")
        return OneOf(self._letter())

    def _group(self, opening: int) -> Pattern:
        self.nesting += 1
        if self.nesting > limits.NESTING:
            raise self._too_deep()
        pattern = self._either()
        if not self._take(")"):
            raise self._fault("this ( is not closed", opening)
        self.nesting -= 1
        return pattern

    def _class(self, opening: int) -> Pattern:
        others, listed = self._take("^"), []
        while not self._take("]"):
            if not self._peek():
                raise self._fault("this [ is not closed", opening)
            listed.append(self._letter())
        if not listed:
            raise self._fault("there is no step between these brackets", opening)
        steps = frozenset[int]().union(*listed)
        return OneOf(self.every - steps if others else steps)

    def _letter(self) -> frozenset[int]:
        letter = self._peek()
        if letter not in self.steps.letters:
            raise self._fault(f"{quoted(letter)} is not the name of a step")
        self.position += 1
        place = self.steps.letters[letter]
        return frozenset(() if place is None else [place])
