"""Writing glyphs back as Markdown. Glyphs that came from the source keep their exact characters."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from builder.files.text import clean
from builder.findings import NOWHERE
from builder.hungarian.articles import article
from builder.importers.writing.inline import escape
from builder.model import Text
from builder.roundtrip.sources.glyphs import Glyph, SpanMarkup
from builder.syntax.items import styled_spans
from builder.syntax.notes import NOTE_LINE, without_notes
from builder.syntax.spans import SpanReader

_SAFE_START = re.compile(r"(?![a-z]{1,3}\))(?:[^\W\d_]|[„{]|\[@|\*+\w)")
"""Matches text that can start a source line without being read as the start of a new block."""
_UNBROKEN = re.compile(r"<!--.*?(?:-->|$)|\{\{.*?\}\}|\{[#-].*?\}|\[@.*?\]|\]\(.*?\)|\\.|( )")
_ARTICLES = ("a", "az", "A", "Az")


def fitted_to_neighbours(glyphs: Sequence[Glyph], before: Sequence[Glyph]) -> list[Glyph]:
    """The edited glyphs with their spaces, line ends and articles adapted to their new neighbours.

    `before` holds the glyphs before the edit.
    """
    result = list(glyphs)
    neighbours = {
        id(own): (id(left), id(right))
        for left, own, right in zip(before, before[1:], before[2:], strict=False)
    }
    for index in range(1, len(glyphs) - 1):
        left, own, right = glyphs[index - 1 : index + 2]
        if own.text.isspace() and neighbours.get(id(own)) != (id(left), id(right)):
            # A wrapped line that starts with "(3)" or "-" would start a new block.
            following = _sources(glyphs[index + 1 : index + 6], False)
            source = own.source
            if own.text == " " and source and source.isspace() and not _SAFE_START.match(following):
                source = " "
            shared = tuple(wrap for wrap in left.wraps if wrap in right.wraps)
            result[index] = replace(own, source=source, wraps=shared)
    return list(_with_articles(result))


def _with_articles(glyphs: list[Glyph]) -> Iterator[Glyph]:
    """Yield the glyphs with articles as `a(z)` before a live value, and as letters elsewhere.

    Only articles typed in Word and existing `a(z)` are changed.
    """
    index = 0
    while index < len(glyphs):
        glyph, end = glyphs[index], index + 1
        starts = not index or not glyphs[index - 1].text[-1:].isalnum()
        if glyph.source is None and starts and glyph.text in _ARTICLES:
            if end < len(glyphs) and glyphs[end].text == "z":  # "az"
                end += 1
        elif glyph.role != "article":
            yield glyph
            index = end
            continue
        word = "".join(g.text for g in glyphs[index:end])
        following = [g for g in glyphs[end : end + 3] if g.text not in ("„", "(", '"')][:2]
        fits = (
            [g.text == " " or g.is_live for g in following] == [True, True]
            and following[0].wraps == glyph.wraps
            and following[0].text == " "
            and article(following[1].text) == word.lower()
        )
        if fits:
            yield replace(glyph, text=word, source=glyph.source or f"{word[0]}(z)", role="article")
        else:
            yield from (Glyph(letter, None, glyph.wraps) for letter in word)
        index = end


def source_of(glyphs: Sequence[Glyph], *, in_cell: bool = False) -> str:
    """The Markdown for the glyphs, with their styles and links, and text from Word escaped."""
    return _with_span_markup(glyphs, frozenset(), in_cell)


def _with_span_markup(glyphs: Sequence[Glyph], outer: frozenset[SpanMarkup], in_cell: bool) -> str:
    def reach(start: int, wrap: SpanMarkup) -> int:
        ends = (at for at in range(start, len(glyphs)) if wrap not in glyphs[at].wraps)
        return next(ends, len(glyphs))

    parts: list[str] = []
    index = 0
    while index < len(glyphs):
        reaches = {wrap: reach(index, wrap) for wrap in glyphs[index].wraps if wrap not in outer}
        if reaches:
            wrap = max(reaches, key=reaches.__getitem__)
            end = reaches[wrap]
            parts += (wrap.opening, _with_span_markup(glyphs[index:end], outer | {wrap}, in_cell))
            parts.append(wrap.closing)
        else:
            plain = (at for at in range(index, len(glyphs)) if not outer >= {*glyphs[at].wraps})
            end = next(plain, len(glyphs))
            parts.append(_sources(glyphs[index:end], in_cell))
        index = end
    return "".join(parts)


def _sources(glyphs: Sequence[Glyph], in_cell: bool) -> str:
    return "".join(
        escape("".join(glyph.text for glyph in group), in_cell=in_cell)
        if typed
        else "".join(glyph.source or "" for glyph in group)
        for typed, group in groupby(glyphs, lambda glyph: glyph.source is None)
    )


def prints_as(source: str, glyphs: Sequence[Glyph]) -> bool:
    """Whether the Markdown `source` parses to the same characters and styles as `glyphs` have."""
    cleaned = without_notes(clean(source), "", []).replace(NOTE_LINE, "")
    found = [
        (character, styles)
        for span, styles in styled_spans(SpanReader([]).read(cleaned, NOWHERE))
        if isinstance(span, Text)
        for character in span.text.replace("\u2011", "-")
    ]
    wanted = [
        (character, frozenset(glyph.run_format.styles))
        for glyph in glyphs
        if glyph.role in ("", "article", "address")
        for character in (f"{glyph.text[0]}(z)" if glyph.role == "article" else glyph.text)
    ]
    return [e for e in found if e[0] not in " \n."] == [e for e in wanted if e[0] not in " \n."]


def wrap_lines(source: str, old: str, width: int, newline: str, column: int = 0) -> str:
    """Wrap the lines of `source` that are longer than `width` and are not also lines of `old`.

    The first line starts at `column`. A `width` of 0 means no wrapping.
    """
    known, lines = set(old.splitlines()), []
    for line in source.splitlines(keepends=True):
        while width and column + len(line.rstrip()) > width and line.rstrip("\r\n") not in known:
            breaks = [
                match.start()
                for match in _UNBROKEN.finditer(line)
                if match[1]
                and line[: match.start()].strip()
                and _SAFE_START.match(line, match.end())
            ]
            if not breaks:
                break
            at = max((at for at in breaks if column + at <= width), default=breaks[0])
            lines.append(line[:at] + newline)
            line, column = line[at + 1 :], 0
        lines.append(line)
        column = 0
    return "".join(lines)
