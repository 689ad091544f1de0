"""The state of all of a provider's campaigns, for `status` and `archive verify`."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta

from aszf.workflows.delivery.campaigns import campaigns
from aszf.workflows.delivery.kinds import KindCampaign, all_campaigns, started_kinds
from builder.findings import Finding, Origin, Refusal, warning
from builder.messages import _
from builder.model import Document
from builder.workspace import Workspace
from notify.delivery.journal.campaign_record import CampaignRecord, recorded_names, summarise
from notify.delivery.journal.store import DamagedJournal, read_journal
from notify.delivery.status import CampaignStatus
from notify.kinds.own import split_settings
from notify.kinds.rules import RULES
from notify.kinds.wording import kind_names


@dataclass(frozen=True, slots=True)
class KindStatus:
    """The state of one kind of notice other than a change, such as the expiry reminder."""

    kind: str
    last_run: date | None
    """The day on which it was last prepared from a subscriber list."""
    next_run: date | None
    """When to prepare it next; None if nobody will fall due."""
    due: bool
    outstanding: int
    """The number of notices that are prepared, but have not gone out."""
    send_by: date | None = None
    """The last day to send a notice that the team wrote itself, until it has been prepared."""


def change_statuses(
    workspace: Workspace, provider_id: str, today: date
) -> tuple[tuple[CampaignStatus, ...], tuple[Finding, ...]]:
    """Return the status of each release's campaign, and a finding for each damaged journal.

    The totals recorded in the archive stand in for a damaged journal.
    """
    statuses: list[CampaignStatus | None] = []
    faults: list[Finding] = []
    for campaign in campaigns(workspace, provider_id, None):
        try:
            statuses.append(campaign.status(today))
        except DamagedJournal as refused:
            statuses.append(campaign.status_on_record(today))
            faults += refused.findings
    return tuple(filter(None, statuses)), tuple(faults)


def kind_statuses(
    workspace: Workspace, terms: Document, today: date
) -> tuple[tuple[KindStatus, ...], tuple[Finding, ...]]:
    """Return the status of each kind of notice that is owed or was sent, and any faults."""
    provider_id = terms.provider.id
    statuses: list[KindStatus | None] = []
    faults: list[Finding] = []
    names = [*kind_names(workspace, provider_id), *started_kinds(workspace, provider_id)]
    for kind in dict.fromkeys(names):
        try:
            statuses.append(_kind_status(KindCampaign(workspace, provider_id, kind), terms, today))
        except Refusal as refused:
            faults += refused.findings
    return tuple(filter(None, statuses)), tuple(faults)


def _kind_status(campaign: KindCampaign, terms: Document, today: date) -> KindStatus | None:
    status, kind = campaign.status(today), campaign.kind
    outstanding, last_run = (status.counts.outstanding, status.listed) if status else (0, None)
    if kind not in RULES:
        last = _own_last_day(campaign, today, elsewhere=bool(status and status.elsewhere))
        if not (last or outstanding):
            return None
        return KindStatus(kind, last_run, last and today, bool(last), outstanding, last)
    next_run = (
        status.next_run if status else RULES[kind].first_run(terms.provider, terms.prices, today)
    )
    if not (status or next_run):
        return None
    return KindStatus(kind, last_run, next_run, bool(next_run and next_run <= today), outstanding)


def _own_last_day(campaign: KindCampaign, today: date, *, elsewhere: bool) -> date | None:
    """The last day to send a notice whose file names a coming day, until it is prepared."""
    if elsewhere or campaign.kind not in kind_names(campaign.workspace, campaign.provider):
        return None
    wording = campaign.wording()
    settings, _text = split_settings(wording.source, wording.file)
    if not settings.day or settings.day < today:
        return None
    if campaign.prepared:
        with read_journal(campaign.folder) as journal:
            if next(journal.select("until = ? LIMIT 1", str(settings.day)), None):
                return None
    return settings.day - timedelta(settings.lead_days)


def check_records(workspace: Workspace, provider_id: str) -> Iterator[Finding]:
    """Report each campaign record that is unreadable, has no release, or belies its journal."""
    known = {one.name: one for one in all_campaigns(workspace, provider_id)}
    for name in sorted({*known, *recorded_names(workspace, provider_id)}):
        try:
            record = CampaignRecord(workspace, provider_id, name)
            origin = Origin(workspace.name(record.path))
            if name not in known:
                message = _("This record belongs to no release. Restore the archive from git.")
                yield warning("campaign-record", message, origin)
            elif known[name].prepared:
                with read_journal(known[name].folder) as journal:
                    record.refuse_if_ahead_of(journal)
                    # A journal of format 1 gets its record when it is next written.
                    if not record.summary and summarise(journal).told and not journal.unchained:
                        message = _(
                            "Notices have gone out, but their record is missing, so a colleague "
                            "could send them again. Restore it from git, or prepare again."
                        )
                        yield warning("campaign-record", message, origin)
        except Refusal as refused:
            yield from refused.findings
