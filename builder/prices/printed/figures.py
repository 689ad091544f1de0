"""Reads the amounts and speeds in one cell, with what its labels say about them."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property, lru_cache

from builder.hungarian.numbers import format_money
from builder.hungarian.spelling import fold_in_place
from builder.model import Inlines, Paragraph, Parameter, Row, Text
from builder.prices.printed.entries import FigureKind, PriceContext, PriceFigure, PrintedSpan
from builder.prices.printed.labels import PriceLabel, read_label, term_named
from builder.text.cells import PriceBasis, bare_number, basis_of, cell_prices
from builder.text.flat import OBJECT, FlatText, printable
from builder.text.quantities import Quantity, quantities, unit_named

# The kinds of speed, in folded text (lower case, no accents): "min.", "garantált"; "rendes";
# "maximális"; "hirdetett"; "névleges", "kínált".
_RANKS = {
    "minimum": r"\bmin\b|minim|garantalt",
    "normal": r"rendes|altalaban elerheto|szokasos",
    "maximum": r"\bmax\b|maxim",
    "advertised": r"hirdetett",
    "nominal": r"nevleges|kinalt",
}
# The words after an amount that belong to it, folded: "/hó + 27% áfa", " (bruttó)"
_AFTER = re.compile(
    r"\.?(?: ?/ ?(?!netto|brutto)\w+)* ?(?:\+ ?(?:\d+ ?% ?)?afa|\(?afa(?:-?val| nelkul)\)?"
    r"|\((?:netto|brutto)\)|(?:netto|brutto)\b(?!:? ?\d))?(?: ?/ ?(?!netto|brutto)\w+)*"
)
# A number without "Ft" that is marked net or gross, folded: "4 000 + áfa", "bruttó 4 200"
_MARKED = re.compile(r"(?:netto |brutto )?([\d .,]+?)(?: ?\+ ?afa)?")
_PERIODS: dict[str, FigureKind] = {"monthly": "monthly", "entry": "one_off", "one_off": "one_off"}


class CellText:
    """The plain text of a table cell, or of the `span` of a paragraph that is read like a cell."""

    def __init__(
        self, holder: Row | Paragraph, index: int, content: Inlines, span: slice = slice(0, None)
    ) -> None:
        self.holder, self.index, self.content, self.start = holder, index, content, span.start
        only = content[0] if len(content) == 1 else None
        whole = printable(only.text) if isinstance(only, Text) else self.flat.text
        whole = whole.replace(OBJECT, " ").replace("\n", " ")
        self.text = whole[span].rstrip()

    @cached_property
    def flat(self) -> FlatText:
        return FlatText(self.content)

    def place(self, start: int, end: int) -> PrintedSpan:
        """The `PrintedSpan` of the characters from `start` to `end` of this cell's text."""
        nodes = (leaf.node for _at, leaf in self.flat.within(self.start + start, self.start + end))
        name = next((node.name for node in nodes if isinstance(node, Parameter)), None)
        span = self.start + start, self.start + end
        return PrintedSpan(self.holder, self.index, *span, self.text[start:end], name)

    def place_of(self, one: Quantity) -> PrintedSpan:
        """The `PrintedSpan` of an amount: with its "Ft" in the standard form, else the number."""
        leaves = [leaf for _at, leaf in self.flat.within(*(self.start + at for at in one.figure))]
        typed = self.text[one.start : one.end].partition("/")[0].rstrip()
        if one.kind == "money" and not any(map(str.isdigit, typed)):
            return self.place(one.start, one.end)
        in_one_piece = isinstance(leaves[0].node, Text | Parameter) and typed in leaves[0].text
        is_usual = one.kind == "money" and typed == format_money(one.amount) and in_one_piece
        return self.place(*((one.start, one.start + len(typed)) if is_usual else one.figure))


@lru_cache(maxsize=4096)
def printed_amounts(text: str, priced: bool = False) -> tuple[Quantity, ...]:
    """The forint amounts in a text. With `priced`, for a price column, bare numbers count too."""
    found = cell_prices(text, priced=priced) or (_bare_pair(text) if priced else [])
    if priced and not found and (marked := _MARKED.fullmatch(fold_in_place(text))):
        found = _bare_in(marked, 1)
    # In "8 000 Ft / bruttó 8 400 Ft" the word after the slash is no unit.
    return tuple(
        replace(one, per="", end=text.rindex("/", 0, one.end)) if basis_of(one.per) else one
        for one in found
    )


def kind_of(label: PriceLabel) -> FigureKind:
    """How often the label says that an amount is paid: "monthly", "one_off", or else ""."""
    return _PERIODS.get(label.topic, "")


def first_kind(labels: list[PriceLabel]) -> FigureKind:
    """How often an amount is paid, by the first of the labels that says so; else ""."""
    kinds = [kind_of(label) for label in labels if kind_of(label)]
    return kinds[0] if kinds else ""


def amounts_in(cell: CellText, words: str, context: PriceContext) -> list[PriceFigure]:
    """The forint amounts of a cell, as figures. `words` is the text of its column and row labels.

    A cell with a negative amount or a usage rate gives none.
    """
    label = read_label(words)
    # Bare numbers are no forints under a header like "Kedvezmény (%)" or "Havi keret (db)".
    priced = bool(label.topic or label.basis) and not re.search(r"\((?:%|db|hó|nap)\)", words)
    found = printed_amounts(cell.text, priced)
    if not found or any(one.amount < 0 for one in found):
        return []
    folded, reached = fold_in_place(cell.text), 0
    own: list[str] = []
    for one in found:
        after = _AFTER.match(folded, one.end)
        end = after.end() if after else one.end
        unit = f"Ft/{one.per}" if one.per else "Ft"
        own.append(f"{cell.text[reached : one.start]} {unit}")
        own[-1] += cell.text[one.end : end]
        reached = end
    # Other words make it conditional: "3 hónapig díjmentes, azt követően 600 Ft", "5 000 Ft-tól"
    around = read_label(re.sub(r"/ ?\w+", " ", " ".join([*own, cell.text[reached:]])))
    qualified = around.conditional or bool({*around.own_words} - {"azaz", "vagyis"})
    sides = _sides(found, [basis_of(text) for text in own], words)
    kind = first_kind([*map(read_label, own), label])
    usage = any(read_label(text).topic == "usage" for text in own)
    figures = []
    for one, text, side in zip(found, own, sides, strict=True):
        services = read_label(text).services or label.services
        per = "" if kind_of(read_label(f"/{one.per}")) else one.per
        figure = PriceFigure(
            kind,
            one.amount,
            cell.place_of(one),
            side or label.basis or context.side,
            service=services[0] if len(services) == 1 else None,
            total=label.total or read_label(text).total,
            unit=per,
            conditional=qualified or label.conditional or label.dated or context.conditional,
        )
        # "60 000 Ft/év" is no monthly price, and no one-off fee. Nor is "/félév", "/nap" or "/hét".
        if re.match(r"(?:negyed|fel)?ev|nap|het", fold_in_place(per)):
            is_yearly = fold_in_place(per) == "ev" and not figure.conditional
            figure = replace(figure, conditional=True, per_year=is_yearly)
        elif label.conditional and not (qualified or context.conditional):
            figure = replace(figure, term=term_named(words))
        figures.append(figure)
    return [] if usage else figures


def _bare_pair(text: str) -> list[Quantity]:
    """The two numbers of a cell like "5 669 / 5 953" or "5 669 (5 953)"; [] for any other text."""
    pair = re.fullmatch(r"([^/(]+?) ?[/(] ?([^/()]+)\)?", text)
    found = [*_bare_in(pair, 1), *_bare_in(pair, 2)] if pair else []
    return found if len(found) == 2 else []


def _bare_in(match: re.Match[str], group: int) -> list[Quantity]:
    if not (one := bare_number(match[group], "money", "Ft")):
        return []
    start, end = (match.start(group) + at for at in one.figure)
    return [replace(one, start=start, end=match.end(group), figure=(start, end))]


def _sides(found: tuple[Quantity, ...], marked: list[PriceBasis], words: str) -> list[PriceBasis]:
    """Whether each amount of a cell is net or gross, completing what `marked` says of them.

    Of two amounts, one tells the other, as in "5 669 Ft + áfa (5 953 Ft)". A label like "nettó /
    bruttó" in `words` gives their order.
    """
    if len(found) != 2 or all(marked):
        return marked
    named = re.findall("netto|brutto", fold_in_place(words))
    if not any(marked) and len(set(named)) == 2:
        marked = [basis_of(named[0]), ""]
    if not any(marked):
        return marked
    first: PriceBasis = marked[0] or ("net" if marked[1] == "gross" else "gross")
    return [first, "gross" if first == "net" else "net"]


def speeds_in(cell: CellText, words: str) -> Iterator[PriceFigure]:
    for one, key in _speeds(cell.text, words):
        yield PriceFigure("speed", one.amount, cell.place(*one.figure), speed=key)


@lru_cache(maxsize=4096)
def _speeds(text: str, words: str) -> list[tuple[Quantity, tuple[str, str]]]:
    """The speeds in a cell's `text`, each with the direction and kind that its labels give.

    "100/20" is two speeds, if `words` has "le-/feltöltés" or "maximális/minimális".
    """
    folded, unit = fold_in_place(words), unit_named(words, "speed")
    found = [one for one in quantities(text) if one.kind == "speed"]
    if unit and not found:
        bare = bare_number(text, "speed", unit)
        found = [bare] if bare else [replace(n, kind="speed", unit=unit) for n in _bare_pair(text)]
    # "letöltés", "le-/feltöltés"
    ways = _in_order(folded, {"download": r"\ble(?:tolt|\b)", "upload": r"\bfel(?:tolt|\b)"})
    ranks = _in_order(folded, _RANKS)
    if len(ranks) > 1 and "nominal" in ranks and len(found) < len(ranks):
        ranks.remove("nominal")
    keys = [(way, rank) for way in ways or [""] for rank in ranks or [""]]
    # "10-20 Mbit/s" is a range, and four numbers may be ordered by way or by rank.
    if len(keys) != len(found) or re.search(r"\d ?[-–] ?\d", text) or (ways[1:] and ranks[1:]):
        keys = [("", "")] * len(found)
    return list(zip(found, keys, strict=True))


def _in_order(words: str, forms: dict[str, str]) -> list[str]:
    """The keys of the patterns in `forms` that match `words`, in the order of their matches."""
    found = {name: match for name, form in forms.items() if (match := re.search(form, words))}
    return sorted(found, key=lambda name: found[name].start())
