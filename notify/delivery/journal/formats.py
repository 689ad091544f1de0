"""The journal's format number, and upgrading a journal of an older format."""

import sqlite3
from pathlib import Path

from notify.delivery.journal.chain import chain_existing

FORMAT = 2


def stored_format(db: sqlite3.Connection) -> int:
    return int(db.execute("PRAGMA user_version").fetchone()[0])


def upgrade(db: sqlite3.Connection, target: int = FORMAT) -> None:
    """Upgrade the journal to the format `target`, with one transaction for each step."""
    for number in range(stored_format(db) + 1, target + 1):
        script = Path(__file__).with_name(f"format-{number}.sql").read_text(encoding="utf-8")
        with db:
            db.executescript(f"BEGIN IMMEDIATE; {script} PRAGMA user_version = {number};")
            if number == 2:
                chain_existing(db)
