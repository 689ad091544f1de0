"""Numbers and amounts, written the Hungarian way and read however they were typed."""

import re
from decimal import Decimal

from builder.messages import _

# The currency beside an amount: "3 990 Ft", "3.990,-", "HUF 3990"
CURRENCY = re.compile(r"(?:[,.] ?[-–]{1,2})? ?(?:Ft\.?|HUF|forint)$|[,.] ?[-–]{1,2}$|^HUF ?", re.I)

# "3990,5", "3 990,5", "3.990,5" and "3,990.5", in that order
_FORMS = (
    re.compile(r"(?P<whole>\d+)(?:[,.](?P<fraction>\d+))?"),
    re.compile(r"(?P<whole>[1-9]\d{0,2}(?:[ ']\d{3})+)(?:[,.](?P<fraction>\d+))?"),
    re.compile(r"(?P<whole>[1-9]\d{0,2}(?:\.\d{3})+)(?:,(?P<fraction>\d+))?"),
    re.compile(r"(?P<whole>[1-9]\d{0,2}(?:,\d{3})+)(?:\.(?P<fraction>\d+))?"),
)
# "3.990", "3,990"
_THOUSANDS_OR_DECIMALS = re.compile(r"[1-9]\d{0,2}([,.])\d{3}")
_MOST_DIGITS = 18


class AmbiguousNumber(ValueError):
    """Raised for a number such as 3.990, whose separator may mark thousands or decimals."""


def parse_number(text: str) -> Decimal:
    """Read "3990", "3 990,50 Ft", "3.990,-" and the like; else raise ValueError with the remedy."""
    typed = " ".join(text.split())
    digits, currencies = CURRENCY.subn("", typed)
    sign = -1 if digits.startswith(("-", "−", "–")) else 1
    digits = re.sub(r"^[-−–+]", "", digits).strip()
    if doubt := _THOUSANDS_OR_DECIMALS.fullmatch(digits):
        # Beside "Ft" or ",-", a full stop groups thousands.
        if doubt[1] == "." and currencies:
            return sign * Decimal(digits.replace(".", ""))
        whole, fraction = digits.split(doubt[1])
        message = _('"{text}" can be read in two ways. Write "{thousands}" or "{decimals}".')
        raise AmbiguousNumber(
            message.format(
                text=typed, thousands=f"{whole} {fraction}", decimals=f"{whole},{fraction}0"
            )
        )
    for form in _FORMS:
        if (match := form.fullmatch(digits)) and sum(map(str.isdigit, digits)) <= _MOST_DIGITS:
            whole = re.sub(r"\D", "", match["whole"])
            return sign * Decimal(f"{whole}.{match['fraction']}" if match["fraction"] else whole)
    message = _('"{text}" is not a number. Write it like "3 990" or "12,50".')
    raise ValueError(message.format(text=typed))


def decimal_string(number: Decimal | int) -> str:
    """Write a number for JSON, without exponent or trailing zeros: "1050", "12.5"."""
    return f"{Decimal(number).normalize() + 0:f}"


def unambiguous(number: Decimal) -> str:
    """Write a number so that `parse_number` reads it back: 1.234 is written "1.2340"."""
    text = decimal_string(number)
    return text + "0" if _THOUSANDS_OR_DECIMALS.fullmatch(text.lstrip("-")) else text


def format_number(number: Decimal | int, *, decimals: int = 0) -> str:
    """Write "5 375" or "12,5". A fraction is padded to `decimals` places and never rounded."""
    whole, _point, fraction = decimal_string(number).lstrip("-").partition(".")
    grouped = f"{int(whole):,}".replace(",", " ")
    sign = "−" if number < 0 else ""
    return sign + grouped + ("," + fraction.ljust(decimals, "0") if fraction else "")


def format_like(number: Decimal, example: str) -> str:
    """Write a number as `example` is written: "1234", "1.234" or "1 234,00". Nothing is rounded."""
    form = re.fullmatch(r"\d(?P<group>[ .]?)\d{3}(?:(?P<point>[,.])(?P<fraction>\d+))?", example)
    if not form or form["group"] == form["point"]:
        message = _(
            '"{text}" is no example of a number. Write it like "1234", "1.234" or "1 234,00".'
        )
        raise ValueError(message.format(text=example))
    whole, _comma, fraction = format_number(number).partition(",")
    fraction = fraction.ljust(len(form["fraction"] or ""), "0")
    return whole.replace(" ", form["group"]) + (
        (form["point"] or ",") + fraction if fraction else ""
    )


def format_money(amount: Decimal | int) -> str:
    """Write an amount in forints: "5 375 Ft" or "12,50 Ft"."""
    return f"{format_number(amount, decimals=2)} Ft"
