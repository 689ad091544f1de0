"""`aszf notify letters`, `email` and `posted`."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from datetime import date
from itertools import chain
from pathlib import Path

from aszf.workflows.delivery.base import BaseCampaign
from aszf.workflows.delivery.kinds import choose_campaign
from builder.findings import Finding, refusal, warning
from builder.law import deadlines
from builder.messages import _
from builder.runtime.progress import Progress, no_progress
from builder.settings.load import load_provider
from builder.workspace import Workspace
from notify.delivery.journal.store import Journal
from notify.delivery.lead_time import refuse_late
from notify.delivery.mail.outbox import clear_outbox
from notify.delivery.notices import NoticeSet, for_kind
from notify.delivery.post.batches import Batch, print_waiting, remove_void_files
from notify.delivery.post.handing_in import Posting, hand_in
from notify.delivery.post.rerouting import (
    can_return_to_email,
    cancel_batch,
    move_to_email,
    move_to_post,
)
from notify.delivery.status import CampaignStatus, campaign_status


@dataclass(frozen=True, slots=True)
class Dispatch:
    """The result of one run of sending e-mails or printing letters, with the status after it."""

    status: CampaignStatus
    sent: int
    rejected: int
    outbox: Path | None
    batches: tuple[Batch, ...]
    findings: tuple[Finding, ...]
    """The run's warnings and errors. An error means that some e-mails are still waiting."""
    replies: Mapping[str, int] = field(default_factory=dict)
    """The server's first few different replies to e-mails that it did not take, with counts."""
    refused: tuple[str, ...] = ()
    """The ids of the first subscribers whose e-mail was refused. They are personal data."""


@dataclass(frozen=True, slots=True)
class Restoration:
    """The result of moving subscribers from post back to e-mail."""

    status: CampaignStatus
    restored: int
    """How many subscribers wait for e-mail again."""
    findings: tuple[Finding, ...]
    """A warning for each printed batch that holds letters which must not be posted."""


def print_letters(
    workspace: Workspace,
    provider: str | None = None,
    *,
    subscribers: Collection[str] = (),
    waiting: bool = False,
    reprint: Collection[int] = (),
    late: bool = False,
    effective: date | None = None,
    kind: str | None = None,
    today: date | None = None,
    progress: Progress | None = None,
) -> Dispatch:
    """Print further batches for everybody who waits for a letter.

    Before that, `subscribers` (ids whose notice did not arrive) and, with `waiting`, all whose
    e-mail has not gone out are moved to post; the batches in `reprint` are cancelled.
    """
    today = today or deadlines.today()
    campaign = choose_campaign(workspace, provider, effective, kind)
    late = late or not campaign.refuses_late
    with campaign.for_sending() as (journal, notices):
        with journal.transaction():
            for number in set(reprint):
                cancel_batch(journal, number, today)
            move_to_post(journal, map(journal.require, subscribers), today)
            if waiting:
                move_to_post(journal, journal.in_state("email"), today)
            dropped = campaign.drop_outdated(journal, today)
            if not late:
                refuse_late(journal, "post", today)
        if subscribers or waiting:
            clear_outbox(journal)
        batches, faults = print_batches(
            campaign, journal, notices, today, late, progress or no_progress
        )
        status = campaign_status(journal, today, withdrawn=False)
    return Dispatch(
        status, 0, 0, None, tuple(batches), (*dropped, *faults, *needing_action(status))
    )


def restore_email(
    workspace: Workspace,
    provider: str | None = None,
    *,
    subscribers: Collection[str] | None = None,
    effective: date | None = None,
    kind: str | None = None,
    today: date | None = None,
) -> Restoration:
    """Take subscribers who were moved to post back to e-mail, unless their letter is posted.

    `subscribers` are ids; without them, all who can be are taken back.
    """
    today = today or deadlines.today()
    campaign = choose_campaign(workspace, provider, effective, kind)
    findings = []
    with campaign.for_sending() as (journal, _notices):
        with journal.transaction():
            waiting = chain(
                journal.in_state("post"), journal.in_state("printed"), journal.in_state("action")
            )
            chosen = (
                filter(can_return_to_email, waiting)
                if subscribers is None
                else map(journal.require, subscribers)
            )
            restored, batches = move_to_email(journal, chosen, today)
            for number in sorted(batches):
                if next(journal.select("state = 'printed' AND batch = ? LIMIT 1", number), None):
                    message = _(
                        "Batch {number} holds letters that are no longer needed. Print it anew "
                        "without them: `aszf notify letters --reprint {number}`."
                    )
                else:
                    cancel_batch(journal, number, today)
                    message = _("Batch {number} is cancelled. If it is on paper, do not post it.")
                findings.append(warning("letter-void", message.format(number=number)))
        remove_void_files(journal)
        status = campaign_status(journal, today, withdrawn=False)
    return Restoration(status, restored, tuple(findings))


def record_posting(
    workspace: Workspace,
    provider: str | None = None,
    *,
    day: date | None = None,
    batches: Collection[int] = (),
    receipt: str = "",
    late: bool = False,
    effective: date | None = None,
    kind: str | None = None,
    today: date | None = None,
) -> Posting:
    """Record that printed batches were handed in at the post office on `day`, by default today.

    Without `batches`, all that wait are recorded. `receipt` is the post office's reference.
    """
    today = today or deadlines.today()
    if day and day > today:
        message = _("{day} is still to come. Record the letters once they are handed in.")
        raise refusal("batch", message.format(day=day))
    campaign = choose_campaign(workspace, provider, effective, kind)
    settings = load_provider(workspace, campaign.provider_id).delivery
    late = late or not campaign.refuses_late
    with campaign.for_sending() as (journal, _notices):
        return hand_in(
            journal, batches, day or today, receipt=receipt, allow_late=late, settings=settings
        )


def print_batches(
    campaign: BaseCampaign,
    journal: Journal,
    notices: NoticeSet,
    day: date,
    late: bool,
    report: Progress,
) -> tuple[list[Batch], list[Finding]]:
    """Print the waiting letters, unless they are stale, or late without `late`."""
    if not journal.count("post"):
        return [], []
    campaign.refuse_stale(journal, "post")
    if not late:
        refuse_late(journal, "post", day)
    from notify.delivery.post.letters import open_printer

    provider = load_provider(campaign.workspace, journal.provider)
    with open_printer(campaign.workspace, provider, notices) as printer:
        return print_waiting(journal, printer, provider.delivery.batch_letters, day, report)


def needing_action(status: CampaignStatus) -> list[Finding]:
    """A warning of how many subscribers cannot be notified until the list is corrected, if any."""
    message = _(
        "Subscribers who cannot be notified until the list is corrected: {count}. "
        "Run `aszf notify status --list` to see who and why."
    )
    count = status.counts.needs_action
    return (
        [warning("needs-action", for_kind(message, status.kind).format(count=count))]
        if count
        else []
    )
