"""Deadlines: whether a notice goes out in time, and until when its subscriber may terminate."""

from datetime import date, timedelta
from functools import cache

from builder.findings import Refusal, refusal
from builder.law import deadlines
from builder.law.deadlines import NOTICE_DAYS, termination_deadline
from builder.messages import _
from builder.settings.delivery import Delivery
from notify.delivery.journal.records import JournalEvent, State, Subscriber
from notify.delivery.journal.store import Journal
from notify.delivery.notices import CHANGE


def last_day(effective: date) -> date:
    """The last day on which the notice of a change is in time (Eht. 132. § (3))."""
    return effective - timedelta(NOTICE_DAYS)


def due_day(journal: Journal, one: Subscriber) -> date:
    """The last day on which this subscriber's notice is in time; `date.max` if there is none."""
    if journal.kind == CHANGE:
        return last_day(journal.effective)
    return date.fromisoformat(one.due) if one.due else date.max


def is_late(journal: Journal, one: Subscriber, day: date) -> bool:
    """Whether this subscriber's notice is late if it goes out on `day`.

    It is never late for a subscriber whose contract announced the change (Eszr. 13. § (2)).
    """
    return not one.signed and day > due_day(journal, one)


def refuse_late(journal: Journal, state: State, day: date) -> None:
    """Raise a refusal if a notice sent on `day` would be late for any subscriber in `state`."""
    if journal.kind == CHANGE and day <= last_day(journal.effective):
        return
    if one := next((one for one in journal.in_state(state) if is_late(journal, one, day)), None):
        raise too_late(journal, one)


def drop_outdated(journal: Journal, day: date) -> int:
    """Mark as missed the waiting notices whose last valid day is before `day`; return how many."""
    return journal.db.execute(
        "UPDATE subscribers SET state = 'unaffected', variant = '', cause = 'missed' "
        "WHERE state IN ('email', 'post', 'action') AND until != '' AND until < ?",
        (str(day),),
    ).rowcount


def too_late(journal: Journal, one: Subscriber) -> Refusal:
    """The refusal that tells the user that the deadline of this subscriber's notice has passed."""
    message = _(
        "The change takes effect on {effective}, so notices had to go out by {last} "
        "(Eht. 132. § (3)). Withdraw the release and make it again with a later date, "
        "or add --late to go on and have them recorded as late."
    )
    if journal.kind != CHANGE:
        message = _(
            "A notice had to go out by {last} to keep its lead time. Give a later day and prepare "
            "again, or add --late to go on and have it recorded as late."
        )
    last = due_day(journal, one)
    text = late_only_by_given_day(last) or message.format(effective=journal.effective, last=last)
    return refusal("late-notice", text)


def late_only_by_given_day(last: date) -> str:
    """The message for a deadline `last` that has passed by --today, but not by the real date.

    It is "" if the deadline has really passed.
    """
    message = _(
        "By --today, notices had to go out by {last}. By the clock it is {clock}, so they are "
        "still in time. Correct --today or leave it out; with --late they are recorded as late."
    )
    return message.format(last=last, clock=clock) if (clock := deadlines.today()) <= last else ""


def checked_against_clock(
    journal: Journal, one: Subscriber, dispatch: JournalEvent, earliest: str = ""
) -> JournalEvent:
    """Return the dispatch event with `real_day` and `late` set by checking its day with the clock.

    An e-mail really goes out when it is recorded. A letter is posted no later than it is recorded,
    and no sooner than `earliest`, the real time of its printing. The dispatch is late if either the
    given day or the real day is.
    """
    real = max(min(dispatch.day, dispatch.at[:10]), (earliest or dispatch.at)[:10])
    late = is_late(journal, one, date.fromisoformat(max(real, dispatch.day)))
    return dispatch._replace(real_day="" if real == dispatch.day else real, late=late)


def assumed_receipt(channel: str, day: date, settings: Delivery) -> date:
    """The day on which a notice dispatched on `day` is taken to arrive.

    The law presumes no day of receipt, so the provider's settings give the delay: one for e-mail
    ("sent") and "sms", and one for every other channel.
    """
    by_wire = channel in ("sent", "sms")
    days = settings.email_receipt_days if by_wire else settings.post_receipt_days
    return day + timedelta(days)


@cache
def terminate_by(received: date) -> date:
    """The last day to terminate after a notice that arrived on `received` (Eht. 132. § (5)).

    It is cached, since looking up holidays is slow and millions of subscribers share a few days.
    """
    return termination_deadline(received)
