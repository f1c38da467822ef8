"""Asymptotic series and sums, in words."""

from collections.abc import Iterator

from gdw_sage.display import titles
from gdw_sage.display.prose import Block, Display, Math, Sentence
from gdw_sage.model.numbers import Number, number_text
from gdw_sage.model.results import AlgebraicNumber, Asymptotics, Digits, Expansion
from gdw_sage.model.statistics import Statistic

_N = Math.same("n")
_LONGEST_POLYNOMIAL = 2_000  # characters; a longer one is named by its degree
_LONGEST_FORMULA = 200
_ONE_LINE = 96  # characters; constants that need more get a line each


def asymptotic_blocks(found: Asymptotics, statistic: Statistic) -> Iterator[Block]:
    """Yield an opening phrase, then one display for each residue, then what else is known."""
    yield ["As ", _N, " grows,"]
    yield from _series_blocks("a(n)", "a(n)", found.expansion)
    if not found.expansion.terms:
        yield ["The terms are 0 from some ", _N, " on."]
    elif found.order is not None and len(found.expansion.by_residue()) < found.period:
        yield ["For the other ", _N, " the terms are 0 from some point on."]
    if found.growth is not None:
        constants = ["The growth rate is ", *_stated(Math("gamma", r"\gamma"), found.growth), "."]
        if found.sigma2 is not None:
            sigma = _stated(Math("sigma^2", r"\sigma^2"), found.sigma2)
            constants += [" A step, tilted to have no drift, has variance ", *sigma, "."]
        yield constants
    if found.order is not None and found.mean is not None:
        yield from _moment_blocks(found, statistic)
    elif found.mean_area is not None and found.area_variance is not None:
        yield [
            "The area of a random walk has mean asymptotic to ",
            Math(f"{found.mean_area} * n^(3/2)", rf"{found.mean_area}\, n^{{3/2}}"),
            " and variance asymptotic to ",
            Math(f"{found.area_variance} * n^3", rf"{found.area_variance}\, n^3"),
            ".",
        ]
    if not found.proved:
        yield ["A coefficient that is left out is 0 to hundreds of digits, but is not proved to be 0."]


def _moment_blocks(found: Asymptotics, statistic: Statistic) -> Iterator[Block]:
    for name, series in (("mean", found.mean), ("variance", found.variance)):
        if series is not None and not series.terms:
            yield [f"The {name} of the ", *titles.quantity(statistic), " is 0, or too small to have a term."]
        elif series is not None:
            yield [f"The {name} of the ", *titles.quantity(statistic), " of a random walk is"]
            yield from _series_blocks(name, rf"\mathrm{{{name}}}", series)


def _series_blocks(text: str, latex: str, series: Expansion) -> Iterator[Block]:
    """Yield the series of each residue, and those of its constants that have a formula."""
    groups = list(series.by_residue().values()) or [[]]
    for terms, *line in zip(groups, series.lines(text), series.lines(latex, latex=True)):
        yield Display(Math(*line))
        formulas = [formula(term.constant) for term in terms]
        if any(formulas):
            shown = [exact or Math.same(term.constant.text) for exact, term in zip(formulas, terms)]
            yield ["Exactly, the constant is" if len(terms) == 1 else "Exactly, the constants are"]
            together = Math.joined(shown)
            yield from map(Display, [together] if len(together.text) <= _ONE_LINE else shown)


def formula(number: Digits) -> Math | None:
    """Return a number in square roots and π, if it is known to have a short form in them."""
    if (expression := number.formula()) is None:
        return None
    import sympy

    text = str(expression).replace("**", "^")
    latex = sympy.latex(expression).replace(r"\left", "").replace(r"\right", "")
    return Math(text, latex) if len(text) <= _LONGEST_FORMULA else None


def _stated(name: Math, number: Digits, exact: Math | None = None) -> Sentence:
    """Say what a number is: exactly if it is rational, else by its digits and its equation."""
    if (fraction := number.fraction()) is not None:
        return [_equal(name, Math.value(fraction))]
    name = name if exact is None else _equal(name, exact)
    stated = Math(f"{name.text} ~= {number.text}", rf"{name.latex} \approx {number.text}")
    if not isinstance(number, AlgebraicNumber):
        return [stated]
    minimal = Math.value(number.minimal_polynomial)
    if len(minimal.text) > _LONGEST_POLYNOMIAL:
        return [stated, f", an algebraic number of degree {number.minimal_polynomial.degree()}"]
    return [stated, ", a root of ", minimal]


def _equal(left: Math, right: Math) -> Math:
    return Math(f"{left.text} = {right.text}", f"{left.latex} = {right.latex}")


def value_blocks(t: Number, found: float) -> Iterator[Block]:
    """Yield the decimal alone, then what the sum is exactly."""
    point = Math.same(number_text(t))
    if not isinstance(found, Digits):
        yield Display(Math("inf", r"\infty"))
        yield ["The series diverges at ", _equal(Math.same("t"), point), "."]
        return
    yield Display(Math.same(found.text))
    if isinstance(found, AlgebraicNumber):
        yield ["The sum is ", *_stated(Math.same(f"X({point.text})"), found, formula(found)), "."]
