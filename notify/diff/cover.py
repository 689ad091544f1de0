"""Lists the changes of the cover page: the title, the subtitle and the company's details.

Other provider data counts only where a clause prints it.
"""

from collections.abc import Iterator

from builder.model import Document, text
from notify.diff.changes import Change
from notify.diff.passages import words_of
from notify.diff.words import edits

COMPANY_FIELDS = ("name", "address", "company_number", "tax_number", "phone", "email", "website")


def cover_changes(old: Document, new: Document) -> Iterator[Change]:
    after = _fields(new)
    for name, before in _fields(old).items():
        if before != after[name]:
            yield Change(
                kind="modified",
                subject="cover",
                id=f"cover.{name}",
                old_id=f"cover.{name}",
                old_number="",
                new_number="",
                old_text=before,
                new_text=after[name],
                edits=edits(before, after[name]),
            )


def _fields(document: Document) -> dict[str, str]:
    fields = {"title": document.title, "subtitle": document.subtitle}
    fields |= {name: getattr(document.provider.company, name) for name in COMPANY_FIELDS}
    return {name: words_of(text(value)) for name, value in fields.items()}
