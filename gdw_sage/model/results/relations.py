"""Equations, recurrences and differential equations."""

from dataclasses import dataclass, field
from typing import Any, ClassVar

from gdw_sage.model.factored import factored_text
from gdw_sage.model.numbers import Number
from gdw_sage.model.polynomial import Polynomial, power_text
from gdw_sage.model.results.typeset import SHORT_REPR, Typeset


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
        if sum(len(c.terms) for c in self.coefficients) < SHORT_REPR and len(str(self)) <= SHORT_REPR:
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
