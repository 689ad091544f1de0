"""Three reminders in a fixed term's last 90 days (Eht. 134. § (14); Eszr. 26. § (1))."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from builder.resolve.parameters import Values, priced
from builder.settings.prices import PriceList
from builder.settings.provider import Provider
from notify.delivery.subscribers import cells
from notify.kinds.plan_values import discount_values, held_plan, offered_plans
from notify.kinds.rule import DueNotice, RowProblem, Rule, SentDays, Subscription, UnwritableNotice
from notify.kinds.tariffs import indefinite, running_costs, total

DAYS_BEFORE = (89, 60, 30)
"""How many days before the fixed term's last day each of the three reminders becomes due.

With 89 days left, the first is within the 90 days whether or not the last day counts.
"""

LEAST_GAP, USUAL_GAP, WEEK = 3, 21, 7
"""In days: the least and the usual gap between reminders that start late, and that between runs."""


class Reminder(NamedTuple):
    """The facts that the text of one reminder depends on. `end` is the fixed term's last day."""

    end: date
    number: int
    held: tuple[tuple[tuple[str, ...] | None, date | None, tuple[str, ...]], ...]
    """The plan ids, day of signing and recommended plan ids of each contract with that `end`."""
    options: tuple[str, ...]


class CostAfterTerm(NamedTuple):
    """What a month costs after the fixed term has ended, at one day's prices."""

    amounts: tuple[Decimal, ...]
    """The gross amounts that the notice prints, for telling whether two days' prices differ."""
    values: dict[str, object]


class Expiry(Rule[Reminder]):
    """The rule that a subscriber gets three reminders in the last 90 days of a fixed term."""

    required_fields = ("term_end", "plans")

    @classmethod
    def first_run(cls, provider: Provider, prices: PriceList, today: date) -> date | None:
        return today if any(any(plan.terms) for plan in prices.plans.values()) else None

    def find_due(
        self, held: Sequence[Subscription], told: SentDays
    ) -> Iterator[DueNotice[Reminder] | RowProblem]:
        self.note_due_day(self.today + timedelta(WEEK))
        by_end: dict[date, list[Subscription]] = {}
        for one in held:
            try:
                if end := cells.day(one.row.term_end):
                    by_end.setdefault(end, []).append(one)
            except ValueError:
                yield RowProblem(one.row.number, "bad-term-end")
        for end, rows in by_end.items():
            # The reminder says that the contract goes on, which is untrue of a leaver's.
            for one in rows:
                if one.ends_by(end) and (end - self.today).days <= DAYS_BEFORE[0]:
                    yield RowProblem(one.row.number, "leaving")
            if staying := [one for one in rows if not one.ends_by(end)]:
                others = [one for one in held if not one.ends_by(end)]
                yield from self._remind(end, staying, others, told)

    def _remind(
        self, end: date, rows: list[Subscription], held: Sequence[Subscription], told: SentDays
    ) -> Iterator[DueNotice[Reminder] | RowProblem]:
        """Yield the reminder due today, if any, and the problems of the `rows` that end on `end`.

        An occasion is named after `end`, so a renewed term gets three new reminders.
        """
        left, row = (end - self.today).days, rows[0].row.number
        if left > DAYS_BEFORE[0]:
            self.note_due_day(end - timedelta(DAYS_BEFORE[0]))
            return
        occasions = [f"{end}/{number}" for number in (1, 2, 3)]
        days = [told[occasion] for occasion in occasions if occasion in told]
        if len(days) == len(occasions):
            return
        if left < 0:
            if end >= (self.last_run or self.today - timedelta(WEEK)):
                yield RowProblem(row, "term-ended")
            return
        first = max(self.today, next_reminder(end, days))
        spare, further = (end - first).days, len(occasions) - len(days) - 1
        later_runs = further + 1 if first > self.today else further
        if spare < LEAST_GAP * further:
            yield RowProblem(row, "too-few-reminders")
        elif left < WEEK * later_runs:
            yield RowProblem(row, "run-sooner")
        if first == self.today:
            facts = tuple((one.plans, one.signed, one.recommended) for one in rows)
            occasion = next(one for one in occasions if one not in told)
            options = tuple(dict.fromkeys(key for one in held for key in one.options))
            yield DueNotice(occasion, Reminder(end, len(days) + 1, facts, options), end, end)
            plans = (key for one in rows for key in one.plans or ())
            if not (all(map(self.is_advice_certain, plans)) or rows[0].recommended):
                yield RowProblem(row, "no-comparison")
            days.append(first)
        if len(days) < len(occasions) and (coming := next_reminder(end, days)) <= end:
            self.note_due_day(coming)

    def values(self, facts: Reminder) -> Values:
        after, tariffs = facts.end + timedelta(1), self.tariffs
        prices, entries, own = tariffs.on(after), [], []
        left = facts.options
        for plans, signed, recommended in facts.held:
            if plans is None or not any(one[0] for one in facts.held):
                raise UnwritableNotice("no-price")
            for plan_id in plans:
                key = tariffs.plan_on(plan_id, after)
                entry = held_plan(tariffs, plan_id, after, recommended, left)
                if not (key and entry):
                    raise UnwritableNotice("no-price")
                now, first, *later = (
                    self._payable(plan_id, facts.end, signed, left, day)
                    for day in (self.today, after, *tariffs.versions_after(after))
                    if tariffs.plan_on(plan_id, day)
                )
                entry |= first.values | {
                    "payable_changes": now.amounts != first.amounts,
                    "coming": [
                        new.values
                        for old, new in pairwise((first, *later))
                        if old.amounts != new.amounts
                    ],
                }
                # An add-on that would go with two plans is paid once.
                paid = indefinite(prices, key, left).options
                left = tuple(one for one in left if one not in paid)
                entries.append(entry)
                own.append(key)
        return {
            "term_end": facts.end,
            "day_after": after,
            "number": facts.number,
            "held": entries,
            "compared": all(entry["compared"] for entry in entries),
            "on_sale": offered_plans(tariffs, after, own),
            "numbers": any({"phone", "mobile"} & prices.plans[key].monthly.keys() for key in own),
        }

    def _payable(
        self, plan_id: str, end: date, signed: date | None, options: tuple[str, ...], day: date
    ) -> CostAfterTerm:
        key = self.tariffs.plan_on(plan_id, day)
        assert key
        answers = self.tariffs.discounts_kept(plan_id, end, signed, day)
        possible = sorted({cost for one in answers for cost in one}, key=repr)
        kept = [cost for cost in possible if all(cost in one for one in answers)]
        costs = running_costs(indefinite(self.tariffs.on(day), key, options))
        full = total(costs, "monthly")
        payable, whole = full + total(kept), total((*costs, *kept))
        least = min((full + total(one) for one in answers), key=lambda price: price.gross)
        values = {
            "day": day,
            "discounts": discount_values(kept),
            "possible": discount_values([one for one in possible if one not in kept]),
            "payable": priced(payable),
            "least": priced(least),
            "total": priced(whole),
            "has_extras": whole != payable,
        }
        return CostAfterTerm((payable.gross, least.gross, whole.gross), values)


def next_reminder(end: date, told: Sequence[date]) -> date:
    """The day of the next reminder of a term that ends on `end`; `told` are the earlier ones' days.

    If the reminders started late, the rest are spread evenly over the time that is left.
    """
    usual = end - timedelta(DAYS_BEFORE[len(told)])
    if not told:
        return usual
    share = (end - max(told)).days // (len(DAYS_BEFORE) - len(told) + 1)
    return max(usual, max(told) + timedelta(max(LEAST_GAP, min(USUAL_GAP, share))))
