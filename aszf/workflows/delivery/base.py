"""The base class of campaigns: each has a private journal, and a record of it for git."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from builder.findings import Finding
from builder.workspace import Workspace
from notify.delivery.journal.campaign_record import CampaignRecord
from notify.delivery.journal.records import State
from notify.delivery.journal.store import Journal, is_prepared, read_journal, write_journal
from notify.delivery.notices import NoticeSet
from notify.delivery.private import campaigns_folder
from notify.delivery.status import CampaignStatus, campaign_status, recorded_status

AUDITED_EVENTS = 50_000
"""The most events for which `status` checks the journal's hash chain. That takes under a second."""


@dataclass(frozen=True)
class BaseCampaign(ABC):
    """The delivery of one release's notices, or of one other kind of notice, by one provider.

    It opens the campaign's journal, and keeps the record in git up to date with it.
    """

    workspace: Workspace

    @property
    @abstractmethod
    def provider_id(self) -> str: ...

    @property
    @abstractmethod
    def name(self) -> str:
        """The name of the campaign's private folder and of its record file."""

    @property
    @abstractmethod
    def held(self) -> bool:
        """Whether a hold in the archive forbids purging the campaign's personal data."""

    @property
    def withdrawn(self) -> bool:
        return False

    @property
    def refuses_late(self) -> bool:
        """Whether a late notice is refused without --late, rather than just recorded as late."""
        return True

    @abstractmethod
    def for_sending(self) -> AbstractContextManager[tuple[Journal, NoticeSet]]:
        """Lock the journal for writing, and give it together with the notices to send."""

    @abstractmethod
    def refuse_withdrawn(self) -> None:
        """Raise a refusal if the campaign's release is withdrawn. A send calls this repeatedly."""

    def drop_outdated(self, journal: Journal, day: date) -> list[Finding]:
        """Drop the waiting notices whose last valid day is before `day`, and warn of them."""
        return []

    @abstractmethod
    def refuse_stale(self, journal: Journal, state: State) -> None:
        """Refuse if the terms or wording have changed since the notices in `state` were written."""

    def with_release_name(self, status: CampaignStatus | None) -> CampaignStatus | None:
        """Return the status with its `release` field filled in, if the campaign has a release."""
        return status

    @property
    def folder(self) -> Path:
        return campaigns_folder(self.workspace, self.provider_id) / self.name

    @property
    def prepared(self) -> bool:
        return is_prepared(self.folder)

    def record(self) -> CampaignRecord:
        return CampaignRecord(self.workspace, self.provider_id, self.name)

    def status(self, today: date) -> CampaignStatus | None:
        """The campaign's status from its journal, or from its record in git if that is newer.

        None if the campaign has neither.
        """
        record, withdrawn = self.record(), self.withdrawn
        if self.prepared:
            with read_journal(self.folder) as journal:
                if journal.head[0] <= AUDITED_EVENTS:
                    journal.refuse_edited()
                if not record.is_ahead_of(journal):
                    return self.with_release_name(
                        campaign_status(journal, today, withdrawn=withdrawn)
                    )
        return self.status_on_record(today)

    def status_on_record(self, today: date) -> CampaignStatus | None:
        if (summary := self.record().summary) is None:
            return None
        withdrawn = self.withdrawn
        status = recorded_status(self.provider_id, summary, self.folder, today, withdrawn=withdrawn)
        return self.with_release_name(status)

    @contextmanager
    def for_reading(self) -> Iterator[Journal]:
        """Open the journal for reading; refuse it if purged, edited or older than the record."""
        # The record is read first, so that a send under way cannot make it newer than the journal.
        record = self.record()
        with read_journal(self.folder) as journal:
            _refuse_unfit(journal, record)
            yield journal

    @contextmanager
    def for_writing(self, notices: NoticeSet | None = None) -> Iterator[Journal]:
        """Lock and open the journal for writing; update the record afterwards, even after an error.

        With `notices`, a missing journal is created.
        """
        if not self.prepared:
            self.record().refuse_if_ahead_of(None)
        new = (self.provider_id, notices) if notices else None
        with write_journal(self.folder, new) as journal:
            record = self.record()
            _refuse_unfit(journal, record)
            try:
                yield journal
            except BaseException:
                with suppress(Exception):  # The first fault is the one to report.
                    record.update(journal)
                raise
            record.update(journal)


def _refuse_unfit(journal: Journal, record: CampaignRecord) -> None:
    journal.refuse_purged()
    journal.refuse_edited()
    record.refuse_if_ahead_of(journal)
