"""The proof for a whole campaign: totals in the document, and every subscriber in a table."""

import hashlib
from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date
from pathlib import Path

from builder.model import Block, Document, Paragraph, Value, format_value, text
from notify.delivery.private import write_table
from notify.delivery.proof.evidence import IN_PROOF, Evidence
from notify.delivery.proof.report import shown_time
from notify.delivery.routing import valid_dispatches
from notify.delivery.status import Counts, count_states

MOST_NAMED = 500
"""The most subscribers that the proof's document lists. With more, only its CSV table does."""

_COLUMNS = (
    *("id", "name", "state", "channel", "address", "day", "at", "in_time", "variant", "sha256"),
    *("reference", "server", "answer", "received", "terminate_by", "given_day", "signed"),
)
_OF_A_KIND = ("occasion", "notify_by")


class _DispatchTable:
    """Produces the rows of the proof's CSV table, and collects the document's figures meanwhile.

    There is a row for each dispatch, and one for each subscriber without a dispatch.
    """

    def __init__(self, evidence: Evidence) -> None:
        self._evidence = evidence
        self.days: Counter[tuple[date, str, date]] = Counter()
        self.listed: list[Sequence[Value]] = []
        self.day_given = self.signed = False

    def rows(self) -> Iterator[Sequence[object]]:
        evidence, phrases = self._evidence, self._evidence.phrases.texts
        variants = evidence.variants
        for one in evidence.journal.select(f"{IN_PROOF} ORDER BY serial"):
            person = (one.id or "", one.name, evidence.state(one))
            self.signed |= bool(one.signed)
            dispatches = valid_dispatches(evidence.journal.history(one.serial))
            day: Value = ""
            deadline = evidence.deadline(dispatches)
            last = (one.signed,) if evidence.is_change else (one.signed, one.occasion, one.due)
            if not dispatches:
                yield (*person, *[""] * (len(_COLUMNS) - len(person) - 1), *last)
            for event in dispatches:
                day, received = event.dispatched, evidence.received(event)
                channel = phrases[f"value.by_{event.channel}"]
                self.days[day, channel, received] += 1
                self.day_given |= bool(event.real_day)
                yield (
                    *(*person, channel, event.address, day, event.at),
                    *(format_value(not event.late), event.variant, variants[event.variant][0]),
                    *(event.reference, event.server, event.reply, received, deadline),
                    *(event.given_day or "", *last),
                )
            if len(self.listed) <= MOST_NAMED:
                self.listed.append((*person, day, deadline if evidence.is_change else one.occasion))


def campaign_proof(evidence: Evidence, table: Path) -> Document:
    """Build the proof for a whole campaign, and write its CSV of subscribers to the path `table`.

    The returned document states the CSV file's hash.
    """
    phrases, counts = evidence.phrases, count_states(evidence.journal)
    dispatch_table = _DispatchTable(evidence)
    columns = _COLUMNS if evidence.is_change else (*_COLUMNS, *_OF_A_KIND)
    write_table(table, [phrases(f"label.{column}") for column in columns], dispatch_table.rows())
    with table.open("rb") as file:
        digest = hashlib.file_digest(file, "sha256").hexdigest()
    days = [
        (day, how, count, received) for (day, how, received), count in dispatch_table.days.items()
    ]
    people: list[Block] = [
        Paragraph(text(phrases("attachment", file=table.name))),
        Paragraph(text(digest)),
    ]
    if 0 < len(dispatch_table.listed) <= MOST_NAMED:
        last = "terminate_by" if evidence.is_change else "occasion"
        people.append(evidence.table(("id", "name", "state", "day", last), dispatch_table.listed))
    tables = {
        "days": evidence.table(("day", "channel", "subscribers", "received"), sorted(days)),
        "variants": evidence.table(("variant", "subscribers", "sha256"), _variants(evidence)),
        "batches": evidence.table(("batch", "letters", "posted", "receipt"), _batches(evidence)),
        "logs": evidence.table(("batch", "subscribers", "log_read", "log_sha256"), _logs(evidence)),
        "lists": evidence.table(("file", "rows", "at", "file_sha256"), _lists(evidence)),
    }
    body: list[Block] = [
        evidence.section("totals", _totals(evidence, counts)),
        *(evidence.section(key, content) for key, content in tables.items() if content.rows),
        evidence.section("subscribers", *people),
    ]
    numbers = {
        "incomplete": counts.outstanding,
        "some_late": counts.late,
        "excluded": evidence.journal.count_unaffected("excluded"),
        "missed": evidence.journal.count_unaffected("missed"),
    }
    cautions = [
        phrases(evidence.phrase_key(key), count=count) for key, count in numbers.items() if count
    ]
    return evidence.document(
        "campaign_title",
        cautions,
        body,
        day_given=dispatch_table.day_given,
        signed=dispatch_table.signed,
    )


def _totals(evidence: Evidence, counts: Counts) -> Block:
    journal = evidence.journal
    query = (
        "SELECT iif(state = 'posted', channel, 'exported'), count(*) FROM subscribers "
        "JOIN batches ON number = batch WHERE channel != 'post' GROUP BY 1"
    )
    exported = Counter(dict(journal.db.execute(query)) if evidence.exports else {})
    return evidence.fields(
        (evidence.phrase_key("label.affected"), counts.affected),
        ("state.sent", counts.sent),
        ("state.posted", counts.posted - exported["bill"] - exported["sms"]),
        ("state.bill", exported["bill"] or ""),
        ("state.sms", exported["sms"] or ""),
        ("label.late", counts.late or ""),
        ("state.email", counts.to_email or ""),
        ("state.post", counts.to_print or ""),
        ("state.printed", counts.to_post - exported["exported"] or ""),
        ("state.exported", exported["exported"] or ""),
        ("state.action", counts.needs_action or ""),
        (evidence.phrase_key("state.unaffected"), counts.unaffected),
        ("label.in_contract", journal.count_unaffected("in-contract") or ""),
        ("label.missed", journal.count_unaffected("missed") or ""),
    )


def _variants(evidence: Evidence) -> list[Sequence[Value]]:
    """The name, number of recipients and hash of each variant of a change that went out.

    Another kind gives no rows: it may have thousands, so only the CSV table has their hashes.
    """
    query = (
        "SELECT name, sum(count), sha256 FROM variants JOIN totals ON variant = name "
        "WHERE state IN ('sent', 'posted') AND count AND source IS NULL GROUP BY name"
    )
    return evidence.journal.db.execute(query).fetchall()


def _batches(evidence: Evidence) -> Iterator[Sequence[Value]]:
    query = (
        "SELECT CAST(reference AS INTEGER), count(*), coalesce(nullif(real_day, ''), day), reply "
        "FROM events WHERE kind = 'posted' AND server = '' GROUP BY 1"
    )
    for number, letters, posted, receipt in evidence.journal.db.execute(query):
        name = evidence.phrases("value.in_batch", number=str(number))
        yield name, letters, date.fromisoformat(posted), receipt


def _logs(evidence: Evidence) -> Iterator[Sequence[Value]]:
    query = (
        "SELECT reference, count(*), min(at), document FROM events "
        "WHERE kind = 'posted' AND server != '' GROUP BY 1, 4 ORDER BY min(number)"
    )
    for number, count, at, digest in evidence.journal.db.execute(query) if evidence.exports else ():
        yield evidence.phrases("value.in_batch", number=number), count, shown_time(at), digest


def _lists(evidence: Evidence) -> Iterator[Sequence[Value]]:
    query = "SELECT file, rows, at, sha256 FROM lists WHERE file != '' ORDER BY number"
    for file, rows, at, digest in evidence.journal.db.execute(query):
        yield file, rows, shown_time(at), digest
