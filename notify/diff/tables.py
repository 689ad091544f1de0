"""Lists the changes within a table that both versions have: its head, then each row."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache

from builder.model import Row, Scope, either
from builder.prices.printed.entries import listed_parameters
from builder.prices.scopes import ParameterScopes
from notify.diff.alignment import Alignment, Place
from notify.diff.changes import Cell, Change, Kind, RowChange
from notify.diff.describe import describe, whole_scope
from notify.diff.match_rows import Line, TableMatch
from notify.diff.outline import Part
from notify.diff.passages import printed_text
from notify.diff.references import Verdict, worst
from notify.diff.replaced_values import changed_owners, is_same_value
from notify.diff.words import cell_edits


def table_changes(
    alignment: Alignment, old: Part, new: Part, old_owners: ParameterScopes
) -> Iterator[Change]:
    """The changes between two versions of a table: of its caption or header, then of each row."""
    match, judge = alignment.tables[new], alignment.references.verdict
    head = judge(old.reading, new.reading), judge(" | ".join(old.header), " | ".join(new.header))
    columns = cache(lambda: _column_owners(alignment, old, new, old_owners))
    if kind := worst(head):
        scope, titles = whole_scope(old, new), _cells(match, old.header, new.header)
        owners = [columns()[at] for at, (a, b) in enumerate(titles) if a != b] if columns() else []
        if owners and all(owners) and not head[0]:
            scope = either(*filter(None, owners))
        yield describe(kind, "table", Place(old, new), (old.own_text(), new.own_text()), scope)
    for before, after in match.lines():
        if after:
            before = match.pairs.old_of.get(after)
        elif before in match.pairs.new_of:
            continue
        cells = _cells(match, before.readings if before else (), after.readings if after else ())
        verdicts = [judge(*cell) for cell in cells]
        for index, (a, b) in enumerate(match.columns):
            if before and after and a is not None and b is not None and len(set(cells[index])) > 1:
                same = is_same_value(before.row.cells[a], after.row.cells[b])
                verdicts[index] = "" if same else verdicts[index]
        if match.serial and verdicts[serial := match.columns.index(match.serial)]:
            verdicts[serial] = "renumbered"
        kinds: list[Kind] = ["moved"] if after in match.moved else []
        if not (before and after):
            kinds.append("added" if after else "removed")
        elif verdict := worst(verdicts):
            kinds.append(verdict)
        for row_kind in kinds:
            change = _row_change(row_kind, match, Place(old, new, before, after), verdicts)
            yield (
                _narrowed(change, match, alignment.owners, columns) if before and after else change
            )


def _column_owners(
    alignment: Alignment, old: Part, new: Part, old_owners: ParameterScopes
) -> list[Scope | None]:
    """The subscribers whom each column concerns; empty unless the table has plans in columns."""
    before, after = old_owners.of_columns(old.table), alignment.owners.of_columns(new.table)
    owners = [
        (after[b] if after else None)
        if b is not None
        else (before[a] if before and a is not None else None)
        for a, b in alignment.tables[new].columns
    ]
    return owners if before or after else []


def _column_names(match: TableMatch, old: Part, new: Part) -> list[str]:
    return [
        printed_text(after or before) for before, after in _cells(match, old.header, new.header)
    ]


def _cells(match: TableMatch, old: tuple[str, ...], new: tuple[str, ...]) -> list[tuple[str, str]]:
    """The (old, new) text of each column of a row; "" where a side lacks the row or column."""
    return [
        (old[a] if old and a is not None else "", new[b] if new and b is not None else "")
        for a, b in match.columns
    ]


def _row_change(kind: Kind, match: TableMatch, place: Place, verdicts: list[Verdict]) -> Change:
    old, new, before, after = place.old, place.new, place.old_line, place.new_line
    assert old and new
    sides = ((before, old), (after, new))
    scope = either(*(line.row.scope or table.node.scope for line, table in sides if line))
    readings = _cells(match, before.readings if before else (), after.readings if after else ())
    texts = [(printed_text(a), printed_text(b)) for a, b in readings]
    words = cell_edits(texts) if before and after and match.same_columns else None
    change = describe(kind, "row", place, (_text(before), _text(after)), scope, words)
    columns = zip(_column_names(match, old, new), texts, verdicts, strict=True)
    cells = tuple(Cell(name, *pair, bool(verdict), scope) for name, pair, verdict in columns)
    return replace(change, row=RowChange(change.title, cells, new.table))


def _narrowed(
    change: Change,
    match: TableMatch,
    owners: ParameterScopes,
    columns: Callable[[], list[Scope | None]],
) -> Change:
    """A row's change, with its scope narrowed to those whom its changed cells concern.

    A cell concerns the plans whose values changed in it, or else those of its column or row.
    """
    old, new = change.old, change.new
    assert change.row and isinstance(old, Row) and isinstance(new, Row)
    if change.kind != "modified" or new.key:
        return change
    # A row that is typed in the old version is known by what the new one prints.
    was_typed = owners.of_values(*new.cells) and not any(
        any(listed_parameters(cell)) for cell in old.cells
    )
    row_scope = new.scope if was_typed else change.scope
    cells = []
    for at, (cell, (before, after)) in enumerate(zip(change.row.cells, match.columns, strict=True)):
        scope, listed = row_scope, None
        if cell.changed and before is not None and after is not None:
            listed = changed_owners(old.cells[before], new.cells[after], owners)
        # An empty cell may be one that a value to its left is meant to span.
        if cell.changed and at and columns() and all(new.cells):
            scope = columns()[at] or change.row.table.scope
        cells.append(
            replace(
                cell, scope=scope if listed is None else listed or scope, listed=listed is not None
            )
        )
    scope = either(*(cell.scope for cell in cells if cell.changed))
    return replace(change, scope=scope, row=replace(change.row, cells=tuple(cells)))


def _text(line: Line | None) -> str:
    return printed_text(" | ".join(line.readings)) if line else ""
