"""The types that every spreadsheet reader returns, and the helpers that the readers share."""

import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import IO, Literal, NamedTuple
from xml.parsers import expat

from builder.files import limits
from builder.files.cell_formats import UnknownFormat, cell_text
from builder.findings import Finding, Origin, refusal
from builder.messages import _

Doubt = Literal["number-format", "struck", "part-invisible", "conditional", "symbol"]
"""A reason why a spreadsheet program may show a cell differently from the text that was read."""


class CellRange(NamedTuple):
    """A rectangle of cells, edges included. Rows count from 1, and columns from 0."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass(slots=True)
class SheetGrid:
    """One sheet's cells as text, with which of them are hidden, merged or uncertain.

    `cells` may be lazy: the other fields are complete for a row only once `cells` has yielded it.
    """

    cells: Iterable[list[str]] = ()
    """The cell texts of every row, starting at A1, with hidden and empty rows included."""
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    invisible: set[tuple[int, int]] = field(default_factory=set)
    """The row and column of each cell whose font or number format hides its content."""
    merged: list[CellRange] = field(default_factory=list)
    doubts: dict[tuple[int, int], tuple[Doubt, str]] = field(default_factory=dict)
    """Why a cell's shown text is uncertain, by row and column, with any number format at fault."""
    unpadded: dict[tuple[int, str], str] = field(default_factory=dict)
    """The text to print for each number, by its row and its text in `cells`.

    The two differ for three decimals: 1,234 is "1,2340" in `cells`, not to be parsed as thousands.
    """
    findings: list[Finding] = field(default_factory=list)

    def formatted(self, row: int, column: int, value: object, number_format: str) -> str:
        """A cell's value as text in its number format.

        If the format hides the value or is not understood, the cell is recorded as invisible or
        uncertain, and the unformatted value is returned.
        """
        try:
            if shown := cell_text(value, number_format):
                return shown
            if value != "":
                self.invisible.add((row, column))
        except UnknownFormat:
            self.doubts[row, column] = ("number-format", number_format)
        return cell_text(value)


class Workbook(NamedTuple):
    """An opened spreadsheet: its sheets' titles, and a function that reads a sheet by title."""

    sheets: Mapping[str, bool]
    """Whether each sheet is visible, by title. A CSV file has one sheet, with an empty title."""
    grid: Callable[[str], SheetGrid]


def cell_name(row: int, column: int) -> str:
    """A cell's name in a spreadsheet: "B3" for row 3 (from 1) and column 1 (from 0)."""
    return f"{column_name(column)}{row}"


def column_name(column: int) -> str:
    return (column_name(column // 26 - 1) if column >= 26 else "") + chr(65 + column % 26)


def check_span(cells: int, sheet: str, name: str) -> None:
    """Refuse a sheet whose used rectangle has more `cells` than the limit."""
    if cells > limits.SHEET_CELLS:
        message = _(
            'The cells of the sheet "{sheet}" span more than the limit of {limit} cells. '
            "Delete stray cells far from the table, or save it as CSV."
        ).format(sheet=sheet, limit=limits.SHEET_CELLS)
        raise refusal("limit", message, Origin(name))


@contextmanager
def refusing_damage(name: str, *others: type[Exception]) -> Iterator[None]:
    """Turn the errors of reading a damaged workbook, and `others`, into a refusal for the user."""
    damaged: tuple[type[Exception], ...] = (zipfile.BadZipFile, zlib.error, expat.ExpatError)
    damaged += (EOFError, RuntimeError, LookupError, ValueError, *others)
    try:
        yield
    except damaged:
        message = _("The workbook cannot be read. Open it in Excel and save it again as .xlsx.")
        raise refusal("unreadable-file", message, Origin(name)) from None


def scan_xml(
    file: IO[bytes],
    start: Callable[[str, dict[str, str]], None],
    end: Callable[[str], None] | None = None,
    text: Callable[[str], None] | None = None,
) -> None:
    """Parse XML as a stream, calling the handlers for start tags, end tags and text.

    Tags keep their namespace prefixes. A DOCTYPE raises ValueError.
    """

    def refuse_doctype(*_declaration: object) -> None:
        raise ValueError("DOCTYPE")

    parser = expat.ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = text
    parser.StartDoctypeDeclHandler = refuse_doctype
    with file:
        while chunk := file.read(limits.MEGABYTE):
            parser.Parse(chunk)
    parser.Parse(b"", True)


def local(name: str) -> str:
    """An XML tag's or attribute's name without its namespace prefix: "row" for `x:row`."""
    return name.rpartition(":")[2]
