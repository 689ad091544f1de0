"""Reads a price table that has a plan in each column."""

import re

from builder.prices.printed.entries import PriceContext
from builder.prices.printed.figures import CellText, kind_of
from builder.prices.printed.gathering import (
    PLANS_LABEL,
    TableEntries,
    is_extra,
    plan_figures,
    term_in,
)
from builder.prices.printed.grids import TablePart, holds_figure
from builder.prices.printed.labels import (
    fee_name,
    is_name,
    is_plain_name,
    read_label,
    split_name,
    tidy_label,
)


def has_plans_in_columns(table_part: TablePart) -> bool:
    """Whether the table's columns are plans, with rows labelled like "Havi díj" or as a speed."""
    named = [at for at in range(1, len(table_part.rows[0])) if _column_name(table_part, at)]
    for row in table_part.rows:
        label = read_label(row[0].text)
        is_label = label.topic == "speed" or (kind_of(label) and not label.own_words)
        if is_label and any(holds_figure(row[at].text) for at in named):
            return True
    return False


def _column_name(table_part: TablePart, column: int) -> CellText | None:
    """The header cell that names the column's plan; None if the column has no such name."""
    for cell in table_part.above(column):
        label = read_label(cell.text)
        is_label = label.topic and not (label.topic == "speed" and re.search(r"\d", cell.text))
        if label.own_words and not is_label and not label.dated and split_name(cell.text)[0]:
            return cell
        top = table_part.header[0]
        if cell is top[cell.index] and PLANS_LABEL.search(top[0].text) and is_plain_name(cell.text):
            return cell
    return None


def read_columns(table_part: TablePart, context: PriceContext, entries: TableEntries) -> None:
    """Add to `entries` the plan of each column, with the figures under it."""
    names = {
        at: cell
        for at in range(1, len(table_part.rows[0]))
        if (cell := _column_name(table_part, at))
    }
    names = {
        at: names[at] for at in names if any(holds_figure(r[at].text) for r in table_part.rows)
    }
    corner = table_part.heading(0)
    terms = {at: term_in(table_part, at) for at in names}
    first = ""
    for row in table_part.rows:
        # "bruttó" or "ebből TV" under "Havi díj" continues that row.
        label = read_label(row[0].text)
        continues_row = label.topic in ("", "price") and not label.own_words
        first = first if continues_row else row[0].text
        inherited = ""
        if continues_row:
            inherited = fee_name(first) if row[0].text else first
        beside = [cell.text for cell in row[: min(names)]]
        for at, cell in names.items():
            name, said = (
                split_name(cell.text) if is_name(cell.text) else (tidy_label(cell.text), "")
            )
            under = [other.text for other in table_part.above(at) if other is not cell]
            units = corner if not is_name(corner) else ""
            words = " ".join(filter(None, (inherited, *beside)))
            said = " ".join(filter(None, (said, *under, units, terms[at])))
            if figures := plan_figures(row[at], words, said, context):
                is_plan = figures[0].kind == "speed" or not is_extra(name, context)
                entries.add(cell, name, f"{words} {said}", context, figures, is_plan=is_plan)
