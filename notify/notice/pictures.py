"""Replaces the hashes by which the diff names pictures with words that a subscriber can read."""

from dataclasses import replace

from notify.assessment.assessed import Amendment
from notify.diff.changes import Change, Comparison
from notify.diff.passages import DIGEST_LENGTH
from notify.notice.phrasing import Phrasing


def with_pictures_named(amendment: Amendment, comparison: Comparison, say: Phrasing) -> Amendment:
    """The amendment, with each picture's hash replaced by "új kép", "eddigi kép" or "kép"."""
    old, new = comparison.old.assets, comparison.new.assets
    names = {
        asset[:DIGEST_LENGTH]: say(
            "picture.new" if asset not in old else "picture.kept" if asset in new else "picture.old"
        )
        for asset in (*old, *new)
    }

    def named(words: str) -> str:
        for digest, name in names.items():
            words = words.replace(digest, name)
        return words

    def renamed(change: Change) -> Change:
        row = change.row
        if row:
            cells = (replace(cell, old=named(cell.old), new=named(cell.new)) for cell in row.cells)
            row = replace(row, cells=tuple(cells))
        return replace(
            change,
            title=named(change.title),
            old_text=named(change.old_text),
            new_text=named(change.new_text),
            edits=tuple(replace(edit, text=named(edit.text)) for edit in change.edits),
            row=row,
        )

    if not names:
        return amendment
    changes = tuple(map(renamed, amendment.changes))
    return replace(amendment, title=named(amendment.title), changes=changes)
