"""Reads text files: detects the encoding, limits the size and normalises the characters."""

import codecs
import re
import unicodedata
from functools import lru_cache
from pathlib import Path

from builder.files import limits
from builder.findings import Finding, Origin, error, refusal
from builder.messages import _

OLD_CODE_PAGES = ("cp852", "mac-latin2")
"""The Central European encodings of DOS and of the classic Mac."""

_ASCII = bytes(range(128))
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SPACES = re.compile("[\u00a0\u2000-\u200a\u202f\u205f\u3000]")
_LINE_ENDS = re.compile("\r\n?|[\x0b\x85\u2028\u2029]")
_INVISIBLE = re.compile(
    "[\x00-\x08\x0e-\x1f\x7f-\x9f\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069"
    "\ufeff\ufffe\uffff\ud800-\udfff]"
)
_CONFLICT = re.compile(r"^(?:<{7}|>{7}) ", re.M)
# One accented Hungarian letter: "ő", "Á"
_ACCENTED = re.compile("[áéíóöőúüűÁÉÍÓÖŐÚÜŰ]")


def clean(text: str) -> str:
    """Compose accents, unify spaces and line ends, and drop invisible characters.

    Tabs and form feeds stay. The renderers put no-break spaces back where they belong.
    """
    text = _INVISIBLE.sub("", _LINE_ENDS.sub("\n", _SPACES.sub(" ", text)))
    return unicodedata.normalize("NFC", text)


def one_line(text: str) -> str:
    """Return `text` cleaned, with each run of white space as one space."""
    return " ".join(clean(text).split())


def merge_conflicts(text: str, origin: Origin) -> list[Finding]:
    """An error at the first git conflict marker in `text`, which starts at `origin`; else []."""
    if not (marker := _CONFLICT.search(text)):
        return []
    message = _(
        "A git merge left a conflict here. Keep the right text, and delete the lines that start "
        "with <<<<<<<, ======= and >>>>>>>."
    )
    line = origin.line + text.count("\n", 0, marker.start())
    return [error("merge-conflict", message, Origin(origin.file, line))]


def detect_encoding(data: bytes, name: str, *, old_code_pages: bool = False) -> str:
    """Guess a file's encoding from its bytes, or from a long first part of them.

    A binary file is refused. So is DOS or Mac text, unless `old_code_pages` is set and nearly all
    of its non-ASCII characters are Hungarian letters.
    """
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:4096]
    if start.count(0) > len(start) // 4:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    if 0 in start:
        message = _("This is not a text file. Save it as UTF-8 text.")
        raise refusal("encoding", message, Origin(name, 1))
    # A UTF-8 file with one stray byte must not be read as Windows-1250: every accent would break.
    if data.isascii() or _ACCENTED.search(data.decode("utf-8", "ignore")) or _is_utf8(data):
        return "utf-8"
    # Windows-1250 and ISO 8859-2 agree on every Hungarian letter; DOS and Mac code pages do not.
    rivals = ("cp1250", *OLD_CODE_PAGES)
    likeliest = max(rivals, key=lambda rival: len(_ACCENTED.findall(data.decode(rival, "ignore"))))
    if likeliest != "cp1250":
        accented = len(_ACCENTED.findall(data.decode(likeliest)))
        if old_code_pages and accented >= max(4, 0.9 * len(data.translate(None, _ASCII))):
            return likeliest
        message = _("The file seems to use the old code page {encoding}. Save it as UTF-8.")
        raise refusal("encoding", message.format(encoding=likeliest), Origin(name, 1))
    return "cp1250"


def _is_utf8(data: bytes) -> bool:
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return False
    return True


def decode(data: bytes, name: str) -> str:
    """Decode a file's bytes in their detected encoding, and `clean` the text.

    `name` is the file's name in a refusal.
    """
    encoding = detect_encoding(data, name)
    try:
        return clean(data.decode(encoding))
    except UnicodeDecodeError as fault:
        line = data[: fault.start].decode(encoding, "ignore").count("\n") + 1
        message = _("This line is not valid {encoding}. Retype it and save the file as UTF-8.")
        raise refusal("encoding", message.format(encoding=encoding), Origin(name, line)) from None


def check_size(path: Path, name: str, limit: int) -> None:
    """Refuse a file that is missing or larger than `limit` bytes."""
    if not path.is_file():
        message = _("There is no such file. Check its name and folder.")
        raise refusal("missing-file", message, Origin(name))
    if path.stat().st_size > limit:
        message = _("The file is larger than the limit of {size} MB. Split it.")
        raise refusal("limit", message.format(size=limit // limits.MEGABYTE), Origin(name))


def read_bytes(path: Path, name: str = "", limit: int = limits.BINARY_BYTES) -> bytes:
    check_size(path, name or str(path), limit)
    return path.read_bytes()


def read_source(path: Path, name: str) -> str:
    """Read a clause file like `read_text`, but cache the decoding by the file's content.

    Resolving, checking and comparing all read the same files. The bytes are read anew each time.
    """
    return _decoded(read_bytes(path, name, limits.TEXT_BYTES), name)


_decoded = lru_cache(maxsize=1024)(decode)


def read_text(path: Path, name: str = "") -> str:
    return decode(read_bytes(path, name, limits.TEXT_BYTES), name or str(path))
