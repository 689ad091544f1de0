"""Each clause's history, from the changes that every release recorded."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from textwrap import shorten
from typing import Any

from archive.site.excerpts import Excerpt, excerpt
from archive.store import Release
from builder.findings import Origin, refusal
from builder.messages import _
from builder.model import Blocks, Box, Clause, Document, clauses, passages, plain

_CHANGES_FORMAT = 1
_KINDS = {"added", "removed", "modified", "moved", "renumbered"}


@dataclass(frozen=True, slots=True)
class SectionChange:
    """One change in a section's history: its effective day, kind, place and text."""

    day: date
    kind: str
    old_place: str = ""
    place: str = ""
    label: str = ""
    """The label of the changed table row; "" if the change is not in a row."""
    text: Excerpt = ()


@dataclass(slots=True)
class SectionHistory:
    """One section or annex with its changes through the versions.

    Changes of its paragraphs, points and tables count as its own.
    """

    id: str = ""
    citation: str = ""
    number: str = ""
    title: str = ""
    depth: int = 0
    chapter: str = ""
    """The name of the chapter or annex that the section is in."""
    entries: list[SectionChange] = field(default_factory=list)
    ids: dict[date, str] = field(default_factory=dict)
    """The section's id in each version, by that version's first day."""

    @property
    def revisions(self) -> int:
        """How many versions changed more than the section's number."""
        return len({entry.day for entry in self.entries if entry.kind != "renumbered"})

    @property
    def name(self) -> str:
        """The number and title: "6.1. A hiba bejelentése", or "1. számú melléklet – Díjak"."""
        joint = " – " if self.number[-1:].isalpha() else " "
        return joint.join(filter(None, (self.number, self.title)))


@dataclass(frozen=True, slots=True)
class TermsHistory:
    """The histories of all the sections of the terms, for the site's history page."""

    front: SectionHistory
    """The changes of the cover, and of the text before the first heading."""
    current: list[SectionHistory]
    """The sections of the last version, in its order and with its numbers."""
    gone: list[SectionHistory]
    """The sections that were removed."""


def history(before: Document | None, versions: Sequence[tuple[Release, Document]]) -> TermsHistory:
    """Trace each section through `versions`, collecting the changes that each release recorded.

    `before` is the version that the first of them changed, if there is one.
    """
    front = SectionHistory()
    gone: list[SectionHistory] = []
    sections, owners = _outline(before.body if before else ())
    for release, document in versions:
        changes = _changes(release)
        old, old_owners = sections, owners
        sections, owners = _outline(document.body)
        ended = _carry_over(old, sections, changes)
        for section in sections.values():
            section.ids[release.effective_from] = section.id
        for change in changes:
            is_gone = change["kind"] == "removed" and _is_clause(change)
            if change["id"] in old_owners and (is_gone or change["id"] not in owners):
                section = old.get(old_owners[change["id"]], front)
            else:
                section = sections.get(owners.get(change["id"], ""), front)
            if change["kind"] != "renumbered" or _has_new_number(change, section):
                section.entries.append(_entry(release.effective_from, change))
        _note_inherited(release.effective_from, document, changes, sections, ended)
        gone += (section for section in ended if section.entries)
    return TermsHistory(front, list(sections.values()), gone)


def _changes(release: Release) -> list[dict[str, Any]]:
    """The changes in a release's changes.json, if any. A damaged or too new file is refused."""
    if not release.has("changes.json"):
        return []
    origin = Origin(str(release.file("changes.json")))
    try:
        stored = json.loads(release.read("changes.json"))
        if stored["format"] <= _CHANGES_FORMAT and all(
            change["kind"] in _KINDS for change in stored["changes"]
        ):
            return list(stored["changes"])
    except (ValueError, KeyError, TypeError):
        message = _("The stored document is damaged. Run `aszf archive verify`, then restore it.")
        raise refusal("damaged-document", message, origin) from None
    message = _("A newer version of aszf wrote this document. Upgrade aszf to open it.")
    raise refusal("newer-format", message, origin)


def _outline(body: Blocks) -> tuple[dict[str, SectionHistory], dict[str, str]]:
    """An empty history for each section, by its id; and for each clause, the id of its section."""
    sections, owners, chapter = {}, {}, ""
    for clause, section_id, depth in _descend(body, "", 0):
        owners[clause.id] = section_id
        if section_id == clause.id:
            opening = next((plain(words) for _holder, words in passages((clause,))), "")
            title = opening if clause.heading else shorten(opening, 80, placeholder="…")
            section = sections[section_id] = SectionHistory(
                section_id, clause.citation, clause.number, title, depth
            )
            if depth:
                section.chapter = chapter
            else:
                chapter = section.name
    return sections, owners


def _descend(blocks: Blocks, section: str, depth: int) -> Iterator[tuple[Clause, str, int]]:
    """Each clause in reading order, with the id of its section (perhaps itself) and its depth."""
    for block in blocks:
        if isinstance(block, Box):
            yield from _descend(block.body, section, depth)
        elif isinstance(block, Clause):
            opens = block.kind in ("section", "annex")
            yield block, block.id if opens else section, depth
            yield from _descend(block.body, block.id if opens else section, depth + opens)


def _carry_over(
    old: dict[str, SectionHistory],
    new: dict[str, SectionHistory],
    changes: Sequence[dict[str, Any]],
) -> list[SectionHistory]:
    """Give each new section its old version's history; return the old ones that have no new one.

    Equal ids alone prove little, since an id that was not typed follows the heading or position.
    """
    named = {one["id"]: one for one in changes if _is_clause(one) and one["kind"] != "removed"}
    removed = {one["id"] for one in changes if _is_clause(one) and one["kind"] == "removed"}
    left = {old_id: section for old_id, section in old.items() if old_id not in removed}
    unchanged = {(section.citation, section.title): old_id for old_id, section in left.items()}
    continued = set()
    # What the comparison says outright comes before what is inferred.
    for section in sorted(new.values(), key=lambda section: section.id not in named):
        if change := named.get(section.id):
            old_id = None if change["kind"] == "added" else change.get("old_id") or section.id
        else:
            old_id = unchanged.get((section.citation, section.title))
        if old_id in left and old_id not in continued:
            section.entries, section.ids = left[old_id].entries, left[old_id].ids
            continued.add(old_id)
    return [section for old_id, section in old.items() if old_id not in continued]


def _note_inherited(
    day: date,
    document: Document,
    changes: Sequence[dict[str, Any]],
    sections: dict[str, SectionHistory],
    ended: Sequence[SectionHistory],
) -> None:
    """Add an "added" or "removed" entry to the sections of a chapter that was added or removed.

    The release records only one change for the whole chapter.
    """
    added = {one["id"] for one in changes if _is_clause(one) and one["kind"] == "added"}
    for chapter in (clause for clause in clauses(document.body) if clause.id in added):
        for inner in clauses(chapter.body):
            if (section := sections.get(inner.id)) and not section.entries:
                section.entries.append(SectionChange(day, "added", place=section.citation))
    for section in ended:
        if section.entries and section.entries[-1].day != day:
            section.entries.append(SectionChange(day, "removed", place=section.citation))


def _is_clause(change: dict[str, Any]) -> bool:
    return bool(change.get("subject", "clause") == "clause")


def _has_new_number(change: dict[str, Any], section: SectionHistory) -> bool:
    return bool(change["id"] == section.id and change["old_number"] != change["new_number"])


def _entry(day: date, change: dict[str, Any]) -> SectionChange:
    old_place = change.get("old_citation") or change["old_number"] or ""
    place = change.get("new_citation") or change["new_number"] or old_place
    label = change.get("title", "") if change.get("subject") == "row" else ""
    return SectionChange(day, change["kind"], old_place, place, label, excerpt(change))
