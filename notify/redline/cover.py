"""Shows changes of the cover in a table before the body, since the cover cannot carry marks."""

from collections.abc import Iterable

from builder.library.wording import Phrases
from builder.model import Blocks, Row, Styled, Table, Text, text
from notify.diff.changes import Change


def cover_table(changes: Iterable[Change], phrases: Phrases) -> Blocks:
    """A table of the changed cover fields with their changes marked; nothing if none changed."""
    rows = []
    for change in changes:
        if change.subject == "cover":
            value = tuple(
                Text(edit.text) if edit.action == "kept" else Styled(edit.action, text(edit.text))
                for edit in change.edits
            )
            rows.append(Row((text(phrases(change.id)), value)))
    caption = text(phrases("cover.caption"))
    return (Table(("left", "left"), None, tuple(rows), "", caption, "fields"),) if rows else ()
