"""Finding the best-priced plan on sale that is like a subscriber's own (Eszr. 26. § (1) b))."""

from collections import defaultdict
from decimal import Decimal

from builder.settings.prices import Plan, PriceList
from notify.kinds.tariffs import indefinite, running_costs, total

_DATA_UNITS = {"mb": 1, "gb": 1000, "tb": 1_000_000}
_A_MONTH: dict[str, Decimal | int] = {
    "day": 30,
    "week": Decimal(30) / 7,
    "month": 1,
    "year": Decimal(1) / 12,
    "once": 0,
}
"""The factor that turns an allowance for each period into a monthly one."""


def monthly_cost(prices: PriceList, plan_id: str) -> Decimal:
    """The gross amount that a plan costs each month on an indefinite contract."""
    return total(running_costs(indefinite(prices, plan_id))).gross


def on_sale(prices: PriceList, own: Plan | None) -> list[str]:
    """The ids of the plans on sale that a subscriber of `own` can change to, the cheapest first."""
    audience = "business" if own and own.audience == "business" else "residential"
    plans = {key: plan for key, plan in prices.plans.items() if not plan.closed}
    fitting = [key for key, plan in plans.items() if plan.audience in ("both", audience)]
    return sorted(fitting or ([] if own else plans), key=lambda key: monthly_cost(prices, key))


def _can_compare(plan: Plan, own: Plan) -> bool:
    """Whether `plan` states a speed if `own` has internet, and channels if `own` has television.

    Without these, the cheapest plan of all would pass for a similar one.
    """
    speed_known = plan.download or "internet" not in own.monthly
    return bool(speed_known and (plan.channels or "tv" not in own.monthly))


def _covers_area(plan: Plan, own: Plan) -> bool:
    """Whether `plan` is available in every area where `own` is.

    A subscriber list does not say where a service is used.
    """
    return not plan.area or bool(own.area and {*own.area} <= {*plan.area})


def _with_services(prices: PriceList, own: Plan) -> dict[str, Plan]:
    plans = {key: prices.plans[key] for key in on_sale(prices, own)}
    return {key: plan for key, plan in plans.items() if _has_services(plan, own)}


def best_similar(prices: PriceList, plan_id: str) -> str | None:
    """The id of the cheapest plan on sale that gives at least as much as the plan `plan_id`.

    Failing that, it is the plan with the same services that comes nearest. None if no plan can be
    compared.
    """
    own = prices.plans[plan_id]
    if not _can_compare(own, own):
        return None
    plans = _with_services(prices, own)
    shares = {
        key: _share_offered(plan, own)
        for key, plan in plans.items()
        if _can_compare(plan, own) and _covers_area(plan, own)
    }
    return min(
        (key for key, share in shares.items() if share),
        key=lambda key: (
            -shares[key],
            monthly_cost(prices, key),
            key != plan_id,
            len(plans[key].monthly),
        ),
        default=None,
    )


def _may_be_better(prices: PriceList, plan_id: str) -> dict[str, Plan]:
    """The plans on sale with the services of `plan_id` that might beat its best similar plan.

    They are the cheaper ones; or all, if the best similar plan gives less or there is none.
    """
    own, best = prices.plans[plan_id], best_similar(prices, plan_id)
    plans = _with_services(prices, own)
    if not (best and gives_as_much(plans[best], own)):
        return plans
    cost = monthly_cost(prices, best)
    return {key: plan for key, plan in plans.items() if monthly_cost(prices, key) < cost}


def uncompared(prices: PriceList, plan_id: str) -> list[str]:
    """The ids of the plans that might be the best alternative to `plan_id`, but cannot be compared.

    They, or that plan itself, lack a speed or channels.
    """
    own = prices.plans[plan_id]
    plans = _may_be_better(prices, plan_id).items()
    return [key for key, plan in plans if not (_can_compare(own, own) and _can_compare(plan, own))]


def is_advice_certain(prices: PriceList, plan_id: str) -> bool:
    """Whether the price list has the speeds and channels needed to name the best similar plan."""
    own = prices.plans[plan_id]
    return _can_compare(own, own) and not uncompared(prices, plan_id)


def better_local_plans(prices: PriceList, plan_id: str) -> list[str]:
    """The ids of the plans that beat the best similar plan, but are sold only in some areas.

    Each `area` gives its cheapest such plan.
    """
    own = prices.plans[plan_id]
    by_area: dict[frozenset[str], str] = {}
    for key, plan in _may_be_better(prices, plan_id).items() if _can_compare(own, own) else ():
        if not _covers_area(plan, own) and gives_as_much(plan, own):
            by_area.setdefault(frozenset(plan.area), key)
    return list(by_area.values())


def gives_as_much(plan: Plan, own: Plan) -> bool:
    return _has_services(plan, own) and _share_offered(plan, own) == 1


def _has_services(plan: Plan, own: Plan) -> bool:
    return own.monthly.keys() <= plan.monthly.keys()


def _share_offered(plan: Plan, own: Plan) -> Decimal:
    """How much of `own`'s speed, channels and allowances `plan` gives, on average, from 0 to 1."""
    offered = _measures(plan)
    shares = [
        Decimal(1)
        if offered[key] >= amount or offered[f"{key.partition(' ')[0]} unlimited"]
        else offered[key] / amount
        for key, amount in _measures(own).items()
        if amount
    ]
    return sum(shares, Decimal(0)) / len(shares) if shares else Decimal(1)


def _measures(plan: Plan) -> defaultdict[str, Decimal]:
    """A plan's comparable amounts by name: download speed, channel count and monthly allowances."""
    measures: defaultdict[str, Decimal] = defaultdict(Decimal)
    measures["download"] = plan.download.maximum if plan.download else Decimal(0)
    measures["channels"] = Decimal(len(plan.channels))
    for one in plan.allowances.values():
        if isinstance(one.amount, str):
            # An unlimited allowance has no unit, so it matches any allowance of its service.
            measures[f"{one.service} unlimited"] = Decimal(1)
        elif factor := _DATA_UNITS.get(one.unit.lower()):
            measures["data"] += one.amount * factor * _A_MONTH[one.period]
        else:
            measures[f"{one.service} {one.unit}"] += one.amount * _A_MONTH[one.period]
    if "internet" in plan.monthly and not measures["data"]:
        measures["data"] = Decimal("Infinity")
    return measures
