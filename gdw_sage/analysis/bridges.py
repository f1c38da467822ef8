"""The recurrence for bridges by the algorithm of Almkvist and Zeilberger, with its certificate.

The bridges of length n are the constant term of P(u)^n. If a Laurent polynomial R(u) has

    sum over i of c_i(n) P^(n+i) = u d/du (R P^(n+1)),

then the constant term of the right side is zero, and the c_i are a recurrence for every n >= 0.
"""

from dataclasses import dataclass
from typing import Any

from flint import fmpq_poly, fmpz_poly

from gdw_sage.arithmetic.dependence import column_sampler, relation
from gdw_sage.model.numbers import rational
from gdw_sage.model.polynomial import rational_ring
from gdw_sage.model.steps import StepSet


@dataclass(frozen=True)
class Telescoper:
    """The c_i, and the certificate R by power of u; all are polynomials in n."""

    coefficients: list[fmpz_poly]
    certificate: dict[int, Any]

    def holds(self, steps: StepSet) -> bool:
        """Check the identity exactly, divided by P^n and cleared of negative powers of u."""
        ring = rational_ring(["n", "u"])
        n, u = ring.gens()
        c, top = steps.down, len(self.coefficients)
        kernel = sum(rational(w) * u ** (s + c) for s, w in zip(steps, steps.numbers("a recurrence")))

        def lift(polynomial: Any) -> Any:
            return ring.from_dict({(k, 0): x for k, x in enumerate(polynomial.coeffs())})

        def theta(cleared: Any, power: int) -> Any:
            """Return u^power * u d/du (cleared / u^power)."""
            return u * cleared.derivative("u") - power * cleared

        left = sum(lift(x) * kernel**i * u ** (c * (top + 1 - i)) for i, x in enumerate(self.coefficients))
        r = sum((lift(x) * u ** (k + c * top) for k, x in self.certificate.items()), ring.constant(0))
        return any(self.coefficients) and left == theta(r, c * top) * kernel + (n + 1) * r * theta(kernel, c)


def telescoper(steps: StepSet) -> Telescoper:
    """Return the telescoper of least order, for steps of both signs with no common factor."""
    c, d, period = steps.down, steps.up, steps.period
    weights = dict(zip(steps, map(rational, steps.numbers("a recurrence"))))
    order = (c + 1 if steps.symmetric else c + d) + period - 1  # at least the number of critical values
    order -= order % period
    exponents = range(-c * order, d * order + 1, period)
    unknown = range(-c * (order - 1), d * (order - 1) + 1, period)
    zero = fmpq_poly([])
    columns = []
    for k in unknown:  # the right side for R = u^k
        image = {k + s: fmpq_poly([k + s, s]) * -w for s, w in weights.items()}
        columns.append([image.get(e, zero) for e in exponents])
    kernel = fmpq_poly([weights.get(s, 0) for s in range(-c, d + 1)])
    for i in range(0, order + 1, period):
        power = kernel**i
        columns.append([fmpq_poly([power[e + c * i]]) if e + c * i >= 0 else zero for e in exponents])

    def prove(found: list[fmpz_poly]) -> Telescoper | None:
        candidate = Telescoper(spread(found[len(unknown) :], period), dict(zip(unknown, found)))
        return candidate if candidate.holds(steps) else None

    return relation(column_sampler(columns), prove)


def spread(coefficients: list[fmpz_poly], stride: int) -> list[fmpz_poly]:
    """Put zeros between the coefficients of a(n), a(n + stride), ..."""
    return [x for c in coefficients for x in [c * 0] * (stride - 1) + [c]][stride - 1 :]
