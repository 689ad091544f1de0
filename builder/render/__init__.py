"""Rendering: in come a `Document` and a `Look`, out go the bytes of a PDF, DOCX, HTML or text file.

`look` loads the branding and templates, with `colours`, `fonts`, `pictures` and `templates`. `flow`
turns the tree into `items` whose text is `runs`, and `front` gives the values around them.
`columns` and `orientation` fit the tables. `pdf`, `docx`, `html` and `txt` then write the file.
"""

from collections.abc import Sequence
from importlib import import_module
from typing import Literal

from builder.model import Document
from builder.render.look import Look

Format = Literal["pdf", "docx", "html", "txt"]

FORMATS: tuple[Format, ...] = ("pdf", "docx", "html", "txt")
"""The output formats. Each has a module with `render_NAME`, imported when it is needed."""


def render(document: Document, look: Look, format: str) -> bytes:
    """Return the file's content. The same document and look always give the same bytes."""
    if format not in FORMATS:
        raise ValueError(f"{format!r} is not one of {FORMATS}")
    renderer = getattr(import_module(f"builder.render.{format}"), f"render_{format}")
    content: bytes = renderer(document, look)
    return content


def render_pack(documents: Sequence[Document], look: Look, format: str) -> bytes:
    """Render documents into one "pdf" or "docx" file, each from a new page with its own header.

    Pages and footnotes are numbered throughout. The last document names and dates the file.
    """
    if format not in ("pdf", "docx") or not documents:
        raise ValueError("A pack is a pdf or docx file of at least one document")
    renderer = getattr(import_module(f"builder.render.{format}"), f"render_{format}_pack")
    content: bytes = renderer(documents, look)
    return content
