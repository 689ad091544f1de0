"""Finds a plan's monthly prices for fixed terms, which a table prints beside the list price."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress

from builder.law.deadlines import FIXED_TERM_MONTHS
from builder.prices.adoption.amounts import printed_sides, settings_amount
from builder.prices.adoption.left import NotAdoptable
from builder.prices.printed.entries import PriceEntry, PriceFigure
from builder.prices.printed.matching import PriceMatching
from builder.settings.prices import Plan
from builder.text.cells import PriceBasis


def term_prices(
    entries: Sequence[PriceEntry], matching: PriceMatching, unmarked: PriceBasis
) -> Iterator[tuple[str, int, dict[str, object]]]:
    """The fixed-term prices to add: each as plan id, term in months, and monthly price by service.

    Prices that are unclear, or that the price list already has, are skipped.
    """
    printed: dict[tuple[str, int], list[PriceFigure]] = defaultdict(list)
    for entry in (entry for entry in entries if len(matching.plans[entry]) == 1):
        for figure in entry.figures:
            if figure.term and figure.kind == "monthly" and not figure.fee:
                printed[matching.plans[entry][0], figure.term].append(figure)
    for (key, term), figures in sorted(printed.items(), key=lambda pair: pair[0]):
        plan = matching.prices.plans[key]
        shares = {
            service: [one for one in figures if one.service == service or len(plan.monthly) == 1]
            for service in plan.monthly
        }
        if _may_add(plan, term) and all(shares.values()):
            with suppress(NotAdoptable):
                monthly: dict[str, object] = {
                    service: settings_amount(printed_sides(own, unmarked), service, matching.prices)
                    for service, own in shares.items()
                }
                yield key, term, monthly


def _may_add(plan: Plan, term: int) -> bool:
    """Whether a monthly price for a fixed term of `term` months may be added to the plan.

    Not if the plan has one, or a discount that may stand for it. Nor for a term longer than
    `FIXED_TERM_MONTHS`, which needs a device, unless the plan is for businesses.
    """
    is_entered = str(term) in plan.monthly_by_term or any(
        one.service and one.term in (0, term) for one in plan.discounts.values()
    )
    return not is_entered and (term <= FIXED_TERM_MONTHS or plan.audience == "business")
