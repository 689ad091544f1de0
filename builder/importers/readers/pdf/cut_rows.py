"""Joins or reports the table rows of an untagged PDF that a page break cuts in two."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from builder.importers.manuscript import Remark
from builder.importers.readers.pdf.lines import PdfLine, lines_of
from builder.importers.readers.pdf.order import PageBlock
from builder.importers.readers.pdf.pages import Fragment, PageContent
from builder.importers.readers.pdf.ruled import RuledCells, RuledFrame
from builder.importers.readers.pdf.unruled import UnruledRow
from builder.importers.recovery.wrapping import ends_sentence
from builder.importers.runs import text_of
from builder.messages import _
from builder.text.cells import is_figure

_MOST_HEADER_LINES = 3
"""The most lines of page header, or of footer, that may stand between two parts of a table."""

_Row = list[list[Fragment]]


def join_cut_rows(
    pages: Sequence[PageContent], tables: Sequence[Sequence[tuple[RuledFrame, RuledCells]]]
) -> Iterator[Remark]:
    """Join each row of a ruled table that a page break cuts in two, changing the cells in place.

    `tables` holds the tables of each page. Yield a remark for each joined or doubtful row.
    """
    before: RuledFrame | None = None
    header: list[list[str]] = []
    last: _Row = []
    for page, own in zip(pages, tables, strict=True):
        ending, before = before, None
        for frame, cells in sorted(own, key=lambda table: -table[0].rows[-1]):
            width, height = len(frame.columns) - 1, len(frame.rows) - 1
            rows = [[cells[row, column] for column in range(width)] for row in range(height)]
            rows = [row for row in rows if any(map(_text, row))]
            above = (f for f in page.fragments if f.baseline > frame.rows[-1])
            if (
                ending
                and _have_same_columns(ending, frame)
                and len(lines_of(above)) <= _MOST_HEADER_LINES
            ):
                rows = [row for row in rows if list(map(_text, row)) not in header]
                if rows and (remark := _join(last, rows[0], frame, page.number)):
                    yield remark
                    rows = rows if any(rows[0]) else rows[1:]
            else:
                header, last = [list(map(_text, row)) for row in rows[:2]], []
            ending, last = None, rows[-1] if rows else last
            below = (f for f in page.fragments if f.baseline < frame.rows[0])
            is_last = frame.rows[0] < page.height / 3 and len(lines_of(below)) <= _MOST_HEADER_LINES
            before = frame if is_last and last else None


def _have_same_columns(one: RuledFrame, other: RuledFrame) -> bool:
    """Whether two tables have the same column widths. Their margins may differ, on facing pages."""
    return len(one.columns) == len(other.columns) and all(
        abs((a - one.columns[0]) - (b - other.columns[0])) < 3
        for a, b in zip(one.columns, other.columns, strict=True)
    )


def _text(cell: list[Fragment]) -> str:
    return " ".join(line.text for line in lines_of(cell))


def _join(start: _Row, rest: _Row, frame: RuledFrame, page: int) -> Remark | None:
    """Move the text of `rest`, a page's first row, into `start` if the two are one cut row.

    Return a remark if they were joined or may belong together, else None. Only a cell whose text
    reaches the bottom of the page can continue; the others must be empty in `rest`.
    """
    heads, tails = [lines_of(cell) for cell in start], [lines_of(cell) for cell in rest]
    end = max((lines[-1].main.page, -lines[-1].main.baseline) for lines in heads if lines)
    wraps = []
    for head, tail, (left, right) in zip(heads, tails, pairwise(frame.columns), strict=True):
        if not tail:
            continue
        if not head or (is_figure(head[-1].text) and is_figure(tail[0].text)):
            return None
        line = head[-1].main
        if line.page < end[0] or line.baseline > 2 * line.size - end[1]:
            return None
        wraps.append(_is_wrapped(head, tail[0], right - left))
    has_gap = any(head and not tail for head, tail in zip(heads, tails, strict=True))
    # A row starts with a capital or a figure, if any of its cells does.
    is_lower = next(tail[0].text[0].islower() for tail in tails if tail)
    quoted = tuple(filter(None, map(_text, rest)))
    is_tall = all(len(head) > 1 for head, tail in zip(heads, tails, strict=True) if tail)
    if all(wraps) and (has_gap + is_lower + is_tall) > 1:
        for cell, more in zip(start, rest, strict=True):
            cell += more
            more.clear()
        message = _("A table row that the end of the page cut in two was joined.")
        return Remark("guessed", message, page, quoted)
    return _cut_row_remark(quoted, page) if has_gap or (is_lower and any(wraps)) else None


def _is_wrapped(head: list[PdfLine], following: PdfLine, width: float) -> bool:
    """Whether `following` continues the lines `head` of a cell that is `width` points wide.

    It does if the sentence is unfinished, and the next word had no room on the last line.
    """
    last = head[-1]
    letter = (following.right - following.left) / len(following.text)
    needed = last.right - last.left + (len(following.text.split()[0]) + 1) * letter * 1.15
    is_open = not ends_sentence(last.text) or following.text[0].islower()
    return is_open and needed > width - 1.5 * last.main.size


def unruled_cut_row_remarks(pages: Sequence[Sequence[PageBlock]]) -> Iterator[Remark]:
    """Remarks on lower-case text atop a page that may continue a row of a table without rules.

    Such rows are not joined, since nothing tells the rest of a row from a new one. `pages` holds
    the blocks of each page.
    """
    for number, (before, blocks) in enumerate(pairwise(pages), 2):
        if len(before) > 2 and all(isinstance(block, UnruledRow) for block in before[-3:-1]):
            texts = (
                text_of(b.runs).strip()
                for b in blocks[:_MOST_HEADER_LINES]
                if isinstance(b, PdfLine | UnruledRow)
            )
            if rest := next((text for text in texts if text[:1].islower()), ""):
                yield _cut_row_remark((rest,), number)


def _cut_row_remark(quoted: tuple[str, ...], page: int) -> Remark:
    message = _('"{text}" may be the rest of the last table row of the page before. Check it.')
    return Remark("review", message.format(text=quoted[0][:60]), page, quoted)
