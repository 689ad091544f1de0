"""Reads the edited prices back from a workbook that `aszf prices export` wrote."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from pathlib import Path

from builder.files.columns import find_header
from builder.files.sheets import read_rows
from builder.findings import Finding, Origin, Refusal, error, refusal, refuse_errors, warning
from builder.hungarian.numbers import format_money, parse_number
from builder.messages import _
from builder.prices.amounts import FILLER, new_price
from builder.prices.editing import PlansFile
from builder.prices.items import PriceItem
from builder.prices.sheet import PriceRowChecksum, amount_digest, words_digest
from builder.settings.prices import Price

# A sheet may have been exported in either language.
_SHEETS = ("Prices", "Árak")
_COLUMNS = {
    "plan": ("Díjcsomag",),
    "item": ("Tétel",),
    "VAT": ("Áfa",),
    "net": ("Net (Ft)", "Nettó (Ft)"),
    "gross": ("Gross (Ft)", "Bruttó (Ft)"),
    "key": ("Kulcs",),
    "checksum": ("Ellenőrző kód",),
}
_MOST_KEYS_LISTED = 10
"""The most keys that one warning lists."""

_CellsByColumn = Mapping[str, str]


def edited_prices(
    path: Path, file: PlansFile, provider_id: str
) -> tuple[dict[str, Price], list[Finding]]:
    """The workbook's prices by item name, and the warnings. A faulty row refuses the sheet."""
    reader = _PriceSheetReader(file, provider_id)
    for origin, cells in _rows(path):
        try:
            reader.add(cells, origin)
        except ValueError as fault:
            reader.findings.append(error("price-sheet", str(fault), origin))
    refuse_errors(reader.findings)
    missing = [key for key in file.items if key not in reader.rows]
    notes = (
        (
            reader.stale,
            _(
                "plans.toml has changed since this sheet was exported, and keeps these prices: "
                "{keys}. Export again to see them."
            ),
        ),
        (missing, _("These prices have no row, and stay: {keys}. Only plans.toml can remove one.")),
    )
    for keys, message in notes:
        if keys:
            listed = ", ".join(keys[:_MOST_KEYS_LISTED]) + (
                f" (+{len(keys) - _MOST_KEYS_LISTED})" if keys[_MOST_KEYS_LISTED:] else ""
            )
            finding = warning("price-kept", message.format(keys=listed), Origin(str(path)))
            reader.findings.append(finding)
    return reader.new, reader.findings


def _rows(path: Path) -> Iterator[tuple[Origin, _CellsByColumn]]:
    """Each data row of the price sheet: its location, and its cells by column name.

    Rows that a filter hides are read too, as they may have been edited before.
    """
    name = str(path)
    for title in (*_SHEETS, ""):
        try:
            header = find_header(rows := read_rows(path, name, title), _COLUMNS, name)
            break
        except Refusal as refused:
            if not title or refused.findings[0].rule != "sheet":
                raise
    if header is None or len(header.positions) < len(_COLUMNS):
        message = _(
            "This is not a sheet from `aszf prices export`, or it has lost a column or its "
            "header. Export again, and edit that file."
        )
        raise refusal("price-sheet", message, Origin(name, header.row.number if header else 0))
    for number, cells in rows:
        found = {key: "".join(cells[at : at + 1]) for key, at in header.positions.items()}
        if cells != header.row.cells:
            yield Origin(name, number), found


class _PriceSheetReader:
    """Collects the prices and the findings from the rows of an edited price sheet."""

    def __init__(self, file: PlansFile, provider_id: str) -> None:
        self.file, self.provider_id = file, provider_id
        self.new: dict[str, Price] = {}
        self.rows: dict[str, int] = {}
        self.stale: list[str] = []
        """The unedited items whose price has changed in plans.toml since the export."""
        self.findings: list[Finding] = []

    def add(self, cells: _CellsByColumn, origin: Origin) -> None:
        """Check one row of the sheet, and record its price.

        Raise ValueError, with a message for the user, if the row cannot be accepted.
        """
        if not any(cells[key] for key in ("key", "checksum", "net", "gross")):
            self._warn(_("This row has no price, and is not read."), origin)
            return
        provider, _colon, key = cells["key"].partition(":")
        digests = cells["checksum"].split("-")
        if not key or len(digests) != len(PriceRowChecksum._fields):
            message = _(
                "This row lacks the key or the checksum of an exported one. Delete it; a new plan "
                "or fee is added in plans.toml."
            )
            raise ValueError(message)
        if provider != self.provider_id:
            message = _('This sheet has the prices of "{provider}". Run this with -p {provider}.')
            raise refusal("other-provider", message.format(provider=provider), origin)
        exported, item = PriceRowChecksum(*digests), self.file.items.get(key)
        net, gross = _edited_sides(cells, exported)
        is_edited = net is not None or gross is not None
        words = (cells["plan"], cells["item"], cells["VAT"])
        if words_digest(cells["key"], words) != exported.words:
            message = _(
                "The name, VAT rate or key in this row is not as exported, and only prices are "
                "imported. Restore the row, and make other changes in plans.toml."
            )
            # Where only some columns were sorted, a price would go to another plan.
            raise ValueError(message)
        if item is None:
            message = _('plans.toml no longer has "{key}". Delete this row.').format(key=key)
            if is_edited:
                raise ValueError(message)
            self._warn(message, origin)
            return
        price = self._price(item, exported, net, gross)
        if key in self.rows and self.new[key] != price:
            message = _("Row {row} gives this item another price. Keep one of the two rows.")
            raise ValueError(message.format(row=self.rows[key]))
        self.rows[key], self.new[key] = origin.line, price

    def _warn(self, message: str, origin: Origin) -> None:
        self.findings.append(warning("price-sheet", message, origin))

    def _price(
        self,
        item: PriceItem,
        exported: PriceRowChecksum,
        net: Decimal | None,
        gross: Decimal | None,
    ) -> Price:
        now = item.price
        if (amount_digest(now.net), amount_digest(now.gross)) == (exported.net, exported.gross):
            return new_price(self.file.prices, item, net, gross)
        if net is None and gross is None:
            self.stale.append(item.name)
        elif net not in (None, now.net) or gross not in (None, now.gross):
            message = _(
                'The price of "{name}" has also changed in plans.toml since the export, to {gross} '
                "gross. Export again and edit the new sheet, or delete this row."
            )
            raise ValueError(message.format(name=item.label, gross=format_money(now.gross)))
        return now


def _edited_sides(
    cells: _CellsByColumn, exported: PriceRowChecksum
) -> tuple[Decimal | None, Decimal | None]:
    """The row's net and gross amount, each None unless it was edited since the export."""
    if not cells["net"] and not cells["gross"]:
        raise ValueError(_("This row has lost its price. Type it, or 0 if the item is free."))
    return _edited(cells["net"], exported.net), _edited(cells["gross"], exported.gross)


def _edited(cell: str, digest: str) -> Decimal | None:
    if not cell:
        return None
    if cell.startswith(("#", "=")):
        message = _(
            "The formula of this price has no result ({text}). Correct it, or open the file in "
            "Excel and save it."
        )
        raise ValueError(message.format(text=cell))
    amount = parse_number(cell)
    if amount_digest(amount) == digest:
        return None
    if amount < 0:
        raise ValueError(_('"{text}" is negative. Write 0 or more.').format(text=cell))
    if amount % FILLER:
        raise ValueError(_('"{text}" has more than two decimals. Round it.').format(text=cell))
    return amount
