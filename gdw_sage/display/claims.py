"""A verdict as a short statement to cite: what was claimed, of which walks, and what the proof rests on."""

import re

from gdw_sage.display.prose import Block, Display, Label, Math, Sentence, Typed, as_latex, as_text
from gdw_sage.model.numbers import number_latex, number_text
from gdw_sage.model.results import Verdict
from gdw_sage.model.results.claims import Value, value_latex, value_text

_SYMBOLS = {"n": Math.same("n"), "monomial": Math.same("x^n"), "term": Math("a(n)*x^n", r"a(n)\, x^n")}
_NOUNS = {"recurrence": "recurrence", "equation": "equation", "generating function": "formula"}
_SHIFT = " Then shift the indices, so that the first term is {first}."
_COEFFICIENT = "fails: at {place} the coefficient of {monomial} is {left}"
_FAILURES = {
    "initial value": "fails in a stated value: at {place} the left side is {left} and the right {right}.",
    "recurrence": "fails: at {place} its left side is {left} and its right side {right}.",
    "equation": _COEFFICIENT + " on the left and {right} on the right.",
    "generating function": _COEFFICIENT + " for the walks and {right} in the formula.",
}
_OURS = "The kernel of the walks gives, by exact algebra, "
_GROUNDS = {
    "operator": _OURS
    + "a recurrence for their terms. Its greatest common right divisor with the claim annihilates the terms, "
    "so the claim holds for all large {n}; a bound on the exceptions leaves finitely many, "
    "and all up to {last} were checked.",
    "divisibility": _OURS
    + "an irreducible equation for their generating function, and it divides the claim.",
    "separation": _OURS
    + "an equation for their generating function. So the difference of the two sides is algebraic, "
    "and by its norm it is zero if it vanishes through {power}, which it does. "
    "Each radical has the principal root as its leading coefficient.",
    "growth": "If it held for all large {n}, the growth of the generating function at infinity would make it "
    "hold there too. So it fails for infinitely many {n}.",
}


def _value(value: Value) -> Math:
    return Math(value_text(value), value_latex(value))


def _filled(words: str, **formulas: Math) -> Sentence:
    """Return a sentence with these formulas in the place of {name}."""
    parts = re.split(r"\{(\w+)\}", words)
    return [(formulas | _SYMBOLS)[part] if i % 2 else part for i, part in enumerate(parts) if part]


def _outcome(verdict: Verdict) -> Sentence:
    if verdict.counterexample is None or verdict.values is None:
        start = Math(f"n >= {verdict.start}", rf"n \ge {verdict.start}")
        return ["holds."] if verdict.start is None else _filled("holds for all {start}.", start=start)
    n = verdict.counterexample
    place = Math(f"n = {number_text(n)}", f"n = {number_latex(n)}")
    left, right = map(_value, verdict.values)
    words = _FAILURES.get(verdict.basis) or _FAILURES[verdict.kind]
    return _filled(words, place=place, left=left, right=right)


def _grounds(verdict: Verdict) -> Sentence:
    last = verdict.compared
    words = _GROUNDS.get(verdict.basis, "The values are exact, and a term before the first counts as 0.")
    return _filled(words, last=Math.same(f"n = {last}"), power=Math(f"x^{last}", f"x^{{{last}}}"))


def blocks(verdict: Verdict, walks: Sentence | str) -> list[Block]:
    """Return the statement. The sentence `walks` defines a(n) from n = 0, by period if the claim is."""
    opening: list[str | Math] = [walks] if isinstance(walks, str) else list(walks)
    if verdict.offset:
        opening += _filled(_SHIFT, first=Math.same(f"a({verdict.offset})"))
    if verdict.kind != "recurrence":
        opening += _filled(" The generating function is the sum of {term}.")
    hint = [[Label("Hint."), f" {verdict.hint[0].upper()}{verdict.hint[1:]}."]] if verdict.hint else []
    return [
        [*opening, f" The {_NOUNS[verdict.kind]}"],
        Display(Typed.of(verdict.claim, quotes="")),
        _outcome(verdict),
        [Label("Proof."), " ", *_grounds(verdict)],
        *hint,
    ]


def text(verdict: Verdict, walks: Sentence | str) -> str:
    return as_text(blocks(verdict, walks))


def latex(verdict: Verdict, walks: Sentence | str) -> str:
    return as_latex(blocks(verdict, walks)).replace("--", "-{}-")
