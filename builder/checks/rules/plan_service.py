"""Reports a plan with a price for a service that the provider's settings do not offer."""

from collections.abc import Iterator

from builder.checks.analysis import Analysis
from builder.checks.fault import Fault, in_plans
from builder.messages import _


def find(analysis: Analysis) -> Iterator[Fault]:
    offered = analysis.document.provider.services
    for plan_id, plan in analysis.document.prices.plans.items():
        for service in plan.monthly:
            if not getattr(offered, service):
                message = _(
                    'The plan "{plan}" has a price for {service}, which the provider does not '
                    "offer. Remove the price, or write `{service} = true` under [services] in "
                    "provider.toml."
                ).format(plan=plan.name, service=service)
                yield Fault(in_plans("plans", plan_id, "monthly", service), message, "error")
