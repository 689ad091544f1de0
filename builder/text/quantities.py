"""The figures in running text, as Hungarian lawyers write them.

The patterns match folded text: lower case, without accents. tests/builder/text/quantities.txt has
an example of every form.
"""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import cache, lru_cache
from typing import Literal

from builder.hungarian.dates import MONTHS, parse_date
from builder.hungarian.spelling import fold, fold_in_place
from builder.text.numerals import (
    DENOMINATOR,
    DIGITS,
    NUMBER,
    NUMERALS,
    ONES,
    WORDS,
    denominator_value,
    number_value,
)

QuantityKind = Literal[
    "money", "percent", "factor", "period", "frequency", "speed", "data", "date", "time",
    "number", "unreadable",
]  # fmt: skip
"""What a figure measures.

A "number" has no known unit ("3 alkalommal"); an "unreadable" has no sure value ("több ezer Ft").
"""

# "Ft", "HUF", "forintot"
FORINT = r"ft\b|huf\b|forint"
# "EUR", "euró" (but not "európai"), "dollár"
_FOREIGN = {"EUR": r"eur\b|euro(?!p)|€", "USD": r"usd\b|dollar|\$"}
CURRENCIES = "|".join((FORINT, *_FOREIGN.values()))
# Each unit's kind and spellings: "Mbps", "munkanap", "hónap". The lookaheads leave out other words
# that begin alike: "napló", "hétvége", "évforduló", "percdíj".
_UNITS: dict[str, tuple[QuantityKind, str]] = {
    "Ft": ("money", FORINT),
    "fillér": ("money", "filler"),
    **{code: ("money", pattern) for code, pattern in _FOREIGN.items()},
    "%": ("percent", "%|szazalek"),
    "kbit/s": ("speed", r"(?:k|kilo)b(?:it(?:/s(?:ec)?)?|ps|/s(?:ec)?)"),
    "Mbit/s": ("speed", r"(?:m|mega)b(?:it(?:/s(?:ec)?)?|ps|/s(?:ec)?)"),
    "Gbit/s": ("speed", r"(?:g|giga)b(?:it(?:/s(?:ec)?)?|ps|/s(?:ec)?)"),
    "MB": ("data", r"mb\b|m(?:ega)?b(?:yte|ajt)"),
    "GB": ("data", r"gb\b|g(?:iga)?b(?:yte|ajt)"),
    "TB": ("data", r"tb\b|t(?:era)?b(?:yte|ajt)"),
    "working day": ("period", r"(?:munka ?|banki )nap"),
    "day": ("period", r"nap(?!lo|tar|rakesz|pali)"),
    "week": ("period", r"het(?!veg|fo|kozn|ven|ed)"),
    "month": ("period", r"honap|hav(?=i|on)|ho\b"),
    "year": ("period", r"ev(?!ford)|esztendo"),
    "hour": ("period", r"(?:munka)?ora"),
    "minute": ("period", r"perc(?!dij|alap)"),
    "second": ("period", r"masodperc|mp\b|sec\b"),
    "ms": ("period", r"ms(?:ec)?\b"),
}
_IN_BASE_UNIT = {
    "kbit/s": (Decimal("0.001"), "Mbit/s"),
    "Gbit/s": (Decimal(1000), "Mbit/s"),
    "fillér": (Decimal("0.01"), "Ft"),
    "GB": (Decimal(1000), "MB"),
    "TB": (Decimal(10**6), "MB"),
}
"""For a unit that is a multiple of another: the factor, and that base unit."""
_UNIT = "|".join(pattern for _kind, pattern in _UNITS.values())
# "február", "febr."
_MONTH = "|".join(rf"{name}|{name[:3]}[a-z]{{0,2}}\." for name in map(fold, MONTHS))
_FORMS = {
    # "2027. február 1.", "2027-02-01", "március 15", "10-éig"
    "date": rf"(?:\d{{4}}\.? ?(?:evi? )?)?(?:{_MONTH}) ?\d\d?\b|\d{{4}}\. ?(?:{_MONTH}|ev(?!i\b))"
    r"|\d{4}[.-] ?\d\d?[.-] ?\d\d?\b|\d\d?\.?(?=-(?:j?e|a)?(?:ig|n|tol)\b)",
    # "8:00"
    "time": r"\d\d?:\d\d",
    # "+36 1 555 0100", "22/2020", "2003. évi", "9999 Mintaváros" and "utca 12" name something.
    "name": r"(?>(?:\+|06)[\d ()/-]{7,}\d|\d+(?:-\d+){2,}|(?:\d\d?\) ?)?\d{3}-\d{3,4}\b"
    r"|\d+/\d{4}\b|(?:19|20)\d\d/\d+|\d+/[a-z]\.|\d{4}\. ?evi"
    rf"|(?:utca|ut|utja|ter|tere|korut|krt|koz|sor|u|pf|hrsz)\.?:? ?\d[\w/-]*)(?! ?(?:{_UNIT}))",
    # "néhány ezer forint", "több napig"
    "vague": rf"(?:nehany|tobb|par|sok|tucat(?:nyi)?) ?(?:(?:{WORDS})\b|(?:{_UNIT}))",
    # "kétszerese", "1,5-szeres", "egyharmada", "1/30-ad", "felére"
    "factor": rf"(?P<times>{NUMBER})-?sz[eo]r(?:[eo]s|\b)|(?P<double>dupla)"
    rf"|(?:(?P<share>{'|'.join(ONES)}) ?)?(?P<of>{DENOMINATOR})"
    r"(?=[ae](?:t|ra|re|v[ae]l|n[ae]k)?\b| ?resz)"
    r"|(?P<top>\d\d?)/(?P<bottom>\d{1,3})(?=-[aeo]| resz)|(?P<half>fele)(?=t\b|re\b|vel\b|\b)",
    # "naponta"; "napi" in "napi 500 Ft"
    "frequency": rf"(?P<every>nap|het|hav|ev)"
    rf"(?:[oe]n(?:t[ae]|kent)|i(?= (?:[nb]\w+tto )?(?:{NUMBER})))",
    # "HUF 5 000", "Ft 5.000,-", "€5"
    "prefixed": rf"(?P<currency>{CURRENCIES})\.? ?(?P<amount>(?=\d)(?>{NUMBER}))"
    rf"(?![\w:/]|[.,)]\d| ?(?:{_UNIT}))(?:[,.] ?[-–]{{1,2}})?",
    # "5 000,-" is in forints without saying so.
    "dashed": rf"(?P<sum>{DIGITS})(?:,|(?<=\d{{3}})\.)[-–]{{1,2}}(?![\w–-]| ?(?:{CURRENCIES}|\())",
    # "8 (nyolc) naptári nap", "5.000,- Ft/hó", "5 eFt", "10-15 nap", "tizenötödik napon"
    "measured": rf"(?:(?P<first>{DIGITS})(?P<joint>[-–/]| vagy ))?"
    rf"(?P<figure>(?P<ordinal>{DENOMINATOR})ik|{NUMBER})"
    rf"(?:[,.]? ?[-–]{{1,2}}|\.(?= ?(?:[nmb]|ft)))?"
    r"(?:,? ?\((?:azaz )?(?P<echo>[^()]{1,40})\)|,? azaz (?P<spelled>[a-z-]+))?\s?"
    r"(?:(?:naptari|teljes|magyar|egymast koveto|banki(?= munka)) )?"
    rf"(?:(?P<scale>e|m|mrd)\.? ?(?={FORINT}))?(?P<unit>{_UNIT})(?: ?/ ?(?P<per>[a-z]+))?",
    # "5.00.0 Ft", "5O00 Ft", "ötezerr forint"
    "garbled": rf"(?:\d[\w.,'?]{{0,20}}|[a-z]{{0,20}}(?:szaz|ezer|ezr|milli)[a-z]{{0,20}})"
    rf" ?(?:{CURRENCIES}|%)",
    # "6.1." and "(2)" cite a clause; "4G" and "A4" are names.
    "citation": r"\d+(?:\.\d+)+\.|\d+(?:\.\d+){2,}|(?<=\()\d+[a-z]?\)|\d+\.(?= ?\S)",
    # "3", "tizenöt"
    "number": rf"(?>{NUMBER})(?!\w)",
}
_OPENING_WORDS = (
    *(
        *NUMERALS,
        *map(fold, MONTHS),
        "nehany",
        "tobb",
        "par",
        "sok",
        "tucat",
        "dupla",
        "nap",
        "hav",
    ),
    *("ev", "ft", "huf", "forint", "eur", "usd", "dollar", "u", "ter", "kor", "koz", "krt", "sor"),
    *("pf", "hrsz"),
)
"""The words with which a match of `_FORMS` can begin, where it has no digit or sign first."""
_FIRST_LETTERS = "|".join(sorted({word[:3] for word in _OPENING_WORDS}))
# "5 Ft", "5 eFt", "ötezer forint", "5 000,-"
_MONEY = re.compile(rf"(?<![a-z])[em]?(?:{CURRENCIES})|forint|filler|\d(?:,|(?<=\d{{3}})\.)[-–]")
_SCALES = {None: 1, "e": 10**3, "m": 10**6, "mrd": 10**9}
# "5 000 Ft, azaz ötezer forint" is one amount.
_THAT_IS = re.compile(r"\S*(?: \(|,? \(?(?:azaz|vagyis):? )")


@dataclass(frozen=True, slots=True)
class Quantity:
    """A figure found in text, with its value, unit and position: "5 Ft/hó", "8 nap", "27%"."""

    kind: QuantityKind
    value: Decimal | date | str
    """The number or date; a string for a date without its year, a time, or unreadable text."""
    unit: str = ""
    per: str = ""
    """What follows a slash, as typed: "hó" in "5 Ft/hó"."""
    start: int = field(default=0, compare=False)
    end: int = field(default=0, compare=False)
    """Where the quantity ends in the text, before its case ending ("pal" in "10 nappal")."""
    figure: tuple[int, int] = field(default=(0, 0), compare=False)
    """The span of the number alone, without its unit."""

    @property
    def amount(self) -> Decimal:
        """The value as a number in the base unit (Ft, Mbit/s, MB); 0 if it is not a number."""
        factor = _IN_BASE_UNIT.get(self.unit, (1,))[0]
        return self.value * factor if isinstance(self.value, Decimal) else Decimal(0)

    @property
    def meaning(self) -> tuple[object, ...]:
        """A key that is equal for two spellings of one quantity: 1 Gbit/s and 1000 Mbit/s."""
        value = self.amount if isinstance(self.value, Decimal) else self.value
        return self.kind, value, _IN_BASE_UNIT.get(self.unit, (1, self.unit))[1], fold(self.per)

    @property
    def is_forints(self) -> bool:
        return self.unit in ("Ft", "fillér")


def quantities(text: str) -> list[Quantity]:
    """Every figure in a text, in reading order, except clause numbers, addresses and such names."""
    folded = _folded(text)
    found: list[Quantity] = []
    for match in _pattern().finditer(folded):
        for one in _read(match, text):
            last = found[-1] if found and folded[one.start].isalpha() else None
            if not (last and last == one and _THAT_IS.fullmatch(folded, last.end, one.start)):
                found.append(one)
    return found


def forint_amounts(text: str) -> list[Quantity]:
    return list(_forint_amounts(text))


# A comparison reads each changed cell of a rate table several times.
@lru_cache(maxsize=32_768)
def _forint_amounts(text: str) -> tuple[Quantity, ...]:
    return tuple(one for one in quantities(text) if one.is_forints) if mentions_money(text) else ()


def periods(text: str, units: tuple[str, ...]) -> list[Quantity]:
    """The periods of time in a text that are given in one of `units`, such as "day" or "month".

    A text that names none of those units, like most rows of prices, is not parsed at all.
    """
    if not _unit_pattern(units).search(_folded(text)):
        return []
    return [one for one in quantities(text) if one.kind == "period" and one.unit in units]


@cache
def _unit_pattern(units: tuple[str, ...]) -> re.Pattern[str]:
    """A quick pattern for one of `units` where a figure may precede it.

    It finds "8 nap" and "nyolcnapos", but not "lehet" or "/hó".
    """
    endings = "|".join(sorted({word[-2:] for word in (*NUMERALS, "ik")}))
    named = "|".join(_UNITS[unit][1] for unit in units)
    return re.compile(rf"(?={named})(?:(?<![a-z/])|(?<={endings}))|azaz ")


def _folded(text: str) -> str:
    return fold_in_place(text.replace("−", "-").replace("\u202f", " ").replace("\u2009", " "))


def mentions_money(text: str) -> bool:
    return bool(_MONEY.search(fold_in_place(text)))


def unit_named(text: str, kind: QuantityKind) -> str:
    """The first unit of `kind` that a text names, like "Mbit/s" in "Letöltés (Mbps)"; else ""."""
    words = re.finditer(rf"\b(?:{_UNIT})", fold_in_place(text))
    return next((unit for word in words if _UNITS[unit := _unit(word[0])][0] == kind), "")


@cache
def _pattern() -> re.Pattern[str]:
    """The one pattern for all forms of figure, with a named group for each entry of `_FORMS`."""
    forms = "|".join(f"(?P<{name}>{form})" for name, form in _FORMS.items())
    # Few words can begin a figure, and that is far quicker to see than to try every form.
    return re.compile(rf"(?<![\w@])(?=[\d+€$]|{_FIRST_LETTERS})(?<!\d[.,:])(?:{forms})")


@cache
def _unit(word: str) -> str:
    """The standard name of a unit as typed and folded: "Mbit/s" for "mbps", "day" for "nap"."""
    named = (name for name, (_kind, form) in _UNITS.items() if re.match(form, word))
    return next(named, "month")  # "hav" is a unit only with its ending, as in "havi".


def _read(match: re.Match[str], text: str) -> Iterator[Quantity]:
    """The quantities that one match of `_pattern` stands for: two for "10-15 nap", 0 for a name."""
    start, end = match.span()
    typed, folded = text[start:end].lower(), match.string

    def quantity(
        kind: QuantityKind,
        value: Decimal | date | str | None,
        unit: str = "",
        figure: str | int = 0,
    ) -> Quantity:
        if value is None:
            return Quantity(
                "unreadable", text[start:end], start=start, end=end, figure=(start, end)
            )
        # A hyphen is a minus sign only where no word or figure leads up to it.
        minus = kind == "money" and bool(
            re.search(r"(?<!\w )(?<!\w)-$", folded[max(start - 3, 0) : start])
        )
        if minus and isinstance(value, Decimal):
            value = -value
        per = text[slice(*match.span("per"))] if match["per"] else ""
        first = start - 1 if minus else start
        return Quantity(kind, value, unit, per, first, end, match.span(figure))

    # Without their accents "fél", "fele" and "öt" are the words "fel", "felé" and "őt".
    if re.match(r"felé\b" if match["half"] else "fel|őt", text[start : end + 1].lower()):
        return
    match match.lastgroup:
        case "date":
            value: date | str = match[0]
            with suppress(ValueError):
                # "2027. évi febr. 1" is read as "2027. febr 1".
                value = parse_date(re.sub(r"évi? |(?<=[a-zá])\.", "", typed))
            yield quantity("date", value)
        case "time":
            yield quantity("time", match[0].removeprefix("0"))
        case "vague" | "garbled":
            yield quantity("unreadable", None)
        case "factor":
            yield quantity("factor", _factor(match))
        case "frequency":
            yield quantity("frequency", Decimal(1), _unit(match["every"]))
        case "prefixed":
            yield quantity(
                "money", number_value(match["amount"]), _unit(match["currency"]), "amount"
            )
        case "dashed":
            yield quantity("money", number_value(match["sum"]), "Ft", "sum")
        case "measured":
            unit = _unit(match["unit"])
            kind, number = _UNITS[unit][0], _measured_value(match)
            if match["first"]:
                first = number_value(match["first"])
                if match["joint"] == "/" and kind != "speed":
                    yield quantity(kind, first / number if first and number else None, unit)
                    return
                shared = match["joint"] != " vagy " or kind == "period"
                yield quantity(kind if shared else "number", first, unit if shared else "", "first")
                start = match.start("figure")
            yield quantity(kind, number, unit, "figure")
        case "number":
            # "egy" is also the article and "fél" a party; a postcode precedes its town.
            is_postcode = re.match(r"\d{4},? [A-ZÁÉÍÓÖŐÚÜŰ][a-záéíóöőúüű]", text[start : end + 4])
            if match[0] not in ("egy", "fel") and not is_postcode:
                yield quantity("number", number_value(match[0]))


def _measured_value(match: re.Match[str]) -> Decimal | None:
    """The number of a figure with a unit: 8 for "8 (nyolc) nap"; None where it is unsure."""
    if match["ordinal"]:
        return denominator_value(match["ordinal"])
    value, echo = number_value(match["figure"]), match["echo"] or match["spelled"] or ""
    # "8 (tizenöt) nap" contradicts itself, and "5 00 Ft" has lost a digit.
    if re.match(r"0\d", match["figure"]) and not match["unit"].endswith("ora"):  # "08 óra"
        return None
    if value is None or (re.fullmatch(NUMBER, echo) and number_value(echo) != value):
        return None
    return value * _SCALES[match["scale"]]


def _factor(match: re.Match[str]) -> Decimal | None:
    """The value of a multiple or a fraction: 2 for "kétszerese", 0.5 for "fele"."""
    if match["times"]:
        return number_value(match["times"])
    if match["double"] or match["half"]:
        return Decimal(2 if match["double"] else "0.5")
    top = number_value(match["top"] or match["share"] or "1")
    bottom = Decimal(match["bottom"]) if match["bottom"] else denominator_value(match["of"])
    return top / bottom if top and bottom else None
