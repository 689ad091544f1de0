"""Finds the changes that provably leave concluded contracts untouched (Eszr. 10. § (3))."""

import re
from dataclasses import replace
from datetime import date, timedelta

from builder.law.deadlines import add_months
from builder.model import Clause, Row, Table
from builder.prices.printed.entries import listed_parameters
from builder.resolve import resolve_terms
from builder.resolve.parameters import offer_flags
from builder.resolve.plan_tables import GENERATED
from builder.settings.prices import Discount, Fee, PriceList
from builder.workspace import Workspace
from notify.assessment.adverse import is_worse
from notify.assessment.amendments import is_generated
from notify.assessment.assessed import Amendment
from notify.diff import compare
from notify.diff.changes import Change, Comparison, FeeChange, PlanChange

_OFFER_ONLY_FACTS = (("option", "closed"), ("device", "instalments"), ("device", "discount_term"))
"""The (fact, detail) pairs of plan data that matter only to somebody who has yet to order."""

_INSTALLATION_MONTHS = 1
"""The months allowed between signing and the start of service, from which a discount runs."""


class OfferJudge:
    """Tells which changes concern only the offer to those who subscribe on or after `day`."""

    def __init__(
        self, comparison: Comparison, day: date, workspace: Workspace | None, vacant: frozenset[str]
    ) -> None:
        """`vacant` holds the ids of the removed plans that are declared to have no subscribers."""
        self.comparison, self.day = comparison, day
        self.old, self.new = comparison.old.prices, comparison.new.prices
        added = {one.plan for one in comparison.plans if one.fact == "plan" and one.old is None}
        added |= {
            key
            for fee in comparison.fees
            if fee.kind == "option" and fee.old is None
            for key in fee.scope.plans
            if key not in self.old.plans
        }
        self.unused = added | vacant
        self._conditional = self._conditional_change_keys(workspace) if workspace else set()

    def is_offer_only(self, amendment: Amendment) -> bool:
        """Whether the data prove that the whole amendment concerns only future subscribers."""
        data: list[FeeChange | PlanChange] = [*amendment.fees, *amendment.facts]
        return all(map(self.is_offer, data)) and all(
            self._is_unused(change)
            or change.key in self._conditional
            or self._adds_settlements(change)
            or (data and _prints_only_data(change))
            for change in amendment.changes
        )

    def is_offer(self, datum: FeeChange | PlanChange) -> bool:
        """Whether a change of a fee or of plan data concerns only future subscribers."""
        if self._is_unused(datum):
            return True
        if isinstance(datum, PlanChange) and datum.fact in ("closed", "terms"):
            return True
        if isinstance(datum, FeeChange):
            if datum.kind == "term_price" and datum.old is None:
                return not self._gains_service(datum)
            # Whoever has bought a device keeps its price and instalments.
            if datum.kind in ("device_discount", "down_payment"):
                return True
        elif (datum.fact, datum.detail) in _OFFER_ONLY_FACTS or datum.fact == "audience":
            return True
        elif datum.fact == "area" or (datum.fact, datum.detail) == ("option", "plans"):
            return not is_worse(datum)
        if discounts := self.discounts(datum):
            if isinstance(datum, PlanChange) and datum.detail == "available_until":
                last_days = (one.available_until or date.max for one in discounts)
                return min(last_days) >= self.day - timedelta(1)
            return not any(map(self.may_be_enjoyed, discounts))
        # Every new subscriber pays an entry fee, and nobody pays it again.
        fees = self._fees(datum)
        return bool(fees) and all(fee.kind == "one_off" and fee.required for fee in fees)

    def _gains_service(self, fee: FeeChange) -> bool:
        return fee.plan in self.old.plans and fee.service not in self.old.plans[fee.plan].monthly

    def may_be_enjoyed(self, discount: Discount) -> bool:
        """Whether a contract signed before `self.day` can still have the discount on that day."""
        if discount.available_from and discount.available_from >= self.day:
            return False
        months = max(discount.last_month, discount.term)
        if not discount.available_until or not (months or discount.fee):
            return True
        return add_months(discount.available_until, months + _INSTALLATION_MONTHS) >= self.day

    def discounts(self, datum: FeeChange | PlanChange) -> list[Discount]:
        """The old and new state of the discount that a change is about; empty if it is none."""
        match datum.name.split("."):
            case ["plans", plan, "discounts", key, *_rest]:
                plans = (prices.plans.get(plan) for prices in (self.old, self.new))
                return [one.discounts[key] for one in plans if one and key in one.discounts]
        return []

    def _fees(self, datum: FeeChange | PlanChange) -> list[Fee]:
        """The old and new state of the fee that a change is about; empty if it is none."""
        lists = (self.old, self.new)
        match datum.name.split("."):
            case ["plans", plan, "fees", key, *_rest]:
                tables = [prices.fees_of(plan) for prices in lists if plan in prices.plans]
            case ["fees", key, *_rest]:
                tables = [prices.fees for prices in lists]
            case _:
                return []
        return [fees[key] for fees in tables if key in fees]

    def _is_unused(self, one: Change | FeeChange | PlanChange) -> bool:
        """Whether a change concerns only plans or add-ons that nobody has: new or vacant ones."""
        return (
            bool(one.scope.plans) and not one.scope.services and {*one.scope.plans} <= self.unused
        )

    def _adds_settlements(self, change: Change) -> bool:
        """Whether a change of text does nothing but add towns to the service area."""
        versions = self.comparison.old, self.comparison.new
        old, new = (version.provider.terms.get("service_area") for version in versions)
        if not (old and isinstance(old, tuple) and isinstance(new, tuple) and {*old} < {*new}):
            return False
        added = _words(" ".join({*new} - {*old}))
        before, after = _words(change.old_text), _words(change.new_text)
        return (
            change.kind == "modified"
            and [*filter(lambda word: word not in added, before)]
            == [*filter(lambda word: word not in added, after)]
            and len(after) == len(before) + len(added)
        )

    def _conditional_change_keys(self, workspace: Workspace) -> set[str]:
        """The keys of the text changes caused only by a `::: when offers.…` condition switching.

        An example is the section that appears with the first closed plan. They are the changes that
        vanish when the new sources are resolved with the old conditions.
        """
        old, new = offer_flags(self.old), offer_flags(self.new)
        existing = offer_flags(self._prices_of_existing_subscribers())
        data: list[FeeChange | PlanChange] = [*self.comparison.fees, *self.comparison.plans]
        explained = {name for name in new if not (old[name] or existing[name])} | {"closed_plans"}
        explained.discard("discounts")
        if not all(self.is_offer(one) for one in self.comparison.fees if one.term):
            explained.discard("term_prices")
        if all(self.is_offer(one) for one in data if self.discounts(one)):
            explained.add("discounts")
        flags = new | {name: old[name] for name in explained}
        if flags == new:
            return set()
        terms, _findings = resolve_terms(workspace, self.comparison.new.provider.id, offers=flags)
        others = compare(self.comparison.old, replace(self.comparison.new, body=terms.body)).changes
        typed = {one.key for one in others if one.kind != "renumbered"}
        return {one.key for one in self.comparison.changes} - typed

    def _prices_of_existing_subscribers(self) -> PriceList:
        """The new price list without what concerns only future subscribers.

        That is new plans and add-ons, contract lengths and entry fees.
        """

        def paid(fees: dict[str, Fee]) -> dict[str, Fee]:
            return {
                key: fee
                for key, fee in fees.items()
                if not (fee.kind == "one_off" and fee.required)
                and not (fee.plans and {*fee.plans} <= self.unused)
            }

        offered = {"terms": (0,), "audience": "both", "monthly_by_term": {}}
        plans = {
            key: plan.model_copy(update={"fees": paid(plan.fees), **offered})
            for key, plan in self.new.plans.items()
            if key not in self.unused
        }
        options = {key: one for key, one in self.new.options.items() if key not in self.unused}
        return self.new.model_copy(
            update={"plans": plans, "fees": paid(self.new.fees), "options": options}
        )


def _prints_only_data(change: Change) -> bool:
    """Whether a text change only prints values of plans.toml, with no change of wording."""
    if is_generated(change):
        return True
    if change.row and change.kind == "modified":
        return all(cell.listed for cell in change.row.cells if cell.changed)
    row = change.new or change.old
    if isinstance(row, Row):
        return all(any(listed_parameters(cell)) for cell in row.cells[1:] if cell)
    if isinstance(row, Clause) and change.kind == "added":
        return bool(row.body) and all(
            isinstance(one, Table) and one.id in GENERATED for one in row.body
        )
    return change.listed


def _words(text: str) -> list[str]:
    return [word for word in re.findall(r"[\w-]+", text) if word != "és"]
