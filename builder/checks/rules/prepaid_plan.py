"""Reports a prepaid card entered as a plan, which would pass for an indefinite contract."""

from collections.abc import Iterator

from builder.checks.analysis import Analysis
from builder.checks.fault import Fault, in_plans
from builder.settings.plans import is_prepaid, prepaid_refusal


def find(analysis: Analysis) -> Iterator[Fault]:
    for key, plan in analysis.document.prices.plans.items():
        if is_prepaid(plan):
            yield Fault(in_plans("plans", key, "name"), prepaid_refusal(), "error")
