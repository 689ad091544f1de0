"""Accent-free keys, lists in prose, and the spaces at which a line must not break."""

import re
import unicodedata
from collections.abc import Sequence

_FIGURE = re.compile("[0-9§]")
# The spaces in "5 000 Ft", "100 Mbit/s" and "132. § (5)"
_UNBREAKABLE = re.compile(
    r"(?<=\d) (?=\d{3}(?!\d)|Ft\b|%|[MGk]bit/s|[MG]B\b|ms\b)|(?<=\d\.) (?=§)|(?<=§) (?=\()"
)


def fold(text: str) -> str:
    """Return `text` in lower case and without accents, for matching names as people type them."""
    decomposed = unicodedata.normalize("NFKD", text.casefold())
    return "".join(letter for letter in decomposed if not unicodedata.combining(letter))


_CODE_PAGE = "cp1250"
_PLAIN_LETTERS = bytes(
    ord(folded) if len(folded) == 1 and folded.isascii() else byte
    for byte in range(256)
    for folded in [fold(bytes([byte]).decode(_CODE_PAGE, "replace"))]
)
"""A translation table from each cp1250 byte to its lower-case letter without an accent."""


def fold_in_place(text: str) -> str:
    """Return `text` in lower case and without accents, keeping its length.

    Unlike with `fold`, a position found in the result is valid in the original.
    """
    # õ and û stand for ő and ű in files that passed through Latin-1.
    text = text.replace("õ", "ő").replace("û", "ű").replace("Õ", "Ő").replace("Û", "Ű")
    return (
        text.encode(_CODE_PAGE, "replace").translate(_PLAIN_LETTERS).decode(_CODE_PAGE, "replace")
    )


def slug(text: str, length: int = 48) -> str:
    """Return an id made of whole words of `text`: "A hiba bejelentése" is "hiba-bejelentese"."""
    words = re.findall("[a-z0-9]+", fold(text))
    joined = "-".join([word for word in words if word not in ("a", "az")] or words)
    return joined if len(joined) <= length else joined[: length + 1].rsplit("-", 1)[0][:length]


def join_words(words: Sequence[str], conjunction: str = "és") -> str:
    """Join words into a list in prose: "internet, telefon és televízió"."""
    if len(words) < 2:
        return "".join(words)
    return f"{', '.join(words[:-1])} {conjunction} {words[-1]}"


def bind_spaces(text: str) -> str:
    """Put no-break spaces inside amounts and around section signs: "5 000 Ft", "132. § (5)".

    Renderers call it, since the document tree holds plain spaces only.
    """
    return _UNBREAKABLE.sub("\u00a0", text) if _FIGURE.search(text) else text
