"""Reading and writing files so that nothing is lost or half written."""

import codecs
import contextlib
import fcntl
import os
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from gdw_sage.errors import ComputationError, InputError, LimitError, quoted

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# The bytes that are not UTF-8, as Python escapes them, and their meaning in Windows's code page 1252.
_LEGACY = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}


def as_path(value: Any) -> Path:
    if not isinstance(value, str | os.PathLike) or "\0" in str(value):
        raise InputError(f"{quoted(value)} is not a path")
    return Path(os.path.expanduser(value))


def read_bytes(path: Path, limit: int) -> bytes:
    try:
        with path.open("rb") as file:
            size = os.fstat(file.fileno()).st_size
            data = b"" if size > limit else file.read() if size else file.read(limit + 1)  # a pipe has size 0
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    if max(size, len(data)) > limit:
        raise LimitError(f"{path} is over the limit of {limit // 10**6:,} MB")
    return data


def decoded(data: bytes) -> str:
    """Return a file's text with plain newlines, from UTF-8, UTF-16, UTF-32 or a legacy code page.

    Outside comments, the only letters past ASCII that mean anything here are ± and dashes, which all
    the Windows code pages for European languages put in the same places.
    """
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8-sig")
    if encoding == "utf-8-sig" and (sample := data[:400]).count(0) > len(sample) // 4:  # UTF-16 with no mark
        encoding = "utf-16-be" if sample[::2].count(0) > sample[1::2].count(0) else "utf-16-le"
    text = data.decode(encoding, "surrogateescape" if encoding == "utf-8-sig" else "replace")
    if not text.isascii():
        text = text.translate(_LEGACY)
    return text.lstrip("\ufeff").removesuffix("\x1a").replace("\r\n", "\n").replace("\r", "\n")


@contextlib.contextmanager
def _reporting(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise ComputationError(f"cannot write {path}: {error.strerror}") from None


@contextlib.contextmanager
def exclusive(path: Path) -> Iterator[None]:
    """Hold the lock of a file's folder, having removed what a killed writer left of that file.

    The lock is on the folder itself and ends with the process, so there is no lock file to go stale.
    """
    with _reporting(path):
        path.parent.mkdir(parents=True, exist_ok=True)
        folder = os.open(path.parent, os.O_RDONLY)
        try:
            with contextlib.suppress(OSError):  # some network file systems have no such locks
                fcntl.flock(folder, fcntl.LOCK_EX)
            if os.path.lexists(_draft(path)):
                _draft(path).unlink()
            yield
        finally:
            os.close(folder)


def _draft(path: Path) -> Path:
    return path.with_name(f".{path.name}.part")


def replace(path: Path, data: bytes) -> None:
    """Give a file these bytes all at once, or leave it as it was. The caller holds `exclusive(path)`."""
    draft = _draft(path)
    try:
        with draft.open("wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def write(path: Path, data: bytes) -> None:
    with exclusive(path):
        replace(path, data)
