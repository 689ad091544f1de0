"""Finds which old column and row became which new one. Rows pair by content, in any order."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from builder.model import Row
from builder.text.cells import is_price, is_price_column
from notify.diff.outline import Part
from notify.diff.pairs import MOST_COMPARISONS, Pairs, likeness, side_by_side
from notify.diff.passages import printed_text, unnumbered

ColumnPair = tuple[int | None, int | None]
"""A column's index in the old and in the new table; None where that table lacks it."""

_ALIKE_LABELS = 0.85
_LABEL_CELLS = 3


class Line:
    """A table row prepared for pairing: `cells` holds only the columns that both versions have."""

    def __init__(
        self, row: Row, readings: tuple[str, ...], cells: list[str], priced: list[bool], group: str
    ) -> None:
        self.row = row
        self.readings = readings
        """The text of every cell of the row, with the targets of references marked."""
        self.cells = tuple(cells)
        self.priced = priced
        """For each of `cells`, whether its column holds prices."""
        self.group = group
        """The sub-heading above the row and, if its first cell is empty, the last one filled."""
        self.first = next(filter(None, cells), "")
        self.label = ""
        """What a reader knows the row by, such as "Alap 100" or "Ausztria, mobil"."""

    @cached_property
    def names(self) -> tuple[str, ...]:
        """The row's cells that are neither empty nor prices, which say what the row is about."""
        cells = zip(self.cells, self.priced, strict=True)
        return tuple(cell for cell, priced in cells if cell and not is_price(cell, priced))


@dataclass(frozen=True)
class TableMatch:
    """Which columns and rows of a table's old version became which of its new version."""

    columns: list[ColumnPair]
    serial: ColumnPair | None
    """The column that only numbers the rows 1, 2, 3, if there is one."""
    olds: list[Line]
    news: list[Line]
    pairs: Pairs[Line]
    moved: set[Line]
    """The new rows that stand under another sub-heading than before."""

    @property
    def same_columns(self) -> bool:
        return all(before == after for before, after in self.columns)

    def lines(self) -> Iterator[tuple[Line | None, Line | None]]:
        """The (old, new) rows in one order. A row that changed places comes once for each side."""
        return side_by_side(self.olds, self.news, self.pairs.in_order(self.olds, self.news))


def match_rows(old: Part, new: Part) -> TableMatch:
    columns = _columns(old, new)
    shared = [(a, b) for a, b in columns if a is not None and b is not None]
    counts = (
        len(shared) > 1
        and _is_serial_column(old, shared[0][0])
        and _is_serial_column(new, shared[0][1])
    )
    serial = shared.pop(0) if counts else None
    olds, news = _lines(old, [a for a, _b in shared]), _lines(new, [b for _a, b in shared])
    pairs: Pairs[Line] = Pairs()
    if [line.cells for line in olds] == [line.cells for line in news]:
        for before, after in zip(olds, news, strict=True):
            pairs.add(before, after)
    pairs.unique(olds, news, lambda line: line.row.key)
    pairs.unique(olds, news, lambda line: line.first and (line.group, line.first))
    pairs.unique(olds, news, lambda line: line.names and (line.group, line.names))
    # Rows that only their prices tell apart are known by their order: a swap is a change.
    for before, after in _same_named_rows(*pairs.free(olds, news)):
        pairs.add(before, after)
    pairs.in_turn(olds, news, lambda line: (line.group, line.cells))
    pairs.in_turn(olds, news, lambda line: (line.group, line.first))
    pairs.in_turn(olds, news, lambda line: line.cells)
    pairs.unique(olds, news, lambda line: line.names)
    pairs.unique(olds, news, lambda line: line.first)
    for removed, added in list(pairs.gaps(olds, news)):
        pairs.unique(removed, added, lambda line: any(line.cells[1:]) and line.cells[1:], _unkeyed)
        pairs.best(_respelled(*pairs.free(removed, added)))
    return TableMatch(columns, serial, olds, news, pairs, set(_regrouped(pairs, olds, news)))


def _regrouped(pairs: Pairs[Line], olds: list[Line], news: list[Line]) -> Iterator[Line]:
    """The new rows that moved under another sub-heading of their table.

    Where a sub-heading is added or renamed, that is the change; the rows under it have not moved.
    """
    stayed = {news[index] for _old, index in pairs.in_order(olds, news)}
    lasting = {line.group for line in olds} & {line.group for line in news}
    lasting |= {line.first for line in olds} & {line.first for line in news}
    for after, before in pairs.old_of.items():
        regrouped = after.group != before.group and not after.row.key
        if regrouped and (after not in stayed or {before.group, after.group} <= lasting):
            yield after


def _columns(old: Part, new: Part) -> list[ColumnPair]:
    """Pair two tables' columns by header, content, then position. Removed columns come last."""
    olds = [(0, index) for index in range(len(old.table.align))]
    news = [(1, index) for index in range(len(new.table.align))]
    pairs: Pairs[tuple[int, int]] = Pairs()
    if old.header and new.header:
        pairs.in_turn(olds, news, lambda at: unnumbered((old, new)[at[0]].header[at[1]]))
    if len(olds) != len(news):
        pairs.unique(olds, news, lambda at: tuple(row[at[1]] for row in (old, new)[at[0]].rows))
    for removed, added in list(pairs.gaps(olds, news)):
        for before, after in zip(removed, added, strict=False):
            pairs.add(before, after)
    kept: list[ColumnPair] = [
        (pairs.old_of[column][1] if column in pairs.old_of else None, column[1]) for column in news
    ]
    return kept + [(column[1], None) for column in olds if column not in pairs.new_of]


def _is_serial_column(table: Part, column: int) -> bool:
    """Whether a column only numbers the rows 1, 2, 3, under a header like "Sorszám" or none."""
    numbers = [row[column].rstrip(".") for row in table.rows]
    counted = bool(numbers) and numbers == [str(index + 1) for index in range(len(numbers))]
    # Zones and months are numbered too, but there the number is the name.
    header = table.header[column] if table.header else ""
    # "Sorszám", "Ssz.", "#", "No."
    return counted and bool(re.fullmatch(r"(?i)|#|(?:sor|s\.? ?)?sz(?:ám|\.)?|no\.?|nr\.?", header))


def _lines(table: Part, columns: list[int]) -> list[Line]:
    """A table's rows prepared for pairing, with the cells of `columns` and each row's label."""
    priced = [bool(table.header) and is_price_column(table.header[index]) for index in columns]
    found, heading, above = [], "", ""
    for row, readings in zip(table.table.rows, table.rows, strict=True):
        cells = [unnumbered(readings[index]) for index in columns]
        first = cells[0] if cells else ""
        if first and len(cells) > 1 and not any(cells[1:]):
            heading, group = first, ""
        else:
            group = heading if first else ", ".join(filter(None, (heading, above)))
        above = first or above
        found.append(Line(row, readings, cells, priced, group))
    _set_labels(found)
    return found


def _set_labels(lines: list[Line]) -> None:
    """Set each row's `label`: its first cell, and as little else as tells it from the others."""
    firsts = Counter(line.first for line in lines)
    alike = [line for line in lines if firsts[line.first] > 1 or not any(line.cells[:1])]
    starts = Counter((line.group, line.names[:n]) for line in alike for n in range(1, _LABEL_CELLS))
    for line in lines:
        line.label = line.first
    for line in alike:
        counts = (n for n in range(1, _LABEL_CELLS) if starts[line.group, line.names[:n]] == 1)
        line.label = ", ".join(
            filter(None, [line.group, *line.names[: next(counts, _LABEL_CELLS)]])
        )
    for line in lines:
        # "\x01" stands for a reference, whose printed number is put back.
        for cell in line.readings if "\x01" in line.label else ():
            line.label = line.label.replace(unnumbered(cell), printed_text(cell))
        line.label = line.label.replace("\x01", "…")


def _same_named_rows(olds: list[Line], news: list[Line]) -> Iterator[tuple[Line, Line]]:
    """Pair in order the rows that differ only in prices, where both sides have equally many."""
    sides: dict[object, tuple[list[Line], list[Line]]] = {}
    for side, lines in enumerate((olds, news)):
        for line in lines:
            sides.setdefault((line.group, line.names), ([], []))[side].append(line)
    for before, after in sides.values():
        if len(before) == len(after):
            yield from zip(before, after, strict=True)


def _unkeyed(old: Line, new: Line) -> bool:
    """Whether at least one of two rows has no key. Rows that both have one pair only by it."""
    return not (old.row.key and new.row.key)


def _respelled(olds: list[Line], news: list[Line]) -> Iterator[tuple[float, Line, Line]]:
    """Candidate pairs, with their likeness, of rows whose first cells differ as by a typo.

    The digits must be the same: "Net 100" and "Net 1000" are different plans.
    """
    if len(olds) * len(news) > MOST_COMPARISONS:
        return
    for old in olds:
        for new in news:
            score = likeness(old.first.casefold(), new.first.casefold())
            if score >= _ALIKE_LABELS and _unkeyed(old, new) and _digits(old) == _digits(new):
                yield score, old, new


def _digits(line: Line) -> list[str]:
    return re.findall(r"\d+", line.first)
