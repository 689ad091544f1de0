"""Which plans, fees and add-ons of a new price list continue those of the old one."""

from builder.prices.paths import with_value
from builder.settings.prices import Option, PriceList


def with_plans_of(old: PriceList, new: PriceList) -> PriceList:
    """The old price list, extended by the plans, fees and add-ons that only the new one has.

    It serves to recognise their prices where the old text typed them.
    """
    old = with_fees_as_options(old, new)
    base = old if old.has_prices else new
    plans = {key: plan for key, plan in new.plans.items() if not knows_plan(key, old, new)}
    for key, plan in old.plans.items():
        added = new.plans[key].fees if key in new.plans else {}
        plans[key] = plan.model_copy(update={"fees": added | plan.fees})
    common = {"fees": new.fees | old.fees, "options": new.options | old.options}
    return base.model_copy(update={"plans": plans, **common})


def knows_plan(key: str, old: PriceList, new: PriceList) -> bool:
    """Whether the old price list has the new list's plan `key`, by id or else by name."""
    removed = (plan.name for other, plan in old.plans.items() if other not in new.plans)
    return key in old.plans or new.plans[key].name in removed


def with_fees_as_options(old: PriceList, new: PriceList) -> PriceList:
    """The old price list, with each fee that the new list has as an add-on turned into one.

    Those who paid such a fee have the add-on, so it is not a new one.
    """
    for key, own in _fees_made_options(old, new).items():
        fee = old.fees[key]
        option = Option.model_construct(
            name=fee.name, service=fee.service, monthly=fee.amount, plans=fee.plans
        )
        old = with_value(with_value(old, ("fees", key), None), ("options", own), option)
    return old


def _fees_made_options(old: PriceList, new: PriceList) -> dict[str, str]:
    """Map the id of each optional monthly fee that became an add-on to that add-on's id."""
    return {
        key: own
        for key, fee in old.fees.items()
        for own, option in new.options.items()
        if fee.period == "monthly" and not fee.required
        if key not in new.fees and own not in old.options
        if key == own or fee.name == option.name
    }
