"""Which walks are counted, and by what statistic."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from gdw_sage.errors import InputError, UnsupportedError
from gdw_sage.model import limits
from gdw_sage.model.choices import choice
from gdw_sage.model.numbers import bounded
from gdw_sage.model.statistics import Statistic
from gdw_sage.model.steps import StepSet

FAMILIES = ("excursion", "strict", "meander", "bridge")
METHODS = ("auto", "groebner", "newton", "paper")


@dataclass(frozen=True)
class Lattice:
    """The heights that a walk can visit, `floor + unit * i`, and the problem in terms of the level i."""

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
    """A family of walks with its steps, its ends and its height cap."""

    steps: StepSet
    family: str = "excursion"
    start: int = 0
    end: int | None = 0
    max_height: int | None = None

    @classmethod
    def read(
        cls, steps: Any, family: Any = "excursion", start: Any = 0, end: Any = None, max_height: Any = None
    ) -> "Problem":
        """Check a user's values. Without an `end`, meanders end anywhere and the rest on the axis."""
        steps, family = StepSet.parse(steps), choice("family", family, FAMILIES)
        start, end, max_height = (
            None if value is None else bounded(value, name, 0, limits.HEIGHT)
            for name, value in (("start", start), ("end", end), ("max_height", max_height))
        )
        start = start or 0
        if family == "meander" and end is not None:
            raise UnsupportedError("a meander ends anywhere, so end is refused; use the family excursion")
        if family == "bridge" and (start or end or max_height is not None):
            name = "start" if start else "end" if end else "max_height"
            raise UnsupportedError(f"a bridge goes freely from the axis to the axis, so {name} is refused")
        if max_height is not None and start > max_height:
            raise InputError(f"start {start} is above max_height {max_height}")
        return cls(steps, family, start, None if family == "meander" else end or 0, max_height)

    def statistic(self, name: object) -> Statistic:
        """Return the statistic of this name, if these walks have it."""
        statistic = Statistic.parse(name)
        if statistic.power and self.family == "bridge":
            raise UnsupportedError(
                "the area of bridges is refused: below the axis, signed and absolute area differ"
            )
        return statistic

    def one_state(self, statistic: Statistic) -> "Problem | None":
        """Return the same walks as plain steps, if they and the statistic need no more than that."""
        return self if statistic.kind in ("count", "area") else None

    @property
    def symbols(self) -> tuple[str, ...]:
        """The names in the weights, sorted."""
        return self.steps.symbols

    def require_numbers(self, purpose: str, positive: bool = False) -> None:
        """Refuse by name a `purpose` that needs numbers as weights, or positive ones."""
        self.steps.numbers(purpose, positive)

    def options(self) -> dict[str, int]:
        """Return those of start, end and max_height that differ from their defaults."""
        given = {"start": self.start or None, "end": self.end or None, "max_height": self.max_height}
        return {name: value for name, value in given.items() if value is not None}

    @property
    def rational(self) -> bool:
        """Whether a cap, steps of one sign or an unreachable end make the generating function rational."""
        return self.max_height is not None or not self.steps.two_sided or self.lattice.empty

    @property
    def closed(self) -> bool:
        """Whether these are the paper's f[0,0] or g[0,0]."""
        return self.family in ("excursion", "strict") and not self.options()

    @property
    def period(self) -> int:
        """The lengths of any two of the walks differ by a multiple of this."""
        return 1 if self.family == "meander" else self.steps.period

    @property
    def residue(self) -> int:
        """What the length of every walk is, modulo the period."""
        lattice = self.lattice
        return (
            ((lattice.end or 0) - lattice.start) * pow(lattice.steps.steps[0], -1, self.period) % self.period
        )

    def rules_out(self, length: int) -> bool:
        """Whether the definition alone leaves no walk of this length.

        A strict walk is not empty, nor a single flat step along the axis.
        """
        shortest = (1 if self.start or self.end else 2) if self.lattice.strict else 0
        return self.lattice.empty or length < shortest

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
