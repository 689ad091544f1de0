"""Finds the encoding in which a text file can be edited without changing its other bytes."""

import codecs

from builder.files.text import detect_encoding

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)


def exact_encoding(stored: bytes, name: str) -> str:
    """The encoding with which decoding and then encoding `stored` gives the same bytes.

    A byte-order mark is decoded as the character U+FEFF, so that it is written back too.
    """
    marked = (encoding for mark, encoding in _MARKS if stored.startswith(mark))
    return next(marked, None) or detect_encoding(stored, name)
