"""Reports a fee for what must be free: a bill, paying it, porting a number, or terminating."""

import re
from collections.abc import Iterator
from itertools import zip_longest

from builder.checks.analysis import Analysis
from builder.checks.fault import Fault, ProseSpan, in_plans
from builder.hungarian.spelling import fold
from builder.messages import _
from builder.model import Row, plain
from builder.prices.items import price_items
from builder.prices.printed.entries import listed_parameters
from builder.text.cells import cell_prices, is_price_column
from builder.text.prose import Passage

_FREE = (
    # "Papíralapú számla díja", "Számlázási díj", "Számla postázása"
    (
        "Eht. 128. § (4)",
        r"\bszamla(?:k|t)?[ -]?(?:\w+ )?(?:kiallit|kibocsat|keszit|kuld|postaz|nyomtat|kezbesit)"
        r"|\bszamla(?:zasi|zas|kezelesi)? ?(?:dij|koltseg|potdij|felar)|^szamlazas$"
        r"|(?:papir|nyomtatott|postai|elektronikus|\be-|pdf)[\w -]{0,12}szamla",
    ),
    # "Csekkes befizetés", "Bankkártyás fizetés díja", "Kényelmi díj"; not "előfizetési díj"
    (
        "Eht. 128. § (4)",
        r"csekk|befizet|(?:keszpenz|kartya|szemelyes|online|penztari|postai)\w* ?fizet"
        r"|\b(?:szamla)?fizetesi? (?:mod|dij|kezeles)|beszedes|atutalas|kenyelmi dij|tranzakcios"
        r"|keszpenz-?kezel|penztari",
    ),
    # "Számhordozás", "Hívószám elvitele másik szolgáltatóhoz"
    (
        "Eht. 150. § (9)",
        r"hordozas|portol|szam\w* ?(?:elvitel|atvitel|athozat|megtartas)",
    ),
    # "Felmondási díj", "Szerződésbontás", "A szolgáltatás megszüntetésének díja"
    (
        "Eszr. 16. § (1); Eht. 134. § (1)",
        r"felmond|szerzodes\w* ?(?:fel)?(?:bont|lezar|zaras)|kilepes|^lemondasi? dij"
        r"|(?:szerzodes|elofizetes|szolgaltatas)\w* ?(?:megszun|lemond)|^megszun\w+ (?:dij|kolts)"
        r"|leszereles",
    ),
)
# What is not such a fee: a copy ("számlamásolat"), an itemised bill ("részletező"), a reminder
# ("felszólítás"), a call to a ported number ("hívás"), what the subscriber is paid ("jóváírás").
_OTHER = re.compile(
    r"masolat|masodlat|potlas|ismetelt|reszletez|melleklet|felszolit|emlekeztet|kesedel|kesleltet"
    r"|reszletfiz|halaszt|kompenz|kedvezmeny|jovair|visszaterit|ujrakot|visszakapcs|\bhivas"
    r"|vissza nem|karterit|kieses|minimal|legkisebb"
)
# "Számhordozás díja: 2 000 Ft"
_NAME_AND_AMOUNT = re.compile(r"(?P<name>[^:.]{4,80}?)(?::| –| -)? (?P<amount>\d[^:]{0,40})")


def find(analysis: Analysis) -> Iterator[Fault]:
    message = _('"{name}" looks like a fee for what must be free ({law}). Remove it, or make it 0.')
    for item in price_items(analysis.document.prices):
        is_fee = item.kind in ("one_off", "monthly", "yearly", "usage", "option")
        if is_fee and item.price.gross and (law := _law_against(item.label)):
            yield Fault(in_plans(*item.path), message.format(name=item.label, law=law), "error")
    for passage, name in (
        _typed_fees(analysis) if analysis.is_telecom or analysis.document.prices.plans else ()
    ):
        if law := _law_against(name):
            yield Fault(ProseSpan(passage.start, passage.end), message.format(name=name, law=law))


def _law_against(name: str) -> str:
    """The citation of the law that forbids a fee of this name; "" if none does."""
    words = fold(name).strip()
    laws = (law for law, pattern in _FREE if re.search(pattern, words))
    return "" if _OTHER.search(words) else next(laws, "")


def _typed_fees(analysis: Analysis) -> Iterator[tuple[Passage, str]]:
    """The name and passage of each fee above 0 that is typed in a table or on a line of its own.

    In a table, both the row's label and the column's title count as names.
    """
    for rows in analysis.typed_tables:
        header = rows[0].table.header if rows[0].table else None
        titles = [plain(cell) for cell in header.cells] if header else []
        if _OTHER.search(fold(titles[0] if titles else "")):
            continue
        for passage in rows:
            assert isinstance(passage.holder, Row)
            names, paid = [], []
            for cell, title in zip_longest(passage.holder.cells, titles):
                words = plain(cell or ())
                amounts = cell_prices(words, priced=is_price_column(title or ""))
                if not amounts:
                    names.append(words)
                elif any(one.amount for one in amounts) and not any(listed_parameters(cell)):
                    paid.append(title or "")
            label = next((name for name in names if re.search(r"[^\W\d]{3}", name)), "")
            if paid := [title for title in paid if not _OTHER.search(fold(title))]:
                yield from ((passage, name) for name in dict.fromkeys((label, *paid)))
    for passage in analysis.prose.passages:
        line = analysis.prose.text[passage.start : passage.end].strip()
        found = None if passage.table else _NAME_AND_AMOUNT.fullmatch(line)
        if found and any(one.amount for one in cell_prices(found["amount"], priced=False)):
            yield passage, found["name"]
