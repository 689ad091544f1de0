"""Runs the steps of a comparison, and links each changed value to the texts that print it."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace

from builder.hungarian.spelling import slug
from builder.model import EVERYONE, Document, Table
from builder.prices.items import items_by_parameter
from builder.prices.scopes import ParameterScopes
from notify.diff.changes import Change, Comparison, FeeChange, PlanChange
from notify.diff.clauses import body_changes
from notify.diff.cover import cover_changes
from notify.diff.parameters import ParameterUse, find_parameter_uses, parameter_changes
from notify.diff.prepared import prepared
from notify.diff.price_list import price_list_changes
from notify.diff.reworded_fees import reworded_fees
from notify.diff.splits import with_splits
from notify.diff.typed_fees import typed_fees
from notify.diff.vanished_plans import with_vanished_plans


def compare(old: Document, new: Document, *, trust_ids: bool = True) -> Comparison:
    """Find all that differs in what the two versions publish.

    Without `trust_ids`, clauses are matched by text alone, as suits ids that an import made up.
    """
    old, new, alignment = prepared(with_vanished_plans(old, new), new, trust_ids)
    body = with_splits(alignment, list(body_changes(alignment, ParameterScopes(old.prices))))
    changes = tuple(_with_keys([*cover_changes(old, new), *body]))
    parameter_uses = find_parameter_uses(changes)
    aliases: dict[str, list[str]] = {}
    for name, (item, _side) in (items_by_parameter(old.prices) | alignment.owners.items).items():
        aliases.setdefault(item.name, []).append(name)
    fees: list[FeeChange] = []
    plans: list[PlanChange] = []
    for found in price_list_changes(old.prices, new.prices):
        printed = _changes_printing(found, parameter_uses, aliases, alignment.owners)
        keys = tuple(change.key for change in printed)
        if isinstance(found, PlanChange):
            plans.append(replace(found, changes=keys))
        elif printed:
            first = printed[0]
            fees.append(
                replace(found, changes=keys, citation=first.citation, headings=first.headings)
            )
        else:
            fees.append(found)
    fees += typed_fees(alignment, changes, fees)
    parameters = tuple(parameter_changes(parameter_uses))
    fees += list(reworded_fees(alignment, changes, fees, parameters))
    return Comparison(old, new, changes, tuple(fees), tuple(plans), parameters, alignment)


def _with_keys(changes: Iterable[Change]) -> Iterator[Change]:
    """Give each change a unique `key`, such as "dijak/table/alap-100"; a repeat ends in "~2"."""
    used: Counter[str] = Counter()
    for change in changes:
        names = [change.id]
        table = change.row.table if change.row else change.new or change.old
        if isinstance(table, Table):
            names.append(table.id or "table")
        if change.row:
            names.append(slug(change.row.label) or "row")
        if change.kind == "moved":
            names.append("moved")
        key = "/".join(names)
        used[key] += 1
        yield replace(change, key=key if used[key] == 1 else f"{key}~{used[key]}")


def _changes_printing(
    found: FeeChange | PlanChange,
    parameter_uses: dict[str, list[ParameterUse]],
    aliases: dict[str, list[str]],
    owners: ParameterScopes,
) -> list[Change]:
    """The text changes that print a changed value of plans.toml.

    Those that print a bundle's total count for its prices, and those that print any value of a plan
    count for adding or removing the plan.
    """
    names = [found.name, *aliases.get(found.name, ())]
    if isinstance(found, FeeChange) and found.kind in ("plan", "term_price"):
        names += (found.name.rpartition(".")[0] + end for end in ("", ".gross", ".net"))
    elif isinstance(found, PlanChange) and found.fact == "plan":
        names += (name for name in parameter_uses if name.startswith(f"plans.{found.plan}."))
    elif isinstance(found, PlanChange) and found.fact in ("download", "upload"):
        # A plan with `speeds_of` is printed by the other plan's parameter.
        ending = f".{found.fact}.{found.detail}"
        names += (
            name
            for name in parameter_uses
            if name.endswith(ending) and found.plan in (owners.of(name) or EVERYONE).plans
        )
    return list(
        {at.change.key: at.change for name in names for at in parameter_uses.get(name, ())}.values()
    )
