"""The precision of ball arithmetic. python-flint keeps it in one setting, which all threads share."""

from collections.abc import Iterator
from contextlib import contextmanager

import flint

from gdw_sage.runtime.turns import Turns

_TURNS = Turns()


@contextmanager
def working_precision(bits: int) -> Iterator[None]:
    """Compute with `bits` bits inside the block, and restore the precision afterwards.

    Blocks may be nested. Threads take turns, so that none changes the precision under another.

    >>> with working_precision(200):
    ...     flint.ctx.prec
    200
    """
    with _TURNS.taken():
        before = flint.ctx.prec
        flint.ctx.prec = bits
        try:
            yield
        finally:
            flint.ctx.prec = before
