"""Reads an "XML Spreadsheet 2003" file. Billing systems often save such files as .xls."""

from pathlib import Path

from builder.files import limits
from builder.files.cell_formats import cell_text
from builder.files.grids.grid import Workbook, local, refusing_damage, scan_xml
from builder.files.grids.sheet_builder import SheetBuilder, workbook_of
from builder.files.text import check_size


def xml_workbook(path: Path, name: str) -> Workbook:
    check_size(path, name, limits.UNPACKED_BYTES)
    reader = _XmlSheetReader(name)
    with refusing_damage(name):
        scan_xml(path.open("rb"), reader.start, reader.end, reader.text.append)
    return workbook_of(reader.sheets)


class _XmlSheetReader:
    def __init__(self, name: str) -> None:
        self.sheets: list[SheetBuilder] = []
        self.text: list[str] = []
        self._name, self._formats = name, dict[str, str]()
        self._open: dict[str, dict[str, str]] = {}
        """The attributes of the latest element with each tag."""
        self._value: object = ""

    def start(self, tag: str, prefixed: dict[str, str]) -> None:
        tag, attributes = local(tag), {local(key): value for key, value in prefixed.items()}
        self._open[tag] = attributes
        if tag in ("Data", "Visible"):
            self.text.clear()
        elif tag == "Cell":
            self._value = ""
            self._open.pop("Comment", None)
            if "Index" in attributes:
                self.sheets[-1].column = int(attributes["Index"]) - 1
        elif tag == "Row" and "Index" in attributes:
            self.sheets[-1].row = int(attributes["Index"])
        elif tag == "Worksheet":
            self.sheets.append(SheetBuilder(attributes.get("Name", ""), self._name))
        elif tag == "NumberFormat" and attributes.get("Format", "").startswith("0"):
            # Of the formats, only the padding of ids matters to a list.
            self._formats[self._open["Style"]["ID"]] = attributes["Format"]

    def end(self, tag: str) -> None:
        tag = local(tag)
        if tag == "Data" and "Comment" not in self._open:
            text, kind = "".join(self.text), self._open[tag].get("Type")
            self._value = text[:10] if kind == "DateTime" else text
            if kind == "Number" and text.strip():
                self._value = float(text)
            elif kind == "Boolean":
                self._value = cell_text(text == "1")
        elif tag == "Cell":
            sheet, cell = self.sheets[-1], self._open[tag]
            code = self._formats.get(cell.get("StyleID", ""), "")
            across, down = (int(cell.get(key, 0)) + 1 for key in ("MergeAcross", "MergeDown"))
            text = sheet.grid.formatted(sheet.row, sheet.column, self._value, code)
            sheet.add(text, across=across, down=down)
            sheet.column += across - 1
        elif tag == "Row":
            times = int(self._open[tag].get("Span", 0)) + 1
            self.sheets[-1].end_row(times=times, hidden=self._open[tag].get("Hidden") == "1")
        elif tag == "Visible":
            self.sheets[-1].visible = "Hidden" not in "".join(self.text)
