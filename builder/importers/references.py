"""What an import reports of the typed references: those made live, and those that stay text."""

from collections.abc import Callable, Iterator, Sequence

from builder.findings import Origin
from builder.importers.manuscript import Remark
from builder.linking.sources import LinkedReference
from builder.messages import _


def reference_remarks(
    references: Sequence[LinkedReference], locate: Callable[[Origin], Origin]
) -> Iterator[Remark]:
    """Yield the report's remarks on which typed references became live and which stay text.

    `locate` maps a line of the generated sources to its place in the original file.
    """
    linked = [f"…{one.text}… → {one.target}" for one in references if one.outcome == "linked"]
    if linked:
        message = _("Typed references that are now live ({count}).").format(count=len(linked))
        yield Remark("guessed", message, 0, tuple(linked))
    for one in references:
        if one.outcome == "no-target":
            message = _('No clause has the number "{number}", so it stays text: "…{text}…"')
        elif one.outcome == "uncertain":
            message = _('The target of "{number}" is not certain, so it stays text: "…{text}…"')
        elif one.outcome == "unwritable":
            message = _('A link cannot print "{number}" as typed, so it stays text: "…{text}…"')
        else:
            continue
        place = locate(Origin(one.file, one.line)).line
        yield Remark("review", message.format(number=one.number, text=one.text), place)
