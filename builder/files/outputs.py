"""Writes output into a folder where users keep files too, without ever losing one of theirs.

A file is the tool's own if an earlier run recorded its name and hash. Only such a file is simply
replaced or removed. Any other that is in the way is backed up first, and the rest are left alone.
"""

import hashlib
import json
import shutil
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path, PureWindowsPath

from builder.files.atomic import write_file
from builder.findings import Finding, Origin, warning
from builder.law.deadlines import BUDAPEST
from builder.messages import _

FORMAT = 1
RECORD = ".written.json"
KEPT = "kept"
"""The name of the folder for backups of users' files, and of the warning about each backup."""

WrittenFiles = set[tuple[str, str]]
"""The files that the tool wrote into a folder, as pairs of a relative name and a SHA-256."""


@dataclass(frozen=True, slots=True)
class OutputFolder:
    """A folder to write output into. Users' files are backed up before they are overwritten."""

    path: Path
    kept: Path
    """The folder for backups of the users' files that had to be replaced or removed."""
    record: Path | None
    """The JSON file that lists what the tool wrote; None if the caller keeps its own record."""
    private: bool = False

    def write(
        self,
        files: Mapping[str, bytes],
        *,
        earlier: Iterable[tuple[str, str]] = (),
        stays: Callable[[str], bool] = lambda name: False,
    ) -> list[Finding]:
        """Write the `files` that changed, in order, and remove the tool's other files from before.

        An old file is not removed if `stays` is true of its name. `earlier` gives the names and
        hashes of further files known to be the tool's. Returns a warning for each user's file that
        was backed up.
        """
        ours = {pair for pair in (*self.recorded(), *earlier) if _is_inside(pair[0])}
        new = {(name, hashlib.sha256(content).hexdigest()) for name, content in files.items()}
        others = {name for name, _hash in ours}.difference(files)
        stale = sorted(name for name in others if not stays(name))
        present = {name: file_hash(self.path / name) for name in (*files, *stale)}
        findings = [
            self._back_up(name, found)
            for name, found in present.items()
            if found and (name, found) not in ours and (name, found) not in new
        ]
        # Record before writing, so that the next run knows the files even if this one is killed.
        self._remember(ours | new)
        for name, content in files.items():
            if (name, present[name]) not in new:
                write_file(self.path / name, content, private=self.private)
        for name in stale:
            if present[name] and not self._is_same_file_as_any(name, files):
                self._remove(name)
        self._remember(new | {pair for pair in ours if pair[0] in others.difference(stale)})
        return findings

    def recorded(self) -> WrittenFiles:
        """The names and hashes of the files that earlier runs wrote; none without a record.

        A damaged record counts as missing.
        """
        with suppress(OSError, ValueError, KeyError, TypeError):
            if self.record and (stored := json.loads(self.record.read_bytes()))["format"] == FORMAT:
                return {(str(name), str(digest)) for name, digest in stored["files"]}
        return set()

    def _remember(self, written: WrittenFiles) -> None:
        if self.record and written != self.recorded():
            write_file(self.record, json.dumps({"format": FORMAT, "files": sorted(written)}))

    def _back_up(self, name: str, digest: str) -> Finding:
        path = self.path / name
        saved = datetime.fromtimestamp(path.stat().st_mtime, BUDAPEST).date()
        copy = (self.kept / name).with_stem(f"{path.stem}-{saved}-{digest[:8]}")
        copy.parent.mkdir(0o700 if self.private else 0o777, parents=True, exist_ok=True)
        if file_hash(copy) != digest:
            shutil.copy2(path, copy)
        message = _(
            "This file was edited by hand, or is not known to come from aszf, and had to give "
            "way. Its copy is here: {copy}"
        )
        return warning(KEPT, message.format(copy=copy), Origin(str(path)))

    def _is_same_file_as_any(self, name: str, files: Iterable[str]) -> bool:
        """Whether `name` is the same file on disk as one of `files` that differs only in case.

        That is so on Windows and macOS, where removing the old name would remove the new file.
        """
        twins = (other for other in files if other.casefold() == name.casefold())
        return any((self.path / name).samefile(self.path / twin) for twin in twins)

    def _remove(self, name: str) -> None:
        (self.path / name).unlink(missing_ok=True)
        with suppress(OSError):
            for parent in Path(name).parents[:-1]:
                (self.path / parent).rmdir()


def file_hash(path: Path) -> str:
    """The SHA-256 of a file in hexadecimal; "" if there is no such file."""
    if not path.is_file():
        return ""
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def listed_hashes(record: Path, key: str) -> WrittenFiles:
    """The pairs of file name and hash under `key` in a JSON file; none if it is unreadable."""
    try:
        return {(name, str(one)) for name, one in json.loads(record.read_bytes())[key].items()}
    except (OSError, ValueError, KeyError, TypeError, AttributeError):
        return set()


def _is_inside(name: str) -> bool:
    path = PureWindowsPath(name)
    return bool(path.parts) and not path.anchor and ".." not in path.parts
