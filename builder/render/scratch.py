"""Temporary folders for what Typst reads from disk: fonts, pictures and the standard template.

They last as long as the process, and never hold a document's text. A process that is killed
leaves its folders behind, and a later one removes them.
"""

import atexit
import shutil
import sys
import time
from contextlib import suppress
from functools import cache, lru_cache
from pathlib import Path
from tempfile import mkdtemp
from typing import BinaryIO

_PREFIX, _LOCK = "aszf-typst-", "in-use"
_SECONDS_TO_LOCK = 60
"""The age under which no folder is removed, since its process may not have locked it yet."""


def new_folder() -> Path:
    """Make an empty folder that is removed when the process ends."""
    if not (_process_folder() / _LOCK).is_file():
        _process_folder.cache_clear()
    return Path(mkdtemp(dir=_process_folder()))


def folder_with(files: tuple[tuple[str, bytes], ...]) -> Path:
    """A folder of just these files, given by name and content. Equal files share a folder."""
    folder = _written(files)
    # The system may clean the temporary directory while `build --watch` runs for days.
    if not all(path.exists() for path in [folder / name for name, _content in files] or [folder]):
        _written.cache_clear()
        return _written(files)
    return folder


@lru_cache(maxsize=32)
def _written(files: tuple[tuple[str, bytes], ...]) -> Path:
    folder = new_folder()
    for name, content in files:
        (folder / name).write_bytes(content)
    return folder


@cache
def _process_folder() -> Path:
    """The parent of this process's folders. A file in it is locked while the process runs."""
    folder = Path(mkdtemp(prefix=_PREFIX))
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    lock = (folder / _LOCK).open("wb")
    atexit.register(lock.close)
    with suppress(OSError):  # Where files cannot be locked, no folder counts as abandoned either.
        _lock(lock)
    for other in folder.parent.glob(f"{_PREFIX}*"):
        with suppress(OSError):
            _remove_if_abandoned(other)
    return folder


def _remove_if_abandoned(folder: Path) -> None:
    """Remove the folder of a process that has ended. Raise OSError if it is still running."""
    path = folder / _LOCK
    if folder.is_symlink() or not path.is_file():
        return
    if time.time() - path.stat().st_mtime > _SECONDS_TO_LOCK:
        with path.open("r+b") as lock:
            _lock(lock)
        path.unlink()
        shutil.rmtree(folder)


def _lock(file: BinaryIO) -> None:
    """Lock an open file, or raise OSError if another process has locked it.

    On Windows this does nothing: there, a file that is open cannot be deleted.
    """
    if sys.platform != "win32":
        import fcntl

        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
