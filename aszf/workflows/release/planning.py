"""Working out what a release announces, and which versions it makes."""

from collections.abc import Iterator, Sequence
from contextlib import nullcontext
from dataclasses import dataclass, replace
from datetime import date
from itertools import pairwise
from pathlib import Path

from archive.store import Archive, Release
from archive.store.archive import Consolidations
from aszf.workflows.change import assess_since, nothing_changed
from aszf.workflows.delivery.campaigns import ChangeCampaign
from aszf.workflows.release import gate, interim
from aszf.workflows.release.adopted import with_entered_plans
from aszf.workflows.release.consolidating import (
    consolidate,
    day_before,
    enclosures,
    sealing,
)
from aszf.workflows.release.corrections import Correction
from aszf.workflows.release.dates import changed_versions
from aszf.workflows.release.files import as_archived, release_files
from aszf.workflows.release.merging import SourcedTerms
from aszf.workflows.release.related import RelatedReleases
from aszf.workflows.release.rendering import Rendering
from aszf.workflows.release.standing_notices import announced, moved_into_pending, review_notices
from aszf.workflows.statements import restated, statements_since
from builder.findings import Finding, error, refusal, warning
from builder.merge.trees import temporary_workspace
from builder.messages import _
from builder.runtime.progress import Progress
from notify.assessment.amendments import group_into_amendments
from notify.assessment.assess import assess
from notify.assessment.assessed import RENUMBERING, Amendment, Assessment
from notify.assessment.upgrade import corrected_readings
from notify.diff import Comparison, compare
from notify.timeline import Timeline, plan_timeline


@dataclass(frozen=True, slots=True)
class ReleasePlan:
    """All that a release would do, worked out and judged before any file is written."""

    version: SourcedTerms
    """The terms that will apply from the release's date."""
    later: tuple[SourcedTerms, ...]
    """The pending versions after that date, each with this release's changes added."""
    base: Release | None
    """The version that the release changes, whose numbers its notice cites. None for the first."""
    assessment: Assessment | None
    timeline: Timeline
    related: RelatedReleases
    findings: tuple[Finding, ...]


def plan_release(
    archive: Archive, working: SourcedTerms, today: date, sources: Path | str | None
) -> ReleasePlan:
    workspace, effective = archive.workspace, working.terms.effective
    assert effective
    changed = changed_versions(archive, effective, today)
    base, later = changed[0] if changed else None, changed[1:]
    if sources is not None and not later:
        message = _(
            "--sources is for a release that precedes a pending one, and none follows {day}. "
            "Leave it out, and the working tree is released."
        )
        raise refusal("needless-sources", message.format(day=effective))
    made = interim.Interim(working)
    if base and sources is not None:
        tree = interim.named_sources(workspace, archive.provider_id, sources)
        made = interim.given(working, base, later, tree)
    elif base and later:
        made = interim.merged(archive, working, base, later)
    assessment: Assessment | None
    if base and later:
        assessment = _assess_interim(archive, working, made.version, base, later[-1])
    else:
        assessment = assess_since(workspace, base, working.terms) if base else None
    kind = assessment.kind if assessment else "baseline"
    timeline = plan_timeline(kind, effective, made.version.terms.provider.delivery)
    amendments = assessment.amendments if assessment else ()
    related = RelatedReleases(
        effective,
        [one for one in archive.announcements() if one.effective_from >= effective],
        renumbers=any(one.id == RENUMBERING for one in amendments),
        correction=_correction(archive, base, assessment) if base and assessment else None,
        later=_later_changes(made, amendments),
    )
    if changed and not amendments:
        findings = [error("no-change", nothing_changed(changed[-1]))]
    else:
        findings = [*gate.judge(archive, assessment, timeline, today), *made.findings]
        findings += related.correction.false_claims(amendments) if related.correction else ()
        pending = [one for one in related.releases if one.effective_from > effective]
        if assessment:
            cause = assessment.comparison
            findings += review_notices(archive, pending, made.version.terms, made.later, cause)
        moves = {
            fact.plan: fact.successor for one in amendments for fact in one.facts if fact.successor
        }
        findings += (
            moved_into_pending(moves, assessment.comparison.old, pending)
            if assessment and moves
            else ()
        )
        findings += _withdrawn_again(archive, assessment) if assessment else ()
        findings += _unsent(archive, related, today) if timeline.notify_by else ()
    return ReleasePlan(made.version, made.later, base, assessment, timeline, related, (*findings,))


def _assess_interim(
    archive: Archive, working: SourcedTerms, version: SourcedTerms, base: Release, last: Release
) -> Assessment:
    """Assess a release that is dated before a pending one.

    The change files describe the edits against the last version, so their entries are first
    translated to the ids of the earlier one.
    """
    latest = last.document()
    typed = compare(latest, working.terms)
    before = with_entered_plans(base.document(), latest, version.terms, working.terms)
    comparison = compare(before, version.terms)
    statements = restated(statements_since(archive.workspace, last), typed, comparison)
    with temporary_workspace(version.tree) as sources:
        assessment = assess(comparison, replace(statements, workspace=sources))
    corrected = corrected_readings(comparison, base.sources())
    return replace(assessment, findings=(*corrected, *assessment.findings))


def _correction(archive: Archive, base: Release, assessment: Assessment) -> Correction | None:
    own = assessment.comparison
    if base.effective_from == own.new.effective and (
        before := day_before(archive, base.effective_from)
    ):
        return Correction(compare(before, base.document()), own)
    return None


def _later_changes(made: interim.Interim, amendments: Sequence[Amendment]) -> list[Comparison]:
    plans = made.version.terms.prices.plans
    priced = {fee.plan for one in amendments for fee in one.fees} & plans.keys()
    if not any(len(plans[key].monthly) > 1 for key in priced):
        return []
    return [compare(old.terms, new.terms) for old, new in pairwise((made.version, *made.later))]


def _withdrawn_again(archive: Archive, assessment: Assessment) -> Iterator[Finding]:
    """Warn where the release repeats a withdrawn change, whose edits stayed in the sources."""
    own = {one.fingerprint for one in assessment.amendments if one.id != RENUMBERING}
    last_made = max(one.entry for one in archive.announcements())
    events = archive.events()[last_made:]
    for bag in dict.fromkeys(event.bag for event in events if event.event == "withdraw"):
        release = archive.bag(bag)
        if release.withdrawn and release.base and release.has("notices.json"):
            if release.pruned or archive.bag(release.base).pruned:
                continue
            withdrawn = group_into_amendments(announced(archive, release))
            if again := [one.title or one.id for one in withdrawn if one.fingerprint in own]:
                message = _(
                    "This announces again what was withdrawn for {day}: {names}. If you did not "
                    "mean that, undo those edits in the sources."
                ).format(day=release.effective_from, names=", ".join(again[:5]))
                yield warning("withdrawn-edits", message)


def _unsent(archive: Archive, related: RelatedReleases, today: date) -> Iterator[Finding]:
    """Warn where an earlier notice for the same date has not yet reached everybody."""
    message = _(
        "This notice supplements an earlier one for the same date, which has not reached "
        "everybody. Both must go out: that one with `--effective {name}`."
    )
    for first in related.supplemented():
        status = ChangeCampaign(archive.workspace, first).status(today)
        if status is None or status.counts.outstanding:
            name = f"{first.effective_from}/{first.number}"
            yield warning("first-notice-unsent", message.format(name=name))


def planned_files(
    archive: Archive,
    plan: ReleasePlan,
    today: date,
    *,
    draft: bool,
    progress: Progress | None,
    started: Rendering | None = None,
) -> tuple[dict[str, bytes], Consolidations]:
    """Render the files of the release's own bag, and of the pending versions that it changes."""
    terms, assessment = replace(plan.version.terms, draft=draft), plan.assessment
    since = None
    if assessment and plan.base:
        since = replace(assessment.comparison, new=terms)
        assessment = replace(assessment, comparison=since)
        # The site's redline shows all that changes on the date, whichever release announced it.
        day = plan.timeline.in_force_from
        if plan.base.effective_from == day and (earlier := day_before(archive, day)):
            since = compare(earlier, terms)
    with (
        temporary_workspace(plan.version.tree)
        if plan.later
        else nullcontext(archive.workspace) as sources
    ):
        files = release_files(
            *(sources, terms, assessment, today),
            since=since,
            related=plan.related,
            finish=sealing(archive, terms),
            progress=progress,
            started=None if plan.later else started,
        )
    later = consolidate(archive, terms, plan.later, today, draft=draft, progress=progress)
    return files | enclosures(later) | as_archived(plan.version.tree), later
