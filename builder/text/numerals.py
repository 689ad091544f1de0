"""Numbers in digits, in Hungarian words, or in both.

The patterns match folded text, in lower case and without accents: "öt" is "ot".
"""

import re
from decimal import Decimal

from builder.hungarian.numbers import parse_number

DIGITS = r"(?:\d{1,3}(?:[ .\u00a0\u202f]\d{3})+(?!\d)(?:,\d+)?|\d+(?:[.,]\d+)?)"
"""The pattern of a number in digits: "5 953", "5.953", "12,50"."""

ONES = ("egy", "ket", "harom", "negy", "ot", "hat", "het", "nyolc", "kilenc")
_TENS = ("tiz", "husz", "harminc", "negyven", "otven", "hatvan", "hetven", "nyolcvan", "kilencven")
_SCALES = {"ezer": 10**3, "millio": 10**6, "milliard": 10**9}
_WORDS = {
    **{word: count for count, word in enumerate(ONES, 1)},
    **{word: 10 * count for count, word in enumerate(_TENS, 1)},
    "nulla": 0,
    "ketto": 2,
    "tizen": 10,
    "huszon": 20,
    "szaz": 100,
    **_SCALES,
}
_FRACTIONS = {"fel": "0.5", "masfel": "1.5", "negyed": "0.25", "haromnegyed": "0.75"}
_WORD, _PART = ("|".join(sorted(words, key=len, reverse=True)) for words in (_WORDS, _FRACTIONS))
_SCALE = "|".join(_SCALES)

# "kétezer-ötszáz", "két ezer", "ötezer ötszáz"; but "egy két" is two numbers.
WORDS = rf"(?:{_WORD})(?:{_WORD}| (?:szaz|{_SCALE})|(?:(?<=ezer)|(?<=llio))[ -](?:{_WORD})){{0,15}}"
# "5 ezer", "2 millió 500 ezer", "két és fél", "másfél millió".
NUMBER = (
    rf"{DIGITS}(?: es fel)?(?: ?(?:{_SCALE})(?: {DIGITS})?){{0,3}}"
    rf"|(?:{_PART}|{WORDS}(?: es fel)?)(?: ?(?:{_SCALE}))?"
)
# One element of a number: "5 000", "fél", "ezer"
_TOKEN = re.compile(rf"{DIGITS}|{_PART}|{_WORD}")
# The stems that change before "-ad" and "-adik": "harmad", "ezred", "második".
_ORDINAL_STEMS = {"harm": "harom", "ezr": "ezer", "kett": "ket", "mas": "ket"}
NUMERALS = (*_WORDS, *_FRACTIONS, *_ORDINAL_STEMS)
"""Every word from which a number in words is built, folded: "egy", "szaz", "masfel"."""
DENOMINATOR = rf"(?:{WORDS})?(?:{_WORD}|{'|'.join(_ORDINAL_STEMS)})[aeo]d"
"""The pattern of the stem of a fraction or an ordinal: "harmad", "tizenötöd"."""


def number_value(words: str) -> Decimal | None:
    """The value of a folded number in digits or words: 2500 for "ketezer-otszaz".

    It is None for "1,234", which can be read in two ways.
    """
    total = group = Decimal(0)
    for token in _TOKEN.findall(words):
        if token in _SCALES:
            total, group = total + (group or 1) * _SCALES[token], Decimal(0)
        elif token == "szaz":
            group = (group or Decimal(1)) * 100
        elif token[0].isalpha():
            group += Decimal(_WORDS.get(token) or _FRACTIONS.get(token, 0))
        else:
            try:
                # In print, unlike in a settings file, a full stop before three digits groups them.
                group += parse_number(token + " Ft")
            except ValueError:
                return None
    return total + group


def denominator_value(word: str) -> Decimal | None:
    """The number in a folded fraction or ordinal stem: 3 for "harmad", 15 for "tizenotod"."""
    stem = word[:-2]
    for short, full in _ORDINAL_STEMS.items():
        stem = re.sub(f"{short}$", full, stem)
    return number_value(stem)
