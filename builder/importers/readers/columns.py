"""Finds the tables of plain text whose columns are lined up with spaces."""

import re
from collections.abc import Sequence

from builder.importers.recovery.markers import marker_of
from builder.text.cells import is_figure

_CELL = re.compile(r"\S+(?: {1,2}\S+)*")
_RULE = re.compile(r"[-=+|: ]*[-=]{3}[-=+|: ]*")
_MOST_WRAPPED = 8
"""The most consecutive lines of a table that may each hold only one cell's wrapped text."""


def with_tabs(lines: Sequence[str]) -> list[str | None]:
    """The lines, with each row of a space-aligned table on one line and tabs between its cells.

    The result is as long as `lines`. None replaces a line that was removed from a table: a blank
    line, a line of dashes, or a wrapped line that was joined to its row.
    """
    tabbed: list[str | None] = list(lines)
    start = 0
    while start < len(lines):
        end = _table_end(lines, start) if _is_row(lines[start]) else start
        block = {
            i: lines[i] for i in range(start, end) if lines[i].strip() and not is_rule(lines[i])
        }
        if sum(map(_is_row, block.values())) > 1 and len(columns := _columns(block)) > 1:
            tabbed[start:end] = [None] * (end - start)
            for index, cells in _rows(block, columns).items():
                tabbed[index] = "\t".join(cells)
        start = max(end, start + 1)
    return tabbed


def is_rule(line: str) -> bool:
    """Whether the line is a typed horizontal rule, such as "-----" or "+===+===+"."""
    return len(line) < 400 and not line.strip("-=+|: ") and bool(_RULE.fullmatch(line))


def _is_row(line: str) -> bool:
    """Whether the line has cells three or more spaces apart, not just a number and its text."""
    if "   " not in line.strip() or "\t" in line or "\f" in line or "...." in line or is_rule(line):
        return False
    first, *others = _CELL.findall(line)
    marker = marker_of(first)
    starts_with_marker = len(first) == 1 or (marker and marker.printed == first and not marker.bare)
    return len(others) > bool(starts_with_marker)


def _table_end(lines: Sequence[str], start: int) -> int:
    """The index after the last line of the table that begins at line `start`.

    Single blank lines and the wrapped lines of one cell do not end the table.
    """
    end, gaps = start + 1, _gaps(lines[start])
    for index in range(start + 1, len(lines)):
        line = lines[index]
        spans = [cell.span() for cell in _CELL.finditer(line)]
        crosses = any(left <= a and b <= right for left, right in spans for a, b in gaps)
        if not line.strip():
            if not lines[index - 1].strip():
                break
        elif is_rule(line) or _is_row(line):
            end = index + 1
        elif crosses or "\t" in line or "\f" in line or marker_of(line.strip()):
            break
        elif index == end and (line.strip()[0].islower() or spans[0][0] >= gaps[0][0]):
            end = index + 1
        elif index - end >= _MOST_WRAPPED or not lines[index - 1].strip():
            break
    return end


def _gaps(line: str) -> list[tuple[int, int]]:
    return [gap.span() for gap in re.finditer(r"(?<=\S) {3,}(?=\S)", line)]


def _columns(block: dict[int, str]) -> list[tuple[int, int]]:
    """The start and end offset of each column, found from the blank strips between the columns."""
    columns: list[tuple[int, int]] = []
    for left, right in sorted({c.span() for line in block.values() for c in _CELL.finditer(line)}):
        if columns and left <= columns[-1][1]:
            columns[-1] = columns[-1][0], max(right, columns[-1][1])
        else:
            columns.append((left, right))
    return columns


def _rows(block: dict[int, str], columns: list[tuple[int, int]]) -> dict[int, list[str]]:
    """The cells of each row, by the index of its first line. Wrapped lines are joined to it."""
    rows: dict[int, list[str]] = {}
    row: list[str] = []
    for index, line in block.items():
        cells = [line[left:right].strip() for left, right in columns]
        if index - 1 in block and _continues_row(row, cells):
            row[:] = (f"{old} {cell}".strip() for old, cell in zip(row, cells, strict=True))
        else:
            row = rows[index] = cells
    return rows


def _continues_row(row: list[str], cells: list[str]) -> bool:
    """Whether `cells`, those of one line, are the wrapped ends of the cells of `row` above."""
    if cells[0][:1].islower() and row[0][:1].isupper():
        return not all(is_figure(cell) for cell in cells[1:]) or not any(cells[1:])
    has_figure = any(is_figure(cell) and old for cell, old in zip(cells, row, strict=True))
    return not has_figure and not (cells[0] and any(cells[1:]))
