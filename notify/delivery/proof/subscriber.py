"""The proof for one subscriber."""

from collections.abc import Iterator
from datetime import date, datetime

from builder.model import Block, Document, Table, Value
from notify.delivery.journal.records import JournalEvent, Subscriber
from notify.delivery.proof.evidence import IN_PROOF, Evidence
from notify.delivery.proof.report import shown_time
from notify.delivery.routing import valid_dispatches


def subscriber_proof(evidence: Evidence, subscriber: Subscriber) -> Document:
    """Build the proof for one subscriber, which covers all of their notices in the campaign."""
    phrases, journal = evidence.phrases, evidence.journal
    rows = sorted(journal.select(f"id = ? AND {IN_PROOF}", subscriber.id)) or [subscriber]
    histories = {one: journal.history(one.serial) for one in rows}
    dispatches = [(one, event) for one in rows for event in valid_dispatches(histories[one])]
    person = evidence.fields(
        ("label.id", subscriber.id or ""),
        ("label.name", subscriber.name),
        ("label.state", evidence.state(subscriber) if evidence.is_change else ""),
        ("label.signed", _day(subscriber.signed)),
        ("label.terminate_by", evidence.deadline([event for _one, event in dispatches])),
    )
    body: list[Block] = [evidence.section("subscriber", person)]
    if not evidence.is_change:
        notices = [(one.occasion, _day(one.due), evidence.state(one)) for one in rows]
        table = evidence.table(("occasion", "notify_by", "state"), notices)
        body.append(evidence.section("notices", table))
    for number, (one, dispatch) in enumerate(dispatches):
        table = _dispatch(evidence, one, dispatch, "" if one.name == subscriber.name else one.name)
        body.append(evidence.section("dispatch", table, number=number))
    history = sorted((event for events in histories.values() for event in events), key=_time)
    if len(history) > len(dispatches):
        lines = [(shown_time(e.at), _name(evidence, e), _details(evidence, e)) for e in history]
        body.append(evidence.section("history", evidence.table(("at", "event", "details"), lines)))
    waiting = any(
        one.state not in ("sent", "posted", "unaffected") or one.cause == "missed" for one in rows
    )
    cautions = [phrases(evidence.phrase_key("not_notified"))] if waiting else []
    day_given = any(event.real_day for _one, event in dispatches)
    signed = bool(subscriber.signed)
    return evidence.document("title", cautions, body, day_given=day_given, signed=signed)


def _day(stored: str) -> Value:
    return date.fromisoformat(stored) if stored else ""


def _time(event: JournalEvent) -> datetime:
    return datetime.fromisoformat(event.at)


def _dispatch(
    evidence: Evidence, one: Subscriber, dispatch: JournalEvent, other_name: str
) -> Table:
    day, is_change = dispatch.dispatched, evidence.is_change
    return evidence.fields(
        ("label.occasion", one.occasion),
        ("label.channel", evidence.phrases(f"value.by_{dispatch.channel}")),
        ("label.name", other_name),
        ("label.address", dispatch.address),
        ("label.day", day),
        ("label.given_day", dispatch.given_day or ""),
        ("label.lead", (evidence.journal.effective - day).days if is_change else ""),
        ("label.in_time", evidence.phrases("value.late") if dispatch.late else True),
        *_dispatch_references(evidence, dispatch),
        ("label.variant", dispatch.variant if is_change else ""),
        ("label.sha256", evidence.variants[dispatch.variant][0]),
        ("label.received", evidence.received(dispatch)),
    )


def _dispatch_references(evidence: Evidence, dispatch: JournalEvent) -> Iterator[tuple[str, str]]:
    """Labels and values that identify a dispatch: its message, or its batch and receipt or log."""
    if dispatch.kind == "sent":
        yield "label.at", shown_time(dispatch.at)
        yield "label.message_id", dispatch.reference
        yield "label.server", dispatch.server
        yield "label.reply", dispatch.reply
        return
    query = "SELECT sha256 FROM batches WHERE number = ?"
    (printed,) = evidence.journal.db.execute(query, (int(dispatch.reference),)).fetchone()
    yield "label.batch", _batch(evidence, dispatch)
    yield "label.batch_sha256", printed
    if dispatch.channel == "posted":
        yield "label.receipt", dispatch.reply
        yield "label.recorded", shown_time(dispatch.at)
    else:
        yield "label.log_status", dispatch.reply
        yield "label.log_sha256", dispatch.document
        yield "label.log_read", shown_time(dispatch.at)


def _batch(evidence: Evidence, event: JournalEvent) -> str:
    return evidence.phrases("value.in_batch", number=event.reference)


def _name(evidence: Evidence, event: JournalEvent) -> str:
    in_batch = event.kind in ("printed", "void", "posted")
    exported = in_batch and int(event.reference) in evidence.exports
    return evidence.phrases(f"{'export_event' if exported else 'event'}.{event.kind}")


def _details(evidence: Evidence, event: JournalEvent) -> str:
    in_batch = event.kind in ("printed", "void", "posted", "failed")
    parts = (_batch(evidence, event) if in_batch else event.address, event.reply)
    return "; ".join(filter(None, parts))
