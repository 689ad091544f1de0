"""The result of an assessment: amendments, each with its legal consequence."""

from dataclasses import dataclass, field
from decimal import Decimal
from typing import Literal

from builder.findings import Finding
from builder.model import Clause
from notify.assessment.change_file import Claim
from notify.diff.changes import Change, Comparison, FeeChange, ParameterChange, PlanChange
from notify.timeline import ReleaseKind

Consequence = Claim | Literal["termination"]
"""What follows from an amendment: the right to terminate, or the claim that removes it."""

RENUMBERING = "(renumbering)"
"""The id of the one amendment that holds all renumbering. No clause can have this id."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Amendment:
    """Changes described and judged as one: a clause, a row, many rows or all renumbering."""

    id: str
    title: str = ""
    """The changed clause's heading, the changed row's label, or the name of the rows' plan."""
    changes: tuple[Change, ...] = ()
    """The differences in the text; empty if only plan data that the terms do not print changed."""
    fees: tuple[FeeChange, ...] = ()
    facts: tuple[PlanChange, ...] = ()
    """The changes of plan data other than amounts, such as speeds and channels."""
    parameters: tuple[ParameterChange, ...] = ()
    """The changed parameters that the amendment's text prints."""
    withdrawn: tuple[str, ...] = ()
    """The towns of the service area and the payment methods that the amendment's text drops."""
    plans: tuple[str, ...] = ()
    services: tuple[str, ...] = ()
    fingerprint: str = ""
    """A hash of the old and new text, which shows when a change-file entry is out of date."""
    consequence: Consequence = "termination"
    description: str = ""
    ground: Clause | None = field(default=None, repr=False)
    """The clause of the old version that allows the provider to make this change."""
    basis: str = ""
    """The change of law, or the decision, that the amendment relies on."""
    index: Decimal | None = None
    """The growth of the price index that a rise rests on, in per cent."""
    offers: tuple[FeeChange, ...] = ()
    """The changed fees and discounts that only future subscribers have. Notices leave them out."""
    cancelled: tuple[FeeChange, ...] = ()
    """Fees whose announced change is called off, so that they keep the amount in force.

    Only the notice and the filing of a correction have any.
    """

    @property
    def told_fees(self) -> tuple[FeeChange, ...]:
        """The fees that a notice reports: changed ones, and those whose change is called off."""
        return (*self.fees, *self.cancelled)

    @property
    def binds(self) -> bool:
        """Whether the amendment alters concluded contracts, so that subscribers must be told."""
        return self.consequence not in ("new-service", "new-contracts")

    @property
    def needs_ground(self) -> bool:
        return self.id != RENUMBERING and self.binds

    @property
    def may_terminate(self) -> bool:
        return self.consequence == "termination"


@dataclass(frozen=True, slots=True)
class Assessment:
    """A comparison's amendments with their legal consequences, and any errors and warnings."""

    comparison: Comparison = field(repr=False)
    amendments: tuple[Amendment, ...]
    findings: tuple[Finding, ...]
    """The errors and warnings of the assessment. A claim that has an error here was not applied."""
    vacant: frozenset[str] = frozenset()
    """The ids of the removed plans that are declared to have no subscribers."""

    @property
    def kind(self) -> ReleaseKind:
        """The kind of release that the amendments make: "change" if any alters concluded contracts.

        The other kinds need no 30 days' notice (Eht. 132. § (4); Eszr. 10. § (3)).
        """
        if not self.amendments or any(amendment.binds for amendment in self.amendments):
            return "change"
        consequences = {amendment.consequence for amendment in self.amendments}
        return "new-service" if consequences == {"new-service"} else "new-contracts"
