"""Where jobs run: on this machine's cores, or on a Dask cluster. Both use the same workers."""

import contextlib
import logging
import os
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor
from dataclasses import dataclass
from multiprocessing.connection import Pipe

from gdw_sage.archive.jobs import Job
from gdw_sage.archive.worker import Answer
from gdw_sage.errors import ComputationError, InputError, UnsupportedError, quoted
from gdw_sage.runtime.isolation import death
from gdw_sage.runtime.parallel import cores

_START = "import sys; from gdw_sage.archive.worker import serve; serve(*map(int, sys.argv[1:]))"
_CONNECT_SECONDS = 10
_SILENT_SECONDS = 30  # a scheduler that answers nothing for this long is taken to be gone
_CLOSE_SECONDS = 3


class _Worker:
    """A worker process. It is a fresh interpreter, since Sage can start only in a main thread."""

    def __init__(self) -> None:
        self.connection, theirs = Pipe()
        with theirs:
            self.process = subprocess.Popen(
                [sys.executable, "-P", "-c", _START, str(theirs.fileno()), str(os.getpid())],
                pass_fds=[theirs.fileno()],
                env=os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                start_new_session=True,  # Ctrl-C goes to the batch, which then ends its workers
            )

    def run(self, job: Job, existing: bytes | None) -> Answer:
        try:
            self.connection.send((job, existing))
            return self.connection.recv()
        except (EOFError, OSError):
            return Answer(failure=str(death(self.process.wait())))

    def stop(self) -> None:
        self.process.kill()
        self.process.wait()


class _Workers:
    """One worker for each thread that runs jobs, started when needed and replaced when it dies."""

    def __init__(self) -> None:
        self._by_thread: dict[int, _Worker] = {}
        self._lock = threading.Lock()
        self._stopped = False

    def run(self, job: Job, existing: bytes | None) -> Answer:
        with self._lock:
            if self._stopped:
                return Answer(failure="the batch was stopped")
            worker = self._by_thread.get(threading.get_ident())
            if worker is None or worker.process.poll() is not None:
                worker = self._by_thread[threading.get_ident()] = _Worker()
        return worker.run(job, existing)

    def stop(self) -> None:
        with self._lock:
            self._stopped = True
            for worker in self._by_thread.values():
                worker.stop()


_ON_CLUSTER = _Workers()


def _run_on_cluster(job: Job, existing: bytes | None) -> Answer:
    return _ON_CLUSTER.run(job, existing)


@dataclass(frozen=True)
class Pool:
    """`submit` starts a job; `capacity` is how many should be under way at once.

    `require_alive` raises an error if no job can finish any more.
    """

    submit: Callable[[Job, bytes | None], "Future[Answer]"]
    capacity: Callable[[], int]
    require_alive: Callable[[], object] = lambda: None


@contextlib.contextmanager
def local(jobs: int | None) -> Iterator[Pool]:
    count, workers = jobs or cores(), _Workers()
    with ThreadPoolExecutor(count) as threads:
        try:
            yield Pool(lambda job, existing: threads.submit(workers.run, job, existing), lambda: 2 * count)
        finally:
            workers.stop()


@contextlib.contextmanager
def cluster(address: str, jobs: int | None) -> Iterator[Pool]:
    """Dask itself runs a job again if the worker that had it is lost."""
    try:
        import distributed
    except ModuleNotFoundError:
        raise UnsupportedError("a scheduler needs Dask: pip install distributed") from None
    logging.getLogger("distributed.client").setLevel(logging.CRITICAL)
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (ValueError, TypeError):
        raise InputError(f"{quoted(address)} is not a scheduler's address, such as tcp://host:8786") from None
    except OSError:
        raise ComputationError(f"no scheduler answered at {address} within {_CONNECT_SECONDS} s") from None
    executor = client.get_executor(pure=False)

    def threads() -> int:
        """Ask the scheduler, which also shows that it is still there."""
        with contextlib.suppress(Exception, CancelledError):  # Dask has many ways to say that it is not
            if client.status == "running":
                return sum(client.nthreads(callback_timeout=_SILENT_SECONDS).values())
        raise ComputationError(
            f"lost the scheduler at {address}; the finished records are kept, "
            "and the same command resumes once a scheduler is running"
        )

    def capacity() -> int:
        return jobs or max(8, 2 * threads())

    try:
        yield Pool(lambda job, existing: executor.submit(_run_on_cluster, job, existing), capacity, threads)
    finally:
        with contextlib.suppress(TimeoutError, OSError):
            client.close(timeout=_CLOSE_SECONDS)
