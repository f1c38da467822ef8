"""Statistics: what is measured on each walk, and to what power it is summed."""

import re
from dataclasses import dataclass, replace

from gdw_sage.errors import InputError, LimitError, quoted
from gdw_sage.model import limits
from gdw_sage.model.choices import unknown

KINDS = ("count", "area", "trapezoids", "matches", "peaks", "valleys", "returns", "end", "height")
_NAME = re.compile(r"([a-z]+)(?:(?:\^|\*\*)?([1-9][0-9]*))?")


@dataclass(frozen=True, order=True)
class Statistic:
    """The sum over the walks of a power of their value. Every statistic at the power 0 is the count."""

    power: int = 0
    kind: str = "count"
    pattern: str = ""  # of `matches`

    @classmethod
    def parse(cls, text: object) -> "Statistic":
        """Read a name with its power and its pattern.

        >>> [Statistic.parse(text).name for text in ("Area^3", "peaks1", "matches2:UDU")]
        ['area3', 'peaks', 'matches2:UDU']
        """
        if isinstance(text, Statistic):
            return text
        word, colon, pattern = text.partition(":") if isinstance(text, str) else ("", "", "")
        match = _NAME.fullmatch(word.strip().lower())
        if match is None or match[1] not in KINDS or (match[1] == "count" and match[2]):
            raise unknown("statistic", text, KINDS)
        kind, digits = match[1], match[2] or "1"
        if kind == "matches" and not pattern.strip():
            raise InputError("the statistic matches needs a pattern after a colon, as in matches:UDU")
        if kind != "matches" and colon:
            raise InputError(f"the statistic {kind} takes no pattern; to count one, write matches:PATTERN")
        if len(digits) > 9 or int(digits) > limits.POWER:
            raise LimitError(f"the statistic {quoted(word)} is over the limit of {kind}{limits.POWER}")
        return COUNT if kind == "count" else cls(int(digits), kind, pattern.strip())

    @property
    def name(self) -> str:
        power = str(self.power) if self.power > 1 else ""
        return self.kind + power + (f":{self.pattern}" if self.pattern else "")

    def to(self, power: int) -> "Statistic":
        """Return the same statistic at another power."""
        return replace(self, power=power) if power else COUNT


COUNT = Statistic()
AREA = Statistic(1, "area")
