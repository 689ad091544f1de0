"""Printing the waiting letters in batches, sorted by postcode, each with its dispatch list."""

import hashlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from builder.files.atomic import write_file
from builder.files.private import private_folder
from builder.findings import Finding, Origin, warning
from builder.law.deadlines import now
from builder.runtime.progress import Progress
from notify.delivery.causes import explain
from notify.delivery.journal.records import JournalEvent, Subscriber
from notify.delivery.journal.store import Journal
from notify.delivery.own_files import own_files
from notify.delivery.private import write_table

if TYPE_CHECKING:
    from notify.delivery.post.letters import LetterPrinter

_SHOWN_FINDINGS = 50

_COLUMNS = ("position", "id", "name", "postal_code", "city", "street", "country", "page", "sheets")


@dataclass(frozen=True, slots=True)
class Batch:
    """A batch of printed letters: one PDF, and a table of its addressees."""

    number: int
    letters: int
    sheets: int
    """The sheets of paper that the batch takes, printed on both sides."""
    path: Path
    dispatch_list: Path


def print_waiting(
    journal: Journal, printer: "LetterPrinter", size: int, today: date, progress: Progress
) -> tuple[list[Batch], list[Finding]]:
    """Print the waiting letters in batches of `size`; also return warnings of unprintable ones.

    A batch is recorded only once its files are written; until then its subscribers go on waiting.
    """
    findings = _set_aside_unprintable(journal, printer)
    folder = private_folder(journal.folder / "letters")
    remove_void_files(journal)
    batches: list[Batch] = []
    total, done = journal.count("post"), 0
    for letters in _in_postal_order(journal, size):
        batches.append(_print_batch(journal, printer, folder, letters, today))
        done += len(letters)
        progress(done, total)
    return batches, findings


def _set_aside_unprintable(journal: Journal, printer: "LetterPrinter") -> list[Finding]:
    files = dict(journal.db.execute("SELECT number, file FROM lists"))
    findings: list[Finding] = []
    with journal.transaction():
        for one in journal.in_state("post"):
            if cause := printer.fault(one):
                journal.update([one._replace(state="action", cause=cause)])
                if len(findings) < _SHOWN_FINDINGS:
                    findings.append(
                        warning(cause, explain(cause), Origin(files[one.list], one.row))
                    )
    return findings


def remove_void_files(journal: Journal) -> None:
    """Delete the files of cancelled batches, and of those that a killed run never recorded.

    They must not reach the printer.
    """
    query = "SELECT number FROM batches WHERE NOT cancelled"
    recorded = {batch_stem(number) for (number,) in journal.db.execute(query)}
    for path in own_files(journal.folder, "letters"):
        if path.stem not in recorded:
            path.unlink()


def _in_postal_order(journal: Journal, size: int) -> Iterator[list[Subscriber]]:
    journal.db.execute("DROP TABLE IF EXISTS temp.queue")
    journal.db.execute(
        "CREATE TEMP TABLE queue AS SELECT serial FROM subscribers WHERE state = 'post' "
        "ORDER BY country, postal_code, city, street, serial"
    )
    query = (
        "SELECT subscribers.* FROM queue JOIN subscribers USING (serial) "
        "WHERE queue.rowid > ? ORDER BY queue.rowid LIMIT ?"
    )
    done = 0
    while letters := list(map(Subscriber._make, journal.db.execute(query, (done, size)))):
        yield letters
        done += len(letters)


def batch_stem(number: int) -> str:
    return f"batch-{number:04}"


def _print_batch(
    journal: Journal, printer: "LetterPrinter", folder: Path, letters: list[Subscriber], today: date
) -> Batch:
    number = next_batch(journal)
    pdf = printer.print(letters, number, today)
    rows, sheets = [], 0
    for position, one in enumerate(letters, 1):
        rows.append((position, one.id, one.name, *one.address, 2 * sheets + 1, printer.sheets(one)))
        sheets += printer.sheets(one)
    header = [printer.phrases(f"list.{column}") for column in _COLUMNS]
    dispatch_list = write_table(folder / f"{batch_stem(number)}.csv", header, rows)
    path = write_file(folder / f"{batch_stem(number)}.pdf", pdf, private=True)
    record_batch(journal, number, letters, hashlib.sha256(pdf).hexdigest(), today, sheets=sheets)
    return Batch(number, len(letters), sheets, path, dispatch_list)


def next_batch(journal: Journal) -> int:
    return int(journal.db.execute("SELECT count(*) + 1 FROM batches").fetchone()[0])


def record_batch(
    journal: Journal,
    number: int,
    subscribers: Iterable[Subscriber],
    digest: str,
    today: date,
    *,
    sheets: int = 0,
    channel: str = "post",
) -> int:
    """Record a written batch in the journal, with its subscribers as "printed"; return how many.

    `digest` is the SHA-256 of the batch's file.
    """
    moment, count = (now().isoformat(), today.isoformat()), 0
    with journal.transaction():
        for one in subscribers:
            address = one.phone if channel == "sms" else one.address_line
            event = JournalEvent(one.serial, "printed", *moment, one.variant, address, str(number))
            event = event._replace(server="" if channel == "post" else channel, document=digest)
            journal.update([one._replace(state="printed", batch=number)], [event])
            count += 1
        journal.db.execute(
            "INSERT INTO batches (number, sha256, letters, sheets, printed, channel) "
            "VALUES (?, ?, ?, ?, ?, ?)",
            (number, digest, count, sheets, today.isoformat(), channel),
        )
    return count
