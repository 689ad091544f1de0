"""Finds changes that arise only because this version of the tool reads old sources differently."""

from collections.abc import Iterator
from dataclasses import replace

from builder.findings import NOWHERE, Finding, Refusal, warning
from builder.messages import _
from builder.resolve import load_terms
from builder.workspace import Workspace
from notify.assessment.amendments import group_into_amendments
from notify.assessment.report import amendment_label
from notify.diff import Comparison, compare


def corrected_readings(comparison: Comparison, released: Workspace) -> Iterator[Finding]:
    """A warning for each change that comes from rereading the released sources, not from an edit.

    `released` holds the sources from which the comparison's old version was built.
    """
    if not comparison.changes:
        return
    old = comparison.old
    try:
        reread = load_terms(released, old.provider.id)
    except Refusal:
        return
    if reread.body == old.body:
        return
    # Text that the user has typed back to what was released is not a change, and gets no warning.
    pending = {(change.old_text, change.new_text) for change in comparison.changes}
    reworded = {old_text for old_text, _new in pending if old_text}
    message = _(
        "{place}: nobody edited this, but an earlier aszf misread the source, and the release of "
        "{day} printed it otherwise. The next release announces the correction as a change. Read "
        "it in `aszf diff`; to keep the released text, type it as it was printed."
    )
    for amendment in group_into_amendments(compare(old, replace(old, body=reread.body))):
        change = next((one for one in amendment.changes if one.kind != "renumbered"), None)
        if change and (
            change.old_text in reworded or (change.old_text, change.new_text) in pending
        ):
            origin = change.new.origin if change.new else NOWHERE
            words = message.format(place=amendment_label(amendment), day=old.effective)
            yield warning("corrected-reading", words, origin)
