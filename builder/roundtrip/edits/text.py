"""Writing the running text of new and reworded paragraphs, with their footnotes."""

import re
from dataclasses import dataclass, field, replace
from itertools import count

from builder.importers.writing.inline import escape_start
from builder.render.docx.units import comparison_key
from builder.render.runs import TextRuns
from builder.roundtrip.edits.inline_diff import reword
from builder.roundtrip.edits.values import LiveValues
from builder.roundtrip.report import CannotCarryOver
from builder.roundtrip.sources.glyphs import Glyph, runs_of, word_glyphs
from builder.roundtrip.sources.markup import fitted_to_neighbours, prints_as, source_of, wrap_lines
from builder.roundtrip.sources.printed import PrintedTerms, SourcePassage
from builder.roundtrip.sources.splices import Splice, removal
from builder.syntax.source_text import SourceBlock, SourceText, notes_in

LAST = 10**9
"""The `order` of a splice that adds a footnote's text, so that it comes last at the file's end."""


@dataclass
class SpliceWriter:
    """Writes the Markdown of one edit, collecting its splices and what cannot be carried over."""

    printed: PrintedTerms
    values: LiveValues
    taken: set[str]
    """The footnote names and clause ids that this update has already given out."""
    splices: list[Splice] = field(default_factory=list)
    left: list[CannotCarryOver] = field(default_factory=list)

    def rewrite(
        self, typed: SourcePassage, runs: TextRuns, *, plain_start: bool = False
    ) -> TextRuns:
        """Add the splice that rewords the source text `typed` to `runs`; return what will print.

        `plain_start` is for a text that loses its marker, whose start must then be escaped.
        """
        source, kind = typed.source, typed.block.kind
        if comparison_key(runs) == comparison_key(runs_of(typed.glyphs)):
            return runs_of(typed.glyphs)
        result = reword(typed.glyphs, word_glyphs(runs), self.values)
        self.left += result.left
        glyphs = self._with_notes(result.glyphs, typed.glyphs, source)
        text, glyphs = self._source(glyphs, typed.glyphs, kind == "table")
        old = source.text[typed.start : typed.end]
        if (kind == "paragraph" or plain_start) and text[:6] != old[:6]:
            text = escape_start(text)
        if kind not in ("table", "heading"):
            column = typed.start - source.starts[typed.block.first]
            text = wrap_lines(text, old, source.width, source.newline, column)
        # An editorial note (<!-- … -->) is kept even when the words around it are replaced.
        text += "".join(f" {note}" for note in notes_in(old) if note not in text)
        if not old and text:
            text = f"{text} " if kind == "table" else f" {text}"
        self.splices.append(Splice(source.name, typed.start, typed.end, text))
        return runs_of(glyphs)

    def write(
        self, runs: TextRuns, source: SourceText, *, in_cell: bool = False
    ) -> tuple[str, TextRuns]:
        """Return the Markdown for new text, and the runs that it will print."""
        glyphs = self.values(word_glyphs(runs), [], [])
        if any(glyph.role == "picture" for glyph in glyphs):
            raise CannotCarryOver("picture")
        text, glyphs = self._source(self._with_notes(glyphs, [], source), [], in_cell)
        return text, runs_of(glyphs)

    def _source(
        self, glyphs: list[Glyph], old: list[Glyph], in_cell: bool
    ) -> tuple[str, list[Glyph]]:
        """The Markdown for `glyphs`, and the glyphs that it will print.

        Styles that Markdown cannot express, such as half a word in italics, are dropped from the
        new text and reported.
        """
        for unmarked in ((), ("emphasis",), ("emphasis", "strong", "superscript", "subscript")):
            own = {id(glyph) for glyph in old}
            attempt = [
                glyph
                if id(glyph) in own or not unmarked
                else replace(glyph, wraps=tuple(w for w in glyph.wraps if w.style not in unmarked))
                for glyph in glyphs
            ]
            attempt = fitted_to_neighbours(attempt, old)
            if prints_as(text := source_of(attempt, in_cell=in_cell), attempt):
                if unmarked:
                    self.left.append(CannotCarryOver("formatting"))
                return text, attempt
        raise CannotCarryOver("unplaced")

    def _with_notes(self, glyphs: list[Glyph], old: list[Glyph], source: SourceText) -> list[Glyph]:
        """Add splices for new, reworded and deleted footnotes; return the resulting glyphs."""
        before = {glyph.target: glyph for glyph in old if glyph.role == "note"}
        result = []
        for glyph in glyphs:
            if glyph.role == "note" and glyph.source is None:
                glyph = self._new_note(glyph, source)
            elif glyph.role == "note" and (was := before[glyph.target]) is not glyph:
                block = source.footnote(glyph.target)
                typed = self.printed.block_passage(source, block, was.content, was.note)
                glyph = replace(glyph, note=self.rewrite(typed, glyph.note))
            result.append(glyph)
        gone = set(before) - {glyph.target for glyph in glyphs if glyph.role == "note"}
        for block in unused_footnotes(source, "".join(f"[^{name}]" for name in sorted(gone))):
            self.splices.append(removal(source, block.first, block.after))
        return result

    def _new_note(self, glyph: Glyph, source: SourceText) -> Glyph:
        marks = (f"[^{number}]" for number in count(1))
        mark = next(m for m in marks if m not in source.text and source.name + m not in self.taken)
        self.taken.add(source.name + mark)
        text, runs = self.write(glyph.note, source)
        lines = wrap_lines(f"{mark}: {text}", "", source.width, source.newline)
        end, newline = len(source.text), source.newline
        self.splices.append(Splice(source.name, end, end, newline + lines + newline, LAST))
        return replace(glyph, source=mark, note=runs)


def unused_footnotes(source: SourceText, removed: str) -> list[SourceBlock]:
    """The footnote definitions left without a mark once the text `removed` leaves the file."""
    everything = "\n".join(source.lines)
    return [
        block
        for block in source.blocks
        if block.kind == "footnote"
        and (mark := rf"(?<!\\)\[\^{re.escape(block.meta['name'])}\]")
        and 0 < len(re.findall(mark, removed)) >= len(re.findall(mark, everything)) - 1
    ]
