"""Finds prices that change in plans.toml while the terms print the old price, or none."""

from collections.abc import Iterator, Mapping

from builder.findings import Finding, Origin, error
from builder.messages import _
from builder.model import Document
from builder.prices.binding import bind_typed_prices
from builder.prices.items import PriceItem, Side, items_by_parameter
from builder.prices.scopes import printed_values
from notify.diff.changes import Comparison


def unprinted_prices(comparison: Comparison) -> Iterator[Finding]:
    """An error for each price in plans.toml that the new terms should print but do not.

    That is a changed price, a new plan's price, or one that the old terms printed. The terms must
    hold every fee (Eszr. 10. § (6)), and must agree with the notice.
    """
    terms = comparison.new
    changed = {fee.name for fee in comparison.fees if fee.source == "plans"}
    added = {fact.plan for fact in comparison.plans if fact.fact == "plan" and fact.old is None}
    items = items_by_parameter(terms.prices)
    due = {items[name][0] for name in changed if name in items}
    due |= {item for item, _side in items.values() if item.plan in added}
    printed = _printed(terms, items)
    message = _(
        'The price of "{name}" changes in plans.toml, but the terms do not print it. Write '
        "`{parameter}` where they should, or run `aszf prices adopt`."
    )
    messages = {item: message for item in due - printed if item.price.gross}
    if any(change.kind != "added" for change in comparison.changes):
        message = _(
            'The terms no longer print the price of "{name}", but plans.toml still has it. Remove '
            "it there too, or write `{parameter}` where they should print it."
        )
        messages |= dict.fromkeys(_printed(comparison.old, items) - printed, message)
    file = Origin(f"aszf_source/providers/{terms.provider.id}/plans.toml")
    for item in sorted(messages, key=lambda item: item.name):
        parameter = f"{{{{ {item.name} }}}}"
        yield error(
            "unprinted-price", messages[item].format(name=item.label, parameter=parameter), file
        )


def _printed(version: Document, items: Mapping[str, tuple[PriceItem, Side]]) -> set[PriceItem]:
    """The prices among `items` that a version prints. A bundle's total counts for its services."""
    names = printed_values(bind_typed_prices(version)) if items else {}
    totals = {name.removesuffix(".gross").removesuffix(".net") for name in names}
    return {
        item
        for name, (item, _side) in items.items()
        if name in names or (item.kind == "plan" and item.name.rpartition(".")[0] in totals)
    }
