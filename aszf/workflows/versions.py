"""Released versions with the plans that were entered in plans.toml only afterwards."""

from contextlib import suppress

from archive.store import Archive, Release
from builder.findings import Finding, Refusal, warning
from builder.messages import _
from builder.model import Document
from builder.resolve import load_terms
from builder.settings.load import load_prices
from builder.workspace import Workspace
from notify.diff.prepared import with_later_plans


def terms_with_plans(workspace: Workspace, release: Release) -> Document:
    """Return a released version's terms, with every plan that its text prints in the price list.

    A plan that the version has only as a typed row is taken from the next release or the sources,
    with the prices of that row.
    """
    terms = release.document()
    later = [
        one
        for one in Archive(workspace, release.provider).versions()
        if one.effective_from > release.effective_from and not (one.added or one.pruned)
    ]
    for one in later[:1]:
        terms = with_later_plans(terms, one.document())
    # A slip in today's sources must not stop a contract under a released version.
    with suppress(Refusal):
        terms = with_later_plans(terms, load_terms(workspace, release.provider))
    return terms


def unreleased_prices(workspace: Workspace, terms: Document) -> list[Finding]:
    """Warn of fees, discounts and devices in plans.toml that the released `terms` do not have."""
    try:
        plans = load_prices(workspace, terms.provider.id).plans
    except Refusal:
        return []
    names = [
        entry.name
        for key, old in terms.prices.plans.items()
        for part in ("fees", "discounts", "devices")
        for own, entry in getattr(plans.get(key), part, {}).items()
        if own not in getattr(old, part)
    ]
    names += (
        plans[key].name
        for key, old in terms.prices.plans.items()
        if key in plans and plans[key].monthly_by_term.keys() - old.monthly_by_term.keys()
    )
    message = _(
        "plans.toml has prices that the version in force does not print, so contracts leave them "
        "out: {names}. Print them in the terms and release those first."
    )
    return (
        [warning("unreleased-prices", message.format(names=", ".join(dict.fromkeys(names))))]
        if names
        else []
    )
