"""Finds the amounts that changed together with the words around them, as in a rewrite."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import accumulate

from builder.model import Clause, Money, Table, passages
from builder.prices.printed.entries import listed_parameters
from builder.text.quantities import Quantity, forint_amounts
from notify.diff.alignment import Alignment
from notify.diff.changes import Change, FeeChange, ParameterChange
from notify.diff.outline import Part
from notify.diff.pairs import MOST_COMPARISONS, Pairs, likeness, sketch
from notify.diff.typed_fees import basis_in, words_before

# What is added to a candidate pair's score, which starts as the likeness (0 to 1) of the words
# before the two amounts.
_SAME_AMOUNT = 0.6
_SAME_UNIT = 0.2
_SAME_RANK = 0.1


@dataclass(eq=False, frozen=True, slots=True)
class _AmountMention:
    """A forint amount in the old or new text of a change. `label` is the words before it."""

    quantity: Quantity
    text: str
    label: str
    change: Change

    @property
    def wording(self) -> tuple[Decimal, str]:
        """The amount and the words before it, by which a moved sentence is recognised."""
        return self.quantity.amount, self.label


_Pair = tuple[_AmountMention | None, _AmountMention | None]
_Sides = tuple[Change, list[_AmountMention], list[_AmountMention]]


def reworded_fees(
    alignment: Alignment,
    changes: Sequence[Change],
    fees: Sequence[FeeChange],
    parameters: Sequence[ParameterChange],
) -> Iterator[FeeChange]:
    """The amounts that rewritten texts changed, lost or gained, beyond those already found.

    `fees` and `parameters` hold the changes that are already found.
    """
    reported = _reported_amounts(fees, parameters)
    sides = [
        (change, _mentions(change, change.old_text), _mentions(change, change.new_text))
        for change in changes
        if change.kind in ("modified", "added", "removed") and not change.listed
    ]
    for old, new in _pairs(alignment, sides):
        is_unreported = any(
            one and one.quantity.amount not in reported[one.change.key] for one in (old, new)
        )
        if is_unreported and not (old and new and old.quantity.amount == new.quantity.amount):
            yield _fee(old, new)


def _pairs(alignment: Alignment, sides: list[_Sides]) -> list[_Pair]:
    """Pair the old and new amounts of changed texts; None stands for a missing side.

    They pair within one modified text first, then with the text in its place, then in its clause.
    """
    found: list[_Pair] = []
    for change, olds, news in sides:
        if change.kind == "modified":
            found += _paired(olds, news)
        elif not change.row and _is_typed(change):
            found += (*((old, None) for old in olds), *((None, new) for new in news))
    # A sentence that only went to another clause changes no amount.
    before = {old.wording for _change, olds, _news in sides for old in olds}
    after = {new.wording for _change, _olds, news in sides for new in news}
    found = [
        (old, new)
        for old, new in found
        if (old and new)
        or (old and old.wording not in after)
        or (new and new.wording not in before)
    ]
    gaps = accumulate(bool(old and new) for old, new in alignment.steps)
    gap_of = {new or old: gap for (old, new), gap in zip(alignment.steps, gaps, strict=True)}

    def place(part: Part, change: Change) -> object:
        return change.key if change.kind == "modified" else gap_of[part]

    def clause(part: Part, change: Change) -> object:
        if change.kind == "modified":
            return change.key if change.row else part
        above = part.parent and alignment.pairs.new_of.get(part.parent, part.parent)
        # Two whole clauses that stand apart have nothing to do with each other.
        return above if part.is_table else change.key

    found = _paired_again(_paired_again(found, place), clause)
    return [
        (old, new)
        for old, new in found
        if (old and new) or any(one and one.change.kind == "modified" for one in (old, new))
    ]


def _paired_again(found: list[_Pair], group: Callable[[Part, Change], object]) -> list[_Pair]:
    """Pair the amounts that still lack a partner, among those with the same `group` key."""
    pairs: list[_Pair] = []
    groups: dict[object, tuple[list[_AmountMention], list[_AmountMention]]] = defaultdict(
        lambda: ([], [])
    )
    for old, new in found:
        one = None if old and new else old or new
        place = one.change.place if one else None
        if one and place and (part := place.new or place.old):
            olds, news = groups[group(part, one.change)]
            (news if one is new else olds).append(one)
        else:
            pairs.append((old, new))
    return pairs + [pair for sides in groups.values() for pair in _paired(*sides)]


def _reported_amounts(
    fees: Sequence[FeeChange], parameters: Sequence[ParameterChange]
) -> dict[str, set[Decimal | None]]:
    """The amounts that fee and parameter changes already report, by the key of each text change.

    The total of a bundle is only among the parameters.
    """
    reported: dict[str, set[Decimal | None]] = defaultdict(set)
    for fee in fees:
        for key in fee.changes:
            reported[key] |= {fee.old, fee.new, fee.old_net, fee.new_net}
    for parameter in parameters:
        values = (parameter.old, parameter.new)
        for key in parameter.changes:
            reported[key] |= {value.amount for value in values if isinstance(value, Money)}
    return reported


def _mentions(change: Change, text: str) -> list[_AmountMention]:
    """The forint amounts in one text of a change; none for a row that plans.toml explains."""
    if change.row and all(cell.listed for cell in change.row.cells if cell.changed):
        return []
    return [
        _AmountMention(one, text, words_before(text, one.start), change)
        for one in forint_amounts(text)
    ]


def _paired(olds: list[_AmountMention], news: list[_AmountMention]) -> Iterator[_Pair]:
    """Pair old and new amounts by the words before them, their value, unit and position."""
    pairs: Pairs[_AmountMention] = Pairs()
    if len(olds) * len(news) > MOST_COMPARISONS:
        pairs.in_turn(olds, news, lambda one: one.quantity.amount)
    else:
        sketches = {one: sketch(one.label) for one in (*olds, *news)}
        pairs.best(
            (
                likeness(sketches[old], sketches[new])
                + (_SAME_AMOUNT if old.quantity.amount == new.quantity.amount else 0)
                + (_SAME_UNIT if old.quantity.per == new.quantity.per else 0)
                + (_SAME_RANK if first == second else 0),
                old,
                new,
            )
            for first, old in enumerate(olds)
            for second, new in enumerate(news)
        )
    yield from ((pairs.old_of.get(new), new) for new in news)
    yield from ((old, None) for old in olds if old not in pairs.new_of)


def _is_typed(change: Change) -> bool:
    """Whether an added or removed clause or table prints no value from plans.toml."""
    whole = change.new or change.old
    held = passages((whole,)) if isinstance(whole, Clause | Table) else ()
    return not any(any(listed_parameters(content)) for _holder, content in held)


def _fee(old: _AmountMention | None, new: _AmountMention | None) -> FeeChange:
    shown = new or old
    assert shown
    change = shown.change
    return FeeChange(
        source="table" if change.subject in ("row", "table") else "text",
        kind="typed",
        label=change.title if change.row else shown.label or change.title,
        old=old.quantity.amount if old else None,
        new=new.quantity.amount if new else None,
        basis=basis_in(shown.text, shown.quantity),
        unit=shown.quantity.per,
        citation=change.citation,
        headings=change.headings,
        scope=change.scope,
        changes=tuple(dict.fromkeys(one.change.key for one in (old, new) if one)),
        reworded=True,
    )
