"""A rational multiple of a square root as a SymPy number, which prints however long it is."""

from fractions import Fraction
from typing import Any

import sympy

from gdw_sage.model.numbers import LongInt, Number, number_latex, number_text

_FACTORABLE = 10**40  # SymPy simplifies a square root by factoring


class Surd(sympy.Mul):
    """factor * sqrt(radicand), left as it is. SymPy's own printers stop at Python's 4,300 digits."""

    func = sympy.Mul  # whatever SymPy builds from the parts is an ordinary product

    def _parts(self) -> tuple[Fraction, Fraction]:
        factor, root = self.args
        return Fraction(factor.p, factor.q), Fraction(root.base.p, root.base.q)

    def _sympystr(self, _printer: Any) -> str:
        factor, radicand = self._parts()
        return f"{number_text(factor)}*sqrt({number_text(radicand)})"

    def _latex(self, _printer: Any) -> str:
        factor, radicand = self._parts()
        return rf"{number_latex(factor)} \sqrt{{{number_latex(radicand)}}}"

    def _eval_evalf(self, bits: int) -> Any:
        """SymPy's own would first test the huge integers for primality."""
        factor, root = self.args
        return factor._eval_evalf(bits) * sympy.sqrt(root.base._eval_evalf(bits))

    def __reduce_ex__(self, _protocol: Any) -> tuple[Any, ...]:
        return surd, self._parts()


def sympy_number(value: Number) -> Any:
    """Return a SymPy rational whose `repr` works at any length."""
    number = sympy.Rational(int(value.numerator), value.denominator)
    if abs(number.p) >= _FACTORABLE:
        number.p = LongInt(number.p)
    if number.q >= _FACTORABLE:
        number.q = LongInt(number.q)
    return number


def surd(factor: Number, radicand: Number) -> Any:
    """Return factor * sqrt(radicand), for a positive radicand.

    >>> surd(Fraction(1, 3), 8)
    2*sqrt(2)/3
    """
    (top, whole_top), (bottom, whole_bottom) = (
        sympy.integer_nthroot(int(part), 2) for part in (radicand.numerator, radicand.denominator)
    )
    if not factor or (whole_top and whole_bottom):
        return sympy_number(factor * Fraction(int(top), int(bottom)))
    if max(radicand.numerator, radicand.denominator) < _FACTORABLE:
        return sympy_number(factor) * sympy.sqrt(sympy_number(radicand))
    root = sympy.Pow(sympy_number(radicand), sympy.S.Half, evaluate=False)
    return Surd._from_args((sympy_number(factor), root))
