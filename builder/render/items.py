"""The items that a page is made of, such as headings and tables. Every format draws just these."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple, assert_never

from builder.findings import Origin
from builder.model import Alignment, Mark, TableStyle
from builder.render.runs import RunFormat, TextRuns

CONTENTS_DEPTH = 3


@dataclass(frozen=True, slots=True)
class HeadingItem:
    level: int
    """The depth, from 1. It is never more than one deeper than the heading before it."""
    number: TextRuns
    title: TextRuns
    anchor: str
    annex: bool
    mark: Mark
    origin: Origin


@dataclass(frozen=True, slots=True)
class ParagraphItem:
    """A paragraph, with its clause's number if it opens a clause that has no heading.

    A section's number stands in line with the text; other numbers hang in the indent.
    """

    content: TextRuns
    indent: int
    mark: Mark
    """In a redline: whether the paragraph break after it is inserted or deleted."""
    origin: Origin
    number: TextRuns = ()
    role: Literal["text", "section", "paragraph", "point"] = "text"
    anchor: str = ""


@dataclass(frozen=True, slots=True)
class Bullets:
    """A bulleted list. Each entry is a paragraph, with the list nested under it, if any."""

    entries: tuple[tuple[ParagraphItem, Bullets | None], ...]
    indent: int


class TableRowItem(NamedTuple):
    """One row of a table."""

    cells: tuple[TextRuns, ...]
    mark: Mark
    origin: Origin


@dataclass(frozen=True, slots=True)
class TableItem:
    align: tuple[Alignment, ...]
    header: TableRowItem | None
    rows: tuple[TableRowItem, ...]
    caption: TextRuns
    style: TableStyle
    mark: Mark
    origin: Origin

    @property
    def all_rows(self) -> tuple[TableRowItem, ...]:
        return (self.header, *self.rows) if self.header else self.rows


@dataclass(frozen=True, slots=True)
class Panel:
    """A conspicuous box around other items. It holds no page break."""

    items: Items
    mark: Mark


@dataclass(frozen=True, slots=True)
class NewPage:
    mark: Mark


Item = HeadingItem | ParagraphItem | Bullets | TableItem | Panel | NewPage
Items = tuple[Item, ...]


def contents(items: Items) -> Iterator[HeadingItem]:
    """The headings that a table of contents lists."""
    for item in items:
        if isinstance(item, HeadingItem):
            if item.level <= CONTENTS_DEPTH:
                yield item
        elif isinstance(item, Panel):
            yield from contents(item.items)
        elif not isinstance(item, ParagraphItem | Bullets | TableItem | NewPage):
            assert_never(item)


def contents_entry(runs: TextRuns) -> TextRuns:
    """A heading's runs as the table of contents shows them.

    They keep their redline marks, and lose styles, links, line breaks, footnotes and pictures.
    """
    return tuple(
        run._replace(
            text=run.text.replace("\n", " "), run_format=RunFormat(mark=run.run_format.mark)
        )
        for run in runs
        if not run.note and not run.picture
    )
