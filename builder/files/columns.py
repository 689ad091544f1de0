"""Finds a sheet's header row, and which column holds which field, by the columns' titles."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice

from builder.files.sheets import SheetRow
from builder.findings import Origin, refusal, suggestion
from builder.hungarian.spelling import fold
from builder.messages import _

TITLE_ROWS = 30
"""How many rows at the top of a sheet are searched for the header row."""

# The choice of answers in a column's title: "Aktív (I/N)", "Aktív (igen/nem)"
_ANSWERS = re.compile(r"\((?:i/n|igen/nem|y/n|yes/no|0/1|1/0)\)", re.I)


@dataclass(frozen=True, slots=True)
class Header:
    """A sheet's header row, with the column in which each known field was found."""

    row: SheetRow
    positions: Mapping[str, int]
    """The column index, from 0, of each field that was found, by the field's name."""

    @property
    def titles(self) -> dict[str, str]:
        """The title that each field's column has in this file, by the field's name."""
        return {field: self.row.cells[position] for field, position in self.positions.items()}


def column_key(title: str) -> str:
    """Return a title without case, accents, spaces and punctuation: "E-mail cím" is "emailcim"."""
    return "".join(map(_word_key, _ANSWERS.sub("", title).split()))


@lru_cache(maxsize=1024)
def _word_key(word: str) -> str:
    return re.sub(r"[\W_]+", "", fold(word))


def find_header(
    rows: Iterator[SheetRow],
    fields: Mapping[str, Collection[str]],
    name: str,
    mapping: Mapping[str, str] | None = None,
    second: Mapping[str, Sequence[str]] | None = None,
) -> Header | None:
    """Read `rows` up to the header: the first with the titles of three `fields` (all, if fewer).

    Returns None if the top rows hold no header. `fields` gives the usual titles of each field,
    besides its own name. `mapping` gives a field's title in this file instead; an empty title says
    that the file lacks the field. `second` gives fallback titles, in order of preference, for a
    field that has no column. Two columns for one field are refused, since reading the wrong one
    would go unnoticed.
    """
    mapping = mapping or {}
    for field in mapping:
        if field not in fields:
            message = _('There is no field "{field}" to map a column to. Choose from: {known}.')
            message = message.format(field=field, known=", ".join(fields))
            raise refusal("column", message + suggestion(field, fields), Origin(name))
    taken = {column_key(title) for title in mapping.values()}
    keys = {
        field: {column_key(mapping[field])} - {""}
        if field in mapping
        else {column_key(title) for title in (field, *titles)} - taken
        for field, titles in fields.items()
    }
    for row in islice(rows, TITLE_ROWS):
        cells = [column_key(cell) for cell in row.cells]
        found = {
            field: positions
            for field in fields
            if (positions := [index for index, cell in enumerate(cells) if cell in keys[field]])
        }
        for field, titles in (second or {}).items():
            free = (key for key in map(column_key, titles) if key in cells and key not in taken)
            if field not in found and (key := next(free, "")):
                found[field] = [cells.index(key)]
        if len(found) >= min(3, len(fields)):
            origin = Origin(name, row.number)
            for field, title in mapping.items():
                if title and field not in found:
                    message = _('There is no column "{title}". Correct the mapping of "{field}".')
                    message = message.format(title=title, field=field)
                    raise refusal("column", message + suggestion(title, row.cells), origin)
            return Header(row, {key: _only(key, found[key], row, origin) for key in found})
    return None


def _only(field: str, positions: Sequence[int], row: SheetRow, origin: Origin) -> int:
    if len(positions) > 1:
        titles = ", ".join(f'"{row.cells[position]}"' for position in positions)
        message = _(
            'More than one column could be "{field}": {titles}. Map the field to one of them, '
            "or rename the others."
        )
        raise refusal("column", message.format(field=field, titles=titles), origin)
    return positions[0]
