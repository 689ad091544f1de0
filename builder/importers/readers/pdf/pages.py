"""The data read from a PDF page: text fragments with position and style, and drawn shapes."""

from dataclasses import dataclass

from builder.model import Style

Rect = tuple[float, float, float, float]
"""A rectangle as left, bottom, right and top, in points from the page's lower left corner."""


def overlap(one: Rect, other: Rect, by: float = 0) -> bool:
    """Whether two rectangles overlap by more than `by` points, both horizontally and vertically."""
    return (
        one[1] + by < other[3]
        and other[1] + by < one[3]
        and one[0] + by < other[2]
        and other[0] + by < one[2]
    )


def enclosing(boxes: list[Rect]) -> Rect:
    lefts, bottoms, rights, tops = zip(*boxes, strict=True)
    return min(lefts), min(bottoms), max(rights), max(tops)


@dataclass(slots=True)
class Fragment:
    """Consecutive letters on one line of a PDF page that share their font size, style and link."""

    text: str
    left: float
    right: float
    baseline: float
    size: float
    styles: frozenset[Style]
    url: str
    page: int
    content_id: int
    """The marked-content id by which the PDF's tags refer to this text; -1 if it has none."""
    order: int = 0
    """The position of its text object in the page's drawing order."""
    turn: int = 0
    """The text's rotation against the page's other text, in degrees anticlockwise.

    The coordinates of a rotated fragment are measured along its own line.
    """
    faint: bool = False
    """Whether the text is pale against its background, as a watermark is."""
    struck: bool = False

    @property
    def box(self) -> Rect:
        """The fragment's rectangle, from the baseline to about the height of lower-case letters."""
        return self.left, self.baseline, self.right, self.baseline + self.size * 0.6

    def shares_line(self, other: "Fragment") -> bool:
        """Whether `other` is on the same line of the same page, judging by the baselines.

        Small type right beside larger type, such as an exponent, may be further off the baseline.
        """
        small, large = sorted((self.size, other.size))
        is_index = small < large * 0.85 and -0.2 < (other.left - self.right) / large < 0.5
        reach = large * (0.8 if is_index else 0.6)
        return self.page == other.page and abs(self.baseline - other.baseline) < reach


@dataclass(frozen=True, slots=True)
class PageContent:
    """The visible content of one PDF page: its text fragments, shapes and number of pictures."""

    number: int
    height: float
    fragments: list[Fragment]
    rules: list[Rect]
    """The bounding box of each drawn path, such as a table border, an underline or a bullet."""
    pictures: int
    recognised: bool = False
    """Whether the page is a scan whose text comes from text recognition (OCR)."""
