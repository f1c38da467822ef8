"""Verify files: each section against direct counting, and each path against its contents."""

import os
from dataclasses import dataclass, field
from pathlib import Path

from gdw_sage.archive import decoding, paths
from gdw_sage.archive.auditing import audit, second_witness
from gdw_sage.errors import GdwError, InputError
from gdw_sage.model.record import Record
from gdw_sage.runtime import files, parallel


@dataclass(frozen=True, repr=False)
class Verdict:
    """What was checked in one file, and what is wrong with it."""

    path: Path
    checked: dict[str, str] = field(default_factory=dict)
    problems: dict[str, str] = field(default_factory=dict)

    @property
    def ok(self) -> bool:
        return not self.problems

    def __repr__(self) -> str:
        notes = "; ".join(f"{name}: {note}" for name, note in (self.problems or self.checked).items())
        return f"{'ok ' if self.ok else 'BAD'} {self.path}: {notes}"


def record_files(places: list[Path]) -> list[tuple[Path, bool]]:
    """Return the files at or under these paths, each with whether it was found inside a folder."""
    found = []
    for place in places:
        if not os.path.exists(place):
            raise InputError(f"cannot read {place}: no such file or folder")
        inside = [
            (path, True)
            for path in (sorted(place.rglob("*")) if place.is_dir() else [])
            if path.suffix[1:].lower() in paths.FORMATS
            and not path.is_dir()
            and not any(part.startswith(".") for part in path.relative_to(place).parts)
        ]
        if place.is_dir() and not inside:
            raise InputError(f"{place} has no .toml or .json records")
        found += inside or [(place, False)]
    return found


def examine(path: Path, archived: bool) -> tuple[Verdict, Record | None]:
    """Verify one file. Outside an archive, only those parts of its path that look like one must fit."""
    try:
        reading = decoding.read(path)
    except GdwError as error:
        return Verdict(path, problems={"file": str(error)}), None
    record = reading.record
    checked, problems = audit(record)
    problems |= reading.damage
    if not checked and not problems:
        problems["file"] = "it has no section"
    try:
        if not record.problem.plain(record.measure):  # plain steps have no patterns or zones to compile
            checked["machine"] = second_witness(record)
    except GdwError as error:
        problems["machine"] = str(error)
    full = Path(os.path.abspath(path))
    expected = paths.place(record.subject, path.suffix[1:])
    fits = (full.parent.name == expected.parent.name, full.stem == expected.stem)
    claimed = paths.claims(full)
    if any((archived or claim) and not fit for claim, fit in zip(claimed, fits)):
        problems["path"] = f"these contents belong in {expected}"
    else:
        checked["path"] = "fits" if all(fits) else "outside an archive"
    return Verdict(path, checked, problems), record


def verify(*places: object) -> list[Verdict]:
    """Recheck the records in these files and folders, on all cores; return a verdict on each."""
    found = record_files([files.as_path(place) for place in places])
    verdicts = parallel.each(lambda file: examine(*file)[0], found, "verifying")
    return [
        Verdict(path, problems={"file": str(verdict)}) if isinstance(verdict, GdwError) else verdict
        for (path, _), verdict in zip(found, verdicts)
    ]
