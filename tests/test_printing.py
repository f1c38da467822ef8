"""Whatever computes can be shown: with large weights, with any names, as decimals and in LaTeX."""

import json
import math
import pickle
import random
import re
import shutil
import subprocess
from decimal import Context, Decimal
from fractions import Fraction

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from gdw_sage import InputError, Walks, load, maple, to_sympy, verify
from gdw_sage.archive import encoding
from gdw_sage.cli.main import gdw as group
from gdw_sage.display import answers, atlas
from gdw_sage.model.factored import factored_text
from gdw_sage.model.numbers import decimal_text
from gdw_sage.model.polynomial import Polynomial
from gdw_sage.model.results import Moments

T, X = sympy.symbols("t X")


def heavy_walks(seed):
    chance = random.Random(seed)

    def weight():
        top, bottom = (chance.randrange(1, 10 ** chance.choice([2, 10, 30])) for _ in range(2))
        return chance.choice([top, -top, Fraction(top, bottom), f"0.{top}"])

    steps = [[-1, 1], [-1, 0, 1], [-2, 1], [-1, 2], [-2, -1, 1, 2]][seed % 5]
    options = [{}, {"max_height": 6}, {"family": "bridge"}, {"family": "strict"}][seed % 4]
    weights = {step: weight() for step in steps}
    if len(steps) == 4:  # symmetric steps give an eliminant with several factors
        weights |= {-1: weights[1], -2: weights[2]}
    return Walks(weights, **options)


@pytest.mark.parametrize("seed", range(20))
def test_large_weights_print_pickle_convert_and_read_back(tmp_path, seed):
    walks = heavy_walks(seed)
    theorem = walks.theorem()
    record = theorem.record
    for text in (repr(theorem), theorem._repr_markdown_(), answers.text(record), answers.latex(record)):
        assert "degree" in text
    assert pickle.loads(pickle.dumps(theorem)) == theorem
    printed = sympy.sympify(str(record.equation).removesuffix(" = 0"))
    assert sympy.expand(printed) == to_sympy(record.equation) == to_sympy(walks.equation())
    for relation in filter(None, (record.equation, record.recurrence)):
        assert all(" = " in text for text in atlas.copies(relation).values())
        assert to_sympy(relation).free_symbols <= {T, X, sympy.Symbol("n")}
    for form in ("toml", "json"):
        path = tmp_path / f"saved.{form}"
        path.write_text(encoding.dumps(encoding.table(record), form))
        saved = load(path)
        assert (saved.walks, saved.equation, saved.recurrence) == (walks, walks.equation(), record.recurrence)


@pytest.mark.parametrize("command", ["-1:0.49,1:0.51 --max-height 20", "-3:1000,-1,1,3:1000 --family bridge"])
def test_weights_that_overflow_a_c_int(gdw, command):
    run = gdw("equation", *command.split())
    assert (run.status, " = 0\n" in run.out) == (0, True), run.err


def test_a_long_coefficient_is_left_unfactored():
    long = Polynomial.univariate("t", [0, 0, *[-6 * 10**30] * 5000])
    assert factored_text([long], ["X"]).startswith(f"-{6 * 10**30}*t^2*(t^4999 + t^4998 + ")


def test_numbers_of_more_than_4300_digits():
    big = 10**5000
    skewness = Moments(1, 1, 0, Fraction(2 * big + 1, big), Fraction(3, 1), 3).skewness
    assert len(repr(skewness)) > 20_000 < len(sympy.latex(skewness))
    assert float(skewness) == pytest.approx(3 / 2**1.5) == float(pickle.loads(pickle.dumps(skewness)))
    assert to_sympy(skewness) is skewness
    assert "1.59576912160573" in str(to_sympy(Walks([-1, 1]).asymptotics(digits=5000)).evalf(15))
    assert repr(to_sympy(Fraction(1, big))) == "1/1" + "0" * 5000


def test_q_is_a_weight_unless_the_answer_has_its_own(gdw):
    p, q = sympy.symbols("p q")
    assert to_sympy(Walks("-1:q,1:p").equation()) == p * q * T**2 * X**2 - X + 1
    assert "1 - X + p*q*t^2*X^2 = 0" in gdw("equation", "-1:q,1:p").out
    assert gdw("terms", "-1:q,1:p", "--at", 4, "--statistic", "area").out == "6*p^2*q^2\n"
    assert gdw("system", "-1:q,1:p").status == 0
    assert gdw("system", "-1:q,1:p", "--q").refused(2, "q in the weights")
    assert q in maple.qMakeSysT("f", "g", "t", "y", "-1:q,1").equations[1].free_symbols
    for clash in (
        lambda: maple.qMakeSysT("f", "g", "t", "q", "-1:q,1"),
        lambda: maple.EqGFt("-1:y,1", "y", "t"),
    ):
        with pytest.raises(InputError, match="both a variable and a weight"):
            clash()


def test_greek_letters_and_percentages(gdw, tmp_path):
    birth, death = sympy.symbols("λ μ")
    walks = Walks("-1:μ,1:λ")
    assert walks == Walks({-1: "\N{MICRO SIGN}", 1: birth})
    for method in ("groebner", "newton", "paper"):
        assert to_sympy(walks.equation(method=method)) == birth * death * T**2 * X**2 - X + 1
    assert gdw("terms", "-1:μ,1:λ", "--at", 4, "--statistic", "area").out == "6*λ^2*μ^2\n"
    for steps in ("-1:μ,1:λ", "-1:mu,1:lambda"):
        assert r"1 - X + \lambda \mu t^{2} X^{2} = 0" in gdw("equation", steps, "--format", "latex").out
    assert atlas.typeset("mu*λ") == "μ\u2009<i>λ</i>"
    path = tmp_path / "saved.json"
    path.write_text(gdw("theorem", "-2:μ,0:q,1:1-λ", "--max-height", 3, "--format", "json").out)
    assert verify(path)[0].ok
    assert Walks("-1:40%,0:1 - 2.5%,1:60%") == Walks("-1:2/5,0:39/40,1:3/5")


@pytest.mark.parametrize(
    ("weight", "advice"),
    [
        ("p?", "the character '?'"),
        ("é", "the character 'é'"),
        ("2*(1-p)", "without parentheses"),
        ("sqrt(2)", "no function"),
        ("2p", "write * between"),
        ("p^-1", "whole exponent"),
        ("p%", "only a number"),
        ("1+", "between two"),
    ],
)
def test_the_advice_fits_the_weight(weight, advice):
    with pytest.raises(InputError, match=re.escape(advice)):
        Walks({-1: weight, 1: 1})


@given(st.fractions(), st.integers(-40, 40), st.integers(1, 12))
def test_decimals_are_rounded_to_nearest(value, shift, digits):
    value *= Fraction(10) ** shift
    expected = Context(prec=digits).divide(value.numerator, value.denominator)
    assert Decimal(decimal_text(value, digits)) == expected
    assert Decimal(decimal_text(value * abs(value), digits, root=True)) == expected


def test_the_option_decimal(gdw):
    assert gdw("terms", "--decimal", "-1:1/3,1:1/2", "-n", 3).out == "1, 0, 0.166666666666667\n"
    assert gdw("terms", "-1:1/2,1:1/2", "-n", 5, "--decimal", 2).out == "1, 0, 0.25, 0, 0.12\n"
    far = f"{Decimal(math.comb(20_000, 10_000) // 10_001):.4e}\n"
    assert gdw("terms", "-1,1", "--at", 20_000, "--decimal=5").out == far
    # The areas are 3, 5, 5, 7 and 9.
    rows = gdw("moments", "-1,1", "--length", 6, "--decimal", 4).out.splitlines()[1:]
    assert rows == ["count: 5", "mean: 5.8", "variance: 4.16", "skewness: 0.2715", "kurtosis: 1.956"]
    assert "skewness: undefined" in gdw("moments", "-1,1", "--length", 2, "--decimal").out
    assert gdw("terms", "-1:a,1", "--decimal").refused(2, "symbolic", "--decimal")
    assert gdw("terms", "-1,1", "--decimal", "--format", "json").refused(2, "--decimal", "json")
    assert gdw("terms", "-1,1", "--decimal", 0).refused(2, "at least 1")


def test_a_long_moment_has_a_decimal_beside_it(gdw):
    words = ("moments", "-2..2", "--length", 100)
    saved = json.loads(gdw(*words, "--format", "json").out)["moments"]
    rows = re.findall(r"(\w+): (\S+) ~= (\S+)", gdw(*words).out)
    assert {name: text for name, text, _ in rows} == saved
    for _, text, decimal in rows:
        assert float(decimal) == pytest.approx(float(sympy.sympify(text, evaluate=False)), rel=1e-9)


NAMES = "-1:abold+λ_1,0:Alpha*xhat+Δp,1:p_1+mu2+ο"
FRAGMENTS = [
    f"equation {NAMES}",
    "equation -2..2 --eliminant",
    "system -2..2",
    f"system {NAMES} --q",
    "system -2:1/3,1:1/2-p --q",
    "system -1:tprime,1 --statistic area2",
    "theorem -1:abold,1:varphi",
    "terms -1:q,1:p -n 6",
    "terms -1:1/300,1 --decimal 4",
    "recurrence -2,1",
    "differential-equation -2,1",
    "asymptotics -2,1",
    "moments -1,1 --length 2",
    "moments -2..2 --length 40 --decimal",
    "distribution -1,1 --length 6",
    "sample -1,1 --length 6",
    "sample schroeder --length 6 --walks 2",
    "sample (1,1),(2,-1) --length 6",
    "triangle dyck --statistic peaks -n 12",
    "triangle -1:1/3,0,1 --family free --statistic end -n 4 --decimal 3",
    f"triangle {NAMES} --statistic height -n 4",
    "distribution motzkin --family meander --statistic trapezoids --length 3",
    "moments motzkin --statistic matches:UH{1,2}D$ --length 8",
    "value -1:1/3,1:1/2",
    "value -1,1",
    "system schroeder --q",
    "theorem E=(1,0):abold,N=(0,1) --slope 1/2 --by-period",
    "theorem motzkin --avoid ^[^U]{2}|<U>$ --occurs @1..UH*D=even --mark U+@..2:y_1 -n 5",
    "theorem schroeder --statistic peaks --order 3",
    "prove motzkin A(x)=1+x*A(x)+x^2*A(x)^2",
    "prove -1,1 --by-period (n+1)*a(n)=(4*n−2)*a(n-1)",
]
REFUTED = "prove -1,1 (n+1)*a(n)=(4*n-2)*a(n-1)"


def test_every_commands_latex_compiles(gdw, tmp_path):
    runs = [gdw(*command.split(), "--format", "latex") for command in FRAGMENTS]
    assert [run.err for run in runs if run.status] == []
    runs.append(gdw(*REFUTED.split(), "--format", "latex"))
    assert "--by-period" in runs[-1].out.replace("{}", "")
    results = [Walks(NAMES), Walks("motzkin", avoid="^U{2}$"), Walks("-1,1").prove(REFUTED.split()[-1])]
    body = "\n\n".join([*(run.out for run in runs), *(f"${result._latex_()}$" for result in results)])
    assert r"\mbox" not in body  # KaTeX lacks it
    assert r"\mathit{abold}" in runs[3].out
    if not shutil.which("pdflatex"):
        pytest.skip("no pdflatex (texlive-latex-base), so the fragments are not compiled")
    (tmp_path / "all.tex").write_text(rf"\documentclass{{article}}\begin{{document}}{body}\end{{document}}")
    run = subprocess.run(
        ["pdflatex", "-halt-on-error", "all.tex"], cwd=tmp_path, capture_output=True, text=True
    )
    assert run.returncode == 0, run.stdout[-2000:]


def test_no_command_is_left_out_of_that():
    formats = {name: [p.help for p in c.params if p.name == "form"] for name, c in group.commands.items()}
    typeset = {name for name, helps in formats.items() if "latex" in "".join(helps)}
    assert typeset == {command.split()[0] for command in FRAGMENTS}


def test_a_mean_is_not_printed_as_the_sequence():
    """Dyck paths of semilength n have 3n/(n + 2) returns on average."""
    found = Walks("dyck").asymptotics("returns", order=2, digits=1, by_period=True)
    assert repr(found.mean) == "mean ~ 3.0 - 6.0 * n^(-1)"
    assert found.variance._latex_().startswith(r"\mathrm{variance} \sim")


def test_a_plot_shows_itself_without_pyplot():
    pytest.importorskip("matplotlib")
    figure = pickle.loads(pickle.dumps(Walks([-1, 1]).plot("walk", 10)))
    assert figure._repr_png_().startswith(b"\x89PNG")
