"""Three-way merging of clauses, paragraph by paragraph.

Clauses are wrapped, so a merge by lines could join the halves of two different sentences.
"""

import re
from dataclasses import dataclass

from builder.merge.lines import Hunk, hunks_of, with_hunks
from builder.merge.trees import last_heading

_ID = re.compile(r"\{#([\w-]+)")
_HEADING = re.compile(r"^(#+) .*", re.M)
_TYPED_NUMBER = re.compile(r"^\(\d+\) ", re.M)


@dataclass(frozen=True, slots=True)
class ParagraphConflict:
    """A conflict: paragraphs that both sides changed, each in its own way."""

    line: int
    """The line of the merged text on which the conflict starts."""
    subject: str
    """The heading above the conflicting paragraphs."""
    old: str
    theirs: str


@dataclass(frozen=True, slots=True)
class MergedText:
    """The result of merging one Markdown file by paragraphs."""

    text: str
    base: str
    """The base for the next merge: the old base with all of their edits but the conflicting ones.
    """
    clashes: tuple[ParagraphConflict, ...]


def merge_paragraphs(base: str, ours: str, theirs: str) -> MergedText:
    """Apply the paragraph edits from `base` to `theirs` to our text.

    At a conflict, ours is kept.
    """
    old = _paragraphs(base)
    own, other = hunks_of(old, _paragraphs(ours)), hunks_of(old, _paragraphs(theirs))
    taken, shared, clashing = [], [], []
    for hunk in other:
        rivals = [one for one in own if _collide(one, hunk)]
        if any(_same_edit(one, hunk) for one in own) or (rivals and _is_layout(old, hunk)):
            shared.append(hunk)
        elif all(_is_layout(old, one) for one in rivals):
            own = [one for one in own if one not in rivals]
            taken.append(hunk)
        else:
            clashing.append((hunk, min(hunk.start, *(one.start for one in rivals))))
    applied = [*own, *taken]

    def clash(hunk: Hunk, start: int) -> ParagraphConflict:
        above = with_hunks(old[:start], [one for one in applied if one.start < start])
        subject = last_heading(
            "\n".join(old[: max(hunk.start + (hunk.end > hunk.start), 1)]).split("\n")
        )
        line = sum(paragraph.count("\n") + 2 for paragraph in above) + 1
        return ParagraphConflict(
            line, subject, "\n\n".join(old[hunk.start : hunk.end]), "\n\n".join(hunk.lines)
        )

    return MergedText(
        _text(with_hunks(old, applied)),
        _text(with_hunks(old, [*taken, *shared])),
        tuple(clash(*one) for one in clashing),
    )


def changed_ids(base: str, theirs: str) -> set[str]:
    """The clause ids in the paragraphs of `base` that `theirs` rewords, and in their headings."""
    old = _paragraphs(base)
    ids: set[str] = set()
    for hunk in hunks_of(old, _paragraphs(theirs)):
        if _is_layout(old, hunk):
            continue
        above: dict[int, str] = {}
        for heading in _HEADING.finditer("\n".join(old[: hunk.start])):
            level = len(heading[1])
            above = {one: above[one] for one in above if one < level} | {level: heading[0]}
        ids.update(_ID.findall("\n".join([*above.values(), *old[hunk.start : hunk.end]])))
    return ids


def _paragraphs(text: str) -> list[str]:
    return text.rstrip("\n").split("\n\n")


def _text(paragraphs: list[str]) -> str:
    return "\n\n".join(paragraphs) + "\n"


def _collide(one: Hunk, other: Hunk) -> bool:
    """Whether two hunks conflict.

    They do if they overlap, or if one inserts right after a place where the other adds or removes
    paragraphs.
    """
    if one.start < other.end and other.start < one.end:
        return True
    return any(
        first.end == second.start == second.end and len(first.lines) != first.end - first.start
        for first, second in ((one, other), (other, one))
    )


def _same_edit(one: Hunk, other: Hunk) -> bool:
    return one[:2] == other[:2] and [*map(_words, one.lines)] == [*map(_words, other.lines)]


def _is_layout(old: list[str], hunk: Hunk) -> bool:
    """Whether a hunk changes only line wrapping or a typed "(2)", neither of which is printed."""
    return _same_edit(hunk, Hunk(hunk.start, hunk.end, tuple(old[hunk.start : hunk.end])))


def _words(paragraph: str) -> list[str]:
    return _TYPED_NUMBER.sub("(1) ", paragraph).split()
