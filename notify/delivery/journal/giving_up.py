"""Setting a damaged journal aside. Nothing is deleted, since it may still yield evidence."""

from itertools import count
from pathlib import Path

from notify.delivery.journal.damage import damaged_table
from notify.delivery.journal.store import DamagedJournal, read_journal


def is_damaged(folder: Path) -> bool:
    """Whether the journal in `folder` is corrupt or was edited. It reads the whole journal."""
    try:
        with read_journal(folder) as journal:
            journal.refuse_edited()
            intact = journal.db.execute("PRAGMA quick_check").fetchone() == ("ok",)
            return not intact or damaged_table(journal.db) is not None
    except DamagedJournal:
        return True


def move_aside(folder: Path) -> Path:
    """Rename a campaign's folder to NAME.damaged-N, and return the new path.

    The whole folder is moved, so that a new journal overwrites none of its letters and proofs.
    """
    names = (folder.with_name(f"{folder.name}.damaged-{number}") for number in count(1))
    return folder.rename(next(path for path in names if not path.exists()))
