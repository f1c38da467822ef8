"""Run a function in a forked child, so that it can be stopped at any moment.

Singular ignores `signal.alarm`, exits the process when memory runs out, and is left broken by
an interrupt. FLINT holds the interpreter lock through long calls. Only a process can be stopped.
"""

import ctypes
import os
import resource
import signal
import sys
import threading
import time
from collections.abc import Callable
from multiprocessing.connection import Connection, Pipe
from typing import Any, NoReturn, TypeVar

import psutil

from gdw_sage.errors import ComputationError, GdwError, LimitError
from gdw_sage.runtime import progress

T = TypeVar("T")

_POLL_SECONDS = 0.05
_PR_SET_PDEATHSIG = 1
_SINGULAR_OUT_OF_MEMORY = 14
_in_child = False


def die_with(parent: int) -> None:
    """Make this process end when the process `parent`, which started it, ends."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
    else:

        def watch() -> None:
            while os.getppid() == parent:
                time.sleep(_POLL_SECONDS)
            os._exit(1)

        threading.Thread(target=watch, daemon=True).start()
    if os.getppid() != parent:
        os._exit(1)


def peak_memory() -> int:
    """Return the largest resident size that this process has had, in bytes."""
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)


def death(status: int) -> GdwError:
    """Return the error for a process that ended with this exit code and no answer."""
    if status == _SINGULAR_OUT_OF_MEMORY:
        return LimitError("Singular ran out of memory")
    if status < 0:
        return ComputationError(f"the process died: killed by signal {-status} ({signal.strsignal(-status)})")
    return ComputationError(f"the process died with exit status {status}")


def isolated(work: Callable[[], T], *, timeout: float | None = None, memory: int | None = None) -> T:
    """Return `work()`, computed in a child that may take `timeout` seconds and `memory` bytes.

    Memory is the growth of the child's resident size. The child's errors are raised here.

    >>> isolated(lambda: time.sleep(60), timeout=0.1)
    Traceback (most recent call last):
    gdw_sage.errors.LimitError: stopped at the time limit of 0.1 s
    """
    if _in_child and timeout is None and memory is None:
        return work()
    reader, writer = Pipe(duplex=False)
    parent = os.getpid()
    child = os.fork()
    if child == 0:
        _serve(work, writer, parent)
    try:
        writer.close()
        answer = _await(reader, child, timeout, memory)
    finally:
        os.kill(child, signal.SIGKILL)
        status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        reader.close()
    if answer is None:
        raise death(status)
    kind, value = answer
    if kind == "error":
        raise value
    return value


def _serve(work: Callable[[], Any], writer: Connection, parent: int) -> NoReturn:
    global _in_child
    try:
        _in_child = True
        die_with(parent)
        os.environ["CYSIGNALS_CRASH_QUIET"] = "1"
        writer.send(("began", psutil.Process().memory_info().rss))
        progress.listen(lambda *state: writer.send(("progress", state)))
        answer: tuple[str, Any]
        try:
            answer = ("value", work())
        except MemoryError:
            answer = ("error", LimitError("ran out of memory"))
        except GdwError as error:
            answer = ("error", error)
        except Exception as error:
            answer = ("error", ComputationError(f"internal error: {type(error).__name__}: {error}"))
        writer.send(("peak", peak_memory()))
        writer.send(answer)
    finally:
        os._exit(0)


def _await(
    reader: Connection, child: int, timeout: float | None, memory: int | None
) -> tuple[str, Any] | None:
    """Watch the child until it answers, dies (None) or passes a limit."""
    began = time.monotonic()
    bar = progress.Bar(float("inf") if _in_child else progress.QUIET_SECONDS)
    state: Any = ("working", 0, None)
    baseline = None
    try:
        while True:
            kind, value = reader.recv() if reader.poll(_POLL_SECONDS) else ("progress", state)
            if kind in ("value", "error"):
                return kind, value
            if kind == "progress":
                state = value
            elif kind == "began":
                baseline = value
            if timeout is not None and time.monotonic() - began > timeout:
                raise LimitError(f"stopped at the time limit of {timeout:g} s")
            if memory is not None and baseline is not None:
                resident = value if kind == "peak" else psutil.Process(child).memory_info().rss
                if resident - baseline > memory:
                    raise LimitError(f"stopped at the memory limit of {memory / 1e6:g} MB")
            bar.show(*state)
    except (EOFError, OSError, psutil.Error):
        return None
    finally:
        bar.close()
