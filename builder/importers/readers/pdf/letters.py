"""Reads the letters of a PDF page into text fragments, keeping visible and hidden ones apart."""

import cmath
import ctypes
import re
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

import pypdfium2.raw as pdfium

from builder.files.symbols import OPEN_SYMBOL, UNKNOWN, shown_sign, symbol_font
from builder.importers.readers.pdf.annotations import PageLinks
from builder.importers.readers.pdf.drawing import PageDrawing, address_of, direction
from builder.importers.readers.pdf.pages import Fragment, Rect
from builder.importers.readers.pdf.strikes import StrikeLines
from builder.importers.readers.pdf.visibility import TextVisibility
from builder.model import Style

WORD_GAP = 0.15
"""The gap between two letters, in ems, above which they are read with a space between them."""

_BOLD = re.compile("bold|black|heavy|demi", re.IGNORECASE)
_ITALIC = re.compile("italic|oblique|-\\w*It\\b")
_LINE_END_HYPHENS = (0x02, 0xAD, 0xFFFE)
_FIXES = dict.fromkeys(_LINE_END_HYPHENS, "-") | {
    0xFB00 + offset: letters for offset, letters in enumerate(("ff", "fi", "fl", "ffi", "ffl"))
}
_FIGURES = frozenset("0123456789-−")


@dataclass(slots=True)
class PageLetters:
    """The text fragments of one PDF page, divided into visible and hidden ones."""

    shown: list[Fragment] = field(default_factory=list)
    hidden: list[Fragment] = field(default_factory=list)
    reported: set[int] = field(default_factory=set)
    """The drawing order of each text object whose letters PDFium reported.

    PDFium skips a text that repeats another.
    """


def read_letters(
    drawing: PageDrawing, visibility: TextVisibility, page: int, links: PageLinks
) -> PageLetters:
    text = drawing.page.get_textpage()
    try:
        letters = _read(text.raw, drawing, visibility, page, links)
    finally:
        text.close()
    for fragment in (*letters.shown, *letters.hidden):
        # Where a wide character has sixteen bits, an astral letter comes in two halves.
        fragment.text = fragment.text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
    return letters


def _read(
    text: Any,
    drawing: PageDrawing,
    visibility: TextVisibility,
    page: int,
    links: PageLinks,
) -> PageLetters:
    """Group the characters of a PDFium text page into visible and hidden fragments.

    The loop runs for every letter of the file, so what it can, it works out once per text object.
    """
    letters, strikes = PageLetters(), StrikeLines(drawing)
    box, x, y = pdfium.FS_RECTF(), ctypes.c_double(), ctypes.c_double()
    last: Fragment | None = None
    last_look: object = None
    drawn_by, was_shown = None, True
    for index in range(pdfium.FPDFText_CountChars(text)):
        code = pdfium.FPDFText_GetUnicode(text, index)
        if code in (10, 13, 32) and pdfium.FPDFText_IsGenerated(text, index):
            continue
        address = address_of(pdfium.FPDFText_GetTextObject(text, index))
        if is_new := address != drawn_by:
            if address not in drawing.texts:
                continue
            drawn_by, drawn = address, drawing.texts[address]
            styles, signs = _font(_font_name(text, index))
            certain, faint = visibility.is_certain(drawn), visibility.is_faint(drawn)
            full_size = round(drawn.size, 1) if 1 < drawn.size < 1000 else 10.0
            turn = (drawn.angle - drawing.angle) % 360
            back, origin = direction(-drawn.angle), drawing.origin * direction(-turn)
            look = styles, drawn.content_id, turn, faint
            is_crossed = not turn and strikes.touch(drawing.upright(drawn.box))
            is_plain = certain and not (drawn.angle or is_crossed or links.touch(drawn.box))
            size = full_size
            letters.reported.add(drawn.order)
            follows_blank = drawing.follows_blank(drawn)
        if pdfium.FPDFText_HasUnicodeMapError(text, index) and not signs:
            letter = drawn.actual_text or UNKNOWN
        else:
            letter = chr(code) if 31 < code < 0xAD and not signs else _letter(code, signs)
        pdfium.FPDFText_GetLooseCharBox(text, index, box)
        # The usual case: a plain letter that goes on in the same word or line.
        if last and is_plain and not is_new and (letter.isalpha() or letter == " "):
            right = box.right - origin.real
            is_near = -size < box.left - origin.real - last.right < size * WORD_GAP
            if is_near and last.size == full_size and right - last.right < size:
                last.text += letter
                last.right = right
                continue
        pdfium.FPDFText_GetCharOrigin(text, index, x, y)
        middle = complex(box.left + box.right, box.bottom + box.top) / 2
        start = complex(x.value, y.value) * back - origin
        if not cmath.isfinite(start + middle):
            start = middle = 0j
        if signs is OPEN_SYMBOL and code in (0x6D, 0xF06D):
            # This code is μ in Symbol and a circle in Wingdings. Only the μ has a descender.
            letter = "μ" if _glyph_box(text, index)[1] < y.value - full_size * 0.1 else "❍"
        left, baseline, size = start.real, start.imag, full_size
        right = 2 * (middle * back - origin).real - left
        if not drawn.angle:
            right = box.right - origin.real
            is_figure = letter in _FIGURES and drawn.order not in visibility.unpainted
            if is_figure and (rise := _glyph_rise(letter, _glyph_box(text, index), y.value, size)):
                baseline, size = baseline + rise, round(size * 0.65, 1)
        if letter.isspace():
            is_shown = certain or was_shown
            right = right if right - left < size else left + size / 4
        else:
            is_shown = certain or visibility.shows(drawn, letter, _glyph_box(text, index))
        struck = is_crossed and strikes.cross((left + right) / 2, baseline, size)
        url = links.at(middle.real, y.value + 2)
        if is_new and follows_blank and last and 0.04 < (left - last.right) / size < 0.25:
            last.right = left - size / 4
        if (
            last
            and (look, size, url, is_shown) == (last_look, last.size, last.url, was_shown)
            and struck == last.struck
            and abs(baseline - last.baseline) < 1
            and -size < left - last.right < size * WORD_GAP
            # Digits of two text objects may be two numbers. That is decided later, by line or cell.
            and not (is_new and letter.isdigit() and last.text[-1].isdigit())
        ):
            last.text += letter
            last.right = right
        else:
            last = Fragment(letter, left, right, baseline, size, styles, url, page, look[1])
            last.order, last.turn, last.faint, last.struck = drawn.order, turn, faint, struck
            (letters.shown if is_shown else letters.hidden).append(last)
            last_look, was_shown = look, is_shown
    return letters


def _letter(code: int, signs: dict[int, str] | None) -> str:
    if code in (9, 10, 13):
        return " "
    # PDFium gives the micro sign for the μ of Symbol.
    if code == 0xB5 and signs and "μ" in signs.values():
        return "μ"
    if code in _FIXES and not (signs and code == 0xAD):
        return _FIXES[code]
    return shown_sign(code, signs) if 31 < code < 0x110000 else UNKNOWN


def _glyph_box(text: Any, index: int) -> Rect:
    left, right, bottom, top = (ctypes.c_double() for _side in range(4))
    pdfium.FPDFText_GetCharBox(text, index, left, right, bottom, top)
    return left.value, bottom.value, right.value, top.value


def _glyph_rise(letter: str, glyph: Rect, baseline: float, size: float) -> float:
    """How far a digit's glyph is raised above the baseline, in points; negative if lowered, else 0.

    Some fonts have superscript and subscript digits that the PDF positions like ordinary ones.
    """
    bottom, top = (glyph[1] - baseline) / size, (glyph[3] - baseline) / size
    if bottom > (0.2 if letter.isdigit() else 0.45):
        return size * 0.35
    return -size * 0.2 if letter.isdigit() and bottom < -0.05 and 0.1 < top < 0.38 else 0


def _font_name(text: Any, index: int) -> bytes:
    name = ctypes.create_string_buffer(128)
    pdfium.FPDFText_GetFontInfo(text, index, name, len(name), None)
    return name.value


@lru_cache(maxsize=256)
def _font(name: bytes) -> tuple[frozenset[Style], dict[int, str] | None]:
    """The bold and italic styles that a font's name implies, and a symbol font's character map."""
    font = name.decode("latin-1")
    looks: dict[Style, object] = {"strong": _BOLD.search(font), "emphasis": _ITALIC.search(font)}
    signs = OPEN_SYMBOL if font.endswith("OpenSymbol") else symbol_font(font)
    return frozenset(style for style, found in looks.items() if found), signs
