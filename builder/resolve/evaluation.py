"""Evaluates conditions and parameter names against a provider's values.

A dotted name is looked up only in mappings, never in Python attributes.
"""

import operator
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from datetime import date
from decimal import Decimal
from typing import Any

from builder.findings import suggestion
from builder.hungarian.dates import parse_date
from builder.hungarian.numbers import parse_number
from builder.messages import _
from builder.model import Money, Percent
from builder.resolve.parameters import AmbiguousParameter, Values, ValueWithParts
from builder.syntax.expressions import Constant, Expression, ParameterName

_COMPARISONS: dict[str, Callable[[Any, Any], bool]] = {
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "in": lambda part, whole: part in whole,
}


class UnknownName(ValueError):
    """Raised for a name in a condition or a placeholder that is not a parameter."""


def evaluate(expression: Expression, values: Values) -> object:
    """The value of a name, constant or condition, with names looked up in `values`.

    An unknown name or an impossible comparison raises ValueError, with a message for the user.
    """
    if isinstance(expression, Constant):
        return expression.value
    if isinstance(expression, ParameterName):
        return _look_up(expression.path, values)
    operands = expression.operands
    if expression.operator == "not":
        return not holds(operands[0], values)
    if expression.operator in ("and", "or"):
        combine = all if expression.operator == "and" else any
        return combine(holds(operand, values) for operand in operands)
    left, right = (_comparable(evaluate(operand, values)) for operand in operands)
    if isinstance(left, date) and isinstance(right, str):
        with suppress(ValueError):
            right = parse_date(right)
    if expression.operator != "in":
        left, right = _as_number(left, right), _as_number(right, left)
    try:
        return _COMPARISONS[expression.operator](left, right)
    except TypeError:
        message = _('"{left}" and "{right}" cannot be compared. Use values of the same kind.')
        raise ValueError(message.format(left=left, right=right)) from None


def holds(expression: Expression, values: Values) -> bool:
    """Whether a condition is true. Zero, empty values and the text "nem" count as false."""
    value = _comparable(evaluate(expression, values))
    # A switch typed as "nem" must not count as a text that is present.
    return bool(value) and not (isinstance(value, str) and value.lower() in ("nem", "false", "no"))


def required_services(expression: Expression) -> tuple[str, ...]:
    """The services of which a provider needs at least one for the condition to be true.

    `services.tv or services.phone` gives both. A condition that needs no service gives none.
    """
    if isinstance(expression, ParameterName):
        table, _dot, service = expression.path.partition(".")
        return (service,) if table == "services" and service else ()
    if isinstance(expression, Constant) or expression.operator not in ("and", "or"):
        return ()
    parts = [required_services(operand) for operand in expression.operands]
    if expression.operator == "or" and not all(parts):
        return ()
    return tuple(sorted({service for part in parts for service in part}))


def required_plans(expression: Expression, values: Values) -> tuple[str, ...]:
    """The ids of the plans that a condition like `offers.closed_plans` is about: the closed ones.

    Only a lone `offers.…` name for a feature of plans gives any. Discounts and fixed terms give
    none, since a subscriber keeps those after they are withdrawn from sale.
    """
    fields = {
        "offers.closed_plans": "closed",
        "offers.allowances": "allowances",
        "offers.term_prices": "monthly_by_term",
        "offers.conditions": "has_conditions",
        "offers.billing_units": "billing_unit_seconds",
        "offers.rate_tables": "rate_table",
    }
    if not isinstance(expression, ParameterName) or expression.path not in fields:
        return ()
    plans = _parts(values.get("plans", {}))
    return tuple(sorted(key for key in plans if _parts(plans[key])[fields[expression.path]]))


def _comparable(value: object) -> object:
    value = value.value if isinstance(value, ValueWithParts) else value
    return value.amount if isinstance(value, Money | Percent) else value


def _as_number(value: object, other: object) -> object:
    """`value` as a number if it is text like "12.50" and `other` is a number; else unchanged.

    Such a parameter is kept as text so that it prints as typed, but must compare as a number.
    """
    if isinstance(value, str) and type(other) in (int, Decimal):
        with suppress(ValueError):
            return parse_number(value)
    return value


def _look_up(path: str, values: Values) -> object:
    found: object = values
    for step in path.split("."):
        parts = _parts(found)
        if step not in parts:
            message = _(
                'There is no parameter "{name}". Correct the name, or set it in provider.toml.'
            )
            raise UnknownName(message.format(name=path) + suggestion(path, _names(values)))
        found = parts[step]
    if isinstance(found, AmbiguousParameter):
        raise ValueError(f"{path}: {found.reason}")
    return found


def _parts(value: object) -> Values:
    if isinstance(value, ValueWithParts):
        return value.parts
    return value if isinstance(value, Mapping) else {}


def _names(values: Values, prefix: str = "") -> Iterator[str]:
    for name, value in values.items():
        yield prefix + name
        yield from _names(_parts(value), f"{prefix}{name}.")
