"""Reads the paragraphs and tables of a Word file, for both importing and `import --update`."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import takewhile

from builder.files import limits
from builder.importers.manuscript import ImportedPassage, Remark
from builder.importers.readers.merged import PlacedCell, unmerged
from builder.importers.readers.word.blocks import (
    WordBlock,
    WordBlocks,
    WordParagraph,
    WordRow,
    WordTable,
    running_text,
)
from builder.importers.readers.word.elements import contents, is_reported
from builder.importers.readers.word.numbering import WordListLabel, WordNumbering
from builder.importers.readers.word.package import (
    Element,
    WordPackage,
    attribute,
    child,
    is_on,
    number,
    tag,
)
from builder.importers.readers.word.paragraphs import ParagraphReader, WordNote
from builder.importers.readers.word.remarks import ParagraphRemarks, typed_text
from builder.importers.readers.word.styles import Formatting, WordStyles, fill_of
from builder.importers.runs import ImportedRun, cut, text_of, tidy, words_of
from builder.messages import _

_CONTENTS_STYLE = re.compile(r"toc ?(?:\d|heading)|contents (?:\d|heading)")


class WordDocument:
    """The body of a Word file, with the styles, lists and notes that it refers to."""

    def __init__(
        self, package: WordPackage, text_reader: type[ParagraphReader] = ParagraphReader
    ) -> None:
        self.package, self.text_reader = package, text_reader
        self.main, self.body = package.main_body()
        self.styles = WordStyles(next(self.parts("styles"), None))
        self.numbering = WordNumbering(next(self.parts("numbering"), None), self.styles)
        self.remarks: dict[Element, ParagraphRemarks] = {}
        """What to report, by the XML element of the paragraph, row or other block concerned."""
        self.notes: dict[tuple[str, str], WordNote] = {}
        for kind in ("footnote", "endnote"):
            for name in package.related(self.main, f"{kind}s"):
                reader, root = _PartReader(self, name), package.xml(name)
                for note in () if root is None else root:
                    runs = running_text(reader.blocks(note, self.styles.defaults))
                    found = tuple(self.remarks_within(note))
                    self.notes[kind, attribute(note, "id")] = WordNote(note, runs, found)

    @property
    def texts(self) -> list[Element]:
        """The XML elements with the document's text: the body, and each footnote and endnote."""
        return [self.body, *(note.element for note in self.notes.values())]

    def parts(self, kind: str) -> Iterator[Element]:
        """The XML roots of the document's parts of one kind, such as "header" or "styles"."""
        return self.package.related_xml(self.main, kind)

    def remarks_within(self, element: Element) -> Iterator[ParagraphRemarks]:
        return (self.remarks[inner] for inner in element.iter() if inner in self.remarks)

    def blocks(self) -> Iterator[WordBlock]:
        page_colour = attribute(child(self.body.getparent(), "background"), "color")
        around = self.styles.defaults | ({"fill": page_colour} if page_colour else {})
        return _PartReader(self, self.main).blocks(self.body, around)


class _PartReader:
    """Reads the blocks of one XML part of a Word file: the body, the footnotes or the endnotes."""

    def __init__(self, document: WordDocument, part: str) -> None:
        self.document, self.styles, package = document, document.styles, document.package
        self.text = document.text_reader(
            package, package.relations(part), self.styles, document.numbering, document.notes
        )
        self.bookmarks: list[str] = []
        self.close = False
        self.place = 0

    def blocks(self, parent: Element, around: Formatting) -> Iterator[WordBlock]:
        """The paragraphs and tables in `parent`.

        `around` is the formatting that they inherit from the page, table or text box.
        """
        carried: list[ImportedRun] = []
        for element in contents(parent):
            name = tag(element)
            if name == "bookmarkStart":
                self.bookmarks.append(attribute(element, "name"))
            elif name == "tbl":
                yield from self._leftover_paragraph(parent, carried)
                yield self._table(element, around)
            elif name == "p":
                yield from self._paragraph(element, carried, around)
            else:
                self._report_unread(element)
                yield WordParagraph(element, ImportedPassage((), self.place))
        yield from self._leftover_paragraph(parent, carried)

    def _remarks(self, element: Element, place: int) -> ParagraphRemarks:
        return self.document.remarks.setdefault(element, ParagraphRemarks(place))

    def _report_unread(self, element: Element) -> None:
        found = self._remarks(element, max(self.place, 1))
        if tag(element) == "altChunk":
            message = _(
                "An embedded document was left out. Save the file in Word, which merges it."
            )
            found.remarks.append(Remark("dropped", message))
        else:
            found.unread(tag(element), typed_text(element))

    def _leftover_paragraph(
        self, parent: Element, carried: list[ImportedRun]
    ) -> Iterator[WordParagraph]:
        """A paragraph of the `carried` runs, where no paragraph follows for them to join."""
        if runs := tidy(carried):
            yield WordParagraph(parent, ImportedPassage(runs, self.place))
        carried.clear()

    def _paragraph(
        self, paragraph: Element, carried: list[ImportedRun], around: Formatting
    ) -> Iterator[WordParagraph]:
        text, properties = self.text, child(paragraph, "pPr")
        self.place += 1
        text.found = self._remarks(paragraph, self.place)
        for unknown in filter(is_reported, () if properties is None else properties):
            text.found.unread(tag(unknown))
        style_id = attribute(child(properties, "pStyle"))
        style, level = self.styles.name(style_id), self.styles.heading_level(properties, style_id)
        shading = self.styles.paragraph_property(properties, style_id, "shd")
        formatting = around | self.styles.formatting(style_id or self.styles.usual)
        formatting |= fill_of(shading)
        joins_next = _joins_next(properties)
        label = WordListLabel()
        if not joins_next and (carried or not _only_ends_section(paragraph)):
            label = self.document.numbering.next_label(properties, style_id)
        was_in_field = text.in_contents
        text.numbered, text.heading_level = bool(label.text), level
        carried += text.read(paragraph, formatting)
        self.bookmarks += (attribute(mark, "name") for mark in paragraph.iter("{*}bookmarkStart"))
        if joins_next:
            return
        runs = tidy(carried)
        runs = cut(runs, 0, len(text_of(runs).rstrip("\t ")))
        carried.clear()
        # A hidden paragraph is counted, which is how Word starts a list at 2.3.
        if not runs and self.styles.of_run(child(properties, "rPr"), formatting).get("vanish"):
            label = WordListLabel()
        if label.unknown_format:
            text.found.unread(label.unknown_format, label.text)
        in_field = text.in_contents
        # A paragraph that ends the contents field may begin the text.
        is_entry = in_field or (was_in_field and "\t" in text_of(runs))
        passage = ImportedPassage(
            tidy((ImportedRun(f"{label.text} "), *runs)),
            self.place,
            level,
            0 if level else label.bullet,
            close=self.close,
            contents=is_entry or bool(_CONTENTS_STYLE.fullmatch(style)),
            style=style,
            bookmarks=tuple(self.bookmarks),
        )
        if passage.runs:
            self.bookmarks = []
        self.close = bool(runs)
        found, text.text_boxes = text.text_boxes, []
        boxes = tuple(tuple(self.blocks(box, {"fill": "unknown"})) for box in found)
        yield WordParagraph(paragraph, passage, label.text, in_field, boxes)

    def _table(self, table: Element, around: Formatting) -> WordTable:
        rows = [
            row for row in self._children_named(table, "tr") if child(row, "trPr", "del") is None
        ]
        around = around | fill_of(child(table, "tblPr", "shd"))
        kept: list[tuple[Element, int]] = []
        placed: list[list[PlacedCell[WordBlocks]]] = []
        above: list[PlacedCell[WordBlocks]] = []
        for row in rows:
            place, edges = self.place + 1, _edge_names(row, rows, "Row")
            own = list(self._cells(table, row, edges, around))
            tall = {cell.column: cell.content for cell in above}
            above = [
                replace(cell, content=tall.get(cell.column, ())) if goes_on else cell
                for cell, goes_on in own
            ]
            if is_on(child(row, "trPr", "hidden")):
                words = words_of(running_text(b for cell, _on in own for b in cell.content))
                if not words:
                    continue
                message = _("This row is marked as hidden, but its text is not, so it was kept.")
                self._remarks(row, place).review(message, words)
            kept.append((row, place))
            placed.append(above)
        self.close = False
        cells = _without_repeated_tables(unmerged(placed, ()))
        return WordTable(table, [WordRow(*row, one) for row, one in zip(kept, cells, strict=True)])

    def _cells(
        self, table: Element, row: Element, edges: list[str], around: Formatting
    ) -> Iterator[tuple[PlacedCell[WordBlocks], bool]]:
        """Each cell of a row, and whether it is merged into the cell above.

        Word does not show the text of such a cell.
        """
        cells = [
            cell
            for cell in self._children_named(row, "tc")
            if child(cell, "tcPr", "cellDel") is None
        ]
        column = min(number(child(row, "trPr", "gridBefore"), 0), limits.TABLE_COLUMNS)
        for index, cell in enumerate(cells):
            across, down = _continues(cell, "hMerge") and index > 0, _continues(cell, "vMerge")
            formatting = around | self.styles.of_cell(
                table, edges + _edge_names(cell, cells, "Column")
            )
            formatting |= fill_of(child(cell, "tcPr", "shd"))
            blocks = tuple(self.blocks(cell, formatting | {"vanish": "on"} if down else formatting))
            width = min(max(number(child(cell, "tcPr", "gridSpan"), 1), 1), limits.TABLE_COLUMNS)
            if not across or running_text(blocks):
                after = cells[index + 1 : index + limits.TABLE_COLUMNS]
                joined = len(list(takewhile(lambda one: _continues(one, "hMerge"), after)))
                yield PlacedCell(blocks, column, width + joined), down
            column += width

    def _children_named(self, parent: Element, name: str) -> Iterator[Element]:
        """The children of `parent` with this tag. Any other content is reported as unread."""
        for element in contents(parent):
            if tag(element) == name:
                yield element
            elif tag(element) != "bookmarkStart":
                self._report_unread(element)


def _without_repeated_tables(rows: list[list[WordBlocks]]) -> list[list[WordBlocks]]:
    """The rows, in which a merged cell that holds a table or a text box is kept only once.

    Repeating it in each column, like a price, would multiply it at every level of nesting.
    """
    seen: set[int] = set()
    for row in rows:
        for column, cell in enumerate(row):
            if any(isinstance(block, WordTable) or block.text_boxes for block in cell):
                row[column] = () if id(cell) in seen else cell
                seen.add(id(cell))
    return rows


def _joins_next(properties: Element | None) -> bool:
    """Whether a paragraph's text joins the next paragraph: a drop cap, or a deleted break.

    Word marks a deleted paragraph break on the paragraph itself (ECMA-376, 17.13.5.15).
    """
    is_deleted = any(child(properties, "rPr", change) is not None for change in ("del", "moveFrom"))
    return is_deleted or attribute(child(properties, "framePr"), "dropCap") in ("drop", "margin")


def _only_ends_section(paragraph: Element) -> bool:
    """Whether the paragraph holds only a section break. Word does not number or count it."""
    if child(paragraph, "pPr", "sectPr") is None:
        return False
    return not any(next(contents(run), None) is not None for run in paragraph.iter("{*}r"))


def _continues(cell: Element, merge: str) -> bool:
    """Whether the cell is merged into the one to its left ("hMerge") or above it ("vMerge")."""
    found = child(cell, "tcPr", merge)
    return found is not None and attribute(found) != "restart"


def _edge_names(element: Element, siblings: list[Element], kind: str) -> list[str]:
    """The table style's names for the first or last of `siblings`, if `element` is either.

    `kind` is "Row" or "Column". The top row gives ["firstRow"], and a middle row [].
    """
    ends = {"first": siblings[0], "last": siblings[-1]}
    return [f"{end}{kind}" for end, one in ends.items() if one is element]
