"""Names where a change is: by its exact number (Eszr. 13. § (1) a)), and by its headings."""

from collections.abc import Sequence
from itertools import takewhile
from textwrap import shorten

from builder.model import Clause, ClauseKind
from notify.diff.changes import Change, Heading
from notify.notice.phrasing import Phrasing, capitalised, unpunctuated

TITLE_LENGTH = 100
"""The most characters of a heading that are quoted. Older terms have paragraph-long headings."""


def heading_path(change: Change) -> tuple[Heading, ...]:
    """The headings from the outermost clause down to the clause that changed."""
    clause = change.new or change.old
    # A paragraph that lost its number is only text of the clause around it.
    if not isinstance(clause, Clause) or not (clause.number or change.title):
        return change.headings
    return (*change.headings, Heading(clause.id, clause.kind, clause.number, change.title))


def cite(citation: str, kind: ClauseKind, say: Phrasing) -> str:
    """A citation with its Hungarian noun added: "6.1. pont", "6.1. pont (2) bekezdés"."""
    noun = "unnumbered" if citation.endswith("”") else kind
    if noun == "point" and citation.split()[-2:-1] == say("place.section", number="").split():
        # "6.1. pont c) alpont"
        return say("place.sub_point", number=citation)
    return citation if noun == "annex" else say(f"place.{noun}", number=citation)


def number_of(
    citation: str, headings: Sequence[Heading], say: Phrasing, *, numbered: bool = False
) -> str:
    """The citation of the last of `headings`, with its noun: "6.1. pont"; "" if it has none.

    With `numbered`, unnumbered parts at the end are dropped, and the clause around them is cited.
    """
    if numbered and (parts := _unnumbered(headings)):
        headings = headings[: -len(parts)]
        stem = citation.partition(f"„{parts[0].text}”")[0].strip()
        if not headings or stem == citation:
            return ""
        citation = stem.removesuffix(cite("", headings[-1].kind, say))
    return cite(citation, headings[-1].kind, say) if headings and citation else ""


def _unnumbered(headings: Sequence[Heading]) -> list[Heading]:
    """The unnumbered headings at the end of `headings`, outermost first."""
    return list(takewhile(lambda heading: not heading.number, reversed(headings)))[::-1]


def _title(heading: Heading) -> str:
    return capitalised(shorten(unpunctuated(heading.text), TITLE_LENGTH, placeholder=" …"))


def titles(headings: Sequence[Heading]) -> list[str]:
    """The titles that name a place: its annex's, if any, and the innermost numbered heading's.

    Unnumbered headings are left out, since the citation quotes them.
    """
    titled = [heading for heading in headings if heading.text and heading.number]
    return [_title(one) for one in titled if one is titled[-1] or one.kind == "annex"]


def place_under(citation: str, headings: Sequence[Heading], say: Phrasing) -> str:
    """A place by its number and titles: "1. számú melléklet 2. pont (Díjak – Havi díjak)"."""
    parts = _unnumbered(headings)
    outer = headings[: len(headings) - len(parts)]
    number, title = number_of(citation, headings, say, numbered=True), " – ".join(titles(outer))
    named = say("place.titled", number=number, title=title) if number and title else number or title
    if not parts:
        return named or say("place.preamble")
    quoted = " – ".join(say("word.quoted", words=unpunctuated(part.text)) for part in parts)
    return ", ".join(filter(None, (named, say("place.unnumbered", number=quoted))))


def place(change: Change, say: Phrasing) -> str:
    """Where a change is, as the notice names it: "6.1. pont (Hibaelhárítás)", or the cover."""
    if change.subject == "cover":
        return say("place.cover")
    return place_under(change.citation, heading_path(change), say)


def subject(change: Change, say: Phrasing) -> str:
    """Where a change is, title first, for the notice's opening: "Hibaelhárítás (6.1. pont)"."""
    headings = heading_path(change)
    number = number_of(change.citation, headings, say, numbered=True)
    names = [*titles(headings)[-1:], *map(_title, _unnumbered(headings)[-1:])]
    if number and names:
        return say("place.subject", number=number, title=" – ".join(dict.fromkeys(names)))
    return place(change, say)
