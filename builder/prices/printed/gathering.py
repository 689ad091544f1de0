"""Reads a plan's figures from a table cell, and collects the figures of each plan or fee."""

import re
from dataclasses import replace

from builder.prices.printed.entries import PriceContext, PriceEntry, PriceFigure
from builder.prices.printed.figures import CellText, amounts_in, first_kind, speeds_in
from builder.prices.printed.grids import TablePart
from builder.prices.printed.labels import (
    fee_name,
    name_key,
    read_label,
    split_name,
    tidy_label,
)

# "ÁFA", "Áfa összege", "ÁFA-tartalom (Ft)"
_VAT_ALONE = re.compile(r"(?<![+] )(?<![+])\báfa(?![- ]?(?:val|nélkül|t\b))", re.I)
# A label about the fixed term: "Hűségidő", "Szerződés időtartama"
TERM_LABEL = re.compile(r"hűség|időtartam|futamidő|határozott", re.I)
# A label about plans: "Díjcsomag", "Előfizetés", "Tarifa"
PLANS_LABEL = re.compile(r"csomag|előfizetés|tarifa", re.I)


class TableEntries:
    """Collects the figures of one part of a table into one entry for each plan or fee."""

    def __init__(self) -> None:
        self.found: dict[tuple[object, ...], PriceEntry] = {}

    def add(
        self,
        cell: CellText | None,
        name: str,
        qualifiers: str,
        context: PriceContext,
        figures: list[PriceFigure],
        *,
        is_plan: bool,
    ) -> None:
        """Add figures to the entry for `name`, creating it if need be.

        `cell` is the cell that holds the name, if any. `qualifiers` are further words of the
        labels, which may give the audience or say that the plan is closed.
        """
        if not name_key(name):
            return
        label = read_label(f"{name} {qualifiers}")
        audience = label.audience or context.audience
        closed = label.closed or context.closed or any(one.closed for one in context.labels)
        origin = figures[0].place.holder.origin
        entry = self.found.setdefault(
            (name_key(name), audience, closed, context),
            PriceEntry(name, context, origin, is_plan, audience, closed),
        )
        entry.figures += figures
        entry.is_plan |= is_plan
        if cell and tidy_label(cell.text) == name and cell.text.startswith(name):
            place = cell.place(0, len(name))
            if all(old.content is not place.content for old in entry.names):
                entry.names.append(place)


def under_titles(context: PriceContext, *titles: str) -> PriceContext:
    """The context with further titles added, and made conditional if one of them is.

    Only a title's first phrase counts, since "Díjak és kedvezmények" holds list prices too.
    """
    if not any(titles):
        return context
    conditional = any(read_label(re.split(", | és ", title)[0]).conditional for title in titles)
    return replace(context.under(*titles), conditional=context.conditional or conditional)


def term_in(table_part: TablePart, column: int) -> str:
    """ "hűséggel" (with a fixed term) if a row like "Hűségidő | 24 hónap" applies to the column.

    Otherwise the result is "". The caller adds the word to the labels of the column's prices.
    """
    for row in table_part.rows:
        if TERM_LABEL.search(row[0].text) and not read_label(row[0].text).topic:
            # "24", "24 hónap", "határozott, 2 év"
            term = re.fullmatch(r"(?:határozott,? )?[1-9]\d?(?: ?(?:hó|év)\w*)?", row[column].text)
            return "hűséggel" if term else ""
    return ""


def plan_figures(
    cell: CellText, words: str, qualifiers: str, context: PriceContext
) -> list[PriceFigure]:
    """The figures that a cell gives for a plan: its price, one of its fees, or its speeds.

    `words` is the label that says which of these it is, such as "Belépési díj". `qualifiers` are
    the other labels' words, such as "bruttó".
    """
    label, whole = read_label(words), f"{words} {qualifiers}"
    # "990 Ft", "Díjmentes", "ingyenes"
    if not re.search(r"\d|díjmentes|ingyenes", cell.text, re.I):
        return []
    if _VAT_ALONE.search(whole) and not read_label(whole).basis:
        taxes = amounts_in(cell, whole, context)
        return [replace(one.qualified(), is_vat=True) for one in taxes]
    if label.topic == "speed":
        return list(speeds_in(cell, whole))
    if label.topic == "usage" or (label.own_words and not (label.topic or label.extra)):
        return []
    figures = amounts_in(cell, whole, context)
    if label.topic == "monthly" and label.own_words and not label.extra:
        # "Havi díj e-számlával"
        return [figure.qualified() for figure in figures]
    if label.own_words or label.topic in ("entry", "one_off"):
        name = fee_name(split_name(words)[0] if label.conditional else "") or fee_name(words)
        return [replace(figure, fee=name) for figure in figures]
    kind = first_kind(context.labels)
    return [replace(figure, kind=figure.kind or kind) for figure in figures]


def is_extra(name: str, context: PriceContext) -> bool:
    """Whether the name, or a title close above it, speaks of an add-on or device, not a plan."""
    return read_label(name).extra or any(label.extra for label in context.labels[:-1][:2])
