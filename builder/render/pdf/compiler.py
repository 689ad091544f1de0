"""Typst, set up so that its PDFs are archivable, accessible and the same on every machine."""

import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from datetime import date
from functools import lru_cache
from typing import Any, cast

import typst

from builder.render.fonts import Typeface, typst_fonts
from builder.render.front import file_time
from builder.render.look import Look
from builder.render.runs import printable
from builder.render.scratch import folder_with

STANDARD_TEMPLATE = "standard.typ"

_ON_DISK = (".png", ".jpeg", STANDARD_TEMPLATE)
"""The endings of the names of the files that Typst gets on disk, and not in memory.

It takes only text from memory, and parses such a text anew for every document.
"""
_SHORT_SOURCE = 200_000
"""The bytes of Typst source below which a document is short: far more than a summary has."""
_keeping: list[None] = []
"""Has one entry for each `keeping_short_pdfs` block that is open."""


def typst_string(text: str) -> str:
    """The printable characters of `text` as a Typst string literal.

    Typst reads no markup inside a literal, so no other escaping is needed.
    """
    return typst_literal(printable(text))


def typst_literal(text: str) -> str:
    """A Typst string literal of exactly `text`, with its line breaks."""
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


def typst_compiler(look: Look) -> typst.Compiler:
    """This thread's compiler for callers that set `sys_inputs`, as they must at every call.

    Reusing a compiler more than doubles the rate of small documents.
    """
    return _compiler(look.typeface, threading.get_ident(), True)


@lru_cache(maxsize=64)
def _compiler(typeface: Typeface, thread: int, takes_inputs: bool) -> typst.Compiler:
    """One Typst compiler for each typeface and thread, and another for documents with inputs.

    A compiler keeps its last inputs, and clearing them takes a tenth of a contract's time.
    """
    return typst.Compiler(font_paths=typst_fonts(typeface), ignore_system_fonts=True)


def compile_pdf(
    files: Mapping[str, bytes],
    look: Look,
    day: date | None = None,
    inputs: Mapping[str, str] | None = None,
) -> bytes:
    """Compile `files["main.typ"]` to PDF/A-2a and PDF/UA-1, or raise `typst.TypstError`.

    Other threads run meanwhile. `inputs` become `sys.inputs`.
    """
    keep = _keeping and len(files["main.typ"]) < _SHORT_SOURCE
    return (_kept if keep else _compile)(
        tuple(files.items()), look.typeface, day, tuple((inputs or {}).items())
    )


@contextmanager
def keeping_short_pdfs() -> Iterator[None]:
    """Within this block, a short document whose files are unchanged is not compiled again.

    Typst forgets a layout after ten other compilations. So compiling the summaries at every build
    would make it lay out the terms afresh.
    """
    _keeping.append(None)
    try:
        yield
    finally:
        _keeping.pop()
        _kept.cache_clear()


def _compile(
    sources: tuple[tuple[str, bytes], ...],
    typeface: Typeface,
    day: date | None,
    inputs: tuple[tuple[str, str], ...],
) -> bytes:
    texts = {name: data for name, data in sources if not name.endswith(_ON_DISK)}
    # The folder is also all that a template can read, which would otherwise be the working
    # directory with its subscriber lists.
    root = folder_with(tuple(file for file in sources if file[0] not in texts))
    pdf = _compiler(typeface, threading.get_ident(), bool(inputs)).compile(
        cast(Any, texts),
        root=root,
        format="pdf",
        sys_inputs=dict(inputs) if inputs else ...,
        pdf_standards=["a-2a", "ua-1"],
        timestamp=file_time(day),
    )
    return cast(bytes, pdf)


_kept = lru_cache(maxsize=256)(_compile)


def unprintable(text: str, look: Look) -> str:
    """The characters of `text` that a PDF cannot hold, each once; "" if there is none."""
    known = _known_characters(look.typeface)
    text = printable(text)
    if unknown := sorted(set(text).difference(known)):
        together = _prints(" ".join(unknown), look)
        known.update({letter: together or _prints(letter, look) for letter in unknown})
    return "".join(dict.fromkeys(letter for letter in text if not known[letter]))


@lru_cache(maxsize=32)
def _known_characters(typeface: Typeface) -> dict[str, bool]:
    """Whether each character tried so far can be printed in the typeface. Callers add to it."""
    return dict.fromkeys(map(chr, range(0x20, 0x7F)), True)


def _prints(text: str, look: Look) -> bool:
    """Whether Typst can put `text` into a PDF.

    Typst itself is asked, since it alone knows its fallback fonts and the rules of PDF/A.
    """
    font = typst_string(look.typeface.family)
    source = f'#set document(title: "-")\n#set text(font: {font})\n#{typst_string(f"a{text}a")}'
    try:
        compile_pdf({"main.typ": source.encode()}, look)
    except typst.TypstError:
        return False
    return True
