"""Case endings on numbers, amounts and dates, which follow how the figure is pronounced."""

from datetime import date
from decimal import Decimal

from builder.hungarian.dates import format_date
from builder.hungarian.numbers import format_money, format_number

# Each ending after back, front and rounded front vowels. The first form names it.
_ENDINGS = (
    ("tól", "től", "től"),
    ("ról", "ről", "ről"),
    ("ból", "ből", "ből"),
    ("ra", "re", "re"),
    ("ba", "be", "be"),
    ("ban", "ben", "ben"),
    ("nak", "nek", "nek"),
    ("nál", "nél", "nél"),
    ("hoz", "hez", "höz"),
    ("val", "vel", "vel"),
    ("on", "en", "ön"),
    ("ot", "et", "öt"),
    ("os", "es", "ös"),
    ("ig", "ig", "ig"),
    ("ért", "ért", "ért"),
    ("i", "i", "i"),
)
ENDINGS = {form: forms for forms in _ENDINGS for form in forms}
"""Maps each form of a case ending to all three forms: "tól" to ("tól", "től", "től")."""

_BACK, _FRONT, _ROUNDED = range(3)
_ONES = ("nulla", "egy", "kettő", "három", "négy", "öt", "hat", "hét", "nyolc", "kilenc")
_TENS = ("", "tíz", "húsz", "harminc", "negyven", "ötven", "hatvan", "hetven", "nyolcvan")
_BACK_WORDS = {
    *("nulla", "három", "hat", "nyolc", "húsz", "harminc", "hatvan", "nyolcvan", "száz"),
    *("millió", "milliárd", "forint", "század"),
}
# Words that take "a" as their linking vowel: hármas, nyolcat.
_LOW_WORDS = {"három", "nyolc", "húsz", "harminc", "hatvan", "nyolcvan", "száz"}
_DAYS_WITH_BACK_VOWELS = {2, 3, 6, 8, 13, 16, 18, 20, 23, 26, 28, 30}


def number_with(number: Decimal | int, ending: str) -> str:
    """Write a number with the fitting form of a case ending: "30-cal", "5-höz", "1 000-től"."""
    text = format_number(number)
    return f"{text}-{_ending_after(_last_word(text), ending)}"


def money_with(amount: Decimal | int, ending: str) -> str:
    """Write a forint amount with the fitting form of a case ending: "1 050 Ft-tal"."""
    return f"{format_money(amount)}-{_ending_after('forint', ending)}"


def percent_with(number: Decimal | int, ending: str) -> str:
    """Write a percentage with the fitting form of a case ending: "27%-kal"."""
    return f"{format_number(number)}%-{_ending_after('százalék', ending)}"


def date_with(day: date, ending: str) -> str:
    """Write a date with a case ending: "2027. február 1-jétől", "2027. március 4-én"."""
    back = day.day in _DAYS_WITH_BACK_VOWELS
    form = ENDINGS[ending][_BACK if back else _FRONT]
    if form == "i":
        tail = "jei" if day.day == 1 else "ai" if back else "ei"
    else:
        stem = "jé" if day.day == 1 else "á" if back else "é"
        tail = stem + (form[1:] if form[0] in "oe" else form)
    return f"{format_date(day).removesuffix('.')}-{tail}"


def _last_word(text: str) -> str:
    """The last word heard when a number is read aloud: "öt" for "25", "ezer" for "3 000"."""
    whole, _comma, fraction = text.lstrip("−").replace(" ", "").partition(",")
    if fraction:
        return "század" if len(fraction) == 2 else "tized"
    significant = whole.rstrip("0")
    zeros = len(whole) - len(significant)
    if not significant or zeros == 0:
        return _ONES[int(whole[-1])]
    if zeros == 1:
        return (*_TENS, "kilencven")[int(significant[-1])]
    return "száz" if zeros == 2 else "ezer" if zeros < 6 else "millió" if zeros < 9 else "milliárd"


def _ending_after(word: str, ending: str) -> str:
    """The form that a case ending takes after a spoken word: "val" after "harminc" is "cal"."""
    back = word in _BACK_WORDS or word == "százalék"
    form = ENDINGS[ending][_BACK if back else _ROUNDED if word in ("kettő", "öt") else _FRONT]
    after_vowel = word[-1] in "aőó"
    if form in ("val", "vel") and not after_vowel:
        return (word[-2:] if word.endswith(("gy", "sz")) else word[-1]) + form[1:]
    if ENDINGS[ending][0] in ("on", "ot", "os"):
        if word == "kettő" and form == "ös":
            return "es"
        if after_vowel:
            return form[1:]
        if form in ("ot", "os") and word in _LOW_WORDS:
            return "a" + form[1:]
    return form
