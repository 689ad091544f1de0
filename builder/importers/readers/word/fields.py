"""Tracks Word's fields, such as links and page numbers, while a file is read (ECMA-376, 17.16).

Most fields store the text that they show. The sets below name those that print nothing, or whose
text Word computes when it opens the file.
"""

import re
from dataclasses import dataclass

from builder.files.symbols import shown_sign, symbol_font
from builder.files.text import clean
from builder.importers.readers.word.package import (
    Element,
    attribute,
    child,
    children,
    is_on,
    number,
)

SILENT_FIELDS = {"", "XE", "TC", "TA", "RD", "SET", "ASK", "PRIVATE", "PRINT", "ADVANCE", "ADDIN"}
"""The fields that print nothing, such as index entries."""

MAYBE_EMPTY_FIELDS = {"FORMTEXT", "HYPERLINK", "TOC", "IF"}
"""The fields for which an empty result is normal, and is not reported."""

CHANGING_FIELDS = {"DATE", "TIME", "PRINTDATE", "INCLUDETEXT", "LINK", "DDE", "DDEAUTO", "DATABASE"}
"""The fields that Word may update on opening the file, so that their stored text may be stale."""

NUMBERING_FIELDS = {"LISTNUM", "AUTONUM", "AUTONUMLGL", "AUTONUMOUT"}
"""The fields that print an automatic number, which the file does not store."""


@dataclass
class WordField:
    """A field being read: an instruction such as `HYPERLINK "…"`, then its stored result."""

    start: Element
    instruction: str = ""
    in_result: bool = False
    """Whether the reader is past the field's instruction, and in the result that Word shows."""
    shown: bool = False
    """Whether any stored result of the field has been read."""

    @property
    def name(self) -> str:
        return "".join(self.instruction.split()[:1]).upper()

    def switch(self, letter: str) -> str:
        """The value of a switch in the field's instruction: "2" for the letter "l" in `\\l 2`."""
        found = re.search(rf'\\{letter}\s*(?:"([^"]*)"|([^\s\\]+))', self.instruction)
        return (found[1] or found[2] or "") if found else ""

    @property
    def argument(self) -> str:
        found = re.match(r'\s*\S+\s+(?:"([^"]*)"|([^\s\\]+))', self.instruction)
        return (found[1] or found[2] or "") if found else ""

    @property
    def address(self) -> str:
        if self.name != "HYPERLINK" or not self.argument:
            return ""
        return "#".join(filter(None, (self.argument, self.switch("l"))))

    def computed_text(self) -> str | None:
        """The text that Word computes for a field without a stored result; None if unknown.

        Check boxes, drop-down lists, symbols and buttons are such fields.
        """
        form = child(self.start, "ffData")
        if (box := child(form, "checkBox")) is not None:
            state = child(box, "checked")
            return "☒" if is_on(child(box, "default") if state is None else state) else "☐"
        if (choice := child(form, "ddList")) is not None:
            at = number(child(choice, "result"), number(child(choice, "default"), 0))
            entries = children(choice, "listEntry")
            return clean(attribute(entries[at])) if at < len(entries) else None
        if self.name == "SYMBOL":
            return self._symbol()
        if self.name in ("MACROBUTTON", "GOTOBUTTON"):
            return clean("".join(self.instruction.split(None, 2)[2:]).strip())
        return "" if self.name in SILENT_FIELDS | MAYBE_EMPTY_FIELDS else None

    def _symbol(self) -> str | None:
        if not re.fullmatch(r"\d{2,5}|0[xX][0-9A-Fa-f]{2,4}", code := self.argument):
            return None
        value, font = int(code, 10 if code.isdecimal() else 16), symbol_font(self.switch("f"))
        if not font and value < 256:
            return clean(bytes([value]).decode("cp1252", "replace"))
        return sign_at(value, self.switch("f"))


def sign_at(code: int, font_name: str) -> str:
    """The Unicode character that a font, such as Symbol or Wingdings, shows for this code."""
    font = symbol_font(font_name)
    code += 0xF000 if font and code <= 0xFF else 0
    return clean(shown_sign(0xE000 if 0xD800 <= code <= 0xDFFF else code, font))
