"""What one plan costs, with the term, add-ons and devices that were chosen."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from functools import cached_property
from itertools import groupby
from typing import Literal

from builder.contracts.purchase import Purchase, purchase_of
from builder.law.deadlines import FIXED_TERM_MONTHS, add_months
from builder.settings.prices import (
    FREE,
    Device,
    Discount,
    Fee,
    Option,
    Plan,
    Price,
    PriceList,
    Taxed,
)
from builder.settings.provider import Service

KEEPS_DISCOUNTS = "atalakulas"
"""The id of the clause by which the discounts of a fixed term's last month outlast it."""

Charge = Literal[
    "monthly",
    "monthly_discount",
    "option",
    "monthly_fee",
    "yearly_fee",
    "rent",
    "fee",
    "discount",
    "purchase",
    "device_discount",
    "down_payment",
    "instalment",
]


@dataclass(frozen=True, slots=True)
class Cost:
    """One line of the minimum total cost. A discount's `each` is negative."""

    charge: Charge
    name: str
    service: Taxed
    each: Price
    times: int
    since: date | None = None
    """The day of the announced change whose price this is."""

    @property
    def total(self) -> Price:
        return self.each * self.times


@dataclass(frozen=True)
class ComingPrices:
    """An announced version that concerns the plan."""

    day: date
    prices: PriceList
    plan_id: str
    """Another where its subscribers move to a successor; "" where the version has no plans."""


@dataclass(frozen=True, eq=False)
class Offer:
    """One plan with a subscriber's choices. It equals only itself, so it can be a cache key."""

    prices: PriceList
    plan_id: str
    plan: Plan
    term: int | None = None
    """In months, 0 being indefinite. None while the subscriber has not chosen."""
    signed: date | None = None
    taken: tuple[str, ...] = ()
    """Optional devices that were asked for."""
    bought: tuple[str, ...] = ()
    start: date | None = None
    coming: tuple[ComingPrices, ...] = ()
    ordered: tuple[str, ...] = ()
    """The ids of the add-ons that were asked for."""

    @cached_property
    def monthly(self) -> dict[Service, Price]:
        """Each service's price on the chosen term, without discounts."""
        return self.prices.monthly_prices(self.plan.on_term(self.term))

    @cached_property
    def undiscounted(self) -> Plan:
        """The plan without what the chosen term's own lower prices take off."""
        full, own = self.prices.monthly_prices(self.plan), self.plan.on_term(self.term)
        monthly = {
            service: (self.plan if price.gross < full[service].gross else own).monthly[service]
            for service, price in self.monthly.items()
        }
        return self.plan.model_copy(update={"monthly": monthly})

    @cached_property
    def full_monthly(self) -> dict[Service, Price]:
        return self.prices.monthly_prices(self.undiscounted)

    @cached_property
    def options(self) -> dict[str, Option]:
        known = self.prices.options_of(self.plan_id)
        return {key: known[key] for key in self.ordered if key in known}

    @cached_property
    def fees(self) -> dict[str, Fee]:
        return self.prices.fees_of(self.plan_id, self.options)

    @cached_property
    def discounts(self) -> list[Discount]:
        return [discount for discount in self.plan.discounts.values() if self._earns(discount)]

    def _earns(self, discount: Discount) -> bool:
        if self.signed and self.signed > (discount.available_until or date.max):
            return False
        if self.term is None:
            return True
        started = not self.signed or self.signed >= (discount.available_from or date.min)
        return started and discount.term in (0, self.term)

    @cached_property
    def devices(self) -> dict[str, Device]:
        chosen = self.taken + self.bought
        return {key: one for key, one in self.plan.devices.items() if one.required or key in chosen}

    def buys(self, key: str) -> bool:
        device = self.plan.devices[key]
        return device.price is not None and (key in self.bought or device.monthly is None)

    def purchase(self, key: str) -> Purchase:
        return purchase_of(self.plan.devices[key], self.prices, self.term)

    def full_price(self, discount: Discount) -> Price:
        """What the discount reduces."""
        if discount.service:
            plan = self.plan.on_term(self.term or discount.term)
            return self.prices.monthly_prices(plan)[discount.service]
        return self.prices.fee_price(self.fees[discount.fee])

    def discount_price(self, discount: Discount) -> Price:
        if discount.amount is None:
            return self.full_price(discount).share(discount.percent or Decimal(0))
        service = self.prices.discounted_service(self.plan_id, discount)
        return self.prices.price(discount.amount, service)

    def costs(self) -> tuple[Cost, ...]:
        """All that the subscriber must pay for the fixed term (Eszr. 25. § (1)).

        Each month costs what is in force on its first day, as far as changes are announced. A
        yearly fee falls due in the first month of each year that is begun. Every instalment
        counts, even one that is due after the term.
        """
        costs: list[Cost] = []
        for month, times, change in self._like_months():
            priced, since = (self.under(change), change.day) if change else (self, None)
            unchanged = {*self._month(month, self)} if change else ()
            costs += (
                replace(cost, times=times, since=None if cost in unchanged else since)
                for cost in self._month(month, priced)
            )
        return (*_merged(costs), *self._once())

    def _like_months(self) -> Iterator[tuple[int, int, ComingPrices | None]]:
        """Each run of months that cost the same: its first month, its length, the change in force.

        It must tell months apart by all that `_month` does.
        """
        start = self.start or self.signed

        def circumstances(month: int) -> tuple[ComingPrices | None, bool, list[bool]]:
            first = add_months(start, month - 1) if start and self.coming else date.min
            due = [one for one in self.coming if one.plan_id and one.day <= first]
            running = [discount.runs_in(month) for discount in self.discounts]
            return due[-1] if due else None, month % 12 == 1, running

        for (change, *_rest), run in groupby(range(1, (self.term or 0) + 1), circumstances):
            months = list(run)
            yield months[0], len(months), change

    def under(self, coming: ComingPrices) -> "Offer":
        """The same choices at another version's prices, without discounts."""
        plan = coming.prices.plans[coming.plan_id].model_copy(update={"discounts": {}})
        return replace(self, prices=coming.prices, plan_id=coming.plan_id, plan=plan, coming=())

    def _month(self, month: int, priced: "Offer") -> Iterator[Cost]:
        """With this offer's discounts, at the prices of `priced`."""
        prices = priced.prices
        for service, price in priced.monthly.items():
            yield Cost("monthly", "", service, price, 1)
            running = (d for d in self.discounts if d.service == service and d.runs_in(month))
            yield from self._taken_off("monthly_discount", running, service, price)
        for option in priced.options.values():
            yield Cost("option", option.name, option.service, prices.option_price(option), 1)
        for fee in (fee for fee in priced.fees.values() if fee.required):
            if fee.period == "monthly" or (fee.period == "yearly" and month % 12 == 1):
                charge: Charge = "monthly_fee" if fee.period == "monthly" else "yearly_fee"
                yield Cost(charge, fee.name, fee.service, prices.fee_price(fee), 1)
        for key, device in priced.devices.items():
            if device.monthly is not None and not priced.buys(key):
                yield Cost("rent", device.name, "other", prices.price(device.monthly, "other"), 1)

    def _taken_off(
        self, charge: Charge, discounts: Iterable[Discount], service: Taxed, price: Price
    ) -> Iterator[Cost]:
        """Each share is of the full price, and together they never take off more than it."""
        left = price
        for discount in discounts:
            share = discount.percent
            off = price.share(share) if share else self.discount_price(discount)
            off = left if off.gross >= left.gross else off
            left -= off
            yield Cost(charge, discount.name, service, FREE - off, 1)

    def _once(self) -> Iterator[Cost]:
        for key, fee in self.fees.items():
            if fee.required and fee.kind == "one_off":
                price = self.prices.fee_price(fee)
                yield Cost("fee", fee.name, fee.service, price, 1)
                own = (one for one in self.discounts if one.fee == key)
                yield from self._taken_off("discount", own, fee.service, price)
        for key, device in self.devices.items():
            if not self.buys(key):
                continue
            bought = self.purchase(key)
            parts: list[tuple[Charge, Price]] = (
                [("down_payment", bought.down_payment)]
                if bought.instalments
                else [("purchase", bought.price), ("device_discount", FREE - bought.discount)]
            )
            parts += (("instalment", price) for price in bought.instalments)
            yield from _merged(
                Cost(charge, device.name, "other", price, 1)
                for charge, price in parts
                if price != FREE or charge == "purchase"
            )

    def minimum_total(self) -> Price:
        return sum((cost.total for cost in self.costs()), FREE)

    def most_repaid(self) -> Price:
        """All that is given for the fixed term alone: the most that leaving early can cost.

        Eht. 134. § (15a). What an indefinite contract gets too is never paid back.
        """
        own = replace(self, coming=())
        plan = self.plan.model_copy(
            update={
                "monthly_by_term": {},
                "discounts": {k: one for k, one in self.plan.discounts.items() if not one.term},
            }
        )
        saved = replace(own, plan=plan).minimum_total() - own.minimum_total()
        bought = (key for key in self.devices if self.buys(key))
        devices = sum((self.purchase(key).discount for key in bought), FREE)
        return (saved if saved.gross > 0 else FREE) + devices

    def dearer_than_usual_term(self) -> bool:
        """Whether a month costs more on average than on a 12-month contract (Eht. 127. § (4c))."""
        usual = replace(self, term=FIXED_TERM_MONTHS)._subscription_total().gross
        return self._subscription_total().gross * FIXED_TERM_MONTHS > usual * (self.term or 0)

    def _subscription_total(self) -> Price:
        """The monthly prices over the term, less their discounts."""
        costs, monthly = replace(self, coming=()).costs(), ("monthly", "monthly_discount")
        return sum((cost.total for cost in costs if cost.charge in monthly), FREE)


def _merged(costs: Iterable[Cost]) -> Iterator[Cost]:
    """One line for the same item at the same price, with the first day of that price."""
    lines: dict[tuple[Charge, str, Taxed, Price], Cost] = {}
    for cost in costs:
        known = lines.get(key := (cost.charge, cost.name, cost.service, cost.each))
        lines[key] = replace(known, times=known.times + cost.times) if known else cost
    return iter(lines.values())
