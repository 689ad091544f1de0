"""Reads rows of text from a CSV file or a workbook, whatever its format."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Container, Iterable, Iterator
from dataclasses import dataclass
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from builder.files import limits
from builder.files.grids.delimited import SAMPLE_BYTES, csv_workbook
from builder.files.grids.grid import CellRange, SheetGrid, Workbook, cell_name
from builder.files.grids.html_tables import html_workbook
from builder.files.grids.ods import ods_workbook
from builder.files.grids.xls import xls_workbook
from builder.files.grids.xlsx import xlsx_workbook
from builder.files.grids.xml_2003 import xml_workbook
from builder.files.packages import open_package
from builder.files.text import check_size, one_line
from builder.findings import Finding, Origin, refusal, suggestion, warning
from builder.messages import _

_MARKUP = re.compile(rb"[\s\xef\xbb\xbf\xfe\xff]*<[!?a-z]", re.I)


class SheetRow(NamedTuple):
    number: int
    """The row's number as a spreadsheet program shows it, from 1."""
    cells: list[str]
    """The texts of the row's cells, starting at column A."""


@dataclass(frozen=True, slots=True)
class Sheet:
    """One sheet of a workbook, opened for reading row by row."""

    title: str
    grid: SheetGrid
    """Which cells are hidden, merged or uncertain. The caller must leave out or report those."""
    rows: Iterator[SheetRow]
    """The non-empty rows, with trimmed cells. A cell merged downwards repeats in each row."""


def open_workbook(path: Path, name: str = "", *, to_publish: bool = False) -> Workbook:
    """Open a CSV, XLSX, XLS, ODS, XML or HTML file as a workbook.

    The format is told from the content, since exports misname their files. `to_publish` allows only
    CSV and XLSX, the formats in which every way to hide or alter a cell is detected.
    """
    name = name or str(path)
    check_size(path, name, limits.LIST_BYTES)
    with path.open("rb") as file:
        start = file.read(SAMPLE_BYTES)
    markup = start[:65536].replace(b"\0", b"")
    if start.startswith(b"PK\x03\x04"):
        with open_package(path, name) as package:
            if "content.xml" not in package.namelist():
                return xlsx_workbook(path, name, fonts=to_publish)
        reader = ods_workbook
    elif start.startswith(b"\xd0\xcf\x11\xe0"):
        reader = xls_workbook
    elif _MARKUP.match(markup) and re.search(rb"<(?:\w+:)?Workbook\b", markup):
        reader = xml_workbook
    elif _MARKUP.match(markup) and re.search(rb"<(?:html|table)\b", markup, re.I):
        reader = html_workbook
    else:
        return csv_workbook(path, name, start)
    if to_publish:
        message = _("A table must be CSV or XLSX. Save it as .xlsx, without a password.")
        raise refusal("unreadable-file", message, Origin(name))
    return reader(path, name)


def read_sheet(workbook: Workbook, name: str, title: str = "") -> Sheet:
    """Open the workbook's sheet called `title`, or else its first visible sheet with content."""
    if title and "" not in workbook.sheets:
        if title not in workbook.sheets:
            message = _('The workbook has no sheet "{sheet}". Check its name.').format(sheet=title)
            raise refusal("sheet", message + suggestion(title, workbook.sheets), Origin(name))
        titles = [title]
    else:
        titles = [title for title, visible in workbook.sheets.items() if visible]
    for title in titles:
        grid = workbook.grid(title)
        rows = _rows(grid)
        if first := next(rows, None):
            return Sheet(title, grid, chain([first], rows))
    return Sheet(title, SheetGrid(), iter(()))


def read_rows(path: Path, name: str = "", sheet: str = "") -> Iterator[SheetRow]:
    """Yield each row that is not empty, hidden ones included. A CSV file is read as a stream."""
    yield from read_sheet(open_workbook(path, name), name or str(path), sheet).rows


def reading_warnings(grid: SheetGrid, used: Container[int], name: str) -> Iterator[Finding]:
    """Yield the warnings from reading a sheet, with unknown number formats in the `used` columns.

    Call it after the rows have been read, since `grid` is filled in as they are.
    """
    yield from grid.findings
    message = _(
        'The number format "{format}" of the cell {cell} is not understood, so its bare value is '
        "read. Check it, or give the column a plain format."
    )
    seen = set()
    for (row, column), (_doubt, code) in grid.doubts.items():
        if column in used and code not in seen:
            seen.add(code)
            text = message.format(format=code, cell=cell_name(row, column))
            yield warning("number-format", text, Origin(name, row))


def header_tiers(grid: SheetGrid, upper: SheetRow, lower: SheetRow) -> list[tuple[str, str]]:
    """Each column's group and title, if `upper` and `lower` form a header of two rows; else [].

    With "Havidíj" merged above "Nettó" and "Bruttó", one column is ("Havidíj", "Nettó"). A column
    with a single title has "" as its group.
    """
    if lower.number != upper.number + 1:
        return []
    width = max(len(upper.cells), len(lower.cells))
    above, below = (row.cells + [""] * (width - len(row.cells)) for row in (upper, lower))
    groups = {
        column: above[merged.left]
        for merged in grid.merged
        if merged.top == merged.bottom == upper.number and merged.left < width
        if above[merged.left] and sum(map(bool, below[merged.left : merged.right + 1])) > 1
        for column in range(merged.left, min(merged.right + 1, width))
    }
    first = next(column for column, cell in enumerate(below) if cell)
    is_title = first in groups and sum(map(bool, above)) == 1
    others = [column for column in range(width) if column not in groups]
    if is_title or any(above[at] and below[at] not in ("", above[at]) for at in others):
        return []
    return [(groups.get(at, ""), below[at] or above[at]) for at in range(width)] if groups else []


def _rows(grid: SheetGrid) -> Iterator[SheetRow]:
    for number, cells in enumerate(_merged_down(grid) if grid.merged else grid.cells, 1):
        # Nearly every row is clean already, and one test of the whole row shows that.
        whole = "|".join(cells)
        if whole.isprintable() and "  " not in whole and unicodedata.is_normalized("NFC", whole):
            trimmed = list(map(str.strip, cells))
        else:
            trimmed = list(map(one_line, cells))
        if any(trimmed):
            yield SheetRow(number, trimmed)


def _merged_down(grid: SheetGrid) -> Iterable[list[str]]:
    """Yield the rows with each merged cell's text repeated down its first column.

    The other cells that it covers are emptied.
    """
    starting = defaultdict(list)
    for merged in grid.merged:
        starting[merged.top].append(merged)
    running: list[tuple[CellRange, str]] = []
    for number, row in enumerate(grid.cells, 1):
        running = [(merged, text) for merged, text in running if merged.bottom >= number]
        running += [
            (merged, row[merged.left] if merged.left < len(row) else "")
            for merged in starting.get(number, ())
        ]
        cells = list(row)
        for merged, _text in running:
            covered = slice(merged.left, merged.right + 1)
            cells[covered] = [""] * len(cells[covered])
        # A row that only continues merged cells stays empty.
        has_own = any(cells) or number in starting
        for merged, text in running:
            if text and (has_own or merged.top in grid.hidden_rows):
                cells += [""] * (merged.left + 1 - len(cells))
                cells[merged.left] = text
                top, place = (merged.top, merged.left), (number, merged.left)
                if top in grid.invisible:
                    grid.invisible.add(place)
                if top in grid.doubts:
                    grid.doubts[place] = grid.doubts[top]
        yield cells
