"""Parses conditions, like `services.tv and not offers.bundles`, and `{{ name | filter }}`.

The grammar has no calls and no arithmetic, so a source file cannot run code.
"""

from __future__ import annotations

import re
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache

from builder.files import limits
from builder.hungarian.numbers import parse_number
from builder.messages import _

QUOTED = r"""(?:"[^"]*"|[„“”][^„“”]*[“”]|'[^']*'|[‘’‚][^‘’]*[‘’])"""
"""The pattern of a text between straight or curly quotation marks, single or double."""
_TOKEN = re.compile(rf"{QUOTED}|[=!<>]=|\d+(?:\.\d+)?|[^\W\d][\w-]*(?:\.[\w-]+)*|\S")
_COMPARISONS = ("==", "!=", "<", "<=", ">", ">=", "in")
_MOST_TOKENS = 400


@dataclass(frozen=True, slots=True)
class ParameterName:
    """A parameter's dotted name in an expression, such as `terms.repair_hours`."""

    path: str


@dataclass(frozen=True, slots=True)
class Constant:
    value: str | bool | int | Decimal


@dataclass(frozen=True, slots=True)
class Operation:
    """An `and`, `or`, `not` or comparison in a condition, with its operands."""

    operator: str
    operands: tuple[Expression, ...]


Expression = ParameterName | Constant | Operation


@dataclass(frozen=True, slots=True)
class PlaceholderExpression:
    """The parsed inside of `{{ … }}`: a name or constant, and each filter with its argument."""

    subject: ParameterName | Constant
    filters: tuple[tuple[str, str | None], ...]


@lru_cache(maxsize=4096)
def parse_condition(source: str) -> Expression:
    """Parse a condition such as `services.tv and terms.days > 8`.

    A syntax error raises ValueError, with a message for the user.
    """
    reader = _ExpressionParser(source)
    expression = reader.chain("or", 0)
    reader.expect("")
    return expression


def parse_placeholder(source: str) -> PlaceholderExpression:
    """Parse the text between `{{` and `}}`. A syntax error raises ValueError."""
    reader = _ExpressionParser(source)
    subject = reader.value()
    filters = []
    while reader.accept("|"):
        name, argument = reader.take(), None
        if reader.accept("("):
            if not re.fullmatch(QUOTED, quoted := reader.take()):
                raise reader.fault(quoted)
            argument = quoted[1:-1]
            reader.expect(")")
        filters.append((name, argument))
    reader.expect("")
    return PlaceholderExpression(subject, tuple(filters))


class _ExpressionParser:
    """A recursive-descent parser over the tokens of one expression."""

    def __init__(self, source: str) -> None:
        self.source = " ".join(source.split())
        self.tokens = ["", *reversed(_TOKEN.findall(self.source))]
        if len(self.tokens) > _MOST_TOKENS:
            raise _too_complex()

    def take(self) -> str:
        return self.tokens.pop() if len(self.tokens) > 1 else ""

    def accept(self, token: str) -> bool:
        return self.tokens[-1] == token and self.take() == token

    def expect(self, token: str) -> None:
        if not self.accept(token):
            raise self.fault(self.tokens[-1])

    def fault(self, token: str) -> ValueError:
        if not token:
            message = _('"{source}" ends too early. Complete it.')
        else:
            message = _(
                '"{token}" cannot stand in "{source}". Use a name such as terms.repair_hours; '
                "a condition may also use and, or, not and comparisons."
            )
        return ValueError(message.format(token=token, source=self.source))

    def chain(self, operator: str, depth: int) -> Expression:
        """Parse operands that are joined by `operator`, which is "or" or "and"."""
        operands: list[Expression] = []
        while not operands or self.accept(operator):
            operands.append(self.chain("and", depth) if operator == "or" else self.test(depth))
        return operands[0] if len(operands) == 1 else Operation(operator, tuple(operands))

    def test(self, depth: int) -> Expression:
        """Parse an operand of `and`: a negation, a bracketed condition, a comparison or a value."""
        if depth > limits.NESTING:
            raise _too_complex()
        if self.accept("not"):
            return Operation("not", (self.test(depth + 1),))
        if self.accept("("):
            inner = self.chain("or", depth + 1)
            self.expect(")")
            return inner
        left = self.value()
        if self.tokens[-1] in _COMPARISONS:
            return Operation(self.take(), (left, self.value()))
        return left

    def value(self) -> ParameterName | Constant:
        token = self.take()
        if re.fullmatch(QUOTED, token):
            return Constant(token[1:-1])
        if token[:1].isdecimal():
            number = parse_number(token)
            return Constant(number if number % 1 else int(number))
        if token in ("true", "false"):
            return Constant(token == "true")
        if not token[:1].isalpha() or token in ("and", "or", "not", "in"):
            raise self.fault(token)
        return ParameterName(token)


def _too_complex() -> ValueError:
    return ValueError(_("This expression is too long or too deeply nested. Split it."))
