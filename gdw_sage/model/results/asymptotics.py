"""How the terms behave as the length grows."""

from dataclasses import dataclass, replace
from typing import Any

from gdw_sage.model.numbers import Number
from gdw_sage.model.results.digits import Digits
from gdw_sage.model.results.expansions import Expansion, Term
from gdw_sage.model.results.typeset import Typeset


@dataclass(frozen=True, repr=False, eq=False)
class Asymptotics(Typeset):
    """The asymptotic series of a sequence, in `expansion`. Call it to evaluate that at some n.

    a(n) ~ constant * growth^n * n^exponent in every residue modulo the period where a(n) is not 0 from
    some n on. Where these three depend on the residue they are None. `mean` and `variance` are the
    expansions of those of a statistic at power 1.

    For plain steps with no cap, `sigma2` is the variance of one step, tilted to have no drift. From axis
    to axis, `mean_area` and `area_variance` are the limits of mean / n^(3/2) and variance / n^3; bridges
    have neither. `sigma2` and `growth` are `AlgebraicNumber`s, unless they were read from a record that
    has only the decimals.

    `order` is None for the one term that a record of format 1 holds, without its `expansion`.
    """

    period: int
    growth: Digits | None
    exponent: Number | None
    constant: Digits | None
    sigma2: Digits | None
    mean_area: Digits | None
    area_variance: Digits | None
    order: int | None = None
    listed: Expansion | None = None  # what `expansion` gives; format 1 and its pickles have none
    mean: Expansion | None = None
    variance: Expansion | None = None

    def __post_init__(self) -> None:
        for name in ("mean", "variance"):
            if (series := getattr(self, name)) is not None:
                object.__setattr__(self, name, replace(series, name=name))

    @property
    def expansion(self) -> Expansion:
        if self.listed is not None:
            return self.listed
        assert self.growth is not None and self.exponent is not None and self.constant is not None
        return Expansion(self.period, (Term(0, self.growth, self.exponent, self.constant),))

    @property
    def proved(self) -> bool:
        """Whether every coefficient that is left out as 0 is proved to be 0."""
        return all(part.proved for part in (self.listed, self.mean, self.variance) if part is not None)

    def _recorded(self) -> tuple[object, ...]:
        leading = (self.period, self.growth, self.exponent, self.constant)
        series = () if self.order is None else (self.order, self.listed, self.mean, self.variance)
        return *leading, self.sigma2, self.mean_area, self.area_variance, *series

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Asymptotics) and self._recorded() == other._recorded()

    def __hash__(self) -> int:
        return hash(self._recorded())

    def __call__(self, n: int) -> Any:
        return self.expansion(n)

    def __repr__(self) -> str:
        return repr(self.expansion)

    def _latex_(self) -> str:
        return self.expansion._latex_()

    def _sympy_(self) -> Any:
        return self.expansion._sympy_()
