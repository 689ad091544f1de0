"""Choosing the change files that describe a release, and leaving out those already used."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date

from archive.store import Archive, Release
from builder.findings import NOWHERE, Refusal
from builder.model import Document, clauses
from builder.workspace import Workspace
from notify.assessment.amendments import group_into_amendments
from notify.assessment.assessed import Amendment
from notify.assessment.change_file import Statement, Statements, change_files, read_statements
from notify.assessment.grounds import find_ground, ground_text
from notify.diff import Comparison, compare


def statements_since(workspace: Workspace, previous: Release) -> Statements:
    """Read what the change files say of the edits made after the version `previous`."""
    archive, after = Archive(workspace, previous.provider), previous.effective_from
    dates = [one.effective_from for one in archive.releases()]
    return _unused(workspace, previous, after, archive.announcements(), dates)


def statements_of(archive: Archive, release: Release, comparison: Comparison) -> Statements:
    """Read the change files of an archived release from its bag. `comparison` holds its changes."""
    assert release.after
    earlier = [one for one in archive.announcements() if one.entry < release.entry]
    statements = _unused(release.sources(), release, release.after, earlier)
    if later := consolidated_with(archive, release):
        typed = compare(archive.bag(later[-1].base).document(), later[-1].document())
        return restated(statements, typed, comparison)
    return statements


def consolidated_with(archive: Archive, release: Release) -> list[Release]:
    """Return the pending versions that were rewritten when this release was made."""
    by_entry = {one.entry: one for one in archive.releases() if one.consolidated}
    found: list[Release] = []
    while version := by_entry.get(release.entry + len(found) + 1):
        found.append(version)
    return found


def _unused(
    workspace: Workspace,
    last: Release,
    after: date,
    releases: Iterable[Release],
    dates: Sequence[date] = (),
) -> Statements:
    """Read the change files with this `after` date that none of `releases` has used.

    The date alone does not tell, since an interim release or a correction leaves it the same.
    """
    provider_id = last.provider
    # The last version has every change file, also those of a bag that was pruned.
    used = [
        pair
        for one in releases
        if one.after == after and not one.baseline
        for pair in change_files((last if one.pruned else one).sources(), provider_id)
    ]
    return read_statements(workspace, provider_id, after, dates, used)


def restated(statements: Statements, typed: Comparison, made: Comparison) -> Statements:
    """Translate change-file entries written for the changes `typed` to the same changes in `made`.

    `made` edits an earlier version, in which a clause can have another number and generated id.
    """
    written, targets = group_into_amendments(typed), group_into_amendments(made)
    entries: dict[str, Statement] = {}
    for name, statement in statements.entries.items():
        entry = statement.entry
        update = {"ground": _ground(entry.ground, typed.old, made.old)}
        source = next((one for one in written if one.id == name), None)
        if source and (target := _counterpart(source, written, targets)):
            update["id"] = target.id
            if entry.fingerprint == source.fingerprint:
                update["fingerprint"] = target.fingerprint
        elif "--" in name and not entry.fingerprint:
            # An id made from a position, such as "kotber--2", may be another clause's here.
            update["id"] = f"{name}?"
        entry = entry.model_copy(update=update)
        entries[entry.id] = replace(statement, entry=entry)
    return replace(
        statements, entries=entries, ground=_ground(statements.ground, typed.old, made.old)
    )


def _counterpart(
    source: Amendment, written: Sequence[Amendment], targets: Sequence[Amendment]
) -> Amendment | None:
    """Find among `targets` the change that corresponds to `source`, which is one of `written`."""
    for mark in (lambda one: one.fingerprint, _without_numbers):
        own, others = (
            [one for one in side if mark(one) == mark(source)] for side in (written, targets)
        )
        if len(own) == len(others):
            return others[[one.id for one in own].index(source.id)]
    return None


def _without_numbers(amendment: Amendment) -> object:
    """Return a change's words without numbers, and without "a" and "az", which depend on them."""
    texts = (text for one in amendment.changes for text in (one.old_text, one.new_text))
    words = (word for text in texts for word in text.lower().split())
    return [word for word in words if word.isalpha() and word not in ("a", "az")] or amendment.id


def _ground(name: str, typed: Document, changed: Document) -> str:
    try:
        ground = find_ground(typed, name, NOWHERE) if name else None
    except Refusal:
        return name
    if ground is None or ground.named:
        return ground.id if ground else name
    alike = [one.id for one in clauses(changed.body) if ground_text(one) == ground_text(ground)]
    if len(alike) == 1 or ground.id in alike:
        return alike[0] if len(alike) == 1 else ground.id
    # The bare number could be that of another clause here, so it must not be found.
    return f"{name} ({typed.effective})"
