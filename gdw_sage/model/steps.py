"""A set of weighted steps. Plain steps, of length 1, are the Laurent polynomial P(u) = sum of w_s u^s."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple, cast

from gdw_sage.errors import InputError, LimitError, UnsupportedError, quoted
from gdw_sage.model import limits, spelling
from gdw_sage.model.numbers import Number
from gdw_sage.model.polynomial import Polynomial, rational_ring
from gdw_sage.model.weights import Weight, read_weight, weight_in, weight_text


class Step(NamedTuple):
    rise: int
    length: int
    name: str  # empty if none was given
    weight: Weight


@dataclass(frozen=True, repr=False)
class StepSet:
    """Steps in order of rise, length and name, each with a weight that is not zero.

    >>> StepSet.parse("{2, +1, -1, -2}"), StepSet.parse({1: 1, 0: 3, -1: 1, 5: 0}), StepSet.parse("Schröder")
    ({-2,-1,1,2}, {-1,0:3,1}, {D=(1,-1),H=(2,0),U=(1,1)})
    """

    steps: tuple[int, ...]  # the rises
    weights: tuple[Weight, ...]
    lengths: tuple[int, ...] = ()  # empty if all are 1
    names: tuple[str, ...] = ()  # empty if none was given
    slope: Fraction | None = None  # the steps were typed as moves under a line of this slope
    idle: tuple[Step, ...] = field(default=(), compare=False)  # of weight 0; a pattern may still name them

    @classmethod
    def parse(cls, steps: object, slope: object = None) -> "StepSet":
        """Read text in any spelling, an iterable of integers or pairs, or a dict of weights or of names."""
        line = None if slope is None else _slope(slope)
        if isinstance(steps, StepSet):
            if line in (None, steps.slope):
                return steps
            steps = steps.text(idle=True)
        found: dict[object, Step] = {}
        for name, length, rise, weight in spelling.entries(steps):
            label = name or (rise if length == 1 else f"({length},{rise})")
            if label in found:
                raise InputError(
                    f"the name {name} is given to two steps"
                    if name
                    else f"step {label} appears twice; for a set list it once, "
                    f"for two colours of it write {label}:2"
                )
            if len(found) == limits.STEPS:
                raise LimitError(f"the set is over the limit of {limits.STEPS:,} steps")
            if line is not None:
                rise = line.numerator * length - line.denominator * rise
                if abs(rise) > limits.STEP:
                    raise LimitError(f"with this slope, step {label} is over the limit of {limits.STEP:,}")
            value = 1 if type(weight) is int and weight == 1 else read_weight(weight, label)
            found[label] = Step(rise, length, name, value)
        if len({bool(step.name) for step in found.values()}) > 1:
            nameless = next(label for label, step in found.items() if not step.name)
            raise InputError(f"step {nameless} has no name; name every step, as in U=1,D=-1, or none")
        if not any(step.weight for step in found.values()):
            cause = ": every weight is zero" if found else "; give steps such as -1,1 or -2..2"
            raise InputError(f"the set of steps is empty{cause}")
        parsed = cls.of(found.values(), line)
        if len(parsed.symbols) > limits.SYMBOLS:
            raise LimitError(f"the weights are over the limit of {limits.SYMBOLS} symbols")
        return parsed

    @classmethod
    def of(cls, steps: Iterable[Step], slope: Fraction | None = None) -> "StepSet":
        ordered = sorted(steps, key=lambda step: step[:3])
        rises, lengths, names, weights = zip(*(step for step in ordered if step.weight))
        idle = tuple(step for step in ordered if not step.weight)
        return cls(
            rises, weights, lengths if set(lengths) != {1} else (), names if names[0] else (), slope, idle
        )

    @cached_property
    def each(self) -> tuple[Step, ...]:
        count = len(self.steps)
        return tuple(
            map(Step, self.steps, self.lengths or [1] * count, self.names or [""] * count, self.weights)
        )

    @property
    def plain(self) -> bool:
        """Whether these are distinct integers with weights, and no more."""
        return not self.lengths and not self.names and self.slope is None

    @cached_property
    def letters(self) -> dict[str, int | None]:
        """The place in `each` of the step that each letter names; None for a step of weight 0.

        With no names given, the only rising step is U, the only falling one D, the only level one H.
        """
        if self.names:
            return {step.name: None for step in self.idle} | {name: i for i, name in enumerate(self.names)}
        letters: dict[str, int | None] = {}
        for letter, sign in (("D", -1), ("H", 0), ("U", 1)):
            places = [i for i, rise in enumerate(self.steps) if _sign(rise) == sign]
            if len(places) == 1:
                letters[letter] = places[0]
            elif not places and sum(_sign(step.rise) == sign for step in self.idle) == 1:
                letters[letter] = None
        return letters

    def pair(self, step: Step) -> tuple[int, int]:
        """Return a step as it is typed: (length, rise), or with a slope the move (x, y)."""
        if self.slope is None:
            return step.length, step.rise
        return step.length, (self.slope.numerator * step.length - step.rise) // self.slope.denominator

    def label(self, step: Step) -> int | str | tuple[int, int]:
        """Return what stands for a step in a walk: its name, else its rise if plain, else its pair."""
        return step.name or (step.rise if self.plain else self.pair(step))

    def as_plain(self) -> "StepSet | None":
        """Return steps of length 1 without their names, the colours of each added up, if none cancels."""
        if self.plain or self.lengths:
            return self if self.plain else None
        ring = rational_ring(self.symbols or "t")
        sums = dict.fromkeys(self.steps, ring.constant(0))
        for step in self.each:
            sums[step.rise] += weight_in(ring, step.weight)
        merged = StepSet(tuple(sums), tuple(_weight(Polynomial.from_flint(total)) for total in sums.values()))
        return merged if all(merged.weights) and merged.symbols == self.symbols else None

    def __iter__(self) -> Iterator[int]:
        return iter(self.steps)

    def __len__(self) -> int:
        return len(self.steps)

    def items(self) -> list[tuple[int, Weight]]:
        return list(zip(self.steps, self.weights))

    def weight(self, step: int) -> Weight:
        """Return the weight of a plain step; 0 if it is not in the set."""
        return self._weight_of.get(step, 0)

    @cached_property
    def _weight_of(self) -> dict[int, Weight]:
        return dict(self.items())

    @property
    def down(self) -> int:
        """The longest step down, c; 0 if there is none."""
        return max(0, -self.steps[0])

    @property
    def up(self) -> int:
        """The longest step up, d; 0 if there is none."""
        return max(0, self.steps[-1])

    @property
    def span(self) -> int:
        """c + d, the degree of the kernel."""
        return self.down + self.up

    @property
    def two_sided(self) -> bool:
        return self.down > 0 and self.up > 0

    @property
    def unit(self) -> int:
        """The greatest common divisor of the steps; 1 for {0}."""
        return math.gcd(*self.steps) or 1

    @cached_property
    def _lattice(self) -> tuple[int, int]:
        """p and l such that (p, 0) and (l, unit) generate the same lattice as the pairs (length, rise)."""
        level, length, rise = 0, 0, 0
        for step in self.each:
            other_length, other_rise = step.length, step.rise
            while other_rise:  # Euclid's algorithm on the rises
                times = rise // other_rise
                length, other_length = other_length, length - times * other_length
                rise, other_rise = other_rise, rise - times * other_rise
            level = math.gcd(level, other_length)
        return level, length if rise > 0 else -length

    @property
    def stride(self) -> int:
        """The greatest common divisor of the lengths of the steps."""
        return math.gcd(*self.lengths) or 1

    @property
    def period(self) -> int:
        """The number that divides the length of every excursion.

        >>> StepSet.parse("-3,2").period, StepSet.parse("schroeder").period
        (5, 2)
        """
        return (self._lattice[0] or 1) if self.two_sided else self.stride

    def residue(self, climb: int) -> int:
        """Return the length, modulo the period, of every walk that ends this much above its start."""
        return self._lattice[1] * (climb // self.unit) % self.period

    @property
    def symmetric(self) -> bool:
        return self.plain and self == self.reflected()

    @property
    def weighted(self) -> bool:
        return any(weight != 1 for weight in self.weights)

    @cached_property
    def symbols(self) -> tuple[str, ...]:
        """The names in the weights, sorted."""
        return symbols_of(self.weights)

    def numbers(self, purpose: str, positive: bool = False) -> tuple[Number, ...]:
        """Return the weights for a `purpose` that needs numbers, or refuse it by name."""
        return require_numbers(self.weights, purpose, positive)

    def reflected(self) -> "StepSet":
        """Return plain steps upside down."""
        return StepSet(tuple(-s for s in reversed(self.steps)), self.weights[::-1])

    def reduced(self) -> "StepSet":
        """Return the steps divided by their greatest common divisor."""
        unit = self.unit
        return StepSet(tuple(s // unit for s in self.steps), self.weights, self.lengths, self.names)

    def without_flat(self) -> "StepSet":
        return StepSet(tuple(s for s in self.steps if s), tuple(w for s, w in self.items() if s))

    def text(self, idle: bool = False) -> str:
        """Return text that reads back, with the same slope. `idle` keeps the steps of weight 0."""
        shown = [*self.each, *(self.idle if idle else ())]
        pairs = self.slope is not None or any(step.length != 1 for step in shown)
        items = []
        for step in shown:
            name = f"{step.name}=" if step.name else ""
            move = "({},{})".format(*self.pair(step)) if pairs else str(step.rise)
            weight = "" if step.weight == 1 else ":" + weight_text(step.weight).replace(" ", "")
            items.append(name + move + weight)
        return "{" + ",".join(items) + "}"

    def __repr__(self) -> str:
        return self.text()


def symbols_of(weights: Iterable[Weight]) -> tuple[str, ...]:
    return tuple(sorted({name for w in weights if isinstance(w, Polynomial) for name in w.variables}))


def require_numbers(weights: tuple[Weight, ...], purpose: str, positive: bool) -> tuple[Number, ...]:
    """Return weights for a `purpose` that needs numbers, or positive ones, or refuse it by name."""
    if names := ", ".join(symbols_of(weights)):
        raise UnsupportedError(f"symbolic weights ({names}) are refused for {purpose}; put in numbers")
    numbers = cast(tuple[Number, ...], weights)
    if positive and min(numbers) < 0:
        raise UnsupportedError(
            f"negative weights are refused for {purpose}: the weights must define a probability on walks"
        )
    return numbers


def _sign(number: int) -> int:
    return (number > 0) - (number < 0)


def _weight(polynomial: Polynomial) -> Weight:
    """Return a polynomial in just the variables that it uses, or a number if there is none."""
    return read_weight(repr(polynomial), "")


def _slope(value: object) -> Fraction:
    if isinstance(value, float) and math.isfinite(value):  # in Python, 2/3 arrives rounded
        simplest = Fraction(value).limit_denominator(limits.STEP)
        value = simplest if float(simplest) == value else value
    try:
        slope = read_weight(value, "")
    except InputError:
        slope = None
    if slope is None or isinstance(slope, Polynomial):
        raise InputError(f"slope must be an integer or a fraction such as 2/3, not {quoted(value)}")
    if max(abs(slope.numerator), slope.denominator) > limits.STEP:
        raise LimitError(f"slope must be a fraction p/q with p and q at most {limits.STEP:,} in size")
    return Fraction(slope.numerator, slope.denominator)
