"""Turns fee changes into the notice's lines: one for each fee, and for each service of a bundle."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from builder.hungarian.spelling import fold
from builder.model import Document
from builder.settings.prices import FREE, Price
from builder.text.cells import PriceBasis, cell_prices, is_price_column
from notify.assessment.adverse import is_dearer
from notify.diff.changes import Change, Comparison, FeeChange
from notify.notice.fee_names import column_name, fee_name
from notify.notice.phrasing import Phrasing, unpunctuated
from notify.notice.places import place_under


@dataclass(frozen=True, slots=True)
class AmountChange:
    """The old and the new amount of a fee, both net or both gross. None means absent."""

    basis: PriceBasis
    old: Decimal | None
    new: Decimal | None
    cells: tuple[str, str] | None = None
    """The old and new cell text, where one is no amount ("egyedi ár") or their units differ."""

    @property
    def difference(self) -> Decimal:
        return (self.new or Decimal(0)) - (self.old or Decimal(0))


@dataclass(frozen=True, slots=True)
class FeeLine:
    """One changed fee as the notice reports it, in a sentence and in a row of the fee table."""

    label: str
    amounts: tuple[AmountChange, ...]
    """The fee's gross and net change, where known. Net is first only for business subscribers."""
    fee: FeeChange
    place: str = ""
    """The section of the terms that prints the fee; "" if none does."""
    name: str = ""
    """The fee's name as the subject of a sentence: "a „Kiszállás” egyszeri díja"."""
    parts: tuple["FeeLine", ...] = ()
    """For a bundle, one line for each of its services, changed or not."""
    vat_changes: bool = False
    """Whether a new VAT rate explains why only the net or only the gross side moves."""


def fee_lines(
    fees: Sequence[FeeChange], comparison: Comparison, say: Phrasing, readers: Sequence[str] = ()
) -> list[FeeLine]:
    """The notice's lines for the changed fees, with plans' monthly prices first.

    A typed fee's net and gross columns share one line. `readers` holds the ids of the plans that
    get this notice, and decides whether net or gross comes first.
    """
    changes = {change.key: change for change in comparison.changes}
    lines: dict[object, FeeLine] = {}
    for fee in sorted(
        dict.fromkeys(fees),
        key=lambda fee: (fee.kind != "plan", not fee.term, fee.source != "plans"),
    ):
        if fee.kind == "plan":
            lines[fee.plan] = _plan_line(fee, comparison, say)
        elif fee.term:
            lines[fee.plan, fee.term] = _plan_line(fee, comparison, say)
        elif fee.source == "plans":
            lines[fee] = FeeLine(_label(fee, say), _amounts(fee), fee)
        else:
            line = _typed_line(fee, changes.get(fee.changes[0]) if fee.changes else None, say)
            key = (fee.changes, line.label)
            twin = lines.get(key)
            both = (twin.amounts if twin else ()) + line.amounts
            if twin and sorted(amounts.basis for amounts in both) == ["gross", "net"]:
                lines[key] = replace(twin, amounts=both)
            else:
                lines[fee if twin else key] = line
    vat_changes = any(fee.kind == "vat" for fee in comparison.fees)
    return [
        replace(
            _ordered(line, basis_for(comparison, [line.fee.plan] if line.fee.plan else readers)),
            place=_place(line.fee, say),
            name=line.name or fee_name(line.fee, comparison.new, say),
            vat_changes=vat_changes,
        )
        for line in lines.values()
    ]


def basis_for(comparison: Comparison, plan_ids: Sequence[str]) -> PriceBasis:
    """Which amount to show first to these plans: "net" if all are for businesses, else "gross"."""
    plans = comparison.new.prices.plans | comparison.old.prices.plans
    audiences = {plans[key].audience if key in plans else "both" for key in plan_ids}
    is_business = comparison.new.provider.company.audience == "business"
    return "net" if is_business or audiences == {"business"} else "gross"


def _place(fee: FeeChange, say: Phrasing) -> str:
    is_printed = fee.source != "plans" or fee.changes
    return place_under(fee.citation, fee.headings, say) if is_printed else ""


def most_important(lines: Sequence[FeeLine]) -> list[FeeLine]:
    """The lines by importance: a new VAT rate, then what costs more, then the rest.

    So shortening the list for the notice's opening does not hide a rise behind a cut in price.
    """
    return sorted(lines, key=lambda line: (line.fee.kind != "vat", not _costs_more(line)))


def _costs_more(line: FeeLine) -> bool:
    if line.fee.kind in ("plan", "term_price"):
        return any(amounts.difference > 0 for amounts in line.amounts)
    return is_dearer(line.fee)


def _ordered(line: FeeLine, first: PriceBasis) -> FeeLine:
    """The line and its parts, with the amounts of the basis `first` (net or gross) in front."""
    return replace(
        line,
        amounts=tuple(sorted(line.amounts, key=lambda amounts: amounts.basis != first)),
        parts=tuple(_ordered(part, first) for part in line.parts),
    )


def _amounts(fee: FeeChange) -> tuple[AmountChange, ...]:
    if fee.net_difference is None:
        return (AmountChange("" if fee.kind == "vat" else fee.basis, fee.old, fee.new),)
    return AmountChange("gross", fee.old, fee.new), AmountChange("net", fee.old_net, fee.new_net)


def _label(fee: FeeChange, say: Phrasing) -> str:
    if fee.kind == "vat":
        return say("fee.vat", service=say(f"service.{fee.service or 'other'}"))
    label = say(f"fee.{fee.kind}", name=fee.label)
    return say("fee.of_plan", fee=label, plan=fee.plan_name) if fee.plan_name else label


def _typed_line(fee: FeeChange, change: Change | None, say: Phrasing) -> FeeLine:
    """The line for a fee that is typed in a table or in running text, not kept in plans.toml."""
    label, column = unpunctuated(fee.label) or say("fee.unnamed"), column_name(fee)
    if fee.source == "text" and fee.label:
        label = say("fee.in_text", words=label)
    elif fold(column) not in ("", "dij", "ar"):  # "díj", "ár"
        label = say("fee.in_column", row=label, column=column)
    cells = _incomparable_cells(fee, change) if change else None
    return FeeLine(label, tuple(replace(one, cells=cells) for one in _amounts(fee)), fee)


def _incomparable_cells(fee: FeeChange, change: Change) -> tuple[str, str] | None:
    """A fee's old and new cell text, if one holds no price or their units differ; else None.

    A fee that was "egyedi" (individually priced) is not new, and one that becomes so does not end.
    """
    for cell in change.row.cells if change.row else ():
        sides = cell.old, cell.new
        if cell.column != fee.column or not all(any(map(str.isalnum, side)) for side in sides):
            continue
        old, new = (cell_prices(side, priced=is_price_column(cell.column)) for side in sides)
        own = [[] if amount is None else [amount] for amount in (fee.old, fee.new)]
        if [[one.amount for one in side] for side in (old, new)] == own and (
            not (old and new) or old[0].per != new[0].per
        ):
            return sides
    return None


def _plan_line(fee: FeeChange, comparison: Comparison, say: Phrasing) -> FeeLine:
    """The line for a plan's total monthly price, with a part for each service of a bundle."""
    old, new = (_monthly(version, fee) for version in (comparison.old, comparison.new))
    services = list(old | new)
    parts = tuple(
        FeeLine(say(f"service.{service}"), _prices(old.get(service), new.get(service)), fee)
        for service in (services if len(services) > 1 else ())
    )
    total = _prices(sum(old.values(), FREE), sum(new.values(), FREE))
    label = _plan_label(fee, say)
    return FeeLine(label, total, fee, name=label, parts=parts)


def _plan_label(fee: FeeChange, say: Phrasing) -> str:
    label = say("fee.on_moving" if fee.successor else "fee.plan", name=fee.plan_name or fee.label)
    return say("fee.on_term", fee=label, months=fee.term) if fee.term else label


def fee_label(fee: FeeChange, say: Phrasing) -> str:
    """The label of a fee's row in the notice's fee table."""
    if fee.kind == "plan" or fee.term:
        return _plan_label(fee, say)
    return _label(fee, say) if fee.source == "plans" else _typed_line(fee, None, say).label


def _monthly(version: Document, fee: FeeChange) -> dict[str, Price]:
    """The monthly price of each service, in `version`, of the plan that a fee change is about.

    The plan is also sought under its successor's id, and under both ids if its id was changed.
    """
    plans = version.prices.plans
    plan = next(plans[key] for key in (fee.plan, fee.successor, *fee.scope.plans) if key in plans)
    return dict(version.prices.monthly_prices(plan.on_term(fee.term)).items())


def _prices(old: Price | None, new: Price | None) -> tuple[AmountChange, ...]:
    return (
        AmountChange("gross", old.gross if old else None, new.gross if new else None),
        AmountChange("net", old.net if old else None, new.net if new else None),
    )
