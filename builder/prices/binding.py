"""Turns a document's typed amounts and speeds into the price-list parameters that they state."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations

from builder.model import (
    Block,
    Document,
    Inlines,
    Money,
    Paragraph,
    Parameter,
    Row,
    Table,
    transform,
)
from builder.prices.printed.entries import PriceEntry, PriceFigure, PrintedSpan
from builder.prices.printed.matching import PriceMatching
from builder.prices.printed.reading import read_prices
from builder.text.flat import FlatText, Leaf, rebuild


def bind_typed_prices(document: Document, later: Document | None = None) -> Document:
    """The document, with a parameter in place of each typed figure that states one listed value.

    The parameter is named after the item of `document.prices`, but keeps the printed value and text
    even if the price list differs. An amount that is not marked net or gross is read the same way
    as the `later` version's unmarked amount of that item.
    """
    if not document.prices.has_prices:
        return document
    entries = read_prices(document.body).entries
    if all(figure.place.is_listed for entry in entries for figure in entry.figures):
        return document
    bound: dict[int, list[tuple[PrintedSpan, Parameter]]] = defaultdict(list)
    is_unmarked = any(one.kind != "speed" and not one.side for e in entries for one in e.figures)
    sides = _unmarked_sides(later) if later and is_unmarked else {}
    for name, figure in _unambiguous_figures(PriceMatching(entries, document.prices, sides)):
        if not (place := figure.place).is_listed:
            value = figure.value if figure.kind == "speed" else Money(figure.value)
            bound[id(place.holder)].append((place, Parameter(name, value, place.text)))

    def in_row(row: Row) -> Row:
        if not (own := bound.get(id(row))):
            return row
        cells = (
            _with_parameters(cell, [pair for pair in own if pair[0].cell == at])
            for at, cell in enumerate(row.cells)
        )
        return replace(row, cells=tuple(cells))

    def in_block(block: Block) -> Block:
        if isinstance(block, Paragraph) and id(block) in bound:
            return replace(block, content=_with_parameters(block.content, bound[id(block)]))
        if isinstance(block, Table) and any(id(row) in bound for row in block.all_rows):
            header = block.header and in_row(block.header)
            return replace(block, header=header, rows=tuple(map(in_row, block.rows)))
        return block

    return replace(document, body=transform(document.body, in_block)) if bound else document


def _unmarked_sides(document: Document) -> dict[str, str]:
    """By item name, whether the amount that the document prints unmarked is "net" or "gross"."""
    sides: dict[str, set[str]] = defaultdict(set)
    for _entry, figure, targets in PriceMatching(
        read_prices(document.body).entries, document.prices
    ).links():
        if not figure.side and len(targets) == 1 and targets[0].agrees and targets[0].item:
            sides[targets[0].item.name].add(targets[0].name.rpartition(".")[2])
    return {name: own.pop() for name, own in sides.items() if len(own) == 1}


def _unambiguous_figures(matching: PriceMatching) -> Iterator[tuple[str, PriceFigure]]:
    """The printed figures that match exactly one parameter, each after that parameter's name.

    A parameter is skipped if one entry, or two different things of one name, give it two values.
    """
    claims: dict[str, list[tuple[PriceEntry, PriceFigure]]] = defaultdict(list)
    for entry, figure, targets in matching.links():
        # Where the side is unknown, the amount must agree with the listed net or gross amount.
        has_side = figure.side or targets[0].name.rpartition(".")[0] in matching.sides
        if len(targets) == 1 and (has_side or figure.kind == "speed" or targets[0].agrees):
            claims[targets[0].name].append((entry, figure))
    for name, own in claims.items():
        if not any(
            one.value != two.value and (first is second or first.is_namesake_of(second))
            for (first, one), (second, two) in combinations(own, 2)
        ):
            yield from ((name, figure) for _entry, figure in own)


def _with_parameters(content: Inlines, parameters: list[tuple[PrintedSpan, Parameter]]) -> Inlines:
    if not parameters:
        return content
    flat, reached = FlatText(content), 0
    leaves: list[Leaf] = []
    for place, node in sorted(parameters, key=lambda pair: pair[0].start):
        if place.start >= reached:
            around = flat.cut(place.start, place.end)[0].around
            leaves += (*flat.cut(reached, place.start), Leaf(node, node.text, around))
            reached = place.end
    return rebuild([*leaves, *flat.cut(reached, len(flat.text))])
