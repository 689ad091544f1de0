"""Matches each printed figure to the plan, fee or speed of the price list that it states."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal

from builder.prices.items import PriceItem, items_by_parameter, price_items
from builder.prices.printed.entries import PriceEntry, PriceFigure
from builder.prices.printed.labels import (
    fee_key,
    is_name,
    name_key,
    read_label,
    title_name,
    without_audience,
)
from builder.settings.prices import FREE, NetAndGross, Plan, PriceList, prices_agree


@dataclass(frozen=True, slots=True)
class ListedValue:
    """The value in the price list that a printed figure may state, and whether the two agree."""

    name: str
    """The name of the parameter that prints the value: "plans.alap.monthly.internet.gross"."""
    value: Decimal
    agrees: bool
    """Whether the printed figure equals the value, or differs only in how VAT was rounded."""
    label: str
    item: PriceItem | None = None
    """The price list's amount; None for a speed and for a bundle's total."""


def plans_named_by(heading: str, prices: PriceList) -> tuple[str, ...]:
    """The ids of the plans whose name is the whole heading, apart from words like "díjcsomag"."""
    label, keys = read_label(heading), {name_key(heading), name_key(title_name(heading))}
    loose = name_key(without_audience(title_name(heading)))
    return tuple(
        key
        for key, plan in prices.plans.items()
        if (not label.audience or plan.audience in (label.audience, "both"))
        and (name_key(plan.name) in keys or (label.audience and name_key(plan.name) == loose))
    )


class PriceMatching:
    """Links the entries that a document prints to the plans, fees and speeds of a price list."""

    def __init__(
        self,
        entries: Sequence[PriceEntry],
        prices: PriceList,
        sides: Mapping[str, str] | None = None,
    ) -> None:
        """Match the entries. `sides` says, by item name, if an unmarked amount is net or gross."""
        self.entries, self.prices, self.sides = entries, prices, sides or {}
        self._items = {item.name: item for item in price_items(prices)}
        self._parameters = items_by_parameter(prices)
        self._by_name: dict[str, list[str]] = defaultdict(list)
        for key, plan in prices.plans.items():
            self._by_name[name_key(plan.name)].append(key)
        self._fees: dict[str, list[PriceItem]] = defaultdict(list)
        for item in self._items.values():
            if "fees" in item.path[:3:2] or item.kind == "option":
                self._fees[fee_key(item.label)].append(item)
        self.plans = {entry: self._plans_of(entry) for entry in entries}
        """The ids of the plans that each entry may stand for. Its speeds may apply to all."""
        self._drop_namesakes()
        self._priced = [e for e in entries if e.is_plan and e.list_prices and not e.in_sentence]
        self._scopes: dict[object, frozenset[str] | None] = {}
        self._other_fees: set[PriceEntry] = set()
        self._other_fees = set(self._namesake_fees())

    def links(self) -> Iterator[tuple[PriceEntry, PriceFigure, list[ListedValue]]]:
        """Each printed figure that the price list has too, with its entry and its possible values.

        Conditional prices are skipped, apart from a plan's price for a fixed term.
        """
        for entry in self.entries:
            for figure in entry.figures:
                is_compared = not figure.conditional or (figure.term and not figure.fee)
                if is_compared and (targets := self.targets(entry, figure)):
                    yield entry, figure, targets

    def targets(self, entry: PriceEntry, figure: PriceFigure) -> list[ListedValue]:
        """The values of the price list that a figure may state; several if it is ambiguous."""
        plans = self.plans[entry]
        found: list[ListedValue | None]
        if figure.kind == "speed":
            found = [self._speed(key, figure) for key in plans]
        elif known := self._parameters.get(figure.place.parameter or ""):
            found = [self._amount(known[0], figure)]
        elif figure.fee:
            found = [self._amount(item, figure) for item in self._own_fees(plans, figure.fee)]
        elif plans:
            found = [self._monthly(key, figure) for key in plans]
        elif figure.term:
            found = []
        else:
            found = [self._amount(item, figure) for item in self._common_fees(entry, figure)]
        return list({target.name: target for target in found if target}.values())

    def scope(self, entry: PriceEntry) -> frozenset[str] | None:
        """The ids of the plans to which a printed fee applies; None if it applies to all.

        They are the plans of the nearest section that prints any, narrowed by audience and service.
        """
        key = entry.context.titles, entry.audience
        if key not in self._scopes:
            near = self.neighbours(entry)
            services = entry.context.services
            ids = {key for other in near for key in self.plans[other]}
            ids = {
                key
                for key in (ids if len(near) < len(self._priced) else self.prices.plans)
                if _is_for(
                    self.prices.plans[key],
                    entry.audience if self._belongs_under_title(entry) else "",
                )
                and (not services or {*services} & {*self.prices.plans[key].monthly})
            }
            self._scopes[key] = None if ids == self.prices.plans.keys() else frozenset(ids)
        return self._scopes[key]

    def neighbours(self, entry: PriceEntry) -> list[PriceEntry]:
        """The entries of the plans in the nearest section around `entry` that prints any."""
        titles = (
            entry.context.titles if self._belongs_under_title(entry) else entry.context.titles[:-1]
        )
        for depth in range(len(titles), 0, -1):
            if near := [e for e in self._priced if e.context.titles[:depth] == titles[:depth]]:
                return near
        return self._priced

    def _belongs_under_title(self, entry: PriceEntry) -> bool:
        """Whether a fee really belongs under its nearest title, if that title names an audience.

        Fees printed only after both "Egyéni csomagok" and "Üzleti csomagok" do not: they apply to
        both audiences.
        """
        titles = entry.context.titles
        if not titles or is_name(titles[-1]) or not read_label(titles[-1]).audience:
            return True
        siblings = [e for e in self.entries if e.context.titles[:-1] == titles[:-1]]
        return (
            siblings[-1].context.titles != titles
            or not any(e.is_plan and e.context.titles == titles for e in siblings)
            or any(not e.is_plan and e.context.titles != titles for e in siblings)
            or all(e.context.titles == titles for e in siblings)
        )

    def _plans_of(self, entry: PriceEntry) -> tuple[str, ...]:
        own = [figure.place for figure in entry.list_prices] + entry.names
        printed = {
            m[1] for place in own if (m := re.match(r"plans\.([^.]+)", place.parameter or ""))
        }
        if printed and not any(".fees." in (place.parameter or "") for place in own):
            return tuple(sorted(printed & self.prices.plans.keys()))
        if not entry.is_plan and all(figure.kind == "one_off" for figure in entry.figures):
            return ()
        plans = self.prices.plans
        found = [key for key in self._named(entry) if _is_for(plans[key], entry.audience)]
        if len(services := entry.services) == 1:
            found = [key for key in found if services[0] in plans[key].monthly]
        if all(figure.kind == "speed" for figure in entry.figures):
            found = [key for key in found if plans[key].monthly.keys() & {"internet", "mobile"}]
        titles = {name_key(title_name(title) or title) for title in entry.context.titles}
        described = [key for key in found if _description_keys(plans[key]) <= titles]
        found = [key for key in described if plans[key].description] or described or found
        if entry.list_prices and not entry.in_sentence:
            wanted = entry.audience or "both"
            found = [key for key in found if plans[key].audience == wanted] or found
            found = [key for key in found if plans[key].closed == entry.closed] or found
        return tuple(found)

    def _named(self, entry: PriceEntry) -> list[str]:
        if found := self._by_name.get(name_key(entry.name)):
            return found
        if audience := read_label(entry.name).audience:
            loose = self._by_name.get(name_key(without_audience(entry.name)), [])
            return [key for key in loose if self.prices.plans[key].audience == audience]
        if all(figure.kind == "speed" for figure in entry.figures):
            # The column "30" under the heading "ZiPNet" is the plan "ZiPnet 30M".
            for title in entry.context.titles[:-3:-1]:
                family = without_audience(title_name(title))
                for unit in ("", "m"):
                    if found := self._by_name.get(name_key(f"{family} {entry.name}") + unit):
                        return found
        return []

    def _drop_namesakes(self) -> None:
        """Unlink each plan from entries that have its name but describe a different plan.

        Those are the entries that the document sets apart from the one with the plan's listed
        price.
        """
        claims: dict[str, list[PriceEntry]] = defaultdict(list)
        for entry, plans in self.plans.items():
            for key in plans if entry.list_prices else ():
                claims[key].append(entry)
        for key, entries in claims.items():
            agreeing = [e for e in entries if self._has_price(key, e)] if entries[1:] else []
            agreeing.sort(key=lambda e: not any(f.place.is_listed for f in e.list_prices))
            for entry in entries if agreeing else ():
                printed = any(figure.place.is_listed for figure in entry.list_prices)
                if not printed and entry.is_namesake_of(agreeing[0]):
                    self.plans[entry] = tuple(k for k in self.plans[entry] if k != key)

    def _namesake_fees(self) -> Iterator[PriceEntry]:
        """The entries that share a listed fee's name but are a different fee.

        Such an entry has another amount, and the document sets it apart from every entry that has
        the listed amount.
        """
        claims: dict[str, dict[PriceEntry, bool]] = defaultdict(dict)
        for entry in (entry for entry in self.entries if not self.plans[entry]):
            for figure in entry.list_prices:
                for target in self.targets(entry, figure):
                    claims[target.item.name if target.item else ""][entry] = target.agrees
        for agrees in claims.values():
            right = [entry for entry in agrees if agrees[entry]]
            for entry in agrees.keys() - right if right else ():
                if all(map(entry.is_namesake_of, right)):
                    yield entry

    def _has_price(self, key: str, entry: PriceEntry) -> bool:
        targets = (self._monthly(key, figure) for figure in entry.list_prices)
        return any(target and target.agrees for target in targets)

    def _speed(self, key: str, figure: PriceFigure) -> ListedValue | None:
        plan, (way, rank) = self.prices.plans[key], figure.speed
        value = getattr(getattr(plan, way), rank, None) if way and rank else None
        if value is None:
            return None
        name = f"plans.{plan.speeds_of or key}.{way}.{rank}"
        return ListedValue(name, value, value == figure.value, plan.name)

    def _monthly(self, key: str, figure: PriceFigure) -> ListedValue | None:
        plan, at = self.prices.plans[key].on_term(figure.term), f"plans.{key}.monthly"
        if figure.kind == "one_off" or (
            figure.term and str(figure.term) not in plan.monthly_by_term
        ):
            return None
        at += f"_by_term.{figure.term}" if figure.term else ""
        if figure.service or len(plan.monthly) == 1:
            service = figure.service or next(iter(plan.monthly))
            item = self._items.get(f"{at}.{service}")
            return self._amount(item, figure) if item else None
        total = sum(self.prices.monthly_prices(plan).values(), FREE)
        side = figure.side or ("net" if figure.value == total.net else "gross")
        value = total.net if side == "net" else total.gross
        # Each share of a worked-out side may be rounded either way.
        items = [self._items[f"{at}.{service}"] for service in plan.monthly]
        slack = sum(self._is_worked_out(item, side) for item in items)
        name = f"{at}.{side}"
        return ListedValue(name, value, abs(value - figure.value) <= slack, plan.name)

    def _is_worked_out(self, item: PriceItem, side: str) -> bool:
        """Whether the item's net or gross `side` is computed from the other, and not typed."""
        return not isinstance(item.quoted, NetAndGross) and side != self.prices.prices

    def _amount(self, item: PriceItem, figure: PriceFigure) -> ListedValue:
        price, printed = item.price, figure.value
        equal = "gross" if printed == price.gross else "net" if printed == price.net else ""
        side = figure.side or self.sides.get(item.name) or equal or self.prices.prices
        value = price.net if side == "net" else price.gross
        sides = (printed, price.gross) if side == "net" else (price.net, printed)
        agrees = printed == value or (
            self._is_worked_out(item, side) and prices_agree(*sides, self.prices.rate(item.service))
        )
        return ListedValue(f"{item.name}.{side}", value, agrees, item.label, item)

    def _own_fees(self, plans: tuple[str, ...], name: str) -> Iterator[PriceItem]:
        for plan in plans:
            for key, fee in self.prices.fees_of(plan).items():
                if fee_key(fee.name) == fee_key(name):
                    yield self._parameters[f"plans.{plan}.fees.{key}"][0]

    def _common_fees(self, entry: PriceEntry, figure: PriceFigure) -> list[PriceItem]:
        """The listed fees or add-ons with the entry's name that apply to the plans around it.

        Where several fees do, only those with the narrowest scope are returned.
        """
        named = self._fees.get(fee_key(entry.name), [])
        options = [item for item in named if item.kind == "option"]
        if options and figure.kind in ("", "monthly"):
            return options
        named = [item for item in named if figure.kind in ("", item.kind)]
        if not named or entry in self._other_fees:
            return []
        scope, services = self.scope(entry), entry.context.services
        fitting = [
            item
            for item in named
            if (scope and scope <= {*item.scope.plans})
            or (
                not item.scope.plans
                and (not services or not item.scope or item.service in services)
            )
        ]
        if not fitting and scope != frozenset():
            # "A belépési díj 9 900 Ft" speaks for every plan, if each has such a fee of its own.
            plans = scope or self.prices.plans.keys()
            own = [item for item in named if item.plan in plans]
            return own if len(own) == len(plans) else []
        size = min((len(item.scope.plans) or len(self._items) for item in fitting), default=0)
        return [item for item in fitting if (len(item.scope.plans) or len(self._items)) == size]


def _is_for(plan: Plan, audience: str) -> bool:
    return not audience or plan.audience in (audience, "both")


def _description_keys(plan: Plan) -> set[str]:
    """The comparison keys of the headings in a plan's description, as in "Optikai – Budapest"."""
    titles = plan.description.split(" – ") if plan.description else []
    return {name_key(title_name(title) or title) for title in titles}
