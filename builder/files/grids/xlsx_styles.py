"""Reads the styles of an XLSX workbook that affect its cells' text (ECMA-376 part 1, 18.8)."""

from dataclasses import dataclass, field
from typing import IO, NamedTuple

from builder.files.cell_formats import BUILT_IN_FORMATS
from builder.files.grids.grid import local, scan_xml
from builder.files.symbols import shown_text

WHITE = "FFFFFF"
_COLOURS = {("theme", "0"): WHITE, ("indexed", "1"): WHITE, ("indexed", "9"): WHITE}
_COLOURS |= dict.fromkeys((("theme", "1"), ("indexed", "0"), ("indexed", "8")), "000000")
_SHIFTED = {
    "superscript": str.maketrans("0123456789+-()", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾"),
    "subscript": str.maketrans("0123456789+-()", "₀₁₂₃₄₅₆₇₈₉₊₋₍₎"),
}


@dataclass(slots=True)
class CellFont:
    """The properties of a cell's font that can hide its text or change what it means."""

    colour: str = "000000"
    struck: bool = False
    shift: str = ""
    name: str = ""
    tiny: bool = False
    """Whether the font is too small to read: one point or less."""

    def read(self, tag: str, attributes: dict[str, str]) -> None:
        """Take one property from a child element of a font's XML, such as `<strike>`."""
        if tag == "color":
            self.colour = _colour(attributes)
        elif tag == "strike":
            self.struck = attributes.get("val", "1") in ("1", "true")
        elif tag == "vertAlign":
            self.shift = attributes["val"]
        elif tag in ("name", "rFont"):
            self.name = attributes.get("val", "")
        elif tag == "sz":
            self.tiny = 0 < float(attributes.get("val") or 0) <= 1

    def shown(self, text: str) -> str:
        """`text` as this font shows it, in Unicode: "£" in Symbol is ≤, a superscript 1 is ¹.

        A superscript digit must not join the number before it: 990¹ is not 9901.
        """
        return shown_text(text, self.name).translate(_SHIFTED.get(self.shift, {}))


class CellStyle(NamedTuple):
    number_format: str = ""
    """The code of the cell's number format; "" for General."""
    font: CellFont = CellFont()
    fill: str = WHITE


@dataclass(slots=True)
class CellStyles:
    """A workbook's cell styles by their index, and its conditional formats that alter text."""

    by_index: dict[str, CellStyle] = field(default_factory=dict)
    rewriting: set[str] = field(default_factory=set)
    """The indexes of the conditional formats that set a number format, strike out or hide text."""


def read_styles(file: IO[bytes]) -> CellStyles:
    styles, codes = CellStyles(), {str(key): code for key, code in BUILT_IN_FORMATS.items()}
    fonts: list[CellFont] = []
    fills: list[str] = []
    conditional: list[CellStyle] = []
    listing, solid = "", False

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal listing, solid
        tag = local(tag)
        if tag in ("numFmts", "fonts", "fills", "borders", "cellStyleXfs", "cellXfs", "dxfs"):
            listing = tag
        elif tag in ("colors", "extLst", "tableStyles"):
            listing = ""
        elif (listing, tag) == ("numFmts", "numFmt"):
            codes[attributes["numFmtId"]] = attributes["formatCode"]
        elif (listing, tag) == ("fonts", "font"):
            fonts.append(CellFont())
        elif listing == "fonts":
            fonts[-1].read(tag, attributes)
        elif (listing, tag) == ("fills", "fill"):
            fills.append(WHITE)
        elif listing == "fills" and tag in ("patternFill", "gradientFill"):
            pattern = attributes.get("patternType", "none" if tag == "patternFill" else tag)
            fills[-1], solid = WHITE if pattern == "none" else pattern, pattern == "solid"
        elif (listing, tag) == ("fills", "fgColor") and solid:
            fills[-1] = _colour(attributes)
        elif (listing, tag) == ("cellXfs", "xf"):
            key = attributes.get("numFmtId", "0")
            code = codes.get(key, f"[{key}]")
            font, fill = int(attributes.get("fontId", 0)), int(attributes.get("fillId", 0))
            styles.by_index[str(len(styles.by_index))] = CellStyle(
                "" if code.lower() == "general" else code,
                fonts[font] if font < len(fonts) else CellFont(),
                fills[fill] if fill < len(fills) else WHITE,
            )
        elif (listing, tag) == ("dxfs", "dxf"):
            conditional.append(CellStyle(font=CellFont()))
        elif (listing, tag) == ("dxfs", "numFmt"):
            conditional[-1] = conditional[-1]._replace(number_format=attributes["formatCode"])
        elif (listing, tag) == ("dxfs", "bgColor"):
            conditional[-1] = conditional[-1]._replace(fill=_colour(attributes))
        elif listing == "dxfs":
            conditional[-1].font.read(tag, attributes)

    scan_xml(file, start)
    styles.rewriting = {
        str(index)
        for index, (code, font, fill) in enumerate(conditional)
        if code.lower() not in ("", "general") or font.struck or font.colour == fill
    }
    return styles


def _colour(attributes: dict[str, str]) -> str:
    """A key for an XML colour element, which is equal for equal colours: RRGGBB where known."""
    if "rgb" in attributes:
        return attributes["rgb"][-6:].upper()
    named = [(key, value) for key, value in sorted(attributes.items()) if key != "tint"]
    plain = _COLOURS.get(named[0], str(named)) if named else ""
    tint = round(float(attributes.get("tint", 0)), 2)
    return f"{plain}{tint}" if tint else plain


CellRuns = list[tuple[CellFont | None, str]]
"""A cell's rich text as pairs of a font and a text. None means the cell's own font."""


class CellRunReader:
    """XML handlers that collect the rich-text runs of each string, in `strings`, in file order.

    A string without runs gets an empty list.
    """

    def __init__(self) -> None:
        self.strings: list[CellRuns] = []
        self._run, self._text = False, False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = local(tag)
        if tag in ("si", "is"):
            self.strings.append([])
        elif tag == "r" and self.strings:
            self._run = True
            self.strings[-1].append((None, ""))
        elif self._run:
            font, text = self.strings[-1][-1]
            self._text = tag == "t"
            if tag == "rPr":
                self.strings[-1][-1] = (CellFont(), text)
            elif font:
                font.read(tag, attributes)

    def end(self, tag: str) -> None:
        self._run, self._text = self._run and local(tag) != "r", False

    def text(self, text: str) -> None:
        if self._text:
            font, before = self.strings[-1][-1]
            self.strings[-1][-1] = (font, before + text)
