"""Polynomials as frozen values, and their expanded text."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from flint import fmpq_mpoly_ctx, fmpq_poly, fmpz, fmpz_mpoly_ctx

from gdw_sage.errors import InputError, quoted
from gdw_sage.model import limits
from gdw_sage.model.names import NAME, VARIANTS, from_flint, name_latex, to_flint
from gdw_sage.model.numbers import Number, exact, number_latex, number_text, rational, residue

Exponents = tuple[int, ...]

_FACTOR = re.compile(
    rf"\s*(?P<operator>[-+*/]?)\s*"
    r"(?:(?P<number>[0-9]+\.?[0-9]*|\.[0-9]+)(?P<percent>\s*%)?"
    rf"|(?P<name>{NAME})(?:\s*(?:\^|\*\*)\s*(?P<power>[0-9]+))?)"
)
_STRANGE = re.compile(rf"(?!{NAME})[^-+*/^()%.0-9_\s]")


def rational_ring(names: Sequence[str]) -> Any:
    """Return FLINT's ring of polynomials over Q in these variables."""
    return fmpq_mpoly_ctx.get(tuple(map(to_flint, names)), "lex")


def integer_ring(names: Sequence[str]) -> Any:
    """Return FLINT's ring of polynomials over Z in these variables."""
    return fmpz_mpoly_ctx.get(tuple(map(to_flint, names)), "lex")


def over_integers(polynomial: Any) -> Any:
    """Return a FLINT polynomial over Q whose coefficients are whole as one over Z."""
    return integer_ring(polynomial.context().names()).from_dict(
        {e: c.numerator for e, c in polynomial.terms()}
    )


@dataclass(frozen=True, repr=False)
class Polynomial:
    """A polynomial with rational coefficients; its terms are in decreasing lexicographic order.

    >>> Polynomial.parse("1 - t + 3*t**2")
    3*t^2 - t + 1
    """

    variables: tuple[str, ...]
    terms: tuple[tuple[Exponents, Number], ...]

    @classmethod
    def of(cls, variables: Iterable[str], terms: Iterable[tuple[Iterable[Any], Any]]) -> "Polynomial":
        """Build one from pairs of distinct exponents and Python or FLINT coefficients."""
        pairs = [(tuple(map(int, exponents)), exact(c)) for exponents, c in terms if c]
        return cls(tuple(map(from_flint, variables)), tuple(sorted(pairs, reverse=True)))

    @classmethod
    def univariate(cls, variable: str, coefficients: Iterable[Any]) -> "Polynomial":
        """Build one from its coefficients, the constant first."""
        return cls.of([variable], (((i,), c) for i, c in enumerate(coefficients)))

    @classmethod
    def from_flint(cls, polynomial: Any) -> "Polynomial":
        """Build one from a multivariate FLINT polynomial."""
        return cls.of(polynomial.context().names(), polynomial.terms())

    @classmethod
    def parse(cls, text: str, variables: Sequence[str] | None = None) -> "Polynomial":
        """Read a sum of monomials. The text is never evaluated.

        Without `variables`, they are the names that survive in the sum, sorted.
        """
        sums: dict[tuple[tuple[str, int], ...], Number] = {}
        for coefficient, powers in _monomials(text):
            key = tuple(sorted(item for item in powers.items() if item[1]))
            sums[key] = sums.get(key, 0) + coefficient
        used = {name for key, c in sums.items() if c for name, _ in key}
        names = sorted(used) if variables is None else variables
        if strangers := used.difference(names):
            raise InputError(f"unexpected variable {quoted(min(strangers))} in {quoted(text)}")
        return cls.of(names, (([dict(key).get(n, 0) for n in names], c) for key, c in sums.items()))

    def __bool__(self) -> bool:
        return bool(self.terms)

    def degree(self) -> int:
        """Return the degree in the first variable; -1 for zero."""
        return self.terms[0][0][0] if self.terms else -1

    def flint(self, ring: Any = None) -> Any:
        """Return it in a FLINT ring over Q that has its variables, by default just those."""
        ring = ring or rational_ring(self.variables)
        places = [
            self.variables.index(n) if n in self.variables else None for n in map(from_flint, ring.names())
        ]
        return ring.from_dict(
            {tuple(0 if i is None else e[i] for i in places): rational(c) for e, c in self.terms}
        )

    def dense(self) -> Any:
        """Return a polynomial in one variable as FLINT's `fmpq_poly`."""
        coefficients = [0] * (self.degree() + 1)
        for (i,), c in self.terms:
            coefficients[i] = rational(c)
        return fmpq_poly(coefficients)

    def residues(self, prime: int, values: Mapping[str, int]) -> list[int]:
        """Return its coefficients modulo a prime, once every variable that has a value has taken it.

        Only the first variable may be left free.
        """
        free = self.variables[0] not in values
        coefficients = [0] * (self.degree() + 1 if free else 1)
        fixed = [(i, values[name]) for i, name in enumerate(self.variables) if i or not free]
        for exponents, c in self.terms:
            term = residue(c, prime)
            for i, value in fixed:
                term *= pow(value, exponents[i], prime)
            coefficients[exponents[0] if free else 0] += term
        return [c % prime for c in coefficients]

    def monomials(self, latex: bool = False) -> list[str]:
        """Return the text of each term, with its sign."""
        last = ("t", "q") if self.variables[:1] == ("q",) else ("t",)  # a later q is a weight
        order = sorted(range(len(self.variables)), key=lambda i: self.variables[i] in last)
        pieces = []
        for exponents, c in self.terms:
            factors = [power_text(self.variables[i], exponents[i], latex) for i in order if exponents[i]]
            if abs(c) != 1 or not factors:
                factors.insert(0, (number_latex if latex else number_text)(-c if c < 0 else c))
            pieces.append(("-" if c < 0 else "") + (" " if latex else "*").join(factors))
        return pieces

    def __repr__(self) -> str:
        return sum_text(self.monomials())

    def _latex_(self) -> str:
        return sum_text(self.monomials(latex=True))

    def _sympy_(self) -> Any:
        import sympy

        symbols = [sympy.Symbol(name) for name in self.variables]
        return sympy.Add(
            *(
                sympy.Mul(sympy.Rational(int(c.numerator), c.denominator), *map(pow, symbols, exponents))
                for exponents, c in self.terms
            )
        )


def power_text(name: str, exponent: int, latex: bool = False) -> str:
    """Return a power of a variable.

    >>> print(power_text("p_1", 2), power_text("p_1", 2, latex=True))
    p_1^2 \\mathit{p\\_1}^{2}
    """
    if latex:
        name = name_latex(name)
    if exponent == 1:
        return name
    return f"{name}^{{{exponent}}}" if latex else f"{name}^{exponent}"


def sum_text(pieces: Sequence[str]) -> str:
    """Join signed summands."""
    if not pieces:
        return "0"
    return pieces[0] + "".join(f" - {p[1:]}" if p.startswith("-") else f" + {p}" for p in pieces[1:])


def _unreadable(text: str, position: int) -> InputError:
    """Return the error for text that stops being a sum of monomials here, with the advice that fits."""
    rest = text[position:].strip()
    if not text:
        return InputError("cannot read an empty polynomial")
    if strange := _STRANGE.search(rest):
        return InputError(
            f"cannot read the character {quoted(strange[0])} in the polynomial {quoted(text)}; "
            "it may have numbers, names in Latin or Greek letters, and + - * / ^"
        )
    if rest.startswith("(") and re.search(rf"{NAME}$", text[:position]):
        advice = "it can have no function; write a product expanded, with * between factors"
    elif "(" in rest or ")" in rest:
        advice = "write it expanded, without parentheses"
    elif rest.startswith(("^", "**")):
        advice = "a power is a name with a whole exponent of 0 or more, as in p^2"
    elif rest.startswith("%"):
        advice = "% may follow only a number"
    elif rest[0] in "+-*/":
        advice = f"{rest[0]} must stand between two numbers or names"
    elif rest[0] in "._":
        advice = f"{rest[0]} cannot stand there"
    else:
        advice = "write * between factors"
    return InputError(f"cannot read {quoted(rest)} in the polynomial {quoted(text)}; {advice}")


def _monomials(text: str) -> list[tuple[Number, dict[str, int]]]:
    text = text.rstrip() if text.isascii() else text.rstrip().translate(VARIANTS)
    monomials: list[tuple[Number, dict[str, int]]] = []
    position = 0
    while position < len(text) or not monomials:
        match = _FACTOR.match(text, position)
        allowed = ("+", "-", "*", "/") if monomials else ("+", "-", "")
        if match is None or match["operator"] not in allowed:
            raise _unreadable(text, position)
        position, operator = match.end(), match["operator"]
        coefficient, powers = (
            monomials.pop() if operator in ("*", "/") else (-1 if operator == "-" else 1, {})
        )
        if match["number"]:
            whole, _, decimals = match["number"].partition(".")
            value: Number = int(fmpz(whole + decimals))
            if decimals:
                value = Fraction(value, 10 ** len(decimals))
            if match["percent"]:
                value = Fraction(value, 100)
            if operator == "/" and not value:
                raise InputError(f"division by zero in {quoted(text)}")
            coefficient = Fraction(coefficient, value) if operator == "/" else coefficient * value
        elif operator == "/":
            raise InputError(f"{quoted(text)} divides by a symbol, so it is not a polynomial")
        else:
            power = powers.get(match["name"], 0) + fmpz(match["power"] or 1)
            if power > limits.EXPONENT:
                raise InputError(f"the exponent in {quoted(match[0].strip())} is over {limits.EXPONENT:,}")
            powers[match["name"]] = int(power)
        monomials.append((coefficient, powers))
    return monomials
