"""The tables of plans.toml: plans, their fees, discounts, devices and allowances, and add-ons."""

import re
from decimal import Decimal
from typing import Annotated, Any, Final, Literal, Self

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Discriminator,
    Field,
    Tag,
    WithJsonSchema,
    model_validator,
)

from builder.hungarian.spelling import fold
from builder.messages import _
from builder.settings.fields import (
    Amount,
    Count,
    Day,
    Identifier,
    Line,
    Name,
    Settings,
    YesNo,
    added,
    between,
    parse_yes_no,
)
from builder.settings.provider import Service

Taxed = Literal[Service, "other"]
"""A service, or "other": the categories that each have a VAT rate."""
Months = Annotated[Count, between(0, 120)]
FeePeriod = Literal["one_off", "monthly", "yearly", "usage"]

UNLIMITED: Final = "korlátlan"

# "12 EUR", "€5", "4,99 dollár"
_OTHER_CURRENCY = re.compile(r"[€$£]|(?<![a-z])(?:eur|usd|chf|gbp|ron|czk|pln|dollar)")
# On folded text: "feltoltokartya", "feltoltos csomag", "elore fizetett kartya"; not
# "feltoltesi sebesseg".
_PREPAID = re.compile(r"feltolto ?kartya|\bfeltoltos|pre-? ?paid|elore fizetett (?:\w+ )?\w*kartya")
# A fee's unit as folded text. Monthly: "ho", "havonta"; yearly: "ev", "12 honap"; other:
# "negyedev", "fel ev", "3 ho".
_PERIODS = {
    "monthly": "ho|honap|havi|havonta|month",
    "yearly": "ev|evi|eves|evente|12 ho(?:nap)?|year",
    "other": r"(?:negyed|fel) ?ev(?:es|ente)?|\d+ (?:ho|honap|ev)",
}


def currency_refusal(typed: object) -> ValueError:
    """The error to raise for a price that is typed in a currency other than forints."""
    message = _('"{text}": other currencies are not supported. Give every price in forints.')
    return ValueError(message.format(text=typed))


def prepaid_refusal() -> str:
    """The message that tells the user that prepaid plans are not supported."""
    return _(
        "Prepaid plans are not supported: their summaries and contracts would be wrong. Take the "
        "plan out of plans.toml, and type its prices in the terms."
    )


def _in_forints(value: object) -> object:
    if isinstance(value, str) and _OTHER_CURRENCY.search(value.lower() + fold(value)):
        raise currency_refusal(value)
    return value


Forints = Annotated[Amount, BeforeValidator(_in_forints)]


class NetAndGross(Settings):
    """A price that is given both without and with VAT."""

    net: Forints
    gross: Forints


Quoted = Annotated[
    Annotated[Forints, Tag("[amount]")] | Annotated[NetAndGross, Tag("[both]")],
    Discriminator(lambda value: "[both]" if isinstance(value, dict | NetAndGross) else "[amount]"),
]
"""A price as typed in plans.toml: both net and gross, or a single amount.

The file's `prices` setting says whether a single amount is net or gross.
"""


class Fee(Settings):
    """A one-off, recurring or usage fee, apart from a plan's monthly price."""

    name: Name
    amount: Quoted
    kind: FeePeriod = "one_off"
    service: Taxed = "other"
    """The service whose VAT rate applies.

    A fee under [fees] that lists no `plans` concerns the plans with this service; "other" is all.
    """
    unit: Line = ""
    """The unit that the amount is charged for, such as "perc" (minute)."""
    required: YesNo = False
    """Whether every new subscriber pays the fee, so that it counts in the minimum total cost."""
    plans: tuple[Identifier, ...] = added(())
    """The ids of the only plans or add-ons that the fee concerns. Allowed under [fees] only."""

    @property
    def unit_period(self) -> str:
        """The period that the fee's unit names: "monthly", "yearly", "other", or "" for none.

        The units "év" and "név/év" both give "yearly".
        """
        parts = [part.strip(" .") for part in fold(self.unit).split("/")]
        named = (key for key, words in _PERIODS.items() for p in parts if re.fullmatch(words, p))
        return next(named, "")

    @property
    def period(self) -> FeePeriod:
        """How often the fee is paid: its `kind`, except that a monthly fee per "év" is yearly.

        Some released versions store their yearly fees in that way.
        """
        return "yearly" if (self.kind, self.unit_period) == ("monthly", "yearly") else self.kind


def _share(percent: Decimal) -> Decimal:
    # 0.5 means 50% to a spreadsheet's user.
    if not 1 <= percent <= 100:
        message = _('"{text}" is not a percentage from 1 to 100. Write it like 50.')
        raise ValueError(message.format(text=percent))
    return percent


def _without_sign(value: object) -> object:
    return value.removesuffix("%").strip() if isinstance(value, str) and "%" in value else value


Share = Annotated[Amount, BeforeValidator(_without_sign), AfterValidator(_share)]
"""A percentage from 1 to 100, typed with or without the % sign."""


class Discount(Settings):
    """A reduction of a plan's monthly price or of a one-off fee."""

    name: Name
    amount: Quoted | None = added(None)
    """The amount that is taken off the price. Give this or `percent`."""
    service: Service | None = None
    """The service whose monthly price is reduced. Give this or `fee`."""
    fee: Line = ""
    """The id of the one-off fee that is reduced. Give this or `service`."""
    months: Months = 0
    """How many months the discount lasts, from `from_month`; 0 is to the end of the fixed term."""
    term: Months = 0
    """The fixed term, in months, that a contract needs for the discount; 0 is any contract."""
    available_from: Day | None = None
    """The first day on which a contract can be signed with the discount."""
    available_until: Day | None = None
    """The last day on which a contract can be signed with the discount."""
    percent: Share | None = added(None)
    """The percentage of the full price that is taken off. Give this or `amount`."""
    from_month: Annotated[Count, between(1, 120)] = added(1)
    """The month in which the discount starts; the contract's first month is 1."""

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if (self.amount is None) == (self.percent is None):
            raise ValueError(_("A discount needs either `amount` or `percent`. Give one of them."))
        if self.from_month > 1 and (self.fee or (self.term and self.from_month > self.term)):
            message = _(
                "`from_month` must be a month within the `term` of a discount on a monthly price. "
                "Correct or remove it."
            )
            raise ValueError(message)
        return self

    @property
    def last_month(self) -> int:
        """The contract's last month with the discount, from 1; 0 if the discount never ends."""
        return self.from_month + self.months - 1 if self.months else self.term

    def runs_in(self, month: int) -> bool:
        """Whether the discount is given in this month of the contract, counted from 1."""
        return self.from_month <= month <= (self.last_month or month)


class Device(Settings):
    """Equipment that is lent, rented or sold with a plan."""

    name: Name
    monthly: Quoted | None = None
    """The monthly rent of the device."""
    price: Quoted | None = None
    """The full purchase price. A device with neither this nor `monthly` is lent free of charge."""
    required: YesNo = True
    screen: YesNo = False
    """Whether the device shows picture and sound.

    Buying such a device allows a fixed term of 24 months (Eht. 127. § (4e)).
    """
    discount: Quoted | None = added(None)
    """The amount that is taken off the purchase price."""
    discount_term: Months = added(0)
    """The fixed term, in months, that a contract needs for `discount`; 0 is any contract."""
    down_payment: Quoted | None = added(None)
    """The part of the purchase price that is paid at once, before the instalments."""
    instalments: Months = added(0)
    """The number of equal monthly instalments in which the price is paid, less any down payment."""
    locked: YesNo = added(False)
    """Whether the device works only on the provider's network until it is unlocked."""

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        for key, needed in (
            *(("discount", "price"), ("instalments", "price")),
            *(("down_payment", "instalments"), ("discount_term", "discount")),
        ):
            if getattr(self, key) and not getattr(self, needed):
                message = _('"{key}" needs "{needed}" beside it. Add that, or remove this.')
                raise ValueError(message.format(key=key, needed=needed))
        return self


def _is_unlimited(value: object) -> bool:
    return fold(str(value)).strip() in ("korlatlan", "unlimited")  # "korlátlan", folded


Allowed = Annotated[
    Annotated[Amount, Tag("[amount]")]
    | Annotated[
        Literal["korlátlan"],
        BeforeValidator(lambda _typed: UNLIMITED),
        Tag("[unlimited]"),
    ],
    Discriminator(lambda value: "[unlimited]" if _is_unlimited(value) else "[amount]"),
    WithJsonSchema({"type": ["number", "string"]}),
]
"""The size of an allowance: a number, or "korlátlan" (unlimited)."""


class Allowance(Settings):
    """A quantity that a plan's price includes, such as minutes of calls or gigabytes of data."""

    name: Name
    service: Service
    amount: Allowed
    """How many units are included: a number, or "korlátlan" ("unlimited")."""
    unit: Line = ""
    period: Literal["day", "week", "month", "year", "once"] = added("month")
    """How often the allowance is renewed."""
    beyond: Line = added("")
    """The id of the usage fee that is charged once the allowance is used up."""

    @model_validator(mode="before")
    @classmethod
    def _has_unit(cls, typed: Any) -> Any:
        is_counted = isinstance(typed, dict) and not _is_unlimited(typed.get("amount", UNLIMITED))
        if is_counted and "unit" not in typed:
            raise ValueError(_('"{key}" is missing. Add it.').format(key="unit"))
        return typed


class Speeds(Settings):
    """A plan's download or upload speeds in Mbit/s, as (EU) 2015/2120 art. 4(1) names them.

    Mobile plans give only `maximum` and `advertised`.
    """

    minimum: Amount | None = None
    normal: Amount | None = None
    maximum: Amount
    advertised: Amount | None = None


def _listed(value: object) -> object:
    return (value,) if isinstance(value, str) and value else value or ()


class Plan(Settings):
    """A tariff plan: one or more services for a monthly price, with its own fees and discounts."""

    name: Name
    description: Line = ""
    audience: Literal["residential", "business", "both"] = added("both")
    """Which customers can order the plan. It also tells apart two plans of the same name."""
    monthly: dict[Service, Quoted] = Field(min_length=1)
    """The monthly price of each service in the plan. More than one service makes a bundle."""
    monthly_by_term: dict[str, dict[Service, Quoted]] = added({})
    """The monthly prices on fixed terms that differ from `monthly`, by the term's months.

    For example, monthly_by_term.12 = { internet = 4990 }.
    """
    terms: tuple[Months, ...] = Field((0,), min_length=1)
    """The fixed terms on offer, in months; 0 is an indefinite contract."""
    closed: YesNo = False
    """Whether the plan is closed to new orders. Existing subscribers keep it."""
    download: Speeds | None = None
    upload: Speeds | None = None
    speeds_of: Line = added("")
    """The id of the plan whose speeds this one shares, where the terms print them once for both."""
    fees: dict[Identifier, Fee] = Field(default_factory=dict)
    discounts: dict[Identifier, Discount] = Field(default_factory=dict)
    devices: dict[Identifier, Device] = Field(default_factory=dict)
    allowances: dict[Identifier, Allowance] = Field(default_factory=dict)
    channels: tuple[Line, ...] = ()
    area: Annotated[tuple[Name, ...], BeforeValidator(_listed)] = added(())
    """The only places where the plan is available; no limit if left out."""
    billing_unit_seconds: Annotated[Count, between(0, 600)] = added(0)
    """The unit, in seconds, in which the plan's calls are billed; 0 if the general rule applies."""
    rate_table: Line = added("")
    """The name of the file under tables/ that holds this plan's own call prices."""

    @model_validator(mode="before")
    @classmethod
    def _is_postpaid(cls, typed: Any) -> Any:
        if not isinstance(typed, dict):
            return typed
        if parse_yes_no(typed.get("prepaid", False)):
            raise ValueError(prepaid_refusal())
        return without_currency({key: one for key, one in typed.items() if key != "prepaid"})

    @model_validator(mode="after")
    def _prices_each_service(self) -> Self:
        for term, prices in self.monthly_by_term.items():
            if not re.fullmatch(r"[1-9][0-9]{0,2}", term) or prices.keys() != self.monthly.keys():
                message = _(
                    'Under `monthly_by_term`, "{term}" must be a number of months, with a price '
                    "for each service of `monthly`. Write it like `monthly_by_term.12 = {example}`."
                )
                example = ", ".join(f"{service} = 4990" for service in self.monthly)
                raise ValueError(message.format(term=term, example=f"{{ {example} }}"))
        return self

    def on_term(self, term: int | None) -> "Plan":
        """This plan with `monthly` set to the prices of a fixed term of `term` months.

        The plan is returned unchanged if that term has no prices of its own.
        """
        own = self.monthly_by_term.get(str(term))
        if not own:
            return self
        return self.model_copy(update={"monthly": {key: own[key] for key in self.monthly}})


class Option(Settings):
    """An add-on: something that a subscriber orders beside a plan, for a monthly price."""

    name: Name
    service: Taxed = "other"
    """The service whose VAT rate applies.

    An add-on that lists no `plans` can be ordered with every plan that has this service; with
    "other", with every plan.
    """
    monthly: Quoted
    description: Line = ""
    plans: tuple[Identifier, ...] = ()
    """The ids of the only plans that the add-on can be ordered with."""
    closed: YesNo = False
    """Whether the add-on is closed to new orders. Existing subscribers keep it."""
    channels: tuple[Line, ...] = ()


def without_currency(typed: dict[str, Any]) -> dict[str, Any]:
    """A TOML table without its `currency` key. Any currency but forints raises ValueError."""
    if fold(str(currency := typed.get("currency", "huf"))) not in ("huf", "ft", "forint"):
        raise currency_refusal(currency)
    return {key: value for key, value in typed.items() if key != "currency"}


def is_prepaid(plan: Plan) -> bool:
    """Whether the plan's name or description says that it is prepaid, as "feltöltőkártya" does."""
    return bool(_PREPAID.search(fold(f"{plan.name} {plan.description}")))
