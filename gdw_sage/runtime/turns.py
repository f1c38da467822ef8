"""A lock for state that a library shares among all threads."""

import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager


class Turns:
    """Lets one thread at a time into a block or a function, as deeply nested as it likes.

    A forked child starts afresh: it must not wait for a thread that only its parent has.
    """

    def __init__(self) -> None:
        self._renew()
        os.register_at_fork(after_in_child=self._renew)

    def _renew(self) -> None:
        self._lock = threading.RLock()

    @contextmanager
    def taken(self) -> Iterator[None]:
        with self._lock:
            yield
