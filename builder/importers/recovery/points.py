"""Working out the numerals and the depth of each point: a), (A), (I), ii., and aa) under a)."""

import re
from dataclasses import dataclass, replace

from builder.hungarian.roman import roman_value
from builder.importers.manuscript import ImportedTable
from builder.importers.recovery.markers import ROMAN, Marker, marker_of
from builder.importers.recovery.outline import Outline, OutlineEntry
from builder.importers.runs import cut, text_of, tidy

_DEEPEST = 3


@dataclass(frozen=True, slots=True)
class _PointReading:
    """One way to read a point's marker: "i)" is the ninth letter or the first Roman numeral."""

    numerals: str
    ordinal: int
    form: str
    """The marker with "#" in place of its letters: "(#)" for "(a)"."""
    prefix: str = ""
    """The letters that the marker repeats from the point above it: "b" of "ba)"."""

    def follows(self, before: "_PointReading") -> bool:
        is_next = self.ordinal == before.ordinal + 1
        return is_next and (self.numerals, self.prefix) == (before.numerals, before.prefix)


def with_points(outline: Outline) -> Outline:
    """The outline with numerals, an ordinal and a depth given to each point.

    Text that starts with "A)" or "II." becomes a point too, if its clause has the item before or
    after it.
    """
    settled = list(outline)
    stretch: list[int] = []
    for index, entry in enumerate([*outline, None]):
        if isinstance(entry, OutlineEntry) and entry.kind in ("point", "text"):
            stretch.append(index)
        elif not isinstance(entry, ImportedTable):
            entries = [one for at in stretch if isinstance(one := outline[at], OutlineEntry)]
            for at, one in zip(stretch, _with_nested_points(entries), strict=True):
                settled[at] = one
            stretch = []
    return settled


def _with_nested_points(entries: list[OutlineEntry]) -> list[OutlineEntry]:
    """The entries of one clause, with each point's marker interpreted and its depth set."""
    markers = {at: marker for at, entry in enumerate(entries) if (marker := _marker(entry))}
    readings = {at: _readings(marker) for at, marker in markers.items()}
    seen = {(one.numerals, one.form, one.ordinal) for found in readings.values() for one in found}

    def is_listed(one: _PointReading) -> bool:
        return any((one.numerals, one.form, one.ordinal + step) in seen for step in (-1, 1))

    # Alone, "A." and "(C)" are more likely an initial and a copyright sign.
    points = [at for at in markers if entries[at].marker or any(map(is_listed, readings[at]))]
    following = dict(zip(points, [*(readings[at] for at in points[1:]), []], strict=False))
    settled: list[OutlineEntry] = []
    opened: list[_PointReading] = []
    closed: list[_PointReading] = []
    for at, entry in enumerate(entries):
        if at not in following:
            if not entry.depth and opened:
                opened, closed = [], opened
            settled.append(entry)
            continue
        reading = _likeliest(readings[at], opened or closed, following[at])
        opened = [*opened[: _depth(reading, opened)], reading]
        marker = Marker("point", markers[at].printed, (reading.ordinal,), numerals=reading.numerals)
        runs = entry.runs if entry.marker else tidy(cut(entry.runs, len(marker.printed)))
        settled.append(replace(entry, kind="point", runs=runs, marker=marker, depth=len(opened)))
    return settled


def _marker(entry: OutlineEntry) -> Marker | None:
    if entry.marker or entry.depth:
        return entry.marker
    text = text_of(entry.runs)
    marker = marker_of(text)
    is_item = marker and marker.kind in ("capital", "roman") and " " not in marker.printed
    return marker if is_item and marker and text[len(marker.printed) :][:1] == " " else None


def _readings(marker: Marker) -> list[_PointReading]:
    letters = re.sub("[^A-Za-z]", "", marker.printed)
    form, case = marker.printed.replace(letters, "#"), "upper" if letters.isupper() else "lower"
    readings = []
    if re.fullmatch(r"([a-z])\1", letters):
        # Word goes on from z) with aa), bb).
        readings.append(_PointReading("lower-alpha", ord(letters[0]) - ord("a") + 27, form))
    if case == "lower" or len(letters) == 1:
        ordinal = ord(letters[-1].lower()) - ord("a") + 1
        readings.append(_PointReading(f"{case}-alpha", ordinal, form, letters[:-1]))
    if re.fullmatch(ROMAN, letters.upper()):
        readings.append(_PointReading(f"{case}-roman", roman_value(letters.upper()), form))
    return readings


def _likeliest(
    readings: list[_PointReading], before: list[_PointReading], after: list[_PointReading]
) -> _PointReading:
    """The reading that best fits the points still open `before` it and the readings `after` it."""

    def evidence(one: _PointReading) -> tuple[int, bool]:
        earlier = [1 + (one.form == other.form) for other in before if one.follows(other)]
        # A list may skip a letter that looks like a numeral, or go on after a long gap.
        near = any(0 < one.ordinal - up.ordinal < 3 and up.form == one.form for up in before[-1:])
        starts = one.ordinal == 1 and "roman" in one.numerals
        later = any(other.follows(one) and other.form == one.form for other in after)
        return max(earlier, default=near) + starts + 2 * later, bool(earlier or one.ordinal < 9)

    return max(reversed(readings), key=evidence)


def _depth(reading: _PointReading, opened: list[_PointReading]) -> int:
    """How many of the `opened` points enclose the point with this reading."""
    for depth, outer in reversed(list(enumerate(opened))):
        if outer.numerals == reading.numerals and len(outer.prefix) <= len(reading.prefix):
            return min(depth + (len(outer.prefix) < len(reading.prefix)), _DEEPEST - 1)
    return 0 if reading.prefix else min(len(opened), _DEEPEST - 1)
