"""Rendering the consolidated versions: the full texts of pending dates, from their own sources."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date, timedelta

from archive.retention import provider_settings
from archive.seal import seal
from archive.store import Archive
from aszf.workflows.release.files import as_archived, release_files
from aszf.workflows.release.merging import SourcedTerms
from builder.merge.trees import temporary_workspace
from builder.model import Document
from builder.runtime.progress import Progress
from notify.diff import compare


def day_before(archive: Archive, day: date) -> Document | None:
    """Return the terms in force on the day before `day`; None if they are pruned or only a PDF."""
    version = archive.in_force(day - timedelta(1))
    return version.document() if version and not (version.added or version.pruned) else None


def sealing(archive: Archive, terms: Document) -> Callable[[bytes], bytes]:
    """Return the function that seals a PDF with the provider's current certificate; not a draft."""
    provider = provider_settings(archive) or terms.provider
    return lambda pdf: pdf if terms.draft else seal(pdf, archive.workspace, provider)


def consolidate(
    archive: Archive,
    previous: Document | None,
    versions: Sequence[SourcedTerms],
    today: date,
    *,
    draft: bool = False,
    progress: Progress | None = None,
) -> dict[date, dict[str, bytes]]:
    """Render each version's files, by its date. The first one's redline is against `previous`."""
    bags = {}
    for version in versions:
        terms = replace(version.terms, draft=draft)
        assert terms.effective
        since = compare(previous, terms) if previous else None
        with temporary_workspace(version.tree) as sources:
            finish = sealing(archive, terms)
            files = release_files(
                sources, terms, None, today, since=since, finish=finish, progress=progress
            )
        bags[terms.effective], previous = files | as_archived(version.tree), terms
    return bags


def enclosures(bags: dict[date, dict[str, bytes]]) -> dict[str, bytes]:
    """Name the consolidated PDFs as files of the NMHH pack, to replace those filed earlier."""
    return {f"nmhh/aszf-{day}.pdf": files["aszf.pdf"] for day, files in bags.items()}
