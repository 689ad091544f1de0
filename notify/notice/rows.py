"""Reports the changed rows of a table, as far as the notice's fees and plan data do not."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from builder.model import Block, Inlines, text
from builder.text.cells import is_figure, is_price, is_price_column
from builder.text.quantities import mentions_money
from notify.assessment.amendments import MANY_ROWS, is_generated
from notify.assessment.assessed import Amendment
from notify.diff.changes import Cell, Change
from notify.notice.phrasing import BOLD, Phrasing, styled, unpunctuated


def changed_rows(
    changes: Sequence[Change], group: Sequence[Amendment], say: Phrasing
) -> Iterator[Block]:
    """The notice's blocks for one table's changed rows, which belong to the amendments `group`.

    Rows that the fee tables or plan data already show are only named. The others get a table of old
    and new contents.
    """
    owners = {change.key: one for one in group for change in one.changes}
    above: list[str] = []
    cancelled: list[str] = []
    rows = []
    for change in changes:
        owner = owners[change.key]
        if is_told_above(change, owner):
            (above if _changes_data(change, owner) else cancelled).append(
                unpunctuated(owner.title or change.title)
            )
        elif change.kind != "modified":
            rows.append(_whole_row(change, say))
        elif cells := untold_cells(change, owner):
            rows += [_cell_row(change, cell, say) for cell in cells]
        else:
            rows.append([text(change.title), text(change.old_text), text(change.new_text)])
    names = dict.fromkeys(above)
    if len(names) > MANY_ROWS:
        yield say.paragraph("rows.many_above", count=len(above))
    elif names:
        yield say.paragraph("rows.above", names=say.quoted(names))
    if cancelled:
        yield say.paragraph("rows.cancelled", names=say.quoted(dict.fromkeys(cancelled)))
    if rows:
        yield say.table("header.rows", rows)


def _changes_data(change: Change, amendment: Amendment) -> bool:
    """False if a row only goes back to the fees in force, its announced change being called off."""
    goes_back = any(change.key in fee.changes for fee in amendment.cancelled)
    return not goes_back or _shows_fee_or_fact(change, replace(amendment, cancelled=()))


def is_told_above(change: Change, amendment: Amendment) -> bool:
    """Whether the notice's fee tables and plan data already say all that changed in a row."""
    if not change.row:
        return False
    if change.kind != "modified" and is_generated(change):
        return _is_told_whole(change, amendment)
    return _shows_fee_or_fact(change, amendment) and not untold_cells(change, amendment)


def untold_cells(change: Change, amendment: Amendment) -> list[Cell]:
    """The changed cells of a row that the notice's fee tables and plan data do not report."""
    assert change.row
    cells = [cell for cell in change.row.cells if cell.changed]
    if change.kind != "modified":
        cells = [cell for cell in cells if (cell.old or cell.new) not in _label_cells(change)]
    if not _shows_fee_or_fact(change, amendment):
        return cells
    if is_generated(change):
        return []
    columns = {fee.column for fee in amendment.told_fees if change.key in fee.changes}
    return [cell for cell in cells if not (cell.listed or _is_in_fee_table(cell, columns))]


def list_entries(change: Change) -> list[str]:
    """A row's cell texts if its table is a plain list, such as towns in two columns; else empty.

    Such a table has no header, and the row has no figures.
    """
    cells = change.row.cells if change.row else ()
    entries = [words for cell in cells if (words := cell.new or cell.old)]
    is_list = not any(cell.column for cell in cells) and not any(
        is_figure(words) or mentions_money(words) for words in entries
    )
    return entries if is_list else []


def _shows_fee_or_fact(change: Change, amendment: Amendment) -> bool:
    """Whether one of the amendment's fee changes or plan changes is printed in this row."""
    return any(change.key in fee.changes for fee in amendment.told_fees) or any(
        change.key in fact.changes for fact in amendment.facts
    )


def _is_told_whole(change: Change, amendment: Amendment) -> bool:
    """Whether the fees and plan data explain an added, removed or moved row of a generated table.

    They do not explain a new plan's rows, which hold more than they say.
    """
    facts = {fact.fact for fact in amendment.facts}
    if change.kind == "removed":
        return bool(facts or amendment.fees)
    fees = {fee.kind for fee in amendment.fees}
    return bool(facts & {"closed", "fee"} or fees & {"one_off", "monthly", "yearly", "usage"})


def _is_in_fee_table(cell: Cell, columns: set[str]) -> bool:
    """Whether a line of the notice's fee table says all that changed in the cell.

    It does not if the words around the amount changed too. `columns` are those with a changed fee.
    """
    if cell.column not in columns or not (cell.column or mentions_money(cell.old + cell.new)):
        return False
    old, new = (re.sub(r"[\d\W]", "", side) for side in (cell.old, cell.new))
    return old == new or all(
        len(side.split()) <= len(re.findall(r"\d+", side)) + 3
        and is_price(side, is_price_column(cell.column))
        # More words after the amount: "500 Ft alkalmanként", but not "500 Ft / hó".
        and not re.search(r"(?:Ft|forint)\S* [^/]", side)
        for side in (cell.old, cell.new)
        if mentions_money(side)
    )


def _label_cells(change: Change) -> tuple[str, ...]:
    """The cell texts that add nothing to a row's label: "", the label, and each part of it."""
    return "", change.title, *change.title.split(", ")


def _cell_row(change: Change, cell: Cell, say: Phrasing) -> list[Inlines]:
    """The notice's table row for one changed cell: its name, old text and new text."""
    row = unpunctuated(change.title)
    if cell.new == change.title:
        row = cell.old or row
    elif cell.column:
        row = say("fee.in_column", row=row, column=unpunctuated(cell.column))
    return [
        text(row),
        text(cell.old or say("fee.none")),
        styled(BOLD + (cell.new or say("fee.none")) + BOLD),
    ]


def _whole_row(change: Change, say: Phrasing) -> list[Inlines]:
    """The notice's table row for an added, removed or moved row: its name, before and after."""
    assert change.row
    values = [
        f"{unpunctuated(cell.column)}: {words}" if cell.column else words
        for cell in change.row.cells
        if (words := cell.new or cell.old) not in _label_cells(change)
    ]
    row, content = unpunctuated(change.title), "; ".join(values)
    if entries := list_entries(change):
        row, content = "; ".join(entries), ""
    if change.kind == "removed":
        return [text(row), text(content or say("rows.was_listed")), styled(say("rows.removed"))]
    return [text(row), styled(say(f"rows.{change.kind}")), text(content or say("rows.listed"))]
