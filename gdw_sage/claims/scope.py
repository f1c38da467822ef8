"""What the names of a claim stand for, and the state that the readers of its formulas share."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from flint import fmpq

from gdw_sage.claims.expressions import Solution
from gdw_sage.claims.tokens import CLOSING, Token
from gdw_sage.model import limits


@dataclass(frozen=True)
class Definition:
    """What a name stands for, as in `where q = sqrt(1-4*x)` or `where f(u, v) = ...`.

    The body of an `implicit` one is an equation, as in `where g = 1 + x*g^3`; `start` is a stated g(0).
    """

    parameters: tuple[str, ...]
    body: Sequence[Token]
    implicit: bool = False
    start: fmpq | None = None

    @property
    def end(self) -> int:
        return self.body[-1].place + len(self.body[-1].text)


@dataclass
class Scope:
    """What the names of a claim mean. The variable of a recurrence is n."""

    text: str
    variable: str
    unknown: str | None
    definitions: Mapping[str, Definition] = field(default_factory=dict)
    applied: bool = False  # the unknown is somewhere written with its argument
    bare: bool = False  # and somewhere with no bracket after it
    tight: bool = False  # read a/bc as a/(bc)
    ambiguous: bool = False  # set once a/bc has been met
    depth: int = 0
    budget: int = limits.CLAIM_TEXT  # nodes left; a definition costs its own at each use
    solved: dict[str, Solution] = field(default_factory=dict)  # the implicit definitions read so far


def is_bare(name: str, body: Sequence[Token]) -> bool:
    """Whether a name occurs with no bracket after it."""
    following = [token.text for token in body[1:]] + [""]
    return any(token.text == name and text not in CLOSING for token, text in zip(body, following))
