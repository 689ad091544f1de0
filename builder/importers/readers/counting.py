"""Formats automatic list numbers as Word and browsers print them."""

from string import ascii_lowercase

from builder.hungarian.roman import roman_numeral


def numeral(count: int, style: str) -> str:
    """`count` as a list number of the style "1", "01", "a", "A", "i" or "I": 4 in "i" is "iv"."""
    if style in ("a", "A") and 0 < count < 1000:
        letters = ascii_lowercase[(count - 1) % 26] * ((count - 1) // 26 + 1)
    elif style in ("i", "I") and 0 < count < 4000:
        letters = roman_numeral(count)
    else:
        return f"{count:02}" if style == "01" else str(count)
    return letters.upper() if style.isupper() else letters.lower()
