"""Editing the source of a paragraph, heading, caption or table row that was reworded in Word."""

import re
from collections.abc import Iterator
from dataclasses import replace

from builder.render.docx.units import ComparedUnit, comparison_key, text_of, with_bold
from builder.render.runs import TextRun, TextRuns
from builder.roundtrip.edits.markers import marker
from builder.roundtrip.edits.text import SpliceWriter
from builder.roundtrip.report import CannotCarryOver
from builder.roundtrip.sources.splices import Splice
from builder.syntax.expressions import QUOTED

_CAPTION = re.compile(rf"\bcaption *= *({QUOTED}|[^\s}}]*)")


def reworded(index: int, new: ComparedUnit, writer: SpliceWriter) -> ComparedUnit:
    """Reword the printed unit at `index` to `new`, and return the unit that will then print.

    The splices that do so are added to `writer`.
    """
    printed = writer.printed
    old = printed.units[index]
    if old.kind != "caption":
        printed.refuse_uneditable(old)
    printed.refuse_shared(old.origin, printed.text_origin(old))
    if old.kind == "caption":
        return _caption(old, new, writer)
    if len(old.cells) != len(new.cells):
        raise CannotCarryOver("columns")
    typed, reshaped = printed.source_passages(old), (old.kind, old.level) != (new.kind, new.level)
    if reshaped:
        _change_marker(index, new, typed[0].start, writer)
    if old.kind == "section" and not old.cells[0]:
        raise CannotCarryOver("unplaced")
    new = replace(new, cells=tuple(_cells(old, new)), heads=old.heads)
    cells = [
        writer.rewrite(own, runs, plain_start=new.kind == "text")
        for own, runs in zip(typed, new.cells, strict=False)
    ]
    # A row may be typed with fewer cells than its table has.
    if any(map(comparison_key, new.cells[len(cells) :])):
        source, line = typed[0].source, old.origin.line - 1
        last = source.characters(line, line + 1)[-1]
        added = [writer.write(runs, source, in_cell=True) for runs in new.cells[len(cells) :]]
        text = "".join(f" {own} |" for own, _runs in added)
        if last.character != "|":
            text = f" |{text}"
        writer.splices.append(Splice(source.name, last.end, last.end, text))
        cells += (runs for _text, runs in added)
    return replace(new, number=old.number, cells=(*cells, *old.cells[len(cells) :]))


def _cells(old: ComparedUnit, new: ComparedUnit) -> Iterator[TextRuns]:
    """Yield the new cells, keeping the source's bold in those that the table's style makes bold.

    The Word file does not show whether such a cell is also typed in bold.
    """
    for index, (before, after) in enumerate(zip(old.cells, new.cells, strict=True)):
        if index >= old.heads:
            yield after
        elif comparison_key(with_bold(before, False)) == comparison_key(with_bold(after, False)):
            yield before
        else:
            yield with_bold(after, bool(before) and "strong" in before[0].run_format.styles)


def _change_marker(index: int, new: ComparedUnit, text_start: int, writer: SpliceWriter) -> None:
    """Add the splice that changes a unit's kind or level, by replacing its Markdown marker."""
    printed = writer.printed
    old = printed.units[index]
    source, block = printed.block(old.origin)
    chars = source.characters(block.first, block.after)
    start, end, opening = source.starts[block.first], text_start, marker(new, index - 1, printed)
    if old.kind == new.kind == "heading":
        end, opening = chars[block.meta["level"] - 1].end, opening.strip()
    elif {old.kind, new.kind} == {"paragraph", "point"}:
        end = next(mark.end for mark in chars if mark.character == ")")
        opening = opening.strip()
    elif block.meta.get("braces") or {old.kind, new.kind} & {"annex", "section", "caption"}:
        raise CannotCarryOver("kind")
    elif new.kind == "heading" and "\n" in block.content.strip():
        raise CannotCarryOver("unplaced")
    if new.kind == "text" and not source.is_blank(block.first - 1):
        opening = source.newline
    writer.splices.append(Splice(source.name, start, end, opening))


def _caption(old: ComparedUnit, new: ComparedUnit, writer: SpliceWriter) -> ComparedUnit:
    source, block = writer.printed.block(old.origin)
    found = _CAPTION.search(source.text, source.starts[block.first], source.starts[block.after])
    words = " ".join(text_of(new.cells[0]).split())
    quotes = next((pair for pair in ('""', "''", "„”") if not set(pair) & set(words)), "")
    if not found or not quotes or new.kind != "caption":
        raise CannotCarryOver("unplaced")
    writer.splices.append(Splice(source.name, *found.span(1), quotes[0] + words + quotes[1]))
    if comparison_key(new.cells[0]) != words:
        writer.left.append(CannotCarryOver("formatting"))
    return replace(old, cells=((TextRun(words),),))
