"""Erasing a campaign's personal data once no claim can need it.

The campaign of a change is erased all at once. The campaign of any other kind never ends, so only
its oldest notices are erased.
"""

import re
from datetime import date
from pathlib import Path

from builder.law.deadlines import add_months
from builder.settings.delivery import Delivery
from notify.delivery.journal.chain import head_after
from notify.delivery.journal.store import JOURNAL, Journal
from notify.delivery.journal.variants import forget_unused
from notify.delivery.lead_time import assumed_receipt, terminate_by
from notify.delivery.notices import CHANGE
from notify.delivery.own_files import own_files, remove_own_files

CLAIM_MONTHS = 12
"""Claims from a subscriber contract lapse in a year (Eht. 143. § (2))."""

REMEMBERED_MONTHS = 12
"""The fewest months for which the notices of a kind other than a change are kept.

A yearly notice that was erased sooner would be sent again.
"""

_RETENTION_STARTS = """SELECT serial, max(due, until, lists.day, substr(lists.at, 1, 10), coalesce((
        SELECT max(max(day, substr(at, 1, 10))) FROM events WHERE serial = subscribers.serial
    ), '')) AS day FROM subscribers JOIN lists ON lists.number = list"""
"""SQL that gives each notice's serial and the day from which its retention period runs.

That is the latest of its deadlines, its list's day and its events' days, whether given or real.
"""

_LIST_RETENTION_START = "max(day, substr(at, 1, 10))"
"""SQL for the day from which a list's retention period runs: its export or entry, if later."""


def keep_until(journal: Journal, settings: Delivery) -> date | None:
    """The last day on which all of the campaign's personal data must be kept; None if it has none.

    For a change, the period runs from the later of its effective date and the last day to
    terminate. For another kind, it runs from the oldest notice or list.
    """
    db = journal.db
    if journal.kind != CHANGE:
        (day,) = db.execute(
            f"SELECT min(day) FROM (SELECT day FROM ({_RETENTION_STARTS}) "
            "WHERE serial = (SELECT serial FROM events ORDER BY number) "
            "OR serial NOT IN (SELECT serial FROM events) "
            f"UNION ALL SELECT {_LIST_RETENTION_START} FROM lists WHERE file != '')"
        ).fetchone()
        return add_months(date.fromisoformat(day), _months(settings)) if day else None
    query = (
        "SELECT kind, max(max(day, real_day)) FROM events WHERE kind IN ('sent', 'posted') "
        "GROUP BY kind"
    )
    deadlines = [
        terminate_by(assumed_receipt(kind, date.fromisoformat(day), settings))
        for kind, day in db.execute(query)
    ]
    return add_months(max([journal.effective, *deadlines]), settings.keep_months)


def _months(settings: Delivery) -> int:
    return max(settings.keep_months, REMEMBERED_MONTHS)


def erase(journal: Journal, today: date) -> None:
    """Erase all personal data from a campaign's journal, and delete the tool's files beside it.

    The totals, the batches' days and the hashes stay. An interrupted run can be repeated.
    """
    db = journal.db
    with journal.transaction():
        db.execute("UPDATE campaign SET purged = coalesce(purged, ?)", (today.isoformat(),))
        db.execute("DELETE FROM events")
        db.execute("DELETE FROM subscribers")
        db.execute("DELETE FROM contracts")
        db.execute("UPDATE lists SET file = '', sheet = ''")
    _wipe_deleted_rows(journal)
    remove_own_files(journal.folder)


def erase_oldest(journal: Journal, settings: Delivery, today: date) -> None:
    """Erase the notices, lists and files of a recurring campaign whose retention period is over.

    Events are erased only from the start of the hash chain, so that the rest can still be checked.
    """
    db, before = journal.db, str(add_months(today, -_months(settings)))
    with journal.transaction():
        db.execute("CREATE TEMP TABLE expired (serial INTEGER PRIMARY KEY)")
        db.execute(
            f"INSERT INTO expired SELECT serial FROM ({_RETENTION_STARTS}) WHERE day < ?", (before,)
        )
        last = _last_erasable(journal)
        db.execute("UPDATE campaign SET erased = ?, erased_head = ?", (last, head_after(db, last)))
        db.execute("DELETE FROM events WHERE number <= ?", (last,))
        db.execute(
            "DELETE FROM subscribers WHERE serial IN expired "
            "AND serial NOT IN (SELECT serial FROM events)"
        )
        db.execute("DROP TABLE expired")
        db.execute(
            f"UPDATE lists SET file = '', sheet = '' WHERE {_LIST_RETENTION_START} < ?", (before,)
        )
        db.execute("DELETE FROM contracts WHERE list IN (SELECT number FROM lists WHERE file = '')")
        forget_unused(db)
        # Before the commit, so that an interrupted run is still due and can be repeated.
        _remove_old_files(journal)
    _wipe_deleted_rows(journal)


def _last_erasable(journal: Journal) -> int:
    """The number of the last event that can be erased from the start of the chain.

    A notice that is not in the table `expired` keeps all its events, and a notice that keeps a
    later event keeps its dispatch too.
    """
    db = journal.db
    (kept,) = db.execute("SELECT min(number) FROM events WHERE serial NOT IN expired").fetchone()
    query = (
        "SELECT min(number) FROM events WHERE kind IN ('sent', 'posted') AND number < ?1 "
        "AND serial IN (SELECT serial FROM events WHERE number >= ?1)"
    )
    kept = kept or journal.head[0] + 1
    while earlier := db.execute(query, (kept,)).fetchone()[0]:
        kept = earlier
    return int(kept) - 1


def _remove_old_files(journal: Journal) -> None:
    """Delete the tool's files that belong to erased batches, lists and notices.

    The subscriber table, the proofs and the outbox are deleted too, as they can be written again.
    """
    db = journal.db
    batches = db.execute(
        "SELECT DISTINCT reference FROM events WHERE kind IN ('printed', 'posted')"
    )
    kept = {f"batch-{int(number):04}" for (number,) in batches}
    kept |= {f"list-{n}" for (n,) in db.execute("SELECT number FROM lists WHERE file != ''")}
    kept |= {f"notice-{name}" for (name,) in db.execute("SELECT name FROM variants")}
    for folder in ("", "letters", "exports"):
        for path in own_files(journal.folder, folder):
            stem = re.match(r"[a-z]+-[0-9a-f]+", path.name)
            if not (stem and stem[0] in kept):
                path.unlink()
    remove_own_files(journal.folder, "outbox", "proofs")


def _wipe_deleted_rows(journal: Journal) -> None:
    """Compact the journal, so that deleted rows cannot be read from free pages or SQLite's log."""
    journal.db.execute("VACUUM")
    journal.db.execute("PRAGMA wal_checkpoint(TRUNCATE)")


def foreign_files(folder: Path) -> tuple[Path, ...]:
    """The files left in an erased campaign's folder besides the journal: somebody else's files."""
    kept = {folder / name for name in (JOURNAL, f"{JOURNAL}-wal", f"{JOURNAL}-shm", "lock")}
    return tuple(sorted(path for path in folder.rglob("*") if path.is_file() and path not in kept))
