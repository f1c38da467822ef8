"""Claims as people type them, and text that is no claim."""

import contextlib
import string

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from gdw_sage.claims import prove, statements
from gdw_sage.errors import GdwError, InputError, LimitError, UnsupportedError
from gdw_sage.model import limits
from gdw_sage.model.problem import Problem
from gdw_sage.model.statistics import COUNT

MOTZKIN = Problem.read("-1,0,1")
# These three are in the OEIS at A001006.
FORMULA = "(1 - x - sqrt(1-2x-3x^2))/(2x^2)"
RECURRENCE = "(n+2)*a(n) = (2*n+1)*a(n-1) + 3*(n-1)*a(n-2)"
EQUATION = "A(x) = 1 + x*A(x) + x^2*A(x)^2"

SPELLINGS = {
    "recurrence": [
        "a(n) = ((2n+1)a(n-1) + (3n-3)a(n-2))/(n+2) for n > 1",
        "a(n) = (2n+1)/(n+2) a(n-1) + (3n-3)/(n+2) a(n-2), 2 <= n",
        "(n+4)*a(n+2) - (2*n+5)*a(n+1) - 3*(n+1)*a(n)",
        "+(n+2)*b[n] +(-2*n-1)*b[n-1]\n +3*(-n+1) *b[n-2]=0.",
        "(n+2)a_n = (2n+1)a_{n-1} + 3(n−1)a_(n-2) (n ≥ 2)",
        "na(n) + 2a(n) == (2n+1)a(n-1) + 3(n-1)a(n-2)",
        f"Conjecture: {RECURRENCE}. - _R. J. Mathar_, Nov 24 2012",
        f"Conjecture D-finite with recurrence {RECURRENCE}. - _A. One_ and _B. Two-Three_, Jan 01 2020",
        f"Recurrence (of order 2): {RECURRENCE}. [corrected by _Émile Someone_, May 05 2015]",
        f"From _A. One_, Oct 20 2012: (Start)\nRecurrence: {RECURRENCE}. (End)",
        f"%F A001006 {RECURRENCE}. - Some Body, Feb 02 2002",
        f"{RECURRENCE} for n>=2, with a(0)=1, a(1)=1.",
        f"a(0) = a(1) = 1; for n > 1, {RECURRENCE}",
        f"a(n) = 1 for n < 2, {RECURRENCE} otherwise",
        f"The sequence satisfies a linear recurrence: {RECURRENCE} for all n.",
        f"{RECURRENCE} (conjectured)",
        f"Conjecture 2: {RECURRENCE}, n = 2, 3, ... - _A. One_, Sep 01 2022, after _B. Two_",
        f"Conjectured to be D-finite with recurrence: {RECURRENCE} [n => 2]",
        f"{RECURRENCE}. - A. One (one(AT)two.edu), Apr 30 2003",
        f"(2) {RECURRENCE}, a(0)=1=a(1). (Formula verified and used for computations.)",
        f'"a(0)=1, a(1)=1; thereafter {RECURRENCE} [Donaghey and Shapiro]"',
        "Recurrence: {a(0)=1, a(1)=1, (3*n+3)*a(n)+(2*n+5)*a(n+1)-(n+4)*a(n+2)}.",
        "(k+2)*M(k) = (2*k+1)*M(k-1) + 3*(k-1)*M(k-2), k >= 2",
        "(n+2)x(n) = f(n)*x(n-1) + 3(n-1)x(n-2), where f(n) = 2n+1",
    ],
    "equation": [
        "t^2*X^2 + (t-1)*X + 1 = 0",
        "t^2*x^2 + (t-1)*x + 1",
        "z = 1 + x*z + x**2*z**2",
        "t(x) = 1 + x*t(x) + x^2*t(x)^2",
        "f(u) = 1 + u f(u) + u² f(u)²",
        "G.f.=G satisfies G=1+zG+z^2G^2.",
        "G.f.: G=G(z) satisfies G = 1 + zG(1 + zG)",
        "G = 1 + zG(z - 1) + zG(2 - z) + z^2*G(G - 1) + z^2*G",
        "G.f.: G(z), where G = 1/[1 - z - z^2*G].",
        f"G.f. A(x) satisfies: {EQUATION}, with A(0) = 1.",
        "The g.f. satisfies A = 1 + xA(x) + x^2*A^2(x)",
        "Given g.f. A(x), then B(x) = x*A(x) satisfies B(x) = x*(1 + B(x) + B(x)^2).",
        "G.f.: G = 1 + z*H, where H = G + z*G^2",
        "G.f.=G=G(z) satisfies aG^2 + bG + c = 0, where a=z^2, b=-(1-z), c=1.",
        "G.f. A(x) satisfies 0 = f(x, A(x)) where f(u, v) = u^2*v^2 + (u-1)*v + 1.",
        "Given g.f. A(x), then B(x) = x*A(x) satisfies 0 = f(x, B(x)) where f(x, y) = x - y + x*y + x*y^2.",
        "G.f. A(x)=y satisfies x^2*y^2 + (x-1)*y + 1 = 0.",
        "A(x) = 1 + xA(1 + xA)",
        "A = 1 + xA + x^2*A*B, where B = 1/(1 - x - x^2*B)",
        "A = sqrt((A - 1 - x*A)/x^2)",
        "A = " + "1 + x*A(1 + x*(" * 8 + "A" + "))" * 8,
    ],
    "generating function": [
        FORMULA,
        f"G.f.: {FORMULA}.",
        f"O.g.f. A(x) = {FORMULA}",
        f"G.f. = {FORMULA} = 2/(1 - x + sqrt(1-2x-3x^2))",
        "Generating function: [1-z-(1-2z-3z^2)^(1/2)]/[2z^2]",
        "0.5*t^-2*(1 - t - Sqrt[1 + t] √(1 - 3t))",
        "G.f.: (1-x-q)/(2*x^2) where q = sqrt(1-2*x-3*x^2).",
        "G.f.: (1-x-sqrt(Delta))/(2*x^2), where Delta = 1-2*x-3*x^2. - ~~~~",
        "G.f.: (1/(2x^2)) (1 - Delta), where Delta = x + sqrt(1-2x-3x^2)",
        "G.f.: (1-x-rho(x))/(2x^2), with rho(u) = √Δ(u) and Δ(u) = (1+u)(1-3u)",
        "G.f.: H, where q = sqrt(r), r = (1+x)(1-3x) and H = (1-x-q)/(2x^2)",
        "G.f.: c(x^2/(1-x)^2)/(1-x), where c(x) is the g.f. of the Catalan numbers A000108.",
        "G.f.: (1/(1+z))C(z/(1+z))^2, where C(z) = (1-sqrt(1-4z))/(2z) is the Catalan function.",
        f"Expansion of g.f. {FORMULA} in powers of x. - Mark van Dyke, Apr 17 2013",
        f"a(n) = [x^n] {FORMULA} (see A005043).",
        f"G.f.: Sum_{{n>=0}} a(n)*x^n = {FORMULA}",
        f"G.f.: A(x) = {FORMULA}; it satisfies {EQUATION}",
        "f[x_] = (1-x-Sqrt[1-2x-3x^2])/(2x^2)",
        "G.f.: c(x^2/(1-x)^2)/(1-x), c(x) = (1-sqrt(1-4*x))/(2*x) = g.f. for Catalan numbers A000108.",
        "G.f.: c(x^2/(1-x)^2)/(1-x), where c(z) = 1 + z*c(z)^2 is the g.f. of A000108.",
        "G.f.: C(x^2/(1-x)^2)*(1-x)/x^2, where C(x) = x + C(x)^2 and C(0) = 0 (A000108).",
        "G.f.: 1/(1-z-z^2*g), where g=g(z) satisfies g = 1 + zg + z^2*g(g - 1) + z^2*g.",
        "G.f.: 1/(1-z-z^2*g), where g=g(z) is given by z^2*g^2 + (z-1)g + 1 = 0.",
        "G.f.: 1/(1-x-x^2*M(x)), where M(x) is the g.f. of A001006: M = (1 + x*M + x^2*M^2).",
        "G.f.: M, where M is the Motzkin g.f. (A001006)",
    ],
}


@pytest.mark.parametrize(("kind", "text"), [(kind, text) for kind in SPELLINGS for text in SPELLINGS[kind]])
def test_spellings(kind, text):
    verdict = prove(MOTZKIN, COUNT, text)
    assert verdict.holds and verdict.kind == kind
    assert not prove(Problem.read("-1,0:2,1"), COUNT, text).holds


@pytest.mark.parametrize("letter", string.ascii_letters.replace("t", ""))
def test_any_letter_is_the_unknown(letter):
    for unknown in (letter, f"{letter}(t)"):
        assert prove(MOTZKIN, COUNT, f"{unknown} = 1 + t*{unknown} + t^2*{unknown}^2").holds
    if letter != "n":
        assert prove(MOTZKIN, COUNT, RECURRENCE.replace("a", letter)).start == 2


def test_expressions_of_sympy_and_sage(sage):
    (x, n), a = sympy.symbols("x n"), sympy.Function("a")
    t, y = sage.PolynomialRing(sage.QQ, "t,y").gens()
    claims = [
        (1 - x - sympy.sqrt(1 - 2 * x - 3 * x**2)) / (2 * x**2),
        sympy.Eq((n + 2) * a(n), (2 * n + 1) * a(n - 1) + 3 * (n - 1) * a(n - 2)),
        sympy.Poly(x**2 * sympy.Symbol("A") ** 2 + (x - 1) * sympy.Symbol("A") + 1),
        t**2 * y**2 + (t - 1) * y + 1,
    ]
    assert all(prove(MOTZKIN, COUNT, claim).holds for claim in claims)
    assert prove(MOTZKIN, COUNT, 1 / (1 - x)).counterexample == 2
    with pytest.raises(InputError, match="text or an expression"):
        prove(MOTZKIN, COUNT, [1, 1, 2])


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("G.f.: 1/(1-x-x^2/(1-x-x^2/(1-...)))", "continued fraction"),
        ("G.f.: 1/Q(0), where Q(k) = 1 - x - x^2/Q(k+1); (continued fraction).", "continued fraction"),
        ("a(n) = A005043(n) + A005043(n+1)", "another sequence"),
        ("a(n) = A000108(n)", "another sequence"),
        ("a(n) = b(n) + b(n+1)", "another sequence"),
        ("a(n) = C(n) - 1, where C(n) is the Catalan number", "another sequence"),
        ("G.f.: x*c(x)^2", "another series"),
        ("G.f.: 1/(1 - t*z)", "another series"),
        ("G.f.: 1/(1 - y)", "the variable is x, z or t"),
        ("G.f.: 1/(1 - πx)", "a parameter"),
        ("G(t,z) = 1 + t*z*G(t,z)", "two variables"),
        ("a(n) = Sum_{k=0..n} a(k)", "a sum"),
        ("a(n) = binomial(2n,n)/(n+1)", "binomial"),
        ("a(n) = (2n)!/n!^2", "factorial"),
        ("E.g.f.: exp(x)", "exponential"),
        ("G.f.: sin(arcsin(x)/3)", "transcendental"),
        ("a(n) ~ 3^n/n^(3/2)", "asymptotic"),
        ("A(x) = 1 + x*A(x^2)", "another argument"),
        ("G = 1 + z*G(z^2)", "another argument"),
        ("A'(x) = A(x)", "differential"),
        ("a(2n) = a(n)", "an index"),
        ("a(n) = a(n-1)*a(n-2)", "linear"),
        ("a(n) = (-1)^n*a(n-1)", "rational in n"),
        ("a(n) = 2*a(n-1) for n even", "residue"),
        ("G.f.: 1 + x + 2*x^2 + O(x^3)", "left out"),
        (f"{RECURRENCE}, n = 2, 4, ...", "left out"),
        (f"{RECURRENCE} for all n in Z", "negative n"),
        (f"{RECURRENCE}, a(-1) = 1/2", "before the first term"),
        ("a(n) = 3*a(n-1) (asymptotically)", "asymptotic"),
        (f"G.f.: {FORMULA} - Fibonacci(5)", "another sequence"),
        ("G.f.: x*g^2, where g is the g.f. of A001764", "another sequence"),
        ("Binomial transform of the Catalan numbers", "transform|binomial"),
        ("a(n) = [x^n] (1 + x + x^2)^n", "an exponent"),
        ("G.f.: RootOf(x^2*A^2 + (x-1)*A + 1, A)", "its equation"),
        (r"\frac{1}{1-x}", "LaTeX"),
        ("G.f.: c(1 + x), where c(x) = 1 + x*c(x)^2", "0 at 0"),
        ("G.f.: 1 + g, where g = x*sqrt(1 + g)", "if it has roots"),
        ("G.f.: 1 + g, where g^2 = x^2 + x^3 and g(0) = 0", "multiple root"),
    ],
)
def test_other_kinds_are_refused_by_name(text, name):
    with pytest.raises(UnsupportedError, match=name):
        prove(MOTZKIN, COUNT, text)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "no formula"),
        ("1/(1 - x", "character 3 .* not closed"),
        ("1/(1 - x]", "character 9 .* closes none"),
        ("1 + * x", "character 5 "),
        ("1 + x +", "at the end"),
        ("1 + x $ 2", "character 7 "),
        ("__import__('os').system('true')", "character"),
        (f"{RECURRENCE} except for n > 5", "'except'"),
        (f"{RECURRENCE} n > 5", "a range"),
        (f"{RECURRENCE}. a(n) = 2*a(n-1)", "second formula"),
        ("A = 1 + x*A*B, B = 1 + x*A*B^2", "second formula"),
        ("G.f.: 1 + C, where C = x + C^2", "several series"),
        ("G.f.: 1 + C, where C = x + C^2 and C(0) = 2", "no power series"),
        ("G.f.: x*B, where B = 1 + x*B^2 = 1/(1-x)", "defined twice"),
        ("0 = f(x) where f(u, v) = u + v", "takes 2 arguments"),
        (f"G.f. (with offset 1): {FORMULA}", "--offset"),
        (f"G.f.: {FORMULA} - Zeta(3)", "'Zeta'"),
        (f"Expansion of {FORMULA} in powers of x^2", "'in'"),
        (f"{RECURRENCE}. - _A. One_, Jan 01 2020, except when n is 5", "'except'"),
        (f"{RECURRENCE} + 3[n>1]", "a range"),
        ("G.f.: G, where H = 1 + x*H + x^2*H^2 and G = x*H", "not the unknown"),
        ("G.f.: 1 + p, where p = x*q and q = 1 + p", "defined by itself"),
        ("G = 1 + z*G(z + z^2)", "argument or a factor"),
        ("1/(1 - x).x", "not the unknown"),
        ("1/(x - x)", "divides by zero"),
        (f"1/(A - {FORMULA}) = 1", "divides by zero"),
        ("a(n) = a(n-1)/(n - n)", "divides by zero"),
        ("A*x = x*A", "says nothing"),
        ("a(n) = a(n)", "says nothing"),
    ],
)
def test_an_error_names_its_place_or_cause(text, words):
    with pytest.raises(InputError, match=words):
        prove(MOTZKIN, COUNT, text)


@pytest.mark.parametrize(
    "text",
    [
        "9^9^9^9",
        "x^999999999",
        "((9^999)^999)^999",
        "((1+x)^999)^999",
        "+".join(["(1+x)^9999"] * 99),
        "x^(1/999)",
        "9" * (limits.CLAIM_DIGITS + 2),
        "(" * 5_000 + "x" + ")" * 5_000,
        "x^" * 5_000 + "x",
        "√" * 5_000 + "x",
        "x+" * limits.CLAIM_TEXT + "x",
        "G.f.: x*g, where g = 1 + x*g^99",
        "a(n) = a(n-999999999)",
        "a(n) = n^5000*a(n-1)",
        "a(n) = a(n-1) for n > 99999999999",
        "c(" * 30 + "x" + ")" * 30 + " where c(x) = " + "1 + 2*(" * 9 + "x" + ")" * 9,
        "c(" * 30 + "x" + ")" * 30 + " where c(x) = x + x + x",
    ],
    ids=lambda text: text[:20],
)
def test_limits(text):
    with pytest.raises(LimitError, match="limit"):
        prove(MOTZKIN, COUNT, text)


PIECES = [
    *"xxzAAan0129+-*/^=()[],.;:_< ",
    *("a(n)", "a(n-1)", "A(x)", "sqrt(", "(1-4x)", "^(1/2)", "^-1", "a(0)=1", "n>=2", "c(x)", "I"),
    *(" G.f.: ", " for ", " where q=", "q", " Catalan ", " satisfies ", " - _A. One_"),
    *(
        " where g=1+x*g^2",
        "g",
        "g(0)=1",
        "f(x,A)",
        " where f(u,v)=",
        "u",
        " A000108",
        " thereafter ",
        "{",
        "}",
    ),
]


@given(st.text(max_size=30) | st.lists(st.sampled_from(PIECES), max_size=12).map("".join))
def test_any_text_gives_a_claim_or_an_error(text):
    with contextlib.suppress(GdwError):
        assert statements.read(text).equalities


@given(st.sampled_from([text for texts in SPELLINGS.values() for text in texts]), st.data())
def test_any_slip_in_a_claim_gives_a_claim_or_an_error(text, data):
    at = data.draw(st.integers(0, len(text)))
    slipped = (
        text[:at] + data.draw(st.sampled_from(["", *PIECES])) + text[at + data.draw(st.integers(0, 3)) :]
    )
    with contextlib.suppress(GdwError):
        assert statements.read(slipped).equalities
