"""A redline of selected changes only, each under its headings, as in the NMHH extract."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace

from builder.library.wording import Phrases
from builder.model import Block, Blocks, Paragraph, Styled, text
from notify.diff.alignment import Alignment, PartPair
from notify.diff.changes import Change
from notify.diff.outline import Part
from notify.diff.pairs import Pairs
from notify.redline.blocks import RowPair, marked_block, marked_clause, marked_table
from notify.redline.marks import unlinked
from notify.redline.whole import added_or_removed


@dataclass(slots=True)
class _ExtractNode:
    """A node of the extract's tree: a clause or table that changed, or that encloses a change."""

    part: Part
    changes: list[Change] = field(default_factory=list)
    entries: dict[Part, _ExtractNode] = field(default_factory=dict)


def extract(alignment: Alignment, changes: Iterable[Change], phrases: Phrases) -> Blocks:
    """The blocks of a redline that shows only `changes`, each under its enclosing headings."""
    root = _ExtractNode(alignment.new)
    for change in changes:
        if change.place and (part := change.place.new or change.place.old):
            entry = root
            for step in _path(alignment.pairs, part):
                entry = entry.entries.setdefault(step, _ExtractNode(step))
            entry.changes.append(change)
    return _body(alignment, root, phrases)


def _path(pairs: Pairs[Part], part: Part) -> list[Part]:
    """The parts from the outermost clause down to `part`, in their new version where they have one.

    So a removed part is placed under the new version of its parent.
    """
    part = pairs.new_of.get(part, part)
    return [*_path(pairs, part.parent), part] if part.parent else []


def _body(alignment: Alignment, entry: _ExtractNode, phrases: Phrases) -> Blocks:
    """The extract's blocks under one clause: changed paragraphs, a move note, inner parts."""
    kinds = {change.kind for change in entry.changes}
    part, old = entry.part, alignment.pairs.old_of.get(entry.part)
    own: list[Block] = []
    if old and kinds & {"modified", "renumbered"}:
        own += _paragraphs(alignment, old, part, phrases)
    if not own and not part.reading and part.parent and old:
        # A paragraph's number says nothing without the words that it opens with.
        own += (block for first in part.paragraphs[:1] for block in first.typed)
    own += _move_note(entry, phrases)
    inner = (
        block for each in entry.entries.values() for block in _blocks(alignment, each, phrases)
    )
    return (*own, *inner)


def _blocks(alignment: Alignment, entry: _ExtractNode, phrases: Phrases) -> Blocks:
    """One clause or table of the extract, with its marks and all that is shown under it."""
    part, old = entry.part, alignment.pairs.old_of.get(entry.part)
    if old and part.is_table:
        rows: dict[RowPair, None] = {
            (change.place.old_line, change.place.new_line): None
            for change in entry.changes
            if change.row and change.place
        }
        return (*_move_note(entry, phrases), *marked_table(alignment, old, part, rows))
    if not old and entry.changes:
        added = entry.changes[0].kind == "added"
        steps: list[PartPair] = [
            (None, inner) if added else (inner, None) for inner in part.walk(alignment.apart)
        ]
        return (
            *added_or_removed(alignment, steps),
            *_body(alignment, _ExtractNode(part, [], entry.entries), phrases),
        )
    body = _body(alignment, entry, phrases)
    if old and entry.changes:
        return (marked_clause(alignment, old.clause, part.clause, body),)
    return (replace(part.clause, heading=unlinked(part.clause.heading), body=body),)


def _move_note(entry: _ExtractNode, phrases: Phrases) -> Iterator[Block]:
    """An italic note that the clause or table was moved, and from where, if it was."""
    for change in entry.changes:
        if change.kind == "moved" and not change.row:
            known = change.old_citation and change.old_citation != change.new_citation
            note = phrases("moved_from", place=change.old_citation) if known else phrases("moved")
            yield Paragraph((Styled("emphasis", text(note)),))


def _paragraphs(alignment: Alignment, old: Part, new: Part, phrases: Phrases) -> Iterator[Block]:
    """A clause's changed paragraphs, marked, with a sign of omission for the unchanged ones.

    An unchanged paragraph stays if it ends in a colon and a changed one follows it.
    """
    steps = alignment.paragraph_steps(old, new)
    judge = alignment.references.verdict
    changed = [not (a and b) or bool(judge(a.reading, b.reading)) for a, b in steps]
    skipping = False
    for index, (before, after) in enumerate(steps if any(changed) else ()):
        leads = after and after.reading.endswith(":") and any(changed[index + 1 : index + 2])
        if changed[index] or leads:
            yield from marked_block(alignment, before, after)
        elif not skipping:
            yield Paragraph(text(phrases("omitted")))
        skipping = not (changed[index] or leads)
