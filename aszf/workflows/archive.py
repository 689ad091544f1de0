"""The `archive` commands: list, show and verify versions; add, withdraw, hold and prune them."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import get_args

from archive import custody, pruning
from archive.backdating import clock_warnings
from archive.intake import add_earlier_pdf
from archive.retention import Version, applying_on, versions_as_of
from archive.site.editions import replaced_in_force
from archive.store import Archive, Hold, Release, archived_providers
from archive.store.ledger import ReleaseStep
from archive.store.validity import gaps
from archive.verify import Audit, verify
from builder.findings import Finding, error, refusal, warning
from builder.law import deadlines
from builder.messages import _
from builder.workspace import Workspace


@dataclass(frozen=True, slots=True)
class Versions:
    """The versions that were listed or acted on, oldest first, and any warnings."""

    versions: tuple[Version, ...]
    findings: tuple[Finding, ...] = ()


@dataclass(frozen=True, slots=True)
class Withdrawal(Versions):
    """The result of a withdrawal. `versions` has the release, then the versions rewritten without
    it.
    """

    told: int | None = 0
    """How many subscribers had got the release's notice; None where no campaign is known."""
    announce_by: date | None = None
    """The last day to announce another change for the same date; None if that day has passed."""
    path: Path | None = None
    """The folder under build/ with the withdrawal notice and the letter to the NMHH."""
    dry_run: bool = False


@dataclass(frozen=True, slots=True)
class ArchivedClause:
    """A clause as it stood in one version."""

    provider: str
    effective_from: date
    effective_to: date | None
    path: Path
    """The folder of the version in the archive."""
    id: str
    number: str
    citation: str
    title: str
    text: str
    """The whole clause with its sub-clauses and tables, a line for each paragraph or row."""
    findings: tuple[Finding, ...] = ()


@dataclass(frozen=True, slots=True)
class Verification:
    ok: bool
    """False if any finding is an error."""
    archives: tuple[Audit, ...]
    findings: tuple[Finding, ...]


def list_versions(
    workspace: Workspace, provider: str | None = None, *, today: date | None = None
) -> Versions:
    """List each archived version's state and retention dates. Warn of gaps and backdating."""
    versions: list[Version] = []
    findings: list[Finding] = []
    for archive in _archives(workspace, provider):
        judged = versions_as_of(archive, today or deadlines.today())
        versions += (version for _release, version in judged)
        findings += gaps([release for release, _version in judged])
        findings += clock_warnings(archive.provider_id, archive.events(), archive.releases())
    return Versions(tuple(versions), tuple(findings))


def version_at(
    workspace: Workspace,
    provider: str | None = None,
    *,
    at: date | None = None,
    today: date | None = None,
) -> Version:
    """The version in force on the day `at`, by default today."""
    archive, today = _archive(workspace, provider), today or deadlines.today()
    return _version(archive, applying_on(archive, at or today), today)


def clause_at(
    workspace: Workspace,
    provider: str | None = None,
    *,
    clause: str,
    at: date | None = None,
    today: date | None = None,
) -> ArchivedClause:
    """A clause of the version in force on `at`, by its id or the number that it had then."""
    from builder.model import plain
    from builder.model.lookup import clause_lines, find_clause

    archive, day = _archive(workspace, provider), at or today or deadlines.today()
    release = applying_on(archive, day)
    found = find_clause(release.document(), clause)
    return ArchivedClause(
        *(release.provider, release.effective_from, release.effective_to, release.path),
        *(found.id, found.number, found.citation, plain(found.heading)),
        text="\n".join(clause_lines(found)),
        findings=earlier_that_day(workspace, release.provider, day),
    )


def earlier_that_day(workspace: Workspace, provider: str, day: date) -> tuple[Finding, ...]:
    """Warn of each text that applied for part of `day`, until a release of that day replaced it."""
    archive = Archive(workspace, provider)
    version = applying_on(archive, day)
    message = _("Another text applied earlier on {day}, until it was replaced: {path}")
    return tuple(
        warning("same-day", message.format(day=day, path=one.path))
        for one in replaced_in_force(version, archive.releases())
        if one.effective_from == day
    )


def verify_archive(
    workspace: Workspace, provider: str | None = None, *, heads: Iterable[str] = ()
) -> Verification:
    """Check every file against the ledger, and that the ledger holds each of the earlier `heads`.

    Damage is returned as findings, not raised.
    """
    from aszf.workflows.delivery.overview import check_records

    audits: list[Audit] = []
    findings: list[Finding] = []
    known: set[str] = set()
    for archive in _archives(workspace, provider):
        audit, faults, ledger = verify(archive.storage)
        audits.append(audit)
        findings += faults
        if all(fault.severity != "error" for fault in faults):
            findings += check_records(workspace, audit.provider)
        known.update(ledger.hashes)
    for head in heads:
        if head.strip().lower() not in known:
            message = _(
                'No ledger entry has the hash "{head}". If it was copied whole and belongs to '
                "this provider, the ledger was cut short or rewritten: restore it from a backup."
            )
            findings.append(error("unknown-head", message.format(head=head)))
    ok = all(finding.severity != "error" for finding in findings)
    return Verification(ok, tuple(audits), tuple(findings))


def add_version(
    workspace: Workspace,
    provider: str | None = None,
    *,
    file: Path | str,
    effective_from: date,
    effective_to: date | None = None,
    today: date | None = None,
) -> Versions:
    """Archive a PDF from before this tool. Without `effective_to` it applies until the next
    version.
    """
    archive, today = _archive(workspace, provider), today or deadlines.today()
    versions_as_of(archive, today)  # Unreadable settings must stop it before anything is stored.
    release, findings = add_earlier_pdf(archive, Path(file), effective_from, effective_to, today)
    findings += [*gaps(archive.releases()), *_last_entry_warnings(archive)]
    return Versions((_version(archive, release, today),), tuple(findings))


def withdraw_release(
    workspace: Workspace,
    provider: str | None = None,
    *,
    effective: date,
    reason: str = "",
    today: date | None = None,
    dry_run: bool = False,
) -> Withdrawal:
    """Take back a release that is not yet in force, or an added PDF. It stays on record.

    Later versions are consolidated again without it. Of several releases for one date, the last
    that was made is taken back. `dry_run` only says what would follow.
    """
    from aszf.workflows.withdrawal import withdraw

    archive, today = _archive(workspace, provider), today or deadlines.today()
    versions_as_of(archive, today)  # Unreadable settings must stop it before anything is recorded.
    done = withdraw(archive, effective, reason, today, dry_run=dry_run)
    versions = tuple(_version(archive, one, today) for one in (done.release, *done.consolidated))
    findings = (*done.findings, *(() if dry_run else _last_entry_warnings(archive)))
    return Withdrawal(versions, findings, done.told, done.announce_by, done.path, dry_run)


def reinstate_release(
    workspace: Workspace, provider: str | None = None, *, effective: date, today: date | None = None
) -> Versions:
    """Undo a withdrawal, unless subscribers were told of it or the date has come.

    The release keeps its notice and campaign. Later versions are consolidated again with it.
    """
    from aszf.workflows.withdrawal import reinstate

    archive, today = _archive(workspace, provider), today or deadlines.today()
    versions_as_of(archive, today)
    done = reinstate(archive, effective, today)
    versions = tuple(_version(archive, one, today) for one in (done.release, *done.consolidated))
    return Versions(versions, (*done.findings, *_last_entry_warnings(archive)))


def record_step(
    workspace: Workspace,
    provider: str | None = None,
    *,
    step: ReleaseStep,
    effective: date,
    on: date | None = None,
    reference: str = "",
    today: date | None = None,
) -> Versions:
    """Record that a release was "published" or "filed", or its "withdrawal-told" to subscribers.

    `on` is the day, by default today, and `reference` is the NMHH's.
    """
    from aszf.workflows.timeline import release_timeline

    archive, today = _archive(workspace, provider), today or deadlines.today()
    if step not in get_args(ReleaseStep):
        message = _('"{step}" cannot be recorded. Choose from: {known}.')
        raise refusal(
            "unknown-step", message.format(step=step, known=", ".join(get_args(ReleaseStep)))
        )
    versions_as_of(archive, today)
    release = custody.record_step(archive, effective, step, on, reference, today)
    findings = _last_entry_warnings(archive)
    timeline, done = release_timeline(release), release.step(step)
    last = {"published": timeline.publish_by, "filed": timeline.file_by}.get(step)
    if done and last and done.day > last and not release.baseline:
        message = _("That was late: the last day was {last} (Eszr. 10. § (2), (3)).")
        findings.append(warning("late", message.format(last=last)))
    return Versions((_version(archive, release, today),), tuple(findings))


def place_hold(
    workspace: Workspace,
    provider: str | None = None,
    *,
    at: date | None = None,
    reason: str = "",
    today: date | None = None,
) -> Hold:
    """Bar pruning the version in force on the day `at`, or without it all of the provider's."""
    return custody.hold(_archive(workspace, provider), at, reason, today or deadlines.today())


def lift_hold(
    workspace: Workspace,
    provider: str | None = None,
    *,
    at: date | None = None,
    reason: str = "",
    today: date | None = None,
) -> Hold:
    """End the hold that was placed with this `at`; `reason` chooses among several."""
    return custody.lift(_archive(workspace, provider), at, reason, today or deadlines.today())


def prune_archive(
    workspace: Workspace,
    provider: str | None = None,
    *,
    delete: bool = False,
    today: date | None = None,
) -> Versions:
    """List the versions past their keeping period; with `delete`, remove them on the record.

    A version is deleted only if the real day allows it too, and its bag holds nobody's own file.
    """
    today = today or deadlines.today()
    due = [(one, pruning.prunable(one, today)) for one in _archives(workspace, provider)]
    versions: list[Version] = []
    findings: list[Finding] = []
    for archive, pairs in due:
        if not delete:
            for release, version in pairs:
                versions.append(version)
                findings += pruning.obstacles(archive, release)
        elif pairs or archive.storage.scratch.exists():
            pruned, spared = pruning.prune(archive, today)
            versions += pruned
            findings += spared
    return Versions(tuple(versions), tuple(findings))


def _last_entry_warnings(archive: Archive) -> list[Finding]:
    last = [event for event in archive.events() if event.event != "consolidate"][-1:]
    return clock_warnings(archive.provider_id, last, archive.releases())


def _archives(workspace: Workspace, provider: str | None) -> list[Archive]:
    return [Archive(workspace, name) for name in archived_providers(workspace, provider)]


def _archive(workspace: Workspace, provider: str | None) -> Archive:
    known = archived_providers(workspace, provider) or workspace.provider_ids()
    if len(known) > 1:
        message = _("This works on one provider. Add -p with one of: {known}.")
        raise refusal("unknown-provider", message.format(known=", ".join(known)))
    return Archive(workspace, known[0])


def _version(archive: Archive, release: Release, today: date) -> Version:
    return next(one for _release, one in versions_as_of(archive, today) if one.path == release.path)
