"""Building the public site from the archive."""

from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path

from archive.retention import Version, provider_settings, versions_as_of
from archive.site.folder import publish
from archive.site.pages import site_files
from archive.store import Archive, Release, archived_providers
from archive.store.validity import gaps
from aszf.workflows.versions import terms_with_plans
from builder.contracts.summary_pdf import render_summaries
from builder.files.names import summary_file
from builder.findings import Finding, Refusal, warning
from builder.law import deadlines
from builder.messages import _
from builder.render.look import load_look
from builder.settings.prices import PriceList
from builder.workspace import Workspace


@dataclass(frozen=True, slots=True)
class Site:
    provider: str
    index: Path
    """The path of the front page. Its folder holds the whole site."""
    versions: tuple[Version, ...]
    """The versions that the site publishes, oldest first."""


@dataclass(frozen=True, slots=True)
class Sites:
    sites: tuple[Site, ...]
    findings: tuple[Finding, ...]


def build_site(
    workspace: Workspace, provider: str | None = None, *, today: date | None = None
) -> Sites:
    """Write build/site/ID for each provider with an archive, removing what is no longer public."""
    rehearsal, today = today is not None, today or deadlines.today()
    sites: list[Site] = []
    findings: list[Finding] = []
    for name in archived_providers(workspace, provider):
        archive = Archive(workspace, name)
        judged = versions_as_of(archive, today)
        settings = provider_settings(archive) if judged else None
        if settings is None:
            message = _(
                "{provider} has no site yet. It needs its provider.toml and a version from `aszf "
                "release` or `aszf archive add`."
            )
            findings.append(warning("no-site", message.format(provider=name)))
            continue
        folder = workspace.build / "site" / name
        really = _shown(versions_as_of(archive, deadlines.today()))
        in_force = next((one for one, version in judged if version.state == "in-force"), None)
        files = site_files(archive, settings, today, *_offers(workspace, in_force, findings))
        findings += publish(archive, folder, files, rehearsal, [*really])
        if rehearsal and really != _shown(judged):
            message = _(
                "{provider}: this is the site as of {day}, which differs from that of the real "
                "day, {real}. Before you publish it, run `aszf site` without --today."
            ).format(provider=name, day=today, real=deadlines.today())
            findings.append(warning("rehearsal", message))
        public = [(release, version) for release, version in judged if version.public]
        findings += gaps([release for release, _version in public])
        sites.append(Site(name, folder / "index.html", tuple(pair[1] for pair in public)))
    return Sites(tuple(sites), tuple(findings))


def _offers(
    workspace: Workspace, release: Release | None, findings: list[Finding]
) -> tuple[PriceList, dict[str, bytes]]:
    """A version's prices, and the summaries of the plans that were adopted after its release."""
    if not (release and release.has("document.json")):
        return PriceList(), {}
    terms = terms_with_plans(workspace, release)
    if not (later := [key for key in terms.prices.plans if not release.has(summary_file(key))]):
        return terms.prices, {}
    try:
        look = load_look(workspace, terms.provider)
        return terms.prices, render_summaries(workspace, terms, look, only=later)
    except Refusal as refused:
        # The terms themselves must still be published.
        findings += (replace(one, severity="warning") for one in refused.findings)
        return terms.prices, {}


def _shown(judged: list[tuple[Release, Version]]) -> dict[date, str]:
    """The state of each version on the site, by its first day."""
    return {one.effective_from: one.state for _release, one in judged if one.public}
