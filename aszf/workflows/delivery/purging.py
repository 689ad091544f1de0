"""`aszf notify purge`: erasing campaigns' personal data once its retention period is over."""

from dataclasses import dataclass
from datetime import date
from pathlib import Path

from archive.store import archived_providers
from aszf.workflows.delivery.base import BaseCampaign
from aszf.workflows.delivery.kinds import all_campaigns
from builder.findings import Finding, warning
from builder.law import deadlines
from builder.messages import _
from builder.settings.delivery import Delivery
from builder.settings.load import load_provider
from builder.workspace import Workspace
from notify.delivery.journal.store import read_journal, write_journal
from notify.delivery.notices import CHANGE
from notify.delivery.own_files import remove_histories
from notify.delivery.private import histories_folder
from notify.delivery.purge import CLAIM_MONTHS, erase, erase_oldest, foreign_files, keep_until


@dataclass(frozen=True, slots=True)
class Purge:
    """Until when one campaign's personal data is kept, and whether this run erased it."""

    provider: str
    effective: date
    keep_until: date
    held: bool
    """Whether a hold in the archive forbids erasing the campaign's data."""
    due: bool
    erased: bool
    early: bool = False
    """Whether erasing is due by the given day but not yet by the real date, and so is not done."""
    left: tuple[Path, ...] = ()
    """Files in the erased campaign's folder that the tool did not write."""
    kind: str = CHANGE
    """The kind of notice. For a kind other than a change, only the expired notices are erased."""
    findings: tuple[Finding, ...] = ()
    """A warning if `keep_months` lets the proof be erased while claims can still be made."""


def purge_campaigns(
    workspace: Workspace,
    provider: str | None = None,
    *,
    delete: bool = False,
    today: date | None = None,
) -> tuple[Purge, ...]:
    """Say until when each campaign's personal data is kept; with `delete`, erase what is due.

    Whatever `today` says, nothing is erased before it is due by the clock too.
    """
    clock = deadlines.today()
    purges = []
    for provider_id in archived_providers(workspace, provider):
        prepared = [one for one in all_campaigns(workspace, provider_id) if one.prepared]
        has_sources = (workspace.provider_folder(provider_id) / "provider.toml").exists()
        own = prepared and has_sources
        settings = load_provider(workspace, provider_id).delivery if own else Delivery()
        purges += [_purge(one, settings, today or clock, clock, delete) for one in prepared]
    return tuple(filter(None, purges))


def _purge(
    campaign: BaseCampaign, settings: Delivery, today: date, clock: date, delete: bool
) -> Purge | None:
    with read_journal(campaign.folder) as journal:
        last_day, begun = keep_until(journal, settings), journal.purged is not None
        claims_end = keep_until(journal, settings.model_copy(update={"keep_months": CLAIM_MONTHS}))
        kind, effective = journal.kind, journal.effective
    if last_day is None:
        return None
    held = campaign.held
    due = today > last_day and not held
    early = due and clock <= last_day
    erased = delete and (begun or (due and not early))
    if erased:
        _erase(campaign, settings, min(today, clock), clock)
    if begun:
        return None
    left = foreign_files(campaign.folder) if erased and kind == CHANGE else ()
    findings = []
    if claims_end and last_day < claims_end and clock <= claims_end and not held:
        message = _(
            "With `keep_months` = {months}, the proof of notice goes after {day}, but claims last "
            "a year (Eht. 143. § (2)), here until {end}. Set it to 12, or copy the proofs first."
        ).format(months=settings.keep_months, day=last_day, end=claims_end)
        findings.append(warning("early-purge", message))
    state = (held, due, erased, early)
    return Purge(campaign.provider_id, effective, last_day, *state, left, kind, tuple(findings))


def _erase(campaign: BaseCampaign, settings: Delivery, day: date, clock: date) -> None:
    """Erase a campaign's expired personal data and the provider's history PDFs; update the record.

    An edited or outdated journal holds personal data too, so it is not refused.
    """
    with write_journal(campaign.folder) as journal:
        record = campaign.record()
        recorded = record.was_made_from(journal)
        if not journal.purged:
            remove_histories(histories_folder(campaign.workspace, campaign.provider_id))
        if journal.kind == CHANGE:
            erase(journal, clock)
        else:
            erase_oldest(journal, settings, day)
        if recorded:
            record.update(journal)
