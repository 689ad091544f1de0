"""Telling a Word paragraph's typed number from its text."""

import re
from collections.abc import Collection, Iterator
from dataclasses import replace

from builder.render.docx.stamp import UnitDigests, unit_digests
from builder.render.docx.units import ComparedUnit, Kind, characters, text_of
from builder.render.runs import TextRun, TextRuns

_NUMBERED = ("heading", "annex", "section", "paragraph", "point")
_DECIMAL = r"(?:\d{1,3}|[IVXL]+)(?:/\w)?\.(?:\d{1,3}(?:/\w)?\.?)*"
_MARKERS: dict[Kind, re.Pattern[str]] = {
    "paragraph": re.compile(r"\(\d{1,3}[a-z]?\)(?=\s|$)"),
    "point": re.compile(r"[a-z]{1,3}\)(?=\s|$)"),
    "bullet": re.compile(r"[-•](?=\s)"),
}
# The number of a heading: "6.1.", "IV.", "2. számú melléklet".
_HEADING = re.compile(rf"{_DECIMAL}(?:\s(?:számú|sz\.)\smelléklet)?(?=\s|$)")
_LONGEST_NUMBER = 62


def with_number(
    unit: ComparedUnit, marks: Collection[UnitDigests], numbers: Collection[str]
) -> ComparedUnit:
    """The unit with the clause number that starts its text moved into its `number` field.

    A number can be any text, so a split that matches one of the build's hashes (`marks`) is tried
    first, and then the usual forms. `numbers` are the clause numbers that the sources print.
    """
    if unit.kind in ("row", "caption") or unit_digests(unit) in marks:
        return unit
    text = "".join(map(characters, unit.cells[0]))
    if unit.kind in _NUMBERED:
        ends = [word.end() for word in re.finditer(r"\S+", text) if word.end() < _LONGEST_NUMBER]
        known = [end for end in ends if " ".join(text[:end].split()) in numbers]
        for end in (*known, *ends[:6]):
            if unit_digests(split := _split(unit, end)) in marks:
                return split
        if known and not _usual_markers(unit, text):
            return _split(unit, known[-1])
        if known and unit.kind in ("heading", "annex", "section") and _HEADING.match(text):
            return _split(unit, max(known[-1], _usual_markers(unit, text)[0][1]))
    for kind, end in _usual_markers(unit, text):
        split = replace(_split(unit, end), kind=kind)
        return replace(split, number="", level=1) if kind == "bullet" else split
    # Word gives a new paragraph the style of the one before it, but not its number.
    return replace(unit, kind="text") if unit.kind in ("section", "paragraph", "point") else unit


def _usual_markers(unit: ComparedUnit, text: str) -> list[tuple[Kind, int]]:
    """The kind and the end offset of each usual form of number or bullet that starts `text`."""
    forms = {} if unit.kind in ("heading", "annex", "bullet") else _MARKERS
    found = [(kind, match.end()) for kind, form in forms.items() if (match := form.match(text))]
    if unit.kind in _NUMBERED and (match := _HEADING.match(text)):
        found.append((unit.kind, match.end()))
    return found


def _split(unit: ComparedUnit, end: int) -> ComparedUnit:
    number = text_of((TextRun("".join(map(characters, unit.cells[0]))[:end]),))
    return replace(unit, number=number, cells=(tuple(_after(unit.cells[0], end)),))


def _after(runs: TextRuns, start: int) -> Iterator[TextRun]:
    for run in runs:
        size = len(characters(run))
        if start < size:
            yield run._replace(text=run.text[start:]) if start > 0 else run
        start -= size


def as_read_before(old: ComparedUnit, new: ComparedUnit) -> ComparedUnit:
    """The Word unit `new`, with its start read as in the matching source unit `old`.

    For example, a leading "1." or "-" that was plain text in `old` stays text, and does not become
    a number or a bullet.
    """
    if new.number and not old.number and text_of(old.cells[0]).startswith(new.number):
        cells = ((TextRun(f"{new.number} "), *new.cells[0]),)
        kind = new.kind if new.level else "text"
        return replace(new, kind=kind, number="", cells=cells)
    if old.kind == "text" and new.kind == "bullet" and text_of(old.cells[0])[:2] in ("- ", "• "):
        cells = ((TextRun(text_of(old.cells[0])[:2]), *new.cells[0]),)
        return replace(new, kind="text", level=0, cells=cells)
    if new.number and new.number == old.number and not (old.level or new.level):
        return replace(new, kind=old.kind)
    return new
