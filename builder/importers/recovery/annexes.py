"""Telling the heading of an annex from lines that only list or cite that annex."""

from collections.abc import Sequence

from builder.importers.manuscript import ImportedPassage, Piece
from builder.importers.recovery.markers import Marker, follows, marker_of, opens_clause
from builder.importers.recovery.titles import stands_out


def annex_starts(pieces: Sequence[Piece]) -> list[int]:
    """The indexes of the pieces that are annex headings, in order."""
    markers = [
        marker_of(piece.text) if isinstance(piece, ImportedPassage) else None for piece in pieces
    ]
    named = {i: marker for i, marker in enumerate(markers) if marker and marker.kind == "annex"}
    last_place = {_identity(marker): index for index, marker in named.items()}
    starts: list[int] = []
    seen: set[tuple[str, bool]] = set()
    for index, marker in named.items():
        passage = pieces[index]
        assert isinstance(passage, ImportedPassage)
        if _identity(marker) in seen or passage.bullet or len(passage.text) > 300:
            continue
        before, after = named.get(index - 1), named.get(index + 1)
        in_list = (before and before.label < marker.label) or (after and after.label > marker.label)
        recurs = last_place[_identity(marker)] > index
        if passage.level:
            is_heading = not (in_list and recurs)
        else:
            is_title = stands_out(passage) or (
                (opens_clause(passage.text) or passage.listed) and not passage.text.endswith(".")
            )
            is_heading = is_title and not in_list
            is_heading = is_heading and (bool(starts) or not _numbering_continues(markers, index))
        if is_heading:
            starts.append(index)
            seen.add(_identity(marker))
    return starts


def _identity(marker: Marker) -> tuple[str, bool]:
    """A key that tells annexes apart: the label, and whether it is an annex or an appendix."""
    return marker.label, "mell" in marker.printed.lower()  # "melléklet", not "függelék"


def _numbering_continues(markers: list[Marker | None], index: int) -> bool:
    """Whether the section numbers after the line at `index` continue those before it."""

    def sections(stretch: list[Marker | None]) -> list[tuple[int, ...]]:
        return [m.parts for m in stretch if m and m.kind == "decimal" and len(m.parts) > 1]

    before, after = sections(markers[:index]), sections(markers[index:])
    return bool(before and after) and follows(before[-1], after[0])
