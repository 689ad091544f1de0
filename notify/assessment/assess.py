"""Gives each amendment its legal consequence, from the comparison and the change files."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from builder.findings import Finding, Origin, Refusal, error, suggestion, warning
from builder.law import deadlines
from builder.messages import _
from builder.model import Clause
from notify.assessment.amendments import group_into_amendments
from notify.assessment.assessed import RENUMBERING, Amendment, Assessment
from notify.assessment.change_file import Statement, Statements
from notify.assessment.claims import judge_claim, judge_ground
from notify.assessment.fixed_terms import fixed_term_rises
from notify.assessment.grounds import find_ground
from notify.assessment.indexation import (
    index_not_stated,
    judge_index,
    may_rest_on_index,
    rests_on_index,
)
from notify.assessment.narrowing import with_stated_audience
from notify.assessment.new_contracts import OfferJudge
from notify.assessment.new_contracts_claim import judge_new_contracts
from notify.assessment.references import judge_references, reference_warnings
from notify.assessment.successors import read_removals, with_successor
from notify.diff.changes import Comparison


def assess(comparison: Comparison, statements: Statements | None = None) -> Assessment:
    """Group a comparison into amendments, and give each its ground and legal consequence.

    `statements` is what the change files say. A change to concluded contracts gives the right to
    terminate unless a claim about it passes the checks (Eht. 132. § (5)).
    """
    statements = statements or Statements({})
    gathered = group_into_amendments(comparison)
    removals = read_removals(gathered, statements, comparison)
    findings = [*statements.findings, *removals.findings]
    day = comparison.new.effective or deadlines.today()
    offers = OfferJudge(comparison, day, statements.workspace, removals.vacant)
    ground = _ground(comparison, statements.ground, statements.ground_origin, findings)
    amendments: list[Amendment] = []
    for amendment in gathered:
        # The comparison itself proves that renumbering changes no right or duty.
        if amendment.id == RENUMBERING:
            amendment = replace(amendment, consequence="administrative")
        else:
            proven = offers.is_offer_only(amendment)
            amendment = with_successor(amendment, removals, comparison)
            amendment = replace(
                amendment,
                ground=ground,
                consequence="new-contracts" if proven else "termination",
                offers=tuple(filter(offers.is_offer, amendment.fees)),
            )
        origin, index = statements.ground_origin, statements.index
        if statement := statements.entries.get(amendment.id):
            amendment = _with_entry_applied(
                amendment, statement, statements.basis, offers, findings
            )
            origin = statement.origin if statement.entry.ground or not origin.file else origin
            index = index if statement.entry.index is None else statement.entry.index
        findings += judge_references(amendment, statement, comparison)
        if amendment.id == RENUMBERING:
            amendment = _judged_renumbering(amendment, amendments)
        if amendment.needs_ground:
            findings += judge_ground(amendment, comparison, origin)
            possible = may_rest_on_index(amendment)
            own = statement and statement.entry
            # The change file's default index also applies wherever its default ground does.
            stated = bool(
                (own and own.index) or (index and (possible or amendment.ground is ground))
            )
            if rests_on_index(amendment, stated=stated):
                amendment = replace(amendment, index=index)
                findings += judge_index(amendment, origin)
            elif possible:
                findings.append(index_not_stated(origin))
        amendments.append(amendment)
    findings += fixed_term_rises(amendments, comparison.old)
    findings += _unused_entry_warnings(statements, amendments)
    findings += reference_warnings(comparison)
    return Assessment(
        comparison, tuple(amendments), tuple(dict.fromkeys(findings)), removals.vacant
    )


def _with_entry_applied(
    amendment: Amendment,
    statement: Statement,
    basis: str,
    offers: OfferJudge,
    findings: list[Finding],
) -> Amendment:
    """The amendment with its change-file entry applied: description, ground, audience and claim.

    An outdated entry or a refuted claim is not applied. Objections are appended to `findings`.
    """
    entry, origin = statement.entry, statement.origin
    comparison = offers.comparison
    if entry.fingerprint and entry.fingerprint != amendment.fingerprint:
        message = _(
            'The text of "{id}" has changed since this entry was written. Read the entry against '
            '`aszf diff`, correct it, then write `fingerprint = "{fingerprint}"`.'
        ).format(id=entry.id, fingerprint=amendment.fingerprint)
        findings.append(error("stale-description", message, origin))
        return amendment
    amendment = replace(
        with_stated_audience(amendment, statement, comparison, findings),
        description=entry.description,
        ground=_ground(comparison, entry.ground, origin, findings) or amendment.ground,
        basis=entry.basis or (basis if entry.claim == "law" else ""),
    )
    # A blanket claim must not bring a notice for what concerns nobody.
    if entry.claim is None or (not amendment.binds and entry.claim != "new-service"):
        return amendment
    # A confirmation without a fingerprint would also cover whatever is typed later.
    confirmed = entry.confirmed and bool(entry.fingerprint)
    if entry.claim != "new-contracts":
        objections = judge_claim(entry.claim, amendment, comparison, origin, confirmed=confirmed)
    else:
        objections = (
            [] if amendment.id == RENUMBERING else [*judge_new_contracts(amendment, offers, origin)]
        )
    findings += objections
    refused = any(objection.severity == "error" for objection in objections)
    return amendment if refused else replace(amendment, consequence=entry.claim)


def _judged_renumbering(renumbering: Amendment, others: Sequence[Amendment]) -> Amendment:
    """The renumbering amendment, with the consequence that follows from the other amendments.

    Renumbering needs a notice, unless none of the amendments that caused it needs one.
    """
    if not others or any(other.binds for other in others):
        return replace(renumbering, consequence="administrative")
    all_new = {one.consequence for one in (renumbering, *others)} == {"new-service"}
    return renumbering if all_new else replace(renumbering, consequence="new-contracts")


def _ground(
    comparison: Comparison, name: str, origin: Origin, findings: list[Finding]
) -> Clause | None:
    """The clause of the old version that `name` gives as a ground; None if `name` is empty.

    An unknown name also gives None, and appends an error to `findings`.
    """
    # A change rests on the terms that bind the subscriber now, not on those that it brings in.
    try:
        return find_ground(comparison.old, name, origin) if name else None
    except Refusal as refused:
        findings += refused.findings
        return None


def _unused_entry_warnings(
    statements: Statements, amendments: Sequence[Amendment]
) -> Iterator[Finding]:
    """A warning for each change-file entry whose id matches no amendment."""
    known = [amendment.id for amendment in amendments]
    for name, statement in statements.entries.items():
        if name not in known:
            message = _(
                'There is no change "{id}", so this entry is not used. Delete it, or run `aszf '
                "change` and move its text to the right entry."
            ).format(id=name)
            yield warning("unused-entry", message + suggestion(name, known), statement.origin)
