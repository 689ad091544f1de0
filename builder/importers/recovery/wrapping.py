"""Rebuilding paragraphs: splitting at line breaks before clauses, and joining wrapped lines."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from builder.importers.manuscript import ImportedPassage, Piece, Remark
from builder.importers.recovery.hyphens import HYPHENS, SOFT_HYPHEN, Dehyphenator
from builder.importers.recovery.markers import marker_of, opens_clause
from builder.importers.recovery.titles import reads_as_title, stands_out
from builder.importers.runs import (
    OBJECT,
    ImportedRun,
    ImportedRuns,
    cut,
    split,
    text_of,
    tidy,
    wholly,
)
from builder.messages import _

_SIGNS = "•●○◦▪■➢►‣·\uf0a7\uf0b7\uf0d8\uf0fc\uf02d"
# A typed bullet: "• havidíj", "– havidíj"; but not the dash of "- Ft".
_BULLET = re.compile(rf"\t*(?:[{_SIGNS}]\s*|(?:(?P<dash>[-–—−])|\*)\s+(?!Ft\b))(?=\S)")
_UNFINISHED_TITLE_ENDS = (",", " ÉS", " A", " AZ", " VAGY")
"""Endings which show that a title in capitals continues on the next line."""
# A cited number, whose stop ends no sentence: "lásd a 6.1.", "ÁSZF 12.".
_ORDINAL_END = re.compile(r"\b(?:[Aa]z?|és|ÁSZF) \d[\d.]*\.$")
# A last word that cannot end a sentence: "fizeti a", "2003. évi", "a jelen", "144. §".
_DANGLING = re.compile(r"(?:(?:^|[\s(])(?:[Aa]z|a|[Jj]elen|[Ll]ásd|évi|Sections?|Article)|§|\. A)$")
# A word that continues a sentence after a comma: "amelyet a", "hogy a".
_CONJUNCTION = re.compile(r"(?:a?mely\w*|hogy|aki\w*|ahol|ezért|azonban|és) ")
# A first word in lower case: "díjat fizet". Not a lone "e", as text recognition reads a bullet so.
_PLAIN_WORD = re.compile(r"(?!e )[a-záéíóöőúüű]+(?:,? |\.$)")
# A price at the end of a line: "990 Ft", "4 990,- Ft/hó".
_PRICED = re.compile(r"\d(?:,-)? ?Ft(?:[ /](?:hó|perc|db|alkalom))?$")
_SHORTEST_CUT_LINE = 50
"""The fewest characters that a line needs to count as half a sentence, and not a label or title."""


def ends_sentence(text: str) -> bool:
    return text.rstrip(f' {OBJECT}”"»)').endswith((".", "!", "?", ":", ";"))


def split_lines(pieces: Sequence[Piece]) -> Iterator[Piece]:
    """Split passages at each line break that starts a clause or a list item, or ends a title.

    Typed bullet signs become real bullets.
    """
    signs = 0
    for piece in pieces:
        if not isinstance(piece, ImportedPassage):
            yield piece
        elif len(sign := piece.text.strip()) == 1 and sign in _SIGNS:
            # Text extractors print a list's bullets on lines of their own, before its items.
            signs += 1
        elif signs and piece.joint != "wrapped":
            signs -= 1
            yield piece if piece.level else replace(piece, bullet=1)
        elif "\n" not in piece.text or piece.level or _is_row(piece.text):
            yield _bulleted(piece)
        else:
            first, *others = _line_groups(split(piece.runs, "\n"))
            yield _bulleted(replace(piece, runs=first))
            for runs in others:
                yield _bulleted(
                    ImportedPassage(runs, piece.place, page=piece.page, boxed=piece.boxed)
                )


def _is_row(text: str) -> bool:
    """Whether the first line of `text` has a tab other than the one after a number or a bullet."""
    return "\t" in text.partition("\n")[0].lstrip("\t")[12:]


def _line_groups(lines: list[ImportedRuns]) -> list[ImportedRuns]:
    groups = [list(lines[0])]
    for before, line in pairwise(lines):
        text = text_of(line)
        if opens_clause(text) or _BULLET.match(text) or _is_title(before, line):
            groups.append(list(line))
        else:
            groups[-1] += (ImportedRun("\n"), *line)
    return [tidy(group) for group in groups]


def _is_title(line: ImportedRuns, following: ImportedRuns) -> bool:
    text, marker = text_of(line), marker_of(text_of(line))
    if not marker or marker.kind in ("paragraph", "point") or wholly(following, "strong"):
        return False
    is_plain_title = marker.kind != "annex" and reads_as_title(text[len(marker.printed) :].strip())
    return wholly(line, "strong") or (is_plain_title and text_of(following)[:1].isupper())


def _bulleted(passage: ImportedPassage) -> ImportedPassage:
    bullet = None if passage.level or passage.bullet else _BULLET.match(passage.text)
    # A dash that a wrapped line begins with is punctuation; its reader would have said otherwise.
    if not bullet or (passage.joint == "wrapped" and bullet[0].strip() in "-–—−"):
        return passage
    runs = tidy(cut(passage.runs, bullet.end()))
    return replace(passage, runs=runs, bullet=1, dash=bullet["dash"] or "")


def join_lines(
    pieces: Sequence[Piece], spelling: Dehyphenator, remarks: list[Remark]
) -> list[Piece]:
    """Join the passages that are lines of one paragraph, and report the joins that were guessed."""
    groups: list[list[Piece]] = []
    guessed = []
    for piece in pieces:
        first, last = (groups[-1][0], groups[-1][-1]) if groups else (None, None)
        if (
            isinstance(piece, ImportedPassage)
            and isinstance(first, ImportedPassage)
            and isinstance(last, ImportedPassage)
            and _continues_paragraph(first, last, piece)
        ):
            groups[-1].append(piece)
            if piece.joint == "unsure" or _is_cut_sentence(first, last, piece):
                guessed.append(f"…{last.text[-30:]} | {piece.text[:30]}…")
        else:
            groups.append([piece])
    joined = [_joined(group, spelling) for group in groups]
    if guessed:
        message = _("Sentences that a page end or a blank line had cut were joined ({count}).")
        remarks.append(Remark("guessed", message.format(count=len(guessed)), 0, tuple(guessed)))
    return joined


def _joined(group: list[Piece], spelling: Dehyphenator) -> Piece:
    lines = [piece for piece in group if isinstance(piece, ImportedPassage)]
    if len(lines) < 2:
        return group[0]
    level = lines[0].level or (lines[1].level if _is_only_number(lines[0]) else 0)
    listed = lines[0].listed or (lines[1].listed and _is_only_number(lines[0]))
    runs = spelling.join([line.runs for line in lines])
    return replace(lines[0], runs=runs, level=level, listed=listed)


def _is_only_number(passage: ImportedPassage) -> bool:
    marker = marker_of(passage.text)
    return bool(marker and marker.printed == passage.text and opens_clause(passage.text))


def _continues_paragraph(
    first: ImportedPassage, last: ImportedPassage, passage: ImportedPassage
) -> bool:
    """Whether `passage` continues the paragraph whose lines so far run from `first` to `last`."""
    before, text = last.text, passage.text
    if passage.bullet or "\t" in text or "\t" in before or passage.boxed != last.boxed:
        return False
    if first is last and _is_only_number(last) and not last.bullet:
        marker = marker_of(before)
        names_itself = marker and (marker.kind == "annex" or " " in marker.printed)
        is_title = stands_out(passage) or (len(text) < 100 and reads_as_title(text))
        return not opens_clause(text) and bool(is_title or not (names_itself or last.level))
    if _is_cut_sentence(first, last, passage):
        return True
    if passage.level != first.level:
        return False
    is_cut_title = before.endswith(_UNFINISHED_TITLE_ENDS) and before.isupper() and text.isupper()
    if is_cut_title and passage.close and opens_clause(first.text) and not opens_clause(text):
        return True
    if passage.joint == "apart":
        return False
    if _PRICED.search(before[-30:]) and _PRICED.search(text[-30:]):
        return False
    dangling = bool(_DANGLING.search(before[-8:])) or before.endswith(SOFT_HYPHEN)
    if opens_clause(text):
        return dangling or (passage.joint == "wrapped" and _is_ordinal(first, before, text))
    if before.isupper() and opens_clause(first.text) and not text[:1].islower():
        # A title in capitals goes on only in capitals.
        return passage.joint == "wrapped" and text.isupper()
    if passage.joint == "wrapped" or (text[:1].islower() and _ORDINAL_END.search(before[-24:])):
        return True
    if first.level or ends_sentence(before) or wholly(last.runs, "strong"):
        return False
    is_long = len(before) >= _SHORTEST_CUT_LINE or first is not last or before[-1] in HYPHENS
    return is_long and (dangling or text.removeprefix("(")[:1].islower())


def _is_cut_sentence(
    first: ImportedPassage, last: ImportedPassage, passage: ImportedPassage
) -> bool:
    """Whether the paragraph break between `last` and `passage` falls in the middle of a sentence.

    Pasted text has such breaks. `first` is the first line of the paragraph that `last` ends.
    """
    before, text = last.text, passage.text
    if (
        passage.joint != "apart"
        or passage.level
        or len(before) < _SHORTEST_CUT_LINE
        or marker_of(text)
    ):
        return False
    if "\n" in before or wholly(last.runs, "strong") or before.isupper():
        return False
    if _DANGLING.search(before[-8:]):
        return True
    marker = marker_of(first.text)
    # After the last item of a list, lower case goes on with the sentence that began the list.
    if first.bullet or (marker and marker.kind == "point") or first.text[0].islower():
        return False
    if before.endswith(","):
        return bool(_CONJUNCTION.match(text))
    return before[-1].isalpha() and bool(_PLAIN_WORD.match(text)) and not text.endswith((",", ";"))


def _is_ordinal(first: ImportedPassage, before: str, text: str) -> bool:
    """Whether the number that starts the wrapped line `text` is an ordinal within a sentence.

    For example, "15. napig kell megfizetni" only looks like a list item.
    """
    in_list = opens_clause(first.text) and first.text[:1].isdecimal() and text[0] != "("
    is_open = not ends_sentence(before) and not before.endswith(",")
    return is_open and not in_list and bool(re.match(r"(?:\d+\.|\(\d+\)) [a-záéíóöőúüű]", text))
