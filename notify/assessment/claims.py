"""Checks the legal team's claims against what changed. Passing does not prove a claim true."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from datetime import date
from decimal import Decimal
from itertools import islice

from builder.findings import Finding, Origin, error, warning
from builder.messages import _
from builder.model import Money, Percent
from builder.text.cells import bare_number
from builder.text.quantities import quantities
from notify.assessment.adverse import (
    adverse_facts,
    describe_fact,
    describe_new_value,
    is_dearer,
    lost_and_gained,
)
from notify.assessment.amendments import is_generated, with_split_parts
from notify.assessment.assessed import RENUMBERING, Amendment
from notify.assessment.audience import Audience
from notify.assessment.change_file import Claim
from notify.assessment.doubts import administrative_doubts, favourable_doubts, unread_figures
from notify.assessment.indexation import judge_indexation_claim
from notify.diff.changes import Change, Comparison, PlanChange

# The start of a telephone number or another identifier: "+36 1 555 0100", "06 1 555 0100"
_CONTACT = re.compile(r"\+|0\d|\d{8}")


def judge_claim(
    claim: Claim,
    amendment: Amendment,
    comparison: Comparison,
    origin: Origin,
    *,
    confirmed: bool = False,
) -> list[Finding]:
    """The errors that refute a claim about an amendment, and the warnings that doubt it.

    `confirmed` means that the user has checked the figures that the tool cannot read.
    """
    findings = list(_RULES[claim](amendment, comparison, origin))
    refused = any(finding.severity == "error" for finding in findings)
    if claim in ("favourable", "administrative") and not (refused or confirmed):
        message = _(
            'The tool cannot read the figure "{figure}" in "{id}", so it cannot check the claim. '
            "Write the figure with its unit, or remove the claim. If you have checked it yourself, "
            'add `confirmed = true` and `fingerprint = "{fingerprint}"` to the entry.'
        )
        for figure in unread_figures(amendment, comparison):
            message = message.format(
                figure=figure, id=amendment.id, fingerprint=amendment.fingerprint
            )
            return [error("unread-figure", message, origin)]
    return findings


def judge_ground(amendment: Amendment, comparison: Comparison, origin: Origin) -> list[Finding]:
    """An error if the ground calls an amendment favourable or administrative, and that is false.

    The library's "ok-kedvezo" and "ok-adminisztrativ" say so, and the notice quotes them.
    """
    ground = amendment.ground.id if amendment.ground else ""
    if ground == "ok-kedvezo":
        facts = adverse_facts(amendment)
    elif ground == "ok-adminisztrativ":
        facts = _substantive_facts(amendment, comparison)
    else:
        return []
    message = _('The ground "{ground}" is not true of "{id}". {fact} Give it another `ground`.')
    return [
        error("false-ground", message.format(ground=ground, id=amendment.id, fact=fact), origin)
        for fact in islice(facts, 1)
    ]


def _judge_favourable(
    amendment: Amendment, comparison: Comparison, origin: Origin
) -> Iterator[Finding]:
    if fact := next(adverse_facts(amendment), None):
        message = _(
            '"{id}" is claimed to be favourable, which Eht. 132. § (7) rules out. {fact} '
            "Remove the claim."
        )
        yield error("false-claim", message.format(id=amendment.id, fact=fact), origin)
    elif doubt := next(favourable_doubts(amendment, comparison), None):
        message = _(
            'The tool cannot tell whether "{id}" is solely favourable. {doubt} Keep the claim '
            "only if you can prove it (Eht. 132. § (7), (9))."
        )
        yield warning("unproven-claim", message.format(id=amendment.id, doubt=doubt), origin)


def _judge_administrative(
    amendment: Amendment, comparison: Comparison, origin: Origin
) -> Iterator[Finding]:
    if amendment.id == RENUMBERING:
        return
    if fact := next(_substantive_facts(amendment, comparison), None):
        message = _(
            '"{id}" is claimed to be administrative, but it changes rights or duties in substance '
            "(Eht. 132. § (8)). {fact} Remove the claim."
        )
        yield error("false-claim", message.format(id=amendment.id, fact=fact), origin)
    elif doubt := next(administrative_doubts(amendment, comparison), None):
        message = _(
            '"{id}" may change a right or a duty in substance. {doubt} Keep the claim only if you '
            "can prove that it is administrative (Eht. 132. § (8), (9))."
        )
        yield warning("unproven-claim", message.format(id=amendment.id, doubt=doubt), origin)


def _substantive_facts(amendment: Amendment, comparison: Comparison) -> Iterator[str]:
    """One sentence for each fact that rules out calling the amendment administrative."""
    yield from (describe_new_value(fee.label, fee.old, fee.new) for fee in amendment.fees)
    yield from (describe_fact(fact) for fact in amendment.facts if not _is_formal(fact))
    for parameter in amendment.parameters:
        if isinstance(parameter.new, Money | Percent | Decimal | date | int):
            yield describe_new_value(parameter.name, parameter.old, parameter.new)
    for change in amendment.changes:
        if change.kind == "moved" or (is_generated(change) and amendment.facts):
            continue
        for cell in change.row.cells if change.row else ():
            sides = [side for side in (cell.old, cell.new) if side and not _CONTACT.match(side)]
            if cell.changed and any(map(bare_number, sides)):
                yield describe_new_value(
                    f"{change.title} {cell.column}".strip(), cell.old, cell.new
                )
        if _quantities_differ(change, comparison):
            yield _("An amount or a deadline in it is not what it was.")
    yield from adverse_facts(amendment)


def _is_formal(fact: PlanChange) -> bool:
    """Whether a plan change is only formal: a name, a description, closing or channel order."""
    if fact.fact == "channels":
        return lost_and_gained(fact) == ([], [])
    return fact.fact in ("name", "description", "closed") or fact.detail == "name"


def _quantities_differ(change: Change, comparison: Comparison) -> bool:
    """Whether a change alters an amount, a deadline or another figure that has a unit."""
    own = _measured(change.old_text), _measured(change.new_text)
    if own[0] == own[1]:
        return False
    old, new = map(_measured, with_split_parts(change, comparison))
    # Splitting or merging clauses carries figures from one to another, in any order.
    in_parts = (old, new) != own
    return not in_parts or Counter(old) != Counter(new)


def _measured(words: str) -> list[object]:
    """The values of a text's quantities, without bare numbers, times and unreadable figures."""
    unmeasured = ("number", "time", "unreadable")
    return [one.meaning for one in quantities(words) if one.kind not in unmeasured]


def _judge_law(amendment: Amendment, comparison: Comparison, origin: Origin) -> Iterator[Finding]:
    if not amendment.basis:
        message = _(
            '"{id}" is claimed to be required by law, so the notice must name the law or the '
            "decision (Eszr. 13. § (1) f)). Give it as `basis`."
        )
        yield error("missing-basis", message.format(id=amendment.id), origin)
    elif any(map(is_dearer, amendment.fees)) and all(fee.kind != "vat" for fee in comparison.fees):
        message = _(
            '"{id}" costs subscribers more, yet gives no right to terminate. Keep the claim only '
            "if the change is expressly based on that law or decision (Eht. 132. § (6) c))."
        )
        yield warning("unproven-claim", message.format(id=amendment.id), origin)


def _judge_new_service(
    amendment: Amendment, comparison: Comparison, origin: Origin
) -> Iterator[Finding]:
    if amendment.id == RENUMBERING:
        return  # It follows from the other amendments, and is judged with them.
    existing = Audience.of(comparison.old)
    scopes = [change.scope for change in amendment.changes]
    used_by = [plan for plan in amendment.plans if plan in {*existing.names, *existing.options}]
    used_by += existing.services_in(scope for scope in scopes if scope and not used_by)
    if used_by:
        message = _(
            '"{id}" is claimed to be a new service, but it concerns what is already provided: '
            "{existing} (Eht. 132. § (4)). Remove the claim, or limit the text to the new service "
            "with `plans=` or `services=`."
        )
        message = message.format(id=amendment.id, existing=", ".join(used_by))
        yield error("false-claim", message, origin)
    elif any(change.kind != "added" for change in amendment.changes if not change.scope):
        message = _(
            '"{id}" is claimed to be a new service, but it changes a text that is already in the '
            "terms (Eht. 132. § (4)). Remove the claim, or put the new service in a clause of its "
            "own."
        )
        yield error("false-claim", message.format(id=amendment.id), origin)
    elif not all(scopes):
        message = _(
            'The sources do not say whom "{id}" concerns. Make sure that it leaves the terms of '
            "existing services untouched (Eht. 132. § (4))."
        )
        yield warning("unproven-claim", message.format(id=amendment.id), origin)


_RULES: dict[Claim, Callable[[Amendment, Comparison, Origin], Iterator[Finding]]] = {
    "favourable": _judge_favourable,
    "administrative": _judge_administrative,
    "law": _judge_law,
    "new-service": _judge_new_service,
    "indexation": judge_indexation_claim,
}
