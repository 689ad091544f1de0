"""Writing the Markdown for paragraphs, points, bullets, sections, tables and rows added in Word."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from builder.importers.writing.inline import escape_start
from builder.render.docx.units import ComparedUnit
from builder.roundtrip.edits.markers import attributes, marker
from builder.roundtrip.edits.places import InsertionPoint, marker_can_follow
from builder.roundtrip.edits.text import SpliceWriter
from builder.roundtrip.report import CannotCarryOver
from builder.roundtrip.sources.markup import wrap_lines
from builder.roundtrip.sources.printed import PrintedTerms
from builder.syntax import ranks
from builder.syntax.source_text import SourceText


def row_place(printed: PrintedTerms, anchor: int, *, leads: bool) -> InsertionPoint:
    """Where to insert a table row: after the printed row at index `anchor`.

    With `leads`, the new row is the first of its table, and goes before the row that follows
    `anchor`.
    """
    beside = printed.units[min(anchor + leads, len(printed.units) - 1)]
    if beside.kind != "row":
        raise CannotCarryOver("unplaced")
    printed.refuse_uneditable(beside)
    printed.refuse_shared(beside.origin)
    source, block = printed.block(beside.origin)
    below_ruler = block.first + 2
    return InsertionPoint(source, max(beside.origin.line - leads, below_ruler), block.inside)


def new_rows(
    units: Sequence[ComparedUnit], source: SourceText, writer: SpliceWriter
) -> tuple[list[str], list[ComparedUnit]]:
    """The Markdown lines for new table rows, and the units that those lines will print."""
    lines, printed = [], []
    for unit in units:
        cells = [writer.write(runs, source, in_cell=True) for runs in unit.compared]
        lines.append(f"| {' | '.join(text for text, _runs in cells)} |{source.newline}")
        printed.append(replace(unit, cells=tuple(runs for _text, runs in cells)))
    return lines, printed


def new_blocks(
    units: Sequence[ComparedUnit], anchor: int, source: SourceText, writer: SpliceWriter
) -> tuple[str, list[ComparedUnit]]:
    """The Markdown for new units that follow the one at `anchor`, and the units it will print."""
    text, newline = "", source.newline
    printed: list[ComparedUnit] = []
    for table, group in groupby(units, lambda unit: unit.table if unit.kind == "row" else None):
        if table is not None:
            lines, rows = new_rows(list(group), source, writer)
            lines.insert(1, "|" + "---|" * len(rows[0].cells) + newline)
            if text:
                text += newline
            text += "".join(lines)
            printed += (replace(rows[0], heads=len(rows[0].cells)), *rows[1:])
            continue
        for unit in group:
            listed = (
                unit.kind in ("point", "bullet") and printed and printed[-1].rank >= ranks.PARAGRAPH
            )
            tight = listed and printed[-1].kind != "row" and marker_can_follow(text)
            block, own = _block(unit, anchor, source, writer)
            if text and not tight:
                text += newline
            text += block + newline
            printed.append(own)
    return text, printed


def _block(
    unit: ComparedUnit, anchor: int, source: SourceText, writer: SpliceWriter
) -> tuple[str, ComparedUnit]:
    unit = replace(unit, kind="text") if unit.kind == "caption" else unit
    words, runs = writer.write(unit.cells[0], source)
    opening, newline = marker(unit, anchor, writer.printed), source.newline
    braces = attributes(unit, anchor, writer.printed, writer.taken)
    if unit.kind in ("heading", "annex"):
        text = f"{opening}{words} {braces}"
    elif unit.kind == "section":
        text = opening + braces + newline * 2
        text = (text + wrap_lines(escape_start(words), "", source.width, newline)).rstrip()
    else:
        opening += f"{braces} " if braces else ""
        words = words if opening else escape_start(words)
        text = (opening + wrap_lines(words, "", source.width, newline, len(opening))).rstrip()
    return text, replace(unit, cells=(runs,))
