"""Withdrawing a pending release, and reinstating it.

A release's date comes in. `versions` rewrites the later versions without or with its changes,
`papers` writes the notice and the letter about a withdrawal, and the step goes into the ledger.
"""

from collections.abc import Iterator, Sequence
from contextlib import nullcontext, suppress
from dataclasses import dataclass, replace
from datetime import date
from itertools import takewhile
from pathlib import Path

from archive import custody
from archive.store import Archive, Release
from archive.store.archive import event_now
from archive.store.naming import is_named
from aszf.workflows.delivery.campaigns import ChangeCampaign
from aszf.workflows.release.consolidating import consolidate, day_before, enclosures
from aszf.workflows.release.corrections import notice_line_key
from aszf.workflows.release.merging import SourcedTerms
from aszf.workflows.release.standing_notices import announced, review_notices
from aszf.workflows.timeline import release_timeline
from aszf.workflows.withdrawal.papers import withdrawal_papers, write_papers
from aszf.workflows.withdrawal.versions import versions_with, versions_without
from builder.files.text import one_line
from builder.findings import Finding, Refusal, refuse_errors, warning
from builder.messages import _
from builder.model import Document
from builder.resolve import load_terms
from notify.assessment.adverse import is_dearer
from notify.diff import Comparison, compare


@dataclass(frozen=True, slots=True)
class WithdrawalResult:
    """What `withdraw` or `reinstate` did. The public `Withdrawal` explains the fields."""

    release: Release
    consolidated: Sequence[Release] = ()
    findings: Sequence[Finding] = ()
    told: int | None = 0
    announce_by: date | None = None
    path: Path | None = None


def withdraw(
    archive: Archive, effective: date, reason: str, today: date, *, dry_run: bool
) -> WithdrawalResult:
    with nullcontext(False) if dry_run else archive.lock() as interrupted:
        done = _last_step(archive, "withdraw", effective) if interrupted else None
        release = done or custody.find_standing(archive, effective)
        versions: list[SourcedTerms] = []
        if not done:
            custody.check_withdrawal(archive, release, today)
            versions = versions_without(archive, release)
        status = ChangeCampaign(archive.workspace, release).status(today)
        timeline = release_timeline(release)
        last_day = timeline.notify_by or release.effective_from
        outcome = WithdrawalResult(
            release,
            told=status.counts.sent + status.counts.posted if status else None,
            announce_by=last_day if last_day >= today else None,
        )
        previous = day_before(archive, release.effective_from) if versions else None
        others = [one for one in archive.announcements() if one != release]
        findings = _reviewed(archive, release, others, previous, versions)
        findings += _what_remains(archive, release)
        remaining = _same_day(archive, release, versions)
        findings += _dearer_again(archive, release, remaining) if remaining else ()
        if dry_run:
            return replace(outcome, findings=findings)
        later = consolidate(archive, previous, versions, today)
        enclosed = enclosures(later) if not done else _enclosed(archive)
        files = withdrawal_papers(archive, release, today, bool(outcome.told), enclosed, remaining)
        if not done:
            event = event_now("withdraw", today, release.path.name, one_line(reason))
            release = archive.record(event, later=later)
        path, kept = write_papers(archive, release, files)
        return replace(
            outcome,
            release=release,
            consolidated=_consolidated_last(archive),
            findings=[*findings, *kept],
            path=path if files else None,
        )


def reinstate(archive: Archive, effective: date, today: date) -> WithdrawalResult:
    with archive.lock() as interrupted:
        release = _last_step(archive, "reinstate", effective) if interrupted else None
        findings: list[Finding] = []
        if release is None:
            release = custody.find_withdrawn(archive, effective)
            custody.check_reinstatement(archive, release, today)
            versions = versions_with(archive, release)
            day = release.effective_from
            previous = None
            if versions:
                own = versions[0].terms.effective == day
                previous = day_before(archive, day) if own else release.document()
            standing = [*archive.announcements(), release]
            findings += _reviewed(archive, release, standing, previous, versions)
            later = consolidate(archive, previous, versions, today)
            release = archive.record(event_now("reinstate", today, release.path.name), later=later)
        findings += write_papers(archive, release, {})[1]
        findings += _after_reinstating(archive, release, today)
        return WithdrawalResult(release, _consolidated_last(archive), findings)


def _reviewed(
    archive: Archive,
    release: Release,
    standing: Sequence[Release],
    previous: Document | None,
    versions: Sequence[SourcedTerms],
) -> list[Finding]:
    if not versions:
        return []
    findings = [*review_notices(archive, standing, previous, versions, announced(archive, release))]
    refuse_errors(findings)
    return findings


def _last_step(archive: Archive, kind: str, effective: date) -> Release | None:
    """Return the release if a killed run had already recorded this very step for it; else None."""
    events = [event for event in archive.events() if event.event != "consolidate"]
    release = archive.bag(events[-1].bag) if events and events[-1].event == kind else None
    return release if release and is_named(release, effective) else None


def _consolidated_last(archive: Archive) -> list[Release]:
    events = takewhile(lambda event: event.event == "consolidate", reversed(archive.events()))
    return [archive.bag(event.bag) for event in reversed(list(events))]


def _enclosed(archive: Archive) -> dict[str, bytes]:
    bags = _consolidated_last(archive)
    return enclosures({one.effective_from: {"aszf.pdf": one.read("aszf.pdf")} for one in bags})


def _same_day(
    archive: Archive, release: Release, versions: Sequence[SourcedTerms]
) -> Comparison | None:
    """Return the changes that other releases still make on the date of a withdrawn one."""
    day = release.effective_from
    recorded = (one.document() for one in archive.versions() if one.effective_from == day)
    texts = recorded if release.withdrawn else (one.terms for one in versions)
    text = next((one for one in texts if one.effective == day), None)
    before = day_before(archive, day) if text else None
    return compare(before, text) if before and text else None


def _dearer_again(archive: Archive, release: Release, remaining: Comparison) -> Iterator[Finding]:
    """Warn where withdrawing a correction brings back the larger rise that it had reduced."""
    rising = {notice_line_key(fee) for fee in remaining.fees if is_dearer(fee)}
    lowered = (fee for fee in announced(archive, release).fees if not is_dearer(fee))
    if names := dict.fromkeys(fee.label for fee in lowered if notice_line_key(fee) in rising):
        message = _(
            "This brings back the higher amount that was first announced for {day}: {names}. "
            "Whoever had the correction expects the lower one, so send the withdrawal notice at "
            "once. aszf does not judge whether that needs 30 days of its own."
        ).format(day=release.effective_from, names=", ".join(list(names)[:5]))
        yield warning("rise-returns", message)


def _what_remains(archive: Archive, release: Release) -> Iterator[Finding]:
    if release.added:
        return
    for other in archive.announcements():
        if other.effective_from == release.effective_from and other.path != release.path:
            message = _(
                "Another release for {day} still stands. To take that back too, withdraw it with "
                "`--effective {day}/{number}`."
            ).format(day=other.effective_from, number=other.number)
            yield warning("still-announced", message)
    if release.has("notices.json"):
        message = _(
            "A withdrawal leaves the edits in aszf_source, and the next release would announce "
            "them again. Undo those that you do not want; `aszf diff` shows them."
        )
        yield warning("withdrawn-edits", message)


def _after_reinstating(archive: Archive, release: Release, today: date) -> Iterator[Finding]:
    if last_day := release_timeline(release).notify_by:
        status = ChangeCampaign(archive.workspace, release).status(today)
        if last_day < today and (status is None or status.counts.outstanding):
            message = _(
                "Its notice is not on record as having reached everybody, and the last day for "
                "that was {day} (Eht. 132. § (3)). See `aszf notify status`."
            )
            yield warning("late-notice", message.format(day=last_day))
        message = _(
            "No notice of the withdrawal is on record. If one went to subscribers after all, "
            "withdraw the release again; if one went to the NMHH, tell it that the change stands."
        )
        yield warning("withdrawal-told", message)
    latest = archive.latest()
    with suppress(Refusal):
        if latest and compare(latest.document(), load_terms(archive.workspace, release.provider)):
            message = _(
                "aszf_source differs from the last version. If you undid the reinstated edits "
                "there, put them back, or the next release reverses them; see `aszf diff`."
            )
            yield warning("withdrawn-edits", message)
