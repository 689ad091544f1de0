"""Periods of time with the sentences around them, for the rules on statutory deadlines."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import lru_cache
from typing import Literal

from builder.checks.fault import ProseSpan
from builder.text.prose import Prose
from builder.text.quantities import Quantity, periods

_DAYS: dict[str, Decimal | int]
_DAYS = {"hour": Decimal(1) / 24, "day": 1, "week": 7, "month": 30, "year": 365}
_MONTHS = {"month": 1, "year": 12}
# The rules know one form of each ending: "nappal", "héttel" and "órával" all end in "val".
_ENDINGS = ((r"^[ptv][ae]l\b", "val"), (r"^[oe]?n\b", "on"))
# A party as the sentence's subject: "a Szolgáltató köteles". It leaves out "az Előfizető részére"
# and "az Előfizető szerződésszegése esetén", which do not say who acts.
_PARTY = re.compile(
    r"\b(szolgaltato|elofizeto) (?!altal|reszere|szamara|fele\b|\w+[ae] (?:eseten|miatt))"
)


@dataclass(frozen=True, slots=True)
class Period:
    """A period of time that the text states, such as "15 napon belül", with its sentence."""

    quantity: Quantity
    before: str
    """The sentence up to the period's number, in lower case and without accents."""
    after: str
    """The rest of the sentence from the unit's case ending, folded: "on belul" after "15 nap"."""

    @property
    def figure(self) -> ProseSpan:
        return ProseSpan(*self.quantity.figure)

    @property
    def days(self) -> Decimal:
        """The fewest calendar days that the period can last: 10 working days span one weekend."""
        count = self.quantity.amount
        if self.quantity.unit == "working day":
            return count + 2 * ((count - 1) // 5)
        return round(count * _DAYS[self.quantity.unit], 2)

    @property
    def months(self) -> Decimal:
        """The period's length in months, if it is given in months or years; otherwise 0."""
        return self.quantity.amount * _MONTHS.get(self.quantity.unit, 0)

    @property
    def sentence(self) -> str:
        """The whole folded sentence, with "#" in place of the period."""
        return f"{self.before}#{self.after}"

    @property
    def actor(self) -> Literal["provider", "subscriber", ""]:
        """The party that acts in the sentence; "" unless just one is named before the period."""
        parties = set(_PARTY.findall(self.before))
        if len(parties) != 1:
            return ""
        return "provider" if "szolgaltato" in parties else "subscriber"

    def quote(self, prose: Prose) -> str:
        return prose.quote(self.figure.start, self.quantity.end, words_before=3, words_after=3)


def read_periods(prose: Prose) -> Iterator[Period]:
    """Every period that the text gives in hours or a longer unit, with its sentence."""
    for passage in prose.passages:
        at = passage.start
        for found in _periods_in(prose.text[at : passage.end]):
            figure = found.figure[0] + at, found.figure[1] + at
            one = replace(found, start=found.start + at, end=found.end + at, figure=figure)
            first, last = prose.sentence_at(one.start)
            after = prose.folded[one.end : last]
            for forms, ending in _ENDINGS:
                after = re.sub(forms, ending, after)
            yield Period(one, prose.folded[first : one.start], after)


@lru_cache(maxsize=65536)
def _periods_in(passage: str) -> tuple[Quantity, ...]:
    """The periods of time in one passage. Cached, since an edit leaves most passages unchanged."""
    return tuple(periods(passage, ("working day", *_DAYS)))
