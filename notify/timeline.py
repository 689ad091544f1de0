"""The deadlines for publishing, notifying and filing a release, and whether they can be met."""

from dataclasses import dataclass
from datetime import date, timedelta
from typing import Literal

from builder.findings import Finding, error, warning
from builder.law.deadlines import NOTICE_DAYS, add_months, is_working_day
from builder.messages import _
from builder.settings.delivery import Delivery

FILING_DAYS = 8
"""Eszr. 10. § (3): days from taking effect to file terms that touch no concluded contract."""

ReleaseKind = Literal["baseline", "change", "new-service", "new-contracts"]
"""What sort of release it is, which decides its deadlines.

"baseline" is the first release, "change" alters concluded contracts, "new-service" only introduces
a service, and "new-contracts" concerns only future subscribers.
"""


@dataclass(frozen=True, slots=True)
class Timeline:
    """The last day for each duty of a release; None where its kind has no such duty."""

    kind: ReleaseKind
    in_force_from: date
    publish_by: date
    post_by: date | None = None
    """The last day to post letters so that they arrive by `notify_by`.

    It follows from the provider's `post_receipt_days`.
    """
    notify_by: date | None = None
    file_by: date | None = None


def plan_timeline(kind: ReleaseKind, effective: date, delivery: Delivery) -> Timeline:
    """The deadlines of a release that takes effect on `effective`.

    A deadline on a holiday is not moved to a later day, which would shorten the 30 days' notice.
    """
    if kind == "baseline":
        return Timeline(kind, effective, effective)
    if kind != "change":
        return Timeline(kind, effective, effective, file_by=effective + timedelta(FILING_DAYS))
    # Eht. 132. § (3) for the subscribers; Eszr. 10. § (2) for the website and the NMHH.
    last_day = effective - timedelta(NOTICE_DAYS)
    post_by = last_day - timedelta(delivery.post_receipt_days)
    while not is_working_day(post_by):
        post_by -= timedelta(1)
    return Timeline(kind, effective, last_day, post_by, last_day, last_day)


def earliest_effective(kind: ReleaseKind, today: date) -> date | None:
    """The first lawful effective date for a release made today; None for a baseline (any date)."""
    if kind == "baseline":
        return None
    return today + timedelta(NOTICE_DAYS if kind == "change" else 0)


def judge_dates(timeline: Timeline, today: date) -> list[Finding]:
    """An error where the effective date is unlawful; warnings where it is lawful but tight."""
    effective = timeline.in_force_from
    earliest = earliest_effective(timeline.kind, today)
    if earliest is None or effective >= earliest:
        return _tight_deadline_warnings(timeline, today)
    if effective < today:
        message = _(
            "{effective} is in the past, and a change cannot be backdated. The earliest lawful "
            "date is {earliest}. Use that or a later one."
        )
    else:
        message = _(
            "{effective} leaves {days} of the 30 days by which the notice must precede a change "
            "(Eht. 132. § (3)). The earliest lawful date is {earliest}. Use that or a later one."
        )
    days = (effective - today).days
    values = {"effective": effective, "earliest": earliest, "days": days}
    return [error("short-lead", message.format(**values))]


def _tight_deadline_warnings(timeline: Timeline, today: date) -> list[Finding]:
    """Warnings for a lawful effective date that leaves little time to notify subscribers."""
    findings = []
    effective = timeline.in_force_from
    if timeline.notify_by == today:
        message = _(
            "This is exactly 30 days ahead. Publish, notify and file today, or choose a later date."
        )
        findings.append(warning("tight-lead", message))
    if timeline.notify_by and effective < add_months(today, 1):
        message = _(
            "This is less than the calendar month that Directive (EU) 2018/1972 art. 105(4) "
            "expects. Choose {day} or later to meet that too."
        )
        findings.append(warning("under-a-month", message.format(day=add_months(today, 1))))
    if timeline.post_by and timeline.post_by < today:
        message = _(
            "By your own `post_receipt_days`, letters had to be posted by {day} to arrive 30 days "
            "ahead. Choose a later date if any subscriber is notified by post."
        )
        findings.append(warning("late-post", message.format(day=timeline.post_by)))
    return findings
