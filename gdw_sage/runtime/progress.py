"""Progress of long loops, shown on standard error when that is a terminal."""

import shutil
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sized
from typing import Any, TypeVar

T = TypeVar("T")
Listener = Callable[[str, int, int | None], None]

QUIET_SECONDS = 2.0
_INTERVAL = 0.2
_listener: Listener | None = None


def listen(listener: Listener) -> None:
    """Send this process's progress to `listener(label, done, total)` instead of the terminal."""
    global _listener
    _listener = listener


class Bar:
    """One line of progress that appears after two seconds and erases itself."""

    def __init__(self, delay: float = QUIET_SECONDS) -> None:
        self._began = time.monotonic()
        self._delay = delay
        self._line: Any = None

    def show(self, label: str, done: int, total: int | None) -> None:
        elapsed = time.monotonic() - self._began
        if elapsed < self._delay or sys.stderr is None or not sys.stderr.isatty():
            return
        if self._line is None:
            from tqdm import tqdm

            tqdm.monitor_interval = 0  # no thread: this process forks
            # Some terminals report no size, and tqdm would then draw nothing.
            columns = shutil.get_terminal_size().columns
            self._line = tqdm(leave=False, bar_format="{desc}", ncols=columns - 1, nrows=24)
        meter = "{desc}: {percentage:3.0f}%|{bar}| {n}/{total}" if total else "{desc}"
        self._line.bar_format = f"{meter} [{elapsed:.0f} s]"
        self._line.desc, self._line.n, self._line.total = label, done, total
        self._line.refresh()

    def close(self) -> None:
        if self._line is not None:
            self._line.close()


def track(items: Iterable[T], label: str) -> Iterator[T]:
    """Yield the items, reporting how many have gone by."""
    total = len(items) if isinstance(items, Sized) else None
    bar = Bar()
    report = _listener or bar.show
    due = time.monotonic() + _INTERVAL
    reported = False
    try:
        for done, item in enumerate(items):
            if time.monotonic() >= due:
                report(label, done, total)
                due, reported = time.monotonic() + _INTERVAL, True
            yield item
        if reported:
            report("working", 0, None)
    finally:
        bar.close()
