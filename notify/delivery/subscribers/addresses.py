"""Parsing, tidying and checking the postal addresses of a subscriber list."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from builder.hungarian.spelling import fold
from notify.delivery.subscribers.countries import BY_LETTERS, HUNGARY, is_country

# A Hungarian postcode: "9999" or "H-9999"
_CODE = r"(?:HU?[- ]?)?[1-9][0-9]{3}"
# A postcode in a cell of its own: "9999", "H-9999" or "9 999"
_POSTCODE = re.compile(r"(?:HU?[- ]?)?([1-9])[ .,]?([0-9]{3})\.?", re.IGNORECASE)
# A foreign postcode: "945 01", "00-950", or "1234 AB" before a town
_FOREIGN_CODE = r"\d{3} \d{2}|\d{2}-\d{3}|\d{4} ?[A-Z]{2}(?= )|\d{4,6}"
# The country's letters before a postcode: the "A-" of "A-1010 Wien"
_COUNTRY_LETTERS = re.compile(r"(?:^|(?<=, ))([A-Z]{1,3})[-–] ?(?=\d{3})")
# The name of a Hungarian town is one word: "Mintaváros", "Budapest XI. ker.".
_TOWN = r"[^\W\d_][^\s\d,]+(?: [IVX]+\.?(?: ?ker(?:ület|\.)?)?(?=[ ,]|$))?"
# A town of several words, without figures or commas: "Bad Minta"
_WORDS = r"[^\W\d_][^\d,]*?"
_LAYOUTS = (
    "{code}[.,]? ?(?P<city>{words}), ?{street}",  # 9999 Mintaváros, Fő u. 1.
    "{code}[.,]? ?(?P<city>{town}),? {street}",  # 9999 Mintaváros Fő u. 1.
    "(?P<city>{town}),? \\(?{code}\\)?[.,]? {street}",  # Mintaváros, 9999 Fő u. 1.
    "{numbered},? {code}[.,]? (?P<city>{words})",  # Fő u. 1., 9999 Mintaváros
    "{numbered},? (?P<city>{town}),? {code}",  # Fő u. 1., Mintaváros 9999
    "(?P<city>{town}),? {numbered},? \\(?{code}\\)?",  # Mintaváros, Fő u. 1. 9999
)
# The word after a street's name: "utca", "u" or "körút"
_STREET_TYPE = re.compile(r"(?:u|utca|utcája|út|útja|tér|tere|köz|krt|körút|sor|dűlő|sétány)\b")
# A word that shows a text to be no town: "Fő utca", "Mintaváros Pf" or "Mintaváros hrsz"
_STREET_WORD = re.compile(rf" (?:{_STREET_TYPE.pattern}|pf\b|postafiók|hrsz)", re.I)
# A label before a number that is no postcode: the "hrsz. " of "Fő u. 1. hrsz. 1234"
_NUMBER_WORD = re.compile(r"\b(?:pf|postafiók|hrsz)\W*$", re.I)
# "9999 Mintaváros"
_TOWN_WITH_CODE = re.compile(rf"({_CODE})[.,]? (\D.*)")
# A number without its full stop: "12", "12-14" or "III"
_BARE_NUMBER = re.compile(r"\d+(?:[-–]\d+)?|[IVX]+")


def _layouts(code: str) -> tuple[re.Pattern[str], ...]:
    parts = {"code": f"(?P<code>{code})", "town": _TOWN, "words": _WORDS}
    parts |= {"street": r"(?P<street>.+)", "numbered": r"(?P<street>\D.*\d.*?)"}
    return tuple(re.compile(layout.format(**parts)) for layout in _LAYOUTS)


_DOMESTIC, _FOREIGN = _layouts(_CODE), _layouts(_FOREIGN_CODE)


class PostalAddress(NamedTuple):
    postal_code: str = ""
    city: str = ""
    street: str = ""
    country: str = ""
    """The country; empty for an address in Hungary."""

    @property
    def line(self) -> str:
        town = f"{self.postal_code} {self.city}".strip()
        return ", ".join(filter(None, (town, self.street, self.country)))

    @property
    def fault(self) -> str:
        """Why no letter can be sent to this address: "no-address" or "bad-postcode"; else ""."""
        if not (self.city and self.street and (self.postal_code or self.country)):
            return "no-address"
        return "" if self.country or _POSTCODE.fullmatch(self.postal_code) else "bad-postcode"


def postal_address(postal_code: str, city: str, street: str, country: str) -> PostalAddress:
    """Build a tidy address from a row's cells.

    `street` may hold the whole address, which is then split: "9999 Mintaváros, Példa utca 1.".
    """
    if country and fold(country) in HUNGARY:
        country = ""
    if not postal_code and (town := _TOWN_WITH_CODE.fullmatch(city)):
        postal_code, city = town.groups()
    may_be_whole = not (postal_code and city) or street[:4].isdecimal() or street[1:2] == "-"
    whole = _whole_address(street, country) if may_be_whole and len(street) < 255 else None
    # Beside a town of its own, "1956 Nagy Imre tér 3." is a street.
    if whole and (not city or fold(city) == fold(whole.city) or f"{whole.city}," in street):
        return whole
    if not country and (domestic := _POSTCODE.fullmatch(postal_code)):
        postal_code = domestic[1] + domestic[2]
    return PostalAddress(postal_code, city, street, country)


def _whole_address(line: str, country: str) -> PostalAddress | None:
    """Split an address written in one line into its parts; None if no known layout fits."""
    line, named = _without_country(line)
    if (letters := _COUNTRY_LETTERS.search(line)) and letters[1] in BY_LETTERS:
        line, named = line.replace(letters[0], "", 1), named or BY_LETTERS[letters[1]]
    country = country or ("" if fold(named) in HUNGARY else named)
    for layout in _FOREIGN if country else _DOMESTIC:
        if not (found := layout.fullmatch(line)):
            continue
        code, city, street = found["code"], found["city"], found["street"].strip(" ,")
        # In "9999 Fő utca 1." the town is missing, and "Fő" is none.
        lacks_town = _STREET_WORD.search(city) or _STREET_TYPE.match(street)
        if not lacks_town and not _NUMBER_WORD.search(line[: found.start("code")]):
            return PostalAddress(code if country else code[-4:], city, street, country)
    if country and named and "," in line:
        # Abroad, an address may have any form. Its last part goes on the line of the town.
        street, _comma, city = line.rpartition(",")
        return PostalAddress("", city.strip(), street, country)
    return None


def _without_country(line: str) -> tuple[str, str]:
    """Split a country off the start or end of an address; return the rest and the country or ""."""
    for mark in (",", " "):
        (first, _mark, rest), (start, _mark, last) = line.partition(mark), line.rpartition(mark)
        if start and is_country(last := last.strip(" ()."), short=mark == ","):
            return start.strip(" ,"), last
        if rest and is_country(first, short=mark == ","):
            return rest.strip(" ,"), first
    return line, ""


def street_line(street: str, parts: Mapping[str, str]) -> str:
    """Join a street with its `parts`, such as "house_number" and "floor", as on an envelope.

    The result is like "Fő utca 12. B ép. 3. em. 14.". Without a street it is the post box or the
    lot number.
    """
    if not street:
        if box := parts.get("post_box"):
            return _labelled("Pf.", box)
        return _labelled("hrsz.", parts["lot"]) if parts.get("lot") else ""
    kind, number, lot = (parts.get(key, "") for key in ("street_type", "house_number", "lot"))
    words = [street, "" if street.endswith(f" {kind}") else kind]
    if number and not street.rstrip(".").endswith(" " + number.rstrip(".")):
        words.append(_ordinal(number))
    elif lot and not number:
        words.append(_labelled("hrsz.", lot))
    floor = parts.get("floor", "")
    for part, label in ((parts.get("building"), "ép."), (parts.get("staircase"), "lh.")):
        if part:
            words.append(f"{_ordinal(part)} {label}" if len(part) < 4 else part)
    if floor == "0":
        words.append("fszt.")
    elif floor:
        words.append(
            f"{_ordinal(floor)} em." if _ordinal(floor.rstrip(".")).endswith(".") else floor
        )
    door = _ordinal(parts.get("door", ""))
    words.append(f"{door} ajtó" if door[:-1].isdecimal() and not floor else door)
    return " ".join(filter(None, words))


def _ordinal(number: str) -> str:
    return number + "." if _BARE_NUMBER.fullmatch(number) else number


def _labelled(label: str, number: str) -> str:
    """Put a label like "Pf." before a number, unless it has a word already, as "Pf. 12" has."""
    return number if re.search(r"[^\W\d_]{2}", number) else f"{label} {number}"
