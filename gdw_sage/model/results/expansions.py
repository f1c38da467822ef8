"""An asymptotic series, residue by residue."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from flint import arb

from gdw_sage.model.numbers import Number, bounded, number_latex, number_text, rational
from gdw_sage.model.polynomial import sum_text
from gdw_sage.model.results.digits import Digits
from gdw_sage.model.results.typeset import Typeset
from gdw_sage.runtime.precision import working_precision

_FARTHEST = 10**100  # the largest n at which an expansion is evaluated
_GUARD_BITS = 64


@dataclass(frozen=True)
class Term:
    """constant * growth^n * n^exponent, for the n that are `residue` modulo the period."""

    residue: int
    growth: Digits
    exponent: Number
    constant: Digits


@dataclass(frozen=True, repr=False)
class Expansion(Typeset):
    """A sequence of terms, by residue and then from the largest down. Call it to evaluate their sum.

    A residue with no terms is one in which the sequence is 0 from some n on. `proved` is false if a
    coefficient was left out that is 0 to hundreds of digits, but could not be proved to be 0.
    """

    period: int
    terms: tuple[Term, ...]
    proved: bool = True
    name: str = field(default="", compare=False)  # printed in the place of a(n), as for a mean

    def __iter__(self) -> Iterator[Term]:
        return iter(self.terms)

    def __len__(self) -> int:
        return len(self.terms)

    def __getitem__(self, index: int) -> Term:
        return self.terms[index]

    def by_residue(self) -> dict[int, list[Term]]:
        """Return the terms of each residue that has any."""
        groups: dict[int, list[Term]] = {}
        for term in self.terms:
            groups.setdefault(term.residue, []).append(term)
        return groups

    def leading(self) -> tuple[Digits | None, Number | None, Digits | None]:
        """Return the growth, the exponent and the constant, as far as all residues with terms share them."""
        first = [terms[0] for terms in self.by_residue().values()]
        if len({term.growth.text for term in first}) != 1:
            return None, None, None
        if len({term.exponent for term in first}) != 1:
            return first[0].growth, None, None
        shared = len({term.constant.text for term in first}) == 1
        return first[0].growth, first[0].exponent, first[0].constant if shared else None

    def __call__(self, n: int) -> Any:
        """Return the sum of the terms at n, as a SymPy `Float`."""
        import sympy

        n = bounded(n, "n", 1, _FARTHEST)
        terms = self.by_residue().get(n % self.period)
        if not terms:
            return sympy.Float(0)
        digits = max(15, len(terms[0].constant.text.lstrip("-0.")))
        with working_precision(4 * digits + n.bit_length() + _GUARD_BITS):
            factor = sum(term.constant.ball() * arb(n) ** rational(term.exponent) for term in terms)
            mantissa, exponent = (terms[0].growth.ball() ** n * factor).mid().man_exp()
        return sympy.Float(int(mantissa), digits) * sympy.Float(2, digits) ** int(exponent)

    def lines(self, name: str, latex: bool = False) -> list[str]:
        """Return one statement about `name` for each residue that has terms."""
        if not self.terms:
            return [rf"{name} \sim 0" if latex else f"{name} ~ 0"]
        sign = r"\sim" if latex else "~"
        return [
            f"{name} {sign} {_sum(terms, latex)}{self.condition(residue, latex)}"
            for residue, terms in self.by_residue().items()
        ]

    def condition(self, residue: int, latex: bool = False) -> str:
        """Return the words that restrict a statement to one residue."""
        if self.period == 1:
            return ""
        if not residue:
            return rf" \quad ({self.period} \mid n)" if latex else f" for n divisible by {self.period}"
        if latex:
            return rf" \quad (n \equiv {residue} \bmod {self.period})"
        return f" for n = {residue} mod {self.period}"

    def __repr__(self) -> str:
        return "\n".join(self.lines(self.name or "a(n)"))

    def _latex_(self) -> str:
        lines = self.lines(rf"\mathrm{{{self.name}}}" if self.name else "a(n)", latex=True)
        return lines[0] if len(lines) == 1 else r"\begin{array}{l}" + r" \\ ".join(lines) + r"\end{array}"

    def _sympy_(self) -> Any:
        """Return the sum in n; a `Piecewise` if several residues have terms."""
        import sympy

        n = sympy.Symbol("n")

        def total(terms: Sequence[Term]) -> Any:
            powers = (
                n ** sympy.Rational(term.exponent.numerator, term.exponent.denominator) for term in terms
            )
            factor = sympy.Add(*(term.constant._sympy_() * power for term, power in zip(terms, powers)))
            return factor * terms[0].growth._sympy_() ** n

        sums = {residue: total(terms) for residue, terms in self.by_residue().items()}
        if len(sums) <= 1:
            return sympy.Add(*sums.values())
        cases = ((value, sympy.Eq(sympy.Mod(n, self.period), residue)) for residue, value in sums.items())
        return sympy.Piecewise(*cases, (0, True))


def _sum(terms: Sequence[Term], latex: bool) -> str:
    """Return the terms of one residue, with their common growth."""
    times, space = (r" \cdot ", r" \, ") if latex else (" * ", " * ")

    def power(term: Term) -> list[str]:
        exponent = number_text(term.exponent)
        return [f"n^{{{exponent}}}" if latex else f"n^({exponent})"]

    growth = [f"{_base(terms[0].growth, latex)}^n"]
    if len(terms) == 1:
        return terms[0].constant.text + times + space.join(growth + power(terms[0]))
    simple: dict[Number, list[str]] = {0: [], 1: ["n"]}
    summands = sum_text([space.join([x.constant.text, *simple.get(x.exponent, power(x))]) for x in terms])
    return summands if terms[0].growth.fraction() == 1 else f"{growth[0]}{times}({summands})"


def _base(growth: Digits, latex: bool) -> str:
    fraction = growth.fraction()
    if fraction is None:
        return growth.text
    text = number_latex(fraction) if latex else number_text(fraction)
    return text if fraction.denominator == 1 else f"({text})"
