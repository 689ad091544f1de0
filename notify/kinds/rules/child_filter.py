"""The quarterly notice of where to find the guide to filter software (Eht. 144. § (3))."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta

from builder.findings import Origin, refusal
from builder.law.deadlines import add_months
from builder.messages import _
from builder.resolve.parameters import Values
from builder.settings.prices import PriceList
from builder.settings.provider import Provider
from notify.kinds.rule import DueNotice, Rule, SentDays, Subscription


class ChildFilter(Rule[None]):
    """The rule that internet and mobile subscribers are told of the filter guide each quarter."""

    @classmethod
    def first_run(cls, provider: Provider, prices: PriceList, today: date) -> date | None:
        return today if provider.services.internet or provider.services.mobile else None

    def find_due(self, held: Sequence[Subscription], told: SentDays) -> Iterator[DueNotice[None]]:
        year, quarter = self.today.year, (self.today.month + 2) // 3
        following = add_months(date(year, 3 * quarter, 1), 1)
        self.note_due_day(following)
        if (occasion := f"{year}-Q{quarter}") not in told and self.with_services(
            held, "internet", "mobile"
        ):
            last = following - timedelta(1)
            yield DueNotice(occasion, None, last, last)

    def values(self, facts: None) -> Values:
        provider = self.provider
        if not (url := provider.delivery.filter_guide_url or provider.company.website):
            message = _(
                "This notice must say where the guide to filter software is (Eht. 144. § (3)). "
                "Set `filter_guide_url` under [delivery]."
            )
            origin = Origin(f"aszf_source/providers/{provider.id}/provider.toml")
            raise refusal("settings", message, origin)
        return {"guide_url": url}
