"""Reports an entry fee that the terms print but plans.toml lacks, so that contracts omit it."""

from collections.abc import Iterator

from builder.checks.analysis import Analysis
from builder.checks.fault import Fault
from builder.messages import _
from builder.prices.printed.labels import read_label


def find(analysis: Analysis) -> Iterator[Fault]:
    matching = analysis.printed_prices
    missing = [
        (figure, entry.name)
        for entry in matching.entries
        for figure in entry.figures
        if figure.value and not figure.conditional and not figure.place.is_listed
        if (label := read_label(figure.fee or entry.name)).topic == "entry" and not label.own_words
        if (matching.plans[entry] if figure.fee else matching.scope(entry) != frozenset())
        if matching.prices.plans and not matching.targets(entry, figure)
    ]
    if missing:
        names = list(dict.fromkeys(name for _figure, name in missing))
        message = _(
            "The terms print an entry fee that plans.toml lacks, so summaries and contracts omit "
            "it: {names}. Run `aszf prices adopt`, or enter it there under the same name."
        ).format(names=", ".join(names[:3]) + (f" (+{len(names) - 3})" if names[3:] else ""))
        yield Fault(analysis.span_of(missing[0][0].place), message)
