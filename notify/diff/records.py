"""A comparison as JSON. Scripts and the archive rely on these keys, so each is spelled out."""

from dataclasses import asdict
from datetime import date
from decimal import Decimal
from typing import Any

from builder.hungarian.numbers import decimal_string
from builder.model import Money, Percent, Scope
from notify.diff.changes import Change, Comparison, FeeChange, ParameterChange, PlanChange

Record = dict[str, Any]


def comparison_json(comparison: Comparison) -> dict[str, list[Record]]:
    """A comparison as JSON data: the lists "changes", "fees", "plans" and "parameters".

    Every entry names its provider, so that the lists of several providers can be joined.
    """
    provider = {"provider": comparison.new.provider.id}
    lists = {
        "changes": map(_change, comparison.changes),
        "fees": map(_fee, comparison.fees),
        "plans": map(_plan, comparison.plans),
        "parameters": map(_parameter, comparison.parameters),
    }
    return {name: [record | provider for record in records] for name, records in lists.items()}


def _change(change: Change) -> Record:
    row = change.row
    return {
        **_pick(change, "kind id old_number new_number old_text new_text subject key old_id title"),
        **_pick(change, "old_citation new_citation split_from merged_into scope"),
        "headings": [asdict(heading) for heading in change.headings],
        "edits": [{"action": edit.action, "text": edit.text} for edit in change.edits],
        "row": row
        and {
            "label": row.label,
            "cells": [_pick(cell, "column old new changed") for cell in row.cells],
        },
    }


def _fee(fee: FeeChange) -> Record:
    return {
        **_pick(fee, "label column old new difference basis old_net new_net net_difference unit"),
        **_pick(fee, "source kind name plan plan_name service citation scope changes reworded"),
        "headings": [asdict(heading) for heading in fee.headings],
    }


def _plan(change: PlanChange) -> Record:
    return _pick(change, "plan plan_name fact detail label old new unit name scope changes")


def _parameter(change: ParameterChange) -> Record:
    return _pick(change, "name old new clauses citations changes")


def _pick(source: object, names: str) -> Record:
    """The attributes of `source` with the space-separated `names`, as JSON values."""
    return {name: _json_value(getattr(source, name)) for name in names.split()}


def _json_value(value: object) -> object:
    match value:
        case Money() | Percent():
            return decimal_string(value.amount)
        case Decimal():
            return decimal_string(value)
        case date():
            return value.isoformat()
        case Scope():
            return {"services": list(value.services), "plans": list(value.plans)}
        case tuple():
            return [_json_value(entry) for entry in value]
        case _:
            return value
