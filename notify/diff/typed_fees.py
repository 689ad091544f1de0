"""Finds the amounts that changed in typed or imported tables and in running text."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from builder.model import Inlines, Money, Parameter, either
from builder.prices.printed.entries import PRICE_LIST_PREFIXES
from builder.text.cells import PriceBasis, basis_of, cell_prices, is_price_column
from builder.text.flat import OBJECT, FlatText
from builder.text.quantities import Quantity
from notify.diff.alignment import Alignment
from notify.diff.changes import Change, FeeChange
from notify.diff.describe import headings
from notify.diff.match_rows import Line
from notify.diff.outline import Part
from notify.diff.pairs import likeness
from notify.diff.passages import is_setting
from notify.diff.words import diff_spans


class PrintedAmount(NamedTuple):
    """A forint amount in a cell or sentence, with the name of the parameter that prints it."""

    quantity: Quantity
    name: str
    """The name of the parameter that prints the amount; "" for a typed one."""


AmountPair = tuple[PrintedAmount | None, PrintedAmount | None]

_SAME_SENTENCE = 0.5
_LABEL_WORDS = 10
_LABEL_LETTERS = 600


def typed_fees(
    alignment: Alignment, changes: Iterable[Change], listed: Iterable[FeeChange]
) -> list[FeeChange]:
    """The amounts that changed in table rows, and in sentences that otherwise stayed much alike.

    `listed` holds the changes in plans.toml, which are not reported again.
    """
    reported = {
        (fee.name, *sides)
        for fee in listed
        for sides in ((fee.old, fee.new), (fee.old_net, fee.new_net))
    }
    items = alignment.owners.items
    found: dict[object, FeeChange] = {}
    for change in changes:
        if change.kind in ("moved", "renumbered") or not change.place or not change.place.new:
            continue
        fees = _in_row(alignment, change) if change.row else _in_text(alignment, change)
        for fee, pair in fees:
            sources = {amount.name for amount in pair if amount}
            name = (
                items[fee.name][0].name
                if fee.name in items
                else fee.name.removesuffix(".gross").removesuffix(".net")
            )
            if (name, fee.old, fee.new) in reported or (
                fee.name.startswith(PRICE_LIST_PREFIXES) and len(sources) == 1
            ):
                continue
            # A parameter changes once, however often it is printed.
            key = (fee.name, fee.old, fee.new) if fee.name.startswith("terms.") else len(found)
            first = found.get(key, fee)
            keys = tuple(dict.fromkeys(first.changes + fee.changes))
            found[key] = replace(first, changes=keys, scope=either(first.scope, fee.scope))
    return list(found.values())


def _in_row(alignment: Alignment, change: Change) -> Iterator[tuple[FeeChange, AmountPair]]:
    place, row = change.place, change.row
    assert place and place.new and row
    if _is_generated(place.new_line or place.old_line):
        return
    for cell, (before, after) in zip(row.cells, alignment.tables[place.new].columns, strict=True):
        if not cell.changed:
            continue
        old, new = FlatText(_cell(place.old_line, before)), FlatText(_cell(place.new_line, after))
        priced = is_price_column(cell.column)
        olds, news = amounts(old, priced=priced), amounts(new, priced=priced)
        pairs: list[AmountPair]
        if len(olds) == len(news):
            pairs = list(zip(olds, news, strict=True))
        elif olds and news:
            pairs = _replaced(old, new)
        else:
            pairs = [(amount, None) for amount in olds] + [(None, amount) for amount in news]
        for pair in pairs:
            if fee := _fee(change, pair, old, new):
                basis = fee.basis or basis_of(cell.column)
                yield (
                    replace(fee, source="table", column=cell.column, basis=basis, scope=cell.scope),
                    pair,
                )


def _in_text(alignment: Alignment, change: Change) -> Iterator[tuple[FeeChange, AmountPair]]:
    assert change.place and change.place.new
    clause = change.place.new
    own = (clause, *clause.paragraphs)
    for after in clause.walk(alignment.apart) if change.kind == "added" else own:
        before = alignment.pairs.old_of.get(after)
        if not before or before.reading == after.reading or not _same_sentence(before, after):
            continue
        old, new = FlatText(before.content), FlatText(after.content)
        for pair in _replaced(old, new):
            if pair[1] and (fee := _fee(change, pair, old, new)):
                inside = headings(after)
                label = words_before(new.text, pair[1].quantity.start)
                label = label or (inside[-1].text if inside else "")
                yield (
                    replace(fee, label=label, headings=inside, citation=after.clause.citation),
                    pair,
                )


def _is_generated(line: Line | None) -> bool:
    """Whether a row is generated from plans.toml, all of it, even a word like "díjmentes"."""
    first = line.row.cells[0] if line and line.row.key else ()
    return any(
        isinstance(node, Parameter) and node.name.startswith(PRICE_LIST_PREFIXES) for node in first
    )


def _cell(line: Line | None, column: int | None) -> Inlines:
    return line.row.cells[column] if line and column is not None else ()


def _same_sentence(old: Part, new: Part) -> bool:
    """Whether two texts are alike enough, figures aside, for their amounts to be paired."""
    words = [re.sub(r"[\d\W]+", " ", part.reading.casefold()) for part in (old, new)]
    return words[0] == words[1] or likeness(old.sketch, new.sketch) >= _SAME_SENTENCE


def _replaced(old: FlatText, new: FlatText) -> list[AmountPair]:
    """Pair each old amount with the new one that the word-level diff puts in its place."""
    olds, news = amounts(old), amounts(new)
    pairs: list[AmountPair] = []
    for kept, before, after in diff_spans(old.text, new.text) if olds and news else ():
        removed = [amount for amount in olds if before[0] <= amount.quantity.start < before[1]]
        added = [amount for amount in news if after[0] <= amount.quantity.start < after[1]]
        if not kept and len(removed) == len(added):
            pairs += zip(removed, added, strict=True)
    return pairs


def _fee(change: Change, pair: AmountPair, old: FlatText, new: FlatText) -> FeeChange | None:
    """The `FeeChange` for an old and a new amount; None if they are equal."""
    before, after = pair
    amount = after or before
    # A price of nothing that comes or goes with its row changes no amount.
    if not amount or (before.quantity.amount if before else 0) == (
        after.quantity.amount if after else 0
    ):
        return None
    return FeeChange(
        source="text",
        kind="typed",
        label=change.title,
        old=before.quantity.amount if before else None,
        new=after.quantity.amount if after else None,
        basis=basis_in(new.text if after else old.text, amount.quantity),
        unit=amount.quantity.per,
        name=amount.name,
        citation=change.citation,
        headings=change.headings,
        scope=change.scope,
        changes=(change.key,),
    )


def basis_in(text: str, amount: Quantity) -> PriceBasis:
    """Whether the words beside an amount call it net or gross: "nettó 100 Ft", "100 Ft + áfa".

    It is "" if they do not, as for the first amount of "100 Ft (bruttó 127 Ft)".
    """
    before = re.search(r"\w+\W*$", text[max(amount.start - 12, 0) : amount.start])
    after = re.match(r" ?\+ ?\w+| \(\w+\)", text[amount.end :])
    return basis_of(after[0] if after else "") or basis_of(before[0] if before else "")


def words_before(text: str, start: int) -> str:
    """The last few words of the sentence before position `start`, as a label for an amount."""
    # A sentence ends as in "fizetendő. A" or "fizetendő; A", or with its line.
    sentence = re.split(
        r"[.;] (?=[A-ZÁÉÍÓÖŐÚÜŰ])|\n", text[max(start - _LABEL_LETTERS, 0) : start]
    )[-1]
    words = sentence.replace(OBJECT, "").split()
    lead = " ".join(words[-_LABEL_WORDS:]).strip(" :-–(")
    return f"… {lead}" if len(words) > _LABEL_WORDS else lead


def amounts(flat: FlatText, *, priced: bool = False) -> list[PrintedAmount]:
    """The forint amounts in a text. In a price column (`priced`), a bare number is one too."""
    return [PrintedAmount(one, _name(flat, one)) for one in cell_prices(flat.text, priced=priced)]


def _name(flat: FlatText, amount: Quantity) -> str:
    """The name of the setting that prints an amount's number; "" if none does."""
    for _offset, leaf in flat.within(*amount.figure):
        if isinstance(leaf.node, Parameter) and isinstance(leaf.node.value, Money | Decimal | int):
            return leaf.node.name if is_setting(leaf.node) else ""
    return ""
