"""The first-order system δ(z) z dβ/dz = M(z) β that the basis of a splitting algebra satisfies."""

from dataclasses import dataclass
from typing import cast

from flint import fmpq_mat, fmpq_poly, fmpz, fmpz_mat

from gdw_sage.algebra.series import Series
from gdw_sage.arithmetic.characteristic import coefficient_matrices
from gdw_sage.arithmetic.quotient import lcm

_Z = fmpq_poly([0, 1])
_SPARE_POWERS = 2

Matrix = list[list[fmpq_poly]]


def without_z(polynomial: fmpq_poly) -> tuple[fmpq_poly, int]:
    """Return a polynomial divided by the highest power of its variable that divides it, and that power."""
    order = next(i for i, c in enumerate(polynomial.coeffs()) if c)
    return polynomial.right_shift(order), order


def radical(polynomial: fmpq_poly) -> fmpq_poly:
    return polynomial / polynomial.gcd(polynomial.derivative())


@dataclass(frozen=True)
class FirstOrderSystem:
    """The coefficients of M and δ by power of z, with δ(0) not 0. The series is z^shift y(z) β."""

    M: list[fmpz_mat]
    delta: list[fmpz]
    y: list[fmpz_mat]
    shift: int


def first_order_system(series: Series) -> FirstOrderSystem:
    """Return the system of a series whose weights are numbers."""
    basis, x, zero = series.algebra.ring.index, series.element, fmpq_poly([])

    def in_z(value: fmpq_poly) -> fmpq_poly:
        return cast(fmpq_poly, series.variables.in_z(value))

    derivatives = series.algebra.basis_derivatives
    branches, pole = without_z(in_z(derivatives[0].denominator))
    below, order = without_z(in_z(x.denominator))
    delta = lcm([branches, radical(below)])
    # More powers of δ below β keep solutions that live only on its roots from raising the order.
    spare = delta**_SPARE_POWERS
    factor = delta / branches * _Z ** max(0, 1 - pole)
    rows = [[in_z(d.coordinates.get(m, zero)) * factor for m in basis] for d in derivatives]
    output = [in_z(x.coordinates.get(m, zero)) * spare for m in basis]
    _lower_the_pole(rows, output, delta, pole - 1)
    below *= spare
    for i, row in enumerate(rows):
        row[i] -= _Z * delta * below.derivative() / below
    M, scale = coefficient_matrices(rows)
    M = [matrix * delta.denom() for matrix in M]
    M += [fmpz_mat(len(basis), len(basis))] * (len(delta) - len(M))
    y, _ = coefficient_matrices([output])
    return FirstOrderSystem(M, [delta.numer()[i] * scale for i in range(len(M))], y, -order)


def _lower_the_pole(rows: Matrix, output: list[fmpq_poly], delta: fmpq_poly, excess: int) -> None:
    """Change the basis in place, from δ z β' = rows β / z^excess to the same with no power of z below.

    The constant terms of the rows are combinations of β that, divided by z, are derivatives of the basis
    times powers of z. They join the basis. Algebraic functions have regular singular points only, so by
    the theorem of Gérard and Levelt this cannot go on for ever.
    """
    while excess > 0:
        echelon, rank = fmpq_mat([[entry[0] for entry in row] for row in rows]).rref()
        if not rank:
            rows[:], excess = [[entry / _Z for entry in row] for row in rows], excess - 1
        pivots = []
        for combination in echelon.tolist()[:rank]:
            (pivot, _), *others = [(j, c) for j, c in enumerate(combination) if c]
            pivots.append(pivot)
            for j, c in others:  # β_pivot + c β_j takes the place of β_pivot
                rows[pivot] = [a + b * c for a, b in zip(rows[pivot], rows[j])]
                for row in [*rows, output]:
                    row[j] -= row[pivot] * c
        for row in [*rows, output]:  # and is divided by z
            for pivot in pivots:
                row[pivot] *= _Z
        for pivot in pivots:
            rows[pivot] = [entry / _Z for entry in rows[pivot]]
            rows[pivot][pivot] -= delta.left_shift(excess)
