"""Finds PDF text that is printed over other text, and words that are partly hidden."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from builder.importers.readers.pdf.pages import Fragment, overlap


def overprints(fragments: Sequence[Fragment]) -> Iterator[tuple[Fragment, Fragment]]:
    """Each pair of horizontal fragments that are printed over one another, the earlier first."""
    by_place: dict[tuple[int, int], list[Fragment]] = defaultdict(list)
    for one in fragments:
        if one.turn or not any(map(str.isalnum, one.text)):
            continue
        row, first = round(one.baseline / 3), int(one.left // 100)
        columns = range(first, min(int(one.right // 100), first + 20) + 1)
        near = (f for x in columns for y in (row - 1, row, row + 1) for f in by_place[x, y])
        if under := next((f for f in near if _shared_width(f, one) > one.size * 0.4), None):
            yield under, one
        for column in columns:
            by_place[column, row].append(one)


def _shared_width(one: Fragment, other: Fragment) -> float:
    return min(one.right, other.right) - max(one.left, other.left)


def is_repeat(under: Fragment, over: Fragment) -> bool:
    """Whether `over` is the same text as `under` printed again, for a bold or shadow effect."""
    return under.text.strip() == over.text.strip() and abs(under.left - over.left) < over.size / 4


def cut_words(shown: Sequence[Fragment], hidden: Sequence[Fragment]) -> Iterator[Fragment]:
    """The visible fragments in which a word or number is cut short, because its rest is hidden.

    A hidden part that other text is printed over does not count.
    """
    for rest in hidden:
        level = [one for one in shown if abs(one.baseline - rest.baseline) < rest.size / 2]
        if any(overlap(one.box, rest.box, 1) for one in level):
            continue
        for one in level:
            for left, right in ((one, rest), (rest, one)):
                touches = abs(right.left - left.right) < rest.size / 10
                if touches and (left.text[-1] + right.text[0]).isalnum():
                    yield one
