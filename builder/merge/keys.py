"""Three-way merging of a TOML file, key by key."""

import tomllib
from collections.abc import Iterator, Mapping, MutableMapping
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError

from builder.merge.lines import merge_lines

TomlTable = Mapping[str, Any]


def merge_keys(
    base: str, ours: str, theirs: str, *, their_comments: bool = False
) -> tuple[str, list[str]]:
    """Merge three TOML texts; return the result and the conflicting keys, which keep our value.

    With `their_comments`, a line that both changed has their comment beside the merged value.
    Raises ValueError if one of the three is not TOML.
    """
    tables = [tomllib.loads(text) for text in (base, ours, theirs)]
    conflicts: list[str] = []
    wanted = _merged(tables[0], tables[1], tables[2], "", conflicts)
    for text in _layouts(base, ours, theirs, wanted, their_comments):
        if _parses_to(text, wanted):
            return text, conflicts
    return tomlkit.dumps(wanted), conflicts


def _merged(
    base: TomlTable, ours: TomlTable, theirs: TomlTable, path: str, conflicts: list[str]
) -> TomlTable:
    """Merge three TOML tables recursively, adding each conflicting key to `conflicts`.

    The order of the keys is merged too, since plans are printed in that order.
    """
    order, _moved = merge_lines(list(base), list(ours), list(theirs))
    merged = {}
    for key in dict.fromkeys([*order, *ours, *theirs]):
        old, own, other = base.get(key), ours.get(key), theirs.get(key)
        value = other if own == old else own
        # One side may remove a table's last key, and so the table, while the other adds a key.
        if all(isinstance(one, dict | None) for one in (old, own, other)):
            if own is not None and other is not None:
                value = _merged(old or {}, own, other, f"{path}{key}.", conflicts)
            elif old not in (own, other) and own != other:
                kept = _merged(old or {}, own or {}, other or {}, f"{path}{key}.", conflicts)
                value = kept or None
        elif old not in (own, other) and own != other:
            conflicts.append(path + key)
        if value is not None:
            merged[key] = value
    return merged


def _layouts(
    base: str, ours: str, theirs: str, wanted: TomlTable, their_comments: bool
) -> Iterator[str]:
    """Yield candidate TOML texts for the merged values `wanted` that keep comments, best first."""
    lines, clashes = merge_lines(base.split("\n"), ours.split("\n"), theirs.split("\n"))
    if not (clashes and their_comments):
        yield "\n".join(lines)
    for text in (theirs, ours):
        try:
            document = tomlkit.parse(text)
            _set(document, tomllib.loads(text), wanted)
            yield tomlkit.dumps(document)
        except TOMLKitError:
            continue


def _set(table: MutableMapping[str, Any], present: TomlTable, wanted: TomlTable) -> None:
    for key in present.keys() - wanted.keys():
        del table[key]
    for key, value in wanted.items():
        if isinstance(value, dict) and isinstance(present.get(key), dict):
            _set(table[key], present[key], value)
        elif present.get(key) != value:
            table[key] = value


def _parses_to(text: str, wanted: TomlTable) -> bool:
    """Whether `text` is valid TOML with exactly the `wanted` values and order of tables."""
    try:
        return _in_order(tomllib.loads(text)) == _in_order(wanted)
    except tomllib.TOMLDecodeError:
        return False


def _in_order(value: object) -> object:
    """A form of a TOML value that compares equal only if its tables are in the same order.

    The order of plain values does not count, since TOML writes them before the tables.
    """
    if not isinstance(value, dict):
        return value
    plain = {key: one for key, one in value.items() if not isinstance(one, dict)}
    return plain, [(key, _in_order(one)) for key, one in value.items() if key not in plain]
