"""Which walks are counted, and by what statistic."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from gdw_sage.errors import InputError, LimitError, UnsupportedError
from gdw_sage.model import conditions, limits, patterns
from gdw_sage.model.choices import choice
from gdw_sage.model.numbers import bounded, integer, number_text
from gdw_sage.model.patterns import IntegerSet
from gdw_sage.model.statistics import Statistic
from gdw_sage.model.steps import StepSet, require_numbers, symbols_of
from gdw_sage.model.weights import Weight

FAMILIES = ("excursion", "strict", "meander", "bridge", "free")
CROSSING = ("bridge", "free")  # the families that may go below the axis
_ENDING_ANYWHERE = ("meander", "free")
METHODS = ("auto", "groebner", "newton", "paper")


@dataclass(frozen=True)
class Lattice:
    """For plain steps, the heights that a walk can visit, `floor + unit * i`, and the problem in levels i."""

    steps: StepSet  # divided by the unit
    unit: int
    floor: int
    start: int
    end: int | None  # None for meanders
    top: int | None
    strict: bool  # level 0 is the axis, and only an end of the walk may lie on it
    empty: bool  # the end is off the lattice or above the top


@dataclass(frozen=True)
class Problem:
    """A family of walks with its steps, its ends, its caps and its patterns."""

    steps: StepSet
    family: str = "excursion"
    start: int = 0
    end: int | None = 0
    max_height: int | None = None
    min_height: int | None = None
    avoid: tuple[str, ...] = ()
    occurs: tuple[tuple[str, IntegerSet], ...] = ()
    mark: tuple[tuple[str, Weight], ...] = ()

    @classmethod
    def read(
        cls,
        steps: object,
        family: object = "excursion",
        start: object = 0,
        end: object = None,
        max_height: object = None,
        *,
        min_height: object = None,
        slope: object = None,
        avoid: object = None,
        occurs: object = None,
        mark: object = None,
    ) -> "Problem":
        """Check a user's values. Meanders and free walks end anywhere, the rest at `end` or on the axis."""
        parsed, kind = StepSet.parse(steps, slope), choice("family", family, FAMILIES)
        crosses = kind in CROSSING
        if min_height is not None and not crosses:
            raise UnsupportedError(
                f"walks of the family {kind} stay above the axis, so min_height is refused; "
                "use the family bridge or free"
            )
        heights = {"start": start, "end": end, "max_height": max_height, "min_height": min_height}
        first, last, top, bottom = (
            None if value is None else _height(value, name, crosses) for name, value in heights.items()
        )
        first = first or 0
        if kind in _ENDING_ANYWHERE and last is not None:
            walk, instead = ("free walk", "bridge") if crosses else ("meander", "excursion")
            raise UnsupportedError(f"a {walk} ends anywhere, so end is refused; use the family {instead}")
        if top is not None and first > top:
            raise InputError(f"start {first} is above max_height {top}")
        if bottom is not None and first < bottom:
            raise InputError(f"start {first} is below min_height {bottom}")
        last = None if kind in _ENDING_ANYWHERE else last or 0
        problem = cls(parsed, kind, first, last, top, bottom, *conditions.read(parsed, avoid, occurs, mark))
        if len(problem.symbols) > limits.SYMBOLS:
            raise LimitError(f"the weights and marks are over the limit of {limits.SYMBOLS} symbols")
        return problem

    def statistic(self, name: object) -> Statistic:
        """Return the statistic of this name, if these walks have it."""
        statistic = Statistic.parse(name)
        if self.family in CROSSING and statistic.kind == "trapezoids":
            raise UnsupportedError(
                "trapezoids is refused for bridges and free walks: below the axis, signed and absolute area "
                "differ; the statistic area sums the absolute heights"
            )
        if self.family in CROSSING and statistic.kind == "area" and self.steps.lengths:
            raise UnsupportedError(
                "the area of bridges and free walks is the sum of their absolute heights, "
                "so it is refused unless every step has length 1"
            )
        if statistic.pattern:
            patterns.parse(statistic.pattern, self.steps)
        return statistic

    def one_state(self, statistic: Statistic) -> "Problem | None":
        """Return the same walks with plain steps, if the Wiener-Hopf factors alone give this statistic."""
        if self.has_patterns or self.family == "free" or statistic.kind not in ("count", "area"):
            return None
        if self.family == "bridge" and (statistic.power or self.heights()):
            return None
        steps = self.steps.as_plain()
        return None if steps is None else self if steps is self.steps else replace(self, steps=steps)

    def plain(self, statistic: Statistic) -> bool:
        """Whether this is such a question as it stands, with no names and no slope."""
        return self.one_state(statistic) is self

    @property
    def has_patterns(self) -> bool:
        return bool(self.avoid or self.occurs or self.mark)

    @property
    def _weights(self) -> tuple[Weight, ...]:
        return (*self.steps.weights, *(weight for _, weight in self.mark))

    @property
    def symbols(self) -> tuple[str, ...]:
        """The names in the weights and the marks, sorted."""
        return symbols_of(self._weights) if self.mark else self.steps.symbols

    def require_numbers(self, purpose: str, positive: bool = False) -> None:
        """Refuse by name a `purpose` that needs numbers as weights and marks, or positive ones."""
        require_numbers(self._weights, purpose, positive)

    def heights(self) -> dict[str, int]:
        """Return those of the ends and the caps that differ from their defaults."""
        given = {
            "start": self.start or None,
            "end": self.end or None,
            "max_height": self.max_height,
            "min_height": self.min_height,
        }
        return {name: value for name, value in given.items() if value is not None}

    def options(self) -> dict[str, Any]:
        """Return the arguments of `read`, but for the steps and the family, that differ from their defaults.

        They are integers, text, and lists and dicts of text. A pattern with two sets has a list of them.
        """
        slope = None if self.steps.slope is None else number_text(self.steps.slope)
        rest = {"slope": slope, **conditions.spelled(self.avoid, self.occurs, self.mark)}
        return self.heights() | {name: value for name, value in rest.items() if value}

    @property
    def floor(self) -> int | None:
        """The lowest height allowed."""
        return self.min_height if self.family in CROSSING else 0

    @property
    def rational(self) -> bool:
        """For plain steps, whether a cap, their signs or an unreachable end make the series rational."""
        return self.max_height is not None or not self.steps.two_sided or self.lattice.empty

    @property
    def closed(self) -> bool:
        """Whether these are the paper's f[0,0] or g[0,0]."""
        return self.family in ("excursion", "strict") and not self.heights() and not self.has_patterns

    @property
    def period(self) -> int:
        """The lengths of any two of the walks differ by a multiple of this."""
        return self.steps.stride if self.end is None else self.steps.period

    @property
    def residue(self) -> int:
        """What the length of every walk is, modulo the period."""
        return 0 if self.end is None else self.steps.residue(self.end - self.start)

    def length_at(self, index: int, by_period: bool) -> int:
        """Return the length of the walks that a(index) speaks of."""
        return self.period * index + self.residue if by_period else index

    def lengths(self, count: int, by_period: bool) -> range:
        """Return the lengths of a(0), ..., a(count - 1). The range stops just after the last."""
        stop = self.length_at(count - 1, by_period) + 1 if count else 0
        return range(self.length_at(0, by_period), stop, self.period if by_period else 1)

    @cached_property
    def lattice(self) -> Lattice:
        unit = self.steps.unit
        lowest = 1 if self.family == "strict" and self.start and self.end else 0
        floor = lowest + (self.start - lowest) % unit
        top = None if self.max_height is None else (self.max_height - floor) // unit
        end = None if self.end is None else (self.end - floor) // unit
        off_lattice = self.end is not None and (self.end - floor) % unit != 0
        return Lattice(
            steps=self.steps.reduced(),
            unit=unit,
            floor=floor,
            start=(self.start - floor) // unit,
            end=end,
            top=top,
            strict=self.family == "strict" and not lowest,
            empty=off_lattice or (end is not None and top is not None and end > top),
        )


def _height(value: object, name: str, any_sign: bool) -> int:
    if any_sign and integer(value, name) < -limits.HEIGHT:
        raise LimitError(f"{name} is limited to {limits.HEIGHT:,} below the axis")
    return bounded(value, name, -limits.HEIGHT if any_sign else 0, limits.HEIGHT)
