"""A typed reference that has lost its target stops a release until it is fixed or confirmed."""

from collections.abc import Iterable, Iterator

from builder.findings import Finding, Origin, error, warning
from builder.messages import _
from notify.assessment.assessed import Amendment
from notify.assessment.change_file import Statement
from notify.diff.changes import Change, Comparison
from notify.diff.doubtful_references import altered_ranges, redirected_if_ours
from notify.diff.redirected import clause_description, redirected_in, redirection_text
from notify.diff.references import RedirectedReference


def stale_references(
    changes: Iterable[Change], comparison: Comparison
) -> list[tuple[RedirectedReference, Origin]]:
    """The typed references in the changes that lead to another clause than before, or to none."""
    found = (one for change in changes for one in redirected_in(change, comparison))
    return [(reference, origin) for reference, origin in found if reference.typed]


def reference_warnings(comparison: Comparison) -> Iterator[Finding]:
    """Warnings of redirected references that may cite another document, and of altered ranges."""
    advice = _("It seems to cite another document. If it cites these terms, correct it.")
    for reference, origin in redirected_if_ours(comparison.alignment):
        yield warning("doubtful-reference", f"{redirection_text(reference)} {advice}", origin)
    message = _(
        'The range "{text}" no longer covers the same clauses: {clause} came into it or left it. '
        "If that is not meant, list the clauses one by one."
    )
    for words, clause, origin in altered_ranges(comparison.alignment):
        yield warning(
            "altered-range", message.format(text=words, clause=clause_description(clause)), origin
        )


def judge_references(
    amendment: Amendment, statement: Statement | None, comparison: Comparison
) -> Iterator[Finding]:
    """An error for each stale reference in an amendment, unless its entry is `confirmed`."""
    entry = statement.entry if statement else None
    if entry and entry.confirmed and entry.fingerprint == amendment.fingerprint:
        return
    remedy = _(
        "Correct the reference. If it is meant to lead there, run `aszf change` and add "
        '`confirmed = true` to the entry "{id}", with `fingerprint = "{fingerprint}"`.'
    ).format(id=amendment.id, fingerprint=amendment.fingerprint)
    for reference, origin in stale_references(amendment.changes, comparison):
        yield error("redirected-reference", f"{redirection_text(reference)} {remedy}", origin)
