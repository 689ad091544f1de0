"""The yearly advice on the best tariff, for internet and telephone (Eht. 149. § (2))."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from functools import cache

from builder.law.deadlines import add_months
from builder.resolve.parameters import Values
from builder.settings.prices import PriceList
from builder.settings.provider import Provider
from notify.kinds.plan_values import held_plan, offered_plans
from notify.kinds.rule import DueNotice, RowProblem, Rule, SentDays, Subscription, UnwritableNotice

SERVICES = ("internet", "phone", "mobile")

DUE_AHEAD = timedelta(14)
"""How long before its yearly deadline the advice becomes due, so that a weekly run is in time."""

HeldPlans = tuple[tuple[str, tuple[str, ...]], ...]
"""The id of each of a subscriber's known plans, with the ids that the list recommends instead."""


@cache
def _a_year_after(day: date) -> date:
    return add_months(day, 12)


class BestTariff(Rule[HeldPlans]):
    """The rule that each internet, phone or mobile subscriber gets tariff advice once a year."""

    @classmethod
    def first_run(cls, provider: Provider, prices: PriceList, today: date) -> date | None:
        return today if any(getattr(provider.services, one) for one in SERVICES) else None

    def find_due(
        self, held: Sequence[Subscription], told: SentDays
    ) -> Iterator[DueNotice[HeldPlans] | RowProblem]:
        if not (rows := self.with_services(held, *SERVICES)):
            return
        by = _a_year_after(max(told.values())) if told else None
        if by and self.today < by - DUE_AHEAD:
            self.note_due_day(by - DUE_AHEAD)
            return
        self.note_due_day(_a_year_after(self.today) - DUE_AHEAD)
        plans = {key: one.recommended for one in rows for key in one.plans or ()}
        if not all(named or self.is_advice_certain(key) for key, named in plans.items()):
            yield RowProblem(rows[0].row.number, "no-comparison")
        yield DueNotice(str(by or "first"), tuple(plans.items()), by)

    def values(self, facts: HeldPlans) -> Values:
        tariffs, today = self.tariffs, self.today
        if not tariffs.current.plans:
            raise UnwritableNotice("no-price")
        own = [key for key, _recommended in facts]
        held = [held_plan(tariffs, key, today, recommended) for key, recommended in facts]
        return {
            "held": held,
            "compared": bool(held) and all(one and one["compared"] for one in held),
            "on_sale": offered_plans(tariffs, today, own),
        }
