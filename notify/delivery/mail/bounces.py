"""Matching delivery reports to sent e-mails, and moving the subscribers who bounced to post."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime, timedelta

from builder.findings import Finding, warning
from builder.law.deadlines import now
from builder.messages import _
from notify.delivery.journal.records import JournalEvent, Subscriber
from notify.delivery.journal.store import Journal
from notify.delivery.mail.message_ids import OUR_ID, message_id
from notify.delivery.mail.replies import blame, without_addresses
from notify.delivery.mail.reports import DeliveryReport
from notify.delivery.notices import CHANGE
from notify.delivery.routing import valid_dispatches

_CLOCKS_DIFFER = timedelta(hours=12)
_LONGEST_RETRY = timedelta(days=14)


@dataclass(frozen=True, slots=True)
class Bounces:
    """The result of reading returned e-mails: how many bounced, and what was done about them."""

    messages: int
    """How many returned messages were read."""
    moved: int
    """How many subscribers were moved from e-mail to post."""
    known: int
    """Bounces that moved nobody, mostly because they had been recorded before."""
    harmless: int
    """How many messages were only delay notices, success reports or out-of-office replies."""
    findings: tuple[Finding, ...]
    """Warnings about the messages that a person has to read."""
    waiting: int = 0
    """Subscribers who wait for e-mail again, since theirs bounced because of the sender's quota."""


def record_bounces(journal: Journal, reports: Iterable[DeliveryReport], today: date) -> Bounces:
    """Match each failure report to a sent e-mail, record the bounce, and move its subscriber.

    A report is matched by our Message-ID, or else by the recipient's address.
    """
    counts: Counter[str] = Counter()
    findings = []
    by_address: list[DeliveryReport] = []

    def settle(report: DeliveryReport, matches: list[tuple[Subscriber, str]]) -> None:
        # A report that is matched by address would also fit a message that was sent after it.
        seen = {
            one.serial
            for one, _identity in matches
            if any(event.document == report.sha256 for event in journal.history(one.serial))
        }
        for one, identity in matches:
            outcome = "known"
            if one.serial not in seen:
                outcome = _bounce(
                    journal, _subscriber(journal, one.serial), identity, report, today
                )
            counts[outcome] += 1
            if outcome == "waiting" and counts[outcome] == 1:
                message = _(
                    'E-mails came back over a limit of the sender\'s: "{reply}". Their subscribers '
                    "wait for e-mail again. Send again once the limit has passed."
                ).format(reply=without_addresses(report.reason, one.email))
                findings.append(warning("sender-limit", message, report.origin))
        if not matches:
            message = _(
                "This bounce is about no e-mail of this campaign. If it belongs to another "
                "release or kind, name that with --effective or --kind."
            )
            findings.append(warning("foreign-bounce", message, report.origin))

    with journal.transaction():
        for report in reports:
            counts["messages"] += 1
            if report.verdict == "harmless":
                counts["harmless"] += 1
            elif report.verdict == "unknown":
                message = _(
                    "This is not a standard delivery report. Read it; if an e-mail did not "
                    "arrive, run `aszf notify letters --subscriber ID`."
                )
                findings.append(warning("unread-report", message, report.origin))
            elif OUR_ID.search(" ".join(report.message_ids)):
                settle(report, _by_message_id(journal, report))
            else:
                by_address.append(report)
        # A report that quotes no Message-ID, or a relay's own, can only be matched by its address.
        sent = _sent_to(journal, {one for report in by_address for one in report.recipients})
        for report in by_address:
            events = [event for address in report.recipients for event in sent.get(address, [])]
            fitting = [event for event in events if _may_be_about(report, event)]
            if journal.kind != CHANGE:
                fitting = _latest_before(report, fitting)
            settle(report, [(_subscriber(journal, one.serial), one.reference) for one in fitting])
    return Bounces(
        messages=counts["messages"],
        moved=counts["moved"],
        known=counts["known"],
        harmless=counts["harmless"],
        findings=tuple(findings),
        waiting=counts["waiting"],
    )


def _may_be_about(report: DeliveryReport, sent: JournalEvent) -> bool:
    """Whether a report that names the same address can be about the e-mail `sent`.

    It cannot if it is older than the e-mail, or quotes another Message-ID of the provider's own
    domain, such as a bill's.
    """
    if report.written and report.written < datetime.fromisoformat(sent.at) - _CLOCKS_DIFFER:
        return False
    own_domain = "@" + sent.reference.lower().rpartition("@")[2]
    return not any(identity.lower().endswith(own_domain) for identity in report.message_ids)


def _latest_before(report: DeliveryReport, sent: list[JournalEvent]) -> list[JournalEvent]:
    """Of the e-mails `sent`, keep those of the latest day, unless it is too long before the report.

    An address gets a recurring notice many times, and a bounce is about the last.
    """
    oldest = (report.written or now()) - _LONGEST_RETRY
    recent = [event for event in sent if datetime.fromisoformat(event.at) >= oldest]
    return [event for event in recent if event.day == max(one.day for one in recent)]


def _subscriber(journal: Journal, serial: int) -> Subscriber:
    return next(journal.select("serial = ?", serial))


def _by_message_id(journal: Journal, report: DeliveryReport) -> list[tuple[Subscriber, str]]:
    matches = []
    for match in OUR_ID.finditer(" ".join(report.message_ids)):
        for subscriber in list(journal.select("serial = ?", int(match[1]))):
            history = journal.history(subscriber.serial)
            restored = sum(event.kind == "restored" for event in history)
            # A run that was killed may have sent a message without recording it.
            domain = match[0].partition("@")[2][:-1]
            current = message_id(journal.token, subscriber, domain, restored)
            if match[0] in (current, *(event.reference for event in history)):
                matches.append((subscriber, match[0]))
    return matches


def _sent_to(journal: Journal, addresses: set[str]) -> dict[str, list[JournalEvent]]:
    sent: dict[str, list[JournalEvent]] = {}
    query = (
        f"SELECT lower(address), {', '.join(JournalEvent._fields)} FROM events WHERE kind = 'sent'"
    )
    for address, *fields in journal.db.execute(query) if addresses else ():
        if address in addresses:
            sent.setdefault(address, []).append(JournalEvent._make(fields))
    return sent


def _bounce(
    journal: Journal, one: Subscriber, identity: str, report: DeliveryReport, today: date
) -> str:
    """Record that the e-mail with the Message-ID `identity` bounced.

    Return "moved" (to post), "waiting" (for e-mail again) or "known" (nobody is moved).
    """
    history = journal.history(one.serial)
    if any(event.kind == "bounced" and event.reference == identity for event in history):
        return "known"
    sent = next((event for event in history if event.reference == identity), one)
    address = sent.address if isinstance(sent, JournalEvent) else one.email
    moment = (now().isoformat(), today.isoformat())
    event = JournalEvent(one.serial, "bounced", *moment, sent.variant, address, identity)
    event = event._replace(reply=report.reason, document=report.sha256)
    relied_on = one.state in ("email", "sent") and address == one.email
    told_otherwise = any(
        other.variant == one.variant for other in valid_dispatches([*history, event])
    )
    moves = relied_on and not told_otherwise
    if moves and blame(report.reason, of_recipient=True) == "limit":
        restored = JournalEvent(one.serial, "restored", *moment, one.variant, address)
        journal.update(
            [one._replace(state="email", cause="refused", late=False)], [event, restored]
        )
        return "waiting"
    journal.update([one.by_post("bounced") if moves else one], [event])
    return "moved" if moves else "known"
