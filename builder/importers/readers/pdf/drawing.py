"""Lists the objects that a PDF page draws, in drawing order, and finds which way up it is read."""

import cmath
import ctypes
import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import pypdfium2
import pypdfium2.raw as pdfium

from builder.importers.readers.pdf.pages import Rect

TEXT, PATH, PICTURE = pdfium.FPDF_PAGEOBJ_TEXT, pdfium.FPDF_PAGEOBJ_PATH, pdfium.FPDF_PAGEOBJ_IMAGE

_DEEPEST = 40
_NOWHERE = (-1e6, -1e6, -1e6, -1e6)
_QUARTERS = {0: 1 + 0j, 90: 1j, 180: -1 + 0j, 270: -1j}
_SKEW = 5
"""Text within this many degrees of a right angle counts as straight, since no scan is exact."""


@dataclass(slots=True)
class PageObject:
    """One object that a PDF page draws: a text, path, picture or shading.

    Its box and angle are in the page's own coordinates, before any rotation for reading.
    """

    handle: Any
    kind: int
    order: int
    box: Rect
    conditional: bool
    """Whether a layer, a clipping path or an enclosing form object may hide the object."""
    angle: int = 0
    size: float = 0
    content_id: int = -1
    actual_text: str = ""
    """The character that /ActualText gives for a one-glyph text, used if its font maps to none."""


def address_of(handle: Any) -> int:
    """The memory address behind a PDFium handle, which identifies its object; 0 if null."""
    return ctypes.addressof(handle.contents) if handle else 0


def direction(degrees: int) -> complex:
    """The complex number of length 1 at this angle. Multiplying a point by it rotates the point."""
    return _QUARTERS.get(degrees % 360) or cmath.rect(1, math.radians(degrees))


def turned(box: Rect, by: complex, origin: complex = 0j) -> Rect:
    """The bounding box of `box` rotated by `by`, a `direction`, and measured from `origin`."""
    corners = [complex(x, y) * by - origin for x in box[::2] for y in box[1::2]]
    xs, ys = [corner.real for corner in corners], [corner.imag for corner in corners]
    return min(xs), min(ys), max(xs), max(ys)


class PageDrawing:
    """All the objects that one PDF page draws, and the angle at which the page is read."""

    def __init__(self, page: pypdfium2.PdfPage) -> None:
        self.page = page
        self.objects: list[PageObject] = []
        count = pdfium.FPDFPage_CountObjects(page.raw)
        for index in range(count):
            self._add(pdfium.FPDFPage_GetObject(page.raw, index), None, None, 0)
        self.texts = {address_of(one.handle): one for one in self.objects if one.kind == TEXT}
        self.box: Rect = page.get_bbox()
        self.angle = self._reading_angle()
        self.back = direction(-self.angle)
        left, bottom, _right, top = turned(self.box, self.back)
        self.origin, self.height = complex(left, bottom), top - bottom

    def upright(self, box: Rect) -> Rect:
        """`box` in the coordinates of the page once that is rotated to make its text horizontal."""
        return turned(box, self.back, self.origin) if self.angle or self.origin else box

    def follows_blank(self, text: PageObject) -> bool:
        """Whether the object drawn just before `text` is a text of no width, that is, a space.

        PDFium reports no character for a text that is only a space.
        """
        before = self.objects[text.order - 1]
        return text.order > 0 and before.kind == TEXT and before.box[2] - before.box[0] < 0.01

    def _reading_angle(self) -> int:
        """The page's reading angle: its own rotation, unless most of its text runs another way."""
        lengths: Counter[int] = Counter()
        for text in self.texts.values():
            if text.angle in _QUARTERS and text.size > 1:
                left, bottom, right, top = text.box
                lengths[text.angle] += round(max(right - left, top - bottom) / text.size * 2)
        own = int(self.page.get_rotation())
        angle, length = max(lengths.items(), key=lambda pair: pair[1], default=(own, 0))
        return angle if length > 3 * lengths[own] else own

    def _add(
        self, handle: Any, outer: pypdfium2.PdfMatrix | None, form: PageObject | None, depth: int
    ) -> None:
        left, bottom, right, top = (ctypes.c_float() for _side in range(4))
        pdfium.FPDFPageObj_GetBounds(handle, left, bottom, right, top)
        box = left.value, bottom.value, right.value, top.value
        kind = pdfium.FPDFPageObj_GetType(handle)
        one = PageObject(handle, kind, len(self.objects), box, False)
        if kind in (TEXT, pdfium.FPDF_PAGEOBJ_FORM):
            matrix = pdfium.FS_MATRIX()
            pdfium.FPDFPageObj_GetMatrix(handle, matrix)
            if outer:
                matrix = pypdfium2.PdfMatrix.from_raw(matrix).multiply(outer).to_raw()
            if kind == TEXT:
                _measure(one, matrix)
            _read_marks(one)
            # PDFium forgets a rectangular clipping path that cuts nothing off.
            clips = pdfium.FPDFClipPath_CountPaths(pdfium.FPDFPageObj_GetClipPath(handle))
            one.conditional |= clips > 0
        if outer and form:
            one.box, one.conditional = outer.on_rect(*box), True
            one.content_id = form.content_id if form.content_id >= 0 else one.content_id
        if not math.isfinite(sum(one.box) + one.size):
            one.box, one.size = _NOWHERE, 0
        if kind != pdfium.FPDF_PAGEOBJ_FORM:
            self.objects.append(one)
        elif depth < _DEEPEST:
            inner = pypdfium2.PdfMatrix.from_raw(matrix)
            for index in range(pdfium.FPDFFormObj_CountObjects(handle)):
                self._add(pdfium.FPDFFormObj_GetObject(handle, index), inner, one, depth + 1)


def _measure(text: PageObject, matrix: Any) -> None:
    size = ctypes.c_float()
    pdfium.FPDFTextObj_GetFontSize(text.handle, size)
    text.size = abs(size.value * complex(matrix.c, matrix.d))
    angle = math.degrees(cmath.phase(size.value * complex(matrix.a, matrix.b)))
    if math.isfinite(angle):
        nearest = round(angle / 90) * 90
        text.angle = (nearest if abs(angle - nearest) < _SKEW else round(angle)) % 360


def _read_marks(one: PageObject) -> None:
    """Set the object's content id and layer flag from its marked-content tags.

    An /ActualText that would replace more than one glyph, or holds a digit, is removed.
    """
    for name, mark in _marks(one.handle):
        one.conditional |= name == "OC"
        # PDFium reads /ActualText in place of the letters. That is right only where it spells
        # out one glyph, such as a ligature (ISO 32000-1, 14.9.4).
        if one.kind == TEXT and (replacement := _actual_text(mark)):
            width = max(one.box[2] - one.box[0], one.box[3] - one.box[1])
            if len(replacement) > 3 or width > one.size * 1.5 or any(map(str.isdigit, replacement)):
                pdfium.FPDFPageObjMark_RemoveParam(one.handle, mark, b"ActualText")
                one.actual_text = (
                    replacement if len(replacement) == 1 and width < one.size * 0.7 else ""
                )
    one.content_id = pdfium.FPDFPageObj_GetMarkedContentID(one.handle)


def _marks(handle: Any) -> Iterator[tuple[str, Any]]:
    for index in range(pdfium.FPDFPageObj_CountMarks(handle)):
        mark = pdfium.FPDFPageObj_GetMark(handle, index)
        name, length = (ctypes.c_ushort * 16)(), ctypes.c_ulong()
        pdfium.FPDFPageObjMark_GetName(mark, name, ctypes.sizeof(name), length)
        yield bytes(name).decode("utf-16-le", "replace").rstrip("\0"), mark


def _actual_text(mark: Any) -> str:
    """The /ActualText of a marked-content tag: "" if it has none, and spaces if it is too long."""
    value, length = (ctypes.c_ubyte * 32)(), ctypes.c_ulong()
    if not pdfium.FPDFPageObjMark_GetParamBlobValue(mark, b"ActualText", value, len(value), length):
        return ""
    if length.value > len(value):
        return " " * len(value)
    raw = bytes(value)[: length.value]
    return raw.decode("utf-16" if raw.startswith(b"\xfe\xff") else "utf-8-sig", "replace")
