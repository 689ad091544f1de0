"""Shortens a recorded change for the site's history page. The redline has all of it."""

from typing import Any

Excerpt = tuple[tuple[str, str], ...]
"""A changed text as (action, words) pairs, where the action is "kept", "deleted" or "inserted"."""

_CONTEXT_WORDS = 18
_CHANGED_WORDS = 120


def excerpt(change: dict[str, Any]) -> Excerpt:
    """The shortened text of one change from changes.json; empty for a move or a renumbering."""
    if change["kind"] in ("moved", "renumbered"):
        return ()
    cells = (change.get("row") or {}).get("cells", ())
    if change["kind"] == "modified" and (changed := [cell for cell in cells if cell["changed"]]):
        runs = [run for cell in changed for run in _cell(cell)]
    elif change.get("edits"):
        runs = [(edit["action"], edit["text"]) for edit in change["edits"]]
    else:
        runs = [("deleted", change["old_text"]), ("inserted", change["new_text"])]
    return tuple((action, _shortened(action, text)) for action, text in runs if text)


def _cell(cell: dict[str, Any]) -> list[tuple[str, str]]:
    column = f"{cell['column']}: " if cell["column"] else ""
    return [("kept", column), ("deleted", cell["old"]), ("inserted", cell["new"]), ("kept", "\n")]


def _shortened(action: str, text: str) -> str:
    words = text.split(" ")
    if action != "kept":
        return " ".join([*words[:_CHANGED_WORDS], "[…]"]) if len(words) > _CHANGED_WORDS else text
    if len(words) > 3 * _CONTEXT_WORDS:
        return " ".join([*words[:_CONTEXT_WORDS], "[…]", *words[-_CONTEXT_WORDS:]])
    return text
