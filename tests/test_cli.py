import json
import math
import os
import signal
import subprocess
import sys
import time

import pytest
import sympy
import tomli
from flint import fmpz
from oracle import ROOT

from gdw_sage import Walks, load
from gdw_sage.runtime import isolation, progress


def test_the_record_has_the_fixed_shape(gdw):
    run = gdw("theorem", "-1,1", "-n", 5, "--format", "json")
    record = json.loads(run.out)
    assert record == tomli.loads(gdw("theorem", "-1,1", "-n", 5, "--format", "TOML").out)
    expected = tomli.loads((ROOT / "tests/data/minimal/m1_1/count.toml").read_text())
    assert record.pop("asymptotics").items() >= expected.pop("asymptotics").items()
    assert record == expected


@pytest.mark.parametrize(
    "words",
    [
        ["-2,-1,1,2", "-n", "6"],
        ["-n", "6", "-2", "-1", "1", "2"],
        ["-2", "-1", "--family", "excursion", "1", "2", "-n6"],
        ["--format=text", "-n", "6", "--", "\u22122,\u22121,1,2"],
        ["[1", "2]", "[1", "1]", "[1", "-1]", "[1", "-2]", "-n", "6"],
        ["-2:1,-1,1,2", "--terms", "6"],
        ["-2,-1,1,2", "--terms=06", "-n", "6", "--format", "text", "--format", "TEXT"],
    ],
    ids=" ".join,
)
def test_steps_and_options_in_any_order(gdw, words):
    assert gdw("terms", *words).out == "1, 0, 2, 2, 11, 24\n"


def test_paths_that_look_like_steps(gdw, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "-1,1.toml").write_text(gdw("terms", "-1,1", "--format", "toml").out)
    assert gdw("verify", "--", "-1,1.toml").status == gdw("verify", "-1,1.toml").status == 0
    assert gdw("report", "-1,1.toml", "--out", "-3..3").status == 0
    assert sorted(os.listdir()) == ["-1,1.toml", "-3..3"]


def test_equation_text(gdw):
    assert "degree 41" in gdw("equation", "-4..4", "--eliminant").out
    assert "degree 16" in gdw("equation", "-4..4").out
    assert gdw("equation", "-3,2").out.splitlines()[1:] == gdw("equation", "-2,3").out.splitlines()[1:]
    area = gdw("equation", "-2..2", "--statistic", "area").out
    assert "t^4*(t - 1)^4*(5*t - 1)^4*(5*t + 4)^2*X^4 = 0" in area
    assert "0, 0, 3, 18, 113" in area
    assert "(1 - sqrt(1 - 4*t^2))/(2*t^2)" in gdw("equation", "-1,1").out
    assert "1 - X + t^{2} X^{2} = 0" in gdw("equation", "-1,1", "--format", "latex").out


def test_the_terms_shown_fix_the_branch(gdw):
    """By Hensel's lemma they do if the derivative in X is not zero to that many terms."""
    record = json.loads(gdw("equation", "-2..2", "--start", 44, "--format", "json").out)
    t, x = sympy.symbols("t x")
    equation = sympy.Poly([sympy.sympify(c) for c in record["equation"]["coefficients"][::-1]], x)
    shown = sum(int(a) * t**n for n, a in enumerate(record["terms"]))
    slope = sympy.Poly(equation.diff(x).as_expr().subs(x, shown), t)
    assert min(slope.monoms())[0] < len(record["terms"])


def test_other_commands(gdw):
    assert len(gdw("system", "±1,±2").out.splitlines()) == 7
    assert "g01(t) = sqrt(q)*t*f00(q*t) + q*t*f10(q*t)" in gdw("system", "-2..2", "--q").out
    assert "variance: 104/25" in gdw("moments", "-1,1", "--length", 6).out
    assert gdw("distribution", "-1,1", "--length", 6).out == "q^9 + q^7 + 2*q^5 + q^3\n"
    assert gdw("recurrence", "-1,1", "--format", "ore").out == "-4*(n + 1) + (n + 4)*Sn^2\n"
    assert gdw("differential-equation", "0", "--format", "ore").out == "1 + (t - 1)*Dt\n"
    assert "1.59577 * 2^n" in gdw("asymptotics", "-1,1", "--digits", 5).out
    assert (
        gdw("sample", "-2..2", "--length", 9, "--seed", -3).out.strip()
        == str(Walks("-2..2").sample(9, -3))[1:-1]
    )
    assert "Remark: negative weights are refused" in gdw("theorem", "-1,1:-1").out
    assert "Remark: a recurrence" in gdw("theorem", "-4,-1,3").out


def test_a_saved_system_opens_but_is_not_called_verified(gdw, tmp_path):
    path = tmp_path / "saved.toml"
    path.write_text(gdw("system", "-1,1", "--format", "toml").out)
    assert load(path).system == {
        "equations": ["f00 = f00*g00 + 1", "g00 = f00*t^2"],
        "unknowns": ["f00", "g00"],
    }
    assert "cannot be held against counting" in gdw("verify", path).out


def test_b_files(gdw):
    assert gdw("terms", "-1,1", "-n", 3, "--format", "bfile").out == "0 1\n1 0\n2 1\n"
    assert gdw("terms", "-3,2", "-n", 3, "--format", "bfile", "--by-period").out == "0 1\n1 2\n2 23\n"
    assert (
        gdw("terms", "-1,1", "--end", 1, "-n", 3, "--format", "bfile", "--by-period").out == "0 1\n1 2\n2 5\n"
    )


def test_a_term_of_more_than_4300_digits(gdw):
    expected = str(fmpz(math.comb(20_000, 10_000) // 10_001))
    assert len(expected) > 4300
    assert gdw("terms", "-1,1", "--at", 20_000).out == expected + "\n"
    assert json.loads(gdw("terms", "-1,1", "--at", 20_000, "--format", "json").out)["term"] == expected


@pytest.mark.parametrize("form", ["json", "toml"])
@pytest.mark.parametrize(
    "command",
    [
        "equation -2..2 --eliminant",
        "theorem -2:1/2,1:3 --statistic area",
        "theorem -1:a,0:1-a,1:B --max-height 3",
        "theorem -2,1 --family bridge",
        "terms -1,1 --at 0",
        "differential-equation -2,1 --family meander --start 2",
        "moments -1,1 --length 6",
        "moments -1,1 --length 4",
        "moments -1,1 --length 2",
        "distribution -1:1/2,1 --length 6",
        "sample -2..2 --length 9 --family strict --end 1",
        "terms schroeder --statistic area --by-period --at 7",
        "terms E=(1,0),N=(0,1) --by-period --occurs N=..3 --occurs N=odd --family meander",
        "terms U=1,D=-1,H=0:0 --avoid UH --mark UD:λ -n 7",
        "triangle -1:q,1:p --family free --statistic end -n 5",
        "triangle motzkin --family meander --statistic trapezoids -n 5",
        "distribution dyck --family free --statistic end --length 4 --min-height -3",
        "distribution schroeder --family meander --statistic trapezoids --length 5",
        "moments motzkin --statistic height --length 9",
        "sample (1,1),(1,-1),(2,0) --length 8 --walks 3",
        "sample motzkin --length 8 --avoid @0UD",
    ],
)
def test_what_is_printed_verifies_and_loads(gdw, tmp_path, command, form):
    path = tmp_path / f"saved.{form}"
    path.write_text(gdw(*command.split(), "--format", form).out)
    assert gdw("verify", path).status == 0
    assert load(path).walks.steps == Walks(command.split()[1]).steps


@pytest.mark.parametrize(
    ("command", "status", "words"),
    [
        ("equation", 2, "give the steps"),
        ("equation 1,1", 2, "twice"),
        ("equation -1,x", 2, "'x'"),
        ("equation -1,1 --familly strict", 2, "--family"),
        ("equation -1,1 --family dyck", 2, "dyck"),
        ("equation -1,1 --format yaml", 2, "yaml"),
        ("equation -1,1 --start -1", 2, "start"),
        ("equation -1,1 --timeout 0", 2, "timeout"),
        ("equation -1,1 --start 3 --max-height 2", 2, "max_height"),
        ("equation schroeder --family bridge --statistic area", 2, "area of bridges"),
        ("terms -1,1 -n many", 2, "many"),
        ("terms -1,1 -n 5 --at 3", 2, "-n"),
        ("sample -1,1 --length 6 -n 4", 2, "--length '6' and -n '4'"),
        ("terms -1,1 -n3 --terms=4", 2, "two values"),
        ("equation -1,1 --family strict --family bridge", 2, "two values"),
        ("batch a.toml --out a --out A", 2, "two values"),
        ("terms -1,1 -n", 2, "requires an argument"),
        ("terms (0,1),(0,-1),(1,0)", 2, "infinitely many"),
        ("terms dyck --avoid UX", 2, "character 2"),
        ("terms dyck --occurs UD", 2, "UDU=3"),
        ("terms dyck --min-height -1", 2, "min_height"),
        ("terms dyck --slope steep", 2, "slope"),
        ("terms dyck --statistic matches:U --statistic matches:u", 2, "two values"),
        ("terms dyck -x", 2, "-x"),
        ("triangle dyck --statistic count", 2, "peaks"),
        ("triangle dyck --statistic peaks2", 2, "ask for peaks"),
        ("triangle dyck --mark UD:y --decimal", 2, "symbolic"),
        ("triangle dyck -n 100000", 3, "limit"),
        ("sample dyck --length 4 --walks 0", 2, "--walks"),
        ("value dyck --t -1/4", 2, "not negative"),
        ("value dyck --t pi", 2, "rational"),
        ("asymptotics dyck --order 0", 2, "--order"),
        ("system dyck --statistic peaks", 2, "peaks"),
        ("system dyck --avoid UDU", 2, "avoid"),
        ("system -1:q,1:p --q", 2, "another name"),
        ("terms -1:1/2,1 --format bfile", 2, "integers"),
        ("moments -1,1 --length 5", 2, "no walks of length 5"),
        ("moments -1,1 --length 4 --statistic area2", 2, "area2"),
        ("system -1,1 --q --statistic area", 2, "--q"),
        ("plot -1,1 --out picture.gif", 2, ".png"),
        ("verify nowhere", 2, "nowhere"),
        ("batch nowhere.toml", 2, "nowhere.toml"),
        ("equasion -1,1", 2, "equasion"),
        ("equation -11,10", 3, "352,716"),
        ("equation -4..4 --max-degree 8", 3, "16"),
        ("equation -4..4 --max-degree 15", 3, "raise it with --max-degree"),
        ("equation -100,99", 3, "1,024; ask for the terms instead"),
        ("equation -999999999..999999999", 3, "limit"),
        ("terms -1,1 -n 1000000000", 3, "limit"),
        ("system -500..500", 3, "limit"),
        ("asymptotics -1,1 --digits 1000000", 3, "limit"),
    ],
)
def test_one_line_and_a_status(gdw, command, status, words):
    run = gdw(*command.split())
    assert run.refused(status, words), run


@pytest.mark.parametrize(
    "command", ["--help", "terms -2..2 --statistic area", f"verify {ROOT}/tests/data/format1"]
)
def test_sage_is_not_imported(command):
    words = [sys.executable, "-X", "importtime", "-m", "gdw_sage", *command.split()]
    imported = subprocess.run(words, capture_output=True, text=True, check=True).stderr
    assert " flint" in imported
    assert " sage" not in imported


STUCK = ("equation", "-4..4", "--method", "paper")  # Singular does not finish this


@pytest.mark.parametrize(("sent", "status"), [(signal.SIGINT, 130), (signal.SIGKILL, -signal.SIGKILL)])
def test_a_signal_ends_singular(spawn, until, all_ended, sent, status):
    process = spawn(*STUCK)
    children = until(lambda: [child for child in process.children() if child.cpu_times().user > 3])
    process.send_signal(sent)
    assert "Traceback" not in process.communicate(timeout=10)[1]
    assert process.returncode == status
    all_ended(children)


def test_a_timeout_ends_singular(gdw):
    assert gdw(*STUCK, "--timeout", 0.5).refused(3, "time limit")


def test_a_closed_pipe_or_a_full_disk_gives_no_traceback(spawn):
    process = spawn("terms", "-1,1", "-n", 1500, "--format", "bfile")
    process.stdout.close()
    assert process.stderr.read() == ""
    if sys.platform == "linux":
        with open("/dev/full", "w") as full:
            process = spawn("terms", "-1,1", stdout=full)
            assert process.communicate()[1] == "gdw: No space left on device\n"
        assert process.returncode == 1


def test_progress_on_a_terminal_that_reports_no_size(spawn):
    ours, theirs = os.openpty()
    process = spawn(*STUCK, "--timeout", 2.5, stderr=theirs)
    assert process.wait(30) == 3
    assert b"working [2 s]" in os.read(ours, 10_000)


def test_progress_shows_only_on_a_terminal(gdw, monkeypatch, capsys):
    monkeypatch.setattr(progress, "QUIET_SECONDS", 0)

    def work():
        return [time.sleep(0.1) for _ in progress.track(range(6), "napping")]

    isolation.isolated(work)
    assert capsys.readouterr().err == ""
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    isolation.isolated(work)
    assert "napping" in capsys.readouterr().err
