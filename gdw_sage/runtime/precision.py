"""The precision of ball arithmetic. python-flint keeps it in one setting, which all threads share."""

import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager

import flint

_turn = threading.RLock()


@contextmanager
def working_precision(bits: int) -> Iterator[None]:
    """Compute with `bits` bits inside the block, and restore the precision afterwards.

    Blocks may be nested. Threads take turns, so that none changes the precision under another.

    >>> with working_precision(200):
    ...     flint.ctx.prec
    200
    """
    with _turn:
        before = flint.ctx.prec
        flint.ctx.prec = bits
        try:
            yield
        finally:
            flint.ctx.prec = before


def _forget_other_threads() -> None:
    """A forked child has one thread, and must not wait for a turn that another held in the parent."""
    global _turn
    _turn = threading.RLock()


os.register_at_fork(after_in_child=_forget_other_threads)
