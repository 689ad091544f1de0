"""How long a version stays public and kept, counted from its last day in force."""

from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Literal

from archive.store import Archive, Hold, Release
from archive.store.ledger import is_backdated
from archive.store.release import RecordedStep
from builder.findings import refusal
from builder.law.deadlines import add_months
from builder.messages import _
from builder.settings.load import load_provider
from builder.settings.provider import Provider
from builder.settings.retention import Retention

State = Literal[
    "pending", "in-force", "public", "kept", "prunable", "withdrawn", "pruned", "replaced"
]


@dataclass(frozen=True, slots=True)
class Version:
    """A version in the archive, with its state and its retention dates as of a given day."""

    provider: str
    effective_from: date
    effective_to: date | None
    """The version's last day in force; None if nothing follows it, or if withdrawn or replaced."""
    state: State
    public_until: date | None
    """The version's last day on the site; None while no end is known, and if it is withdrawn."""
    keep_until: date | None
    """The last day on which the version must be kept; None while no end is known."""
    withdrawn_on: date | None
    holds: tuple[Hold, ...]
    added: bool
    """Whether the version is a PDF from before this tool, added with `aszf archive add`."""
    path: Path
    """The folder of the version's BagIt bag."""
    backdated: bool = False
    """Whether the version was released or added with a `--today` before the real day."""
    consolidated: bool = False
    """Whether the version was rebuilt because of another release or a withdrawal.

    Such a version has no notice of its own.
    """
    number: int = 0
    """Which release for its date this is, from 1; 0 if `aszf release` did not make it."""
    steps: tuple[RecordedStep, ...] = ()
    """The recorded steps of the release, such as when it was published and filed."""

    @property
    def public(self) -> bool:
        """Whether the version belongs on the public site."""
        return self.state in ("pending", "in-force", "public")


def provider_settings(archive: Archive) -> Provider | None:
    """The provider's settings; if its sources were removed, those of its last release."""
    if (archive.workspace.provider_folder(archive.provider_id) / "provider.toml").is_file():
        return load_provider(archive.workspace, archive.provider_id)
    stored = [one for one in archive.releases() if one.has("document.json") and not one.pruned]
    standing = [one for one in stored if one.is_version] or stored
    return standing[-1].settings() if standing else None


def versions_as_of(archive: Archive, today: date) -> list[tuple[Release, Version]]:
    """Every bag on record, oldest first, each with its state and retention dates as of `today`."""
    releases = archive.releases()
    retention = retention_of(archive) if releases else Retention()
    return [(release, version_as_of(release, retention, today)) for release in releases]


def retention_of(archive: Archive) -> Retention:
    provider = provider_settings(archive)
    return provider.retention if provider else Retention()


def version_as_of(release: Release, retention: Retention, today: date) -> Version:
    """A release's state as of `today`, and the days until which it stays public and kept.

    A period of years ends on the matching day, which still counts, or else on 28 February
    (Ptk. 8:3. §).
    """
    # A withdrawn release was never in force, but its notice may have gone out.
    last = release.effective_to
    if release.withdrawn_on:
        last = max(release.withdrawn_on, release.effective_from)
    keep_years = max(retention.keep_years, retention.public_years)
    keep_until = add_months(last, 12 * keep_years) if last else None
    public_until = None
    if last and release.is_version:
        public_until = add_months(last, 12 * retention.public_years)
    state: State
    if release.pruned:
        state = "pruned"
    elif keep_until and today > keep_until and not release.holds:
        state = "prunable"
    elif release.withdrawn:
        state = "withdrawn"
    elif release.replaced:
        state = "replaced"
    elif today < release.effective_from:
        state = "pending"
    elif release.applies_on(today):
        state = "in-force"
    else:
        state = "public" if public_until and today <= public_until else "kept"
    return Version(
        provider=release.provider,
        effective_from=release.effective_from,
        effective_to=None if release.replaced else release.effective_to,
        state=state,
        public_until=public_until,
        keep_until=keep_until,
        withdrawn_on=release.withdrawn_on,
        holds=() if release.pruned else release.holds,
        added=release.added,
        path=release.path,
        backdated=is_backdated(release.released_on, release.recorded),
        consolidated=release.consolidated,
        number=release.number,
        steps=release.steps,
    )


def applying_on(archive: Archive, day: date) -> Release:
    """The version in force on `day`. It refuses if there is none, or if that one was pruned."""
    release = archive.in_force(day)
    if release is None:
        message = _(
            "The archive of {provider} has no version in force on {day}. See its dates with "
            "`aszf archive list`; `aszf archive add` takes in an earlier PDF."
        )
        raise refusal("no-version", message.format(provider=archive.provider_id, day=day))
    release.require_files()
    return release
