"""Exact numbers: reading them from anything a user holds, and printing them at any size.

Python refuses to convert more than 4,300 digits between `int` and `str`. FLINT does the
conversions here, so that the interpreter's global limit stays as it is.
"""

import math
import operator
import re
from collections.abc import Callable, Iterable, Iterator
from decimal import MAX_EMAX, MIN_EMIN, Context, Inexact
from fractions import Fraction
from numbers import Rational
from typing import Any, NamedTuple, cast

from flint import fmpq, fmpz

from gdw_sage.errors import InputError, LimitError, quoted

Number = int | Fraction

_NUMBER = re.compile(r"(-?[0-9]+)(?:/([0-9]+))?")
_LEAST_PLAIN_EXPONENT = -4  # as Python prints floats: 0.0001, then 1e-5


def number_text(value: Number) -> str:
    """Return the digits of an integer, or of a fraction as `p/q`.

    >>> len(number_text(10**5000))
    5001
    """
    top = str(fmpz(int(value.numerator)))
    return top if value.denominator == 1 else f"{top}/{fmpz(value.denominator)}"


def decimal_text(value: Number, digits: int, *, root: bool = False, latex: bool = False) -> str:
    """Return a number rounded to so many significant digits; with `root`, its square root, with its sign.

    >>> decimal_text(Fraction(2, 3), 4), decimal_text(Fraction(1, 8), 4), decimal_text(7**100, 4)
    ('0.6667', '0.125', '3.234e+84')
    >>> decimal_text(-2, 4, root=True)
    '-1.414'
    """
    if not value:
        return "0"
    top, bottom, degree = fmpz(abs(int(value.numerator))), fmpz(value.denominator), 2 if root else 1
    # Keep some digits more than are wanted, then a last one that says whether anything was cut off.
    places = digits + 3 - math.floor((top.bit_length() - bottom.bit_length()) * math.log10(2) / degree)
    scale = fmpz(10) ** (degree * abs(places))
    top, bottom = (top * scale, bottom) if places > 0 else (top, bottom * scale)
    kept = (top // bottom).root(degree)
    cut = kept**degree * bottom != top
    context = Context(prec=digits, Emin=MIN_EMIN, Emax=MAX_EMAX)
    rounded = context.create_decimal(f"{'-' if value < 0 else ''}{kept}{int(cut)}e{-places - 1}")
    if not context.flags[Inexact]:
        rounded = context.normalize(rounded)
    text = format(rounded, "f" if _LEAST_PLAIN_EXPONENT <= rounded.adjusted() < digits else "e")
    return re.sub(r"e\+?(.*)", r" \\cdot 10^{\1}", text) if latex else text


def parse_number(text: str) -> Number:
    """Read back the output of `number_text`."""
    match = _NUMBER.fullmatch(text)
    if match is None or (match[2] and not match[2].strip("0")):
        raise InputError(f"{quoted(text)} is not an integer or a fraction")
    return exact(fmpq(fmpz(match[1]), fmpz(match[2] or 1)))


class LongInt(int):
    """An `int` that prints however long it is."""

    def __repr__(self) -> str:
        return number_text(self)

    def __format__(self, spec: str) -> str:
        return repr(self) if spec in ("", "d") else super().__format__(spec)


def _with_sage(name: str) -> Callable[[Any, Any], Any]:
    """Return Fraction's operator of this name, extended to Sage's elements, which Fraction misreads."""

    def method(self: Fraction, other: Any) -> Any:
        if not hasattr(other, "parent"):
            return getattr(Fraction, f"__{name}__")(self, other)
        converted = other.parent()(self.numerator) / self.denominator
        if name.startswith("r"):
            return getattr(operator, name[1:])(other, converted)
        return getattr(operator, name)(converted, other)

    return method


class Ratio(Fraction):
    """A `Fraction` that prints as `p/q` at any size and mixes with Sage's numbers."""

    __slots__ = ()
    __repr__ = __str__ = number_text
    __hash__ = Fraction.__hash__
    __eq__, __lt__, __le__, __gt__, __ge__ = map(_with_sage, ("eq", "lt", "le", "gt", "ge"))
    __add__, __sub__, __mul__, __truediv__, __pow__ = map(_with_sage, ("add", "sub", "mul", "truediv", "pow"))
    __radd__, __rsub__, __rmul__, __rtruediv__ = map(_with_sage, ("radd", "rsub", "rmul", "rtruediv"))

    def __format__(self, spec: str) -> str:
        return super().__format__(spec) if spec else repr(self)

    def __reduce__(self) -> tuple[Any, ...]:
        return Ratio, (self.numerator, self.denominator)

    def _latex_(self) -> str:
        return number_latex(self)


def number_latex(value: Number) -> str:
    """Return a number in LaTeX."""
    if value.denominator == 1:
        return number_text(value)
    sign = "-" if value < 0 else ""
    return rf"{sign}\frac{{{number_text(abs(value.numerator))}}}{{{number_text(value.denominator)}}}"


@Rational.register
class _LowestTerms(NamedTuple):
    """`Fraction` copies a `Rational` without the gcd, which is slow on a million digits."""

    numerator: int
    denominator: int


def exact(value: Any) -> Number:
    """Return a Python or FLINT rational as an `int` if it is one, and as a fraction otherwise."""
    top, bottom = int(value.numerator), int(value.denominator)
    if bottom != 1:
        return Ratio(cast(Rational, _LowestTerms(top, bottom)))
    return LongInt(top) if top.bit_length() > 2000 else top


def rational(value: Number) -> Any:
    """Return a number as FLINT's `fmpq`."""
    return fmpq(int(value.numerator), value.denominator)


def content(values: Iterable[Any]) -> Fraction:
    """Return the greatest common divisor of Python or FLINT rationals."""
    tops, bottoms = zip(*((int(x.numerator), int(x.denominator)) for x in values))
    return Fraction(math.gcd(*tops), math.lcm(*bottoms))


def residue(value: Number, prime: int) -> int:
    """Return a number modulo a prime; ZeroDivisionError if the prime divides its denominator."""
    if value.denominator == 1:
        return value.numerator % prime
    if value.denominator % prime == 0:
        raise ZeroDivisionError
    return value.numerator * pow(value.denominator, -1, prime) % prime


def primes_below(bound: int) -> Iterator[int]:
    """Yield the primes below `bound`, largest first."""
    return (n for n in range(bound - 1, 1, -1) if fmpz(n).is_prime())


def integer(value: Any, name: str) -> int:
    """Return a Python, Sage, SymPy or NumPy integer as an `int`."""
    if type(value).__name__ not in ("bool", "bool_"):
        try:
            return int(operator.index(value))
        except TypeError:
            pass
    raise InputError(f"{name} must be an integer, not {quoted(value)}")


def bounded(value: Any, name: str, least: int, most: int) -> int:
    """Return an integer argument: too small is bad input, too large is over a limit."""
    number = integer(value, name)
    shown = number if abs(number) < 10**30 else "that"
    if number < least:
        raise InputError(f"{name} must be at least {least}, not {shown}")
    if number > most:
        raise LimitError(f"{name} is limited to {most:,}, and {shown} is more")
    return number


def seconds(value: Any) -> float:
    """Return a time limit."""
    try:
        number = math.nan if isinstance(value, bool) else float(value)
    except (TypeError, ValueError, OverflowError):
        number = math.nan
    if not number > 0:
        raise InputError(f"timeout must be a positive number of seconds, not {quoted(value)}")
    return number
