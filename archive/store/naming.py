"""Telling apart the releases of one date: 2027-03-01/2 is the second that was made for it."""

from collections.abc import Sequence
from datetime import date

from archive.store.release import Release


class NumberedDay(date):
    """An effective date that also says which of that date's releases is meant."""

    number: int = 0

    @classmethod
    def of(cls, day: date, number: int) -> "NumberedDay":
        named = cls(day.year, day.month, day.day)
        named.number = number
        return named

    def __str__(self) -> str:
        return self.isoformat() + (f"/{self.number}" if self.number else "")


def is_named(release: Release, effective: date) -> bool:
    """Whether a release has the date `effective`, and its number if that is a `NumberedDay`."""
    number = effective.number if isinstance(effective, NumberedDay) else 0
    return release.effective_from == effective and number in (0, release.number)


def name_of(release: Release, releases: Sequence[Release]) -> str:
    """The value of --effective for a release: its date, with "/number" if others share the date."""
    shared = any(
        one.is_announcement
        and not one.withdrawn
        and one.effective_from == release.effective_from
        and one.path != release.path
        for one in releases
    )
    return f"{release.effective_from}/{release.number}" if shared else str(release.effective_from)
