"""Finding the passages that are formatted as headings but are really sentences or list items.

Whole clauses are often given a heading style for the sake of its numbering, and a PDF tags them
so. The wording decides; where it cannot, the other passages of the same rank do.
"""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from builder.importers.manuscript import ImportedPassage, Piece
from builder.importers.recovery.markers import Marker, marker_of
from builder.importers.recovery.titles import reads_as_title, stands_out
from builder.importers.runs import wholly, words_of

# The verbs of legal prose: "kell", "jön létre", "felmondhatja", "shall".
_VERB = re.compile(
    r"\b(?:kell|köteles(?:ek)?|jogosult(?:ak)?(?! \w+[ae]i?$)|lehet|tilos|van|vannak|nincs|lesz"
    r"|meg|el|ki|be|fel|le|létre|minősül\w{,3}|tartalmazz(?:a|ák)|vállal(?:ja)?|felel"
    r"|\w{2,}h[ae]t(?:ja|ják|i|ik|n[ae]k)?|\w+h[ae]t[óő](?:[ae]?k)?(?=[.:;]$)"
    r"|shall|may|must|will|is|are|means)\b(?!-)"
)
# The end of a sentence or a list item: "megfizeti.", "a havidíj;", "a havidíj, és".
_STOP = re.compile(r"(?:[.:;,!]|[;,] (?:and|or|és|vagy|illetve|valamint|amely|hogy|ha))[\])”\"]*$")
# The start of a subordinate clause or a bracket: "a díj, amelyet fizet", "a díj (havi)".
_SUBORDINATE = re.compile(r", (?:hogy|ha|a?m(?:el|ed|en|ik|it)\w*|ahol|aki\w*|így|ennek) |\(")
_LONGEST_LABEL, _LONG_SENTENCE = 90, 150


@dataclass(frozen=True, slots=True)
class _TitleCandidate:
    """A passage with a section number or a heading style, whose words may or may not be a title."""

    passage: ImportedPassage
    marker: Marker | None
    words: str
    leads_text: bool

    @property
    def rank(self) -> tuple[str, int]:
        """A key that candidates of one level share: the kind of marker, and the depth."""
        if self.marker:
            return self.marker.kind, len(self.marker.parts)
        return "", self.passage.level

    @property
    def is_sentence(self) -> bool:
        stopped, words = _STOP.search(self.words), self.words
        is_long = len(words) > _LONG_SENTENCE and self.passage.level
        if stopped and is_long and not wholly(self.passage.runs, "strong"):
            return words[0].isupper() or not self.leads_text or not self.marker
        if not _VERB.search(_SUBORDINATE.split(words)[0]):
            return False
        is_cut = len(words.split()) > 9 and not (stands_out(self.passage) or words.endswith("?"))
        return bool(stopped) or is_cut

    @property
    def is_title(self) -> bool:
        """Whether the words read as a title: "Díjak", "Díjak és kedvezmények.", "Our Fees."."""
        words = self.words.removesuffix(".")
        if self.is_sentence or not reads_as_title(words):
            return False
        if not _STOP.search(self.words):
            return True
        lower = [word for word in words.split() if word.islower() and len(word) > 4]
        return self.leads_text and (len(lower) < 2 or len(words.split()) < 4)


def find_prose(pieces: Sequence[Piece], sections: Mapping[int, Marker]) -> set[int]:
    """The indexes of the numbered or heading-styled passages that are running text, not titles."""
    candidates: dict[int, _TitleCandidate] = {}
    peers: dict[tuple[str, int], list[bool]] = defaultdict(list)
    for index, piece in enumerate(pieces):
        if isinstance(piece, ImportedPassage) and (piece.level or index in sections):
            marker = sections.get(index) or _item_marker(piece)
            words = words_of(piece.runs)[len(marker.printed) if marker else 0 :].strip()
            if words:
                found = _TitleCandidate(piece, marker, words, leads_text(pieces, sections, index))
                candidates[index] = found
                heads = found.leads_text and stands_out(piece) and _is_body(pieces[index + 1])
                peers[found.rank].append(found.is_title or (heads and not found.is_sentence))
    titled = {rank for rank, verdicts in peers.items() if sum(verdicts) * 2 > len(verdicts)}
    prose: set[int] = set()
    for index, found in candidates.items():
        kind, among_titles = found.rank[0], found.rank in titled
        goes_on = index - 1 in prose and candidates[index - 1].rank == found.rank
        if kind == "point":
            is_alone = len(peers[found.rank]) == 1 and not found.is_title
            is_prose = goes_on or is_alone or found.is_sentence
            is_prose |= not (found.leads_text and among_titles)
        else:
            is_prose = kind == "paragraph" or _reads_as_text(found, among_titles=among_titles)
        if is_prose:
            prose.add(index)
    return prose


def _reads_as_text(found: _TitleCandidate, *, among_titles: bool) -> bool:
    """Whether a candidate is running text.

    `among_titles` says that most of its level are titles.
    """
    words = found.words
    if found.is_sentence:
        # "Nem kell fizetni:" can head a list, as the titles beside it do.
        is_label = found.passage.level and len(words) < _LONGEST_LABEL and not words.endswith(".")
        return not (is_label and among_titles and (found.leads_text or not found.marker))
    if found.is_title or not (_STOP.search(words) or words.lstrip("[„“(")[:1].islower()):
        return False
    if not among_titles:
        return True
    is_chapter = found.marker is not None and len(found.marker.parts) == 1
    return bool(_STOP.search(words)) and not (found.leads_text or is_chapter or words.endswith(":"))


def _item_marker(passage: ImportedPassage) -> Marker | None:
    marker = marker_of(passage.text)
    return marker if marker and marker.kind in ("paragraph", "point") else None


def _is_body(piece: Piece) -> bool:
    return not isinstance(piece, ImportedPassage) or not (piece.level or marker_of(piece.text))


def leads_text(pieces: Sequence[Piece], sections: Mapping[int, Marker], index: int) -> bool:
    """Whether the passage at `index` is followed by content that it could be the title of."""
    own, following = pieces[index], pieces[index + 1] if index + 1 < len(pieces) else None
    if not isinstance(following, ImportedPassage) or not isinstance(own, ImportedPassage):
        return following is not None
    item = sections.get(index + 1) or marker_of(following.text)
    words = following.text[len(item.printed) :].lstrip() if item else following.text
    # A list in lower case ends the sentence that the passage began.
    ends_sentence = bool(item or following.bullet) and words[:1].islower()
    if index + 1 in sections and item:
        if index not in sections:
            return following.level > own.level
        outer = sections[index]
        is_deeper = len(item.parts) > len(outer.parts) or outer.kind != "decimal" == item.kind
        return is_deeper and not (ends_sentence and own.text.endswith(":"))
    if item and (sibling := _item_marker(own)) and item.kind == sibling.kind:
        return False
    is_under = not following.level or 0 < own.level < following.level
    return is_under and not ends_sentence
