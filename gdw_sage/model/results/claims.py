"""The verdict on a claim."""

from dataclasses import dataclass

from gdw_sage.model.numbers import Number, number_latex, number_text
from gdw_sage.model.results.typeset import Typeset

KINDS = ("recurrence", "equation", "generating function")
# What a verdict can rest on; docs/claims.md has each argument.
BASES = ("operator", "divisibility", "separation", "counting", "initial value", "growth")
UNDEFINED = "undefined"

Value = Number | str  # words stand for what is no rational number: UNDEFINED, or "about 1.414213562"


@dataclass(frozen=True, repr=False)
class Verdict(Typeset):
    """Whether a claim holds for all n. It is true in an `if` exactly when the claim holds.

    A recurrence that holds does so from `start` on, and from no smaller n with every term defined.
    A claim that fails does so at n = `counterexample`, where its left and right sides have the two
    `values`; for an equation they are the coefficients of x^n, and a formula is the right side of
    A(x) = formula. `hint` names an indexing under which the claim is proved to hold.
    `basis` is one of BASES, and `compared` the last n at which a proof compared the two sides.
    """

    claim: str
    kind: str
    by_period: bool
    offset: int
    holds: bool
    basis: str
    start: int | None = None
    compared: int | None = None
    counterexample: Number | None = None
    values: tuple[Value, Value] | None = None
    hint: str | None = None

    def __bool__(self) -> bool:
        return self.holds

    def __repr__(self) -> str:
        if self.counterexample is None or self.values is None:
            return f"the {self.kind} holds" + ("" if self.start is None else f" for n >= {self.start}")
        left, right = map(value_text, self.values)
        hint = f"; {self.hint}" if self.hint else ""
        return (
            f"the {self.kind} fails at n = {number_text(self.counterexample)}: {left} against {right}{hint}"
        )

    def _latex_(self) -> str:
        if self.counterexample is None or self.values is None:
            start = "" if self.start is None else rf" \quad (n \ge {self.start})"
            return rf"\textrm{{the {self.kind} holds}}{start}"
        left, right = map(value_latex, self.values)
        hint = r"\textrm{; " + self.hint.replace("--", "-{}-") + "}" if self.hint else ""
        place = number_latex(self.counterexample)
        sides = rf"{left} \textrm{{ against }} {right}"
        return rf"\textrm{{the {self.kind} fails at }} n = {place}\colon\ {sides}{hint}"


def value_text(value: Value) -> str:
    return value if isinstance(value, str) else number_text(value)


def value_latex(value: Value) -> str:
    return rf"\textrm{{{value}}}" if isinstance(value, str) else number_latex(value)
