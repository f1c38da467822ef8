import contextlib
import errno
import json
import os
import resource
import signal
import socket

import flint
import psutil
import pytest
import tomli
import tomli_w

from gdw_sage import batch, verify
from gdw_sage.archive import config, worker

SMALL = {"subsets_of": "-2..2", "statistics": ["count", "area"]}
SECTIONS = ["terms", "equation", "eliminant", "recurrence", "differential_equation", "asymptotics"]
SLOW = {"steps": ["-6,-2,1,6", "-1,1", "-2,1"]}  # the first takes many seconds


def contents(folder):
    found = (path for path in folder.rglob("*") if path.is_file() and path.name != "runs.log")
    return {str(path.relative_to(folder)): path.read_bytes() for path in found}


def written(tmp_path, keys, name="config.toml"):
    (tmp_path / name).write_text(tomli_w.dumps(keys))
    return tmp_path / name


def counts(summary):
    return len(summary.done), len(summary.skipped), len(summary.failed)


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    folder = tmp_path_factory.mktemp("clean")
    assert counts(batch(SMALL, out=folder)) == (32, 0, 0)
    assert all(verdict.ok for verdict in verify(folder))
    _, *logged = map(json.loads, (folder / "runs.log").read_text().splitlines())
    assert {entry["python-flint"] for entry in logged} == {flint.__version__}
    return contents(folder)


def restore(folder, files):
    for name, data in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(data)


def test_dry_run(gdw, tmp_path):
    run = gdw(
        "batch", written(tmp_path, {"steps": ["-4..4", "-11,10"]}), "--out", tmp_path / "out", "--dry-run"
    )
    first, second, total = run.out.splitlines()
    assert first.split() == ["m4_m3_m2_m1_0_1_2_3_4/count.toml", "degree", "16"]
    assert "352,716" in second
    assert total.startswith("2 jobs")
    assert not (tmp_path / "out").exists()


def test_a_rerun_skips_the_complete_and_redoes_the_damaged(tmp_path, clean):
    name = "m1_1/count.toml"
    damaged = {
        name: clean[name].replace(b'"42"', b'"43"'),
        "m1_1/area.toml": clean["m1_1/area.toml"][:200],
        "m2_1/count.toml": clean[name],
        "m2_1/area.toml": b"\0" * 100,
        "m1_2/count.toml": clean["m1_2/count.toml"].partition(b"[equation]")[0],
        "m1_2/area.toml": clean["m1_2/area.toml"].replace(b"proved = true", b"proved = false"),
        "m1_0_1/.count.toml.part": b"left by a killed run",
    }
    restore(tmp_path, clean | damaged)
    assert counts(batch(SMALL, out=tmp_path)) == (6, 26, 0)
    assert contents(tmp_path) == clean


def test_a_record_cut_at_any_line_is_completed():
    (job,) = config.jobs([{"steps": ["-1,1"], "sections": SECTIONS, "terms": 3}])
    whole = worker.perform(job, None)
    lines = whole.splitlines(keepends=True)
    assert all(worker.perform(job, b"".join(lines[:cut])) == whole for cut in range(len(lines)))
    assert worker.perform(job, whole) is None


def test_sections_are_added_and_none_dropped(tmp_path):
    first = {"steps": ["-1..1"], "sections": ["recurrence", "terms"], "terms": 50}
    second = {"steps": ["-1..1"], "sections": ["terms", "equation"], "terms": 10}
    for folder, runs in {"a": [[first], [second]], "b": [[second], [first]], "c": [[first, second]]}.items():
        for configs in runs:
            assert counts(batch(*configs, out=tmp_path / folder)) == (1, 0, 0)
    assert contents(tmp_path / "a") == contents(tmp_path / "b") == contents(tmp_path / "c")
    record = tomli.loads((tmp_path / "a/m1_0_1/count.toml").read_text())
    assert {"recurrence", "equation"} < set(record)
    assert len(record["terms"]) == 50


def test_a_newer_record_is_left_alone(tmp_path):
    restore(tmp_path, {"m1_1/count.toml": b"format = 3\n"})
    (failure,) = batch({"steps": ["-1,1"]}, out=tmp_path).failed
    assert "format 3" in failure.note
    assert contents(tmp_path) == {"m1_1/count.toml": b"format = 3\n"}


@pytest.mark.parametrize(
    ("limit", "reason"), [({"timeout": 1.5}, "time limit"), ({"memory": "40 MB"}, "memory limit")]
)
def test_a_job_over_its_limit_fails_alone(gdw, tmp_path, limit, reason):
    run = gdw("batch", written(tmp_path, SLOW | limit), "--out", tmp_path / "out")
    assert run.status == 1
    assert f"FAILED m6_m2_1_6/count.toml: stopped at the {reason}" in run.out
    assert run.out.split()[-6:] == ["done", "2", "skipped", "0", "failed", "1"]
    assert set(contents(tmp_path / "out")) == {"m1_1/count.toml", "m2_1/count.toml"}


def test_a_refused_combination_fails_alone(tmp_path):
    summary = batch(
        {"steps": "schroeder", "families": ["bridge"], "statistics": ["count", "area"]}, out=tmp_path
    )
    assert counts(summary) == (1, 0, 1)
    assert "area of bridges" in summary.failed[0].note


def busy_job(process):
    """Return the child of a worker, once it is well into its job."""
    jobs = (job for child in process.children() for job in child.children())
    with contextlib.suppress(psutil.NoSuchProcess):  # a quick job may end while we look
        return next((job for job in jobs if job.cpu_times().user > 0.3), None)
    return None


@pytest.mark.parametrize("victim", ["job", "worker"])
def test_a_process_that_dies_fails_one_job(spawn, until, tmp_path, victim):
    process = spawn("batch", written(tmp_path, SLOW), "--out", tmp_path / "out", "--jobs", 1)
    job = until(lambda: busy_job(process))
    (job if victim == "job" else job.parent()).kill()
    assert (
        "FAILED m6_m2_1_6/count.toml: the process died: killed by signal 9"
        in process.communicate(timeout=60)[0]
    )
    assert (process.returncode, len(contents(tmp_path / "out"))) == (1, 2)


@pytest.mark.parametrize(
    ("sent", "status"), [(signal.SIGKILL, -9), (signal.SIGTERM, -15), (signal.SIGINT, 130)]
)
def test_no_worker_outlives_its_parent(spawn, until, all_ended, tmp_path, sent, status):
    process = spawn("batch", written(tmp_path, SLOW), "--out", tmp_path / "out", "--jobs", 1)
    until(lambda: busy_job(process))
    descendants = process.children(recursive=True)
    process.send_signal(sent)
    assert "Traceback" not in process.communicate(timeout=10)[1]
    assert process.returncode == status
    all_ended(descendants)


def test_resuming_after_a_kill(spawn, until, tmp_path, clean):
    out = tmp_path / "out"
    process = spawn("batch", written(tmp_path, SMALL), "--out", out)
    until(lambda: len(list(out.glob("*/*.toml"))) > 2)
    process.kill()
    process.wait()
    assert all(verdict.ok for verdict in verify(out))
    assert len(batch(SMALL, out=out).skipped) > 2
    assert contents(out) == clean


def test_a_full_disk_leaves_the_old_record(tmp_path, clean, monkeypatch):
    def full(_descriptor):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    restore(tmp_path, clean)
    monkeypatch.setattr(os, "fsync", full)
    (failure,) = batch({"steps": ["-1,1"], "terms": 40}, out=tmp_path).failed
    assert "No space left" in failure.note
    assert contents(tmp_path) == clean


def test_resuming_after_writes_were_cut_short(spawn, tmp_path, clean):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (700, 700))

    out = tmp_path / "out"
    process = spawn("batch", written(tmp_path, SMALL), "--out", out, preexec_fn=limit)
    assert "File too large" in process.communicate(timeout=60)[0]
    assert 0 < len(contents(out)) < len(clean)
    assert contents(out).items() <= clean.items()
    batch(SMALL, out=out)
    assert contents(out) == clean


def test_two_runs_into_one_folder(spawn, tmp_path, clean):
    configs = [
        written(tmp_path, SMALL | {"sections": [name]}, f"{name}.toml") for name in ("terms", "equation")
    ] * 2
    processes = [spawn("batch", path, "--out", tmp_path / "out", "--jobs", 1) for path in configs]
    assert [process.wait(120) for process in processes] == [0] * 4
    assert contents(tmp_path / "out") == clean


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def test_a_dask_cluster_that_loses_a_worker_and_then_its_scheduler(spawn, until, all_ended, tmp_path, clean):
    distributed = pytest.importorskip("distributed")
    address, elsewhere = f"tcp://127.0.0.1:{free_port()}", tmp_path / "elsewhere"
    elsewhere.mkdir()
    with (tmp_path / "dask.log").open("w") as log:
        quiet = {"stdout": log, "stderr": log, "cwd": elsewhere}
        shared = ("--no-dashboard", "--dashboard-address", "127.0.0.1:0")
        scheduler = spawn("scheduler", "--host", address, *shared, module="dask", **quiet)
        options = (
            "--host",
            "127.0.0.1",
            "--nthreads",
            1,
            "--no-nanny",
            "--local-directory",
            tmp_path / "spill",
        )
        workers = [spawn("worker", address, *options, *shared, module="dask", **quiet) for _ in range(2)]
    with distributed.Client(address, timeout=60, set_as_default=False) as client:
        client.wait_for_workers(2, timeout=60)
    configs = [
        written(tmp_path, {"steps": ["-6,-2,1,6"], "timeout": 2}, "slow.toml"),
        written(tmp_path, SMALL),
    ]
    process = spawn("batch", *configs, "--out", "out", "--scheduler", address, cwd=tmp_path)
    victim = until(lambda: next(filter(busy_job, workers), None))
    descendants = victim.children(recursive=True)
    victim.kill()
    all_ended(descendants)
    assert "FAILED m6_m2_1_6/count.toml: stopped at the time limit" in process.communicate(timeout=120)[0]
    assert contents(tmp_path / "out") == clean
    assert contents(elsewhere) == {}

    quick_then_slow = written(tmp_path, {"steps": ["-1,1", "-6,-2,1,6", "-2,1"]})
    process = spawn("batch", quick_then_slow, "--out", "cut", "--scheduler", address, "-j", 1, cwd=tmp_path)
    until((tmp_path / "cut/m1_1/count.toml").exists)
    scheduler.kill()
    assert process.communicate(timeout=60)[1].startswith(f"gdw: lost the scheduler at {address};")
    assert process.returncode == 1
    assert contents(tmp_path / "cut") == {"m1_1/count.toml": clean["m1_1/count.toml"]}


def test_a_scheduler_that_is_not_there(gdw, tmp_path, monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr("gdw_sage.archive.pools._CONNECT_SECONDS", 0.5)
    words = ("batch", written(tmp_path, SMALL), "--out", tmp_path / "out", "--scheduler")
    assert gdw(*words, f"tcp://127.0.0.1:{free_port()}").refused(1, "no scheduler")
    assert gdw(*words, "pigeon://127.0.0.1:1").refused(2, "address")
