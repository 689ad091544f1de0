"""Reads a PDF page's annotations: links, form fields and comments."""

import ctypes
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import pypdfium2
import pypdfium2.raw as pdfium

from builder.files.text import one_line
from builder.importers.readers.pdf.pages import Rect, overlap

_HIDDEN_FLAGS = pdfium.FPDF_ANNOT_FLAG_HIDDEN | pdfium.FPDF_ANNOT_FLAG_NOVIEW
_UNREPORTED = (pdfium.FPDF_ANNOT_LINK, pdfium.FPDF_ANNOT_POPUP)
_PRINTING = (pdfium.FPDF_ANNOT_WIDGET, pdfium.FPDF_ANNOT_FREETEXT)
_NOT_TEXT = (
    pdfium.FPDF_ANNOT_TEXT,
    pdfium.FPDF_ANNOT_FILEATTACHMENT,
    pdfium.FPDF_ANNOT_WATERMARK,
    pdfium.FPDF_ANNOT_REDACT,
)
"""The kinds of annotation that are removed before flattening, as they are no part of the text."""


@dataclass(frozen=True, slots=True)
class PdfAnnotation:
    """A visible PDF annotation, such as a form field, a text box, a comment or a highlight."""

    box: Rect
    text: str
    """The value of a form field, or the text of a comment or text box."""
    written: bool
    """Whether the annotation prints its text on the page, as a form field or a text box does."""


class PageLinks:
    """The hyperlinks of a PDF page, each with its clickable area."""

    def __init__(self, page: pypdfium2.PdfPage) -> None:
        self.links: list[tuple[Rect, str]] = []
        position, link, box = ctypes.c_int(0), pdfium.FPDF_LINK(), pdfium.FS_RECTF()
        address = ctypes.create_string_buffer(2048)
        while pdfium.FPDFLink_Enumerate(page.raw, position, ctypes.byref(link)):
            action = pdfium.FPDFLink_GetAction(link)
            length = action and pdfium.FPDFAction_GetURIPath(
                page.pdf.raw, action, address, len(address)
            )
            if length and length <= len(address) and pdfium.FPDFLink_GetAnnotRect(link, box):
                self.links.append((_box(box), address.value.decode("utf-8", "replace")))

    def touch(self, box: Rect) -> bool:
        """Whether any link's area overlaps `box`, or comes within two points of it."""
        return any(overlap(link, box, -2) for link, _url in self.links)

    def at(self, x: float, y: float) -> str:
        """The URL of the link at this point of the page; "" if there is none."""
        for (left, bottom, right, top), url in self.links:
            if bottom <= y <= top and left <= x <= right:
                return url
        return ""


def flatten(page: pypdfium2.PdfPage) -> list[PdfAnnotation]:
    """Merge the visible annotations into the page's content, and return them.

    If there are any, the page must be loaded again. Only the copy in memory changes.
    """
    found = list(_filter_annotations(page))
    if found:
        # Rendering gives an appearance to those that have none.
        page.render(scale=8 / max(*page.get_size(), 8)).close()
        pdfium.FPDFPage_Flatten(page.raw, pdfium.FLAT_NORMALDISPLAY)
    return found[::-1]


def _filter_annotations(page: pypdfium2.PdfPage) -> Iterator[PdfAnnotation]:
    """Yield the page's visible annotations, last first, apart from links and pop-ups.

    On the way, hidden annotations and those that are no part of the text, such as sticky notes, are
    removed from the page.
    """
    for index in reversed(range(pdfium.FPDFPage_GetAnnotCount(page.raw))):
        handle, box = pdfium.FPDFPage_GetAnnot(page.raw, index), pdfium.FS_RECTF()
        kind = pdfium.FPDFAnnot_GetSubtype(handle)
        is_unseen = pdfium.FPDFAnnot_GetFlags(handle) & _HIDDEN_FLAGS
        if kind not in _UNREPORTED and not is_unseen and pdfium.FPDFAnnot_GetRect(handle, box):
            yield PdfAnnotation(_box(box), one_line(_text(page, handle, kind)), kind in _PRINTING)
        # Flattening would show an annotation of a hidden layer.
        is_not_text = kind in _NOT_TEXT or pdfium.FPDFAnnot_HasKey(handle, b"OC")
        pdfium.FPDFPage_CloseAnnot(handle)
        if is_unseen or is_not_text:
            pdfium.FPDFPage_RemoveAnnot(page.raw, index)


def _text(page: pypdfium2.PdfPage, handle: Any, kind: int) -> str:
    text = (ctypes.c_ushort * 8192)()
    form = page.pdf.formenv
    if kind != pdfium.FPDF_ANNOT_WIDGET:
        pdfium.FPDFAnnot_GetStringValue(handle, b"Contents", text, ctypes.sizeof(text))
    elif form and pdfium.FPDFAnnot_GetFormFieldType(form, handle) >= pdfium.FPDF_FORMFIELD_COMBOBOX:
        pdfium.FPDFAnnot_GetFormFieldValue(form, handle, text, ctypes.sizeof(text))
    elif pdfium.FPDFAnnot_GetValueType(handle, b"V") == pdfium.FPDF_OBJECT_STRING:
        pdfium.FPDFAnnot_GetStringValue(handle, b"V", text, ctypes.sizeof(text))
    return bytes(text).decode("utf-16-le", "replace").rstrip("\0")


def _box(box: Any) -> Rect:
    (left, right), (bottom, top) = sorted((box.left, box.right)), sorted((box.bottom, box.top))
    return left, bottom, right, top
