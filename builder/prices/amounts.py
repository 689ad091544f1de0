"""Works out a new price's net amount from its gross amount, or the reverse."""

from decimal import ROUND_HALF_UP, Decimal

from builder.hungarian.numbers import format_money, format_number
from builder.messages import _
from builder.prices.items import PriceItem
from builder.settings.prices import NetAndGross, Price, PriceList, prices_agree

FORINT, FILLER = Decimal(1), Decimal("0.01")


def new_price(
    prices: PriceList, item: PriceItem, net: Decimal | None = None, gross: Decimal | None = None
) -> Price:
    """The item's price with a new net or gross amount. The one not given follows from the VAT rate.

    Raise ValueError, with a message for the user, if both are given and do not fit the rate.
    """
    old, rate = item.price, prices.rate(item.service)
    if net in (None, old.net) and gross in (None, old.gross):
        return old
    factor = 1 + rate / 100
    if gross is None:
        assert net is not None
        return Price(net, _rounded(net * factor, item, net, old.gross))
    if net is None:
        return Price(_rounded(gross / factor, item, gross, old.net), gross)
    if not prices_agree(net, gross, rate):
        message = _(
            "{net} net and {gross} gross do not fit {rate}% VAT. "
            "Change only one of the two, and the other follows."
        )
        raise ValueError(
            message.format(
                net=format_money(net), gross=format_money(gross), rate=format_number(rate)
            )
        )
    return Price(net, gross)


def _rounded(exact: Decimal, item: PriceItem, given: Decimal, before: Decimal) -> Decimal:
    """`exact`, a computed net or gross amount, rounded to the forint or to the fillér (0.01).

    As in `PriceList.price`, the fillér is used for a usage fee and where the `given` amount has
    decimals. It is also used where `before`, the amount being replaced, was typed with decimals.
    """
    typed_finely = isinstance(item.quoted, NetAndGross) and before % 1
    step = FILLER if item.kind == "usage" or given % 1 or typed_finely else FORINT
    return exact.quantize(step, ROUND_HALF_UP)
