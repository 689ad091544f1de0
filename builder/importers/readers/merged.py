"""Splits merged table cells. The document model has none, so their value is repeated instead."""

from collections.abc import Sequence, Sized
from dataclasses import dataclass
from itertools import groupby
from typing import Generic, TypeVar

from builder.files import limits
from builder.importers.manuscript import ImportedRow
from builder.importers.runs import ImportedRuns

_Content = TypeVar("_Content")


@dataclass(frozen=True, slots=True)
class PlacedCell(Generic[_Content]):
    """A table cell with its first column and its width in columns.

    A cell that is merged downwards appears in each of its rows.
    """

    content: _Content
    column: int
    width: int = 1


class CellPlacer(Generic[_Content]):
    """Works out each cell's column from column and row spans, as HTML and tagged PDF give them."""

    def __init__(self) -> None:
        self.rows: list[list[PlacedCell[_Content]]] = []
        self._tall: list[tuple[PlacedCell[_Content], int]] = []
        self._column = 0

    def start_row(self) -> None:
        self._tall = [(cell, end) for cell, end in self._tall if end > len(self.rows)]
        self.rows.append([cell for cell, _end in self._tall])
        self._column = 0

    def add(self, content: _Content, width: int = 1, height: int = 1) -> None:
        for above in sorted((cell for cell, _end in self._tall), key=lambda cell: cell.column):
            if above.column <= self._column < above.column + above.width:
                self._column = above.column + above.width
        cell = PlacedCell(content, self._column, min(max(width, 1), limits.TABLE_COLUMNS))
        self.rows[-1].append(cell)
        self._column += cell.width
        if height > 1:
            self._tall.append((cell, len(self.rows) - 1 + height))


def unmerged(
    rows: Sequence[Sequence[PlacedCell[_Content]]], empty: _Content
) -> list[list[_Content]]:
    """The contents of the rows, with merged cells split into one cell for each column.

    A price that spans the columns of three plans is repeated in each. A merged cell that starts in
    the first column is a label or a title: it is not repeated, and its other columns get `empty`.
    """
    if _only_uneven(rows):
        return [[cell.content for cell in sorted(row, key=lambda c: c.column)] for row in rows]
    shapes = {frozenset(cell.column for cell in row) for row in rows}
    columns = sorted({column for shape in shapes for column in shape})
    result = []
    for row in rows:
        contents = {cell.column: cell.content for cell in row}
        for cell in row:
            for column in range(cell.column + 1, cell.column + cell.width) if cell.column else ():
                if any({cell.column, column} <= shape for shape in shapes):
                    contents[column] = cell.content
        end = max((cell.column + cell.width for cell in row), default=0)
        result.append([contents.get(column, empty) for column in columns if column < end])
    return result


def spread_cells(row: Sequence[Sized]) -> tuple[range, ...]:
    """The column ranges of a row over which `unmerged` has repeated one non-empty merged cell."""
    groups = (list(group) for _id, group in groupby(range(len(row)), lambda at: id(row[at])))
    return tuple(range(one[0], one[-1] + 1) for one in groups if len(one) > 1 and len(row[one[0]]))


def grid_row(row: Sequence[ImportedRuns], place: int) -> ImportedRow:
    return ImportedRow(tuple(row), place, spread_cells(row))


def _only_uneven(rows: Sequence[Sequence[PlacedCell[_Content]]]) -> bool:
    """Whether cells span columns only because the rows' borders do not line up, as in Word."""
    divided = [row for row in rows if len(row) > 1]
    return len({len(row) for row in divided}) == 1 and all(
        any(cell.column == 0 for cell in row) for row in rows if row
    )
