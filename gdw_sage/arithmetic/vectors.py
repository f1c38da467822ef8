"""Rows of polynomials over Z, whose products with integer matrices are products of matrices."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from flint import fmpz, fmpz_mat, fmpz_poly


@dataclass(frozen=True)
class Row:
    entries: Sequence[fmpz_poly]

    @classmethod
    def zero(cls, size: int) -> "Row":
        return cls([fmpz_poly()] * size)

    @classmethod
    def combination(cls, terms: Sequence[tuple["Row", fmpz | fmpz_mat]], size: int) -> "Row":
        """Return the sum of row * factor, each factor being an integer or a square matrix."""
        sums: dict[int, fmpz_mat] = {}  # by the number of coefficients
        total = cls.zero(size)
        for row, factor in terms:
            if not row or not factor:
                continue
            if isinstance(factor, fmpz_mat):
                product = factor.transpose() * row._coefficients
                length = product.ncols()
                sums[length] = sums[length] + product if length in sums else product
            else:
                total += row * factor
        for matrix in sums.values():
            total += cls([fmpz_poly(coefficients) for coefficients in matrix.tolist()])
        return total

    @cached_property
    def _coefficients(self) -> fmpz_mat:
        """The matrix with the coefficients of each entry as a row."""
        length = max(len(p) for p in self.entries)
        return fmpz_mat([p.coeffs() + [0] * (length - len(p)) for p in self.entries])

    def __bool__(self) -> bool:
        return any(self.entries)

    def __add__(self, other: "Row") -> "Row":
        return Row([a + b if a and b else a or b for a, b in zip(self.entries, other.entries)])

    def __sub__(self, other: "Row") -> "Row":
        return Row([a - b for a, b in zip(self.entries, other.entries)])

    def __mul__(self, factor: fmpz | fmpz_poly) -> "Row":
        return self if factor == 1 else Row([a * factor for a in self.entries])

    def over(self, denominator: fmpz_poly) -> tuple["Row", fmpz_poly]:
        """Return the numerator and the denominator of this row over a polynomial, in lowest terms."""
        common = denominator
        while common != 1:
            divisions = [divmod(entry, common) for entry in self.entries]
            remainder = next((r for _, r in divisions if r), None)
            if remainder is None:
                return Row([quotient for quotient, _ in divisions]), denominator / common
            for _, remainder in divisions:
                common = common.gcd(remainder)
        return self, denominator
