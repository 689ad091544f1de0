"""Finds and describes references whose printed number stayed while their target changed."""

from builder.findings import Origin
from builder.messages import _
from builder.model import Clause, passages, plain
from notify.diff.changes import Change, Comparison
from notify.diff.references import RedirectedReference

_QUOTED_WORDS = 8


def redirected_in(
    change: Change, comparison: Comparison
) -> list[tuple[RedirectedReference, Origin]]:
    """The references in a change that kept their number but lead to another clause or to none.

    Each comes with the source line of the paragraph or row that holds it.
    """
    place, alignment = change.place, comparison.alignment
    if change.kind != "modified" or not (place and place.old and place.new):
        return []
    old, new = place.old, place.new
    if place.old_line and place.new_line:
        rows = " | ".join(place.old_line.readings), " | ".join(place.new_line.readings)
        texts = [(*rows, place.new_line.row.origin)]
    elif new.is_table:
        texts = [(" | ".join(old.header), " | ".join(new.header), new.node.origin)]
        texts.append((old.reading, new.reading, new.node.origin))
    else:
        steps = [(old, new), *alignment.paragraph_steps(old, new)]
        # A paragraph that was rewritten too much to be matched may still keep its reference.
        removed = " ".join(before.reading for before, after in steps if before and not after)
        texts = [
            (before.reading if before else removed, after.reading, after.node.origin)
            for before, after in steps
            if after
        ]
    return [
        (found, origin)
        for before, after, origin in texts
        for found in alignment.references.redirected(before, after)
    ]


def opening_words(clause: Clause) -> str:
    """The first few words of a clause's heading or, without one, of its text."""
    words = next((plain(content) for _holder, content in passages((clause,))), "").split()
    return " ".join(words[:_QUOTED_WORDS]) + (" …" if len(words) > _QUOTED_WORDS else "")


def clause_description(clause: Clause) -> str:
    """Name a clause for a message, by its citation and its first words: 6.1. ("Díjak")."""
    return _('{place} ("{words}")').format(place=clause.citation, words=opening_words(clause))


def redirection_text(found: RedirectedReference) -> str:
    """The message that says where a reference led, where it leads, and where its old target is."""
    if found.new_target:
        first = _('The reference "{text}" led to {old}, and now leads to {new}.')
    else:
        first = _('The reference "{text}" led to {old}, and now leads nowhere.')
    new = clause_description(found.new_target) if found.new_target else ""
    words = first.format(text=found.words, old=clause_description(found.old_target), new=new)
    if not found.moved_to:
        return f"{words} {_('Its old target is gone.')}"
    if found.moved_to.citation == found.old_target.citation:
        return words
    moved = _("Its old target is now at {place}.").format(place=found.moved_to.citation)
    return f"{words} {moved.replace('..', '.')}"
