"""The plans of a price list, with their monthly totals."""

from dataclasses import dataclass
from decimal import Decimal

from builder.settings.load import load_prices
from builder.settings.prices import FREE
from builder.workspace import Workspace


@dataclass(frozen=True)
class ListedPlan:
    provider: str
    id: str
    name: str
    audience: str
    net: Decimal
    gross: Decimal
    """The monthly total of the plan's services with VAT, before discounts."""
    services: tuple[str, ...]
    closed: bool


@dataclass(frozen=True)
class ListedPrices:
    plans: tuple[ListedPlan, ...]


def list_prices(workspace: Workspace, provider: str | None = None) -> ListedPrices:
    """Return the plans of one provider, or of all, in the order of plans.toml."""
    plans = []
    for provider_id in workspace.provider_ids(provider):
        prices = load_prices(workspace, provider_id)
        for plan_id, plan in prices.plans.items():
            total = sum(prices.monthly_prices(plan).values(), FREE)
            about = (provider_id, plan_id, plan.name, plan.audience)
            plans.append(ListedPlan(*about, total.net, total.gross, (*plan.monthly,), plan.closed))
    return ListedPrices(tuple(plans))
