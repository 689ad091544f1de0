"""The site's calendar of which version applied on each day, so that a lookup needs no script."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import groupby

from archive.site.editions import Edition
from builder.hungarian.dates import MONTHS


@dataclass(frozen=True, slots=True)
class DaySpan:
    """Days of one month with the same version in force. `edition` is None if none is public."""

    first: date
    last: date
    edition: Edition | None


@dataclass(frozen=True, slots=True)
class CalendarMonth:
    """One month of the site's calendar: its Hungarian name, and its days grouped by version."""

    name: str
    spans: tuple[DaySpan, ...]


def calendar(editions: Sequence[Edition], today: date) -> dict[int, list[CalendarMonth]]:
    """The months of each year with the versions in force in them, the newest year first.

    It runs from the first version to the month of today, or of the last coming version.
    """
    years: dict[int, list[CalendarMonth]] = {}
    if not editions:
        return years
    start, end = editions[0].first, max(today, editions[-1].first)
    end = (end.replace(day=28) + timedelta(4)).replace(day=1)
    days = (start + timedelta(number) for number in range((end - start).days))

    def applying(day: date) -> Edition | None:
        return next((one for one in editions if one.first <= day <= (one.last or day)), None)

    for (year, month), own in groupby(days, lambda day: (day.year, day.month)):
        runs = [(edition, list(run)) for edition, run in groupby(own, applying)]
        spans = tuple(DaySpan(run[0], run[-1], edition) for edition, run in runs)
        years.setdefault(year, []).append(CalendarMonth(MONTHS[month - 1], spans))
    return dict(reversed(years.items()))
