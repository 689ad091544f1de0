"""Finds what the tool cannot judge in an amendment, so that a claim about it is questioned."""

import re
from collections import Counter
from collections.abc import Iterator
from decimal import Decimal

from builder.hungarian.spelling import fold
from builder.messages import _
from builder.model import format_value
from builder.text.quantities import quantities
from notify.assessment.adverse import (
    DATA_HANDLING,
    MORE_IS_BETTER,
    THRESHOLD,
    describe_fact,
    folded_headings,
    is_worse,
)
from notify.assessment.amendments import is_generated, with_split_parts
from notify.assessment.assessed import RENUMBERING, Amendment
from notify.assessment.promises import number_in, worsens
from notify.diff.changes import Change, Comparison

# Words that make or limit a right or a duty: "nem köteles", "csak írásban", "jogosult"
_BINDING = re.compile(r"\b(?:nem|sem|kell|köteles|jogosult|tilos|csak|kizárólag)\b", re.I)


def favourable_doubts(amendment: Amendment, comparison: Comparison) -> Iterator[str]:
    """One sentence for each thing that may or may not be in the subscriber's favour."""
    yield from (describe_fact(fact) for fact in amendment.facts if is_worse(fact) is None)
    prices = [fee for fee in amendment.fees if not THRESHOLD.search(fold(fee.label))]
    judged = {amount for fee in prices for amount in (fee.old, fee.new, fee.old_net, fee.new_net)}
    for parameter in amendment.parameters:
        if worsens(parameter) is not None:
            judged |= {number_in(parameter.old), number_in(parameter.new)}
    for change in _typed_changes(amendment):
        if DATA_HANDLING.search(folded_headings(change)):
            yield _("It concerns personal data.")
        if change.kind == "removed" and not change.merged_into:
            yield _("It takes a provision out of the terms.")
        old, new = (_unjudged_figures(words, judged) for words in _texts(change, comparison))
        if old != new:
            yield _("A deadline or another figure in it is not what it was.")


def administrative_doubts(amendment: Amendment, comparison: Comparison) -> Iterator[str]:
    """One sentence for each sign that a right or a duty changes in substance."""
    for change in _typed_changes(amendment):
        if change.kind != "modified" and not (change.split_from or change.merged_into):
            yield _("It adds a provision or takes one out.")
        old, new = (
            Counter(_BINDING.findall(words.casefold()))
            for words in with_split_parts(change, comparison)
        )
        for word in (old - new) + (new - old):
            yield _('It gains or loses the word "{word}".').format(word=word)


def unread_figures(amendment: Amendment, comparison: Comparison) -> Iterator[str]:
    """The figures in an amendment's typed text that the tool cannot check a claim against.

    They are those with no certain value, and the added or removed numbers with no known unit.
    """
    judged = {amount for fee in amendment.fees for amount in (fee.old, fee.new)}
    named = {format_value(side) for one in amendment.parameters for side in (one.old, one.new)}
    named |= {
        one for fact in amendment.facts for one in (fact.old, fact.new) if isinstance(one, str)
    }
    for change in _typed_changes(amendment) if amendment.id != RENUMBERING else ():
        sides = []
        for words in _texts(change, comparison):
            found = quantities(words)
            yield from (str(one.value) for one in found if one.kind == "unreadable")
            # A parameter is judged by its name, and a telephone number is no quantity.
            printed = [
                at.span() for name in named if name for at in re.finditer(re.escape(name), words)
            ]
            sides.append(
                Counter(
                    format_value(one.amount)
                    for one in found
                    if one.kind == "number"
                    and one.amount not in judged
                    and not any(start <= one.start and one.end <= end for start, end in printed)
                )
            )
        if change.subject != "cover":
            yield from (sides[1] - sides[0]) + (sides[0] - sides[1])


def _typed_changes(amendment: Amendment) -> Iterator[Change]:
    """The amendment's changes of typed wording: no moves, renumbering or generated tables."""
    return (
        one
        for one in amendment.changes
        if one.kind not in ("moved", "renumbered") and not is_generated(one)
    )


def _texts(change: Change, comparison: Comparison) -> tuple[str, str]:
    """The old and new text whose figures are compared; for a row, only its changed cells."""
    if not change.row:
        return with_split_parts(change, comparison)
    # A speed's column is judged by its header.
    cells = [
        cell
        for cell in change.row.cells
        if cell.changed and not MORE_IS_BETTER.search(fold(f"{cell.column} {change.title}"))
    ]
    return " | ".join(cell.old for cell in cells), " | ".join(cell.new for cell in cells)


def _unjudged_figures(words: str, judged: set[Decimal | None]) -> list[object]:
    """The figures of a text, apart from speeds, amounts of data and the numbers in `judged`."""
    return [
        one.meaning
        for one in quantities(words)
        if one.kind not in ("speed", "data")
        and not (isinstance(one.value, Decimal) and one.amount in judged)
    ]
