"""The paragraphs and tables read from a Word file, and their conversion to manuscript pieces."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import assert_never

from builder.importers.manuscript import (
    ImportedPassage,
    ImportedRow,
    ImportedTable,
    Piece,
    flattened,
)
from builder.importers.readers.merged import spread_cells
from builder.importers.readers.word.package import Element, child, is_on
from builder.importers.runs import ImportedRuns


@dataclass(frozen=True, slots=True)
class WordParagraph:
    element: Element
    passage: ImportedPassage
    """The paragraph's text and properties. It has no runs if the paragraph prints nothing."""
    label: str = ""
    """The automatic list number at the start of the paragraph's text, such as "2.1."."""
    in_contents_field: bool = False
    text_boxes: tuple[WordBlocks, ...] = ()


@dataclass(frozen=True, slots=True)
class WordRow:
    element: Element
    place: int
    cells: list[WordBlocks]
    """The blocks in each column. A merged cell is repeated, or leaves its other columns empty."""


@dataclass(frozen=True, slots=True)
class WordTable:
    element: Element
    rows: list[WordRow]


WordBlock = WordParagraph | WordTable
WordBlocks = tuple[WordBlock, ...]


def running_text(blocks: Iterable[WordBlock]) -> ImportedRuns:
    """The paragraphs and tables of a cell, a footnote or a text box, flattened into one text."""
    return flattened(pieces_of(blocks))


def pieces_of(blocks: Iterable[WordBlock]) -> Iterator[Piece]:
    """The blocks as manuscript pieces: no empty paragraphs, text boxes after their paragraph."""
    for block in blocks:
        if isinstance(block, WordParagraph):
            if block.passage.runs:
                yield block.passage
            for box in block.text_boxes:
                yield from pieces_of(box)
        elif isinstance(block, WordTable):
            yield from _table_pieces(block)
        else:
            assert_never(block)


def _table_pieces(table: WordTable) -> Iterator[Piece]:
    """A table as a grid, or as its contents alone if it has one cell or only lays out the page."""
    # A merged cell appears in several columns or rows, but is read only once.
    cells_by_id = {id(cell): cell for row in table.rows for cell in row.cells}
    read = {key: list(pieces_of(cell)) for key, cell in cells_by_id.items()}
    rows = [(row.place, [read[id(cell)] for cell in row.cells]) for row in table.rows]
    cells = [cell for _place, row in rows for cell in row]
    inside = [piece for cell in read.values() for piece in cell]
    passages = [piece for piece in inside if isinstance(piece, ImportedPassage)]
    nests = len(passages) < len(inside) and (len(rows) == 1 or all(len(r) < 2 for _at, r in rows))
    headings = sum(passage.level > 0 for passage in passages)
    if nests or any(passage.contents for passage in passages) or headings > len(cells):
        # The table only arranges the page.
        yield from inside
    elif len(cells) == 1:
        boxed = not any(passage.level for passage in passages)
        yield from (
            replace(p, boxed=boxed) if isinstance(p, ImportedPassage) else p for p in inside
        )
    elif cells:
        grid = tuple(
            ImportedRow(tuple(map(flattened, row)), place, spread_cells(row)) for place, row in rows
        )
        headed = is_on(child(table.rows[0].element, "trPr", "tblHeader"))
        yield ImportedTable(grid, headed or None, whole=True)
