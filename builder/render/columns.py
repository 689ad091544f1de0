"""Column widths and a type size at which a table fits its page.

Measuring here lets Typst lay each cell out once, and gives Word the same proportions.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from math import ceil, inf

from builder.render.fonts import Typeface
from builder.render.items import TableItem
from builder.render.runs import TextRuns

_SLACK = 1.03
_BOLD = 1.07
_PICTURE_EMS = 6
_TALL_LINES = 18
_LINE_EMS = 1.2

TYPE_SIZES = (9.5, 8.5, 7.5)
"""The type sizes that a table may have, in points, the preferred one first."""

PADDING = 0.45
"""The space on each side of a cell's text, in ems."""


class Ruler(dict[str, float]):
    """Measures text in one typeface. As a dict, it holds each character's width in ems."""

    def __init__(self, typeface: Typeface) -> None:
        from PIL import ImageFont

        self.font = ImageFont.truetype(
            typeface.regular_file, 1000, layout_engine=ImageFont.Layout.BASIC
        )

    def __missing__(self, character: str) -> float:
        self[character] = self.font.getlength(character) / 1000
        return self[character]

    def width(self, text: str) -> float:
        """The width of `text` in ems, with a little to spare."""
        return sum(map(self.__getitem__, text)) * _SLACK


ruler = lru_cache(maxsize=32)(Ruler)


@dataclass(frozen=True, slots=True)
class ColumnLayout:
    """A table's column widths and type size, and how it will fit at those."""

    shares: tuple[float, ...]
    """Each column's share of the table's width; they add up to 1."""
    size: float
    """The type size, in points."""
    cramped: tuple[bool, ...]
    """For each column, whether it is narrower than its longest word."""
    tall: bool
    """Whether some row is so tall that it must be allowed to run over a page's end."""
    height: float
    """The table's estimated height, in points."""


def fit_columns(
    grid: TableItem, typeface: Typeface, width: float, sizes: Sequence[float], widening: float = 0
) -> ColumnLayout:
    """Choose a table's column widths within `width` points, and its type size from `sizes`.

    The first size that leaves every word whole is preferred. As far as there is room, words also
    stay whole in a typeface that is wider by the share `widening`.
    """
    words, cells = _measure(grid, ruler(typeface))
    # Small type is worse than a divided long word, and better than a divided short one.
    attempts = [(size, inf) for size in sizes[:2]] + [(sizes[:2][-1], 10), (sizes[-1], 6.5)]
    for size, longest in attempts:
        least = [min(word, longest) for word in words]
        if sum(least) <= width / size:
            break
    room = width / size
    letters = [word - 2 * PADDING for word in least]
    spare = min(widening, max(room - sum(least), 0) / sum(letters))
    least = [word + spare * length for word, length in zip(least, letters, strict=True)]
    if grid.style == "signatures":
        ems = [room / len(words)] * len(words)
    elif grid.style == "fields" and len(words) == 2 and words[0] < 0.36 * room:
        # Forms line up under one another, and leave room to write in.
        ems = [0.36 * room, 0.64 * room]
    else:
        ems = _share(least, cells, room)
    depths = [
        max(map(_lines, row.cells, widths, ems), default=1)
        for row, widths in zip(grid.all_rows, cells, strict=True)
    ]
    return ColumnLayout(
        shares=tuple(em / room for em in ems),
        size=size,
        cramped=tuple(word > em + 0.01 for word, em in zip(words, ems, strict=True)),
        tall=max(depths) > _TALL_LINES,
        height=sum(lines * _LINE_EMS + 0.5 for lines in depths) * size,
    )


def _lines(cell: TextRuns, length: float, column: float) -> float:
    """A high estimate of a cell's lines, from its longest line and its column's width in ems."""
    typed = 1
    for run in cell:
        if run.picture:
            return inf
        typed += run.text == "\n"
    if length <= column + 0.01:
        return typed
    return typed * ceil(1.15 * length / max(column - 2 * PADDING, 0.5))


def _measure(grid: TableItem, scale: Ruler) -> tuple[list[float], list[list[float]]]:
    """The widths of each column's longest word and each cell's longest line, in padded ems."""
    words, rows = [1.0] * len(grid.align), []
    for row in grid.all_rows:
        lengths = []
        for column, cell in enumerate(row.cells):
            bold = row is grid.header or (grid.style == "fields" and column == 0)
            text, previous = "", ""
            for run in cell:
                bold = bold or "strong" in run.run_format.styles
                gap = " " if previous == "deleted" and run.run_format.mark == "inserted" else ""
                text += gap + ("m" * _PICTURE_EMS if run.picture else "0" if run.note else run.text)
                previous = run.run_format.mark
            weight = _BOLD if bold else 1
            length = max(map(scale.width, text.split("\n"))) * weight
            if length > words[column]:
                longest = max(map(scale.width, text.replace("\n", " ").split(" ")))
                words[column] = max(words[column], longest * weight)
            lengths.append(length + 2 * PADDING)
        rows.append(lengths)
    return [word + 2 * PADDING for word in words], rows


def _share(least: Sequence[float], rows: Sequence[Sequence[float]], room: float) -> list[float]:
    """Share `room` ems among the columns, by how much text they hold.

    A column gets at least its entry in `least`, and more than its longest line only if all fit.
    `rows` has the width of each cell's longest line.
    """
    columns = list(zip(*rows, strict=True))
    most = [max(em, *lengths) for em, lengths in zip(least, columns, strict=True)]
    if sum(most) <= room:
        return [em + (room - sum(most)) / len(most) for em in most]
    # Less than in proportion, so that a column of prose does not squeeze every other.
    weights = [(sum(lengths) / len(lengths)) ** 0.6 for lengths in columns]
    low, high = 0.0, 2 * room
    for _ in range(24):
        factor = (low + high) / 2
        limits = zip(least, weights, most, strict=True)
        ems = [min(max(floor, factor * weight), ceiling) for floor, weight, ceiling in limits]
        low, high = (factor, high) if sum(ems) < room else (low, factor)
    return [em * room / sum(ems) for em in ems]
