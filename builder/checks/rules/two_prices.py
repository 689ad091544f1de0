"""Reports a row or sentence that gives another price or speed than plans.toml does."""

from collections.abc import Iterator

from builder.checks.analysis import Analysis
from builder.checks.fault import Fault
from builder.hungarian.numbers import format_money, format_number
from builder.messages import _
from builder.prices.printed.entries import PriceFigure
from builder.prices.printed.matching import ListedValue


def find(analysis: Analysis) -> Iterator[Fault]:
    """Report typed prices, speeds and VAT amounts that disagree with plans.toml.

    A differing price or speed is an error: summaries and contracts would state the other value.
    """
    reported = set()
    links = analysis.printed_prices.links()
    # Of a row's two sides, the gross one is what a subscriber knows.
    for _entry, figure, targets in sorted(links, key=lambda link: link[1].side == "net"):
        place, target = figure.place, targets[0]
        # A parameter of plans.toml may well print another side or plan on purpose.
        key = id(place.holder), target.name.removesuffix(".net").removesuffix(".gross")
        if place.is_listed or key in reported:
            continue
        if any(one.agrees for one in targets):
            if _may_be_stale(analysis, figure, targets):
                message = _(
                    'For "{name}" the terms print {printed}, which is its net price in '
                    "plans.toml. Say that it is net, or correct it."
                ).format(name=target.label, printed=format_money(figure.value))
                yield Fault(analysis.span_of(place), message)
            continue
        reported.add(key)
        printed, listed = (
            f"{format_number(value)} Mbit/s" if figure.kind == "speed" else format_money(value)
            for value in (figure.value, target.value)
        )
        message = _(
            'For "{name}" the terms print {printed}, but plans.toml has {listed}. Correct one of '
            "the two, or print the parameter `{parameter}` here."
        ).format(name=target.label, printed=printed, listed=listed, parameter=target.name)
        yield Fault(analysis.span_of(place), message, "error")
    yield from _vat_amounts(analysis)


def _may_be_stale(analysis: Analysis, figure: PriceFigure, targets: list[ListedValue]) -> bool:
    """Whether a price printed without "net" or "gross" equals only the net one in a gross list.

    It may be out of date: after a rise of 5%, the old gross price is the new net one.
    """
    is_net = all(one.name.endswith(".net") for one in targets if one.agrees)
    return is_net and not figure.side and analysis.document.prices.prices == "gross"


def _vat_amounts(analysis: Analysis) -> Iterator[Fault]:
    """Report typed VAT amounts that do not fit the prices beside them, as after a price change."""
    matching = analysis.printed_prices
    for entry in matching.entries:
        typed = [figure for figure in entry.figures if figure.is_vat]
        own = (figure for figure in entry.figures if typed and not figure.conditional)
        items = [one.item for figure in own for one in matching.targets(entry, figure) if one.item]
        taxes = {item.name: item.price.gross - item.price.net for item in items}.values()
        # With a conditional price in the row, the tax may be that price's.
        if not taxes or any(one.conditional and not one.is_vat for one in entry.figures):
            continue
        for figure in typed:
            if all(abs(figure.value - tax) > 1 for tax in (*taxes, sum(taxes))):
                message = _(
                    'For "{name}" the terms print {printed} as VAT, which no longer fits its '
                    "price. Correct it."
                ).format(name=entry.name, printed=format_money(figure.value))
                yield Fault(analysis.span_of(figure.place), message)
