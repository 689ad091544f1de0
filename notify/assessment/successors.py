"""Handles removed plans, whose subscribers move to a successor plan unless there are none."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from builder.findings import Finding, Origin, error, suggestion
from builder.messages import _
from notify.assessment.assessed import Amendment
from notify.assessment.change_file import Statements
from notify.diff.changes import Comparison, FeeChange, PlanChange
from notify.diff.price_list import succession_changes


@dataclass(frozen=True, slots=True)
class PlanRemovals:
    """What the change files say about the removed plans, and the errors in what they say."""

    successors: dict[str, str]
    """The id of the plan that subscribers move to, by the id of the removed plan."""
    vacant: frozenset[str]
    """The ids of the removed plans that are declared to have no subscribers."""
    findings: tuple[Finding, ...]


def removed_plans(facts: Sequence[PlanChange]) -> list[PlanChange]:
    return [fact for fact in facts if fact.fact == "plan" and fact.new is None]


def read_removals(
    amendments: Sequence[Amendment], statements: Statements, comparison: Comparison
) -> PlanRemovals:
    """Collect each removed plan's `successor` or `no_subscribers` from the change-file entries.

    A plan can be in several amendments, one for each table. What one entry says holds for all.
    """
    said: dict[str, str] = {}
    findings = []
    for amendment in amendments:
        statement = statements.entries.get(amendment.id)
        if not statement or not (statement.entry.successor or statement.entry.no_subscribers):
            continue
        entry, known = statement.entry, comparison.new.prices.plans
        gone = [one.plan for one in removed_plans(comparison.plans) if one.plan in amendment.plans]
        if own := removed_plans(amendment.facts):
            gone = [one.plan for one in own]
        if not gone:
            message = _('"{id}" removes no plan. Delete its `successor` or `no_subscribers`.')
        elif entry.successor and entry.successor not in known:
            message = _('The successor "{plan}" is not in plans.toml. Give the id of a plan.')
            message += suggestion(entry.successor, known)
        elif (entry.successor and entry.no_subscribers) or any(
            said.setdefault(plan, entry.successor) != entry.successor for plan in gone
        ):
            message = _(
                '"{id}" must have one `successor`, or else `no_subscribers`. Keep only one.'
            )
        else:
            continue
        findings.append(
            error("successor", message.format(id=entry.id, plan=entry.successor), statement.origin)
        )
    vacant = frozenset(plan for plan, successor in said.items() if not successor)
    return PlanRemovals(
        {plan: said[plan] for plan in said.keys() - vacant}, vacant, tuple(findings)
    )


def with_successor(
    amendment: Amendment, removals: PlanRemovals, comparison: Comparison
) -> Amendment:
    """The amendment, with each removed plan that has a successor turned into a move to that plan.

    The move brings the two plans' differences in fees and data (Eszr. 13. § (1) e)).
    """
    for gone in removed_plans(amendment.facts):
        if successor := removals.successors.get(gone.plan):
            lists = comparison.old.prices, comparison.new.prices
            found = list(succession_changes(*lists, gone.plan, successor))
            moved = replace(
                gone, fact="successor", new=lists[1].plans[successor].name, successor=successor
            )
            facts = (moved if one is gone else one for one in amendment.facts)
            amendment = replace(
                amendment,
                fees=(*amendment.fees, *(one for one in found if isinstance(one, FeeChange))),
                facts=(*facts, *(one for one in found if isinstance(one, PlanChange))),
            )
    return amendment


def unsettled_removals(amendments: Sequence[Amendment], provider_id: str) -> Iterator[Finding]:
    """An error for each removed plan that has neither a `successor` nor `no_subscribers`."""
    message = _(
        'The plan "{plan}" is removed, and its subscribers must be told what they get instead '
        '(Eszr. 13. § (1) e)). Run `aszf change -p {id}`, and in the entry "{entry}" write '
        '`successor = "ID"`, or `no_subscribers = true`. To stop selling it, keep it with '
        "`closed = true`."
    )
    entries = {
        fact: one.id
        for one in reversed(amendments)
        if one.binds
        for fact in removed_plans(one.facts)
    }
    for fact, entry in entries.items():
        origin = Origin(f"aszf_source/providers/{provider_id}/plans.toml")
        yield error(
            "plan-removed", message.format(plan=fact.plan_name, id=provider_id, entry=entry), origin
        )
