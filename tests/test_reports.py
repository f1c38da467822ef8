import shutil
import subprocess

import pytest
import sympy
from oracle import ROOT

from gdw_sage import report
from gdw_sage.display import theorem
from gdw_sage.display.atlas import typeset

SETS = ("m1_1", "m1_0_1", "m2_m1_0_1_2", "m3_m2_1_3")
HUGE = "sets/m3_m2_1_3.html"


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
def atlas(archive, tmp_path_factory):
    folder = tmp_path_factory.mktemp("atlas")
    assert report(archive, folder) == []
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


@pytest.mark.parametrize("name", ["index.html", HUGE, "sets/m2_m1_0_1_2.html"])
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


def test_the_text_book(gdw, archive, tmp_path):
    assert gdw("report", archive, "--out", tmp_path / "book.txt").status == 0
    text = (tmp_path / "book.txt").read_text()
    assert text.count("\nTheorem ") == 19
    assert max(map(len, text.splitlines())) < 400
    quartic = text.partition("equation of degree 4:\n\n")[2].partition(" = 0")[0]
    assert sympy.Poly(sympy.sympify(" ".join(quartic.split())), sympy.Symbol("X")).degree() == 4


def test_the_latex_book_compiles_within_its_margins(gdw, archive, tmp_path):
    if not shutil.which("pdflatex"):
        pytest.skip("no pdflatex, so the book is not compiled")
    assert gdw("report", archive, "--out", tmp_path / "book.tex").status == 0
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
