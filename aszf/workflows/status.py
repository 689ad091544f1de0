"""Where each provider stands, and what to do next."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Literal

from archive.backdating import clock_warnings
from archive.retention import Version, versions_as_of
from archive.store import Archive, Release
from archive.store.naming import name_of
from aszf.workflows.change import predecessor
from aszf.workflows.delivery.overview import KindStatus, change_statuses, kind_statuses
from aszf.workflows.library_status import library_findings
from aszf.workflows.statements import statements_since
from aszf.workflows.timeline import release_timeline
from builder.checks import check_provider
from builder.findings import Finding, warning
from builder.law import deadlines
from builder.messages import _
from builder.workspace import Workspace
from notify.assessment.assess import assess
from notify.delivery.status import Counts
from notify.diff import compare

Duty = Literal["post", "notify", "publish", "file"]

_OLD_RELEASE_DOUBTED = timedelta(45)
"""How long a release by version 0.1.0 is reported as never notified, once in force.

That version recorded no campaign in the archive, and one may well have run on another computer.
"""


@dataclass(frozen=True, slots=True)
class Deadline:
    duty: Duty
    day: date
    effective: date
    """The effective date of the release that the deadline belongs to."""
    release: str = ""
    """The value of --effective that selects that release: 2027-03-01, or 2027-03-01/2."""


@dataclass(frozen=True, slots=True)
class Notices:
    """How far the notifying of subscribers about one release has got."""

    effective: date
    counts: Counts | None
    """The subscribers by delivery state; None while no campaign is prepared on this computer."""
    release: str = ""
    """The value of --effective that selects the release: 2027-03-01, or 2027-03-01/2."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Status:
    provider: str
    today: date
    in_force: Version | None
    pending: tuple[Version, ...]
    errors: int
    warnings: int
    unreleased_changes: int | None
    """The number of changes since the last release; None without one, or if the sources have
    errors.
    """
    deadlines: tuple[Deadline, ...]
    """The last days for unsent notices, and for publishing and filing until those are recorded."""
    notices: tuple[Notices, ...]
    """The releases whose notices are not yet prepared, or have not all gone out."""
    prunable: tuple[Version, ...]
    next_command: str
    findings: tuple[Finding, ...] = ()
    """Warnings: what was backdated, and changes and withdrawals that nobody was told of."""
    kinds: tuple[KindStatus, ...] = ()
    """The state of the other notices, such as the reminder of a fixed term's end."""


def status(
    workspace: Workspace, provider: str | None = None, *, today: date | None = None
) -> tuple[Status, ...]:
    """For each provider: what is in force, pending, unreleased and due, and the next command."""
    day = today or deadlines.today()
    return tuple(_status(workspace, name, day) for name in workspace.provider_ids(provider))


def _status(workspace: Workspace, provider_id: str, today: date) -> Status:
    archive = Archive(workspace, provider_id)
    terms, findings = check_provider(workspace, provider_id)
    errors = sum(finding.severity == "error" for finding in findings)
    versions = [version for _release, version in versions_as_of(archive, today)] if terms else []
    previous = predecessor(archive)
    changes = None
    if terms and previous and not errors:
        # Not `assess_since`, which also resolves the released sources, for warnings not shown here.
        comparison = compare(previous.document(), terms)
        changes = len(assess(comparison, statements_since(workspace, previous)).amendments)
    releases = archive.releases()
    standing = [one for one in archive.announcements() if not one.pruned]
    prepared, damage = change_statuses(workspace, provider_id, today)
    counts = {one.path.name: one.counts for one in prepared}
    waiting = [one for one in standing if _has_notices_left(one, counts.get(one.path.name), today)]
    notices = tuple(
        Notices(one.effective_from, counts.get(one.path.name), name_of(one, releases))
        for one in waiting
    )
    # What was never recorded is dropped once its version has left the site.
    public = min((one.effective_from for one in versions if one.public), default=today)
    due = (
        deadline
        for one in standing
        if one.effective_from >= public or one in waiting
        for deadline in _deadlines(one, name_of(one, releases), one in waiting)
    )
    in_force = next((one for one in versions if one.state == "in-force"), None)
    kinds, faults = kind_statuses(workspace, terms, today) if terms and in_force else ((), ())
    prunable = tuple(one for one in versions if one.state == "prunable" and not one.holds)
    if errors:
        command = "check"
    elif notices:
        exported = any(one.exported for one in prepared if one.path.name == waiting[0].path.name)
        command = _delivery_command(notices[0], exported=exported)
    elif changes or not previous:
        command = "release --effective DATE --dry-run"
    else:
        command = "archive prune" if prunable else "site"
    return Status(
        provider=provider_id,
        today=today,
        in_force=in_force,
        pending=tuple(one for one in versions if one.state == "pending"),
        errors=errors,
        warnings=len(findings) - errors,
        unreleased_changes=changes,
        deadlines=tuple(sorted(due, key=lambda deadline: deadline.day)),
        notices=notices,
        prunable=prunable,
        next_command=f"aszf {command} -p {provider_id}",
        findings=(
            *library_findings(workspace),
            *clock_warnings(provider_id, archive.events(), releases),
            *_never_notified(standing, releases, counts, public, today),
            *_untold_withdrawals(releases, counts, public),
            *(finding for one in prepared for finding in one.findings),
            *damage,
            *faults,
        ),
        kinds=kinds,
    )


def _has_notices_left(release: Release, counts: Counts | None, today: date) -> bool:
    if counts:
        return counts.outstanding > 0
    # Once it is in force, `_never_notified` takes over.
    return release.effective_from > today and release_timeline(release).notify_by is not None


def _deadlines(release: Release, name: str, notices_left: bool) -> Iterator[Deadline]:
    # A first release with a past date only enters terms that were public already.
    published = release.step("published") or (
        release.baseline and release.effective_from < release.released_on
    )
    if published and release.step("filed") and not notices_left:
        return
    timeline = release_timeline(release)
    days: dict[Duty, date | None] = {
        "post": timeline.post_by if notices_left else None,
        "notify": timeline.notify_by if notices_left else None,
        "publish": None if published else timeline.publish_by,
        "file": None if release.step("filed") else timeline.file_by,
    }
    yield from (
        Deadline(duty, day, release.effective_from, name) for duty, day in days.items() if day
    )


def _never_notified(
    standing: Sequence[Release],
    releases: Sequence[Release],
    counts: Mapping[str, Counts],
    since: date,
    today: date,
) -> Iterator[Finding]:
    """Warn of each change that is in force, and still on the site, with no campaign on record."""
    message = _(
        "The change of {day} is in force, but there is no record that any subscriber was notified "
        "of it (Eht. 132. § (3)). If they were, from another computer, bring its aszf_archive "
        "here. If not, take legal advice before you apply it to them, and run `aszf notify prepare "
        "-p {id} --subscribers FILE --effective {name}`."
    )
    for one in standing:
        day = one.effective_from
        if since <= day <= today and one.path.name not in counts:
            if not release_timeline(one).notify_by:
                continue
            recorded = json.loads(one.read("notices.json")).get("campaign_record")
            if recorded or today - day <= _OLD_RELEASE_DOUBTED:
                text = message.format(day=day, id=one.provider, name=name_of(one, releases))
                yield warning("never-notified", text)


def _untold_withdrawals(
    releases: Sequence[Release], counts: Mapping[str, Counts], since: date
) -> Iterator[Finding]:
    message = _(
        "The release of {day} is withdrawn, but subscribers were told of it ({count} in all). Send "
        "them the withdrawal notice, then run `aszf archive record withdrawal-told -p {id} "
        "--effective {name}`."
    )
    for one in releases:
        told = known.sent + known.posted if (known := counts.get(one.path.name)) else 0
        day = one.effective_from
        if told and one.withdrawn and day >= since and not one.step("withdrawal-told"):
            text = message.format(day=day, count=told, id=one.provider, name=f"{day}/{one.number}")
            yield warning("withdrawal-untold", text)


def _delivery_command(notices: Notices, *, exported: bool) -> str:
    counts, release = notices.counts, f"--effective {notices.release}"
    if counts is None:
        return f"notify prepare --subscribers FILE {release}"
    if counts.to_email or counts.to_print:
        return f"notify send --smtp smtp://HOST:PORT {release}"
    if exported:
        return f"notify dispatched LOG {release}"
    return f"notify posted {release}" if counts.to_post else f"notify status --list {release}"
