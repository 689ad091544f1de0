"""Counting days, months and years as Ptk. 8:3. § does, in Budapest time."""

import calendar
from datetime import UTC, date, datetime, timedelta
from zoneinfo import ZoneInfo

NOTICE_DAYS = 30
"""Eht. 132. § (3): the least time between a notice and the change."""

TERMINATION_DAYS = 45
"""Eht. 132. § (5): the time to terminate, from receiving the notice."""

FIXED_TERM_MONTHS = 12
"""Eht. 127. § (4b): the longest fixed term."""

DEVICE_TERM_MONTHS = 24
"""Eht. 127. § (4c): the longest fixed term with the purchase of a device."""

BUDAPEST = ZoneInfo("Europe/Budapest")


def now() -> datetime:
    """The current time in Budapest, to the second.

    Records keep this real time beside the day that the rules were judged on.
    """
    return datetime.now(UTC).astimezone(BUDAPEST).replace(microsecond=0)


def today() -> date:
    return now().date()


def add_months(day: date, months: int) -> date:
    """Return the matching day `months` later, else that month's last day (Ptk. 8:3. § (2))."""
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return date(year, month + 1, min(day.day, calendar.monthrange(year, month + 1)[1]))


def is_working_day(day: date) -> bool:
    """Whether a day is a working day in Hungary, minding holidays and swapped rest days."""
    import holidays

    return holidays.country_holidays("HU", years=day.year).is_working_day(day)


def termination_deadline(received: date) -> date:
    """The subscriber's last day to terminate, rolled forward over non-working days."""
    day = received + timedelta(TERMINATION_DAYS)
    while not is_working_day(day):
        day += timedelta(1)
    return day
