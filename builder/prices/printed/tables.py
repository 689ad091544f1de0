"""Reads the plans and fees of a table, whether they stand in its rows or in its columns."""

from dataclasses import replace

from builder.prices.printed.columns import has_plans_in_columns, read_columns
from builder.prices.printed.entries import PriceContext, PriceEntry
from builder.prices.printed.gathering import (
    TableEntries,
    under_titles,
)
from builder.prices.printed.grids import TablePart
from builder.prices.printed.rows import read_rows


def part_entries(table_part: TablePart, context: PriceContext) -> list[PriceEntry]:
    """The plans and fees in one part of a table, whether they stand in its columns or its rows."""
    if not table_part.rows:
        return []
    entries, context = TableEntries(), under_titles(context, *table_part.titles)
    (read_columns if has_plans_in_columns(table_part) else read_rows)(table_part, context, entries)
    for entry in entries.found.values():
        _name_nominal_speeds(entry)
    return list(entries.found.values())


def _name_nominal_speeds(entry: PriceEntry) -> None:
    """Relabel the entry's "névleges" (nominal) speeds as its maximum speeds.

    Where a maximum is printed too, the nominal speed becomes the advertised one.
    """
    keys = {figure.speed for figure in entry.figures}
    for at, figure in enumerate(entry.figures):
        way, rank = figure.speed
        if rank == "nominal":
            rank = "advertised" if (way, "maximum") in keys else "maximum"
            entry.figures[at] = replace(figure, speed=(way, rank))
