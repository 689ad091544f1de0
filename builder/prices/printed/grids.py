"""Splits a table into parts: runs of rows, each with the header and the titles that apply to it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache

from builder.model import Table
from builder.prices.printed.figures import CellText, printed_amounts
from builder.prices.printed.labels import is_name, read_label, tidy_label
from builder.text.cells import bare_number
from builder.text.quantities import quantities

# A top left cell that announces plans' names: "Díjcsomagok", "Csomag neve"
_NAMES_PLANS = re.compile(r"csomag(?:ok)?(?: neve| megnevezése)?$", re.I)


@dataclass(slots=True)
class TablePart:
    """Consecutive data rows of a table, with their header rows and the title rows above them."""

    header: list[list[CellText]] = field(default_factory=list)
    titles: tuple[str, ...] = ()
    rows: list[list[CellText]] = field(default_factory=list)

    def above(self, column: int) -> list[CellText]:
        """The non-empty header cells of a column, from the top.

        An empty header cell above a filled one is taken as merged with the cell to its left.
        """
        found: dict[str, CellText] = {}
        for depth, row in enumerate(self.header):
            at = column
            if any(lower[column].text for lower in self.header[depth + 1 :]):
                while at > 1 and not row[at].text:
                    at -= 1
            found.setdefault(row[at].text, row[at])
        return [cell for text, cell in found.items() if text]

    def heading(self, column: int) -> str:
        return " ".join(cell.text for cell in self.above(column))


@lru_cache(maxsize=4096)
def holds_figure(text: str) -> bool:
    """Whether a cell is a number, a speed or a price, as opposed to a name with a number in it."""
    if bare_number(text) or printed_amounts(text):
        return True
    return text[:1].isdigit() and (
        bool(re.fullmatch(r"[\d ,./()]+", text))
        or any(one.kind == "speed" for one in quantities(text))
    )


def table_parts(table: Table) -> Iterator[TablePart]:
    """The parts of a table. A title row, or a header row after data rows, starts a new one."""
    table_part, title = TablePart(), ""
    for row in table.all_rows:
        cells = [CellText(row, index, content) for index, content in enumerate(row.cells)]
        texts = list(dict.fromkeys(cell.text for cell in cells if cell.text))
        if not texts:
            continue
        if _is_title(cells, texts):
            if not table_part.header and not table_part.rows and not title:
                title = texts[0]
            yield table_part
            table_part = TablePart(
                table_part.header, tuple(dict.fromkeys(filter(None, (title, texts[0]))))
            )
            # Without a header between them, the next title follows this one and is not under it.
            title = title if table_part.header else ""
        elif _is_header(cells, table_part, is_first=row is table.header):
            if table_part.rows:
                yield table_part
                table_part = TablePart([], table_part.titles)
            elif (
                table_part.header
                and table_part.header[0][0].text == cells[0].text
                and table_part.titles
            ):
                table_part.header = []
            table_part.header = [*table_part.header, cells]
        else:
            table_part.rows.append(cells)
    yield table_part


def _is_title(cells: list[CellText], texts: list[str]) -> bool:
    """Whether a row is a sub-heading: it has one text only, which is no amount, fee or speed."""
    if len(texts) > 1 or not cells[0].text or printed_amounts(texts[0]):
        return False
    label = read_label(texts[0])
    # "Belépési díj" or "Átírás díja" is a fee whose amount was left empty.
    return label.topic != "speed" and not re.search(r"díja?$", tidy_label(texts[0]))


def _is_header(cells: list[CellText], table_part: TablePart, *, is_first: bool) -> bool:
    corner, others = cells[0].text, [cell.text for cell in cells[1:] if cell.text]
    if not others or any(map(printed_amounts, others)):
        return False
    names_plans = bool(_NAMES_PLANS.search(tidy_label(corner))) and not is_name(corner)
    if any(map(holds_figure, others)):
        # Plans may be called "30" and "50".
        return names_plans or (is_first and not corner)
    if not table_part.header and not table_part.rows:
        return is_first or not read_label(corner).topic
    if names_plans or (corner and table_part.header and corner == table_part.header[0][0].text):
        return True
    labels = [read_label(text) for text in others]
    if table_part.rows:
        return all((one.topic or one.basis) and not one.own_words for one in labels)
    return not corner or not (any(map(is_name, (corner, *others))) or read_label(corner).topic)
