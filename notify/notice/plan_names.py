"""Telling apart the plans that share a name, such as a residential and a business "Net 100"."""

from dataclasses import replace

from builder.settings.prices import Plan
from notify.assessment.assessed import Amendment
from notify.diff.changes import Comparison, PlanChange
from notify.notice.phrasing import Phrasing


def distinct_names(comparison: Comparison, say: Phrasing) -> dict[str, str]:
    """A distinguishing name for plans that share theirs, by plan id: "Net 100 (üzleti)"."""
    namesakes: dict[str, dict[str, Plan]] = {}
    for key, plan in (comparison.old.prices.plans | comparison.new.prices.plans).items():
        namesakes.setdefault(plan.name, {})[key] = plan
    names = {}
    for group in namesakes.values():
        for key, plan in group.items():
            peers = [other for other in group.values() if other.audience == plan.audience]
            marks = [plan.description] if len({one.description for one in peers}) > 1 else []
            if len(peers) < len(group):
                marks.append(say(f"audience.{plan.audience}"))
            if which := ", ".join(filter(None, marks)):
                names[key] = say("audience.plan", plan=plan.name, which=which)
    return names


def with_distinct_names(amendment: Amendment, names: dict[str, str]) -> Amendment:
    """The amendment, with the plan names in its fees and plan data replaced by those in `names`."""
    return replace(
        amendment,
        fees=tuple(
            replace(one, plan_name=names.get(one.plan, one.plan_name)) for one in amendment.fees
        ),
        facts=tuple(_named(one, names) for one in amendment.facts),
    )


def _named(fact: PlanChange, names: dict[str, str]) -> PlanChange:
    new = names.get(fact.successor, fact.new) if fact.fact == "successor" else fact.new
    return replace(fact, plan_name=names.get(fact.plan, fact.plan_name), new=new)
