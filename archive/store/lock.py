"""The lock that lets one command at a time write an archive. It is in a folder that git ignores."""

import os
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from builder.findings import Origin, refusal
from builder.messages import _

WAIT_SECONDS = 300.0
OWN_FILES = ("lock", ".gitignore")

_held: set[tuple[int, Path]] = set()


@contextmanager
def locked(scratch: Path) -> Iterator[bool]:
    """Hold the archive's lock, and yield whether its last holder was killed before cleaning up.

    The operating system frees the lock when a process dies, so there is no stale lock to clear.
    """
    key = (threading.get_ident(), scratch.resolve())
    if key in _held:
        yield False
        return
    descriptor, abandoned = _acquire(scratch)
    _held.add(key)
    try:
        (scratch / ".gitignore").write_bytes(b"*\n")
        yield abandoned
    finally:
        _held.discard(key)
        _release(scratch, descriptor)


def _acquire(scratch: Path) -> tuple[int, bool]:
    """Wait for the lock; return its file descriptor, and whether its last holder was killed."""
    from filelock import lock_descriptor

    deadline = time.monotonic() + WAIT_SECONDS
    abandoned = scratch.exists()
    while True:
        # The last holder removes the file and its folder, possibly between any two of these lines.
        with suppress(FileNotFoundError):
            _make_folder(scratch)
            descriptor = os.open(scratch / "lock", os.O_RDWR | os.O_CREAT, 0o666)
            try:
                if lock_descriptor(descriptor, blocking=False) and os.path.samestat(
                    os.fstat(descriptor), (scratch / "lock").stat()
                ):
                    return os.dup(descriptor), abandoned
            finally:
                os.close(descriptor)
        if time.monotonic() > deadline:
            message = _("Another aszf command is writing this archive. Try again when it ends.")
            raise refusal("archive-busy", message, Origin(str(scratch)))
        abandoned = False
        time.sleep(0.05)


def _make_folder(scratch: Path) -> None:
    for folder in (scratch.parent, scratch):
        with suppress(FileExistsError):
            folder.mkdir()


def _release(scratch: Path, descriptor: int) -> None:
    from filelock import unlock_descriptor

    # Windows cannot remove an open file, and POSIX can safely remove only a locked one.
    if os.name != "nt":
        _remove(scratch)
    try:
        unlock_descriptor(descriptor)
    finally:
        os.close(descriptor)
    if os.name == "nt":
        _remove(scratch)


def _remove(scratch: Path) -> None:
    """Delete the scratch folder if it holds only the lock's files, then its parent if empty."""
    with suppress(OSError):
        if all(entry.name in OWN_FILES for entry in scratch.iterdir()):
            (scratch / ".gitignore").unlink(missing_ok=True)
            (scratch / "lock").unlink()
            scratch.rmdir()
            if not any(scratch.parent.iterdir()):
                scratch.parent.rmdir()
