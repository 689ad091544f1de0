"""The base: a copy of the library as a workspace last took it, which shows the team's own edits.

Each workspace keeps its own, so a release of the tool needs no record of earlier libraries. Only
the first release wrote none; its library is `first-release.zip`, which never changes. A base is a
zip file so that no search and replace, and no conversion of line ends, can reach into it.
"""

import hashlib
import io
import json
import re
import zlib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile, ZipInfo

from builder.files import limits
from builder.files.text import read_bytes
from builder.findings import Finding, Origin, Refusal, error, refusal
from builder.messages import _
from builder.version import VERSION
from builder.workspace import STARTER, Workspace

BASE_FORMAT = 1
BASE_FILE = "aszf_source/library-base.zip"
UNFINISHED_FILE = "aszf_source/.library-update"
"""A marker file that exists only while `aszf library update` is replacing files."""
FIRST_RELEASE = Path(__file__).with_name("first-release.zip")

_ABOUT = "base.json"


@dataclass(frozen=True, slots=True)
class LibraryBase:
    """A copy of the clause library as a workspace last took it, to merge later updates against."""

    files: Mapping[str, bytes]
    """The content of each library file, by its path from the workspace's folder."""
    tool: str = VERSION
    """The version of aszf that wrote this base."""
    taken: tuple[str, ...] = ()
    """The digest of each library that the workspace has had, oldest first."""

    def packed(self) -> bytes:
        """The bytes of the zip file that stores this base."""
        taken = self.taken or (digest(self.files),)
        about = json.dumps({"format": BASE_FORMAT, "tool": self.tool, "taken": taken})
        packed = io.BytesIO()
        with ZipFile(packed, "w") as package:
            for name, content in [(_ABOUT, about.encode()), *sorted(self.files.items())]:
                entry = ZipInfo(name)
                entry.create_system = 3  # The same bytes on Windows.
                entry.external_attr = 0o644 << 16
                package.writestr(entry, content, ZIP_DEFLATED)
        return packed.getvalue()

    def is_newer_than(self, library: Mapping[str, bytes]) -> bool:
        """Whether this base comes from a later aszf than the running one, which ships `library`.

        Updating to `library` would then undo corrections that a colleague has already taken.
        """
        if _numbers(self.tool) != _numbers(VERSION):
            return _numbers(self.tool) > _numbers(VERSION)
        return digest(library) in self.taken[:-1]


def _numbers(version: str) -> list[int]:
    return [int(number) for number in re.findall(r"\d+", version)[:3]]


def digest(files: Mapping[str, bytes]) -> str:
    """A short hash of the names and contents of a library's files, which identifies the library."""
    listed = {name: hashlib.sha256(content).hexdigest() for name, content in files.items()}
    return hashlib.sha256(json.dumps(listed, sort_keys=True).encode()).hexdigest()[:16]


def shipped_library() -> dict[str, bytes]:
    """The clauses, wording, defaults and samples that `aszf init` copies."""
    tool = Workspace(STARTER.parent)
    paths = (path for path in STARTER.rglob("*") if path.is_file() and not tool.is_litter(path))
    return {tool.name(path): path.read_bytes() for path in paths if tool.name(path) != BASE_FILE}


@cache
def first_release() -> LibraryBase:
    """The clause library of aszf 0.1.0, which `library update` merges from if none is recorded."""
    return _unpacked(FIRST_RELEASE.read_bytes())


def recorded_base(workspace: Workspace) -> LibraryBase | None:
    """The base stored in the workspace's library-base.zip; None if there is no such file."""
    path = workspace.root / BASE_FILE
    return _unpacked(read_bytes(path, BASE_FILE)) if path.exists() else None


def known_bases(workspace: Workspace) -> list[LibraryBase]:
    """The libraries an unedited file can come from: the recorded base and the first release."""
    try:
        return [*filter(None, [recorded_base(workspace)]), first_release()]
    except Refusal:
        return [first_release()]  # `aszf check` reports it.


@lru_cache(maxsize=4)
def _unpacked(packed: bytes) -> LibraryBase:
    try:
        with ZipFile(io.BytesIO(packed)) as package:
            if sum(entry.file_size for entry in package.infolist()) > limits.BINARY_BYTES:
                raise BadZipFile
            names = (name for name in package.namelist() if not name.endswith("/"))
            files = {name: package.read(name) for name in names}
        about = json.loads(files.pop(_ABOUT))
        if about["format"] > BASE_FORMAT:
            message = _("This file is for a newer version of aszf. Upgrade aszf to read it.")
            raise refusal("library-base", message, Origin(BASE_FILE))
        return LibraryBase(files, str(about["tool"]), tuple(about["taken"]))
    except (BadZipFile, zlib.error, EOFError, KeyError, TypeError, ValueError, RuntimeError):
        message = _(
            "This file is damaged, so your edits cannot be told from the library's. Restore it "
            "from git, or from data/sources of the latest release."
        )
        raise refusal("library-base", message, Origin(BASE_FILE)) from None


def unfinished_update(workspace: Workspace) -> list[Finding]:
    """An error if a library update was interrupted, leaving a mix of old and new files; else []."""
    if not (workspace.root / UNFINISHED_FILE).exists():
        return []
    message = _("An update of the library was cut off. Run `aszf library update` again.")
    return [error("library-update", message, Origin(UNFINISHED_FILE))]
