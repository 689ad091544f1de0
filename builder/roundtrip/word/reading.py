"""Reading an edited Word file into units, with the importer's reader."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import assert_never

from builder.files.packages import open_package
from builder.files.text import one_line
from builder.findings import Origin, refusal
from builder.importers import runs as imported
from builder.importers.readers.word.blocks import (
    WordBlock,
    WordParagraph,
    WordTable,
    running_text,
)
from builder.importers.readers.word.body import WordDocument
from builder.importers.readers.word.package import Element, WordPackage, attribute, child, tag
from builder.importers.readers.word.paragraphs import (
    ParagraphReader,
    note_key,
)
from builder.importers.readers.word.remarks import typed_text
from builder.importers.readers.word.styles import Formatting
from builder.messages import _
from builder.render.docx.stamp import BuildStamp, digest, read_stamp, typed_lines
from builder.render.docx.units import ComparedUnit, Kind, text_of
from builder.render.pictures import EmbeddedPicture
from builder.render.runs import RunFormat, TextRun, TextRuns

_TRACKED = ("ins", "del", "moveFrom", "moveTo", "rPrChange", "pPrChange", "cellIns", "cellDel")
_CONTENTS_STYLE = re.compile(r"(?:toc|contents) ?\d")
_FIELD_ANCHOR = re.compile(r'HYPERLINK.*\\l\s+"([^"]+)"')
_HEADED = re.compile("[2367abef].$", re.IGNORECASE)
"""Matches a hexadecimal `tblLook` value with bit 0x20 set: the table's first row is a header."""
_BODY_STYLES = ("heading", "annex", "numbered", "body text", "clause text", "list", "caption")
_SHELL_LOOKS = ("b", "i", "caps", "color", "vertAlign")
_CELL_STYLES = ("table text", "signature line")
_KINDS: dict[str, Kind] = {
    "annex heading": "annex",
    "numbered clause": "section",
    "numbered paragraph": "paragraph",
    "numbered point": "point",
    "caption": "caption",
}


@dataclass(frozen=True, slots=True)
class NonTextItem:
    """Something in the Word file that is reported but not carried over, such as a comment."""

    reason: str
    """The code that it is reported under: "comment", "struck", "object" or "picture"."""
    words: str
    place: int
    """The number of units that stand before the item in the Word file."""


@dataclass(frozen=True, slots=True)
class WordFile:
    """The content of an edited aszf.docx, with the stamp that records what it was built from."""

    stamp: BuildStamp
    units: tuple[ComparedUnit, ...]
    """All paragraphs and rows, the cover's too. Clause numbers are still part of their text."""
    lines: tuple[tuple[str, ...], ...]
    """For each unit, the plain text of its paragraphs, to compare with the stamp's template lines.
    """
    contents_end: int
    """The number of units before the table of contents; 0 if the file has none."""
    margins: tuple[str, ...]
    """The lines of the headers and footers."""
    non_text_items: tuple[NonTextItem, ...]


def read_word_file(path: Path) -> WordFile:
    """Read an edited aszf.docx. Refuses one that has tracked changes pending, or no stamp."""
    with open_package(path, str(path)) as archive:
        document = WordDocument(WordPackage(archive, str(path)), _BookmarkLinkReader)
        roots = document.package.related_xml("", "custom-properties")
        found = (entry for root in roots for entry in root)
        values = {attribute(entry, "name"): entry.findtext("{*}lpwstr") or "" for entry in found}
        stamp = read_stamp(values, str(path))
        margins = [*document.parts("header"), *document.parts("footer")]
        _refuse_tracked(document.texts, str(path))
        reader = _UnitReader(document)
        reader.read(document.blocks(), False)
    return WordFile(
        stamp,
        tuple(reader.units),
        tuple(reader.lines),
        reader.contents_end,
        tuple(dict.fromkeys(line for root in margins for line in typed_lines(root))),
        (
            *reader.non_text_items,
            *(new for new, found in reader.pictures if found not in stamp.pictures),
        ),
    )


def _refuse_tracked(roots: list[Element], name: str) -> None:
    changes = [change for root in roots for change in root.iter(*(f"{{*}}{n}" for n in _TRACKED))]
    if changes:
        message = _(
            'The file has pending tracked changes ({count}), such as "{words}". Accept or reject '
            "each in Word (Review > Accept), save the file and run this again."
        )
        words = next(filter(None, map(typed_text, changes)), "¶")[:80]
        message = message.format(count=len(changes), words=words)
        raise refusal("tracked-changes", message, Origin(name))


class _BookmarkLinkReader(ParagraphReader):
    """A paragraph reader that also keeps links within the document, as the URL "#bookmark"."""

    def runs(
        self, parent: Element, inherited: Formatting, url: str = ""
    ) -> Iterator[imported.ImportedRun]:
        if tag(parent) == "hyperlink" and (anchor := attribute(parent, "anchor")):
            url = url if "#" in url else f"{url}#{anchor}"
        # Bold and the like from the paragraph's style belong to the template, not to the words.
        kept = {name: value for name, value in inherited.items() if name not in _SHELL_LOOKS}
        for run in super().runs(parent, kept, url):
            field = _FIELD_ANCHOR.search(self.fields[-1].instruction) if self.fields else None
            linked = field and "#" not in run.url
            yield replace(run, url=f"{run.url}#{field[1]}") if field and linked else run


class _UnitReader:
    def __init__(self, document: WordDocument) -> None:
        self.document = document
        self.comments = {attribute(c, "id"): c for root in document.parts("comments") for c in root}
        self.unvisited_notes = dict(document.notes)
        self.units: list[ComparedUnit] = []
        self.lines: list[tuple[str, ...]] = []
        self.non_text_items: list[NonTextItem] = []
        self.pictures: list[tuple[NonTextItem, str]] = []
        self.contents_end = 0

    def read(self, blocks: Iterable[WordBlock], boxed: bool) -> None:
        for block in blocks:
            if isinstance(block, WordParagraph):
                self._paragraph(block, boxed)
            elif isinstance(block, WordTable):
                self._table(block, boxed)
            else:
                assert_never(block)

    def _paragraph(self, paragraph: WordParagraph, boxed: bool) -> None:
        passage, element, style = paragraph.passage, paragraph.element, paragraph.passage.style
        runs = self._converted(passage.runs)
        for box in paragraph.text_boxes:
            self._add_non_text("object", imported.words_of(running_text(box)))
        self._collect_non_text(element)
        # A body style is never contents, or a field that lost its end would swallow all the terms.
        in_field = paragraph.in_contents_field and not style.startswith(_BODY_STYLES)
        if in_field or _CONTENTS_STYLE.fullmatch(style):
            self.contents_end = self.contents_end or len(self.units)
            return
        if text_of(runs) == text_of((TextRun(paragraph.label),)):
            return
        bullet = passage.bullet or int(style.startswith("list bullet") and not paragraph.label)
        usual: Kind = "heading" if passage.level else "bullet" if bullet else "text"
        kind = _KINDS.get(style.rstrip("0123456789 "), usual)
        level = {"annex": 1, "heading": passage.level, "bullet": bullet}.get(kind, 0)
        marks = tuple(attribute(mark, "name") for mark in element.iter("{*}bookmarkStart"))
        self._add(ComparedUnit(kind, (runs,), "", level, boxed, bookmarks=marks), element)

    def _table(self, table: WordTable, boxed: bool) -> None:
        cells = [cell for row in table.rows for cell in row.cells if cell]
        if len(table.rows) == len(cells) == 1:
            styles = (block.passage.style for block in cells[0] if isinstance(block, WordParagraph))
            if not any(style.startswith(_CELL_STYLES) for style in styles):
                self.read(cells[0], True)
                return
        serial, look = len(self.units) + 1, child(table.element, "tblPr", "tblLook")
        headed = attribute(look, "firstRow") in ("1", "true") or _HEADED.search(attribute(look))
        style_id = attribute(child(table.element, "tblPr", "tblStyle"))
        labelled = self.document.styles.name(style_id) == "form table"
        for row in table.rows:
            self._collect_non_text(row.element)
            texts = tuple(self._converted(running_text(cell)) for cell in row.cells)
            heads = len(texts) if headed and row is table.rows[0] else int(labelled)
            self._add(
                ComparedUnit("row", texts, boxed=boxed, table=serial, heads=heads), row.element
            )

    def _add(self, unit: ComparedUnit, element: Element) -> None:
        if unit.kind == "row" and self.units and self.units[-1].kind == "caption":
            self.units[-1] = replace(self.units[-1], table=unit.table)
        self.units.append(unit)
        self.lines.append(tuple(typed_lines(element)))

    def _add_non_text(self, reason: str, words: str) -> None:
        self.non_text_items.append(NonTextItem(reason, words, len(self.units)))

    def _collect_non_text(self, element: Element) -> None:
        """Record the comments, struck text and unreadable objects in `element` and its notes."""
        for call in element.iter("{*}footnoteReference", "{*}endnoteReference"):
            if note := self.unvisited_notes.pop(note_key(call), None):
                self._collect_non_text(note.element)
        for call in element.iter("{*}commentReference"):
            if (comment := self.comments.get(attribute(call, "id"))) is not None:
                words = f"{attribute(comment, 'author')}: {typed_text(comment)}"
                self._add_non_text("comment", words.removeprefix(": "))
        for found in self.document.remarks_within(element):
            if words := one_line("".join(found.struck)):
                self._add_non_text("struck", words)
            for remark in found.remarks:
                if remark.kind == "dropped" or (remark.kind == "review" and remark.quoted):
                    self._add_non_text("object", " ".join(remark.quoted))

    def _converted(self, runs: imported.ImportedRuns) -> TextRuns:
        converted = []
        for run in runs:
            url, target = ("", run.url[1:]) if run.url.startswith("#") else (run.url, "")
            run_format = RunFormat(tuple(sorted(run.styles)), "", url, target)
            if run.picture:
                item = NonTextItem("picture", run.picture.alt, len(self.units))
                self.pictures.append((item, digest(run.picture.content)))
                converted.append(TextRun(run.picture.alt, picture=_ANY_PICTURE))
            else:
                note = self._converted(run.note)
                converted.append(TextRun("", note=note) if note else TextRun(run.text, run_format))
        return tuple(converted)


_ANY_PICTURE = EmbeddedPicture(b"", "png", 1, 1)
