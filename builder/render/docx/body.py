"""The items of a page as WordprocessingML. Each has a named style; widths are in twips."""

import re
from typing import assert_never

from builder.model import Mark
from builder.render.columns import TYPE_SIZES, ColumnLayout, fit_columns
from builder.render.docx.bookmarks import bookmark_name
from builder.render.docx.shell import Shell
from builder.render.docx.text import DocxTextWriter
from builder.render.flow import before_signatures
from builder.render.fonts import Typeface
from builder.render.items import (
    CONTENTS_DEPTH,
    Bullets,
    HeadingItem,
    Item,
    Items,
    NewPage,
    Panel,
    ParagraphItem,
    TableItem,
    TableRowItem,
    contents,
    contents_entry,
)
from builder.render.runs import RunFormat, TextRun, TextRuns

# A reader who lacks our typeface sees another, such as DejaVu Sans, whose bold is this much wider.
_SUBSTITUTE_WIDENING = 0.4
_CELL_STYLES = dict(
    zip(TYPE_SIZES, ("table text", "table text small", "table text tiny"), strict=True)
)
_TABLE_STYLES = {"grid": "terms table", "fields": "form table", "signatures": "signature table"}
_STEP = 454
_BULLET_ROOM = 284
_PANEL_INSET = 440


class BodyWriter:
    """Writes items as Word paragraphs and tables. `compact` is for a contract summary."""

    def __init__(
        self, shell: Shell, text: DocxTextWriter, typeface: Typeface, compact: bool
    ) -> None:
        self.shell, self.text, self.typeface, self.compact = shell, text, typeface, compact

    def sections(self, stretches: list[tuple[bool, Items]]) -> tuple[str, str]:
        """The body's XML, and the `sectPr` of its last section, which goes into the shell.

        `stretches` are groups of items, each with whether it is in landscape.
        """
        body, section = "", self.shell.upright.opening
        # The cover and the letterhead are upright, whatever follows them.
        previous = False
        for turned, items in stretches:
            page = self.shell.turned if turned else self.shell.upright
            if turned != previous:
                body += self.text.paragraph("spacer", "", "", section)
                section, previous = page.later, turned
            body += self.items(items, page.width)
        return body or self.text.paragraph("body text", ""), section

    def items(self, items: Items, width: int) -> str:
        parts = [self.item(item, width) for item in items]
        for at in before_signatures(items):
            # keepNext follows pStyle directly (ECMA-376, 17.3.1.26).
            parts[at] = re.sub(r"<w:pStyle [^>]*/>", r"\g<0><w:keepNext/>", parts[at])
        return "".join(parts)

    def item(self, item: Item, width: int) -> str:
        text = self.text
        if isinstance(item, ParagraphItem):
            return self.line(item, width)
        if isinstance(item, HeadingItem):
            gap = "\n" if item.annex else " "
            runs = _numbered(item.number, gap, item.mark, item.title) + item.title
            style = "annex heading" if item.annex else f"heading {min(item.level, 9)}"
            style = "summary heading" if self.compact and item.level == 1 else style
            words = text.bookmarked(item.anchor, text.runs(runs, width / 20))
            return text.paragraph(style, words, item.mark)
        if isinstance(item, Bullets):
            return self.bullets(item, 0, width)
        if isinstance(item, TableItem):
            return self.grid(item, width)
        if isinstance(item, Panel):
            inner = self.items(item.items, width - _PANEL_INSET)
            row = f"<w:tr><w:trPr>{text.change(item.mark)}</w:trPr>{_cell(width, inner)}</w:tr>"
            return self.table("box", [width], row, item.mark, header=False)
        if isinstance(item, NewPage):
            page_break = text.change(item.mark, '<w:r><w:br w:type="page"/></w:r>')
            return text.paragraph("spacer", page_break, item.mark)
        assert_never(item)

    def line(self, line: ParagraphItem, width: int) -> str:
        text, room = self.text, (width - _STEP * line.indent) / 20
        if line.role == "text":
            flush = "summary text" if self.compact else "body text"
            style = _at_depth("clause text", line.indent) if line.indent else flush
            return text.paragraph(style, text.runs(line.content, room), line.mark)
        section = line.role == "section"
        marks = {run.run_format.mark for run in line.number}
        mark = marks.pop() if len(marks) == 1 else ""
        number = _numbered(line.number, " " if section else "\t", mark, line.content)
        words = text.runs(number, room, "clause number" if section else "")
        words = text.bookmarked(line.anchor, words + text.runs(line.content, room))
        style = "numbered clause" if section else _at_depth(f"numbered {line.role}", line.indent)
        return text.paragraph(style, words, line.mark)

    def bullets(self, bullets: Bullets, level: int, width: int) -> str:
        numbering = f'<w:ilvl w:val="{min(level, 8)}"/><w:numId w:val="{self.shell.bullets}"/>'
        parts = []
        for line, under in bullets.entries:
            words = self.text.runs(line.content, (width - _STEP * line.indent) / 20)
            style = "summary text" if self.compact else _at_depth("list bullet", line.indent)
            # LibreOffice lets a list's own indent, even none, win over the style's.
            indent = f'<w:ind w:left="{_STEP * line.indent}" w:hanging="{_BULLET_ROOM}"/>'
            properties = f"<w:numPr>{numbering}</w:numPr>{indent}"
            parts.append(self.text.paragraph(style, words, line.mark, properties))
            parts.append(self.bullets(under, level + 1, width) if under else "")
        return "".join(parts)

    def grid(self, grid: TableItem, width: int) -> str:
        caption = self.text.runs(grid.caption, width / 20)
        columns = fit_columns(grid, self.typeface, width / 20, TYPE_SIZES, _SUBSTITUTE_WIDENING)
        widths = [round(share * width) for share in columns.shares]
        rows = "".join([self.row(grid, row, columns, widths) for row in grid.all_rows])
        table = self.table(_TABLE_STYLES[grid.style], widths, rows, grid.mark, bool(grid.header))
        marks = {run.run_format.mark for run in grid.caption}
        mark = marks.pop() if len(marks) == 1 else ""
        return (caption and self.text.paragraph("caption", caption, mark)) + table

    def row(
        self, grid: TableItem, row: TableRowItem, columns: ColumnLayout, widths: list[int]
    ) -> str:
        text, header, cells = self.text, row is grid.header, []
        keep = "<w:keepNext/>" if header else ""
        for cell, align, width in zip(row.cells, grid.align, widths, strict=False):
            signed = grid.style == "signatures" and cell
            style = "signature line" if signed else _CELL_STYLES[columns.size]
            side = "" if align == "left" or signed else f'<w:jc w:val="{align}"/>'
            words = text.runs(cell, width / 20 - 9)
            cells.append(_cell(width, text.paragraph(style, words, row.mark, keep + side)))
        properties = "" if columns.tall else "<w:cantSplit/>"
        if header:
            properties += "<w:tblHeader/>"
        return f"<w:tr><w:trPr>{properties}{text.change(row.mark)}</w:trPr>{''.join(cells)}</w:tr>"

    def table(self, style: str, widths: list[int], rows: str, mark: Mark, header: bool) -> str:
        """A table around the XML of its `rows`, followed by a spacer paragraph.

        Word joins tables that touch, and a cell must end in a paragraph.
        """
        grid = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
        return (
            f'<w:tbl><w:tblPr><w:tblStyle w:val="{self.text.styles[style]}"/>'
            f'<w:tblW w:w="{sum(widths)}" w:type="dxa"/><w:tblLayout w:type="fixed"/>'
            f'<w:tblLook w:val="{"06A0" if header else "0680"}"/></w:tblPr>'
            f"<w:tblGrid>{grid}</w:tblGrid>{rows}</w:tbl>{self.text.paragraph('spacer', '', mark)}"
        )

    def contents(self, items: Items) -> str:
        """The table of contents, as a TOC field that is already filled with links.

        Only Word can add page numbers, on request.
        """
        text, entries = self.text, []
        # \u takes in the annex headings, whose style has an outline level.
        opening = _field_start(f'TOC \\o "1-{CONTENTS_DEPTH}" \\h \\z \\u')
        for heading in contents(items):
            name, title = bookmark_name(heading.anchor), contents_entry(heading.title)
            runs = _numbered(heading.number, " ", heading.mark, title) + title
            link = f'<w:hyperlink w:anchor="{name}">{text.runs(runs, 0)}</w:hyperlink>'
            entries.append(text.paragraph(f"toc {heading.level}", opening + link, heading.mark))
            opening = ""
        return (
            '<w:sdt><w:sdtPr><w:docPartObj><w:docPartGallery w:val="Table of Contents"/>'
            f"<w:docPartUnique/></w:docPartObj></w:sdtPr><w:sdtContent>{''.join(entries)}"
            f"{text.paragraph('spacer', _FIELD_END)}</w:sdtContent></w:sdt>"
        )


_FIELD_END = '<w:r><w:fldChar w:fldCharType="end"/></w:r>'


def _field_start(instruction: str) -> str:
    return (
        '<w:r><w:fldChar w:fldCharType="begin"/></w:r>'
        f'<w:r><w:instrText xml:space="preserve"> {instruction} </w:instrText></w:r>'
        '<w:r><w:fldChar w:fldCharType="separate"/></w:r>'
    )


def _numbered(number: TextRuns, gap: str, mark: Mark, following: TextRuns) -> TextRuns:
    """A clause's number, with `gap` after it if any text follows.

    Numbers are typed, not Word's own, so that they are the same in every format.
    """
    return (*number, TextRun(gap, RunFormat(mark=mark))) if number and following else number


def _at_depth(style: str, depth: int) -> str:
    """The name of a style at an indent depth: "list bullet" at 1, "list bullet 2" at 2."""
    return style if depth == 1 else f"{style} {depth}"


def _cell(width: int, content: str) -> str:
    return f'<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/></w:tcPr>{content}</w:tc>'
