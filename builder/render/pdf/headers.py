"""Preparing a table's header row to be repeated on each page, where PDF/UA makes it an artifact."""

import re

from builder.render.columns import PADDING, ColumnLayout, Ruler
from builder.render.items import TableRowItem
from builder.render.runs import RunFormat, TextRun, TextRuns, words_of

_WORDY_HEADER = 8


def without_links(header: TableRowItem) -> tuple[TableRowItem, list[TextRuns]]:
    """The header row without links, and its footnotes as starred notes for under the table.

    A repeated header is a PDF artifact, which may hold no link.
    """
    cells, notes = [], list[TextRuns]()
    for cell in header.cells:
        runs = []
        for run in cell:
            if run.note:
                stars = "*" * (len(notes) + 1)
                notes.append((TextRun(f"{stars} ", run.run_format), *run.note))
                run = TextRun(stars, run.run_format)
            runs.append(
                run._replace(run_format=RunFormat(run.run_format.styles, run.run_format.mark))
            )
        cells.append(tuple(runs))
    return header._replace(cells=tuple(cells)), notes


def on_two_lines(
    header: TableRowItem, columns: ColumnLayout, width: float, scale: Ruler
) -> TableRowItem:
    """Set the labels of a wordy header on two lines.

    As one long line it looks like a sentence, which accessibility checkers report as hidden prose.
    """
    if sum(len(re.findall(r"\w+", words_of(cell))) for cell in header.cells) < _WORDY_HEADER:
        return header
    cells = []
    for cell, share in zip(header.cells, columns.shares, strict=False):
        text = cell[0].text if len(cell) == 1 and not cell[0].picture else ""
        gaps = [match.end() for match in re.finditer(" ", text)]
        if gaps and scale.width(text) < share * width / columns.size - 2 * PADDING:
            at = min(gaps, key=lambda gap: abs(2 * gap - len(text)))
            cell = (
                TextRun(text[:at], cell[0].run_format),
                TextRun("\n"),
                TextRun(text[at:], cell[0].run_format),
            )
        cells.append(cell)
    return header._replace(cells=tuple(cells))
