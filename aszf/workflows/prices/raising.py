"""Raising or cutting prices by a percentage."""

from collections.abc import Sequence
from decimal import Decimal

from aszf.workflows.prices.changing import Repricing, save_prices
from builder.findings import Finding, Refusal, error, refusal, warning
from builder.hungarian.numbers import format_number, parse_number, unambiguous
from builder.messages import _
from builder.prices.amounts import FILLER
from builder.prices.editing import PlansFile
from builder.prices.printed.entries import PriceEntry
from builder.prices.printed.matching import PriceMatching
from builder.prices.printed.reading import read_prices
from builder.prices.raising import PriceRise, chosen_items, raised_prices
from builder.resolve import load_terms
from builder.workspace import Workspace

_MOST_PERCENT = 1000


def raise_prices(
    workspace: Workspace,
    provider: str | None = None,
    *,
    percent: Decimal | float | str,
    round_to: Decimal | float | str | None = None,
    round_down: bool = False,
    plans: Sequence[str] = (),
    services: Sequence[str] = (),
    audiences: Sequence[str] = (),
    kinds: Sequence[str] = (),
    dry_run: bool = False,
) -> Repricing:
    """Raise gross prices in plans.toml by `percent`, or cut them if it is negative.

    Each goes to the nearest multiple of `round_to`, or with `round_down` to the one below, and
    its net price follows. Without `kinds`, the plans' monthly prices are raised.
    """
    rise = PriceRise(
        _percentage(percent), None if round_to is None else _step(round_to), round_down
    )
    provider_id = workspace.only_provider(provider)
    file = PlansFile(workspace, provider_id)
    findings: list[Finding] = []
    plans, services, audiences, kinds = (
        [one] if isinstance(one, str) else one for one in (plans, services, audiences, kinds)
    )
    items = chosen_items(
        file, findings, plans=plans, services=services, audiences=audiences, kinds=kinds
    )
    if not items:
        message = _(
            "No price in plans.toml meets these choices. `aszf prices list` shows the plans, "
            "and `aszf prices adopt` takes them from the terms' tables."
        )
        raise Refusal(error("price-choice", message), *findings)
    if not plans and any(item.kind == "plan" for item in items):
        findings += _left_typed(workspace, provider_id, services, audiences)
    new = raised_prices(file, items, rise, findings)
    above = sum(price.gross > rise.exact(file.items[key].price.gross) for key, price in new.items())
    if above and rise.percent > 0:
        message = _(
            "Prices that rounding takes above {percent}%: {count}. If the rise follows an index, "
            "which it must not exceed, raise the old prices with --round-down instead."
        ).format(percent=format_number(rise.percent), count=above)
        findings.append(warning("rounded-up", message))
    return save_prices(workspace, provider_id, file, new, findings, dry_run)


def _left_typed(
    workspace: Workspace, provider_id: str, services: Sequence[str], audiences: Sequence[str]
) -> list[Finding]:
    """Warn of monthly prices that a rise misses, since they are typed and not in plans.toml."""
    try:
        terms = load_terms(workspace, provider_id)
    except Refusal:
        message = _(
            "The terms have errors, so aszf could not look for typed prices that this leaves as "
            "they are. Run `aszf check`."
        )
        return [warning("price-kept", message)]
    matching = PriceMatching(read_prices(terms.body).entries, terms.prices)
    files: dict[str, list[PriceEntry]] = {}
    for entry in matching.entries:
        typed = any(
            one.kind == "monthly" and one.value and one.place.parameter is None
            for one in entry.list_prices
            if not (one.place.is_listed or matching.targets(entry, one))
        )
        # An entry that does not say its service or audience may be one of those chosen.
        other_service = services and entry.services and {*services}.isdisjoint(entry.services)
        other_audience = audiences and entry.audience and entry.audience not in audiences
        if typed and entry.is_plan and not (entry.in_sentence or other_service or other_audience):
            files.setdefault(entry.origin.file, []).append(entry)
    message = _(
        "These monthly prices are typed in the terms and are not in plans.toml, so they stay: "
        "{names}. Change them by hand. `aszf prices adopt --dry-run` says why they are not adopted."
    )
    return [
        warning(
            "price-kept",
            message.format(names=", ".join(dict.fromkeys(f'"{one.name}"' for one in entries))),
            entries[0].origin,
        )
        for entries in files.values()
    ]


def _number(value: Decimal | float | str, option: str) -> Decimal:
    text = value if isinstance(value, str) else unambiguous(Decimal(str(value)))
    try:
        return parse_number(text)
    except ValueError as fault:
        raise refusal("price-choice", f"{option}: {fault}") from None


def _percentage(value: Decimal | float | str) -> Decimal:
    percent = _number(value.rstrip("% ") if isinstance(value, str) else value, "--percent")
    if not percent or not -100 < percent <= _MOST_PERCENT:
        message = _("Prices cannot change by {percent}%. Write it like 4.2, or -5 for a cut.")
        raise refusal("price-choice", message.format(percent=format_number(percent)))
    return percent


def _step(value: Decimal | float | str) -> Decimal:
    step = _number(value, "--round")
    if step <= 0 or step % FILLER:
        message = _("Prices cannot be rounded to {step} Ft. Write it like 10, 1 or 0.01.")
        raise refusal("price-choice", message.format(step=format_number(step)))
    return step
