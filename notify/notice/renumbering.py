"""The notice's part on renumbering: one short table, with a row for each range of clauses."""

import re
from collections.abc import Collection, Iterator, Sequence

from builder.model import Blocks, Clause, Inlines, text
from notify.diff.changes import Change, Comparison
from notify.diff.outline import Part
from notify.diff.redirected import opening_words, redirected_in
from notify.notice.phrasing import Phrasing, bullet
from notify.notice.places import cite, heading_path, number_of, titles

MOST_CITED = 12
"""If references are updated in more clauses than this, only chapters and annexes are named."""

Position = tuple[object, int]


def renumbering(own: Sequence[Change], comparison: Comparison, say: Phrasing) -> Blocks:
    """The notice's table of old and new clause numbers, and its notes on affected references.

    `own` holds the renumbering changes that concern this notice's readers.
    """
    keys = {change.key for change in own}
    rows = [_row(run, say) for run in _runs(comparison) if _concerns(run, keys, own)]
    redirected = tuple(dict.fromkeys(_redirected(comparison, say)))
    blocks: Blocks = ()
    if rows:
        lead = "renumbering.lead_only" if redirected else "renumbering.lead"
        blocks += (say.paragraph(lead), say.table("header.renumbering", rows))
    if citing := [change for change in own if change.old_text != change.new_text]:
        blocks += (say.paragraph("renumbering.references", places=_list_of_places(citing, say)),)
    blocks = blocks or (say.paragraph("renumbering.references", places=_list_of_places(own, say)),)
    if redirected:
        blocks += (say.paragraph("renumbering.redirected"), *map(bullet, redirected))
    return blocks


def _redirected(comparison: Comparison, say: Phrasing) -> Iterator[str]:
    """A sentence for each reference whose text stays but which leads to another clause, or none."""
    for change in comparison.changes:
        for found, _origin in redirected_in(change, comparison):
            target = found.new_target
            yield say(
                "renumbering.leads_elsewhere" if target else "renumbering.leads_nowhere",
                place=_list_of_places([change], say),
                words=found.words,
                old=opening_words(found.old_target).rstrip(".;:,"),
                new=opening_words(target).rstrip(".;:,") if target else "",
            )


def _concerns(run: Sequence[Change], keys: Collection[str], own: Sequence[Change]) -> bool:
    """Whether a range of renumbered clauses includes or encloses one of the readers' changes."""
    ids = {change.id for change in run}
    return any(change.key in keys for change in run) or any(
        heading.id in ids for change in own for heading in change.headings
    )


def _runs(comparison: Comparison) -> list[list[Change]]:
    """The renumbered clauses, grouped into ranges of siblings that are adjacent in both versions.

    Moved clauses are left out, and so are sub-clauses whose number only follows their parent's.
    """
    shifted = {
        change.id: change
        for change in comparison.changes
        if isinstance(change.old, Clause)
        and isinstance(change.new, Clause)
        and change.old.number != change.new.number
    }
    moved = {change.id for change in comparison.changes if change.kind == "moved"}
    runs: list[list[Change]] = []
    continued_by: dict[tuple[Position, Position], list[Change]] = {}
    for change in shifted.values():
        follows = any(heading.id in shifted for heading in change.headings)
        same = _last_number_part(change.old_number) == _last_number_part(change.new_number)
        if change.id in moved or (follows and same):
            continue
        assert change.place and change.place.old and change.place.new
        old_list, old_at = _position(change.place.old)
        new_list, new_at = _position(change.place.new)
        run = continued_by.pop(((old_list, old_at), (new_list, new_at)), None)
        if run is None:
            runs.append(run := [])
        run.append(change)
        continued_by[(old_list, old_at + 1), (new_list, new_at + 1)] = run
    return runs


def _position(part: Part) -> Position:
    """A key for the list of like siblings that a clause is in, and its index in that list."""

    def sibling_key(one: Part) -> object:
        return one.parent, one.clause.kind, bool(one.clause.number)

    siblings = part.parent.parts if part.parent else [part]
    return sibling_key(part), [
        one for one in siblings if one.is_clause and sibling_key(one) == sibling_key(part)
    ].index(part)


def _last_number_part(number: str | None) -> str:
    """The last part of a clause number: "3" of "6.3.", and "a" of the sub-point "ca)"."""
    if sub_point := re.fullmatch(r"[a-z]+([a-z])\)", number or ""):
        return sub_point[1]
    return (
        (number or "").rstrip(".").rsplit(".", 1)[-1] if " " not in (number or "") else str(number)
    )


def _row(run: Sequence[Change], say: Phrasing) -> list[Inlines]:
    """A range's row in the renumbering table: its old numbers, new numbers and titles."""
    first, last = run[0], run[-1]
    assert isinstance(first.new, Clause)
    kind = first.new.kind
    sides = (
        (first.old_citation, last.old_citation, last.old_number),
        (first.new_citation, last.new_citation, last.new_number),
    )
    cells = []
    for start, end, end_number in sides:
        if not end_number:
            cells.append(say("renumbering.unnumbered"))
        elif first is last:
            cells.append(cite(start, kind, say))
        elif kind == "annex":
            cells.append(f"{start.split()[0].removesuffix('.')}–{end}")
        else:
            # "3–5. pont", but "3.1.–3.4. pont".
            opening = start.removesuffix(".") if end_number.count(".") == 1 else start
            cells.append(cite(f"{opening}–{end_number}", kind, say))
    ends = dict.fromkeys("".join(titles(heading_path(change))[-1:]) for change in (first, last))
    names = ("; " if len(run) == 2 else " … ").join(filter(None, ends))
    return [text(cells[0]), text(cells[1]), text(names)]


def _list_of_places(changes: Sequence[Change], say: Phrasing) -> str:
    """The places of the changes as one list; their chapters and annexes if there are too many."""
    places = [number_of(change.citation, heading_path(change), say) for change in changes]
    if len(set(places)) > MOST_CITED or not all(places):
        outermost = [heading_path(change)[:1] for change in changes]
        places = [
            (number_of(top[0].number, top, say) or top[0].text) if top else say("place.preamble")
            for top in outermost
        ]
    return ", ".join(dict.fromkeys(places))
