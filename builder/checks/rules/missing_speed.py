"""Reports an internet plan that lacks a speed which (EU) 2015/2120 art. 4(1) d) requires."""

from collections import defaultdict
from collections.abc import Iterator

from builder.checks.analysis import Analysis
from builder.checks.fault import Fault, in_plans
from builder.messages import _

LAW = "(EU) 2015/2120 art. 4(1) d)"

_MOST_SEPARATE_WARNINGS = 3
"""If more plans than this lack the same speeds, they share one warning."""


def find(analysis: Analysis) -> Iterator[Fault]:
    plans = analysis.document.prices.plans
    lacking: dict[str, list[str]] = defaultdict(list)
    for plan_id, plan in plans.items():
        missing: list[str] = []
        for direction, speeds in (("download", plan.download), ("upload", plan.upload)):
            if speeds is None:
                missing.append(direction)
            else:
                missing += [f"{direction}.{key}" for key, speed in speeds if speed is None]
        if missing and "internet" in plan.monthly:
            lacking[", ".join(missing)].append(plan_id)
    for keys, ids in lacking.items():
        if len(ids) > _MOST_SEPARATE_WARNINGS:
            message = _(
                "{count} plans lack {keys}: {plans} and others. Fixed internet needs a minimum, "
                "normal, maximum and advertised speed both ways ({law}). Add them."
            ).format(
                count=len(ids), keys=keys, plans=", ".join(ids[:_MOST_SEPARATE_WARNINGS]), law=LAW
            )
            yield Fault(in_plans("plans", ids[0]), message)
            continue
        for plan_id in ids:
            message = _(
                'The plan "{plan}" lacks {keys}. Fixed internet needs a minimum, normal, maximum '
                "and advertised speed both ways ({law}). Add them."
            ).format(plan=plans[plan_id].name, keys=keys, law=LAW)
            yield Fault(in_plans("plans", plan_id), message)
