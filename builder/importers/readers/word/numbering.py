"""The numbers that Word prints before automatically numbered paragraphs (ECMA-376, 17.9)."""

import re
from collections import defaultdict
from dataclasses import dataclass

from builder.importers.readers.counting import numeral
from builder.importers.readers.word.fields import WordField, sign_at
from builder.importers.readers.word.package import (
    Element,
    attribute,
    child,
    children,
    is_on,
    number,
)
from builder.importers.readers.word.styles import WordStyles, formatting_of

_FORMATS = {
    "lowerLetter": "a",
    "upperLetter": "A",
    "lowerRoman": "i",
    "upperRoman": "I",
    "decimalZero": "01",
    **dict.fromkeys(("", "decimal", "decimalHalfWidth", "ordinal", "none", "bullet"), "1"),
}
_YES_NO_BULLETS = ("✗", "✘", "☐", "☑", "☒")
"""Bullets that mean yes or no, and are therefore kept as text."""

_BUILT_IN = {
    "numberdefault": "1) a) i) (1) (a) (i) 1. a. i.",
    "outlinedefault": "I. A. 1. a) (1) (a) (i) (a) (i)",
    "legaldefault": "",
}
"""Word's built-in lists that a LISTNUM field can name, with the first number of each level."""

_FIELD_LISTS = {"AUTONUMLGL": "legaldefault", "AUTONUMOUT": "outlinedefault"}


@dataclass(frozen=True, slots=True)
class WordListLabel:
    """The automatic number or bullet that Word prints before a paragraph."""

    text: str = ""
    bullet: int = 0
    """The depth of a bulleted item, from 1; 0 for any other paragraph."""
    unknown_format: str = ""
    """The name of an unsupported number format, such as "ordinalText"; `text` then has digits."""


class WordNumbering:
    """Counts through the automatic lists of a Word file, paragraph by paragraph."""

    def __init__(self, root: Element | None, styles: WordStyles) -> None:
        self.styles = styles
        self.lists = {attribute(entry, "numId"): entry for entry in children(root, "num")}
        self.abstracts = {
            attribute(entry, "abstractNumId"): entry for entry in children(root, "abstractNum")
        }
        self.counts: dict[str, dict[int, int]] = defaultdict(dict)
        """The current number at each level, by abstract list, whose lists all count together."""
        self.restarted: set[tuple[str, int]] = set()
        self.latest: tuple[str, int] = ("", 0)
        """The list and the level of the last numbered paragraph."""

    def next_label(self, properties: Element | None, style_id: str) -> WordListLabel:
        """Count the next paragraph, and return its number or bullet; empty if it is in no list."""
        list_id = attribute(self.styles.paragraph_property(properties, style_id, "numPr", "numId"))
        if list_id not in self.lists:
            return WordListLabel()
        linked = (
            at
            for at, level in self._levels(list_id).items()
            if style_id and attribute(child(level, "pStyle")) == style_id
        )
        depth = self.styles.paragraph_property(None, style_id, "numPr", "ilvl")
        at = number(child(properties, "numPr", "ilvl"), next(linked, number(depth, 0)))
        label = self._next(list_id, at)
        if label.text and not label.bullet:
            self.latest = list_id, at
        return label

    def next_in_field(self, field: WordField, *, numbered: bool, heading_level: int) -> str:
        """Count a LISTNUM or AUTONUM field, and return the number that it prints.

        `numbered` says whether the field's paragraph has an automatic number of its own.
        """
        name, (list_id, at) = field.argument.lower(), self.latest
        if field.name != "LISTNUM":
            name, at = _FIELD_LISTS.get(field.name, "legaldefault"), max(heading_level - 1, 0)
        elif name or not list_id:
            named = (one for one in self.lists if name and self._name(one) == name)
            list_id, at = next(named, ""), 0
            name = "" if list_id else name or "numberdefault"
        else:
            at += numbered
        at = int(field.switch("l")) - 1 if re.fullmatch("[1-9]", field.switch("l")) else at
        start = int(field.switch("s")) if re.fullmatch("[0-9]{1,4}", field.switch("s")) else None
        if not name:
            return self._next(list_id, at, start).text
        counts = self.counts[f"{field.name} {name}"]
        kept = {outer: counts.get(outer, 1) for outer in range(at)}
        kept[at] = counts.get(at, 0) + 1 if start is None else start
        self.counts[f"{field.name} {name}"] = kept
        if forms := _BUILT_IN.get(name, _BUILT_IN["numberdefault"]).split():
            return re.sub(r"\w", lambda style: numeral(kept[at], style[0]), forms[at])
        return "".join(f"{count}." for count in kept.values())

    def _name(self, list_id: str) -> str:
        return attribute(child(self.abstracts.get(self._abstract_id(list_id)), "name")).lower()

    def _overrides(self, list_id: str) -> dict[int, Element]:
        return {number(e, 0, "ilvl"): e for e in children(self.lists[list_id], "lvlOverride")}

    def _levels(self, list_id: str) -> dict[int, Element]:
        abstract, overrides = (
            self.abstracts.get(self._abstract_id(list_id)),
            self._overrides(list_id),
        )
        levels = {number(e, 0, "ilvl"): e for e in children(abstract, "lvl")}
        return levels | {at: level for at, e in overrides.items() for level in children(e, "lvl")}

    def _next(self, list_id: str, at: int, given: int | None = None) -> WordListLabel:
        """Advance level `at` of a list, or set it to `given`, and return the resulting label."""
        levels, overrides = self._levels(list_id), self._overrides(list_id)
        if at not in levels or at > 8:
            return WordListLabel()
        counts = self.counts[self._abstract_id(list_id)]
        for outer in range(at + 1):
            start = number(child(levels.get(outer), "start"), 0)
            restart = child(overrides.get(outer), "startOverride")
            if restart is not None and (list_id, outer) not in self.restarted:
                self.restarted.add((list_id, outer))
                counts[outer] = number(restart, start)
            elif outer not in counts:
                counts[outer] = number(restart, start)
            elif outer == at:
                counts[outer] += 1
        counts[at] = counts[at] if given is None else given
        for inner in [inner for inner in counts if inner > at]:
            if at < number(child(levels.get(inner), "lvlRestart"), inner):
                del counts[inner]
        return _label(levels, at, counts)

    def _abstract_id(self, list_id: str) -> str:
        abstract_id = attribute(child(self.lists[list_id], "abstractNumId"))
        if link := attribute(child(self.abstracts.get(abstract_id), "numStyleLink")):
            defining = (
                i for i, e in self.abstracts.items() if attribute(child(e, "styleLink")) == link
            )
            return next(defining, abstract_id)
        return abstract_id


def _label(levels: dict[int, Element], at: int, counts: dict[int, int]) -> WordListLabel:
    formatting = formatting_of(child(levels[at], "rPr"))
    if formatting.get("vanish"):
        return WordListLabel()
    form = attribute(child(levels[at], "lvlText"))[:100].strip()
    if _format(levels[at]) == "bullet":
        sign = "".join(sign_at(ord(letter), formatting.get("font", "")) for letter in form)
        if len(sign) > 1 and any(map(str.isalnum, sign)):
            return WordListLabel(sign)
        return WordListLabel(sign if sign in _YES_NO_BULLETS else "", at + 1)
    all_arabic = is_on(child(levels[at], "isLgl"))

    def counter(match: re.Match[str]) -> str:
        level = int(match[1]) - 1
        style = _format(levels.get(level))
        if style in ("none", "bullet") or level not in counts:
            return ""
        printed = numeral(counts[level], "1" if all_arabic else _FORMATS.get(style, "1"))
        # A Hungarian ordinal is the number and a stop.
        return f"{printed}." if style == "ordinal" else printed

    text = re.sub(r"%([1-9])", counter, form).strip()
    unknown = "" if all_arabic or _format(levels[at]) in _FORMATS else _format(levels[at])
    return WordListLabel(text.upper() if formatting.get("caps") else text, 0, unknown)


def _format(level: Element | None) -> str:
    """The name of a list level's number format, such as "decimal" or "lowerLetter"."""
    # Search at any depth, since a custom format stands within an AlternateContent element.
    return "" if level is None else attribute(next(level.iter("{*}numFmt"), None))
