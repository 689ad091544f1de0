"""A campaign's record: a JSON file for git with the journal's totals and its last hash.

The journal stays on one computer. The record names nobody, and tells every other copy of the
workspace that the notices have gone out.
"""

import json
from dataclasses import asdict, dataclass, replace
from datetime import date
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from builder.files.atomic import write_file
from builder.findings import Origin, refusal
from builder.messages import _
from builder.workspace import Workspace
from notify.delivery.journal.chain import chain_start, head_after, kept_start
from notify.delivery.journal.records import StateTotal
from notify.delivery.journal.store import JOURNAL, Journal

if TYPE_CHECKING:
    from pydantic import TypeAdapter

FORMAT = 1


@dataclass(frozen=True, slots=True)
class JournalSummary:
    """A journal's totals and hashes without personal data, as the campaign's record stores them."""

    kind: str
    effective: date
    start: str
    """The hash that the journal's chain of events starts from. It identifies the journal."""
    entries: int
    """The number of events in the chain."""
    head: str
    """The hash of the last event."""
    totals: tuple[StateTotal, ...]
    purged: date | None
    listed: date | None = None
    """The day on which the newest subscriber list was exported."""
    next_day: date | None = None
    """The next day on which a subscriber on the newest list becomes due a recurring notice."""

    @property
    def told(self) -> int:
        """The number of notices that are sent or posted."""
        return sum(one.count for one in self.totals if one.state in ("sent", "posted"))


def summarise(journal: Journal) -> JournalSummary:
    entries, head = journal.head
    listed, next_day = journal.last_list()
    return JournalSummary(
        kind=journal.kind,
        effective=journal.effective,
        start=chain_start(journal.db).hex(),
        entries=entries,
        head=head,
        totals=journal.totals(),
        purged=journal.purged,
        listed=listed,
        next_day=next_day,
    )


@dataclass(frozen=True, slots=True)
class _RecordFile:
    format: int
    journal: JournalSummary | None
    given_up: tuple[JournalSummary, ...]


def _folder(workspace: Workspace, provider_id: str) -> Path:
    # No provider's id starts with a dot, so this is no part of any provider's archive.
    return workspace.archive / ".campaigns" / provider_id


def recorded_names(workspace: Workspace, provider_id: str) -> list[str]:
    """The names of the provider's campaigns that have a record file."""
    return sorted(path.stem for path in _folder(workspace, provider_id).glob("[!.]*.json"))


class CampaignRecord:
    """The JSON file, committed to git, that sums up a campaign's journal without naming anybody.

    `name` is the name of the campaign's private folder.
    """

    def __init__(self, workspace: Workspace, provider_id: str, name: str) -> None:
        self.path = _folder(workspace, provider_id) / f"{name}.json"
        self._origin = Origin(workspace.name(self.path))
        self._stored = _read(self.path, self._origin)

    @property
    def summary(self) -> JournalSummary | None:
        """The journal's summary as last recorded; None until a notice has gone out."""
        return self._stored.journal

    @property
    def given_up(self) -> tuple[JournalSummary, ...]:
        """The summaries of earlier journals that `aszf notify restart` declared lost."""
        return self._stored.given_up

    def was_made_from(self, journal: Journal) -> bool:
        """Whether the journal begins with the events that this record sums up, if any."""
        known = self.summary
        if known is None or self._is_other_or_longer(known, journal):
            return known is None
        purged = bool(journal.purged) or known.entries < kept_start(journal.db)[0]
        return purged or head_after(journal.db, known.entries) == known.head

    @staticmethod
    def _is_other_or_longer(known: JournalSummary, journal: Journal) -> bool:
        """Whether the summary `known` is of another journal, or has more events than this."""
        return known.start != chain_start(journal.db).hex() or known.entries > journal.head[0]

    def is_ahead_of(self, journal: Journal | None) -> bool:
        """Whether the record counts events that this computer's journal lacks (None: no journal).

        It raises a refusal if the journal has enough events, but different ones.
        """
        if (known := self.summary) is None:
            return False
        if journal is None or self._is_other_or_longer(known, journal):
            return True
        if self.was_made_from(journal):
            return False
        message = _(
            "The journal's first {count} events are not those that this record was made from: it "
            "was rewritten, or two copies of it were used. Restore {journal} from a backup, or "
            "see `aszf notify restart`."
        ).format(count=known.entries, journal=journal.folder / JOURNAL)
        raise refusal("journal-edited", message, self._origin)

    def refuse_if_ahead_of(self, journal: Journal | None) -> None:
        if self.summary and self.is_ahead_of(journal):
            message = _(
                "Subscribers already notified by this record: {count}. This computer lacks their "
                "journal, or has an older copy. Go on where the campaign was sent, or restore "
                "aszf_private/ from a backup. If the journal is lost, see `aszf notify restart`."
            )
            raise refusal(
                "campaign-elsewhere", message.format(count=self.summary.told), self._origin
            )

    def update(self, journal: Journal) -> None:
        """Write the journal's current summary to the record file, if it has changed.

        Nothing is written before the first dispatch, so a rehearsal leaves no record.
        """
        summary = summarise(journal)
        if summary != self.summary and (summary.told or self.summary):
            self._write(replace(self._stored, journal=summary))

    def give_up(self) -> None:
        """List the recorded journal as lost, so that the campaign can be sent again."""
        if self.summary:
            self._write(_RecordFile(FORMAT, None, (*self.given_up, self.summary)))

    def _write(self, stored: _RecordFile) -> None:
        text = json.dumps(asdict(stored), default=str, ensure_ascii=False, indent=2)
        write_file(self.path, text + "\n")
        self._stored = stored


def _read(path: Path, origin: Origin) -> _RecordFile:
    try:
        content = path.read_bytes()
    except FileNotFoundError:
        return _RecordFile(FORMAT, None, ())
    try:
        stored = json.loads(content)
        if stored["format"] > FORMAT:
            message = _("A newer version of aszf wrote this record. Upgrade aszf to open it.")
            raise refusal("newer-format", message, origin)
        return _validator().validate_python(stored)
    except (ValueError, LookupError, TypeError, RecursionError):
        message = _("The campaign's record is damaged. Restore it from git or a backup.")
        if b"<<<<<<<" in content:
            message = _(
                "The campaign's record is in a merge conflict, so it was sent from two computers. "
                "Choose the one to go on from, and keep its side with `git checkout --ours {file}` "
                "or --theirs. Keep both journals: each is evidence."
            ).format(file=origin.file)
        raise refusal("campaign-record", message, origin) from None


@cache
def _validator() -> "TypeAdapter[_RecordFile]":
    from pydantic import TypeAdapter

    return TypeAdapter(_RecordFile)
