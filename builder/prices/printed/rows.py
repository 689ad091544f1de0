"""Reads a price table that has a plan or a fee in each row, or the prices of a single plan."""

import re
from dataclasses import replace

from builder.prices.printed.entries import PriceContext, PriceFigure
from builder.prices.printed.figures import CellText, kind_of
from builder.prices.printed.gathering import (
    PLANS_LABEL,
    TERM_LABEL,
    TableEntries,
    is_extra,
    plan_figures,
    term_in,
    under_titles,
)
from builder.prices.printed.grids import TablePart, holds_figure
from builder.prices.printed.labels import (
    PriceLabel,
    fee_name,
    is_name,
    is_plain_name,
    read_label,
    split_name,
    tidy_label,
    title_name,
)

# The header of a column that tells plans of one name apart: "Technológia", "Település"
_VARIANT = re.compile(r"technológia|terület|település|hálózat|régió", re.I)
# The header of a column of row numbers or codes: "Sorszám", "Ssz.", "Kód"
_ORDINAL = re.compile(r"s(?:or)?sz|kód|azonosító|#", re.I)
# A title that names a fee: "Szüneteltetés", "Kötbér", "Bérleti díjak"
_FEE_TITLE = re.compile(r"szünetel|kötbér|bérleti díj|letét|kaució|korlátozás", re.I)
# "Átírási díj", "Átírás díja", "Modem ára"
_FEE_WORD = re.compile(r"díja?\b|\bára?\b", re.I)


def read_rows(table_part: TablePart, context: PriceContext, entries: TableEntries) -> None:
    """Add to `entries` the plan or fee of each row, with the figures beside it."""
    named = _name_column(table_part)
    headings = [table_part.heading(at) for at in range(len(table_part.rows[0]))]
    cell, merged = None, dict[int, str]()
    for row in table_part.rows:
        merged |= {at: row[at].text for at in range(named) if row[at].text}
        own = read_label(row[named].text)
        # An empty first cell is merged with the one above, and "ebből TV" continues that row.
        continues_row = not row[named].text or (
            cell is not None
            and not own.own_words
            and own.topic in ("", "price")
            and bool(own.basis or row[named].text.lower().startswith("ebből"))
        )
        beside, variants = _row_qualifiers(row, headings, named, merged)
        if continues_row and cell and (row[named].text or beside):
            beside = f"{row[named].text} {beside}"
        else:
            cell = row[named]
        if not cell.text:
            continue
        here = under_titles(context, *variants)
        if not is_name(cell.text):
            beside = f"{beside} {term_in(table_part, named + 1)}"
        for at in range(named + 1, len(row)):
            # A column headed "Hűségidő" or "Időtartam" holds no prices.
            if row[at].text and not TERM_LABEL.fullmatch(headings[at].removesuffix("idő")):
                _read_cell(row[at], cell, headings[at], beside, headings[named], here, entries)


def _name_column(table_part: TablePart) -> int:
    """The index of the column that holds the names of the plans or fees."""
    columns = range(len(table_part.rows[0]) - 1)
    for at in columns:
        # "Díjcsomag", "Csomag neve"
        if re.fullmatch(r"\w*csomag(?: neve| megnevezése)?", table_part.heading(at), re.I):
            return at
    for at in columns:
        numbered = all(re.fullmatch(r"\d*\.|", row[at].text) for row in table_part.rows)
        heading = table_part.heading(at)
        if not (numbered or _ORDINAL.match(heading) or _VARIANT.search(heading)):
            return at
    return 0


def _row_qualifiers(
    row: list[CellText], headings: list[str], named: int, merged: dict[int, str]
) -> tuple[str, list[str]]:
    """The words in a row's other cells that qualify its prices, and the row's variant labels.

    The first are like "12 hónap" or "lezárt". A variant, such as a technology or an area, tells
    plans of one name apart. `named` is the index of the name column.
    """
    qualifiers, variants = [], []
    for at, heading in enumerate(headings):
        text = row[at].text or merged.get(at, "")
        label, column = read_label(text), read_label(heading)
        if at == named or not text:
            continue
        if TERM_LABEL.search(heading) and not column.topic and re.fullmatch(r"[1-9]\d?", text):
            qualifiers.append(f"{text} hónap")
        elif (_VARIANT.search(heading) and not column.topic) or (at < named and label.services):
            variants.append(text)
        elif holds_figure(text) or column.topic or column.basis:
            continue
        elif not label.own_words:
            qualifiers.append(text)
        elif label.closed:
            qualifiers.append("lezárt")
        elif label.conditional and "határozatlan" not in text and "nélkül" not in text:
            qualifiers.append("hűséggel" if TERM_LABEL.search(heading) else "")
    return " ".join(qualifiers), variants


def _read_cell(
    cell: CellText,
    first: CellText,
    heading: str,
    beside: str,
    corner: str,
    context: PriceContext,
    entries: TableEntries,
) -> None:
    """Add one cell's figures to `entries`, deciding whether they belong to a plan or to a fee.

    `first` is the row's name cell, `heading` the cell's header, and `corner` the header of the name
    column.
    """
    name, qualifiers = split_name(first.text)
    if not name and PLANS_LABEL.search(corner) and is_plain_name(first.text):
        name, qualifiers = tidy_label(first.text), ""
    row, column = read_label(first.text), read_label(heading)
    if row.topic == "speed" and not re.search(r"\d", first.text):
        name, qualifiers = "", first.text
    if row.basis and read_label(beside).basis:
        qualifiers = fee_name(qualifiers)
    units = "" if is_name(corner) else " ".join(re.findall(r"\(.*?\)", corner))
    # The column names the figure, as "Belépési díj" does; else the row does.
    by_column = column.topic not in ("", "price") or (column.own_words and column.topic)
    if column.own_words and not by_column and not (column.conditional or column.dated):
        return
    if by_column and name:
        words, qualifiers = heading, f"{qualifiers} {beside} {units}"
    else:
        words, qualifiers = f"{qualifiers} {beside}", f"{heading} {units}"
    if column.topic == "speed" and not name:
        words = f"{words} {heading}"
    figures = plan_figures(cell, words, qualifiers, context)
    if not figures:
        return
    is_own = figures[0].kind in ("monthly", "speed") or figures[0].is_vat
    if not name and is_own and not figures[0].fee:
        _add_under_title(first, corner, f"{words} {qualifiers}", context, figures, entries)
        return
    label = read_label(name)
    names_a_fee = not name or label.extra or bool(_FEE_WORD.search(name))
    titled = _fee_in_title(context)
    if titled and not (names_a_fee or label.occasional or _FEE_WORD.search(first.text)):
        figures = [replace(one, fee=one.fee or titled) for one in figures]
        figures = [replace(one, fee="") if one.kind == "speed" else one for one in figures]
        is_fee = False
    elif by_column and name:
        is_fee = names_a_fee or row.topic in ("price", "entry", "one_off")
        is_fee = is_fee or (is_extra(name, context) and column.topic not in ("speed", "entry"))
    elif read_label(words).topic == "entry" and _FEE_WORD.search(words):
        # "Villám 100 belépési díja"
        is_fee = names_a_fee or is_extra(name, context)
    else:
        of_plans = any(map(PLANS_LABEL.search, (corner, name, *context.titles[-2:])))
        is_monthly = figures[0].kind == "monthly" and row.topic != "price"
        is_plan = is_monthly and (of_plans or _in_plans_section(context))
        is_fee = names_a_fee or is_extra(name, context) or not is_plan
    if is_fee:
        name = fee_name(name if row.conditional and name else first.text)
        figures = _as_fee(figures, name, row, column)
    elif label.conditional:
        figures = [one.qualified() for one in figures]
    if figures:
        entries.add(first, name, f"{words} {qualifiers}", context, figures, is_plan=not is_fee)


def _as_fee(
    figures: list[PriceFigure], name: str, row: PriceLabel, column: PriceLabel
) -> list[PriceFigure]:
    """The figures of a row that names a fee, with that fee's period and conditions; no speeds.

    A figure keeps a `fee` name only if its column names a further fee that goes with the row's.
    """
    # "Havi díj e-számlával"
    is_qualified = bool(re.search(r"(?:havi ?|előfizetési )díja? ", name, re.I)) and not row.extra
    is_further = column.topic and (column.own_words or column.topic == "entry" != row.topic)
    return [
        replace(
            one,
            fee=one.fee if is_further else "",
            kind=one.kind if kind_of(column) or one.per_year else kind_of(row) or one.kind,
            conditional=one.conditional or row.conditional or is_qualified,
            term=0,
        )
        for one in map(_as_yearly_fee, figures)
        if one.kind != "speed"
    ]


def _as_yearly_fee(figure: PriceFigure) -> PriceFigure:
    """An amount per year as an ordinary yearly fee, not a conditional one; others are unchanged."""
    return replace(figure, kind="yearly", unit="", conditional=False) if figure.per_year else figure


def _fee_in_title(context: PriceContext) -> str:
    """The fee that the nearest title names for all rows, as "Belépési díjak" does; else ""."""
    for title in context.titles[1:][-1:]:
        label = read_label(title)
        names_one = label.topic == "entry" or label.occasional or _FEE_TITLE.search(title)
        if names_one and not re.search(", | és ", title):
            # "díjak" becomes "díj", and "díjai" becomes "díja".
            return re.sub(r"(?<=díj)ak$|(?<=díja)i$", "", fee_name(title))
    return ""


def _in_plans_section(context: PriceContext) -> bool:
    return any(label.topic == "monthly" or label.services for label in context.labels[:2])


def _add_under_title(
    first: CellText,
    corner: str,
    qualifiers: str,
    context: PriceContext,
    figures: list[PriceFigure],
    entries: TableEntries,
) -> None:
    """Add the figures of a row like "Havi díj" to the plan that the corner cell or a title names.

    If neither names a plan, the row's own label becomes the entry's name.
    """
    titles = (*context.titles[1:][-2:], corner)
    title = next((title for title in reversed(titles) if is_name(title)), "")
    if (name := title_name(title)) and not _fee_in_title(context):
        context = context.under(corner) if title == corner else context
        entries.add(None, name, qualifiers, context, figures, is_plan=not is_extra(name, context))
    elif not _FEE_WORD.search(first.text) and read_label(first.text).services:
        # A plan may be called just "Internet".
        entries.add(first, tidy_label(first.text), qualifiers, context, figures, is_plan=True)
    else:
        entries.add(first, fee_name(first.text), qualifiers, context, figures, is_plan=False)
