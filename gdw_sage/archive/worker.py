"""The work of one job, and the long-lived process that forks a child for each job.

The worker starts Sage once. A job that passes a limit or crashes takes only its own child with it.
Workers touch no file: they get the record's present bytes and answer with new ones.
"""

import contextlib
import functools
import platform
import signal
import time
from dataclasses import dataclass, field, replace
from importlib import metadata
from multiprocessing.connection import Connection
from typing import Any

from gdw_sage import questions
from gdw_sage.algebra import equations, sage
from gdw_sage.analysis.asymptotics import DEFAULT_DIGITS
from gdw_sage.archive import decoding, encoding, expansions
from gdw_sage.archive.auditing import audit
from gdw_sage.archive.jobs import Amounts, Job
from gdw_sage.errors import GdwError
from gdw_sage.model.problem import Problem
from gdw_sage.model.record import THEOREM_SECTIONS, Record
from gdw_sage.model.results import AlgebraicNumber, Digits
from gdw_sage.runtime.isolation import die_with, isolated

_LIBRARIES = ("gdw-sage", "passagemath-singular", "python-flint", "sympy")


@dataclass(frozen=True)
class Answer:
    """New bytes for the file, or the reason for a failure, or neither if the file is complete."""

    data: bytes | None = None
    failure: str | None = None
    seconds: float = 0.0
    versions: dict[str, str | None] = field(default_factory=dict)  # of the worker that answered


def readable(job: Job, data: bytes | None) -> decoding.Reading:
    """Return what can be read of the job's record in these bytes. Only a newer format is an error."""
    if data is not None:
        try:
            reading = decoding.decode(data, job.format)
            if reading.record.subject == job.subject:
                return reading
        except decoding.NewerFormatError:
            raise
        except GdwError:
            pass
    return decoding.Reading(job.blank(), {})


def serialized(job: Job, record: Record) -> bytes:
    return encoding.dumps(encoding.table(record), job.format).encode()


def perform(job: Job, existing: bytes | None) -> bytes | None:
    """Keep the sound sections, make the damaged and the missing ones; None if there is nothing to do."""
    reading = readable(job, existing)
    record = reading.record
    unproved = [name for name, value in record.sections().items() if not getattr(value, "proved", True)]
    damaged = {*reading.damage, *audit(record)[1], *unproved}
    found = record.asymptotics
    if found and found.order is None and not isinstance(found.sigma2, AlgebraicNumber):
        damaged.add("asymptotics")  # valid, but cut short of its optional keys
    held = {name: _amounts(name, value) for name, value in record.sections().items()}
    for name in damaged & {"asymptotics", "value"}:  # the damage may be to their digits or their order
        held.pop(name, None)
    damaged |= {name for name in job.sections if name in held and not held[name].covers(job.amounts.of(name))}
    sound = {name: value for name, value in record.sections().items() if name not in damaged}
    made = replace(job.blank(), length=record.length, **sound)
    wanted = [s for s in THEOREM_SECTIONS if s in damaged or (s in job.sections and s not in sound)]
    if not wanted and not damaged:
        return None
    questions.require_possible(job.problem, job.statistic, wanted, job.options)
    for name in wanted:  # a section that is made again keeps its size
        asked = job.amounts if name in job.sections or name not in held else Amounts()
        made = made.merged(_section(job, name, asked.joined(held.get(name, Amounts()))))
    data = serialized(job, made)
    return None if data == existing else data


def _amounts(name: str, section: Any) -> Amounts:
    """Return how much a record has of one section."""
    if name in ("terms", "triangle"):
        return Amounts(terms=len(section), rows=len(section))
    number = next((term.growth for term in section.expansion), None) if name == "asymptotics" else section
    digits = 0
    if isinstance(number, Digits):
        with contextlib.suppress(GdwError):
            digits = expansions.digits_of(number)
    return Amounts(order=section.order or 0 if name == "asymptotics" else 0, digits=digits)


def _section(job: Job, name: str, amounts: Amounts) -> Record:
    problem, statistic, by_period, t, claim = job.subject
    text, offset = claim or (None, 0)
    return questions.compute(
        *(problem, statistic, [name], job.options, amounts.terms, amounts.digits or DEFAULT_DIGITS),
        order=amounts.order or None,
        by_period=by_period,
        rows=amounts.rows,
        t=t,
        claim=text,
        offset=offset,
    )


@functools.cache
def _warm_up() -> None:
    """Load Sage and Singular here, so that no job's time or memory pays for them."""
    with contextlib.suppress(GdwError):  # if Sage is missing, each job will say so
        equations.equation(Problem.read([-1, 1]))


def _version(name: str) -> str | None:
    try:
        return metadata.version(name)
    except metadata.PackageNotFoundError:
        return None


def serve(descriptor: int, parent: int) -> None:
    """Answer the jobs that come down a connection, until it closes."""
    sage.start_only_on_demand()
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)  # if it is ignored, no job tells why it died
    die_with(parent)
    versions = {"host": platform.node(), "python": platform.python_version()} | {
        name: _version(name) for name in _LIBRARIES
    }
    connection = Connection(descriptor)
    with contextlib.suppress(EOFError, OSError):
        while True:
            job, existing = connection.recv()
            if not set(job.sections) <= {"terms", "triangle"}:
                _warm_up()
            began = time.monotonic()
            try:
                work = functools.partial(perform, job, existing)
                answer = Answer(data=isolated(work, timeout=job.timeout, memory=job.memory))
            except (GdwError, OSError) as error:
                answer = Answer(failure=str(error))
            connection.send(replace(answer, seconds=time.monotonic() - began, versions=versions))
