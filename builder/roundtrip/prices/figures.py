"""Finding the figures that print a price, and what stands in their place in the Word file."""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import NamedTuple

from builder.model import Inline, Parameter, transform_text
from builder.prices.editing import respelled
from builder.render.docx.units import ComparedUnit, characters, text_of
from builder.render.runs import TextRuns
from builder.roundtrip.pairing import gaps, likeness, pair
from builder.roundtrip.sources.printed import PrintedTerms, printed_units
from builder.text.cells import cell_prices, is_price
from builder.text.numerals import DIGITS, number_value

_FIGURE = re.compile(DIGITS)
_WORD = re.compile(rf"{DIGITS}|\w+|\S")
# Two characters for private use enclose the index of a parameter's name, in front of its text.
_MARK = re.compile("\U000f0000(\\d+)\U000f0001")
_ALIKE = 0.6

TextPosition = tuple[int, ...]
"""The position of a text in a unit: (cell index,) or (cell index, index of a footnote in it)."""


class PriceSlot(NamedTuple):
    """The position within a unit at which the parameter `name` prints a price."""

    place: TextPosition
    figure: int
    """The index of the price among all the figures of its text, from 0."""
    name: str


@dataclass(frozen=True, slots=True, eq=False)
class RetypedPrices:
    """A paragraph or a table row in which prices were typed over in Word."""

    old: ComparedUnit
    index: int
    """The index of the edited unit among the units wanted by the Word file."""
    amounts: tuple[tuple[str, Decimal], ...]
    """The new amounts, each after the name of the parameter that it was typed over."""
    restored: ComparedUnit
    """The unit as it is in Word, but with the old amounts put back."""

    @property
    def is_reworded(self) -> bool:
        return self.restored.key != self.old.key


def price_slots(printed: PrintedTerms, names: Collection[str]) -> list[list[PriceSlot]]:
    """For each printed unit, the positions at which the parameters in `names` print a figure."""
    found: list[str] = []

    def marked(node: Inline) -> Inline:
        if isinstance(node, Parameter) and node.name in names and _FIGURE.match(node.text):
            found.append(node.name)
            return replace(node, text=f"\U000f0000{len(found) - 1}\U000f0001{node.text}")
        return node

    def slots(unit: ComparedUnit) -> Iterator[PriceSlot]:
        for place, runs in _texts(unit).items():
            text = _text(runs)
            figures = [match.span() for match in _FIGURE.finditer(_MARK.sub("", text))]
            for mark in _MARK.finditer(text):
                start, own = (
                    len(_MARK.sub("", text[: mark.start()])),
                    _FIGURE.match(text, mark.end()),
                )
                if own and (span := (start, start + len(own[0]))) in figures:
                    yield PriceSlot(place, figures.index(span), found[int(mark[1])])

    document = replace(printed.document, body=transform_text(printed.document.body, marked))
    return [list(slots(unit)) for unit in printed_units(document, printed.look)]


def retyped_units(
    old: Sequence[ComparedUnit], new: Sequence[ComparedUnit], slots: Sequence[list[PriceSlot]]
) -> Iterator[RetypedPrices]:
    """Yield the prices typed over in each unit; `slots` locates the prices in the old units."""
    for j, i in sorted(_partners(old, new).items()) if any(slots) else ():
        if slots[i] and (found := retyped(old[i], new[j], j, slots[i])):
            yield found


def retyped(
    old: ComparedUnit, new: ComparedUnit, index: int, slots: list[PriceSlot]
) -> RetypedPrices | None:
    """Compare a unit with its version in Word, and return the prices typed over in its `slots`.

    None if no price was typed over, or if the text has changed so much that it is about something
    else.
    """
    before, after = _texts(old), _texts(new)
    if old.key == new.key or before.keys() != after.keys():
        return None
    amounts, restored = [], new
    for slot in slots:
        runs = _texts(restored)[slot.place]
        was, text = _text(before[slot.place]), _text(runs)
        if not (typed := _typed_over(was, text, _text(after[slot.place]), slot.figure)):
            continue
        amount, span, original = typed
        restored = _with_text(restored, slot.place, _with_span_replaced(runs, span, original))
        if amount != number_value(_FIGURE.findall(was)[slot.figure]):
            amounts.append((slot.name, amount))
    # A row that was typed over with another plan's name and price changes no price.
    renamed = old.kind == "row" and _label(old) != _label(restored)
    if restored is new or renamed or likeness(old, restored) < _ALIKE:
        return None
    return RetypedPrices(old, index, tuple(amounts), restored)


def with_amount(unit: ComparedUnit, slot: PriceSlot, amount: Decimal) -> ComparedUnit:
    """The unit with `amount` in place of the figure at `slot`, in the same number format."""
    runs = _texts(unit)[slot.place]
    old = list(_FIGURE.finditer(_text(runs)))[slot.figure]
    figure = respelled(f'"{old[0]} Ft"', amount).strip('" Ft')
    return _with_text(unit, slot.place, _with_span_replaced(runs, old.span(), figure))


def _typed_over(
    was: str, text: str, typed: str, figure: int
) -> tuple[Decimal, tuple[int, int], str] | None:
    """Find the amount typed in `text` over the figure number `figure` of the old text `was`.

    Returns the amount, its span in `text` and the old characters, or None. `typed` is the text as
    Word has it, while `text` may have earlier prices already put back.
    """
    olds, news = (list(_FIGURE.finditer(side)) for side in (was, text))
    old = olds[figure]
    if was != text and re.fullmatch(rf"\s*{DIGITS}(?:\sFt)?\s*", was):
        # In a cell of its own, "Ft" may have been dropped or added, or "díjmentes" typed.
        alone = re.fullmatch(rf"\s*(?:{DIGITS}(?:,-)?\s?(?:Ft)?|[^\W\d]+)\s*", text)
        prices = cell_prices(text.strip(), priced=True) if alone else []
        if prices:
            return prices[0].amount, (0, len(text)), was
    if len(olds) != len(news) or old[0] == news[figure][0]:
        return None
    new = news[figure]
    if _FIGURE.sub("0", was).split() != _FIGURE.sub("0", text).split():
        # Among reworded words, a figure may have only changed places, or got another unit.
        moved = old[0] in _FIGURE.findall(typed) or new[0] in (other[0] for other in olds)
        units = _WORD.findall(was[old.end() :])[:1], _WORD.findall(text[new.end() :])[:1]
        order = [_WORD.findall(_FIGURE.sub("0", side).lower()) for side in (was, text)]
        dropped, added = (
            Counter(order[0]) - Counter(order[1]),
            Counter(order[1]) - Counter(order[0]),
        )
        apart = sum(len(gap.old) + len(gap.new) for gap in gaps(*order))
        reordered = len(olds) > 1 and apart > dropped.total() + added.total()
        if moved or reordered or units[0] != units[1]:
            return None
    if re.search(r"(?<![\w.])[-−–]$", text[: new.start()]) and not re.search(
        r"[-−–]$", was[: old.start()]
    ):
        return None
    amount = number_value(new[0])
    return None if amount is None else (amount, new.span(), old[0])


def _partners(old: Sequence[ComparedUnit], new: Sequence[ComparedUnit]) -> dict[int, int]:
    """Map each new unit's index to its old one's, preferring units that differ only in prices.

    So a row is not matched to another row just because that one already had the new price.
    """
    pairing = pair(old, new)
    partners = pairing.staying | pairing.moved
    for gap in gaps([unit.key for unit in old], [unit.key for unit in new]):
        olds, news = (
            [_without_prices(old[i]) for i in gap.old],
            [_without_prices(new[j]) for j in gap.new],
        )
        had, has = Counter(olds), Counter(news)
        for shape in had:
            i_s = [i for i, own in zip(gap.old, olds, strict=True) if own == shape]
            j_s = [j for j, own in zip(gap.new, news, strict=True) if own == shape]
            unmoved = all(j not in partners or old[partners[j]].key != new[j].key for j in j_s)
            if had[shape] == has[shape] and unmoved:
                partners = {j: i for j, i in partners.items() if i not in i_s}
                partners |= zip(j_s, i_s, strict=True)
    return partners


def _without_prices(unit: ComparedUnit) -> tuple[str, ...]:
    """A unit's kind and the text of its cells, with "" for each cell that is a price."""
    cells = map(text_of, unit.cells)
    return (unit.kind, *("" if is_price(cell, True) else cell for cell in cells))


def _label(row: ComparedUnit) -> str:
    """The first cell with words, which says what a row is about."""
    return next((cell for cell in _without_prices(row)[1:] if re.search(r"[^\W\d]", cell)), "")


def _texts(unit: ComparedUnit) -> dict[TextPosition, TextRuns]:
    texts: dict[TextPosition, TextRuns] = {}
    for at, cell in enumerate(unit.cells):
        texts[(at,)] = cell
        texts |= {(at, n): run.note for n, run in enumerate(run for run in cell if run.note)}
    return texts


def _with_text(unit: ComparedUnit, place: TextPosition, runs: TextRuns) -> ComparedUnit:
    cell = list(unit.cells[place[0]])
    if place[1:]:
        at = [at for at, run in enumerate(cell) if run.note][place[1]]
        cell[at] = cell[at]._replace(note=runs)
    cells = list(unit.cells)
    cells[place[0]] = tuple(cell) if place[1:] else runs
    return replace(unit, cells=tuple(cells))


def _text(runs: TextRuns) -> str:
    """The runs' text with a plain space for each kind of space, so that offsets stay the same."""
    return re.sub(r"[^\S\n]", " ", "".join(map(characters, runs)))


def _with_span_replaced(runs: TextRuns, span: tuple[int, int], text: str) -> TextRuns:
    """The runs with `text` in place of `span`, formatted like the span's first character."""
    result, at = [], 0
    for run in runs:
        size = len(characters(run))
        start, end = span[0] - at, span[1] - at
        if start < size and end > 0:
            kept = run.text[: max(start, 0)], run.text[end:]
            run = run._replace(text=(text if start >= 0 else "").join(kept))
        if run.text or run.note or run.picture:
            result.append(run)
        at += size
    return tuple(result)
