"""Choosing the fewest attributes with which each imported clause prints its original number.

A number stays computed wherever it can, so that it follows when a clause is inserted.
"""

import re

from builder.findings import NOWHERE
from builder.importers.readers.counting import numeral
from builder.importers.recovery.markers import ROMAN, Marker
from builder.importers.recovery.outline import OutlineEntry
from builder.library.wording import Phrases
from builder.resolve.numbering import Numberer, SiblingCounter
from builder.resolve.outline import DraftBlock, Nesting
from builder.syntax.items import Attributes, Item, NumberedItem, SourceHeading, SourceParagraph

_PATH = re.compile(rf"((?:(?:\d+|{ROMAN})\.)*)(\d+|{ROMAN}(?![a-z]))")


class NumberTracker:
    """Finds the attributes that make each clause print its original number.

    It is told of every block as that is written, and runs the resolver's own nesting and numbering
    to see what would print.
    """

    def __init__(self, phrases: Phrases) -> None:
        self.phrases, self.nesting, self.numberer = phrases, Nesting(), Numberer(phrases, [])

    def text(self, bullet: int = 0) -> None:
        """Record an unnumbered block: a paragraph, a table, or a bullet at depth `bullet`."""
        self._add(SourceParagraph(NOWHERE, (), bullet), None)

    def heading(self, entry: OutlineEntry) -> Attributes:
        """Record a heading, and return the attributes that keep its printed number."""
        heading = SourceHeading(NOWHERE, entry.depth, (), {})
        return self._add(heading, entry.marker, annex=entry.kind == "annex")

    def marked(self, marker: Marker, depth: int) -> tuple[str, Attributes]:
        """Record a paragraph or a point; return the marker to type and its attributes."""
        if marker.kind != "point":
            typed = str(marker.parts[0])
            return f"({typed})", self._add(NumberedItem(NOWHERE, typed, (), {}), marker)
        typed = _letters(marker)[:3]
        if marker.numerals != "lower-alpha" or (depth > len(typed) == 1) or marker.parts[0] > 26:
            above = [
                up.item.marker for up in self.nesting.open if isinstance(up.item, NumberedItem)
            ]
            outer = next((one for one in above if one.isalpha() and len(one) == depth - 1), "")
            typed = outer + numeral(marker.parts[0], "a")[0]
        return f"{typed})", self._add(NumberedItem(NOWHERE, typed, (), {}), marker)

    def _add(self, item: Item, marker: Marker | None, *, annex: bool = False) -> Attributes:
        draft = DraftBlock(item, {}, None, {"unnumbered": ""}, annex=annex)
        parent = self.nesting.add(draft)
        if marker and draft.kind:
            choose = _point_attributes if draft.kind == "point" else _number_attributes
            computed = choose(marker, self.numberer.count(draft, parent))
            draft.attributes = computed or {"number": marker.printed}
            if draft.attributes.get("format") == self.numberer.formats[draft.kind]:
                del draft.attributes["format"]
        self.numberer.number([draft], parent)
        return draft.attributes


def _letters(marker: Marker) -> str:
    return re.sub("[^A-Za-z]", "", marker.printed)


def _point_attributes(marker: Marker, count: SiblingCounter) -> dict[str, str] | None:
    """The attributes that make a point print as `marker` at this `count`; None if none can."""
    letters = _letters(marker)
    attributes = {"format": marker.printed.replace(letters, "#", 1)}
    if marker.numerals != "lower-alpha" or (count.prefix and len(letters) == 1):
        attributes["numerals"] = marker.numerals
    elif letters[:-1] != count.prefix:
        return None
    return attributes | _ordinal(marker.parts[0], count)


def _number_attributes(marker: Marker, count: SiblingCounter) -> dict[str, str] | None:
    """The attributes that make a section or paragraph print as `marker`; None if none can."""
    printed, position = marker.printed, marker.parts[-1]
    match = None if marker.kind == "capital" else _PATH.search(printed)
    is_roman = match is not None and position > 0 and match[2] == numeral(position, "I")
    if (
        not match
        or not (is_roman or match[2] == str(position))
        or match[1] not in ("", count.prefix)
    ):
        return None
    attributes = _ordinal(position, count)
    if is_roman:
        attributes["numerals"] = "roman"
    if match[1] != count.prefix:
        attributes["restart"] = ""
    return attributes | {"format": f"{printed[: match.start()]}#{printed[match.end() :]}"}


def _ordinal(position: int, count: SiblingCounter) -> dict[str, str]:
    return {} if position == count.last + 1 else {"ordinal": str(position)}
