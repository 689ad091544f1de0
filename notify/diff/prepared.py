"""Prepares two versions for comparing: ties typed prices to plans.toml, and rows to plans."""

from dataclasses import replace

from builder.model import Document, Inline, Money, Parameter, Text, transform_text
from builder.prices.binding import bind_typed_prices
from builder.prices.items import items_by_parameter
from builder.prices.paths import with_value
from builder.prices.scopes import ParameterScopes, printed_values, with_row_scopes
from builder.settings.prices import NetAndGross, PriceList, prices_agree
from notify.diff.alignment import Alignment
from notify.diff.list_continuity import with_plans_of
from notify.diff.old_prices import old_prices


def prepared(old: Document, new: Document, trust_ids: bool) -> tuple[Document, Document, Alignment]:
    """Return both versions, with price lists that say what their texts print, and the alignment."""
    old_owners = ParameterScopes(with_plans_of(old.prices, new.prices))
    before = bind_typed_prices(replace(old, prices=old_owners.prices), later=new)
    before = replace(before, prices=old.prices)
    after = bind_typed_prices(new)
    was_typed = after is not new
    if was_typed:
        after = replace(after, prices=_with_printed_sides(after))
    owners = ParameterScopes(after.prices)

    def unbound_if_different(node: Inline) -> Inline:
        """Turn a bound price back into plain text if it disagrees with plans.toml.

        It then shows as a change of its own.
        """
        if (
            isinstance(node, Parameter)
            and isinstance(node.value, Money)
            and node.name in owners.items
        ):
            item, side = owners.items[node.name]
            return node if getattr(item.price, side) == node.value.amount else Text(node.text)
        return node

    body = with_row_scopes(after.body, owners)
    alignment = Alignment(
        with_row_scopes(before.body, old_owners),
        transform_text(body, unbound_if_different) if was_typed else body,
        trust_ids=trust_ids,
        owners=owners,
    )
    completed = old_prices(before, after, alignment)
    return replace(old, prices=completed), replace(new, prices=after.prices), alignment


def with_later_plans(version: Document, later: Document) -> Document:
    """`version`, with the plans that it only typed, and that `later` lists, in its price list."""
    return prepared(version, later, True)[0] if later.prices.plans else version


def _with_printed_sides(document: Document) -> PriceList:
    """The document's price list, with typed net or gross amounts in place of computed ones.

    That is only where they differ by rounding: a typed 5 669 Ft is as good a net price of 5 953 Ft
    as the computed 5 670 Ft.
    """
    prices, items = document.prices, items_by_parameter(document.prices)
    for name, value in printed_values(document).items():
        if name in items and isinstance(value, Money):
            item, side = items[name]
            is_derived = side != prices.prices and not isinstance(item.quoted, NetAndGross)
            price = replace(item.price, **{side: value.amount})
            if (
                is_derived
                and price != item.price
                and prices_agree(price.net, price.gross, prices.rate(item.service))
            ):
                prices = with_value(
                    prices, item.path, NetAndGross(net=price.net, gross=price.gross)
                )
    return prices
