"""Detects struck-through text in a PDF, from the horizontal lines that are drawn across it."""

from collections import defaultdict

from builder.importers.readers.pdf.drawing import PATH, PageDrawing
from builder.importers.readers.pdf.pages import Rect

_TALLEST = 200
"""The greatest height of a text, in points, that is searched for a line through it."""


class StrikeLines:
    """The thin horizontal lines of a PDF page, any of which may strike through text."""

    def __init__(self, drawing: PageDrawing) -> None:
        self._by_height: dict[int, list[Rect]] = defaultdict(list)
        for box in (drawing.upright(one.box) for one in drawing.objects if one.kind == PATH):
            if 0 <= box[3] - box[1] < 2 < box[2] - box[0]:
                self._by_height[round((box[1] + box[3]) / 2)].append(box)

    def touch(self, box: Rect) -> bool:
        """Whether any of the horizontal lines passes through `box`."""
        left, bottom, right, top = box
        if not (self._by_height and 0 <= top - bottom < _TALLEST):
            return False
        return any(
            rule[0] < right and left < rule[2]
            for height in range(round(bottom), round(top) + 1)
            for rule in self._by_height.get(height, ())
        )

    def cross(self, middle: float, baseline: float, size: float) -> bool:
        """Whether a horizontal line strikes through the letter whose centre is at x = `middle`."""
        return self.touch((middle, baseline + size * 0.2, middle, baseline + size * 0.4))
