"""Telling that an added clause was split from another, or a removed one merged into another."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from rapidfuzz import process
from rapidfuzz.distance import LCSseq

from notify.diff.alignment import Alignment
from notify.diff.changes import Change
from notify.diff.describe import PREAMBLE
from notify.diff.outline import Part
from notify.diff.pairs import FEWEST_SHARED_WORDS, sketch

_SHARE = 0.6
"""The share of a clause's text that must come from, or go to, another for a split or merge."""


def with_splits(alignment: Alignment, changes: Sequence[Change]) -> Iterator[Change]:
    """The changes, with `split_from` set on added clauses and `merged_into` on removed ones."""
    reworded = [c for c in changes if c.kind == "modified" and c.subject in ("clause", "preamble")]
    lost = {change.old_id: _words(change, "deleted") for change in reworded}
    gained = {change.id: _words(change, "inserted") for change in reworded}
    for change in changes:
        place = change.place if change.subject == "clause" else None
        if place and place.new and not place.old:
            other = _clause_with_its_parts(
                place.new, alignment.pairs.old_of
            ) or _clause_with_its_words(place.new, lost)
            yield replace(change, split_from=other)
        elif place and place.old and not place.new:
            other = _clause_with_its_parts(
                place.old, alignment.pairs.new_of
            ) or _clause_with_its_words(place.old, gained)
            yield replace(change, merged_into=other)
        else:
            yield change


def _words(change: Change, action: str) -> str:
    """The deleted or the inserted words of a change, encoded by `sketch`."""
    return sketch(" ".join(edit.text for edit in change.edits if edit.action == action))


def _clause_with_its_parts(clause: Part, across: dict[Part, Part]) -> str:
    """The id of the other version's clause that holds most of this clause's parts; or "".

    `across` maps each paired part to its partner in the other version.
    """
    letters: Counter[str] = Counter()
    for part in clause.walk(skip=across):
        for inner in part.parts:
            other = across[inner].parent if inner in across else None
            if other and (other.parent or not inner.is_clause):
                letters[other.clause.id or PREAMBLE] += len(inner.signature)
    whole = sum(len(part.signature) for part in clause.parts)
    return next((other for other, count in letters.most_common(1) if count >= _SHARE * whole), "")


def _clause_with_its_words(clause: Part, words: dict[str, str]) -> str:
    """The id of the clause whose lost or gained words make up most of this clause; or "".

    `words` holds those words by clause id. This finds a paragraph that was cut in two.
    """
    own = "".join(part.sketch for part in clause.parts) if words else ""
    least = max(round(_SHARE * len(own)), FEWEST_SHARED_WORDS)
    found = process.extractOne(own, words, scorer=LCSseq.similarity, score_cutoff=least)
    return found[2] if found else ""
