"""Reports a discount that makes a price negative, alone or on top of those before it."""

from collections.abc import Iterator
from datetime import date

from builder.checks.analysis import Analysis
from builder.checks.fault import Fault, in_plans
from builder.contracts.offer import Offer
from builder.hungarian.numbers import format_money
from builder.messages import _
from builder.settings.prices import Discount


def find(analysis: Analysis) -> Iterator[Fault]:
    prices = analysis.document.prices
    for plan_id, plan in prices.plans.items():
        offer = Offer(prices, plan_id, plan)
        sound: list[Discount] = []
        for key, discount in plan.discounts.items():
            price = offer.full_price(discount).gross
            amount = offer.discount_price(discount).gross
            others = [other for other in sound if _comes_with(discount, other)]
            left = price - sum(offer.discount_price(other).gross for other in others)
            if amount <= left:
                sound.append(discount)
                continue
            if amount > price:
                message = _(
                    'The discount "{discount}" takes {amount} off a price of {price}. '
                    "Lower the discount or correct the price."
                )
            else:
                message = _(
                    'The discount "{discount}" takes {amount} off, but other discounts leave only '
                    "{left} of the price. Lower one of them."
                )
            message = message.format(
                discount=discount.name,
                amount=format_money(amount),
                price=format_money(price),
                left=format_money(left),
            )
            yield Fault(in_plans("plans", plan_id, "discounts", key, "amount"), message, "error")


def _comes_with(discount: Discount, other: Discount) -> bool:
    """Whether whoever gets `discount` on its first day gets `other` off the same price too."""
    first_day = discount.available_from or date.min
    return (
        (other.service, other.fee) == (discount.service, discount.fee)
        and other.runs_in(discount.from_month)
        and other.term in (0, discount.term)
        and (other.available_from or date.min) <= first_day <= (other.available_until or date.max)
    )
