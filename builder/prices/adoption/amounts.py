"""Turns the printed net and gross figures of one price into its value for plans.toml."""

from collections.abc import Sequence
from decimal import Decimal

from builder.prices.adoption.left import NotAdoptable
from builder.prices.printed.entries import PriceFigure
from builder.settings.prices import PriceList, Taxed, prices_agree
from builder.text.cells import PriceBasis

Sides = dict[str, Decimal]
"""The printed amounts of one price, under the keys "net" and "gross". Either may be missing."""


def printed_sides(figures: Sequence[PriceFigure], unmarked: PriceBasis) -> Sides:
    """The net and gross amounts that the figures of one price state.

    A figure that is marked as neither is taken as `unmarked` says. Raise `NotAdoptable` if that is
    empty, or if the figures give two different net or gross amounts.
    """
    if not any(figure.value for figure in figures):
        return {"net": Decimal(0), "gross": Decimal(0)}
    sides: Sides = {}
    for figure in figures:
        if figure.side and sides.setdefault(figure.side, figure.value) != figure.value:
            raise NotAdoptable("two-prices")
    for figure in figures:
        if not figure.side and figure.value not in sides.values():
            if not unmarked:
                raise NotAdoptable("unmarked")
            if sides.setdefault(unmarked, figure.value) != figure.value:
                raise NotAdoptable("two-prices")
    return sides


def fits_vat_rate(sides: Sides, service: Taxed, prices: PriceList) -> bool:
    """Whether the net and gross amounts agree at the service's VAT rate; true if one is missing."""
    return len(sides) < 2 or prices_agree(sides["net"], sides["gross"], prices.rate(service))


def settings_amount(sides: Sides, service: Taxed, prices: PriceList) -> Decimal | Sides:
    """A printed price as it is written to plans.toml: one number, or both net and gross.

    One number is enough if the price is zero, or is printed only on the side (net or gross) that
    the price list uses. Raise `NotAdoptable` if net and gross do not fit the VAT rate.
    """
    if not fits_vat_rate(sides, service, prices):
        raise NotAdoptable("net-and-gross")
    if sides.keys() == {prices.prices} or not any(sides.values()):
        return sides[prices.prices]
    if len(sides) == 1:
        [(side, amount)] = sides.items()
        price = prices.model_copy(update={"prices": side}).price(amount, service)
        return {"net": price.net, "gross": price.gross}
    return {"net": sides["net"], "gross": sides["gross"]}
