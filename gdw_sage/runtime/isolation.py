"""Run a function in a forked child, so that it can be stopped at any moment.

Singular ignores `signal.alarm`, exits the process when memory runs out, and is left broken by
an interrupt. FLINT holds the interpreter lock through long calls. Only a process can be stopped.
"""

import contextlib
import ctypes
import os
import resource
import signal
import sys
import threading
import time
from collections.abc import Callable
from multiprocessing.connection import Connection, Pipe
from typing import Any, TypeVar

import psutil

from gdw_sage.errors import ComputationError, GdwError, LimitError
from gdw_sage.runtime import progress
from gdw_sage.runtime.turns import Turns

T = TypeVar("T")

_POLL_SECONDS = 0.05
_PR_SET_PDEATHSIG = 1
_SINGULAR_OUT_OF_MEMORY = 14
_FORKING = Turns()  # so that no child inherits the far end of a pipe that another thread has made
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
    """Return the error for a process that ended with this exit code and no answer; 0 if it is unknown."""
    if not status:
        return ComputationError("the process died without an answer")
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
    child, reader = forked(lambda writer: _serve(work, writer))
    try:
        answer = _await(reader, child, timeout, memory)
    finally:
        status = end(child)
        reader.close()
    if answer is None:
        raise death(status)
    kind, value = answer
    if kind == "error":
        raise value
    return value


def forked(serve: Callable[[Connection], None]) -> tuple[int, Connection]:
    """Start a child that runs `serve` on its end of a connection. Return its id and the other end."""
    global _in_child
    parent = os.getpid()
    with _FORKING.taken():
        ours, theirs = Pipe()
        if child := os.fork():
            theirs.close()
            return child, ours
        try:
            _in_child = True
            die_with(parent)
            os.environ["CYSIGNALS_CRASH_QUIET"] = "1"
            serve(theirs)
        finally:
            os._exit(0)


def end(child: int) -> int:
    """End a child, and return its exit code.

    Where SIGCHLD is ignored or handled, a child that has ended is gone at once, and its code is given as 0.
    """
    try:
        ended, status = os.waitpid(child, os.WNOHANG)
        if not ended:
            os.kill(child, signal.SIGKILL)
            status = os.waitpid(child, 0)[1]
    except (ChildProcessError, ProcessLookupError):
        return 0
    return os.waitstatus_to_exitcode(status)


def attempt(work: Callable[[], T]) -> T | GdwError:
    """Return the value of `work()`, or whatever went wrong as an error that can be sent to the parent."""
    try:
        return work()
    except MemoryError:
        return LimitError("ran out of memory")
    except GdwError as error:
        return error
    except Exception as error:
        return ComputationError(f"internal error: {type(error).__name__}: {error}")


def _serve(work: Callable[[], Any], writer: Connection) -> None:
    writer.send(("began", psutil.Process().memory_info().rss))
    progress.listen(lambda *state: writer.send(("progress", state)))
    answer = attempt(work)
    writer.send(("peak", peak_memory()))
    writer.send(("error" if isinstance(answer, GdwError) else "value", answer))


def _resident(child: int) -> int:
    """Return a child's resident size. One that has just ended has none, but its answer may be in the pipe."""
    with contextlib.suppress(psutil.Error):
        return psutil.Process(child).memory_info().rss
    return 0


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
                resident = value if kind == "peak" else _resident(child)
                if resident - baseline > memory:
                    raise LimitError(f"stopped at the memory limit of {memory / 1e6:g} MB")
            bar.show(*state)
    except (EOFError, OSError):
        return None
    finally:
        bar.close()
