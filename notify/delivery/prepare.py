"""Entering a subscriber list into the journal, in bounded memory and in one transaction."""

import hashlib
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from itertools import islice
from pathlib import Path
from time import time

from builder.law.deadlines import BUDAPEST, now
from builder.runtime.progress import Progress
from notify.delivery.earlier_lists import ListSource
from notify.delivery.journal.store import Journal
from notify.delivery.list_loader import ListLoader, ListRemark
from notify.delivery.subscribers.merging import by_subscriber
from notify.delivery.subscribers.rows import ListRow

_CHUNK = 5000
_ID_ORDER = "id != '', CAST(id AS INTEGER), ltrim(id, '0')"
"""An SQL sort order for ids that puts 000101 next to 101, and numbers in numeric order."""


@dataclass(frozen=True, slots=True)
class EnteredList:
    """The result of entering one subscriber list into the journal."""

    list: int
    """The list's number in the journal."""
    rows: int
    added: int
    causes: Counter[str]
    """How many problems were reported for each cause."""
    remarks: Iterator[ListRemark]
    """The problems found, in the order of the rows. Read them while the journal is open."""


def enter_list(
    loader: ListLoader,
    file: Path,
    rows: Iterator[ListRow],
    progress: Progress,
    source: ListSource,
) -> EnteredList:
    """Add a list's new subscribers to the journal, and update the known ones. Nobody is removed."""
    journal, number = loader.journal, loader.number
    db = journal.db
    with file.open("rb") as content:
        digest = hashlib.file_digest(content, "sha256").hexdigest()
    with journal.transaction():
        # One subscriber's rows may lie far apart; SQLite sorts them on disk.
        db.execute(f"CREATE TEMP TABLE listed ({', '.join(ListRow._fields)})")
        db.execute(f"CREATE TEMP TABLE remarks ({', '.join(ListRemark._fields)})")
        total = 0
        while chunk := list(islice(rows, _CHUNK)):
            db.executemany(f"INSERT INTO listed VALUES ({', '.join('?' * len(chunk[0]))})", chunk)
            total += len(chunk)
            progress(total, 0)
        loader.begin(source)
        days = (now().isoformat(), _export_day(file, loader), str(loader.today))
        db.execute(
            "INSERT INTO lists (number, file, sheet, sha256, rows, at, day, entered) "
            "VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
            (number, source.file, source.sheet, digest, total, *days),
        )
        _forget_corrected_rows(journal)
        ordered = map(
            ListRow._make, db.execute(f"SELECT * FROM listed ORDER BY {_ID_ORDER}, number")
        )
        done = 0
        for rows_of_one in by_subscriber(ordered):
            loader.enter(rows_of_one)
            done += len(rows_of_one)
            if loader.flush(_CHUNK):
                progress(done, total)
        loader.enter_missing()
        loader.flush()
        loader.finish()
        _remark_shared_emails(journal, number)
        _remark_second_ids(journal, loader.last_known)
    causes = Counter(dict(db.execute("SELECT cause, count(*) FROM remarks GROUP BY cause")))
    remarks = map(ListRemark._make, db.execute("SELECT * FROM remarks ORDER BY row"))
    return EnteredList(number, total, loader.added, causes, remarks)


def _export_day(file: Path, loader: ListLoader) -> str:
    """The day on which the list is taken to have been exported: the day its file was last saved.

    With --today, the file's real age in days is counted back from that day.
    """
    saved, today = (datetime.fromtimestamp(at, BUDAPEST) for at in (file.stat().st_mtime, time()))
    return str(loader.today - max(today.date() - saved.date(), timedelta(0)))


def _forget_corrected_rows(journal: Journal) -> None:
    """Delete the journal's rows without an id whose name and addresses the new list has again."""
    if next(journal.select("id IS NULL LIMIT 1"), None):
        journal.db.execute(
            "DELETE FROM subscribers WHERE id IS NULL AND (name, email, postal_code, street) IN "
            "(SELECT name, email, postal_code, street FROM listed WHERE fault != 'former')"
        )


def _remark_second_ids(journal: Journal, last_known: int) -> None:
    """Report each new subscriber who has the contacts of a known one that the new list lacks.

    They may be one person under two ids.
    """
    if last_known:
        journal.db.execute(
            """WITH gone AS (SELECT * FROM subscribers WHERE serial <= ?1 AND state != 'unaffected'
                AND id NOT IN (SELECT id FROM listed))
            INSERT INTO remarks SELECT min(row), id, 'second-id', '', false FROM subscribers
            WHERE serial > ?1 AND state != 'unaffected'
            AND id NOT IN (SELECT id FROM subscribers WHERE serial <= ?1 AND id IS NOT NULL) AND (
                email != '' AND lower(email) IN (SELECT lower(email) FROM gone)
                OR street != '' AND (
                    (name, postal_code, street) IN (SELECT name, postal_code, street FROM gone)
                    OR (ltrim(id, '0'), street) IN (SELECT ltrim(id, '0'), street FROM gone)))
            GROUP BY id HAVING id IS NOT NULL""",
            (last_known,),
        )


def _remark_shared_emails(journal: Journal, number: int) -> None:
    """Report each e-mail address that three or more different names share in the list `number`.

    Fewer are usual: one person may have many contracts, and a couple one mailbox.
    """
    journal.db.execute(
        "INSERT INTO remarks SELECT min(row), id, 'shared-email', '', false FROM subscribers "
        "WHERE state = 'email' AND list = ? GROUP BY lower(email) "
        "HAVING count(*) > 2 AND count(DISTINCT name) > 2",
        (number,),
    )
