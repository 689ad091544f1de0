"""Reading the dispatch log of a billing system or a text message gateway."""

from collections.abc import Iterator, Mapping
from datetime import date
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from builder.files.columns import TITLE_ROWS, column_key
from builder.files.sheets import SheetRow, read_rows
from builder.findings import Origin, refusal
from builder.messages import _
from notify.delivery.subscribers import cells
from notify.delivery.subscribers.titles import SECOND_TITLES, TITLES

_TITLES: dict[str, tuple[str, ...]] = {
    "reference": ("hivatkozás", "referencia", "ref", "client reference"),
    "id": (*TITLES["id"], *SECOND_TITLES["id"]),
    "phone": (*SECOND_TITLES["phone"], "telefon", "hívószám", "to", "recipient", "címzett"),
    "day": (
        *("sent", "sent at", "sent on", "dispatched", "dispatched at", "küldés ideje"),
        *("küldés dátuma", "küldés időpontja", "kiküldés dátuma", "kiküldés ideje", "elküldve"),
        *("feladás dátuma", "feladás napja", "feladva", "postázva", "postázás dátuma"),
        *("dátum", "date", "időpont", "timestamp", "time", "nap"),
    ),
    "status": ("státusz", "állapot", "eredmény", "result", "state", "delivery status"),
}
_DISPATCHED = (
    *("ok", "sent", "delivered", "delivrd", "success", "successful", "dispatched", "posted"),
    *("sikeres", "elküldve", "kiküldve", "kézbesítve", "kézbesített", "feladva", "postázva"),
    *("igen", "yes", "true"),
)
_FAILED = (
    *("failed", "error", "undelivered", "undeliv", "undeliverable", "rejected", "rejectd"),
    *("expired", "returned", "sikertelen", "hiba", "hibás", "kézbesíthetetlen", "elutasítva"),
    *("lejárt", "visszaérkezett", "nem kézbesíthető", "nem", "no", "false"),
)
_OUTCOMES = {column_key(word): word in _DISPATCHED for word in (*_DISPATCHED, *_FAILED)}


class LogRow(NamedTuple):
    """One row of a dispatch log: whom it is about, and whether and when the notice went out."""

    number: int
    reference: str
    id: str
    phone: str
    day: date | None
    status: str
    dispatched: bool | None
    """True if the notice went out, False if it failed, None for another status such as "queued"."""


def read_log(path: Path, mapping: Mapping[str, str], day: date | None) -> Iterator[LogRow]:
    """Read the rows of a dispatch log, which is a CSV file or a workbook.

    `mapping` gives column titles by field. `day` is used if the log has no column of days. In a log
    without a status column, every row counts as dispatched.
    """
    name, rows = str(path), read_rows(path)
    at = _columns(rows, name, mapping)
    if "day" not in at and not day:
        message = _("The log has no column of days. Give --date, or --column day=TITLE.")
        raise refusal("column", message, Origin(name))
    for number, row in rows:
        cell = {
            field: row[at[field]] if at.get(field, len(row)) < len(row) else "" for field in _TITLES
        }
        try:
            sent = cells.day(cell["day"]) if "day" in at else day
        except ValueError:
            sent = None
        dispatched = _OUTCOMES.get(column_key(cell["status"])) if "status" in at else True
        phone = cells.mobile_number(cell["phone"]) or cell["phone"]
        key = cells.subscriber_id(cell["id"])
        yield LogRow(number, cell["reference"], key, phone, sent, cell["status"][:60], dispatched)


def _columns(rows: Iterator[SheetRow], name: str, mapping: Mapping[str, str]) -> dict[str, int]:
    """Read `rows` up to the log's header, and return the column number of each field found."""
    if unknown := next((field for field in mapping if field not in _TITLES), None):
        message = _('There is no field "{field}" to map a column to. Choose from: {known}.')
        raise refusal("column", message.format(field=unknown, known=", ".join(_TITLES)))
    for row in islice(rows, TITLE_ROWS):
        keys = [column_key(cell) for cell in row.cells]
        at = {}
        for field, titles in _TITLES.items():
            wanted = map(column_key, (mapping[field],) if field in mapping else (field, *titles))
            if key := next((key for key in wanted if key and key in keys), ""):
                at[field] = keys.index(key)
        if not at.keys() & {"reference", "id", "phone"}:
            continue
        # A column that is not understood may be the one that says "failed".
        missing = [field for field, title in mapping.items() if title and field not in at]
        if missing or (
            "status" not in at and "status" not in mapping and _has_unknown_column(keys, at)
        ):
            message = _(
                "No column was found for: {fields}. Rename the columns, or map them with "
                "--column FIELD=TITLE; --column FIELD= says that the list has no such column."
            ).format(fields=", ".join(missing or ["status"]))
            raise refusal("column", message, Origin(name, row.number))
        return at
    message = _(
        "The log has no column `reference`, `id` or `phone`. Map one with --column FIELD=TITLE."
    )
    raise refusal("column", message, Origin(name, 1))


def _has_unknown_column(keys: list[str], at: Mapping[str, int]) -> bool:
    """Whether the header has a column that is neither recognised nor one that the export wrote."""
    ours = {"", "file", "sha256", "text", *map(column_key, ("name", *TITLES["name"]))}
    return any(key not in ours for column, key in enumerate(keys) if column not in at.values())
