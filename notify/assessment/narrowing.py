"""Applies a change-file entry's `plans` and `services`, which say whom a typed text concerns."""

from dataclasses import replace

from builder.findings import Finding, error, suggestion, warning
from builder.messages import _
from builder.model import Scope
from notify.assessment.assessed import Amendment
from notify.assessment.audience import Audience
from notify.assessment.change_file import Statement
from notify.diff.changes import Comparison


def with_stated_audience(
    amendment: Amendment, statement: Statement, comparison: Comparison, findings: list[Finding]
) -> Amendment:
    """The amendment, limited to the plans and services that its change-file entry names.

    Errors, and a warning if plans are left out, are appended to `findings`.
    """
    entry, audience = statement.entry, Audience.of(comparison.old, comparison.new)
    if not (scope := Scope(entry.services, entry.plans)):
        return amendment
    if unknown := [plan for plan in entry.plans if plan not in audience.names]:
        message = _('There is no plan "{name}". Give ids from `aszf prices list`.').format(
            name=unknown[0]
        )
        findings.append(
            error("audience", message + suggestion(unknown[0], audience.names), statement.origin)
        )
        return amendment
    if amendment.facts or any(fee.source == "plans" for fee in amendment.fees):
        message = _('plans.toml says whom "{id}" concerns. Delete its `plans` and `services`.')
        findings.append(error("audience", message.format(id=entry.id), statement.origin))
        return amendment
    plans = tuple(plan for plan in audience.plans_in([scope]) if plan in amendment.plans)
    if left_out := len(amendment.plans) - len(plans):
        message = _(
            'On your word, some plans are not told of "{id}" ({count} in all). Make sure that it '
            "is no part of their contracts."
        )
        findings.append(
            warning("audience", message.format(id=entry.id, count=left_out), statement.origin)
        )
    return replace(amendment, plans=plans, services=audience.services_in([scope]))
