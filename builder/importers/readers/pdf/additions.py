"""Places text that was added to a PDF page later: a corrected price, or a form field's value."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import inf

from builder.importers.readers.pdf.pages import Fragment, Rect, enclosing, overlap

_BLANK = "_.… "
"""The characters with which a blank to fill in is typed, as in "Név: ______"."""


def with_additions_placed(
    fragments: list[Fragment], hidden: Sequence[Fragment], fields: Sequence[Rect], rules: list[Rect]
) -> list[Fragment]:
    """The fragments, reordered so that text added to the page later stands where it is seen.

    An addition goes into the line that it sits on, or takes the place of the `hidden` text that it
    covers. `fields` are the areas of form fields, and `rules` those of the page's drawn lines.
    """
    lines: list[list[Fragment]] = []
    by_height: dict[int, list[list[Fragment]]] = defaultdict(list)
    pieces = list(_stretches(fragments, fields))
    boxes = [enclosing([fragment.box for fragment in piece]) for piece in pieces]
    for index, (piece, box) in enumerate(zip(pieces, boxes, strict=True)):
        first = piece[0]
        covered = next((f for f in hidden if f.order < first.order and overlap(f.box, box)), None)
        is_field = any(overlap(field, first.box) for field in fields)
        is_added = is_field or bool(covered)
        height, slack = round(first.baseline), round(first.size * (0.5 if is_added else 0.2))
        near = [line for y in range(height - slack, height + slack + 1) for line in by_height[y]]
        # Cells and columns share a baseline too, so other text must touch the line or fill a gap.
        reach = inf if is_field else first.size * (2 if covered else 0.4)
        host_lines = [line for line in near if _can_join(line, box, reach, is_added, rules)]
        if host_lines and not is_added:
            others = [*boxes[index - 1 : index], *boxes[index + 1 : index + 2]]
            around = box[0], box[1] - first.size, box[2], box[3] + first.size
            is_alone = not any(overlap(around, other) for other in others)
            host_lines = [
                line
                for line in host_lines
                if first.content_id < 0
                and (is_alone or (line[0].left < box[0] and box[2] < line[-1].right))
            ]
        if host_lines and not first.turn and "".join(fragment.text for fragment in piece).strip():
            _insert(piece, min(host_lines, key=lambda line: _distance(line, box)), covered)
            continue
        at = len(lines)
        if covered:
            at = next((at for at, line in enumerate(lines) if line[0].order > covered.order), at)
            for fragment in piece:
                fragment.content_id = max(covered.content_id, fragment.content_id)
        lines.insert(at, piece)
        by_height[height].append(piece)
    for line in lines if hidden else ():
        _close_gaps(line, hidden)
    return [fragment for line in lines for fragment in line]


def _close_gaps(line: list[Fragment], hidden: Sequence[Fragment]) -> None:
    """Narrow each gap that hidden words leave in a line, so that it reads as a space, not a tab."""
    for before, after in pairwise(fragment for fragment in line if fragment.text.strip()):
        gap = before.right, before.baseline, after.left, before.baseline + before.size / 2
        inside = [one.box for one in hidden if overlap(one.box, gap)]
        if inside and gap[2] - gap[0] > before.size:
            left, _bottom, right, _top = enclosing(inside)
            if max(left - before.right, after.left - right) < before.size * 0.7:
                before.right = after.left - before.size / 2


def _stretches(fragments: list[Fragment], fields: Sequence[Rect]) -> Iterator[list[Fragment]]:
    """The fragments in groups, each drawn in one go from left to right on one line."""
    piece: list[Fragment] = []
    for fragment in fragments:
        if piece:
            last = piece[-1]
            opens = any(overlap(f, fragment.box) and not overlap(f, last.box) for f in fields)
            if (
                not last.shares_line(fragment)
                or opens
                or fragment.left < last.right - fragment.size
            ):
                yield piece
                piece = []
        piece.append(fragment)
    if piece:
        yield piece


def _distance(line: list[Fragment], box: Rect) -> float:
    return max(line[0].left - box[2], box[0] - line[-1].right, 0)


def _can_join(
    line: list[Fragment], box: Rect, reach: float, is_added: bool, rules: list[Rect]
) -> bool:
    """Whether text at `box` can join `line`: it is within `reach`, with no border between."""
    non_blank = [fragment for fragment in line if fragment.text.strip(_BLANK)]
    if not non_blank or line[0].turn or _distance(non_blank, box) > reach:
        return False
    if not is_added and any(overlap(fragment.box, box, 1) for fragment in non_blank):
        return False
    nearest = min(non_blank, key=lambda fragment: _distance([fragment], box))
    left, right = min(nearest.right, box[2]), max(nearest.left, box[0])
    return (is_added and non_blank[0].left < box[0] < non_blank[-1].right) or not any(
        rule[2] - rule[0] < 3 and overlap(rule, (left, box[1], right, box[3])) for rule in rules
    )


def _insert(piece: list[Fragment], line: list[Fragment], covered: Fragment | None) -> None:
    for fragment in piece:
        at = sum(other.left + other.right < fragment.left + fragment.right for other in line)
        beside = line[max(at - 1, 0)]
        if fragment.content_id < 0:
            fragment.content_id = (covered or beside).content_id
        if fragment.size > beside.size * 0.85:
            fragment.baseline = beside.baseline
        line.insert(at, fragment)
