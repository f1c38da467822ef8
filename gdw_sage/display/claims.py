"""A verdict as a short statement to cite: what was claimed, of which walks, and what the proof rests on."""

from gdw_sage.display.prose import Block, Display, Label, Math, Sentence, Typed, as_latex, as_text
from gdw_sage.model.numbers import number_latex, number_text
from gdw_sage.model.results import Verdict
from gdw_sage.model.results.claims import Value, value_latex, value_text

_N = Math.same("n")


def _value(value: Value) -> Math:
    return Math(value_text(value), value_latex(value))


def _outcome(verdict: Verdict) -> Sentence:
    if verdict.counterexample is None or verdict.values is None:
        if verdict.start is None:
            return ["holds."]
        return ["holds for all ", Math(f"n >= {verdict.start}", rf"n \ge {verdict.start}"), "."]
    n = verdict.counterexample
    place = Math(f"n = {number_text(n)}", f"n = {number_latex(n)}")
    left, right = map(_value, verdict.values)
    if verdict.basis == "initial value":
        return [
            "fails in a stated value: at ",
            place,
            " the left side is ",
            left,
            " and the right ",
            right,
            ".",
        ]
    if verdict.kind == "recurrence":
        return ["fails: at ", place, " its left side is ", left, " and its right side ", right, "."]
    sides = (
        ("on the left", "on the right") if verdict.kind == "equation" else ("for the walks", "in the formula")
    )
    coefficient: Sentence = ["the coefficient of ", Math.same("x^n"), " is "]
    return ["fails: at ", place, " ", *coefficient, left, f" {sides[0]} and ", right, f" {sides[1]}."]


def _grounds(verdict: Verdict) -> Sentence:
    last, power = (
        Math.same(f"n = {verdict.compared}"),
        Math(f"x^{verdict.compared}", f"x^{{{verdict.compared}}}"),
    )
    ours = "The kernel of the walks gives, by exact algebra, "
    grounds: dict[str, Sentence] = {
        "operator": [
            f"{ours}a recurrence for their terms. Its greatest common right divisor with the claim "
            "annihilates the terms, so the claim holds for all large ",
            *(_N, "; a bound on the exceptions leaves finitely many, and all up to ", last, " were checked."),
        ],
        "divisibility": [
            f"{ours}an irreducible equation for their generating function, and it divides the claim."
        ],
        "separation": [
            f"{ours}an equation for their generating function. So the difference of the two sides is "
            "algebraic, and by its norm it is zero if it vanishes through ",
            *(power, ", which it does. Each root has the principal root as its leading coefficient."),
        ],
        "growth": [
            *(
                "If it held for all large ",
                _N,
                ", the growth of the generating function at infinity would make ",
            ),
            *("it hold there too. So it fails for infinitely many ", _N, "."),
        ],
    }
    return grounds.get(verdict.basis, ["The values are exact."])


def blocks(verdict: Verdict, walks: Sentence | str) -> list[Block]:
    """Return the statement. The sentence `walks` defines a(n) from n = 0, by period if the claim is."""
    opening: list[str | Math] = [walks] if isinstance(walks, str) else list(walks)
    if verdict.offset:
        opening += [
            " Then shift the indices, so that the first term is ",
            Math.same(f"a({verdict.offset})"),
            ".",
        ]
        if verdict.kind != "recurrence":
            opening += [
                " The generating function is the sum of the shifted ",
                Math("a(n)*x^n", r"a(n)\, x^n"),
                ".",
            ]
    closing: list[Block] = (
        [[Label("Hint."), f" {verdict.hint[0].upper()}{verdict.hint[1:]}."]] if verdict.hint else []
    )
    return [
        [*opening, f" The {verdict.kind}"],
        Display(Typed.of(verdict.claim, "")),
        _outcome(verdict),
        [Label("Proof."), " ", *_grounds(verdict)],
        *closing,
    ]


def text(verdict: Verdict, walks: Sentence | str) -> str:
    return as_text(blocks(verdict, walks))


def latex(verdict: Verdict, walks: Sentence | str) -> str:
    return as_latex(blocks(verdict, walks)).replace("--", "-{}-")
