"""The equation of a generating function: eliminate, factor, choose the factor, check it."""

import functools
import math
from dataclasses import dataclass
from typing import Any

from gdw_sage.algebra import newton, paper, rational, size
from gdw_sage.algebra.kernel import Kernel
from gdw_sage.algebra.periods import equation_by_period
from gdw_sage.algebra.series import algebra_of, generating_function
from gdw_sage.algebra.splitting import splitting
from gdw_sage.arithmetic import characteristic, factors
from gdw_sage.arithmetic.quotient import Element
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
        cls, method: Any = "auto", max_degree: Any = limits.DEGREE, max_size: Any = limits.SIZE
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
    pieces = _squarefree_factors(problem, statistic, options, eliminant=False)
    candidates = [Equation.from_flint(f) for piece in pieces for f in factors.irreducible_factors(piece)]
    found = vanishing_factor(problem, statistic, candidates)
    return _checked(problem, statistic, found, by_period)


def eliminant(
    problem: Problem, statistic: Statistic = COUNT, options: Options = DEFAULTS, by_period: bool = False
) -> Equation:
    """Return the paper's unfactored polynomial: the product of the equations of all the conjugates."""
    found = Equation.from_flint(math.prod(_squarefree_factors(problem, statistic, options, eliminant=True)))
    return _checked(problem, statistic, found, by_period)


def _checked(problem: Problem, statistic: Statistic, found: Equation, by_period: bool) -> Equation:
    if by_period:
        found = equation_by_period(found, problem.period, problem.residue)
    check_equation(problem, statistic, found, by_period)
    return found


def _squarefree_factors(
    problem: Problem, statistic: Statistic, options: Options, eliminant: bool
) -> list[Any]:
    size.require_within(problem, statistic, eliminant, options.max_degree, options.max_size)
    power = statistic.power
    if options.method == "paper":
        annihilator = paper.annihilator(problem, statistic)
    elif problem.rational:
        annihilator = rational.annihilator(problem, power)
    elif problem.closed and not power:
        annihilator = _count_annihilator(problem, options.method, eliminant)
    else:
        annihilator = _element_annihilator(problem, power, options.method, eliminant)
    return factors.squarefree_factors(annihilator)


def _count_annihilator(problem: Problem, method: str, all_conjugates: bool) -> Any:
    """Return a polynomial for f[0,0] = -z G(0) / w_(-c), or for g[0,0] = 1 - w_0 t - 1/f[0,0]."""
    # Reversing time keeps these counts: take the same one of the two directions for both.
    steps = min(problem.steps, problem.steps.reflected(), key=_direction).reduced()
    if method == "auto":
        method = "groebner" if steps.up <= _GROEBNER_REACH else "newton"
    kernel = Kernel.of(steps)
    products = _product_polynomial(kernel, steps.symmetric and not all_conjugates, method)
    scaled = [
        c * (-kernel.coefficients[0]) ** j * kernel.reciprocal ** (len(products) - j)
        for j, c in enumerate(products)
    ]
    excursions = _in_t(scaled, 1, kernel, steps)
    if problem.family == "excursion":
        return excursions
    ring = excursions.context()
    x, t, *symbols = ring.gens()
    reverse = ring.from_dict({(len(products) - 1 - e[0], *e[1:]): c for e, c in excursions.terms()})
    return reverse.compose(1 - weight_in(ring, steps.weight(0)) * t - x, t, *symbols)


def _direction(steps: StepSet) -> tuple[Any, ...]:
    return steps.down, steps.steps, [weight_text(w) for w in steps.weights]


@functools.lru_cache(maxsize=256)
def _product_polynomial(kernel: Kernel, paired: bool, method: str) -> list[Any]:
    """Return the characteristic polynomial of G(0). Sets that differ by a flat step share it."""
    if method == "newton" and not kernel.symbols:
        return newton.product_polynomial(kernel, paired)
    algebra = splitting(kernel, paired)
    if kernel.symbols:
        return characteristic.by_traces(algebra.G[0], algebra.ring.one)
    degree = newton.product_degree(kernel.steps.down, kernel.steps.up, paired)
    return characteristic.by_evaluation(algebra.G[0], algebra.ring.one, degree)


def _element_annihilator(problem: Problem, power: int, method: str, all_conjugates: bool) -> Any:
    algebra = algebra_of(problem, all_conjugates)
    kernel, rank = algebra.kernel, algebra.ring.rank
    z = kernel.z(problem.steps.weight(0))
    x, z_power = _without_z(generating_function(algebra, problem, power), z)
    poles = x.denominator**rank
    if not algebra.paired and not x.denominator.is_constant():
        discriminant, at_one = size.pole_exponents(problem, power)
        bound = kernel.derivative_inverse[1] ** discriminant * sum(kernel.coefficients) ** at_one
        if kernel.symbols:  # the weights of the extreme steps are units only when they are numbers
            bound *= _part_of(x.denominator, kernel.coefficients[0] * kernel.reciprocal) ** rank
        poles = poles.gcd(bound)
    traces = kernel.symbols or method == "newton" or (method == "auto" and rank <= _FEW_CONJUGATES)
    found = characteristic.by_traces(x, poles) if traces else characteristic.by_evaluation(x, poles)
    return _in_t(found, z_power, kernel, problem.steps)


def _part_of(value: Any, primes: Any) -> Any:
    """Return the largest divisor of `value` that divides a power of `primes`."""
    rest = value
    while not (common := rest.gcd(primes)).is_constant():
        rest = rest / common
    return value / rest


def _without_z(x: Element, z: Any) -> tuple[Element, int]:
    """Write x as z^k times an element that has no factor z above or below; return that and k."""
    coordinates, denominator, k = x.coordinates, x.denominator, 0
    while coordinates and not any(c % z for c in coordinates.values()):
        coordinates, k = {m: c / z for m, c in coordinates.items()}, k + 1
    while not denominator % z:
        denominator, k = denominator / z, k - 1
    return Element(x.ring, coordinates, denominator), k


def _in_t(coefficients: list[Any], z_power: int, kernel: Kernel, steps: StepSet) -> Any:
    """Turn a polynomial for X / z^z_power over the base ring into one in Q[X, t, symbols]."""
    terms = [
        (j, j * z_power - exponents[0], exponents[1:], c)
        for j, coefficient in enumerate(coefficients)
        for exponents, c in kernel.terms(kernel.in_z(coefficient, steps.weight(0)))
    ]
    lowest = min(i for _, i, _, _ in terms)
    ring = rational_ring(["X", "t", *kernel.symbols])
    if not kernel.symbols:
        return ring.from_dict({(j, i - lowest): c for j, i, _, c in terms})
    by_reciprocal: dict[int, dict[Any, Any]] = {}
    for j, i, exponents, c in terms:
        by_reciprocal.setdefault(exponents[-1], {})[(j, i - lowest, *exponents[:-1])] = c
    highest, most = weight_in(ring, steps.weights[-1]), max(by_reciprocal)
    return sum(ring.from_dict(group) * highest ** (most - r) for r, group in by_reciprocal.items())
