"""Turning numbered lines at the foot of a page into footnotes at their marks in the text."""

import re
from collections.abc import Sequence
from dataclasses import replace

from builder.importers.manuscript import ImportedPassage, ImportedTable, Piece, Remark
from builder.importers.recovery.markers import opens_clause
from builder.importers.runs import OBJECT, ImportedRun, ImportedRuns, cut, spaced, tidy
from builder.messages import _

# The number that starts a footnote's text: "3 Lásd a díjszabást."
_NOTE = re.compile(r"\s*(\d{1,3})\s*(?=[^\W\d]|„)")
_MOST_LINES = 4
_MOST_PASSAGES_TO_MARK = 80
"""The most passages that can stand between a footnote's mark and its text."""


def place_footnotes(pieces: Sequence[Piece], remarks: list[Remark]) -> list[Piece]:
    """Return the pieces with the text of each footnote moved from the page's foot to its mark."""
    placed: list[Piece] = []
    count = resume = 0
    for index, piece in enumerate(pieces):
        if index < resume:
            continue
        number = _NOTE.match(piece.text) if isinstance(piece, ImportedPassage) else None
        # Without a tag, only the next number in turn is taken for a footnote.
        if isinstance(piece, ImportedPassage) and number:
            is_tagged = piece.style == "footnote"
            is_next = bool(piece.page) and int(number[1]) == count + 1
            lines = (
                [piece]
                if is_tagged
                else _footnote_lines(pieces, index, count + 2)
                if is_next
                else []
            )
            runs = cut(
                tuple(run for line in lines for run in (*line.runs, ImportedRun(" "))), number.end()
            )
            if runs and _attach_note(placed, piece, number[1], spaced(tidy(runs), "\t")):
                count, resume = int(number[1]), index + len(lines)
                if not is_tagged:
                    message = _("A numbered line at the foot of the page was read as a footnote.")
                    remarks.append(Remark("guessed", message, piece.place, (piece.text,)))
                continue
        placed.append(piece)
    return placed


def _footnote_lines(pieces: Sequence[Piece], start: int, following: int) -> list[ImportedPassage]:
    """The lines of the footnote at `start`, up to the page's end or the note numbered `following`.

    Empty if other text comes first, or if there are too many lines for a footnote.
    """
    lines: list[ImportedPassage] = []
    for piece in pieces[start : start + _MOST_LINES + 1]:
        if not isinstance(piece, ImportedPassage):
            return []
        number = _NOTE.match(piece.text)
        if lines and (piece.page != lines[0].page or (number and int(number[1]) == following)):
            return lines
        if lines and (not piece.close or opens_clause(piece.text)):
            return []
        lines.append(piece)
    return lines if len(lines) <= _MOST_LINES else []


def _attach_note(
    placed: list[Piece], note: ImportedPassage, number: str, runs: ImportedRuns
) -> bool:
    """Replace the nearest mark `number` in `placed` with the footnote; return whether one was."""
    for index in range(len(placed) - 1, max(len(placed) - _MOST_PASSAGES_TO_MARK, 0) - 1, -1):
        passage = placed[index]
        if isinstance(passage, ImportedPassage) and passage.page == note.page:
            start = _mark_offset(passage, number)
            if start is not None:
                before, after = cut(passage.runs, 0, start), cut(passage.runs, start + len(number))
                placed[index] = replace(
                    passage, runs=(*before, ImportedRun(OBJECT, note=runs), *after)
                )
                return True
        elif isinstance(passage, ImportedTable) and note.style == "footnote":
            placed[index] = _with_note(passage, number, runs)
            if placed[index] != passage:
                return True
    return False


def _with_note(table: ImportedTable, number: str, note: ImportedRuns) -> ImportedTable:
    def placed(run: ImportedRun) -> ImportedRun:
        is_mark = "superscript" in run.styles and run.text.strip() == number
        return ImportedRun(OBJECT, note=note) if is_mark else run

    rows = (
        replace(row, cells=tuple(tuple(map(placed, cell)) for cell in row.cells))
        for row in table.rows
    )
    return replace(table, rows=tuple(rows))


def _mark_offset(passage: ImportedPassage, number: str) -> int | None:
    """The offset of the footnote mark `number` in a passage; None if it is not there.

    A mark is a superscript or, in plain text, a number that touches the end of a word: "havidíj3".
    """
    position = 0
    for run in passage.runs:
        if "superscript" in run.styles and run.text.strip() == number:
            return position + run.text.index(number)
        position += len(run.text)
    glued = re.search(rf"[a-záéíóöőúüű]{{3}}[.,;:)”]?({number})(?=\s|$)", passage.text)
    return glued.start(1) if glued else None
