"""Apply a function to many items on all cores, so that a failure costs only its own item."""

import contextlib
import functools
import os
from collections import deque
from collections.abc import Callable, Sequence
from multiprocessing.connection import Connection, wait
from typing import TypeVar, cast

from gdw_sage.errors import GdwError
from gdw_sage.runtime import progress
from gdw_sage.runtime.isolation import attempt, death, end, forked

Item = TypeVar("Item")
Value = TypeVar("Value")


def cores() -> int:
    """Return the number of cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def each(function: Callable[[Item], Value], items: Sequence[Item], label: str) -> list[Value | GdwError]:
    """Return the value of each item, in order, or the error that it met. `label` names the progress.

    Forked children inherit the function and the items, so only the values need to pickle.

    >>> each(lambda n: 6 // n, [3, 0, 1], "dividing")
    [2, ComputationError('internal error: ZeroDivisionError: ...'), 6]
    """

    def serve(parent: Connection) -> None:
        progress.listen(lambda *_: None)
        while True:
            parent.send(attempt(functools.partial(function, items[parent.recv()])))

    waiting = deque(range(len(items)))
    children: dict[Connection, int] = {}
    busy: dict[Connection, int] = {}  # the index of the item that each child has
    found: dict[int, Value | GdwError] = {}
    most = cores()
    try:
        for _ in progress.track(items, label):
            while waiting and len(busy) < most:
                idle = next((connection for connection in children if connection not in busy), None)
                if idle is None:
                    child, idle = forked(serve)
                    children[idle] = child
                busy[idle] = waiting.popleft()
                with contextlib.suppress(OSError):  # if it has died, that is seen below
                    idle.send(busy[idle])
            ready = cast(Connection, wait(list(busy))[0])
            index = busy.pop(ready)
            try:
                found[index] = ready.recv()
            except (EOFError, OSError):
                found[index] = death(end(children.pop(ready)))
                ready.close()
    finally:
        for connection, child in children.items():
            end(child)
            connection.close()
    return [found[index] for index in range(len(items))]
