"""The word-level diff: which words of a text were kept, deleted and inserted."""

import re
from collections.abc import Callable, Hashable, Iterator
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

from diff_match_patch import diff_match_patch
from rapidfuzz.distance import Indel

from builder.text.numerals import DIGITS
from builder.text.quantities import forint_amounts
from notify.diff.changes import Edit

# A clause number ("6.1."), a number with its ordinal's full stop ("5 000", "3."), a word
# ("e-mail"), or any other sign.
_WORD = re.compile(rf"\d+(?:\.\d+)+\.?(?![\w,])|{DIGITS}(?!\w)\.?(?!\d)|\w+(?:-\w+)*|\S")
# diff-match-patch takes time by the square of the number of differences.
_MOST_DIFFERENCES = 500
_CHANCE_MATCH_WORDS = 2
"""A kept run of at most this many words is dropped between two longer changes."""

TextRange = tuple[int, int]
Detail = Callable[[int, int], Hashable]
"""Gives, for a word's start and end, what else must agree for it to count as unchanged."""


class DiffSpan(NamedTuple):
    """A span of the old text and the span of the new one in its place, either kept or replaced."""

    kept: bool
    old: TextRange
    new: TextRange


def edits(old: str, new: str) -> tuple[Edit, ...]:
    """The word-level diff of two texts, as runs of kept, deleted and inserted words."""
    if old.split() != new.split() and all(
        len(side) < 40 and [*_words(side)] == [(0, len(side))] for side in (old, new)
    ):
        return Edit("deleted", old), Edit("inserted", new)
    found = []
    for kept, before, after in diff_spans(old, new):
        if not kept:
            found.append(Edit("deleted", old[slice(*before)]))
        found.append(Edit("kept" if kept else "inserted", new[slice(*after)]))
    return tuple(edit for edit in found if edit.text)


def line_edits(lines: list[tuple[str, str]]) -> tuple[Edit, ...]:
    """The word-level diff of a text given as (old, new) lines, where "" is a missing line.

    Words are matched within their line, unless a paragraph was split or joined.
    """
    lines = [pair for pair in lines if any(pair)]
    found: list[Edit] = []
    has_old = has_new = False
    for old, new in lines:
        old_break = "\n" if has_old and old else ""
        new_break = "\n" if has_new and new else ""
        found += (*edits(old_break, new_break), *edits(old, new))
        has_old, has_new = has_old or bool(old), has_new or bool(new)
    by_line = _merged_edits(found)
    if all(all(pair) for pair in lines):
        return by_line
    # Where a paragraph was split or joined, most of the words that changed lines are the same.
    at_once = edits(*("\n".join(filter(None, side)) for side in zip(*lines, strict=True)))
    return at_once if 2 * _marked_letters(at_once) < _marked_letters(by_line) else by_line


def cell_edits(cells: list[tuple[str, str]]) -> tuple[Edit, ...]:
    """The word-level diff of a row's (old, new) cells, each on its own, joined by " | "."""
    found: list[Edit] = []
    for old, new in cells:
        found += (Edit("kept", " | "), *([Edit("kept", new)] if old == new else edits(old, new)))
    return _merged_edits(found[1:])


def _merged_edits(found: list[Edit]) -> tuple[Edit, ...]:
    """Merge neighbouring edits that have the same action."""
    return tuple(
        Edit(action, "".join([edit.text for edit in run]))
        for action, run in groupby(found, attrgetter("action"))
    )


def _marked_letters(found: tuple[Edit, ...]) -> int:
    """How many characters the edits delete or insert."""
    return sum(len(edit.text) for edit in found if edit.action != "kept")


def diff_spans(old: str, new: str, details: tuple[Detail, Detail] | None = None) -> list[DiffSpan]:
    """Divide both texts into what was kept and what was replaced. An amount is one word.

    `details` gives what else must agree for two words to be the same, such as a link's target.
    """
    if not (old and new) or (old == new and not details):
        return [DiffSpan(old == new, (0, len(old)), (0, len(new)))]
    letters: dict[Hashable, str] = {}
    old_spans, old_letters = _encoded(old, details and details[0], letters)
    new_spans, new_letters = _encoded(new, details and details[1], letters)
    found: list[DiffSpan] = []
    at_old = at_new = 0
    for first_old, first_new, length in _without_chance_matches(
        _common_runs(old_letters, new_letters)
    ):
        for step in range(length):
            before, after = old_spans[first_old + step], new_spans[first_new + step]
            found += _between(old, new, (at_old, before[0]), (at_new, after[0]))
            found.append(DiffSpan(True, before, after))
            at_old, at_new = before[1], after[1]
    found += _between(old, new, (at_old, len(old)), (at_new, len(new)), last=True)
    return _joined(found)


def _words(text: str) -> Iterator[TextRange]:
    """The span of each word of a text.

    An amount with its currency is one word, but its minus sign and its "/hó" are not part of it.
    """
    at = 0
    for amount in forint_amounts(text):
        start = max(at, amount.start + 1 if amount.amount < 0 else amount.start)
        yield from (word.span() for word in _WORD.finditer(text, at, start))
        at = start + len(text[start : amount.end].partition("/")[0].rstrip())
        while text[at : at + 1].isalpha():
            at += 1
        yield start, at
    yield from (word.span() for word in _WORD.finditer(text, at))


def _encoded(
    text: str, detail: Detail | None, letters: dict[Hashable, str]
) -> tuple[list[TextRange], str]:
    """The spans of a text's words, and the text encoded as one character for each word.

    The diff libraries work on characters. `letters` holds the codes, and is shared by both texts.
    """
    spans, spelled = [], []
    for span in _words(text):
        word = (*text[slice(*span)].split(), detail(*span) if detail else None)
        spans.append(span)
        spelled.append(letters.setdefault(word, chr((len(letters) + 256) % 0x110000)))
    return spans, "".join(spelled)


def _common_runs(old: str, new: str) -> list[tuple[int, int, int]]:
    """The runs that two strings have in common, as (old start, new start, length)."""
    if Indel.distance(old, new, score_cutoff=_MOST_DIFFERENCES) > _MOST_DIFFERENCES:
        blocks = Indel.opcodes(old, new).as_matching_blocks()
        return [(block.a, block.b, block.size) for block in blocks if block.size]
    differ = diff_match_patch()
    differ.Diff_Timeout = 0
    runs, at_old, at_new = [], 0, 0
    for operation, letters in differ.diff_main(old, new, False):
        if operation == differ.DIFF_EQUAL:
            runs.append((at_old, at_new, len(letters)))
        if operation != differ.DIFF_INSERT:
            at_old += len(letters)
        if operation != differ.DIFF_DELETE:
            at_new += len(letters)
    return runs


def _without_chance_matches(runs: list[tuple[int, int, int]]) -> Iterator[tuple[int, int, int]]:
    """The common runs of words, without the very short ones between two longer changes.

    An "a" or a comma that two rewritten sentences share would only chop them up.
    """
    gaps = [
        max(after[0] - before[0], after[1] - before[1]) - before[2]
        for before, after in zip([(0, 0, 0), *runs], runs, strict=False)
    ]
    for run, left, right in zip(runs, gaps, [*gaps[1:], 0], strict=False):
        if run[2] > _CHANCE_MATCH_WORDS or min(left, right) <= run[2]:
            yield run


def _between(
    old: str, new: str, before: TextRange, after: TextRange, *, last: bool = False
) -> Iterator[DiffSpan]:
    """Divide the old and new text between two kept words into kept and replaced spans.

    White space that both sides have at an edge is kept, whatever its kind.
    """
    removed, added = old[slice(*before)], new[slice(*after)]
    if not (removed.strip() or added.strip()):
        if removed or added:
            at_edge = last or before[0] == after[0] == 0
            yield DiffSpan(bool(removed and added) or at_edge, before, after)
        return
    (old_start, old_end), (new_start, new_end) = before, after
    if removed[:1].isspace() and added[:1].isspace():
        old_start, new_start = old_end - len(removed.lstrip()), new_end - len(added.lstrip())
        yield DiffSpan(True, (before[0], old_start), (after[0], new_start))
        removed, added = removed.lstrip(), added.lstrip()
    if removed[-1:].isspace() and added[-1:].isspace():
        old_end, new_end = old_start + len(removed.rstrip()), new_start + len(added.rstrip())
    yield DiffSpan(False, (old_start, old_end), (new_start, new_end))
    if old_end < before[1]:
        yield DiffSpan(True, (old_end, before[1]), (new_end, after[1]))


def _joined(found: list[DiffSpan]) -> list[DiffSpan]:
    """Merge neighbouring spans that are both kept or both replaced."""
    joined: list[DiffSpan] = []
    for span in found:
        if joined and joined[-1].kept == span.kept:
            kept, old, new = joined.pop()
            span = DiffSpan(kept, (old[0], span.old[1]), (new[0], span.new[1]))
        joined.append(span)
    return joined
