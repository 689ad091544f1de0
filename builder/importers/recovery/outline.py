"""Building the outline: each passage becomes a heading, a numbered clause or text, at a depth."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Literal

from builder.importers.manuscript import ImportedPassage, ImportedTable, Piece
from builder.importers.recovery.annexes import annex_starts
from builder.importers.recovery.groups import group_titles, stray_headings
from builder.importers.recovery.markers import Marker, marker_of, opens_clause
from builder.importers.recovery.prose import find_prose, leads_text
from builder.importers.recovery.sections import find_sections
from builder.importers.recovery.titles import (
    is_plain_title,
    reads_as_title,
    run_in_title,
    stands_out,
)
from builder.importers.runs import (
    ImportedRuns,
    cut,
    spaced,
    text_of,
    tidy,
    wholly,
    without,
    words_of,
)

DEEPEST = 9
_UNSTYLED = 99
"""The level given to a title that has no heading style. It ranks below every styled title."""


@dataclass(frozen=True, slots=True)
class OutlineEntry:
    """One block of the outline: a heading, a numbered paragraph, a point or running text.

    The `runs` of a section or an annex hold only its heading.
    """

    kind: Literal["annex", "section", "paragraph", "point", "text"]
    runs: ImportedRuns
    place: int
    marker: Marker | None = None
    depth: int = 0
    """The nesting depth of a heading, a bullet or a point, from 1; 0 for any other block."""
    boxed: bool = False
    id: str = ""

    @property
    def is_heading(self) -> bool:
        return self.kind in ("annex", "section")


Outline = list[OutlineEntry | ImportedTable]


@dataclass(frozen=True, slots=True)
class _OpenSection:
    """A section on the stack of those that may still enclose what comes next."""

    marker: Marker | None
    level: int
    lettered: bool = False
    """Whether the section's title starts with a letter such as "b)", which is no section number."""
    titled: bool = True
    groups: bool = False
    """Whether this is an unnumbered title over sections, whose numbers run on across such titles.
    """


def recover_outline(pieces: Sequence[Piece]) -> Outline:
    """Build the outline of the main text, followed by that of each annex."""
    bounds = [0, *annex_starts(pieces), len(pieces)]
    main = pieces[: bounds[1]]
    orderly = _levels_agree(main, find_sections(main, in_annex=False))
    outline = list(_part_outline(main, in_annex=False, orderly=orderly))
    for start, end in pairwise(bounds[1:]):
        heading = pieces[start]
        assert isinstance(heading, ImportedPassage)
        marker = marker_of(heading.text)
        title = _title(_after_marker(heading.runs, marker), marker)
        outline.append(OutlineEntry("annex", title, heading.place, marker, 1))
        outline += _part_outline(pieces[start + 1 : end], in_annex=True, orderly=orderly)
    return outline


def _part_outline(
    pieces: Sequence[Piece], *, in_annex: bool, orderly: bool
) -> Iterator[OutlineEntry | ImportedTable]:
    """Yield the outline of the main text, or of one annex.

    `orderly` says whether the heading levels of the main text agree with its section numbers.
    """
    sections = find_sections(pieces, in_annex=in_annex)
    trusted = orderly and _levels_agree(pieces, sections)
    prose = find_prose(pieces, sections)
    demoted = (prose - sections.keys()) | (set() if in_annex else stray_headings(pieces, sections))
    pieces = [
        replace(piece, level=0)
        if index in demoted and isinstance(piece, ImportedPassage)
        else piece
        for index, piece in enumerate(pieces)
    ]
    styled = any(isinstance(piece, ImportedPassage) and piece.level for piece in pieces)
    titled = {
        index for index in sections if index not in prose and _has_title(pieces, sections, index)
    }
    groups = {} if in_annex else group_titles(pieces, sections, titled)
    titled_depths = {len(sections[index].parts) for index in titled} - {1}
    stack: list[_OpenSection] = []
    for index, piece in enumerate(pieces):
        if isinstance(piece, ImportedTable):
            yield piece
            continue
        marker = sections.get(index)
        if marker:
            opened: _OpenSection | None = _OpenSection(marker, piece.level or _UNSTYLED)
        elif index in groups:
            opened = _OpenSection(None, groups[index], groups=True)
        elif index in prose:
            opened = None
        else:
            # Bold lines are titles only in a file that has no better way to mark them.
            by_looks = (piece.listed or not (styled and trusted)) and index + 1 < len(pieces)
            is_cover = bool(sections) and not stack and not in_annex
            opened = _unnumbered_section(
                piece, stack, by_looks=by_looks and not is_cover, trusted=trusted
            )
        if opened is None:
            yield from _running_text(piece.runs, piece)
            continue
        while stack and not _encloses(stack, opened, trusted):
            stack.pop()
        stack.append(opened)
        depth = min(len(stack) + in_annex, DEEPEST)
        rest = _after_marker(piece.runs, marker)
        if not marker or index in titled:
            yield OutlineEntry("section", _title(rest, marker), piece.place, marker, depth)
        else:
            end = run_in_title(rest) if len(marker.parts) in titled_depths else 0
            stack[-1] = _OpenSection(marker, opened.level, titled=not rest and not groups)
            yield OutlineEntry(
                "section", _title(cut(rest, 0, end), marker), piece.place, marker, depth
            )
            yield from _running_text(tidy(cut(rest, end)), ImportedPassage(rest, piece.place))


def _unnumbered_section(
    passage: ImportedPassage, stack: list[_OpenSection], *, by_looks: bool, trusted: bool
) -> _OpenSection | None:
    """The section that a passage without a section number opens; None if it is running text.

    With `by_looks`, a bold line can be a title too. `trusted` says that the file's heading levels
    are reliable.
    """
    if not (passage.level or by_looks) or not words_of(passage.runs):
        return None
    marker = marker_of(passage.text)
    if marker and marker.kind == "point":
        sibling = next((outer for outer in reversed(stack) if outer.lettered), None)
        if sibling and (passage.level or wholly(passage.runs, "strong")):
            return _OpenSection(
                None, passage.level if trusted and passage.level else sibling.level, True
            )
        return _OpenSection(None, passage.level, True) if passage.level else None
    if passage.level:
        return _OpenSection(None, passage.level)
    if opens_clause(passage.text) or not is_plain_title(passage):
        return None
    is_sibling = stack and not (trusted or stack[-1].marker or stack[-1].lettered)
    return _OpenSection(None, stack[-1].level if is_sibling else _UNSTYLED)


def _levels_agree(pieces: Sequence[Piece], sections: dict[int, Marker]) -> bool:
    """Whether the file's heading levels match the depth of its section numbers.

    If so, the levels can be trusted to place unnumbered titles too.
    """
    offsets = Counter(
        (marker.kind, piece.level - len(marker.parts))
        for index, marker in sections.items()
        if isinstance(piece := pieces[index], ImportedPassage) and piece.level
    )
    kinds = {kind for kind, _offset in offsets}
    return sum(count for _key, count in offsets.most_common(len(kinds))) >= 0.9 * offsets.total()


def _encloses(stack: list[_OpenSection], inner: _OpenSection, trusted: bool) -> bool:
    """Whether the section on top of `stack` contains the new section `inner`."""
    outer = stack[-1]
    if outer.groups or inner.groups:
        return outer.groups and (not inner.groups or outer.level < inner.level)
    if outer.marker and inner.marker:
        if outer.marker.kind != "decimal":
            return inner.marker.kind == "decimal"
        size = len(outer.marker.parts)
        return size < len(inner.marker.parts) and inner.marker.parts[:size] == outer.marker.parts
    if outer.marker:
        if not outer.titled or (outer.level == _UNSTYLED and trusted and inner.level != _UNSTYLED):
            return False
        return not trusted or outer.level < inner.level or inner.level == _UNSTYLED
    if inner.marker:
        above = [entry for entry in stack if entry.marker]
        fits = not above or _encloses(above, inner, trusted)
        return fits and trusted and outer.level < inner.level and len(stack) - len(above) < 3
    return outer.level < inner.level


def _has_title(pieces: Sequence[Piece], sections: dict[int, Marker], index: int) -> bool:
    """Whether the words after the section number at `index` are a title, and not running text."""
    passage, marker = pieces[index], sections[index]
    assert isinstance(passage, ImportedPassage)
    words = words_of(_after_marker(passage.runs, marker))
    if not words:
        return False
    if marker.kind != "decimal" or passage.level or (len(marker.parts) == 1 and passage.listed):
        return True
    if stands_out(passage):
        return not words.endswith(".") or len(words) < 80 or len(marker.parts) == 1
    if passage.listed and not words.endswith((".", ":", ",", ";")):
        return True
    return reads_as_title(words) and (leads_text(pieces, sections, index) or len(words.split()) < 5)


def _after_marker(runs: ImportedRuns, marker: Marker | None) -> ImportedRuns:
    return tidy(cut(runs, len(marker.printed))) if marker else runs


def _title(runs: ImportedRuns, marker: Marker | None) -> ImportedRuns:
    """A heading's text without its bold, its overall italics and the dash after its number."""
    runs = without(spaced(runs, "\n"), "strong")
    runs = without(runs, "emphasis") if wholly(runs, "emphasis") else runs
    dash = re.match(r"[-–—:.]+ ?", text_of(runs)) if marker else None
    return cut(runs, dash.end()) if dash else runs


def _running_text(runs: ImportedRuns, passage: ImportedPassage) -> Iterator[OutlineEntry]:
    """Yield `runs` as a numbered paragraph, a point or plain text, depending on how they start."""
    text = text_of(runs)
    marker = marker_of(text)
    rest = _after_marker(runs, marker)
    if marker and rest and not marker.bare:
        if marker.kind == "paragraph" or (marker.kind == "decimal" and len(marker.parts) == 1):
            yield OutlineEntry("paragraph", rest, passage.place, marker, boxed=passage.boxed)
            return
        if marker.kind == "point":
            yield OutlineEntry("point", rest, passage.place, marker, boxed=passage.boxed)
            return
    if runs:
        yield OutlineEntry("text", runs, passage.place, depth=passage.bullet, boxed=passage.boxed)
