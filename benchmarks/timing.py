"""Time our work and the peers', each in a fresh process that can be stopped."""

import gc
import math
import sys
import time
from collections.abc import Mapping
from functools import cache, partial
from typing import NamedTuple

from benchmarks.rows import Peer, Work
from gdw_sage import GdwError, LimitError, Walks
from gdw_sage.runtime.isolation import isolated, peak_memory

_SHORT = 1  # second; shorter work is the best of several runs
_RUNS = 5
_PEER_MEMORY = 4 * 10**9


class Measurement(NamedTuple):
    seconds: float
    peak: int  # bytes


class Patience(NamedTuple):
    """A peer is stopped at `lead` times our time or after `seconds`, whichever is sooner."""

    lead: float
    seconds: float

    def against(self, ours: float) -> float:
        """Whatever those are, it gets a second, and twice our time."""
        return max(1, 2 * ours, min(self.lead * ours, self.seconds))


def warm_up() -> None:
    """Import everything; in a fork, the first call also pays for copying pages."""
    Walks("-1:2,1:3").equation("area")
    gc.collect()  # or a full collection of Sage's objects may fall inside short work


def _timed(work: Work) -> float:
    began = time.perf_counter()
    work()
    return time.perf_counter() - began


def measure(work: Work, timeout: float | None = None) -> Measurement:
    """Measure work with no cached results."""

    def once() -> Measurement:
        warm_up()
        return Measurement(_timed(work), peak_memory())

    first = isolated(once, timeout=timeout)
    return min([first, *(isolated(once) for _ in range(_RUNS - 1 if first.seconds < _SHORT else 0))])


@cache
def _warn(reason: str) -> None:
    print(f"a peer did not run: {reason}", file=sys.stderr)


def peer_seconds(peer: Peer, patience: float) -> float | None:
    """Return a peer's time: infinite if it cannot finish in `patience` seconds, None if it cannot run."""

    def prepared() -> float:
        run = partial(isolated, partial(_timed, peer()), timeout=patience, memory=_PEER_MEMORY)
        times = [run()]
        try:
            times += [run() for _ in range(_RUNS - 1 if times[0] < _SHORT else 0)]
        except LimitError:  # it finished once, just in time
            return times[0]
        return min(times)

    try:
        return isolated(prepared)
    except LimitError:
        return math.inf
    except GdwError as error:
        _warn(str(error).splitlines()[0])
        return None


def against_peers(peers: Mapping[str, Peer], ours: float, patience: Patience) -> str:
    """Return the fastest peer's time as a multiple of ours, with its name; or when they were all stopped."""
    limit, fastest, stopped = patience.against(ours), "", []
    for name, peer in peers.items():
        taken = peer_seconds(peer, limit)
        if taken == math.inf:
            stopped.append(name)
        elif taken is not None and (not fastest or taken < limit):
            limit, fastest = taken, name
    if fastest:
        return f"{limit / ours:.3g} x, {fastest}"
    if stopped:
        return f"over {limit / ours:.3g} x; {', '.join(stopped)} stopped at {limit:.0f} s"
    return "none ran" if peers else ""
