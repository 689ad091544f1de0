"""Reading single cells of a subscriber list: ids, e-mail addresses, consent, days and phones."""

import re
import unicodedata
from datetime import date
from functools import lru_cache

from builder.files.columns import column_key
from builder.hungarian.dates import parse_date
from builder.settings.fields import parse_yes_no
from builder.text.emails import email_address

NO_VALUE = {"-", "–", "--", "n/a", "#n/a", "#hiányzik", "nan", "null", "none", "\\n", "nincs"}
"""The cell contents, in lower case, that stand for an empty cell."""

# "101.0" or "101,00"
_WITH_POINT = re.compile(r"(\d+)[.,]00?")
# "Minta Anna <anna@posta.example>"
_NAMED = re.compile(r'(?:"[^"]*"|[^<>@;,]*) ?<([^<>]+)>')
# "nincs@posta.example", "no-email@posta.example" or "anna@nincs.example"
_PLACEHOLDER = re.compile(
    r"(?:nincs(?:en)?|nemtudom|nemadott|ismeretlen|none|unknown|dummy|xx+)[._-]?(?:e?-?mail)?"
    r"(?:cim)?@|no[._-]?(?:e?-?mail|reply)@|[^@]*@(?:nincs|noemail|nomail|xx+)\.",
    re.I,
)
# "2024.03.31 00:00:00"
_TIME_OF_DAY = re.compile(r"[ T]\d{1,2}:\d{2}.*")
# "0000-00-00" or an empty cell
_NO_DATE = re.compile(r"[0.\-/ ]*")
_EARLIEST = date(1990, 1, 1)
"""The earliest date taken as real. Systems write 1899-12-30, 1900-01-01 or 1970-01-01 for none."""
# "+36 30 123 4567", "06-30/123-4567" or "301234567", once the separators are removed
_MOBILE = re.compile(r"(?:\+?36|0036|06)?((?:20|30|31|50|70)\d{7})")
# "+436641234567" or "00436641234567"
_FOREIGN = re.compile(r"(?:\+|00)(?!36)([1-9]\d{7,14})")
# These words are as `column_key` gives them: "nem egyéni" is "nemegyeni".
_RESIDENTIAL = {"egyeni", "lakossagi", "maganszemely", "residential", "individual", "consumer"}
_BUSINESS = {"uzleti", "ceges", "ceg", "vallalati", "kozuleti", "nemegyeni", "business"}
_BY_EMAIL = {"email", "emailben", "emailes", "elektronikus", "elektronikusan", "elektronikuslevel"}
_OTHERWISE = {"posta", "postai", "postan", "postaiuton", "postailevel", "level", "levelben"}
_OTHERWISE |= {"papir", "papiron", "papiralapu", "szamlalevel", "sms", "post", "letter", "paper"}


def subscriber_id(cell: str) -> str:
    """Normalise an id's cell: "101.0" and "'101" give "101", and "n/a" gives "".

    Two spellings of one id would otherwise be two subscribers.
    """
    if cell.lower() in NO_VALUE or cell.lower() in ("inf", "infinity"):
        return ""
    cell = cell if cell.isascii() else unicodedata.normalize("NFKC", cell)
    return cell if cell.isdecimal() else whole_number(cell.removeprefix("'"))


def whole_number(cell: str) -> str:
    """Drop the zero decimals that some exports add: "101.0" gives "101". Other text is kept."""
    match = _WITH_POINT.fullmatch(cell)
    return match[1] if match else cell


def first_email(cell: str) -> str:
    """The first valid address in a cell that may hold several, names or "mailto:"; else ""."""
    if not cell or (plain := email_address(cell)):
        return cell and plain
    pieces = [piece.strip("'\".") for piece in re.split(r"[\s,;]+", _NAMED.sub(r" \1 ", cell))]
    pieces = [piece for piece in pieces if piece not in ("", "/", "|", "vagy", "és")]
    # "kis anna@posta.example" is a mistyped address, and anna@posta.example is somebody else's.
    if not all("@" in piece for piece in pieces):
        return ""
    addresses = (email_address(re.sub("(?i)^mailto:", "", piece)) for piece in pieces)
    return next(filter(None, addresses), "")


def is_placeholder(email: str) -> bool:
    """Whether an e-mail address is a dummy that only fills the field, like nincs@posta.example."""
    return bool(_PLACEHOLDER.match(email))


@lru_cache(maxsize=256)
def consent(cell: str) -> bool | None:
    """Whether a cell gives consent to e-mail: True for "igen" or "e-mail"; None if it is unclear.

    It is False for "nem", and for another way of notice such as "postai".
    """
    word = column_key(cell)
    return word in _BY_EMAIL if word in _BY_EMAIL | _OTHERWISE else yes_or_no(cell)


@lru_cache(maxsize=8192)
def day(cell: str) -> date | None:
    """Read a date cell, ignoring a time of day. Raises ValueError if it cannot be read.

    It is None for a cell that means no date, such as "", "0000-00-00" or "1900-01-01".
    """
    cell = _TIME_OF_DAY.sub("", cell)
    if _NO_DATE.fullmatch(cell) or cell.lower() in NO_VALUE:
        return None
    found = parse_date(re.sub(r"^(\d{4})(\d\d)(\d\d)$", r"\1-\2-\3", cell))
    return found if found >= _EARLIEST else None


@lru_cache(maxsize=256)
def audience(cell: str) -> str:
    """Read "egyéni" as "residential" and "üzleti" as "business"; "" if it is neither."""
    # "egyéni előfizető" or "üzleti ügyfél", without accents
    word = column_key(cell).removesuffix("elofizeto").removesuffix("ugyfel")
    return "residential" if word in _RESIDENTIAL else "business" if word in _BUSINESS else ""


def mobile_number(cell: str) -> str:
    """The cell's first mobile or foreign number, as digits like 36301234567; "" if it has none."""
    for part in re.split("[,;]", whole_number(cell)):
        digits = re.sub(r"[\s()/.'–-]", "", part)
        if match := _MOBILE.fullmatch(digits):
            return f"36{match[1]}"
        if match := _FOREIGN.fullmatch(digits):
            return match[1]
    return ""


def yes_or_no(cell: str) -> bool | None:
    try:
        return parse_yes_no(cell.rstrip("."))
    except ValueError:
        return None
