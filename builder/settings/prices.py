"""The model of plans.toml, a provider's price list, and the arithmetic of net and gross prices."""

from collections.abc import Collection
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal
from functools import lru_cache
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from builder.findings import suggestion
from builder.messages import _
from builder.settings.fields import SOURCE_FORMAT, Amount, Format, Identifier, Settings, added
from builder.settings.plans import (
    Allowance,
    Device,
    Discount,
    Fee,
    NetAndGross,
    Option,
    Plan,
    Speeds,
    Taxed,
    without_currency,
)
from builder.settings.provider import Service

__all__ = [
    "FREE",
    "Allowance",
    "Device",
    "Discount",
    "Fee",
    "NetAndGross",
    "Option",
    "Plan",
    "Price",
    "PriceList",
    "Speeds",
    "Taxed",
    "Vat",
    "prices_agree",
]


@dataclass(frozen=True, slots=True)
class Price:
    """An amount in forints, both without VAT (`net`) and with it (`gross`)."""

    net: Decimal
    gross: Decimal

    def __add__(self, other: "Price") -> "Price":
        return Price(self.net + other.net, self.gross + other.gross)

    def __sub__(self, other: "Price") -> "Price":
        return Price(self.net - other.net, self.gross - other.gross)

    def __mul__(self, times: int) -> "Price":
        return Price(self.net * times, self.gross * times)

    def share(self, percent: Decimal) -> "Price":
        """The given percentage of this price, rounded half up.

        Net and gross are each rounded to the forint, or to the fillér if that amount has a
        fraction.
        """
        net, gross = (
            (side * percent / 100).quantize(Decimal("0.01" if side % 1 else 1), ROUND_HALF_UP)
            for side in (self.net, self.gross)
        )
        return Price(net, gross)


FREE = Price(Decimal(0), Decimal(0))


@lru_cache(maxsize=1024)
def prices_agree(net: Decimal, gross: Decimal, rate: Decimal) -> bool:
    """Whether `gross` is `net` plus VAT at `rate` percent, allowing for rounding.

    Either amount may have been worked out from the other, and then rounded or truncated.
    """
    factor = 1 + rate / 100
    net_step, gross_step = (Decimal("0.01") if side % 1 else Decimal(1) for side in (net, gross))
    if net_step != gross_step and gross < 100:
        net_step = gross_step = Decimal("0.01") if gross % 1 else Decimal("0.5")
    return abs(net * factor - gross) < max(gross_step, net_step * factor)


def _percentage(rate: Decimal) -> Decimal:
    # 0.27 means 27% to a spreadsheet's user, and would make every derived price wrong.
    if rate and not 1 <= rate <= 100:
        message = _('"{text}" is not a VAT rate. Write the percentage, like 27.')
        raise ValueError(message.format(text=rate))
    return rate


Rate = Annotated[Amount, AfterValidator(_percentage)]


class Vat(Settings):
    """The VAT rate of each service, and of everything else, as a percentage like 27."""

    internet: Rate = Decimal(5)
    phone: Rate = Decimal(27)
    tv: Rate = Decimal(27)
    mobile: Rate = Decimal(27)
    other: Rate = Decimal(27)


class PriceList(Settings):
    """plans.toml: a provider's plans, fees and add-ons, with their prices and VAT rates."""

    format: Format = SOURCE_FORMAT
    prices: Literal["gross", "net"] = "gross"
    """Whether a price that is typed as a single amount includes VAT (gross) or not (net)."""
    vat: Vat = Vat()
    plans: dict[Identifier, Plan] = Field(default_factory=dict)
    fees: dict[Identifier, Fee] = Field(default_factory=dict)
    """The fees that plans share, by id. A plan's own fee replaces the shared one of the same id."""
    options: dict[Identifier, Option] = added({})
    """The add-ons, by id.

    Like a plan, an add-on has its own subscribers, and a fee or a clause can name its id in
    `plans`.
    """

    @model_validator(mode="before")
    @classmethod
    def _is_in_forints(cls, typed: Any) -> Any:
        return without_currency(typed) if isinstance(typed, dict) else typed

    @model_validator(mode="after")
    def _name_known_plans(self) -> Self:
        named = [key for fee in self.fees.values() for key in fee.plans if key not in self.options]
        named += [key for option in self.options.values() for key in option.plans]
        for name in [*named, *filter(None, (plan.speeds_of for plan in self.plans.values()))]:
            if name not in self.plans:
                message = _('There is no plan "{name}". Correct it in `plans` or `speeds_of`.')
                raise ValueError(message.format(name=name) + suggestion(name, self.plans))
        for plan_id, plan in self.plans.items():
            if any(fee.plans for fee in plan.fees.values()):
                message = _('A fee of "{plan}" has `plans`. Move that fee under [fees].')
                raise ValueError(message.format(plan=plan_id))
        return self

    @model_validator(mode="after")
    def _options_fit_plans(self) -> Self:
        for key, option in self.options.items():
            if key in self.plans:
                message = _('"{id}" is the id of a plan and of an add-on. Change one of the two.')
                raise ValueError(message.format(id=key))
            for plan_id in option.plans:
                if option.service not in (*self.plans[plan_id].monthly, "other"):
                    message = _(
                        'The add-on "{option}" is for a service that the plan "{plan}" lacks. '
                        "Correct its `service` or its `plans`."
                    )
                    raise ValueError(message.format(option=key, plan=plan_id))
        return self

    @model_validator(mode="after")
    def _allowances_name_usage_fees(self) -> Self:
        for plan_id, plan in self.plans.items():
            usage = [key for key, fee in self.fees_of(plan_id).items() if fee.kind == "usage"]
            for name in (one.beyond for one in plan.allowances.values()):
                if name and name not in usage:
                    message = _('"{plan}" has no usage fee "{name}". Correct it in `beyond`.')
                    message = message.format(plan=plan_id, name=name)
                    raise ValueError(message + suggestion(name, usage))
        return self

    @model_validator(mode="after")
    def _device_prices_cover_deductions(self) -> Self:
        for device in (one for plan in self.plans.values() for one in plan.devices.values()):
            price, *parts = (
                self.price(quoted or Decimal(0), "other").gross
                for quoted in (device.price, device.discount, device.down_payment)
            )
            if sum(parts) > price:
                message = _(
                    'The discount and the down payment of "{device}" exceed its `price`, which '
                    "is the full price. Correct one of them."
                )
                raise ValueError(message.format(device=device.name))
        return self

    @model_validator(mode="after")
    def _copy_shared_speeds(self) -> Self:
        for plan_id, plan in self.plans.items():
            if other := self.plans.get(plan.speeds_of):
                speeds = {"download": other.download, "upload": other.upload}
                if other.speeds_of or any(
                    getattr(plan, way) not in (None, speeds[way]) for way in speeds
                ):
                    message = _(
                        '"{plan}" must have speeds of its own or `speeds_of`, which names a plan '
                        "that has its own. Keep one of the two."
                    )
                    raise ValueError(message.format(plan=plan_id))
                self.plans[plan_id] = plan.model_copy(update=speeds)
        return self

    @model_validator(mode="after")
    def _discounts_reduce_something(self) -> Self:
        for plan_id, plan in self.plans.items():
            one_off = {key for key, fee in self.fees_of(plan_id).items() if fee.kind == "one_off"}
            for key, discount in plan.discounts.items():
                if (discount.service in plan.monthly) == (discount.fee in one_off):
                    message = _(
                        'The discount "{discount}" of "{plan}" must reduce one thing. '
                        "Give either a `service` of the plan or the id of a one-off `fee`."
                    )
                    raise ValueError(message.format(discount=key, plan=plan_id))
        return self

    def fees_of(self, plan_id: str, options: Collection[str] = ()) -> dict[str, Fee]:
        """Every fee that applies to a subscriber with this plan and these add-ons, by id.

        The plan's own fees replace shared fees of the same id.
        """
        plan, held = self.plans[plan_id], {plan_id, *options}
        services = (*plan.monthly, "other")
        return {
            key: fee
            for key, fee in self.fees.items()
            if (held & {*fee.plans} if fee.plans else fee.service in services)
        } | plan.fees

    def options_of(self, plan_id: str) -> dict[str, Option]:
        """The add-ons that go with a plan, by id, including those that are closed to new orders."""
        services = (*self.plans[plan_id].monthly, "other")
        return {
            key: option
            for key, option in self.options.items()
            if (plan_id in option.plans if option.plans else option.service in services)
        }

    @property
    def has_prices(self) -> bool:
        """Whether the list has any plan, common fee or add-on."""
        return bool(self.plans or self.fees or self.options)

    def name_of(self, key: str) -> str:
        """The name of the plan or add-on whose id is `key`."""
        return (self.plans.get(key) or self.options[key]).name

    def rate(self, service: Taxed) -> Decimal:
        """The VAT rate of a service, as a percentage."""
        rate: Decimal = getattr(self.vat, service)
        return rate

    def price(self, quoted: Decimal | NetAndGross, service: Taxed, *, usage: bool = False) -> Price:
        """The net and gross of a typed price, with the missing one worked out at the service's VAT.

        It is rounded to the fillér for a `usage` fee or an amount with a fraction, else to the
        forint.
        """
        if isinstance(quoted, NetAndGross):
            return Price(quoted.net, quoted.gross)
        factor = 1 + self.rate(service) / 100
        step = Decimal("0.01") if usage or quoted % 1 else Decimal(1)
        if self.prices == "net":
            return Price(quoted, (quoted * factor).quantize(step, ROUND_HALF_UP))
        return Price((quoted / factor).quantize(step, ROUND_HALF_UP), quoted)

    def fee_price(self, fee: Fee) -> Price:
        return self.price(fee.amount, fee.service, usage=fee.kind == "usage")

    def monthly_prices(self, plan: Plan) -> dict[Service, Price]:
        return {service: self.price(quoted, service) for service, quoted in plan.monthly.items()}

    def option_price(self, option: Option) -> Price:
        return self.price(option.monthly, option.service)

    def discounted_service(self, plan_id: str, discount: Discount) -> Taxed:
        """The service whose VAT rate applies to a discount: its own, or its reduced fee's."""
        return discount.service or self.fees_of(plan_id)[discount.fee].service
