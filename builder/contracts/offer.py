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
"""The kinds of line in the table of the minimum total cost."""


@dataclass(frozen=True, slots=True)
class Cost:
    """One line of the minimum total cost. A discount's `each` is negative."""

    charge: Charge
    name: str
    service: Taxed
    each: Price
    times: int
    since: date | None = None
    """Where the price comes from an announced change: the day on which that takes effect."""

    @property
    def total(self) -> Price:
        return self.each * self.times


@dataclass(frozen=True)
class ComingPrices:
    """The prices of an announced version of the terms that concerns a plan, and its first day."""

    day: date
    prices: PriceList
    plan_id: str
    """The plan's id in that version, or its successor's; "" where the version has neither."""


@dataclass(frozen=True, eq=False)
class Offer:
    """One plan with a subscriber's choices. It equals only itself, so it can be a cache key."""

    prices: PriceList
    plan_id: str
    plan: Plan
    term: int | None = None
    """The fixed term in months, 0 being indefinite. None while the subscriber has not chosen."""
    signed: date | None = None
    taken: tuple[str, ...] = ()
    """The ids of the optional devices that were asked for."""
    bought: tuple[str, ...] = ()
    """The ids of the devices that the subscriber chose to buy."""
    start: date | None = None
    coming: tuple[ComingPrices, ...] = ()
    """The announced price changes, which count in the minimum total cost."""
    ordered: tuple[str, ...] = ()
    """The ids of the add-ons that were asked for."""

    @cached_property
    def monthly(self) -> dict[Service, Price]:
        """Each service's price on the chosen term, without discounts."""
        return self.prices.monthly_prices(self.plan.on_term(self.term))

    @cached_property
    def undiscounted(self) -> Plan:
        """The plan at the monthly prices that a contract states as being before discounts.

        Each service has the higher of its ordinary price and its price on the chosen term, since a
        term's lower price counts as a discount.
        """
        full, own = self.prices.monthly_prices(self.plan), self.plan.on_term(self.term)
        monthly = {
            service: (self.plan if price.gross < full[service].gross else own).monthly[service]
            for service, price in self.monthly.items()
        }
        return self.plan.model_copy(update={"monthly": monthly})

    @cached_property
    def full_monthly(self) -> dict[Service, Price]:
        """Each service's monthly price before any discount, even the chosen term's lower price."""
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
        """The plan's discounts that apply to the chosen term and the day of signing."""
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
        """The plan's required devices and those that were chosen, by id."""
        chosen = self.taken + self.bought
        return {key: one for key, one in self.plan.devices.items() if one.required or key in chosen}

    def buys(self, key: str) -> bool:
        """Whether the device with this id is bought: by choice, or since it is only for sale."""
        device = self.plan.devices[key]
        return device.price is not None and (key in self.bought or device.monthly is None)

    def purchase(self, key: str) -> Purchase:
        return purchase_of(self.plan.devices[key], self.prices, self.term)

    def full_price(self, discount: Discount) -> Price:
        """The monthly price or the fee that the discount reduces."""
        if discount.service:
            plan = self.plan.on_term(self.term or discount.term)
            return self.prices.monthly_prices(plan)[discount.service]
        return self.prices.fee_price(self.fees[discount.fee])

    def discount_price(self, discount: Discount) -> Price:
        """The amount that the discount takes off: each month, or once from a fee."""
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
        for month, times, change in self._runs_of_equal_months():
            priced, since = (self.under(change), change.day) if change else (self, None)
            unchanged = {*self._month(month, self)} if change else ()
            costs += (
                replace(cost, times=times, since=None if cost in unchanged else since)
                for cost in self._month(month, priced)
            )
        return (*_merged(costs), *self._one_off_costs())

    def _runs_of_equal_months(self) -> Iterator[tuple[int, int, ComingPrices | None]]:
        """Group the term into runs of consecutive months that cost the same.

        Yields each run's first month (from 1), its length, and the announced change then in force.
        Whatever makes `_month` differ between months must start a new run here.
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
        """This offer's choices at the prices of an announced version, without discounts."""
        plan = coming.prices.plans[coming.plan_id].model_copy(update={"discounts": {}})
        return replace(self, prices=coming.prices, plan_id=coming.plan_id, plan=plan, coming=())

    def _month(self, month: int, priced: "Offer") -> Iterator[Cost]:
        """The costs of a month (from 1), at the prices of `priced` with this offer's discounts."""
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
        """A negative cost for each of the discounts on `price`.

        Each percentage is of the full price, and together they never take off more than that price.
        """
        left = price
        for discount in discounts:
            share = discount.percent
            off = price.share(share) if share else self.discount_price(discount)
            off = left if off.gross >= left.gross else off
            left -= off
            yield Cost(charge, discount.name, service, FREE - off, 1)

    def _one_off_costs(self) -> Iterator[Cost]:
        """The costs that do not recur: required one-off fees, their discounts, bought devices."""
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
        """The most that leaving early can cost: all discounts given for the fixed term alone.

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
    """Join the costs of one item at one price into one line, which keeps the first `since`."""
    lines: dict[tuple[Charge, str, Taxed, Price], Cost] = {}
    for cost in costs:
        known = lines.get(key := (cost.charge, cost.name, cost.service, cost.each))
        lines[key] = replace(known, times=known.times + cost.times) if known else cost
    return iter(lines.values())
