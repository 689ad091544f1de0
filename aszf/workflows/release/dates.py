"""Which archived versions a release's date affects, and whether that date is allowed."""

from dataclasses import replace
from datetime import date, timedelta

from archive.store import Archive, Release
from archive.store.replay import latest_known_day
from builder.findings import Finding, error, warning
from builder.messages import _
from notify.timeline import Timeline, judge_dates


def changed_versions(archive: Archive, effective: date, today: date) -> list[Release]:
    """Return the version in force on `effective`, then the later ones; none for a first release.

    For a date that will be refused it is just the last version, so that the rest can be judged.
    """
    versions = archive.versions()
    if not versions or versions[-1].added:
        return []
    base = archive.in_force(effective)
    if base is None or base.added or effective < latest_known_day(archive.events(), today):
        return versions[-1:]
    return versions[versions.index(base) :]


def judge_date(archive: Archive, timeline: Timeline, today: date) -> list[Finding]:
    """Return what forbids a release's date: the legal deadlines, or else the archive's order."""
    effective, findings = timeline.in_force_from, judge_dates(timeline, today)
    base = archive.in_force(effective)
    shared = base is not None and base.effective_from == effective
    if any(finding.severity == "error" for finding in findings):
        if shared and effective > today:
            message = _(
                "That is for these further edits only. The release of {day} keeps its date, so "
                "do not withdraw it."
            ).format(day=effective)
            findings = [replace(one, message=f"{one.message} {message}") for one in findings]
        return findings
    if first := _first_possible(archive, timeline, today):
        message = _(
            "The archive cannot place this release before {earliest}: it can change only a "
            "version that aszf released, and none whose days have passed. Use that date or a "
            "later one, or take a first release that is still pending back with `aszf archive "
            "withdraw`."
        )
        return [error("release-order", message.format(earliest=first))]
    if shared and effective == today:
        message = _(
            "Another text has applied so far today. It stays on record, for the contracts that "
            "were concluded under it. Publish the new one at once, or date it tomorrow."
        )
        findings.append(warning("same-day", message))
    return findings


def _first_possible(archive: Archive, timeline: Timeline, today: date) -> date | None:
    """The first date that the archive can take, if that is later than the release's."""
    limits = []
    for one in (one for one in archive.releases() if not one.withdrawn):
        if one.added:
            limits.append((one.stated_to or one.effective_from) + timedelta(1))
        elif one.baseline:
            # On its own date nobody has had these terms, so nobody can be notified of a change.
            limits.append(one.effective_from + timedelta(1 if timeline.notify_by else 0))
    if latest := archive.latest():
        following = latest.effective_from + timedelta(1)
        limits.append(min(latest_known_day(archive.events(), today), following))
    first = max(limits, default=date.min)
    return first if first > timeline.in_force_from else None
