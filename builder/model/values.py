"""The typed values that parameters hold."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from builder.hungarian.dates import format_date
from builder.hungarian.numbers import format_money, format_number


@dataclass(frozen=True, slots=True, order=True)
class Money:
    """An amount in forints."""

    amount: Decimal


@dataclass(frozen=True, slots=True, order=True)
class Percent:
    """A percentage: the amount 27 is 27%."""

    amount: Decimal


Value = str | bool | int | Decimal | date | Money | Percent


def format_value(value: Value) -> str:
    """Return the form in which a document prints `value`."""
    match value:
        case str():
            return value
        case bool():
            return "igen" if value else "nem"
        case Money():
            return format_money(value.amount)
        case Percent():
            return f"{format_number(value.amount)}%"
        case date():
            return format_date(value)
        case int() if abs(value) < 10_000:
            # Years and short service numbers are not grouped.
            return str(value)
        case _:
            return format_number(value)
