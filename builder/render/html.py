"""Rendering a document as one self-contained web page."""

from base64 import b64encode
from functools import lru_cache
from html import escape
from itertools import groupby
from typing import assert_never

import jinja2
from markupsafe import Markup

from builder.findings import Origin
from builder.messages import _
from builder.model import Document
from builder.render.flow import flow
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
from builder.render.pictures import EmbeddedPicture
from builder.render.runs import PLAIN, TextRun, TextRuns
from builder.render.sandbox import refusing_template_faults, sandbox
from builder.render.templates import template_refusal

_TAGS = {"strong": "strong", "emphasis": "em", "superscript": "sup", "subscript": "sub"}
_TAGS |= {"inserted": "ins", "deleted": "del"}
_WIDE_COLUMNS = 5
_STYLED_COLUMNS = range(2, 10)
"""The columns, counted from 1, that a table's class such as `right-3` can align in document.css."""


def render_html(document: Document, look: Look, *, origins: bool = False) -> bytes:
    """Render a document as a web page that holds its styles and pictures.

    With `origins`, for the preview only, blocks carry `data-file` and `data-line`.
    """
    items, writer = flow(document, look), _Writer(look, origins)
    listed = writer.contents(items) if has_cover(document) else ""
    body = writer.items(items)
    body += writer.footnotes()
    values = front_matter(document, look) | {
        "style": Markup(_style(look)),
        "logo": _data_url(look.logo) if look.logo else "",
        "contents": Markup(listed),
        "body": Markup(body),
    }
    with refusing_template_faults(look.html.name):
        page = _template(look.html.content).render(values)
    if body not in page:
        raise template_refusal(_("it does not print {{ body }}"), Origin(look.html.name))
    return f"{page}\n".encode()


@lru_cache(maxsize=32)
def _template(source: bytes) -> jinja2.Template:
    return sandbox().from_string(source.decode())


def _style(look: Look) -> str:
    colours = look.palette
    family = "".join(
        c if c.isalnum() or c == " " else f"\\{ord(c):x} " for c in look.typeface.family
    )
    root = f'--brand:{colours.brand};--ink:{colours.ink};--tint:{colours.tint};--font:"{family}"'
    sheets = "".join(sheet.content.decode() for sheet in reversed(look.css))
    return f":root{{{root}}}\n" + sheets.replace("</", "<\\/")


def _data_url(picture: EmbeddedPicture) -> str:
    return f"data:image/{picture.format};base64,{b64encode(picture.data).decode()}"


class _Writer:
    """Writes items as HTML, collecting the footnotes for the end of the page.

    The page's own ids hold a colon, which no clause id can. Table cells and list items go without
    their end tags, which HTML makes optional.
    """

    def __init__(self, look: Look, origins: bool) -> None:
        self.phrases, self.origins = look.phrases, origins
        self.notes: list[TextRuns] = []

    def items(self, items: Items) -> str:
        return "".join([self.item(item) for item in items])

    def item(self, item: Item) -> str:
        if isinstance(item, ParagraphItem):
            opening = self.attributes(item.origin, item.anchor, _classes(item.role, item.indent))
            return f"<p{opening}>{self.number(item.number)}{self.runs(item.content)}</p>\n"
        if isinstance(item, HeadingItem):
            opening = self.attributes(item.origin, item.anchor, "annex" if item.annex else "")
            tag = f"h{min(item.level + 1, 6)}"
            return f"<{tag}{opening}>{self.number(item.number)}{self.runs(item.title)}</{tag}>\n"
        if isinstance(item, Bullets):
            return self.bullets(item, f' class="in{item.indent}"' if item.indent else "")
        if isinstance(item, TableItem):
            return self.grid(item)
        if isinstance(item, Panel):
            return f'<div class="box">\n{self.items(item.items)}</div>\n'
        if isinstance(item, NewPage):
            return '<div class="new-page"></div>\n'
        assert_never(item)

    def attributes(self, origin: Origin, anchor: str = "", classes: str = "") -> str:
        named = f' id="{escape(anchor)}"' if anchor else ""
        named += f' class="{classes}"' if classes else ""
        if self.origins and origin.file:
            named += f' data-file="{escape(origin.file)}" data-line="{origin.line}"'
        return named

    def number(self, number: TextRuns) -> str:
        return f'<span class="number">{self.runs(number)} </span>' if number else ""

    def bullets(self, bullets: Bullets, attributes: str = "") -> str:
        entries = (
            f"<li{self.attributes(line.origin)}>{self.runs(line.content)}"
            f"{self.bullets(under) if under else ''}\n"
            for line, under in bullets.entries
        )
        return f"<ul{attributes}>\n{''.join(entries)}</ul>\n"

    def grid(self, grid: TableItem) -> str:
        caption = f"<caption>{self.runs(grid.caption)}</caption>" if grid.caption else ""
        classes = grid.style + (" wide" if len(grid.align) > _WIDE_COLUMNS else "")
        sides = []
        for column, align in enumerate(grid.align, 1):
            by_table = align == "right" and grid.style == "grid" and column in _STYLED_COLUMNS
            classes += f" right-{column}" if by_table else ""
            sides.append("" if by_table or align == "left" else f' class="{align}"')
        head = f"<thead>{self.row(grid, grid.header, sides)}</thead>" if grid.header else ""
        rows = "".join([self.row(grid, row, sides) for row in grid.rows])
        # A table that scrolls sideways on a phone must be reachable by keyboard.
        return (
            f'<div class="table" tabindex="0"><table{self.attributes(grid.origin, "", classes)}>'
            f"{caption}{head}\n<tbody>\n{rows}</tbody></table></div>\n"
        )

    def row(self, grid: TableItem, row: TableRowItem, sides: list[str]) -> str:
        """One table row. `sides` has the alignment attribute of each column's cells, or ""."""
        cells = []
        for column, (cell, side) in enumerate(zip(row.cells, sides, strict=False)):
            label = grid.style == "fields" and column == 0
            scope = "col" if row is grid.header else "row" if label else ""
            tag, role = ("th", f' scope="{scope}"') if scope and cell else ("td", "")
            cells.append(f"<{tag}{role}{side}>{self.runs(cell)} " if cell else f"<td{side}>")
        return f"<tr{self.attributes(row.origin, '', row.mark)}>{''.join(cells)}</tr>\n"

    def runs(self, runs: TextRuns) -> str:
        if len(runs) == 1 and runs[0].run_format == PLAIN and not runs[0].note:
            return self.run(runs[0])
        parts = []
        for (url, target), group in groupby(
            runs, lambda run: (run.run_format.url, run.run_format.target)
        ):
            words = "".join(map(self.run, group))
            address = url or (target and f"#{target}")
            parts.append(f'<a href="{escape(address)}">{words}</a>' if address else words)
        return "".join(parts)

    def run(self, run: TextRun) -> str:
        if run.note:
            self.notes.append(run.note)
            count = len(self.notes)
            name = escape(self.phrases("footnote", number=count))
            words = (
                f'<sup><a href="#note:{count}" id="call:{count}" role="doc-noteref" '
                f'aria-label="{name}">{count}</a></sup>'
            )
        elif run.picture:
            words = f'<img src="{_data_url(run.picture)}" alt="{escape(run.text)}">'
        else:
            words = "<br>\n" if run.text == "\n" else escape(run.text, quote=False)
        for style in filter(None, (*run.run_format.styles, run.run_format.mark)):
            words = f"<{_TAGS[style]}>{words}</{_TAGS[style]}>"
        return words

    def footnotes(self) -> str:
        back, name = escape(self.phrases("back")), escape(self.phrases("footnotes"))
        notes = "".join(
            f'<li id="note:{count}">{self.runs(note)} <a href="#call:{count}" '
            f'role="doc-backlink" aria-label="{back}">↑</a></li>\n'
            for count, note in enumerate(self.notes, 1)
        )
        opening = f'<section class="footnotes" role="doc-endnotes" aria-label="{name}">'
        return f"{opening}<ol>\n{notes}</ol></section>\n" if notes else ""

    def contents(self, items: Items) -> str:
        parts, level = [], 0
        for heading in contents(items):
            closing = "</ol>" * (level - heading.level)
            parts.append("<ol>" if heading.level > level else closing)
            words = self.number(heading.number) + self.runs(contents_entry(heading.title))
            parts.append(f'\n<li><a href="#{escape(heading.anchor)}">{words}</a>')
            level = heading.level
        return "".join(parts) + "</ol>" * level


def _classes(role: str, indent: int) -> str:
    return f"{'' if role == 'text' else role} {f'in{indent}' if indent else ''}".strip()
