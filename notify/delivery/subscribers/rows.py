"""Reading the rows of a subscriber list, one at a time."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from operator import itemgetter
from pathlib import Path
from typing import NamedTuple

from builder.files.columns import column_key
from builder.files.grids.grid import column_name
from builder.files.sheets import open_workbook, reading_warnings
from builder.findings import Finding, Origin, warning
from builder.hungarian.spelling import fold
from builder.messages import _
from notify.delivery.subscribers.addresses import PostalAddress, postal_address, street_line
from notify.delivery.subscribers.cells import NO_VALUE, subscriber_id, whole_number
from notify.delivery.subscribers.headers import ListHeader, require_columns, with_printed
from notify.delivery.subscribers.parts import ListPart, list_parts
from notify.delivery.subscribers.plans import BEFORE_OPTIONS
from notify.delivery.subscribers.statuses import StatusReader
from notify.delivery.subscribers.titles import ADDRESS_KINDS, ADDRESS_TITLES

SHEET_STEP = 10**10
"""The offset added to row numbers for each further sheet, to keep them unique and in order."""

_LONGEST_CELL = 254
# An id that a spreadsheet has rounded: "1,23E+11"
_ROUNDED = re.compile(r"\d[.,]\d+E\+\d+")
# The first cell of a totals row, in lower case without accents: "osszesen: 12", "mindosszesen 12
# fo" or "grand total"
_TOTAL = re.compile(r"((mind)?osszesen|(grand )?total)(:.*|[ \d]*(db|fo|sor)?)")
# A cell that stands in for an address instead of giving one: "u.a.", "megegyezik a lakcímmel", or
# an e-mail address
_THE_SAME = re.compile(r"u\.? ?a\.?|ugyanaz.*|(?:.* )?(?:azonos|megegyez)\D*|same\D*|\S+@\S+", re.I)


class ListRow(NamedTuple):
    """One row of a subscriber list, with its cells sorted into fields and tidied."""

    number: int
    id: str
    name: str
    email: str
    postal_code: str
    city: str
    street: str
    country: str
    consent: str
    plans: str
    fault: str
    """The code of the cause for which the row is unusable or left out, like "no-id"; or ""."""
    doubt: str = ""
    """The code of a cause to report although the row is used, like "unclear-status"; or ""."""
    phone: str = ""
    signed: str = ""
    term_end: str = ""
    recommended: str = ""
    audience: str = ""
    ended: str = ""
    printed: str = ""
    """The cells that the notice prints, joined with line breaks."""


@dataclass(frozen=True, slots=True)
class SubscriberList:
    """An opened subscriber list: its header, and its rows as a stream."""

    header: ListHeader
    rows: Iterator[ListRow]
    sheets: Sequence[str]
    """The titles of the sheets that the rows are read from."""
    findings: list[Finding]
    """Warnings about the file, such as unused sheets and columns. Complete once `rows` is read."""
    other_sheets: tuple[str, ...]


def read_list(
    path: Path,
    name: str,
    mapping: Mapping[str, str],
    statuses: StatusReader,
    sheet: str = "",
    printed: Sequence[str] = (),
) -> SubscriberList:
    """Open a subscriber list, a CSV file or a workbook, and check its header.

    `name` is the file's name in messages, and `mapping` gives column titles by field. `printed` are
    the titles of further columns, whose cells the notice prints.
    """
    workbook = open_workbook(path, name)
    parts, findings = list_parts(workbook, name, mapping, sheet)
    for index, part in enumerate(parts):
        origin = Origin(name, part.header.row.number)
        require_columns(part.header, origin, mapping)
        parts[index] = replace(part, header=with_printed(part.header, printed, origin))

    def rows() -> Iterator[ListRow]:
        filled: set[str] = set()
        for index, part in enumerate(parts):
            yield from _list_rows(part, index * SHEET_STEP, statuses, filled)
            findings.extend(reading_warnings(part.sheet.grid, part.header.used, name))
        findings.extend(_unused_columns(parts, filled, name))

    titles = [part.sheet.title for part in parts]
    others = tuple(title for title in workbook.sheets if title not in titles)
    return SubscriberList(parts[0].header, rows(), titles, findings, others)


def _list_rows(
    part: ListPart, offset: int, statuses: StatusReader, untitled: set[str]
) -> Iterator[ListRow]:
    """Yield the rows of one sheet, with `offset` added to their numbers.

    It also adds to `untitled` the letters of the columns that have values, but no title.
    """
    titles, at, hidden = part.header.row.cells, part.header.positions, part.sheet.grid.hidden_rows
    width = len(titles)
    # Each row gets an empty last cell, which stands in for the columns that the list lacks.
    fields = ("id", "name", "email", "notice_email", "company", "e_notice", "plans")
    pick = itemgetter(*(at.get(field, -1) for field in fields))
    pick_status = itemgetter(*(at.get(field, -1) for field in ("status", "active", "ended")))
    pick_name = itemgetter(*(at.get(f, -1) for f in ("name_prefix", "family_name", "given_name")))
    optional = ("phone", "signed", "term_end", "recommended", "audience", "ended")
    pick_rest = itemgetter(*(at.get(field, -1) for field in optional))
    printed = part.header.printed
    in_parts = any(field in at for field in ("name_prefix", "family_name", "given_name"))
    further_plans, read_address = part.header.further_plans, _address_reader(at)
    blank = [column for column, title in enumerate(titles) if not title]
    for number, cells in part.rows:
        if cells == titles:
            continue
        fault = "extra-cells" if any(cells[width:]) else ""
        cells = cells + [""] * max(1, width + 1 - len(cells))
        if fault:
            cells.append("")
        if blank:
            untitled.update(column_name(column) for column in blank if cells[column])
        key, name, email, notice_email, company, consent, plans = pick(cells)
        key, address = subscriber_id(key), read_address(cells)
        email = notice_email if "@" in notice_email else email
        if consent[:1].isdecimal():
            consent = whole_number(consent)
        if company and company.lower() not in NO_VALUE:
            name = company
        elif in_parts:
            name = _whole_name(name, *pick_name(cells))
        if further_plans:
            named = (plans, *(cells[column] for column in further_plans))
            plans = ";".join(plan for plan in named if plan and plan.lower() not in NO_VALUE)
        if part.header.options:
            ordered = (cells[column] for column in part.header.options)
            if options := ";".join(one for one in ordered if one and one.lower() not in NO_VALUE):
                plans += BEFORE_OPTIONS + options
        # Shifted cells say nothing reliable about the status.
        doubt = "" if fault else statuses.read(*pick_status(cells))
        if not (email or address.street) and _is_total(cells):
            fault = "totals-row"
        elif number in hidden:
            fault = "hidden-row"
        elif doubt == "former":
            fault, doubt = doubt, ""
        elif not key:
            fault = "no-id"
        elif "E+" in key and _ROUNDED.fullmatch(key):
            key, fault = "", "damaged-id"
        if max(map(len, (key, name, email, *address))) > _LONGEST_CELL:
            fault = fault or "too-long"
        values = "\n".join([cells[column] for column in printed]) if printed else ""
        rest = (consent, plans, fault, doubt, *pick_rest(cells), values)
        yield ListRow(offset + number, key, name, email, *address, *rest)


def _whole_name(name: str, prefix: str, family: str, given: str) -> str:
    name = name or f"{family} {given}".strip()
    has_prefix = not prefix or fold(name).startswith(fold(prefix).rstrip(".") + ".")
    return name if has_prefix or not name or prefix.lower() in NO_VALUE else f"{prefix} {name}"


def _address_reader(at: Mapping[str, int]) -> Callable[[list[str]], PostalAddress]:
    """Return a function that reads a row's address for letters; `at` gives the columns by field.

    It takes the first that is filled in of the mailing, home, billing and installation addresses,
    even if that one is faulty.
    """
    readers = [
        _one_address({field: at[kind + field] for field in ADDRESS_TITLES if kind + field in at})
        for kind in ADDRESS_KINDS
        if not kind or any(kind + field in at for field in ADDRESS_TITLES)
    ]

    def first_filled(cells: list[str]) -> PostalAddress:
        for read in readers:
            address = read(cells)
            filled = (cell for cell in address[:3] if cell.lower() not in NO_VALUE)
            if any(cell and not _THE_SAME.fullmatch(cell) for cell in filled):
                return address
        return PostalAddress()

    return first_filled if len(readers) > 1 else readers[0]


def _one_address(at: Mapping[str, int]) -> Callable[[list[str]], PostalAddress]:
    main = ("postal_code", "city", "street", "address", "country")
    pick = itemgetter(*(at.get(field, -1) for field in main))
    others = [(field, column) for field, column in at.items() if field not in main]

    def read(cells: list[str]) -> PostalAddress:
        code, city, street, whole, country = pick(cells)
        street = street or whole
        if street.lower() in NO_VALUE:
            street = ""
        if others:
            given = ((field, cells[column]) for field, column in others)
            parts = {key: whole_number(cell) for key, cell in given if cell.lower() not in NO_VALUE}
            street = street_line(street, parts)
        return postal_address(whole_number(code) if len(code) > 4 else code, city, street, country)

    return read


def _is_total(cells: list[str]) -> bool:
    return bool(_TOTAL.fullmatch(fold(next(filter(None, cells)))))


def _unused_columns(parts: list[ListPart], untitled: set[str], name: str) -> Iterator[Finding]:
    titles = {
        f'"{title}"': None
        for part in parts
        for column, title in enumerate(part.header.row.cells)
        if column_key(title) and column not in part.header.used
    }
    if unused := [*titles, *sorted(untitled)]:
        message = _(
            "These columns are not used: {titles}. If one holds a part of the name or the address, "
            "the status or a plan, map it with --column FIELD=TITLE."
        )
        origin = Origin(name, parts[0].header.row.number)
        yield warning("unused-column", message.format(titles=", ".join(unused)), origin)
