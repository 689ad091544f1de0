"""The ranks that decide how blocks nest: a clause holds the following blocks of greater rank.

A heading's rank is its level, 1 to 9. The resolver nests blocks by these ranks, and editing from
Word uses them to predict that nesting.
"""

PARAGRAPH = 10
"""The rank of a numbered paragraph such as (1), which is below every heading."""

TEXT = PARAGRAPH + 1
"""The rank of plain text. It equals that of a point such as a), so text ends a list of points."""

BULLET = 99
"""The rank of a bulleted item. It is the greatest, so a bullet stays within the point above it."""


def marker_rank(marker: str) -> int:
    """The nesting rank of a clause with this marker: 10 for "1", 11 for "a", 12 for "aa"."""
    return PARAGRAPH + (0 if marker.isdigit() else len(marker))
