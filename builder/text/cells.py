"""Figures in tables, where the header says what a bare number is."""

import re
from decimal import Decimal
from functools import lru_cache
from typing import Literal

from builder.hungarian.spelling import fold
from builder.messages import _
from builder.text.numerals import DIGITS, number_value
from builder.text.quantities import CURRENCIES, Quantity, QuantityKind, forint_amounts, quantities

PriceBasis = Literal["net", "gross", ""]
"""Whether an amount is net or gross of VAT; "" where that is not known."""

# These three match folded text. "Havidíj", "Ár", "Bruttó (Ft)"
_PRICE_HEADER = re.compile(
    r"dij(?:a|ak|ai)?\b|\b(?:ar|ara|arak|ft|huf|forint|netto|brutto|price|fee)\b"
)
# "nettó", "+ 27% áfa", "áfa nélkül"
_NET = re.compile(r"netto|\+ ?(?:\d+ ?% ?)?afa|afa nelkul|afat nem tartalmaz")
# "bruttó", "áfával", "az áfát tartalmazza"
_GROSS = re.compile(r"brutto|afa-?val|afas|afat tartalmaz")
# "Díjmentes", "ingyenes*"
_FREE = re.compile(r"\s*(?:díjmentes|ingyenes)\W*", re.I)
# "3 990", "-500,-", "12*"
_BARE = re.compile(rf"\s*(?P<minus>[−-])?(?P<figure>{DIGITS})(?:[,.] ?[-–]{{1,2}})?[*¹²³⁴-⁹]*\s*")
# "< 1,5", "10-20", "-", "- Ft"
_FIGURE_LIKE = re.compile(
    rf"[-+<>≤≥~ ]*(?:\d[\d ,.]*(?:[-–/][\d ,.]*)?|-) ?(?:(?:{CURRENCIES}|%)\D{{0,14}})?", re.I
)


@lru_cache(maxsize=256)
def is_price_column(header: str) -> bool:
    """Whether a column header announces prices, as "Havidíj" or "Bruttó (Ft)" does."""
    return bool(_PRICE_HEADER.search(fold(header)))


@lru_cache(maxsize=256)
def basis_of(words: str) -> PriceBasis:
    """Whether the words call an amount net or gross; "" for neither or both."""
    folded = fold(words)
    net, gross = _NET.search(folded), _GROSS.search(folded)
    return "" if bool(net) == bool(gross) else "net" if net else "gross"


def bare_number(cell: str, kind: QuantityKind = "number", unit: str = "") -> Quantity | None:
    """Read a cell that is only a number as a quantity of `kind` in `unit`; else None."""
    if not (bare := _BARE.fullmatch(cell)) or (value := number_value(bare["figure"])) is None:
        return None
    return Quantity(
        kind, -value if bare["minus"] else value, unit, "", 0, len(cell), bare.span("figure")
    )


@lru_cache(maxsize=4096)
def sole_quantity(cell: str, kind: QuantityKind, unit: str = "") -> Quantity | None:
    """The quantity of `kind` that fills a whole cell, such as "3 990 Ft/hó*"; else None.

    If `unit` is given, a cell with only a number is read in that unit.
    """
    if unit and (bare := bare_number(cell, kind, unit)):
        return bare
    match quantities(cell):
        case [one] if one.kind == kind and not cell[: one.start].strip():
            return one if re.fullmatch(r"(?: ?/ ?\w+)*[\s.*¹²³⁴-⁹]*", cell[one.end :]) else None
    return None


def cell_prices(cell: str, *, priced: bool = False) -> list[Quantity]:
    """The forint amounts in a cell or other text; "díjmentes" alone is 0 Ft.

    `priced` says that the cell is in a price column, where a bare number is an amount too.
    """
    if _FREE.fullmatch(cell):
        return [Quantity("money", Decimal(0), "Ft", "", 0, len(cell), (0, 1))]
    bare = bare_number(cell, "money", "Ft") if priced else None
    return [bare] if bare else forint_amounts(cell)


@lru_cache(maxsize=4096)
def is_price(cell: str, priced: bool = False) -> bool:
    """Whether a cell is a price, as opposed to a name that mentions one."""
    return any(amount.start == 0 for amount in cell_prices(cell, priced=priced))


def merged_price_doubt(cell: str, label: str, titles: list[str]) -> str:
    """The warning for a price cell merged across columns, which may read as several fees; or "".

    `label` names the row and `titles` the columns. There is no warning for a row "Havidíj" across
    the columns of two plans, nor across "Havidíj 12 hó" and "Havidíj 24 hó", of which a subscriber
    pays one.
    """
    priced = any(map(is_price_column, titles))
    is_charged = any(price.value for price in cell_prices(cell, priced=priced))
    fees = {(_fee_named(title), basis_of(title)) for title in titles}
    is_one_fee = len(fees) == 1 and bool(_fee_named(titles[0]))
    if not is_charged or is_one_fee or (is_price_column(label) and not priced):
        return ""
    return _(
        '"{text}" was one cell across the columns {columns}, and now stands in each. '
        "If it is charged only once, correct the row."
    ).format(text=cell[:60], columns="; ".join(titles))


def _fee_named(title: str) -> str:
    """The fee that a column title names, folded: "havidij" for "Havidíj 12 hó".

    It is "" where the title names no fee, or starts with a mere "Díj".
    """
    found = _PRICE_HEADER.search(fold(title))
    return found.string[: found.end()] if found and found.start() else ""


def is_figure(cell: str) -> bool:
    """Whether a cell holds a number, an amount, a percentage or the dash that stands for none."""
    return bool(_FIGURE_LIKE.fullmatch(cell) or sole_quantity(cell, "money"))
