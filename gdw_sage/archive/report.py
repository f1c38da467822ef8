"""From an archive to its atlas or its book."""

from typing import Any

from gdw_sage.archive import paths
from gdw_sage.archive.verify import Verdict, examine, record_files
from gdw_sage.display import book
from gdw_sage.errors import InputError
from gdw_sage.model.record import Record
from gdw_sage.runtime import files
from gdw_sage.runtime.progress import track

_BOOKS = {".tex": book.latex, ".txt": book.text}


def report(folder: Any, out: Any) -> list[Verdict]:
    """Write the records under `folder` as a book if `out` ends in .tex or .txt, else as a site there.

    Every record is verified first. Those that fail are left out, and their verdicts are returned.
    """
    out = files.as_path(out)
    suffix = out.suffix.lower()
    if suffix not in _BOOKS and (
        suffix in (".pdf", ".html", ".htm", ".md", ".json", ".toml") or out.is_file()
    ):
        raise InputError(
            f"cannot write a report to {out}: name a folder for the atlas, or a .tex or .txt file"
        )
    found: dict[Any, Record] = {}
    rejected = []
    for path, _ in track(record_files([files.as_path(folder)]), "verifying"):
        verdict, record = examine(path, archived=False)
        if record is None or not verdict.ok:
            rejected.append(verdict)
        else:
            key = record.problem, record.measure
            found[key] = found[key].merged(record) if key in found else record
    records = list(found.values())
    if not records:
        return rejected
    if suffix in _BOOKS:
        files.write(out, _BOOKS[suffix](records).encode())
    else:
        from gdw_sage.display import atlas

        for name, text in atlas.site(records, paths.folder, paths.stem):
            files.write(out / name, text.encode())
    return rejected
