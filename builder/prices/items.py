"""Lists every amount of a price list, with its key in plans.toml and its parameter names."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from builder.model import EVERYONE, Scope
from builder.settings.prices import Fee, NetAndGross, Price, PriceList, Taxed

PriceKind = Literal[
    "plan",
    "monthly",
    "yearly",
    "one_off",
    "usage",
    "option",
    "discount",
    "device_rent",
    "device_price",
    "device_discount",
    "down_payment",
]
"""What an amount is charged for.

"plan" is a plan's monthly price for one service. "monthly", "yearly", "one_off" and "usage" are the
kinds of fee.
"""

DEVICE_AMOUNTS: dict[str, PriceKind] = {
    "monthly": "device_rent",
    "price": "device_price",
    "discount": "device_discount",
    "down_payment": "down_payment",
}
"""The fields of a device that hold an amount, each with its kind of price."""

Side = Literal["net", "gross"]


@dataclass(frozen=True, slots=True)
class PriceItem:
    """One amount of a price list: that of a plan, fee, add-on, discount or device."""

    path: tuple[str, ...]
    """The amount's key in plans.toml, like ("plans", "alap", "fees", "belepes", "amount")."""
    kind: PriceKind
    label: str
    """The name of the plan, add-on, fee, discount or device."""
    service: Taxed
    quoted: Decimal | NetAndGross
    """The amount as plans.toml gives it: one number, or both net and gross."""
    price: Price
    scope: Scope

    @property
    def name(self) -> str:
        """The amount's parameter name, without ".net" or ".gross": "plans.alap.fees.belepes"."""
        return ".".join(self.path[:-1] if self.path[-1] == "amount" else self.path)

    @property
    def plan(self) -> str:
        """The id of the plan that the amount belongs to; "" for a common fee or an add-on."""
        return self.path[1] if self.path[0] == "plans" else ""

    @property
    def term(self) -> int:
        """The fixed term in months, if this is a plan's monthly price for that term; else 0."""
        return int(self.path[3]) if self.path[2:3] == ("monthly_by_term",) else 0


def fee_scope(fee: Fee) -> Scope:
    """The subscribers to whom a common fee applies: those of its plans or its service, or all."""
    if fee.plans:
        return Scope(plans=tuple(sorted(fee.plans)))
    return EVERYONE if fee.service == "other" else Scope(services=(fee.service,))


def price_items(prices: PriceList) -> Iterator[PriceItem]:
    def item(
        path: tuple[str, ...],
        kind: PriceKind,
        label: str,
        service: Taxed,
        quoted: Decimal | NetAndGross,
    ) -> PriceItem:
        scope = fee_scope(prices.fees[path[1]]) if path[0] == "fees" else Scope(plans=path[1:2])
        price = prices.price(quoted, service, usage=kind == "usage")
        return PriceItem(path, kind, label, service, quoted, price, scope)

    for key, fee in prices.fees.items():
        yield item(("fees", key, "amount"), fee.kind, fee.name, fee.service, fee.amount)
    for key, one in prices.options.items():
        yield item(("options", key, "monthly"), "option", one.name, one.service, one.monthly)
    for plan_id, plan in prices.plans.items():
        at = ("plans", plan_id)
        for service, quoted in plan.monthly.items():
            yield item((*at, "monthly", service), "plan", plan.name, service, quoted)
        for term, monthly in plan.monthly_by_term.items():
            for service, quoted in monthly.items():
                path = (*at, "monthly_by_term", term, service)
                yield item(path, "plan", plan.name, service, quoted)
        for key, fee in plan.fees.items():
            yield item((*at, "fees", key, "amount"), fee.kind, fee.name, fee.service, fee.amount)
        for key, off in plan.discounts.items():
            if off.amount is not None:
                amount_at = (*at, "discounts", key, "amount")
                taxed = prices.discounted_service(plan_id, off)
                yield item(amount_at, "discount", off.name, taxed, off.amount)
        for key, device in plan.devices.items():
            for part, kind in DEVICE_AMOUNTS.items():
                if (amount := getattr(device, part)) is not None:
                    yield item((*at, "devices", key, part), kind, device.name, "other", amount)


def items_by_parameter(prices: PriceList) -> dict[str, tuple[PriceItem, Side]]:
    """For each parameter name, the item that it prints and which side of it: "net" or "gross".

    The total of a bundle of several services is not included, as it is a sum of items.
    """
    items = {item.name: item for item in price_items(prices)}
    for plan_id, plan in prices.plans.items():
        at = f"plans.{plan_id}"
        if len(plan.monthly) == 1:
            for total in ("monthly", *(f"monthly_by_term.{n}" for n in plan.monthly_by_term)):
                items[f"{at}.{total}"] = items[f"{at}.{total}.{next(iter(plan.monthly))}"]
        for key in prices.fees_of(plan_id).keys() - plan.fees.keys():
            items[f"{at}.fees.{key}"] = items[f"fees.{key}"]
    sides: dict[str, Side] = {"": "gross", ".gross": "gross", ".net": "net"}
    return {name + end: (item, side) for name, item in items.items() for end, side in sides.items()}
