"""Growth, exponent and constant of the terms, and the limits of the area's mean and variance.

With τ > 0 the root of P', γ = P(τ), σ² = τ² P''(τ)/γ and the period p, at lengths divisible by p:

    bridges ~ p / sqrt(2π σ²) γ^n n^(-1/2)
    excursions ~ E(1/γ) times that, over n; strict walks ~ 1/E(1/γ) times that, over n
    the mean of area^k ~ M_k σ^k n^(3k/2), M_k being the moments of the Airy law.
"""

import math
from dataclasses import replace
from typing import Any, cast

from flint import acb_poly, arb, ctx, fmpq, fmpq_poly

from gdw_sage.algebra.equations import DEFAULTS, Options
from gdw_sage.arithmetic.balls import Imprecise, algebraic, image_polynomial, locate, rounded
from gdw_sage.counting.terms import power_sums
from gdw_sage.counting.work import work
from gdw_sage.errors import CheckError, ComputationError, LimitError, UnsupportedError
from gdw_sage.model import limits
from gdw_sage.model.numbers import exact, rational
from gdw_sage.model.problem import Problem
from gdw_sage.model.results import Asymptotics
from gdw_sage.model.statistics import AREA, COUNT, Statistic
from gdw_sage.model.steps import StepSet

DEFAULT_DIGITS = 20
_CHECK_WORK = 10**9
_CHECK_TOLERANCE = 0.01


def airy_moment(k: int) -> Any:
    """Return the k-th moment of the area under a Brownian excursion, as a ball.

    >>> airy_moment(2).contains(fmpq(5, 12))
    True
    """
    numbers = [fmpq(-1, 2)]
    for m in range(1, k + 1):
        numbers.append(
            fmpq(3 * m - 4, 4) * numbers[-1] + sum(numbers[j] * numbers[m - j] for j in range(1, m))
        )
    return (
        4
        * arb.pi().sqrt()
        / arb(2).sqrt() ** k
        * math.factorial(k)
        * numbers[k]
        / arb.gamma_fmpq(fmpq(3 * k - 1, 2))
    )


def require_supported(problem: Problem, statistic: Statistic = COUNT) -> None:
    """Refuse, with the reason, the problems that these formulas do not cover."""
    problem.steps.numbers("asymptotics", positive=True)
    if problem.family == "meander" or problem.options():
        name = next(iter(problem.options()), "the family meander")
        raise UnsupportedError(
            f"asymptotics are refused with {name}: the formulas are for free walks from axis to axis"
        )
    if not problem.steps.two_sided:
        raise UnsupportedError(
            "asymptotics are refused for steps of one sign: only flat walks return to the axis"
        )
    if (span := problem.lattice.steps.span) > limits.ASYMPTOTICS_SPAN:
        raise LimitError(
            f"the steps span {span:,}, over the limit of {limits.ASYMPTOTICS_SPAN} for asymptotics"
        )


def asymptotics(
    problem: Problem,
    statistic: Statistic = COUNT,
    digits: int = DEFAULT_DIGITS,
    order: int | None = None,
    by_period: bool = False,
    options: Options = DEFAULTS,
) -> Asymptotics:
    """Return the leading behaviour of the terms, with every decimal right.

    >>> asymptotics(Problem.read("-1,1"), digits=6)
    a(n) ~ 1.595769 * 2^n * n^(-3/2) for n divisible by 2
    """
    require_supported(problem)
    if order is not None or by_period:
        raise UnsupportedError("only the leading term by length is derived; leave out order and by_period")
    for attempt in range(10):
        try:
            with ctx.workprec((4 * digits + 200) << attempt):
                return _asymptotics(problem, statistic.power, digits)
        except Imprecise:
            continue
    raise ComputationError("the roots of the kernel could not be told apart")


def _asymptotics(problem: Problem, power: int, digits: int) -> Asymptotics:
    saddle = _Saddle(problem.lattice.steps)
    unit, period = problem.lattice.unit, problem.period
    constant = period / (2 * arb.pi() * saddle.sigma2).sqrt()
    sigma = unit * saddle.sigma2.sqrt()
    exponent, mean, variance = fmpq(-1, 2), None, None
    if problem.family != "bridge":
        value = saddle.excursions()
        constant *= value if problem.family == "excursion" else 1 / value
        exponent = fmpq(3 * power - 3, 2)
        mean, variance = airy_moment(1) * sigma, (airy_moment(2) - airy_moment(1) ** 2) * sigma**2
    found = Asymptotics(
        period=period,
        growth=algebraic(
            saddle.growth, image_polynomial(saddle.minimal, saddle.kernel, saddle.monomial), digits
        ),
        exponent=exact(exponent),
        constant=rounded(constant * airy_moment(power) * sigma**power, digits),
        sigma2=algebraic(
            sigma**2, image_polynomial(saddle.minimal, saddle.second * unit**2, saddle.kernel), digits
        ),
        mean_area=None if mean is None else rounded(mean, digits),
        area_variance=None if variance is None else rounded(variance, digits),
    )
    _check(problem, saddle, constant, mean)
    return found


class _Saddle:
    """The point τ and what follows from it, for steps with no common factor."""

    def __init__(self, steps: StepSet) -> None:
        self.steps = steps
        weights = dict(zip(steps, map(rational, steps.numbers("asymptotics"))))
        # u^c times P, times u P', and times u² P'' + u P'
        self.kernel, first, self.second = (
            fmpq_poly([s**k * weights.get(s, 0) for s in range(-steps.down, steps.up + 1)]) for k in range(3)
        )
        self.monomial, self.first = fmpq_poly([0, 1]) ** steps.down, first
        self.critical = []  # each root of P', with its multiplicity and its value of P
        for factor, multiplicity in cast(Any, first).numer().factor()[1]:
            for root, _ in factor.complex_roots():
                value = acb_poly(self.kernel)(root) / root**steps.down
                if root.imag.is_zero() and root.real > 0:  # there is one, by Descartes' rule of signs
                    self.minimal, self.tau, self.growth = factor, root.real, value.real
                elif root.imag.is_zero() and not root.real < 0:
                    raise Imprecise
                self.critical.append((root, multiplicity, value))
        self.sigma2 = (acb_poly(self.second)(self.tau) / acb_poly(self.kernel)(self.tau)).real

    def excursions(self) -> Any:
        """Return E(1/γ) = γ |product of the c smallest roots of K| / w_(-c); the largest of them is τ."""
        multiple = [(root, m + 1) for root, m, value in self.critical if value.overlaps(self.growth)]
        if len(multiple) > 1:  # decide exactly whether these have the same value as τ
            values = [
                root for root, _ in image_polynomial(self.first, self.kernel, self.monomial).complex_roots()
            ]
            if any(
                locate(v, values) != locate(self.growth, values)
                for *_, v in self.critical
                if v.overlaps(self.growth)
            ):
                raise Imprecise
        roots = [root for root, m in multiple for _ in range(m)]
        simple = (acb_poly(self.kernel) - acb_poly(self.monomial) * self.growth) // acb_poly.from_roots(roots)
        try:
            roots += simple.roots(tol=self.tau * arb(2) ** (-ctx.prec * 7 // 8), maxprec=4 * ctx.prec)
        except ValueError:
            raise Imprecise from None
        inside = [abs(root) for root in roots if abs(root) < self.tau]
        if len(inside) != self.steps.down - 1:
            raise Imprecise
        return self.growth * self.tau * math.prod(inside) / self.kernel[0]

    def settling_length(self) -> float:
        """Estimate the length by which no other singularity matters."""
        sizes = [abs(value) / self.growth for *_, value in self.critical]
        gaps = [abs(float(size - 1)) for size in sizes if not size.overlaps(arb(1))]
        return 30 / max(min([1.0, *gaps]), 1e-12)


def _check(problem: Problem, saddle: _Saddle, constant: Any, mean: Any) -> None:
    """Hold the constant of the count, and that of the mean area, against extrapolated direct counts.

    Where the terms settle too late to count that far, only the bound on their sum is checked.
    """
    period, power = problem.period, int(mean is not None)
    stride = period * math.ceil(max(saddle.settling_length(), 100, 8 * saddle.steps.span) / (4 * period))
    settled = work(problem, AREA.to(power), 8 * stride + 1) < _CHECK_WORK
    if not settled:
        free = replace(problem, family="excursion")
        partial = sum(a / saddle.growth**n for n, (a,) in enumerate(power_sums(free, COUNT, 40)))
        if partial > saddle.excursions():
            raise CheckError("the value at the singularity is below a partial sum of counted terms")
        return
    sums = list(power_sums(problem, AREA.to(power), 8 * stride + 1))
    lengths = [arb(k * stride) for k in range(4, 9)]
    rows = [sums[k * stride] for k in range(4, 9)]
    counts = [row[0] / saddle.growth**n * n ** (power + 0.5) for row, n in zip(rows, lengths)]
    estimates = [("constant", _extrapolate([1 / n for n in lengths], counts), constant)]
    if power:
        means = [row[1] / row[0] / n**1.5 for row, n in zip(rows, lengths)]
        estimates.append(("mean area", _extrapolate([n.rsqrt() for n in lengths], means), mean))
    for name, estimate, claimed in estimates:
        if abs(estimate / claimed - 1) > _CHECK_TOLERANCE:
            raise CheckError(f"the asymptotic {name} disagrees with extrapolated direct counting")


def _extrapolate(points: list[Any], values: list[Any]) -> Any:
    """Return the value at 0 of the polynomial through these points."""
    return sum(
        value * math.prod(other / (other - point) for j, other in enumerate(points) if j != i)
        for i, (point, value) in enumerate(zip(points, values))
    )
