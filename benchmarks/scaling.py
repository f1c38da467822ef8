"""Whole `gdw batch` commands: their time, and the peak memory of all their processes together."""

import contextlib
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import psutil

from gdw_sage.archive.subsets import subsets
from gdw_sage.model.steps import StepSet


def batch(config: str) -> tuple[float, int]:
    """Return the seconds from command to exit on two cores, and the peak in bytes."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "config.toml")
        path.write_text(config)
        command = [
            sys.executable,
            "-m",
            "gdw_sage",
            "batch",
            path,
            "--out",
            Path(folder, "out"),
            "--jobs",
            "2",
        ]
        began, peak = time.perf_counter(), 0
        process = psutil.Popen(command, stdout=subprocess.DEVNULL)
        while process.poll() is None:
            with contextlib.suppress(psutil.Error):
                peak = max(
                    peak, sum(p.memory_info().rss for p in [process, *process.children(recursive=True)])
                )
            time.sleep(0.1)
        if process.returncode:
            raise RuntimeError("the batch failed")
        return time.perf_counter() - began, peak


def copies(count: int) -> str:
    """Return a config of the 94 counts, `count` times over; a common factor keeps the work the same."""
    sets = list(subsets(StepSet.parse("-3..3")))
    return f"steps = {[[unit * step for step in steps] for unit in range(1, count + 1) for steps in sets]}"
