"""Each changed provision, named exactly and described briefly (Eszr. 13. § (1) a), b))."""

from collections.abc import Collection, Iterator, Sequence
from itertools import groupby
from typing import assert_never

from builder.model import (
    Block,
    Blocks,
    Box,
    Clause,
    Footnote,
    Inlines,
    PageBreak,
    Paragraph,
    Row,
    Table,
    plain,
    text,
    walk,
    walk_inlines,
)
from builder.text.quantities import mentions_money
from notify.assessment.amendments import table_key
from notify.assessment.assessed import Amendment
from notify.diff.changes import Change
from notify.notice.phrasing import Phrasing
from notify.notice.places import cite, place
from notify.notice.rewording import excerpt
from notify.notice.rows import changed_rows, is_told_above

MOST_QUOTED_CHARACTERS = 900
"""How many characters of an added or removed clause are quoted.

Later paragraphs and tables are still quoted if they mention money.
"""


def provisions(
    amendments: Sequence[Amendment], say: Phrasing, captions: Collection[str] = ()
) -> Blocks:
    """The notice's part that describes the changed text, with a sub-heading for each place.

    `captions` are those of the fee tables. A place is left out if its fee table says everything.
    """
    printed = [amendment for amendment in amendments if amendment.changes]
    runs = groupby(printed, key=lambda one: place(one.changes[0], say))
    places = [(where, list(group)) for where, group in runs]
    return tuple(
        Clause(f"provision-{at}", "section", "", text(where), tuple(_described(group, say)))
        for at, (where, group) in enumerate(places, 1)
        if where not in captions or not all(map(_is_only_fees, group))
    )


def _is_only_fees(amendment: Amendment) -> bool:
    """Whether the notice's fee tables already show everything that an amendment changes."""
    return not amendment.facts and all(is_told_above(one, amendment) for one in amendment.changes)


def _described(group: Sequence[Amendment], say: Phrasing) -> Iterator[Block]:
    """The blocks that describe one place's amendments: their descriptions, then each change."""
    descriptions = dict.fromkeys(one.description for one in group if one.description)
    yield from (Paragraph(text(description)) for description in descriptions)
    changes = [change for amendment in group for change in amendment.changes]
    for table, run in groupby(changes, key=lambda one: one.row and table_key(one)):
        if table:
            yield from changed_rows(list(run), group, say)
        else:
            moved = any(change.kind == "moved" for change in changes)
            yield from (block for change in run for block in _described_change(change, moved, say))


def _described_change(change: Change, moved: bool, say: Phrasing) -> Iterator[Block]:
    """The paragraphs that describe one change other than a row's, quoting its old and new text.

    `moved` says whether a move is also reported at the same place.
    """
    noun = "table" if change.subject == "table" else "clause"
    if change.kind == "moved":
        old = change.old
        source = cite(old.citation, old.kind, say) if isinstance(old, Clause) else ""
        yield say.paragraph("clause.moved_from" if source else f"{noun}.moved", place=source)
    elif change.kind == "added":
        yield say.paragraph("clause.split" if change.split_from else f"{noun}.added")
        yield from _quoted(change, say)
    elif change.kind == "removed" and change.merged_into:
        yield say.paragraph("clause.merged")
    elif change.kind == "removed":
        yield say.paragraph(f"{noun}.removed")
        yield from _quoted(change, say)
    elif change.old_text == change.new_text:
        yield say.paragraph("clause.retargeted", words=change.new_text)
    else:
        if isinstance(change.old, Clause) and change.old.citation != change.citation and not moved:
            former = cite(change.old_citation, change.old.kind, say)
            yield say.paragraph("clause.formerly", place=former)
        if change.subject == "cover":
            yield say.paragraph("clause.cover", what=say(change.id))
        for key, action, whole in (
            ("clause.before", "deleted", change.old_text),
            ("clause.after", "inserted", change.new_text),
        ):
            if words := excerpt(change.edits, action) or whole:
                yield say.paragraph(key, words=words)


def _quoted(change: Change, say: Phrasing) -> Iterator[Block]:
    """The text of an added or removed clause or table, cut short if it is long.

    It is plain text, since its references would lead nowhere in the notice.
    """
    whole = change.new or change.old
    assert isinstance(whole, Clause | Table)
    room, cut, number = MOST_QUOTED_CHARACTERS, False, ""
    for block in walk(whole.body if isinstance(whole, Clause) else (whole,)):
        if isinstance(block, Table):
            words = " ".join(plain(cell) for row in block.all_rows for cell in row.cells)
            quoted: Block = _plain_table(block)
        elif isinstance(block, Clause) and not block.heading:
            number += f"{block.number} "
            continue
        elif isinstance(block, Clause):
            words = f"{block.number} {plain(block.heading)}".strip()
            quoted = Paragraph(text(words))
        elif isinstance(block, Paragraph):
            words = number + _with_footnotes(block.content)
            quoted = Paragraph(text(words), block.bullet)
        elif isinstance(block, Box | PageBreak):
            continue
        else:
            assert_never(block)
        number = ""
        if words and (room > 0 or mentions_money(words)):
            room -= len(words)
            yield quoted
        else:
            cut = True
    if cut:
        yield say.paragraph("clause.continued" if change.new else "clause.omitted")


def _with_footnotes(content: Inlines) -> str:
    notes = (plain(node.content) for node in walk_inlines(content) if isinstance(node, Footnote))
    return plain(content) + "".join(f" [{note}]" for note in notes)


def _plain_table(table: Table) -> Table:
    """A copy of a table in plain text, with its footnotes in square brackets."""

    def row(source: Row) -> Row:
        return Row(tuple(text(_with_footnotes(cell)) for cell in source.cells))

    header = row(table.header) if table.header else None
    return Table(table.align, header, tuple(map(row, table.rows)), "", text(plain(table.caption)))
