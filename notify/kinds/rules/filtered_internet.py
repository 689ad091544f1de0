"""The one-time offer of filtered internet to earlier individual subscribers (Eht. 163/Q. §)."""

from collections.abc import Iterator, Sequence
from datetime import date

from builder.findings import Finding, warning
from builder.law.deadlines import add_months
from builder.messages import _
from builder.resolve.parameters import Values
from builder.settings.prices import PriceList
from builder.settings.provider import Provider
from notify.kinds.rule import DueNotice, Rule, SentDays, Subscription

MOBILE_FROM, LARGE_FROM, SMALL_FROM = date(2026, 1, 1), date(2026, 5, 1), date(2027, 1, 1)
LARGE = 10_000
"""From this many subscribers on, a provider has the earlier date (Eht. 163/Q. § (2) a) to c))."""

OFFERED_MONTHS = 24
"""For how many months from the duty's start the offer is sent: a year in time, and one late.

After that the journal may have been purged, and could not stop a repeat.
"""


def duty_starts_on(provider: Provider, service: str) -> date:
    """The day from which the provider must offer filtering for a "mobile" or "internet" service."""
    if service == "mobile":
        return MOBILE_FROM
    return LARGE_FROM if provider.delivery.large_provider else SMALL_FROM


class FilteredInternet(Rule[bool]):
    """Offers filtered internet, once per service, to individuals who signed before that was a duty.

    Each notice carries one value: True for fixed internet, and False for mobile.
    """

    @classmethod
    def first_run(cls, provider: Provider, prices: PriceList, today: date) -> date | None:
        sold = [one for one in ("internet", "mobile") if getattr(provider.services, one)]
        days = [duty_starts_on(provider, service) for service in sold]
        open_days = [day for day in days if today <= add_months(day, OFFERED_MONTHS)]
        return None if provider.company.audience == "business" else min(open_days, default=None)

    def find_due(self, held: Sequence[Subscription], told: SentDays) -> Iterator[DueNotice[bool]]:
        individual = [one for one in held if one.may_be("residential", self.tariffs.current)]
        for service in ("mobile", "internet"):
            start = duty_starts_on(self.provider, service)
            # Whoever signs from that day on is told before signing (Eht. 149/F. § (1)).
            rows = self.with_services(individual, service)
            if service in told or all(one.signed and one.signed >= start for one in rows):
                continue
            if self.today < start:
                self.note_due_day(start)
            elif self.today <= add_months(start, OFFERED_MONTHS):
                yield DueNotice(service, service == "internet", add_months(start, 12))

    def values(self, facts: bool) -> Values:
        return {"fixed": facts}

    def findings(self, subscribers: int) -> Iterator[Finding]:
        if subscribers >= LARGE and not self.provider.delivery.large_provider:
            message = _(
                "With 10 000 subscribers or more, the offer is due a year from 2026-05-01 "
                "(Eht. 163/Q. § (2)). Set `large_provider = true` under [delivery]."
            )
            yield warning("large-provider", message)
