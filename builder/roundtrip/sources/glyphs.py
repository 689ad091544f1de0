"""Running text as glyphs: each printed character, or value, with the source that prints it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from builder.importers.writing.inline import escape_address
from builder.model import (
    Article,
    Footnote,
    Inlines,
    Link,
    Parameter,
    Reference,
    transform_inlines,
    walk_inlines,
)
from builder.render.docx.units import OBJECT, ComparedFormat, characters, compared_format
from builder.render.runs import RunFormat, TextRun, TextRuns
from builder.syntax.markdown import MARKDOWN
from builder.syntax.source_text import SourceCharacter

Role = Literal["", "parameter", "reference", "article", "address", "note", "picture"]

_CHARACTER = re.compile(r"\\[!-/:-@\[-`{-~•]|\s+|.", re.S)
# An article that adapts to the parameter or reference after it: "a(z) {{", "A(z) **[@".
_OPEN_ARTICLE = re.compile(r"\b[Aa]\(z\)(?=\s+[„(\"]?(?:[*_]+|\[|<su[pb]>)*(?:\{\{|\[@))")
_MARKS = {
    "strong": ("**", "**"),
    "emphasis": ("*", "*"),
    "superscript": ("<sup>", "</sup>"),
    "subscript": ("<sub>", "</sub>"),
}


class SpanMarkup(NamedTuple):
    """The Markdown on either side of styled or linked words, such as "**" and "**" for bold."""

    opening: str
    closing: str
    style: str = ""
    url: str = ""


@dataclass(frozen=True, slots=True)
class Glyph:
    """One printed character, or a whole value, footnote or picture, with its Markdown source."""

    text: str
    source: str | None = None
    """The Markdown that prints the glyph; None if the glyph was typed in Word."""
    wraps: tuple[SpanMarkup, ...] = ()
    role: Role = ""
    target: str = ""
    """The clause id or bookmark that a reference points to, or the name of a footnote."""
    note: TextRuns = ()
    content: Inlines = ()
    """The resolved content of the footnote, if the glyph is a footnote that the sources have."""

    @property
    def run_format(self) -> RunFormat:
        styles = tuple(sorted({wrap.style for wrap in self.wraps if wrap.style}))
        url = next((wrap.url for wrap in self.wraps if wrap.url), "")
        return RunFormat(
            styles, "", url, self.target if self.role == "reference" and not url else ""
        )

    @property
    def look(self) -> ComparedFormat:
        """The glyph's styles and link address, in the form in which formatting is compared."""
        return compared_format(self.run_format)

    @property
    def is_live(self) -> bool:
        """Whether the glyph's text is computed: it is a parameter or a reference."""
        return self.role in ("parameter", "reference")


def word_glyphs(runs: TextRuns) -> list[Glyph]:
    """The glyphs of a text from Word, with single spaces and none at either end."""
    glyphs: list[Glyph] = []
    for run in runs:
        wraps = [
            SpanMarkup(*_MARKS[style], style) for style in _MARKS if style in run.run_format.styles
        ]
        if url := run.run_format.url:
            wraps.append(SpanMarkup("[", f"]({escape_address(url)})", url=url))
        if run.note or run.picture:
            glyphs.append(Glyph(OBJECT, role="note" if run.note else "picture", note=run.note))
            continue
        for character in characters(run):
            space = Glyph(character if character == "\n" else " ", target=run.run_format.target)
            own = Glyph(character, None, tuple(wraps), target=run.run_format.target)
            glyphs.append(space if character.isspace() else own)
    return single_spaced(glyphs)


def single_spaced(glyphs: Sequence[Glyph]) -> list[Glyph]:
    kept: list[Glyph] = []
    for glyph in glyphs:
        if not glyph.text.isspace() or (kept and not kept[-1].text.isspace()):
            kept.append(glyph)
        elif kept:
            source = (kept[-1].source or "") + (glyph.source or "")
            breaks = glyph if glyph.text == "\n" else kept[-1]
            kept[-1] = breaks if breaks.source is None else replace(breaks, source=source)
    return kept[:-1] if kept and kept[-1].text.isspace() else kept


def runs_of(glyphs: Sequence[Glyph]) -> TextRuns:
    return tuple(TextRun(glyph.text, glyph.run_format, glyph.note) for glyph in glyphs)


def source_glyphs(
    content: str, chars: Sequence[SourceCharacter], stored: str, printed: Inlines, runs: TextRuns
) -> list[Glyph]:
    """Split the Markdown `content` into glyphs, each with the stored characters that print it.

    `chars` locates its non-space characters in the file's text `stored`. `printed` and `runs` are
    what it resolved to, and supply the text of values and footnotes.
    """
    return _GlyphLexer(content, chars, stored, printed, runs).read()


class _GlyphLexer:
    def __init__(
        self,
        content: str,
        chars: Sequence[SourceCharacter],
        stored: str,
        printed: Inlines,
        runs: TextRuns,
    ) -> None:
        self.content, self.chars, self.stored = content, chars, stored
        line = transform_inlines(printed, lambda node: () if isinstance(node, Footnote) else node)
        nodes = list(walk_inlines(line))
        self.values = (n for n in nodes if isinstance(n, Parameter | Reference))
        self.articles = (n.text for n in nodes if isinstance(n, Article))
        self.links = (n.url for n in nodes if isinstance(n, Link))
        footnotes = (n.content for n in walk_inlines(printed) if isinstance(n, Footnote))
        self.notes = zip(footnotes, (run.note for run in runs if run.note), strict=False)
        self.position = self.chars_read = 0
        self.cursor = chars[0].start if chars else 0
        self.glyphs: list[Glyph] = []
        self.wraps: tuple[SpanMarkup, ...] = ()

    def take(self, end: int) -> str:
        """Advance to offset `end` of the content, and return the file's text for the part passed.

        Editorial notes that stand among spaces are returned with those spaces.
        """
        piece, start = self.content[self.position : end], self.cursor
        self.position, self.chars_read = end, self.chars_read + len("".join(piece.split()))
        if piece[-1:].isspace() and self.chars_read < len(self.chars):
            self.cursor = self.chars[self.chars_read].start
        elif self.chars_read:
            self.cursor = max(self.chars[self.chars_read - 1].end, start)
        return self.stored[start : self.cursor]

    def read(self) -> list[Glyph]:
        open_spans: list[tuple[int, int]] = []
        for token in MARKDOWN.inline.parse(self.content, MARKDOWN, {}, []):
            meta = token.meta
            if token.type == "close":
                inner_end, end = open_spans.pop()
                self._text(inner_end)
                self.take(end)
                self.wraps = self.wraps[:-1]
            elif token.type != "text":
                self._text(meta["offset"])
                if token.nesting == 1:
                    opening = self.take(meta["inner"][0])
                    url = next(self.links, "") if token.type == "link" else ""
                    closing = self.content[meta["inner"][1] : meta["end"]]
                    self.wraps += (SpanMarkup(opening, closing, meta.get("style", ""), url),)
                    open_spans.append((meta["inner"][1], meta["end"]))
                else:
                    self.glyphs.append(self._object(token.type, meta["end"], meta))
        self._text(len(self.content))
        return single_spaced(self.glyphs)

    def _object(self, kind: str, end: int, meta: dict[str, str]) -> Glyph:
        if kind == "break":
            return Glyph("\n", self.take(end), self.wraps)
        if kind == "image":
            return Glyph(OBJECT, self.take(end), self.wraps, "picture")
        if kind == "note":
            content, runs = next(self.notes, ((), ()))
            return Glyph(OBJECT, self.take(end), self.wraps, "note", meta["name"], runs, content)
        if kind == "address":
            wraps = (*self.wraps, SpanMarkup("", "", url=next(self.links, "")))
            return Glyph(meta["text"], self.take(end), wraps, "address")
        node = next(self.values, Reference("", ""))
        text = " ".join(characters(TextRun(node.text)).split())
        # A stop typed after a value such as "Minta Kft." is not printed, so it joins the value.
        if text.endswith(".") and re.match(r"\.(?!\.)", self.content[end:]):
            end += 1
        if isinstance(node, Reference):
            return Glyph(text, self.take(end), self.wraps, "reference", node.target)
        return Glyph(text, self.take(end), self.wraps, "parameter")

    def _text(self, end: int) -> None:
        while match := _CHARACTER.match(self.content, self.position, end):
            if article := _OPEN_ARTICLE.match(self.content, self.position):
                source = self.take(article.end())
                self.glyphs.append(Glyph(next(self.articles, ""), source, self.wraps, "article"))
            else:
                text = " " if match[0].isspace() else characters(TextRun(match[0][-1]))
                self.glyphs.append(Glyph(text, self.take(match.end()), self.wraps))
