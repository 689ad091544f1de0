"""Reads a sheet for printing in a document, as its user sees it in a spreadsheet program.

Hidden cells are left out with a warning, and a cell whose shown text is uncertain is refused.
"""

from collections.abc import Iterable, Iterator
from itertools import groupby, islice, pairwise
from pathlib import Path
from typing import NamedTuple

from builder.files import limits
from builder.files.grids.grid import SheetGrid, Workbook, cell_name, column_name
from builder.files.sheets import SheetRow, header_tiers, open_workbook, read_sheet
from builder.findings import Finding, Origin, Refusal, error, refuse_errors, warning
from builder.messages import _

# The most rows, columns, cells or sheets that one message lists.
_MOST_LISTED = 20


class MergedValue(NamedTuple):
    """A value in a cell that is merged across several columns of a table.

    `titles` are those columns' titles, and `label` is the first text in the cell's row.
    """

    row: int
    text: str
    label: str
    titles: list[str]


class ShownSheet(NamedTuple):
    """The visible rows of a sheet, ready to be printed as a table."""

    rows: list[SheetRow]
    unpadded: dict[tuple[int, str], str]
    """The text to print for each number, by its row and its text in `rows`: 1,234 for 1,2340."""
    merged_values: list[MergedValue]


def shown_sheet(path: Path, name: str, title: str, findings: list[Finding]) -> ShownSheet:
    """Read the visible cells of the sheet `title`, or of the first, from a CSV or XLSX file.

    Warnings about what is left out go to `findings`. Reading stops one row past a table's size
    limit, so that the caller can refuse a longer table.
    """
    workbook = open_workbook(path, name, to_publish=True)
    sheet = read_sheet(workbook, name, title)
    grid, rows = sheet.grid, list(islice(sheet.rows, limits.TABLE_ROWS + 1))
    findings += [*grid.findings, *_hidden_cell_warnings(grid, rows, name)]
    if not workbook.sheets.get(sheet.title, True):
        message = _('The sheet "{sheet}" is hidden, yet it is printed. Show it, or name another.')
        findings.append(warning("hidden-cells", message.format(sheet=title), Origin(name)))
    if not title and (others := _other_sheets(workbook, sheet.title, name)):
        message = _('Only the sheet "{sheet}" is printed, not: {others}. Choose one with `sheet=`.')
        message = message.format(sheet=sheet.title, others=_short_list(others))
        findings.append(warning("sheet", message, Origin(name)))
    rows = [row for row in rows if row.number not in grid.hidden_rows]
    upper, header = _joined_header(grid, rows)
    _narrow_merged(grid, rows)
    shown = [row for row in (_visible(grid, row) for row in rows) if any(row.cells)]
    refuse_errors(_doubt_errors(grid, shown, name))
    if header:
        joined = _visible(grid, header)
        shown = [joined if n == header.number else SheetRow(n, c) for n, c in shown if n != upper]
    merged_values = list(_merged_values(grid, shown))
    return ShownSheet(_merged_across(grid, shown), grid.unpadded, merged_values)


def _other_sheets(workbook: Workbook, printed: str, name: str) -> list[str]:
    """The titles of the visible sheets, besides `printed`, that have content or are unreadable."""
    others = []
    for title in (title for title, visible in workbook.sheets.items() if visible):
        try:
            if title != printed and next(read_sheet(workbook, name, title).rows, None):
                others.append(title)
        except Refusal:
            others.append(title)
    return others


def _visible(grid: SheetGrid, row: SheetRow) -> SheetRow:
    cells = enumerate(row.cells)
    return row._replace(cells=["" if _is_hidden(grid, row.number, at) else c for at, c in cells])


def _joined_header(grid: SheetGrid, rows: list[SheetRow]) -> tuple[int, SheetRow | None]:
    """For a header of two rows: the upper row's number, and both rows joined into one.

    Returns (0, None) for any other header.
    """
    for upper, lower in pairwise(rows if grid.merged else ()):
        cells = enumerate(upper.cells)
        seen = ["" if (upper.number, at) in grid.invisible else cell for at, cell in cells]
        if tiers := header_tiers(grid, upper._replace(cells=seen), lower):
            titles = [f"{group} {title}".strip() if title else "" for group, title in tiers]
            return upper.number, SheetRow(lower.number, titles)
        if sum(map(bool, seen)) > 1:
            break
    return 0, None


def _is_hidden(grid: SheetGrid, row: int, column: int) -> bool:
    return (
        row in grid.hidden_rows or column in grid.hidden_columns or (row, column) in grid.invisible
    )


def _narrow_merged(grid: SheetGrid, rows: list[SheetRow]) -> None:
    """Move the text of each merged cell that starts in a hidden column to its first visible one."""
    for index, merged in enumerate(grid.merged):
        if merged.left not in grid.hidden_columns:
            continue
        columns = range(merged.left, merged.right + 1)
        left = next((at for at in columns if at not in grid.hidden_columns), None)
        if left is None:
            continue
        grid.merged[index] = merged._replace(left=left)
        for number, cells in rows:
            old, new = (number, merged.left), (number, left)
            if merged.top <= number <= merged.bottom and old not in grid.invisible:
                cells.extend([""] * (left + 1 - len(cells)))
                cells[left] = cells[merged.left]
                if old in grid.doubts:
                    grid.doubts[new] = grid.doubts[old]


def _merged_across(grid: SheetGrid, rows: list[SheetRow]) -> list[SheetRow]:
    """Copy the value of each cell that is merged across columns into every column it covers."""
    used = sorted({at for row in rows for at, cell in enumerate(row.cells) if cell})
    if not used:
        return rows
    by_number = dict(rows)
    for merged in grid.merged:
        covered = [at for at in used if merged.left < at <= merged.right]
        # A cell that is merged from the first column on is a title or a label: it is not copied.
        if covered and merged.left > used[0]:
            for number in range(merged.top, min(merged.bottom, rows[-1].number) + 1):
                cells = by_number.get(number, [])
                if sum(map(bool, cells)) > 1:
                    cells.extend([""] * (covered[-1] + 1 - len(cells)))
                    for at in covered:
                        cells[at] = cells[at] or cells[merged.left]
    return rows


def _merged_values(grid: SheetGrid, rows: list[SheetRow]) -> Iterator[MergedValue]:
    header = next((row for row in rows if sum(map(bool, row.cells)) > 1), None)
    by_number = dict(rows)
    for merged in grid.merged:
        cells = by_number.get(merged.top, [])
        if header and merged.top > header.number and any(cells[: merged.left]):
            titles = [*filter(None, header.cells[merged.left : merged.right + 1])]
            if len(titles) > 1 and merged.left < len(cells):
                yield MergedValue(merged.top, cells[merged.left], next(filter(None, cells)), titles)


def _hidden_cell_warnings(grid: SheetGrid, rows: list[SheetRow], name: str) -> Iterator[Finding]:
    """Yield warnings about the hidden rows, columns and cells that have content.

    They name only positions, since hidden text must not be published through a message either.
    """
    filled = [(row.number, at) for row in rows for at, cell in enumerate(row.cells) if cell]
    hidden = [place for place in filled if _is_hidden(grid, *place)]
    in_rows = [place for place in hidden if place[0] in grid.hidden_rows]
    in_columns = [place for place in hidden if place[1] in grid.hidden_columns]
    single = [place for place in hidden if place in grid.invisible]
    if in_rows:
        message = _("Hidden rows are left out: {rows}. Show any that belong in the terms.")
        message = message.format(rows=_short_list(_ranges(sorted({row for row, _at in in_rows}))))
        yield warning("hidden-cells", message, Origin(name, in_rows[0][0]))
    if in_columns:
        message = _("Hidden columns are left out: {columns}. Show any that belong in the terms.")
        letters = map(column_name, sorted({at for _row, at in in_columns}))
        yield warning(
            "hidden-cells",
            message.format(columns=_short_list(letters)),
            Origin(name, in_columns[0][0]),
        )
    if single:
        message = _(
            "Cells that their colour or number format hides are left out: {cells}. "
            "Make visible any that belong in the terms."
        ).format(cells=_short_list(cell_name(*place) for place in single))
        yield warning("hidden-cells", message, Origin(name, single[0][0]))


def _ranges(numbers: list[int]) -> Iterator[str]:
    for _gap, pairs in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0]):
        run = [number for _index, number in pairs]
        yield f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0])


def _short_list(names: Iterable[str]) -> str:
    first = list(islice(names, _MOST_LISTED + 1))
    return ", ".join(first[:_MOST_LISTED]) + (", …" if len(first) > _MOST_LISTED else "")


def _doubt_errors(grid: SheetGrid, rows: list[SheetRow], name: str) -> Iterator[Finding]:
    messages = {
        "number-format": _(
            'The number format "{format}" of the cell {cell} is not understood. '
            "Type the cell as text, just as it should be printed."
        ),
        "struck": _("The cell {cell} has text that is struck out. Delete it, or remove the line."),
        "part-invisible": _(
            "A part of the cell {cell} has the colour of its background. "
            "Delete it, or make it visible."
        ),
        "symbol": _(
            "The cell {cell} has a sign of a symbol font that is not known. "
            "Type it in an ordinary font."
        ),
        "conditional": _(
            "Conditional formatting may hide or rewrite the cell {cell}. Remove the rule."
        ),
    }
    if not grid.doubts:
        return
    for number, cells in rows:
        for at, cell in enumerate(cells):
            if cell and (found := grid.doubts.get((number, at))):
                message = messages[found[0]].format(format=found[1], cell=cell_name(number, at))
                rule = "number-format" if found[0] == "number-format" else "table"
                yield error(rule, message, Origin(name, number))
