"""Making clause ids from headings, so that the ids are readable and survive renumbering."""

from dataclasses import replace

from builder.hungarian.spelling import slug
from builder.importers.recovery.outline import Outline, OutlineEntry
from builder.importers.runs import words_of
from builder.library.wording import Phrases


def with_ids(outline: Outline, phrases: Phrases) -> Outline:
    """The outline with a unique id on each heading, made from its words or else its first text."""
    named: Outline = []
    taken: dict[str, int] = {}
    parents: list[OutlineEntry] = []
    for entry, following in zip(outline, [*outline[1:], None], strict=True):
        if isinstance(entry, OutlineEntry) and entry.is_heading:
            while parents and parents[-1].depth >= entry.depth:
                parents.pop()
            words = words_of(entry.runs)
            if not words and isinstance(following, OutlineEntry) and not following.is_heading:
                words = words_of(following.runs)
            fallback = phrases("annex_id" if entry.kind == "annex" else "untitled_id")
            wanted = slug(words[:120]) or fallback
            if wanted in taken and parents:
                wanted = f"{slug(parents[-1].id, 24)}-{slug(wanted, 36)}"
            name = wanted
            while name in taken:
                taken[wanted] += 1
                name = f"{wanted}-{taken[wanted]}"
            taken[name] = 1
            entry = replace(entry, id=name)
            parents.append(entry)
        named.append(entry)
    return named
