"""Claims from end to end: those of the OEIS, those that we print, and their records."""

import io
import json
import random
import re
from fractions import Fraction

import path_oracle
import pytest
import sympy
import tomli
from path_oracle import PATHS, random_question
from test_claims_parser import EQUATION, FORMULA, RECURRENCE

from gdw_sage import Walks, questions
from gdw_sage.claims import prove
from gdw_sage.display import oeis
from gdw_sage.model.problem import Problem

PUBLISHED = [
    pytest.param(entry, claim, id=f"{entry['id']}-{claim['kind']}")
    for entry in PATHS
    for claim in entry.get("claims", [])
]
KINDS = {"gf": "generating function", "equation": "equation", "recurrence": "recurrence"}


def arguments(entry):
    """Spell an entry for the command line."""
    walk, indexing = dict(entry["walk"]), entry["indexing"]
    words = [walk.pop("steps"), "--statistic", entry["statistic"], "--offset", indexing["offset"]]
    words += [word for pattern in walk.pop("avoid", []) for word in ("--avoid", pattern)]
    words += [f"--occurs={pattern}={times}" for pattern, times in walk.pop("occurs", {}).items()]
    words += [f"--{key.replace('_', '-')}={value}" for key, value in walk.items()]
    return words + ["--by-period"] * indexing["by_period"]


def residuals(text, terms):
    """Return left minus right, by SymPy, at each n for which the recurrence has only these terms."""
    n, a = sympy.Symbol("n"), sympy.Function("a")
    left, right = re.split(r",|for", text)[0].split("=")
    difference = sympy.sympify(f"{left} - ({right})", {"n": n, "a": a})
    shifts = {term: int(term.args[0] - n) for term in difference.atoms(a)}
    indices = range(min(terms) - min(shifts.values()), max(terms) - max(shifts.values()) + 1)
    return {k: difference.xreplace({n: k} | {t: terms[k + i] for t, i in shifts.items()}) for k in indices}


def least_start(values):
    return max((k + 1 for k, value in values.items() if value != 0), default=min(values))


@pytest.mark.parametrize(("entry", "claim"), PUBLISHED)
def test_a_published_claim_gets_its_verdict(entry, claim):
    verdict = Walks(**entry["walk"]).prove(claim["text"], entry["statistic"], **entry["indexing"])
    assert (verdict.holds, verdict.kind) == (claim["holds"], KINDS[claim["kind"]])
    assert (verdict.counterexample is None) == claim["holds"]
    if claim["kind"] == "recurrence":
        period = Problem.read(**entry["walk"]).period if entry["indexing"]["by_period"] else 1
        counted = path_oracle.terms(entry["walk"], entry["statistic"], 12 * period)[::period]
        terms = dict(enumerate(map(sympy.Rational, counted), entry["indexing"]["offset"]))
        assert verdict.start == least_start(residuals(claim["text"], terms))


def test_the_false_equation_of_a108863():
    (entry,) = (entry for entry in PATHS if entry["id"] == "A108863")
    verdict = Walks(**entry["walk"]).prove(entry["claims"][0]["text"], by_period=True)
    z = sympy.Symbol("z")
    g = sympy.Poly(sum(int(a) * z ** (int(length) // 2) for length, a in entry["terms"].items()), z)
    right = ((1 - 3 * z + z**2) * g + z**2 * (1 - 3 * z) * g**2) * ((1 + z) * (1 - 3 * z))
    first = next(n for n in range(g.degree()) if right.nth(n) != int(n == 3))
    assert (verdict.counterexample, *verdict.values) == (first, 0, right.nth(first))


def test_the_command_saves_a_claim_of_each_entry_and_verify_decides_it_again(gdw, tmp_path):
    entries = [entry for entry in PATHS if entry.get("claims")]
    for entry in entries:
        claim = entry["claims"][0]
        run = gdw("prove", *arguments(entry), claim["text"], "--format", "toml")
        assert (run.status, tomli.loads(run.out)["claim"]["holds"]) == (not claim["holds"], claim["holds"])
        (tmp_path / f"{entry['id']}.toml").write_text(run.out)
    run = gdw("verify", *sorted(tmp_path.iterdir()))
    assert run.status == 0 and run.out.count(" again") == len(entries), run


@pytest.mark.parametrize(
    ("old", "new"),
    [("start = 2", "start = 1"), ("3*(n-1)", "4*(n-1)"), ("offset = 0", "offset = 1"), ("H=0", "H=0:2")],
)
def test_verify_finds_a_changed_claim(gdw, tmp_path, old, new):
    saved = gdw("prove", "motzkin", RECURRENCE, "--format", "toml").out
    assert old in saved
    (path := tmp_path / "claim.toml").write_text(saved.replace(old, new))
    run = gdw("verify", path)
    assert run.status == 1 and "claim" in run.out + run.err


def test_a_batch_keeps_true_and_false_claims(gdw, tmp_path):
    claims = [RECURRENCE, f"x*{FORMULA}"]
    (config := tmp_path / "config.toml").write_text(f'steps = "motzkin"\nclaim = {json.dumps(claims)}\n')
    assert gdw("batch", config, "--out", out := tmp_path / "out", "--jobs", 1).status == 0
    saved = [tomli.loads(path.read_text())["claim"] for path in out.glob("*/*claim*.toml")]
    assert {section["text"]: section["holds"] for section in saved} == dict(zip(claims, [True, False]))
    assert gdw("verify", out).status == 0


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_claim_from_a_file_or_standard_input(gdw, tmp_path, monkeypatch, encoding):
    data = f"G.f. A(x) satisfies:\r\n{EQUATION}.\r\n".encode(encoding)
    (path := tmp_path / "claim.txt").write_bytes(data)
    assert [gdw("prove", steps, "--file", path).status for steps in ("motzkin", "dyck")] == [0, 1]
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(data)))
    assert "holds." in gdw("prove", "motzkin", "-").out


def test_the_statement_has_one_generating_function(gdw):
    stated = " ".join(gdw("prove", "motzkin", f"x*{FORMULA}", "--offset", 1).out.split())
    assert "the first term is a(1). The generating function is the sum of a(n)*x^n." in stated
    assert "X(t)" not in stated


def test_a_claim_that_is_missing(gdw, tmp_path):
    assert gdw("prove", "motzkin").refused(2, "a claim")
    assert gdw("prove", "motzkin", "--file", tmp_path / "none.txt").refused(2, "none.txt")


def near_miss(line):
    """Return a printed formula with one term added, and the first n at which that shows."""
    if "G.f." not in line:
        return line.replace(" = 0", " = 1"), int(line[:-1].split()[-1])
    return (line.replace(" = 0", " = x^40") if " = 0" in line else f"{line[:-1]} + x^40"), 40


@pytest.mark.parametrize("seed", range(16))
def test_the_oeis_text_of_a_machine_holds_and_its_neighbour_fails(seed):
    source = random.Random(seed)
    walk, name = random_question(source, reach=1)
    if name.startswith("height"):
        walk.setdefault("max_height", 3)
    problem, by_period = Problem.read(**walk), source.random() < 0.5
    statistic = problem.statistic(name)
    record = questions.compute(problem, statistic, ["terms", "equation", "recurrence"], by_period=by_period)
    data, *lines = oeis.text(record).splitlines()
    counted = path_oracle.terms(walk, name, 12)
    terms = counted[problem.residue :: problem.period] if by_period else counted
    assert list(map(Fraction, data.split(", ")))[: len(terms)] == terms
    assert len(lines) >= 2 and all(prove(problem, statistic, line, by_period).holds for line in lines)
    for wrong, first in map(near_miss, lines):
        assert prove(problem, statistic, wrong, by_period).counterexample == first


def test_a_long_b_file_warns_on_standard_error(spawn):
    """10^n walks: the line of a(996) is the first with 1,001 characters."""
    runs = [spawn("terms", "0:10", "-n", count, "--format", "bfile") for count in (996, 997)]
    (_, silence), (out, warning) = (run.communicate(timeout=60) for run in runs)
    assert not silence and "a(996)" in warning
    assert out.splitlines()[-1] == f"996 {10**996}" and [run.returncode for run in runs] == [0, 0]
