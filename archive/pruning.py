"""Deletes versions whose keeping period is over, both by `--today` and by the real date."""

from dataclasses import replace
from datetime import date

from archive.retention import Version, retention_of, version_as_of, versions_as_of
from archive.store import Archive, Release
from archive.store.archive import event_now
from archive.verify import check_bag
from builder.findings import Finding, Origin, warning
from builder.law import deadlines
from builder.messages import _


def prunable(archive: Archive, today: date) -> list[tuple[Release, Version]]:
    """The versions past their keeping period, and those whose deletion was interrupted."""
    return [
        (release, version)
        for release, version in versions_as_of(archive, today)
        if version.state == "prunable"
        or (release.pruned and not release.holds and release.path.exists())
    ]


def obstacles(archive: Archive, release: Release) -> list[Finding]:
    """Warnings that stop a prunable version from being deleted; empty if it may go.

    Either its keeping period is not over by the real date, or its bag holds changed or extra files.
    """
    real, as_of_real_day = deadlines.today(), replace(release, pruned_on=None)
    # A backdated withdrawal must not start the keeping period early.
    for event in archive.events():
        if release.withdrawn and (event.event, event.bag) == ("withdraw", release.path.name):
            as_of_real_day = replace(as_of_real_day, withdrawn_on=event.time.date())
    if (version := version_as_of(as_of_real_day, retention_of(archive), real)).state != "prunable":
        message = _(
            "{provider}: the version of {day} is not deleted, whatever --today says. The real day "
            "is {real}, and it must be kept until {last}."
        ).format(
            provider=release.provider,
            day=release.effective_from,
            real=real,
            last=version.keep_until,
        )
        return [warning("not-due", message)]
    message = _(
        "This is not what was archived, so its version is not deleted. Move it out of the "
        "archive, and prune again."
    )
    return [
        warning("foreign-file", message, Origin(fault.file))
        for fault in check_bag(archive.storage, release)
        if fault.rule != "missing-file"
    ]


def prune(archive: Archive, today: date) -> tuple[list[Version], list[Finding]]:
    """Delete the versions past their keeping period; return them, and warnings for any spared.

    Each deletion is recorded in the ledger first, so that no bag is ever missing without a record.
    """
    pruned, findings = [], []
    with archive.lock():
        for release, version in prunable(archive, today):
            if found := obstacles(archive, release):
                findings += found
                continue
            if not release.pruned:
                event = replace(
                    event_now("prune", today, release.path.name),
                    effective_from=release.effective_from,
                    effective_to=release.effective_to,
                    files=release.hashes,
                )
                archive.storage.commit(event)
            if release.path.exists():
                archive.storage.discard(release.path.name)
            pruned.append(replace(version, state="pruned"))
    return pruned, findings
