"""Life at a Sage prompt and in Jupyter, and the examples in the manual."""

import pickle
import re
import subprocess
import sys

import pytest
import sympy
from manual import examples
from oracle import ROOT

from gdw_sage import Walks, to_sympy

SESSION = """
from gdw_sage import Walks
W = Walks([-2..2])
R.<t, X> = QQ[]
assert Walks([-1, 1]).equation() == t^2*X^2 - X + 1
assert W.equation("area").degree(X) == 4 and W.eliminant().degree(X) == 5
assert W.terms(5, "area") == [0, 0, 3, 18, 113] and W.term(2^2) == 32
assert len(str(W.term(10^4))) > 4300
assert Walks([-1, 1]).moments(6).variance == 104/25
assert Walks({-1: 1/3, 1: 0.5}).terms(3) == [1, 0, 1/6]
assert W.sample(10, seed=1) == W.sample(10, seed=1)
assert abs(Walks([-1, 1]).asymptotics(digits=10).constant - 1.5957691216) < 10^-9
assert 1/2 + Walks([-1, 1]).asymptotics().growth - 1 == 1.5 and Walks("dyck").value(1/2) > 3/2
assert Walks({"U": (1, 1), "D": -1}, occurs={"UD": 2}, mark={"U": 1/2}).term(3, by_period=True) == 3/8
assert Walks([(1, 0), (0, 1)], slope=2/3).terms(3, by_period=True) == [1, 2, 23]
assert list(Walks("motzkin", family="meander").triangle(2, "trapezoids")[1]) == [0, 1/2]
assert W.equation(timeout=60.0) == W.equation(max_degree=2^10)
S.<a, b> = QQ[]
assert Walks({-1: a, 1: b}).terms(5)[4] == 2*a^2*b^2
assert loads(dumps(W)) == W and "a(n+1)" in latex(W.recurrence())
print("all is well")
"""


def test_under_the_preparser_with_sage_loaded_first():
    pytest.importorskip("sage.repl.preparse")
    start = "from sage.all__sagemath_singular import *; from sage.repl.preparse import preparse_file; "
    command = [sys.executable, "-c", start + "exec(preparse_file(open(0).read()))"]
    run = subprocess.run(command, input=SESSION, capture_output=True, text=True)
    assert run.stdout == "all is well\n", run.stderr


@pytest.mark.parametrize(
    "name", ["system", "recurrence", "differential_equation", "asymptotics", "theorem", "moments", None]
)
def test_results_print_typeset_and_pickle(sage, name):
    walks = Walks("-2:1/2,0,1", family="strict")
    result = walks.moments(6) if name == "moments" else getattr(walks, name)() if name else walks
    assert pickle.loads(pickle.dumps(result)) == result
    assert "object at" not in repr(result)
    assert str(sage.latex(result)) == result._latex_()
    assert "$" in (result._repr_markdown_() if name == "theorem" else result._repr_latex_())


def test_reprs_are_short():
    assert (
        repr(Walks("-1:1/3,1", family="meander", start=2)) == "Walks('-1:1/3,1', family='meander', start=2)"
    )
    assert len(repr(Walks("-3..3").recurrence())) < 100


def test_conversion_to_sympy():
    (n, t, X), a, walks = sympy.symbols("n t X"), sympy.Function("a"), Walks([-1, 1])
    assert to_sympy(walks.equation()) == t**2 * X**2 - X + 1
    assert to_sympy(walks.recurrence()) == (n + 4) * a(n + 2) + (-4 * n - 4) * a(n)
    assert to_sympy(walks.asymptotics()).subs(n, 4) == pytest.approx(2 * (8 / sympy.pi.evalf()) ** 0.5)
    assert to_sympy(walks.moments(6).variance) == sympy.Rational(104, 25)
    assert to_sympy(Walks([-2, 1]).asymptotics().growth) ** 3 == sympy.Rational(27, 4)
    solved = to_sympy(walks.differential_equation()).subs(sympy.Function("X")(t), walks.closed_form())
    assert sympy.simplify(solved.doit()) == 0


def test_the_tour_runs(tmp_path):
    nbclient, nbformat = pytest.importorskip("nbclient"), pytest.importorskip("nbformat")
    notebook = nbformat.read(ROOT / "docs/tour.ipynb", as_version=4)
    nbclient.execute(notebook, cwd=tmp_path, timeout=300)
    shown = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert any("image/png" in output.get("data", {}) for output in shown)
    assert any("text/latex" in output.get("data", {}) for output in shown)


PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def console_examples():
    for page in PAGES:
        for words, output in examples(page):
            yield pytest.param(words, output, id=f"{page.name}: {' '.join(words)[:80]}")


@pytest.mark.parametrize(("words", "expected"), list(console_examples()))
def test_the_manuals_commands(gdw, monkeypatch, words, expected):
    monkeypatch.chdir(ROOT)
    run = gdw(*words)
    pattern = ".*".join(map(re.escape, expected.split("...")))
    assert re.fullmatch(pattern, (run.out + run.err).strip(), re.DOTALL), run


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_the_manuals_links_lead_somewhere():
    broken = []
    for page in PAGES:
        prose = re.sub(r"```.*?```|`[^`]*`", "", page.read_text(), flags=re.DOTALL)
        for name, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
            target = page.parent / name if name else page
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append(f"{page.name}: {name}#{anchor}")
    assert broken == []
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in PAGES[0].read_text()] == []
