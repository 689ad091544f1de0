"""Lists the changes of clauses in reading order, with those of their tables among them."""

from collections.abc import Iterator
from dataclasses import replace

from builder.model import Scope, either
from builder.prices.scopes import ParameterScopes
from notify.diff.alignment import Alignment, Place
from notify.diff.changes import Change, Edit, Kind, Subject
from notify.diff.describe import describe, whole_scope
from notify.diff.outline import Part
from notify.diff.passages import printed_text
from notify.diff.references import Verdict, worst
from notify.diff.replaced_values import changed_owners, is_same_value, replaced_values
from notify.diff.tables import table_changes
from notify.diff.words import line_edits


def body_changes(alignment: Alignment, old_owners: ParameterScopes) -> Iterator[Change]:
    """The changes of every clause, table and row, in reading order; the cover is left out."""
    pairs, apart = alignment.pairs, alignment.apart
    for old_part, new in alignment.steps:
        part = new or old_part
        if not part or part.is_paragraph:
            continue
        if part not in apart:
            if part.parent in apart:
                yield _added_or_removed(alignment, Place(old_part, new), part)
        elif new:
            old = pairs.old_of[new]
            moved = _is_moved(alignment, old, new)
            if moved:
                texts = old.whole_text(), new.whole_text()
                yield describe(
                    "moved", _subject(new), Place(old, new), texts, whole_scope(old, new)
                )
            if new.is_table:
                yield from table_changes(alignment, old, new, old_owners)
            else:
                yield from _reworded(alignment, old, new, moved)


def _subject(part: Part) -> Subject:
    return "table" if part.is_table else "clause" if part.parent else "preamble"


def _is_moved(alignment: Alignment, old: Part, new: Part) -> bool:
    """Whether a clause or table that both versions have is reported as moved."""
    if new in alignment.settled or not new.parent:
        return False
    # An imported heading's level can change while its place and its number stay.
    same_number = new.is_clause and new.clause.number and old.clause.citation == new.clause.citation
    return not (same_number and new in alignment.in_place)


def _added_or_removed(alignment: Alignment, place: Place, part: Part) -> Change:
    text = part.whole_text(alignment.apart)
    kind: Kind = "added" if place.new else "removed"
    texts = ("", text) if place.new else (text, "")
    return describe(kind, _subject(part), place, texts, whole_scope(part))


def _reworded(alignment: Alignment, old: Part, new: Part, moved: bool) -> Iterator[Change]:
    """The change, if any, in a paired clause's number, heading or own paragraphs."""
    found = [(verdict, scope) for verdict, scope in _verdicts(alignment, old, new) if verdict]
    if old.clause.number != new.clause.number and not moved:
        found.append(("renumbered", either(old.node.scope, new.node.scope)))
    if kind := worst(verdict for verdict, _scope in found):
        scope = either(*(scope for verdict, scope in found if verdict == kind))
        texts = old.own_text(), new.own_text()
        edits: tuple[Edit, ...] | None = None
        if texts[0] != texts[1]:
            steps = [(old, new), *alignment.paragraph_steps(old, new)]
            edits = line_edits([(_text(before), _text(after)) for before, after in steps])
        elif not all(part in alignment.settled for part in new.paragraphs):
            # A paragraph that went from before the points to after them shows only among them.
            texts = old.whole_text(), new.whole_text()
        change = describe(kind, _subject(new), Place(old, new), texts, scope, edits)
        yield replace(change, listed=_only_values_differ(alignment, old, new))


def _only_values_differ(alignment: Alignment, old: Part, new: Part) -> bool:
    """Whether a clause's heading and paragraphs differ only in values printed from plans.toml."""
    return all(
        before
        and after
        and (before.reading == after.reading or replaced_values(before.content, after.content))
        for before, after in [(old, new), *alignment.paragraph_steps(old, new)]
    )


def _text(part: Part | None) -> str:
    return printed_text(part.reading) if part else ""


def _verdicts(alignment: Alignment, old: Part, new: Part) -> Iterator[tuple[Verdict, Scope]]:
    """How a clause's heading and each of its paragraphs changed, and whom each concerns.

    They are judged one by one, since a paragraph can have an audience of its own.
    """
    for before, after in [(old, new), *alignment.paragraph_steps(old, new)]:
        scope = either(*(part.node.scope for part in (before, after) if part))
        if before and after:
            verdict = alignment.references.verdict(before.reading, after.reading)
            if verdict == "modified" and before.reading != after.reading:
                verdict = "" if is_same_value(before.content, after.content) else verdict
                scope = changed_owners(before.content, after.content, alignment.owners) or scope
            yield verdict, scope
        else:
            yield "modified", scope
