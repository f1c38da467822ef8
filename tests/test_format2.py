"""Records, paths and configs of the problems and results that format 1 cannot hold."""

import json
import math
import random
import re

import path_oracle
import pytest
import tomli
from oracle import ROOT
from test_records import saved, tamperings

from gdw_sage import InputError, LimitError, Walks, batch, load, verify
from gdw_sage.archive import config, paths, worker
from gdw_sage.machine import witness
from gdw_sage.model.record import Subject

FORMAT_2 = ROOT / "tests/data/format2"
(SCHROEDER,) = FORMAT_2.glob("schroeder/*.toml")


def test_format_2_opens_whole():
    assert [verdict for verdict in verify(FORMAT_2) if not verdict.ok] == []
    walks, record = Walks("schroeder", avoid="@0UD"), load(SCHROEDER)
    assert (record.walks, record.statistic, record.by_period) == (walks, "peaks", True)
    assert record.terms == path_oracle.terms({"steps": "schroeder", "avoid": ["@0UD"]}, "peaks", 15)[::2]
    assert record.triangle == walks.triangle(4, "peaks", by_period=True)
    for name in ("equation", "recurrence", "differential_equation"):
        assert getattr(record, name) == getattr(walks, name)("peaks", by_period=True)
    assert record.asymptotics == walks.asymptotics("peaks", by_period=True, order=2, digits=8)
    assert record.value == walks.value(record.t, "peaks", digits=8)
    (free,) = map(load, FORMAT_2.glob("*/free-end-*.json"))
    assert (free.triangle, free.equation) == (free.walks.triangle(5, "end"), free.walks.equation("end"))
    assert sorted(load(path).claim.holds for path in FORMAT_2.glob("*/*-claim-*")) == [False, True]
    (drawn,) = map(load, FORMAT_2.glob("*/count.toml"))
    assert [sum(length for length, _ in walk) for walk in drawn.samples] == [6, 6]
    (law,) = map(load, FORMAT_2.glob("*/meander-trapezoids.toml"))
    assert law.distribution == law.walks.distribution(law.length, "trapezoids")
    (moments,) = map(load, FORMAT_2.glob("*/bridge-height-*"))
    assert moments.moments == moments.walks.moments(8, "height")


def test_records_keep_their_bytes(tmp_path):
    assert not batch(ROOT / "tests/data/format2.toml", out=tmp_path).failed
    made = sorted(tmp_path.glob("*/*"))
    assert len(made) == 4
    assert all(path.read_bytes() == (FORMAT_2 / path.relative_to(tmp_path)).read_bytes() for path in made)


@pytest.mark.parametrize(
    ("command", "version"),
    [
        ("terms -1,0:0,1 --statistic area --max-height 3", 1),
        ("terms [1,1],[1,-1] --family bridge", 1),
        ("asymptotics -1,1 --statistic area", 1),
        ("theorem -1,0,1", 1),
        ("theorem -1,1 --family meander", 1),
        ("theorem -1,1 --max-height 2", 1),
        ("theorem 0,1", 1),
        ("theorem -1,1 --family meander --order 1", 2),
        ("sample -1,1 --length 4", 1),
        ("terms -1,1 --by-period", 2),
        ("terms -1,1 --statistic peaks", 2),
        ("terms -1,1 --family bridge --end 1", 2),
        ("terms -1:q,1", 2),
        ("terms dyck", 2),
        ("asymptotics -1,1 --order 1", 2),
        ("asymptotics -1,1 --family meander", 2),
        ("sample -1,1 --length 4 --walks 1", 2),
        ("value -1,1", 2),
    ],
)
def test_a_record_has_the_oldest_format_that_holds_it(gdw, tmp_path, command, version):
    record = json.loads(gdw(*command.split(), "--format", "json").out)
    assert record["format"] == version
    assert verify(saved(tmp_path, record, "a.json"))[0].ok
    assert verify(saved(tmp_path, record | {"format": 1}, "a.json"))[0].ok == (version == 1)


def test_a_wrong_number_in_any_new_section_is_caught(tmp_path):
    original = tomli.loads(SCHROEDER.read_text())
    header = {key: original[key] for key in ("format", "steps", "family", "avoid", "statistic", "by_period")}
    parts = [{key: original[key]} for key in ("terms", "triangle", "equation", "recurrence", "asymptotics")]
    parts.append({key: value for key, value in original.items() if key == "t" or key.startswith("value")})
    source, folder = random.Random(2), tmp_path / "wrong"
    for i, part in enumerate(parts):
        assert verify(saved(tmp_path, header | part, "right.json"))[0].ok
        changes = [changed for _, changed in tamperings(part)]
        for j, changed in enumerate(source.sample(changes, 4)):
            saved(tmp_path, header | changed, f"wrong/{i}-{j}.json")
    verdicts = verify(*folder.iterdir())
    assert (len(verdicts), [verdict for verdict in verdicts if verdict.ok]) == (24, [])


@pytest.mark.parametrize(
    ("command", "change", "reason"),
    [
        ("terms dyck --by-period", {"by_period": False}, "disagrees"),
        ("terms dyck --avoid UDU", {"avoid": ["UUD"]}, "disagrees"),
        ("terms dyck --avoid UDU", {"avoid": "UDU"}, "must be a list"),
        ("terms dyck", {"steps": "(0,1),(0,-1)"}, "infinitely many"),
        ("terms dyck", {"t": "1"}, "unknown key"),
        ("triangle dyck -n 1", {"triangle": [{"0": "1", "0/1": "1"}]}, "twice"),
        ("triangle dyck -n 1", {"triangle": [{"1": "1"}]}, "row 0"),
        ("sample dyck --avoid UDU --length 4", {"walk": list("UDUD")}, "not one of"),
        ("sample schroeder --length 4", {"walk": list("UHHD")}, "not one of"),
        ("sample dyck --length 2 --walks 2", {"samples": [list("UD"), list("DU")]}, "not one of"),
        ("sample dyck --length 2", {"walk": [[1, 1, 1]]}, "a pair"),
        ("distribution dyck --length 2", {"distribution": "q^(1/2)"}, "disagrees"),
        ("distribution dyck --length 2", {"distribution": "exp(q)"}, "power of q"),
        ("value dyck --t 1/2", {"t": "3/5"}, "value"),
        ("value dyck", {"t": "1/2"}, "value"),
        ("prove dyck A=1+x^2*A^2", {"avoid": ["UUU"]}, "claim"),
        ("prove dyck A=1+x^2*A^2", {"by_period": True}, "by_period"),
    ],
)
def test_a_changed_record_is_caught(gdw, tmp_path, command, change, reason):
    record = json.loads(gdw(*command.split(), "--format", "json").out)
    right, wrong = verify(saved(tmp_path, record, "a.json"), saved(tmp_path, record | change, "b.json"))
    assert (right.ok, wrong.ok) == (True, False)
    assert reason in str(wrong.problems)


def test_verify_runs_the_second_witness(gdw, tmp_path, monkeypatch):
    path = saved(tmp_path, gdw("terms", "dyck", "--avoid", "DUD", "--format", "json").out, "a.json")
    assert "agrees with the definitions" in verify(path)[0].checked["machine"]
    monkeypatch.setattr(witness, "_ends", lambda *_: set())  # now the definitions see no matches
    assert "disagrees with the definitions" in verify(path)[0].problems["machine"]


def test_no_two_subjects_share_a_path():
    drawn = [path_oracle.random_question(random.Random(seed)) for seed in range(300)]
    sets = ["U=1,u=-1", "u=1,U=-1", "M=1,U=2", "-1,2", "dyck", "(1,1),(2,-1)", "(1,1),(2,-1):2", "-1,1"]
    drawn += [({"steps": steps}, "count") for steps in sets]
    drawn += [({"steps": "(1,0),(0,1)", "slope": slope}, "count") for slope in (1, 2, "1/2")]
    similar = [
        "U",
        "u",
        "U*u",
        "U+u",
        "Uu",
        "UU",
        "U{2}",
        "@1U",
        "@-1U",
        "@1..U",
        "^U",
        "U$",
        "U" * 200,
        "U" * 201,
    ]
    for pattern in similar:
        options = [{"avoid": pattern}, {"avoid": [pattern, "UU"]}, {"occurs": {pattern: "1.."}}]
        options += [{"occurs": {pattern: "..1"}}, {"mark": {pattern: "y"}}, {"mark": {pattern: "Y"}}]
        drawn += [({"steps": sets[0], **option}, "count") for option in options]
        drawn.append(({"steps": sets[0]}, f"matches:{pattern}"))
    subjects = set()
    for walk, statistic in drawn:
        problem = Walks(**walk).problem
        plain = Subject(problem, problem.statistic(statistic))
        changes = [
            {},
            {"by_period": True},
            {"t": 2},
            {"t": 10**200},
            {"claim": ("a", 0)},
            {"claim": ("A", 0)},
        ]
        subjects |= {plain._replace(**change) for change in changes}
    places = {str(paths.place(subject, "toml")).lower() for subject in subjects}
    assert len(places) == len(subjects)
    assert all(re.fullmatch(r"[a-z0-9_-]{1,100}/[a-z0-9_-]{1,100}\.toml", place) for place in places)


def test_a_config_multiplies_its_lists():
    groups = [
        {"steps": "Dyck", "avoid": "UUU", "avoid_each": ["UDU", "DD"], "by_period": "true"},
        {"steps": "(1,0),(0,1)", "slope": ["2/3", 2], "t": 0.25},
        {"subsets_of": "motzkin", "avoid": ["UH"], "families": "free", "min_height": "-2"},
    ]
    found = config.jobs([{"statistics": "matches2:UD", "group": groups}])
    assert [str(job.path).removesuffix(".toml") for job in found] == [
        "dyck/matches2_UD-avoid_UDU_UUU-byperiod",
        "dyck/matches2_UD-avoid_DD_UUU-byperiod",
        "0x1_1x0_slope2o3/matches2_UD-at1o4",
        "0x1_1x0_slope2/matches2_UD-at1o4",
        "dyck/free-matches2_UD-minm2-avoid_UH",
        "motzkin/free-matches2_UD-minm2-avoid_UH",
    ]
    assert found[2].sections == ("terms", "equation", "value")


@pytest.mark.parametrize(
    ("keys", "error", "message"),
    [
        ({"sections": "terms", "order": 3}, InputError, "order is set"),
        ({"sections": "claim"}, InputError, "no claim is set"),
        ({"claim": 3}, InputError, "claim: .*text"),
        ({"t": -1}, InputError, "t must be"),
        ({"by_period": "perhaps"}, InputError, "true or false"),
        ({"avoid_each": ["UH"]}, InputError, "named D, U"),
        ({"mark": "UD"}, InputError, "UD:y"),
        ({"group": {"terms": 3}}, InputError, r"\[\[group\]\]"),
        ({"group": [{"term": 3}]}, InputError, "did you mean terms"),
        ({"order": 1000}, LimitError, "order"),
    ],
)
def test_bad_configs(keys, error, message):
    with pytest.raises(error, match=message):
        config.jobs([{"steps": "dyck"} | keys])


def test_a_rerun_adds_rows_digits_and_order_and_drops_none():
    keys = {
        "steps": "-1,1",
        "statistics": "area",
        "sections": ["triangle", "asymptotics", "value"],
        "t": "1/4",
    }
    small, large = (
        config.jobs([keys | more])[0]
        for more in ({"rows": 3, "digits": 5}, {"rows": 5, "digits": 9, "order": 2})
    )
    whole = worker.perform(large, None)
    assert worker.perform(large, worker.perform(small, None)) == whole
    assert worker.perform(small, whole) is None


def test_the_archive_holds_the_classics():
    def terms(place):
        return load(ROOT / f"results/{place}.toml").terms

    assert all(
        (ROOT / "results" / job.path).exists() for job in config.jobs([ROOT / "configs/classics.toml"])
    )
    delannoy = [sum(math.comb(n, k) * math.comb(n + k, k) for k in range(n + 1)) for n in range(15)]
    assert terms("schroeder/bridge-count")[::2] == delannoy
    assert terms("dyck/count-avoid_UUU")[::2] == terms("motzkin/count")[:15]
    assert terms("motzkin/area-avoid_UD")[:7] == [0, 0, 0, 2, 7, 22, 68]
