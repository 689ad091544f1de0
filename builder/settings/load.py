"""A provider's settings, read from a workspace."""

from typing import TypeVar

from builder.findings import Finding, Origin, Refusal
from builder.settings.fields import Settings, check_provider_id
from builder.settings.prices import PriceList
from builder.settings.provider import Library, Provider
from builder.settings.toml import read_settings
from builder.workspace import Workspace

Model = TypeVar("Model", bound=Settings)


def load_provider(workspace: Workspace, provider_id: str) -> Provider:
    """Read a provider's provider.toml, with the default parameters of aszf.toml filled in."""
    workspace.provider_ids(provider_id)
    if provider_id == "site":
        # A hand-made provider of this name would build its drafts into the public build/site.
        check_provider_id(provider_id)
    library = load_library(workspace)
    provider = _read(workspace, Provider, f"providers/{provider_id}/provider.toml")
    # [confirmed] is emptied: it prints nothing, so it must not be stored with a document.
    terms = library.terms | provider.terms
    return provider.model_copy(update={"id": provider_id, "terms": terms, "confirmed": {}})


def load_library(workspace: Workspace) -> Library:
    """Read aszf.toml, the settings that all providers of the workspace share."""
    return _read(workspace, Library, "aszf.toml")


def load_prices(workspace: Workspace, provider_id: str) -> PriceList:
    """Read plans.toml; a provider without one has no plans."""
    return _read(workspace, PriceList, f"providers/{provider_id}/plans.toml")


def load_settings(workspace: Workspace, provider_id: str) -> tuple[Provider, PriceList]:
    """Read a provider's provider.toml and plans.toml; a refusal lists the faults of both."""
    faults: tuple[Finding, ...] = ()
    try:
        prices = load_prices(workspace, provider_id)
    except Refusal as refused:
        faults = refused.findings
    try:
        provider = load_provider(workspace, provider_id)
    except Refusal as refused:
        faults = refused.findings + faults
    if faults:
        raise Refusal(*faults)
    return provider, prices


def _read(workspace: Workspace, model: type[Model], relative: str) -> Model:
    path = workspace.source / relative
    if not path.exists():
        return model()
    name = workspace.name(path)
    return read_settings(model, workspace.inside(path, Origin(name)), name)
