"""What the computations return: frozen values that print, typeset, pickle and convert to SymPy."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, ClassVar

from gdw_sage.model.factored import factored_text
from gdw_sage.model.numbers import Number, number_latex, number_text
from gdw_sage.model.polynomial import Polynomial, power_text

_SHORT_REPR = 400


class Typeset:
    """Gives Jupyter the LaTeX that Sage's `latex` gets."""

    def _latex_(self) -> str:
        raise NotImplementedError

    def _repr_latex_(self) -> str | None:
        latex = self._latex_()
        return rf"$\displaystyle {latex}$" if len(latex) < 50 * _SHORT_REPR else None


@dataclass(frozen=True, repr=False)
class Relation(Typeset):
    """A sum of polynomial coefficients times symbols, which is zero."""

    coefficients: tuple[Polynomial, ...]
    proved: bool = field(default=True, kw_only=True)
    kind: ClassVar[str]

    def symbols(self, latex: bool = False) -> list[str]:
        """Return what each coefficient multiplies."""
        raise NotImplementedError

    def _summary(self) -> str:
        raise NotImplementedError

    @property
    def coefficient_degree(self) -> int:
        return max(c.degree() for c in self.coefficients)

    def __str__(self) -> str:
        return factored_text(self.coefficients, self.symbols()) + " = 0"

    def __repr__(self) -> str:
        if sum(len(c.terms) for c in self.coefficients) < _SHORT_REPR and len(str(self)) <= _SHORT_REPR:
            return str(self)
        return f"<{self.kind} of {self._summary()}; print it to see it all>"

    def _latex_(self) -> str:
        return factored_text(self.coefficients, self.symbols(latex=True), latex=True) + " = 0"

    def _powers_text(self, name: str) -> str:
        powers = ["", *(power_text(name, i) for i in range(1, len(self.coefficients)))]
        return factored_text(self.coefficients, powers)


@dataclass(frozen=True, repr=False)
class Equation(Relation):
    """The sum of coefficients[i](t) * X^i is zero when X is the generating function."""

    kind = "equation"

    @classmethod
    def from_flint(cls, polynomial: Any) -> "Equation":
        """Build one from a polynomial over Z in X, t and the symbols, in that order."""
        columns: list[list[Any]] = [[] for _ in range(polynomial.degrees()[0] + 1)]
        for exponents, c in polynomial.terms():
            columns[exponents[0]].append((exponents[1:], c))
        return cls(tuple(Polynomial.of(polynomial.context().names()[1:], column) for column in columns))

    @property
    def degree(self) -> int:
        return len(self.coefficients) - 1

    def polynomial(self) -> Polynomial:
        """Return the left side as one polynomial in X, t and the symbols."""
        columns = reversed(list(enumerate(self.coefficients)))
        terms = tuple(((i, *e), c) for i, column in columns for e, c in column.terms)
        return Polynomial(("X", *self.coefficients[0].variables), terms)

    def symbols(self, latex: bool = False) -> list[str]:
        return ["", *(power_text("X", i, latex) for i in range(1, self.degree + 1))]

    def _summary(self) -> str:
        return f"degree {self.degree} in X and {self.coefficient_degree} in t"

    def _sympy_(self) -> Any:
        return self.polynomial()._sympy_()


@dataclass(frozen=True, repr=False)
class LinearRelation(Relation):
    """A linear operator with polynomial coefficients, applied to a sequence or a function."""

    generator: ClassVar[str]

    @property
    def order(self) -> int:
        return len(self.coefficients) - 1

    @property
    def degree(self) -> int:
        return self.coefficient_degree

    def operator(self) -> str:
        """Return the operator as text that pastes into ore_algebra."""
        return self._powers_text(self.generator)

    def _summary(self) -> str:
        return f"order {self.order} and degree {self.degree}"


@dataclass(frozen=True, repr=False)
class Recurrence(LinearRelation):
    """The sum of coefficients[i](n) * a(n+i) is zero for every n >= start.

    The last coefficient has no zero at those n, and `initial` is a(0), ..., a(start + order - 1).
    """

    start: int
    initial: tuple[Number, ...]
    kind = "recurrence"
    generator = "Sn"

    def symbols(self, latex: bool = False) -> list[str]:
        return ["a(n)", *(f"a(n+{i})" for i in range(1, self.order + 1))]

    def __str__(self) -> str:
        return f"{super().__str__()} for n >= {self.start}"

    def _latex_(self) -> str:
        return rf"{super()._latex_()} \quad (n \ge {self.start})"

    def _sympy_(self) -> Any:
        import sympy

        a, n = sympy.Function("a"), sympy.Symbol("n")
        return sympy.Add(*(c._sympy_() * a(n + i) for i, c in enumerate(self.coefficients)))


@dataclass(frozen=True, repr=False)
class DifferentialEquation(LinearRelation):
    """The sum of coefficients[i](t) times the i-th derivative of the generating function is zero."""

    kind = "differential equation"
    generator = "Dt"

    def symbols(self, latex: bool = False) -> list[str]:
        higher = "X^{{({})}}(t)" if latex else "diff(X(t), t, {})"
        first = "X'(t)" if latex else "diff(X(t), t)"
        return ["X(t)", first, *(higher.format(i) for i in range(2, self.order + 1))]

    def _sympy_(self) -> Any:
        import sympy

        t = sympy.Symbol("t")
        function = sympy.Function("X")(t)
        return sympy.Add(*(c._sympy_() * function.diff(t, i) for i, c in enumerate(self.coefficients)))


class Digits(float):
    """A real number rounded to nearest. It prints every digit, and computes as a `float`."""

    text: str

    def __new__(cls, text: str, *_: Any) -> "Digits":
        number = super().__new__(cls, text)
        number.text = text
        return number

    def __repr__(self) -> str:
        return self.text

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), tuple(vars(self).values())

    _latex_ = __repr__

    def fraction(self) -> Fraction | None:
        """Return the number if it is known to be rational."""
        return None

    def _sympy_(self) -> Any:
        import sympy

        return sympy.Float(self.text, max(15, len(self.text) - 1))


class AlgebraicNumber(Digits):
    """The real root of `minimal_polynomial` that has `root` real roots below it."""

    def __init__(self, text: str, minimal_polynomial: Polynomial, root: int) -> None:
        self.minimal_polynomial, self.root = minimal_polynomial, root

    def fraction(self) -> Fraction | None:
        if self.minimal_polynomial.degree() > 1:
            return None
        low, high = (int(c) for c in self.minimal_polynomial.dense().coeffs())
        return Fraction(-low, high)

    def exact(self) -> Any:
        """Return the number itself in SymPy: a rational, a radical or a `CRootOf`."""
        import sympy

        return sympy.rootof(self.minimal_polynomial._sympy_(), self.root, radicals=True)

    _sympy_ = exact


@dataclass(frozen=True, repr=False)
class Asymptotics(Typeset):
    """a(n) ~ constant * growth^n * n^exponent as n runs through the multiples of the period.

    `mean_area` and `area_variance` are the limits of mean / n^(3/2) and variance / n^3; bridges
    have neither. `sigma2` is the variance of one step, tilted to have no drift. It and `growth` are
    `AlgebraicNumber`s, unless they were read from a record that has only the decimals.
    """

    period: int
    growth: Digits
    exponent: Number
    constant: Digits
    sigma2: Digits | None
    mean_area: Digits | None
    area_variance: Digits | None

    def __repr__(self) -> str:
        lengths = f" for n divisible by {self.period}" if self.period > 1 else ""
        return f"a(n) ~ {self.constant} * {self._base(False)}^n * n^({number_text(self.exponent)}){lengths}"

    def _latex_(self) -> str:
        lengths = rf" \quad ({self.period} \mid n)" if self.period > 1 else ""
        exponent = number_text(self.exponent)
        return rf"a(n) \sim {self.constant} \cdot {self._base(True)}^n \, n^{{{exponent}}}{lengths}"

    def _base(self, latex: bool) -> str:
        growth = self.growth.fraction()
        if growth is None:
            return repr(self.growth)
        text = number_latex(growth) if latex else number_text(growth)
        return text if growth.denominator == 1 else f"({text})"

    def _sympy_(self) -> Any:
        import sympy

        n, exponent = sympy.Symbol("n"), sympy.Rational(self.exponent.numerator, self.exponent.denominator)
        return self.constant._sympy_() * self.growth._sympy_() ** n * n**exponent


@dataclass(frozen=True, repr=False)
class Moments(Typeset):
    """The exact moments of the area of a random walk of one length.

    The kurtosis is the fourth central moment over the variance squared, so 3 for a normal law.
    It and the skewness are None when the variance is zero.
    """

    length: int
    count: Number
    mean: Number
    variance: Number
    third: Number  # central moment
    kurtosis: Number | None

    @property
    def skewness(self) -> Any:
        """third / variance^(3/2), as a SymPy number."""
        import sympy

        if not self.variance:
            return None
        third, variance = (
            sympy.Rational(int(x.numerator), x.denominator) for x in (self.third, self.variance)
        )
        if max(variance.p, variance.q) < 10**40:
            return third / variance / sympy.sqrt(variance)
        root = [sympy.integer_nthroot(part, 2) for part in (variance.p, variance.q)]
        if all(is_square for _, is_square in root):
            return third / variance / sympy.Rational(root[0][0], root[1][0])
        # SymPy would try to factor the radicand.
        return sympy.Mul(
            third / variance**2, sympy.Pow(variance, sympy.S.Half, evaluate=False), evaluate=False
        )

    def rows(self, latex: bool = False) -> Sequence[tuple[str, str]]:
        """Return the name and the text of each moment."""
        show = number_latex if latex else number_text
        skewness = kurtosis = r"\mbox{undefined}" if latex else "undefined"
        if self.kurtosis is not None:
            kurtosis = show(self.kurtosis)
            factor = show(Fraction(self.third) / self.variance**2)
            skewness = (
                rf"{factor} \sqrt{{{show(self.variance)}}}"
                if latex
                else f"{factor}*sqrt({show(self.variance)})"
            )
            if (value := self.skewness).is_Rational:
                skewness = show(Fraction(value.p, value.q))
        exact = [(name, show(getattr(self, name))) for name in ("count", "mean", "variance")]
        return [*exact, ("skewness", skewness), ("kurtosis", kurtosis)]

    def __repr__(self) -> str:
        return f"Moments(length={self.length}, {', '.join(f'{name}={text}' for name, text in self.rows())})"

    def _latex_(self) -> str:
        return r",\quad ".join(rf"\mbox{{{name}}} = {text}" for name, text in self.rows(latex=True))
