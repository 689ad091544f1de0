"""The site's Hungarian phrases, from wording/site.toml."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from archive.site.editions import Edition
from builder.hungarian.numbers import format_number
from builder.hungarian.spelling import bind_spaces
from builder.hungarian.suffixes import date_with
from builder.library.wording import Phrases
from builder.model import Value

_ENDINGS = ("tól", "ig", "on", "i")


@dataclass(frozen=True, slots=True)
class SitePhrases:
    """The site's Hungarian phrases. Call it with a key and the values to insert."""

    phrases: Phrases

    def __call__(self, key: str, /, **values: Value) -> str:
        """The phrase `key` with the values filled in.

        For a date named `day`, the phrase can also use `day_tól`, `day_ig`, `day_on` and `day_i`,
        which have those Hungarian endings.
        """
        inflected = {
            f"{name}_{ending}": date_with(value, ending)
            for name, value in values.items()
            if isinstance(value, date)
            for ending in _ENDINGS
        }
        return bind_spaces(self.phrases(key, **values, **inflected))

    def validity(self, edition: Edition) -> str:
        """The phrase that says from when, and until when, a version is in force."""
        first, last = edition.first, edition.last
        if last is None:
            return self("validity.open", first=first)
        day, period = ("past_day", "past") if edition.state == "public" else ("day", "closed")
        return self(f"validity.{day if first == last else period}", first=first, last=last)

    def size(self, content: bytes) -> str:
        """The size of a file's contents in kilobytes or megabytes, as Hungarian text."""
        if len(content) < 1_000_000:
            return self("size.kilobytes", size=max(1, round(len(content) / 1000)))
        return self("size.megabytes", size=format_number(round(Decimal(len(content)) / 10**6, 1)))
