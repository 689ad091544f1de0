"""Works out what to add to a price list, so that it holds what the document prints."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from decimal import Decimal
from typing import Any

from builder.hungarian.spelling import fold
from builder.model import Document
from builder.prices.adoption.amounts import fits_vat_rate, printed_sides, settings_amount
from builder.prices.adoption.left import AdoptionCase, NotAdoptable, Reason
from builder.prices.adoption.plans import monthly_prices, new_id, plan_identity, same_plans
from builder.prices.adoption.speeds import new_speeds
from builder.prices.adoption.term_prices import term_prices
from builder.prices.printed.entries import PriceEntry, PriceFigure
from builder.prices.printed.labels import (
    fee_key,
    is_name,
    name_key,
    read_label,
    services_named,
    title_name,
)
from builder.prices.printed.matching import PriceMatching
from builder.prices.printed.reading import read_prices, unread_rows
from builder.settings.prices import PriceList, Taxed
from builder.settings.provider import SERVICES, Service
from builder.text.cells import PriceBasis
from builder.text.prose import read_prose

_KeyPath = tuple[str, ...]


class AdoptionProposal:
    """The plans, fees and speeds to add to plans.toml from a document, and what had to be skipped.

    Only files under `own_folder`, the provider's own, give new values; shared clauses do not.
    `unmarked` says whether amounts are net or gross where the document does not.
    """

    def __init__(self, document: Document, own_folder: str, unmarked: PriceBasis = "") -> None:
        reading = read_prices(document.body)
        self.settings: dict[_KeyPath, Any] = {}
        """The values to add to plans.toml, by key path, such as ("plans", "alap")."""
        self.left = [AdoptionCase("rate-table", origin) for origin in reading.rate_tables]
        """What the document prints but is not adopted, each with the reason."""
        self.left += (AdoptionCase("unread", *row) for row in unread_rows(document.body, reading))
        self.notes: list[AdoptionCase] = []
        """What is adopted on an assumption, which the user should check."""
        self._old, self._unmarked = document.prices, unmarked
        self._provider, self._offered = document.provider, _services_of(document)
        self._entries = reading.entries
        self._adoptable = [
            entry
            for entry in reading.entries
            if not entry.in_sentence and entry.origin.file.startswith(own_folder)
        ]
        """The entries that may give new values: in the provider's own files, not in sentences."""
        self._given_up: set[PriceEntry] = set()
        self._origins: dict[_KeyPath, AdoptionCase] = {}
        """For each new plan and fee, the case to report if no figure matches it alone."""
        self._choose_side()
        self._match()
        plans = (self._add_plans, self._add_term_prices, self._add_speeds)
        for step in (*plans, self._add_fees, self._add_printed_sides):
            before = set(self.settings)
            step()
            self._match()
            self._drop_contradicted(self.settings.keys() - before)
        self._report_unadopted()

    @property
    def prices(self) -> PriceList:
        return self.matching.prices

    @property
    def new_services(self) -> list[str]:
        """The services that an imported provider's plans include, but provider.toml lacks."""
        plans = () if self._provider.document.library else self.prices.plans.values()
        sold = {service for plan in plans for service in plan.monthly}
        return [name for name, offered in self._provider.services if name in sold and not offered]

    def _match(self) -> None:
        """Match the document's entries again, against the old price list plus `settings`."""
        data = self._old.model_dump()
        for plan in data["plans"].values():
            if plan.get("speeds_of"):
                plan["download"] = plan["upload"] = None
        for key, value in self.settings.items():
            at = data
            for part in key[:-1]:
                at[part] = dict(at.get(part) or {})
                at = at[part]
            at[key[-1]] = value
        self.matching = PriceMatching(self._entries, PriceList.model_validate(data))

    @contextmanager
    def _skip_if_unclear(self, entries: Sequence[PriceEntry], name: str = "") -> Iterator[None]:
        """Catch `NotAdoptable` in the block, and record the entries in `left` with its reason."""
        try:
            yield
        except NotAdoptable as unclear:
            self.left += (AdoptionCase(unclear.reason, e.origin, name or e.name) for e in entries)
            self._given_up.update(() if name else entries)

    def _choose_side(self) -> None:
        """Make an empty price list a net one, if the document prints mostly net amounts."""
        own = (figure for entry in self._adoptable for figure in entry.list_prices)
        sides = Counter(figure.side or self._unmarked for figure in own)
        if not self._old.has_prices and sides["net"] > 2 * sides["gross"]:
            self.settings["prices",] = "net"

    def _add_plans(self) -> None:
        printed = [entry for entry in self._adoptable if entry.is_plan and entry.list_prices]
        new = [entry for entry in printed if not self._is_known(entry, entry.list_prices)]
        groups = list(same_plans(new))
        namesakes = defaultdict(list)
        for entry in [*(group[0] for group in groups), *(e for e in printed if e not in new)]:
            namesakes[name_key(entry.name)].append(entry)
        taken = set(self.prices.plans)
        for group in groups:
            entry = group[0]
            with self._skip_if_unclear(group):
                monthly = monthly_prices(group, self.prices, self._offered, self._unmarked)
                # The library prints a service's clauses once it is switched on.
                if self._provider.document.library and monthly.keys() - set(self._offered):
                    raise NotAdoptable("not-offered")
                others = [one for one in namesakes[name_key(entry.name)] if one is not entry]
                parts, description = plan_identity(entry, others)
                taken.add(key := new_id(parts, taken))
                plan = {"name": entry.name, "description": description, "audience": entry.audience}
                self.settings["plans", key] = _without_empty(
                    **plan, monthly=monthly, closed=entry.closed
                )
                self._origins["plans", key] = AdoptionCase("two-prices", entry.origin, entry.name)

    def _is_known(self, entry: PriceEntry, figures: Sequence[PriceFigure]) -> bool:
        is_plan = bool(self.matching.plans[entry]) and not figures[0].fee
        return is_plan or any(self.matching.targets(entry, figure) for figure in figures)

    def _add_term_prices(self) -> None:
        for key, term, monthly in term_prices(self._adoptable, self.matching, self._unmarked):
            self.settings["plans", key, "monthly_by_term", str(term)] = monthly
            if self.prices.plans[key].terms == (0,):
                self.settings.setdefault(("plans", key, "terms"), [0]).append(term)

    def _add_speeds(self) -> None:
        sources: dict[str, list[PriceEntry]] = defaultdict(list)
        for entry in self._adoptable:
            if any(figure.kind == "speed" for figure in entry.figures):
                for key in self.matching.plans[entry]:
                    sources[key].append(entry)
        owners: dict[tuple[PriceEntry, ...], str] = {}
        plans = self.prices.plans
        for key in sorted(sources, key=lambda key: not (plans[key].download or plans[key].upload)):
            plan, entries = plans[key], tuple(sources[key])
            if plan.speeds_of:
                continue
            if entries in owners and not (plan.download or plan.upload):
                self.settings["plans", key, "speeds_of"] = owners[entries]
                continue
            with self._skip_if_unclear(entries, plan.name):
                self.settings |= new_speeds(key, plan, entries)
                owners.setdefault(entries, key)

    def _add_fees(self) -> None:
        groups: dict[
            tuple[str, frozenset[str] | None, str], list[tuple[PriceEntry, PriceFigure]]
        ] = defaultdict(list)
        for entry in self._adoptable:
            plans = self.matching.plans[entry]
            for figure in entry.figures:
                if figure.kind == "speed" or figure.conditional or figure.place.is_listed:
                    continue
                if self.matching.targets(entry, figure):
                    continue
                if figure.fee and plans:
                    groups[fee_key(figure.fee), frozenset(plans), figure.kind].append(
                        (entry, figure)
                    )
                elif not (figure.fee or entry.is_plan or plans):
                    scope = self.matching.scope(entry)
                    groups[fee_key(entry.name), scope, figure.kind].append((entry, figure))
        for (_name, plans_of, _kind), group in groups.items():
            entry, figure = group[0]
            name = figure.fee or entry.name
            with self._skip_if_unclear([entry for entry, _figure in group], name):
                ids = None if plans_of is None else [k for k in self.prices.plans if k in plans_of]
                self._add_fee(name, entry, [figure for _entry, figure in group], ids)

    def _add_fee(
        self, name: str, entry: PriceEntry, figures: list[PriceFigure], plans: list[str] | None
    ) -> None:
        label, own = read_label(name), bool(figures[0].fee)
        is_occasional = label.topic == "entry" or label.occasional
        kind = figures[0].kind or ("one_off" if is_occasional else "")
        if not kind:
            raise NotAdoptable("period")
        if not label.own_words and kind == "monthly":
            raise NotAdoptable("whose-fee")
        sides = printed_sides(figures, self._unmarked)
        is_extra = not own and any(title.extra for title in entry.context.labels[:1])
        is_entry = label.topic == "entry" or (own and label.topic == "one_off")
        required = is_entry and not label.own_words and kind == "one_off" and not is_extra
        if not own and (plans == [] or not self._is_among_its_plans(entry, is_extra)):
            raise NotAdoptable("whose-fee")
        services: list[Taxed] = ["other", *label.services, *entry.context.services, "internet"]
        service = ([one for one in services if fits_vat_rate(sides, one, self.prices)] or services)[
            0
        ]
        if plans is None and service != "other":
            plans = [key for key, plan in self.prices.plans.items() if service not in plan.monthly]
            plans = list(self.prices.plans) if plans else None
        amount = settings_amount(sides, service, self.prices)
        if sides.keys() == {"net"}:
            self.notes.append(AdoptionCase("vat-assumed", entry.origin, name))
        at: _KeyPath = ("plans", plans[0], "fees") if plans and len(plans) == 1 else ("fees",)
        taken = {key[-1] for key in self.settings if key[:-1] in (at, ("fees",))}
        taken |= self.prices.fees.keys()
        for key in plans or self.prices.plans:
            taken |= self.prices.plans[key].fees.keys()
            taken |= {one[3] for one in self.settings if one[:3] == ("plans", key, "fees")}
        family = [title_name(title) for title in entry.context.titles[1:] if is_name(title)]
        parts = [name, *(family[:1] if len(at) == 1 and plans else ())]
        path = (*at, new_id(parts, taken))
        self._origins[path] = AdoptionCase("whose-fee", entry.origin, name)
        self.settings[path] = _without_empty(
            name=name,
            amount=amount,
            kind="" if kind == "one_off" else kind,
            service="" if service == "other" else service,
            unit=figures[0].unit,
            required=required,
            plans=plans if len(at) == 1 else None,
        )

    def _is_among_its_plans(self, entry: PriceEntry, is_extra: bool) -> bool:
        """Whether a fee can be assigned to the plans that are printed nearest to it.

        It cannot if it stands under the heading of another product, such as "Bérelt vonal", whose
        section prints no plan.
        """
        near = {
            title for other in self.matching.neighbours(entry) for title in other.context.titles
        }
        apart = [title for title in entry.context.titles[1:] if title not in near]
        return (
            is_extra
            or not near
            or not any(
                is_name(title) and not (read_label(title).extra or _is_fees_heading(title))
                for title in apart
            )
        )

    def _add_printed_sides(self) -> None:
        """Store both net and gross where the document rounds one otherwise than it is computed."""
        for _entry, figure, targets in self.matching.links():
            target, item = targets[0], targets[0].item
            if len(targets) == 1 and item and target.agrees and target.value != figure.value:
                sides = {"net": item.price.net, "gross": item.price.gross}
                self.settings[item.path] = sides | {target.name.rpartition(".")[2]: figure.value}

    def _drop_contradicted(self, new: set[_KeyPath]) -> None:
        """Remove each of the `new` settings for which the document also prints another value.

        A new plan or fee that no figure matches unambiguously is removed too.
        """
        dropped: set[_KeyPath] = set()
        links = list(self.matching.links())

        def keys_of(name: str) -> set[_KeyPath]:
            path = tuple(name.split("."))
            return {path[:depth] for depth in range(2, len(path) + 1)} & new

        for _entry, _figure, targets in links:
            if not any(target.agrees for target in targets):
                dropped.update(*(keys_of(target.name) for target in targets))
        for entry, figure, targets in links if dropped else ():
            if any(keys_of(target.name) & dropped for target in targets):
                self.left.append(AdoptionCase("two-prices", entry.origin, figure.fee or entry.name))
                self._given_up.add(entry)
        # A plan or fee that no figure matches alone would be added again by every run.
        sure = (targets[0].name for _entry, _figure, targets in links if len(targets) == 1)
        lost = (new & self._origins.keys()) - {key for name in sure for key in keys_of(name)}
        self.left += (self._origins[key] for key in lost - dropped)
        if dropped := dropped | lost:
            self.settings = {key: v for key, v in self.settings.items() if key not in dropped}
            self._match()
            self._drop_contradicted(new - dropped)

    def _report_unadopted(self) -> None:
        """Record in `left` the figures that remain unadopted, and in `notes` those to check."""
        for entry in self._adoptable:
            is_priced = any(figure.conditional and not figure.fee for figure in entry.figures)
            for figure in entry.figures:
                origin = figure.place.holder.origin
                if figure.place.is_listed:
                    continue
                if figure.term and not figure.fee and self.matching.targets(entry, figure):
                    continue
                if figure.conditional:
                    reason: Reason = "vat-amount" if figure.is_vat else "conditional"
                    self.left.append(AdoptionCase(reason, origin, entry.name))
                elif (
                    figure.kind == "speed" and not all(figure.speed) and self.matching.plans[entry]
                ):
                    self.left.append(AdoptionCase("speed-kind", origin, entry.name))
                elif not (self.matching.plans[entry] or entry in self._given_up or is_priced) and (
                    figure.fee or figure.kind == "speed"
                ):
                    self.left.append(AdoptionCase("no-plan", origin, entry.name))
        for entry, figure, targets in self.matching.links():
            name = figure.fee or entry.name
            if not any(target.agrees for target in targets):
                self.left.append(AdoptionCase("differs", figure.place.holder.origin, name))
            elif figure.side_from.file and not figure.place.is_listed:
                self.notes.append(AdoptionCase("side-from-sentence", figure.side_from, name))


def _services_of(document: Document) -> Sequence[Service]:
    """The provider's services: those in provider.toml, else those that the text names, else all."""
    if listed := [name for name in SERVICES if getattr(document.provider.services, name)]:
        return listed
    return services_named(read_prose(document.body).folded) or SERVICES


def _is_fees_heading(title: str) -> bool:
    """Whether a heading introduces fees in general, and not one product.

    "Áthelyezés, átírás díjai" and "Eseti díjak" do; "ZipFone díjai" does not.
    """
    return read_label(title).occasional or "dijak" in fold(title)  # "díjak", without accents


def _without_empty(**values: object) -> dict[str, object]:
    """The keyword arguments as a dict, without the empty or false ones. A Decimal zero is kept."""
    return {key: value for key, value in values.items() if value or isinstance(value, Decimal)}
