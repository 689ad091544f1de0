"""Checks the dates of versions: no two may apply on the same day, and gaps get a warning."""

from collections.abc import Collection, Sequence
from datetime import date, timedelta
from itertools import pairwise

from archive.store.release import Release
from builder.findings import Finding, Refusal, refusal, warning
from builder.messages import _


def check_release(
    releases: Sequence[Release], effective: date, later: Collection[date] | None = None
) -> None:
    """Refuse a release whose date is not after that of every version in the archive.

    It is allowed if it changes a released version, and `later` holds exactly the dates of the
    versions after it, which are rebuilt with it.
    """
    versions = [one for one in releases if one.is_version]
    following = {one.effective_from for one in versions if one.effective_from > effective}
    changed = any(one.applies_on(effective) and not one.added for one in versions)
    if later is not None and changed and following == set(later):
        return
    for other in reversed(releases):
        last = other.stated_to or other.effective_from
        if other.is_version and effective <= last:
            message = _(
                "The archive holds a version from {first}, so the next one can take effect on "
                "{earliest} or later. Choose such a date, or take that version back with `aszf "
                "archive withdraw`."
            ).format(first=other.effective_from, earliest=last + timedelta(1))
            raise refusal("overlap", message)


def check_added(releases: Sequence[Release], first: date, last: date | None) -> None:
    """Refuse to add a PDF for days that another version is known to cover.

    An added version without a stated end counts only for its first day, so that PDFs can be added
    in any order.
    """
    if last and last < first:
        message = _("The last day, {last}, is before the first, {first}. Correct the dates.")
        raise refusal("overlap", message.format(first=first, last=last))
    for other in releases:
        end = (other.stated_to or other.effective_from) if other.added else other.effective_to
        if (
            other.is_version
            and other.effective_from <= (last or first)
            and first <= (end or date.max)
        ):
            raise _overlap(other, max(first, other.effective_from))


def _overlap(other: Release, day: date) -> Refusal:
    message = _(
        "These dates overlap the version of {first}, which applies on {day}. Compare them with "
        "`aszf archive list` and correct them."
    )
    return refusal("overlap", message.format(first=other.effective_from, day=day))


def gaps(releases: Sequence[Release]) -> list[Finding]:
    """A warning for each run of days between two versions on which none applies."""
    message = _(
        "{provider} has no version from {first} to {last}. Add the missing PDF with `aszf archive "
        "add`."
    )
    findings = []
    for version, successor in pairwise(one for one in releases if one.is_version):
        last = successor.effective_from - timedelta(1)
        if version.effective_to and version.effective_to < last:
            first = version.effective_to + timedelta(1)
            text = message.format(provider=version.provider, first=first, last=last)
            findings.append(warning("gap", text))
    return findings
