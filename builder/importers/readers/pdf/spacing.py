"""Closes up letter-spaced words in a PDF, whose gaps would otherwise be read as spaces."""

from dataclasses import replace
from itertools import groupby, pairwise
from statistics import median

from builder.importers.readers.pdf.letters import WORD_GAP
from builder.importers.readers.pdf.pages import Fragment

_WIDEST_TRACKING = 0.7
"""The widest letter spacing, in ems. Letters further apart are taken for separate cells."""

_FEWEST_LETTERS = 4


def without_tracking(fragments: list[Fragment]) -> list[Fragment]:
    """The fragments, with letter-spaced text closed up: "D Í J A K" becomes "DÍJAK".

    It takes four or more single letters at even gaps. Digits among them are closed up too.
    """
    result: list[Fragment] = []

    def lone(one: Fragment) -> tuple[object, ...]:
        return len(one.text.strip()) < 3, one.size, one.turn, one.struck, round(one.baseline)

    for (is_lone, *_look), group in groupby(fragments, lone):
        letters = list(group)
        is_word = (
            is_lone
            and sum(len(f.text) == 1 and f.text.isalpha() for f in letters) >= _FEWEST_LETTERS
        )
        result += _closed(letters) if is_word else letters
    return result


def _closed(letters: list[Fragment]) -> list[Fragment]:
    gaps = [(b.left - a.right) / a.size for a, b in pairwise(letters)]
    tracking = median(gaps)
    if not WORD_GAP * 0.8 < tracking < _WIDEST_TRACKING:
        return letters
    closed = [replace(letters[0])]
    for letter, gap in zip(letters[1:], gaps, strict=True):
        last = closed[-1]
        if gap < tracking + WORD_GAP and letter.content_id == last.content_id:
            last.text, last.right = last.text + letter.text, letter.right
        else:
            closed.append(replace(letter))
    return closed
