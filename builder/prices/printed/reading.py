"""Walks a document, and finds every plan and fee that its tables and sentences print."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import groupby, takewhile
from typing import NamedTuple

from builder.findings import Origin
from builder.model import (
    Blocks,
    Box,
    Clause,
    Paragraph,
    Parameter,
    Styled,
    Table,
    plain,
    walk,
    walk_inlines,
)
from builder.prices.printed.entries import PriceContext, PriceEntry, listed_parameters
from builder.prices.printed.figures import CellText
from builder.prices.printed.gathering import under_titles
from builder.prices.printed.grids import TablePart, table_parts
from builder.prices.printed.labels import read_label, tidy_label
from builder.prices.printed.remarks import apply_remarks
from builder.prices.printed.sentences import as_pair, sentence_entries
from builder.prices.printed.tables import part_entries
from builder.prices.printed.vat import PriceCategory, VatNote, side_from_notes, vat_note
from builder.text.cells import is_price
from builder.text.prose import sentence_spans

_LONGEST_TITLE = 80
# A sign of an amount or a speed: "990 Ft", "990,-", "100 Mbit/s"
_FIGURE = re.compile(r"Ft|FT|HUF|forint|\d[,.]-|bit/s|bps")
# "áfa", "ÁFA", "nettó", "Bruttó", "általános forgalmi adó"
_VAT = re.compile(r"[ÁáAa][Ff][AaÁá]|ettó|ruttó|orgalmi adó")
# A usage rate: "Percdíj", "12 Ft/perc"
_RATE = re.compile(r"[Pp]ercdíj|Ft ?/ ?(?:perc|hívás|SMS|[MG]B)")
# A sign of prices or speeds in a table: "Havi díj", "Ár", "bruttó", "Letöltés", "Sávszélesség"
_TABLE_WORDS = re.compile(r"ft\b|huf|díj|\bár|forint|ttó|sebess|tölt|sávsz|\d,-", re.I)
# "Az alábbi árak 12 hónapos hűségidő esetén érvényesek."
_OF_THE_TABLE = re.compile(r"(?:alábbi|fenti|feltüntetett|táblázat\w*) .{0,30}(?:árak|díj|csomag)")


@dataclass(frozen=True, slots=True)
class PrintedPrices:
    """The plans and fees that a document prints, and the locations of its tables of usage rates."""

    entries: list[PriceEntry]
    rate_tables: list[Origin]


class _BlockInContext(NamedTuple):
    """A table or paragraph of the document, with the headings above it. A table's `text` is ""."""

    block: Table | Paragraph
    text: str
    context: PriceContext


@dataclass(frozen=True, slots=True, eq=False)
class _BodyKey:
    """A cache key for a document's body that compares by identity.

    An equal copy must not share the result, whose entries point to the very rows that were read.
    """

    blocks: Blocks

    def __hash__(self) -> int:
        return id(self.blocks)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _BodyKey) and other.blocks is self.blocks


def read_prices(body: Blocks) -> PrintedPrices:
    """Find the plans and fees that a document's body prints.

    The result is cached and shared, since checking and comparing read the same versions again.
    """
    return _read(_BodyKey(body))


@lru_cache(maxsize=4)
def _read(key: _BodyKey) -> PrintedPrices:
    body = key.blocks
    found = list(_blocks(body, PriceContext()))
    notes = list(_vat_notes(found))
    tables = {at for at, one in enumerate(found) if _may_hold_prices(one.block)}
    rates = {at for at in tables if _is_rate_table(found[at].block)}
    grids: dict[int, list[TablePart]] = {
        at: list(table_parts(_fee_rows(table) if at in rates else table))
        for at in tables
        if isinstance(table := found[at].block, Table)
    }
    sentences, pairs = [], dict[int, list[CellText]]()
    for at, (block, text, _context) in enumerate(found):
        if isinstance(block, Paragraph) and _FIGURE.search(text):
            if pair := as_pair(block, CellText(block, 0, block.content).text):
                pairs[at] = pair
            else:
                sentences.append(at)
    for _context, run in groupby(pairs, lambda at: found[at].context):
        lines = list(run)
        grids[lines[0]] = [TablePart(rows=[pairs[at] for at in lines])]
    priced: dict[tuple[str, ...], list[int]] = defaultdict(list)
    for at in (*tables, *pairs):
        priced[found[at].context.titles[:1]].append(at)
    entries: list[PriceEntry] = []
    for at in sorted([*grids, *sentences]):
        block, _text, context = found[at]
        own: list[PriceEntry] = []
        if at in grids:
            context = _with_nearby_sentences(context, found, at)
            own = [entry for table_part in grids[at] for entry in part_entries(table_part, context)]
        elif isinstance(block, Paragraph):
            own = list(sentence_entries(block, CellText(block, 0, block.content).text, context))
        if isinstance(block, Table):
            after = takewhile(lambda one: isinstance(one.block, Paragraph), found[at + 1 : at + 9])
            apply_remarks(
                own, block, [one.block for one in after if isinstance(one.block, Paragraph)]
            )
        for entry in own:
            _mark_net_or_gross(entry, notes, at, priced[context.titles[:1]] or [at])
        entries += own
    rates |= {at for at in grids if any(map(_has_rates, grids[at]))}
    return PrintedPrices(entries, [found[at].block.origin for at in sorted(rates)])


def _mark_net_or_gross(
    entry: PriceEntry, notes: list[VatNote], position: int, priced: list[int]
) -> None:
    """Mark the entry's unmarked amounts as net or gross, as the sentences about VAT say."""
    for at, figure in enumerate(entry.figures):
        if notes and not figure.side and figure.kind != "speed":
            category: PriceCategory = "monthly" if entry.is_plan and not figure.fee else "other"
            if read_label(figure.fee or entry.name).topic == "entry":
                category = "entry"
            side, origin = side_from_notes(notes, position, entry, category, priced)
            entry.figures[at] = replace(figure, side=side, side_from=origin)


def unread_rows(body: Blocks, reading: PrintedPrices) -> Iterator[tuple[Origin, str]]:
    """The location and first text of each table row with a typed price that is in no entry."""
    places = (figure.place for entry in reading.entries for figure in entry.figures)
    read = {(id(place.holder), place.cell) for place in places}
    for table in walk(body):
        if isinstance(table, Table) and table.origin not in reading.rate_tables:
            for row in table.all_rows:
                if any(
                    (id(row), at) not in read
                    and is_price(plain(cell))
                    and _FIGURE.search(plain(cell))
                    and not any(isinstance(node, Parameter) for node in walk_inlines(cell))
                    for at, cell in enumerate(row.cells)
                ):
                    yield row.origin, next(filter(None, map(plain, row.cells)))[:_LONGEST_TITLE]


def _blocks(body: Blocks, outer: PriceContext) -> Iterator[_BlockInContext]:
    """Each table and paragraph of `body`, with the headings above it.

    A short line that is bold, or introduces a table, counts as a heading too.
    """
    context = outer
    for block, following in zip(body, (*body[1:], None), strict=False):
        if isinstance(block, Clause):
            title = tidy_label(plain(block.heading))
            yield from _blocks(block.body, under_titles(outer, title) if title else context)
        elif isinstance(block, Box):
            yield from _blocks(block.body, context)
        elif isinstance(block, Table):
            yield _BlockInContext(
                block, "", under_titles(context, tidy_label(plain(block.caption)))
            )
        elif isinstance(block, Paragraph):
            text = plain(block.content)
            if _is_title(block, text, following):
                context = under_titles(outer, tidy_label(text))
            yield _BlockInContext(block, text, context)


def _is_title(paragraph: Paragraph, text: str, following: object) -> bool:
    if not 0 < len(text) <= _LONGEST_TITLE or paragraph.bullet or text.endswith((".", ",", ";")):
        return False
    is_bold = all(isinstance(node, Styled) for node in paragraph.content)
    return (is_bold or isinstance(following, Table)) and not re.search(r": \S|\d ?Ft", text)


def _vat_notes(found: list[_BlockInContext]) -> Iterator[VatNote]:
    for at, (block, text, context) in enumerate(found):
        # "A feltüntetett árak:" may be finished by the bullets under it.
        if isinstance(block, Paragraph) and _VAT.search(text):
            first = at
            while first and getattr(found[first].block, "bullet", 0):
                first -= 1
            opening = found[first].text if first < at and found[first].text.endswith(":") else ""
            for start, end in sentence_spans(text):
                if note := vat_note(f"{opening} {text[start:end]}", at, context, block.origin):
                    yield note


def _with_nearby_sentences(
    context: PriceContext, found: list[_BlockInContext], at: int
) -> PriceContext:
    """The context of the table `found[at]`, with what the paragraphs before and after it say.

    They may say that its prices are conditional, such as for a fixed term, or its plans closed.
    """
    for near, other_way in ((at - 1, "fenti"), (at + 1, "alábbi")):
        if 0 <= near < len(found) and found[near].context.titles == context.titles:
            text = found[near].text
            introduces = near < at and text.endswith(":")
            if (introduces or _OF_THE_TABLE.search(text)) and other_way not in text:
                label = read_label(text)
                # "… esetén érvényesek", "… szerződésre vonatkoznak", "… hűséggel értendők"
                limits = introduces or re.search("érvényes|vonatkoz|értend", text)
                conditional = label.conditional and bool(limits) and "határozatlan" not in text
                context = replace(
                    context,
                    conditional=context.conditional or conditional,
                    closed=context.closed or label.closed,
                )
    return context


def _may_hold_prices(block: Table | Paragraph) -> bool:
    if not isinstance(block, Table) or not block.rows or len(block.align) < 2:
        return False
    if is_generated(block):
        return False
    return any(_TABLE_WORDS.search(plain(cell)) for row in block.all_rows for cell in row.cells)


def is_generated(table: Table) -> bool:
    """Whether the table is generated from plans.toml, and not typed in the sources."""
    cells = (cell for row in table.all_rows for cell in row.cells)
    return bool(table.all_rows[-1].key) and any(any(listed_parameters(cell)) for cell in cells)


def _has_rates(part: TablePart) -> bool:
    cells = (cell for row in (*part.header, *part.rows) for cell in row)
    return any(_RATE.search(cell.text) for cell in cells)


def _fee_rows(rates: Table) -> Table:
    """A table of usage rates cut down to its ordinary fees, like "Átírási díj | 2000 Ft + áfa".

    Only a table of two columns keeps any rows.
    """
    rows = (
        row
        for row in (rates.rows if len(rates.align) == 2 else ())
        if re.search(r"díja?\W*$", name := plain(row.cells[0]))
        and read_label(name).topic != "usage"
    )
    return replace(rates, header=None, rows=tuple(rows))


def _is_rate_table(block: Table | Paragraph) -> bool:
    cells = block.all_rows[0].cells if isinstance(block, Table) else ()
    topics = {read_label(plain(cell)).topic for cell in cells}
    return "usage" in topics and not topics & {"monthly", "entry"}
