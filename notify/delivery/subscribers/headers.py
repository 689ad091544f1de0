"""Finding a list's header, and which column each field is read from."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from builder.files.columns import Header, column_key, find_header
from builder.files.grids.grid import SheetGrid
from builder.files.sheets import SheetRow, header_tiers
from builder.findings import Origin, Refusal, refusal
from builder.messages import _
from notify.delivery.subscribers.titles import (
    ADDRESS_KINDS,
    ADDRESS_TITLES,
    FURTHER_PLANS,
    OPTIONS,
    SECOND_TITLES,
    TITLES,
)

_FIELDS = dict.fromkeys(SECOND_TITLES, ()) | TITLES
_LINES = ("street", "address", "post_box")


@dataclass(frozen=True, slots=True)
class ListHeader(Header):
    """The header row of a subscriber list, with the column that each field is read from."""

    further_plans: Sequence[int] = ()
    """The columns that name plans besides the main one, as in a list with one for each service."""
    printed: Sequence[int] = ()
    """The columns whose cells are printed in the notice."""
    options: Sequence[int] = ()
    """The columns that name add-ons."""

    @property
    def used(self) -> set[int]:
        return {*self.positions.values(), *self.further_plans, *self.printed, *self.options}


def find_list_header(
    grid: SheetGrid, top: Sequence[SheetRow], name: str, mapping: Mapping[str, str]
) -> ListHeader | None:
    """Find the header among `top`, a sheet's first rows, and map its columns; else return None.

    `mapping` gives the user's own column titles by field.
    """
    second = {field: titles for field, titles in SECOND_TITLES.items() if field not in mapping}
    header = find_header(_header_candidates(grid, top), _FIELDS, name, mapping, second)
    if header is None:
        return None
    at = dict(header.positions)
    if "email" not in at and "notice_email" in at:
        at["email"] = at.pop("notice_email")
    if {"name", "family_name", "given_name"} <= set(at) and "name" not in mapping:
        usual = {column_key(title) for title in ("name", *TITLES["name"])}
        if column_key(header.titles["name"]) not in usual:
            del at["name"]
    _choose_address_columns(at, mapping)
    further = [
        column
        for column, title in enumerate(header.row.cells)
        if column not in at.values() and FURTHER_PLANS.fullmatch(column_key(title))
        if mapping.get("plans") is None
    ]
    if further and "plans" not in at:
        at["plans"] = further.pop(0)
    options = [
        column
        for column, title in enumerate(header.row.cells)
        if column == at.get("options")
        or (
            column not in at.values()
            and "options" not in mapping
            and OPTIONS.fullmatch(column_key(title))
        )
    ]
    if options:
        at.setdefault("options", options[0])
    return ListHeader(header.row, at, further, options=options)


def _header_candidates(grid: SheetGrid, top: Sequence[SheetRow]) -> Iterator[SheetRow]:
    """Yield the rows that may be the header: `top`, preceded by a two-row header joined into one.

    For example, "Levelezési cím" merged above "Irsz." gives the title "Levelezési cím Irsz.".
    """
    for upper, lower in pairwise(top if grid.merged else ()):
        if tiers := header_tiers(grid, upper, lower):
            known = {column_key(title) for titles in TITLES.values() for title in titles}
            joined = [(f"{group} {title}".strip(), title) for group, title in tiers]
            titles = [both if column_key(both) in known else title for both, title in joined]
            yield SheetRow(lower.number, titles)
            break
    yield from top


def _choose_address_columns(at: dict[str, int], mapping: Mapping[str, str]) -> None:
    """Edit `at`, the columns by field, so that it has the address columns that letters should use.

    If the list has no plain address, a mailing, billing or installation address becomes the plain
    one. An installation address is dropped if the list has a home or billing address too.
    """
    has_home = any(kind + line in at for kind in ("", "billing_") for line in _LINES)
    for kind in filter(None, ADDRESS_KINDS):
        own = [field for field in ADDRESS_TITLES if kind + field in at]
        has_line, plain_line = (any(key + line in at for line in _LINES) for key in (kind, ""))
        if has_line and plain_line:
            # Where the service is installed, the subscriber may never look into the letterbox.
            dropped = own if kind == "site_" and has_home else []
        else:
            dropped = own
            if has_line or kind != "site_":
                moved = [field for field in own if has_line or field not in at]
                at |= {field: at[kind + field] for field in moved if mapping.get(field) != ""}
        for field in dropped:
            del at[kind + field]


def require_columns(header: Header, origin: Origin, mapping: Mapping[str, str]) -> None:
    """Refuse a list that lacks a column for the id, the name, the addresses or e-mail consent."""
    found = set(header.positions)
    if {"family_name", "given_name"} <= found or "company" in found:
        found.add("name")
    if "address" in found:
        found |= {"postal_code", "city", "street"}
    # The town's column may hold the postcode too: "Irsz., település".
    if re.search("irsz|iranyitoszam", column_key(header.titles.get("city", ""))):
        found.add("postal_code")
    found |= set(mapping) - {"id", "name"}
    required = ("id", "name", "email", "postal_code", "city", "street", "e_notice")
    if missing := [field for field in required if field not in found]:
        message = _(
            "No column was found for: {fields}. Rename the columns, or map them with "
            "--column FIELD=TITLE; --column FIELD= says that the list has no such column."
        )
        message = message.format(fields=", ".join(missing)) + _titles_seen(header.row)
        raise refusal("column", message, origin)


def require_fields(header: Header, fields: Sequence[str], origin: Origin) -> None:
    """Refuse a list that has no column for one of `fields`, which the kind of notice needs."""
    if missing := [field for field in fields if field not in header.positions]:
        message = _(
            "This kind of notice needs columns for: {fields}. Rename the columns, or map them "
            "with --column FIELD=TITLE."
        )
        message = message.format(fields=", ".join(missing)) + _titles_seen(header.row)
        raise refusal("column", message, origin)


def with_printed(header: ListHeader, titles: Sequence[str], origin: Origin) -> ListHeader:
    """Return the header with the columns titled `titles` marked as printed in the notice."""
    keys = [column_key(title) for title in header.row.cells]
    for title in titles:
        if keys.count(column_key(title)) != 1:
            message = _(
                'The notice needs exactly one column "{title}". Correct the list or the notice.'
            )
            raise refusal("column", message.format(title=title) + _titles_seen(header.row), origin)
    return replace(header, printed=[keys.index(column_key(title)) for title in titles])


def no_header(top: Sequence[SheetRow], name: str) -> Refusal:
    """The refusal for a list without a header row. It quotes the likeliest row of titles."""
    message = _(
        "No header row was found. Name the columns id, name, email, postal_code, city, street "
        "and e_notice, or map yours with --column FIELD=TITLE."
    )
    # A row of data must not be quoted, since a message may reach a log. Data has figures.
    worded = [row for row in top if not any(map(_is_data, row.cells))]
    widest = max((sum(map(bool, row.cells)) for row in top), default=0)
    row = max(worded, key=lambda row: sum(map(bool, row.cells)), default=None)
    if row is None or sum(map(bool, row.cells)) * 2 <= widest:
        return refusal("column", message, Origin(name, 1))
    return refusal("column", message + _titles_seen(row), Origin(name, row.number))


def _is_data(cell: str) -> bool:
    return "@" in cell or sum(map(str.isdecimal, cell)) > 2 or cell.isdecimal()


def _titles_seen(row: SheetRow) -> str:
    titles = ", ".join(f'"{title[:40]}"' for title in row.cells[:60] if title)
    return " " + _("The titles seen are: {titles}.").format(titles=titles)
