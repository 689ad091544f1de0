"""Writes the line of the notice's opening that reports one changed clause or table."""

from notify.assessment.assessed import Amendment
from notify.diff.changes import Change
from notify.notice.phrasing import Phrasing, unpunctuated
from notify.notice.places import heading_path, number_of, subject, titles
from notify.notice.replacements import Replacement, figures_differ, replacements
from notify.notice.rows import list_entries, untold_cells

MOST_REPLACEMENTS = 3
MOST_ROWS = 3
MOST_QUOTED_CHARACTERS = 200
"""The most characters of a sentence or a clause that the notice's opening quotes."""

SHORT_CELL = 40


def text_headline(amendment: Amendment, say: Phrasing, rows: int = 0) -> str:
    """The line of the notice's opening for an amendment's change of text.

    `rows` counts the rows of the same table that would each need a line. If there are many, the
    line gives only their number.
    """
    change = amendment.changes[0]
    if change.subject == "cover":
        new = change.new_text.removesuffix(".") or say("fee.none")
        return say("headline.cover", what=say(change.id), new=new).removesuffix(".") + "."
    about = subject(change, say)
    if change.row and rows > MOST_ROWS:
        return say("headline.rows", subject=about, count=rows)
    if change.row and amendment.title and len({one.kind for one in amendment.changes}) == 1:
        return _row_headline(amendment, about, say)
    if change.row or change.subject == "table":
        return say("headline.table", subject=about)
    if change.kind == "modified":
        return _rewording_headline(change, about, say)
    return _paragraph_headline(change, about, say) or say(f"headline.{change.kind}", subject=about)


def _row_headline(amendment: Amendment, about: str, say: Phrasing) -> str:
    """The headline for a changed table row, quoting the cell if a single short one changed."""
    change, row = amendment.changes[0], unpunctuated(amendment.title)
    entries = list_entries(change) if len(amendment.changes) == 1 else []
    if change.kind != "modified" or len(amendment.changes) > 1:
        named = "; ".join(entries)
        row = named if 0 < len(named) <= MOST_QUOTED_CHARACTERS else row
        return say(f"headline.row_{change.kind}", subject=about, row=row)
    match untold_cells(change, amendment):
        case [cell] if cell.old and cell.new and max(len(cell.old), len(cell.new)) <= SHORT_CELL:
            if entries or cell.new == change.title:
                return say("headline.replaced", subject=about, old=cell.old, new=cell.new)
            key, column = "cell_in_column" if cell.column else "cell", unpunctuated(cell.column)
            return say(
                f"headline.{key}", subject=about, row=row, column=column, old=cell.old, new=cell.new
            )
    return say("headline.row_modified", subject=about, row=row)


def _rewording_headline(change: Change, about: str, say: Phrasing) -> str:
    """The headline for a reworded clause, quoting the replaced words where they are short."""
    found = replacements(change.edits)
    brief = [one for one in found if one.is_brief]
    match found:
        case [one] if 0 < len(one.sentence) <= MOST_QUOTED_CHARACTERS:
            key = "headline.sentence_added" if one.new else "headline.sentence_removed"
            return say(key, subject=about, words=one.sentence)
        case [one] if one.is_brief:
            number = number_of(change.citation, heading_path(change), say, numbered=True)
            if one.label and number:
                about = say("place.subject", title=one.label, number=number)
            return say("headline.replaced", subject=about, old=one.old, new=one.new)
    if brief == found and 0 < len(found) <= MOST_REPLACEMENTS:
        return say("headline.replaced_several", subject=about, pairs=_pairs(found, say))
    if figures := [one for one in brief if figures_differ(one.old, one.new)]:
        pairs = _pairs(figures[:MOST_REPLACEMENTS], say)
        return say("headline.replaced_among", subject=about, pairs=pairs)
    return say("headline.modified", subject=about)


def _pairs(found: list[Replacement], say: Phrasing) -> str:
    pairs = [say("headline.pair", old=one.old, new=one.new) for one in found]
    return ", ".join(pairs)


def _paragraph_headline(change: Change, about: str, say: Phrasing) -> str:
    """The headline for an added, removed or moved paragraph without a heading; else "".

    It must not read as if the whole section around the paragraph were added or removed.
    """
    headings = heading_path(change)
    number, names = number_of(change.citation, headings, say), titles(headings)
    if change.title or not (number and names):
        return ""
    kind = "split" if change.split_from or change.merged_into else change.kind
    words = change.new_text or change.old_text
    if (
        kind in ("added", "removed")
        and 0 < len(words) <= MOST_QUOTED_CHARACTERS
        and "\n" not in words
    ):
        return say(f"headline.quoted_{kind}", subject=about, words=words.rstrip(",;"))
    return say(f"headline.part_{kind}", title=names[-1], number=number)
