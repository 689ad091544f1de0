"""Groups the differences of a comparison into amendments, which are then judged one by one."""

import hashlib
import json
import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from typing import TypeVar

from builder.model import Clause, Row, Table, either, walk
from builder.resolve.plan_tables import GENERATED
from notify.assessment.assessed import RENUMBERING, Amendment
from notify.assessment.audience import Audience
from notify.assessment.promises import withdrawn_entries
from notify.assessment.references import stale_references
from notify.diff.changes import Change, Comparison, FeeChange, PlanChange
from notify.diff.redirected import opening_words

MANY_ROWS = 10
"""If more rows than this change in one table for the same subscribers, they are one amendment."""

_TABLES_SHOWING: dict[str, Collection[str]] = {
    "plan": GENERATED,
    "audience": GENERATED,
    "closed": ("plans", "monthly_fees", "closed_plans"),
    "discount": ("discounts",),
    "device": ("devices",),
    "allowance": ("allowances",),
    **dict.fromkeys(("area", "billing_unit_seconds"), ("plan_conditions",)),
}
"""For each kind of plan data, the ids of the generated tables that show it."""

DataChange = TypeVar("DataChange", FeeChange, PlanChange)


def group_into_amendments(comparison: Comparison) -> list[Amendment]:
    """Group a comparison's text, fee and plan changes into amendments, with renumbering last.

    Each of those changes is in at least one amendment.
    """
    audience = Audience.of(comparison.old, comparison.new)
    groups = _group([_scoped(change) for change in comparison.changes])
    renumbered = groups.pop(RENUMBERING, [])
    shown = {change.key: (key, change) for key, group in groups.items() for change in group}
    fees = _distribute((fee for fee in comparison.fees if not fee.reworded), shown, audience)
    facts = _distribute(comparison.plans, shown, audience)
    amendments = [
        _amendment(key, groups.get(key, ()), fees.get(key, ()), facts.get(key, ()), audience)
        for key in dict.fromkeys([*groups, *fees, *facts])
    ]
    amendments = [
        _with_reference_targets(one, comparison) for one in _with_parameters(amendments, comparison)
    ]
    if renumbered:
        amendments.append(_amendment(RENUMBERING, renumbered, (), (), audience))
    return amendments


def table_key(change: Change) -> str:
    """The start of a changed row's key, which names its table: "id/table" of "id/table/row"."""
    return "/".join(change.key.split("/")[:2])


def is_generated(change: Change) -> bool:
    """Whether a change is in a table generated from plans.toml.

    The fee and plan changes then describe it in full.
    """
    return _table_id(change) in GENERATED


def _table_id(change: Change) -> str:
    """The id of the table that a change adds, removes or changes a row of; otherwise "".

    A generated table appears as a whole with its first row, and disappears with its last.
    """
    whole = change.new or change.old
    if isinstance(whole, Table) and change.kind in ("added", "removed"):
        return whole.id
    return change.row.table.id if change.row else ""


def plan_of_row(change: Change) -> str:
    """The id of the one plan that a changed row of a generated table is about; otherwise ""."""
    alone = len(change.scope.plans) == 1 and not change.scope.services
    return change.scope.plans[0] if alone and is_generated(change) else ""


def with_split_parts(change: Change, comparison: Comparison) -> tuple[str, str]:
    """A change's old and new text, joined with those of the other clauses of its split or merge."""
    whole = change.split_from or change.merged_into or change.id
    parts = [
        part
        for part in (comparison.changes if change.subject == "clause" else ())
        if part.subject == "clause"
        and part.kind != "moved"
        and whole in (part.id, part.split_from, part.merged_into)
    ]
    old, new = zip(*map(_typed_texts, parts or [change]), strict=True)
    return "\n".join(old), "\n".join(new)


def _typed_texts(change: Change) -> tuple[str, str]:
    """A change's old and new text, less the generated table rows of an added or removed clause."""
    whole = change.new or change.old
    blocks = walk(whole.body) if isinstance(whole, Clause) and change.kind != "modified" else ()
    if {block.id in GENERATED for block in blocks if isinstance(block, Table)} != {True}:
        return change.old_text, change.new_text
    old, new = (re.sub(r"(?m)^.* \| .*$", "", one) for one in (change.old_text, change.new_text))
    return old, new


def _with_parameters(amendments: Sequence[Amendment], comparison: Comparison) -> list[Amendment]:
    """The amendments, each with the changed parameters it prints and the list entries it drops."""
    printing = defaultdict(list)
    for parameter in comparison.parameters:
        for key in parameter.changes:
            printing[key].append(parameter)
    gone = list(withdrawn_entries(comparison))
    return [
        replace(
            one,
            parameters=tuple(dict.fromkeys(p for own in one.changes for p in printing[own.key])),
            withdrawn=tuple(
                entry
                for entry in gone
                if any(own.old_text.count(entry) > own.new_text.count(entry) for own in one.changes)
            ),
        )
        for one in amendments
    ]


def _with_reference_targets(amendment: Amendment, comparison: Comparison) -> Amendment:
    """The amendment, with the new targets of its stale references mixed into its fingerprint.

    The user confirms where a reference leads, so a new target must outdate the confirmation.
    """
    stale = stale_references(amendment.changes, comparison)
    targets = [opening_words(one.new_target) if one.new_target else "" for one, _origin in stale]
    if not targets:
        return amendment
    return replace(amendment, fingerprint=_digest([amendment.fingerprint, *targets]))


def _scoped(change: Change) -> Change:
    """The change, with the scope of a whole generated table narrowed to the scopes of its rows."""
    whole = change.new or change.old
    if isinstance(whole, Table) and is_generated(change):
        return replace(change, scope=either(*(row.scope for row in whole.rows)))
    return change


def _group(changes: Sequence[Change]) -> dict[str, list[Change]]:
    """The text changes by the id of the amendment that each belongs to."""

    def rows_key(change: Change) -> str:
        audience = (*change.scope.services, *change.scope.plans)
        return "/".join((table_key(change), f"({change.kind} rows)", *audience))

    rows = Counter(rows_key(change) for change in changes if change.row)
    groups = defaultdict(list)
    for change in changes:
        key = change.key
        if change.kind == "renumbered":
            key = RENUMBERING
        elif plan_of_row(change):
            # A bundle's price is one change, though it shows in a service's row and the total.
            key = f"{table_key(change)}/({plan_of_row(change)})"
        elif change.row and rows[rows_key(change)] > MANY_ROWS:
            key = rows_key(change)
        groups[key].append(change)
    return dict(groups)


def _distribute(
    data: Iterable[DataChange], shown: dict[str, tuple[str, Change]], audience: Audience
) -> dict[str, list[DataChange]]:
    """The fee or plan changes, by the id of each amendment whose text prints them.

    One that is not printed, or not for every plan that it concerns, also gets an id of its own.
    `shown` gives, for the key of each text change, its amendment's id and the change.
    """
    by_amendment = defaultdict(list)
    generated = [entry for entry in shown.values() if is_generated(entry[1])]
    for datum in data:
        printed = [shown[key] for key in datum.changes if key in shown]
        if isinstance(datum, PlanChange):
            printed += [entry for entry in generated if _row_shows(datum, entry[1])]
        keys = dict.fromkeys(key for key, _change in printed)
        reached = audience.plans_in(change.scope for _key, change in printed)
        if not printed or not set(audience.plans_in([datum.scope])) <= set(reached):
            keys[datum.name or f"plans.{datum.plan}"] = None
        for key in keys:
            by_amendment[key].append(datum)
    return dict(by_amendment)


def _row_shows(fact: PlanChange, row: Change) -> bool:
    """Whether a changed row of a generated table shows a change of plan data without a parameter.

    It can do so in words, or by being added or removed.
    """
    stored = row.new or row.old
    if fact.fact in ("fee", "option"):
        rows = stored.rows if isinstance(stored, Table) else (stored,)
        return any(
            isinstance(one, Row) and f"{fact.name}.".startswith(f"{one.key}.") for one in rows
        )
    return fact.plan in row.scope.plans and _table_id(row) in _TABLES_SHOWING.get(fact.fact, ())


def _amendment(
    key: str,
    changes: Sequence[Change],
    fees: Sequence[FeeChange],
    facts: Sequence[PlanChange],
    audience: Audience,
) -> Amendment:
    data: list[FeeChange | PlanChange] = [*fees, *facts]
    scopes = [change.scope for change in changes] or [datum.scope for datum in data]
    return Amendment(
        id=key,
        title=_title(changes, audience),
        changes=tuple(changes),
        fees=tuple(fees),
        facts=tuple(facts),
        plans=audience.plans_in(scopes),
        services=audience.services_in(scopes),
        fingerprint=_fingerprint(changes, data),
    )


def _title(changes: Sequence[Change], audience: Audience) -> str:
    if changes and (plan := plan_of_row(changes[0])):
        return audience.name_of(plan)
    return changes[0].title if len(changes) == 1 else ""


def _fingerprint(changes: Sequence[Change], data: Sequence[FeeChange | PlanChange]) -> str:
    """A short hash of an amendment's old and new texts, or of its values if it has no text.

    A clause's own number is left out, so that inserting another clause does not outdate its entry
    in the change file.
    """
    content = [(str(change.kind), change.old_text, change.new_text) for change in changes] or [
        (datum.name, str(datum.old), str(datum.new)) for datum in data
    ]
    return _digest(content)


def _digest(content: object) -> str:
    return hashlib.sha256(json.dumps(content).encode()).hexdigest()[:10]
