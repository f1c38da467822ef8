import contextlib
import os
import shlex
import shutil
import subprocess

import pytest
import sympy
from oracle import ROOT

from gdw_sage import report
from gdw_sage.archive.verify import examine
from gdw_sage.cli.main import main
from gdw_sage.display import theorem
from gdw_sage.display.atlas import typeset
from gdw_sage.runtime import parallel

SETS = ("m1_1", "m1_0_1", "m2_m1_0_1_2", "m3_m2_1_3")
HUGE = "sets/m3_m2_1_3.html"

WIDER = [
    "terms schroeder --by-period",
    "terms 'E=(1,0),N=(0,1),D=(1,1)' --slope 1 --family bridge",
    "terms 'E=(1,0),N=(0,1)' --slope 2/3",
    "terms 'E=(1,0),N=(0,1)' --slope 1",
    "terms '(1,2),(2,1),(1,-2),(2,-1)'",
    "terms motzkin --avoid UD",
    "terms motzkin --avoid UDU",
    "terms motzkin --avoid '<U{2}>|^[^U]$' --occurs 'UH*D=..2' --mark '@even H:y' --statistic 'matches:<D>'",
    "triangle dyck --statistic peaks --by-period -n 7",
    "moments dyck --statistic peaks --length 8",
    "moments dyck --statistic peaks --length 10",
    "distribution dyck --statistic peaks --length 10",
    "sample dyck --length 4 --walks 2",
    "terms dyck --at 20",
    "asymptotics -1,1 --order 2",
    "value -1,1 --t 1/4",
    "value -1,1 --t 1",
    "prove -1,0,1 'A(x) = 1 + x*A(x) + x^2*A(x)^2'",
    "prove -1,0,1 'a(n) = 2*a(n-1) for n >= 2'",
]


@pytest.fixture(scope="module")
def wider(tmp_path_factory):
    """Records of format 2, as the commands write them."""
    folder = tmp_path_factory.mktemp("wider")
    for number, command in enumerate(WIDER):
        with (folder / f"saved {number}.toml").open("w") as file, contextlib.redirect_stdout(file):
            main([*shlex.split(command), "--format", "toml"])
    return folder


@pytest.fixture(scope="module")
def archive(tmp_path_factory):
    folder = tmp_path_factory.mktemp("archive")
    shutil.copytree(ROOT / "tests/data/format1", folder, dirs_exist_ok=True)
    for name in SETS:
        shutil.copytree(ROOT / "results" / name, folder / name, dirs_exist_ok=True)
    return folder


@pytest.fixture(scope="module")
def browser():
    api = pytest.importorskip("playwright.sync_api")
    program = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if program is None:
        pytest.skip("no Chromium on the PATH, so the atlas is not tried in a browser")
    with api.sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


@pytest.fixture(scope="module")
def atlas(archive, wider, tmp_path_factory):
    folder = tmp_path_factory.mktemp("atlas")
    assert report(archive, folder) == [] == report(wider, folder / "wider")
    return folder


@pytest.fixture
def visit(browser, atlas):
    context = browser.new_context(offline=True, permissions=["clipboard-read", "clipboard-write"])
    page, problems = context.new_page(), []
    page.on("pageerror", lambda error: problems.append(error))
    page.on("requestfailed", lambda request: problems.append(request.url))

    def go(name, width=1200):
        page.set_viewport_size({"width": width, "height": 800})
        page.goto((atlas / name).as_uri())
        return page

    yield go
    context.close()
    assert problems == []


def column(page, number):
    return page.locator(f"tbody tr:visible td:nth-child({number})").all_inner_texts()


def test_filters_and_sorting(visit):
    page = visit("index.html")
    page.click("#degree button")
    degrees = [int(text) for text in column(page, 4)]
    assert degrees == sorted(degrees)
    page.click("#degree button")
    assert column(page, 4)[0] == "20"
    page.fill("#steps", "\u22122..2")
    assert set(column(page, 1)) == {"{-2,-1,0,1,2}"}
    page.select_option("#statistic", "area2")
    assert column(page, 3) == ["area2"]
    page = visit("index.html")
    page.fill("#terms", "6, 29, 130")
    assert (column(page, 1), column(page, 3)) == (["{-1,1}"], ["area"])
    page.click("tbody tr:visible a")
    assert page.url.endswith("sets/m1_1.html#area")


SEARCHES = [
    ("steps", "Schroeder", "{D=(1,-1),H=(2,0),U=(1,1)}", "Schröder paths: excursions"),
    ("steps", "U=(1,1), D=(1,-1), H=(2,0)", "H=(2,0)", "Schröder"),
    ("steps", "delannoy", "the axis y = x", "Delannoy paths: bridges"),
    ("steps", "knight", "(2,-1)", "knight's paths"),
    ("steps", "motzkin UDU", "H=0", "avoiding UDU"),
    ("pattern", "UD", "H=0", "avoiding UD"),
    ("pattern", "@even H", "H=0", "avoiding <U{2}>|^[^U]$"),
    ("pattern", "<U", "H=0", "at most 2 matches of UH*D"),
    ("terms", "2, 23, 377", "y = (2/3)*x", "Duchon"),
    ("terms", "1, 10, 20, 10, 1", "{D=-1,U=1}", "Dyck"),
]


def test_records_are_found_by_name_pattern_and_terms(visit):
    page = visit("wider/index.html")
    for field, typed, steps, walks in SEARCHES:
        page.fill(f"#{field}", typed)
        (found,) = zip(column(page, 1), column(page, 2))
        assert steps in found[0] and walks in found[1], typed
        page.fill(f"#{field}", "")
    page.fill("#pattern", "UDU")
    page.click("tbody tr:visible a")
    assert page.inner_text("section:target h2") == "Number of excursions, avoiding UDU"
    assert page.locator("section:target polyline.walk").count() == 1


def test_every_section_is_in_the_book(wider, tmp_path):
    assert report(wider, tmp_path / "book.txt") == []
    text = " ".join((tmp_path / "book.txt").read_text().split())
    expected = [
        "n = 4; k = 1, 2, ..., 4: 1, 6, 6, 1",
        "At length 8, the count and the moments of S are count = 14 mean = 5/2",
        "At length 10, the count and the moments of S are count = 42 mean = 3",
        "q^5 + 10*q^4 + 20*q^3 + 10*q^2 + q",
        "At length 20, the term is 16796",
        "One of the walks of length 4 is U,",
        "- 3.5904805236",
        "t = 1/4 the value 1.0717967697",  # 8 - 4 sqrt(3)
        "diverges at t = 1",
        "x^2*A(x)^2 holds.",
        "fails: at n = 4 its left side is 9 and its right side 8",
    ]
    assert [words for words in expected if words not in text] == []


def test_patterns_are_escaped_in_pages(atlas):
    pages = "".join(path.read_text() for path in (atlas / "wider").rglob("*.html"))
    assert "<code>&lt;U{2}&gt;|^[^U]$</code>" in pages
    assert "<U" not in pages and "<D" not in pages


def copied(page, section, name):
    page.locator(f"{section} button[data-name={name}]").first.click()
    page.wait_for_selector(f"{section} button[data-name={name}]:has-text('Copied')")
    return page.evaluate("navigator.clipboard.readText()")


def test_copy_buttons(visit):
    page = visit("sets/m1_1.html")
    assert page.locator("svg polyline.walk").count() == 1
    assert copied(page, "#count", "Sage") == "R.<t, X> = QQ[]\nequation = 1 - X + t^2*X^2"
    assert copied(page, "#count", "Maple") == "equation := 1 - X + t^2*X^2 = 0;"
    assert copied(page, "#count", "LaTeX") == "1 - X + t^{2} X^{2} = 0"


def test_huge_equations_fold_away(visit, atlas):
    assert (atlas / HUGE).stat().st_size < 30_000
    page = visit(HUGE)
    page.click("#area summary")
    page.wait_for_selector("#area details sup")
    first = len(page.inner_text("#area details .math"))
    page.click("#area .more")
    page.wait_for_selector("#area .more:has-text('2 of')")
    assert first < len(page.inner_text("#area details .math")) < 25_000
    assert copied(page, "#area", "Maple").endswith("*X^20 = 0;")


@pytest.mark.parametrize("name", ["index.html", HUGE, "sets/m2_m1_0_1_2.html", "wider/index.html"])
def test_pages_fit_a_phone(visit, name):
    assert visit(name, width=360).evaluate("document.documentElement.scrollWidth") <= 360


def test_text_is_escaped(gdw, tmp_path):
    assert "<script" not in typeset('x^2<script>alert("1")</script>')
    record = (ROOT / "results/m1_1/count.toml").read_text()
    (tmp_path / "<b>good.toml").write_text(record)
    (tmp_path / "evil.toml").write_text(record.replace('"42"', '"<script>alert(1)</script>"'))
    run = gdw("report", tmp_path, "--out", tmp_path / "site")
    assert (run.status, "evil.toml" in run.err) == (1, True)
    pages = "".join(path.read_text() for path in (tmp_path / "site").rglob("*.html"))
    assert "{-1,1}" in pages
    assert "alert" not in pages
    assert "<b>" not in pages


@pytest.mark.parametrize("out", ["site", "book.txt"])
def test_a_record_that_cannot_be_shown_costs_only_itself(gdw, tmp_path, monkeypatch, out):
    def blocks(record, real=theorem.blocks, **options):
        if record.statistic == "area2":
            raise OverflowError("too large")
        return real(record, **options)

    monkeypatch.setattr(theorem, "blocks", blocks)
    run = gdw("report", ROOT / "results/m1_1", "--out", tmp_path / out)
    assert run.refused(1, "area2.toml", "cannot be shown", "too large")
    text = (tmp_path / ("site/sets/m1_1.html" if out == "site" else out)).read_text()
    assert text.count("irreducible equation") == 4


def test_a_report_uses_every_core(tmp_path, monkeypatch):
    def noting(stage, real):
        def function(*arguments, **options):
            (tmp_path / f"{stage}-{os.getpid()}").touch()
            return real(*arguments, **options)

        return function

    monkeypatch.setattr(parallel, "cores", lambda: 3)
    monkeypatch.setattr(theorem, "blocks", noting("writing", theorem.blocks))
    monkeypatch.setattr("gdw_sage.archive.report.examine", noting("verifying", examine))
    assert report(ROOT / "results/m1_1", tmp_path / "site") == []
    assert [len(list(tmp_path.glob(f"{stage}-*"))) for stage in ("verifying", "writing")] == [3, 3]


def test_the_text_book(gdw, archive, tmp_path):
    assert gdw("report", archive, "--out", tmp_path / "book.txt").status == 0
    text = (tmp_path / "book.txt").read_text()
    assert text.count("\nTheorem ") == 19
    assert max(map(len, text.splitlines())) < 400
    quartic = text.partition("equation of degree 4:\n\n")[2].partition(" = 0")[0]
    assert sympy.Poly(sympy.sympify(" ".join(quartic.split())), sympy.Symbol("X")).degree() == 4


def test_the_latex_book_compiles_within_its_margins(gdw, archive, wider, tmp_path):
    if not shutil.which("pdflatex"):
        pytest.skip("no pdflatex, so the book is not compiled")
    for folder in (archive, wider):
        shutil.copytree(folder, tmp_path / "records", dirs_exist_ok=True)
    assert gdw("report", tmp_path / "records", "--out", tmp_path / "book.tex").status == 0
    commands = [
        "theorem -1:p_1,0:1-p_1,1:2/3 --statistic area",
        "theorem -3,2 --family bridge --digits 200",
        "moments -2..2 --length 60",
        "distribution -2..2 --length 12",
        "terms -1:1/3,1 -n 300",
        "differential-equation -2,1",
        "sample -2..2 --length 200",
    ]
    fragments = "\n\n".join(gdw(*command.split(), "--format", "latex").out for command in commands)
    assert r"p\_1" in fragments
    book = (tmp_path / "book.tex").read_text().replace(r"\end{document}", fragments + r"\end{document}")
    (tmp_path / "book.tex").write_text(book)
    run = subprocess.run(
        ["pdflatex", "-halt-on-error", "book.tex"], cwd=tmp_path, capture_output=True, text=True
    )
    assert run.returncode == 0, run.stdout[-2000:]
    assert r"Overfull \hbox" not in run.stdout
