"""Reads a PDF without tags, inferring paragraphs, headings and tables from the layout."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

from builder.importers.manuscript import ImportedPassage, ImportedTable, Joint, Piece, Remark
from builder.importers.readers.merged import PlacedCell, grid_row, unmerged
from builder.importers.readers.pdf.cut_rows import join_cut_rows, unruled_cut_row_remarks
from builder.importers.readers.pdf.lines import (
    LineJoiner,
    PdfLine,
    lines_of,
    runs_with_cell_tabs,
    usual_size,
)
from builder.importers.readers.pdf.marks import dots_of, has_bullet
from builder.importers.readers.pdf.notes import PdfFootnotes
from builder.importers.readers.pdf.order import PageBlock, PositionedBlock, in_reading_order
from builder.importers.readers.pdf.pages import Fragment, PageContent
from builder.importers.readers.pdf.ruled import RuledCells, RuledFrame, find_frames
from builder.importers.readers.pdf.unruled import UnruledRow, with_rows
from builder.importers.recovery.markers import opens_clause
from builder.importers.recovery.wrapping import ends_sentence
from builder.importers.runs import wholly

_Flow = list[list[Fragment] | int]
"""A page's content in drawing order: lists of text fragments, and the index of each ruled table."""


def read_untagged(pages: Sequence[PageContent], remarks: list[Remark]) -> list[Piece]:
    lines = [line for page in pages for line in lines_of(page.fragments)]
    layout = _PdfLayout(lines)
    parts = [_split_off_tables(page) for page in pages]
    remarks += join_cut_rows(pages, [tables for tables, _flow in parts])
    blocks = [layout.blocks(page, *part) for page, part in zip(pages, parts, strict=True)]
    remarks += unruled_cut_row_remarks(blocks)
    notes = PdfFootnotes(blocks, layout.size, layout.joiner)
    return [
        piece
        for page, own in zip(pages, blocks, strict=True)
        for piece in layout.pieces(page, own, notes)
    ]


class _PdfLayout:
    """Builds each page's paragraphs and tables, from the document's font sizes and line spacing."""

    def __init__(self, lines: list[PdfLine]) -> None:
        self.joiner, self.size = LineJoiner(lines), usual_size(lines)
        larger = {line.main.size for line in lines if line.main.size > self.size * 1.12}
        self.levels = {size: level for level, size in enumerate(sorted(larger, reverse=True), 1)}
        steps = Counter(
            round((above.main.baseline - below.main.baseline) / above.main.size, 1)
            for above, below in pairwise(lines)
            if not ends_sentence(above.text) and below.text[0].islower()
        )
        self.leading = next((step for step, _count in steps.most_common() if step > 0), 1.2)

    def pieces(
        self, page: PageContent, blocks: list[PageBlock], notes: PdfFootnotes
    ) -> Iterator[Piece]:
        lines = [block for block in blocks if isinstance(block, PdfLine)]
        before: PdfLine | None = None
        dots, last_baseline = dots_of(page), float("-inf")
        for block in blocks:
            if isinstance(block, ImportedTable):
                before, last_baseline = None, float("-inf")
                yield notes.placed_in(block, page.number)
            elif isinstance(block, UnruledRow):
                close = 0 < last_baseline - block.top < block.size * 3
                runs = notes.placed(block.runs, page.number)
                yield ImportedPassage(runs, page.number, close=close, page=page.number)
                before, last_baseline = None, block.bottom
            elif id(block) not in notes.lines:
                joint = self._joint(before, block, lines) if before else "unsure"
                yield ImportedPassage(
                    notes.placed(runs_with_cell_tabs(block), page.number),
                    page.number,
                    level=self.levels.get(block.main.size, 0),
                    bullet=int(has_bullet(block, dots)),
                    joint=joint,
                    close=0 < last_baseline - block.main.baseline < block.main.size * 3,
                    page=page.number,
                )
                before, last_baseline = block, block.main.baseline

    def blocks(
        self, page: PageContent, tables: list[tuple[RuledFrame, RuledCells]], flow: _Flow
    ) -> list[PageBlock]:
        drawn: list[PositionedBlock[PageBlock]] = []
        for part in flow:
            if isinstance(part, list):
                drawn += map(_placed, with_rows(part, self.joiner, self.leading))
            else:
                frame, cells = tables[part]
                grid = self._grid(frame, cells, page)
                left, right = frame.columns[0], frame.columns[-1]
                drawn.append(
                    PositionedBlock(grid, left, right, frame.rows[-1] - 6, frame.rows[0] + 6)
                )
        return in_reading_order(drawn, page.height)

    def _grid(self, frame: RuledFrame, cells: RuledCells, page: PageContent) -> ImportedTable:
        texts = {spot: self.joiner.join(lines_of(fragments)) for spot, fragments in cells.items()}
        rows = []
        for row in range(len(frame.rows) - 1):
            placed = frame.row_of_cells(row)
            # Where a rule is broken, text may stand in what looks like the rest of a merged cell.
            own = [PlacedCell((row, at), at) for at in range(len(frame.columns) - 1)]
            spots = {cell.content for cell in placed}
            is_whole = all(cell.content in spots or not texts.get(cell.content) for cell in own)
            rows.append(
                [
                    PlacedCell(texts.get(c.content, ()), c.column, c.width)
                    for c in (placed if is_whole else own)
                ]
            )
        return ImportedTable(tuple(grid_row(row, page.number) for row in unmerged(rows, ())))

    def _joint(self, before: PdfLine, line: PdfLine, lines: list[PdfLine]) -> Joint:
        """Whether `line` continues the paragraph of `before`, starts a new one, or is unclear."""
        size = line.main.size
        step = (before.main.baseline - line.main.baseline) / size
        if step < 0 or step > self.leading + 0.25 or abs(size - before.main.size) > 0.6:
            return "unsure"
        if wholly(before.runs, "strong") != wholly(line.runs, "strong") and (
            opens_clause(before.text.replace("\t", " ")) and line.text[0].isupper()
        ):
            return "apart"
        column = (other.right for other in lines if abs(other.left - line.left) < 6 * size)
        word = len(line.text.split()[0]) + 1
        letter = size * (0.8 if line.text.isupper() else 0.6)
        is_full = before.right + word * letter > max(column)
        is_open = not ends_sentence(before.text) or len(before.text) > 40
        return "wrapped" if is_full and is_open else "unsure"


def _split_off_tables(page: PageContent) -> tuple[list[tuple[RuledFrame, RuledCells]], _Flow]:
    """The ruled tables of a page with their text, and the page's content in drawing order."""
    frames = find_frames(page.rules)
    cells: list[RuledCells] = [defaultdict(list) for _frame in frames]
    flow: _Flow = []
    for fragment in page.fragments:
        spots = ((index, frame.cell(fragment)) for index, frame in enumerate(frames))
        index, cell = next(((index, cell) for index, cell in spots if cell), (0, None))
        if cell:
            flow += [] if cells[index] else [index]
            cells[index][cell].append(fragment)
        elif flow and isinstance(flow[-1], list):
            flow[-1].append(fragment)
        else:
            flow.append([fragment])
    return list(zip(frames, cells, strict=True)), flow


def _placed(block: PdfLine | UnruledRow) -> PositionedBlock[PageBlock]:
    if isinstance(block, UnruledRow):
        return PositionedBlock(block, block.left, block.right, block.top, block.bottom)
    return PositionedBlock(block, block.left, block.right, block.main.baseline, block.main.baseline)
