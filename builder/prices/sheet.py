"""Exports the price list as a workbook, for editing in Excel."""

import hashlib
import io
from collections.abc import Iterable
from datetime import UTC, datetime
from decimal import Decimal
from typing import NamedTuple

from builder.files.columns import column_key
from builder.hungarian.numbers import decimal_string, format_number
from builder.messages import _
from builder.prices.items import PriceItem, price_items
from builder.prices.names import audience_name, kind_name, service_name, with_term
from builder.settings.prices import PriceList

_HEADER_ROW = 3
_LETTERS = str.maketrans("0123456789", "ghjkmnpqrs")


class PriceRowChecksum(NamedTuple):
    """Digests of a sheet row's labels, net price and gross price at the time of export.

    They are stored in the row's checksum cell, so they move with it when the sheet is sorted. They
    have no digits, so "Replace all" of an amount cannot alter them.
    """

    words: str
    net: str
    gross: str

    @classmethod
    def of(cls, key: str, words: Iterable[str], net: Decimal, gross: Decimal) -> "PriceRowChecksum":
        return cls(words_digest(key, words), amount_digest(net), amount_digest(gross))


def words_digest(key: str, words: Iterable[str]) -> str:
    """The digest of a row's key and labels, by which an import notices that they were changed."""
    return _digest("|".join(map(column_key, (key, *words))))


def amount_digest(amount: Decimal) -> str:
    return _digest(decimal_string(amount))


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:8].translate(_LETTERS)


def price_workbook(prices: PriceList, provider_id: str) -> bytes:
    """An .xlsx file with a row for each amount: the plans' first, then common fees and add-ons."""
    import xlsxwriter

    content = io.BytesIO()
    book = xlsxwriter.Workbook(content, {"in_memory": True})
    # The same prices give the same bytes.
    book.set_properties({"created": datetime(2000, 1, 1, tzinfo=UTC)})
    sheet = book.add_worksheet(_("Prices"))
    line = {"bottom": 1, "bottom_color": "#D9D9D9", "valign": "top"}
    text = book.add_format(line | {"num_format": "@", "text_wrap": True})
    quiet = book.add_format(line | {"num_format": "@", "font_color": "#6B6B6B", "font_size": 8})
    head = book.add_format({"bold": True, "bg_color": "#1F3864", "font_color": "#FFFFFF"})
    amounts = {
        places: book.add_format(line | {"num_format": pattern, "bg_color": "#FFF9E5"})
        for places, pattern in ((0, "#,##0"), (2, "#,##0.00"), (4, "General"))
    }
    columns = (
        *((_("Plan"), 30), (_("Audience"), 13), (_("Item"), 38), (_("Kind"), 20)),
        *((_("Service"), 15), (_("VAT"), 8), (_("Net (Ft)"), 13), (_("Gross (Ft)"), 14)),
        *((_("Key"), 44), (_("Checksum"), 24)),
    )
    title = _("Prices of {provider}").format(provider=provider_id)
    sheet.write_string(0, 0, title, book.add_format({"bold": True, "font_size": 14}))
    hint = _(
        "Change the net or the gross price in the yellow cells; the other follows on import. "
        "Sort and filter freely, and leave the other columns as they are."
    )
    sheet.write_string(1, 0, hint)
    for at, (name, width) in enumerate(columns):
        sheet.set_column(at, at, width)
        sheet.write_string(_HEADER_ROW, at, name, head)
    items = sorted(price_items(prices), key=lambda item: not item.plan)
    for row, item in enumerate(items, _HEADER_ROW + 1):
        words, key, price = _words(prices, item), f"{provider_id}:{item.name}", item.price
        for at, cell in enumerate(words):
            sheet.write_string(row, at, cell, text)
        for at, side in enumerate((price.net, price.gross), len(words)):
            places = 4 if side * 100 % 1 else 2 if side % 1 or item.kind == "usage" else 0
            sheet.write_number(row, at, float(side), amounts[places])
        exported = PriceRowChecksum.of(key, (words[0], words[2], words[5]), price.net, price.gross)
        for at, cell in enumerate((key, "-".join(exported)), len(words) + 2):
            sheet.write_string(row, at, cell, quiet)
    sheet.autofilter(_HEADER_ROW, 0, _HEADER_ROW + len(items), len(columns) - 1)
    sheet.freeze_panes(_HEADER_ROW + 1, 1)
    sheet.ignore_errors({"number_stored_as_text": f"A1:F{_HEADER_ROW + len(items) + 1}"})
    sheet.set_landscape()
    sheet.set_paper(9)  # A4
    sheet.fit_to_pages(1, 0)
    sheet.repeat_rows(_HEADER_ROW)
    sheet.print_area(0, 0, _HEADER_ROW + len(items), len(columns) - 3)
    book.close()
    return content.getvalue()


def _words(prices: PriceList, item: PriceItem) -> tuple[str, ...]:
    """The text cells of an item's row: plan, audience, item, kind, service and VAT rate."""
    plans = [prices.plans[key] for key in item.scope.plans if key in prices.plans]
    audiences = dict.fromkeys(audience_name(plan.audience) for plan in plans)
    return (
        ", ".join(dict.fromkeys(map(prices.name_of, item.scope.plans))) or _("common fee"),
        ", ".join(filter(None, audiences)),
        with_term(kind_name("monthly"), item.term) if item.kind == "plan" else item.label,
        kind_name(item.kind),
        service_name(item.service),
        f"{format_number(prices.rate(item.service))}%",
    )
