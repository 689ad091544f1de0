"""Recording a dispatch log as the proof for an exported batch."""

import hashlib
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from builder.files.atomic import write_file
from builder.findings import Finding, Origin, refusal, warning
from builder.law.deadlines import now
from builder.messages import _
from notify.delivery.exports.log_rows import LogRow
from notify.delivery.exports.writing import reference
from notify.delivery.journal.records import Subscriber
from notify.delivery.journal.store import Journal
from notify.delivery.lead_time import checked_against_clock
from notify.delivery.post.batches import batch_stem
from notify.delivery.routing import route

_OUR_REFERENCE = re.compile(r"B\d+-\d+")


@dataclass(frozen=True, slots=True)
class DispatchLog:
    """The result of recording another system's dispatch log for one exported batch."""

    batch: int
    rows: int
    dispatched: int
    late: int
    """How many of the dispatched notices went out after their deadline."""
    failed: int
    """Notices that the log shows as failed. They wait for an e-mail or a letter again."""
    known: int
    """Notices whose dispatch had been recorded before."""
    outstanding: int
    """Notices of the batch that no log has shown yet."""
    findings: tuple[Finding, ...]


def record_log(
    journal: Journal, file: Path, rows: Iterable[LogRow], batch: int | None, today: date
) -> DispatchLog:
    """Record which notices of an exported batch a log shows as dispatched or failed.

    Of several rows about one notice the last counts, as in a log that is added to. A copy of the
    log is kept in the campaign's folder.
    """
    content = file.read_bytes()
    digest = hashlib.sha256(content).hexdigest()
    number, exported = _choose_batch(journal, batch, digest)
    in_batch = list(journal.select("batch = ? AND state IN ('printed', 'posted')", number))
    doubts: list[tuple[int, str]] = []
    last: dict[int, LogRow] = {}
    count, index = 0, _BatchIndex(journal, number)
    for row in rows:
        count += 1
        if not (serials := index.find(row)):
            doubts.append((row.number, "foreign-row"))
        elif row.dispatched is None:
            doubts.append((row.number, "unclear-dispatch"))
        elif row.dispatched and not (row.day and exported <= row.day <= today):
            doubts.append((row.number, "dispatch-day"))
        else:
            last |= dict.fromkeys(serials, row)
    counts: Counter[str] = Counter()
    with journal.transaction():
        for one in in_batch:
            if found := last.get(one.serial):
                counts.update(_record(journal, one, found, digest, today))
        left = sum(one.state == "printed" and one.serial not in last for one in in_batch)
        if not left:
            query = "UPDATE batches SET posted = coalesce(posted, ?) WHERE number = ?"
            journal.db.execute(query, (today.isoformat(), number))
        if counts["dispatched"] or counts["failed"]:
            ending = file.suffix.lower() if file.suffix[1:9].isalnum() else ".txt"
            copy = f"{batch_stem(number)}-log-{digest[:16]}{ending[:9]}"
            write_file(journal.folder / "exports" / copy, content, private=True)
    dispatched, late, failed, known = (counts[k] for k in ("dispatched", "late", "failed", "known"))
    findings = tuple(_findings(doubts, str(file), number, left))
    return DispatchLog(number, count, dispatched, late, failed, known, left, findings)


def _choose_batch(journal: Journal, batch: int | None, digest: str) -> tuple[int, date]:
    """The number and export day of the batch that the log with the hash `digest` is about.

    It is the batch that this log was read for before, else `batch`, else the only possible one.
    """
    rows = journal.db.execute(
        "SELECT number, printed FROM batches WHERE channel != 'post'"
    ).fetchall()
    query = "SELECT reference FROM events WHERE kind IN ('posted', 'failed') AND document = ?"
    read_for = [int(row[0]) for row in journal.db.execute(query + " LIMIT 1", (digest,))]
    if read_for and batch not in (None, *read_for):
        message = _("This log is on record for batch {number}. Give the log of this batch.")
        raise refusal("batch", message.format(number=read_for[0]))
    if wanted := read_for or ([batch] if batch else []):
        rows = [row for row in rows if row[0] in wanted]
    elif len(rows) > 1:
        waiting = {one.batch for one in journal.in_state("printed")}
        rows = [row for row in rows if row[0] in waiting]
    if len(rows) != 1:
        message = _(
            "Name an exported batch with --batch. See `aszf notify status` for those that wait, "
            "or make one with `aszf notify export`."
        )
        raise refusal("batch", message)
    return rows[0][0], date.fromisoformat(rows[0][1])


class _BatchIndex:
    """Finds the notices of one exported batch by reference, subscriber id or phone number."""

    def __init__(self, journal: Journal, number: int) -> None:
        self._serials: defaultdict[tuple[str, str], list[int]] = defaultdict(list)
        query = (
            "SELECT serial, id, address FROM events JOIN subscribers USING (serial) "
            "WHERE kind = 'printed' AND reference = ?"
        )
        bare: defaultdict[str, dict[str, list[int]]] = defaultdict(dict)
        for serial, key, address in journal.db.execute(query, (str(number),)):
            for name in (("reference", reference(number, serial)), ("id", key), ("phone", address)):
                self._serials[name].append(serial)
            bare[key.lstrip("0")][key] = self._serials["id", key]
        # Excel drops an id's leading zeros.
        for key, forms in bare.items():
            if len(forms) == 1:
                self._serials.setdefault(("id", key), *forms.values())

    def find(self, row: LogRow) -> list[int]:
        """The serials of the notices that a log row is about: by reference, else id, else phone.

        A reference that is not of our form is ignored, since a gateway may write its own there.
        """
        if _OUR_REFERENCE.fullmatch(row.reference):
            return self._serials.get(("reference", row.reference), [])
        by_id = self._serials.get(("id", row.id), [])
        return by_id or self._serials.get(("phone", row.phone), [])


def _record(journal: Journal, one: Subscriber, row: LogRow, digest: str, today: date) -> list[str]:
    """Record one log row for one notice, and return the names of the counters that it adds to."""
    if row.dispatched and one.state == "posted":
        return ["known"]
    export = next(e for e in reversed(journal.history(one.serial)) if e.kind == "printed")
    event = export._replace(at=now().isoformat(), reply=row.status, document=digest)
    if not row.dispatched:
        waiting = route(one._replace(batch=0, late=False, phone="", cause=""))
        waiting = waiting._replace(cause=waiting.cause or "undelivered")
        journal.update([waiting], [event._replace(kind="failed", day=today.isoformat())])
        return ["failed"]
    event = checked_against_clock(
        journal, one, event._replace(kind="posted", day=str(row.day)), export.at
    )
    journal.update([one._replace(state="posted", cause="", late=event.late)], [event])
    return ["dispatched", "late"] if event.late else ["dispatched"]


def _findings(
    doubts: list[tuple[int, str]], name: str, number: int, left: int
) -> Iterator[Finding]:
    messages = {
        "foreign-row": _("Rows that are about no notice of this batch, from this one on: {count}."),
        "unclear-dispatch": _(
            "Rows whose status is neither a dispatch nor a failure, from this one on: {count}. "
            "They prove nothing. Read a later log, or write sent or failed."
        ),
        "dispatch-day": _(
            "Rows whose day cannot be read, or is before the export or still to come, from this "
            "one on: {count}. They prove nothing. Write the day like 2027-01-12."
        ),
    }
    for cause, message in messages.items():
        if lines := [line for line, found in doubts if found == cause]:
            yield warning(cause, message.format(count=len(lines)), Origin(name, lines[0]))
    if left:
        message = _(
            "Notices of batch {number} that no log shows yet: {count}. Read a later log, or give "
            "them up with `aszf notify letters --reprint {number}`."
        )
        yield warning("not-in-log", message.format(number=number, count=left))
