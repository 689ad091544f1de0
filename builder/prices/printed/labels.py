"""Reads what the words of a header, a row's first cell or a heading say about a figure.

The patterns match folded text (lower case, without accents), unless they have accents themselves.
Their examples are given as a document prints them.
"""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from builder.hungarian.dates import MONTHS
from builder.hungarian.spelling import fold, fold_in_place
from builder.settings.provider import Service
from builder.text.cells import PriceBasis, basis_of

Topic = Literal["speed", "usage", "entry", "monthly", "one_off", "price", ""]
"""What a label's figure is about; "" if the label does not say.

"entry" is the fee that every new subscriber pays. "price" is a label that says only "Díj" or "Ár".
"""

PlanAudience = Literal["residential", "business", ""]

_TOPICS: dict[Topic, str] = {
    # "Letöltési sebesség", "Sávszélesség"
    "speed": r"\w*sebesseg\w*|savszelesseg\w*|(?:le|fel)tolt(?:es|esi)\b(?! ?(?:dij|kartya))",
    # "Percdíj", "Ft/perc", "Hívásirány"
    "usage": r"percdij\w*|hivasirany\w*|hivas ?dij\w*|forgalmi dij\w*"
    r"|/ ?(?:perc|hivas|sms|mms|[mg]b)\b",
    # "Belépési díj", "Bekötés díja"
    "entry": r"\b(?:belepes|csatlakozas|csatlakoztatas|bekapcsolas|bekotes|letesites|telepites"
    r"|kiepites|aktivalas|beuzemeles|installacio)[is]?(?:dij\w*)?\b",
    # "Havidíj", "Előfizetési díj", "Ft/hó"
    "monthly": r"\bhavi(?:dij\w*)?\b|\bhavonta\b|elofizetesi (?:alap)?dij\w*|/ ?ho(?:nap)?\b",
    # "Egyszeri díj", "Ft/alkalom"
    "one_off": r"\begyszeri\b|/ ?alkalom|alkalmankent",
    # "Díj", "Listaár", "Ft"
    "price": r"\b(?:alap|atalany|csomag|lista|egyseg)?(?:dij(?:a|ak|ai)?|ar(?:a|ak|ai)?)\b"
    r"|\bft\b|\bhuf\b",
}
# "Internet", "Szélessávú"; "IPTV", "Műsorterjesztés"; "Telefon", "VoIP"; "Mobil"
_SERVICES: dict[Service, str] = {
    "internet": r"\binternet\w*|\bszelessav\w*",
    "tv": r"\b(?:ip|kabel)?(?:tv|teve|televizio\w*)\b|\bmusor(?:terjeszt|eloszt|szolg)\w*",
    "phone": r"\btelefon\w*|\bvoip\b|\btavbeszelo\w*|\bhang(?:szolg\w*)?\b",
    "mobile": r"\bmobil\w*",
}
# "Egyéni", "Lakossági"; "Üzleti", "Nem lakossági"
_AUDIENCES: dict[PlanAudience, str] = {
    "residential": r"(?<!nem )\b(?:egyeni|lakossagi?|maganszemely\w*|fogyaszto[ik]\w*)\b",
    "business": r"\b(?:uzleti|kozuleti|vallalati|ceges|nem egyeni|nem lakossagi)\b",
}
# "hűségidő nélkül", "határozatlan idejű", "listaár"
_LIST_PRICE = (
    r"(?:kedvezmeny|huseg|akcio|elkotelez|hatarozott)\w*(?: \w+)? nelkul\w*|hatarozatlan\w*"
    r"|\blista ?(?:ar|dij)\w*|\bnem akcios|\bnincs huseg\w*|\b0 ho(?:nap)?\b"
)
# "akciós", "12 hónapos hűséggel", "2 év", "korábbi díj"
_CONDITION = (
    r"\b(?:akcio|promo|kedvezmeny|huseg|hatarozott|elkotelez)\w*|\bbevezeto (?=ar|dij|havi)"
    r"|\b(?:\d\d?|egy|ket|harom)\.? ?(?:ev(?:es|re|ig)?|ho|honap\w*|havi(?! ?(?:dij|elofiz|ar)))\b"
    r"|\b(?:regi|korabbi|elozo|eddigi)\b(?! (?:dij)?csomag)"
)
# "12 hónapos", "1 év", "kétéves"; not "3 hónapig"
_LENGTH = re.compile(r"\b(?P<count>\d\d?|egy|ket) ?(?P<unit>ev(?:es|re)?|ho|honap(?:os|ra)?)\b")
# "hűséggel", "határozott idejű"; not "hűségkedvezmény"
_COMMITMENT = r"\b(?:huseg(?!kedv|akc)|hatarozott|elkotelez)\w*(?: id\w+)?"
# "2025.12.31-ig", "március 1-jétől"
_DATED = re.compile(rf"\d{{4}}\. ?\d|\b(?:{'|'.join(map(fold, MONTHS))})|\d-\w*(?:ig|tol)\b")
# "már nem értékesített", "lezárt", "új előfizetők számára nem elérhető"
_CLOSED = (
    r"(?:mar |tovabb )?\bnem (?:ertekesit|rendelhet|igenyelhet|valaszthat|forgalmaz|kothet)\w*"
    r"|\b(?:mar|szamara|reszere) nem (?:elerheto|erheto el)|\blezart\b|\bkivezetett\b|\barchiv\b"
    r"|\bkifuto\b|ertekesitesbol kivont"
)
# "Összesen", "Teljes havi díj"
_TOTAL = r"\bossz(?:esen|esitett|dij\w*)\b|\begyutt\w*|\bteljes\b"
# What is bought beside a plan: "Kiegészítő szolgáltatások", "Modem bérleti díja", "Fix IP-cím"
_EXTRA = re.compile(
    r"kiegeszit|\begyeb\b|\bopcio|ertekno|eszkoz|berendezes|keszulek|\bberlet|\bberles|\bmodem"
    r"|\brouter|set.?top|\bbox\b|belteri|dekoder|\bmodul\b|\bip[ -]?cim|(?:fix|statikus) ip\b"
    r"|domain|tarhely|postafiok|e-?mail|szuneteltet|\btovabbi\b|adminisztra|szamlamasolat"
)
# What is paid for one occasion: "Áthelyezés díja", "Díjcsomagváltás", "Számlamásolat"
_OCCASION = re.compile(
    r"valtas|modositas|athelyez|atiras|kiszallas|visszakapcsol|masolat|felszolit|regisztra"
    r"|csere|potlas|leszerel|szamhordoz|valtozas"
)
# Words that name neither a plan nor a fee: "bruttó", "díjcsomag", "megnevezése"
_PLAIN_WORD = re.compile(
    r"a|az|es|vagy|ill|illetve|is|ft|huf|forint\w*|netto|brutto|afa\w*|val|nelkul\w*|ho|db|ebbol"
    r"|tartalmaz\w+|br"
    r"|(?:dij|szolgaltatas|program)?csomag(?:ok|ja|jai|ra|hoz|ban|onkent|unk|jaink)?|nev[eu]?"
    r"|megnevezes\w*|szolgaltatas(?:ok|i|ra)?|elofizet\w+|ugyfel\w*|szamara|reszere|termek\w*"
    r"|osszeg\w*|mertek\w*|fizetendo|rendszeres|ido|idore|ideju|idotartam\w*|szerzodes\w*|eseten"
    r"|hozzaferes\w*|eleres\w*|dijszabas\w*|dijtetel\w*|arlista|tablazat\w*|osszefoglal\w+|resz\w*"
    r"|attekint\w+|melleklet\w*|alabbi\w*|kovetkezo\w*|egyes|aktualis|jelenlegi|ervenyes|hatalyos"
    r"|normal|adat(?:ok|ai)|jellemzo\w*|feltetel\w*|parameter\w*|ertek\w{0,2}|tipus\w?|vezetekes"
    r"|helyhez|kotott|maximalis|minimalis|max|min|garantalt|nevleges|kinalt|(?:meg)?hirdetett"
    r"|rendes|korulmenyek|kozott|elerheto|altalaban|le|fel|[kmg]b(?:it|ps)?|s|sec|minosegi?"
)
# "27%", "5%-os"
_VAT_RATE = r"\d\d? ?%(?:-os)?"
_KNOWN = re.compile(
    "|".join(
        (
            *(_LIST_PRICE, _CONDITION, _CLOSED, _TOTAL, _VAT_RATE),
            *(*_TOPICS.values(), *_SERVICES.values(), *_AUDIENCES.values()),
        )
    )
)
"""The phrases that any price list may have, which are removed from a label to leave its names."""

# The start of the words after a plan's name, not folded: "előfizetési díja", "üzleti ügyfeleknek"
_AFTER_PLAN_NAME = re.compile(r"előfizetési |határozatlan|hűség|(?:egyéni|üzleti) \w")
# Words that are ignored when names are compared: "az", "díjcsomag", "nevű"
_FILLER = re.compile(r"a|az|(?:dij)?csomag(?:ok|ja)?|nevu|szolgaltatas|elofizetes|egyszeri")


@dataclass(frozen=True, slots=True)
class PriceLabel:
    """What the text of a header, a row's first cell or a heading says about its figures."""

    topic: Topic
    basis: PriceBasis
    services: tuple[Service, ...]
    audience: PlanAudience
    conditional: bool
    """Whether the label speaks of a promotion, a fixed term or an earlier price."""
    dated: bool
    """Whether the label has a date, as in "március 1-jétől"."""
    closed: bool
    """Whether the label says that a plan cannot be ordered any more."""
    total: bool
    extra: bool
    """Whether the label names something bought beside a plan, such as an add-on or a modem."""
    occasional: bool
    """Whether the label names a fee for a single event, such as moving house or changing plans."""
    own_words: tuple[str, ...]
    """The label's folded words that are not general price-list vocabulary, so may be a name.

    For "Net 100 havidíja" they are ("net", "100").
    """


@lru_cache(maxsize=8192)
def read_label(text: str) -> PriceLabel:
    words = fold_in_place(text)
    audiences = [name for name, form in _AUDIENCES.items() if re.search(form, words)]
    rest = re.findall(r"[a-z0-9]+", _KNOWN.sub(" ", words))
    return PriceLabel(
        next((topic for topic, form in _TOPICS.items() if re.search(form, words)), ""),
        basis_of(text),
        services_named(words),
        audiences[0] if len(audiences) == 1 else "",
        bool(re.search(_CONDITION, re.sub(_LIST_PRICE, " ", words))),
        bool(_DATED.search(words)),
        bool(re.search(_CLOSED, words)),
        bool(re.search(_TOTAL, words)),
        bool(_EXTRA.search(words)),
        bool(_OCCASION.search(words)),
        tuple(word for word in rest if not _PLAIN_WORD.fullmatch(word)),
    )


def term_named(text: str) -> int:
    """The fixed term in months that a label names: 12 for "Havi díj 1 éves hűséggel".

    It is 0 if the label names no term, or sets any other condition too.
    """
    words = fold(text)
    if len(found := list(_LENGTH.finditer(words))) != 1 or re.search(_LIST_PRICE, words):
        return 0
    count = {"egy": 1, "ket": 2}.get(found[0]["count"]) or int(found[0]["count"])
    months = count * (12 if found[0]["unit"].startswith("ev") else 1)  # "év", without accents
    other_words, commitments = re.subn(_COMMITMENT, " ", _LENGTH.sub(" ", words))
    rest = read_label(other_words)
    is_alone = not (rest.conditional or rest.dated or rest.own_words)
    # "Havi díj (3 hó)" may be the price of the first three months.
    return months if is_alone and (commitments or months in (12, 24)) else 0


def services_named(folded: str) -> tuple[Service, ...]:
    """The services that a folded text names. "mobilinternet" and "mobil telefon" mean mobile."""
    words = re.sub(r"\bmobil ?(?:internet|telefon)", "mobil", folded)
    return tuple(name for name, form in _SERVICES.items() if re.search(form, words))


def is_name(text: str) -> bool:
    """Whether the text names a plan or fee, as "Net 100" does and "Havi díj (bruttó)" does not."""
    return bool(read_label(text).own_words)


def is_plain_name(text: str) -> bool:
    """Whether a text of common words, like "Internet Max" or "Normál", could be a plan's name.

    A label like "Havi díj", or a service or audience alone, could not.
    """
    label, words = read_label(text), fold(tidy_label(text))
    is_label = label.topic or label.basis or label.total or label.conditional or label.dated
    forms = (*_SERVICES.values(), *_AUDIENCES.values(), _LIST_PRICE)
    is_one_word = any(re.fullmatch(form, words) for form in forms)
    # "ebből TV" and "Határozatlan időre" describe a price.
    return bool(words) and not (is_label or is_one_word or re.match("ebbol|hatarozatlan", words))


def tidy_label(text: str) -> str:
    """A label without its leading number or bullet, and without trailing note marks or a colon."""
    words = re.sub(r"^(?:[a-z]\.?\)|\d+(?:\.\d+)*\.\)?|[•–-]) ", "", " ".join(text.split()))
    return words.rstrip(" :*¹²³⁴⁵⁶⁷⁸⁹–-")


@lru_cache(maxsize=8192)
def split_name(text: str) -> tuple[str, str]:
    """A label split into the name and the words that describe its figure. Either may be "".

    "Net 100 havi díja (bruttó)" gives "Net 100" and "havi díja (bruttó)".
    """
    words = tidy_label(text)
    if not is_name(words):
        return "", words
    for gap in re.finditer(r" ?[(,:] ?| [–-] | ", words):
        tail = words[gap.end() :]
        first = read_label(" ".join(tail.split()[:2]) if tail[:1].isdigit() else tail.split(" ")[0])
        tail_label = read_label(tail)
        # "TV" in "Alap TV havidíja" and "Üzleti" in "Net Üzleti" belong to the name.
        opens = first.topic or first.basis or first.conditional or gap[0] != " "
        if (
            (opens or _AFTER_PLAN_NAME.match(tail))
            and not tail_label.own_words
            and tail_label != read_label("")
        ):
            return words[: gap.start()], tail
    return words, ""


@lru_cache(maxsize=8192)
def name_key(name: str) -> str:
    """A key for comparing names, which is the same for "ZIP Air 0,5" and "ZiPAir 0,5 díjcsomag"."""
    words = re.findall(r"\d+(?:[,./]\d+)*|[^\W\d_]+|\+", fold(tidy_label(name)))
    # "A" is an article before a name, and a name in "Net A".
    kept = [w for at, w in enumerate(words) if not _FILLER.fullmatch(w) or (at and w == "a")]
    return "".join(kept or words).replace(".", ",")


@lru_cache(maxsize=8192)
def fee_key(name: str) -> str:
    """A key for comparing the names of fees.

    It is the same for "Áthelyezés díja", "Áthelyezési díj (bruttó)" and "Áthelyezés".
    """
    words = re.sub(r"i? ?(?:havi ?)?dij(?:a|at)?\b|\bosszege|\bmerteke", "", fold(fee_name(name)))
    return name_key(words) or name_key(name)


def fee_name(label: str) -> str:
    """A fee's label without its units and VAT words.

    "Belépési díj (bruttó, Ft)" gives "Belépési díj".
    """
    unit = r"nettó|bruttó|\+? ?áfa(?: nélkül|-val)?|áfával|Ft(?: ?/ ?\w+)?|HUF"
    words = re.sub(rf"(?<!\w)(?:{unit})(?!\w)", "", tidy_label(label), flags=re.I)
    words = tidy_label(re.sub(r"[(\[][\s,;/]*[)\]]", "", words)).strip(" ,/")
    words = re.sub(r"^(\w+i díj)a$", r"\1", words)  # "belépési díja" becomes "belépési díj"
    return words[:1].upper() + words[1:]


def title_name(title: str) -> str:
    """The plan's or product's name in a heading; "" if it has none.

    "A ZipFone Fix - egyéni díjcsomag díjai" gives "ZipFone Fix".
    """
    name = split_name(title)[0]
    # "A Villám díjcsomag" and "Villám szolgáltatás adatai" become "Villám".
    name = re.sub(r"^Az? (?=\S+ )| (?:(?:díj)?csomag|szolgáltatás)(?: adatai)?$", "", name)
    return name.strip('„”"')


def without_audience(name: str) -> str:
    """The name in folded form, without words for its audience such as "egyéni" or "üzleti"."""
    return re.sub("|".join(_AUDIENCES.values()), " ", fold(name))
