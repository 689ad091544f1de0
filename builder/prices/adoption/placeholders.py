"""Finds the `{{ parameter }}` that prints each adopted figure or plan name just as it was typed."""

from collections.abc import Iterator
from contextlib import suppress

from builder.hungarian.numbers import format_like, format_money, format_number
from builder.prices.printed.entries import PriceFigure, PrintedSpan
from builder.prices.printed.matching import PriceMatching

_EXAMPLES = tuple(
    f"1{group}234{decimals}"
    for decimals in ("", ",00", ",0", ",000", ".00", ".0")
    for group in (" ", ".", "")
)


def placeholders(matching: PriceMatching) -> Iterator[tuple[PrintedSpan, str, str]]:
    """Each typed figure or plan name to replace: its place, its plan or fee, and its placeholder.

    The placeholder is like "{{ plans.alap.name }}", or "" if no parameter would print the same
    text.
    """
    for entry, figure, targets in matching.links():
        if not figure.place.is_listed and any(t.value == figure.value for t in targets):
            is_typed = figure.place.parameter is None
            format_filter = _format_filter(figure) if len(targets) == 1 and is_typed else None
            source = "" if format_filter is None else f"{{{{ {targets[0].name}{format_filter} }}}}"
            yield figure.place, figure.fee or entry.name, source
    named: dict[tuple[int, int], tuple[PrintedSpan, set[str]]] = {}
    for entry, plans in matching.plans.items():
        for place in entry.names:
            named.setdefault((id(place.holder), place.cell), (place, set()))[1].update(plans)
    for place, keys in named.values():
        # A name that two plans share stays typed where it stands for both.
        for key in keys if len(keys) == 1 else ():
            if place.parameter is None and place.text == matching.prices.plans[key].name:
                yield place, place.text, f"{{{{ plans.{key}.name }}}}"


def _format_filter(figure: PriceFigure) -> str | None:
    """The filter that makes a parameter print the figure as typed, such as ` | like("1.234")`.

    It is "" if no filter is needed, and None if none would do.
    """
    typed, value = figure.place.text, figure.value
    if typed == (format_number(value) if figure.kind == "speed" else format_money(value)):
        return ""
    for example in _EXAMPLES:
        with suppress(ValueError):
            if format_like(value, example) == typed:
                return f' | like("{example}")'
    return None
