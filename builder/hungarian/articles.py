"""The definite article: "az" before a vowel sound, else "a"."""

import re

from builder.hungarian.roman import roman_value

_VOWELS = "aáeéiíoóöőuúüű"
# The names of these consonants begin with a vowel: "ef", "el", "em", "iksz".
_LETTERS_NAMED_WITH_A_VOWEL = _VOWELS + "flmnrsxy"
# "1 000", "5", "melléklet"
_FIRST_WORD = re.compile(r"\d{1,3}(?: \d{3})+(?!\d)|\d+|[^\W\d_]+")


def article(following: str) -> str:
    """Return the article for the text that follows it: "az 5.1.", "a 6.1.", "az f)", "az SMS"."""
    match = _FIRST_WORD.search(following)
    if not match:
        return "a"
    word, after = match[0], following[match.end() : match.end() + 1]
    if word[0].isdecimal():
        vowel = _number_starts_with_vowel(word.replace(" ", ""))
    elif after in (".", "/") and re.fullmatch("[IVXL]+", word):
        vowel = _number_starts_with_vowel(str(roman_value(word)))
    elif len(word) == 1 or (after == ")" and len(word) <= 3) or _is_spelled_out(word):
        vowel = word[0].lower() in _LETTERS_NAMED_WITH_A_VOWEL
    else:
        vowel = word[0].lower() in _VOWELS
    return "az" if vowel else "a"


def _number_starts_with_vowel(digits: str) -> bool:
    # öt, ötven, ötszáz; egy, ezer, egymillió; but tíz and száz.
    return digits[0] == "5" or (digits[0] == "1" and len(digits) % 3 == 1)


def _is_spelled_out(word: str) -> bool:
    """Whether a word is an abbreviation read letter by letter, like SMS or NMHH but not NAV."""
    return word.isupper() and not re.search(f"[{_VOWELS}]", word.lower())
