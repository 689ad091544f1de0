"""Opening a campaign's journal, and the reads and writes that every step shares."""

import secrets
import sqlite3
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, closing, contextmanager
from datetime import date
from itertools import product
from operator import attrgetter
from pathlib import Path

from filelock import FileLock, Timeout

from builder.files.private import private_folder
from builder.files.text import one_line
from builder.findings import Origin, Refusal, error, refusal
from builder.messages import _
from notify.delivery.journal.chain import append_events, chain_existing
from notify.delivery.journal.damage import damaged_table, edited, find_edit
from notify.delivery.journal.formats import FORMAT, stored_format, upgrade
from notify.delivery.journal.reading import connect, connect_for_reading
from notify.delivery.journal.records import JournalEvent, State, StateTotal, Subscriber
from notify.delivery.notices import CHANGE, NoticeSet

JOURNAL = "journal.sqlite"

_PAGE = 1000
_INSERT = f"INSERT INTO subscribers VALUES ({', '.join('?' * len(Subscriber._fields))})"
# Assigning the id or the occasion would rewrite their index for nothing.
_CHANGING = [field for field in Subscriber._fields[1:] if field not in ("id", "occasion")]
_UPDATE = f"UPDATE subscribers SET {', '.join(f'{one} = ?' for one in _CHANGING)} WHERE serial = ?"
_updated = attrgetter(*_CHANGING, "serial")
_HISTORY = f"SELECT {', '.join(JournalEvent._fields)} FROM events WHERE serial = ? ORDER BY number"


class DamagedJournal(Refusal):
    """The refusal for a journal whose content is corrupt or edited, as against a disk fault."""


class Journal:
    """An open SQLite journal of one campaign: its subscribers, and what was sent to them when."""

    def __init__(self, folder: Path, db: sqlite3.Connection) -> None:
        self.folder, self.db = folder, db
        row = db.execute(
            "SELECT provider, effective, token, purged, fingerprint, kind FROM campaign"
        ).fetchone()
        self.provider: str = row[0]
        self.effective = date.fromisoformat(row[1])
        self.token: str = row[2]
        """The campaign's random secret, from which its Message-IDs are derived."""
        self.fingerprint: str = row[4]
        self.kind: str = row[5]

    @property
    def purged(self) -> date | None:
        (day,) = self.db.execute("SELECT purged FROM campaign").fetchone()
        return date.fromisoformat(day) if day else None

    @property
    def head(self) -> tuple[int, str]:
        """The number of events, and the last event's hash, which covers all earlier ones too."""
        entries, head = self.db.execute("SELECT entries, head FROM campaign").fetchone()
        return entries, head

    @property
    def unchained(self) -> int:
        """The number of events written in format 1, which had no hash chain."""
        return int(self.db.execute("SELECT unchained FROM campaign").fetchone()[0])

    @contextmanager
    def transaction(self) -> Iterator[None]:
        self.db.execute("BEGIN IMMEDIATE")
        with self.db:
            yield

    def select(self, condition: str, *values: object) -> Iterator[Subscriber]:
        """The subscribers that meet an SQL `condition`; `values` fill its question marks."""
        rows = self.db.execute(f"SELECT * FROM subscribers WHERE {condition}", values)
        return map(Subscriber._make, rows)

    def find(self, subscriber_id: str) -> Subscriber | None:
        """The row of the subscriber with this id, or None.

        Of several rows it is the latest, and one that is "unaffected" only if all are.
        """
        order = "ORDER BY state = 'unaffected', serial DESC LIMIT 1"
        return next(self.select(f"id = ? {order}", subscriber_id), None)

    def require(self, subscriber_id: str) -> Subscriber:
        """The row of the subscriber with this id; raises a refusal if there is none."""
        if subscriber := self.find(one_line(subscriber_id)):
            return subscriber
        message = _("No subscriber of this campaign has that id. Check it against the list.")
        raise refusal("unknown-subscriber", message)

    def in_state(self, state: State, condition: str = "true") -> Iterator[Subscriber]:
        """Yield the subscribers in `state` who meet an SQL `condition`, in the order of serials.

        They are read a page at a time, so that the caller may write in between.
        """
        last = 0
        condition = f"state = ? AND {condition} AND serial > ? ORDER BY serial LIMIT ?"
        while page := list(self.select(condition, state, last, _PAGE)):
            yield from page
            last = page[-1].serial

    def count(self, state: State) -> int:
        query = "SELECT coalesce(sum(count), 0) FROM totals WHERE state = ?"
        return int(self.db.execute(query, (state,)).fetchone()[0])

    def totals(self) -> tuple[StateTotal, ...]:
        """The numbers of notices by state, variant and lateness.

        Only a change is counted by variant, since another kind may have one for each subscriber.
        """
        variant = "variant" if self.kind == CHANGE else "''"
        rows = self.db.execute(
            f"SELECT state, {variant}, late, sum(count) FROM totals WHERE count GROUP BY 1, 2, 3"
        )
        return tuple(
            StateTotal(state, name, bool(late), count) for state, name, late, count in rows
        )

    def count_unaffected(self, cause: str) -> int:
        """Count the subscribers who get no notice because of `cause`, such as "excluded"."""
        query = (
            "SELECT count(*) FROM subscribers INDEXED BY subscribers_left_out "
            "WHERE state = 'unaffected' AND cause != '' AND cause = ?"
        )
        return int(self.db.execute(query, (cause,)).fetchone()[0])

    def last_list(self) -> tuple[date | None, date | None]:
        """The export day of the newest list, and the next day on which somebody on it is due."""
        query = "SELECT max(day), (SELECT next_day FROM lists ORDER BY number DESC) FROM lists"
        listed, next_day = self.db.execute(query).fetchone()
        return (
            date.fromisoformat(listed) if listed else None,
            date.fromisoformat(next_day) if next_day else None,
        )

    def history(self, serial: int) -> list[JournalEvent]:
        """The events of the subscriber row `serial`, oldest first."""
        return list(map(JournalEvent._make, self.db.execute(_HISTORY, (serial,))))

    def restorations(self) -> Counter[int]:
        """How often each subscriber was taken back to e-mail, by serial."""
        rows = self.db.execute("SELECT serial FROM events WHERE kind = 'restored'")
        return Counter(serial for (serial,) in rows)

    def add(self, subscribers: Iterable[Subscriber]) -> None:
        self.db.executemany(_INSERT, subscribers)

    def update(
        self, subscribers: Iterable[Subscriber], events: Sequence[JournalEvent] = ()
    ) -> None:
        self.db.executemany(_UPDATE, map(_updated, subscribers))
        if events:
            append_events(self.db, events)

    def refuse_edited(self) -> None:
        """Raise a refusal if the hash chain is broken, or another table contradicts the events."""
        if not self.purged and (reason := find_edit(self.db)):
            raise self.edit_refusal(reason)

    def edit_refusal(self, reason: str) -> Refusal:
        message = _(
            "The journal was edited or damaged, so it proves nothing: {reason}. "
            "Restore it from a backup, or see `aszf notify restart`."
        )
        origin = Origin(str(self.folder / JOURNAL))
        return DamagedJournal(error("journal-edited", message.format(reason=reason), origin))

    def refuse_purged(self) -> None:
        if self.purged:
            message = _(
                "This campaign's personal data was erased on {day}. "
                "Only its totals remain: see `aszf notify status`."
            )
            raise refusal("purged", message.format(day=self.purged), Origin(str(self.folder)))


@contextmanager
def read_journal(folder: Path) -> Iterator[Journal]:
    """Open a read-only snapshot of the journal in `folder`, even while another command works on it.

    It writes nothing: an older format is upgraded in memory.
    """
    path = folder / JOURNAL
    with _opened(path, connect_for_reading) as db:
        db.execute("BEGIN")
        if _known_format(path, db) == FORMAT:
            yield Journal(folder, db)
            return
        with _opened(path, lambda _path: closing(connect(":memory:"))) as copy:
            db.backup(copy)
            upgrade(copy)
            yield Journal(folder, copy)


def is_prepared(folder: Path) -> bool:
    """Whether `folder` has a journal into which a subscriber list has been entered.

    A first list that was refused or interrupted leaves a journal without one. A damaged journal
    counts as prepared, and is refused when it is opened.
    """
    if not (folder / JOURNAL).is_file():
        return False
    try:
        with _opened(folder / JOURNAL, connect_for_reading) as db:
            _known_format(folder / JOURNAL, db)
            return db.execute("SELECT 1 FROM lists").fetchone() is not None
    except DamagedJournal:
        return True


@contextmanager
def write_journal(folder: Path, new: tuple[str, NoticeSet] | None = None) -> Iterator[Journal]:
    """Lock the journal in `folder` and open it for writing, upgrading an older format.

    A missing journal is created from `new`, the provider's id and the notices. The operating system
    drops the lock with the process, so a killed run never leaves it behind.
    """
    lock = FileLock(private_folder(folder) / "lock", timeout=0, mode=0o600)
    try:
        lock.acquire()
    except Timeout:
        message = _("Another aszf command is working on this campaign. Wait until it has ended.")
        raise refusal("campaign-busy", message, Origin(str(folder))) from None
    try:
        if new and not (folder / JOURNAL).exists():
            _create(folder / JOURNAL, *new)
        with _opened(folder / JOURNAL) as db:
            _known_format(folder / JOURNAL, db)
            upgrade(db)
            journal = Journal(folder, db)
            # A commit survives the death of the process without waiting for the disk. A power cut
            # can lose the last ones, which repeats their messages but never skips anybody.
            db.execute("PRAGMA journal_mode = WAL")
            db.execute("PRAGMA synchronous = NORMAL")
            db.execute("PRAGMA cache_size = -32768")
            yield journal
    finally:
        lock.release()


@contextmanager
def _opened(
    path: Path,
    opener: Callable[[Path], AbstractContextManager[sqlite3.Connection]] | None = None,
) -> Iterator[sqlite3.Connection]:
    """Open the journal's file, and turn errors from damage or from the disk into refusals."""
    try:
        with opener(path) if opener else closing(connect(path)) as db:
            try:
                yield db
            except (LookupError, TypeError, ValueError):
                if table := damaged_table(db):
                    raise _damaged(path, edited(table)) from None
                raise
    except (sqlite3.IntegrityError, sqlite3.ProgrammingError):
        raise
    except sqlite3.OperationalError as fault:
        raise _unusable(path, str(fault)) from None
    except sqlite3.DatabaseError as fault:
        raise _damaged(path, str(fault)) from None


def _damaged(path: Path, reason: str) -> DamagedJournal:
    message = _(
        "The journal cannot be used, since it is damaged: {reason}. Restore it from a backup. "
        "If there is none, see `aszf notify restart`."
    )
    return DamagedJournal(error("journal", message.format(reason=reason), Origin(str(path))))


def _unusable(path: Path, reason: str) -> Refusal:
    message = _(
        "The journal cannot be used: {reason}. Check its permissions and the free disk space. "
        "If it is damaged, restore it from a backup: a new one would notify everybody again."
    )
    return refusal("journal", message.format(reason=reason), Origin(str(path)))


def _known_format(path: Path, db: sqlite3.Connection) -> int:
    number = stored_format(db)
    if number > FORMAT:
        message = _("A newer version of aszf wrote this journal. Upgrade aszf to open it.")
        raise refusal("newer-format", message, Origin(str(path)))
    if number < 1:
        raise _damaged(path, edited("campaign"))
    return number


def _create(path: Path, provider_id: str, notices: NoticeSet) -> None:
    if any(entry.is_dir() for entry in path.parent.iterdir()):
        message = _(
            "The journal is missing, but the campaign's other files are here. Restore it from a "
            "backup; to notify everybody again, move this folder away."
        )
        raise refusal("journal", message, Origin(str(path.parent)))
    partial = path.with_suffix(".partial")
    for file, ending in product((path, partial), ("", "-journal", "-wal", "-shm")):
        file.with_name(file.name + ending).unlink(missing_ok=True)
    # SQLite gives its side files the permissions of the database.
    partial.touch(0o600)
    with _opened(partial) as db:
        db.execute("PRAGMA synchronous = OFF")
        upgrade(db, 1)
        db.executemany(
            "INSERT INTO variants VALUES (?, ?, ?)",
            [(one.name, one.sha256, one.may_terminate) for one in notices.variants.values()],
        )
        db.execute(
            "INSERT INTO campaign VALUES (?, ?, ?, ?, NULL)",
            (provider_id, str(notices.effective), notices.fingerprint, secrets.token_hex(16)),
        )
        db.execute("PRAGMA synchronous = FULL")
        upgrade(db)
        db.execute("UPDATE campaign SET kind = ?", (notices.kind,))
        chain_existing(db)
    partial.replace(path)
