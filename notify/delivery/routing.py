"""Choosing between e-mail and post for a subscriber, given what has already gone out to them."""

from collections.abc import Iterable

from notify.delivery.journal.records import JournalEvent, Subscriber


def route(subscriber: Subscriber, fault: str = "") -> Subscriber:
    """Return the subscriber in the state to wait in: "email", "post", "action" or "unaffected".

    E-mail needs the subscriber's prior consent (Eht. 144. § (5) b)). A `fault` of their row, or of
    the address for a letter, makes it "action".
    """
    if fault:
        return subscriber._replace(state="action", cause=fault)
    if not subscriber.variant:
        return subscriber._replace(state="unaffected")
    email = subscriber.email.lower()
    if subscriber.consent and email and email != subscriber.failed_email.lower():
        return subscriber._replace(state="email")
    fault = subscriber.address.fault
    return subscriber._replace(state="action" if fault else "post", cause=fault)


def valid_dispatches(history: Iterable[JournalEvent]) -> list[JournalEvent]:
    """The "sent" and "posted" events of one subscriber that still count as a notice.

    A dispatch does not count once it has bounced or failed, or the user said it did not arrive.
    """
    dispatches: list[JournalEvent] = []
    for event in history:
        if event.kind in ("sent", "posted"):
            dispatches.append(event)
        elif event.kind in ("bounced", "moved", "failed"):
            dispatches = [one for one in dispatches if one.reference != event.reference]
    return dispatches


def revise(
    old: Subscriber, new: Subscriber, dispatches: list[JournalEvent], general: str
) -> tuple[Subscriber, str]:
    """Combine a subscriber's journal row `old` with `new`, their row by a later list.

    Return the row to store and a cause to report, or "". They stay notified if one of `dispatches`
    was of the variant that they need, or of the `general` one. A printed letter stays valid if its
    variant, name and address still fit.
    """
    if served := [one for one in dispatches if new.variant in ("", one.variant)] or [
        one for one in dispatches if one.variant == general
    ]:
        last = served[-1]
        by_email = last.kind == "sent"
        # Keep the e-mail address that was used, to match a bounce; take the newest postal address.
        told = new._replace(
            state="sent" if by_email else "posted",
            email=last.address if by_email else new.email,
            batch=0 if by_email else int(last.reference),
            variant=last.variant,
            late=last.late,
            cause="",
        )
        return told, "letter-void" if old.state == "printed" else ""
    if old.state == "printed":
        fits = new.variant and old.variant in (new.variant, general)
        if fits and (new.name, new.address) == (old.name, old.address):
            kept = new._replace(state="printed", batch=old.batch, variant=old.variant, cause="")
            return kept, ""
        return new, "letter-void"
    if old.state in ("sent", "posted"):
        return new, "further-notice"
    if new.state == "unaffected" and old.state in ("email", "post"):
        return new, "now-unaffected"
    return (new._replace(cause=old.cause) if new.state == old.state == "post" else new), ""
