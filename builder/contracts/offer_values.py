"""An offer, as the values that the summary's and the contract's wording print."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from builder.contracts.offer import Offer
from builder.contracts.purchase import Purchase
from builder.hungarian.spelling import join_words
from builder.library.wording import Phrases
from builder.model import Money, Percent
from builder.prices.phrasing import (
    allowance_amount,
    contract_lengths,
    discount_conditions,
    discount_period,
    fee_unit,
)
from builder.resolve.parameters import Values, plan_values, priced
from builder.settings.plans import UNLIMITED
from builder.settings.prices import FREE, Allowance, Device, Discount, Fee, Price
from builder.settings.provider import SERVICES


def offer_values(offer: Offer, phrases: Phrases, *, keeps: bool = False) -> Values:
    """The values `plan` and `offer` for the wording of a summary or a contract.

    While no term is chosen, they show every choice; else only what was chosen. `keeps` is whether
    the terms promise that a fixed term's last discounts outlast it.
    """
    prices, plan, is_open = offer.prices, offer.plan, offer.term is None
    terms = plan.terms if offer.term is None else (offer.term,)
    monthly = offer.full_monthly
    names = {service: phrases(f"service.{service}") for service in monthly}
    fees = offer.fees.values()
    required = [_fee(offer, fee, phrases) for fee in fees if fee.required and fee.kind != "usage"]
    devices = plan.devices if is_open else offer.devices
    return {
        "plan": plan_values(offer.plan_id, offer.undiscounted, prices),
        "offer": {
            "services": join_words(list(names.values())),
            "kinds": join_words([phrases(f"service_kind.{service}") for service in monthly]),
            "has": {service: service in monthly for service in SERVICES},
            "bundle": len(monthly) > 1,
            "monthly": [priced(price, name=names[service]) for service, price in monthly.items()],
            "term_prices": list(_term_prices(offer, phrases)),
            "length": contract_lengths(terms, phrases),
            "fixed": any(terms),
            "indefinite": 0 in terms,
            "early_exits": [
                priced(amount, months=term)
                for term in terms
                if term and (amount := replace(offer, term=term).most_repaid()).gross
            ],
            "channel_count": len(plan.channels),
            "allowances": [_allowance(offer, one, phrases) for one in plan.allowances.values()],
            "options": [
                priced(prices.option_price(one), name=one.name, description=one.description)
                for one in offer.options.values()
            ],
            "more_options": is_open
            and not all(one.closed for one in prices.options_of(offer.plan_id).values()),
            "required_fees": required,
            "usage_fees": [_fee(offer, fee, phrases) for fee in fees if fee.kind == "usage"],
            "discounts": [
                *_term_discounts(offer, phrases, keeps),
                *(_discount(offer, one, phrases, keeps) for one in offer.discounts),
            ],
            "devices": [_device(offer, key, device, phrases) for key, device in devices.items()],
            "sells_device": any(
                one.price is not None and (is_open or offer.buys(key))
                for key, one in devices.items()
            ),
            "optional_discount": is_open
            and any(
                one.discount
                for key, one in devices.items()
                if not (one.required and offer.buys(key))
            ),
            "limited": any(one.amount != UNLIMITED for one in plan.allowances.values()),
            "locked": any(one.locked for one in devices.values()),
        },
    }


def values_needed(offer: Offer) -> Iterator[str]:
    """The names of the values, such as "fee.yearly", that a wording must use for this offer.

    A wording without one of them would misstate the offer.
    """
    plan = offer.plan
    needed = {
        "fee.yearly": any(fee.required and fee.period == "yearly" for fee in offer.fees.values()),
        "offer.options": offer.ordered,
        "offer.term_prices": offer.term is None and plan.monthly_by_term,
        "offer.allowances": any(
            one.period != "month" or one.amount == UNLIMITED for one in plan.allowances.values()
        ),
        "device.discount": any(one.discount for one in plan.devices.values()),
        "device.instalments": any(one.instalments for one in plan.devices.values()),
    }
    return (name for name, is_needed in needed.items() if is_needed)


def _term_prices(offer: Offer, phrases: Phrases) -> Iterator[object]:
    """The monthly price on each fixed term that has its own; once chosen, on that term only."""
    for term in sorted(map(int, offer.plan.monthly_by_term)):
        on_offer = offer.term is None and (term in offer.plan.terms or offer.plan.closed)
        if on_offer or (term == offer.term and offer.monthly != offer.full_monthly):
            monthly = replace(offer, term=term).monthly
            parts = [priced(one, name=phrases(f"service.{key}")) for key, one in monthly.items()]
            yield priced(sum(monthly.values(), FREE), months=term, parts=parts)


def _fee(offer: Offer, fee: Fee, phrases: Phrases) -> object:
    return priced(
        offer.prices.fee_price(fee),
        name=fee.name,
        unit=fee_unit(fee, phrases),
        monthly=fee.period == "monthly",
        yearly=fee.period == "yearly",
        # (EU) 2019/2243 wants a recurring price by the month as well.
        per_month=priced(offer.prices.fee_price(fee).share(Decimal(100) / 12)),
    )


def _allowance(offer: Offer, allowance: Allowance, phrases: Phrases) -> Values:
    quantity = allowance_amount(allowance)
    if allowance.amount != UNLIMITED:
        quantity += " " + phrases(f"period.{allowance.period}")
    beyond = offer.fees.get(allowance.beyond)
    return {
        "name": allowance.name,
        "quantity": quantity,
        "beyond": beyond and _fee(offer, beyond, phrases),
    }


def _term_discounts(offer: Offer, phrases: Phrases, keeps: bool) -> Iterator[object]:
    """A discount for each service whose monthly price is lower on the chosen term.

    That difference is claimed back like any discount, so it is stated as one.
    """
    for service, full in offer.full_monthly.items():
        if (off := full - offer.monthly[service]).gross:
            discount = Discount(
                name=phrases("discount.term_price"),
                amount=off.gross,
                service=service,
                term=offer.term or 0,
            )
            yield _discount(offer, discount, phrases, keeps, (off, full))


def _period(offer: Offer, discount: Discount, phrases: Phrases, keeps: bool) -> str:
    """The words for how long a discount lasts, which with `keeps` may be beyond the term."""
    period = discount_period(discount, phrases)
    if not (keeps and discount.service and discount.last_month):
        return period
    chosen = discount.term or offer.term
    terms = offer.plan.terms if chosen is None else (chosen,)
    outlasted = [term for term in terms if term and discount.runs_in(term)]
    if not outlasted:
        return period
    if len(outlasted) < len(terms):
        months = join_words([str(term) for term in outlasted])
        return phrases("discount.stays_on_term", period=period, count=months)
    if discount.from_month > 1:
        return phrases("discount.stays_from", first=f"{discount.from_month}.")
    return phrases("discount.stays")


def _discount(
    offer: Offer,
    discount: Discount,
    phrases: Phrases,
    keeps: bool,
    amounts: tuple[Price, Price] | None = None,
) -> object:
    off, full = amounts or (offer.discount_price(discount), offer.full_price(discount))
    return priced(
        off,
        name=discount.name,
        monthly=bool(discount.service),
        percent=discount.percent and Percent(discount.percent),
        reduces=phrases(f"monthly_fee_of.{discount.service}")
        if discount.service
        else offer.fees[discount.fee].name,
        full=priced(full),
        period=_period(offer, discount, phrases, keeps),
        conditions=discount_conditions(discount, phrases) if offer.term is None else "",
    )


def _device(offer: Offer, key: str, device: Device, phrases: Phrases) -> Values:
    rent, price = device.monthly, device.price
    if offer.term is not None:
        rent, price = (None, price) if offer.buys(key) else (rent, None)
    bought = offer.purchase(key)
    parts = bought.instalments if price is not None else ()
    return {
        "name": device.name,
        "optional": offer.term is None and not device.required,
        "rent": None if rent is None else priced(offer.prices.price(rent, "other")),
        "price": None if price is None else priced(bought.price),
        "discount": None if price is None else priced(bought.discount),
        "discount_term": device.discount_term if offer.term is None else 0,
        "payment": _payment(bought, phrases) if parts else "",
        "instalments": len(parts),
    }


def _payment(bought: Purchase, phrases: Phrases) -> str:
    """The words for paying in instalments: any down payment, their number and their amounts."""
    each, last = (Money(bought.instalments[at].gross) for at in (0, -1))
    words = phrases("device.each", count=len(bought.instalments), each=each)
    if last != each:
        words = phrases("device.last", instalments=words, last=last)
    down = Money(bought.down_payment.gross)
    return phrases("device.after", down_payment=down, instalments=words) if down.amount else words
