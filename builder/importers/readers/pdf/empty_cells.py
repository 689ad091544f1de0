"""Restores the empty table cells that browsers leave out of a PDF's tags."""

from collections.abc import Sequence
from dataclasses import replace

from builder.importers.manuscript import ImportedRow

Extent = tuple[float, float]
"""The x coordinates of the left and right end of a cell's text."""


def with_empty_cells(
    rows: Sequence[ImportedRow], extents: Sequence[list[Extent]]
) -> list[ImportedRow]:
    """The rows, with empty cells added to short ones so that each text is in its proper column.

    `extents` gives, row by row, the horizontal position of each cell that holds text.
    """
    width = max(len(row.cells) for row in rows)
    full = [spans for spans in extents if len(spans) == width]
    columns = [
        (min(a for a, _b in one), max(b for _a, b in one)) for one in zip(*full, strict=True)
    ]

    def column_of(extent: Extent) -> int:
        shares = [min(extent[1], right) - max(extent[0], left) for left, right in columns]
        return shares.index(max(shares))

    def placed(row: ImportedRow, spans: list[Extent]) -> ImportedRow:
        if not columns or not len(spans) == len(row.cells) < width:
            return row
        cells = dict(zip(map(column_of, spans), row.cells, strict=True))
        if len(cells) < len(spans):
            return row
        return replace(row, cells=tuple(cells.get(column, ()) for column in range(width)))

    return [placed(row, spans) for row, spans in zip(rows, extents, strict=True)]
