"""Turns a comparison into a redline: a `Document` with insertions and deletions marked.

`whole` lays out the full text, and `extract` only some changes. Both use `blocks` to mark
paragraphs and tables, and that uses `marks` for words. `moves` highlights what changed inside a
moved clause, and `cover` lists changes of the cover. `summary` prints a comparison as text.
"""

from collections.abc import Iterable
from dataclasses import replace

from builder.hungarian.suffixes import date_with
from builder.library.wording import Phrases, load_phrases
from builder.model import Document
from notify.diff.changes import Change, Comparison
from notify.redline.cover import cover_table
from notify.redline.extract import extract
from notify.redline.moves import stressed_moves
from notify.redline.whole import whole_redline

__all__ = ["redline"]


def redline(
    comparison: Comparison, only: Iterable[Change] | None = None, phrases: Phrases | None = None
) -> Document:
    """The new version, marked against the old. Rejecting every mark gives the old text.

    With `only`, the document holds just those changes, under their headings. `phrases` is a
    workspace's `wording/redline.toml`.
    """
    phrases = phrases or load_phrases("redline")
    changes = comparison.changes
    legend = ""
    if only is None:
        stressed = stressed_moves(comparison.alignment)
        body = whole_redline(comparison.alignment, stressed)
        legend = phrases("stressed") if stressed else ""
    else:
        keys = {change.key for change in only}
        changes = tuple(change for change in changes if change.key in keys)
        body = extract(comparison.alignment, changes, phrases)
    since = comparison.old.effective
    against = phrases("against", since=date_with(since, "tól")) if since else ""
    return replace(
        comparison.new,
        subtitle=" – ".join(filter(None, (comparison.new.subtitle, against, legend))),
        kind="redline",
        body=(*cover_table(changes, phrases), *body),
        assets={**comparison.old.assets, **comparison.new.assets},
    )
