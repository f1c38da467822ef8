"""Threads, pools, children and writers that share a folder."""

import fcntl
import json
import os
import signal
import stat
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from importlib import metadata

import flint
import psutil
import pytest

from gdw_sage import ComputationError, InputError, batch
from gdw_sage.runtime import files, isolation, parallel
from gdw_sage.runtime.precision import working_precision

POOLS = """
import concurrent.futures as futures, multiprocessing, sys
import gdw_sage, flint

def f(steps):
    walks = gdw_sage.Walks(steps)
    return walks.equation(), walks.equation(timeout=60), str(walks.asymptotics(digits=30).growth)

if __name__ == "__main__":
    assert gdw_sage.Walks([-1, 1]).terms(5)[4] == 2 and "sage" not in sys.modules
    with {pool}(2) as pool:
        found = list(pool.map(f, [[-1, 1], [-2, 1]] * 8))
    assert found == found[:2] * 8 and all(plain == timed for plain, timed, _ in found)
    (dyck, _, _), (ternary, _, growth) = found[:2]
    print(dyck, ternary, growth[:12], flint.ctx.prec, dyck.base_ring()(2**67 - 1).factor(), sep="; ")
"""


def script(tmp_path, text):
    (tmp_path / "script.py").write_text(text)
    return subprocess.run(
        [sys.executable, tmp_path / "script.py"], capture_output=True, text=True, timeout=60
    )


@pytest.mark.parametrize(
    "pool", ["multiprocessing.Pool", "futures.ProcessPoolExecutor", "futures.ThreadPoolExecutor"]
)
def test_pools_in_a_plain_script(tmp_path, pool):
    """The growth is 3 / 4^(1/3). Cole's factors need PARI, which crashes if another thread started it."""
    run = script(tmp_path, POOLS.format(pool=pool))
    expected = "t^2*X^2 - X + 1; t^3*X^3 - X + 1; 1.8898815748; 53; 193707721 * 761838257287\n"
    assert run.stdout == expected, run.stderr


def test_an_import_outside_the_main_thread_says_what_to_do(tmp_path):
    run = script(
        tmp_path,
        "import threading\n"
        "def f():\n    import gdw_sage\n    gdw_sage.Walks([-1, 1]).equation()\n"
        "thread = threading.Thread(target=f)\nthread.start()\nthread.join()\n",
    )
    assert "ComputationError: Sage can start only in the main thread; import gdw_sage there" in run.stderr


def test_threads_keep_their_own_precision():
    def seen(bits):
        with working_precision(bits):
            time.sleep(0.002)
            return flint.ctx.prec

    before = flint.ctx.prec
    with ThreadPoolExecutor(4) as threads:
        assert list(threads.map(seen, range(100, 120))) == list(range(100, 120))
    assert flint.ctx.prec == before


def test_answers_arrive_with_sigchld_ignored(gdw):
    before = signal.signal(signal.SIGCHLD, signal.SIG_IGN)
    try:
        assert gdw("terms", "-1,1", "-n", 5).out == "1, 0, 1, 0, 2\n"
        assert [isolation.isolated(lambda: 7, timeout=60, memory=10**9) for _ in range(10)] == [7] * 10
        assert parallel.each(abs, [-1, -2, -3], "") == [1, 2, 3]
        with pytest.raises(ComputationError, match="died without an answer"):
            isolation.isolated(lambda: os._exit(3))
    finally:
        signal.signal(signal.SIGCHLD, before)


def test_the_answer_of_a_zombie_is_read(monkeypatch):
    """On macOS a child that has just ended has no memory to report."""
    real = psutil.Process.memory_info

    def memory_info(process):
        if process.pid != os.getpid():
            raise psutil.ZombieProcess(process.pid)
        return real(process)

    monkeypatch.setattr(psutil.Process, "memory_info", memory_info)
    assert isolation.isolated(lambda: 7, memory=10**9) == 7


def test_the_log_has_the_versions_of_the_workers(tmp_path, monkeypatch):
    """Workers are fresh interpreters, so only this process, the client, reports the false version."""
    monkeypatch.setattr(metadata, "version", lambda _: "the client's")
    (tmp_path / "one.toml").write_text('steps = ["-1,1"]')
    batch(tmp_path / "one.toml", out=tmp_path, jobs=1)
    logged = json.loads((tmp_path / "runs.log").read_text().splitlines()[-1])
    assert logged["python-flint"] == flint.__version__


def test_each_uses_every_core_and_a_failure_costs_one_item(monkeypatch):
    def work(n):
        if n == 4:
            raise InputError("four")
        if n == 5:
            os.kill(os.getpid(), signal.SIGKILL)
        return n * n, os.getpid()

    monkeypatch.setattr(parallel, "cores", lambda: 3)
    before = psutil.Process().children()
    found = parallel.each(work, range(8), "")
    assert [found[n][0] for n in (0, 1, 2, 3, 6, 7)] == [0, 1, 4, 9, 36, 49]
    assert len({process for _, process in found[:3]}) == 3
    assert str(found[4]) == "four"
    assert "signal 9" in str(found[5])
    assert psutil.Process().children() == before


def test_two_writers_where_the_lock_does_nothing(tmp_path, monkeypatch):
    """The second comes and goes while the first has its draft open."""
    path, seen = tmp_path / "count.toml", []

    def interrupt(_descriptor):
        monkeypatch.setattr(os, "fsync", lambda _: None)
        files.write(path, b"second")
        seen.append(path.read_bytes())

    monkeypatch.setattr(fcntl, "flock", lambda *_: None)
    monkeypatch.setattr(os, "fsync", interrupt)
    files.write(path, b"the first")
    assert (seen, path.read_bytes(), os.listdir(tmp_path)) == ([b"second"], b"the first", ["count.toml"])


def test_only_abandoned_drafts_are_removed(tmp_path):
    def die_writing():
        os.fsync = lambda _: os._exit(1)
        files.write(tmp_path / "a", b"a")

    with pytest.raises(ComputationError):
        isolation.isolated(die_writing)
    assert len(os.listdir(tmp_path)) == 1
    recent, old = (tmp_path / f".gdw-00000000-999999999-{digit * 16}.part" for digit in "01")
    for draft in (recent, old, tmp_path / ".download.part"):
        draft.touch()
    os.utime(old, (0, 0))
    files.write(tmp_path / "a", b"a")
    assert set(os.listdir(tmp_path)) == {"a", recent.name, ".download.part"}


def test_a_write_keeps_links_modes_and_pipes(tmp_path):
    real, link, pipe = tmp_path / "real", tmp_path / "link", tmp_path / "pipe"
    link.symlink_to("real")
    files.write(link, b"old")
    real.chmod(0o640)
    files.write(link, b"new")
    assert (link.is_symlink(), real.read_bytes(), stat.S_IMODE(real.stat().st_mode)) == (True, b"new", 0o640)
    os.mkfifo(pipe)
    reader = os.open(pipe, os.O_RDONLY | os.O_NONBLOCK)
    files.write(pipe, b"through")
    assert (os.read(reader, 100), pipe.is_fifo()) == (b"through", True)
    os.close(reader)
