"""The tree's block nodes (clauses, paragraphs, tables), and functions to walk and change them."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Literal, assert_never

from builder.findings import NOWHERE, Origin
from builder.model.inlines import Inline, Inlines, transform_inlines

Mark = Literal["", "inserted", "deleted"]
"""Whether a redline shows a whole block or row as inserted or as deleted; "" for neither."""
ClauseKind = Literal["section", "annex", "paragraph", "point"]
Alignment = Literal["left", "center", "right"]
TableStyle = Literal["grid", "fields", "signatures"]


@dataclass(frozen=True, slots=True)
class Scope:
    """The subscribers whom a text concerns: those with any of these services or plans.

    An empty scope means all subscribers, and is false in a condition.
    """

    services: tuple[str, ...] = ()
    plans: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.services or self.plans)


EVERYONE = Scope()


def either(*scopes: Scope) -> Scope:
    """The union of `scopes`: every subscriber who is in at least one of them."""
    if not all(scopes):
        return EVERYONE
    return Scope(
        tuple(sorted({service for scope in scopes for service in scope.services})),
        tuple(sorted({plan for scope in scopes for plan in scope.plans})),
    )


@dataclass(frozen=True, slots=True, kw_only=True)
class Placed:
    """The base class of blocks and table rows: their source line, scope and redline mark."""

    origin: Origin = field(default=NOWHERE, compare=False, repr=False)
    """The source file and line of this block or row.

    It is neither stored nor compared, since moving a line changes no document.
    """
    scope: Scope = EVERYONE
    """The subscribers whom this block or row concerns, an inherited scope included."""
    mark: Mark = ""
    """In a redline: whether this block or row, with all in it, was inserted or deleted."""


@dataclass(frozen=True, slots=True)
class Paragraph(Placed):
    content: Inlines
    bullet: int = 0
    """The paragraph's depth in a bulleted list, from 1; 0 if it has no bullet."""


@dataclass(frozen=True, slots=True)
class Row(Placed):
    cells: tuple[Inlines, ...]
    key: str = ""
    """The key that matches this row with itself in other versions; "" if the source gives none."""


@dataclass(frozen=True, slots=True)
class Table(Placed):
    """A table with an optional header row. Every row has one cell for each entry of `align`."""

    align: tuple[Alignment, ...]
    header: Row | None
    rows: tuple[Row, ...]
    id: str = ""
    caption: Inlines = ()
    style: TableStyle = "grid"
    """How the table is drawn.

    "grid" is an ordinary table, "fields" is pairs of a label and a value, and "signatures" has a
    line to sign on above each cell.
    """

    @property
    def all_rows(self) -> tuple[Row, ...]:
        """The header, if there is one, and the rows."""
        return (self.header, *self.rows) if self.header else self.rows


@dataclass(frozen=True, slots=True)
class Box(Placed):
    """A group of blocks that is printed in a frame, for text that must be conspicuous."""

    body: Blocks


@dataclass(frozen=True, slots=True)
class PageBreak(Placed):
    pass


@dataclass(frozen=True, slots=True)
class Clause(Placed):
    """A citable part of a document, with the blocks in it.

    It is a chapter or section such as 6.1., an annex, a numbered paragraph such as (1), or a point
    such as a) or aa). Without a heading, the number is printed before the body's first paragraph.
    """

    id: str
    kind: ClauseKind
    number: str
    """The printed number: "6.1.", "1. számú melléklet", "(2)", "a)"; "" if unnumbered."""
    heading: Inlines = ()
    body: Blocks = ()
    citation: str = ""
    """The clause's full citation: "6.1.", "6.1. pont (2)", "2. számú melléklet 3."."""
    named: bool = False
    """Whether the id was typed in the source, as `{#id}`.

    Other ids are made from the heading or the position, so they can change between versions.
    """
    pinned: bool = False
    """Whether the source fixes the number, with `number=` or `ordinal=`."""
    covers: tuple[str, ...] = ()
    """The points of the terms' mandatory content (Eszr. 10. § (6)) that this clause satisfies."""
    old_number: str | None = None
    """In a redline: the clause's number in the old version, if it was renumbered."""


Block = Clause | Paragraph | Table | Box | PageBreak
Blocks = tuple[Block, ...]


def walk_paths(
    blocks: Blocks, path: tuple[Clause, ...] = ()
) -> Iterator[tuple[Block, tuple[Clause, ...]]]:
    """Yield every block at any depth in reading order, with the clauses that enclose it."""
    for block in blocks:
        yield block, path
        match block:
            case Clause():
                yield from walk_paths(block.body, (*path, block))
            case Box():
                yield from walk_paths(block.body, path)
            case Paragraph() | Table() | PageBreak():
                pass
            case _:
                assert_never(block)


def walk(blocks: Blocks) -> Iterator[Block]:
    return (block for block, _path in walk_paths(blocks))


def transform(blocks: Blocks, change: Callable[[Block], Block | Blocks]) -> Blocks:
    """Rebuild the tree with every block replaced by what `change` returns for it.

    Inner blocks are changed before the block that holds them. `change` may return a tuple of
    several blocks, or an empty one to remove the block.
    """
    result: list[Block] = []
    for block in blocks:
        match block:
            case Clause() | Box():
                changed = change(replace(block, body=transform(block.body, change)))
            case Paragraph() | Table() | PageBreak():
                changed = change(block)
            case _:
                assert_never(block)
        result += changed if isinstance(changed, tuple) else (changed,)
    return tuple(result)


def clauses(blocks: Blocks) -> Iterator[Clause]:
    return (block for block in walk(blocks) if isinstance(block, Clause))


def own_passages(block: Block) -> list[tuple[Placed, Inlines]]:
    """The running texts of one block, each paired with the block or row that holds it.

    They are a clause's heading, a paragraph's text, or a table's caption and cells. Nested blocks
    are not looked into.
    """
    match block:
        case Clause():
            return [(block, block.heading)] if block.heading else []
        case Paragraph():
            return [(block, block.content)]
        case Table():
            caption: list[tuple[Placed, Inlines]] = (
                [(block, block.caption)] if block.caption else []
            )
            return caption + [(row, cell) for row in block.all_rows for cell in row.cells]
        case Box() | PageBreak():
            return []
        case _:
            assert_never(block)


def passages(blocks: Blocks) -> Iterator[tuple[Placed, Inlines]]:
    """Yield every heading, paragraph text, caption and cell, paired with its block or row."""
    return (passage for block in walk(blocks) for passage in own_passages(block))


def transform_passages(block: Block, change: Callable[[Inlines], Inlines]) -> Block:
    """A copy of `block` with `change` applied to its own heading, text, caption and cells.

    Nested blocks stay as they are.
    """

    def row(old: Row) -> Row:
        return replace(old, cells=tuple(map(change, old.cells)))

    match block:
        case Clause():
            return replace(block, heading=change(block.heading))
        case Paragraph():
            return replace(block, content=change(block.content))
        case Table():
            caption, header = change(block.caption), block.header and row(block.header)
            return replace(block, caption=caption, header=header, rows=tuple(map(row, block.rows)))
        case Box() | PageBreak():
            return block
        case _:
            assert_never(block)


def transform_text(blocks: Blocks, change: Callable[[Inline], Inline | Inlines]) -> Blocks:
    """Rebuild the tree with every inline node replaced by what `change` returns for it."""
    in_passage = partial(transform_inlines, change=change)
    return transform(blocks, partial(transform_passages, change=in_passage))
