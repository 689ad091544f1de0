"""Finds the tables of an untagged PDF by the rules (borders) that are drawn around their cells."""

from bisect import bisect
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise

from builder.importers.readers.merged import PlacedCell
from builder.importers.readers.pdf.pages import Fragment, Rect

_NEAR = 3
"""A tolerance in points: rules this close count as one, and a thinner shape is a rule."""

_MOST_RULES = 20_000

RuledCells = defaultdict[tuple[int, int], list[Fragment]]
"""The text fragments in each cell of a ruled table, by row and column."""


@dataclass(frozen=True, slots=True)
class RuledFrame:
    """The grid of one ruled table on a PDF page: its drawn borders, and where they divide it."""

    columns: list[float]
    """The x coordinates of the column edges, from the left."""
    rows: list[float]
    """The y coordinates of the row edges, from the bottom."""
    verticals: list[Rect]
    horizontals: list[Rect]

    def cell(self, fragment: Fragment) -> tuple[int, int] | None:
        """The row, from the top, and the column in which a fragment stands; None if outside.

        For a merged cell they are its first row and column.
        """
        x, y = fragment.left + 1, fragment.baseline + fragment.size / 4
        if not (self.columns[0] < x < self.columns[-1] and self.rows[0] < y < self.rows[-1]):
            return None
        return self._cell_at(x, y)

    def row_of_cells(self, row: int) -> list[PlacedCell[tuple[int, int]]]:
        """The cells of a row, each as its first row and column, with those merged from above."""
        y = (self.rows[-1 - row] + self.rows[-2 - row]) / 2
        owners = [self._cell_at((left + right) / 2, y) for left, right in pairwise(self.columns)]
        return [
            PlacedCell(owner, owners.index(owner), owners.count(owner))
            for owner in dict.fromkeys(owners)
        ]

    def _cell_at(self, x: float, y: float) -> tuple[int, int]:
        edges = (box[0] for box in self.verticals if box[1] <= y <= box[3] and box[0] < x)
        column = bisect(self.columns, max(edges, default=self.columns[0]) + _NEAR) - 1
        above = (box[1] for box in self.horizontals if box[0] <= x <= box[2] and box[1] > y)
        row = bisect(self.rows, max(min(above, default=y) - _NEAR, y))
        return max(len(self.rows) - 1 - row, 0), min(column, len(self.columns) - 2)


def find_frames(shapes: list[Rect]) -> list[RuledFrame]:
    """The ruled tables that the drawn shapes of a page form."""
    verticals: list[Rect] = []
    horizontals: list[Rect] = []
    for left, bottom, right, top in shapes[:_MOST_RULES]:
        if right - left < _NEAR <= top - bottom:
            verticals.append((left, bottom, right, top))
        elif top - bottom < _NEAR <= right - left:
            horizontals.append((left, bottom, right, top))
    frames = []
    for group in _stacks(verticals):
        bottom, top = min(box[1] for box in group), max(box[3] for box in group)
        across = [box for box in horizontals if bottom - _NEAR < box[1] < top + _NEAR]
        ends = [min(box[0] for box in across), max(box[2] for box in across)] if across else []
        columns = _distinct([*(box[0] for box in group), *ends])
        # An underline is no rule: a rule starts at the edge of a column.
        ruling = (box[1] for box in across if any(abs(box[0] - x) < _NEAR for x in columns))
        rows = _distinct([bottom, top, *ruling])
        # A bar in the margin and an underline beside it are no table.
        first = min(box[0] for box in group)
        is_ruled = any(box[0] < first + _NEAR for box in across)
        if len(columns) > 2 and len(rows) > 1 and across and is_ruled:
            frames.append(RuledFrame(columns, rows, group, across))
    return frames


def _stacks(verticals: list[Rect]) -> list[list[Rect]]:
    """The vertical rules in groups, each covering an unbroken stretch of the page's height."""
    stacks: list[list[Rect]] = []
    reach = float("-inf")
    for box in sorted(verticals, key=lambda box: box[1]):
        if box[1] > reach + _NEAR:
            stacks.append([])
        stacks[-1].append(box)
        reach = max(reach, box[3])
    return stacks


def _distinct(positions: Iterable[float]) -> list[float]:
    kept: list[float] = []
    for position in sorted(positions):
        if not kept or position - kept[-1] > _NEAR:
            kept.append(position)
    return kept
