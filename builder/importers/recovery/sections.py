"""Telling the printed numbers that start sections from those that only count the items of a list.

"3." may be a chapter or the third item of a list in chapter 2. Heading levels in real files
disagree with the numbers, so the numbers around it decide first, and its looks second.
"""

import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from builder.importers.manuscript import ImportedPassage, Piece
from builder.importers.recovery.markers import Marker, follows, marker_of
from builder.importers.recovery.titles import is_plain_title, reads_as_title, stands_out
from builder.importers.runs import words_of

SENTENCE, TITLE, DISPLAYED = range(3)
"""How much a numbered line looks like a heading: not at all, by its wording, or by its type."""


@dataclass(frozen=True, slots=True)
class _NumberedLine:
    """A passage that starts with a number, with how much it looks like a heading (`rank`)."""

    index: int
    marker: Marker
    rank: int
    styled: bool


def find_sections(pieces: Sequence[Piece], *, in_annex: bool) -> dict[int, Marker]:
    """The marker of each piece that starts a section, by index, in the main text or one annex."""
    found = [line for i, piece in enumerate(pieces) if (line := _numbered(i, piece))]
    found = _without_lists(found)
    divisions = _lettered_or_roman_chapters(found)
    sections = {line.index: line.marker for line in divisions}
    bounds = [line.index for line in divisions]
    stretches: dict[int, list[_NumberedLine]] = defaultdict(list)
    for line in found:
        if line.marker.kind == "decimal":
            stretches[bisect_right(bounds, line.index)].append(line)
    last: tuple[int, ...] = ()
    for stretch, lines in stretches.items():
        # Under "II." the count may start again or run on.
        start = last if stretch and follows(last, lines[0].marker.parts) else ()
        for line in _decimal_sections(lines, start, headless=not in_annex):
            sections[line.index], last = line.marker, line.marker.parts
    return {} if not in_annex and _is_one_list(pieces, found, sections) else sections


def _without_lists(found: list[_NumberedLine]) -> list[_NumberedLine]:
    """The lines without those numbered plainly "1.", if the sections are "§ 1" or "1. cikk".

    In such a text, the plain numbers count the paragraphs of a section.
    """
    named = [line for line in found if line.marker.named and line.rank > SENTENCE]
    articles = [line for line in named if re.search("§|(?i:cikk)", line.marker.printed)]
    if len(articles) < 2 or articles[0].marker.parts != (1,):
        return found

    def is_plain(line: _NumberedLine) -> bool:
        return (
            line.marker.kind == "decimal" and len(line.marker.parts) == 1 and not line.marker.named
        )

    # Where chapters came first, the articles are quoted from a statute.
    if any(
        is_plain(one) and one.rank > SENTENCE and one.index < articles[0].index for one in found
    ):
        return found
    return [line for line in found if not is_plain(line)]


def _is_one_list(
    pieces: Sequence[Piece], found: list[_NumberedLine], sections: dict[int, Marker]
) -> bool:
    """Whether the supposed `sections` are really one list, in a text with unnumbered titles."""
    lines = [line for line in found if line.index in sections]
    if not lines or any(
        line.rank == DISPLAYED or line.marker.named or len(line.marker.parts) > 1 for line in lines
    ):
        return False
    titles = [
        index
        for index, piece in enumerate(pieces)
        if isinstance(piece, ImportedPassage)
        and (piece.level or is_plain_title(piece))
        and not marker_of(piece.text)
    ]
    first, last = lines[0].index, lines[-1].index
    if len(titles) < 2 or titles[0] > first or any(first < index < last for index in titles):
        return False
    if all(line.rank == SENTENCE for line in lines):
        return titles[-1] > last or last - first < len(pieces) / 2
    return last - first < len(lines)


def _numbered(index: int, piece: Piece) -> _NumberedLine | None:
    if (
        not isinstance(piece, ImportedPassage)
        or piece.boxed
        or not (marker := marker_of(piece.text))
    ):
        return None
    words = words_of(piece.runs)[len(marker.printed) :].strip()
    # "V. **Title:** more words" opens a chapter, though "2. **Term:** meaning" does not.
    if stands_out(piece) or (marker.kind == "roman" and "strong" in piece.runs[0].styles):
        rank = DISPLAYED
    else:
        is_title = reads_as_title(words) or (piece.listed and not words.endswith("."))
        rank = TITLE if is_title and not piece.bullet else SENTENCE
    if marker.bare and not piece.level:
        is_section = len(marker.parts) > 1 or (rank == DISPLAYED and words[:1].isupper())
        if not is_section:
            return None
    return _NumberedLine(index, marker, rank, bool(piece.level))


def _lettered_or_roman_chapters(found: list[_NumberedLine]) -> list[_NumberedLine]:
    """The lines that start chapters counted I., II. or A., B., above the decimal sections."""
    decimals = [line for line in found if line.marker.kind == "decimal" and line.rank > SENTENCE]
    for kind, least in (("capital", DISPLAYED), ("roman", TITLE)):
        chain: list[_NumberedLine] = []
        for line in found:
            marker = line.marker
            if kind == "capital" and marker.kind == "roman" and len(marker.printed) == 2:
                marker = Marker("capital", marker.printed, (ord(marker.printed[0]) - ord("A") + 1,))
            last = chain[-1].marker.parts if chain else ()
            if marker.printed[0] == "(":
                continue
            if marker.kind == kind and line.rank >= least and follows(last, marker.parts, 1):
                chain.append(_NumberedLine(line.index, marker, line.rank, line.styled))
        if len(chain) > 1 and not (decimals and decimals[0].index < chain[0].index):
            return chain
    return []


def _decimal_sections(
    lines: list[_NumberedLine], current: tuple[int, ...], *, headless: bool
) -> list[_NumberedLine]:
    """Those lines with decimal numbers that start sections, counting on from the number `current`.

    With `headless`, even the first chapter may start with a sentence instead of a title.
    """
    deep_after: list[_NumberedLine | None] = []
    rival_after: list[int] = []
    deep, best = None, dict[tuple[int, ...], int]()
    for line in reversed(lines):
        deep_after.append(deep)
        rival_after.append(best.get(line.marker.parts, -1))
        best[line.marker.parts] = max(line.rank, rival_after[-1])
        if len(line.marker.parts) > 1:
            deep = line
        elif line.rank == DISPLAYED and line.marker.parts == (1,):
            deep, best = None, {(1,): DISPLAYED}
    accepted: list[_NumberedLine] = []
    chapter: _NumberedLine | None = None
    item: _NumberedLine | None = None
    for position, line in enumerate(lines):
        parts, deep = line.marker.parts, deep_after[-1 - position]
        following = lines[position + 1] if position + 1 < len(lines) else None
        if len(parts) > 1:
            leads = deep is not None and follows(parts, deep.marker.parts)
            # Statistical and tariff codes, such as 61.20.20., look like section numbers too.
            is_near = line.rank > SENTENCE and parts[0] <= (current or (1,))[0] + 3
            is_section = line.styled or is_near or follows(current, parts, 4) or leads
        elif (
            following
            and following is deep
            and follows(parts, deep.marker.parts)
            and (deep.marker.parts[0] == parts[0] and parts[:1] != current[:1])
        ):
            is_section = True
        elif deep and deep.marker.parts[:1] < parts and follows(current, deep.marker.parts, 4):
            is_section = False
        elif not follows(current, parts, 2 if line.rank > SENTENCE else 0):
            is_section = line.styled and not (deep and follows(current, deep.marker.parts))
        else:
            is_section = _is_chapter(line, chapter, item, rival_after[-1 - position], headless)
        if is_section:
            accepted.append(line)
            current, item = parts, None
            chapter = line if len(parts) == 1 else chapter
        elif len(parts) == 1:
            item = line
    return accepted


def _is_chapter(
    line: _NumberedLine,
    chapter: _NumberedLine | None,
    item: _NumberedLine | None,
    rival: int,
    headless: bool,
) -> bool:
    """Whether a line whose number fits as the next chapter is one, and not a list item.

    `chapter` and `item` are the last chapter and list item before it. `rival` is the best rank
    among later lines with the same number.
    """
    if line.styled:
        return True
    if item and follows(item.marker.parts, line.marker.parts):
        return line.rank > item.rank and chapter is not None and line.rank >= chapter.rank
    if rival > line.rank:
        return False
    return line.rank > SENTENCE or chapter is not None or headless
