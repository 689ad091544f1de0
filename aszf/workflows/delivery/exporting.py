"""`aszf notify export` and `dispatched`: notices that go with the bill or by text message."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from aszf.workflows.delivery.kinds import choose_campaign
from builder.findings import Finding, refusal
from builder.law import deadlines
from builder.library.wording import load_phrases
from builder.messages import _
from builder.settings.load import load_provider
from builder.workspace import Workspace
from notify.delivery.exports.log_rows import read_log
from notify.delivery.exports.logs import DispatchLog, record_log
from notify.delivery.exports.writing import (
    STATES,
    Channel,
    ExportedBatch,
    export_waiting,
    to_export,
)
from notify.delivery.lead_time import is_late, too_late
from notify.delivery.mail.outbox import clear_outbox
from notify.delivery.status import CampaignStatus, campaign_status


@dataclass(frozen=True, slots=True)
class NoticeExport:
    """The result of exporting notices for the bill or for text messages."""

    status: CampaignStatus
    batch: ExportedBatch | None
    """The exported batch; None if the channel can reach nobody who waits."""
    findings: tuple[Finding, ...]


def export_notices(
    workspace: Workspace,
    provider: str | None = None,
    *,
    channel: Channel,
    url: str = "",
    late: bool = False,
    effective: date | None = None,
    kind: str | None = None,
    today: date | None = None,
) -> NoticeExport:
    """Export the waiting notices as a batch for another system to send, by "bill" or "sms".

    It takes everybody who still waits; for "sms", those with a mobile number who agreed to it.
    `url` is where the PDFs will be published. The notices stay outstanding until
    `read_dispatch_log` records them.
    """
    if channel not in ("bill", "sms"):
        raise refusal("channel", _("The channel is bill or sms. Choose one of them."))
    today = today or deadlines.today()
    campaign = choose_campaign(workspace, provider, effective, kind)
    settings = load_provider(workspace, campaign.provider_id)
    phrases = load_phrases("email", workspace, settings.id)
    with campaign.for_sending() as (journal, notices):
        findings = campaign.drop_outdated(journal, today)
        for state in STATES:
            campaign.refuse_stale(journal, state)
        for one in to_export(journal, channel) if campaign.refuses_late and not late else ():
            if is_late(journal, one, today):
                raise too_late(journal, one)
        batch = export_waiting(journal, notices, settings, phrases, channel, url, today)
        clear_outbox(journal)
        return NoticeExport(
            campaign_status(journal, today, withdrawn=False), batch, tuple(findings)
        )


def read_dispatch_log(
    workspace: Workspace,
    provider: str | None = None,
    *,
    log: Path | str,
    batch: int | None = None,
    day: date | None = None,
    columns: Mapping[str, str] | None = None,
    effective: date | None = None,
    kind: str | None = None,
    today: date | None = None,
) -> DispatchLog:
    """Record what the sending system's log, as CSV or a workbook, says of an exported batch.

    `batch` is needed where several wait, and `day` where the log has no days.
    """
    with choose_campaign(workspace, provider, effective, kind).for_writing() as journal:
        rows = read_log(Path(log), columns or {}, day)
        return record_log(journal, Path(log), rows, batch, today or deadlines.today())
