"""The weight of a step: an exact number, or a polynomial in named symbols."""

import math
import re
from collections.abc import Collection, Mapping
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from typing import Any

from gdw_sage.errors import InputError, LimitError, UnsupportedError, quoted
from gdw_sage.model import limits
from gdw_sage.model.numbers import Number, exact, number_text, rational, residue
from gdw_sage.model.polynomial import Polynomial

Weight = Number | Polynomial

_RESERVED = re.compile(r"[tXn]|[fg](?:[0-9]{2}|[0-9]+_[0-9]+)(?:_\w+)?")
_SCIENTIFIC = re.compile(r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)[eE][-+]?[0-9]+")


def read_weight(value: Any, step: int | str, what: str = "step") -> Weight:
    """Return the weight that a user's value stands for. Decimals are read exactly as they print.

    Messages say that it is the weight of `what` `step`, as in "the weight of the pattern UD".

    >>> read_weight(0.1, 1), read_weight("1 - p", "U"), read_weight("40%", "UD", what="the pattern")
    (1/10, -p + 1, 2/5)
    """
    owner = f"{what} {step}"
    try:
        polynomial = Polynomial.parse(_text(value))
    except InputError as error:
        raise InputError(f"bad weight for {owner}: {error}") from None
    for name in polynomial.variables:
        if _RESERVED.fullmatch(name):
            raise InputError(
                f"the weight of {owner} uses the name {name}, which clashes with the names in the "
                "results (t, X, n, f00, g01, ...); choose another"
            )
    for exponents, c in polynomial.terms:
        if max(abs(c.numerator), c.denominator) >= 10**limits.WEIGHT_DIGITS:
            raise LimitError(f"the weight of {owner} is over the limit of {limits.WEIGHT_DIGITS} digits")
        if sum(exponents) > limits.WEIGHT_DEGREE:
            raise LimitError(f"the weight of {owner} is over the limit of degree {limits.WEIGHT_DEGREE}")
    if polynomial.variables:
        return polynomial
    return polynomial.terms[0][1] if polynomial else 0


def require_no_q(symbols: Collection[str], purpose: str) -> None:
    """Refuse the symbol q in the weights for a `purpose`, such as "the distribution", that has its own q."""
    if "q" in symbols:
        raise UnsupportedError(
            f"the name q in the weights clashes with the q of {purpose}; give the weight another name"
        )


def _text(value: Any) -> str:
    if value is None or type(value).__name__ in ("bool", "bool_"):
        raise InputError(f"{value} is not a number or a polynomial")
    if isinstance(value, int | Fraction):
        return number_text(exact(value))
    if isinstance(value, float | Decimal) and not Decimal(str(value)).is_finite():
        raise InputError(f"{value} is not a finite number")
    if isinstance(value, complex):
        raise InputError(f"{value} is not a rational number")
    if hasattr(value, "free_symbols"):  # SymPy: constants such as pi print like names
        if not value.is_polynomial() or any(a.is_number and not a.is_Number for a in value.atoms()):
            raise InputError(f"{quoted(value)} is not a polynomial with rational coefficients")
        value = value.expand()
    elif hasattr(value, "parent"):  # Sage
        _require_rational_coefficients(value)
        value = value.expand() if hasattr(value, "is_relational") else value
    text = str(value).strip()
    if text.lstrip("+-").lower() in ("nan", "inf", "infinity", "oo"):
        raise InputError(f"{text} is not a finite number")
    if not _SCIENTIFIC.fullmatch(text):
        return text
    try:
        if abs(Decimal(text).adjusted()) <= limits.WEIGHT_DIGITS:
            return format(Decimal(text), "f")
    except InvalidOperation:
        pass
    raise LimitError(f"the weight {quoted(text)} is over the limit of {limits.WEIGHT_DIGITS} digits")


def _require_rational_coefficients(value: Any) -> None:
    """Refuse Sage elements whose text would be misread, such as those of GF(7) or of a number field."""
    ring = value.parent()
    while str(ring).startswith(("Univariate Polynomial Ring", "Multivariate Polynomial Ring")):
        ring = ring.base_ring()
    if str(ring) == "Symbolic Ring":
        if set(re.findall(r"[A-Za-z]\w*", str(value))) <= {str(v) for v in value.variables()}:
            return
    elif str(ring).startswith(("Integer Ring", "Rational Field", "Real Field", "Real Double")):
        return
    raise InputError(f"{quoted(value)} is not a polynomial with rational coefficients")


def weight_text(weight: Weight) -> str:
    """Return a weight, or a term of a series, as text that reads back."""
    return repr(weight) if isinstance(weight, Polynomial) else number_text(weight)


def weight_in(ring: Any, weight: Weight) -> Any:
    """Return a weight in a FLINT ring of polynomials over Q that has its symbols."""
    return weight.flint(ring) if isinstance(weight, Polynomial) else ring.constant(rational(weight))


def weight_residue(weight: Weight, prime: int, values: Mapping[str, int]) -> int:
    """Return a weight, or a term of a series, modulo a prime, with these values for the symbols."""
    return weight.residues(prime, values)[0] if isinstance(weight, Polynomial) else residue(weight, prime)


def made_whole(weights: tuple[Number, ...]) -> tuple[tuple[int, ...], int]:
    """Return these numbers times their least common denominator, and that denominator."""
    scale = math.lcm(*(w.denominator for w in weights))
    return tuple(int(w * scale) for w in weights), scale
