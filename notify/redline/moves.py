"""Highlights the words that changed inside a moved clause.

A moved clause is deleted whole and inserted whole, which leaves no mark for single words. They are
set in bold italics instead, in both places, so that rejecting or accepting all changes still gives
the right text.
"""

from dataclasses import replace

from builder.model import Inline, Inlines, Mark, Paragraph, Row, Styled, Table, transform_inlines
from notify.diff.alignment import Alignment
from notify.diff.outline import Part, PartNode
from notify.redline.blocks import marked_block
from notify.redline.marks import marked


def stressed_moves(alignment: Alignment) -> dict[Part, PartNode]:
    """For each changed part of a moved clause, the block to print, its changes in bold italics."""
    found: dict[Part, PartNode] = {}
    for old, new in alignment.steps:
        part = new or old
        if part and not (old and new):
            side: Mark = "inserted" if new else "deleted"
            if block := _compared(alignment, part, side):
                found[part] = _one_side(block, side)
    return found


def _compared(alignment: Alignment, part: Part, side: Mark) -> PartNode | None:
    """A moved part with the marks it would have if it had stayed; None if it needs none."""
    across = alignment.pairs.old_of if side == "inserted" else alignment.pairs.new_of
    if part not in across:
        holder = next((above for above in reversed(part.ancestors) if above in across), None)
        moved = holder and not {holder, across[holder]} & alignment.in_place
        if moved and isinstance(part.node, Paragraph) and side:
            return replace(part.node, content=(Styled(side, part.content),))
        return None
    old, new = (across[part], part) if side == "inserted" else (part, across[part])
    if part.is_table:
        blocks = marked_block(alignment, old, new) if old.signature != new.signature else ()
        return blocks[0] if len(blocks) == 1 and isinstance(blocks[0], Table) else None
    if alignment.references.verdict(old.reading, new.reading) != "modified":
        return None
    content = marked(old.content, new.content, alignment.references)
    if isinstance(part.node, Paragraph):
        return replace(part.node, content=content)
    return replace(part.clause, heading=content)


def _one_side(block: PartNode, side: Mark) -> PartNode:
    """The old ("deleted") or new ("inserted") side of a marked block, changes in bold italics."""

    def row(source: Row) -> Row:
        cells = (_bold_italic(cell) if source.mark else _words(cell, side) for cell in source.cells)
        return replace(source, cells=tuple(cells), mark="")

    if isinstance(block, Table):
        headers = [row(one) for one in (block.header,) if one and one.mark in ("", side)]
        rows = tuple(row(one) for one in block.rows if one.mark in ("", side))
        caption = _words(block.caption, side)
        return replace(block, caption=caption, header=next(iter(headers), None), rows=rows)
    if isinstance(block, Paragraph):
        return replace(block, content=_words(block.content, side))
    return replace(block, heading=_words(block.heading, side))


def _words(content: Inlines, side: Mark) -> Inlines:
    """The old or the new side of marked text, with that side's changed words in bold italics."""

    def for_side(node: Inline) -> Inline | Inlines:
        if isinstance(node, Styled) and node.style in ("inserted", "deleted"):
            return _bold_italic(node.content) if node.style == side else ()
        return node

    return transform_inlines(content, for_side)


def _bold_italic(content: Inlines) -> Inlines:
    return (Styled("strong", (Styled("emphasis", content),)),) if content else ()
