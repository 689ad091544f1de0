"""Storing notices in the journal itself, for the kinds whose notices are not part of a release."""

import hashlib
import sqlite3
from collections.abc import Callable, Iterator, Mapping

from builder.model import Document
from builder.model.stored import dump_document, load_document
from notify.delivery.journal.damage import edited
from notify.delivery.journal.store import JOURNAL, Journal
from notify.delivery.notices import NoticeSet, RenderedVariant

_NAME_DIGITS = 16


class StoredVariants(Mapping[str, RenderedVariant]):
    """The notices stored in a journal, by name.

    A name is the start of the PDF's hash, so an event that names a notice also fixes its content.
    """

    def __init__(self, journal: Journal) -> None:
        self._journal = journal

    def name_of(self, document: Document, render: Callable[[], bytes]) -> str:
        """Return the name of the notice `document`, first rendering and storing it if it is new."""
        db, content = self._journal.db, dump_document(document)
        source = hashlib.sha256(content).hexdigest()
        if row := db.execute("SELECT name FROM variants WHERE source = ?", (source,)).fetchone():
            return str(row[0])
        pdf = render()
        digest = hashlib.sha256(pdf).hexdigest()
        name = digest[:_NAME_DIGITS]
        db.execute(
            "INSERT OR IGNORE INTO variants VALUES (?, ?, false, ?, ?, ?)",
            (name, digest, source, content, pdf),
        )
        return name

    def __getitem__(self, name: str) -> RenderedVariant:
        query = "SELECT sha256, source, document, pdf FROM variants WHERE name = ?"
        if not (row := self._journal.db.execute(query, (name,)).fetchone()):
            raise KeyError(name)
        digest, source, content, pdf = row
        if [hashlib.sha256(one).hexdigest() for one in (pdf, content)] != [digest, source]:
            raise self._journal.edit_refusal(edited("variants"))
        document = load_document(content, str(self._journal.folder / JOURNAL))
        return RenderedVariant(name, False, pdf, digest, document)

    def __iter__(self) -> Iterator[str]:
        """Yield the names of the notices in use, starting with those that somebody waits for."""
        rows = self._journal.db.execute(
            "SELECT variant FROM totals WHERE count AND variant != '' GROUP BY variant "
            "ORDER BY max(state IN ('email', 'post')) DESC, sum(count) DESC"
        )
        return iter([name for (name,) in rows])

    def __len__(self) -> int:
        return sum(1 for _name in self)


def stored_notices(journal: Journal) -> NoticeSet:
    """The notices of a campaign other than a change's, read from its journal as they are needed."""
    return NoticeSet(journal.effective, True, StoredVariants(journal), "", (), journal.kind)


def forget_unused(db: sqlite3.Connection) -> None:
    """Delete the stored notices that nobody waits for and no event names."""
    db.execute(
        "DELETE FROM variants WHERE source IS NOT NULL "
        "AND name NOT IN (SELECT variant FROM totals WHERE count) "
        "AND name NOT IN (SELECT DISTINCT variant FROM events)"
    )
    db.execute("DELETE FROM totals WHERE count = 0")
