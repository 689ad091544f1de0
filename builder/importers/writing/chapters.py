"""Writing the outline as Markdown, in one file for each chapter and annex."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import assert_never

from builder.hungarian.spelling import slug
from builder.importers.manuscript import ImportedTable
from builder.importers.recovery.outline import Outline, OutlineEntry
from builder.importers.runs import text_of, without
from builder.importers.writing.inline import InlineWriter, escape_start
from builder.importers.writing.numbers import NumberTracker
from builder.library.wording import Phrases
from builder.syntax.attributes import write_attributes
from builder.text.cells import is_figure

# A start that makes the marker before it read as a citation: "(2) bekezdés", "a) pont", "a) és b)".
_READS_AS_CITATION = re.compile("bek|(?:al)?pont|és |vagy ")


@dataclass
class Chapter:
    """The Markdown file of one chapter or annex, built up line by line."""

    folder: str
    name: str
    inline: InlineWriter
    lines: list[str] = field(default_factory=list)
    places: list[int] = field(default_factory=list)
    """For each Markdown line, the line, page or paragraph of the original that it came from."""

    def add(self, line: str, place: int, *, close: bool = False) -> None:
        """Append a line that came from `place`, after a blank line unless `close` is set."""
        spacing = [""] if self.lines and not close else []
        self.lines += [*spacing, line]
        self.places += [place] * (len(spacing) + 1)


def write_chapters(outline: Outline, clauses: Phrases, phrases: Phrases) -> dict[str, Chapter]:
    """Turn the outline into Markdown files in memory, by their path in the provider's folder."""
    tracker = NumberTracker(clauses)
    chapters: list[Chapter] = []
    for entries in _files(outline):
        first = entries[0]
        titled = isinstance(first, OutlineEntry) and first.is_heading
        is_annex = isinstance(first, OutlineEntry) and first.kind == "annex"
        name = first.id if isinstance(first, OutlineEntry) and titled else phrases("opening_file")
        inline = InlineWriter(phrases("picture"))
        chapters.append(Chapter("annexes" if is_annex else "clauses", slug(name, 40), inline))
        _fill(chapters[-1], entries, tracker)
    paths = {}
    for folder in ("clauses", "annexes"):
        own = [chapter for chapter in chapters if chapter.folder == folder]
        start = 0 if own and not own[0].lines[0].startswith("#") else 1
        width = max(3, len(str(len(own) * 10)))
        for position, chapter in enumerate(own, start):
            paths[f"{folder}/{position * 10:0{width}}-{chapter.name}.md"] = chapter
    return paths


def _files(outline: Outline) -> Iterator[Outline]:
    start = 0
    for index, entry in enumerate(outline):
        if index and isinstance(entry, OutlineEntry) and entry.is_heading and entry.depth == 1:
            yield outline[start:index]
            start = index
    yield outline[start:]


def _fill(chapter: Chapter, entries: Outline, tracker: NumberTracker) -> None:
    outside: NumberTracker | None = None
    bullet = 0
    for entry in entries:
        boxed = isinstance(entry, OutlineEntry) and entry.boxed
        if boxed and not outside:
            tracker.text()
            outside, tracker = tracker, NumberTracker(tracker.phrases)
            chapter.add("::: box", entry.place)
        elif outside and not boxed:
            tracker = outside
            outside = None
            chapter.add(":::", entry.place)
        if isinstance(entry, ImportedTable):
            tracker.text()
            _table(chapter, entry)
        elif not isinstance(entry, OutlineEntry):
            assert_never(entry)
        elif entry.kind == "text" and entry.depth:
            depth = min(entry.depth, bullet + 1)
            tracker.text(depth)
            source = chapter.inline.write(entry.runs)
            chapter.add(f"{'  ' * (depth - 1)}- {source}", entry.place, close=bool(bullet))
            bullet = depth
            continue
        else:
            chapter.add(_line(entry, chapter.inline.write(entry.runs), tracker), entry.place)
        bullet = 0
    if outside:
        chapter.add(":::", entries[-1].place)
    for number, note in enumerate(chapter.inline.notes, 1):
        chapter.add(f"[^{number}]: {note}", entries[-1].place)


def _line(entry: OutlineEntry, source: str, tracker: NumberTracker) -> str:
    if entry.is_heading:
        braces = write_attributes({"id": entry.id, **tracker.heading(entry)})
        return " ".join(filter(None, ("#" * entry.depth, source, braces)))
    if entry.marker is None:
        tracker.text()
        return escape_start(source)
    typed, attributes = tracker.marked(entry.marker, entry.depth)
    if entry.id:
        attributes = {"id": entry.id, **attributes}
    if not attributes and _READS_AS_CITATION.match(source):
        attributes = {"format": tracker.numberer.formats[entry.kind]}
    braces = write_attributes(attributes)
    return f"{typed} {braces} {source}" if braces else f"{typed} {source}"


def _table(chapter: Chapter, grid: ImportedTable) -> None:
    body = grid.rows[bool(grid.headed) :]
    columns = range(len(grid.rows[0].cells))
    rows = list(grid.rows)
    if grid.headed:
        rows[0] = replace(rows[0], cells=tuple(without(cell, "strong") for cell in rows[0].cells))
    rulers = []
    for column in columns:
        values = [text_of(row.cells[column]) for row in body[:50] if row.cells[column]]
        amounts = sum(is_figure(value) for value in values)
        rulers.append("--:" if column and amounts * 3 > len(values) * 2 else "---")
    lines = [
        (" | ".join(chapter.inline.write(cell, in_cell=True) for cell in row.cells), row.place)
        for row in rows
    ]
    header, place = lines.pop(0) if grid.headed else (" | ".join("" for _ in columns), grid.place)
    chapter.add(f"| {header} |", place)
    chapter.add(f"|{'|'.join(rulers)}|", place, close=True)
    for line, place in lines:
        chapter.add(f"| {line} |", place, close=True)
