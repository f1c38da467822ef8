"""Verdicts: near misses, multiples, roots, hints, and the statement, record section and OEIS text."""

import math
import pickle
import random
import shutil
import subprocess
from dataclasses import replace
from fractions import Fraction

import pytest
import sympy
import tomli
import tomli_w
from oracle import counted, random_problem, statistic
from test_claims_parser import EQUATION, FORMULA, MOTZKIN, RECURRENCE

from gdw_sage import questions
from gdw_sage.algebra.equations import DEFAULTS
from gdw_sage.analysis import recurrences
from gdw_sage.archive import claims as section
from gdw_sage.claims import prove, separation, statements
from gdw_sage.claims.sequence import Indexed
from gdw_sage.display import claims as statement
from gdw_sage.display import oeis
from gdw_sage.errors import CheckError, InputError, LimitError, UnsupportedError
from gdw_sage.model import limits
from gdw_sage.model.polynomial import Polynomial
from gdw_sage.model.problem import Problem
from gdw_sage.model.results import Equation, Recurrence
from gdw_sage.model.statistics import AREA, COUNT

M = counted([-1, 0, 1], 210)


def motzkin(claim, **indexing):
    return prove(MOTZKIN, COUNT, claim, **indexing)


def failure(verdict):
    assert not verdict.holds and not verdict and verdict.start is None
    return verdict.counterexample, *verdict.values


def test_a_far_term_in_a_formula_or_an_equation():
    far = sum(math.comb(700, 2 * k) * math.comb(2 * k, k) // (k + 1) for k in range(351))
    assert failure(motzkin(f"{FORMULA} + x^700")) == (700, far, far + 1)
    assert failure(motzkin(f"{EQUATION} + x^700")) == (700, far, far + 1)


def test_the_other_sign_of_the_root():
    assert failure(motzkin(FORMULA.replace("- sqrt", "+ sqrt"))) == (0, 1, -1)


def test_a_recurrence_that_holds_up_to_199():
    product = "*".join(f"(n-{k})" for k in range(2, 200))
    wrong = 202 * M[200] + sympy.factorial(198) * M[199]
    for stated in ("", " for n >= 2"):
        assert failure(motzkin(f"{RECURRENCE} + {product}*a(n-1){stated}")) == (200, 202 * M[200], wrong)


def test_a_recurrence_that_holds_through_a_long_gap():
    rare = Problem.read("-59,1", max_height=59)  # one walk at each multiple of 60
    assert failure(prove(rare, COUNT, "a(n) = 0 for n > 0")) == (60, 1, 0)
    assert prove(rare, COUNT, "a(n+60) = a(n)").start == 0


def test_a_range_that_starts_one_too_early():
    capped = Problem.read("-1,0,1", max_height=1)  # 1, 1, 2, 4, 8
    assert prove(capped, COUNT, "a(n) = 2*a(n-1)").start == 2
    assert prove(capped, COUNT, "a(n) = 2*a(n-1) for n > 1").holds
    for stated in ("for n >= 1", "for n > 0", "for all n"):
        assert failure(prove(capped, COUNT, f"a(n) = 2*a(n-1) {stated}")) == (1, 1, 2)
    assert failure(early := motzkin(f"{RECURRENCE} for n >= 0")) == (0, 2, 0)
    assert early.hint == "it holds for n >= 2"
    for text in ("a(0) = 1; thereafter a(n) = 2*a(n-1)", "a(n) = 1 for n < 1, a(n) = 2*a(n-1) otherwise"):
        assert failure(prove(capped, COUNT, text)) == (1, 1, 2)
    assert failure(prove(capped, COUNT, "a(0) = 1; thereafter a(n+1) = 2*a(n)")) == (0, 1, 2)
    assert prove(capped, COUNT, "a(0) = a(1) = 1; thereafter a(n+1) = 2*a(n)").holds


def test_late_exceptions_move_the_start():
    late = Problem.read("-1", "meander", start=80)  # 81 ones, then zeros
    assert prove(late, COUNT, "a(n) = a(n-1)").start == 82
    assert failure(prove(late, COUNT, "a(n) = a(n-1) for n > 0")) == (81, 0, 1)
    assert failure(prove(late, COUNT, "a(n) = 1")) == (81, 0, 1)


def test_a_division_by_zero_is_an_exception():
    claim = "a(n) = (n-70)*((2n+1)*a(n-1) + (3n-3)*a(n-2))/((n-70)*(n+2))"
    assert motzkin(claim).start == 71
    assert failure(motzkin(f"{claim} for n > 1")) == (70, M[70], "undefined")


def test_initial_values_are_part_of_the_claim():
    assert failure(motzkin(f"{RECURRENCE}, with a(0) = 1, a(1) = 2")) == (1, 1, 2)
    assert failure(motzkin(f"{RECURRENCE} for n > 2, a(n) = 1 for n <= 2")) == (2, 2, 1)
    assert failure(motzkin(f"{EQUATION}, with A(0) = 0")) == (0, 1, 0)


def test_right_sides():
    ups = Problem.read("0,1", "meander")  # 2^n walks, in which step k is up half the time
    assert prove(ups, AREA, "a(n) = n*(n+1)*2^(n-2)").start == 0
    assert prove(ups, AREA, "a(n) = 2*a(n-1) + n*2^(n-1)").start == 1
    stairs = Problem.read("1", "meander")  # the triangular numbers
    assert prove(stairs, AREA, "a(n) = a(n-1) + n").start == 1
    assert prove(stairs, AREA, "a(n) = n(n+1)/2").start == 0
    n, left, right = failure(prove(stairs, AREA, "a(n) = a(n-1) + n + 1"))
    assert (left, right) == (n * (n + 1) // 2, n * (n + 1) // 2 + 1)
    assert prove(Problem.read("-1,1", max_height=1), COUNT, "a(n) = (1 + (-1)^n)/2").start == 0
    assert not motzkin(f"{RECURRENCE} + 1").holds


def test_left_multiples_hold_and_their_neighbours_fail():
    source, (n, a) = random.Random(14), (sympy.Symbol("n"), sympy.Function("a"))
    true = (n + 2) * a(n) - (2 * n + 1) * a(n - 1) - 3 * (n - 1) * a(n - 2)
    for _ in range(6):
        shifts = source.sample(range(-4, 5), 3)
        multiple = sum((source.randint(1, 9) * n**2 + k) * true.subs(n, n + k) for k in shifts)
        assert motzkin(multiple).start == 2 - min(shifts)
        at, left, right = failure(motzkin(multiple + a(n + 1)))
        assert (left, right) == (M[at + 1], 0)


def test_a_claim_of_lower_order_than_ours(monkeypatch):
    # (S - 2) times the recurrence of A001006; the powers of 2 satisfy S - 2 but are not these terms.
    texts = ("6*n + 6", "n + 4", "-4*n - 15", "n + 5")
    longer = Recurrence(tuple(Polynomial.parse(text, "n") for text in texts), 0, (1, 1, 2))
    assert sum(c.dense()(7) * M[7 + i] for i, c in enumerate(longer.coefficients)) == 0
    monkeypatch.setattr(Indexed, "recurrence", lambda _: longer)
    assert motzkin(RECURRENCE).start == 2


def test_multiples_of_an_equation_hold():
    true = "(x^2*A^2 + (x-1)*A + 1)"
    for claim in (f"{true}^3*(A - 5x^9) = 0", f"{true}/(A + x) = 0", f"x^900*{true}*sqrt(2) = 0"):
        assert motzkin(claim).holds
    assert failure(motzkin(f"{true} + (A - 1)^50 = 0")) == (50, 1, 0)


@pytest.mark.parametrize(
    "root",
    [
        "sqrt(2-4x-6x^2)/sqrt(2)",
        "sqrt(6-18x)*sqrt(2+2x)/sqrt(12)",
        "-sqrt(3x-1)*sqrt(-1-x)",
        "-I*sqrt(3x^2+2x-1)",
        "sqrt(x+x^2)*sqrt(1/x-3)",
        "(1-2x-3x^2)^(1/3)*(1-2x-3x^2)^(1/6)",
        "(1-2x-3x^2)^(3/2)/((1+x)(1-3x))",
        "sqrt((3+2*sqrt(2))(1-2x-3x^2))/(1+sqrt(2))",
        "(sqrt(1+x) + sqrt(1-3x))^2/2 - 1 + x + sqrt(sqrt(x^2) - x)",
    ],
)
def test_roots_are_principal(root):
    assert motzkin(f"G.f.: (1 - x - ({root}))/(2x^2)").holds
    assert not motzkin(f"G.f.: (1 - x + ({root}))/(2x^2)").holds


def test_cardano():
    """Ternary trees: A = 1 + x A^3, here with x for the cube of the length."""
    root = "(sqrt(1 - 27x^3/4) + I*sqrt(27x^3/4))^(1/3)"
    assert prove(Problem.read("-1,2"), COUNT, f"G.f.: ({root} - 1/{root})/(I*sqrt(3x^3))").holds


def test_a_series_that_its_equation_defines():
    """The walks of -1, 2 from height 1 to 0 are x T(x^3)^2, with T the ternary trees."""
    walks, where = Problem.read("-1,2", start=1), ", where T(x) = 1 + x*T(x)^3"
    assert prove(walks, COUNT, "G.f.: x*T(x^3)^2" + where).basis == "separation"
    assert failure(prove(walks, COUNT, "G.f.: x*T(x^3)^3" + where)) == (4, 2, 3)
    far = math.comb(3 * 66 + 1, 66) // 67
    assert failure(prove(walks, COUNT, "G.f.: x*T(x^3)^2 + x^199" + where)) == (199, far, far + 1)
    # Its other solution, and a difference that shows only far out.
    assert not motzkin("G.f.: C(x^2/(1-x)^2)*(1-x)/x^2, where C(x) = x + C(x)^2 and C(0) = 1").holds
    assert failure(motzkin("G.f.: 1 + x*g + x^2*g^2, where g = 1 + x*g + x^2*g^2 + x^99")) == (
        100,
        M[100],
        M[100] + 1,
    )


def test_failures_off_the_integers():
    assert failure(motzkin(f"{FORMULA} + x^(101/2)")) == (Fraction(101, 2), 0, 1)
    assert failure(motzkin(f"{FORMULA} + 1/x")) == (-1, 0, 1)
    n, left, right = failure(motzkin(f"{FORMULA} + sqrt(2)*x^3"))
    assert (n, left) == (3, 4) and right.startswith("about 5.41421356237")


def test_the_order_of_separation_is_attained():
    """1 - sqrt(1 - x) starts at x, and C = 1 + x C^2 has 1/C - 1 starting at x."""
    catalan = Equation(tuple(Polynomial.parse(text, "t") for text in ("1", "-1", "t")))
    for text in ("(1 - sqrt(1-x))^40 = 0*A^0", "(x*A)^40 = 0"):
        left = statements.read(text).equalities[0].left
        assert separation.greatest_order(left, catalan, 0) >= 40
    assert (
        separation.greatest_order(statements.read("(1 - sqrt(1-x))^40").equalities[0].right, catalan, 0) == 40
    )
    assert failure(motzkin(f"{FORMULA} + (2 - 2*sqrt(1-x))^90")) == (90, M[90], M[90] + 1)


def test_offsets_and_their_hints():
    shifted = "(n+1)*a(n) = (2*n-1)*a(n-1) + 3*(n-2)*a(n-2)"
    for claim, offset in ((shifted, 1), (f"x*{FORMULA}", 1), ("x^2*A = 1 + x^3*A + x^6*A^2", -2)):
        assert motzkin(claim).hint == f"it holds with --offset {offset}"
        assert motzkin(claim, offset=offset).holds
    assert motzkin(shifted, offset=1).start == 3
    assert motzkin(FORMULA, offset=3).hint == "it holds with --offset 0"
    assert motzkin(f"x*{FORMULA} + x^100").hint is None  # a hint is proved too
    assert "a/(bc)" in motzkin("(1 - x - sqrt(1-2x-3x^2))/2x^2").hint


def test_a_false_claim_is_refuted_where_no_proof_is_within_the_limits():
    wide = Problem.read("-5,-2,1,5")
    with pytest.raises(LimitError):
        recurrences.recurrence(wide)
    assert not prove(wide, COUNT, RECURRENCE).holds
    wider = Problem.read("-30..30")
    assert failure(prove(wider, COUNT, FORMULA)) == (2, 31, 2)
    assert failure(prove(wider, COUNT, f"{RECURRENCE} for n > 1")) == (2, 124, 8)
    with pytest.raises(LimitError, match=r"it fails at n = [0-9]+, but"):
        prove(wider, COUNT, RECURRENCE)


def test_symbols_are_refused():
    with pytest.raises(UnsupportedError, match="claim"):
        prove(Problem.read("-1,0:b,1"), COUNT, FORMULA)


CLAIMS = (RECURRENCE, f"{RECURRENCE} + 1", EQUATION, FORMULA, f"x*{FORMULA}", f"{FORMULA} + sqrt(-2x^7)")


@pytest.mark.parametrize("claim", CLAIMS)
def test_the_section_reads_back_and_is_decided_again(claim):
    verdict = motzkin(claim)
    assert pickle.loads(pickle.dumps(verdict)) == verdict
    data = tomli.loads(tomli_w.dumps(section.encode(verdict)))
    assert section.decode(data) == verdict
    assert "again" in section.audit(MOTZKIN, COUNT, verdict)
    for forged in ({"holds": not verdict.holds}, {"start": 1}, {"values": (5, 6)}, {"offset": 7}):
        with pytest.raises(CheckError):
            section.audit(MOTZKIN, COUNT, replace(verdict, **forged))
    for damage in ({"holds": not verdict.holds}, {"offset": "1"}, {"more": 1}, {"hint": r"\input{x}"}):
        with pytest.raises(InputError):
            section.decode(data | damage)


def test_the_statement():
    def stated(claim):
        return " ".join(statement.text(motzkin(claim), "Let a(n) count Motzkin paths.").split())

    assert f"Motzkin paths. The recurrence {RECURRENCE} holds for all n >= 2. Proof." in stated(RECURRENCE)
    assert "is 1 for the walks and 0 in the formula" in stated(f"x*{FORMULA}")
    assert stated(f"x*{FORMULA}").endswith("It holds with --offset 1.")


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_latex_compiles_and_keeps_the_claim_as_text(tmp_path):
    verdicts = [motzkin(claim) for claim in (*CLAIMS, RECURRENCE + r" - _Ré \stop{%#&_, Jan 01 2020")]
    body = "\n\n".join(f"{statement.latex(v, 'Let a(n) count.')}\n\n${v._latex_()}$" for v in verdicts)
    assert r"\stop" not in body
    (tmp_path / "a.tex").write_text(rf"\documentclass{{article}}\begin{{document}}{body}\end{{document}}")
    subprocess.run(["pdflatex", "-halt-on-error", "a.tex"], cwd=tmp_path, check=True, capture_output=True)


def formulas(problem, measure):
    data, *lines = oeis.text(questions.everything(problem, measure, DEFAULTS, None, 10)[0]).splitlines()
    return data, [line for line in lines if " ~ " not in line], [line for line in lines if " ~ " in line]


def test_the_oeis_text():
    data, lines, (asymptotic,) = formulas(MOTZKIN, COUNT)
    assert data.startswith("1, 1, 2, 4, 9, 21, 51, 127")
    assert lines[2].endswith("(n + 2)*a(n) - (2*n + 1)*a(n-1) - 3*(n - 1)*a(n-2) = 0 for n >= 2.")
    assert asymptotic.endswith(" * 3^n / n^(3/2).")


@pytest.mark.parametrize("seed", range(12))
def test_the_oeis_text_holds_when_fed_back(seed):
    weights, power, options = random_problem(random.Random(seed))
    problem = Problem.read(weights, **options)
    measure = problem.statistic(statistic(min(power, 1)))
    record = questions.compute(problem, measure, ["terms", "equation", "recurrence"])
    lines = oeis.text(record).splitlines()[1:]
    assert len(lines) >= 2 and all(prove(problem, measure, line).holds for line in lines)


def test_a_formula_too_long_to_read_back_is_left_out(monkeypatch):
    monkeypatch.setattr(limits, "CLAIM_TEXT", 70)
    record, warnings = questions.compute(MOTZKIN, COUNT, ["equation", "recurrence"]), []
    assert [line[:4] for line in oeis.text(record, warnings.append).splitlines()] == ["G.f."] * 2
    assert len(warnings) == 1 and "the recurrence has" in warnings[0]


def test_long_lines_of_a_b_file():
    assert oeis.b_file_warning("0 1\n1 " + "7" * 998) is None
    assert "a(1)" in oeis.b_file_warning("0 1\n1 " + "7" * 999 + "\n2 " + "7" * 2000)
