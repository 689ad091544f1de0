"""Three-way merging of a text, line by line."""

from collections.abc import Sequence
from difflib import SequenceMatcher
from typing import NamedTuple


class Hunk(NamedTuple):
    """One edit of the base text: the `lines` that replace base[start:end]."""

    start: int
    end: int
    lines: tuple[str, ...]


def merge_lines(
    base: Sequence[str], ours: Sequence[str], theirs: Sequence[str]
) -> tuple[list[str], list[int]]:
    """Return the merged lines, and the index in `base` of each conflict, at which ours are kept.

    Unlike in git, edits of neighbouring lines do not conflict: each line is a point or a table's
    row. Where both sides insert at one place, ours come first.
    """
    own, other = hunks_of(base, ours), hunks_of(base, theirs)
    other = [hunk for hunk in other if hunk not in own]
    clashing = [
        hunk for hunk in other if any(hunk.start < one.end and one.start < hunk.end for one in own)
    ]
    applied = [*own, *(hunk for hunk in other if hunk not in clashing)]
    return with_hunks(base, applied), [hunk.start for hunk in clashing]


def with_hunks(base: Sequence[str], hunks: Sequence[Hunk]) -> list[str]:
    """The lines of `base` with the hunks applied. The hunks must not overlap."""
    merged: list[str] = []
    position = 0
    for hunk in sorted(hunks, key=lambda hunk: (hunk.start, hunk.end)):
        merged += [*base[position : hunk.start], *hunk.lines]
        position = hunk.end
    return [*merged, *base[position:]]


def hunks_of(base: Sequence[str], side: Sequence[str]) -> list[Hunk]:
    """The edits that lead from `base` to `side`."""
    # Blank lines are everywhere, so a match must not start from one.
    matcher = SequenceMatcher(lambda line: not line.strip(), base, side, autojunk=False)
    hunks = []
    for action, start, end, first, last in matcher.get_opcodes():
        if action == "replace" and end - start == last - first:
            pairs = zip(range(start, end), side[first:last], strict=True)
            hunks += [Hunk(at, at + 1, (line,)) for at, line in pairs if line != base[at]]
        elif action != "equal":
            hunks.append(Hunk(start, end, tuple(side[first:last])))
    return hunks
