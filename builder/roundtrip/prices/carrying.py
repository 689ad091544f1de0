"""Deciding which prices retyped in Word go into plans.toml, and which are left and reported."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from decimal import Decimal

from builder.hungarian.numbers import format_money
from builder.prices.amounts import FILLER, FORINT, new_price
from builder.prices.editing import PlansFile
from builder.prices.items import items_by_parameter
from builder.render.docx.stamp import unit_digests
from builder.render.docx.units import ComparedUnit, report_text
from builder.roundtrip.merging import EditedRegion
from builder.roundtrip.prices.figures import (
    RetypedPrices,
    price_slots,
    retyped,
    retyped_units,
    with_amount,
)
from builder.roundtrip.report import CannotCarryOver, WordEdit, excerpts
from builder.roundtrip.sources.printed import PrintedTerms
from builder.settings.prices import FREE, Price

_MOST_TRIED = 4


class PriceEdits:
    """The prices that were retyped in Word, and the change of plans.toml that they lead to.

    A paragraph or a row is carried over with all of its prices, or left with all of them. The rest
    of the update works on `units`, where the prices are as the sources print them. So a parameter
    stays in the Markdown, and the words around it can still change.
    """

    def __init__(self, printed: PrintedTerms, wanted: Sequence[ComparedUnit]) -> None:
        self.printed, self.wanted = printed, wanted
        self.file = PlansFile(printed.workspace, printed.provider_id)
        self.parameters = items_by_parameter(self.file.prices)
        self.totals = {
            f"plans.{key}.monthly{end}": key
            for key, plan in self.file.prices.plans.items()
            if len(plan.monthly) > 1
            for end in ("", ".gross", ".net")
        }
        self.slots = price_slots(printed, self.parameters.keys() | self.totals.keys())
        self.retyped = list(retyped_units(printed.units, wanted, self.slots))
        self.faults: dict[RetypedPrices, CannotCarryOver | None] = {}
        """The reason why each unit's new prices are not carried over.

        None where the cause is that its rewording was left, which the rest of the update reports.
        """
        self._record_faults()

    @property
    def carried(self) -> list[RetypedPrices]:
        return [one for one in self.retyped if one not in self.faults]

    @property
    def units(self) -> list[ComparedUnit]:
        """The wanted units with the old prices put back, except in reworded units that are left."""
        units = list(self.wanted)
        for one in self.retyped:
            if one not in self.faults or not one.is_reworded:
                units[one.index] = one.restored
        return units

    def withdraw_where_rewording_failed(self, printed_now: Collection[ComparedUnit]) -> bool:
        """Withdraw the new prices of units whose rewording failed; return whether there were any.

        `printed_now` are the units that the sources print after the text edits.
        """
        keys = {unit.loose_key for unit in printed_now}
        lost = [o for o in self.carried if o.is_reworded and o.restored.loose_key not in keys]
        self.faults |= dict.fromkeys(lost)
        self._record_faults()
        return bool(lost)

    def files(self) -> dict[str, tuple[bytes, bytes]]:
        """The old and the new content of plans.toml, by its name; empty if no price changes."""
        content = self.file.edited(self._prices(self.carried)[0])
        return {self.file.name: (self.file.stored, content)} if content != self.file.stored else {}

    def applied(self) -> Iterator[WordEdit]:
        for one in self.carried:
            names = (name for name, _amount in one.amounts if name in self.parameters)
            if name := next(names, ""):
                origin = self.file.origin(self.parameters[name][0])
                yield replace(self._entry(one), file=origin.file, line=origin.line)

    def left(self) -> Iterator[WordEdit]:
        return (fault.reported(self._entry(one)) for one, fault in self.faults.items() if fault)

    def is_already_carried(self, region: EditedRegion) -> bool:
        """Whether a conflict arises only because an earlier update already carried its price over.

        That update changed both the net and the gross amount, of which Word may show only one as
        new.
        """
        built = {mark.exact for mark in region.built}
        return len(region.built) == len(region.edited) == len(region.current) and all(
            edited.key == self.printed.units[index].key
            or any(unit_digests(unit).exact in built for unit in self._as_built(index, edited))
            for index, edited in zip(region.current, region.edited, strict=True)
        )

    def _as_built(self, index: int, edited: ComparedUnit) -> Iterator[ComparedUnit]:
        """Yield guesses at how the printed unit at `index` read when the Word file was built.

        The amounts in `edited` that differ from the sources' are taken to be the old ones. The file
        records only hashes, so the net or gross amount that went with each is worked out and tried.
        """
        yield edited
        now = self.printed.units[index]
        found = retyped(now, edited, index, self.slots[index])
        if not found or found.is_reworded:
            return
        units = [now]
        for name, amount in found.amounts[:_MOST_TRIED]:
            if name not in self.parameters:
                return
            item, side = self.parameters[name]
            old = new_price(self.file.prices, item, **{side: amount})
            other = old.net if side == "gross" else old.gross
            step = FILLER if other % 1 else FORINT
            for slot in self.slots[index]:
                own, own_side = self.parameters.get(slot.name, (None, side))
                if own == item:
                    tried = (
                        [amount] if own_side == side else [other, abs(other - step), other + step]
                    )
                    units = [with_amount(unit, slot, one) for unit in units for one in tried]
        yield from units if len(found.amounts) <= _MOST_TRIED else ()

    def _entry(self, one: RetypedPrices) -> WordEdit:
        texts = excerpts(report_text(one.old), report_text(self.wanted[one.index]))
        return self.printed.report_entry("changed", one.old, *texts)

    def _record_faults(self) -> None:
        """Record a fault for each unit with contradictory prices or a wrong bundle total.

        Contradictions are sought among all retyped prices; totals are checked only against those
        carried over.
        """
        contradicted = self._prices(self.retyped)[1]
        for one in self.retyped:
            names = (
                self.parameters[name][0].name for name, _ in one.amounts if name in self.parameters
            )
            if fault := next((contradicted[name] for name in names if name in contradicted), None):
                self.faults[one] = fault
        while wrong := dict(self._wrong_totals()):
            self.faults |= wrong

    def _prices(
        self, edits: list[RetypedPrices]
    ) -> tuple[dict[str, Price], dict[str, CannotCarryOver]]:
        """The new prices that `edits` give, and the faults of contradictory ones, by item name."""
        typed: dict[str, dict[str, set[Decimal]]] = defaultdict(lambda: defaultdict(set))
        for one in edits:
            for name, amount in one.amounts:
                if name in self.parameters:
                    item, side = self.parameters[name]
                    typed[item.name][side].add(amount)
        prices, faults = {}, {}
        for name, sides in typed.items():
            item = self.file.items[name]
            if several := next((own for own in sides.values() if len(own) > 1), None):
                amounts = "; ".join(map(format_money, sorted(several)))
                faults[name] = CannotCarryOver(
                    "two-prices", self.file.origin(item), amounts=amounts
                )
                continue
            net, gross = (next(iter(sides[side]), None) for side in ("net", "gross"))
            try:
                prices[name] = new_price(self.file.prices, item, net, gross)
            except ValueError as fault:
                faults[name] = CannotCarryOver(
                    "net-and-gross", self.file.origin(item), message=str(fault)
                )
        return prices, faults

    def _wrong_totals(self) -> Iterator[tuple[RetypedPrices, CannotCarryOver]]:
        prices = self._prices(self.carried)[0]
        for one in self.carried:
            for name, amount in one.amounts:
                if plan := self.totals.get(name):
                    parts = [
                        i for i in self.file.items.values() if (i.plan, i.kind) == (plan, "plan")
                    ]
                    total = sum((prices.get(part.name, part.price) for part in parts), FREE)
                    right = total.net if name.endswith(".net") else total.gross
                    if amount != right:
                        origin = self.file.origin(parts[0])
                        yield one, CannotCarryOver("total", origin, total=format_money(right))
