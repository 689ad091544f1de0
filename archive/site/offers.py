"""offers.json: the plans in force, for programs. It is our own format, and none of the NMHH's."""

import json
from datetime import date
from decimal import Decimal
from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, PlainSerializer, WithJsonSchema

from archive.site.editions import Edition
from builder.files.names import summary_file
from builder.hungarian.numbers import decimal_string
from builder.prices.items import DEVICE_AMOUNTS
from builder.settings import plans as listed
from builder.settings.prices import FREE, Price, PriceList
from builder.settings.provider import Provider, Service

Figure = Annotated[
    Decimal,
    PlainSerializer(decimal_string),
    WithJsonSchema({"type": "string", "pattern": r"^[0-9]+(\.[0-9]+)?$"}),
]


# The docstrings of these models and their fields are published in offers.schema.json.
class _Record(BaseModel):
    model_config = ConfigDict(use_attribute_docstrings=True, defer_build=True)


class Forints(_Record):
    net: Figure
    gross: Figure


class MonthlyPrice(_Record):
    """A plan's monthly price for one length of contract, without discounts."""

    term: int
    """The fixed term in months; 0 is an indefinite contract."""
    total: Forints
    services: dict[Service, Forints]


class OfferedFee(_Record):
    id: str
    name: str
    kind: listed.FeePeriod
    unit: str
    required: bool
    price: Forints


class OfferedDiscount(_Record):
    name: str
    service: Service | None
    """The service whose monthly price the discount reduces."""
    fee: str
    """The id of the fee that the discount reduces, where it names no service."""
    amount: Forints | None
    percent: Figure | None
    from_month: int
    months: int
    """How many months the discount lasts; 0 means until the end of the fixed term."""
    term: int
    """The fixed term, in months, that earns the discount; 0 means any contract."""
    available_from: date | None
    available_until: date | None


class OfferedDevice(_Record):
    name: str
    required: bool
    locked: bool
    monthly: Forints | None
    price: Forints | None
    discount: Forints | None
    discount_term: int
    down_payment: Forints | None
    instalments: int


class OfferedAllowance(_Record):
    name: str
    service: Service
    amount: Figure | None
    """The included amount; null means unlimited."""
    unit: str
    period: Literal["day", "week", "month", "year", "once"]
    beyond: str
    """The id of the fee that is paid once the allowance is used up."""


class OfferedSpeeds(_Record):
    """A plan's speeds in one direction, in Mbit/s."""

    minimum: Figure | None
    normal: Figure | None
    maximum: Figure | None
    advertised: Figure | None


class OfferedPlan(_Record):
    id: str
    name: str
    description: str
    audience: Literal["residential", "business", "both"]
    closed: bool
    """Whether the plan is no longer sold."""
    area: tuple[str, ...]
    """The only places where the plan is sold; empty if it has no such limit."""
    monthly: list[MonthlyPrice]
    """The plan's monthly price for each length of contract."""
    download: OfferedSpeeds | None
    upload: OfferedSpeeds | None
    allowances: list[OfferedAllowance]
    channels: tuple[str, ...]
    billing_unit_seconds: int | None
    """The unit in which calls are billed; null where the plan has none of its own."""
    fees: list[OfferedFee]
    """The plan's fees, without the call prices that the terms give in a table of rates."""
    discounts: list[OfferedDiscount]
    devices: list[OfferedDevice]
    options: list[str]
    """The ids of the add-ons that can be ordered with the plan."""
    summary: str | None
    """The path of the plan's contract summary on the site."""


class OfferedOption(_Record):
    id: str
    name: str
    description: str
    service: listed.Taxed
    closed: bool
    monthly: Forints
    channels: tuple[str, ...]
    fees: list[OfferedFee]


class OfferList(_Record):
    """The plans and add-ons of the terms in force. Later releases only add keys."""

    format: Literal[1]
    provider: str
    as_of: date
    effective_from: date | None
    """The first day of the version in force; null where none is in force."""
    currency: Literal["HUF"]
    plans: list[OfferedPlan]
    options: list[OfferedOption]


def offer_files(
    provider: Provider, prices: PriceList, current: Edition | None, today: date
) -> dict[str, bytes]:
    """The contents of offers.json and its JSON Schema, by file name."""
    offers = OfferList(
        format=1,
        provider=provider.company.name,
        as_of=today,
        effective_from=current.first if current else None,
        currency="HUF",
        plans=[_plan(key, prices, current, today) for key in prices.plans if current],
        options=[_option(key, prices) for key in prices.options],
    )
    contents = {
        "offers.json": offers.model_dump(mode="json"),
        "offers.schema.json": {
            "$schema": "https://json-schema.org/draft/2020-12/schema",
            **OfferList.model_json_schema(mode="serialization"),
        },
    }
    return {
        name: json.dumps(content, ensure_ascii=False, indent=1).encode() + b"\n"
        for name, content in contents.items()
    }


def _plan(key: str, prices: PriceList, edition: Edition, today: date) -> OfferedPlan:
    plan, summary = prices.plans[key], summary_file(key)

    def amount(quoted: Decimal | listed.NetAndGross | None, taxed: listed.Taxed) -> Forints | None:
        return None if quoted is None else _forints(prices.price(quoted, taxed))

    def monthly(term: int) -> MonthlyPrice:
        each = prices.monthly_prices(plan.on_term(term))
        services = {service: _forints(price) for service, price in each.items()}
        return MonthlyPrice(term=term, total=_forints(sum(each.values(), FREE)), services=services)

    return OfferedPlan.model_validate(
        {
            **dict(plan),
            "id": key,
            "monthly": [monthly(term) for term in plan.terms],
            "download": plan.download and dict(plan.download),
            "upload": plan.upload and dict(plan.upload),
            "allowances": [
                {**dict(one), "amount": None if one.amount == listed.UNLIMITED else one.amount}
                for one in plan.allowances.values()
            ],
            "billing_unit_seconds": plan.billing_unit_seconds or None,
            "fees": _fees(prices.fees_of(key), prices),
            "discounts": [
                {**dict(one), "amount": amount(one.amount, prices.discounted_service(key, one))}
                for one in plan.discounts.values()
                if today <= (one.available_until or today)
            ],
            "devices": [
                dict(one) | {part: amount(getattr(one, part), "other") for part in DEVICE_AMOUNTS}
                for one in plan.devices.values()
            ],
            "options": list(prices.options_of(key)),
            "summary": f"{edition.folder}/{summary}" if summary in edition.files else None,
        }
    )


def _option(key: str, prices: PriceList) -> OfferedOption:
    option = prices.options[key]
    fees = _fees({name: fee for name, fee in prices.fees.items() if key in fee.plans}, prices)
    monthly = _forints(prices.option_price(option))
    return OfferedOption.model_validate(
        {**dict(option), "id": key, "monthly": monthly, "fees": fees}
    )


def _fees(fees: dict[str, listed.Fee], prices: PriceList) -> list[OfferedFee]:
    return [
        OfferedFee.model_validate(
            {**dict(fee), "id": key, "kind": fee.period, "price": _forints(prices.fee_price(fee))}
        )
        for key, fee in fees.items()
    ]


def _forints(price: Price) -> Forints:
    return Forints(net=price.net, gross=price.gross)
