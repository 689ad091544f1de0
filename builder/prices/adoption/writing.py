"""Adds values to the text of plans.toml or provider.toml, keeping its comments and layout."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

import tomlkit
from tomlkit.exceptions import ParseError
from tomlkit.items import InlineTable, Item

from builder.files.text import clean
from builder.hungarian.numbers import unambiguous
from builder.settings.fields import SOURCE_FORMAT
from builder.settings.toml import with_straight_quotes

_LONGEST_LIST = 4
"""The most items of a list that are written on one line."""


def with_settings(text: str, settings: Mapping[tuple[str, ...], Any]) -> str:
    """The TOML `text` with each of `settings` at its key path. Empty text starts a plans.toml."""
    newline = "\r\n" if "\r\n" in text else "\n"
    text = text.replace("\r\n", "\n") or f'format = {SOURCE_FORMAT}\nprices = "gross"\n'
    text = text.rstrip("\n") + "\n"
    try:
        document = tomlkit.parse(text)
    except ParseError:
        document = tomlkit.parse(with_straight_quotes(clean(text)))
    added: dict[tuple[str, ...], dict[str, Any]] = {}
    for key, value in settings.items():
        is_table = len(key) == 2 and isinstance(value, Mapping)
        if is_table and not isinstance(document.get(key[0]), InlineTable):
            added[key] = dict(value)
        elif key[:2] in added:
            _set(added[key[:2]], key[2:], value)
        else:
            _set(document, key, value)
    tables = (
        "".join(
            [f"\n[{'.'.join(key)}]\n", *(_lines(name, value) for name, value in values.items())]
        )
        for key, values in added.items()
    )
    return (document.as_string() + "".join(tables)).replace("\n", newline)


def _set(table: Any, key: tuple[str, ...], value: object) -> None:
    while len(key) > 1 and key[0] in table:
        table, key = table[key[0]], key[1:]
    for part in key[:0:-1]:
        value = {part: value}
    table[key[0]] = value if type(table) is dict else _item(value)


def _lines(name: str, value: object) -> str:
    if name == "fees" and isinstance(value, Mapping):
        return "".join(_lines(f"fees.{key}", fee) for key, fee in value.items())
    return f"{name} = {_item(value).as_string()}\n"


def _item(value: object) -> Item:
    if isinstance(value, Decimal):
        return tomlkit.value(unambiguous(value))
    if isinstance(value, Mapping):
        pairs = ", ".join(f"{key} = {_item(one).as_string()}" for key, one in value.items())
        return tomlkit.value(f"{{ {pairs} }}")
    if isinstance(value, list):
        return tomlkit.array(str(tomlkit.item(value).as_string())).multiline(
            len(value) > _LONGEST_LIST
        )
    item: Item = tomlkit.item(value)
    return item
