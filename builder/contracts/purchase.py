"""How a device that is bought is paid for."""

from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal

from builder.settings.prices import FREE, Device, Price, PriceList


@dataclass(frozen=True, slots=True)
class Purchase:
    """The price of a device that is bought, and the parts in which it is paid."""

    price: Price
    """The price before the discount."""
    discount: Price
    down_payment: Price
    instalments: tuple[Price, ...]
    """Equal instalments in whole forints, of which the last takes what is left over."""


def purchase_of(device: Device, prices: PriceList, term: int | None) -> Purchase:
    """Work out how the device is paid for on a contract of `term` months.

    With None for `term`, the device's discount counts as earned.
    """
    earned = term is None or device.discount_term in (0, term)
    price, discount, down = (
        prices.price(quoted or Decimal(0), "other")
        for quoted in (device.price, device.discount if earned else None, device.down_payment)
    )
    if not (count := device.instalments):
        return Purchase(price, discount, FREE, ())
    rest = price - discount - down
    each = rest.gross // count
    parts = (*[each] * (count - 1), rest.gross - each * (count - 1))
    return Purchase(price, discount, down, tuple(_part(rest, gross) for gross in parts))


def _part(whole: Price, gross: Decimal) -> Price:
    """The part of `whole` that has this gross amount, with its net in proportion.

    The net follows from the gross, as a monthly price's does, so equal parts stay equal.
    """
    if gross == whole.gross:
        return whole
    step = Decimal("0.01" if whole.net % 1 else 1)
    return Price((whole.net * gross / whole.gross).quantize(step, ROUND_HALF_UP), gross)
