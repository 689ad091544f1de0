"""Computes each clause's printed number. The importer uses it to predict numbers too."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from string import ascii_lowercase

from builder.findings import Finding, error
from builder.hungarian.roman import roman_numeral, roman_value
from builder.library.wording import Phrases
from builder.messages import _
from builder.resolve.outline import DraftBlock
from builder.syntax.items import NumberedItem

# The start of a typed `number=`: "9.3.", "IV.2.", "(4)", "3/A."
_PINNED = re.compile(
    r"\(?(?P<path>(?P<prefix>(?:(?:\d+|[IVXL]+)\.)*)(?P<own>\d+|[IVXL]+\b)(?:/\w+)?)"
)


@dataclass
class SiblingCounter:
    """The counter of sibling clauses: their numbers' prefix, like "6.", and the last ordinal."""

    prefix: str = ""
    last: int = 0


@dataclass
class _ChildCounters:
    """The state of numbering among the children of one clause: a counter for each kind."""

    sections: SiblingCounter = field(default_factory=SiblingCounter)
    letters: str = ""
    """The letters of the parent, if it is a point: "b" makes its children ba), bb) and so on."""
    others: dict[str | None, SiblingCounter] = field(
        default_factory=lambda: defaultdict(SiblingCounter)
    )
    previous: DraftBlock | None = None


class Numberer:
    """Sets the printed number of each clause in an outline, such as 6.1., (2) or a)."""

    def __init__(self, phrases: Phrases, findings: list[Finding]) -> None:
        self.findings = findings
        annex = phrases("annex_number")
        self.formats = {"annex": annex, "section": "#.", "paragraph": "(#)", "point": "#)"}
        self.under: dict[DraftBlock | None, _ChildCounters] = {None: _ChildCounters()}

    def number(self, drafts: list[DraftBlock], parent: DraftBlock | None = None) -> None:
        """Number `drafts` as the next children of `parent`, and all the clauses inside them."""
        siblings = self.under[parent]
        for draft in drafts:
            count = self.count(draft, parent)
            if draft.kind == "point":
                children = _ChildCounters(letters=self._point(draft, count))
            elif draft.kind is None or "unnumbered" in draft.attributes:
                children = _ChildCounters() if draft.annex else _ChildCounters(siblings.sections)
            else:
                path = self._clause(draft, count, self.formats[draft.kind])
                children = _ChildCounters(
                    SiblingCounter(f"{path}." if draft.kind == "section" else "")
                )
            self.under[draft], siblings.previous = children, draft
            self.number(draft.children, draft)

    def count(self, draft: DraftBlock, parent: DraftBlock | None) -> SiblingCounter:
        """The counter that numbers `draft` as the next child of `parent`.

        For a point that starts a new list, the counter is reset.
        """
        siblings = self.under[parent]
        count = siblings.sections if draft.kind == "section" else siblings.others[draft.kind]
        if draft.kind == "point" and isinstance(draft.item, NumberedItem):
            marker, previous = draft.item.marker, siblings.previous
            if previous and previous.kind == "point":
                restarts = previous.rank != draft.rank
            else:
                restarts = marker[-1] == "a"
            count.last = 0 if restarts else count.last
            # A sub-point with no point above it keeps the letters that were typed.
            count.prefix = siblings.letters or marker[:-1]
        return count

    def _clause(self, draft: DraftBlock, count: SiblingCounter, default_format: str) -> str:
        """Number a section, annex or paragraph, and return its bare number, such as "6.1"."""
        attributes = draft.attributes
        if pinned := attributes.get("number"):
            draft.number = pinned
            if not (match := _PINNED.match(pinned)):
                return pinned.rstrip(".)")
            own = match["own"]
            count.prefix = match["prefix"]
            count.last = int(own) if own.isdecimal() else roman_value(own)
            return match["path"]
        count.last = int(attributes.get("ordinal", count.last + 1))
        own = (
            roman_numeral(count.last) if attributes.get("numerals") == "roman" else str(count.last)
        )
        path = own if "restart" in attributes else count.prefix + own
        draft.number = attributes.get("format", default_format).replace("#", path)
        return path

    def _point(self, draft: DraftBlock, count: SiblingCounter) -> str:
        """Number a point, and return its letters, such as "ba"."""
        attributes = draft.attributes
        if pinned := attributes.get("number"):
            draft.number = pinned
            letters = re.sub("[^a-z]", "", pinned.lower())
            if len(letters) == len(count.prefix) + 1:
                count.last = ascii_lowercase.index(letters[-1]) + 1
            return letters
        count.last = int(attributes.get("ordinal", count.last + 1))
        numerals = attributes.get("numerals", "")
        is_roman = numerals in ("lower-roman", "upper-roman")
        if count.last < 1 or (count.last > len(ascii_lowercase) and not is_roman):
            message = _("A list has letters for 26 points only. Split it, or use bullets.")
            self.findings.append(error("numbering", message, draft.item.origin))
        letters = count.prefix + ascii_lowercase[(count.last - 1) % len(ascii_lowercase)]
        own = roman_numeral(count.last) if is_roman else letters[-1]
        cased = {"lower": own.lower(), "upper": own.upper()}
        printed = cased.get(numerals.partition("-")[0], letters)
        draft.number = attributes.get("format", self.formats["point"]).replace("#", printed)
        return letters
