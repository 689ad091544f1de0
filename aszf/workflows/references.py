"""Making the typed references of a provider's sources live."""

from dataclasses import dataclass

from archive.store import Archive
from aszf.workflows.change import predecessor
from aszf.workflows.updating import write_sources
from builder.linking.sources import LinkedReference, link_sources
from builder.resolve import load_terms
from builder.workspace import Workspace
from notify.assessment.references import stale_references
from notify.diff import compare


@dataclass(frozen=True, slots=True)
class LinkedReferences:
    provider: str
    references: tuple[LinkedReference, ...]
    """Every typed reference into the terms, linked or not. Those into statutes are left out."""
    files: tuple[str, ...]
    """The sources that changed, or in a dry run would."""
    dry_run: bool


def link_references(
    workspace: Workspace, provider: str | None = None, *, dry_run: bool = False
) -> LinkedReferences:
    """Replace each typed reference whose target is certain with `[@id]`.

    A link is written only once a scratch copy has printed every word and number as before, so it
    is no change of the terms. A reference that has lost its target since the latest release stays
    as it is, since linking it would make the wrong target permanent.
    """
    provider_id = workspace.only_provider(provider)
    terms = load_terms(workspace, provider_id)
    redirected = set()
    if previous := predecessor(Archive(workspace, provider_id)):
        comparison = compare(previous.document(), terms)
        redirected = {origin for _found, origin in stale_references(comparison.changes, comparison)}
    linked = link_sources(workspace, terms, redirected)
    if not dry_run:
        write_sources(workspace, linked.files)
    return LinkedReferences(provider_id, linked.references, tuple(sorted(linked.files)), dry_run)
