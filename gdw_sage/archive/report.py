"""From an archive to its atlas or its book."""

from dataclasses import replace
from pathlib import Path

from gdw_sage.archive import paths
from gdw_sage.archive.verify import Verdict, examine, record_files
from gdw_sage.display import book
from gdw_sage.errors import GdwError, InputError
from gdw_sage.model.record import LENGTH_SECTIONS, Record, Subject
from gdw_sage.runtime import files, parallel

Key = tuple[Subject, int | None]  # a subject, and the length that some sections speak of

_BOOKS = {".tex": book.latex, ".txt": book.text}


def report(folder: object, out: object) -> list[Verdict]:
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
        rejected.extend(Verdict(path, problems=problems) for path in sources[record.subject, record.length])

    if suffix in _BOOKS:
        files.write(out, _BOOKS[suffix](records, leave_out).encode())
    else:
        from gdw_sage.display import atlas

        for name, text in atlas.site(records, paths.folder, _anchor, leave_out):
            files.write(out / name, text.encode())
    return rejected


def _verified(folder: Path) -> tuple[list[Record], dict[Key, list[Path]], list[Verdict]]:
    """Return one sound record for each subject, the files that each came from, and the other verdicts."""
    found: dict[Key, Record] = {}
    sources: dict[Key, list[Path]] = {}
    rejected = []
    listed = [path for path, _ in record_files([folder])]
    for path, outcome in zip(listed, parallel.each(lambda path: examine(path, False), listed, "verifying")):
        if isinstance(outcome, GdwError):
            outcome = Verdict(path, problems={"file": str(outcome)}), None
        verdict, record = outcome
        if record is None or not verdict.ok:
            rejected.append(verdict)
            continue
        for part in _parts(record):
            key = part.subject, part.length
            found[key] = found[key].merged(part) if key in found else part
            sources.setdefault(key, []).append(path)
    return list(found.values()), sources, rejected


def _parts(record: Record) -> list[Record]:
    """Return what a record says of all lengths, then what it says of one. Only like parts can be merged."""
    general = {name: x for name, x in record.sections().items() if name not in LENGTH_SECTIONS}
    particular = {name: x for name, x in record.sections().items() if name in LENGTH_SECTIONS}
    bare = Record(record.problem, record.measure, by_period=record.by_period, t=record.t)
    parts = (replace(bare, **general), replace(bare, length=record.length, **particular))
    return [part for part in parts if part.sections()]


def _anchor(record: Record) -> str:
    return paths.stem(*record.subject) + ("" if record.length is None else f"-length{record.length}")
