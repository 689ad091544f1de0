"""Marks inserted and deleted words within running text."""

from collections.abc import Callable, Hashable

from builder.model import (
    Footnote,
    Image,
    Inline,
    Inlines,
    Link,
    Reference,
    Styled,
    Text,
    transform_inlines,
    walk_inlines,
)
from builder.text.flat import OBJECT, FlatText, Leaf, rebuild
from notify.diff.passages import hidden_target, reading
from notify.diff.references import ReferenceComparer
from notify.diff.words import Detail, diff_spans


def marked(old: Inlines, new: Inlines, references: ReferenceComparer) -> Inlines:
    """The new text with its added words marked as inserted, and the lost ones shown as deleted."""
    if not references.verdict(reading(old), reading(new)):
        return new
    before, after = FlatText(old), FlatText(new)
    # A number that is typed in one version and computed in the other is the same word.
    computed = _numbers(old) & _numbers(new)
    details = _detail(before, computed, references.new_id), _detail(after, computed, str)
    content: list[Inline] = []
    for kept, old_span, new_span in diff_spans(before.text, after.text, details):
        removed, added = before.cut(*old_span), after.cut(*new_span)
        if kept:
            content += rebuild(_with_marked_footnotes(removed, added, references))
        else:
            content += (*deleted(rebuild(removed)), *inserted(rebuild(added)))
    return tuple(content)


def inserted(content: Inlines) -> Inlines:
    return (Styled("inserted", content),) if content else ()


def deleted(content: Inlines) -> Inlines:
    return (Styled("deleted", unlinked(content)),) if content else ()


def unlinked(content: Inlines) -> Inlines:
    """The content with its references as plain text, since an old target may be gone or differ."""
    return transform_inlines(
        content, lambda node: Text(node.text) if isinstance(node, Reference) else node
    )


def _numbers(content: Inlines) -> set[str]:
    """The printed texts of the live references in the content, such as "6.1."."""
    return {node.text for node in walk_inlines(content) if isinstance(node, Reference)}


def _detail(leaves: FlatText, computed: set[str], new_id: Callable[[str], str | None]) -> Detail:
    """A function that gives what a span of text holds besides its letters.

    That is pictures, link and reference targets, superscripts and subscripts. Two words that are
    spelled alike differ if these do.
    """

    def detail(start: int, end: int) -> Hashable:
        found: list[Hashable] = []
        for offset, leaf in leaves.within(start, end):
            if isinstance(leaf.node, Image):
                found.append(leaf.node)
            elif isinstance(leaf.node, Reference) and leaf.node.text in computed:
                found.append(new_id(leaf.node.target))
            for node in leaf.around:
                if isinstance(node, Link):
                    found += filter(None, [hidden_target(node)])
                elif node.style in ("superscript", "subscript"):
                    found.append((node.style, max(offset - start, 0)))
        return frozenset(found)

    return detail


def _with_marked_footnotes(
    old: list[Leaf], new: list[Leaf], references: ReferenceComparer
) -> list[Leaf]:
    """The `new` pieces of unchanged text, with the changes inside their footnotes marked."""
    notes = (leaf.node for leaf in old if isinstance(leaf.node, Footnote))
    return [
        Leaf(
            Footnote(marked(next(notes, leaf.node).content, leaf.node.content, references)),
            OBJECT,
            leaf.around,
        )
        if isinstance(leaf.node, Footnote)
        else leaf
        for leaf in new
    ]
