"""Reads the sheets of an Excel 97–2003 workbook (.xls)."""

import io
import struct
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from builder.files.cell_formats import BUILT_IN_FORMATS
from builder.files.grids.grid import CellRange, SheetGrid, Workbook, refusing_damage
from builder.files.text import read_bytes
from builder.findings import Origin, refusal
from builder.messages import _


def xls_workbook(path: Path, name: str) -> Workbook:
    import xlrd
    from xlrd.compdoc import CompDocError

    content = read_bytes(path, name)
    if "EncryptedPackage".encode("utf-16-le") in content:
        message = _("The workbook has a password. Save it without one.")
        raise refusal("unreadable-file", message, Origin(name))
    damage = (xlrd.XLRDError, CompDocError, struct.error, AssertionError, ArithmeticError)
    with refusing_damage(name, *damage, AttributeError, TypeError):
        book = xlrd.open_workbook(
            file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )

    def rows(sheet: Any, grid: SheetGrid) -> Iterator[list[str]]:
        with refusing_damage(name, *damage):
            for row in range(sheet.nrows):
                cells = enumerate(sheet.row(row))
                yield [grid.formatted(row + 1, at, *_content(book, cell)) for at, cell in cells]

    def grid(title: str) -> SheetGrid:
        sheet = book.sheet_by_name(title)
        found = SheetGrid(
            hidden_rows={row + 1 for row, one in sheet.rowinfo_map.items() if one.hidden},
            hidden_columns={column for column, one in sheet.colinfo_map.items() if one.hidden},
            merged=[CellRange(a + 1, c, b, d - 1) for a, b, c, d in sheet.merged_cells],
        )
        found.cells = rows(sheet, found)
        return found

    return Workbook({sheet.name: not sheet.visibility for sheet in book.sheets()}, grid)


def _content(book: Any, cell: Any) -> tuple[object, str]:
    """A cell's value and its number format."""
    import xlrd

    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return bool(cell.value), ""
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return "#N/A", ""
    if cell.ctype not in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
        return cell.value, ""
    key = book.xf_list[cell.xf_index].format_key
    code = BUILT_IN_FORMATS.get(key) or book.format_map[key].format_str or ""
    if cell.ctype == xlrd.XL_CELL_DATE and 0 <= cell.value < 2_900_000:
        return xlrd.xldate_as_datetime(cell.value, book.datemode), code
    return cell.value, code
