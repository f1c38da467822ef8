"""From an archive to its atlas or its book."""

from pathlib import Path
from typing import Any

from gdw_sage.archive import paths
from gdw_sage.archive.verify import Verdict, examine, record_files
from gdw_sage.display import book
from gdw_sage.errors import GdwError, InputError
from gdw_sage.model.problem import Problem
from gdw_sage.model.record import Record
from gdw_sage.model.statistics import Statistic
from gdw_sage.runtime import files, parallel

Subject = tuple[Problem, Statistic]

_BOOKS = {".tex": book.latex, ".txt": book.text}


def report(folder: Any, out: Any) -> list[Verdict]:
    """Write the records under `folder` as a book if `out` ends in .tex or .txt, else as a site there.

    Every record is verified first. Those that fail, or cannot be shown, are left out, and their
    verdicts are returned.
    """
    out = files.as_path(out)
    suffix = out.suffix.lower()
    if suffix not in _BOOKS and (
        suffix in (".pdf", ".html", ".htm", ".md", ".json", ".toml") or out.is_file()
    ):
        raise InputError(
            f"cannot write a report to {out}: name a folder for the atlas, or a .tex or .txt file"
        )
    records, sources, rejected = _verified(files.as_path(folder))
    if not records:
        return rejected

    def leave_out(record: Record, error: GdwError) -> None:
        problems = {"file": f"it cannot be shown: {error}"}
        rejected.extend(Verdict(path, problems=problems) for path in sources[record.problem, record.measure])

    if suffix in _BOOKS:
        files.write(out, _BOOKS[suffix](records, leave_out).encode())
    else:
        from gdw_sage.display import atlas

        for name, text in atlas.site(records, paths.folder, paths.stem, leave_out):
            files.write(out / name, text.encode())
    return rejected


def _verified(folder: Path) -> tuple[list[Record], dict[Subject, list[Path]], list[Verdict]]:
    """Return one sound record for each subject, the files that each came from, and the other verdicts."""
    found: dict[Subject, Record] = {}
    sources: dict[Subject, list[Path]] = {}
    rejected = []
    listed = [path for path, _ in record_files([folder])]
    for path, outcome in zip(listed, parallel.each(lambda path: examine(path, False), listed, "verifying")):
        if isinstance(outcome, GdwError):
            outcome = Verdict(path, problems={"file": str(outcome)}), None
        verdict, record = outcome
        if record is None or not verdict.ok:
            rejected.append(verdict)
        else:
            key = record.problem, record.measure
            found[key] = found[key].merged(record) if key in found else record
            sources.setdefault(key, []).append(path)
    return list(found.values()), sources, rejected
