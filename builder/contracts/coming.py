"""The announced changes that a contract must tell of, with their amounts (Eszr. 13. § (2))."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from builder.contracts.offer import ComingPrices, Offer
from builder.library.wording import Phrases
from builder.resolve.parameters import Values, priced
from builder.settings.prices import FREE, Price


def coming_values(
    offer: Offer | None, coming: Sequence[ComingPrices], phrases: Phrases
) -> list[Values]:
    """The wording's values for each announced change to the offer.

    They are its day, the name of the plan that takes over, if any, and each changed amount with the
    amount before it.
    """
    found: list[Values] = []
    for change in coming:
        after = offer.under(change) if offer and change.plan_id else offer
        terms = priced_terms(offer, after) if offer and after else []
        old, new = (dict(_amounts(one, terms, phrases)) if one else {} for one in (offer, after))
        moved = offer and after and after.plan_id != offer.plan_id
        amounts = [
            priced(
                price,
                name=f"{name} ({unit})" if unit else name,
                old=priced(old[name, unit]) if (name, unit) in old else None,
            )
            for (name, unit), price in new.items()
            if price.gross != old.get((name, unit), FREE).gross
        ]
        found.append(
            {
                "day": change.day,
                "successor": after.plan.name if after and moved else "",
                "amounts": amounts,
            }
        )
        offer = after
    return found


def priced_terms(before: Offer, after: Offer) -> list[int]:
    """The fixed terms, in months, that have a monthly price of their own in either offer.

    Where `before` has a chosen term, only that one counts.
    """
    terms = {int(term) for one in (before, after) for term in one.plan.monthly_by_term}
    return sorted(term for term in terms if before.term in (None, term))


def _amounts(
    offer: Offer, terms: Sequence[int], phrases: Phrases
) -> Iterator[tuple[tuple[str, str], Price]]:
    """The offer's prices that a change can alter, each keyed by its name and unit.

    The plan's monthly price has the name "", unless `terms` have prices of their own beside it.
    """
    prices = offer.prices
    for term in terms:
        name = phrases("coming.term_price", count=term)
        yield (name, ""), sum(replace(offer, term=term).monthly.values(), FREE)
    name = phrases("coming.full_price") if terms else ""
    yield (name, ""), sum(offer.full_monthly.values(), FREE)
    for option in offer.options.values():
        yield (option.name, ""), prices.option_price(option)
    for fee in offer.fees.values():
        if not (fee.kind == "one_off" and fee.required):
            yield (fee.name, fee.unit), prices.fee_price(fee)
    for key, device in offer.devices.items():
        if device.monthly is not None and not offer.buys(key):
            yield (device.name, ""), prices.price(device.monthly, "other")
