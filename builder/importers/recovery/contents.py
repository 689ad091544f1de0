"""Finding and dropping an imported file's table of contents, which a generated one replaces."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import assert_never

from builder.hungarian.spelling import fold
from builder.importers.manuscript import ImportedPassage, ImportedTable, Piece, Remark
from builder.importers.runs import words_of
from builder.messages import _

# "Tartalom", "Tartalomjegyzék:", "Table of contents"
_TITLE = re.compile(r"(?:tartalom|tartalom ?jegyz.k|(?:table of )?contents):?", re.IGNORECASE)
# The page number that ends an entry: "Díjak 12", "Díjak…12. oldal".
_PAGE = re.compile(r"(?:^|[\s.…_])(\d{1,3})\.?(?: oldal)?$")
# A row of dots or underscores before a page number: "Díjak ...... 12".
_LEADER = re.compile(r"(?:\.{4}|(?:\. ){3}\.?|……|_{4})\s*\d{1,3}$")
_NOT_LETTERS = re.compile(r"[\W\d_]+")
_MOST_ENTRY_LINES = 10
"""The most lines that one wrapped entry of a table of contents can take."""


def drop_contents(pieces: Sequence[Piece], remarks: list[Remark]) -> tuple[list[Piece], int]:
    """Drop each table of contents, and mark the passages that it names as `listed`.

    Returns the remaining pieces, and the place where the first table of contents stood (0 if none).
    """
    texts = [_text(piece) for piece in pieces]
    starts = [index for index in range(len(texts)) if _may_start(pieces[index], texts, index)]
    dropped = {
        i for i, piece in enumerate(pieces) if isinstance(piece, ImportedPassage) and piece.contents
    }
    if dropped:
        start = min(dropped)
        dropped |= {start - 1} if start and _TITLE.fullmatch(texts[start - 1]) else set()
        remarks.append(_remark([pieces[index] for index in sorted(dropped)]))
    elif not starts:
        return list(pieces), 0
    keys = [_key(text) for text in texts]
    # An annex's number and its title stand on two lines, and on one in the contents list.
    joined = {
        _key(f"{text} {texts[index + 1]}"): index
        for index, text in enumerate(texts[:-1])
        if keys[index].endswith("melleklet")  # "melléklet", without accents
    }
    last_seen = {key: index for index, key in enumerate(keys) if key}
    last_seen |= {key: index for key, index in joined.items() if index > last_seen.get(key, 0)}
    resume = 0
    for start in starts:
        if start < resume or start in dropped:
            continue
        first = start + bool(_TITLE.fullmatch(texts[start]))
        end = _paged_end(texts, keys, first) or _unpaged_end(texts, keys, last_seen, first)
        entries = range(first, end)
        echoed = sum(last_seen.get(keys[index], 0) >= end for index in entries)
        tabled = (
            first > start and first < len(pieces) and _is_contents_table(pieces[first], last_seen)
        )
        if tabled:
            end = first + 1
        elif echoed < max(2, len(entries) / 5):
            resume = end
            continue
        dropped.update(range(start, end))
        resume = end
        remarks.append(_remark(pieces[start:end]))
    named = {keys[index] for index in dropped} - {""}
    kept = [
        replace(piece, listed=True)
        if keys[i] in named and isinstance(piece, ImportedPassage)
        else piece
        for i, piece in enumerate(pieces)
        if i not in dropped
    ]
    return kept, pieces[min(dropped)].place if dropped else 0


def _remark(contents: Sequence[Piece]) -> Remark:
    message = _("The typed contents list. The documents get a generated one.")
    quoted = tuple(line for piece in contents for line in _lines(piece))
    return Remark("dropped", message, contents[0].place, quoted, routine=True)


def _text(piece: Piece) -> str:
    return piece.text.strip() if isinstance(piece, ImportedPassage) else ""


def _lines(piece: Piece) -> list[str]:
    if isinstance(piece, ImportedPassage):
        return [words_of(piece.runs)]
    if isinstance(piece, ImportedTable):
        return [" ".join(map(words_of, row.cells)) for row in piece.rows]
    assert_never(piece)


def _key(text: str) -> str:
    """The first letters of `text`, folded, by which a contents entry is matched to its heading."""
    letters = _NOT_LETTERS.sub("", text[:90])[:32].lower()
    return letters if letters.isascii() else fold(letters)


def _may_start(piece: Piece, texts: list[str], index: int) -> bool:
    """Whether a table of contents may start at this piece."""
    text = texts[index]
    if _TITLE.fullmatch(text) or _LEADER.search(text[-20:]):
        return True
    # Without a title or leaders, only near the front: "name, tab, number" is also a price list.
    return (
        index < 60 and not isinstance(piece, ImportedTable) and bool(re.search(r"\t\d{1,3}$", text))
    )


def _paged_end(texts: list[str], keys: list[str], first: int) -> int:
    """The index after a table of contents with page numbers that starts at `first`; 0 if none."""
    end, page, count, seen = first, 0, 0, set[str]()
    for index in range(first, len(texts)):
        number = _PAGE.search(texts[index][-16:])
        led = bool(_LEADER.search(texts[index][-20:]))
        if number and (led or page <= int(number[1]) <= page + 150):
            sure = led or texts[index][: -len(number[1])][-1:] == "\t"
            if sure or (index - end < 3 and not texts[index].endswith(".")):
                seen.update(keys[end : index + 1])
                end, page, count = index + 1, int(number[1]), count + 1
                continue
        body_began = keys[index] and keys[index] == keys[first] and keys[index] in seen
        if body_began or index - end >= _MOST_ENTRY_LINES:
            break
    return end if count >= 2 else 0


def _unpaged_end(texts: list[str], keys: list[str], last_seen: dict[str, int], first: int) -> int:
    """The index after a table of contents without page numbers that starts at `first`.

    Its entries recur later as headings, and it ends at the latest where its first entry recurs.
    """
    end = first
    for index in range(first, len(keys)):
        if (index > first and keys[index] == keys[first]) or index - end > 3:
            break
        if last_seen.get(keys[index], 0) > index or texts[index].endswith("....."):
            end = index + 1
    return end


def _is_contents_table(piece: Piece, last_seen: dict[str, int]) -> bool:
    """Whether `piece` is a table of contents set as a table: most of its rows recur as passages."""
    lines = _lines(piece) if isinstance(piece, ImportedTable) else []
    return sum(_key(line) in last_seen for line in lines) * 2 > len(lines)
