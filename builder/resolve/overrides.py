"""Applies a provider's overrides, which replace, drop or add to shared clauses by their id."""

from builder.findings import error, suggestion
from builder.messages import _
from builder.resolve.outline import DraftBlock, Outliner, walk_drafts
from builder.resolve.parameters import Values
from builder.syntax.containers import OVERRIDES
from builder.syntax.items import Container, Items

_INHERITED = ("id", "covers", "services", "plans")


def apply_overrides(
    roots: list[DraftBlock], items: Items, values: Values, outliner: Outliner
) -> None:
    """Change the outline `roots` in place, as the override containers among `items` say."""
    # Two additions after one clause keep the order in which they were typed.
    last_added: dict[DraftBlock, DraftBlock] = {}
    for draft in outliner.expand(items, values, None):
        block = draft.item
        try:
            if not isinstance(block, Container) or block.name not in OVERRIDES:
                message = _("This stands outside any override. Put it inside one of: {known}.")
                raise ValueError(message.format(known=", ".join(f"::: {n}" for n in OVERRIDES)))
            siblings, target = _find(roots, block.argument)
            new = outliner.outline(block.items, draft.values, draft.scope)
            _check_fit(block, target, new)
            _apply_override(block.name, siblings, target, new, last_added)
        except ValueError as fault:
            outliner.findings.append(error("override", str(fault), block.origin))


def _find(roots: list[DraftBlock], clause_id: str) -> tuple[list[DraftBlock], DraftBlock]:
    known = {
        draft.attributes["id"]: (siblings, draft)
        for siblings in (roots, *(parent.children for parent in walk_drafts(roots)))
        for draft in siblings
        if "id" in draft.attributes
    }
    if clause_id not in known:
        message = _('This provider has no clause "{id}" to override. Correct the id.')
        raise ValueError(message.format(id=clause_id) + suggestion(clause_id, known))
    return known[clause_id]


def _check_fit(block: Container, target: DraftBlock, new: list[DraftBlock]) -> None:
    if block.name == "drop":
        if block.items:
            raise ValueError(_("`::: drop` takes no text. Use `::: replace` to give a new one."))
    elif not block.items:
        raise ValueError(_("This override is empty. Write its text, or use `::: drop`."))
    elif block.name == "append":
        if not target.kind or any(_kind_level(draft) < _kind_level(target) for draft in new):
            raise ValueError(_("This text cannot stand inside that clause. Use `::: after`."))
    elif new and _kind_level(new[0]) != _kind_level(target):
        message = _(
            'The text must begin the way "{id}" does: with a heading, a "(1)" or an "a)". '
            "To add text inside the clause, use `::: append`."
        )
        raise ValueError(message.format(id=block.argument))


def _kind_level(draft: DraftBlock) -> int:
    return {"annex": 0, "section": 0, "paragraph": 1, "point": 2, None: 3}[draft.kind]


def _apply_override(
    action: str,
    siblings: list[DraftBlock],
    target: DraftBlock,
    new: list[DraftBlock],
    last: dict[DraftBlock, DraftBlock],
) -> None:
    if action == "append":
        # Running text goes before the clause's subsections, where it reads as the clause's own.
        both = [*target.children, *new]
        target.children = sorted(both, key=lambda draft: draft.kind == "section")
        return
    for draft in new:
        draft.annex = target.annex
    place = siblings.index(target)
    if action == "before":
        siblings[place:place] = new
    elif action == "after":
        place = siblings.index(last[target]) if last.get(target) in siblings else place
        siblings[place + 1 : place + 1] = new
        last[target] = siblings[place + len(new)]
    else:
        siblings[place : place + 1] = new
        if new:
            first = new[0]
            kept = {key: value for key, value in target.attributes.items() if key in _INHERITED}
            first.attributes = kept | first.attributes
            first.scope = first.scope or target.scope
