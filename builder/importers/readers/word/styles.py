"""Works out the formatting that a Word paragraph, run or table cell inherits from its styles."""

import re
from collections.abc import Collection, Iterator

from builder.importers.readers.word.elements import is_reported
from builder.importers.readers.word.package import (
    Element,
    attribute,
    child,
    children,
    is_on,
    number,
    tag,
)

_TOGGLES = ("b", "i", "caps", "strike", "dstrike", "vanish")
_VALUES = ("vertAlign", "position", "sz", "color", "highlight")
_TABLE_PARTS = {"firstRow": 0x20, "lastRow": 0x40, "firstColumn": 0x80, "lastColumn": 0x100}
"""For each part of a table, the bit of tblLook that turns on the table style's formatting there."""

_HIGHLIGHTS = {
    "black": "000000",
    "blue": "0000FF",
    "cyan": "00FFFF",
    "green": "00FF00",
    "magenta": "FF00FF",
    "red": "FF0000",
    "yellow": "FFFF00",
    "white": "FFFFFF",
    "darkBlue": "000080",
    "darkCyan": "008080",
    "darkGreen": "008000",
    "darkMagenta": "800080",
    "darkRed": "800000",
    "darkYellow": "808000",
    "darkGray": "808080",
    "lightGray": "C0C0C0",
}
"""The RGB value of each of Word's highlight colours (ECMA-376, 17.18.40)."""

Formatting = dict[str, str]
"""Word's run properties that affect how a text is read, by name: {"b": "on", "sz": "24"}.

A property that is switched off has the value "".
"""


class WordStyles:
    """The styles of a Word file, with inheritance through `basedOn` resolved on demand."""

    def __init__(self, root: Element | None) -> None:
        self.styles = {attribute(style, "styleId"): style for style in children(root, "style")}
        self.defaults = formatting_of(child(root, "docDefaults", "rPrDefault", "rPr"))
        usual = (
            style_id
            for style_id, style in self.styles.items()
            if attribute(style, "type") == "paragraph"
            and attribute(style, "default") in ("1", "true", "on")
        )
        self.usual = next(usual, "")
        """The id of the default paragraph style, which applies where a paragraph names none."""
        self._formatting: dict[str, Formatting] = {}
        self._inherited: dict[tuple[str, tuple[str, ...]], Element | None] = {}

    def name(self, style_id: str) -> str:
        """The name of a style, in lower case, such as "heading 1".

        Word stores the English names of its built-in styles in every language.
        """
        return (attribute(child(self.styles.get(style_id), "name")) or style_id).lower()

    def _lineage(self, style_id: str) -> Iterator[Element]:
        """The style itself, then each style that it is based on, nearest first."""
        seen = set()
        while style_id in self.styles and style_id not in seen:
            seen.add(style_id)
            yield self.styles[style_id]
            style_id = attribute(child(self.styles[style_id], "basedOn"))

    def paragraph_property(self, own: Element | None, style_id: str, *path: str) -> Element | None:
        """The property at `path` among a paragraph's `own` properties, or else in its style."""
        if (found := child(own, *path)) is not None:
            return found
        if (style_id, path) not in self._inherited:
            inherited = (child(style, "pPr", *path) for style in self._lineage(style_id))
            self._inherited[style_id, path] = next((e for e in inherited if e is not None), None)
        return self._inherited[style_id, path]

    def heading_level(self, own: Element | None, style_id: str) -> int:
        """A paragraph's heading level, from 1; 0 for body text (Word's outline level 9)."""
        # "heading 2", "címsor 2"
        named = re.fullmatch(r"(?:heading|címsor) ?([1-9])", self.name(style_id))
        level = self.paragraph_property(own, style_id, "outlineLvl")
        return int(named[1]) if named else (min(number(level, 9), 9) + 1) % 10

    def formatting(self, style_id: str) -> Formatting:
        if style_id not in self._formatting:
            self._formatting[style_id] = {}
            for style in reversed(list(self._lineage(style_id))):
                self._formatting[style_id] |= formatting_of(child(style, "rPr"))
        return self._formatting[style_id]

    def of_run(self, properties: Element | None, inherited: Formatting) -> Formatting:
        """A run's formatting: the inherited one, then its character style, then its own properties.

        A toggle such as bold is off if both the paragraph's and the run's style turn it on
        (ECMA-376, 17.7.3).
        """
        if properties is None:
            return inherited
        styled = self.formatting(attribute(child(properties, "rStyle")))
        toggled = {
            name: "on" if bool(styled[name]) != bool(inherited.get(name)) else ""
            for name in _TOGGLES
            if name in styled
        }
        return inherited | styled | toggled | formatting_of(properties)

    def of_cell(self, table: Element, parts: Collection[str]) -> Formatting:
        """The formatting that a table's style gives a cell in these parts, such as "firstRow".

        Bold, italics and text colour are left out.
        """
        look = child(table, "tblPr", "tblLook")
        bits = int(attribute(look), 16) if re.fullmatch("[0-9A-Fa-f]{1,4}", attribute(look)) else 0
        applying = {
            part.removesuffix("umn")  # A style calls "firstColumn" "firstCol".
            for part in parts
            if bits & _TABLE_PARTS[part] or attribute(look, part) in ("1", "true")
        }
        found: Formatting = {}
        for style in reversed(list(self._lineage(attribute(child(table, "tblPr", "tblStyle"))))):
            conditional = children(style, "tblStylePr")
            for holder in (style, *(c for c in conditional if attribute(c, "type") in applying)):
                found |= formatting_of(child(holder, "rPr"))
            if next(style.iter("{*}shd"), None) is not None:
                found["fill"] = "unknown"
        return {name: value for name, value in found.items() if name not in ("b", "i", "color")}


def formatting_of(properties: Element | None) -> Formatting:
    """The formatting that an element of run properties (rPr) sets.

    Three keys are not Word's: "font", "fill" for the background colour, and "unknown" for the name
    of a property that cannot be read.
    """
    found = {}
    for setting in () if properties is None else properties:
        if (name := tag(setting)) in _TOGGLES:
            found[name] = "on" if is_on(setting) else ""
        elif name in _VALUES:
            found[name] = attribute(setting)
        elif name == "rFonts":
            font = attribute(setting, "ascii") or attribute(setting, "hAnsi")
            if font := attribute(setting, "asciiTheme") or font:
                found["font"] = font
        elif name == "shd":
            found |= fill_of(setting)
        elif is_reported(setting):
            found["unknown"] = name
    return found


def fill_of(shading: Element | None) -> Formatting:
    """The background colour that a shading element sets, as "fill"; "unknown" for a pattern."""
    if attribute(shading) not in ("", "clear", "nil"):
        return {"fill": "unknown"}
    colour = attribute(shading, "fill")
    return {} if colour in ("", "auto") else {"fill": colour}


def is_hidden(formatting: Formatting) -> bool:
    """Whether text is marked hidden, a point high at most, or in the colour of its background."""
    if formatting.get("vanish") or formatting.get("sz") in ("1", "2"):
        return True
    colour = formatting.get("color", "auto").upper()
    if (highlight := formatting.get("highlight", "none")) != "none":
        # The automatic colour turns white on dark shading, but stays black under a highlight.
        return _HIGHLIGHTS.get(highlight) == colour.replace("AUTO", "000000")
    return colour == formatting.get("fill", "FFFFFF").upper()


def half_points(measure: str) -> float:
    """A Word font size or position in half points: 8 for both "8" and "4pt"; 0 if unreadable."""
    found = re.fullmatch(r"(-?\d{1,4}(?:\.\d+)?)(pt)?", measure)
    return float(found[1]) * (2 if found[2] else 1) if found else 0
