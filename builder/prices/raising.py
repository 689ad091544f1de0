"""Selects the amounts to raise by a percentage, and works out their new prices."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from decimal import ROUND_FLOOR, ROUND_HALF_UP, Decimal
from typing import get_args

from builder.findings import Finding, refusal, suggestion, warning
from builder.hungarian.numbers import format_money, format_number
from builder.hungarian.spelling import fold
from builder.messages import _
from builder.prices.amounts import FILLER, FORINT, new_price
from builder.prices.editing import PlansFile
from builder.prices.items import PriceItem, PriceKind
from builder.settings.prices import Price, PriceList, Taxed, prices_agree

_AUDIENCES = ("residential", "business", "both")


@dataclass(frozen=True, slots=True)
class PriceRise:
    """A change of gross prices by a percentage, and how the results are rounded."""

    percent: Decimal
    step: Decimal | None
    """The multiple to which a new gross price is rounded, such as 10.

    None rounds to the forint, or to the fillér for usage fees and prices that have decimals.
    """
    round_down: bool

    def exact(self, gross: Decimal) -> Decimal:
        return gross * (1 + self.percent / 100)

    def rounded(self, item: PriceItem) -> Decimal:
        gross = item.price.gross
        step = self.step or (FILLER if item.kind == "usage" or gross % 1 else FORINT)
        rounding = ROUND_FLOOR if self.round_down else ROUND_HALF_UP
        return (self.exact(gross) / step).to_integral_value(rounding) * step


def chosen_items(
    file: PlansFile,
    findings: list[Finding],
    *,
    plans: Collection[str],
    services: Collection[str],
    audiences: Collection[str],
    kinds: Collection[str],
) -> list[PriceItem]:
    """The amounts that pass all the filters of a price rise. Empty `kinds` means plans' prices.

    A fee that several plans share is chosen only if all of those plans are. Such fees and plans
    that are passed over get a warning in `findings`.
    """
    prices = file.prices
    kinds = _known([kind.replace("-", "_") for kind in kinds], get_args(PriceKind), "--kind")
    _known(services, get_args(Taxed), "--service")
    _known(audiences, _AUDIENCES, "--audience")
    ids = [key for key, plan in prices.plans.items() if plan.audience in (audiences or _AUDIENCES)]
    if plans:
        ids = [_option_id(prices, name) or _plan_id(prices, name, ids) for name in plans]
    kinds = kinds or ["plan", *(["option"] if prices.options.keys() & ids else [])]
    chosen, shared = [], []
    for item in file.items.values():
        if item.kind in kinds and (not services or item.service in services):
            concerned = _plans_concerned(prices, item)
            named = item.scope.plans and {*item.scope.plans} <= {*ids}
            if not (plans or audiences) or named or (concerned and concerned <= set(ids)):
                chosen.append(item)
            elif concerned & set(ids):
                shared.append(item.label)
    if shared:
        message = _(
            "Other plans pay these fees too, so they stay: {fees}. "
            "To change them, leave out --plan and --audience."
        )
        findings.append(warning("price-kept", message.format(fees=", ".join(shared))))
    for_all = [plan.name for plan in prices.plans.values() if plan.audience == "both"]
    if audiences and "both" not in audiences and for_all and not plans:
        message = _(
            "These plans are for households and businesses alike, so they stay: {plans}. "
            "To change them too, add --audience both."
        )
        findings.append(warning("price-kept", message.format(plans=", ".join(for_all))))
    return chosen


def _known(given: Collection[str], known: Collection[str], option: str) -> Collection[str]:
    """Return `given`, after refusing any word in it that is not a `known` value of the option."""
    for word in given:
        if word not in known:
            message = _('{key}: "{text}" is not a choice here. Write one of: {choices}.')
            message = message.format(key=option, text=word, choices=", ".join(known))
            raise refusal("price-choice", message)
    return given


def _option_id(prices: PriceList, name: str) -> str:
    """The id of the add-on with this name or id; "" if there is none, or if a plan has it too."""
    known = (*prices.plans, *prices.options)
    named = (key for key in known if fold(prices.name_of(key)) == fold(name.strip()))
    key = name if name in known else next(named, "")
    return key if key in prices.options else ""


def _plan_id(prices: PriceList, name: str, among: list[str]) -> str:
    named = [key for key, plan in prices.plans.items() if fold(plan.name) == fold(name.strip())]
    named = [name] if name in prices.plans else named
    found = [key for key in named if key in among]
    if len(found) == 1:
        return found[0]
    if found:
        message = _('Several plans are called "{name}". Give one of their ids: {ids}.')
        message = message.format(name=name, ids=", ".join(found))
    elif named:
        message = _('The plan "{name}" is for another audience. Leave out --audience.')
        message = message.format(name=name)
    else:
        message = _('There is no plan "{name}". `aszf prices list` shows the ids.')
        message = message.format(name=name) + suggestion(name, prices.plans)
    raise refusal("price-choice", message)


def _plans_concerned(prices: PriceList, item: PriceItem) -> set[str]:
    if item.scope.plans:
        held = {*item.scope.plans}
        return {key for key in prices.plans if held & {key, *prices.options_of(key)}}
    services = set(item.scope.services)
    return {key for key, plan in prices.plans.items() if not services or services & {*plan.monthly}}


def raised_prices(
    file: PlansFile, items: Iterable[PriceItem], rise: PriceRise, findings: list[Finding]
) -> dict[str, Price]:
    """The new price of each item after the rise, by item name. Free items are skipped.

    An item is also skipped, with a warning in `findings`, if rounding would leave its price
    unchanged, move it the wrong way or make it zero.
    """
    new: dict[str, Price] = {}
    for item in items:
        old, gross = item.price, rise.rounded(item)
        if not old.gross:
            continue
        if (gross - old.gross) * rise.percent <= 0 or not gross:
            message = _(
                '"{name}" stays at {old}, since rounding would make it {new}. '
                "To change it, give a smaller --round."
            ).format(name=item.label, old=format_money(old.gross), new=format_money(gross))
            findings.append(warning("price-kept", message, file.origin(item)))
            continue
        new[item.name] = new_price(file.prices, item, gross=gross)
        if not prices_agree(old.net, old.gross, rate := file.prices.rate(item.service)):
            message = _(
                'The old net and gross of "{name}" do not fit {rate}% VAT; the new ones do. '
                "Make sure that this rate is the right one."
            ).format(name=item.label, rate=format_number(rate))
            findings.append(warning("net-and-gross", message, file.origin(item)))
    return new
