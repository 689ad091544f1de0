"""One provider's folder in the archive, and the order in which it is changed.

1. The new bags and the new ledger are written in the scratch folder.
2. The bags are moved into place.
3. The new ledger replaces the old one. This is the moment at which the change happens.

Readers go by the ledger alone, so they need no lock. Between 2 and 3 the staged ledger shows that
an unrecorded bag is a leftover and not tampering, and that proof vanishes with step 3 itself.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from archive.store import disk
from archive.store.ledger import BAG_EVENTS, BAG_NAME, Ledger, LedgerEvent, appended, parse_ledger
from archive.store.lock import OWN_FILES, locked
from builder.findings import Finding, Origin, Refusal, error
from builder.messages import _
from builder.workspace import Workspace

LEDGER = "ledger.jsonl"

Bags = Mapping[str, Mapping[str, bytes]]
"""The files of each bag, by the name of its folder."""

GIT_FILES = {
    ".gitattributes": (
        b"# Checked byte for byte, so git must not convert anything here.\n"
        b"* -text -ident -working-tree-encoding\n"
    ),
    ".gitignore": (
        b"# Every file here is evidence, whatever other ignore rules say.\n"
        b"!*\n.DS_Store\nThumbs.db\ndesktop.ini\n"
    ),
}
"""The git settings files in each provider's archive, which `verify` compares with these bytes."""


@dataclass(frozen=True, slots=True)
class ArchiveStorage:
    """One provider's archive folder on disk: reads its ledger, and writes and deletes its bags."""

    workspace: Workspace
    provider_id: str

    @property
    def folder(self) -> Path:
        return self.workspace.archive.absolute() / self.provider_id

    @property
    def scratch(self) -> Path:
        """The working folder that holds the lock and the files of an unfinished change."""
        return self.folder.with_name(f".work-{self.provider_id}")

    def origin(self, relative: str) -> Origin:
        """The location to show in a finding for a path within the provider's archive folder."""
        return Origin(f"{self.workspace.archive.name}/{self.provider_id}/{relative}")

    def read_ledger(self) -> Ledger:
        """Read the ledger from disk. Problems are returned in its `findings`, and not raised."""
        name = self.origin(LEDGER).file
        # In this order, a first release that lands meanwhile is not taken for a lost ledger.
        orphans = not (self.folder / LEDGER).exists() and self.unrecorded(Ledger())
        try:
            return parse_ledger((self.folder / LEDGER).read_bytes(), name)
        except FileNotFoundError:
            if not orphans:
                return Ledger()
            message = _("The ledger is missing. Restore it from git or a backup.")
            return Ledger(findings=(error("missing-file", message, Origin(name)),))

    def leftovers(self, ledger: Ledger) -> list[str]:
        """The names of the bags that an interrupted command may have stored without recording."""
        try:
            staged = parse_ledger((self.scratch / LEDGER).read_bytes(), "")
        except FileNotFoundError:
            return []
        recorded = {event.bag for event in ledger.events}
        # One command writes one entry, and then those of the versions that it consolidated.
        bags = []
        for event in () if staged.findings else reversed(staged.events):
            if event.event in BAG_EVENTS and event.bag not in recorded:
                bags.append(event.bag)
            if event.event != "consolidate":
                break
        return bags

    def unrecorded(self, ledger: Ledger) -> list[Finding]:
        """An error for each bag missing from the ledger, unless an interrupted command left it."""
        bags = {path.name for path in self.folder.glob("*") if BAG_NAME.fullmatch(path.name)}
        bags -= {*self.leftovers(ledger), *(event.bag for event in ledger.events)}
        message = _(
            "The ledger has no entry for this release. If one was removed, restore the ledger "
            "from git or a backup; otherwise move the folder out of the archive."
        )
        return [
            error("unrecorded-release", message, self.origin(bag))
            for bag in sorted(bags)
            if (self.folder / bag).exists()
        ]

    @contextmanager
    def lock(self) -> Iterator[bool]:
        """Hold the write lock and undo any unfinished change; yield whether a writer was killed."""
        with locked(self.scratch) as abandoned:
            self._tidy()
            yield abandoned

    def commit(self, *events: LedgerEvent, bags: Bags | None = None) -> None:
        """Add the events to the ledger and store their bags: all of it, or nothing."""
        with self.lock():
            ledger = self.read_ledger()
            if faults := ledger.findings or self.unrecorded(ledger):
                raise Refusal(*faults)
            try:
                self._write(ledger, events, bags or {})
            finally:
                # What a failing disk keeps us from removing, the next writer removes.
                with suppress(OSError):
                    self._tidy()

    def discard(self, bag: str) -> None:
        """Delete a bag in such a way that it is never half there. The caller holds the lock."""
        disk.move(self.folder / bag, self.scratch / bag)
        disk.remove(self.scratch / bag)

    def _write(self, ledger: Ledger, events: Sequence[LedgerEvent], bags: Bags) -> None:
        for bag, files in bags.items():
            for name, content in files.items():
                disk.write_new(self.scratch / f"new-{bag}" / name, content)
                disk.protect(self.scratch / f"new-{bag}" / name)
        # Git does not keep files read-only, so those of a clone are protected here.
        for earlier in ledger.events:
            for name in earlier.files:
                disk.protect(self.folder / earlier.bag / name)
        disk.write_new(self.scratch / LEDGER, appended(ledger, *events))
        self.folder.mkdir(exist_ok=True)
        for name, content in GIT_FILES.items():
            if not (self.folder / name).exists():
                disk.write_new(self.scratch / "next", content)
                disk.move(self.scratch / "next", self.folder / name)
        for bag in bags:
            disk.move(self.scratch / f"new-{bag}", self.folder / bag)
        disk.move(self.scratch / LEDGER, self.folder / LEDGER)

    def _tidy(self) -> None:
        """Undo an unfinished change: delete its unrecorded bags and its scratch files."""
        if not (entries := [path for path in self.scratch.iterdir() if path.name not in OWN_FILES]):
            return
        ledger = self.read_ledger()
        if ledger.findings:
            raise Refusal(*ledger.findings)
        for bag in self.leftovers(ledger):
            if (self.folder / bag).exists():
                with suppress(OSError):
                    disk.remove(self.scratch / bag)
                self.discard(bag)
        for path in entries:
            if path.is_dir():
                disk.remove(path)
            else:
                path.unlink(missing_ok=True)
