"""Changing a subscriber's channel by hand, and cancelling a batch that was lost."""

from collections.abc import Iterable
from datetime import date

from builder.findings import refusal
from builder.law.deadlines import now
from builder.messages import _
from notify.delivery.journal.records import JournalEvent, Subscriber
from notify.delivery.journal.store import Journal
from notify.delivery.routing import route, valid_dispatches


def move_to_post(journal: Journal, subscribers: Iterable[Subscriber], today: date) -> None:
    """Make these subscribers wait for a letter. Their last dispatch, if any, stops counting."""
    moment = (now().isoformat(), today.isoformat())
    for one in subscribers:
        if one.state == "unaffected":
            message = _("That subscriber is not affected. Correct their plans and prepare again.")
            raise refusal("unknown-subscriber", message)
        if one.state == "email":
            event = JournalEvent(one.serial, "moved", *moment, one.variant, one.email)
        elif one.state in ("sent", "posted"):
            dispatches = valid_dispatches(journal.history(one.serial))
            last = next(event for event in reversed(dispatches) if event.variant == one.variant)
            event = JournalEvent(
                one.serial, "moved", *moment, one.variant, last.address, last.reference
            )
        else:
            continue
        journal.update([one.by_post("moved")._replace(batch=0)], [event])


def can_return_to_email(one: Subscriber) -> bool:
    """Whether a subscriber who was moved from e-mail to post can be moved back.

    They can if they consent to e-mail, their row is usable, and their letter is not yet posted.
    """
    faulty_row = one.state == "action" and one.cause not in (one.address.fault, "unprintable")
    waits = one.state in ("post", "printed", "action") and not faulty_row
    return bool(waits and one.variant and one.consent and one.email and one.failed_email)


def move_to_email(
    journal: Journal, subscribers: Iterable[Subscriber], today: date
) -> tuple[int, set[int]]:
    """Move subscribers from post back to e-mail.

    Return how many were moved, and the numbers of the batches in which their letters become void.
    """
    moment = (now().isoformat(), today.isoformat())
    count, batches = 0, set()
    for one in subscribers:
        if one.state == "email":
            continue
        if not can_return_to_email(one):
            message = _(
                "Only a subscriber who was moved from e-mail to post, and whose letter is not yet "
                "posted, can be taken back. See `aszf notify status --list`."
            )
            raise refusal("unknown-subscriber", message)
        events = [JournalEvent(one.serial, "restored", *moment, one.variant, one.email)]
        if one.state == "printed":
            batches.add(one.batch)
            letter = (one.variant, one.address_line, str(one.batch))
            events.insert(0, JournalEvent(one.serial, "void", *moment, *letter))
        journal.update([one._replace(state="email", cause="", failed_email="", batch=0)], events)
        count += 1
    return count, batches


def cancel_batch(journal: Journal, number: int, today: date) -> None:
    """Cancel a batch that is not yet posted, so that its subscribers wait for their notice again.

    A subscriber whose notice a later list has outdated is left out instead.
    """
    cancelled = journal.db.execute(
        "UPDATE batches SET cancelled = 1 WHERE number = ? AND posted IS NULL AND NOT cancelled",
        (number,),
    )
    if not cancelled.rowcount:
        message = _("Batch {number} does not wait to be posted. See `aszf notify status`.")
        raise refusal("batch", message.format(number=number))
    moment = (now().isoformat(), today.isoformat())
    query = "SELECT channel FROM batches WHERE number = ?"
    (channel,) = journal.db.execute(query, (number,)).fetchone()
    for one in list(journal.select("state = 'printed' AND batch = ?", number)):
        event = JournalEvent(
            one.serial, "void", *moment, one.variant, one.address_line, str(number)
        )
        waiting = one._replace(state="post", batch=0)
        if one.cause == "outdated":
            waiting = waiting._replace(state="unaffected", variant="", cause="not-due")
        elif channel != "post":
            waiting = route(waiting._replace(cause=""))
        journal.update([waiting], [event])
