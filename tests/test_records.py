import copy
import json
import random
import re
import shutil

import pytest
import tomli
from oracle import ROOT, random_problem

from gdw_sage import InputError, Walks, batch, load, verify
from gdw_sage.archive import paths
from gdw_sage.model.record import Subject
from gdw_sage.model.statistics import AREA

FORMAT_1 = ROOT / "tests/data/format1"
MOTZKIN = FORMAT_1 / "m1_0_1/area.json"


def saved(tmp_path, data, name="m1_0_1/area.json"):
    path = tmp_path / name
    path.parent.mkdir(exist_ok=True)
    path.write_text(data if isinstance(data, str) else json.dumps(data))
    return path


def test_format_1_opens_whole():
    verdicts = verify(FORMAT_1, ROOT / "tests/data/minimal")
    assert [verdict.ok for verdict in verdicts] == [True] * 6
    walks, record = Walks("-2:1/2,1:3"), load(FORMAT_1 / "m2w1o2_1w3/area.toml")
    assert record == load(FORMAT_1 / "m2w1o2_1w3/area.json")
    assert (record.walks, record.statistic, record.terms) == (walks, "area", walks.terms(10, "area"))
    for name in ("equation", "eliminant", "recurrence", "differential_equation", "asymptotics"):
        assert getattr(record, name) == getattr(walks, name)("area")
    (symbolic,) = FORMAT_1.glob("*/strict-*")
    walks = Walks("-1:a,0:b,1:c", family="strict", start=1, end=2, max_height=3)
    assert (load(symbolic).equation, load(symbolic).terms) == (walks.equation(), walks.terms(5))
    assert load(ROOT / "tests/data/minimal/m1_1/count.toml").asymptotics.growth == 2


def test_records_keep_their_bytes(tmp_path):
    assert not batch(ROOT / "tests/data/format1.toml", out=tmp_path).failed
    made = sorted(tmp_path.glob("*/*.toml"))
    assert len(made) == 2
    assert all(path.read_bytes() == (FORMAT_1 / path.relative_to(tmp_path)).read_bytes() for path in made)


def tamperings(data):
    """Yield copies of a record with one number changed, for every number in it."""

    def places(value, place):
        if isinstance(value, dict | list):
            for key in value if isinstance(value, dict) else range(len(value)):
                yield from places(value[key], (*place, key))
        elif type(value) is int:
            yield place, value + 1
        elif type(value) is str:
            for match in re.finditer(r"[0-9]+", value):
                changed = match[0][:-1] + str((int(match[0][-1]) + 1) % 10)
                yield place, value[: match.start()] + changed + value[match.end() :]

    for place, value in places(data, ()):
        changed = part = copy.deepcopy(data)
        for key in place[:-1]:
            part = part[key]
        part[place[-1]] = value
        yield place, changed


def test_any_one_wrong_number_is_caught(tmp_path):
    original = json.loads(MOTZKIN.read_text())
    header = {key: original[key] for key in ("format", "steps", "family", "statistic")}
    tried = 0
    for section in original.keys() - header.keys():
        for place, changed in tamperings(header | {section: original[section]}):
            (verdict,) = verify(saved(tmp_path, changed))
            assert not verdict.ok or place == ("format",), place  # format 2 holds all that format 1 does
            tried += 1
    assert tried > 100


def test_the_last_coefficient_of_a_large_equation_is_checked(gdw, tmp_path):
    record = json.loads(gdw("equation", "-3,-2,1,3", "--statistic", "area", "--format", "json").out)
    record["equation"]["coefficients"][-1] += f" + {(2**61 - 1) * (2**62 - 57)}*t^92"
    run = gdw("verify", saved(tmp_path, record, "record.json"))
    assert run.status == 1
    assert "record.json: equation: the equation disagrees" in run.out


def equation_with(coefficients, **more):
    record = json.loads(MOTZKIN.read_text())
    record["equation"] |= {"coefficients": coefficients, "degree": len(coefficients) - 1} | more
    return record


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (equation_with(["1", "t^99999999999"]), "exponent"),
        (equation_with(["t^900000", "t^900001"]), "more than these walks can have"),
        (equation_with(["__import__('os').abort()", "1"]), "cannot read"),
        (equation_with(["0", "0"]), "zero"),
        (equation_with(["1", "x"]), "unexpected variable"),
        (equation_with(["1", "t"], degree="1"), "integer"),
        (equation_with(["1", "t"], remark=""), "unknown key"),
        (equation_with(["1", "t"]) | {"format": 3}, "format 3"),
        (equation_with(["1", "t"]) | {"steps": [-(10**12), 1]}, "limit"),
        ({"format": 1, "steps": [-1, 0, 1], "family": "excursion", "statistic": "area"}, "no section"),
        (MOTZKIN.read_text()[:500], "not valid JSON"),
        ("[" * 100_000, "not valid JSON"),
        ('{"format": 1, "format": 1}', "repeated"),
        ("[]", "not a table"),
        ("", "not valid JSON"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 40 else "record",
)
def test_damaged_and_absurd_files_are_named(gdw, tmp_path, content, reason):
    path = saved(tmp_path, content)
    run = gdw("verify", tmp_path)
    assert (run.status, run.err) == (1, "")
    assert f"BAD {path}" in run.out
    assert reason in run.out


def test_a_true_but_reducible_equation_is_caught(gdw, tmp_path):
    record = json.loads(
        gdw("equation", "-1,1", "--family", "strict", "--statistic", "area", "--format", "json").out
    )
    for coefficients, reason in [
        (["0", "t^2", "4*t^2 - 1"], "irreducible"),
        (["t^3 + t^2", "4*t^3 + 4*t^2 - t - 1"], "factor"),
    ]:
        record["equation"] |= {"coefficients": coefficients, "degree": len(coefficients) - 1}
        assert reason in verify(saved(tmp_path, record, "record.json"))[0].problems["equation"]


def test_load_refuses_by_name(tmp_path):
    with pytest.raises(InputError, match="area.json: it has format 3"):
        load(saved(tmp_path, equation_with(["1", "t"]) | {"format": 3}))


@pytest.mark.parametrize("name", ["m1_1/area.json", "m1_0_1/count.json", "m1_0_1/strict-area.json"])
def test_the_path_must_fit(tmp_path, name):
    path = saved(tmp_path, MOTZKIN.read_text(), name)
    assert [list(verdict.problems) for verdict in verify(path, tmp_path)] == [["path"], ["path"]]


def test_a_loose_file_is_only_out_of_place_in_an_archive(tmp_path):
    path = shutil.copy(MOTZKIN, tmp_path / "mine.json")
    assert [verdict.ok for verdict in verify(path, tmp_path)] == [True, False]


def test_no_two_problems_share_a_path():
    drawn = [random_problem(random.Random(seed)) for seed in range(500)]
    problems = {(Walks(steps, **options).problem, power) for steps, power, options in drawn}
    tricky = [
        "1:a",
        "1:A",
        "1:a*b",
        "1:ab",
        "1:m1",
        "1:-1",
        "1:1/2",
        "1:a_1",
        "1:a1",
        "-200..200",
        "-200..199",
    ]
    problems |= {(Walks(steps).problem, 0) for steps in tricky}
    places = {
        str(paths.place(Subject(problem, AREA.to(power)), "toml")).lower() for problem, power in problems
    }
    assert len(places) == len(problems)
    assert all(re.fullmatch(r"[\w-]{1,100}/[\w-]+\.toml", place) for place in places)


def test_the_archive_holds_the_papers_results():
    results = ROOT / "results"
    names = ("count", "area", "area2", "strict-*")
    assert [len(list(results.glob(f"m[0-9]*/{name}.toml"))) for name in names] == [95, 95, 16, 32]
    assert sum(path.stat().st_size for path in results.glob("*/*")) < 20 * 10**6
    record = tomli.loads((results / "m4_m3_m2_m1_0_1_2_3_4/count.toml").read_text())
    assert (record["eliminant"]["degree"], record["equation"]["degree"]) == (41, 16)
