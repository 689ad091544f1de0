"""Reads what the old version typed where the new one prints a value from plans.toml."""

from collections.abc import Iterator

from builder.model import Inlines, Money, Parameter, Value, plain
from builder.prices.printed.entries import listed_parameters
from builder.text.cells import cell_prices
from notify.diff.alignment import Alignment
from notify.diff.outline import Part
from notify.diff.replaced_values import replaced_values


def typed_values(alignment: Alignment) -> Iterator[tuple[str, Value]]:
    """Each plans.toml parameter that replaced typed text, by name, with the value typed before."""
    for after, before in alignment.pairs.old_of.items():
        for old, new in _paired_contents(alignment, before, after):
            printed = list(listed_parameters(new))
            if len(printed) > len([*listed_parameters(old)]):
                values = replaced_values(old, new)
                if values is None and after.is_table:
                    values = _in_cell(plain(old), printed, plain(new))
                yield from ((node.name, value) for node, value in values or ())


def _paired_contents(
    alignment: Alignment, old: Part, new: Part
) -> Iterator[tuple[Inlines, Inlines]]:
    """The (old, new) running texts of two paired parts: their own text, then any paired cells."""
    yield old.content, new.content
    if match := alignment.tables.get(new):
        rows = [(before.row, after.row) for after, before in match.pairs.old_of.items()]
        if old.table.header and new.table.header:
            rows.append((old.table.header, new.table.header))
        columns = [(a, b) for a, b in match.columns if a is not None and b is not None]
        yield from ((before.cells[a], after.cells[b]) for before, after in rows for a, b in columns)


def _in_cell(old: str, printed: list[Parameter], new: str) -> list[tuple[Parameter, Value]]:
    """The value that an old cell typed for the one parameter that the new cell prints, if any.

    A cell is known by its place in the table, so its other words may have changed too.
    """
    match printed, cell_prices(old, priced=True):
        case [Parameter(value=Money()) as node], [amount]:
            return [(node, Money(amount.amount))]
        case [Parameter(value=str()) as node], _amounts if old and node.text == new:
            return [(node, old)]
    return []
