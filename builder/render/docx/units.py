"""A document as a flat list of paragraphs and table rows, to compare a Word file with sources."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby
from typing import Literal, assert_never
from urllib.parse import unquote

from builder.findings import NOWHERE, Origin
from builder.render.items import (
    Bullets,
    HeadingItem,
    Items,
    NewPage,
    Panel,
    ParagraphItem,
    TableItem,
)
from builder.render.runs import RunFormat, TextRun, TextRuns
from builder.syntax import ranks

Kind = Literal[
    "heading", "annex", "section", "paragraph", "point", "text", "bullet", "caption", "row"
]
ComparedFormat = tuple[tuple[str, ...], str]
"""A run's styles and normalised link address: the formatting that is compared."""

OBJECT = "\ufffc"
"""The character that stands for a footnote mark or a picture in compared text."""

_RANKS = {
    "annex": 1,
    "section": ranks.PARAGRAPH - 1,
    "paragraph": ranks.PARAGRAPH,
    "bullet": ranks.BULLET,
}
_STYLE_SIGNS = {"strong": "**", "emphasis": "*", "superscript": "^", "subscript": "~"}
_SPACES = re.compile(r"[^\S\n]+")
_BREAKS = re.compile(r" ?\n[ \n]*")
# The "z" of an "az" that ends a text: "lásd az ", "Az ("
_ARTICLE = re.compile(r"(?<=\b[Aa])z(?= ?[„(\"]?$)")


@dataclass(frozen=True, eq=False)
class ComparedUnit:
    """One heading, paragraph, bullet, caption or table row. Only a row has more than one cell.

    The kind "section" is a paragraph that has a section's number and no heading.
    """

    kind: Kind
    cells: tuple[TextRuns, ...]
    number: str = ""
    level: int = 0
    """The depth of a heading or a bullet, from 1."""
    boxed: bool = False
    table: object = None
    """A value that the rows and the caption of one table share, and no other unit has."""
    origin: Origin = NOWHERE
    bookmarks: tuple[str, ...] = ()
    heads: int = 0
    """How many leading cells the table's style makes bold; LibreOffice saves that as typed."""

    @property
    def compared(self) -> tuple[TextRuns, ...]:
        """The cells as they are compared: without the bold that the table's style gives them."""
        heads = (with_bold(cell, False) for cell in self.cells[: self.heads])
        return (*heads, *self.cells[self.heads :])

    @cached_property
    def key(self) -> str:
        """A text that is equal for units of the same kind, words and formatting, numbers aside."""
        return "\x1f".join([f"{self.kind}{self.level}", *map(comparison_key, self.compared)])

    @cached_property
    def loose_key(self) -> str:
        """Like `key`, but unchanged when the clauses that the unit cites are renumbered."""
        if not any(run.run_format.target or run.note for cell in self.cells for run in cell):
            return self.key
        cells = (comparison_key(_without_references(cell)) for cell in self.compared)
        return "\x1f".join([f"{self.kind}{self.level}", *cells])

    @cached_property
    def words(self) -> list[str]:
        return re.findall(r"\w+", " ".join(map(text_of, self.cells)).lower())

    @property
    def rank(self) -> int:
        """The nesting rank: a unit holds those of greater rank after it, as in the sources."""
        if self.kind == "point":
            return ranks.PARAGRAPH + max(sum(map(str.isalpha, self.number)), 1)
        return self.level if self.kind == "heading" else _RANKS.get(self.kind, ranks.TEXT)


def units_of(items: Items, boxed: bool = False) -> Iterator[ComparedUnit]:
    for item in items:
        if isinstance(item, HeadingItem):
            kind: Kind = "annex" if item.annex else "heading"
            level, number = min(item.level, 9), text_of(item.number)
            yield ComparedUnit(kind, (item.title,), number, level, boxed, origin=item.origin)
        elif isinstance(item, ParagraphItem):
            if item.number or text_of(item.content):
                number = text_of(item.number)
                yield ComparedUnit(item.role, (item.content,), number, 0, boxed, origin=item.origin)
        elif isinstance(item, Bullets):
            yield from _bullets(item, 1, boxed)
        elif isinstance(item, Panel):
            yield from units_of(item.items, True)
        elif isinstance(item, TableItem):
            if item.caption:
                yield ComparedUnit(
                    "caption", (item.caption,), "", 0, boxed, item.origin, item.origin
                )
            for row in item.all_rows:
                heads = len(row.cells) if row is item.header else int(item.style == "fields")
                yield ComparedUnit(
                    "row", row.cells, "", 0, boxed, item.origin, row.origin, heads=heads
                )
        elif not isinstance(item, NewPage):
            assert_never(item)


def _bullets(bullets: Bullets, level: int, boxed: bool) -> Iterator[ComparedUnit]:
    for line, under in bullets.entries:
        yield ComparedUnit("bullet", (line.content,), "", level, boxed, origin=line.origin)
        yield from _bullets(under, level + 1, boxed) if under else ()


def with_printed_levels(units: Iterable[ComparedUnit]) -> Iterator[ComparedUnit]:
    """The units with each bullet's level as it prints: at most one deeper than its parent's."""
    outer: list[int] = []
    for unit in units:
        if unit.kind == "bullet":
            outer = [*(up for up in outer if up < unit.level), unit.level]
        else:
            outer = []
        yield replace(unit, level=len(outer)) if outer and len(outer) != unit.level else unit


def with_bold(runs: TextRuns, bold: bool) -> TextRuns:
    def restyled(run_format: RunFormat) -> RunFormat:
        styles = {*run_format.styles, "strong"} if bold else {*run_format.styles} - {"strong"}
        return run_format._replace(styles=tuple(sorted(styles)))

    return tuple(run._replace(run_format=restyled(run.run_format)) for run in runs)


def characters(run: TextRun) -> str:
    """A run's text for comparing, in which a footnote or a picture is the character `OBJECT`."""
    # Word stores a non-breaking hyphen as an element, which reads back as a plain one.
    return OBJECT if run.note or run.picture else run.text.replace("\u2011", "-")


def text_of(runs: Iterable[TextRun]) -> str:
    """The text of runs, trimmed, with each stretch of white space as one space or line break."""
    return _spaced("".join([characters(run) for run in runs]))


def _spaced(text: str) -> str:
    if "\n" not in text:
        return " ".join(text.split())
    return _BREAKS.sub("\n", _SPACES.sub(" ", text)).strip()


def compared_format(run_format: RunFormat) -> ComparedFormat:
    """The formatting that is compared: a run's styles, and its link address in a normal form.

    Word processors rewrite the escapes, the case and the last slash of an address.
    """
    return run_format.styles, run_format.url and unquote(run_format.url).rstrip("/").lower()


def comparison_key(runs: TextRuns) -> str:
    """A key made of the runs' words, formatting and footnotes, however they are cut into runs."""
    parts = [text_of(runs)]
    if any(run.run_format.styles or run.run_format.url for run in runs):
        visible = (run for run in runs if characters(run).replace(OBJECT, "").strip())
        for look, group in groupby(visible, lambda run: compared_format(run.run_format)):
            parts.append(f"{look}{len(''.join(text_of(group).replace(OBJECT, '').split()))}")
        if len(parts) == 2 and parts[1].startswith(str(compared_format(RunFormat()))):
            parts.pop()
    return "\x1e".join([*parts, *(f"^{comparison_key(run.note)}" for run in runs if run.note)])


def _without_references(runs: TextRuns) -> TextRuns:
    """The runs with "@" for each reference to a clause, and "a" for an "az" before one."""
    kept: list[TextRun] = []
    for run in runs:
        last = kept[-1] if kept else TextRun("")
        if run.note:
            kept.append(run._replace(note=_without_references(run.note)))
        elif not run.run_format.target:
            joins = (
                last.text
                and last.run_format == run.run_format
                and OBJECT not in map(characters, (last, run))
            )
            kept.append(run._replace(text=kept.pop().text + run.text) if joins else run)
        elif not last.run_format.target:
            if kept:
                kept[-1] = last._replace(text=_ARTICLE.sub("", last.text))
            kept.append(TextRun("@", run.run_format))
    return tuple(kept)


def report_text(unit: ComparedUnit) -> str:
    """A unit's text for a report: its number, footnotes, links, and stars for bold or italics."""
    return f"{unit.number} {' | '.join(map(_shown, unit.compared))}".strip()


def _shown(runs: TextRuns) -> str:
    parts = []
    for (styles, url), group in groupby(
        runs, lambda run: (run.run_format.styles, run.run_format.url)
    ):
        text = "".join(
            f"[^ {_shown(run.note)}]" if run.note else f"![{run.text}]" if run.picture else run.text
            for run in group
        )
        stars = "".join(sign for style, sign in _STYLE_SIGNS.items() if style in styles)
        if words := text.strip():
            address = f" <{url}>" if url and words not in url else ""
            text = text.replace(words, f"{stars}{words}{stars}{address}")
        parts.append(text)
    return " ".join("".join(parts).replace("\n", " ↵ ").split())
