"""Reads an OpenDocument spreadsheet (.ods), which stores each cell's text as it is shown."""

from pathlib import Path

from builder.files.cell_formats import cell_text
from builder.files.grids.grid import Workbook, local, refusing_damage, scan_xml
from builder.files.grids.sheet_builder import SheetBuilder, workbook_of
from builder.files.packages import open_package


def ods_workbook(path: Path, name: str) -> Workbook:
    reader = _OdsReader(name)
    with open_package(path, name) as package, refusing_damage(name):
        scan_xml(package.open("content.xml"), reader.start, reader.end, reader.text)
    return workbook_of(reader.sheets)


class _OdsReader:
    def __init__(self, name: str) -> None:
        self.sheets: list[SheetBuilder] = []
        self._name, self._style, self._hidden_styles = name, "", set[str]()
        self._row: dict[str, str] = {}
        self._cell: dict[str, str] = {}
        self._text: list[str] = []
        self._columns = self._comments = 0

    def start(self, tag: str, prefixed: dict[str, str]) -> None:
        tag, attributes = local(tag), {local(key): value for key, value in prefixed.items()}
        if tag in ("table-cell", "covered-table-cell"):
            self._cell, self._text = attributes, []
        elif tag in ("p", "s", "tab", "line-break"):
            self.text(" ")
        elif tag == "table-row":
            self._row = attributes
        elif tag == "annotation":
            self._comments += 1
        elif tag == "table-column":
            first = self._columns
            self._columns += int(attributes.get("number-columns-repeated", 1))
            if attributes.get("visibility", "visible") != "visible":
                self.sheets[-1].grid.hidden_columns.update(range(first, min(self._columns, 16384)))
        elif tag == "table":
            self.sheets.append(SheetBuilder(attributes.get("name", ""), self._name))
            self.sheets[-1].visible = attributes.get("style-name") not in self._hidden_styles
            self._columns = 0
        elif tag == "style":
            self._style = attributes.get("name", "")
        elif tag == "table-properties" and attributes.get("display") == "false":
            self._hidden_styles.add(self._style)

    def text(self, text: str) -> None:
        if not self._comments:
            self._text.append(text)

    def end(self, tag: str) -> None:
        tag, cell = local(tag), self._cell
        if tag in ("table-cell", "covered-table-cell"):
            self.sheets[-1].add(
                self._shown() if tag == "table-cell" else "",
                times=int(cell.get("number-columns-repeated", 1)),
                across=int(cell.get("number-columns-spanned", 1)),
                down=int(cell.get("number-rows-spanned", 1)),
            )
        elif tag == "table-row":
            hidden = self._row.get("visibility", "visible") != "visible"
            times = int(self._row.get("number-rows-repeated", 1))
            self.sheets[-1].end_row(times=times, hidden=hidden)
        elif tag == "annotation":
            self._comments -= 1

    def _shown(self) -> str:
        text, cell = "".join(self._text).strip(), self._cell
        if "date-value" in cell:
            return cell["date-value"][:10]
        if "boolean-value" in cell:
            return cell_text(cell["boolean-value"] == "true")
        # The text may be rounded or grouped, so it is used only if all digits, for its zeros: 0012.
        if cell.get("value-type") == "float" and "value" in cell and not text.isdecimal():
            return cell_text(float(cell["value"]))
        return text or cell.get("string-value", "")
