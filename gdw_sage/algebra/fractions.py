"""Series in u that are a polynomial over a product of fixed factors, the H of the kernels."""

import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from gdw_sage.arithmetic import polynomials
from gdw_sage.arithmetic.polynomials import Poly

Powers = tuple[int, ...]


class Denominators:
    """The products of powers of some polynomials, each worked out once."""

    def __init__(self, factors: Sequence[Poly], one: Poly, simplify: Callable[[Poly], Poly] = list) -> None:
        self.factors, self.none, self._simplify = factors, (0,) * len(factors), simplify
        self._products = {self.none: one}

    def product(self, powers: Powers) -> Poly:
        missing = []
        while powers not in self._products:
            i = next(i for i, power in enumerate(powers) if power)
            missing.append((powers, self.factors[i]))
            powers = _lowered(powers, i)
        found = self._products[powers]
        for powers, factor in reversed(missing):
            found = self._products[powers] = self._simplify(polynomials.multiply(found, factor))
        return found

    def radical(self, powers: Powers) -> tuple[Poly, Poly]:
        """Return the product R of the factors of D that have these powers, and R θD / D."""
        present = tuple(min(power, 1) for power in powers)
        slope = polynomials.scale(self.product(present), 0)
        for i, (factor, power) in enumerate(zip(self.factors, powers)):
            if power:
                theta = [c * (j * power) for j, c in enumerate(factor)]
                slope = polynomials.add(
                    slope, polynomials.multiply(theta, self.product(_lowered(present, i)))
                )
        return self.product(present), slope


def _lowered(powers: Powers, i: int) -> Powers:
    return (*powers[:i], powers[i] - 1, *powers[i + 1 :])


@dataclass(frozen=True)
class Fraction:
    """The numerator over the product of the factors to these powers."""

    numerator: Poly
    powers: Powers
    denominators: Denominators

    def over(self, powers: Powers) -> Poly:
        """Return the numerator over a multiple of the denominator."""
        if powers == self.powers or not any(self.numerator):
            return self.numerator
        rest = self.denominators.product(tuple(map(operator.sub, powers, self.powers)))
        return polynomials.multiply(self.numerator, rest)

    def __add__(self, other: "Fraction") -> "Fraction":
        powers = tuple(map(max, self.powers, other.powers))
        return Fraction(polynomials.add(self.over(powers), other.over(powers)), powers, self.denominators)

    def __mul__(self, factor: object) -> "Fraction":
        return replace(self, numerator=polynomials.scale(self.numerator, factor))

    def shifted(self, places: int) -> "Fraction":
        """Return it times u^places."""
        return replace(self, numerator=polynomials.shift(self.numerator, places))

    def weighed(self, alpha: int, beta: int) -> "Fraction":
        """Multiply the coefficient of each u^i by alpha + beta i: apply alpha + beta θ, with θ = u d/du."""
        if not beta:
            return self * alpha
        radical, slope = self.denominators.radical(self.powers)
        result = [self.numerator[0] * 0] * (len(self.numerator) + len(radical) - 1)
        for j, (r, s) in enumerate(zip(radical, polynomials.scale(slope, -beta))):
            for i, x in enumerate(self.numerator):
                if x and (weight := r * (alpha + beta * i) + s):
                    result[i + j] = result[i + j] + x * weight
        return Fraction(result, tuple(power + (power > 0) for power in self.powers), self.denominators)
