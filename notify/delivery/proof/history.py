"""The history of one subscriber: every notice sent to them, and when, over all campaigns."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

from builder.law.deadlines import now
from builder.model import Block, Document, Paragraph, text
from notify.delivery.journal.records import JournalEvent, Subscriber
from notify.delivery.journal.store import Journal
from notify.delivery.list_loader import id_forms
from notify.delivery.proof.evidence import IN_PROOF, Evidence
from notify.delivery.proof.report import ReportParts, shown_time
from notify.delivery.routing import valid_dispatches


@dataclass(frozen=True, slots=True)
class HistoryEntry:
    """One notice in a subscriber's history. `dispatch` is None if it has not gone out."""

    subject: str
    state: str
    dispatch: JournalEvent | None = None
    sha256: str = ""
    notice: Document | None = None
    """The notice's text; None if it has not gone out, or its release has been pruned."""
    name: str = ""
    """The name that the notice was addressed to."""


def rows_of(journal: Journal, key: str) -> list[Subscriber]:
    """The journal's rows for the subscriber id `key`, with any number of leading zeros."""
    return sorted(
        journal.select(*id_forms(key)) if key.isdecimal() else journal.select("id = ?", key)
    )


def entries_of(
    evidence: Evidence, key: str, notice: Callable[[str], Document | None]
) -> Iterator[HistoryEntry]:
    """Yield the history entries of the subscriber id `key` in one campaign.

    `notice` returns the text of a variant by its name.
    """
    phrases, journal = evidence.phrases, evidence.journal
    subject = evidence.kind_name(journal.kind)
    if evidence.is_change:
        phrase = "history.withdrawn" if evidence.withdrawn else "history.change"
        subject = phrases(phrase, effective=journal.effective)
    for one in sorted(journal.select(f"id = ? AND {IN_PROOF}", key)):
        dispatches = valid_dispatches(journal.history(one.serial))
        for event in dispatches:
            document = notice(event.variant)
            title = document.title if document and not evidence.is_change else subject
            state = phrases("history.late" if event.late else "history.in_time")
            sha256 = evidence.variants[event.variant][0]
            yield HistoryEntry(title, state, event, sha256, document, one.name)
        if one.state not in ("sent", "posted"):
            yield HistoryEntry(subject, evidence.state(one))


def history_documents(
    parts: ReportParts, subscriber: Subscriber, entries: Sequence[HistoryEntry], gaps: Sequence[str]
) -> list[Document]:
    """Build a subscriber's history: a list of the notices, a copy of each, and their hashes.

    `gaps` are warnings to print about what the history lacks.
    """
    phrases = parts.phrases
    told = sorted(
        ((one.dispatch, one) for one in entries if one.dispatch),
        key=lambda pair: (pair[0].dispatched, pair[0].at),
    )
    rows, hashes, notices = [], [], []
    for number, (event, one) in enumerate(told, 1):
        place, channel = f"{number}.", phrases(f"value.by_{event.channel}")
        # A letter's address has the name already.
        renamed = event.kind == "sent" and one.name != subscriber.name
        address = f"{one.name}, {event.address}" if renamed else event.address
        rows.append((place, event.dispatched, one.subject, f"{channel}: {address}", one.state))
        hashes.append(
            (
                place,
                event.reference
                if event.kind == "sent"
                else phrases("value.in_batch", number=event.reference),
                one.sha256,
            )
        )
        if one.notice:
            label = phrases("history.copy", number=number, day=event.dispatched)
            notices.append(replace(one.notice, subtitle=label))
    gaps = [*gaps, *([phrases("history.pruned")] if len(notices) < len(told) else [])]
    if any(event.real_day for event, _one in told):
        gaps.append(phrases("misdated"))
    body: list[Block] = [
        parts.fields(
            ("label.provider", parts.provider.company.name),
            ("label.id", subscriber.id or ""),
            ("label.name", subscriber.name),
            ("label.issued", shown_time(now().isoformat())),
        ),
        *parts.cautions(gaps),
    ]
    sent = parts.table(("number", "day", "subject", "channel", "state"), rows)
    body.append(
        parts.section("variants", sent if rows else Paragraph(text(phrases("history.none"))))
    )
    if others := [(one.subject, one.state) for one in entries if not one.dispatch]:
        body.append(parts.section("not_sent", parts.table(("subject", "state"), others)))
    body.append(Paragraph(text(phrases("history.source"))))
    opening = Document("report", phrases("history.title"), parts.provider, tuple(body), draft=False)
    if not hashes:
        return [opening]
    table = parts.table(("number", "reference", "sha256"), hashes)
    return [opening, *notices, replace(opening, body=(parts.section("hashes", table),))]
