"""Fills in a placeholder, `{{ name | filter }}`: looks up its value and applies its filters."""

import re
from collections.abc import Callable
from datetime import date
from decimal import Decimal

from builder.findings import suggestion
from builder.hungarian import suffixes
from builder.hungarian.dates import parse_date
from builder.hungarian.numbers import format_like, parse_number
from builder.hungarian.spelling import join_words
from builder.messages import _
from builder.model import Money, Parameter, Percent, Value, format_value
from builder.resolve.evaluation import evaluate
from builder.resolve.parameters import Values, ValueWithParts
from builder.syntax.expressions import ParameterName, PlaceholderExpression

# A number in digits: "12", "1 500", "+2,5"
_FIGURES = re.compile(r"[+−]?\d[\d ]*(?:[.,]\d+)?")


def _number(value: Value) -> Decimal:
    if isinstance(value, Money | Percent):
        return value.amount
    return value if isinstance(value, Decimal) else parse_number(format_value(value))


def _with_suffix(value: Value, ending: str) -> str:
    ending = ending.lstrip("-")
    if ending not in suffixes.ENDINGS:
        known = ", ".join(dict.fromkeys(forms[0] for forms in suffixes.ENDINGS.values()))
        message = _('"{ending}" is not a known suffix. Use one of: {known}.')
        raise ValueError(message.format(ending=ending, known=known))
    match value:
        case date():
            return suffixes.date_with(value, ending)
        case Money():
            return suffixes.money_with(value.amount, ending)
        case Percent():
            return suffixes.percent_with(value.amount, ending)
        case int() | Decimal() | str() if _FIGURES.fullmatch(format_value(value)):
            number = parse_number(value) if isinstance(value, str) else value
            digits = suffixes.number_with(number, ending)
            return format_value(value) + digits[digits.rindex("-") :]
    message = _('Only a number, amount or date takes a suffix, and "{text}" is none. Reword it.')
    raise ValueError(message.format(text=format_value(value)))


_CONVERSIONS: dict[str, Callable[[Value], Value]] = {
    "money": lambda value: Money(_number(value)),
    "percent": lambda value: Percent(_number(value)),
    "number": _number,
    "date": lambda value: value if isinstance(value, date) else parse_date(format_value(value)),
}
_CASES: dict[str, Callable[[str], str]] = {
    "upper": str.upper,
    "lower": str.lower,
    "capitalize": lambda words: words[:1].upper() + words[1:],
}
_FILTERS = (*_CONVERSIONS, *_CASES, "like", "suffix", "default", "join")


def fill_placeholder(printed: PlaceholderExpression, values: Values) -> Parameter:
    """Evaluate a placeholder and apply its filters, giving the node with the text to print.

    An unknown or empty parameter, or a wrong filter, raises ValueError with a message for the user.
    """
    name = printed.subject.path if isinstance(printed.subject, ParameterName) else ""
    arguments = dict(printed.filters)
    value = _printable(evaluate(printed.subject, values), name, arguments.get("join") or "és")
    if value == "" and "default" in arguments:
        return Parameter(name, "", arguments["default"] or "")
    if value == "":
        message = _('"{name}" is empty. Give it a value, or put this text under a condition.')
        raise ValueError(message.format(name=name))
    words = format_value(value)
    for applied, argument in printed.filters:
        if applied in _CONVERSIONS:
            value = _CONVERSIONS[applied](value)
            words = format_value(value)
        elif applied in _CASES:
            words = _CASES[applied](words)
        elif applied == "like":
            words = format_like(_number(value), argument or "")
        elif applied == "suffix":
            words = _with_suffix(value, argument or "")
        elif applied not in _FILTERS:
            message = _('There is no filter "{name}". Use one of: {known}.')
            message = message.format(name=applied, known=", ".join(_FILTERS))
            raise ValueError(message + suggestion(applied, _FILTERS))
    # Within a loop, `plan.monthly` is the parameter of one particular plan.
    variable, dot, rest = name.partition(".")
    entry = values.get(variable)
    if isinstance(entry, ValueWithParts) and entry.name:
        name = entry.name + dot + rest
    return Parameter(name, value, words)


def _printable(value: object, name: str, conjunction: str) -> Value:
    if isinstance(value, ValueWithParts):
        return value.value
    if isinstance(value, list | tuple):
        entries = [format_value(_printable(entry, name, conjunction)) for entry in value]
        return join_words(entries, conjunction)
    if isinstance(value, Value):
        return value
    if isinstance(value, dict):
        message = _('"{name}" is a group of parameters. Add one of its names: {known}.')
        raise ValueError(message.format(name=name, known=", ".join(value)))
    return ""
