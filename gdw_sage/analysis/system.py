"""The first-order system δ(z) z dβ/dz = M(z) β that the basis of a splitting algebra satisfies."""

from dataclasses import dataclass
from typing import Any

from flint import fmpq_poly, fmpz, fmpz_mat

from gdw_sage.algebra.splitting import Splitting
from gdw_sage.arithmetic.characteristic import coefficient_matrices
from gdw_sage.arithmetic.quotient import Element, lcm
from gdw_sage.model.weights import Weight

_Z = fmpq_poly([0, 1])


def _without_z(polynomial: Any) -> tuple[Any, int]:
    order = next(i for i, c in enumerate(polynomial.coeffs()) if c)
    return polynomial.right_shift(order), order


def _radical(polynomial: Any) -> Any:
    return polynomial / polynomial.gcd(polynomial.derivative())


@dataclass(frozen=True)
class FirstOrderSystem:
    """The coefficients of M and δ by power of z, with δ(0) not 0. The series is z^shift y(z) β."""

    M: list[fmpz_mat]
    delta: list[fmpz]
    y: list[fmpz_mat]
    shift: int


def first_order_system(algebra: Splitting, x: Element, flat: Weight) -> FirstOrderSystem:
    def in_z(value: Any) -> Any:
        return algebra.kernel.in_z(value, flat)

    basis, zero = algebra.ring.index, fmpq_poly([])
    derivatives = algebra.basis_derivatives
    branches = in_z(derivatives[0].denominator)
    below, order = _without_z(in_z(x.denominator))
    delta = lcm([_without_z(branches)[0], _radical(below)])
    # Two more powers of δ below β keep solutions that live only on its roots from raising the order.
    below *= delta**2
    logarithmic = _Z * delta * below.derivative() / below
    rows = [[in_z(d.coordinates.get(m, zero)) * (_Z * delta / branches) for m in basis] for d in derivatives]
    for i, row in enumerate(rows):
        row[i] -= logarithmic
    M, scale = coefficient_matrices(rows)
    M = [matrix * delta.denom() for matrix in M]
    M += [fmpz_mat(len(basis), len(basis))] * (len(delta) - len(M))
    y, _ = coefficient_matrices([[in_z(x.coordinates.get(m, zero)) * delta**2 for m in basis]])
    return FirstOrderSystem(M, [delta.numer()[i] * scale for i in range(len(M))], y, -order)
