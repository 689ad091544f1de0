"""Reads the paragraphs and tables of a tagged PDF by following its structure tree."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from math import gcd, inf
from typing import Any

from builder.importers.manuscript import ImportedPassage, ImportedTable, Piece, Remark, flattened
from builder.importers.readers.merged import CellPlacer, grid_row, unmerged
from builder.importers.readers.pdf.empty_cells import Extent, with_empty_cells
from builder.importers.readers.pdf.leftovers import untagged_lines
from builder.importers.readers.pdf.lines import LineJoiner, PdfLine, lines_of, runs_with_cell_tabs
from builder.importers.readers.pdf.order import (
    PositionedBlock,
    from_the_top,
    lines_as_shown,
    placed_at,
)
from builder.importers.readers.pdf.pages import Fragment, PageContent
from builder.importers.readers.pdf.structure import ContentKey, StructureNode
from builder.importers.recovery.markers import marker_of
from builder.importers.runs import (
    OBJECT,
    ImportedRun,
    ImportedRuns,
    cut,
    spaced,
    text_of,
    tidy,
    words_of,
)
from builder.messages import _

_INLINE = {"Span", "Link", "Lbl", "LBody", "Reference", "Quote", "Code", "Em", "Strong", "Annot"}
_NOTES = ("Note", "FENote")
_TEXT = re.compile(r"P|H\d?|Caption")

# A bullet at the start of a list item: "• ", "o ". Not the sign of "−500 Ft" or "≤ 50 ms".
_BULLET = re.compile(r"(?![-–−+>~]\d|[±≤≥<])[^\w\s(„\"\[]\s*|o\s")


def read_tagged(
    root: StructureNode, pages: Sequence[PageContent], remarks: list[Remark]
) -> list[Piece] | None:
    """The paragraphs and tables of a tagged PDF; None if its tags miss too much of its text."""
    reader = _TaggedPdfReader(pages)
    pieces = list(reader.pieces(root))
    unread = {id(fragment) for fragments in reader.unread.values() for fragment in fragments}
    running_lines, strays = untagged_lines(pages, unread, reader.headers)
    tagged = sum(len(fragment.text) for page in pages for fragment in page.fragments)
    if not pieces or sum(len(stray.text) for stray in strays) > tagged / 50:
        return None
    if running_lines:
        message = _("Running headers, footers and page numbers ({count} lines).")
        quoted = tuple(words_of(line.runs) for line in running_lines)
        message = message.format(count=len(running_lines))
        remarks.append(Remark("dropped", message, 0, quoted, routine=True))
    # A piece without a position, such as a footnote, stays with the piece before it.
    blocks: list[PositionedBlock[list[Piece]]] = []
    for piece in pieces:
        if place := reader.places.get(id(piece)):
            blocks.append(
                PositionedBlock([], place.left, place.right, place.top, place.bottom, place.page)
            )
        elif not blocks:
            blocks.append(PositionedBlock([], 0, 0, 0, 0))
        blocks[-1].block.append(piece)
    ordered = from_the_top(blocks)
    moved = (one.page for one, other in zip(ordered, blocks, strict=True) if one is not other)
    message = _("The PDF's tags give another order than the page. The page's order was taken.")
    remarks += (Remark("guessed", message, page) for page in dict.fromkeys(moved))
    for line in strays:
        stray: PositionedBlock[list[Piece]] = placed_at(
            [ImportedPassage(runs_with_cell_tabs(line), line.main.page)], [line]
        )
        later = (
            at for at, one in enumerate(ordered) if (one.page, -one.top) > (stray.page, -stray.top)
        )
        ordered.insert(next(later, len(ordered)), stray)
        message = _('"{text}" is missing from the PDF\'s tags. Check its place.')
        remarks.append(Remark("review", message.format(text=line.text[:80]), stray.page))
    return [piece for one in ordered for piece in one.block]


class _TaggedPdfReader:
    """Turns the elements of a PDF's structure tree into paragraphs and tables."""

    def __init__(self, pages: Sequence[PageContent]) -> None:
        self.unread: dict[ContentKey, list[Fragment]] = defaultdict(list)
        """The fragments that no tag has led to yet, by page and marked-content id."""
        for page in pages:
            for fragment in page.fragments:
                self.unread[page.number, fragment.content_id].append(fragment)
        self.joiner = LineJoiner([line for page in pages for line in lines_of(page.fragments)])
        self.notes: list[ImportedRuns] = []
        self.page = 1
        self.places: dict[int, PositionedBlock[Piece]] = {}
        """The position on the page of each piece that was read, by the piece's `id`."""
        self.headers: list[str] = []

    def _placed(self, piece: Piece, lines: Sequence[PdfLine]) -> Piece:
        if lines:
            self.places[id(piece)] = placed_at(piece, lines)
        return piece

    def pieces(
        self, node: StructureNode, bullet: int = 0, contents: bool = False
    ) -> Iterator[Piece]:
        """The paragraphs and tables in an element. Text directly in it becomes paragraphs too.

        `bullet` is the depth of the lists around it, and `contents` is true in a contents list.
        """
        if (
            table := node
            if node.role == "Table"
            else self._grid_table(node) or self._browser_table(node)
        ):
            yield from self._table(table)
            return
        if node.role in _NOTES:
            if note := flattened(self.pieces(StructureNode("Div", node.children))):
                yield ImportedPassage(note, self.page, style="footnote")
            return
        gathered: list[Fragment] = []
        contents = contents or node.role in ("TOC", "TOCI")
        for part in self._parts(node, gathered):
            if isinstance(part, Fragment):
                gathered.append(part)
            elif part.role == "P" and node.role == "LI" and len(_text(gathered)) < 12:
                # The label and the first paragraph of a list item are one passage.
                gathered += self._fragments(part)
            else:
                yield from self._passage(gathered, node, bullet, contents)
                yield from self.pieces(part, bullet + (part.role == "L"), contents)
        yield from self._passage(gathered, node, bullet, contents)

    def _parts(
        self, node: StructureNode, gathered: list[Fragment]
    ) -> Iterator[Fragment | StructureNode]:
        for child in node.children:
            if not isinstance(child, StructureNode):
                yield from self.unread.pop(child, [])
            elif child.role in _NOTES and gathered:
                yield from self._note(child, gathered)
            elif _is_inline(child, node):
                yield from self._parts(child, gathered)
            else:
                yield child

    def _fragments(self, node: StructureNode) -> list[Fragment]:
        fragments: list[Fragment] = []
        for part in self._parts(node, fragments):
            fragments += [part] if isinstance(part, Fragment) else self._fragments(part)
        return fragments

    def _note(self, note: StructureNode, before: list[Fragment]) -> Iterator[Fragment]:
        """Store a footnote's text, and yield a placeholder for it.

        The placeholder replaces the footnote's mark, if that is the last fragment of `before`.
        """
        outer, self.notes = self.notes, []
        fragments = self._fragments(note)
        self.notes = outer
        mark = before[-1]
        if fragments and fragments[0].text.strip() == mark.text.strip():
            del fragments[0]
            before.pop()
        else:
            mark = replace(mark, left=mark.right)
        if runs := self.joiner.join(lines_of(fragments)):
            self.notes.append(runs)
            yield replace(mark, text=OBJECT, url="")

    def _passage(
        self, gathered: list[Fragment], node: StructureNode, depth: int, contents: bool
    ) -> Iterator[Piece]:
        lines, notes = lines_as_shown(gathered), iter(self.notes)
        gathered.clear()
        self.notes = []
        if not lines:
            return
        heading = re.fullmatch(r"H(\d?)", node.role)
        # A table typed with tabs is tagged as paragraphs.
        is_row = len(lines) == 1 and node.role == "P" and not contents
        runs = runs_with_cell_tabs(lines[0]) if is_row else self.joiner.join(lines)
        if OBJECT in text_of(runs):
            parts = ((run, text) for run in runs for text in re.split(f"({OBJECT})", run.text))
            runs = tidy(
                ImportedRun(OBJECT, note=next(notes, ())) if text == OBJECT else run.with_text(text)
                for run, text in parts
            )
        page, starts_page = lines[0].main.page, lines[0].main.page > self.page
        self.page = lines[-1].main.page
        sign = _BULLET.match(text_of(runs)) if node.role == "LI" else None
        if sign:
            runs = tidy(cut(runs, sign.end()))
        # A browser draws its bullets, which leaves the label without text.
        labelled = node.role == "LI" and any(kid.role == "Lbl" for kid in _elements(node))
        is_drawn = labelled and not any(map(str.isdigit, text_of(runs)[:1]))
        is_drawn = is_drawn and not marker_of(text_of(runs))
        passage = ImportedPassage(
            spaced(runs, "\n") if heading else runs,
            page,
            level=int(heading[1] or 1) if heading else 0,
            bullet=max(depth, 1) if sign or is_drawn else 0,
            joint="unsure" if starts_page and not heading else "apart",
            close=is_row,
            contents=contents,
            style="title" if node.role == "Title" else "",
        )
        yield self._placed(passage, lines)

    def _browser_table(self, node: StructureNode) -> StructureNode | None:
        """The element as a table, if its children are mostly rows of adjacent boxes; else None.

        A browser does not tag a table as one if it has no header cells.
        """
        rows = _elements(node)
        if node.role != "NonStruct" or len(rows) != len(node.children):
            return None
        if any(row.role != "NonStruct" or len(_elements(row)) != len(row.children) for row in rows):
            return None
        if sum(map(self._is_layout_row, rows)) * 2 <= len(rows):
            return None
        return StructureNode("Table", [StructureNode("TR", row.children) for row in rows])

    def _is_layout_row(self, node: StructureNode) -> bool:
        cells = _elements(node)
        if len(cells) < 2 or any(_is_inline(c, node) for c in cells):
            return False
        non_blank = [fragments for cell in cells if (fragments := list(self._unread_in(cell)))]
        return len(non_blank) > 1 and all(
            max(f.right for f in one) < min(f.left for f in other)
            for one, other in pairwise(non_blank)
        )

    def _drop_repeats(self, cell: StructureNode) -> None:
        """Detach from a header cell the copies of its text that are printed on later pages."""
        pages: dict[int, list[ContentKey]] = defaultdict(list)
        for content in _contents(cell):
            pages[content[0]].append(content)
        texts = {
            _text([f for c in page for f in self.unread.get(c, ())]) for page in pages.values()
        }
        for page in list(pages.values())[1:] if len(texts) == 1 else ():
            for content in page:
                self.unread[content[0], -1] += self.unread.pop(content, [])

    def _grid_table(self, node: StructureNode) -> StructureNode | None:
        """The element as a table, if it is a layout grid; else None.

        Such a grid is tagged as a flat list of Div elements, whose left edges give the columns.
        """
        cells = [
            child
            for child in node.children
            if isinstance(child, StructureNode) and child.role == "Div"
        ]
        if node.role != "Div" or len(cells) < 2 or len(cells) != len(node.children):
            return None
        lefts = [min((f.left for f in self._unread_in(cell)), default=inf) for cell in cells]
        starts = [index for index, left in enumerate(lefts) if left < lefts[0] + 1]
        width = gcd(*starts, len(cells))
        if width < 2:
            return None
        return StructureNode(
            "Table",
            [StructureNode("TR", [*cells[at : at + width]]) for at in range(0, len(cells), width)],
        )

    def _unread_in(self, node: StructureNode) -> Iterator[Fragment]:
        for content in _contents(node):
            yield from self.unread.get(content, ())

    def _table(self, table: StructureNode) -> Iterator[Piece]:
        inner = [kid for row in _rows(table) for cell in _elements(row) for kid in _elements(cell)]
        for kid in (kid for kid in inner if kid.role == "Table"):
            # A table that holds nothing but another is only its frame.
            if _text([*self._unread_in(kid)]).strip() == _text([*self._unread_in(table)]).strip():
                table = kid
        # Only a table that opens a page can be the rest of another.
        whole = next((page for page, _id in _contents(table)), 0) == self.page
        placer, places = CellPlacer[ImportedRuns](), list[int]()
        extents: list[list[Extent]] = []
        lines = self._in_order(list(_rows(table)))
        shown = lines_of(
            sorted(
                (f for line in lines if line.role == "TR" for f in self._unread_in(line)),
                key=lambda f: (f.page, -f.baseline),
            )
        )
        for line in lines:
            if line.role != "TR":
                yield from self.pieces(line)
                continue
            placer.start_row()
            extents.append([])
            for cell in _elements(line):
                if non_blank := [f for f in self._unread_in(cell) if f.text.strip()]:
                    extents[-1].append(
                        (min(f.left for f in non_blank), max(f.right for f in non_blank))
                    )
                if cell.role == "TH":
                    self._drop_repeats(cell)
                placer.add(flattened(self.pieces(cell)), cell.columns, cell.rows)
            places.append(self.page)
        rows = list(map(grid_row, unmerged(placer.rows, ()), places))
        first = next((line.children for line in lines if line.role == "TR"), [])
        headed = all(isinstance(cell, StructureNode) and cell.role == "TH" for cell in first)
        if len(rows) == 1 and len(rows[0].cells) == 1:
            yield self._placed(ImportedPassage(rows[0].cells[0], self.page, boxed=True), shown)
        elif rows:
            self.headers.append(" ".join(words_of(cell) for row in rows[:2] for cell in row.cells))
            grid = ImportedTable(tuple(with_empty_cells(rows, extents)), headed or None, whole)
            yield self._placed(grid, shown)

    def _in_order(self, rows: list[StructureNode]) -> list[StructureNode]:
        """A table's rows from top to bottom, each with its cells sorted from left to right."""

        def across(cell: StructureNode) -> list[float]:
            return sorted(f.left for f in self._unread_in(cell) if f.text.strip())

        def down(row: StructureNode) -> list[tuple[int, float]]:
            cells = (cell for cell in _elements(row) if cell.rows == 1)
            non_blank = (f for cell in cells for f in self._unread_in(cell) if f.text.strip())
            return sorted((f.page, -f.baseline) for f in non_blank)

        for row in (row for row in rows if row.role == "TR"):
            row.children = [*_sorted_by_position(_elements(row), across)]
        return _sorted_by_position(rows, down)


def _sorted_by_position(
    nodes: list[StructureNode], places: Callable[[StructureNode], list[Any]]
) -> list[StructureNode]:
    """The nodes sorted by position, if any lies wholly before the node that precedes it.

    `places` gives the sorted positions of a node's text. A node without text keeps its index.
    """
    found = {id(node): spots for node in nodes if (spots := places(node))}
    if not any(later[-1] < earlier[0] for earlier, later in pairwise(found.values())):
        return nodes
    filled = iter(sorted((n for n in nodes if id(n) in found), key=lambda n: found[id(n)][0]))
    return [next(filled) if id(node) in found else node for node in nodes]


def _is_inline(child: StructureNode, parent: StructureNode) -> bool:
    if child.role == "NonStruct":
        # A browser's tag for each stretch of text, but also for any box that it has no name for.
        return parent.role in _INLINE or bool(_TEXT.fullmatch(parent.role)) or not _elements(child)
    return child.role in _INLINE or (child.role == "Figure" and parent.role == "P")


def _elements(node: StructureNode) -> list[StructureNode]:
    return [child for child in node.children if isinstance(child, StructureNode)]


def _contents(node: StructureNode) -> Iterator[ContentKey]:
    for child in node.children:
        yield from _contents(child) if isinstance(child, StructureNode) else (child,)


def _text(fragments: list[Fragment]) -> str:
    return "".join(fragment.text for fragment in fragments)


def _rows(node: StructureNode) -> Iterator[StructureNode]:
    for child in node.children:
        if isinstance(child, StructureNode):
            yield from _rows(child) if child.role in ("THead", "TBody", "TFoot") else (child,)
