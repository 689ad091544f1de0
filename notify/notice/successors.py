"""The notice's table that compares a removed plan with the plan that its subscribers move to."""

from collections.abc import Iterator

from builder.hungarian.numbers import format_money, format_number
from builder.model import Table, text
from builder.prices.phrasing import allowance_amount
from builder.settings.prices import FREE, PriceList
from builder.text.cells import PriceBasis
from notify.diff.changes import Comparison, PlanChange
from notify.notice.fee_lines import basis_for
from notify.notice.phrasing import BOLD, Phrasing, styled


def plans_side_by_side(fact: PlanChange, comparison: Comparison, say: Phrasing) -> Table:
    """A table of a removed plan's and its successor's price, speeds, allowances and channels."""
    basis = basis_for(comparison, [fact.plan])
    old = dict(_figures(comparison.old.prices, fact.plan, basis, say))
    new = dict(_figures(comparison.new.prices, fact.successor, basis, say))
    rows = []
    for name in old | new:
        before, after = (side.get(name, say("fee.none")) for side in (old, new))
        rows.append(
            [
                text(name[:1].upper() + name[1:]),
                text(before),
                text(after) if before == after else styled(BOLD + after + BOLD),
            ]
        )
    return say.table("header.successor", rows, amounts=2)


def _figures(
    prices: PriceList, plan_id: str, basis: PriceBasis, say: Phrasing
) -> Iterator[tuple[str, str]]:
    """A plan's name, monthly price, speeds, allowances and channels, as (label, text) pairs."""
    plan = prices.plans[plan_id]
    yield say("successor.name"), plan.name
    monthly = sum(prices.monthly_prices(plan).values(), FREE)
    if basis == "net":
        yield say("successor.monthly_net"), format_money(monthly.net)
    yield say("successor.monthly"), format_money(monthly.gross)
    for way, speeds in (("download", plan.download), ("upload", plan.upload)):
        for kind, speed in speeds or ():
            if speed is not None:
                yield (
                    say(f"successor.{way}", kind=say(f"speed.{kind}")),
                    f"{format_number(speed)} Mbit/s",
                )
    for allowance in plan.allowances.values():
        yield (
            allowance.name,
            (
                f"{allowance_amount(allowance)} {say(f'period.{allowance.period}')}"
                if allowance.period != "month"
                else allowance_amount(allowance)
            ),
        )
    if plan.channels:
        yield say("successor.channels"), str(len(plan.channels))
