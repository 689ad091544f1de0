"""Reading orders: one from TOML or JSON, or a list from CSV or XLSX."""

import json
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

from pydantic import ValidationError

from builder.contracts.order import Order
from builder.files.columns import find_header
from builder.files.sheets import open_workbook, read_sheet, reading_warnings
from builder.files.text import read_text
from builder.findings import Finding, Origin, error, refusal, warning
from builder.library.wording import Phrases
from builder.messages import _
from builder.settings.fields import TypedFloat
from builder.settings.toml import explain, line_of, parse_toml


@dataclass(frozen=True)
class OrderEntry:
    """One subscriber's order, or the findings about a row or a list that stand in its place."""

    order: Order | None
    findings: tuple[Finding, ...]
    place: Callable[[str], Origin]
    """Gives the file and line where the field of a given name was typed."""


def read_orders(path: Path, phrases: Phrases) -> Iterator[OrderEntry]:
    """Read the orders of a TOML, JSON, CSV or XLSX file, with the findings about them.

    `phrases` gives the Hungarian title of each field, which a list may use as its header.
    """
    name, kind = str(path), path.suffix.lower()
    if kind == ".toml":
        source = read_text(path)
        yield _entry(parse_toml(source, name), lambda key: Origin(name, line_of(source, [key])))
    elif kind == ".json":
        yield _json_entry(read_text(path), name)
    else:
        yield from _list_entries(path, phrases)


def _entry(typed: Mapping[str, object], place: Callable[[str], Origin]) -> OrderEntry:
    given = {key: value for key, value in typed.items() if value not in ("", None)}
    try:
        return OrderEntry(Order.model_validate(given), (), place)
    except ValidationError as faults:
        findings = (
            error("contract-data", explain(fault, Order), place(str(fault["loc"][0])))
            for fault in faults.errors()
        )
        return OrderEntry(None, tuple(findings), place)


def _json_entry(source: str, name: str) -> OrderEntry:
    def place(key: str) -> Origin:
        found = re.search(rf'"{re.escape(key)}"\s*:', source)
        return Origin(name, source.count("\n", 0, found.start() if found else 0) + 1)

    def without_repeats(pairs: list[tuple[str, object]]) -> dict[str, object]:
        keys = [key for key, _value in pairs]
        for key in (key for key in keys if keys.count(key) > 1):
            message = _('"{key}" is given twice. Remove one.').format(key=key)
            raise refusal("contract-data", message, place(key))
        return dict(pairs)

    try:
        typed = json.loads(source, parse_float=TypedFloat, object_pairs_hook=without_repeats)
    except (ValueError, RecursionError) as fault:
        message = _("This is not valid JSON. Check the commas and straight quotation marks here.")
        raise refusal("contract-data", message, Origin(name, getattr(fault, "lineno", 1))) from None
    if not isinstance(typed, dict):
        message = _("A JSON file holds one subscriber, as one object. Use CSV or XLSX for a list.")
        raise refusal("contract-data", message, Origin(name, 1))
    return _entry(typed, place)


def _list_entries(path: Path, phrases: Phrases) -> Iterator[OrderEntry]:
    name = str(path)
    sheet = read_sheet(open_workbook(path), name)
    rows = sheet.rows
    titles = {key: [phrases(f"field.{key}")] for key in Order.model_fields if key != "format"}
    header = find_header(rows, titles, name)
    if header is None:
        message = _("No header row was found. Name the columns: number, plan, term, name, …")
        raise refusal("column", message, Origin(name, 1))
    top = Origin(name, header.row.number)
    if unused := [
        title for title in header.row.cells if title not in ("", *header.titles.values())
    ]:
        message = _("These columns are not used: {titles}. Rename any that the contract needs.")
        finding = warning("column", message.format(titles=", ".join(unused)), top)
        yield OrderEntry(None, (finding,), _at(top))
    for number, cells in rows:
        origin = Origin(name, number)
        if number in sheet.grid.hidden_rows:
            message = _("The row is filtered out or hidden, so it gets no contract.")
            yield OrderEntry(None, (warning("hidden-row", message, origin),), _at(origin))
        elif any(cells[len(header.row.cells) :]):
            message = _(
                "This row has more cells than the header, so its fields may have shifted. "
                "Put quotation marks around a cell that holds the separator."
            )
            yield OrderEntry(None, (error("contract-data", message, origin),), _at(origin))
        else:
            typed = {key: cells[at] for key, at in header.positions.items() if at < len(cells)}
            yield _entry(typed, _at(origin))
    if doubts := tuple(reading_warnings(sheet.grid, header.positions.values(), name)):
        yield OrderEntry(None, doubts, _at(top))


def _at(origin: Origin) -> Callable[[str], Origin]:
    return lambda _field: origin
