"""Reads the sheets of an XLSX workbook.

The calamine library reads the values; a scan of the sheet's XML finds how they are shown.
"""

import posixpath
import zipfile
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path

from builder.files.cell_formats import cell_text, unpadded
from builder.files.grids.grid import (
    CellRange,
    SheetGrid,
    Workbook,
    check_span,
    local,
    refusing_damage,
    scan_xml,
)
from builder.files.grids.xlsx_styles import (
    CellRunReader,
    CellRuns,
    CellStyle,
    CellStyles,
    read_styles,
)
from builder.files.packages import open_package
from builder.files.symbols import UNKNOWN
from builder.findings import Origin, warning
from builder.messages import _

_PLAIN = CellStyle()
_LAST_ROW, _LAST_COLUMN = 1_048_576, 16_383
_UNREADABLE = {"ht": 3.0, "width": 0.5}
"""The row height in points, and column width in characters, up to which cells count as hidden."""


def xlsx_workbook(path: Path, name: str, *, fonts: bool) -> Workbook:
    """Open an XLSX file as a workbook.

    With `fonts`, it also reads colours, strike-through and superscripts, which is slower.
    """
    with open_package(path, name) as package, refusing_damage(name):
        sheets = _sheets(package)

    def grid(title: str) -> SheetGrid:
        with open_package(path, name) as package, refusing_damage(name):
            scan = _SheetScan(package, sheets[title][0], fonts)
        # calamine allocates the whole rectangle, however few cells are filled.
        check_span(scan.height * scan.width, title, name)
        if scan.has_drawing and fonts:
            message = _(
                "The sheet has a picture, chart or text box, which is not printed. "
                "Type what it says into a cell or into the terms."
            )
            scan.grid.findings.append(warning("unread-content", message, Origin(name)))
        if scan.height:
            scan.grid.cells = _rows(path, name, title, scan)
        return scan.grid

    return Workbook({title: visible for title, (_part, visible) in sheets.items()}, grid)


def _rows(path: Path, name: str, title: str, scan: "_SheetScan") -> Iterator[list[str]]:
    from python_calamine import CalamineError, CalamineWorkbook

    with refusing_damage(name, CalamineError):
        with path.open("rb") as file:
            sheet = CalamineWorkbook.from_filelike(file).get_sheet_by_name(title)
        margin = [""] * (sheet.start[1] if sheet.start else 0)
        number = 0
        for number, row in enumerate(sheet.iter_rows() if sheet.height else (), 1):
            yield scan.texts(number, margin + row if margin else row)
        for failed in range(number + 1, max(scan.computed, default=0) + 1):
            yield scan.texts(failed, [])


class _SheetScan:
    """A scan of a sheet's XML for what calamine omits: formats, fonts, hidden and merged cells."""

    def __init__(self, package: zipfile.ZipFile, part: str, fonts: bool) -> None:
        self.grid, self._fonts = SheetGrid(), fonts
        self.height = self.width = 0
        """The number of rows and columns from A1 to the last value; `<dimension>` may be wrong."""
        self.has_drawing = False
        self.computed: dict[int, list[int]] = defaultdict(list)
        """The columns of the cells that hold an error or a numeric formula, by row."""
        self._styled: dict[int, dict[int, CellStyle]] = defaultdict(dict)
        self._runs: dict[tuple[int, int], CellRuns] = {}
        self._conditional: list[CellRange] = []
        self._table_headers: set[int] = set()
        self._row, self._column, self._range = 0, -1, ""
        self._cell: dict[str, str] = {}
        self._zeros_hidden = False
        parts = _parts(package)
        styles = parts.get("xl/styles.xml")
        self._styles = read_styles(package.open(styles)) if styles else CellStyles()
        self._formats = {
            key: style for key, style in self._styles.by_index.items() if style.number_format
        }
        if fonts:
            self._scan_with_runs(package, part, parts)
        else:
            scan_xml(package.open(part), self._start)

    def _scan_with_runs(self, package: zipfile.ZipFile, part: str, parts: dict[str, str]) -> None:
        shared, inline, value = CellRunReader(), CellRunReader(), list[str]()
        if strings := parts.get("xl/sharedstrings.xml"):
            scan_xml(package.open(strings), shared.start, shared.end, shared.text)

        def start(tag: str, attributes: dict[str, str]) -> None:
            self._start(tag, attributes)
            inline.start(tag, attributes)
            value.clear()
            if local(tag) == "tableParts":
                # A table's own style fills its header, whose white text is then seen.
                for table in (parts[key] for key in parts if key.startswith("xl/tables/table")):
                    found = _elements(package, table, "table")
                    self._table_headers |= {_range(one["ref"]).top for one in found}

        def end(tag: str) -> None:
            inline.end(tag)
            if local(tag) == "is":
                runs = inline.strings.pop()
            elif local(tag) == "v" and self._cell.get("t") == "s" and value:
                runs = shared.strings[int("".join(value))]
            else:
                return
            if runs:
                self._runs[self._row, self._column] = runs

        def text(text: str) -> None:
            inline.text(text)
            value.append(text)

        scan_xml(package.open(part), start, end, text)

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if ":" in tag:
            tag = local(tag)
        if tag == "c":
            self._cell = attributes
            if place := attributes.get("r"):
                letters = place.rstrip("0123456789")
                self._row, self._column = int(place[len(letters) :]), _column_number(letters)
            else:
                self._column += 1
        elif tag in ("v", "is"):
            self._record_value()
        elif tag == "f" and self._cell.get("t", "n") == "n" and self._cell:
            self.computed[self._row].append(self._column)
            self._record_value()
        elif tag == "row":
            self._row, self._column = int(attributes.get("r", self._row + 1)), -1
            if self._is_hidden(attributes, "ht"):
                self.grid.hidden_rows.add(self._row)
        elif tag != "t":
            self._layout(tag, attributes)

    def _record_value(self) -> None:
        row, column, cell = self._row, self._column, self._cell
        if row > self.height:
            self.height = row
        if column >= self.width:
            self.width = column + 1
        kind, style = cell.get("t", "n"), cell.get("s", "0")
        if kind == "e":
            self.computed[row].append(column)
        elif self._fonts:
            self._styled[row][column] = self._styles.by_index.get(style, _PLAIN)
        elif kind == "n" and style in self._formats:
            self._styled[row][column] = self._formats[style]

    def _layout(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "extLst":
            # Its <xm:f> elements are no cell's formula.
            self._cell = {}
        elif tag == "col" and self._is_hidden(attributes, "width"):
            last = min(int(attributes["max"]), _LAST_COLUMN + 1)
            self.grid.hidden_columns.update(range(max(int(attributes["min"]) - 1, 0), last))
        elif tag == "mergeCell":
            self.grid.merged.append(_range(attributes["ref"]))
        elif tag == "sheetView":
            self._zeros_hidden = attributes.get("showZeros") in ("0", "false")
        elif tag == "drawing":
            self.has_drawing = True
        elif tag == "conditionalFormatting":
            self._range = attributes.get("sqref", "")
        elif (tag == "cfRule" and attributes.get("dxfId") in self._styles.rewriting) or (
            tag in ("dataBar", "iconSet") and attributes.get("showValue") in ("0", "false")
        ):
            self._conditional += map(_range, self._range.split())

    def texts(self, row: int, values: Sequence[object]) -> list[str]:
        """The texts that a row's cells show, given the `values` that calamine read for them."""
        texts = [value if type(value) is str else cell_text(value) for value in values]
        for column, style in self._styled.pop(row, {}).items():
            if column < len(values) and texts[column]:
                if style.number_format:
                    shown = self.grid.formatted(row, column, values[column], style.number_format)
                    texts[column] = shown
                if self._fonts:
                    texts[column] = self._in_font(row, column, texts[column], style)
                    if isinstance(values[column], float):
                        typed = texts[column]
                        self.grid.unpadded[row, typed] = unpadded(typed, style.number_format)
        for column in self.computed.get(row, ()):
            # calamine gives an error, or a formula that was never worked out, as an empty cell.
            texts += [""] * (column + 1 - len(texts))
            texts[column] = texts[column] or "#N/A"
        return texts

    def _in_font(self, row: int, column: int, text: str, style: CellStyle) -> str:
        """A cell's text as its fonts show it. Records in `grid` if it is invisible or uncertain."""
        place = (row, column)
        runs = [(font or style.font, part) for font, part in self._runs.get(place, [(None, text)])]
        text_fonts = [font for font, part in runs if part.strip()]
        unseen = [
            font.tiny or (font.colour == style.fill and row not in self._table_headers)
            for font in text_fonts
        ]
        if (unseen and all(unseen)) or (self._zeros_hidden and text == "0"):
            self.grid.invisible.add(place)
        elif any(unseen):
            self.grid.doubts[place] = ("part-invisible", "")
        elif any(font.struck for font in text_fonts):
            self.grid.doubts[place] = ("struck", "")
        elif any(
            one.top <= row <= one.bottom and one.left <= column <= one.right
            for one in self._conditional
        ):
            self.grid.doubts[place] = ("conditional", "")
        whole = "".join(part for _font, part in runs)
        shown = "".join(font.shown(part) for font, part in runs)
        if shown == whole:
            return text
        if UNKNOWN in shown:
            self.grid.doubts[place] = ("symbol", "")
        return text.replace(whole, shown) if whole in text else shown

    def _is_hidden(self, attributes: dict[str, str], size: str) -> bool:
        least = _UNREADABLE[size] if self._fonts else 0
        return (
            attributes.get("hidden") in ("1", "true")
            or float(attributes.get(size) or "inf") <= least
        )


def _range(reference: str) -> CellRange:
    """Parse a range of cells such as "B2:C5", "B2", "B:C" (columns) or "2:5" (rows)."""
    ends = reference.replace("$", "").split(":")
    first, last = (end.rstrip("0123456789") for end in (ends[0], ends[-1]))
    return CellRange(
        int(ends[0][len(first) :] or 1),
        _column_number(first) if first else 0,
        int(ends[-1][len(last) :] or _LAST_ROW),
        _column_number(last) if last else _LAST_COLUMN,
    )


def _parts(package: zipfile.ZipFile) -> dict[str, str]:
    # Part names are compared without case (ECMA-376 part 2).
    return {part.lower(): part for part in package.namelist()}


def _elements(package: zipfile.ZipFile, part: str, wanted: str) -> list[dict[str, str]]:
    found = []

    def start(tag: str, attributes: dict[str, str]) -> None:
        if local(tag) == wanted:
            found.append({local(key): value for key, value in attributes.items()})

    scan_xml(package.open(part), start)
    return found


def _sheets(package: zipfile.ZipFile) -> dict[str, tuple[str, bool]]:
    """The name of each sheet's XML file in the package, and whether it is visible, by title."""
    parts = _parts(package)
    links = _elements(package, parts["xl/_rels/workbook.xml.rels"], "Relationship")
    targets = {link["Id"]: posixpath.join("/xl", link["Target"]) for link in links}
    return {
        sheet["name"]: (
            parts[posixpath.normpath(targets[sheet["id"]]).lstrip("/").lower()],
            sheet.get("state", "visible") == "visible",
        )
        for sheet in _elements(package, parts["xl/workbook.xml"], "sheet")
    }


@cache
def _column_number(letters: str) -> int:
    if not (letters.isascii() and letters.isalpha() and len(letters) <= 3):
        raise ValueError(letters)
    powers = enumerate(letters.upper()[::-1])
    return sum((ord(letter) - 64) * 26**power for power, letter in powers) - 1
