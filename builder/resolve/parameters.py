"""Collects the typed parameters that sources can use, such as `terms.…` and `plans.…`."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import Decimal

from builder.hungarian.dates import parse_date
from builder.hungarian.numbers import CURRENCY, AmbiguousNumber, parse_number
from builder.model import Money, Percent, Value, format_value
from builder.prices.items import DEVICE_AMOUNTS
from builder.resolve.plan_tables import rate_tables
from builder.settings.prices import FREE, Device, Discount, Fee, Option, Plan, Price, PriceList
from builder.settings.provider import Provider

Values = Mapping[str, object]
"""The parameters that a text can use, by name: values, and nested mappings and lists of them."""


@dataclass(frozen=True, slots=True)
class ValueWithParts:
    """A parameter that prints one value and also has named parts.

    For example, `{{ fees.belepes }}` prints the gross price, and `{{ fees.belepes.net }}` the net.
    """

    value: Value
    parts: Values
    name: str = ""
    """The parameter's full name, like "plans.alap", to record in place of a loop variable."""


@dataclass(frozen=True, slots=True)
class AmbiguousParameter:
    """A parameter whose typed amount is ambiguous. Using it is an error that says `reason`."""

    reason: str


def provider_values(provider: Provider, prices: PriceList) -> Values:
    """All the parameters that a provider's settings and price list give to its sources."""
    company = provider.company
    details = company.model_dump() | {
        "id": provider.id,
        "short_name": company.short_name or company.name,
        "postal_address": company.postal_address or company.address,
        "terms_url": company.terms_url or company.website,
    }
    return {
        "provider": details,
        "company": details,
        "contacts": {"offices": ()} | provider.contacts.model_dump(),
        "services": provider.services.model_dump(),
        "terms": {name: _typed(term) for name, term in provider.terms.items()},
        "plans": {key: plan_values(key, plan, prices) for key, plan in prices.plans.items()},
        "fees": {key: _fee(f"fees.{key}", fee, prices) for key, fee in prices.fees.items()},
        "options": {key: _option(key, one, prices) for key, one in prices.options.items()},
        "vat": {service: Percent(rate) for service, rate in prices.vat},
        "offers": offer_flags(prices),
    }


def priced(price: Price, **parts: object) -> ValueWithParts:
    """A price as a parameter: it prints the gross amount, and has `net`, `gross` and `parts`."""
    gross = Money(price.gross)
    return ValueWithParts(gross, {"net": Money(price.net), "gross": gross, **parts})


def plan_values(plan_id: str, plan: Plan, prices: PriceList) -> ValueWithParts:
    """A plan as the parameter `plans.ID`: it prints the name; prices and details are its parts."""

    def monthly(term: str | None) -> ValueWithParts:
        each = prices.monthly_prices(plan.on_term(int(term)) if term else plan)
        by_service = {str(service): priced(price) for service, price in each.items()}
        return priced(sum(each.values(), FREE), **by_service)

    parts = plan.model_dump(include={"name", "description", "terms", "closed", "channels"}) | {
        "id": plan_id,
        "audience": plan.audience,
        **{key: getattr(plan, key) for key in ("area", "billing_unit_seconds", "rate_table")},
        "has_conditions": _has_conditions(plan),
        "monthly": monthly(None),
        "monthly_by_term": {term: monthly(term) for term in plan.monthly_by_term},
        "download": plan.download and plan.download.model_dump(),
        "upload": plan.upload and plan.upload.model_dump(),
        "fees": {
            key: _fee(f"plans.{plan_id}.fees.{key}", fee, prices)
            for key, fee in prices.fees_of(plan_id).items()
        },
        "allowances": {
            key: ValueWithParts(allowance.amount, dict(allowance))
            for key, allowance in plan.allowances.items()
        },
        "discounts": {key: _discount(plan_id, one, prices) for key, one in plan.discounts.items()},
        "devices": {key: _device(one, prices) for key, one in plan.devices.items()},
    }
    return ValueWithParts(plan.name, parts, f"plans.{plan_id}")


def _has_conditions(plan: Plan) -> bool:
    return bool(plan.area or plan.billing_unit_seconds or plan.audience != "both")


def _fee(name: str, fee: Fee, prices: PriceList) -> ValueWithParts:
    return replace(priced(prices.fee_price(fee), name=fee.name, unit=fee.unit), name=name)


def _discount(plan_id: str, discount: Discount, prices: PriceList) -> ValueWithParts:
    parts = {"name": discount.name, "months": discount.months, "from_month": discount.from_month}
    if discount.amount is None:
        percent = Percent(discount.percent or Decimal(0))
        return ValueWithParts(percent, {**parts, "percent": percent})
    service = prices.discounted_service(plan_id, discount)
    return priced(prices.price(discount.amount, service), **parts)


def _device(device: Device, prices: PriceList) -> ValueWithParts:
    amounts = {
        part: priced(prices.price(quoted, "other"))
        for part in DEVICE_AMOUNTS
        if (quoted := getattr(device, part)) is not None
    }
    return ValueWithParts(device.name, {**dict(device), **amounts})


def _option(key: str, option: Option, prices: PriceList) -> ValueWithParts:
    parts = {**dict(option), "id": key, "monthly": priced(prices.option_price(option))}
    return ValueWithParts(option.name, parts, f"options.{key}")


def offer_flags(prices: PriceList) -> dict[str, bool]:
    """The `offers.…` conditions: whether the price list has any bundles, discounts, devices etc."""
    plans = prices.plans.values()
    fees = [*prices.fees.values(), *(fee for plan in plans for fee in plan.fees.values())]
    kinds = {fee.kind for fee in fees}
    # Yearly fees and add-ons are printed in the table of monthly fees.
    if "yearly" in kinds or prices.options:
        kinds.add("monthly")
    return {
        "bundles": any(len(plan.monthly) > 1 for plan in plans),
        "fixed_terms": any(any(plan.terms) for plan in plans),
        "discounts": any(plan.discounts for plan in plans),
        "devices": any(plan.devices for plan in plans),
        "allowances": any(plan.allowances for plan in plans),
        "closed_plans": any(plan.closed for plan in plans),
        "options": bool(prices.options),
        "term_prices": any(plan.monthly_by_term for plan in plans),
        "conditions": any(map(_has_conditions, plans)),
        "billing_units": any(plan.billing_unit_seconds for plan in plans),
        "rate_tables": bool(rate_tables(prices)),
    } | {f"{kind}_fees": kind in kinds for kind in ("usage", "monthly", "yearly", "one_off")}


def _typed(term: object) -> object:
    """Recognise an amount, a percentage, a date or a number in a parameter typed as text."""
    if not isinstance(term, str) or not re.search(r"\d", term):
        return term
    with suppress(ValueError):
        return parse_date(term)
    try:
        number: Decimal = parse_number(term.removesuffix("%"))
    except AmbiguousNumber as doubt:
        return AmbiguousParameter(str(doubt)) if CURRENCY.search(term) else term
    except ValueError:
        return term
    if term.endswith("%"):
        return Percent(number)
    if CURRENCY.search(term):
        return Money(number)
    # A telephone or account number must keep its digits as typed.
    value = number if number % 1 else int(number)
    return next((one for one in (value, number) if format_value(one) == term), term)
