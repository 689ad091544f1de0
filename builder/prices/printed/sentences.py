"""Reads prices in running text, such as "A Net 100 díjcsomag havi díja bruttó 8 400 Ft"."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from builder.hungarian.spelling import fold_in_place
from builder.model import Paragraph
from builder.prices.printed.entries import PriceContext, PriceEntry
from builder.prices.printed.figures import CellText, amounts_in
from builder.prices.printed.grids import holds_figure
from builder.prices.printed.labels import (
    fee_name,
    is_name,
    read_label,
    split_name,
    tidy_label,
    title_name,
)
from builder.text.prose import sentence_spans
from builder.text.quantities import Quantity, forint_amounts

_LONGEST_LABEL = 90
# The definite article before a word: "A díj", ", az ár", " a(z) Alap"
_ARTICLE = re.compile(r"(?:^|[,;] |\s)(?:[Aa]z?|[Aa]\(z\)) (?=\S)")
# What stands between the net and gross amount of one price, folded: " + áfa, azaz bruttó "
_SAME_PRICE = re.compile(r"(?:[\s.,+()/:%\d-]|ho\b|afa\w*|val|nelkul|netto|brutto|azaz|vagyis)*")
# Words that show an amount not to be the current list price, folded:
# "500 Ft-tal nő", "8 000 Ft volt", "8 000 Ft helyett", "legfeljebb 5 000 Ft"
_NOT_THE_PRICE = re.compile(
    r"(?:ft|forint)-?(?:tal|rol|ra|tol|ig|nal)\b|\b(?:volt|lesz|helyett|legfeljebb|legalabb|ha"
    r"|amennyiben|peldaul|pl|eseten|kiveve|mellett\w*)\b"
)


def as_pair(paragraph: Paragraph, text: str) -> list[CellText] | None:
    """A line like "Belépési díj: 9 900 Ft" as two cells, label and value; None for other text."""
    colon = re.search(r":\s+", text)
    if not colon or not 0 < colon.start() <= _LONGEST_LABEL or re.match("Az? ", text):
        return None
    spans = slice(0, colon.start()), slice(colon.end(), None)
    cells = [CellText(paragraph, 0, paragraph.content, span) for span in spans]
    is_short = len(cells[1].text) <= _LONGEST_LABEL and not forint_amounts(cells[0].text)
    return cells if is_short and holds_figure(cells[1].text) else None


def sentence_entries(
    paragraph: Paragraph, text: str, context: PriceContext
) -> Iterator[PriceEntry]:
    """An entry for each list price of a plan or fee that the paragraph's sentences state."""
    for start, end in sentence_spans(text):
        sentence = text[start:end]
        label = read_label(sentence)
        # "határozatlan idejű szerződés esetén" and "Alap csomag esetén" set no condition.
        unconditional = re.sub(
            r"(?:hatarozatlan \w+ \w+|csomag) eseten", "", fold_in_place(sentence)
        )
        if label.conditional or label.dated or _NOT_THE_PRICE.search(unconditional):
            continue
        reached, subject = 0, ""
        for first, last in _prices(sentence):
            before = sentence[reached : first.start]
            # The "bruttó " of "bruttó 8 400 Ft" belongs to the price.
            opening = re.search(r"(?:nettó|bruttó):? $", before, re.I)
            tail = _SAME_PRICE.match(fold_in_place(sentence), last.end)
            reached = tail.end() if tail else last.end
            span = slice(start + first.start - len(opening[0] if opening else ""), start + reached)
            cell = CellText(paragraph, 0, paragraph.content, span)
            if entry := _entry(cell, before, subject, context):
                subject = entry.name if entry.is_plan else ""
                yield entry


def _prices(sentence: str) -> Iterator[tuple[Quantity, Quantity]]:
    """The first and last amount of each price in a sentence.

    They are the same amount, unless the price is given both net and gross.
    """
    amounts, folded = forint_amounts(sentence), fold_in_place(sentence)
    first = 0
    for at, (one, following) in enumerate(pairwise([*amounts, None])):
        if one and not (following and _SAME_PRICE.fullmatch(folded, one.end, following.start)):
            yield amounts[first], one
            first = at + 1


def _entry(cell: CellText, before: str, subject: str, context: PriceContext) -> PriceEntry | None:
    """The entry for the price in `cell`, named by the words `before` it; None if they name nothing.

    `subject` is the plan that the sentence has just spoken of, used if these words name no other.
    """
    *opening, words = map(tidy_label, _ARTICLE.split(before))
    if opening and not is_name(words):
        # "A Net 100 díjcsomag esetén a havi díj"
        words = f"{opening.pop()} {words}".strip()
    # "Nyugdíjasoknak a Net 100 havi díja" is no list price; "Tájékoztatjuk, hogy" changes nothing.
    if any(is_name(re.sub(r".*\bhogy\b", "", part)) for part in opening):
        return None
    # "Alap csomagért fizetendő havi díj pedig" becomes "Alap csomag havi díj".
    words = re.sub(r" pedig\b|(?<=csomag)(?:ért| esetén| esetében|nál|ban)\b| fizetendő", "", words)
    name, qualifiers = split_name(words)
    label = read_label(qualifiers)
    figures = amounts_in(cell, qualifiers, context)
    if not figures or len(words) > _LONGEST_LABEL:
        return None
    name = title_name(name) or subject
    if name and label.topic == "entry":
        figures = [replace(one, fee=fee_name(qualifiers)) for one in figures]
    elif not (name and figures[0].kind == "monthly"):
        name = ""
    audience = read_label(words).audience or context.audience
    if not name and not (is_name(words) or label.topic == "entry"):
        return None
    return PriceEntry(
        name or fee_name(words),
        context,
        cell.holder.origin,
        is_plan=bool(name),
        audience=audience,
        in_sentence=True,
        figures=figures,
    )
