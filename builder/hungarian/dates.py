"""Dates, written the Hungarian way and read however they were typed."""

import re
from datetime import date

from builder.messages import _

MONTHS = (
    *("január", "február", "március", "április", "május", "június"),
    *("július", "augusztus", "szeptember", "október", "november", "december"),
)
# "2027-02-01", "2027. február 1.", and a spreadsheet's "2027-02-01 00:00:00"
_DATE = re.compile(
    r"(\d{4})(?:[./-] ?| )(\d{1,2}|[^\W\d]{3,})(?:[./-] ?| )(\d{1,2})\.?(?:[ T]0?0:00(?::00)?)?"
)


def format_date(day: date) -> str:
    """Write a date the Hungarian way: "2027. február 1."."""
    return f"{day.year}. {MONTHS[day.month - 1]} {day.day}."


def parse_date(text: str) -> date:
    """Read "2027-02-01", "2027.02.01." or "2027. február 1."; else raise ValueError.

    The year must come first, since 01/02/2027 is a different day in different countries.
    """
    if match := _DATE.fullmatch(" ".join(text.lower().split())):
        year, month, day = match.groups()
        named = (number for number, name in enumerate(MONTHS, 1) if name.startswith(month))
        try:
            return date(int(year), int(month) if month.isdecimal() else next(named, 0), int(day))
        except ValueError:
            pass
    message = _('"{text}" is not a date. Write year, month and day, like 2027-02-01.')
    raise ValueError(message.format(text=text))
