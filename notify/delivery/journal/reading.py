"""Opening an SQLite file for reading, even where nothing can be written beside it."""

import os
import shutil
import sqlite3
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory


def connect(target: Path | str) -> sqlite3.Connection:
    """Open an SQLite database in autocommit mode. A `target` that is a string is read as a URI."""
    return sqlite3.connect(
        target,
        timeout=60,
        isolation_level=None,
        check_same_thread=False,
        uri=isinstance(target, str),
    )


@contextmanager
def connect_for_reading(path: Path) -> Iterator[sqlite3.Connection]:
    """Open an SQLite file for reading, even on a read-only disk.

    A database with a write-ahead log needs two files beside it (sqlite.org/wal.html, 5). Where they
    cannot be made, it is opened as immutable or read-only, or a temporary copy is read.
    """
    uri, log = path.absolute().as_uri(), path.with_name(f"{path.name}-wal")
    # SQLite takes no host in a URI, so a Windows share is written as a path.
    uri = uri if uri.startswith("file:///") else uri.replace("file://", "file:////", 1)
    with ExitStack() as stack:
        db = None
        if os.access(path, os.W_OK) and os.access(path.parent, os.W_OK):
            db = _readable(stack, path)
        if db is None and not log.exists():
            db = stack.enter_context(closing(connect(f"{uri}?immutable=1")))
        db = db or _readable(stack, f"{uri}?mode=ro")
        if db is None:
            # The log of a killed run holds its last events, and is read only through an index.
            folder = Path(stack.enter_context(TemporaryDirectory()))
            for file in (path, log):
                shutil.copyfile(file, folder / file.name)
            db = stack.enter_context(closing(connect(folder / path.name)))
        yield db


def _readable(stack: ExitStack, target: Path | str) -> sqlite3.Connection | None:
    try:
        db = stack.enter_context(closing(connect(target)))
        db.execute("PRAGMA user_version")
    except sqlite3.OperationalError:
        return None
    return db
