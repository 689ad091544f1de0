"""Matching each paragraph or table row of the Word file to the one that the sources print.

The words decide. Bookmarks and numbers only tip the balance, since editing moves and loses them.
"""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from rapidfuzz.distance import Indel

from builder.render.docx.units import ComparedUnit

_SIMILAR = 0.45
_MOVED = 0.75
_MOST_COMPARISONS = 1_000_000


class DiffRange(NamedTuple):
    """One difference of two sequences: the items at `old` were replaced by those at `new`."""

    old: range
    new: range


@dataclass(frozen=True, slots=True)
class Pairing:
    """Which old unit each new unit is, for those that stayed in order and those that moved.

    Both map an index of the new units to an index of the old.
    """

    staying: dict[int, int]
    moved: dict[int, int]


def gaps(old: Sequence[Hashable], new: Sequence[Hashable]) -> list[DiffRange]:
    """The ranges in which two sequences differ: all outside their longest common subsequence."""
    codes: dict[Hashable, int] = {}
    rows = ([codes.setdefault(entry, len(codes)) for entry in side] for side in (old, new))
    found, at_old, at_new = [], 0, 0
    for block in Indel.editops(*rows).as_matching_blocks():
        if block.a > at_old or block.b > at_new:
            found.append(DiffRange(range(at_old, block.a), range(at_new, block.b)))
        at_old, at_new = block.a + block.size, block.b + block.size
    return found


def likeness(old: ComparedUnit, new: ComparedUnit) -> float:
    """How similar the words of two units are, from 0 to 1; -1 if only one is a table row."""
    if (old.kind == "row") != (new.kind == "row"):
        return -1
    return Indel.normalized_similarity(old.words, new.words)


def pair(old: Sequence[ComparedUnit], new: Sequence[ComparedUnit]) -> Pairing:
    """Match new units to old ones: first the identical ones, then the similar, then by position."""
    staying: dict[int, int] = {}
    moved: dict[int, int] = {}

    def open_gaps() -> list[tuple[list[int], list[int]]]:
        ends, gone = [(-1, -1), *sorted(staying.items()), (len(new), len(old))], {*moved.values()}
        return [
            (
                [i for i in range(before[1] + 1, after[1]) if i not in gone],
                [j for j in range(before[0] + 1, after[0]) if j not in moved],
            )
            for before, after in pairwise(ends)
            if after[0] - before[0] > 1 or after[1] - before[1] > 1
        ]

    for numbered in (True, False):
        for olds, news in open_gaps():
            keys = [
                [(side[index].key, numbered and side[index].number) for index in indexes]
                for side, indexes in ((old, olds), (new, news))
            ]
            differing = gaps(*keys)
            skipped = [{i for gap in differing for i in gap[side]} for side in (0, 1)]
            same_old = (index for at, index in enumerate(olds) if at not in skipped[0])
            same_new = (index for at, index in enumerate(news) if at not in skipped[1])
            staying |= zip(same_new, same_old, strict=True)

    def leftovers() -> tuple[list[int], list[int]]:
        found = open_gaps()
        return [i for gap in found for i in gap[0]], [j for gap in found for j in gap[1]]

    olds, news = leftovers()
    same: dict[str, list[int]] = defaultdict(list)
    for index in olds:
        same[old[index].key].append(index)
    for index in news:
        if candidates := same[new[index].key]:
            following = moved.get(index - 1, -2) + 1
            moved[index] = following if following in candidates else candidates[0]
            candidates.remove(moved[index])
    for threshold in (_MOVED, _SIMILAR):
        for olds, news in open_gaps():
            staying |= _in_order(_scored(old, new, olds, news, threshold))
        if threshold == _MOVED:
            for index, source in _scored(old, new, *leftovers(), _MOVED):
                if index not in moved and source not in moved.values():
                    moved[index] = source
    for olds, news in open_gaps():
        # Typed over: what stands in the same place, in the same form, is the same clause.
        if [old[index].kind for index in olds] == [new[index].kind for index in news]:
            staying |= zip(news, olds, strict=True)
    _join_moves(old, new, moved, *leftovers())
    return Pairing(staying, moved)


def _scored(
    old: Sequence[ComparedUnit],
    new: Sequence[ComparedUnit],
    olds: list[int],
    news: list[int],
    threshold: float,
) -> list[tuple[int, int]]:
    """The (new, old) index pairs whose similarity reaches `threshold`, the most similar first."""
    scores = []
    reach = _MOST_COMPARISONS // max(len(news), 1) // 2 + 1
    for at, j in enumerate(news):
        centre = at * len(olds) // len(news)
        for i in olds[max(centre - reach, 0) : centre + reach]:
            before, after = old[i], new[j]
            score = likeness(before, after) - 0.2 * (before.kind != after.kind)
            hints = 0.25 * bool({*before.bookmarks} & {*after.bookmarks})
            hints += 0.2 * bool(before.number and before.number == after.number)
            if score + hints * (threshold < _MOVED) >= threshold:
                scores.append((-score - hints, j, i))
    return [(j, i) for _score, j, i in sorted(scores)]


def _in_order(candidates: list[tuple[int, int]]) -> dict[int, int]:
    """Choose from the (new, old) `candidates`, best first, the pairs that keep the units' order."""
    chosen: dict[int, int] = {}
    for j, i in candidates:
        if j not in chosen and all((j - other) * (i - own) > 0 for other, own in chosen.items()):
            chosen[j] = i
    return chosen


def _join_moves(
    old: Sequence[ComparedUnit],
    new: Sequence[ComparedUnit],
    moved: dict[int, int],
    olds: list[int],
    news: list[int],
) -> None:
    """Add to `moved` each unmatched unit that stands beside a moved one and resembles its old self.

    Such a paragraph was moved along with its neighbour, and also reworded.
    """
    free = set(olds)
    for step, indexes in ((1, news), (-1, news[::-1])):
        for j in indexes:
            i = moved[j - step] + step if j - step in moved else -1
            if j not in moved and i in free and likeness(old[i], new[j]) >= _SIMILAR:
                moved[j] = i
                free.remove(i)
