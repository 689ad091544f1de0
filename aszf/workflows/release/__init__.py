"""Releasing: the working tree and a date come in, and a bag in the archive goes out.

`planning` compares the terms with the last version and assesses the changes. Where a later release
is pending, `interim`, `merging` and `adopted` first work out the text of the earlier date. `gate`,
`dates` and `standing_notices` then judge the plan. `files` lists the documents, to which `related`
and `corrections` add what concerns other releases, and `rendering` renders them. `consolidating`
renders the later versions again, and `copies` puts the papers to sign under build/.
"""

from contextlib import ExitStack
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path

from archive.backdating import backdated_release
from archive.store import Archive, Release
from archive.store.ledger import is_backdated
from archive.store.naming import name_of
from aszf import git
from aszf.workflows.release import gate
from aszf.workflows.release.adopted import terms_before
from aszf.workflows.release.copies import copy_pack, write_drafts
from aszf.workflows.release.merging import SourcedTerms
from aszf.workflows.release.planning import ReleasePlan, plan_release, planned_files
from aszf.workflows.release.rendering import Rendering, rendering_ahead
from aszf.workflows.statements import consolidated_with, statements_of
from aszf.workflows.timeline import release_timeline
from builder.checks import check_resolved
from builder.files.system_errors import system_reason
from builder.findings import Finding, refusal, refuse_errors, warning
from builder.law import deadlines
from builder.merge.trees import read_tree
from builder.messages import _
from builder.model.stored import dump_document
from builder.resolve import resolve_terms
from builder.runtime.progress import Progress
from builder.workspace import Workspace
from notify.assessment.assess import assess
from notify.assessment.assessed import Assessment
from notify.assessment.report import AssessedChange, report
from notify.assessment.variants import variants
from notify.diff import compare
from notify.timeline import ReleaseKind, Timeline


@dataclass(frozen=True, slots=True)
class NoticeVariant:
    """One wording of a release's notice, and the plans whose subscribers get it."""

    name: str
    plans: tuple[str, ...]
    may_terminate: bool
    options: tuple[str, ...] = ()
    """The ids of the add-ons whose subscribers get this notice."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Released:
    """The result of `release`: what changed, the deadlines, and where the files are."""

    provider: str
    effective: date
    kind: ReleaseKind
    dry_run: bool
    path: Path | None
    """The release's folder in the archive. After a dry run, the folder of the drafts, if any."""
    previous: date | None
    """The effective date of the version that this release was compared with."""
    commit: str | None
    timeline: Timeline
    changes: tuple[AssessedChange, ...]
    notices: tuple[NoticeVariant, ...]
    findings: tuple[Finding, ...]
    """The warnings. An error refuses the release instead."""
    nmhh: Path | None = None
    """The folder under build/ with the NMHH pack to fill in and sign."""
    consolidated: tuple[date, ...] = ()
    """The dates of the pending versions that were rewritten to include this release's changes.

    Their dates, notices and campaigns stay as they were.
    """
    release: str = ""
    """The value of --effective that selects this release: 2027-03-01, or 2027-03-01/2."""


def release(
    workspace: Workspace,
    provider: str | None = None,
    *,
    effective: date,
    today: date | None = None,
    dry_run: bool = False,
    draft: bool = False,
    sources: Path | str | None = None,
    progress: Progress | None = None,
) -> Released:
    """Archive the provider's terms as a version that takes effect on `effective`.

    The first release is the baseline. Later ones also get notices, a redline and the NMHH pack.
    A refusal writes nothing. `dry_run` only judges; `draft` also writes the documents, marked as
    drafts, to build/ID/draft/.

    The changes are the working tree less the last version. They may take effect before a pending
    release or with it. Where both touch one clause or price, `sources` gives the sources as they
    are to stand on `effective`, as a folder or a git revision.
    """
    provider_id = workspace.only_provider(provider)
    today, dry_run = today or deadlines.today(), dry_run or draft
    archive = Archive(workspace, provider_id)
    tree = read_tree(workspace, provider_id)
    terms, resolving = resolve_terms(workspace, provider_id)
    working = SourcedTerms(replace(terms, effective=effective, draft=False), tree)
    with ExitStack() as stack:
        started = None
        if not dry_run and all(one.severity != "error" for one in resolving):
            started = stack.enter_context(rendering_ahead(workspace, working.terms))
        checked = check_resolved(workspace, terms, resolving)
        refuse_errors(checked)
        findings = gate.check_warnings(checked, provider_id)
        findings += gate.uncommitted(workspace, provider_id, dry_run)
        commit = git.head_commit(workspace)
        interrupted = not dry_run and stack.enter_context(archive.lock())
        if interrupted and (made := _just_released(archive, working)):
            return _already_released(archive, made)
        plan = plan_release(archive, working, today, sources)
        findings += plan.findings
        refuse_errors(findings)
        if is_backdated(today, now := deadlines.now()):
            days = (effective, today, now.date())
            findings.append(backdated_release(provider_id, *days, baseline=plan.base is None))
        path = nmhh = None
        name = str(effective)
        if draft:
            files, _later = planned_files(archive, plan, today, draft=True, progress=progress)
            path, kept = write_drafts(workspace, provider_id, files)
            findings += kept
        elif not dry_run:
            version = _store(archive, plan, working, today, commit, progress, started)
            path, (nmhh, kept) = version.path, _working_copies(workspace, version)
            name = name_of(version, archive.releases())
            findings += kept
    return Released(
        provider=provider_id,
        effective=effective,
        kind=plan.timeline.kind,
        dry_run=dry_run,
        path=path,
        previous=plan.base.effective_from if plan.base else None,
        commit=commit,
        timeline=plan.timeline,
        changes=report(plan.assessment) if plan.assessment else (),
        notices=_notices(plan.assessment),
        findings=tuple(findings),
        nmhh=nmhh,
        consolidated=tuple(filter(None, (one.terms.effective for one in plan.later))),
        release=name,
    )


def _store(
    archive: Archive,
    plan: ReleasePlan,
    working: SourcedTerms,
    today: date,
    commit: str | None,
    progress: Progress | None,
    started: Rendering | None,
) -> Release:
    files, later = planned_files(
        archive, plan, today, draft=False, progress=progress, started=started
    )
    if read_tree(archive.workspace, archive.provider_id) != working.tree:
        message = _("The sources changed during the release. Run the command again.")
        raise refusal("sources-changed", message)
    return archive.add_release(
        plan.timeline.in_force_from,
        files,
        today=today,
        commit=commit,
        baseline=plan.base is None,
        later=later if plan.base else None,
    )


def archived_assessment(archive: Archive, release: Release) -> Assessment | None:
    """Assess an announcement again, from its own bag and that of the version which it changed."""
    if release.baseline or not release.has("document.json"):
        return None
    comparison = compare(terms_before(archive, release), release.document())
    return assess(comparison, statements_of(archive, release, comparison))


def _just_released(archive: Archive, working: SourcedTerms) -> Release | None:
    """Return the newest release if it is the very one that `working` would make; else None."""
    made = max(archive.announcements(), key=lambda one: one.entry, default=None)
    latest = archive.latest()
    if not (made and latest and made.effective_from == working.terms.effective):
        return None
    terms = working.dated(latest.effective_from).terms
    return made if latest.read("document.json") == dump_document(terms) else None


def _already_released(archive: Archive, version: Release) -> Released:
    """Rebuild the result of a run that was killed just after it had archived `version`."""
    assessment = archived_assessment(archive, version)
    timeline = release_timeline(version)
    nmhh, findings = _working_copies(archive.workspace, version)
    if is_backdated(version.released_on, version.recorded):
        days = (version.effective_from, version.released_on, version.recorded.date())
        findings.append(backdated_release(version.provider, *days, baseline=version.baseline))
    return Released(
        provider=version.provider,
        effective=version.effective_from,
        kind=timeline.kind,
        dry_run=False,
        path=version.path,
        previous=assessment.comparison.old.effective if assessment else None,
        commit=version.commit or None,
        timeline=timeline,
        changes=report(assessment) if assessment else (),
        notices=_notices(assessment),
        findings=tuple(findings),
        nmhh=nmhh,
        consolidated=tuple(one.effective_from for one in consolidated_with(archive, version)),
        release=name_of(version, archive.releases()),
    )


def _working_copies(workspace: Workspace, version: Release) -> tuple[Path | None, list[Finding]]:
    """Copy the NMHH pack to build/. A failure is a warning, since the release is already made."""
    try:
        return copy_pack(workspace, version)
    except OSError as fault:
        message = _(
            "The release is made, but its NMHH pack was not copied to build/ ({reason}). Copy the "
            "bag's data/nmhh folder yourself, and work on the copy."
        )
        return None, [warning("no-working-copy", message.format(reason=system_reason(fault)))]


def _notices(assessment: Assessment | None) -> tuple[NoticeVariant, ...]:
    notified = variants(assessment) if assessment and assessment.kind == "change" else []
    return tuple(
        NoticeVariant(one.name, one.plans, one.may_terminate, one.options) for one in notified
    )
