"""Builds a table of the document from a CSV or XLSX file under tables/."""

import re
from collections import Counter
from contextlib import suppress
from pathlib import Path

from builder.files.published import shown_sheet
from builder.files.sheets import SheetRow
from builder.files.text import merge_conflicts
from builder.findings import (
    Finding,
    Origin,
    Refusal,
    error,
    refusal,
    refuse_errors,
    suggestion,
    warning,
)
from builder.hungarian.dates import parse_date
from builder.hungarian.numbers import CURRENCY, AmbiguousNumber, format_number, parse_number
from builder.hungarian.spelling import fold
from builder.messages import _
from builder.model import Alignment, Inlines, Money, Parameter, Row, Table, parameter, text
from builder.syntax.items import Container
from builder.syntax.parser import check_table_size
from builder.text.cells import is_price_column, merged_price_doubt

# What a spreadsheet shows for an error: "#ÉRTÉK!", "#NÉV?", "#DIV/0!", "#HIÁNYZIK", "####"
_FAILED_FORMULA = re.compile(r"#[A-ZÁÉÍÓÖŐÚÜŰ/0]+[!?]|#N/A|#HIÁNYZIK|#{3,}|NaN|inf")
# A column title that names the currency: "Havidíj (Ft)", "Díj, HUF"
_CURRENCY_IN_TITLE = re.compile(r"\b(?:ft|huf)\b", re.I)


def sheet_table(path: Path, name: str, block: Container, findings: list[Finding]) -> Table:
    """Read the CSV or XLSX file of a `::: table` block into a table, with typed amounts and dates.

    Hidden rows, columns and cells are left out, with a warning in `findings`.
    """
    sheet, unpadded, merged_values = shown_sheet(
        path, name, block.attributes.get("sheet", ""), findings
    )
    for number, cells in sheet:
        refuse_errors(merge_conflicts(cells[0], Origin(name, number)))
    for value in merged_values:
        if doubt := merged_price_doubt(value.text, value.label, value.titles):
            findings.append(warning("merged-price", doubt, Origin(name, value.row)))
    sheet = _from_header(sheet, name)
    header = sheet[0].cells
    check_table_size(len(sheet), len(header), Origin(name))
    keys = _columns(block, "key", header)
    money = {
        *_columns(block, "money", header),
        *(index for index, title in enumerate(header) if is_price_column(title)),
    }.difference(keys)
    faults: list[Finding] = []
    rows = []
    for number, cells in sheet[1:]:
        origin = Origin(name, number)
        # An amount is parsed and formatted again; any other number prints as the sheet shows it.
        shown = [
            cell if at in money or CURRENCY.search(cell) else unpadded.get((number, cell), cell)
            for at, cell in enumerate(cells)
        ]
        try:
            content = _cells(shown, header, money, block.argument)
        except ValueError as fault:
            faults.append(error("table", str(fault), origin))
            continue
        padded = cells + [""] * len(header)
        rows.append(Row(content, " | ".join(padded[index] for index in keys), origin=origin))
    if faults:
        raise Refusal(*faults)
    align: tuple[Alignment, ...] = tuple(
        "right" if index in money else "left" for index in range(len(header))
    )
    shown = [unpadded.get((sheet[0].number, title), title) for title in header]
    titles = Row(tuple(map(text, shown)), origin=Origin(name, sheet[0].number))
    return Table(align, titles, tuple(rows))


def _from_header(sheet: list[SheetRow], name: str) -> list[SheetRow]:
    """A sheet's rows from the header on, without any title above it and without empty columns."""
    if len(sheet) < 2:
        raise refusal("table", _("The table is empty. Give it a header and rows."), Origin(name, 1))
    filled = [sum(map(bool, row.cells)) for row in sheet]
    usual = Counter(filled[1:] or filled).most_common(1)[0][0]
    start = next(index for index, count in enumerate(filled) if count >= min(usual, 2))
    sheet = sheet[start:]
    used = sorted({index for row in sheet for index, cell in enumerate(row.cells) if cell})
    sheet = [
        SheetRow(number, [cells[index] for index in used if index < len(cells)])
        for number, cells in sheet
    ]
    while not sheet[0].cells[-1]:
        sheet[0].cells.pop()
    return sheet


def _columns(block: Container, attribute: str, header: list[str]) -> list[int]:
    titles = [fold(title) for title in header]
    wanted = [title.strip() for title in block.attributes.get(attribute, "").split(";")]
    for title in filter(None, wanted):
        if fold(title) not in titles:
            message = _('The table has no column "{title}". Use one of: {known}.')
            message = message.format(title=title, known="; ".join(header))
            raise refusal("table", message + suggestion(title, header), block.origin)
    return [titles.index(fold(title)) for title in wanted if title]


def _cells(cells: list[str], header: list[str], money: set[int], name: str) -> tuple[Inlines, ...]:
    if surplus := [cell for cell in cells[len(header) :] if cell]:
        message = _(
            '"{text}" stands beyond the last column of the header. Name that column, or put '
            "quotation marks around a cell that holds the separator."
        )
        raise ValueError(message.format(text=surplus[0]))
    padded = cells + [""] * len(header)
    return tuple(
        _cell(padded[index], title, index in money, name) for index, title in enumerate(header)
    )


def _cell(typed: str, title: str, is_money: bool, table: str) -> Inlines:
    name = f"tables.{table}"
    if _FAILED_FORMULA.fullmatch(typed):
        message = _('"{text}" is what a failed formula leaves. Correct the cell.')
        raise ValueError(message.format(text=typed))
    with suppress(ValueError):
        return (parameter(name, parse_date(typed)),)
    if not is_money and not CURRENCY.search(typed):
        return text(typed)
    try:
        amount = parse_number(typed)
    except ValueError as fault:
        # A price column may hold words such as "díjmentes", but not a mistyped figure like "1,2,3".
        if isinstance(fault, AmbiguousNumber) or re.fullmatch(r"\d[\d .,]*(?:[eE]\+?\d+)?", typed):
            raise
        return text(typed)
    if _CURRENCY_IN_TITLE.search(title):
        return (Parameter(name, Money(amount), format_number(amount, decimals=2)),)
    return (parameter(name, Money(amount)),)
