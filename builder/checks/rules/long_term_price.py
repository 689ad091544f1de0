"""Reports a term above 12 months that costs more a month than 12 months do: Eht. 127. § (4c)."""

from collections.abc import Iterator

from builder.checks.analysis import Analysis
from builder.checks.fault import Fault, in_plans
from builder.contracts.offer import Offer
from builder.law.deadlines import FIXED_TERM_MONTHS
from builder.messages import _

LAW = "Eht. 127. § (4c)"


def find(analysis: Analysis) -> Iterator[Fault]:
    """Warn of plans that cost more a month on a term above 12 months than on 12 months.

    It is no error, since it depends on which discounts run on the day of signing.
    """
    prices = analysis.document.prices
    if analysis.is_business_only:
        return
    for plan_id, plan in prices.plans.items():
        for term in plan.terms:
            if plan.closed or plan.audience == "business" or term <= FIXED_TERM_MONTHS:
                continue
            if Offer(prices, plan_id, plan, term).dearer_than_usual_term():
                message = _(
                    'The plan "{plan}" costs more a month over {months} months than over 12 '
                    "({law}). Give that term a discount at least as large."
                ).format(plan=plan.name, months=term, law=LAW)
                yield Fault(in_plans("plans", plan_id, "terms"), message)
