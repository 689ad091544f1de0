"""Lists the changes in plans.toml: amounts, and the other facts of each plan."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from decimal import Decimal
from typing import Any, TypeVar

from builder.model import EVERYONE, Scope, either
from builder.prices.items import DEVICE_AMOUNTS, fee_scope
from builder.prices.phrasing import allowance_amount
from builder.settings.plans import UNLIMITED
from builder.settings.prices import (
    Allowance,
    Device,
    Discount,
    Fee,
    Option,
    Plan,
    Price,
    PriceList,
    Speeds,
    Vat,
)
from notify.diff.changes import Fact, FeeChange, FeeKind, PlanChange
from notify.diff.pairs import Pairs

Named = TypeVar("Named", Plan, Fee, Discount, Device, Allowance, Option)
PriceListChanges = Iterator[FeeChange | PlanChange]
PriceLists = tuple[PriceList, PriceList]
"""The old and the new price list."""

_COMPARED_SEPARATELY = ("amount", "plans", "channels", "percent", *DEVICE_AMOUNTS)
"""The fields that have a comparison of their own, and that `_ChangeOwner.details` skips."""


def price_list_changes(old: PriceList, new: PriceList) -> PriceListChanges:
    """Every change of a plan, common fee, add-on or VAT rate between two price lists."""
    for ids, before, after in _paired(old.plans, new.plans):
        plan = after or before
        assert plan
        owner = _ChangeOwner(ids, plan.name, Scope(plans=tuple(sorted({*ids}))))
        if before and after:
            yield from _plan((old, new), owner, before, after)
        else:
            yield owner.fact("plan", "name", before and before.name, after and after.name)
    for ids, former, current in _paired(old.fees, new.fees):
        scope = either(*(fee_scope(fee) for fee in (former, current) if fee))
        if former and current and former.plans != current.plans:
            # A plan that joins or leaves the fee is told so among its own changes.
            kept = (
                key
                for key in old.plans.keys() & new.plans.keys()
                if ids[0] in old.fees_of(key) and ids[1] in new.fees_of(key)
            )
            scope = Scope(plans=tuple(sorted(kept))) or scope
        yield from _fee((old, new), _ChangeOwner((), "", scope), ids[-1], former, current)
    for ids, dropped, option in _paired(old.options, new.options):
        yield from _option((old, new), ids, dropped, option)
    yield from _vat(old, new)


def succession_changes(
    old: PriceList, new: PriceList, plan_id: str, successor: str
) -> PriceListChanges:
    """How prices and facts change for subscribers moved from a removed plan to its successor."""
    lists, before, after = (old, new), old.plans[plan_id], new.plans[successor]
    owner = _ChangeOwner((plan_id, successor), before.name, Scope(plans=(plan_id,)))
    for field in (
        *("monthly", "monthly_by_term", "download", "upload", "allowances", "channels", "fees"),
        *("devices", "billing_unit_seconds", "rate_table"),
    ):
        for found in PLAN_FIELDS[field](lists, owner, before, after, field):
            yield replace(found, plan=plan_id, successor=successor)


class _ChangeOwner:
    """The plan that changes belong to; its methods build them with its id, name and scope.

    With no `ids`, the changes belong to no plan, but to a common fee or an add-on.
    """

    def __init__(self, ids: tuple[str, ...], plan_name: str, scope: Scope) -> None:
        self.ids = ids[:1] + ids[-1:]
        """The plan's id in the old and in the new version."""
        plan = ids[-1] if ids else ""
        self._prefix = f"plans.{plan}." if plan else ""
        self._fields: dict[str, Any] = {"plan": plan, "plan_name": plan_name, "scope": scope}

    def fact(self, fact: Fact, name: str, old: Any, new: Any, **more: Any) -> PlanChange:
        """A `PlanChange` of the value `name`, which is a parameter's name within the plan."""
        name = self._prefix + name
        return PlanChange(fact=fact, name=name, old=old, new=new, **self._fields, **more)

    def price(
        self, kind: FeeKind, name: str, old: Price | None, new: Price | None, **more: Any
    ) -> Iterator[FeeChange]:
        """Yield a `FeeChange` if the old and the new price differ."""
        if old != new:
            yield FeeChange(
                source="plans",
                kind=kind,
                name=self._prefix + name,
                basis="gross",
                old=old.gross if old else None,
                new=new.gross if new else None,
                old_net=old.net if old else None,
                new_net=new.net if new else None,
                **self._fields,
                **more,
            )

    def details(
        self, fact: Fact, name: str, old: Named | None, new: Named | None
    ) -> PriceListChanges:
        """A change for each differing field of a fee, discount, device, allowance or add-on.

        It takes all fields that have no comparison of their own, so that a new field is never
        missed.
        """
        for field in type(new).model_fields if old and new else ():
            before, after = getattr(old, field), getattr(new, field)
            if new and before != after and field not in _COMPARED_SEPARATELY:
                yield self.fact(
                    fact, f"{name}.{field}", before, after, detail=field, label=new.name
                )


def _paired(
    old: Mapping[str, Named], new: Mapping[str, Named]
) -> Iterator[tuple[tuple[str, ...], Named | None, Named | None]]:
    """Pair the entries of two tables by id, then by name, as (ids, old entry, new entry).

    A missing side is None. Ids are not published, so a new id alone is no change.
    """
    olds, news = [(0, key) for key in old], [(1, key) for key in new]
    pairs: Pairs[tuple[int, str]] = Pairs()
    pairs.unique(olds, news, lambda at: at[1])
    pairs.unique(olds, news, lambda at: (old, new)[at[0]][at[1]].name)
    for side, key in news:
        if before := pairs.old_of.get((side, key)):
            yield (before[1], key), old[before[1]], new[key]
        else:
            yield (key,), None, new[key]
    yield from (((key,), old[key], None) for _side, key in pairs.free(olds, ())[0])


def _plan(lists: PriceLists, owner: _ChangeOwner, old: Plan, new: Plan) -> PriceListChanges:
    for field, compare in PLAN_FIELDS.items():
        yield from compare(lists, owner, old, new, field)


def _monthly(
    lists: PriceLists, owner: _ChangeOwner, old: Plan, new: Plan, field: str
) -> PriceListChanges:
    before, after = lists[0].monthly_prices(old), lists[1].monthly_prices(new)
    for service in after | before:
        prices = before.get(service), after.get(service)
        yield from owner.price(
            "plan", f"{field}.{service}", *prices, label=new.name, service=service
        )


def _term_prices(
    lists: PriceLists, owner: _ChangeOwner, old: Plan, new: Plan, field: str
) -> PriceListChanges:
    """The changes in a plan's monthly prices for particular lengths of fixed term.

    A length without a price of its own costs `monthly`; one that was not on offer had no price.
    """
    for term in sorted(map(int, old.monthly_by_term | new.monthly_by_term)):
        existed = term in old.terms or str(term) in old.monthly_by_term
        before = lists[0].monthly_prices(old.on_term(term)) if existed else {}
        after = lists[1].monthly_prices(new.on_term(term))
        for service in after:
            name, prices = f"{field}.{term}.{service}", (before.get(service), after[service])
            yield from owner.price(
                "term_price", name, *prices, label=new.name, service=service, term=term
            )


def _option(
    lists: PriceLists, ids: tuple[str, ...], old: Option | None, new: Option | None
) -> PriceListChanges:
    owner, name = _ChangeOwner((), "", Scope(plans=tuple(sorted({*ids})))), f"options.{ids[-1]}"
    if new is None:
        assert old
        yield owner.fact("option", name, old.name, None, label=old.name)
        return
    prices = lists[0].option_price(old) if old else None, lists[1].option_price(new)
    yield from owner.price(
        "option", f"{name}.monthly", *prices, label=new.name, service=new.service
    )
    yield from owner.details("option", name, old, new)
    if old and old.channels != new.channels:
        yield owner.fact("channels", f"{name}.channels", old.channels, new.channels, label=new.name)
    if old and {*old.plans} != {*new.plans}:
        before, after = (
            tuple(plan.name for key, plan in each.plans.items() if at in each.options_of(key))
            for each, at in zip(lists, (ids[0], ids[-1]), strict=True)
        )
        yield owner.fact("option", f"{name}.plans", before, after, detail="plans", label=new.name)


def _value(
    lists: PriceLists, owner: _ChangeOwner, old: Plan, new: Plan, field: Any
) -> PriceListChanges:
    """The change, if any, of a plan's field that is compared as a whole, such as its name."""
    if getattr(old, field) != getattr(new, field):
        yield owner.fact(field, field, getattr(old, field), getattr(new, field))


def _speeds(
    lists: PriceLists, owner: _ChangeOwner, old: Plan, new: Plan, field: Any
) -> PriceListChanges:
    for detail in Speeds.model_fields:
        speeds = [getattr(getattr(plan, field), detail, None) for plan in (old, new)]
        if speeds[0] != speeds[1]:
            yield owner.fact(field, f"{field}.{detail}", *speeds, detail=detail, unit="Mbit/s")


def _fees(
    lists: PriceLists, owner: _ChangeOwner, old: Plan, new: Plan, field: str
) -> PriceListChanges:
    """The changes of a plan's own fees, and of the common fees that it joined or left."""
    for ids, former, current in _paired(old.fees, new.fees):
        # A plan's own fee takes the place of the common one with its id.
        former = former or lists[0].fees_of(owner.ids[0]).get(ids[0])
        current = current or lists[1].fees_of(owner.ids[1]).get(ids[0])
        yield from _fee(lists, owner, ids[-1], former, current)
    before, after = lists[0].fees_of(owner.ids[0]), lists[1].fees_of(owner.ids[1])
    for key in sorted((before.keys() ^ after.keys()) - old.fees.keys() - new.fees.keys()):
        common = [prices.fees[key] for prices in lists if key in prices.fees]
        if len(common) == 2 and (common[0].plans != common[1].plans or len({*owner.ids}) > 1):
            yield from _fee(lists, owner, key, before.get(key), after.get(key))


def _fee(
    lists: PriceLists, owner: _ChangeOwner, key: str, old: Fee | None, new: Fee | None
) -> PriceListChanges:
    fee = new or old
    assert fee
    prices = [
        each.fee_price(side) if side else None for each, side in zip(lists, (old, new), strict=True)
    ]
    name = f"fees.{key}"
    # A new unit is a change of its own, and must not be put after the old amount.
    unit = "" if old and old.unit != fee.unit else fee.unit
    if old and new and old.period == new.period:
        old = old.model_copy(update={"kind": new.kind})
        if old.period == "yearly" and {old.unit, new.unit} == {"", "év"}:
            old, unit = old.model_copy(update={"unit": new.unit}), ""
    yield from owner.price(
        fee.period, name, *prices, label=fee.name, service=fee.service, unit=unit
    )
    yield from owner.details("fee", name, old, new)


def _discounts(
    lists: PriceLists, owner: _ChangeOwner, old: Plan, new: Plan, field: str
) -> PriceListChanges:
    for ids, former, current in _paired(old.discounts, new.discounts):
        prices: list[Price | None] = [None, None]
        for side, discount in enumerate((former, current)):
            if discount:
                label, service = (
                    discount.name,
                    lists[side].discounted_service(owner.ids[side], discount),
                )
                if discount.amount is not None:
                    prices[side] = lists[side].price(discount.amount, service)
        name = f"discounts.{ids[-1]}"
        yield from owner.price("discount", name, *prices, label=label, service=service)
        shares = [side and side.percent for side in (former, current)]
        if shares[0] != shares[1]:
            more = {"detail": "percent", "label": label, "unit": "%"}
            yield owner.fact("discount", f"{name}.percent", *shares, **more)
        yield from owner.details("discount", name, former, current)


def _devices(
    lists: PriceLists, owner: _ChangeOwner, old: Plan, new: Plan, field: str
) -> PriceListChanges:
    for ids, former, current in _paired(old.devices, new.devices):
        device, name = current or former, f"devices.{ids[-1]}"
        assert device
        # A device that is taken away is a loss, not a rent cut.
        for part, kind in DEVICE_AMOUNTS.items() if current else ():
            quotes = zip(
                lists, (getattr(side, part, None) for side in (former, current)), strict=True
            )
            prices = [
                None if quote is None else each.price(quote, "other") for each, quote in quotes
            ]
            yield from owner.price(
                kind, f"{name}.{part}", *prices, label=device.name, service="other"
            )
        if not current or (not former and current.monthly is None and current.price is None):
            yield owner.fact(
                "device", name, former and former.name, current and current.name, label=device.name
            )
        yield from owner.details("device", name, former, current)


def _allowances(
    lists: PriceLists, owner: _ChangeOwner, old: Plan, new: Plan, field: str
) -> PriceListChanges:
    for ids, former, current in _paired(old.allowances, new.allowances):
        allowance, name = current or former, f"allowances.{ids[-1]}"
        assert allowance
        amounts: list[Decimal | str | None] = [
            side.amount if side else None for side in (former, current)
        ]
        more = {"detail": "amount", "label": allowance.name, "unit": allowance.unit}
        if former and current and (former.unit != current.unit or UNLIMITED in amounts):
            # 500 MB is not more than 1 GB, so each amount keeps its own unit.
            amounts = [allowance_amount(side) for side in (former, current)]
            former, more["unit"] = former.model_copy(update={"unit": current.unit}), ""
        if amounts[0] != amounts[1]:
            yield owner.fact("allowance", f"{name}.amount", *amounts, **more)
        former, current = (
            one and one.model_copy(update={"beyond": _fee_name(prices, key, one.beyond)})
            for one, prices, key in zip((former, current), lists, owner.ids, strict=True)
        )
        yield from owner.details("allowance", name, former, current)


def _fee_name(prices: PriceList, plan_id: str, key: str) -> str:
    """The name of a plan's fee, to compare in place of its unpublished id; the id if unknown."""
    fee = prices.fees_of(plan_id).get(key)
    return fee.name if fee else key


def _vat(old: PriceList, new: PriceList) -> Iterator[FeeChange]:
    """The changes of VAT rate, for the services that the new price list charges for."""
    plans = new.plans.values()
    taxed: set[str] = {service for plan in plans for service in plan.monthly}
    taxed |= {fee.service for fees in (new.fees, *(p.fees for p in plans)) for fee in fees.values()}
    taxed |= {option.service for option in new.options.values()}
    taxed |= {"other" for plan in plans if plan.devices}
    for service in Vat.model_fields:
        rates: list[Decimal] = [getattr(prices.vat, service) for prices in (old, new)]
        if service in taxed and rates[0] != rates[1]:
            yield FeeChange(
                source="plans",
                kind="vat",
                label="",
                old=rates[0],
                new=rates[1],
                name=f"vat.{service}",
                service=service,
                scope=EVERYONE if service == "other" else Scope((service,)),
            )


PLAN_FIELDS: dict[str, Callable[[PriceLists, _ChangeOwner, Plan, Plan, str], PriceListChanges]] = {
    "monthly": _monthly,
    "monthly_by_term": _term_prices,
    **dict.fromkeys(("area", "billing_unit_seconds", "rate_table"), _value),
    **dict.fromkeys(("name", "description", "audience", "closed", "terms", "channels"), _value),
    **dict.fromkeys(("download", "upload"), _speeds),
    "speeds_of": lambda *_arguments: iter(()),  # It has filled in the two above.
    "fees": _fees,
    "discounts": _discounts,
    "devices": _devices,
    "allowances": _allowances,
}
"""The function that compares each field of a plan, in the order of the report.

A test fails if a field is missing here.
"""
