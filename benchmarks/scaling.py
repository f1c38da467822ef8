"""Whole commands: their time, and the processor time and peak memory of all their processes together."""

import contextlib
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import psutil

from gdw_sage.archive.subsets import subsets
from gdw_sage.model.steps import StepSet

_ARCHIVE = Path(__file__).parent.parent / "results"
_POLL_SECONDS = 0.1


class Usage(NamedTuple):
    seconds: float  # from command to exit
    peak: int  # bytes
    processor_seconds: float


def _processor_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def _gdw(*arguments: str | Path) -> Usage:
    began, used, peak = time.perf_counter(), _processor_seconds(), 0
    process = psutil.Popen([sys.executable, "-m", "gdw_sage", *arguments], stdout=subprocess.DEVNULL)
    while process.poll() is None:
        with contextlib.suppress(psutil.Error):
            peak = max(peak, sum(p.memory_info().rss for p in [process, *process.children(recursive=True)]))
        time.sleep(_POLL_SECONDS)
    if process.returncode:
        raise RuntimeError(f"gdw {arguments[0]} failed")
    return Usage(time.perf_counter() - began, peak, _processor_seconds() - used)


def batch(copies: int) -> Usage:
    """Run the 94 counts on two cores, this many times over; a common factor keeps the work the same."""
    sets = list(subsets(StepSet.parse("-3..3")))
    jobs = [[unit * step for step in steps] for unit in range(1, copies + 1) for steps in sets]
    with tempfile.TemporaryDirectory() as folder:
        config = Path(folder, "config.toml")
        config.write_text(f"steps = {jobs}")
        return _gdw("batch", config, "--out", Path(folder, "out"), "--jobs", "2")


def verify() -> Usage:
    return _gdw("verify", _ARCHIVE)


def report() -> Usage:
    with tempfile.TemporaryDirectory() as folder:
        return _gdw("report", _ARCHIVE, "--out", folder)
