"""The domestic call prices that a summary takes from a table of rates."""

import re
from collections.abc import Iterator

from builder.hungarian.spelling import fold
from builder.library.wording import Phrases
from builder.model import Document, Money, Parameter, Row, Table, plain, walk, walk_inlines
from builder.resolve.parameters import Values
from builder.resolve.plan_tables import COMMON_RATES
from builder.settings.prices import Plan

# Both run on folded labels. "Belföld, vezetékes", "Magyarország – mobil", "Helyi hívás"
_DOMESTIC = re.compile("belfold|magyar|hungary|helyi|tavolsagi")
# "Emelt díjas szám", "hálózaton belül": not the price of an ordinary call.
_SPECIAL = re.compile(r"emelt|premium|tudakoz|adomany|segely|zold|rovid|nomadikus|belul|\bsms")


def call_prices(terms: Document, plan: Plan, phrases: Phrases) -> list[Values]:
    """The plan's lowest and highest gross price a minute, for domestic fixed and mobile calls.

    There is one entry for each of the two networks, and none where its rows are not recognised.
    """
    name = f"tables.{plan.rate_table or COMMON_RATES}"
    found: dict[bool, list[Money]] = {}
    for table in walk(terms.body) if {"phone", "mobile"} & {*plan.monthly} else ():
        if not (isinstance(table, Table) and table.header):
            continue
        titles = [fold(plain(cell)) for cell in table.header.cells]
        for row in table.rows:
            label = fold(" ".join(plain(cell) for cell in row.cells))
            if _DOMESTIC.search(label) and not _SPECIAL.search(label):
                found.setdefault("mobil" in label, []).extend(_gross(row, titles, name))
    amounts = {mobile: sorted(one.amount for one in own) for mobile, own in found.items() if own}
    return [
        {
            "network": phrases("network.mobile" if mobile else "network.fixed"),
            "lowest": Money(own[0]),
            "highest": Money(own[-1]),
        }
        for mobile, own in sorted(amounts.items())
    ]


def _gross(row: Row, titles: list[str], table: str) -> Iterator[Money]:
    """The row's amounts from the rate table `table`, in columns titled like "Bruttó percdíj"."""
    for title, cell in zip(titles, row.cells, strict=False):
        if "brutto" in title and "perc" in title:
            for node in walk_inlines(cell):
                if isinstance(node, Parameter) and node.name == table:
                    yield from (node.value,) if isinstance(node.value, Money) else ()
