"""The file operations by which the archive is changed. Writes and moves survive a power cut."""

import os
import shutil
import stat
from contextlib import suppress
from pathlib import Path


def write_new(path: Path, content: bytes) -> None:
    """Write a file that nobody reads yet, and flush it to disk. The write is not atomic."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("wb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())


def move(source: Path, target: Path) -> None:
    """Rename a finished file or folder into place atomically, and flush the folders to disk."""
    for folder, _folders, _files in os.walk(source):
        _sync_folder(Path(folder))
    _sync_folder(source.parent)
    source.replace(target)
    _sync_folder(target.parent)


def protect(path: Path) -> None:
    """Make a file read-only where the disk allows it, so that Word does not save over it."""
    with suppress(OSError):
        mode = path.lstat().st_mode
        if stat.S_ISREG(mode) and mode & 0o222:
            path.chmod(stat.S_IMODE(mode) & ~0o222)


def remove(folder: Path) -> None:
    """Delete a folder, first making its files writable, since Windows deletes no read-only file."""
    for path in folder.rglob("*"):
        with suppress(OSError):
            if not path.is_symlink():
                path.chmod(stat.S_IMODE(path.stat().st_mode) | stat.S_IWUSR)
    shutil.rmtree(folder)


def _sync_folder(folder: Path) -> None:
    # Windows and some network file systems cannot sync a folder.
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
