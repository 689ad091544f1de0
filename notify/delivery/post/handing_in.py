"""Recording that printed batches were handed in at the post office."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date

from builder.files.text import one_line
from builder.findings import Finding, refusal, warning
from builder.law.deadlines import now
from builder.messages import _
from builder.settings.delivery import Delivery
from notify.delivery.journal.records import JournalEvent
from notify.delivery.journal.store import Journal
from notify.delivery.lead_time import assumed_receipt, checked_against_clock, is_late, too_late
from notify.delivery.notices import CHANGE


@dataclass(frozen=True, slots=True)
class Posting:
    """The result of recording that batches of letters were handed in at the post office."""

    day: date
    batches: tuple[int, ...]
    letters: int
    late: bool
    findings: tuple[Finding, ...]


def hand_in(
    journal: Journal,
    numbers: Collection[int],
    day: date,
    *,
    receipt: str,
    allow_late: bool,
    settings: Delivery,
) -> Posting:
    """Record the batches `numbers`, or all unposted batches if it is empty, as posted on `day`.

    Only the subscribers in those batches count as posted. `receipt` is the post office's reference.
    """
    chosen = _choose_batches(journal, numbers, day)
    received = assumed_receipt("posted", day, settings)
    late = arrives_late = False
    moment = (now().isoformat(), day.isoformat())
    letters, receipt = 0, one_line(receipt)
    query = "SELECT reference, max(at) FROM events WHERE kind = 'printed' GROUP BY reference"
    printed_at = dict(journal.db.execute(query))
    too_early: dict[int, JournalEvent] = {}
    with journal.transaction():
        for one in journal.in_state("printed"):
            if one.batch in chosen:
                if not allow_late and is_late(journal, one, day):
                    raise too_late(journal, one)
                letter = (one.variant, one.address_line, str(one.batch))
                event = JournalEvent(one.serial, "posted", *moment, *letter, reply=receipt)
                event = checked_against_clock(journal, one, event, printed_at[str(one.batch)])
                journal.update([one._replace(state="posted", cause="", late=event.late)], [event])
                if event.real_day > event.day:
                    too_early[one.batch] = event
                late = late or event.late
                arrives_late = arrives_late or is_late(journal, one, received)
                letters += 1
        journal.db.executemany(
            "UPDATE batches SET posted = ?, receipt = ? WHERE number = ?",
            [(day.isoformat(), receipt, number) for number in chosen],
        )
    message = _(
        "By the clock, batch {number} was printed on {printed}, so it was not posted on {day}. "
        "The proof goes by the day of printing."
    )
    findings = [
        warning("misdated", message.format(number=number, printed=event.real_day, day=day))
        for number, event in sorted(too_early.items())
    ]
    if arrives_late and not late:
        message = _(
            "By your own `post_receipt_days` these letters arrive on {day}, less than 30 days "
            "before the change. Consider whether the release needs a later date."
        )
        if journal.kind != CHANGE:
            message = _(
                "By your own `post_receipt_days` these letters arrive on {day}, which for some is "
                "after the last day. Send such letters sooner."
            )
        findings.append(warning("late-post", message.format(day=received)))
    return Posting(day, tuple(sorted(chosen)), letters, late, tuple(findings))


def _choose_batches(journal: Journal, numbers: Collection[int], day: date) -> set[int]:
    """Return `numbers`, or all unposted batches; refuse any that cannot be posted on `day`."""
    rows = journal.db.execute(
        "SELECT number, printed, posted FROM batches WHERE NOT cancelled AND channel = 'post'"
    )
    batches = {number: (printed, posted) for number, printed, posted in rows}
    chosen = set(numbers) or {
        number for number, (_printed, posted) in batches.items() if not posted
    }
    if not chosen:
        message = _("No printed batch waits to be posted. Print one with `aszf notify letters`.")
        raise refusal("batch", message)
    for number in sorted(chosen):
        if number not in batches:
            message = _("There is no batch {number}. See `aszf notify status` for the batches.")
            raise refusal("batch", message.format(number=number))
        printed, posted = batches[number]
        if posted:
            message = _("Batch {number} is already recorded as posted on {day}. Leave it out.")
            raise refusal("batch", message.format(number=number, day=posted))
        if day < date.fromisoformat(printed):
            message = _(
                "Batch {number} was printed on {printed}, so it cannot have been posted on {day}. "
                "Correct the date, or name the batches with --batch."
            )
            raise refusal("batch", message.format(number=number, printed=printed, day=day))
    return chosen
