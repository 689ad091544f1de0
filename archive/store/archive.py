"""The `Archive` class, through which a provider's versions are looked up and added."""

from collections.abc import Mapping, Sequence
from contextlib import AbstractContextManager
from dataclasses import replace
from datetime import date
from itertools import count

from archive.store.bag import bag_files
from archive.store.ledger import LedgerEvent, LedgerEventKind, sha256
from archive.store.release import Release
from archive.store.replay import replay
from archive.store.storage import ArchiveStorage
from archive.store.validity import check_added, check_release
from builder.findings import refusal, refuse_errors, suggestion
from builder.law import deadlines
from builder.messages import _
from builder.version import VERSION
from builder.workspace import Workspace

Consolidations = Mapping[date, Mapping[str, bytes]]
"""The files of each version that is rebuilt with another release's changes, by its date."""


def archived_providers(workspace: Workspace, chosen: str | None = None) -> list[str]:
    """The ids of the providers with sources or an archive; or just `chosen`, if it is one of them.

    An unknown `chosen` is refused.
    """
    folders = (
        *(path.parent for path in workspace.source.glob("providers/*/provider.toml")),
        *(path for path in workspace.archive.glob("[!.]*") if path.is_dir()),
    )
    known = sorted({folder.name for folder in folders})
    if chosen is not None and chosen not in known:
        message = _('There is no provider "{id}". Choose from: {known}.')
        message = message.format(id=chosen, known=", ".join(known) or "-")
        raise refusal("unknown-provider", message + suggestion(chosen, known))
    return known if chosen is None else [chosen]


def event_now(
    kind: LedgerEventKind, today: date | None, bag: str = "", reason: str = ""
) -> LedgerEvent:
    """A new ledger event, stamped with the real time and judged on `today` (or the real day)."""
    time = deadlines.now()
    return LedgerEvent(
        event=kind, time=time, judged_on=today or time.date(), tool=VERSION, bag=bag, reason=reason
    )


class Archive:
    """One provider's archive: looks up its released versions, and adds new ones.

    Every call reads the ledger afresh. Reading needs no lock and writes nothing.
    """

    def __init__(self, workspace: Workspace, provider_id: str) -> None:
        self.workspace = workspace
        self.provider_id = provider_id
        self.storage = ArchiveStorage(workspace, provider_id)

    def events(self) -> tuple[LedgerEvent, ...]:
        """The ledger's events, oldest first. It refuses if the ledger is damaged."""
        ledger = self.storage.read_ledger()
        refuse_errors(ledger.findings)
        return ledger.events

    def head(self) -> str | None:
        """The hash of the ledger's last entry, which stands for the whole archive."""
        return self.storage.read_ledger().head

    def releases(self) -> list[Release]:
        """Every bag on record, oldest first: withdrawn, replaced, pruned and added ones too."""
        return replay(self.events(), self.storage.folder)

    def versions(self) -> list[Release]:
        """The version of each effective date, oldest first; no withdrawn or replaced bags."""
        return [one for one in self.releases() if one.is_version]

    def announcements(self) -> list[Release]:
        """The releases made by `aszf release` and not withdrawn, by date.

        Each has its own notice, filing and campaign.
        """
        return [one for one in self.releases() if one.is_announcement and not one.withdrawn]

    def bag(self, name: str) -> Release:
        """The release whose bag folder is called `name`."""
        return next(one for one in self.releases() if one.path.name == name)

    def latest(self) -> Release | None:
        """The last version, in force or pending. PDFs that were added do not count."""
        standing = [one for one in self.versions() if not one.added]
        return standing[-1] if standing else None

    def in_force(self, day: date) -> Release | None:
        return next((one for one in self.releases() if one.applies_on(day)), None)

    def lock(self) -> AbstractContextManager[bool]:
        """A context manager that keeps other writers out, so that what was read stays true.

        It is re-entrant, and yields whether the last writer was interrupted. That may have happened
        just after its change was recorded, and then the same command has nothing left to do.
        """
        return self.storage.lock()

    def add_release(
        self,
        effective: date,
        files: Mapping[str, bytes],
        *,
        today: date | None,
        commit: str | None = None,
        baseline: bool | None = None,
        later: Consolidations | None = None,
    ) -> Release:
        """Store `files` under data/ of a new bag, and record the release with the real time.

        `today` is the day that the rules were judged on, and `commit` the sources' git commit. By
        default a release is a baseline if there is no earlier one. A release that is not dated
        after all versions needs `later`: each version after its date, rebuilt with its changes.
        """
        with self.lock():
            check_release(self.releases(), effective, later)
            event = replace(
                event_now("release", today),
                commit=commit or "",
                baseline=self.latest() is None if baseline is None else baseline,
                effective_from=effective,
            )
            return self.record(event, files, later)

    def add_pdf(self, pdf: bytes, first: date, last: date | None, *, today: date | None) -> Release:
        """Store the PDF of a version from before this tool.

        Without `last`, it is in force until the next version.
        """
        with self.lock():
            check_added(self.releases(), first, last)
            event = replace(event_now("add", today), effective_from=first, effective_to=last)
            return self.record(event, {"aszf.pdf": pdf})

    def record(
        self,
        event: LedgerEvent,
        files: Mapping[str, bytes] | None = None,
        later: Consolidations | None = None,
    ) -> Release:
        """Write a ledger entry, a bag of its `files` if any, and the `later` versions, as one step.

        The caller holds the lock. Returns the release that the entry is about.
        """
        releases = self.releases()
        entries = [(event, files)]
        for day, version in sorted((later or {}).items()):
            entry = event_now("consolidate", event.judged_on)
            entries.append((replace(entry, effective_from=day, commit=event.commit), version))
        events, bags = [], {}
        for entry, payload in entries:
            if payload is not None:
                entry, bag = self._bagged(entry, payload, releases)
                bags[entry.bag] = bag
            events.append(entry)
        self.storage.commit(*events, bags=bags)
        return self.bag(events[0].bag)

    def _bagged(
        self, event: LedgerEvent, files: Mapping[str, bytes], releases: Sequence[Release]
    ) -> tuple[LedgerEvent, dict[str, bytes]]:
        """Pack `files` as a bag; return the event with the bag's name and hashes, and the bag."""
        effective = event.effective_from
        taken = {release.path.name for release in releases}
        names = (f"{effective}_{number}" if number > 1 else str(effective) for number in count(1))
        name = next(name for name in names if name not in taken)
        info = {
            "Bag-Software-Agent": f"aszf {VERSION}",
            "Bagging-Date": str(event.time.date()),
            "Bag-Group-Identifier": self.provider_id,
            "External-Identifier": f"{self.provider_id}/{name}",
            "Effective-From": str(effective),
            "Effective-To": str(event.effective_to or ""),
            "Source-Commit": event.commit,
        }
        bag = bag_files(files, info)
        hashes = {path: sha256(bag[path]) for path in sorted(bag)}
        same_day = (one for one in releases if one.is_version and one.effective_from == effective)
        replaces = next((one.path.name for one in same_day), "")
        return replace(event, bag=name, files=hashes, replaces=replaces), bag
