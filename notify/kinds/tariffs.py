"""The plans and their prices on any day, according to the released versions of the terms."""

from bisect import bisect_right
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from datetime import date, timedelta
from functools import cache, cached_property

from builder.contracts.offer import KEEPS_DISCOUNTS, Cost, Offer
from builder.law.deadlines import FIXED_TERM_MONTHS, add_months
from builder.library.wording import Phrases
from builder.model import Document, clauses
from builder.settings.prices import FREE, Price, PriceList

EXTRAS = ("option", "monthly_fee", "rent")
"""The kinds of charge that are paid each month besides the plan's price."""

_SIGNING_TO_START = timedelta(60)
"""How long before a fixed term starts its contract may have been signed."""


def running_costs(offer: Offer) -> tuple[Cost, ...]:
    """The monthly and yearly costs of an offer after its fixed term, if any, has ended.

    Every price in a recurring notice comes from here. A discount that runs in the term's last month
    is kept, since the terms may not get worse when it ends (Eht. 134. § (14)). A lower price for
    the fixed term is kept too, as a discount without a name.
    """
    always = {"term": 0, "months": 0, "from_month": 1}
    lasting = {
        str(number): one.model_copy(update=always)
        for number, one in enumerate(offer.discounts)
        if offer.term and one.service and one.runs_in(offer.term)
    }
    plan = offer.plan.on_term(offer.term)
    plan = plan.model_copy(update={"discounts": lasting, "monthly_by_term": {}})
    full = offer.prices.monthly_prices(offer.plan)
    costs = []
    for cost in replace(offer, plan=plan, term=1).costs():
        if cost.charge == "monthly" and cost.service != "other":
            costs.append(replace(cost, each=full[cost.service]))
            if cost.each.gross < full[cost.service].gross:
                off = cost.each - full[cost.service]
                costs.append(replace(cost, charge="monthly_discount", each=off))
        elif cost.charge in ("monthly_discount", *EXTRAS, "yearly_fee"):
            costs.append(cost)
    return tuple(costs)


def total(costs: Sequence[Cost], *charges: str) -> Price:
    """The sum of the `costs` of the kinds in `charges`; by default, of all monthly ones."""
    charges = charges or ("monthly", "monthly_discount", *EXTRAS)
    return sum((cost.each for cost in costs if cost.charge in charges), FREE)


def indefinite(prices: PriceList, plan_id: str, options: tuple[str, ...] = ()) -> Offer:
    """The offer of a plan, with the add-ons `options`, on a contract without a fixed term."""
    return Offer(prices, plan_id, prices.plans[plan_id], 0, ordered=options)


class Tariffs:
    """A provider's price list on any day, past or future, from its released terms.

    `versions` maps each effective date to a function that loads those terms; one version must be in
    force `today`. `successors` gives, by day, the plan that replaces each plan removed on it.
    """

    def __init__(
        self,
        versions: Mapping[date, Callable[[], Document]],
        successors: Sequence[tuple[date, Mapping[str, str]]],
        today: date,
        phrases: Phrases,
    ) -> None:
        self.phrases = phrases
        self.today, self._days = today, sorted(versions)
        self._successors = sorted(successors, key=lambda pair: pair[0])
        self._load = cache(lambda day: versions[day]())
        self.terms = self._terms_on(today)
        self.current = self.terms.prices

    def _terms_on(self, day: date) -> Document:
        """The terms in force on `day`; the first version for a day before any."""
        return self._load(self._days[max(0, bisect_right(self._days, day) - 1)])

    def on(self, day: date) -> PriceList:
        return self._terms_on(day).prices

    def versions_after(self, day: date) -> list[date]:
        return [since for since in self._days if since > day]

    def plan_on(self, plan_id: str, day: date) -> str | None:
        """The id of the plan that today's subscribers of `plan_id` have on a later `day`.

        It is the successor if the plan is replaced by then, and None if it is gone without one.
        """
        for since, successors in self._successors:
            if self.today < since <= day:
                plan_id = successors.get(plan_id, plan_id)
        return plan_id if plan_id in self.on(day).plans else None

    def discounts_kept(
        self, plan_id: str, end: date, signed: date | None, on: date
    ) -> set[tuple[Cost, ...]]:
        """The monthly discounts that outlast a fixed term ending on `end`, at the prices of `on`.

        A list says neither a term's length nor its discounts, and often not the day of signing. So
        the result has a tuple of discounts for each way in which the contract may have been made.
        """
        after = end + timedelta(1)
        prices, later_id = self.on(on), self.plan_on(plan_id, on)
        assert later_id
        later = prices.plans[later_id]
        plan = self.current.plans[plan_id]
        terms = {*plan.terms, *(one.term for one in plan.discounts.values())} - {0}
        starts = {term: add_months(after, -term) for term in terms or {FIXED_TERM_MONTHS}}
        ways = [
            (term, signed)
            for term, start in starts.items()
            if signed and start - _SIGNING_TO_START <= signed <= start + timedelta(1)
        ] or [
            (term, day)
            for term, start in starts.items()
            for day in (start - _SIGNING_TO_START, start)
        ]
        answers = set()
        for term, day in ways:
            # A withdrawn discount stays with those who have it, and an altered one may too.
            offered = self.on(day).plans.get(plan_id, plan).discounts
            altered = later.discounts if later_id == plan_id else {}
            for discounts in (offered, {key: altered.get(key, offered[key]) for key in offered}):
                held = later.model_copy(update={"discounts": discounts})
                costs = running_costs(Offer(prices, later_id, held, term, day))
                answers.add(tuple(one for one in costs if one.charge == "monthly_discount"))
        # Terms without the library's clause on keeping discounts may end them with the fixed term.
        return answers if self._keeps_discounts else {*answers, ()}

    @cached_property
    def _keeps_discounts(self) -> bool:
        return any(clause.id == KEEPS_DISCOUNTS for clause in clauses(self.terms.body))
