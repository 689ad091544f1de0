"""Writes a document tree as JSON (the archive's document.json) and reads it back.

A node is an object with its `type` and the fields that differ from their defaults; plain text is
a bare string. Class and field names are therefore part of the format.

Later versions of the tool may add names under the same `format`, and take none away. So a file
with an unknown name is refused as too new, and one that lacks a required name as damaged. Nothing
unknown is skipped, since it may be printed text.
"""

import base64
import json
from collections.abc import Callable
from dataclasses import MISSING, fields
from datetime import date
from decimal import Decimal
from functools import cache
from typing import Any, Literal, TypeVar, get_args, get_origin, get_type_hints

from pydantic import ValidationError

from builder import model
from builder.findings import Origin, refusal
from builder.messages import _
from builder.model import Document, Text
from builder.settings.fields import SOURCE_FORMAT
from builder.settings.prices import PriceList
from builder.settings.provider import Provider

FORMAT = 1

_NODES: dict[str, Any] = {
    node.__name__: node
    for node in (
        *(model.Clause, model.Paragraph, model.Table, model.Row, model.Box, model.PageBreak),
        *(model.Styled, model.Link, model.Reference, model.Article, model.Parameter),
        *(model.Footnote, model.Image, model.LineBreak, model.Scope, model.Money, model.Percent),
    )
}
_FIELDS = {node: [field for field in fields(node) if field.compare] for node in _NODES.values()}
_TEXT_FIELDS = {"content", "heading", "caption", "cells"}
_Loaded = TypeVar("_Loaded")
_Table = TypeVar("_Table", Provider, PriceList)


class _UnknownNameError(Exception):
    """Raised for a stored node type, field, setting or value that only a newer aszf knows."""


def dump_document(document: Document) -> bytes:
    stored = {
        "format": FORMAT,
        "kind": document.kind,
        "title": document.title,
        "subtitle": document.subtitle,
        "effective": document.effective and document.effective.isoformat(),
        "draft": document.draft,
        "provider": document.provider.model_dump(mode="json"),
        "prices": document.prices.model_dump(mode="json"),
        "body": _encode(document.body),
        "assets": {
            name: base64.b64encode(data).decode() for name, data in sorted(document.assets.items())
        },
    }
    return json.dumps(stored, ensure_ascii=False, separators=(",", ":")).encode() + b"\n"


def load_document(data: bytes, name: str = "") -> Document:
    return _load(data, name, _document)


def load_provider_settings(data: bytes, name: str = "") -> Provider:
    """Read only the provider's settings from a document.json, without building the tree."""
    return _load(data, name, lambda stored: _settings(Provider, stored["provider"]))


def _load(data: bytes, name: str, read: Callable[[dict[str, Any]], _Loaded]) -> _Loaded:
    try:
        stored = json.loads(data)
        if stored.pop("format") > FORMAT:
            raise _UnknownNameError
        return read(stored)
    except _UnknownNameError:
        message = _("A newer version of aszf wrote this document. Upgrade aszf to open it.")
        raise refusal("newer-format", message, Origin(name)) from None
    except (ValueError, KeyError, TypeError, AttributeError, ArithmeticError, RecursionError):
        message = _("The stored document is damaged. Run `aszf archive verify`, then restore it.")
        raise refusal("damaged-document", message, Origin(name)) from None


def _document(stored: dict[str, Any]) -> Document:
    _check_names(Document, stored)
    return Document(
        kind=stored["kind"],
        title=stored["title"],
        subtitle=stored["subtitle"],
        effective=stored["effective"] and date.fromisoformat(stored["effective"]),
        draft=stored["draft"],
        provider=_settings(Provider, stored["provider"]),
        prices=_settings(PriceList, stored["prices"]),
        body=tuple(map(_node, stored["body"])),
        assets={
            key: base64.b64decode(text, validate=True) for key, text in stored["assets"].items()
        },
    )


def _settings(table: type[_Table], stored: dict[str, Any]) -> _Table:
    if stored["format"] > SOURCE_FORMAT:
        raise _UnknownNameError
    try:
        return table.model_validate(stored)
    except ValidationError as fault:
        kinds = {one["type"] for one in fault.errors()}
        if kinds & {"extra_forbidden", "literal_error"} and "missing" not in kinds:
            raise _UnknownNameError from None
        raise


@cache
def _stored_fields(node: Any) -> tuple[set[str], dict[str, tuple[str, ...]]]:
    """The names of a node class's required fields, and the allowed values of each stored field.

    Only a `Literal` field, such as a clause's `kind`, lists values; any other has an empty tuple.
    """
    hints, required, choices = get_type_hints(node), set(), {}
    for field in (field for field in fields(node) if field.compare):
        if field.default is MISSING and field.default_factory is MISSING:
            required.add(field.name)
        hint = hints[field.name]
        hint = get_args(hint)[0] if get_origin(hint) is tuple else hint
        choices[field.name] = get_args(hint) if get_origin(hint) is Literal else ()
    return required, choices


def _check_names(node: Any, stored: dict[str, Any]) -> None:
    required, choices = _stored_fields(node)
    if not required <= stored.keys():
        raise KeyError(required - stored.keys())
    for key, value in stored.items():
        if key not in choices:
            raise _UnknownNameError
        if choices[key]:
            for word in value if isinstance(value, list) else (value,):
                if word not in choices[key]:
                    raise _UnknownNameError if isinstance(word, str) else TypeError(word)


def _encode(node: Any) -> Any:
    if isinstance(node, Text):
        return node.text
    if isinstance(node, tuple):
        return [_encode(child) for child in node]
    if isinstance(node, Decimal | date):
        return {"type": type(node).__name__, "value": str(node)}
    if type(node) not in _FIELDS:
        return node
    stored = {"type": type(node).__name__}
    for field in _FIELDS[type(node)]:
        if (value := getattr(node, field.name)) != field.default:
            stored[field.name] = _encode(value)
    return stored


def _decode(stored: Any, *, in_text: bool = False) -> Any:
    if isinstance(stored, list):
        return tuple(_decode(child, in_text=in_text) for child in stored)
    if not isinstance(stored, dict):
        return Text(stored) if in_text else stored
    return _node(stored)


def _node(stored: dict[str, Any]) -> Any:
    kind = stored.pop("type")
    if kind == "Decimal":
        return Decimal(stored["value"])
    if kind == "date":
        return date.fromisoformat(stored["value"])
    if kind not in _NODES and kind.isidentifier():
        raise _UnknownNameError
    _check_names(_NODES[kind], stored)
    return _NODES[kind](
        **{key: _decode(value, in_text=key in _TEXT_FIELDS) for key, value in stored.items()}
    )
