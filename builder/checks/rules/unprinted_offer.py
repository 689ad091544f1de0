"""Reports what plans.toml holds, and summaries and contracts state, but the terms omit."""

from collections.abc import Iterator

from builder.checks.analysis import Analysis
from builder.checks.fault import Fault, SettingKey, in_plans
from builder.findings import Severity
from builder.messages import _
from builder.model import Parameter, passages, walk_inlines
from builder.prices.items import items_by_parameter, price_items
from builder.resolve.plan_tables import PLAN_RATES, rate_tables

_TABLES = {
    "yearly": "recurring_fees",
    "option": "recurring_fees",
    "device_discount": "devices",
    "down_payment": "devices",
}
"""The generated table that prints each kind of price."""


def find(analysis: Analysis) -> Iterator[Fault]:
    """Report the prices and plan conditions of plans.toml that the terms do not print.

    It is an error where the price tables are generated, and otherwise a warning, since a typed text
    may say it in its own words.
    """
    for place, name, table in _unprinted(analysis):
        ids = (one.table.id for one in analysis.prose.passages if one.table)
        severity: Severity = "error" if "monthly_fees" in ids else "warning"
        message = _(
            'The terms do not print "{name}" from plans.toml. Write `{table}` in the fee annex, '
            "or print its parameter there."
        )
        yield Fault(place, message.format(name=name, table=f"::: table {table}"), severity)


def _unprinted(analysis: Analysis) -> Iterator[tuple[SettingKey, str, str]]:
    """The setting, the parameter name and the table that would print it, for each omitted value."""
    prices = analysis.document.prices
    due = [
        (in_plans(*item.path), item.name, _TABLES.get(item.kind, "monthly_fees"))
        for item in price_items(prices)
        if item.term or item.kind in _TABLES
    ]
    due += (
        (in_plans("plans", key, field), f"plans.{key}.{field}", "plan_conditions")
        for key, plan in prices.plans.items()
        for field in ("area", "billing_unit_seconds")
        if getattr(plan, field)
    )
    due += (
        (in_plans("plans", plans[0], "rate_table"), f"tables.{name}", PLAN_RATES)
        for name, plans in rate_tables(prices).items()
    )
    if not due:
        return
    contents = (content for _holder, content in passages(analysis.document.body))
    nodes = (node for content in contents for node in walk_inlines(content))
    printed = {node.name for node in nodes if isinstance(node, Parameter)}
    printed |= {one.name for *_typed, found in analysis.printed_prices.links() for one in found}
    items = items_by_parameter(prices)
    printed |= {items[name][0].name for name in printed if name in items}
    # A table of rates without a price column prints no parameter, but is known by its scope.
    scopes = {rows[0].table.scope.plans for rows in analysis.typed_tables if rows[0].table}
    printed |= {f"tables.{name}" for name, plans in rate_tables(prices).items() if plans in scopes}
    yield from (one for one in due if one[1] not in printed)
