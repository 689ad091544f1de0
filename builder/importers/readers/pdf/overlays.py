"""Finds the text outside the normal flow of a PDF page: watermarks and rotated text."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from statistics import median

from builder.importers.readers.pdf.drawing import direction, turned
from builder.importers.readers.pdf.lines import PdfLine, lines_of
from builder.importers.readers.pdf.pages import Fragment, Rect, enclosing, overlap

_DISPLAY_SIZE = 28
"""The font size from which pale text is a watermark even if it crosses no other text."""

_TEXT_SIZE = 14
"""The font size above which diagonal text is a watermark even if it is not pale."""


def with_rotated_text_merged(fragments: Sequence[Fragment]) -> list[Fragment]:
    """The fragments, with each block of rotated lines merged into one horizontal fragment.

    That fragment stands where the block does on the page, and keeps the block's `turn`.
    """
    result: list[Fragment] = []
    for turn, group in groupby(fragments, lambda fragment: fragment.turn):
        own = list(group)
        result += map(_as_one_fragment, _blocks(own)) if turn else own
    return result


def _blocks(fragments: list[Fragment]) -> Iterator[list[PdfLine]]:
    block: list[PdfLine] = []
    for line in lines_of(fragments):
        if block:
            last = block[-1]
            step = (last.main.baseline - line.main.baseline) / line.main.size
            if not (abs(step) < 1.5 and line.left < last.right and last.left < line.right):
                yield block
                block = []
        block.append(line)
    if block:
        yield block


def _as_one_fragment(block: list[PdfLine]) -> Fragment:
    block = sorted(block, key=lambda line: -line.main.baseline)
    first = block[0].main
    box = enclosing([fragment.box for line in block for fragment in line.non_blank])
    left, bottom, right, _top = turned(box, direction(first.turn))
    text = " ".join(" ".join(line.text.split()) for line in block)
    return replace(first, text=text, left=left, right=right, baseline=bottom)


def watermarks(fragments: Sequence[Fragment]) -> list[Fragment]:
    """The fragments that are watermarks: large and pale, diagonal, or lying across other text."""
    level = [f for f in fragments if not f.turn and f.text.strip()]
    usual = median(f.size for f in level for _letter in f.text[::8]) if level else 10

    def crosses_text(one: Fragment) -> bool:
        back = direction(-one.turn)
        return any(
            overlap(one.box, turned((x, f.baseline, x, f.baseline + f.size / 2), back))
            for f in level
            if f is not one and not f.faint and (one.turn or f.size * 1.8 < one.size)
            for x in (f.left + (f.right - f.left) * step / 16 for step in range(1, 16))
        )

    def is_watermark(line: list[Fragment]) -> bool:
        one = line[0]
        if one.faint and (one.size >= _DISPLAY_SIZE or one.turn % 90):
            return True
        if one.turn % 90 and one.size > _TEXT_SIZE:
            return True
        return bool(one.turn % 90 or one.size > usual * 1.8) and any(map(crosses_text, line))

    def look(one: Fragment) -> tuple[object, ...]:
        return one.turn, one.size, one.faint, round(one.baseline)

    lines = (list(line) for _look, line in groupby(fragments, look))
    return [fragment for line in lines if is_watermark(line) for fragment in line]


def in_margin(one: Fragment, fragments: Sequence[Fragment], rules: Sequence[Rect]) -> bool:
    """Whether the rotated text `one` stands left or right of all the other text and rules."""
    boxes = [*rules, *(f.box for f in fragments if not f.turn and f.text.strip())]
    left, _bottom, right, _top = enclosing(boxes) if boxes else one.box
    return one.right < left or one.left > right + 2 * one.size
