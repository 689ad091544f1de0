"""Plain text, for the body of an e-mail."""

from collections.abc import Iterator
from itertools import groupby, zip_longest
from textwrap import wrap
from typing import assert_never

from builder.model import Document, Mark
from builder.model.inlines import SCRIPT_DIGITS
from builder.render.flow import flow
from builder.render.front import front_matter
from builder.render.items import (
    Bullets,
    HeadingItem,
    Items,
    NewPage,
    Panel,
    ParagraphItem,
    TableItem,
)
from builder.render.look import Look
from builder.render.runs import TextRun, TextRuns

WIDTH = 72

_INDENT = "    "
_MARKS: dict[Mark, str] = {"": "{}", "inserted": "[+{}+]", "deleted": "[-{}-]"}


def render_txt(document: Document, look: Look) -> bytes:
    front, writer = front_matter(document, look), _Writer(look)
    words = front["words"]
    lines = [*_wrap(front["provider"]["name"]), ""]
    if document.draft:
        lines += [f"*** {words['draft']} ***", ""]
    lines += [*_underlined(front["title"], "="), *_wrap(front["subtitle"])]
    if front["cover"]:
        lines += _wrap(front["in_force"])
    if document.kind == "redline":
        lines += _wrap(f"{words['legend']}: [+{words['inserted']}+], [-{words['deleted']}-]")
    for block in writer.blocks(flow(document, look), WIDTH):
        lines += ["", *block]
    if writer.notes:
        lines += ["", "-" * 20]
    for count, note in enumerate(writer.notes, 1):
        lines += _wrap(writer.runs(note), first=f"[{count}] ", rest=_INDENT)
    # No-break spaces have kept amounts on one line; plain ones are what people search for.
    return "".join(f"{line.rstrip()}\n" for line in lines).replace("\u00a0", " ").encode()


def _wrap(text: str, width: int = WIDTH, first: str = "", rest: str = "") -> list[str]:
    """Break text into lines, with `first` before the first line and `rest` before the others.

    Addresses and other long words stay whole.
    """
    lines: list[str] = []
    for part in text.split("\n"):
        lines += wrap(
            part,
            max(width, 20),
            initial_indent=rest if lines else first,
            subsequent_indent=rest,
            break_long_words=False,
            break_on_hyphens=False,
        )
    return lines or ([first] if first.strip() else [])


def _underlined(text: str, rule: str, width: int = WIDTH) -> list[str]:
    lines = _wrap(text, width)
    return [*lines, rule * max(map(len, lines))] if rule and lines else lines


class _Writer:
    def __init__(self, look: Look) -> None:
        self.picture = look.phrases("image")
        self.notes: list[TextRuns] = []

    def blocks(self, items: Items, width: int) -> Iterator[list[str]]:
        for item in items:
            if isinstance(item, HeadingItem):
                words = f"{self.runs(item.number)} {self.runs(item.title)}".strip()
                yield _underlined(words, "-" if item.level <= 2 else "", width)
            elif isinstance(item, ParagraphItem):
                rest, number = _INDENT * item.indent, self.runs(item.number)
                outer = rest if item.role in ("text", "section") else rest[len(_INDENT) :]
                first = f"{outer}{number} ".ljust(len(rest)) if number else rest
                yield _wrap(self.runs(item.content), width, first, rest)
            elif isinstance(item, Bullets):
                yield list(self.bullets(item, _INDENT * item.indent, width))
            elif isinstance(item, TableItem):
                yield [*_wrap(self.runs(item.caption), width), *self.grid(item, width)]
            elif isinstance(item, Panel):
                inner = [
                    line for block in self.blocks(item.items, width - 2) for line in ("", *block)
                ]
                yield [f"| {line}" for line in inner[1:]]
            elif not isinstance(item, NewPage):
                assert_never(item)

    def bullets(self, bullets: Bullets, indent: str, width: int) -> Iterator[str]:
        for line, under in bullets.entries:
            yield from _wrap(self.runs(line.content), width, f"{indent}- ", f"{indent}  ")
            if under:
                yield from self.bullets(under, f"{indent}  ", width)

    def grid(self, grid: TableItem, width: int) -> Iterator[str]:
        """A table's lines: in columns where they fit, else as labelled values, row by row."""
        rows = [[self.runs(cell).replace("\n", " ") for cell in row.cells] for row in grid.all_rows]
        widths = [max(map(len, column)) for column in zip_longest(*rows, fillvalue="")]
        if grid.style == "signatures":
            for cell in (cell for row in rows for cell in row if cell):
                yield from ("", "_" * 30, *_wrap(cell, width))
        elif grid.style == "grid" and sum(widths) + 2 * len(widths) - 2 <= width:
            for row, cells in zip(grid.all_rows, rows, strict=True):
                yield "  ".join(
                    cell.rjust(room) if align == "right" else cell.ljust(room)
                    for cell, room, align in zip(cells, widths, grid.align, strict=False)
                )
                if row is grid.header:
                    yield "  ".join("-" * room for room in widths)
        elif grid.style == "grid" and grid.header and grid.rows:
            # A label whose column is empty throughout still shows once.
            unused = [not any(column) for column in zip_longest(*rows[1:], fillvalue="")]
            for count, cells in enumerate(rows[1:]):
                first = "- "
                for label, cell, empty in zip(rows[0], cells, unused, strict=False):
                    if cell or (label and empty and not count):
                        yield from _wrap(_labelled(label, cell), width, first, _INDENT)
                        first = "  "
        else:
            for label, *cells in rows:
                yield from _wrap(_labelled(label, " | ".join(cells)), width, "", _INDENT)

    def runs(self, runs: TextRuns) -> str:
        parts = []
        for (mark, url), group in groupby(
            runs, lambda run: (run.run_format.mark, run.run_format.url)
        ):
            words = ""
            for run in group:
                if run.note:
                    self.notes.append(run.note)
                    words += f"[{len(self.notes)}]"
                else:
                    words += f"[{self.picture}: {run.text}]" if run.picture else _shown(run)
            address = url.removeprefix("mailto:").removeprefix("tel:")
            shown = address.rstrip("/") in words
            parts.append(_MARKS[mark].format(words if shown else f"{words} <{address}>"))
        return "".join(parts)


def _shown(run: TextRun) -> str:
    """A run's text, with raised or lowered digits as such characters: 990¹ Ft is not 9901 Ft."""
    shift = next((style for style in run.run_format.styles if style in SCRIPT_DIGITS), None)
    return run.text.translate(SCRIPT_DIGITS[shift]) if shift else run.text


def _labelled(label: str, value: str) -> str:
    return f"{label.rstrip(':')}: {value}" if label else value
