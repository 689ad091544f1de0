"""Gives every clause and named table an id that is unique in its document."""

from collections import Counter

from builder.findings import Finding, Origin, error
from builder.hungarian.spelling import slug
from builder.messages import _
from builder.resolve.outline import DraftBlock, walk_drafts
from builder.syntax.items import Container, SourceHeading, typed_words


def assign_ids(roots: list[DraftBlock], findings: list[Finding]) -> None:
    """Set the id of each clause and table: the typed `{#id}`, or else a generated one.

    Ids are generated from the heading, the table's name or the position. A typed id that is used
    twice adds an error to `findings`.
    """
    typed: dict[str, Origin] = {}
    for draft in walk_drafts(roots):
        name = draft.attributes.get("id")
        if name in typed:
            message = _(
                'The id "{id}" is already used at {file}:{line}. Rename one, e.g. "{id}-2".'
            )
            message = message.format(id=name, file=typed[name].file, line=typed[name].line)
            findings.append(error("duplicate-id", message, draft.item.origin))
        elif name:
            typed[name], draft.id = draft.item.origin, name
    _generate_ids(roots, "", Counter(typed.keys()))


def _generate_ids(drafts: list[DraftBlock], parent: str, taken: Counter[str]) -> None:
    for position, draft in enumerate(drafts, 1):
        item = draft.item
        if not draft.id and (draft.kind or (isinstance(item, Container) and item.name == "table")):
            if isinstance(item, Container):
                wanted = item.argument
            else:
                title = slug(typed_words(item.spans)) if isinstance(item, SourceHeading) else ""
                wanted = title or f"{parent or 'p'}--{position}"
            draft.id = wanted
            while wanted and taken[draft.id]:
                taken[wanted] += 1
                draft.id = f"{wanted}-{taken[wanted]}"
            taken[draft.id] += 1
        _generate_ids(draft.children, draft.id or parent, taken)
