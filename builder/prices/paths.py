"""Reads and replaces the values of a price list by their keys in plans.toml."""

from typing import Any, cast

from pydantic import BaseModel

from builder.settings.prices import PriceList


def value_at(holder: Any, path: tuple[str, ...]) -> Any:
    """The value reached by following `path` through settings and dicts; None if it is missing."""
    for key in path:
        holder = holder.get(key) if isinstance(holder, dict) else getattr(holder, key, None)
    return holder


def with_value(prices: PriceList, path: tuple[str, ...], value: object) -> PriceList:
    """A copy of the price list with `value` at `path`. A value of None removes a dict's entry."""

    def copy(holder: Any, path: tuple[str, ...]) -> Any:
        inner = copy(value_at(holder, path[:1]), path[1:]) if path[1:] else value
        if isinstance(holder, BaseModel):
            return holder.model_copy(update={path[0]: inner})
        return {key: one for key, one in (holder | {path[0]: inner}).items() if one is not None}

    return cast(PriceList, copy(prices, path))
