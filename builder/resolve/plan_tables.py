"""Generates the tables of plans, fees, discounts, devices and speeds from the price list."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import partial

from builder.hungarian.spelling import join_words
from builder.library.wording import Phrases
from builder.model import (
    Alignment,
    Inlines,
    Money,
    Percent,
    Row,
    Scope,
    Styled,
    Table,
    Value,
    parameter,
    text,
)
from builder.prices.items import fee_scope
from builder.prices.phrasing import contract_lengths, discount_conditions, discount_period, fee_unit
from builder.settings.plans import UNLIMITED
from builder.settings.prices import FREE, Device, Fee, Plan, Price, PriceList, Taxed

COMMON_RATES = "call_rates"
"""The name of the table of call prices for every plan that has no `rate_table` of its own."""
PLAN_RATES = "plan_rates"
"""The name by which `::: table plan_rates` prints every plan's own table of call prices."""

_FIGURES = {"net", "vat", "gross", "rent", "purchase", "amount", "count"}
_SPEEDS = ("advertised", "maximum", "normal", "minimum")


def _cell(name: str, value: Value) -> Inlines:
    return (parameter(name, value),)


def _price_cells(name: str, price: Price, vat: Inlines) -> tuple[Inlines, ...]:
    return _cell(f"{name}.net", Money(price.net)), vat, _cell(f"{name}.gross", Money(price.gross))


@dataclass(frozen=True)
class _PriceRows:
    """Makes the rows of the generated tables from a price list; each public method is one kind."""

    prices: PriceList
    phrases: Phrases

    def _name(self, plan_id: str, plan: Plan) -> Inlines:
        """The cell with a plan's name, marked if it is a business plan: names can be shared."""
        name = _cell(f"plans.{plan_id}.name", plan.name)
        return (
            name + text(f" ({self.phrases('for_business')})")
            if plan.audience == "business"
            else name
        )

    def _row(self, plan_id: str, plan: Plan, key: str, *cells: Inlines) -> Row:
        name = self._name(plan_id, plan)
        return Row((name, *cells), f"{plan_id}.{key}", scope=Scope(plans=(plan_id,)))

    def plans(self) -> Iterator[Row]:
        for key, plan in self.prices.plans.items():
            if not plan.closed:
                services = join_words([self.phrases(f"service.{name}") for name in plan.monthly])
                about = _cell(f"plans.{key}.description", plan.description or services)
                lengths = _cell(f"plans.{key}.terms", contract_lengths(plan.terms, self.phrases))
                yield self._row(key, plan, "plan", about, lengths)

    def monthly(self, closed: bool) -> Iterator[Row]:
        for key, plan in self.prices.plans.items():
            if plan.closed == closed:
                for term in (0, *sorted(map(int, plan.monthly_by_term))):
                    yield from self._monthly(key, plan.on_term(term), term)

    def _monthly(self, key: str, plan: Plan, term: int) -> Iterator[Row]:
        def label(words: str) -> Inlines:
            return text(self.phrases("on_term", item=words, count=term) if term else words)

        name = f"plans.{key}.monthly_by_term.{term}" if term else f"plans.{key}.monthly"
        monthly, ending = self.prices.monthly_prices(plan), f".{term}" if term else ""
        for service, price in monthly.items():
            cells = _price_cells(f"{name}.{service}", price, self._vat(service))
            words = label(self.phrases(f"service.{service}"))
            yield self._row(key, plan, service + ending, words, *cells)
        if len(monthly) > 1:
            total = _price_cells(name, sum(monthly.values(), FREE), ())
            cells = (label(self.phrases("total")), *total)
            bold = ((Styled("strong", cell),) if cell else () for cell in cells)
            yield self._row(key, plan, f"total{ending}", *bold)

    def _vat(self, service: Taxed) -> Inlines:
        return _cell(f"vat.{service}", Percent(self.prices.rate(service)))

    def _plans_cell(self, plans: tuple[str, ...], service: Taxed) -> Inlines:
        """The cell that says which plans a fee or add-on is for: `plans`, or all with `service`."""
        named = ", ".join(map(self.prices.name_of, plans))
        return text(named or self.phrases(f"plans_with.{service}"))

    def fees(self, *kinds: str) -> Iterator[Row]:
        for key, fee in self.prices.fees.items():
            if fee.kind in kinds:
                plans = self._plans_cell(fee.plans, fee.service)
                yield self._fee(f"fees.{key}", fee, plans, fee_scope(fee))
        for plan_id, plan in self.prices.plans.items():
            plans = self._name(plan_id, plan)
            for key, fee in plan.fees.items():
                if fee.kind in kinds:
                    scope = Scope(plans=(plan_id,))
                    yield self._fee(f"plans.{plan_id}.fees.{key}", fee, plans, scope)

    def _fee(self, name: str, fee: Fee, plans: Inlines, scope: Scope) -> Row:
        label = _cell(f"{name}.name", fee.name)
        if unit := fee_unit(fee, self.phrases):
            label += text(" (" + self.phrases("per_unit", unit=unit) + ")")
        cells = _price_cells(name, self.prices.fee_price(fee), self._vat(fee.service))
        return Row((label, plans, *cells), name, scope=scope)

    def recurring(self) -> Iterator[Row]:
        """Yield the rows of monthly and yearly fees, then those of add-ons.

        An add-on prints like a monthly fee, so turning such a fee into an add-on changes no text.
        """
        yield from self.fees("monthly", "yearly")
        for key, option in self.prices.options.items():
            name = f"options.{key}"
            label = _cell(f"{name}.name", option.name)
            if option.description:
                label += text(" – ") + _cell(f"{name}.description", option.description)
            if option.closed:
                label += text(f" ({self.phrases('closed')})")
            price, vat = self.prices.option_price(option), self._vat(option.service)
            plans = self._plans_cell(option.plans, option.service)
            cells = (label, plans, *_price_cells(f"{name}.monthly", price, vat))
            yield Row(cells, name, scope=Scope(plans=(key,)))

    def discounts(self) -> Iterator[Row]:
        for plan_id, plan in self.prices.plans.items():
            for key, discount in plan.discounts.items():
                name = f"plans.{plan_id}.discounts.{key}"
                service = self.prices.discounted_service(plan_id, discount)
                if discount.amount is None:
                    net = gross = _cell(f"{name}.percent", Percent(discount.percent or Decimal(0)))
                else:
                    price = self.prices.price(discount.amount, service)
                    net, _vat, gross = _price_cells(name, price, ())
                reduced = (
                    self.prices.fees_of(plan_id)[discount.fee].name
                    if discount.fee
                    else self.phrases(f"monthly_fee_of.{service}")
                )
                label = _cell(f"{name}.name", discount.name) + text(f" ({reduced})")
                period = _cell(f"{name}.months", discount_period(discount, self.phrases))
                conditions = text(discount_conditions(discount, self.phrases) or "–")
                yield self._row(plan_id, plan, key, label, period, conditions, net, gross)

    def devices(self) -> Iterator[Row]:
        for plan_id, plan in self.prices.plans.items():
            for key, device in plan.devices.items():
                name = f"plans.{plan_id}.devices.{key}"
                lent = device.monthly is None and device.price is None
                rent, purchase = (self._amount(name, device, part) for part in ("monthly", "price"))
                need = text(self.phrases("required" if device.required else "optional"))
                rent = text(self.phrases("free")) if lent else rent
                label = _cell(f"{name}.name", device.name)
                if device.locked:
                    label += text(f" ({self.phrases('device.locked')})")
                for remark in self._ways_to_pay(name, device):
                    purchase += text("; ") + remark
                yield self._row(plan_id, plan, key, label, need, rent, purchase)

    def _amount(self, name: str, device: Device, part: str) -> Inlines:
        if (quoted := getattr(device, part)) is None:
            return text("–")
        return _cell(f"{name}.{part}.gross", Money(self.prices.price(quoted, "other").gross))

    def _ways_to_pay(self, name: str, device: Device) -> Iterator[Inlines]:
        if device.discount is not None:
            key = "device.term_discount" if device.discount_term else "device.discount"
            words = self.phrases(key, count=device.discount_term)
            yield text(f"{words} ") + self._amount(name, device, "discount")
        if device.down_payment is not None:
            words = self.phrases("device.down_payment")
            yield text(f"{words} ") + self._amount(name, device, "down_payment")
        if device.instalments:
            words = self.phrases("device.instalments", count=device.instalments)
            yield _cell(f"{name}.instalments", words)

    def allowances(self) -> Iterator[Row]:
        for plan_id, plan in self.prices.plans.items():
            for key, allowance in plan.allowances.items():
                name = f"plans.{plan_id}.allowances.{key}"
                amount = _cell(f"{name}.amount", allowance.amount)
                if allowance.amount != UNLIMITED:
                    amount += text(f" {allowance.unit}")
                    if allowance.period != "month":
                        amount += text(" " + self.phrases(f"period.{allowance.period}"))
                if allowance.beyond:
                    fee = self.prices.fees_of(plan_id)[allowance.beyond]
                    amount += text("; " + self.phrases("beyond", fee=fee.name))
                yield self._row(plan_id, plan, key, _cell(f"{name}.name", allowance.name), amount)

    def conditions(self) -> Iterator[Row]:
        for key, plan in self.prices.plans.items():
            seconds = plan.billing_unit_seconds
            for field, words in {
                "audience": plan.audience != "both" and self.phrases(f"audience.{plan.audience}"),
                "area": ", ".join(plan.area),
                "billing_unit_seconds": seconds and self.phrases("seconds", count=seconds),
            }.items():
                if isinstance(words, str) and words:
                    label = text(self.phrases(f"condition.{field}"))
                    yield self._row(key, plan, field, label, _cell(f"plans.{key}.{field}", words))

    def speeds(self) -> Iterator[Row]:
        for key, plan in self.prices.plans.items():
            for direction, speeds in (("download", plan.download), ("upload", plan.upload)):
                if speeds:
                    figures = ((kind, getattr(speeds, kind)) for kind in _SPEEDS)
                    cells = (
                        text("–")
                        if speed is None
                        else _cell(f"plans.{key}.{direction}.{kind}", speed)
                        for kind, speed in figures
                    )
                    yield self._row(key, plan, direction, text(self.phrases(direction)), *cells)

    def channels(self) -> Iterator[Row]:
        for key, plan in self.prices.plans.items():
            if plan.channels:
                name = f"plans.{key}.channels"
                count = _cell(f"{name}.count", len(plan.channels))
                yield self._row(key, plan, "channels", count, _cell(name, ", ".join(plan.channels)))
        for key, option in self.prices.options.items():
            if option.channels:
                name = f"options.{key}.channels"
                label = _cell(f"options.{key}.name", option.name)
                count = _cell(f"{name}.count", len(option.channels))
                cells = (label, count, _cell(name, ", ".join(option.channels)))
                yield Row(cells, name, scope=Scope(plans=(key,)))


_MONTHLY = ("plan", "service", "net", "vat", "gross")
_FEES = ("fee", "plan", "net", "vat", "gross")

GENERATED: dict[str, tuple[tuple[str, ...], Callable[[_PriceRows], Iterator[Row]]]] = {
    "plans": (("plan", "description", "length"), _PriceRows.plans),
    "monthly_fees": (_MONTHLY, partial(_PriceRows.monthly, closed=False)),
    "closed_plans": (_MONTHLY, partial(_PriceRows.monthly, closed=True)),
    "one_off_fees": (_FEES, lambda rows: rows.fees("one_off")),
    "recurring_fees": (_FEES, _PriceRows.recurring),
    "usage_fees": (_FEES, lambda rows: rows.fees("usage")),
    "discounts": (
        ("plan", "discount", "period", "condition", "net", "gross"),
        _PriceRows.discounts,
    ),
    "devices": (("plan", "device", "need", "rent", "purchase"), _PriceRows.devices),
    "allowances": (("plan", "allowance", "amount"), _PriceRows.allowances),
    "plan_conditions": (("plan", "condition", "content"), _PriceRows.conditions),
    "speeds": (("plan", "direction", *_SPEEDS), _PriceRows.speeds),
    "channels": (("plan", "count", "channels"), _PriceRows.channels),
}
"""The tables that `::: table NAME` generates: their column keys and row function, by name."""


def plan_table(name: str, prices: PriceList, phrases: Phrases) -> Table:
    """Generate the table `name`, such as "monthly_fees", from the price list."""
    columns, rows = GENERATED[name]
    align: tuple[Alignment, ...] = tuple(
        "right" if column in _FIGURES or column in _SPEEDS else "left" for column in columns
    )
    header = Row(tuple(text(phrases(f"column.{column}")) for column in columns))
    return Table(align, header, tuple(rows(_PriceRows(prices, phrases))))


def rate_tables(prices: PriceList) -> dict[str, tuple[str, ...]]:
    """The ids of the plans that have their own call prices, by the name of their `rate_table`."""
    found: dict[str, tuple[str, ...]] = {}
    for key, plan in prices.plans.items():
        if plan.rate_table not in ("", COMMON_RATES):
            found[plan.rate_table] = tuple(sorted((*found.get(plan.rate_table, ()), key)))
    return found
