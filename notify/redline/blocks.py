"""Marks insertions and deletions in paragraphs, tables and headings."""

from collections.abc import Iterable
from dataclasses import replace

from builder.model import Block, Blocks, Clause, Inlines, Mark, Paragraph, Row, transform_passages
from notify.diff.alignment import Alignment
from notify.diff.match_rows import Line
from notify.diff.outline import Part
from notify.diff.references import ReferenceComparer
from notify.redline.marks import marked, unlinked

RowPair = tuple[Line | None, Line | None]


def marked_block(alignment: Alignment, old: Part | None, new: Part | None) -> Blocks:
    """A paragraph or a table with its changes marked.

    If `old` or `new` is None, the whole block is marked as inserted or deleted.
    """
    if not (old and new):
        part = new or old
        return tuple(
            with_mark(block, "inserted" if new else "deleted")
            for block in (part.typed if part else ())
        )
    if new.is_table:
        return marked_table(alignment, old, new, alignment.tables[new].lines())
    if not isinstance(new.node, Paragraph) or not alignment.references.verdict(
        old.reading, new.reading
    ):
        return new.typed
    return (replace(new.node, content=marked(old.content, new.content, alignment.references)),)


def marked_table(alignment: Alignment, old: Part, new: Part, rows: Iterable[RowPair]) -> Blocks:
    """A table of the given pairs of old and new rows, with their changes marked.

    If the columns differ, the result is two tables: the old one deleted, and the new one inserted.
    """
    before, after, references = old.table, new.table, alignment.references
    if not alignment.tables[new].same_columns:
        rows = list(rows)
        return (
            with_mark(replace(before, rows=tuple(a.row for a, _b in rows if a)), "deleted"),
            with_mark(replace(after, rows=tuple(b.row for _a, b in rows if b)), "inserted"),
        )
    body = (_row(a.row if a else None, b.row if b else None, references) for a, b in rows)
    return (
        replace(
            after,
            caption=marked(before.caption, after.caption, references),
            header=_row(before.header, after.header, references),
            rows=tuple(filter(None, body)),
        ),
    )


def marked_clause(alignment: Alignment, old: Clause, new: Clause, body: Blocks) -> Clause:
    """The new clause with `body`, and with the changes of its heading and number marked."""
    heading = marked(old.heading, new.heading, alignment.references)
    number = old.number if old.number != new.number else None
    return replace(new, heading=heading, old_number=number, body=body)


def with_mark(block: Block, mark: Mark) -> Block:
    """The block marked as inserted or deleted; a deleted one's references become plain text.

    The caller marks the blocks inside a clause.
    """
    return replace(transform_passages(block, unlinked) if mark == "deleted" else block, mark=mark)


def _old_row(row: Row) -> Row:
    return replace(row, cells=tuple(map(unlinked, row.cells)))


def _row(old: Row | None, new: Row | None, references: ReferenceComparer) -> Row | None:
    if not new:
        return old and replace(_old_row(old), mark="deleted")
    if not old:
        return replace(new, mark="inserted")
    cells: list[Inlines] = [
        marked(a, b, references) for a, b in zip(old.cells, new.cells, strict=True)
    ]
    return replace(new, cells=tuple(cells))
