"""`aszf notify send`: sending the waiting e-mails and printing the letters, or sending a test."""

import os
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from functools import partial

from aszf.workflows.delivery.campaigns import find_campaign
from aszf.workflows.delivery.kinds import choose_campaign, is_change
from aszf.workflows.delivery.posting import Dispatch, needing_action, print_batches
from builder.findings import Finding, error, refusal
from builder.law import deadlines
from builder.messages import _
from builder.runtime.progress import Progress, no_progress
from builder.settings.load import load_provider
from builder.workspace import Workspace
from notify.delivery.journal.campaign_record import CampaignRecord
from notify.delivery.journal.store import Journal
from notify.delivery.journal.variants import stored_notices
from notify.delivery.lead_time import refuse_late
from notify.delivery.mail.limits import (
    WINDOW,
    MailLimits,
    limit_warnings,
    mail_limits_of,
    recently_sent,
)
from notify.delivery.mail.mailing import Mailing
from notify.delivery.mail.outbox import clear_outbox, write_outbox
from notify.delivery.mail.samples import send_samples
from notify.delivery.mail.sending import SendCounts, SendOptions, send_waiting
from notify.delivery.mail.server import parse_server
from notify.delivery.notices import for_kind
from notify.delivery.status import campaign_status

MOST_CONNECTIONS = 64
_REFUSED = "state = 'email' AND cause = 'refused'"
_SHOWN_IDS = 20


@dataclass(frozen=True, slots=True)
class Trial:
    """The result of sending test e-mails."""

    replies: Mapping[str, str]
    """The mail server's reply to each test e-mail, by the name of its variant."""


def send_notices(
    workspace: Workspace,
    provider: str | None = None,
    *,
    smtp: str | None = None,
    connections: int | None = None,
    rate: float | None = None,
    letters: bool = True,
    late: bool = False,
    effective: date | None = None,
    kind: str | None = None,
    today: date | None = None,
    progress: Progress | None = None,
) -> Dispatch:
    """Send the waiting e-mails, then print the waiting letters. Run it again to resume.

    Without `smtp` the e-mails are written to an outbox, and nothing is recorded as sent.
    Credentials come from ASZF_SMTP_USER, with ASZF_SMTP_PASSWORD or ASZF_SMTP_TOKEN_COMMAND.
    `connections` and `rate`, in messages a second, default to what the mail service allows.
    `late` allows notices with less than 30 days left, which are recorded as late.
    `kind` names a notice other than that of a change, here and in the other delivery functions.
    """
    usable = connections is None or 1 <= connections <= MOST_CONNECTIONS
    if not usable or not (rate is None or rate > 0):
        message = _("Use from 1 to {most} connections, and a rate above 0.")
        raise refusal("smtp-limits", message.format(most=MOST_CONNECTIONS))
    server = None if smtp is None else parse_server(smtp, os.environ)
    campaign = choose_campaign(workspace, provider, effective, kind)
    progress, late = progress or no_progress, late or not campaign.refuses_late
    totals, limits, outbox = SendCounts(), MailLimits(), None
    with campaign.for_sending() as (journal, notices):
        findings = campaign.drop_outdated(journal, today or deadlines.today())
        if journal.count("email"):
            campaign.refuse_stale(journal, "email")
            if not late:
                refuse_late(journal, "email", today or deadlines.today())
            settings = load_provider(workspace, journal.provider)
            mailing = Mailing(workspace, settings, notices)
            if server is None:
                outbox = write_outbox(journal, mailing, progress)
            else:
                clear_outbox(journal)
                limits = mail_limits_of(settings, server.host)
                options = SendOptions(
                    connections=connections or limits.connections,
                    rate=rate or limits.rate,
                    today=today,
                    late=late,
                    check=campaign.refuse_withdrawn,
                    progress=progress,
                    max_messages=_still_allowed(journal, limits),
                    checkpoint=partial(_checkpoint, campaign.record(), journal),
                )
                totals = send_waiting(journal, mailing, server, options)
        if server and journal.count("email"):
            findings.append(_left_waiting(journal, limits))
        refused = journal.select(f"{_REFUSED} LIMIT ?", _SHOWN_IDS) if server else ()
        ids = tuple(one.id or "" for one in refused)
        day = today or deadlines.today()
        batches, faults = (
            print_batches(campaign, journal, notices, day, late, progress) if letters else ([], [])
        )
        status = campaign_status(journal, day, withdrawn=False)
    used_up = any(finding.rule == "daily-limit" for finding in findings)
    waiting = status.counts.to_email
    findings += limit_warnings(limits, waiting, status.days_left, sent_today=used_up)
    findings += [*faults, *needing_action(status)]
    counts = (totals.sent, totals.rejected)
    replies = dict(totals.replies)
    return Dispatch(status, *counts, outbox, tuple(batches), tuple(findings), replies, ids)


def _checkpoint(record: CampaignRecord, journal: Journal) -> None:
    """Update the campaign's record during a send, so that it is recent if the run is killed."""
    with suppress(OSError):  # It is written again at the end, where a fault stops no sending.
        record.update(journal)


def _still_allowed(journal: Journal, limits: MailLimits) -> int | None:
    """How many more e-mails the daily limit allows; None if there is no limit."""
    if limits.daily is None:
        return None
    return max(0, limits.daily - len(recently_sent(journal, deadlines.now())))


def _left_waiting(journal: Journal, limits: MailLimits) -> Finding:
    """The error for e-mails that still wait after a run: over the daily limit, or not taken."""
    left = journal.count("email")
    if _still_allowed(journal, limits) == 0:
        message = _(
            "The limit of {daily} e-mails in 24 hours is reached, and {count} still wait. "
            "Send again after {time}. If your service allows more, set `daily_limit`."
        )
        free = recently_sent(journal, deadlines.now())[-1] + WINDOW
        text = message.format(daily=limits.daily, count=left, time=f"{free:%Y-%m-%d %H:%M}")
        return error("daily-limit", text)
    message = _(
        "The server did not take {count} of the e-mails yet. Send again later, or print "
        "letters for them with `aszf notify letters --waiting`."
    )
    text = message.format(count=left)
    if next(journal.select(f"{_REFUSED} LIMIT 1"), None):
        text += " " + _("Run `aszf notify status --list` to see whose it refused.")
    return error("deferred", for_kind(text, journal.kind))


def send_test(
    workspace: Workspace,
    provider: str | None = None,
    *,
    to: str,
    smtp: str,
    effective: date | None = None,
    kind: str | None = None,
) -> Trial:
    """Send each variant of the notice to the address `to` under a made-up name; record nothing.

    For a change no campaign has to be prepared. Of another kind, a few of the prepared notices are
    sent.
    """
    server = parse_server(smtp, os.environ)
    settings = load_provider(workspace, workspace.only_provider(provider))
    if is_change(kind, effective):
        campaign = find_campaign(workspace, provider, effective, prepared=False)
        campaign.refuse_withdrawn()
        return Trial(send_samples(Mailing(workspace, settings, campaign.notices()), server, to))
    with choose_campaign(workspace, provider, effective, kind).for_reading() as journal:
        mailing = Mailing(workspace, settings, stored_notices(journal))
        if not mailing.variants:
            raise refusal("no-notice", _("Nobody is due this notice, so there is none to try."))
        return Trial(send_samples(mailing, server, to))
