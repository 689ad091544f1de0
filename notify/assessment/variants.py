"""Splits a release's notice into variants, so that nobody reads what concerns only others."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from math import comb

from builder.model import Scope
from notify.assessment.amendments import is_generated
from notify.assessment.assessed import Amendment, Assessment
from notify.assessment.audience import Audience
from notify.diff.changes import Change, FeeChange, PlanChange

GENERAL = "general"
"""The name of the notice variant that holds all changes."""

MOST_COMBINATIONS = 48
"""The limit on extra notice variants for subscribers with several changed add-ons.

Each variant is rendered in four formats.
"""


@dataclass(frozen=True, slots=True)
class AssessedVariant:
    """One variant of the notice: the amendments that it reports, and the plans that get it."""

    name: str
    plans: tuple[str, ...]
    amendments: tuple[Amendment, ...]
    """The amendments to report, each cut down to the parts that concern the variant's readers."""
    options: tuple[str, ...] = ()
    """The ids of the add-ons whose changes the variant reports."""
    combinations: tuple[tuple[str, tuple[str, ...]], ...] = ()
    """The subscribers with add-ons who get this variant.

    Each pair is the name of their plan's own variant ("" if it has none) and their add-ons' ids.
    """

    @property
    def may_terminate(self) -> bool:
        """Whether any amendment in the variant gives the right to terminate.

        Favourable changes beside an adverse one do not take the right away (Eht. 132. § (7)).
        """
        return any(amendment.may_terminate for amendment in self.amendments)


def variants(assessment: Assessment) -> list[AssessedVariant]:
    """The notice variants of a release: the general one, then one for each distinct set of changes.

    A plan that no change concerns is in none. A release for new contracts only has no variants.
    """
    if assessment.kind == "new-contracts":
        return []
    audience = Audience.of(assessment.comparison.old, assessment.comparison.new)
    existing = {*assessment.comparison.old.prices.plans} - assessment.vacant
    existing |= {*audience.names} - {
        one.plan for one in assessment.comparison.plans if one.fact == "plan"
    }
    binding = tuple(_without_offers(one) for one in assessment.amendments if one.binds)
    found = {_contents(binding): AssessedVariant(GENERAL, (), binding or assessment.amendments)}
    for plan in (plan for plan in audience.names if plan in existing):
        if own := _concerning(binding, (plan,), audience):
            known = found.setdefault(
                key := _contents(own), AssessedVariant(f"plan-{plan}", (), own)
            )
            found[key] = replace(known, plans=(*known.plans, plan))
    bases = {"": (), **{one.name: one.plans for one in found.values() if one.plans}}
    old = assessment.comparison.old.prices
    changed = [
        key
        for key in audience.options
        if key in old.options and _concerning(binding, (key,), audience)
    ]
    for base, plans in bases.items():
        possible = {key for plan in plans if plan in old.plans for key in old.options_of(plan)}
        for options in _option_sets(
            [key for key in changed if key in possible or not base], len(bases)
        ):
            own = _concerning(binding, (*plans[:1], *options), audience)
            name = "-".join(filter(None, (base, "option", *options)))[:80]
            while name in (one.name for one in found.values()):
                name += "_"
            known = found.setdefault(key := _contents(own), AssessedVariant(name, (), own))
            found[key] = replace(
                known,
                options=tuple(dict.fromkeys((*known.options, *options))),
                combinations=(*known.combinations, (base, options)),
            )
    return list(found.values())


def _option_sets(changed: Sequence[str], bases: int) -> list[tuple[str, ...]]:
    """The combinations of changed add-ons that get a notice variant.

    They are all combinations, or if that is too many, the smallest ones and the full set. `bases`
    is the number of plan variants that each is combined with.
    """
    sets: list[tuple[str, ...]] = [(key,) for key in changed]
    room = MOST_COMBINATIONS
    for size in range(2, len(changed)):
        if (room := room - comb(len(changed), size) * bases) < 0:
            break
        sets += combinations(changed, size)
    return [*sets, tuple(changed)] if len(changed) > 1 else sets


def _concerning(
    amendments: Sequence[Amendment], held: Sequence[str], audience: Audience
) -> tuple[Amendment, ...]:
    """The parts of the amendments that concern a subscriber with the plan and add-ons in `held`."""
    own = (_narrowed(one, held, audience) for one in amendments if {*held} & {*one.plans})
    return tuple(one for one in own if one.changes or one.fees or one.facts)


def _without_offers(amendment: Amendment) -> Amendment:
    """The amendment without the fees, and their generated rows, that only future subscribers have.

    An entry fee or a promotion can share a table with fees that existing subscribers pay.
    """
    fees = tuple(fee for fee in amendment.fees if fee not in amendment.offers)
    data: list[FeeChange | PlanChange] = [*fees, *amendment.facts]
    keys = {key for fee in amendment.offers for key in fee.changes} - {
        key for one in data for key in one.changes
    }
    changes = tuple(one for one in amendment.changes if not (one.key in keys and is_generated(one)))
    return replace(amendment, fees=fees, changes=changes)


def _contents(amendments: Sequence[Amendment]) -> Hashable:
    """A key that is equal for two lists of amendments that would give the same notice."""
    return tuple(
        (
            one.id,
            one.fees,
            one.facts,
            *((own.key, own.row and own.row.cells) for own in one.changes),
        )
        for one in amendments
    )


def _narrowed(amendment: Amendment, held: Sequence[str], audience: Audience) -> Amendment:
    """The amendment with only the changes, cells and fees of the plan and add-ons in `held`."""

    def concerns(scope: Scope) -> bool:
        return any(audience.concerns(scope, key) for key in held)

    def own_cells(change: Change) -> Change:
        if not change.row:
            return change
        cells = (
            cell if concerns(cell.scope) or not cell.changed else replace(cell, changed=False)
            for cell in change.row.cells
        )
        return replace(change, row=replace(change.row, cells=tuple(cells)))

    return replace(
        amendment,
        changes=tuple(own_cells(one) for one in amendment.changes if concerns(one.scope)),
        fees=tuple(one for one in amendment.fees if concerns(one.scope)),
        facts=tuple(one for one in amendment.facts if concerns(one.scope)),
    )
