"""`aszf notify status`, `bounces` and `restart`."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from archive.store import Archive, archived_providers
from aszf.workflows.delivery.base import BaseCampaign
from aszf.workflows.delivery.campaigns import ChangeCampaign, campaigns, find_campaign
from aszf.workflows.delivery.kinds import choose_campaign, is_change, kind_campaign, started_kinds
from builder.findings import refusal
from builder.law import deadlines
from builder.messages import _
from builder.workspace import Workspace
from notify.delivery.journal.giving_up import is_damaged, move_aside
from notify.delivery.journal.store import read_journal
from notify.delivery.mail.bounces import Bounces, record_bounces
from notify.delivery.mail.reports import read_reports
from notify.delivery.status import CampaignStatus, Counts, write_subscribers
from notify.kinds.wording import kind_names, require_kind


@dataclass(frozen=True, slots=True)
class Restart:
    """The result of giving up a lost or damaged journal, or of asking what that would mean."""

    provider: str
    effective: date
    told: int
    """How many subscribers the record shows as notified. They may be notified a second time."""
    restarted: bool
    moved_to: Path | None = None
    """The path that a damaged journal's folder was moved to. `purge` does not erase it."""


def outstanding_notices(workspace: Workspace, provider: str | None = None) -> Counts | None:
    """The counts of the latest release's campaign, or None if none is prepared."""
    made = Archive(workspace, workspace.only_provider(provider)).announcements()
    release = max(made, key=lambda one: one.entry, default=None)
    status = ChangeCampaign(workspace, release).status(deadlines.today()) if release else None
    return status.counts if status else None


def campaign_statuses(
    workspace: Workspace,
    provider: str | None = None,
    *,
    effective: date | None = None,
    kind: str | None = None,
    today: date | None = None,
) -> tuple[CampaignStatus, ...]:
    """The status of each prepared campaign of a change, oldest first; or that of `kind`.

    This works during a send too.
    """
    day = today or deadlines.today()
    found: list[BaseCampaign] = []
    for name in archived_providers(workspace, provider):
        if is_change(kind, effective):
            found += campaigns(workspace, name, effective)
        elif provider or kind in (*started_kinds(workspace, name), *kind_names(workspace, name)):
            found.append(kind_campaign(workspace, name, str(kind)))
    if not (found or is_change(kind, effective)):
        require_kind(workspace, workspace.provider_ids(provider)[0], str(kind))
    return tuple(filter(None, (campaign.status(day) for campaign in found)))


def list_subscribers(
    workspace: Workspace,
    provider: str | None = None,
    *,
    effective: date | None = None,
    kind: str | None = None,
    output: Path | str | None = None,
) -> Path:
    """Write a table of the campaign's subscribers, each with their state and its cause.

    It goes into the campaign's folder, or into the folder `output`.
    """
    with choose_campaign(workspace, provider, effective, kind).for_reading() as journal:
        return write_subscribers(journal, Path(output or journal.folder))


def read_bounces(
    workspace: Workspace,
    provider: str | None = None,
    *,
    reports: Iterable[Path | str],
    effective: date | None = None,
    kind: str | None = None,
    today: date | None = None,
) -> Bounces:
    """Read returned e-mails, and move the subscribers whose notice bounced to post.

    `reports` are .eml or mbox files, or folders of them.
    """
    with choose_campaign(workspace, provider, effective, kind).for_writing() as journal:
        return record_bounces(journal, read_reports(map(Path, reports)), today or deadlines.today())


def restart_campaign(
    workspace: Workspace,
    provider: str | None = None,
    *,
    confirm: bool = False,
    effective: date | None = None,
    kind: str | None = None,
) -> Restart:
    """Give up a campaign's lost or damaged journal, so that the campaign can be sent again.

    Without `confirm` it changes nothing, and only says how many were notified. Afterwards the
    campaign can be prepared anew, or go on from an older copy of the journal. The record keeps the
    lost totals, and every later proof mentions them. A damaged journal is moved aside.
    """
    campaign: BaseCampaign
    if is_change(kind, effective):
        campaign = change = find_campaign(workspace, provider, effective, prepared=False)
        day = change.release.effective_from
    else:
        campaign = kind_campaign(workspace, workspace.only_provider(provider), str(kind))
        day = deadlines.today()
    record = campaign.record()
    summary = record.summary
    damaged = campaign.prepared and is_damaged(campaign.folder)
    if summary and campaign.prepared and not damaged:
        with read_journal(campaign.folder) as journal:
            summary = None if record.was_made_from(journal) else summary
    if summary is None and not damaged:
        message = _("No journal of this campaign is missing. Go on with `aszf notify status`.")
        raise refusal("nothing-to-restart", message)
    day, told = (summary.effective, summary.told) if summary else (day, 0)
    moved_to = move_aside(campaign.folder) if confirm and damaged else None
    if confirm:
        record.give_up()
    return Restart(campaign.provider_id, day, told, confirm, moved_to)
