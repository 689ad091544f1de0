"""Reads a Markdown, text, HTML, Word or PDF file into a `Manuscript` of paragraphs and tables.

`read_manuscript` picks the reader by the file's first bytes and its suffix: `markdown`, `text`,
`html`, `word` or `pdf`. The readers share `inline_markup` (emphasis and links), `merged` (merged
cells), `counting` (list numbers) and `pictures`; `columns` finds the tables of plain text. Headings
and clause numbers are recovered later, in `builder.importers.recovery`.
"""

from importlib import import_module
from pathlib import Path

from builder.files import limits
from builder.files.text import check_size
from builder.findings import Origin, refusal
from builder.importers.manuscript import Manuscript
from builder.messages import _

READERS = {
    ".md": "markdown",
    ".markdown": "markdown",
    ".txt": "text",
    ".text": "text",
    ".html": "html",
    ".htm": "html",
    ".xhtml": "html",
    ".docx": "word",
    ".docm": "word",
    ".dotx": "word",
    ".pdf": "pdf",
}
"""File name endings, and the module whose `read(path)` reads each."""

_OLE = b"\xd0\xcf\x11\xe0"
"""The first bytes of an old .doc file, and of a .docx that has a password."""

_PICTURES = (b"\x89PNG", b"\xff\xd8\xff", b"II*\x00", b"MM\x00*")
"""The first bytes of PNG, JPEG and TIFF files."""


def read_manuscript(path: Path) -> Manuscript:
    check_size(path, str(path), limits.BINARY_BYTES)
    manuscript: Manuscript = import_module(f"{__name__}.{_reader(path)}").read(path)
    return manuscript


def _reader(path: Path) -> str:
    """The name of the module that reads this file. A format that cannot be read is refused."""
    with path.open("rb") as file:
        start = file.read(1024)
    named = READERS.get(path.suffix.lower())
    if start.startswith(b"%PDF-") or (named == "pdf" and b"%PDF-" in start):
        return "pdf"
    if start.startswith(b"PK\x03\x04") and b"opendocument" not in start:
        return "word"
    if start.startswith(_OLE) and named == "word":
        message = _(
            "This Word file has a password, or is an old .doc under another name. "
            "Open it in Word and save it as .docx, without a password."
        )
    elif start.startswith((_OLE, b"{\\rtf", b"PK\x03\x04")):
        message = _(
            "Old .doc files, RTF and OpenDocument cannot be read. "
            "Open the file in Word or LibreOffice, save it as .docx, and import that."
        )
    elif start.startswith(_PICTURES):
        message = _(
            "This is a picture, with no text in it. "
            "Run text recognition (OCR) in Hungarian on it, and import the result."
        )
    elif named:
        return named
    elif start.lstrip(b"\xef\xbb\xbf \r\n").lower().startswith((b"<!doctype html", b"<html")):
        return "html"
    else:
        message = _("This kind of file cannot be read. Save it as one of: {kinds}.")
        message = message.format(kinds=".docx, .pdf, .html, .md, .txt")
    raise refusal("unreadable-file", message, Origin(str(path)))
