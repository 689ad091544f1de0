"""Finds plans that were removed after `aszf prices adopt` and before the next release.

The archived version has such a plan only as a typed row, and the new one not at all.
"""

from collections import Counter
from contextlib import suppress
from dataclasses import replace
from functools import reduce
from typing import Any

from pydantic import ValidationError

from builder.model import Document
from builder.prices.adoption.proposal import AdoptionProposal
from builder.prices.printed.reading import read_prices
from builder.settings.prices import Plan


def with_vanished_plans(old: Document, new: Document) -> Document:
    """`old`, with the plans that it only typed, and that `new` dropped, in its price list.

    Their removal is then reported as that of a plan.
    """
    if not new.prices.plans or new.prices.plans.keys() <= old.prices.plans.keys():
        return old
    before, after = (
        Counter(one.name for one in read_prices(side.body).entries) for side in (old, new)
    )
    if not (fewer := before - after):
        return old
    typed = {_identity(plan) for plan in _adoptable(new).values()}
    listed = {_identity(plan) for plan in new.prices.plans.values()}
    vanished = {
        key: plan
        for key, plan in _adoptable(old).items()
        if plan.name in fewer
        and key not in new.prices.plans
        and _identity(plan) not in typed | listed
    }
    if not vanished:
        return old
    base = (
        old.prices
        if old.prices.plans
        else old.prices.model_copy(update={"vat": new.prices.vat, "prices": new.prices.prices})
    )
    return replace(old, prices=base.model_copy(update={"plans": old.prices.plans | vanished}))


def _adoptable(document: Document) -> dict[str, Plan]:
    """The plans that `aszf prices adopt` would enter."""
    plans: dict[str, Any] = {}
    for path, value in AdoptionProposal(document, "").settings.items():
        if path[0] == "plans" and (len(path) == 2 or path[1] in plans) and "speeds_of" not in path:
            reduce(lambda table, key: table.setdefault(key, {}), path[1:-1], plans)[path[-1]] = (
                value
            )
    found = {}
    for key, settings in plans.items():
        with suppress(ValidationError):
            found[key] = Plan.model_validate(settings)
    return found


def _identity(plan: Plan) -> tuple[str, str, str]:
    return plan.name, plan.audience, plan.description
