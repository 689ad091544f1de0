"""Collects a sheet cell by cell, for the readers of the ODS, XML and HTML formats."""

from collections.abc import Iterator

from builder.files.grids.grid import CellRange, SheetGrid, Workbook, check_span


class SheetBuilder:
    """Builds a sheet's grid from cells that are added in reading order.

    `row` and `column` are the position of the next cell. Empty rows take no memory.
    """

    def __init__(self, title: str, name: str) -> None:
        self.title, self._name, self.visible = title, name, True
        self.grid, self.row, self.column = SheetGrid(), 1, 0
        self._rows: dict[int, list[str]] = {}
        self._width = 0

    def add(self, text: str, *, times: int = 1, across: int = 1, down: int = 1) -> None:
        """Add the next cell, repeated `times`, or merged over `across` columns and `down` rows."""
        if across > 1 or down > 1:
            bottom, right = self.row + down - 1, self.column + across - 1
            self.grid.merged.append(CellRange(self.row, self.column, bottom, right))
        if text:
            self._width = max(self._width, self.column + times)
            check_span(self._width * self.row, self.title, self._name)
            cells = self._rows.setdefault(self.row, [])
            cells += [""] * (self.column - len(cells)) + [text] * times
        self.column += max(times, 1)

    def end_row(self, *, times: int = 1, hidden: bool = False) -> None:
        """Finish the current row, which stands for `times` equal rows, and move to the next."""
        if cells := self._rows.get(self.row):
            check_span(self._width * (self.row + times), self.title, self._name)
            numbers = range(self.row, self.row + times)
            self._rows.update(dict.fromkeys(numbers, cells))
            if hidden:
                self.grid.hidden_rows.update(numbers)
        elif hidden:
            self.grid.hidden_rows.add(self.row)
        self.row, self.column = self.row + max(times, 1), 0

    def finished(self) -> SheetGrid:
        self.grid.cells = self._all_rows()
        return self.grid

    def _all_rows(self) -> Iterator[list[str]]:
        return (self._rows.get(row, []) for row in range(1, max(self._rows, default=0) + 1))


def workbook_of(sheets: list[SheetBuilder]) -> Workbook:
    titled = {sheet.title: sheet for sheet in sheets}
    visible = {title: sheet.visible for title, sheet in titled.items()}
    return Workbook(visible, lambda title: titled[title].finished())
