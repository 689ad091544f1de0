"""A document as Typst source: calls of the functions in templates/document.typ."""

import json
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple, assert_never

from builder.model import Document, Reference, passages, walk_inlines
from builder.render.columns import PADDING, TYPE_SIZES, ColumnLayout, fit_columns, ruler
from builder.render.flow import before_signatures, flow, pack_prefixes
from builder.render.fonts import STANDARD_FAMILY, Typeface
from builder.render.front import front_matter, has_cover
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
    contents,
    contents_entry,
)
from builder.render.look import Look
from builder.render.orientation import split_by_orientation
from builder.render.pdf.compiler import STANDARD_TEMPLATE, typst_literal, typst_string
from builder.render.pdf.headers import on_two_lines, without_links
from builder.render.pdf.text import TypstTextWriter, label
from builder.render.runs import TextRuns, words_of
from builder.render.templates import Template

# The text area of templates/document.typ, in points.
_WIDTH, _LANDSCAPE_WIDTH, _PANEL_INSET, _STEP = 470, 717, 22, 23
_HANGING_LETTERS = 4

_SEGMENT = "aszf-segment"

BODY_END = "end-of-body"
"""The label put after the body, to find out whether a user's template leaves the body out."""


def typst_files(document: Document, look: Look) -> dict[str, bytes]:
    """The files that Typst needs for a document, by name. It starts from "main.typ"."""
    return pack_files([document], look)


def pack_files(documents: Sequence[Document], look: Look) -> dict[str, bytes]:
    """The files that Typst needs to put several documents into one PDF, by name."""
    parts, files = [], dict[str, bytes]()
    for document, prefix in zip(documents, pack_prefixes(len(documents)), strict=True):
        items = flow(document, look, prefix)
        body, needed = _source(document, items, look, prefix)
        front = front_matter(document, look)
        front["contents"] = has_cover(document) and any(contents(items))
        # An argument and not a file, so that Typst keeps the template's work between documents.
        layout = f"#show: layout.with(json(bytes({typst_string(json.dumps(front))})))\n{body}"
        parts.append(f"#[\n{layout}]\n#pagebreak(weak: true)\n" if prefix else layout)
        files |= needed
    title, author = typst_string(front["title"]), typst_string(front["provider"]["name"])
    head = f"{typst_imports(look)}#set document(title: {title}, author: {author})\n"
    main = head + "".join(parts)
    if len(look.typst) > 1:
        # This fails to compile where a user's template drops the body.
        probe = f"#context {{ _ = locate(<{BODY_END}>) }}\n"
        main = f"{head}{probe}{''.join(parts)}#metadata(0)<{BODY_END}>"
    return files | {"main.typ": main.encode()}


def body_source(document: Document, look: Look) -> tuple[str, dict[str, bytes]]:
    """The Typst source of a document's body alone, and the other files that it needs.

    It is for a page of another design. It must stand after `typst_imports(look)`, and looks right
    after `#show: typography`.
    """
    return _source(document, flow(document, look), look, "")


def typst_imports(look: Look) -> str:
    """The lines that a main file starts with, to use the templates and to hold a body."""
    return f'{_template_imports(look)}#import "{_SEGMENT}.typ": {_SEGMENT}\n'


def _template_imports(look: Look) -> str:
    """Typst imports of all the templates, each replacing the definitions of those before it."""
    return "".join(f'#import "{name}": *;' for name in template_files(look))


def _segment_file(look: Look) -> bytes:
    """Define the Typst function that evaluates one segment of a body, given as a string.

    Typst reuses a layout only for content from the same position in the same file, and one more
    paragraph shifts every position in a file. All that `eval` makes has the position of this call.
    So a segment is laid out once for a list of contracts, or for the edits under `--watch`.
    """
    imports = typst_string(_template_imports(look))
    return f'#let {_SEGMENT}(source) = eval({imports} + source, mode: "markup")'.encode()


def template_files(look: Look) -> dict[str, Template]:
    """The Typst templates by the file name that they are imported under, the standard one first."""
    layers = enumerate(reversed(look.typst))
    return {f"layer{depth}.typ" if depth else STANDARD_TEMPLATE: layer for depth, layer in layers}


def _source(
    document: Document, items: Items, look: Look, prefix: str
) -> tuple[str, dict[str, bytes]]:
    settings = _settings(document, look, prefix)
    # A writer collects the pictures that it meets, so a document with pictures needs its own.
    is_shared = not (has_cover(document) or document.assets)
    writer = _shared_writer(settings) if is_shared else _Writer(settings, remembered=0)
    body = "".join(
        f"#turned[\n{writer.segments(part, _LANDSCAPE_WIDTH)}]\n"
        if turned
        else writer.segments(part, _WIDTH)
        for turned, part in split_by_orientation(document, items, look.typeface, _WIDTH)
    )
    colours, logo = look.palette, look.logo
    branding = {
        "brand": colours.brand,
        "ink": colours.ink,
        "tint": colours.tint,
        "fonts": list(dict.fromkeys((look.typeface.family, STANDARD_FAMILY))),
        "logo": logo and {"file": logo.name, "ratio": logo.width / logo.height},
    }
    files = {name: template.content for name, template in template_files(look).items()}
    files[f"{_SEGMENT}.typ"] = _segment_file(look)
    files |= {"look.json": json.dumps(branding).encode(), **writer.text.pictures}
    return body, files | ({logo.name: logo.data} if logo else {})


def _starts_segment(item: Item) -> bool:
    return isinstance(item, HeadingItem) and item.level <= 2


class _WriterSettings(NamedTuple):
    """All that decides an item's source, besides the item and the width of the text."""

    typeface: Typeface
    sizes: tuple[float, ...]
    """The type sizes that a table may have, in points."""
    kept_whole: int
    """The height in points up to which a table moves to the next page whole."""
    justified: bool
    cited: frozenset[str]
    """The anchors that are referred to. Each label costs Typst time, so only these get one."""
    new: str
    """The word after an inserted heading in the contents; `gone` is that after a deleted one."""
    gone: str


def _settings(document: Document, look: Look, prefix: str) -> _WriterSettings:
    nodes = (node for _, content in passages(document.body) for node in walk_inlines(content))
    return _WriterSettings(
        typeface=look.typeface,
        # (EU) 2019/2243, art. 2(2): nothing in a contract summary is smaller than 10 points.
        sizes=(10,) if document.kind == "summary" else TYPE_SIZES,
        # Short documents have less room to spare.
        kept_whole=300 if has_cover(document) else 120,
        justified=has_cover(document),
        cited=frozenset(prefix + node.target for node in nodes if isinstance(node, Reference)),
        new=look.phrases("redline.new"),
        gone=look.phrases("redline.gone"),
    )


@lru_cache(maxsize=16)
def _shared_writer(settings: _WriterSettings) -> "_Writer":
    """One writer for many contracts, summaries or notices, since most of their items are equal."""
    return _Writer(settings, remembered=256)


class _Writer:
    """Writes headings, paragraphs and tables as calls of the Typst template. Widths are in
    points.
    """

    def __init__(self, settings: _WriterSettings, remembered: int) -> None:
        """`remembered` is how many items' source is kept, to be reused for equal items."""
        self.settings, self.text = settings, TypstTextWriter(settings.typeface)
        self.item = lru_cache(maxsize=remembered)(self._item)

    def segments(self, items: Items, width: float) -> str:
        """The items as segments (see `_segment_file`), one for each chapter or section."""
        calls = self.calls(items, width)
        starts = [at for at, item in enumerate(items) if not at or _starts_segment(item)]
        return "".join(
            f"#{_SEGMENT}({typst_literal(''.join(calls[start:end]))})"
            for start, end in pairwise([*starts, len(items)])
        )

    def calls(self, items: Items, width: float) -> list[str]:
        parts = [self.item(item, width) for item in items]
        for at in before_signatures(items):
            parts[at] = f"block(sticky: true, breakable: false, width: 100%, {parts[at]})"
        return [f"#{part}\n" for part in parts]

    def _item(self, item: Item, width: float) -> str:
        if isinstance(item, ParagraphItem):
            return self.line(item, width)
        if isinstance(item, HeadingItem):
            return self.heading(item, width)
        if isinstance(item, Bullets):
            return f"indented({item.indent}, {self.bullets(item, width)})"
        if isinstance(item, TableItem):
            return self.grid(item, width)
        if isinstance(item, Panel):
            return f"panel[\n{''.join(self.calls(item.items, width - _PANEL_INSET))}]"
        if isinstance(item, NewPage):
            return "pagebreak(weak: true)"
        assert_never(item)

    def anchor(self, anchor: str) -> str:
        return label(anchor) if anchor in self.settings.cited else "none"

    def prose(self, line: ParagraphItem, width: float) -> str:
        room = width - _STEP * line.indent
        return self.text.runs(line.content, room, justified=self.settings.justified)

    def line(self, line: ParagraphItem, width: float) -> str:
        content = self.prose(line, width)
        if line.role == "text":
            return f"indented({line.indent}, par({content}))" if line.indent else f"par({content})"
        number = self.text.runs(line.number, width)
        arguments = f"{line.indent}, {self.anchor(line.anchor)}, {number}, {content}"
        if line.role == "section":
            return f"run-in({arguments})"
        wide = len(words_of(line.number)) > _HANGING_LETTERS
        return f"hanging({arguments}{', wide: true' if wide else ''})"

    def heading(self, heading: HeadingItem, width: float) -> str:
        def listed(runs: TextRuns) -> str:
            return words_of(
                r for r in contents_entry(runs) if heading.mark or r.run_format.mark != "deleted"
            )

        name = listed(heading.title).strip() or words_of(heading.title).strip()
        number = listed(heading.number)
        if not name:
            number, name = "", number
        if heading.mark:
            name += f" ({self.settings.new if heading.mark == 'inserted' else self.settings.gone})"
        shown = f"{self.text.runs(heading.number, width)}, {self.text.runs(heading.title, width)}"
        return (
            f"{'annex' if heading.annex else 'section'}({min(heading.level, 6)}, "
            f"{self.anchor(heading.anchor)}, {shown}, {typst_string(number)}, {typst_string(name)})"
        )

    def bullets(self, bullets: Bullets, width: float) -> str:
        entries = (
            f"[#{self.prose(line, width)}{f'#{self.bullets(under, width)}' if under else ''}]"
            for line, under in bullets.entries
        )
        return f"list({', '.join(entries)})"

    def grid(self, grid: TableItem, width: float) -> str:
        columns = fit_columns(grid, self.settings.typeface, width, self.settings.sizes)
        short = columns.height <= self.settings.kept_whole
        header, notes = without_links(grid.header) if grid.header else (None, [])
        if header and not short:
            header = on_two_lines(header, columns, width, ruler(self.settings.typeface))
        rows = [self.row(row, columns, width) for row in grid.rows]
        marks = [f'"{at}": "{row.mark}"' for at, row in enumerate(grid.all_rows) if row.mark]
        options = {
            "style": f'"{grid.style}"',
            "columns": f"({''.join(f'{share:.4f}fr, ' for share in columns.shares)})",
            "align": f"({', '.join(grid.align)},)",
            "size": f"{columns.size}pt",
            "caption": self.text.runs(grid.caption, width),
            "header": f"({self.row(header, columns, width)})" if header else "none",
            "notes": f"({''.join(f'{self.text.runs(note, width)}, ' for note in notes)})",
            "marks": f"({', '.join(marks) or ':'})",
            "tall": str(columns.tall).lower(),
            "short": str(short).lower(),
        }
        named = "".join(f"{key}: {value}, " for key, value in options.items())
        return "tabulate(" + "\n".join([named, *rows]) + ")"

    def row(self, row: TableRowItem, columns: ColumnLayout, width: float) -> str:
        cells = []
        for cell, share, cramped in zip(row.cells, columns.shares, columns.cramped, strict=False):
            room = share * width - 2 * PADDING * columns.size
            words = (
                self.text.runs(cell, room, room / columns.size if cramped else 0) if cell else "[]"
            )
            cells.append(words)
        return ", ".join(cells) + ","
