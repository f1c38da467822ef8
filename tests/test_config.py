import codecs

import pytest
from oracle import ROOT

from gdw_sage import InputError, LimitError, batch
from gdw_sage.archive import config

PLAIN = '# Gr\u00f6bner\nsteps = ["\u00b11,\u00b12", [-3, 2]]\nstatistics = ["count", "area"]\n'
PATHS = ["m2_m1_1_2/count.toml", "m2_m1_1_2/area.toml", "m3_2/count.toml", "m3_2/area.toml"]


def jobs(tmp_path, content):
    path = tmp_path / "config.toml"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return config.jobs([path])


@pytest.mark.parametrize(
    "content",
    [
        PLAIN.encode(),
        PLAIN.encode("utf-8-sig"),
        PLAIN.encode("utf-16"),
        codecs.BOM_UTF16_BE + PLAIN.encode("utf-16-be"),
        PLAIN.encode("utf-16-le"),
        PLAIN.encode("utf-32"),
        PLAIN.encode("cp1252"),
        "# \u0448\u0430\u0433\u0438\n".encode("cp1251") + PLAIN.encode("cp1252"),
        "# \u6b69\u6570\n".encode("shift_jis") + PLAIN.encode(),
        PLAIN.replace("\n", "\r\n").encode(),
        PLAIN.replace("\n", "\r").encode(),
        PLAIN.replace(" ", "\u00a0").encode(),
        PLAIN.replace('"count", "area"', '"Count", " AREA^1"') + 'format = "TOML"\nfamilies = "Excursion"',
        'steps = [{-2 = 1, -1 = 1, 1 = 1, 2 = 1}, [[1, 2], [1, -3]]]\nstatistics = ["count", "area"]',
    ],
    ids=range(14),
)
def test_configs_as_people_save_them(tmp_path, content):
    assert [str(job.path) for job in jobs(tmp_path, content)] == PATHS


@pytest.mark.parametrize(
    ("name", "count"),
    [
        ("counts-16", 16),
        ("counts-94", 94),
        ("degree-41", 1),
        ("areas-16", 32),
        ("counts-430", 430),
        ("recurrences-94", 95),
    ],
)
def test_the_shipped_configs(name, count):
    assert len(config.jobs([ROOT / f"configs/{name}.toml"])) == count


def test_no_shipped_job_is_refused():
    assert not batch(*ROOT.glob("configs/*.toml"), dry_run=True).failed


def test_one_set_and_defaults(tmp_path):
    for steps in ("[-1, 1]", '"-1,1"', "[[-1, 1]]"):
        (job,) = jobs(tmp_path, f"steps = {steps}")
        assert (str(job.path), set(job.sections)) == ("m1_1/count.toml", {"equation", "terms"})
        assert (job.terms, job.timeout, job.memory) == (30, 600, 4 * 10**9)


def test_ends_and_caps_multiply(tmp_path):
    found = jobs(tmp_path, 'steps = ["-1,1:2"]\nend = [0, 1]\nmax_height = 5\nmemory = "1.5 GiB"')
    assert [str(job.path) for job in found] == ["m1_1w2/count-max5.toml", "m1_1w2/count-to1-max5.toml"]
    assert found[0].memory == 3 * 2**29


@pytest.mark.parametrize(
    ("content", "error", "message"),
    [
        ('subset_of = "-2..2"', InputError, "did you mean subsets_of"),
        ('Steps = ["-2..2"]', InputError, "did you mean steps"),
        ('steps = ["-1,1"]\n[batch]\nterms = 3', InputError, "unknown key 'batch'"),
        ('steps = ["-1,1"]\nsections = ["equations"]', InputError, "did you mean equation"),
        ('steps = ["-1,1"]\nsections = ["equation"]\nterms = 5', InputError, "terms is set"),
        ('steps = ["-1,1"]\nstatistics = []', InputError, "statistics is empty"),
        ('steps = ["-1,1"]\nterms = true', InputError, "terms must be an integer"),
        ('steps = ["-1,1"]\ntimeout = -1', InputError, "timeout"),
        ('steps = ["-1,1"]\nmemory = 4', InputError, "unit"),
        ('steps = ["-1,1"]\nfamilies = ["meander"]\nend = 1', InputError, "end is refused"),
        ('steps = ["-1,1.5"]', InputError, "1.5"),
        ("subsets_of = -3..3", InputError, "line 1.*quotes"),
        ("subsets_of = \u201c-3..3\u201d", InputError, "straight quotes"),
        ('subsets_of = "1..3"', InputError, "both signs"),
        ("", InputError, "no steps"),
        ('subsets_of = "-10..10"', LimitError, "2,091,022 jobs"),
        ('subsets_of = "-900..900"', LimitError, r"2\^1801"),
    ],
)
def test_bad_configs(tmp_path, content, error, message):
    with pytest.raises(error, match=f"config.toml: .*{message}"):
        jobs(tmp_path, content)


def test_integers_may_be_in_quotes():
    plain = {"steps": "-1,1", "terms": 12, "start": [0, 2], "max_height": 5, "max_degree": 9}
    in_quotes = {"steps": "-1,1", "terms": "12", "start": ["0", 2], "max_height": " 5", "max_degree": "9"}
    assert config.jobs([in_quotes]) == config.jobs([plain])
