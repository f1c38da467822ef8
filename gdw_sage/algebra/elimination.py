"""Elimination from any polynomial system, as in the opening example of the paper."""

from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from gdw_sage.algebra import sage, singular
from gdw_sage.errors import InputError, UnsupportedError, quoted
from gdw_sage.model.numbers import content
from gdw_sage.model.polynomial import Polynomial, rational_ring


def eliminate(equations: Iterable[Any], keep: Any) -> Any:
    """Return the one equation that a system implies for the variables in `keep`, as a Sage polynomial.

    An equation is a Sage or SymPy polynomial, a SymPy `Eq`, or expanded text with or without `=`.
    When `keep` names a single variable, the parameter t is kept too. The result has coprime integer
    coefficients, and lies in the equations' own ring if they share one.

    >>> eliminate(["f = 1 + g*f", "g = t^2*f"], "f")
    f^2*t^2 - f + 1
    """
    if isinstance(equations, str) or not isinstance(equations, Iterable):
        raise InputError(f"the equations must be a list, not {quoted(equations)}")
    equations = list(equations)
    polynomials = [_polynomial(equation) for equation in equations]
    names = list(dict.fromkeys(name for p in polynomials for name in p.variables))
    wanted = keep.replace(",", " ").split() if isinstance(keep, str) else keep
    kept = list(dict.fromkeys(map(str, wanted if isinstance(wanted, list | tuple | set) else [wanted])))
    if isinstance(wanted, set):
        kept.sort()
    if not kept or not set(kept) <= set(names):
        raise InputError(f"cannot keep {quoted(', '.join(kept))}: the variables are {', '.join(names)}")
    if len(kept) == 1 and "t" in names and kept != ["t"]:
        kept.append("t")
    ring = rational_ring([name for name in names if name not in kept] + kept)
    found = singular.elimination_ideal([Polynomial.from_flint(p.flint(ring)) for p in polynomials], len(kept))
    if not found:
        raise UnsupportedError(f"the system implies no equation in {', '.join(kept)} alone")
    least = min(found, key=lambda p: max(sum(e) for e, _ in p.terms))
    if any(p.flint() % least.flint() for p in found):
        raise UnsupportedError(
            f"the system implies several independent equations in {', '.join(kept)}; keep fewer"
        )
    divisor = content(c for _, c in least.terms) * (1 if least.terms[0][1] > 0 else -1)
    result = Polynomial.of(kept, ((e, c / divisor) for e, c in least.terms))
    parents: set[Any] = {equation.parent() if hasattr(equation, "parent") else None for equation in equations}
    if len(parents) == 1 and hasattr(parent := parents.pop(), "term_order"):
        return sage.to_sage(
            Polynomial.from_flint(result.flint(rational_ring(parent.variable_names()))), parent
        )
    return sage.natural(result)


def _polynomial(equation: Any) -> Polynomial:
    if isinstance(equation, str):
        left, _, right = equation.replace("==", "=").partition("=")
        sides = [Polynomial.parse(left), Polynomial.parse(right or "0")]
        ring = rational_ring(list(dict.fromkeys(sides[0].variables + sides[1].variables)) or ["t"])
        return Polynomial.from_flint(sides[0].flint(ring) - sides[1].flint(ring))
    if hasattr(equation, "parent") and hasattr(equation, "dict"):
        return sage.from_sage(equation)
    if hasattr(equation, "is_relational") and hasattr(equation, "parent"):  # full Sage's symbolic ring
        return _polynomial(
            str((equation.lhs() - equation.rhs() if equation.is_relational() else equation).expand())
        )
    if hasattr(equation, "free_symbols") and equation.free_symbols:
        import sympy

        symbols = sorted(equation.free_symbols, key=str)
        try:
            terms = sympy.Poly(equation, *symbols, domain="QQ").terms()
        except (sympy.polys.polyerrors.BasePolynomialError, TypeError):
            pass
        else:
            return Polynomial.of(map(str, symbols), ((e, Fraction(c.p, c.q)) for e, c in terms))
    raise InputError(f"{quoted(equation)} is not a polynomial equation with rational coefficients")
