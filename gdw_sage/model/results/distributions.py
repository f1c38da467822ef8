"""The law of a statistic at one length, as a sum of powers of q."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from gdw_sage.errors import InputError, quoted
from gdw_sage.model.numbers import Number, number_latex, number_text, parse_number
from gdw_sage.model.polynomial import sum_text
from gdw_sage.model.results.typeset import Typeset

_FRACTION = r"[0-9]+(?:/[0-9]+)?"
_SUMMAND = re.compile(rf"([-+]?)(?:({_FRACTION})\*?)?(q(?:(?:\^|\*\*)(?:([0-9]+)|\((-?{_FRACTION})\)))?)?")


@dataclass(frozen=True, repr=False)
class Distribution(Typeset):
    """The sum of weight * q^value. It is no polynomial, since a value may be negative or half an integer.

    >>> Distribution.parse("q^(-1/2) + 3 - 1/2*q^2")
    -1/2*q^2 + 3 + q^(-1/2)
    """

    terms: tuple[tuple[Number, Number], ...]  # each value, the greatest first, with its weight

    @classmethod
    def of(cls, law: Mapping[Number, Number]) -> "Distribution":
        return cls(tuple(sorted(((value, weight) for value, weight in law.items() if weight), reverse=True)))

    @classmethod
    def parse(cls, text: str) -> "Distribution":
        law: dict[Number, Number] = {}
        for summand in re.split(r"(?<=[^(])(?=[-+])", "".join(text.split())):
            match = _SUMMAND.fullmatch(summand)
            if match is None or not (match[2] or match[3]):
                raise InputError(f"{quoted(summand)} is not a multiple of a power of q")
            value = parse_number(match[4] or match[5] or "1") if match[3] else 0
            law[value] = law.get(value, 0) + parse_number(match[1].strip("+") + (match[2] or "1"))
        return cls.of(law)

    def __repr__(self) -> str:
        return sum_text([_summand(value, weight, latex=False) for value, weight in self.terms])

    def _latex_(self) -> str:
        return sum_text([_summand(value, weight, latex=True) for value, weight in self.terms])


def _summand(value: Number, weight: Number, latex: bool) -> str:
    factor, exponent = number_latex(weight) if latex else number_text(weight), number_text(value)
    if not value:
        return factor
    exponent = f"{{{exponent}}}" if latex else exponent if exponent.isdigit() else f"({exponent})"
    power = "q" if value == 1 else f"q^{exponent}"
    return factor[:-1] + power if abs(weight) == 1 else f"{factor}{' ' if latex else '*'}{power}"
