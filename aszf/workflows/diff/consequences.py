"""The legal consequences that `diff` shows beside the changes."""

from dataclasses import replace
from datetime import timedelta

from archive.store import Archive
from aszf.workflows.diff.sides import ArchiveSide, Side, SourcesSide
from aszf.workflows.statements import statements_of, statements_since
from builder.findings import Finding, Refusal
from notify.assessment.assess import assess
from notify.assessment.change_file import Statements, read_statements
from notify.assessment.report import AssessedChange, report
from notify.assessment.upgrade import corrected_readings
from notify.diff import Comparison


def consequences(
    comparison: Comparison, provider_id: str, old: Side, new: Side
) -> tuple[tuple[AssessedChange, ...], list[Finding]]:
    """Assess the changes with the new side's change files, whose faults are only warnings here."""
    try:
        assessment = assess(comparison, _statements(comparison, provider_id, new))
        faults = assessment.findings
    except Refusal as refused:
        assessment, faults = assess(comparison), refused.findings
    if not isinstance(old, ArchiveSide):
        # Change files speak of all changes since a release, of which this may be only a part.
        faults = tuple(
            one for one in faults if one.rule not in ("stale-description", "unused-entry")
        )
    elif isinstance(new, SourcesSide) and (day := comparison.old.effective):
        version = Archive(old.workspace, comparison.old.provider.id).in_force(day)
        faults += tuple(corrected_readings(comparison, version.sources())) if version else ()
    return report(assessment), [replace(fault, severity="warning") for fault in faults]


def _statements(comparison: Comparison, provider_id: str, new: Side) -> Statements | None:
    after = comparison.old.effective
    if isinstance(new, SourcesSide):
        latest = Archive(new.workspace, provider_id).latest()
        if latest and after in (None, latest.effective_from):
            return statements_since(new.workspace, latest)
        return read_statements(new.workspace, provider_id, after) if after else None
    if isinstance(new, ArchiveSide) and after and (day := comparison.new.effective):
        archive = Archive(new.workspace, provider_id)
        version = archive.in_force(day)
        previous = archive.in_force(day - timedelta(1))
        own = [one for one in archive.announcements() if one.effective_from == day]
        if previous and previous.effective_from == after and own and own[0].after:
            return statements_of(archive, own[0], comparison)
        return read_statements(version.sources(), provider_id, after) if version else None
    return None
