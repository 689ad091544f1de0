"""Works out a clause's or table's scope: the services and plans whose subscribers it concerns."""

from builder.findings import Finding, error, suggestion
from builder.messages import _
from builder.model import EVERYONE, Scope
from builder.resolve.outline import DraftBlock
from builder.settings.prices import PriceList
from builder.settings.provider import SERVICES


def split_attribute(attribute: str) -> tuple[str, ...]:
    """Split an attribute's value at commas and spaces: "ca cb" and "ca, cb" give the same."""
    return tuple(attribute.replace(",", " ").split())


def scope_of(draft: DraftBlock, outer: Scope, prices: PriceList, findings: list[Finding]) -> Scope:
    """The subscribers whom a block concerns, from its `services` and `plans` attributes.

    Without those, it is what the block's conditions imply, or else the `outer` scope. An unknown
    service or plan adds an error to `findings`.
    """
    services = split_attribute(draft.attributes.get("services", ""))
    plans = split_attribute(draft.attributes.get("plans", ""))
    for names, known in ((services, [*SERVICES, "all"]), (plans, [*prices.plans, *prices.options])):
        # A mistyped name would keep a change out of the notices that it belongs in.
        for name in (name for name in names if name not in known):
            message = _('There is no service or plan "{name}". Use one of: {known}.')
            message = message.format(name=name, known=", ".join(known) or "-")
            findings.append(error("scope", message + suggestion(name, known), draft.item.origin))
    if "all" in services:
        return EVERYONE
    return Scope(tuple(sorted(services)), tuple(sorted(plans))) or draft.scope or outer
