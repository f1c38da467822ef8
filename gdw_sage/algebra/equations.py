"""The equation of a generating function: eliminate, factor, choose the factor, check it."""

import functools
import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from flint import fmpq, fmpq_mpoly, fmpq_poly, fmpz_mpoly

from gdw_sage.algebra import newton, paper, rational, size
from gdw_sage.algebra.kernel import PlainKernel, Variables
from gdw_sage.algebra.periods import equation_by_period
from gdw_sage.algebra.series import Series, plain_series, series_of
from gdw_sage.algebra.splitting import splitting
from gdw_sage.arithmetic import characteristic, factors
from gdw_sage.arithmetic.base import Scalar
from gdw_sage.arithmetic.forms import CONSTANT, Form
from gdw_sage.arithmetic.linear import Equations
from gdw_sage.arithmetic.quotient import Element, cancel
from gdw_sage.counting.checks import check_equation, vanishing_factor
from gdw_sage.model import limits
from gdw_sage.model.choices import choice
from gdw_sage.model.numbers import bounded
from gdw_sage.model.polynomial import rational_ring
from gdw_sage.model.problem import METHODS, Problem
from gdw_sage.model.results import Equation
from gdw_sage.model.statistics import COUNT, Statistic
from gdw_sage.model.steps import StepSet
from gdw_sage.model.weights import weight_in, weight_text

_GROEBNER_REACH = 4  # `auto` takes the Gröbner basis for counts with steps up to this size
_FEW_CONJUGATES = 8  # up to this many, traces are quicker than evaluation


@dataclass(frozen=True)
class Options:
    """How to find an equation, and the largest that is wanted."""

    method: str = "auto"
    max_degree: int = limits.DEGREE
    max_size: int = limits.SIZE

    @classmethod
    def read(
        cls, method: object = "auto", max_degree: object = limits.DEGREE, max_size: object = limits.SIZE
    ) -> "Options":
        return cls(
            choice("method", method, METHODS),
            bounded(max_degree, "max_degree", 1, 10**15),
            bounded(max_size, "max_size", 1, 10**15),
        )


DEFAULTS = Options()


def equation(
    problem: Problem, statistic: Statistic = COUNT, options: Options = DEFAULTS, by_period: bool = False
) -> Equation:
    """Return the irreducible equation of the series.

    >>> equation(Problem.read("-1,0,1", "strict"), Statistic.parse("area"))
    t^2 + (t + 1)*(3*t - 1)*X = 0
    """
    size.require_within(problem, statistic, False, options.max_degree, options.max_size)
    own, _ = _irreducible_factors(directed(problem, statistic), statistic, options.method)
    return _checked(problem, statistic, own, by_period)


def own_series(problem: Problem, statistic: Statistic, options: Options) -> Series:
    """Return the series as an element with no other singularities than those of its equation.

    Where the algebra of a machine is a product of fields, the element is set to 0 in the others. That takes
    the one e with P(x) e = 0 and Q(x) (1 - e) = 0, for the equation P and the other factors Q.
    """
    if plain := problem.one_state(statistic):
        return plain_series(plain, statistic.power)
    series = series_of(problem, statistic)
    own, others = _irreducible_factors(
        problem, statistic, "auto" if options.method == "paper" else options.method
    )
    if not others:
        return series
    equations = Equations(series.algebra.ring)
    e, one = equations.unknown(), Form.constant(series.algebra.ring.scalar(1))
    equations.require(e * _at(own, series))
    equations.require((one - e) * functools.reduce(Element.__mul__, (_at(q, series) for q in others)))
    return replace(series, element=(e * series.element).substituted(equations.solution()).terms[CONSTANT])


def _at(equation: Equation, series: Series) -> Element:
    """Return the left side of an equation at the element, times a power of z; the weights are numbers."""
    ring, total = series.algebra.ring, series.algebra.ring.scalar(0)
    for coefficient in reversed(equation.coefficients):
        in_t = coefficient.dense()
        in_z = fmpq_poly([in_t[i] for i in range(equation.coefficient_degree, -1, -1)])
        total = total * series.element + ring.scalar(in_z)
    return cancel([total])[0]


@functools.lru_cache(maxsize=64)
def _irreducible_factors(
    problem: Problem, statistic: Statistic, method: str
) -> tuple[Equation, list[Equation]]:
    """Return the factor of the characteristic polynomial that the series satisfies, and the others."""
    pieces = _squarefree_factors(problem, statistic, method, eliminant=False)
    candidates = [Equation.from_flint(f) for piece in pieces for f in factors.irreducible_factors(piece)]
    own = vanishing_factor(problem, statistic, candidates)
    return own, [candidate for candidate in candidates if candidate is not own]


def eliminant(
    problem: Problem, statistic: Statistic = COUNT, options: Options = DEFAULTS, by_period: bool = False
) -> Equation:
    """Return the paper's unfactored polynomial: the product of the equations of all the conjugates."""
    size.require_within(problem, statistic, True, options.max_degree, options.max_size)
    found = Equation.from_flint(
        math.prod(_squarefree_factors(problem, statistic, options.method, eliminant=True))
    )
    return _checked(problem, statistic, found, by_period)


def _checked(problem: Problem, statistic: Statistic, found: Equation, by_period: bool) -> Equation:
    if by_period:
        found = equation_by_period(found, problem.period, problem.residue)
    check_equation(problem, statistic, found, by_period)
    return found


def _squarefree_factors(
    problem: Problem, statistic: Statistic, method: str, eliminant: bool
) -> list[fmpz_mpoly]:
    plain, power = problem.one_state(statistic), statistic.power
    if method == "paper":
        annihilator = paper.annihilator(problem, statistic)
    elif rational.applies(problem, statistic):
        annihilator = rational.annihilator(problem, statistic)
    elif plain is None:
        annihilator = _annihilator(series_of(problem, statistic, eliminant), method)
    elif plain.closed and not power:
        annihilator = _count_annihilator(plain, method, eliminant)
    else:
        series = plain_series(plain, power, eliminant)
        annihilator = _annihilator(
            series, method, None if series.algebra.paired else _plain_poles(plain, power)
        )
    return factors.squarefree_factors(annihilator)


def _count_annihilator(problem: Problem, method: str, all_conjugates: bool) -> fmpq_mpoly:
    """Return a polynomial for f[0,0] = -z G(0) / w_(-c), or for g[0,0] = 1 - w_0 t - 1/f[0,0]."""
    steps = _one_direction(problem.steps).reduced()
    if method == "auto":
        method = "groebner" if steps.up <= _GROEBNER_REACH else "newton"
    kernel = PlainKernel.of(steps)
    products = _product_polynomial(kernel, steps.symmetric and not all_conjugates, method)
    scaled = [
        c * (-kernel.coefficients[0]) ** j * kernel.reciprocal ** (len(products) - j)
        for j, c in enumerate(products)
    ]
    excursions = _in_t(scaled, 1, Variables.of(steps))
    if problem.family == "excursion":
        return excursions
    ring = excursions.context()
    x, t, *symbols = ring.gens()
    reverse = ring.from_dict({(len(products) - 1 - e[0], *e[1:]): c for e, c in excursions.terms()})
    return reverse.compose(1 - weight_in(ring, steps.weight(0)) * t - x, t, *symbols)


def directed(problem: Problem, statistic: Statistic) -> Problem:
    """Return the same problem for plain steps and their reflection, where they have the same terms."""
    reversible = problem.closed and not statistic.power and problem.plain(statistic)
    return replace(problem, steps=_one_direction(problem.steps)) if reversible else problem


def _one_direction(steps: StepSet) -> StepSet:
    """Return the same one of plain steps and their reflection. Reversing time keeps f[0,0] and g[0,0]."""
    return min(steps, steps.reflected(), key=lambda s: (s.down, s.steps, [weight_text(w) for w in s.weights]))


@functools.lru_cache(maxsize=256)
def _product_polynomial(kernel: PlainKernel, paired: bool, method: str) -> list[Any]:
    """Return the characteristic polynomial of G(0). Sets that differ by a flat step share it."""
    if method == "newton" and kernel.base.univariate:
        return newton.product_polynomial(kernel, paired)
    algebra = splitting(kernel.base, (kernel,), paired)
    product = algebra.parts[0].G[0]
    if not kernel.base.univariate:
        return characteristic.by_traces(product, algebra.ring.one)
    degree = newton.product_degree(kernel.steps.down, kernel.steps.up, paired)
    return characteristic.by_evaluation(product, algebra.ring.one, degree)


def _annihilator(
    series: Series, method: str, most_poles: Callable[[Scalar], Scalar] | None = None
) -> fmpq_mpoly:
    """Return the characteristic polynomial in Q[X, t, symbols], given perhaps a bound on its denominator."""
    rank = series.algebra.ring.rank
    x, z_power = _without_z(series.element, series.variables.z)
    if x.is_scalar:
        return _in_t([-x.coordinates.get(0, x.denominator * 0), x.denominator], z_power, series.variables)
    poles = x.denominator**rank
    if most_poles is not None and not x.denominator.is_constant():
        poles = poles.gcd(most_poles(x.denominator))
    traces = series.variables.symbols or method == "newton" or (method == "auto" and rank <= _FEW_CONJUGATES)
    found = characteristic.by_traces(x, poles) if traces else characteristic.by_evaluation(x, poles)
    return _in_t(found, z_power, series.variables)


def _plain_poles(problem: Problem, power: int) -> Callable[[Scalar], Scalar]:
    """Return the bound of docs/mathematics.md, as a function of the element's own denominator."""

    def bound(denominator: Scalar) -> Scalar:
        kernel = PlainKernel.of(problem.steps)
        discriminant, at_one = size.pole_exponents(problem, power)
        found: Scalar = kernel.derivative_inverse[1] ** discriminant * sum(kernel.coefficients) ** at_one
        if problem.symbols:  # the weights of the extreme steps are units only when they are numbers
            found *= _part_of(denominator, kernel.coefficients[0] * kernel.reciprocal) ** kernel.rank(False)
        return found

    return bound


def _part_of(value: Scalar, primes: Scalar) -> Scalar:
    """Return the largest divisor of `value` that divides a power of `primes`."""
    rest = value
    while not (common := rest.gcd(primes)).is_constant():
        rest = rest / common
    return value / rest


def _without_z(x: Element, z: Scalar) -> tuple[Element, int]:
    """Write x as z^k times an element that has no factor z above or below; return that and k."""
    coordinates, denominator, k = x.coordinates, x.denominator, 0
    while coordinates and not any(c % z for c in coordinates.values()):
        coordinates, k = {m: c / z for m, c in coordinates.items()}, k + 1
    while not denominator % z:
        denominator, k = denominator / z, k - 1
    return Element(x.ring, coordinates, denominator), k


def _in_t(coefficients: list[Scalar], z_power: int, variables: Variables) -> fmpq_mpoly:
    """Turn a polynomial for X / z^z_power over the base ring into one in Q[X, t, symbols]."""
    terms = [
        (j, j * z_power - exponents[0], exponents[1:], c)
        for j, coefficient in enumerate(coefficients)
        for exponents, c in variables.base.terms(variables.in_z(coefficient))
    ]
    lowest = min(i for _, i, _, _ in terms)
    ring = rational_ring(["X", "t", *variables.symbols])
    if variables.inverted is None:
        return ring.from_dict({(j, i - lowest, *exponents): c for j, i, exponents, c in terms})
    by_reciprocal: dict[int, dict[tuple[int, ...], fmpq]] = {}
    for j, i, exponents, c in terms:
        by_reciprocal.setdefault(exponents[-1], {})[(j, i - lowest, *exponents[:-1])] = c
    highest, most = weight_in(ring, variables.inverted), max(by_reciprocal)
    cleared = (ring.from_dict(group) * highest ** (most - r) for r, group in by_reciprocal.items())
    return sum(cleared, ring.constant(0))
