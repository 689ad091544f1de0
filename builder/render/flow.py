"""From the tree to the items of a page: the layout decisions that all formats share."""

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import groupby, takewhile
from typing import NamedTuple, assert_never

from builder.findings import Origin
from builder.model import (
    Block,
    Blocks,
    Box,
    Clause,
    Document,
    Inlines,
    Mark,
    PageBreak,
    Paragraph,
    Row,
    Styled,
    Table,
    plain,
    text,
    walk,
)
from builder.render.front import has_cover
from builder.render.items import (
    Bullets,
    HeadingItem,
    Item,
    Items,
    NewPage,
    Panel,
    ParagraphItem,
    TableItem,
    TableRowItem,
)
from builder.render.look import Look
from builder.render.runs import RunFlattener, TextRuns, printable
from builder.runtime.recent import RecentValues

DEEPEST_INDENT = 5

_Flatten = Callable[[Inlines, Mark, Origin], TextRuns]

_RECENT: RecentValues[tuple[int, int, str], tuple[Document, Look, Items]] = RecentValues(4)
"""The latest results of `flow`, by the ids of the document and the look, and the prefix.

Each entry holds on to the document and the look, so that no id is reused.
"""


class _Nesting(NamedTuple):
    """What a block inherits from those around it: heading level, indent, redline mark and box."""

    level: int = 0
    indent: int = 0
    mark: Mark = ""
    boxed: bool = False


def before_signatures(items: Items) -> range:
    """The positions of up to three paragraphs or lists right before the table of signatures.

    They must share a page with it.
    """
    signed = (
        at
        for at, one in enumerate(items)
        if isinstance(one, TableItem) and one.style == "signatures"
    )
    start = end = next(signed, 0)
    while start > max(end - 3, 0) and isinstance(items[start - 1], ParagraphItem | Bullets):
        start -= 1
    return range(start, end)


def flow(document: Document, look: Look, prefix: str = "") -> Items:
    """Turn a document's body into the flat sequence of items that every format draws.

    A clause's anchor is `prefix` followed by its id.
    """
    # A document is usually drawn in several formats, one after another.
    key = (id(document), id(look), prefix)
    if known := _RECENT.get(key):
        return known[-1]
    items = tuple(_Flow(document, look, prefix).blocks(document.body, _Nesting()))
    _RECENT.put(key, (document, look, items))
    return items


def pack_prefixes(count: int) -> list[str]:
    """An anchor prefix for each of `count` documents in one file: "part1_", "part2_", "".

    The prefixes keep their anchors apart. The last document has none.
    """
    return [*(f"part{number}_" for number in range(1, count)), ""]


@lru_cache(maxsize=16)
def _shared_flattener(anchors: tuple[tuple[str, str], ...]) -> _Flatten:
    """One flattener for the short documents that have these anchors and no pictures.

    It remembers its latest results, since contracts, summaries and notices repeat their passages.
    """
    return lru_cache(maxsize=512)(RunFlattener(dict(anchors), {}, "").__call__)


class _Flow:
    def __init__(self, document: Document, look: Look, prefix: str) -> None:
        self.prefix = prefix
        # A notice or a report only quotes from annexes.
        self.has_annexes = document.kind in ("terms", "redline", "contract")
        # A redline shows a moved clause twice; references lead to where it stands now.
        self.owners: dict[str, Clause] = {}
        for clause in _clauses_deleted_last(document.body):
            if clause.id:
                self.owners.setdefault(clause.id, clause)
        anchors = {key: prefix + key for key in self.owners}
        self.runs: _Flatten
        if has_cover(document) or document.assets:
            self.runs = RunFlattener(anchors, document.assets, look.phrases("image"))
        else:
            self.runs = _shared_flattener(tuple(anchors.items()))
        self.spare_anchors = 0

    def blocks(self, blocks: Blocks, place: _Nesting) -> Iterator[Item]:
        for bulleted, group in groupby(blocks, lambda b: isinstance(b, Paragraph) and b.bullet > 0):
            if bulleted:
                yield self.bullets([b for b in group if isinstance(b, Paragraph)], place)
            else:
                for block in group:
                    yield from self.block(block, _marked(place, block.mark))

    def block(self, block: Block, place: _Nesting) -> Iterator[Item]:
        if isinstance(block, Paragraph):
            if (line := self.line(block, place)).content:
                yield line
        elif isinstance(block, Clause):
            yield from self.clause(block, place)
        elif isinstance(block, Table):
            if block.align and (block.header or block.rows):
                yield self.grid(block, place.mark)
        elif isinstance(block, Box):
            if items := tuple(self.blocks(block.body, place._replace(indent=0, boxed=True))):
                yield Panel(items, place.mark)
        elif isinstance(block, PageBreak):
            if not place.boxed:
                yield NewPage(place.mark)
        else:
            assert_never(block)

    def line(self, paragraph: Paragraph, place: _Nesting) -> ParagraphItem:
        mark = place.mark or paragraph.mark
        content = self.runs(paragraph.content, mark, paragraph.origin)
        return ParagraphItem(content, place.indent, mark, paragraph.origin)

    def bullets(self, paragraphs: Sequence[Paragraph], place: _Nesting) -> Bullets:
        inner, entries, start = _indented(place), [], 0
        while start < len(paragraphs):
            end = start + 1
            while end < len(paragraphs) and paragraphs[end].bullet > paragraphs[start].bullet:
                end += 1
            under = self.bullets(paragraphs[start + 1 : end], inner) if end > start + 1 else None
            entries.append((self.line(paragraphs[start], inner), under))
            start = end
        return Bullets(tuple(entries), place.indent)

    def clause(self, clause: Clause, place: _Nesting) -> Iterator[Item]:
        owns = self.owners.get(clause.id) is clause
        anchor = self.prefix + self.owners.pop(clause.id).id if owns else ""
        number, annex = self.number(clause, place.mark), clause.kind == "annex"
        if printable(plain(clause.heading)).strip() or (annex and clause.number.strip()):
            if not anchor:
                self.spare_anchors += 1
                anchor = f"{self.prefix}heading:{self.spare_anchors}"
            title = self.runs(clause.heading, place.mark, clause.origin)
            place = place._replace(level=place.level + 1, indent=0)
            annex = annex and self.has_annexes and not place.boxed
            yield HeadingItem(place.level, number, title, anchor, annex, place.mark, clause.origin)
            yield from self.blocks(clause.body, place)
            return
        role = "section" if clause.kind == "annex" else clause.kind
        place = place if role == "section" else _indented(place)
        body = (Paragraph(clause.heading), *clause.body) if clause.heading else clause.body
        opening = [b for b in takewhile(_is_plain_paragraph, body) if isinstance(b, Paragraph)]
        content = self.line(opening[0], place).content if opening else ()
        # Where only the first paragraph is new or gone, the number must pass on to the next one.
        first = opening[0].mark if opening else ""
        end = place.mark or (first if any(later.mark != first for later in opening[1:]) else "")
        yield ParagraphItem(content, place.indent, end, clause.origin, number, role, anchor)
        yield from self.blocks(body[1:] if opening else body, place)

    def number(self, clause: Clause, mark: Mark) -> TextRuns:
        """A clause's number as runs. A redline shows a changed one as deleted and inserted."""
        old, new = clause.old_number, text(clause.number)
        if old is None or old == clause.number or mark == "inserted":
            return self.runs(new, mark, clause.origin)
        if mark == "deleted":
            return self.runs(text(old), mark, clause.origin)
        return self.runs((Styled("deleted", text(old)), Styled("inserted", new)), "", clause.origin)

    def grid(self, table: Table, mark: Mark) -> TableItem:
        def cells(row: Row) -> TableRowItem:
            own, origin = mark or row.mark, row.origin if row.origin.file else table.origin
            return TableRowItem(
                tuple([self.runs(cell, own, origin) for cell in row.cells]), own, origin
            )

        header = cells(table.header) if table.header else None
        caption = self.runs(table.caption, mark, table.origin)
        rows = tuple(map(cells, table.rows))
        return TableItem(table.align, header, rows, caption, table.style, mark, table.origin)


def _clauses_deleted_last(body: Blocks) -> list[Clause]:
    """All clauses of `body`, with those last that are deleted or lie in something deleted."""
    blocks = list(walk(body))
    gone = set(map(id, walk(tuple([block for block in blocks if block.mark == "deleted"]))))
    found = [block for block in blocks if isinstance(block, Clause)]
    return sorted(found, key=lambda clause: id(clause) in gone)


def _is_plain_paragraph(block: Block) -> bool:
    return isinstance(block, Paragraph) and not block.bullet


def _marked(place: _Nesting, mark: Mark) -> _Nesting:
    return place._replace(mark=mark) if mark and not place.mark else place


def _indented(place: _Nesting) -> _Nesting:
    return place._replace(indent=min(place.indent + 1, DEEPEST_INDENT))
