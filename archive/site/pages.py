"""Builds every file of one provider's site, in memory."""

import hashlib
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Any

import font_source_sans_pro
from jinja2 import DictLoader

from archive.retention import versions_as_of
from archive.site.days import calendar
from archive.site.editions import Edition, SummaryLink, edition
from archive.site.feeds import atom_feed, versions_json
from archive.site.history import TermsHistory, history
from archive.site.offers import offer_files
from archive.site.phrases import SitePhrases
from archive.site.reading import reading_pages
from archive.store import Archive
from builder.files.names import summary_file
from builder.library.wording import load_phrases
from builder.render.look import Look, load_look
from builder.render.sandbox import refusing_template_faults, sandbox
from builder.render.templates import find_templates
from builder.settings.prices import PriceList
from builder.settings.provider import Provider
from builder.workspace import Workspace

_TEMPLATES = ("base.html", "parts.html", "index.html", "version.html", "history.html")
_FONT_FILES = ("SourceSansPro-Regular.otf", "SourceSansPro-Semibold.otf", "LICENSE.txt")


def site_files(
    archive: Archive,
    provider: Provider,
    today: date,
    prices: PriceList | None = None,
    later_summaries: Mapping[str, bytes] | None = None,
) -> dict[str, bytes]:
    """The contents of every file of the site as of `today`, by path.

    Archived files are checked against the ledger. `prices` are those of the version in force.
    `later_summaries` are, by plan id, the summary PDFs of the plans that reached plans.toml only
    after that version's release.
    """
    prices = prices or PriceList()
    editions, clause_history = _published(archive, today)
    editions = [
        _with_summaries(one, prices, later_summaries or {}) if one.state == "in-force" else one
        for one in editions
    ]
    workspace = archive.workspace
    if not workspace.provider_folder(provider.id).is_dir():
        workspace = _last_sources(archive) or workspace
    look = load_look(workspace, provider)
    say = SitePhrases(load_phrases("site", workspace, provider.id))
    current = next((one for one in editions if one.state == "in-force"), None)

    files = {f"{one.folder}/{name}": data for one in editions for name, data in one.files.items()}
    if current:
        files |= {name: data for name, data in current.files.items() if name.startswith("aszf.")}
    files |= reading_pages(editions, clause_history, say)
    files["versions.json"] = versions_json(provider, editions, today)
    files |= offer_files(provider, prices, current, today)
    files["feed.xml"] = atom_feed(provider, editions, archive.events(), say)
    files["site.css"] = _style(workspace, provider, look)
    files["lookup.js"] = find_templates(workspace, provider.id, "site/lookup.js")[0].content
    fonts = Path(font_source_sans_pro.font_directory)
    files |= {f"fonts/{name}": (fonts / name).read_bytes() for name in _FONT_FILES}
    logo = ""
    if look.logo:
        logo = f"logo.{look.logo.format}"
        files[logo] = look.logo.data
    values = {
        "say": say,
        "company": provider.company,
        "contact": provider.contacts.customer_service,
        "website": _web_address(provider.company.website),
        "title": provider.document.title or say("title"),
        "subtitle": provider.document.subtitle,
        "logo": logo,
        "today": today,
        "public_years": provider.retention.public_years,
        "editions": editions,
        "current": current,
        "coming": [one for one in editions if one.state == "pending"],
        "earlier": [one for one in reversed(editions) if one.state == "public"],
        "calendar": calendar(editions, today),
        "history": clause_history,
        "compared": [one for one in editions if "aszf.html" in one.files],
    }
    return files | _pages(workspace, provider, editions, values)


def _published(archive: Archive, today: date) -> tuple[list[Edition], TermsHistory]:
    """The versions that are public on `today`, and the history of the sections through them."""
    editions, documented = [], []
    before, releases = None, archive.releases()
    for release, version in versions_as_of(archive, today):
        has_text = release.has("document.json") and not release.pruned and release.is_version
        if version.public:
            document = release.document() if has_text else None
            editions.append(edition(release, version, document, releases))
            documented += [(release, document)] if document else []
        elif has_text:
            before = release
    return editions, history(before.document() if before else None, documented)


def _with_summaries(one: Edition, prices: PriceList, pdfs: Mapping[str, bytes]) -> Edition:
    """The edition with more contract summaries added; `pdfs` holds them by plan id."""
    summaries = (
        SummaryLink(plan.name, plan.description, summary_file(key), plan.closed)
        for key, plan in prices.plans.items()
        if key in pdfs
    )
    files = {summary_file(key): pdf for key, pdf in pdfs.items()}
    hashes = {name: hashlib.sha256(pdf).hexdigest() for name, pdf in files.items()}
    return replace(
        one,
        files=files | one.files,
        hashes=hashes | one.hashes,
        summaries=(*one.summaries, *summaries),
    )


def _last_sources(archive: Archive) -> Workspace | None:
    """The sources archived with the last release, or None.

    They supply the logo and the wording after a provider's own sources were removed.
    """
    release = archive.latest()
    return release.sources() if release and not release.pruned else None


def _pages(
    workspace: Workspace, provider: Provider, editions: Sequence[Edition], values: dict[str, Any]
) -> dict[str, bytes]:
    """Render the site's templates: each version's page, the history page and the home page."""
    sources = {
        name: find_templates(workspace, provider.id, f"site/{name}")[0] for name in _TEMPLATES
    }
    environment = sandbox()
    environment.loader = DictLoader({name: one.content.decode() for name, one in sources.items()})
    environment.globals |= values
    for name, source in sources.items():
        with refusing_template_faults(source.name):
            environment.get_template(name)
    # A page is made of several templates, and the tool's own do not fail.
    own = [one.name for one in sources.values() if not one.name.startswith("templates/")]

    def page(name: str, root: str = "", **more: object) -> bytes:
        with refusing_template_faults(", ".join(own) or sources[name].name, lines=False):
            return environment.get_template(name).render(root=root, **more).encode() + b"\n"

    return {
        **{
            f"{one.folder}/index.html": page("version.html", "../", edition=one) for one in editions
        },
        "history.html": page("history.html"),
        "index.html": page("index.html"),
    }


def _style(workspace: Workspace, provider: Provider, look: Look) -> bytes:
    """The contents of site.css: brand colours, the standard style sheet, then the workspace's."""
    colours = look.palette
    root = f":root{{--brand:{colours.brand};--ink:{colours.ink};--tint:{colours.tint}}}\n"
    sheets = reversed(find_templates(workspace, provider.id, "site/site.css"))
    return root.encode() + b"".join(sheet.content for sheet in sheets)


def _web_address(website: str) -> str:
    """The provider's website as an http(s) URL, or "" if it is none.

    An address such as "www.example.com" is taken as https.
    """
    if re.match(r"https?://", website, re.IGNORECASE):
        return website
    return f"https://{website}" if re.fullmatch(r"[\w.-]+\.\w+(/\S*)?", website) else ""
