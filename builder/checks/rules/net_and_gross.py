"""Reports a net and a gross price that do not agree at the VAT rate."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import pairwise

from builder.checks.analysis import Analysis
from builder.checks.fault import Fault, ProseSpan, in_plans
from builder.hungarian.numbers import format_money, format_number
from builder.messages import _
from builder.prices.items import price_items
from builder.settings.prices import NetAndGross, prices_agree
from builder.text.cells import basis_of, sole_quantity
from builder.text.prose import Passage, Prose
from builder.text.quantities import forint_amounts

_RATES = (Decimal(27), Decimal(5), Decimal(18))
"""The VAT rates, in per cent: Áfa tv. (2007. évi CXXVII.) 82. §."""

# " + áfa", " + 27% áfa"
_PLUS_VAT = r" ?\+ ?(?:\d+ ?% )?afa"
# ", azaz ", " ("
_THAT_IS = r"[ ,;(/]+(?:(?:azaz|vagyis|osszesen) )?"
# The words around two amounts, with < in place of the net and > of the gross one:
# "nettó <, azaz bruttó >", "< + áfa (>"
_NET_FIRST = re.compile(
    rf"netto:? <(?:{_PLUS_VAT})?{_THAT_IS}brutto:? >|(?<!brutto )< netto{_THAT_IS}> brutto"
    rf"|<{_PLUS_VAT}(?:{_THAT_IS}brutto:? | ?[(=] ?)>"
)
# "bruttó >, azaz nettó <", "> (< + áfa"
_GROSS_FIRST = re.compile(rf"brutto:? >{_THAT_IS}netto:? <|> \((?:netto:? )?<{_PLUS_VAT}")


def find(analysis: Analysis) -> Iterator[Fault]:
    prices = analysis.document.prices
    for item in price_items(prices):
        net, gross, rate = item.price.net, item.price.gross, prices.rate(item.service)
        if isinstance(item.quoted, NetAndGross) and not prices_agree(net, gross, rate):
            yield Fault(in_plans(*item.path), _message(item.label, net, gross, rate), "error")
    rates = tuple(dict.fromkeys((*_RATES, *(rate for _service, rate in prices.vat))))
    for rows in analysis.typed_tables:
        yield from _in_table(analysis.prose, rows, rates)
    yield from _in_sentences(analysis.prose, rates)


def _message(name: str, net: Decimal, gross: Decimal, rate: Decimal) -> str:
    step = Decimal("0.01") if net % 1 or gross % 1 else Decimal(1)
    return _(
        '"{name}" is {net} net but {gross} gross; with {rate}% VAT the gross price is {right}. '
        "Correct one of the two."
    ).format(
        name=name,
        net=format_money(net),
        gross=format_money(gross),
        rate=format_number(rate),
        right=format_money((net * (1 + rate / 100)).quantize(step, "ROUND_HALF_UP")),
    )


def _in_table(prose: Prose, rows: list[Passage], rates: Sequence[Decimal]) -> Iterator[Fault]:
    """Report the rows of a typed table whose net and gross columns agree at none of `rates`."""
    columns: list[tuple[int, int]] = []
    fitting: Counter[Decimal] = Counter()
    suspects: list[tuple[Passage, Decimal, Decimal]] = []
    for row in rows:
        words = prose.folded[row.start : row.end]
        cells = words.split("\t")
        if "netto" in words and (named := _columns(cells)):
            columns = named
            continue
        for net_column, gross_column in columns:
            sides = (sole_quantity(cells[at], "money", "Ft") for at in (net_column, gross_column))
            net, gross = (side.amount if side and side.is_forints else None for side in sides)
            if net is None or gross is None or net == gross:
                continue
            rate = next((rate for rate in rates if prices_agree(net, gross, rate)), None)
            if rate is None:
                suspects.append((row, net, gross))
            else:
                fitting[rate] += 1
    # A bundle of services at two rates lies between them; a few such rows among many do not.
    mixed = len(suspects) * 3 > fitting.total()
    for row, net, gross in suspects:
        # A bundle's name: "Net + TV", "Duó", "Trió"
        is_bundle = mixed or re.search(r"\+|\b(?:duo|trio)", prose.folded[row.start : row.end])
        if not (is_bundle and _is_between(net, gross, rates)):
            rate = fitting.most_common(1)[0][0] if fitting else _nearest(net, gross, rates)
            cells = prose.text[row.start : row.end].split("\t")
            name = next((cell for cell in cells if cell.strip()), "")
            yield Fault(ProseSpan(row.start, row.end), _message(name, net, gross, rate))


def _columns(header: list[str]) -> list[tuple[int, int]]:
    """The indexes of each net column and its gross column; none if they do not pair up."""
    net, gross = (
        [index for index, cell in enumerate(header) if basis_of(cell) == basis]
        for basis in ("net", "gross")
    )
    return list(zip(net, gross, strict=True)) if len(net) == len(gross) else []


def _in_sentences(prose: Prose, rates: Sequence[Decimal]) -> Iterator[Fault]:
    """Report amounts like "nettó 100 Ft, azaz bruttó 130 Ft", which agree at none of `rates`."""
    text = prose.folded
    mentions = (found.start() for word in ("brutto", "afa") for found in re.finditer(word, text))
    for start, end in sorted({prose.passage_at(position)[:2] for position in mentions}):
        words, reached = text[start:end], 0
        for first, second in pairwise(forint_amounts(prose.text[start:end])):
            between = words[first.end : second.start].removeprefix(".")
            around = words[max(first.start - 8, 0) : first.start], between, words[second.end :][:14]
            if first.start < reached:
                continue
            if _NET_FIRST.search("{}<{}>{}".format(*around)):
                net, gross = first.amount, second.amount
            elif _GROSS_FIRST.search("{}>{}<{}".format(*around)):
                net, gross = second.amount, first.amount
            else:
                continue
            reached = second.end
            if net != gross and not any(prices_agree(net, gross, rate) for rate in rates):
                span = start + first.start, start + second.end
                message = _message(prose.quote(*span), net, gross, _nearest(net, gross, rates))
                yield Fault(ProseSpan(*span), message)


def _is_between(net: Decimal, gross: Decimal, rates: Sequence[Decimal]) -> bool:
    """Whether the VAT implied by two prices lies between the lowest and highest of `rates`."""
    return net * (100 + min(rates)) < gross * 100 < net * (100 + max(rates))


def _nearest(net: Decimal, gross: Decimal, rates: Sequence[Decimal]) -> Decimal:
    """The VAT rate that takes `net` closest to `gross`."""
    return min(rates, key=lambda rate: abs(net * (1 + rate / 100) - gross))
