"""The settings' field types: they accept what people type, and refuse what could be misread."""

import re
import sys
from datetime import date, datetime
from decimal import Decimal
from typing import Annotated, TypeVar

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainSerializer,
    WithJsonSchema,
)

from builder.files.names import PROVIDER_ID_LENGTH, is_device_name
from builder.files.text import one_line
from builder.findings import refusal
from builder.hungarian.dates import parse_date
from builder.hungarian.numbers import parse_number, unambiguous
from builder.hungarian.spelling import fold
from builder.messages import _

SOURCE_FORMAT = 1
"""The version number of the format of the settings files and the Markdown sources."""

_IDENTIFIER = re.compile(r"[a-z0-9][a-z0-9_-]{0,63}")

_YES = {"igen", "i", "yes", "y", "true", "igaz", "1", "x"}
_NO = {"nem", "n", "no", "false", "hamis", "0"}


Default = TypeVar("Default")


class TypedFloat(str):
    """The text of a TOML float exactly as it was typed, since 3.990 may mean 3990."""


class Settings(BaseModel):
    """The base class of every table in a settings file: frozen, and refusing unknown keys.

    The docstrings of its subclasses and of their fields are shown to users in the JSON Schemas.
    """

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)


def added(default: Default) -> Default:
    """Declare the default of a setting that was added after source format 1 was released.

    The setting is stored only where it differs from this default, so sources that do not use it
    keep giving the same `document.json`.
    """
    field: Default = Field(default, exclude_if=lambda value: value == default)
    return field


def parse_yes_no(value: object) -> bool:
    word = fold(str(value)).strip()
    if word not in _YES | _NO:
        message = _('"{text}" is neither yes nor no. Write igen or nem (true or false in TOML).')
        raise ValueError(message.format(text=value))
    return word in _YES


def between(least: int, most: int) -> AfterValidator:
    """A pydantic validator that refuses a number outside `least` to `most`, both included."""

    def check(value: int) -> int:
        if not least <= value <= most:
            message = _("{value} is out of range. Write a number from {least} to {most}.")
            raise ValueError(message.format(value=value, least=least, most=most))
        return value

    return AfterValidator(check)


def _amount(value: object) -> Decimal:
    amount = value if isinstance(value, Decimal) else parse_number(str(value))
    if amount < 0:
        raise ValueError(_('"{text}" is negative. Write 0 or more.').format(text=value))
    return amount


def _count(value: object) -> int:
    amount = _amount(value)
    if amount % 1:
        raise ValueError(_('"{text}" has a fraction. Write a whole number.').format(text=value))
    return int(amount)


def _day(value: object) -> date:
    day = value if isinstance(value, date) else parse_date(str(value))
    if not 1900 <= day.year <= 2099:
        raise ValueError(_("The year {year} looks mistyped. Correct it.").format(year=day.year))
    return day.date() if isinstance(day, datetime) else day


def _line(value: object) -> str:
    if isinstance(value, bool) or not isinstance(value, str | int):
        raise ValueError(_("This must be text. Put it between quotation marks."))
    return one_line(str(value))


def _filled(value: str) -> str:
    if not value:
        raise ValueError(_("This cannot be empty. Fill it in."))
    return value


def _identifier(value: str) -> str:
    if not _IDENTIFIER.fullmatch(value):
        message = _('"{text}" cannot be an id. Use a-z, 0-9, "-" and "_", at most 64 of them.')
        raise ValueError(message.format(text=value))
    return value


def check_provider_id(provider_id: str) -> None:
    """Refuse an id that a new provider cannot have."""
    try:
        _identifier(provider_id)
    except ValueError as fault:
        raise refusal("provider-id", str(fault)) from None
    if provider_id == "site":
        message = _(
            '"site" cannot be an id, since build/site holds the public site. Choose another.'
        )
        raise refusal("provider-id", message)
    if is_device_name(provider_id):
        message = _('Windows allows no folder named "{id}". Choose another id.')
        raise refusal("provider-id", message.format(id=provider_id))
    if len(provider_id) > PROVIDER_ID_LENGTH and sys.platform == "win32":
        message = _(
            "With this id, the archive's paths would be too long for Windows. Choose one of at "
            "most {length} characters."
        )
        raise refusal("provider-id", message.format(length=PROVIDER_ID_LENGTH))


def _known_format(value: int) -> int:
    if value > SOURCE_FORMAT:
        raise ValueError(_("This file is for a newer version of aszf. Upgrade aszf to read it."))
    return value


Line = Annotated[str, BeforeValidator(_line)]
"""Text on one line, with its white space tidied. A whole number is taken as text."""
Name = Annotated[Line, AfterValidator(_filled)]
"""One line of text that must not be empty."""
Identifier = Annotated[Line, AfterValidator(_identifier)]
YesNo = Annotated[bool, BeforeValidator(parse_yes_no)]
Count = Annotated[int, BeforeValidator(_count)]
"""A whole number, 0 or more."""
Day = Annotated[date, BeforeValidator(_day), WithJsonSchema({"type": "string"})]
Amount = Annotated[
    Decimal,
    BeforeValidator(_amount),
    PlainSerializer(unambiguous, when_used="json"),
    WithJsonSchema({"type": ["number", "string"]}),
]
"""A decimal number, 0 or more, typed as a number or as text such as "3 990"."""
Format = Annotated[Count, AfterValidator(_known_format)]
"""The `format` key of a settings file. A version newer than this tool reads is refused."""
