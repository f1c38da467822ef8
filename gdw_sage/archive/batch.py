"""Run the jobs of configs into an archive. Only this process writes files."""

import contextlib
import json
import os
from collections import Counter, deque
from collections.abc import Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from gdw_sage.algebra import size
from gdw_sage.archive import config, pools, worker
from gdw_sage.archive.jobs import Job
from gdw_sage.errors import GdwError, InputError
from gdw_sage.machine import require_finite
from gdw_sage.model import limits
from gdw_sage.model.numbers import bounded
from gdw_sage.questions import require_possible
from gdw_sage.runtime import files, progress

LOG = "runs.log"


@dataclass(frozen=True)
class Outcome:
    """What became of one job: done, skipped or failed; in a dry run, planned or failed."""

    path: str
    status: str
    note: str = ""


@dataclass(frozen=True, repr=False)
class Summary:
    """The outcomes of a batch. It prints as the closing table."""

    outcomes: tuple[Outcome, ...]
    dry_run: bool = False

    def _with(self, status: str) -> list[Outcome]:
        return [outcome for outcome in self.outcomes if outcome.status == status]

    @property
    def done(self) -> list[Outcome]:
        return self._with("done")

    @property
    def skipped(self) -> list[Outcome]:
        return self._with("skipped")

    @property
    def failed(self) -> list[Outcome]:
        return self._with("failed")

    def __repr__(self) -> str:
        if self.dry_run:
            width = max(len(outcome.path) for outcome in self.outcomes)
            lines = [f"{outcome.path:{width}}  {outcome.note}" for outcome in self.outcomes]
            refused = f", of which {len(self.failed)} would be refused" if self.failed else ""
            return "\n".join([*lines, f"{len(lines)} job{'s' * (len(lines) != 1)}{refused}"])
        counts = Counter(outcome.status for outcome in self.outcomes)
        lines = [f"FAILED {outcome.path}: {outcome.note}" for outcome in self.failed]
        return "\n".join(
            lines + [f"{status:8}{counts[status]:6}" for status in ("done", "skipped", "failed")]
        )


def batch(
    *configs: object,
    out: object = "results",
    jobs: int | None = None,
    scheduler: str | None = None,
    dry_run: bool = False,
) -> Summary:
    """Run configs, each a path or a dict, and write their records under `out`.

    Complete records are skipped, damaged ones redone, and missing sections added. A failed job leaves
    its file as it was and does not stop the others. `jobs` is how many run at once.
    """
    if not configs:
        raise InputError("give at least one config")
    planned, folder = config.jobs(configs), files.as_path(out)
    jobs = None if jobs is None else bounded(jobs, "jobs", 1, 4096)
    if dry_run:
        return Summary(tuple(map(_plan, planned)), dry_run=True)
    with pools.local(jobs) if scheduler is None else pools.cluster(scheduler, jobs) as pool:
        try:
            folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"cannot make the folder {folder}: {error.strerror}") from None
        _log(folder, {"jobs": len(planned)})
        outcomes = sorted(_run(planned, folder, pool), key=lambda outcome: outcome.path)
    return Summary(tuple(outcomes))


def _plan(job: Job) -> Outcome:
    try:
        require_finite(job.problem)
        require_possible(job.problem, job.statistic, job.sections, job.options)
    except GdwError as error:
        return Outcome(str(job.path), "failed", f"refused: {error}")
    note = "no equation"
    with contextlib.suppress(GdwError):
        note = str(size.predict(job.problem, job.statistic))
    if "eliminant" in job.sections:
        note += f", eliminant of {size.predict(job.problem, job.statistic, eliminant=True)}"
    return Outcome(str(job.path), "planned", note)


def _run(planned: list[Job], folder: Path, pool: pools.Pool) -> Iterator[Outcome]:
    waiting = deque(planned)
    running: dict[Future[worker.Answer], tuple[Job, bytes | None]] = {}
    with contextlib.closing(progress.Bar(delay=0)) as bar:
        while waiting or running:
            bar.show("jobs", len(planned) - len(waiting) - len(running), len(planned))
            for _ in range(min(len(waiting), pool.capacity() - len(running))):
                job = waiting.popleft()
                try:
                    existing = _existing(folder / job.path)
                    running[pool.submit(job, existing)] = job, existing
                except Exception as error:  # an unreadable file, or a scheduler that has gone
                    pool.require_alive()
                    yield _finish(folder, job, None, worker.Answer(failure=str(error)))
            ended = wait(running, timeout=1, return_when=FIRST_COMPLETED).done
            answered = {future for future in ended if not future.cancelled() and not future.exception()}
            for future in answered:
                yield _finish(folder, *running.pop(future), future.result())
            if not answered:
                pool.require_alive()
                for future in ended:
                    cause = "cancelled" if future.cancelled() else repr(future.exception())
                    answer = worker.Answer(failure=f"its worker was lost: {cause}")
                    yield _finish(folder, *running.pop(future), answer)


def _existing(path: Path) -> bytes | None:
    return files.read_bytes(path, limits.RECORD_BYTES) if os.path.exists(path) else None


def _finish(folder: Path, job: Job, existing: bytes | None, answer: worker.Answer) -> Outcome:
    failure = answer.failure
    if failure is None:
        try:
            _store(folder / job.path, job, existing, answer.data)
        except GdwError as error:
            failure = str(error)
    status = "failed" if failure is not None else "done" if answer.data else "skipped"
    outcome = Outcome(str(job.path), status, failure or "")
    _log(folder, {**vars(outcome), "seconds": round(answer.seconds, 3), **answer.versions})
    return outcome


def _store(path: Path, job: Job, existing: bytes | None, data: bytes | None) -> None:
    with files.exclusive(path):
        if data is None:
            return
        if (current := _existing(path)) != existing:  # another run wrote it meanwhile: keep its sections too
            mine, theirs = (worker.readable(job, version).record for version in (data, current))
            data = worker.serialized(job, mine.merged(theirs))
        files.replace(path, data)


def _log(folder: Path, entry: dict[str, Any]) -> None:
    """Add a line to the run log. A full disk is reported by the job that meets it, not here."""
    line = json.dumps({"time": datetime.now(UTC).isoformat(timespec="seconds"), **entry})
    with contextlib.suppress(OSError), (folder / LOG).open("a") as log:
        log.write(line + "\n")
