"""The release gate: what must hold before a version enters the archive."""

import json
from collections import defaultdict
from collections.abc import Iterator
from datetime import date

from archive.store import Archive, archived_providers
from aszf import git
from aszf.workflows.release.dates import judge_date
from builder.findings import Finding, Origin, error, warning
from builder.messages import _
from builder.workspace import Workspace
from notify.assessment.assessed import Assessment
from notify.assessment.indexation import repeated_indexation
from notify.assessment.successors import unsettled_removals
from notify.assessment.unprinted import unprinted_prices
from notify.notice.completeness import omissions
from notify.timeline import Timeline


def judge(
    archive: Archive, assessment: Assessment | None, timeline: Timeline, today: date
) -> Iterator[Finding]:
    """Yield the errors and warnings about a planned release: its date, claims and notices."""
    latest = next(reversed(archive.versions()), None)
    yield from judge_date(archive, timeline, today)
    if assessment:
        yield from assessment.findings
        yield from unprinted_prices(assessment.comparison)
        yield from unsettled_removals(assessment.amendments, archive.provider_id)
        earlier: dict[date, list[dict[str, object]]] = defaultdict(list)
        for one in archive.announcements():
            day = one.effective_from
            if day.year == timeline.in_force_from.year and one.has("assessment.json"):
                earlier[day] += json.loads(one.read("assessment.json"))["changes"]
        yield from repeated_indexation(assessment.amendments, timeline.in_force_from, earlier)
        yield from omissions(assessment)
    elif latest:
        message = _(
            "The version of {day} is archived only as a PDF, so this release is the baseline and "
            "has no notice. If its terms differ from that PDF's, notify the subscribers yourself."
        )
        yield warning("baseline-after-pdf", message.format(day=latest.effective_from))
    else:
        yield from _former_names(archive)


def _former_names(archive: Archive) -> Iterator[Finding]:
    """Warn of archives without sources, since a renamed provider would start with no notice."""
    workspace = archive.workspace
    message = _(
        'This is a baseline, with no notice, yet the archive holds "{old}", which has no sources. '
        'If "{id}" is its new name, name the folder "{old}" again and release under that id.'
    )
    for old in sorted({*archived_providers(workspace)} - {*workspace.provider_ids()}):
        yield warning("renamed-provider", message.format(old=old, id=archive.provider_id))


def check_warnings(checked: list[Finding], provider_id: str) -> list[Finding]:
    """Sum up the warnings of `check` in one, so that they do not bury the release's own."""
    message = _("The terms have warnings ({count} in all). Read them with `aszf check -p {id}`.")
    return [warning("check", message.format(count=len(checked), id=provider_id))] if checked else []


def uncommitted(workspace: Workspace, provider_id: str, dry_run: bool) -> list[Finding]:
    names = git.uncommitted(workspace, provider_id)
    if not names:
        return []
    message = _(
        "A release records its commit, but some sources are not committed ({count} in all). "
        "Commit them with `git add aszf_source` and `git commit` before releasing."
    ).format(count=len(names))
    return [(warning if dry_run else error)("uncommitted", message, Origin(names[0]))]
