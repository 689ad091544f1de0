"""Reads a TOML file into a settings model, and reports each fault with its line number."""

import re
import tomllib
from collections.abc import Sequence
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from builder.files.system_errors import toml_reason
from builder.files.text import read_text
from builder.findings import Origin, Refusal, error, refusal, suggestion
from builder.messages import _
from builder.settings.fields import TypedFloat

Model = TypeVar("Model", bound=BaseModel)

_CURLY_VALUE = re.compile(r"""(?<=[=\[,{ ])[„“”]([^„“”"\n]*)[“”](?= *(?:[,\]}#]|$))""", re.M)
_SIGNED_INTEGER = re.compile(r"(?<=[=\[,\s])\+[0-9][0-9_]*(?=\s*(?:[,\]}#]|$))", re.M)
_HEADER = re.compile(r"\s*(\[\[?)([^\]=]+)\]")
_KEY = re.compile(r"""\s*([\w"'. -]+?)\s*=""")


def read_settings(model: type[Model], path: Path, name: str = "") -> Model:
    """Read a TOML file and validate it as `model`; `name` is the file's name in messages."""
    name = name or str(path)
    return parse_settings(model, read_text(path, name), name)


def parse_settings(model: type[Model], source: str, name: str) -> Model:
    try:
        return model.model_validate(parse_toml(source, name))
    except ValidationError as faults:
        raise Refusal(
            *(
                error(
                    "settings", explain(fault, model), Origin(name, line_of(source, fault["loc"]))
                )
                for fault in faults.errors()
            )
        ) from None


def parse_toml(source: str, name: str) -> dict[str, Any]:
    try:
        try:
            return _loads(source)
        except tomllib.TOMLDecodeError:
            return _loads(with_straight_quotes(source))
    except (ValueError, RecursionError) as fault:
        place = re.search(r"at line (\d+)", str(fault))
        lines = source.split("\n")
        line = int(place[1]) if place else len(source.rstrip().split("\n"))
        message = _(
            'This is not valid TOML: `{text}` ({reason}). Write `name = "value"`, each name once, '
            "with straight quotation marks around texts, dates and amounts."
        ).format(text=lines[line - 1].strip()[:80], reason=toml_reason(fault))
        raise refusal("settings", message, Origin(name, line)) from None


def with_straight_quotes(source: str) -> str:
    """TOML text with Word's „curly” quotation marks around values replaced by straight ones."""
    return _CURLY_VALUE.sub(r'"\1"', source)


def _loads(source: str) -> dict[str, Any]:
    """Parse TOML, keeping floats and signed integers such as +36301234567 as the typed text."""
    values: dict[str, Any] = tomllib.loads(source, parse_float=TypedFloat)
    # tomllib gives the typed text of floats only, so such integers are read again, as floats.
    as_floats, count = _SIGNED_INTEGER.subn(r"\g<0>.0", source)
    if count:
        values = _with_plus_signs(values, tomllib.loads(as_floats, parse_float=TypedFloat))
    return values


def _with_plus_signs(value: Any, as_float: Any) -> Any:
    """Parsed TOML `value` with each integer that was typed with a + replaced by its text.

    `as_float` is the same data, parsed with ".0" appended to those integers.
    """
    if isinstance(value, dict):
        return dict(
            zip(value, map(_with_plus_signs, value.values(), as_float.values()), strict=True)
        )
    if isinstance(value, list):
        return list(map(_with_plus_signs, value, as_float))
    is_signed = isinstance(value, int) and isinstance(as_float, TypedFloat)
    return as_float.removesuffix(".0").replace("_", "") if is_signed else value


def line_of(source: str, path: Sequence[str | int]) -> int:
    """The number of the line in TOML text that sets the key at `path`, like ("company", "name").

    For a key that is not there, it is the line of the nearest enclosing table, or else 1.
    """
    wanted = [str(part) for part in path]
    best, best_length = 1, 0
    table: list[str] = []
    repeats: dict[str, int] = {}
    for number, line in enumerate(source.split("\n"), 1):
        if header := _HEADER.match(line):
            here = table = _parts(header[2])
            if header[1] == "[[":
                repeats[header[2]] = repeats.get(header[2], -1) + 1
                table.append(str(repeats[header[2]]))
        elif key := _KEY.match(line):
            here = table + _parts(key[1])
        else:
            continue
        if len(here) > best_length and here == wanted[: len(here)]:
            best, best_length = number, len(here)
    return best


def _parts(key: str) -> list[str]:
    return [part.strip(" \"'") for part in key.split(".")]


def explain(fault: ErrorDetails, model: type[BaseModel]) -> str:
    """Turn one pydantic validation error into a message: what is wrong, and what to do."""
    key = ".".join(str(part) for part in fault["loc"] if not str(part).startswith("["))
    context = fault.get("ctx", {})
    match fault["type"]:
        case "value_error":
            return f"{key}: {context['error']}" if key else str(context["error"])
        case "missing" | "too_short":
            return _('"{key}" is missing. Add it.').format(key=key)
        case "extra_forbidden":
            message = _('"{key}" is not a setting. Correct or remove it.').format(key=key)
            return message + suggestion(str(fault["loc"][-1]), dict(_fields(model)))
        case "literal_error":
            choices = ", ".join(re.findall("'([^']*)'", context["expected"]))
            message = _('{key}: "{text}" is not a choice here. Write one of: {choices}.')
            return message.format(key=key, text=fault["input"], choices=choices)
        case "tuple_type" | "list_type":
            message = _("{key}: this must be a list. Write it like {example}.")
            return message.format(key=key, example=_list_example(model, str(fault["loc"][-1])))
        case "dict_type" | "model_type":
            return _("{key}: this must be a table. Write it under [{key}].").format(key=key)
        case "string_type":
            return f"{key}: " + _("This must be text. Put it between quotation marks.")
    message = _('{key}: "{text}" is the wrong kind of value here. Correct or remove it.')
    return message.format(key=key, text=fault["input"])


def _fields(model: type[BaseModel]) -> list[tuple[str, dict[str, Any]]]:
    """The name and JSON Schema of each field of `model`, and of the models nested in it."""
    schema = model.model_json_schema()
    tables = [schema, *schema.get("$defs", {}).values()]
    return [field for table in tables for field in table.get("properties", {}).items()]


def _list_example(model: type[BaseModel], name: str) -> str:
    lists = (one["items"] for key, one in _fields(model) if key == name and "items" in one)
    item: dict[str, Any] = next(lists, {})
    if "$ref" in item:
        return "[{ … }, { … }]"
    if "integer" in str(item.get("type")):
        return "[1, 2]"
    return "[" + ", ".join(f'"{one}"' for one in item.get("enum", [_("name"), "…"])[:2]) + "]"
