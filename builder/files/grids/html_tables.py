"""Reads each table of an HTML file as a sheet. Billing systems often save such files as .xls."""

import re
from dataclasses import dataclass, field
from html.parser import HTMLParser
from pathlib import Path

from builder.files.grids.grid import Workbook
from builder.files.grids.sheet_builder import SheetBuilder, workbook_of
from builder.files.text import decode, read_bytes

_HIDDEN = re.compile(r"display\s*:\s*none|visibility\s*:\s*(?:hidden|collapse)", re.I)


def html_workbook(path: Path, name: str) -> Workbook:
    reader = _HtmlTableReader(name)
    reader.feed(decode(read_bytes(path, name), name))
    reader.close()
    while reader.open:
        reader.handle_endtag("table")
    return workbook_of(reader.sheets)


@dataclass(slots=True)
class _OpenTable:
    """An HTML table that is being read, with the attributes of its open row and cell.

    HTML allows leaving out the end tags of cells and rows, so a start tag can end them too.
    """

    sheet: SheetBuilder
    row: dict[str, str | None] | None = None
    cell: dict[str, str | None] | None = None
    text: list[str] = field(default_factory=list)
    covered: dict[int, int] = field(default_factory=dict)
    """The last row that a cell with a rowspan covers, by column."""

    def end_cell(self) -> None:
        if self.cell is None:
            return
        sheet = self.sheet
        while self.covered.get(sheet.column, 0) >= sheet.row:
            sheet.column += 1
        across, down = (_span(self.cell.get(key)) for key in ("colspan", "rowspan"))
        for column in range(sheet.column, sheet.column + across):
            self.covered[column] = sheet.row + down - 1
        sheet.add("".join(self.text).strip(), across=across, down=down)
        self.cell = None

    def end_row(self) -> None:
        self.end_cell()
        if self.row is not None:
            hidden = "hidden" in self.row or _HIDDEN.search(self.row.get("style") or "")
            self.sheet.end_row(hidden=bool(hidden))
        self.row = None


class _HtmlTableReader(HTMLParser):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.sheets: list[SheetBuilder] = []
        self.open: list[_OpenTable] = []
        self._name, self._in_script = name, False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self._in_script = tag in ("script", "style")
        if tag == "table":
            self.sheets.append(SheetBuilder(f"table {len(self.sheets) + 1}", self._name))
            self.open.append(_OpenTable(self.sheets[-1]))
        elif not self.open:
            return
        elif tag == "tr":
            self.open[-1].end_row()
            self.open[-1].row = dict(attrs)
        elif tag in ("td", "th"):
            table = self.open[-1]
            table.end_cell()
            table.row, table.cell, table.text = table.row or {}, dict(attrs), []
        elif tag in ("br", "p", "div", "li"):
            self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        self._in_script = False
        if self.open and tag in ("td", "th"):
            self.open[-1].end_cell()
        elif self.open and tag in ("tr", "table"):
            (self.open.pop() if tag == "table" else self.open[-1]).end_row()

    def handle_data(self, data: str) -> None:
        if self.open and not self._in_script:
            self.open[-1].text.append(data)


def _span(typed: str | None) -> int:
    return max(1, int(typed)) if typed and typed.isdecimal() and len(typed) < 5 else 1
