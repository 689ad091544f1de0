"""Applies what the footnotes and starred lines under a table say about its plans and prices."""

import re
from collections.abc import Iterator, Sequence

from builder.model import Footnote, Inlines, Paragraph, Row, Table, plain, walk_inlines
from builder.prices.printed.entries import PriceEntry, PrintedSpan
from builder.prices.printed.labels import read_label
from builder.text.flat import FlatText

_MARK = re.compile(r"\*+|[¹²³⁴-⁹]")
# A note that restricts a price: "Akciós ár", "12 hónapos hűség esetén"
_LIMITS = re.compile(r"esetén|érvényes|vonatkoz|(?:akciós|kedvezményes) (?:ár|díj|havi)", re.I)
# A note that only offers something more: "Hűség esetén kedvezmény adható"
_OFFERS = re.compile(r"adható|vehető|igényelhető|\bjár\b|biztosít|\d ?Ft|díjmentes|kedvezményt")


def apply_remarks(entries: list[PriceEntry], table: Table, after: Sequence[Paragraph]) -> None:
    """Mark entries as closed, and figures as conditional, where a note in the table says so.

    A note counts if its mark is in the figure's cell, or in the first cell of its row or column.
    `after` are the paragraphs below the table, which may hold starred notes.
    """
    texts = (FlatText(paragraph.content).text for paragraph in after)
    starred = {mark[0]: text for text in texts if (mark := _MARK.match(text))} if entries else {}
    cells = (cell for row in table.all_rows for cell in row.cells) if entries else ()
    if not starred and not any(isinstance(node, Footnote) for cell in cells for node in cell):
        return

    def remarks(place: PrintedSpan) -> Iterator[str]:
        first = place.holder.cells[0] if isinstance(place.holder, Row) else ()
        for cell in (place.content, first, table.all_rows[0].cells[place.cell]):
            yield from _remarks_on(cell, starred)

    for entry in entries:
        for at, figure in enumerate(entry.figures):
            notes = list(remarks(figure.place))
            entry.closed |= any(read_label(text).closed for text in notes)
            if figure.kind != "speed" and any(map(_limits_the_price, notes)):
                entry.figures[at] = figure.qualified()


def _remarks_on(cell: Inlines, starred: dict[str, str]) -> Iterator[str]:
    yield from (plain(node.content) for node in walk_inlines(cell) if isinstance(node, Footnote))
    yield from (starred[mark] for mark in _MARK.findall(FlatText(cell).text) if mark in starred)


def _limits_the_price(text: str) -> bool:
    is_limit = _LIMITS.search(text) and not _OFFERS.search(text)
    return bool(is_limit) and read_label(text).conditional and "határozatlan" not in text.lower()
