"""Warns of ledger entries that `--today` dated before the real day, or that only it allowed."""

from collections.abc import Sequence
from datetime import date

from archive.store import Release
from archive.store.ledger import LedgerEvent, is_backdated
from builder.findings import Finding, warning
from builder.law.deadlines import NOTICE_DAYS, add_months
from builder.messages import _
from builder.settings.retention import KEEP_YEARS


def clock_warnings(
    provider: str, events: Sequence[LedgerEvent], releases: Sequence[Release]
) -> list[Finding]:
    """Warnings about ledger entries that were made with a `--today` other than the real day.

    Each backdated release gets one, and so does each entry that the real day would have refused.
    The other backdated entries share one.
    """
    by_bag = {release.path.name: release for release in releases}
    findings, others = [], []
    for event in events:
        release, real = by_bag.get(event.bag), event.time.date()
        backdated = is_backdated(event.judged_on, event.time)
        if release and (message := _only_by_today(event, release)):
            day, judged = release.effective_from, event.judged_on
            text = message.format(provider=provider, day=day, judged=judged, real=real)
            findings.append(warning("judged-day", text))
        elif backdated and release and event.event == "release" and not release.baseline:
            findings.append(
                backdated_release(provider, release.effective_from, event.judged_on, real)
            )
        elif backdated:
            entry = _("{entry} (as of {judged}, really on {real})")
            name = f"{event.event} {event.bag}".strip()
            others.append(entry.format(entry=name, judged=event.judged_on, real=real))
    if others:
        message = _("{provider}: these ledger entries were backdated with --today: {entries}.")
        text = message.format(provider=provider, entries="; ".join(others))
        findings.append(warning("backdated", text))
    return findings


def backdated_release(
    provider: str, effective: date, judged: date, real: date, *, baseline: bool = False
) -> Finding:
    """The warning that a release was made on the day `real`, but dated `judged` with `--today`.

    It also says so if the real day was too late for 30 days' notice.
    """
    text = _(
        "{provider}: the release of {day} is backdated: --today gave {judged}, but the real day "
        "was {real}."
    ).format(provider=provider, day=effective, judged=judged, real=real)
    if not baseline and (effective - real).days < NOTICE_DAYS:
        text += " " + _(
            "That was too late to announce a change 30 days ahead (Eht. 132. § (3)). Check that "
            "it needed no notice, or that the notice went out in time by other means."
        )
    return warning("backdated", text)


def _only_by_today(event: LedgerEvent, release: Release) -> str:
    """The warning's message if the real day would have refused this ledger entry; otherwise ""."""
    real, last = event.time.date(), release.effective_to or release.effective_from
    if event.event == "withdraw" and not release.added and release.effective_from <= real:
        return _(
            "{provider}: the version of {day} was withdrawn as of {judged}, but really on "
            "{real}, when its date had come. Keep a note of why with the archive."
        )
    if event.event in ("consolidate", "reinstate") and release.effective_from <= real:
        return _(
            "{provider}: the version of {day} was changed as of {judged}, but really on {real}, "
            "when its date had come. Keep a note of why with the archive."
        )
    if event.done_on and real < event.done_on:
        return _(
            "{provider}: a step of the release of {day} was recorded as of {judged}, but really "
            "on {real}, before the day that it gives. Check that it was done then."
        )
    # Version 0.1.0 pruned on the word of --today.
    if event.event == "prune" and real <= add_months(last, 12 * KEEP_YEARS):
        return _(
            "{provider}: the version of {day} was pruned as of {judged}, but really on "
            "{real}, within its keeping period. Keep its files from git or a backup."
        )
    if event.event == "add" and real < release.effective_from and not release.withdrawn:
        return _(
            "{provider}: the PDF of {day} was added as of {judged}, but really on {real}, before "
            "its date and with no notice. If that was a slip, withdraw it."
        )
    return ""
