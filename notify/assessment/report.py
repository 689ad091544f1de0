"""Presents an assessment: as text for the legal team, and as JSON for scripts."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from decimal import Decimal

from builder.hungarian.numbers import decimal_string
from builder.messages import _
from notify.assessment.amendments import plan_of_row
from notify.assessment.assessed import RENUMBERING, Amendment, Assessment, Consequence
from notify.redline.summary.labels import kinds, place

MOST_PLANS = 5
"""How many plans are named in the terminal before "and N others". JSON lists them all."""


@dataclass(frozen=True, slots=True)
class AssessedChange:
    """One amendment with its legal consequence, as the API and assessment.json report it."""

    id: str
    """The id by which a change file refers to this change."""
    place: str
    consequence: Consequence
    may_terminate: bool
    plans: tuple[str, ...]
    services: tuple[str, ...]
    description: str
    ground: str
    """The id of the clause that allows the change."""
    basis: str
    keys: tuple[str, ...]
    """The `key` of each difference in the text that belongs to this change."""
    index: Decimal | None = None
    """The growth of the price index that a rise rests on, in per cent."""


def report(assessment: Assessment) -> tuple[AssessedChange, ...]:
    return tuple(
        AssessedChange(
            one.id,
            amendment_label(one),
            one.consequence,
            one.may_terminate,
            one.plans,
            one.services,
            one.description,
            one.ground.id if one.ground else "",
            one.basis,
            tuple(change.key for change in one.changes),
            one.index,
        )
        for one in assessment.amendments
    )


def report_json(assessment: Assessment) -> dict[str, object]:
    changes = [asdict(change) for change in report(assessment)]
    for change in changes:
        if (index := change.pop("index")) is not None:
            change["index"] = decimal_string(index)
    return {"changes": changes}


def amendment_label(amendment: Amendment) -> str:
    """A short name for an amendment, for the user: where it is, and usually what kind of change."""
    if amendment.id == RENUMBERING:
        return _("Renumbered clauses: {count}").format(count=len(amendment.changes))
    if not amendment.changes:
        return amendment.id
    change = amendment.changes[0]
    if change.row and not amendment.title:
        rows = _("Rows: {count}").format(count=len(amendment.changes))
        return f"{change.citation} {rows}".strip()
    if plan_of_row(change):
        return f"{change.citation} {amendment.title}".strip()
    return f"{place(change)} ({kinds()[change.kind]})"


def consequence_text(consequence: Consequence) -> str:
    return {
        "termination": _("right to terminate within 45 days (Eht. 132. § (5))"),
        "favourable": _("solely favourable, no right to terminate (Eht. 132. § (6) a))"),
        "administrative": _("administrative, no right to terminate (Eht. 132. § (6) b))"),
        "law": _("required by law, no right to terminate (Eht. 132. § (6) c))"),
        "new-service": _("new service, no subscriber affected (Eht. 132. § (4))"),
        "new-contracts": _("new contracts only, no subscriber affected (Eszr. 10. § (3))"),
        "indexation": _("automatic indexation, no right to terminate (by press reports)"),
    }[consequence]


def first_few(ids: Sequence[str]) -> str:
    """The ids joined with commas; a long list is cut to its first few "and N others"."""
    if len(ids) <= MOST_PLANS + 1:
        return ", ".join(ids)
    message = _("{names} and {count} others")
    return message.format(names=", ".join(ids[:MOST_PLANS]), count=len(ids) - MOST_PLANS)


def audience_text(plans: tuple[str, ...], services: tuple[str, ...]) -> str:
    if plans:
        return _("plans: {plans}").format(plans=first_few(plans))
    if services:
        return _("services: {services}").format(services=", ".join(services))
    return _("all subscribers")
