"""Reading and writing files so that nothing is lost or half written."""

import codecs
import contextlib
import fcntl
import os
import re
import secrets
import socket
import stat
import time
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import psutil

from gdw_sage.errors import ComputationError, InputError, LimitError, quoted

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# The bytes that are not UTF-8, as Python escapes them, and their meaning in Windows's code page 1252.
_LEGACY = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}
_DRAFT = re.compile(r"\.gdw-(?P<host>[0-9a-f]{8})-(?P<process>[0-9]{1,9})-[0-9a-f]{16}\.part")
_ABANDONED_SECONDS = 3600  # no write takes this long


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
    """Hold the lock of a file's folder, having removed the drafts that killed writers left there.

    The lock is on the folder itself and ends with the process, so there is no lock file to go stale.
    """
    with _reporting(path):
        target = _target(path)
        target.parent.mkdir(parents=True, exist_ok=True)
        folder = os.open(target.parent, os.O_RDONLY)
        try:
            with contextlib.suppress(OSError):  # some network file systems have no such locks
                fcntl.flock(folder, fcntl.LOCK_EX)
            for draft in target.parent.glob(".*.part"):
                with contextlib.suppress(OSError):  # it may be gone by now, or be another user's
                    if draft.name == f".{target.name}.part" or _abandoned(draft):  # the first is release 1's
                        draft.unlink()
            yield
        finally:
            os.close(folder)


def _target(path: Path) -> Path:
    """Return the file that a path names, through any symbolic links."""
    return Path(os.path.realpath(path))


def _host() -> str:
    return f"{zlib.crc32(os.fsencode(socket.gethostname())):08x}"


def _abandoned(draft: Path) -> bool:
    """Return whether a draft's writer is gone. The lock does not show that, since it may do nothing."""
    match = _DRAFT.fullmatch(draft.name)
    if match is None:
        return False
    if match["host"] == _host() and not psutil.pid_exists(int(match["process"])):
        return True
    return time.time() - draft.stat().st_mtime > _ABANDONED_SECONDS


def replace(path: Path, data: bytes) -> None:
    """Give a file these bytes all at once, or leave it as it was. The caller holds `exclusive(path)`.

    Each write has a draft of its own. A link stays a link, and a file keeps its permissions.
    """
    target = _target(path)
    draft = target.with_name(f".gdw-{_host()}-{os.getpid()}-{secrets.token_hex(8)}.part")
    try:
        with draft.open("xb") as file:
            _copy_permissions(target, file.fileno())
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def _copy_permissions(source: Path, descriptor: int) -> None:
    """Copy the group, the owner and the mode, as far as this user and this file system allow."""
    try:
        old = source.stat()
    except FileNotFoundError:
        return
    with contextlib.suppress(OSError):
        os.fchown(descriptor, -1, old.st_gid)
        os.fchown(descriptor, old.st_uid, -1)
    with contextlib.suppress(OSError):
        os.fchmod(descriptor, stat.S_IMODE(old.st_mode))


def write(path: Path, data: bytes) -> None:
    """Write a file whole. A pipe or a device is written into, and not replaced."""
    if os.path.exists(path) and not os.path.isfile(path):
        with _reporting(path):
            path.write_bytes(data)
    else:
        with exclusive(path):
            replace(path, data)
