import subprocess
import sys
import time
from dataclasses import dataclass

import psutil
import pytest
from hypothesis import settings

from gdw_sage.algebra import sage as sage_module
from gdw_sage.cli.main import main

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=300)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def sage():
    return sage_module.library()


@dataclass
class Run:
    status: int
    out: str
    err: str

    def refused(self, status, *words):
        """Whether it failed with this status and one line that has these words."""
        one_line = len(self.err.strip().splitlines()) == 1 and not self.out
        return self.status == status and one_line and all(word in self.err for word in words)


@pytest.fixture
def gdw(capsys, sage):
    """Run the command in this process, where Sage is already loaded."""

    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        return Run(status, *capsys.readouterr())

    return run


@pytest.fixture
def spawn():
    """Start real processes, by default of the command, and end those that are left."""
    started = []

    def start(*arguments, module="gdw_sage", **options):
        command = [sys.executable, "-m", module, *map(str, arguments)]
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True} | options
        started.append(psutil.Popen(command, **options))
        return started[-1]

    yield start
    for process in started:
        if process.poll() is None:
            process.kill()
        process.wait()


@pytest.fixture
def until():
    def wait(condition, seconds=60):
        deadline = time.monotonic() + seconds
        while not (value := condition()):
            assert time.monotonic() < deadline, "the condition never came true"
            time.sleep(0.02)
        return value

    return wait


@pytest.fixture
def all_ended(until):
    def ended(process):
        try:
            return process.status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    return lambda processes: until(lambda: all(map(ended, processes)), 10)
