"""The values that a notice prints about a subscriber's plan and the plans recommended instead."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from itertools import pairwise

from builder.contracts.coming import priced_terms
from builder.contracts.offer import Cost, Offer
from builder.contracts.offer_values import offer_values
from builder.model import format_value
from builder.prices.phrasing import allowance_amount
from builder.resolve.parameters import Values, priced
from builder.settings.prices import FREE, Plan, PriceList
from notify.kinds.advice import (
    best_similar,
    better_local_plans,
    gives_as_much,
    is_advice_certain,
    monthly_cost,
    on_sale,
    uncompared,
)
from notify.kinds.tariffs import EXTRAS, Tariffs, indefinite, running_costs, total

_LISTED = 6
"""How many comparable plans a notice lists for each plan that the subscriber has."""


def priced_plan(
    tariffs: Tariffs, day: date, plan_id: str, options: tuple[str, ...] = ()
) -> dict[str, object]:
    """The wording's values for a plan's recurring prices on `day`, on an indefinite contract.

    They include `plan` and `offer`, as in a contract summary. `options` are the ids of add-ons.
    """
    offer = indefinite(tariffs.on(day), plan_id, options)
    costs = running_costs(offer)
    return {
        **offer_values(offer, tariffs.phrases),
        "monthly": priced(total(costs, "monthly")),
        "extras": [priced(one.each, name=one.name) for one in costs if one.charge in EXTRAS],
        "yearly": [priced(one.each, name=one.name) for one in costs if one.charge == "yearly_fee"],
        "total": priced(total(costs)),
    }


def held_plan(
    tariffs: Tariffs,
    plan_id: str,
    day: date,
    recommended: Sequence[str],
    options: tuple[str, ...] = (),
) -> dict[str, object] | None:
    """The wording's values for a subscriber's plan on `day`: its prices and the best alternative.

    If the plan is replaced by then, they are its successor's; None if it is gone without one.
    `recommended` are the plan ids that the subscriber list suggests.
    """
    if (key := tariffs.plan_on(plan_id, day)) is None:
        return None
    prices = tariffs.on(day)
    own, before = prices.plans[key], tariffs.current.plans[plan_id]
    values = priced_plan(tariffs, day, key, options)
    named = (one for one in on_sale(prices, None) + on_sale(prices, own) if one in recommended)
    chosen = next((one for one in named if prices.plans[one].monthly.keys() & own.monthly), None)
    best = chosen or best_similar(prices, key)
    now = priced_plan(tariffs, tariffs.today, plan_id)["monthly"]
    local = [] if chosen else better_local_plans(prices, key)
    return values | {
        "former_name": before.name if key != plan_id else "",
        "price_changes": now != values["monthly"],
        "later": list(_later_prices(tariffs, plan_id, day)),
        "later_terms": list(_later_term_prices(tariffs, plan_id, day)),
        "compared": bool(chosen) or is_advice_certain(prices, key),
        "local": [
            priced_plan(tariffs, day, one)
            | {
                "cheaper": monthly_cost(prices, one) < monthly_cost(prices, key),
                "later": list(_later_prices(tariffs, one, day)),
            }
            for one in local
        ],
        "best": best
        and priced_plan(tariffs, day, best)
        | {
            "is_own": best == key,
            "certain": is_advice_certain(prices, key) and not local,
            "by_usage": bool(chosen),
            "cheaper": monthly_cost(prices, best) < monthly_cost(prices, key),
            "gives_less": not gives_as_much(prices.plans[best], own),
            "later": list(_later_prices(tariffs, best, day)),
        },
    }


def _later_prices(tariffs: Tariffs, plan_id: str, day: date) -> Iterator[Values]:
    """Yield the day and amount of each released change of a plan's monthly price after `day`."""
    last = None
    for since in (day, *tariffs.versions_after(day)):
        if key := tariffs.plan_on(plan_id, since):
            price = total(running_costs(indefinite(tariffs.on(since), key)), "monthly")
            if last not in (None, price):
                yield {"day": since, "monthly": priced(price)}
            last = price


def _later_term_prices(tariffs: Tariffs, plan_id: str, day: date) -> Iterator[Values]:
    """Yield each released change after `day` of a plan's monthly price for a fixed term."""
    offers = [
        (since, Offer(tariffs.on(since), key, tariffs.on(since).plans[key]))
        for since in (day, *tariffs.versions_after(day))
        if (key := tariffs.plan_on(plan_id, since))
    ]
    for (_day, before), (since, after) in pairwise(offers):
        for term in priced_terms(before, after):
            old, new = (
                sum(replace(one, term=term).monthly.values(), FREE) for one in (before, after)
            )
            if old.gross != new.gross:
                yield {"day": since, "months": term, "old": priced(old), "monthly": priced(new)}


def offered_plans(tariffs: Tariffs, day: date, held: Sequence[str]) -> list[Values]:
    """The wording's values for the plans on sale on `day` with the same services as a `held` plan.

    If there are none, the cheapest plans of any services are listed.
    """
    prices = tariffs.on(day)
    keys = [key for own in held for key in _alternatives_to(prices, own)]
    keys = keys or on_sale(prices, prices.plans[held[0]] if held else None)[: 2 * _LISTED]
    return [
        priced_plan(tariffs, day, key)
        | {
            "later": list(_later_prices(tariffs, key, day)),
            "features": _features(prices.plans[key]),
        }
        for key in dict.fromkeys(keys)
    ]


def _alternatives_to(prices: PriceList, plan_id: str) -> list[str]:
    """The ids of the plans on sale to list as alternatives to the plan `plan_id`.

    Of those with the same services, they are the cheapest and the nearest in price. Every cheaper
    plan that could not be compared is added.
    """
    own, cost = prices.plans[plan_id], monthly_cost(prices, plan_id)
    alike = [
        k for k in on_sale(prices, own) if prices.plans[k].monthly.keys() == own.monthly.keys()
    ]
    nearest = sorted(alike[1:], key=lambda key: abs(monthly_cost(prices, key) - cost))
    cheaper = (key for key in uncompared(prices, plan_id) if monthly_cost(prices, key) < cost)
    listed = {*alike[:1], *nearest[: _LISTED - 1], *cheaper}
    return [key for key in on_sale(prices, own) if key in listed]


def _features(plan: Plan) -> str:
    """The figures that tell plans apart, like "500 Mbit/s, Hívások: 100 perc"."""
    speed = [f"{format_value(plan.download.maximum)} Mbit/s"] if plan.download else []
    amounts = [f"{one.name}: {allowance_amount(one)}" for one in plan.allowances.values()]
    return ", ".join([*speed, *amounts])


def discount_values(costs: Sequence[Cost]) -> list[object]:
    return [priced(FREE - cost.each, name=cost.name) for cost in costs]
