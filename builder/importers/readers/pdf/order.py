"""Sorts the blocks of a PDF page into reading order, where its drawing or tags have another."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations, groupby, pairwise
from typing import Generic, TypeVar

from builder.importers.manuscript import ImportedTable
from builder.importers.readers.pdf.lines import PdfLine, lines_of
from builder.importers.readers.pdf.pages import Fragment, enclosing
from builder.importers.readers.pdf.unruled import UnruledRow

PageBlock = PdfLine | UnruledRow | ImportedTable
T = TypeVar("T")

_MARGIN = 0.08
_MOST_BLOCKS = 400


@dataclass(frozen=True, slots=True)
class PositionedBlock(Generic[T]):
    """A block of text or a table with its position on a PDF page.

    `top` and `bottom` are the baselines of its first and last line.
    """

    block: T
    left: float
    right: float
    top: float
    bottom: float
    page: int = 0

    def is_above(self, other: "PositionedBlock[T]") -> bool:
        return self.top > other.top + 3 and self.left < other.right and other.left < self.right

    def is_beside(self, other: "PositionedBlock[T]") -> bool:
        is_level = self.bottom < other.top + 8 and other.bottom < self.top + 8
        return is_level and (self.right <= other.left or other.right <= self.left)


def placed_at(block: T, lines: Sequence[PdfLine]) -> PositionedBlock[T]:
    """`block` with the position of its `lines`, counting only those on its first page or column."""
    first = lines[0].main
    ends = (
        at
        for at, (above, below) in enumerate(pairwise(lines), 1)
        if below.main.page != first.page or below.main.baseline > above.main.baseline
    )
    own = lines[: next(ends, len(lines))]
    left, bottom, right, _top = enclosing([f.box for line in own for f in line.non_blank])
    return PositionedBlock(block, left, right, first.baseline, bottom, first.page)


def from_the_top(blocks: Sequence[PositionedBlock[T]]) -> list[PositionedBlock[T]]:
    """The blocks page by page, each before any block below it. Columns keep their order."""
    pages = groupby(sorted(blocks, key=lambda one: one.page), lambda one: one.page)
    return [one for _page, page in pages for one in _downwards(list(page))]


def _downwards(blocks: list[PositionedBlock[T]]) -> list[PositionedBlock[T]]:
    if len(blocks) > _MOST_BLOCKS or all(a.top + 3 >= b.top for a, b in pairwise(blocks)):
        return blocks
    ordered: list[PositionedBlock[T]] = []
    for one in blocks:
        below = (at for at, other in enumerate(ordered) if one.is_above(other))
        ordered.insert(next(below, len(ordered)), one)
    if ordered == blocks or any(a.is_beside(b) for a, b in combinations(blocks, 2)):
        return ordered
    return sorted(ordered, key=lambda one: -one.top)


def lines_as_shown(fragments: Sequence[Fragment]) -> list[PdfLine]:
    """The lines of one paragraph from top to bottom and left to right, whatever its tags' order."""
    lines = lines_of(fragments)
    placed = [placed_at(line, [line]) for line in lines]
    ordered = from_the_top(placed)
    goes_back = any(b.right <= a.left for line in lines for a, b in pairwise(line.non_blank))
    if ordered == placed and not goes_back:
        return lines
    lines = lines_of(fragment for one in ordered for fragment in one.block.fragments)
    return [PdfLine(sorted(line.fragments, key=lambda f: f.left)) for line in lines]


def in_reading_order(drawn: Sequence[PositionedBlock[PageBlock]], height: float) -> list[PageBlock]:
    """The blocks of a page in reading order: header, body from the top, then footer.

    The order of drawing will not do, as text boxes, headers and footers are drawn first or last.
    """

    def zone(placed: PositionedBlock[PageBlock]) -> tuple[int, float]:
        share = 0.5 if isinstance(placed.block, ImportedTable) else placed.top / height
        edge = -1 if share > 1 - _MARGIN else 1 if 0 < share < _MARGIN else 0
        return edge, -share if edge else 0

    return [placed.block for placed in sorted(from_the_top(drawn), key=zone)]
