"""The hash chain over a journal's events, which shows if one was changed or removed.

An event's hash covers the hash before it, its subscriber's id, its own fields, its occasion and its
addressee's name. The chain starts from the campaign's facts, whose random token keeps a published
hash from confirming a guess at a name. Where the first events were purged, the chain is checked
from the hash of the last purged one.
"""

import hashlib
import json
import sqlite3
from collections.abc import Iterable, Iterator, Sequence

from notify.delivery.journal.records import JournalEvent

_COLUMNS = ", ".join(JournalEvent._fields)
_LATE = JournalEvent._fields.index("late")
_INSERT = (
    f"INSERT INTO events (number, {_COLUMNS}, name, hash) "
    f"VALUES (?{', ?' * len(JournalEvent._fields)}, ?, ?)"
)
_STORED = (
    f"SELECT number, hash, id, {', '.join(f'events.{field}' for field in JournalEvent._fields)}, "
    "occasion, events.name FROM events LEFT JOIN subscribers USING (serial) "
    "WHERE number > ? ORDER BY number LIMIT 5000"
)


def chain_start(db: sqlite3.Connection) -> bytes:
    """The hash before the first event, made from the campaign's facts and its notices' hashes."""
    query = "SELECT provider, kind, effective, fingerprint, token, unchained FROM campaign"
    facts = db.execute(query).fetchone()
    # A variant that the journal itself stores comes later, and is named after its hash.
    query = "SELECT name, sha256, may_terminate FROM variants WHERE source IS NULL ORDER BY name"
    return _chained_hash(b"", (*facts, db.execute(query).fetchall()))


def kept_start(db: sqlite3.Connection) -> tuple[int, bytes]:
    """The number of purged events, and the hash that the first remaining one follows."""
    erased, head = db.execute("SELECT erased, erased_head FROM campaign").fetchone()
    return erased, bytes.fromhex(head) if erased else chain_start(db)


def append_events(db: sqlite3.Connection, events: Iterable[JournalEvent]) -> None:
    """Add events to the journal, each with its chained hash. The caller must hold a transaction."""
    entries, stored = db.execute("SELECT entries, head FROM campaign").fetchone()
    head = bytes.fromhex(stored)
    for event in events:
        query = "SELECT id, occasion, name FROM subscribers WHERE serial = ?"
        key, occasion, name = db.execute(query, (event.serial,)).fetchone()
        entries += 1
        fields = (*event[:_LATE], int(event.late), *event[_LATE + 1 :])
        head = _chained_hash(head, (key, *fields, occasion, name))
        db.execute(_INSERT, (entries, *event, name, head))
    db.execute("UPDATE campaign SET entries = ?, head = ?", (entries, head.hex()))


def chain_existing(db: sqlite3.Connection) -> None:
    """Compute and store the hashes of all events, in a journal that is new or had no hash chain."""
    entries, head = 0, chain_start(db)
    for entries, _stored, head in _hashes(db):
        db.execute("UPDATE events SET hash = ? WHERE number = ?", (head, entries))
    db.execute("UPDATE campaign SET entries = ?, head = ?", (entries, head.hex()))


def first_break(db: sqlite3.Connection) -> int | None:
    """The number of the first event that was changed or follows a removed one; None if intact."""
    entries, head = kept_start(db)
    for entries, stored, head in _hashes(db):
        if stored != head:
            return entries
    whole = db.execute("SELECT entries, head FROM campaign").fetchone() == (entries, head.hex())
    return None if whole else entries + 1


def head_after(db: sqlite3.Connection, entries: int) -> str | None:
    """The chain's hash after its first `entries` events; None if the journal lacks that event."""
    erased, start = kept_start(db)
    if entries == erased:
        return start.hex()
    row = db.execute("SELECT lower(hex(hash)) FROM events WHERE number = ?", (entries,)).fetchone()
    return row[0] if row else None


def _hashes(db: sqlite3.Connection) -> Iterator[tuple[int, bytes | None, bytes]]:
    """Yield each event's number, its stored hash, and the hash computed afresh from its content."""
    head, number = kept_start(db)[1], -(2**63)
    while page := db.execute(_STORED, (number,)).fetchall():
        for number, stored, *values in page:
            head = _chained_hash(head, values)
            yield number, stored, head


_encode = json.JSONEncoder(separators=(",", ":"), default=repr).encode


def _chained_hash(previous: bytes, values: Sequence[object]) -> bytes:
    # Empty fields at the end do not count, so a later format can add some and keep every hash.
    fields = list(values)
    while fields[-1] == "":
        fields.pop()
    return hashlib.sha256(previous + _encode(fields).encode()).digest()
