"""What can be done to a stored release: withdraw or reinstate it, record a step, or hold it."""

from dataclasses import replace
from datetime import date

from archive.retention import applying_on
from archive.store import Archive, Hold, Release
from archive.store.archive import event_now
from archive.store.ledger import ReleaseStep
from archive.store.naming import is_named
from archive.store.replay import active_holds, latest_known_day
from builder.files.text import one_line
from builder.findings import refusal
from builder.messages import _


def find_standing(archive: Archive, effective: date) -> Release:
    """The last release or added PDF of that date that is neither withdrawn nor pruned.

    It refuses if there is none.
    """
    for one in reversed(archive.releases()):
        if is_named(one, effective) and not (one.withdrawn or one.pruned or one.consolidated):
            return one
    message = _(
        "No standing version takes effect on {day}. See the dates with `aszf archive list`."
    )
    raise refusal("no-version", message.format(day=effective))


def find_withdrawn(archive: Archive, effective: date) -> Release:
    """The release of that date that was withdrawn last."""
    bags = {one.path.name: one for one in archive.releases() if one.withdrawn and not one.pruned}
    for event in reversed(archive.events()):
        release = bags.get(event.bag) if event.event == "withdraw" else None
        if release and release.is_announcement and is_named(release, effective):
            return release
    message = _("No release of {day} is withdrawn. See the dates with `aszf archive list`.")
    raise refusal("no-version", message.format(day=effective))


def check_withdrawal(archive: Archive, release: Release, today: date) -> None:
    """Refuse to withdraw a release that has taken effect, or a first one that others build on.

    An added PDF can be withdrawn at any time.
    """
    if release.added:
        return
    if release.effective_from <= latest_known_day(archive.events(), today):
        message = _(
            "The version of {day} has taken effect, so it cannot be withdrawn. Release a new "
            "version instead."
        )
        raise refusal("in-force", message.format(day=release.effective_from))
    last = archive.announcements()[-1]
    if last != release and (release.baseline or not release.has("document.json")):
        message = _(
            "The notice of the release of {later} describes changes to this version. Withdraw "
            "that release first."
        )
        raise refusal("later-release", message.format(later=last.effective_from))


def check_reinstatement(archive: Archive, release: Release, today: date) -> None:
    """Refuse to undo a release's withdrawal where that is too late.

    It is too late once its date has come, subscribers were told of the withdrawal, or the first
    release has changed.
    """
    day = release.effective_from
    if day <= latest_known_day(archive.events(), today):
        message = _(
            "{day} has come, and the withdrawn changes did not take effect on it. Announce them "
            "for a new date with `aszf release`."
        )
        raise refusal("in-force", message.format(day=day))
    if told := release.step("withdrawal-told"):
        message = _(
            "Subscribers were told on {told} that the change of {day} will not happen, so it "
            "needs a new notice. Announce it again with `aszf release`."
        )
        raise refusal("withdrawal-told", message.format(told=told.day, day=day))
    changed = archive.in_force(day)
    if archive.latest() if release.baseline else not changed or changed.added:
        message = _(
            "The first release has changed since the release of {day} was withdrawn. Release "
            "its text again with `aszf release`."
        )
        raise refusal("later-release", message.format(day=day))


def record_step(
    archive: Archive,
    effective: date,
    step: ReleaseStep,
    day: date | None,
    reference: str,
    today: date,
) -> Release:
    """Record in the ledger that a release was published or filed, or its withdrawal announced.

    `day` is when that was done. Recording the same step again corrects its day or reference.
    """
    with archive.lock():
        if step == "withdrawal-told":
            release = find_withdrawn(archive, effective)
        else:
            # Of several releases for one date, each is recorded in its turn.
            waiting = (one for one in archive.announcements() if not one.step(step))
            first_waiting = next((one for one in waiting if is_named(one, effective)), None)
            release = first_waiting or find_standing(archive, effective)
        if release.added:
            message = _("The version of {day} is an added PDF, which has no deadlines to record.")
            raise refusal("no-version", message.format(day=effective))
        known = release.step(step)
        day = day or (known.day if known else today)
        first = release.withdrawn_on or release.released_on
        # A first release may be of terms that were public long before.
        if day > today or (day < first and not release.baseline):
            message = _("{day} cannot be right. Give a day from {first} to {today} with --on.")
            raise refusal("step-day", message.format(day=day, first=first, today=today))
        reference = one_line(reference) or (known.reference if known else "")
        if known and (known.day, known.reference) == (day, reference):
            return release
        event = event_now(step, today, release.path.name)
        return archive.record(replace(event, done_on=day, reference=reference))


def hold(archive: Archive, at: date | None, reason: str, today: date) -> Hold:
    """Place a hold that bars pruning the version in force on `at`, or all if `at` is None."""
    with archive.lock():
        if not archive.events():
            message = _("{provider} has nothing in the archive to hold. Check the -p option.")
            raise refusal("no-version", message.format(provider=archive.provider_id))
        bag = applying_on(archive, at).path.name if at else ""
        reason = one_line(reason)
        for placed in active_holds(archive.events()):
            if (placed.bag, placed.reason) == (bag, reason):
                return placed
        archive.storage.commit(event_now("hold", today, bag, reason))
        return Hold(bag, reason, today)


def lift(archive: Archive, at: date | None, reason: str, today: date) -> Hold:
    """End the hold on the version in force on `at`, or without `at` the hold on all versions.

    If there are several such holds, `reason` says which.
    """
    with archive.lock():
        placed = applying_on(archive, at).holds if at else active_holds(archive.events())
        holds = [one for one in placed if bool(one.bag) == bool(at)]
        chosen = [one for one in holds if one_line(reason) in ("", one.reason)]
        if len(chosen) > 1:
            chosen = [one for one in chosen if one.reason == one_line(reason)]
        if not holds:
            message = _(
                "There is no such hold. Give --at as when it was placed; `aszf archive list` "
                "shows the holds."
            )
            raise refusal("no-hold", message)
        if not chosen:
            message = _("Say which hold ends, with --reason and one of: {reasons}.")
            reasons = ", ".join(f'"{one.reason}"' for one in holds)
            raise refusal("no-hold", message.format(reasons=reasons))
        archive.storage.commit(event_now("lift", today, chosen[0].bag, chosen[0].reason))
        return chosen[0]
