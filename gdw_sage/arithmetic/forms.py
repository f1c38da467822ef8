"""Linear forms in numbered unknowns, with coefficients in an algebra."""

from collections.abc import Mapping

from gdw_sage.arithmetic.base import Scalar
from gdw_sage.arithmetic.quotient import Element, cancel

CONSTANT = -1  # stands for the unknown that is 1


class Form:
    """The sum of terms[x] * x. No coefficient is zero."""

    __slots__ = ("terms",)

    def __init__(self, terms: dict[int, Element]) -> None:
        self.terms = terms

    @classmethod
    def constant(cls, value: Element) -> "Form":
        return cls({CONSTANT: value} if value else {})

    def __bool__(self) -> bool:
        return bool(self.terms)

    def __neg__(self) -> "Form":
        return Form({x: -c for x, c in self.terms.items()})

    def __add__(self, other: "Form") -> "Form":
        if not self or not other:
            return self or other
        total = dict(self.terms)
        for x, c in other.terms.items():
            total[x] = total[x] + c if x in total else c
        return Form({x: c for x, c in total.items() if c})

    def __sub__(self, other: "Form") -> "Form":
        return self + -other

    def __mul__(self, factor: Element | Scalar | int) -> "Form":
        return Form({x: product for x, c in self.terms.items() if (product := c * factor)})

    def lowest_terms(self) -> "Form":
        return Form({x: cancel([c])[0] for x, c in self.terms.items()})

    def substituted(self, values: Mapping[int, "Form"]) -> "Form":
        """Return the form with these values for some of its unknowns."""
        total = Form({x: c for x, c in self.terms.items() if x not in values})
        for x, c in self.terms.items():
            if x in values:
                total += values[x] * c
        return total.lowest_terms()


ZERO = Form({})
