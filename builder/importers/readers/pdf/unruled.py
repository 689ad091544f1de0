"""Finds the tables without rules (borders) in an untagged PDF.

Programs draw a table cell by cell. So text to the right of all before it opens a cell, text just
below continues that cell, and anything else opens a row.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise

from builder.importers.readers.pdf.lines import (
    CELL_GAP,
    LineJoiner,
    PdfLine,
    is_spaced_prose,
    lines_of,
)
from builder.importers.readers.pdf.pages import Fragment
from builder.importers.recovery.wrapping import ends_sentence
from builder.importers.runs import ImportedRun, ImportedRuns, tidy
from builder.text.cells import is_figure

_PADDING = 0.5
"""The narrowest gap between two cells, in ems."""

_TALLEST = 15
"""The height of the tallest row, in ems."""

_Cell = list[PdfLine]
_Span = tuple[float, float]


@dataclass(frozen=True, slots=True)
class UnruledRow:
    """A row of a table without rules, with its position on the page. Tabs separate its cells."""

    runs: ImportedRuns
    left: float
    right: float
    top: float
    bottom: float
    size: float


def with_rows(
    fragments: Sequence[Fragment], joiner: LineJoiner, leading: float
) -> list[PdfLine | UnruledRow]:
    """The fragments as lines of text, and as table rows where they stand in columns.

    `leading` is the document's usual line spacing, in ems.
    """
    blocks: list[PdfLine | UnruledRow] = []
    groups = (part for cells in _grouped(fragments, leading) for part in _without_prose(cells))
    for is_table, run in groupby(groups, _is_row):
        rows = list(run)
        if is_table:
            blocks += (row for table in _tables(rows) for row in _aligned(table, joiner))
        else:
            lines = (line for cells in rows for cell in cells for line in cell)
            blocks += lines_of(fragment for line in lines for fragment in line.fragments)
    return blocks


def _pieces(fragments: Sequence[Fragment], gap: float) -> Iterator[PdfLine]:
    """The lines of the fragments, each split wherever it has a gap of more than `gap` ems."""
    for line in lines_of(fragments):
        start, right = 0, line.left
        for index, fragment in enumerate(line.fragments):
            if fragment.text.strip():
                if fragment.left - right > gap * line.main.size:
                    yield from lines_of(line.fragments[start:index])
                    start = index
                right = fragment.right
        yield from lines_of(line.fragments[start:]) if start else (line,)


def _span(cell: _Cell) -> _Span:
    return min(line.left for line in cell), max(line.right for line in cell)


def _grouped(fragments: Sequence[Fragment], leading: float) -> Iterator[list[_Cell]]:
    """The text in candidate rows, each a list of cells. Ordinary text gives a row of one cell."""
    cells: list[_Cell] = []
    for piece in _pieces(fragments, CELL_GAP):
        if not cells:
            cells = [[piece]]
            continue
        last, size = cells[-1][-1], piece.main.size
        step = (last.main.baseline - piece.main.baseline) / size
        edge = _span(cells[-2])[1] if len(cells) > 1 else float("-inf")
        is_below = step < leading + 0.25 and piece.left > edge and piece.left < last.right
        is_beside = step < 0.6 or (step < _TALLEST / 5 and len(cells) > 1)
        padding = size * _PADDING if step > -0.6 else -1
        if len(cells) == 1 and -_TALLEST < step < 0.6 and piece.left > last.right + padding:
            # Running text close above a table reaches across its columns.
            wide = (at for at, line in enumerate(cells[0], 1) if line.right + padding >= piece.left)
            if start := max(wide, default=0):
                yield [cells[0][:start]]
                cells = [cells[0][start:]]
        height = abs(cells[-1][0].main.baseline - piece.main.baseline) / size
        if is_beside and -step < _TALLEST and piece.left > _span(cells[-1])[1] + padding:
            if height < _TALLEST or abs(step) < 0.6:
                cells.append([piece])
                continue
        elif abs(step) < 0.6 or (step > 0 and is_below and not _are_amounts(last, piece)):
            cells[-1].append(piece)
            continue
        yield cells
        cells = [[piece]]
    if cells:
        yield cells


def _are_amounts(*lines: PdfLine) -> bool:
    return all(is_figure(line.text.strip()) for line in lines)


def _without_prose(cells: list[_Cell]) -> Iterator[list[_Cell]]:
    """Yield the row `cells`, after splitting off any running text caught in its first cell.

    That text, which stands close above the table, is yielded first, as a row of one cell.
    """
    first, *others = cells
    heights = [line.main.baseline for cell in others for line in cell]
    start = 0
    if heights:
        # A centred cell reaches as far above its neighbours as below them.
        reach = (
            max(heights) + max(min(heights) - first[-1].main.baseline, 0) + first[0].main.size / 3
        )
        for index, (above, below) in enumerate(pairwise(first), 1):
            goes_on = below.text[0].islower() and not ends_sentence(above.text)
            if above.main.baseline > reach and not goes_on:
                start = index
    if start:
        yield [first[:start]]
    yield [first[start:], *others]


def _is_row(cells: list[_Cell]) -> bool:
    texts = [" ".join(line.text for line in cell) for cell in cells]
    # The dots of a contents list are left to the step that drops it.
    return len(cells) > 1 and not is_spaced_prose(texts) and not any("...." in t for t in texts)


def _heights(cells: list[_Cell]) -> _Span:
    heights = [line.main.baseline for cell in cells for line in cell]
    return max(heights), min(heights)


def _tables(rows: list[list[_Cell]]) -> Iterator[list[list[_Cell]]]:
    """Consecutive rows grouped into tables. A wide vertical gap starts a new table."""
    start = 0
    for index, (above, below) in enumerate(pairwise(rows), 1):
        if not 0 < _heights(above)[1] - _heights(below)[0] < 3 * below[0][0].main.size:
            yield rows[start:index]
            start = index
    yield rows[start:]


def _aligned(rows: list[list[_Cell]], joiner: LineJoiner) -> Iterator[UnruledRow]:
    """The rows of one table, with an empty cell wherever a row has nothing in a column.

    The rows with the most cells give the positions of the columns.
    """
    width = max(map(len, rows))
    full = [cells for cells in rows if len(cells) == width]
    columns = [_span([line for cells in full for line in cells[at]]) for at in range(width)]
    for cells in rows:
        placed = cells if len(cells) == width else _in_columns(cells, columns)
        runs = [
            run for cell in placed for run in (ImportedRun("\t"), *joiner.join(_rejoined(cell)))
        ]
        yield UnruledRow(
            tidy(runs[1:]), columns[0][0], columns[-1][1], *_heights(cells), cells[0][0].main.size
        )


def _rejoined(cell: _Cell) -> list[PdfLine]:
    return lines_of(fragment for line in cell for fragment in line.fragments)


def _in_columns(cells: list[_Cell], columns: list[_Span]) -> list[_Cell]:
    placed: list[_Cell] = [[] for _column in columns]
    for cell in cells:
        for piece in _pieces([f for line in cell for f in line.fragments], _PADDING):
            shares = [min(piece.right, right) - max(piece.left, left) for left, right in columns]
            # A cell that spans several columns stands in the first.
            touched = (at for at, share in enumerate(shares) if share > 0)
            placed[next(touched, shares.index(max(shares)))].append(piece)
    return placed
