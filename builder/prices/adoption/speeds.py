"""Turns the printed speeds of one plan into their values for plans.toml."""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from builder.prices.adoption.left import NotAdoptable
from builder.prices.printed.entries import PriceEntry
from builder.settings.prices import Plan

_RANKS = ("minimum", "normal", "maximum", "advertised")


def new_speeds(key: str, plan: Plan, entries: Sequence[PriceEntry]) -> dict[tuple[str, ...], Any]:
    """The plans.toml values, by key path, that add the printed speeds which plan `key` lacks.

    Raise `NotAdoptable` if the speeds conflict, are not labelled clearly or have no maximum.
    """
    printed: dict[str, dict[str, Decimal]] = defaultdict(dict)
    for figure in (figure for entry in entries for figure in entry.figures):
        way, rank = figure.speed
        if way and rank and printed[way].setdefault(rank, figure.value) != figure.value:
            raise NotAdoptable("two-prices")
    if not printed:
        raise NotAdoptable("speed-kind")
    settings: dict[tuple[str, ...], Any] = {}
    for way, new in printed.items():
        old = {k: v for k, v in getattr(plan, way) or () if v is not None}
        speeds = {rank: (new | old)[rank] for rank in _RANKS if rank in new | old}
        if "maximum" not in speeds:
            raise NotAdoptable("speed-maximum")
        rising = [speeds[rank] for rank in _RANKS[:3] if rank in speeds]
        if rising != sorted(rising) or speeds.get("advertised", 0) > speeds["maximum"]:
            raise NotAdoptable("speed-order")
        if not old:
            settings["plans", key, way] = speeds
        else:
            settings |= {("plans", key, way, k): new[k] for k in new if k not in old}
    return settings
