"""Finding the sheets of a workbook that hold the subscriber list."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import chain, islice

from builder.files.columns import TITLE_ROWS
from builder.files.grids.grid import Workbook
from builder.files.sheets import Sheet, SheetRow, read_sheet
from builder.findings import Finding, Origin, Refusal, refusal, warning
from builder.messages import _
from notify.delivery.subscribers.headers import ListHeader, find_list_header, no_header

# "Munka2" or "Lista (2)"
_NUMBERED = re.compile(r"(.*?)[ _(-]*(\d*)\)?")


@dataclass(frozen=True, slots=True)
class ListPart:
    """One sheet of a subscriber list, which may continue over several sheets."""

    sheet: Sheet
    header: ListHeader
    """The sheet's header; that of the sheet before it, if it continues without one."""
    top: list[SheetRow]
    """The first data rows, which were read from `sheet` already while looking for the header."""

    @property
    def rows(self) -> Iterator[SheetRow]:
        return chain(self.top, self.sheet.rows)


def list_parts(
    workbook: Workbook, name: str, mapping: Mapping[str, str], wanted: str
) -> tuple[list[ListPart], list[Finding]]:
    """The sheets that hold the subscriber list, and a warning for each other sheet with content.

    `wanted` is the title given with --sheet, or "".
    """
    wanted = read_sheet(workbook, name, wanted).title if wanted else ""
    parts: list[ListPart] = []
    filled: list[str] = []
    seen: list[SheetRow] = []
    for title, visible in workbook.sheets.items():
        needed = title == wanted if wanted else visible
        try:
            sheet = read_sheet(workbook, name, title)
            if not (top := list(islice(sheet.rows, TITLE_ROWS))):
                continue
            part = _part(sheet, top, parts[-1] if parts else None, name, mapping)
        except Refusal:
            if needed:
                raise
            filled.append(title)
            continue
        filled.append(title)
        seen = max(seen, top if needed else [], key=len)
        if part and (visible or needed):
            parts.append(part)
    parts = [part for part in parts if not wanted or part.sheet.title == wanted]
    if not parts:
        raise no_header(seen, name)
    titles = [part.sheet.title for part in parts]
    if not _are_one_list(titles):
        message = _("More than one sheet holds subscribers: {sheets}. Prepare each with --sheet.")
        raise refusal("sheet", message.format(sheets=", ".join(titles)), Origin(name))
    message = _(
        'The sheet "{sheet}" was not read. If it holds subscribers, prepare it with --sheet.'
    )
    unused = (title for title in filled if title not in titles)
    return parts, [warning("sheet", message.format(sheet=one), Origin(name)) for one in unused]


def _part(
    sheet: Sheet,
    top: list[SheetRow],
    before: ListPart | None,
    name: str,
    mapping: Mapping[str, str],
) -> ListPart | None:
    if header := find_list_header(sheet.grid, top, name, mapping):
        # A summary may well have three known titles, but it has no column of ids.
        if "id" in header.positions or before is None:
            return ListPart(sheet, header, [row for row in top if row.number > header.row.number])
    elif before and before.top and _shapes(top) & _shapes(before.top):
        return replace(before, sheet=sheet, top=top)
    return None


def _shapes(rows: list[SheetRow]) -> set[tuple[str, ...]]:
    """The layout of each row with four or more filled cells: which hold numbers, and which words.

    Empty cells and e-mail addresses are ignored. Sheets that share a layout may be one list.
    """
    shapes = (
        tuple(
            f"{at}{cell.isdecimal()}" for at, cell in enumerate(cells) if cell and "@" not in cell
        )
        for _number, cells in rows
    )
    return {shape for shape in shapes if len(shape) > 3}


def _are_one_list(titles: list[str]) -> bool:
    """Whether the sheets' titles show one list that continues, like "Lista" and "Lista (2)".

    A single sheet counts as such a list; "Aktív" and "Megszűnt" do not.
    """
    pieces = [found.groups() for title in titles if (found := _NUMBERED.fullmatch(title))]
    numbers = [int(number or 1) for _stem, number in pieces]
    in_turn = numbers == list(range(1, len(titles) + 1))
    return len(titles) == 1 or (in_turn and len({stem for stem, _number in pieces}) == 1)
