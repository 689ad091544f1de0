"""Finding unnumbered titles that group numbered sections, and lines wrongly styled as headings."""

from collections.abc import Collection, Mapping, Sequence

from builder.importers.manuscript import ImportedPassage, Piece
from builder.importers.recovery.markers import Marker, marker_of
from builder.importers.recovery.titles import is_plain_title, reads_as_title, stands_out
from builder.importers.runs import wholly, words_of

_BOLD_CAPITALS, _BOLD, _PLAIN = 10, 11, 12
"""The ranks of titles without a heading style. All rank below heading levels 1 to 9."""


def group_titles(
    pieces: Sequence[Piece], sections: Mapping[int, Marker], titled: Collection[int]
) -> dict[int, int]:
    """Find the unnumbered titles that group untitled top-level sections; map each index to a rank.

    Statutes are laid out so: "ZÁRÓ RENDELKEZÉSEK", then "61. §".
    """
    tops = [index for index, marker in sections.items() if len(marker.parts) == 1]
    is_plain = all(sections[index].kind == "decimal" for index in tops)
    if not is_plain or sum(index in titled for index in tops) * 4 >= len(tops):
        return {}
    ranks: dict[int, int] = {}
    for index in reversed(range(len(pieces) - 1)):
        piece, following = pieces[index : index + 2]
        if (
            not isinstance(piece, ImportedPassage)
            or marker_of(piece.text)
            or not (rank := _rank(piece))
        ):
            continue
        if index + 1 in sections:
            leads = len(sections[index + 1].parts) == 1
            # A plain line can also be the last of an address, above the next clause.
            leads &= rank < _PLAIN or piece.listed or sections[index + 1].named
        elif index + 1 in ranks:
            leads = rank < ranks[index + 1]
        else:
            is_text = not isinstance(following, ImportedPassage) or not stands_out(following)
            leads = is_text and rank < _PLAIN
        if leads:
            ranks[index] = rank
    return ranks if any(index + 1 in sections for index in ranks) else {}


def _rank(passage: ImportedPassage) -> int:
    """The rank of a passage as a title, from its heading level or its type; 0 if it is no title."""
    words = words_of(passage.runs)
    if passage.level or passage.bullet or passage.boxed:
        return passage.level
    if len(words) > 150 or not reads_as_title(
        words.replace(": ", " ") if passage.listed else words
    ):
        return 0
    if wholly(passage.runs, "strong") or words.isupper():
        return _BOLD_CAPITALS if words.isupper() else _BOLD
    return 0 if words.endswith(":") else _PLAIN


def stray_headings(pieces: Sequence[Piece], sections: Mapping[int, Marker]) -> set[int]:
    """The indexes of lines whose heading level should be ignored.

    They are a few lines in larger type or a heading style, in a text whose real titles are bold.
    """
    passages = {at: piece for at, piece in enumerate(pieces) if isinstance(piece, ImportedPassage)}
    styled = [at for at, passage in passages.items() if passage.level]
    if not styled or any(at in sections for at in styled):
        return set()
    bold = [
        at
        for at, passage in passages.items()
        if not passage.level
        and wholly(passage.runs, "strong")
        and (at in sections or is_plain_title(passage))
    ]
    if len(bold) < 2 * len(styled):
        return set()
    # Real headings open the text; bold lines on a cover stand in a row.
    opens = any(at < styled[0] - 1 and at + 1 not in bold for at in bold)
    is_lone = len(styled) == 1 and not wholly(passages[styled[0]].runs, "strong")
    return set(styled) if opens or is_lone else set()
