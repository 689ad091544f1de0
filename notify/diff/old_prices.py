"""The old version's price list, completed from what its text printed.

Plans often reach plans.toml after the version that first printed them as typed text. What the new
version prints from plans.toml, the old one printed in the same place; so the old prices can be
read there, and what printed the same is no change.
"""

import re
from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Any

from builder.hungarian.spelling import fold_in_place
from builder.model import Document, Money, Percent, Value, clauses, plain
from builder.prices.items import PriceItem, Side, items_by_parameter, price_items
from builder.prices.paths import value_at, with_value
from builder.prices.printed.matching import plans_named_by
from builder.prices.scopes import printed_values
from builder.settings.prices import Discount, NetAndGross, Plan, Price, PriceList, Speeds
from builder.text.prose import Prose, read_prose
from builder.text.quantities import quantities
from notify.diff.alignment import Alignment
from notify.diff.list_continuity import knows_plan, with_fees_as_options, with_plans_of
from notify.diff.typed_values import typed_values

_MAY_BE_FILLED_IN = (
    *("description", "audience", "terms", "channels", "allowances"),
    *("area", "billing_unit_seconds", "rate_table"),
)
"""The plan fields that a summary needs and terms often leave unsaid.

Filling one in for the first time is no change, unless the terms print it.
"""


def old_prices(old: Document, new: Document, alignment: Alignment) -> PriceList:
    """The old version's price list, completed with the plans and prices that its text typed.

    In both documents, typed prices must already be bound to parameters.
    """
    if not new.prices.has_prices:
        return old.prices
    before = dict(typed_values(alignment)) | printed_values(old)
    listed = with_fees_as_options(old.prices, new.prices)
    return _OldPriceReader(listed, new.prices, before, printed_values(new), old).prices()


class _OldPriceReader:
    """Completes the old price list from the values that the old text printed.

    `before` holds those values by parameter name, `printed` those of the new text, and `version` is
    the old document.
    """

    def __init__(
        self,
        old: PriceList,
        new: PriceList,
        before: Mapping[str, Value],
        printed: Mapping[str, Value],
        version: Document,
    ) -> None:
        self.version = version
        self.old, self.new, self.before = old, new, before
        self.newly_printed = printed.keys() - before.keys()
        items = items_by_parameter(with_plans_of(old, new)) | items_by_parameter(new)
        self.sides: dict[str, dict[Side, Decimal]] = {}
        """The net and gross amounts that the old text printed, by the name of the price item."""
        for name, value in before.items():
            if name in items and isinstance(value, Money):
                self.sides.setdefault(items[name][0].name, {})[items[name][1]] = value.amount
        self.shown = {(items[name][0].name, items[name][1]) for name in printed if name in items}
        """The price items that the new text prints, each with "net" or "gross"."""

    def prices(self) -> PriceList:
        """The old price list, with all that the old text printed entered into it."""
        old, new = self.old, self.new
        entered = {
            key: plan
            for key, plan in new.plans.items()
            if not knows_plan(key, old, new) and self._was_printed(key, plan)
        }
        base = old if old.has_prices else new
        found = base.model_copy(
            update={"plans": old.plans | entered, "fees": old.fees, "options": old.options}
        )
        known = {item.name: item for item in price_items(old)}
        for item in price_items(new):
            if item.plan in ("", *found.plans):
                found = self._with_price(found, item, known.get(item.name), item.plan in entered)
        for key in found.plans.keys() & new.plans.keys():
            found = with_value(found, ("plans", key), self._with_facts(found, key, key in entered))
        for key in found.options.keys() & new.options.keys() - old.options.keys():
            name = self.before.get(f"options.{key}.name", new.options[key].name)
            found = with_value(found, ("options", key, "name"), name)
        return found

    def _was_printed(self, key: str, plan: Plan) -> bool:
        """Whether the old text printed the monthly price of a plan that only the new list has."""
        at = f"plans.{key}.monthly"
        if not any(price.gross for price in self.new.monthly_prices(plan).values()):
            # A plan without a monthly price has only its heading, over its call rates.
            headings = (plain(clause.heading) for clause in clauses(self.version.body))
            return any(key in plans_named_by(heading, self.new) for heading in headings if heading)
        return any(at + end in self.before for end in ("", ".gross", ".net")) or any(
            f"{at}.{service}" in self.sides for service in plan.monthly
        )

    def _was_mentioned(self, name: str, *figures: Decimal | None) -> bool:
        """Whether one passage of the old text has `name`, in any form, and one of `figures`."""
        prose = self._prose
        stems = [word[:5] for word in re.findall(r"\w+", fold_in_place(name))]
        return any(
            all(stem in prose.folded[passage.start : passage.end] for stem in stems)
            and any(
                one.amount in figures for one in quantities(prose.text[passage.start : passage.end])
            )
            for passage in prose.passages
        )

    def _was_offered(self, discount: Discount) -> bool:
        """Whether a discount had begun by the old version's date, and the old text mentions it."""
        amount = discount.amount
        figures = (amount.net, amount.gross) if isinstance(amount, NetAndGross) else (amount,)
        had_begun = (discount.available_from or date.min) <= (self.version.effective or date.max)
        return had_begun and self._was_mentioned(discount.name, *figures, discount.percent)

    @cached_property
    def _prose(self) -> Prose:
        return read_prose(self.version.body)

    def _with_price(
        self, found: PriceList, item: PriceItem, old: PriceItem | None, entered: bool
    ) -> PriceList:
        """The price list `found`, with one price set to what the old text printed for it.

        `item` is the price in the new list, and `old` in the old one. `entered` says that its plan
        is copied from the new list; an extra price that the old text did not mention is then
        removed.
        """
        sides = self.sides.get(item.name, {})
        shown = {side for side in ("net", "gross") if (item.name, side) in self.shown}
        is_list_price = item.kind == "plan" and not item.term
        is_part = is_list_price or item.kind in ("device_discount", "down_payment")
        holder = item.path if is_part else item.path[:-1]
        if not (sides or old):
            # What the old text did not tell of was no part of that version.
            is_new = (
                entered
                and not is_list_price
                and value_at(found, holder) is not None
                and (shown or not self._was_mentioned(item.label, item.price.net, item.price.gross))
            )
            return with_value(found, holder, None) if is_new else found
        candidates = [one.price for one in (old, item) if one]
        price = next((one for one in candidates if _agrees(one, sides)), None)
        price = price or _price(found, item, sides)
        # To state the other side of an unchanged price changes nothing, unless it is printed.
        differing = {
            side for side in ("net", "gross") if getattr(price, side) != getattr(item.price, side)
        }
        same_rate = found.rate(item.service) == self.new.rate(item.service)
        if (
            len(differing) == 1
            and same_rate
            and _agrees(item.price, sides)
            and not differing & shown
        ):
            price = item.price
        if old and price == old.price:
            return found
        if value_at(found, holder) is None:
            if is_list_price and not old:
                return found
            if is_part and value_at(found, holder[:-1]) is None:
                holder = holder[:-1]
            found = with_value(found, holder, value_at(self.new, holder))
        return with_value(found, item.path, NetAndGross(net=price.net, gross=price.gross))

    def _with_facts(self, found: PriceList, key: str, entered: bool) -> Plan:
        """The plan `key` of `found`, with the name, discounts and speeds of the old text.

        `entered` says that the plan is copied from the new list. Unprinted fields that only the new
        list fills in are copied too, so that they are no change.
        """
        old, new, at = found.plans[key], self.new.plans[key], f"plans.{key}"
        fees = found.fees_of(key)
        update: dict[str, Any] = {
            "discounts": {
                k: one for k, one in old.discounts.items() if not one.fee or one.fee in fees
            }
        }
        for name, discount in new.discounts.items():
            if (
                entered
                and f"{at}.discounts.{name}" not in self.sides
                and not self._was_offered(discount)
            ):
                update["discounts"].pop(name, None)
            # A share is no amount, so `_with_price` has not seen it.
            share = self.before.get(f"{at}.discounts.{name}")
            share = self.before.get(f"{at}.discounts.{name}.percent", share)
            if isinstance(share, Percent) and (not discount.fee or discount.fee in fees):
                known = old.discounts.get(name, discount)
                update["discounts"][name] = known.model_copy(update={"percent": share.amount})
            elif entered and self.newly_printed & {
                f"{at}.discounts.{name}{end}" for end in ("", ".percent")
            }:
                update["discounts"].pop(name, None)
        if entered:
            update["name"] = self.before.get(f"{at}.name", new.name)
        for field in _MAY_BE_FILLED_IN:
            is_unset = getattr(old, field) == Plan.model_fields[field].get_default(
                call_default_factory=True
            )
            if field == "terms":
                # A length that comes with a new price of its own is a new offer.
                is_unset = is_unset and new.monthly_by_term.keys() <= old.monthly_by_term.keys()
            printed = (
                name
                for name in (*self.newly_printed, *self.before)
                if name.startswith(f"{at}.{field}")
            )
            if is_unset and getattr(new, field) != getattr(old, field) and not any(printed):
                update[field] = getattr(new, field)
        for way in ("download", "upload"):
            speeds: dict[str, Any] = {}
            for detail in Speeds.model_fields:
                name = f"plans.{new.speeds_of or key}.{way}.{detail}"
                was, now = (getattr(getattr(plan, way), detail, None) for plan in (old, new))
                if entered or was is None:
                    was = self.before.get(name, None if name in self.newly_printed else now)
                speeds[detail] = was
            update[way] = Speeds.model_construct(**speeds) if any(speeds.values()) else None
        return old.model_copy(update=update)


def _agrees(price: Price, sides: Mapping[Side, Decimal]) -> bool:
    """Whether a price has the given net or gross amounts."""
    return all(getattr(price, side) == amount for side, amount in sides.items())


def _price(prices: PriceList, item: PriceItem, sides: Mapping[Side, Decimal]) -> Price:
    """A price from its printed net or gross amount, or both. A missing side comes from the VAT."""
    if len(sides) == 2:
        return Price(sides["net"], sides["gross"])
    ((side, amount),) = sides.items()
    quoting = prices.model_copy(update={"prices": side})
    return quoting.price(amount, item.service, usage=item.kind == "usage")
