"""Builds a `Change` from its place, filling in the ids, numbers and headings."""

from builder.model import Clause, Scope, Table, either
from notify.diff.alignment import Place
from notify.diff.changes import Change, Edit, Heading, Kind, Subject
from notify.diff.outline import Part
from notify.diff.passages import printed_text
from notify.diff.words import edits

PREAMBLE = "preamble"
"""The id that a change has in the text before the first heading."""


def describe(
    kind: Kind,
    subject: Subject,
    place: Place,
    texts: tuple[str, str],
    scope: Scope,
    words: tuple[Edit, ...] | None = None,
) -> Change:
    """Build the `Change` at `place`, with the ids, numbers and headings found there.

    `texts` is the old and the new text. Their word-level edits are computed unless `words` has
    them.
    """
    old, new = place.old, place.new
    part = new or old
    assert part
    line = place.new_line or place.old_line
    return Change(
        kind=kind,
        subject=subject,
        id=part.clause.id or PREAMBLE,
        old_id=old.clause.id or PREAMBLE if old else "",
        old_number=old.clause.number if old else None,
        new_number=new.clause.number if new else None,
        old_citation=old.clause.citation if old else "",
        new_citation=new.clause.citation if new else "",
        title=line.label if line else printed_text(part.reading),
        headings=headings(part),
        old_text=texts[0],
        new_text=texts[1],
        edits=words or edits(*texts),
        scope=scope,
        old=place.old_line.row if place.old_line else None if line else _node(old),
        new=place.new_line.row if place.new_line else None if line else _node(new),
        place=place,
    )


def headings(part: Part) -> tuple[Heading, ...]:
    """The clauses around a part that have a number or a heading, outermost first."""
    return tuple(
        Heading(
            above.clause.id, above.clause.kind, above.clause.number, printed_text(above.reading)
        )
        for above in part.ancestors
        if above.clause.number or above.reading
    )


def whole_scope(*parts: Part) -> Scope:
    """Everyone whom anything in `parts` concerns. A table concerns only those of its rows."""
    scopes = set()
    for part in (inner for outer in parts for inner in outer.walk()):
        rows = part.table.rows if part.is_table else ()
        scopes |= {row.scope or part.node.scope for row in rows} or {part.node.scope}
    return either(*scopes)


def _node(part: Part | None) -> Clause | Table | None:
    if not part or not part.parent:
        return None
    return part.table if part.is_table else part.clause
